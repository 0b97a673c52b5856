"""A magnet that Python steps, reads and steers."""

import json
import math
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core, _program
from .deck import Deck, DeckLike, StrPath
from .messages import Progress, warn

Array = NDArray[np.float64]


class State(Mapping[str, float]):
    """One row of series.csv."""

    def __init__(self, run: _core.Simulation) -> None:
        self._row = {column: run.reading(column) for column in run.columns()}

    @property
    def time(self) -> float:
        return self._row["time_s"]

    def __getitem__(self, column: str) -> float:
        return self._row[column]

    def __iter__(self) -> Iterator[str]:
        return iter(self._row)

    def __len__(self) -> int:
        return len(self._row)

    def __repr__(self) -> str:
        return f"State({self._row!r})"


def sample(run: _core.Simulation, field: str, points: ArrayLike, progress: bool) -> Array:
    """In batches, between which Ctrl-C is heard."""
    places = np.asarray(points, dtype=np.float64)
    if places.shape[-1:] != (3,):
        raise _core.InputError(f"points must have x, y and z along their last axis, but their shape is {places.shape}.")
    rows, batch, values = places.reshape(-1, 3), 1000, bytearray()
    with Progress(progress) as shown:
        for first in range(0, max(len(rows), 1), batch):
            values += run.sample(field, rows[first : first + batch].tobytes())
            shown.show(f"{min(first + batch, len(rows))} of {len(rows)} points")
    return np.frombuffer(values).reshape(places.shape[:-1] if field == "T" else places.shape)


def advance(run: _core.Simulation, until: float, end: float, progress: bool) -> None:
    with Progress(progress) as shown:
        while run.step_towards(until):
            shown.show(
                f"{100 * run.time() / min(until, end):3.0f} %  t = {run.time():.6g} s  "
                f"I = {run.reading('current_A'):.4g} A  B = {run.reading('central_field_T'):.4g} T  "
                f"Tmax = {run.reading('max_temperature_K'):.4g} K"
            )


class Simulation:
    """One magnet on its way through time. Iterating over it steps it to its end, and gives each new State.

    Without a `folder` it writes nothing. `force`, `resume` and `start_from` are --force, --resume and --from. Without a
    folder, `start_from` is a SavedState. Every rank of the mpi4py communicator `comm` must make the same calls.
    """

    def __init__(
        self,
        deck: DeckLike,
        folder: StrPath | None = None,
        *,
        force: bool = False,
        resume: bool = False,
        start_from: StrPath | _core.SavedState | None = None,
        comm: Any = None,
        progress: bool = True,
    ) -> None:
        if force and resume:
            raise _core.InputError("force replaces a run, and resume goes on with it. Give one of them.")
        valid = Deck(deck)._checked()
        ranks = _program.handle_of(comm)
        remarks: list[str] = []
        if folder is not None and not isinstance(start_from, _core.SavedState):
            start = os.fsencode(start_from or "")
            self._run = _core.Simulation.in_folder(valid, ranks, os.fsencode(folder), force, resume, start, remarks)
        elif folder is None and not resume and isinstance(start_from, _core.SavedState | None):
            self._run = _core.Simulation.start(valid, ranks, start_from)
        else:
            raise _core.InputError("with a folder, start_from is another folder; without, a SavedState, and no resume.")
        self._folder = None if folder is None else self._run.folder().absolute()
        self._end = valid.end_time()
        self._is_root = comm is None or comm.rank == 0
        self._progress = progress and self._is_root
        self._warned: set[str] = set()
        self._warn(valid.warnings() + [line[9:] for line in remarks if line.startswith("warning: ")])

    def _warn(self, messages: list[str]) -> None:
        warn(message for message in dict.fromkeys(messages) if self._is_root and message not in self._warned)
        self._warned.update(messages)

    def _warn_if_finished(self) -> None:
        if self.finished:
            self._warn(self.summary["warnings"])

    @property
    def time(self) -> float:
        return self._run.time()

    @property
    def finished(self) -> bool:
        """It has reached time.end or time.stop_at_temperature, was stopped, or has failed."""
        return self._run.finished()

    @property
    def folder(self) -> Path | None:
        return self._folder

    @property
    def state(self) -> State:
        return State(self._run)

    @property
    def summary(self) -> dict[str, Any]:
        """As summary.json would be now."""
        return dict(json.loads(self._run.summary()))

    def step(self) -> State:
        """Takes one step; or two, just after `ramp_current`."""
        self._run.step()
        self._warn_if_finished()
        return self.state

    def __iter__(self) -> Iterator[State]:
        with Progress(self._progress) as shown:
            while not self.finished:
                state = self.step()
                shown.show(f"{100 * state.time / self._end:3.0f} %  t = {state.time:.6g} s")
                yield state

    def run_until(self, time: float = math.inf) -> State:
        """Steps until it lands on a time, or has finished. After Ctrl-C it can go on."""
        advance(self._run, time, self._end, self._progress)
        self._warn_if_finished()
        return self.state

    def ramp_current(self, amperes: float, duration: float) -> None:
        """Replaces the rest of source.current by a straight line to `amperes`, where it stays."""
        self._run.ramp_current(amperes, duration)

    def sample(self, field: str, points: ArrayLike) -> Array:
        """The present "B", "J" or "T" at points of shape (..., 3), as probes would read it.

        Outside the solids, J is 0 and T is NaN.
        """
        return sample(self._run, field, points, self._progress)

    def save_state(self) -> _core.SavedState:
        """From which other simulations can start."""
        return self._run.state()

    def checkpoint(self) -> None:
        """Writes one to the folder, now or after the next step."""
        self._run.checkpoint()

    def stop(self) -> None:
        """Ends it here, with a checkpoint and a complete folder."""
        self._run.stop()
        self._warn_if_finished()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        """Leaving it stops it. After an exception, its folder says that it was interrupted, and can be resumed."""
        if kind is None:
            self.stop()
        else:
            self._run.interrupt()
