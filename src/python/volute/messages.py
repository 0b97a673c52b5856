"""Warnings, and the progress of long work."""

import sys
import time
import warnings
from collections.abc import Iterable
from typing import Self


class VoluteWarning(UserWarning):
    """What the program prints as a warning."""


def warn(messages: Iterable[str]) -> None:
    """Each is put down to the line that called the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(message, VoluteWarning, stacklevel=level)


class Progress:
    """On standard error: one line that is rewritten on a terminal or in a notebook, and otherwise one now and then."""

    def __init__(self, shown: bool) -> None:
        self._shown = shown
        self._in_place = "ipykernel" in sys.modules or sys.stderr.isatty()
        self._start = time.monotonic()
        self._next = 1.0  # Short work shows nothing [s]
        self._width = 0
        self._held = ""

    def show(self, line: str) -> None:
        elapsed = time.monotonic() - self._start
        self._held = line
        if self._shown and elapsed >= self._next:
            self._next = elapsed + (0.25 if self._in_place else min(max(elapsed / 10, 2), 60))
            self._write()

    def _write(self) -> None:
        line, self._held = self._held, ""
        self._width = max(self._width, len(line))
        sys.stderr.write(f"\r{line:<{self._width}}" if self._in_place else f"{line}\n")
        sys.stderr.flush()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._width and self._held:
            self._write()
        if self._width and self._in_place:
            sys.stderr.write("\n")
