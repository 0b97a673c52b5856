"""A deck as an editable mapping."""

import contextlib
import copy
import json
import os
import re
import tempfile
from collections.abc import Iterator, Mapping, MutableMapping
from pathlib import Path
from typing import Any, NoReturn, Self

import yaml

from . import _core

StrPath = str | os.PathLike[str]


class _Loader(yaml.SafeLoader):
    """YAML 1.1 takes 1e-08 for text."""


_Loader.add_implicit_resolver(  # type: ignore[no-untyped-call]
    "tag:yaml.org,2002:float", re.compile(r"-?\d+(\.\d+)?e[-+]?\d+$"), list("-0123456789")
)


def as_yaml(value: Any, indent: int | None = None) -> str:
    """JSON is YAML."""

    def plain(other: Any) -> Any:
        if isinstance(other, os.PathLike):
            return os.path.abspath(other)
        if isinstance(other, Mapping):
            return dict(other)
        if hasattr(other, "tolist"):
            return other.tolist()
        raise TypeError(f"a deck holds numbers, text, lists and mappings, but no {type(other).__name__}")

    return json.dumps(value, ensure_ascii=False, default=plain, indent=indent)


def _parts(key: str) -> list[str]:
    return key.replace("[", ".").replace("]", "").split(".")


class _FixedList(list[Any]):
    """A change to this copy would be lost."""

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError('this list is a copy. Assign to its dotted key, as in deck["source.current.1.1"] = 80')

    __setitem__ = __delitem__ = __imul__ = _refuse
    append = clear = extend = insert = pop = remove = reverse = sort = _refuse

    def __iadd__(self, more: Any) -> Any:  # type: ignore[misc]  # A new list, which += then assigns
        return [*self, *more]

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


class Section(MutableMapping[str, Any]):
    """The keys under one key of a deck. A change to it is a change to the deck."""

    def __init__(self, deck: "Deck", path: list[str]) -> None:
        self._deck, self._path = deck, path

    def _view(self, node: Any, path: list[str]) -> Any:
        if isinstance(node, dict):
            return Section(self._deck, path)
        if isinstance(node, list):
            return _FixedList(self._view(item, [*path, str(k)]) for k, item in enumerate(node))
        return node

    def __getitem__(self, key: str) -> Any:
        path = [*self._path, *_parts(key)]
        return self._view(self._deck._node(path), path)

    def __setitem__(self, key: str, value: Any) -> None:
        self._deck._set(".".join([*self._path, *_parts(key)]), as_yaml(value))

    def __delitem__(self, key: str) -> None:
        """The key takes its default again."""
        self[key] = None

    def clear(self) -> None:
        for key in list(self):
            del self[key]

    def __iter__(self) -> Iterator[str]:
        yield from self._deck._node(self._path)

    def __len__(self) -> int:
        return len(self._deck._node(self._path))

    def to_dict(self) -> dict[str, Any]:
        """A plain copy."""
        return dict(copy.deepcopy(self._deck._node(self._path)))

    def __repr__(self) -> str:
        try:
            return f"{type(self).__name__}({self.to_dict()!r})"
        except _core.InputError as error:
            return f"<{type(self).__name__} that is not valid: {error}>"


class Deck(Section):
    """A deck from a YAML file, or from a mapping of the same form.

    Keys are dotted, as after --set: `deck["magnet.contact.resistance"] = "30 uOhm cm2"`. What is read back is what a
    run would use: in SI units, with defaults filled in. A deck may be invalid between changes. Making, reading or
    running an invalid one raises InputError.
    """

    def __init__(self, source: StrPath | Mapping[str, Any]) -> None:
        super().__init__(self, [])
        self._file: Path | None = None
        self._text = ""
        self._settings: dict[str, str] = {}
        self._valid: _core.Deck | None = None
        self._tree: Any = None
        if isinstance(source, Deck):
            self._file, self._text, self._settings = source._file, source._text, dict(source._settings)
            return
        if isinstance(source, Mapping):
            self._text = as_yaml(source, indent=1)
        else:
            self._file = Path(source).absolute()
        self._checked()

    def _set(self, key: str, text: str) -> None:
        self._settings = {old: v for old, v in self._settings.items() if not f"{old}.".startswith(f"{key}.")}
        self._settings[key] = text
        self._valid = self._tree = None

    def _assignments(self) -> list[str]:
        return [f"{key}={text}" for key, text in self._settings.items()]

    def _checked(self) -> _core.Deck:
        if self._valid is None:
            settings = self._assignments()
            self._valid = (
                _core.Deck.read(self._file, settings) if self._file else _core.Deck.parse(self._text, settings)
            )
        return self._valid

    def _node(self, path: list[str]) -> Any:
        if self._tree is None:
            self._tree = yaml.load(self.yaml, _Loader)
        node = self._tree
        for part in path:
            if isinstance(node, list) and part.isdecimal() and int(part) < len(node):
                node = node[int(part)]
            elif isinstance(node, dict) and part in node:
                node = node[part]
            else:
                raise KeyError(".".join(path))
        return node

    @contextlib.contextmanager
    def _as_arguments(self) -> Iterator[list[str]]:
        """For the program. A mapping's files are in the working folder, so its own file must be there too."""
        self._checked()
        settings = [f"--set={assignment}" for assignment in self._assignments()]
        if self._file:
            yield [str(self._file), *settings]
            return
        folder = "." if os.access(".", os.W_OK) else None
        with tempfile.NamedTemporaryFile("w", encoding="utf-8", dir=folder, prefix=".deck_", suffix=".yaml") as file:
            file.write(self._text)
            file.flush()
            yield [file.name, *settings]

    def _name(self) -> str:
        return self._file.stem if self._file else "magnet"

    @property
    def yaml(self) -> str:
        """As a run's deck.yaml has it, with every default filled in and its tables inlined."""
        return self._checked().yaml()

    @property
    def warnings(self) -> list[str]:
        """Of values that are allowed, but suspicious."""
        return self._checked().warnings()

    def save(self, file: StrPath, *, force: bool = False) -> None:
        """Writes `yaml`. Without `force`, a file that exists is kept, and FileExistsError raised."""
        text = self.yaml
        with open(file, "w" if force else "x", encoding="utf-8") as stream:
            stream.write(text)

    def copy(self) -> Self:
        return type(self)(self)

    __copy__ = copy

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_valid": None}


DeckLike = Deck | StrPath | Mapping[str, Any]
