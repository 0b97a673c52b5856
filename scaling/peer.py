"""FiQuS and Volute on one core each, one after the other, on the coil with constant properties."""

import csv
import json
import os
import subprocess
from bisect import bisect_left
from pathlib import Path

from launch import RESULTS, Job
from report import Row


def columns(path: Path) -> dict[str, list[float]]:
    with path.open(newline="") as file:
        rows = list(csv.DictReader(file))
    return {name: [float(row[name]) for row in rows] for name in rows[0]}


def field_error(series: Path, reference: dict[str, list[float]]) -> float:
    """The largest difference at the reference's times, over its peak."""
    table = columns(series)
    times, fields = table["time_s"], table["central_field_T"]
    worst = 0.0
    for time, expected in zip(reference["time_s"], reference["central_field_T"], strict=True):
        k = min(max(bisect_left(times, time), 1), len(times) - 1)
        field = fields[k - 1] + (fields[k] - fields[k - 1]) * (time - times[k - 1]) / (times[k] - times[k - 1])
        worst = max(worst, abs(field - expected))
    return worst / max(reference["central_field_T"])


def race(python: Path, script: Path, reference_file: Path) -> list[Row]:
    reference = columns(reference_file)
    job = Job("peer_volute", "pancake_50_constant", ["model={method: extra, effective_turns: 10}"], ranks=1)
    ours = job.run()
    folder = RESULTS / "runs/peer_fiqus"
    one_core = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    printed = subprocess.check_output([python, script, folder], env=one_core, text=True)
    theirs = json.loads(printed[printed.rindex("{") :])
    # Our time is the whole run; the peer's leaves out its meshing and output.
    return [
        {
            "program": name,
            "wall_s": seconds,
            "speed_up": theirs["solve_s"] / seconds,
            "unknowns": result["unknowns"],
            "peak_memory_MB": result["peak_memory_MB"],
            "field_error": field_error(where / "series.csv", reference),
            **{
                f"{part}_error": result[f"{part}_energy_J"] / reference[f"{part}_energy_J"][-1] - 1
                for part in ("contact", "winding")
            },
        }
        for name, seconds, result, where in (
            ("FiQuS", theirs["solve_s"], theirs, folder),
            ("Volute", ours["wall_s"], ours, job.folder),
        )
    ]
