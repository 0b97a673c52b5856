"""Starts the runs of a benchmark, and reads their summaries."""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parents[1]
RESULTS = ROOT / "results/scaling"
CORES = int(os.environ.get("VOLUTE_CORES", "1"))

Node = dict[str, Any]
Item = TypeVar("Item")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Outcome:
    status: str  # The summary's, or else `timeout`, `refused` or `crashed`
    wall: float  # [s]
    summary: Node  # Empty if the run wrote none

    @property
    def completed(self) -> bool:
        return self.status in ("finished", "stopped")


@dataclass(frozen=True)
class Job:
    name: str
    deck: str | Node  # The name of one in inputs/, or a whole one
    settings: Sequence[str] = ()
    ranks: int = CORES
    threads: int = 0  # With any, the openmp preset's program runs
    executable: Path | None = None  # In place of the preset's
    start: Path | None = None  # A result folder to go on from

    @property
    def folder(self) -> Path:
        return RESULTS / "runs" / self.name

    @property
    def program(self) -> str:
        return str(self.executable or ROOT / "build" / ("openmp" if self.threads else "default") / "volute")

    @property
    def log(self) -> Path:
        return RESULTS / "runs" / f"{self.name}.log"

    @property
    def environment(self) -> dict[str, str]:
        shares_cores = {"OMPI_MCA_mpi_yield_when_idle": "1"} if self.ranks > CORES else {}
        return {**os.environ, **shares_cores, "OMP_NUM_THREADS": str(max(self.threads, 1))}

    def deck_file(self) -> Path:
        if isinstance(self.deck, str):
            return ROOT / "inputs" / f"{self.deck}.yaml"
        path = RESULTS / "decks" / f"{self.name}.yaml"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(self.deck, indent=2) + "\n")
        return path

    def words(self, command: str, *options: str) -> list[str]:
        launcher = ["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", str(self.ranks)] if self.ranks > 1 else []
        settings = [word for setting in self.settings for word in ("--set", setting)]
        return [*launcher, self.program, command, str(self.deck_file()), *settings, *options]

    def call(self, command: str, *options: str) -> str:
        words = self.words(command, *options)
        return subprocess.run(words, env=self.environment, check=True, stdout=subprocess.PIPE, text=True).stdout

    def attempt(self, limit: float | None = None, reuse: bool = False) -> Outcome:
        """A run that may fail, or be killed after `limit` [s]. What it prints goes to `log`.

        With `reuse`, a completed run of the same deck and settings stands, whichever program made it.
        """
        summary_file, request_file = self.folder / "summary.json", self.folder / "request.json"
        request = json.dumps([self.deck, list(self.settings)])
        if reuse and request_file.exists() and request_file.read_text() == request:
            summary = json.loads(summary_file.read_text())
            return Outcome(summary["status"], summary["wall_s"], summary)

        # A run that is refused or killed must not leave an earlier summary behind.
        shutil.rmtree(self.folder, ignore_errors=True)
        self.log.parent.mkdir(parents=True, exist_ok=True)
        words = self.words("run", "-o", str(self.folder))
        one_core = {**self.environment, "OPENBLAS_NUM_THREADS": "1"}
        start = time.monotonic()
        with self.log.open("w") as log:
            try:
                code = subprocess.run(words, env=one_core, stdout=log, stderr=log, timeout=limit).returncode
            except subprocess.TimeoutExpired:
                return Outcome("timeout", time.monotonic() - start, {})
        if code not in (0, 3) or not summary_file.exists():
            return Outcome("refused" if code == 2 else "crashed", time.monotonic() - start, {})
        summary = json.loads(summary_file.read_text())
        if code == 0:
            request_file.write_text(request)
        return Outcome("failed" if code else summary["status"], summary["wall_s"], summary)

    def run(self) -> Any:
        print(f"{self.name}:", file=sys.stderr, flush=True)
        self.call("run", "-o", str(self.folder), "--force", *(["--from", str(self.start)] if self.start else []))
        return json.loads((self.folder / "summary.json").read_text())

    def expected_memory(self) -> float:
        """What `volute check` predicts [MB]."""
        return float(re.findall(r"expected memory +(\d+) MB", self.call("check"))[0])

    def compare(self, reference: "Job") -> Any:
        words = [self.program, "compare", str(reference.folder), str(self.folder), "--json"]
        return json.loads(subprocess.run(words, check=True, stdout=subprocess.PIPE).stdout)


def energy(summary: Any) -> float:
    """Dissipated in the winding and its contacts [J]."""
    return float(summary["winding_energy_J"] + summary["contact_energy_J"])


def fastest(jobs: dict[Item, Job], repeats: int) -> dict[Item, Any]:
    """The summary of each job's fastest run. They take turns, so that a slow spell does not fall on one alone."""
    rounds = [{key: job.run() for key, job in jobs.items()} for _ in range(repeats)]
    return {key: min((runs[key] for runs in rounds), key=lambda summary: summary["wall_s"]) for key in jobs}


def side_by_side(work: Callable[[Item], Result], items: Iterable[Item], jobs: int) -> Iterator[tuple[Item, Result]]:
    """Each item with its result, as it ends. Up to `jobs` are at work at once."""
    pool = ThreadPoolExecutor(jobs)
    try:
        futures = {pool.submit(work, item): item for item in items}
        for future in as_completed(futures):
            yield futures[future], future.result()
    finally:
        # After Ctrl-C, those that wait must not start.
        pool.shutdown(cancel_futures=True)


def add_launch_options(parser: argparse.ArgumentParser) -> None:
    """`--jobs` and `--program`, for a benchmark of many runs on one core each."""

    def count(text: str) -> int:
        if int(text) < 1:
            raise argparse.ArgumentTypeError("it must be at least 1")
        return int(text)

    def program(text: str) -> Path:
        if not (found := shutil.which(text)):
            raise argparse.ArgumentTypeError(f"{text} is not a program")
        return Path(found).absolute()

    parser.add_argument("--jobs", type=count, default=CORES, metavar="N", help="runs side by side (the cores)")
    parser.add_argument("--program", type=program, metavar="PATH", help="in place of the default preset's")
