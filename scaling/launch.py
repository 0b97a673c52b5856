"""Starts one run of a benchmark, and reads its summary."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
RESULTS = ROOT / "results/scaling"
CORES = int(os.environ.get("VOLUTE_CORES", "1"))


@dataclass(frozen=True)
class Job:
    name: str
    deck: str
    settings: Sequence[str] = ()
    ranks: int = CORES
    threads: int = 0  # With any, the openmp preset's program runs

    @property
    def folder(self) -> Path:
        return RESULTS / "runs" / self.name

    @property
    def program(self) -> str:
        return str(ROOT / "build" / ("openmp" if self.threads else "default") / "volute")

    def call(self, command: str, *options: str) -> str:
        launcher = ["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", str(self.ranks)] if self.ranks > 1 else []
        settings = [word for setting in self.settings for word in ("--set", setting)]
        words = [*launcher, self.program, command, str(ROOT / "inputs" / f"{self.deck}.yaml"), *settings, *options]
        environment = {**os.environ, "OMP_NUM_THREADS": str(max(self.threads, 1))}
        return subprocess.run(words, env=environment, check=True, stdout=subprocess.PIPE, text=True).stdout

    def run(self) -> Any:
        print(f"{self.name}:", file=sys.stderr, flush=True)
        self.call("run", "-o", str(self.folder), "--force")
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
