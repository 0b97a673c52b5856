"""Checks, studies, fits and tapes. The program carries these out, so that runs go side by side."""

import csv
import json
import os
import signal
import subprocess
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from . import _core, _program
from .deck import Deck, DeckLike, StrPath, as_yaml
from .messages import Progress, warn
from .result import Result, Table


def _call(command: str, deck: Deck, words: list[str], progress: bool = False) -> str:
    """Its standard output, which a command that fails outright does not have."""
    said: list[str] = []
    with (
        deck._as_arguments() as arguments,
        tempfile.TemporaryFile() as output,
        Progress(progress) as shown,
        subprocess.Popen(
            [_program.PROGRAM, command, *arguments, *words],
            env=_program.environment_alone(),
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        ) as process,
    ):
        try:
            for line in process.stderr or ():
                said.append(line)
                shown.show(line.rstrip()[:110])
            process.wait()
        except KeyboardInterrupt:
            process.send_signal(signal.SIGTERM)  # Its runs save themselves
            process.communicate()
            raise
        output.seek(0)
        printed = output.read().decode()
    if process.returncode not in (0, 3) or not printed:
        message = "".join(["\n", *said]).rpartition("\nerror: ")[2].strip()
        raise (_core.InputError if process.returncode == 2 else _core.RunFailure)(message)
    warn(line[9:].rstrip() for line in said if line.startswith("warning: "))
    return printed


def _options(folder: Path, force: bool, jobs: int | None) -> list[str]:
    return [f"--output={folder}", "--json", *["--force"] * force, *[f"--jobs={jobs}"] * (jobs is not None)]


def _several(words: str | Iterable[str]) -> list[str]:
    return [words] if isinstance(words, str) else list(words)


def check(deck: DeckLike) -> dict[str, Any]:
    """The figures of `volute check --json`: inductance, time constant, fields, Ic margin and size."""
    return dict(json.loads(_call("check", Deck(deck), ["--json"])))


def tape(deck: DeckLike, file: StrPath | None = None) -> str:
    """The tables of `volute tape`. With a file that ends in .html or .csv, it writes that instead."""
    return _call("tape", Deck(deck), [] if file is None else [f"--output={os.fspath(file)}"])


@dataclass(frozen=True)
class Study:
    """`table` has a row for each run: the varied keys in SI, the results, and what was asked to be shown."""

    folder: Path
    report: Path
    table: Table
    runs: list[Result | None]
    """None where there is no folder."""


def study(
    deck: DeckLike,
    vary: Mapping[str, Iterable[Any]],
    folder: StrPath | None = None,
    *,
    show: str | Iterable[str] = (),
    force: bool = False,
    jobs: int | None = None,
    progress: bool = True,
) -> Study:
    """Runs each combination of the keys' values, as `volute study` does. A run that fails gives a warning and NaN."""
    own = Deck(deck)
    path = Path(folder or f"results/{own._name()}_study").absolute()
    words = [f"--vary={key}={','.join(map(as_yaml, _several(values)))}" for key, values in vary.items()]
    words += [f"--show={name}" for name in _several(show)]
    found = json.loads(_call("study", own, words + _options(path, force, jobs), progress))
    runs = found["runs"]
    warn([*(f"{run['value']} failed: {run['reason']}" for run in runs if run["status"] == "failed"), *found["notes"]])
    table: Table = {}
    for key in found["keys"]:
        numbers = [run["settings"][key]["number"] for run in runs]
        is_text = any(number is None and run["folder"] for number, run in zip(numbers, runs, strict=True))
        texts = np.array([run["settings"][key]["text"].strip('"') for run in runs])
        table[key] = texts if is_text else np.array(numbers, float)
    table["status"] = np.array([run["status"] for run in runs])
    table |= {name: np.array([run[name] for run in runs], float) for name in ("energy_J", "peak_rise_K")}
    table |= {name: np.array([run["shown"][name] for run in runs], float) for name in found["shown"]}
    results = [Result(path / run["folder"]) if run["unknowns"] is not None else None for run in runs]
    return Study(path, path / "report.html", table, results)


@dataclass(frozen=True)
class Fit:
    """Values and standard errors are in SI, by key. An error is infinite where the log leaves the key open."""

    folder: Path
    report: Path
    values: dict[str, float]
    errors: dict[str, float]
    correlations: dict[str, dict[str, float]]
    residual: float
    converged: bool
    warnings: list[str]
    deck: Deck
    """The given one, with the fitted values."""


def fit(
    deck: DeckLike,
    measured: StrPath | Sequence[StrPath] | Any,
    vary: str | Iterable[str],
    folder: StrPath | None = None,
    *,
    force: bool = False,
    jobs: int | None = None,
    progress: bool = True,
) -> Fit:
    """Fits keys to a log, as `volute fit` does.

    `measured` is what --measured takes, or a list of such; or columns by name, such as a pandas.DataFrame.
    """
    own = Deck(deck)
    path = Path(folder or f"results/{own._name()}_fit").absolute()
    with tempfile.TemporaryDirectory() as scratch:
        if hasattr(measured, "keys"):
            table: Any = measured
            columns, measured = dict(table), Path(scratch, "measured.csv")
            with measured.open("w", encoding="utf-8", newline="") as file:
                rows = zip(*(np.asarray(column, float).tolist() for column in columns.values()), strict=True)
                csv.writer(file).writerows([list(columns), *rows])
        logs = [measured] if isinstance(measured, str | os.PathLike) else measured
        words = [*(f"--measured={os.fspath(log)}" for log in logs), *(f"--vary={key}" for key in _several(vary))]
        found = json.loads(_call("fit", own, words + _options(path, force, jobs), progress))
    warn(found["warnings"])
    own.update(found["values"])
    errors = {key: np.inf if error is None else error for key, error in found["errors"].items()}
    rest = {name: found[name] for name in ("values", "correlations", "residual", "converged", "warnings")}
    return Fit(path, path / "report.html", errors=errors, deck=own, **rest)
