"""Runs cases side by side, one to a core, and reads their results."""

import csv
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cases import Case

ROOT = Path(__file__).resolve().parents[2]


def read_table(path: Path) -> dict[str, list[float]]:
    with path.open(newline="") as file:
        rows = list(csv.DictReader(file))
    return {column: [float(row[column]) for row in rows] for column in rows[0]}


@dataclass(frozen=True)
class Runs:
    program: Path
    folder: Path

    def path(self, case: Case) -> Path:
        return self.folder / case.name

    def has_ended(self, case: Case) -> bool:
        return (self.path(case) / "summary.json").exists() and self.summary(case)["status"] != "failed"

    def run(self, case: Case) -> None:
        deck = ROOT / "inputs" / case.folder / f"{case.deck}.yaml"
        command = [str(self.program), "run", str(deck), "-o", str(self.path(case)), "--force"]
        for setting in (*case.settings, "output.fields=false"):
            command += ["--set", setting]
        done = subprocess.run(command, env={**os.environ, "OMP_NUM_THREADS": "1"}, capture_output=True, text=True)
        outcome = f"{self.summary(case)['wall_s']:.0f} s" if done.returncode == 0 else done.stderr[-500:]
        print(f"{case.name}: {outcome}", file=sys.stderr, flush=True)

    def run_all(self, cases: list[Case], jobs: int) -> None:
        with ThreadPoolExecutor(jobs) as pool:
            list(pool.map(self.run, cases))

    def summary(self, case: Case) -> Any:
        return json.loads((self.path(case) / "summary.json").read_text())

    def table(self, case: Case, name: str = "series.csv") -> dict[str, list[float]]:
        return read_table(self.path(case) / name)

    def compare(self, reference: Case, case: Case) -> Any:
        command = [str(self.program), "compare", str(self.path(reference)), str(self.path(case)), "--json"]
        return json.loads(subprocess.run(command, check=True, capture_output=True, text=True).stdout)
