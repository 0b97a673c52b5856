"""Result folders, of this release or any earlier one."""

import functools
import json
import math
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _program
from .deck import Deck, DeckLike, StrPath
from .fields import Fields
from .messages import warn
from .simulation import Array, Simulation, advance, sample

Table = dict[str, Any]
"""NumPy arrays by column, as pandas.DataFrame takes them."""


def is_same_time(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=1e-9)


class Result:
    """What a run has written. Each table is read when it is first used, so open a run that is still going anew."""

    def __init__(self, folder: StrPath) -> None:
        self.folder = Path(folder).absolute()
        if not (self.folder / "summary.json").is_file():
            raise _core.InputError(f"{folder}: holds no summary.json. Give the result folder of a run.")
        _core.check_summary(self.folder / "summary.json")
        self.summary: dict[str, Any] = json.loads((self.folder / "summary.json").read_bytes())
        self.report = self.folder / "report.html"
        self._latest: _core.Simulation | None = None
        self._may_go_on = False

    def __repr__(self) -> str:
        return f"<Result in {self.folder}: {self.summary['status']} at t = {self.summary.get('end_time_s')} s>"

    def _table(self, name: str) -> Table:
        names, values, damage = _core.read_table(self.folder / f"{name}.csv")
        warn([damage] if damage else [])
        columns = np.frombuffer(values).reshape(-1, max(len(names), 1)).T
        is_count = ("pancake", "turn")
        return {each: columns[k].astype(int if each in is_count else float) for k, each in enumerate(names)}

    @functools.cached_property
    def series(self) -> Table:
        return self._table("series")

    @functools.cached_property
    def pancakes(self) -> Table:
        return self._table("pancakes")

    @functools.cached_property
    def turns(self) -> Table:
        return self._table("turns")

    @functools.cached_property
    def stresses(self) -> Table:
        return self._table("stresses")

    @functools.cached_property
    def mechanics(self) -> Table:
        return self._table("mechanics")

    @property
    def deck(self) -> Deck:
        """That repeats the run."""
        deck = Deck(self.folder / "deck.yaml")
        if not re.search(rb"^  curved:", (self.folder / "deck.yaml").read_bytes(), re.MULTILINE):
            deck["mesh.curved"] = False  # A release without that key had flat cells
        return deck

    @property
    def frame_times(self) -> Array:
        """Those of fields.e."""
        return np.array(_core.FieldReader(self.folder / "fields.e").times())

    def fields(self, time: float | None = None) -> Fields:
        """The frame at one of `frame_times`; by default the last."""
        reader = _core.FieldReader(self.folder / "fields.e")
        steps = [step for step, each in enumerate(reader.times()) if time is None or is_same_time(each, time)]
        if not steps:
            raise _core.InputError(f"{self.folder / 'fields.e'}: has no frame at {time} s, but at {reader.times()}.")
        return Fields(reader, steps[-1])

    def _stored_before(self, time: float) -> _core.SavedState | None:
        """The latest state that is not later."""
        earlier = sorted((each, file) for each, file in _core.states_in(self.folder).items() if each <= time)
        found = []
        checkpoints = [self.folder / name for name in ("checkpoint.bin", "checkpoint.previous.bin")]
        for file in [*(file for _, file in earlier[-1:]), *filter(Path.exists, checkpoints)]:
            try:
                found.append(_core.SavedState.read(file))
            except _core.InputError as error:
                warn([str(error)])
        return max((state for state in found if 0 < state.time <= time), key=lambda state: state.time, default=None)

    def _at(self, time: float, progress: bool) -> _core.Simulation:
        run = self._latest
        if run is not None and is_same_time(run.time(), time):
            return run
        state = self._stored_before(time * (1 + 1e-9))
        is_stored = state is not None and is_same_time(state.time, time)
        if run is None or is_stored or not self._may_go_on or not (state.time if state else 0) <= run.time() < time:
            run = self._latest = None  # Frees its memory first
            deck = state._deck() if state is not None and is_stored else self.deck._checked()
            run = self._latest = _core.Simulation.start(deck, _program.handle_of(None), state)
            self._may_go_on = not is_stored
        if not is_stored:
            advance(run, time, time, progress)
        if not math.isclose(run.time(), time, rel_tol=1e-6):
            raise _core.RunFailure(f"repeated from an earlier state, the run ended at {run.time()} s, before {time} s.")
        return run

    def sample(self, field: str, points: ArrayLike, time: float | None = None, *, progress: bool = True) -> Array:
        """The field "B", "J" or "T" at points of shape (..., 3), as probes would read it; by default at the end.

        Outside the solids, J is 0 and T is NaN. The folder keeps the state of each output time. For any other time, the
        run is repeated from the state before it, or from its start. Nothing is written.
        """
        end = float(self.series["time_s"][-1]) if len(self.series.get("time_s", ())) else 0.0
        if time is not None and not 0 <= time <= end * (1 + 1e-9):
            raise _core.InputError(f"there is no time {time} s: the run is from 0 to {end} s.")
        return sample(self._at(end if time is None else min(time, end), progress), field, points, progress)


def open(folder: StrPath) -> Result:
    """Reads the result folder of any run."""
    return Result(folder)


def run(
    deck: DeckLike,
    folder: StrPath | None = None,
    *,
    force: bool = False,
    resume: bool = False,
    start_from: StrPath | None = None,
    comm: Any = None,
    progress: bool = True,
) -> Result:
    """Runs a deck to its end, as `volute run` does. The folder is by default results/<deck's name>.

    After Ctrl-C or a RunFailure, the folder keeps every finished step, and `resume` goes on from there.
    """
    with Simulation(
        deck, folder or "", force=force, resume=resume, start_from=start_from, comm=comm, progress=progress
    ) as simulation:
        simulation.run_until()
    return Result(simulation.folder or "")
