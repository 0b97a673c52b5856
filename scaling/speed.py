"""Volute against an earlier build of it, and against NICQS; and its answers against those at tighter tolerances."""

import argparse
import json
import random
import re
import resource
import subprocess
from dataclasses import replace
from pathlib import Path
from typing import Any

from launch import RESULTS, Job, energy
from report import Row, write_report

AUTO, FLAT = ["mesh.azimuthal=auto"], ["mesh.curved=false"]
TIGHTER_STEPS = "time.tolerance=1e-4"
JOBS = {
    job.name: job
    for job in (
        Job("stack_auto", "stack_3x150", AUTO),
        Job("stack_flat", "stack_3x150", FLAT),
        Job("insert_auto", "stack_40x250", AUTO),
        Job("insert_flat", "stack_40x250", FLAT),
        Job("pancake_auto", "pancake_50", AUTO),
        Job("pancake_flat", "pancake_50", FLAT),
        Job("solenoid", "solenoid_40T"),
        Job("little_big_coil", "little_big_coil"),
    )
}
WITH_A_PAST = {job.deck for job in JOBS.values() if job.settings == FLAT}


def answers(summary: Any, prefix: str = "") -> Row:
    return {f"{prefix}energy_J": energy(summary), f"{prefix}max_temperature_K": summary["max_temperature_K"]}


def tighter(job: Job) -> Row:
    """With a tenth of `time.tolerance`, and unless the mesh is fixed, half of `mesh.tolerance`."""
    settings = {"time": TIGHTER_STEPS}
    if job.settings != FLAT:
        in_deck = re.search(r"^mesh: {tolerance: ([\d.]+)}", job.deck_file().read_text(), re.MULTILINE)
        settings["mesh"] = f"mesh.tolerance={float(in_deck[1] if in_deck else 0.05) / 2}"
    row: Row = {}
    for kind, setting in settings.items():
        row |= answers(replace(job, name=f"{job.name}_{kind}", settings=[*job.settings, setting]).run(), f"{kind}_")
    return row


def against_nicqs(environment: Path, script: Path) -> Row:
    """On one core each. `wall_s` is CPU time here."""

    def cpu_so_far() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = cpu_so_far()
    ours = replace(JOBS["stack_auto"], name="stack_auto_one_core", ranks=1).run()
    cpu = cpu_so_far() - before
    theirs = json.loads(subprocess.check_output(["python3", script, environment, RESULTS / "runs/nicqs"]))
    row: Row = {"job": "stack_auto, CPU against NICQS", "wall_s": cpu, "peak_memory_MB": ours["peak_memory_MB"]}
    row |= {"other_wall_s": theirs["cpu_s"], "speed_up": theirs["cpu_s"] / cpu, **answers(ours)}
    return row | {"other_energy_J": theirs["energy_J"], "other_max_temperature_K": theirs["max_temperature_K"]}


def reel(_: argparse.Namespace) -> None:
    """The stack with a noisy scan of its tape that has one real dip, in bundles and with every turn resolved."""
    noise = random.Random(1)
    scans = []
    for pancake in (1, 2, 3):
        dip = range(1000, 1003) if pancake == 2 else range(0)
        rows = [[k / 50, round(noise.gauss(100, 5) * (0.5 if k in dip else 1))] for k in range(1700)]
        scans.append({"pancake": pancake, "critical_current": rows, "nominal": 100})
    settings = [*AUTO, f"magnet.along_tape={json.dumps(scans)}", "output.fields=false"]
    results: list[Row] = []
    for method in ("extra", "reference"):
        summary = Job(f"reel_{method}", "stack_3x150", [*settings, f"model.method={method}"]).run()
        results.append({"method": method, **{key: summary[key] for key in ("effective_turns", "wall_s")}})
        results[-1] |= answers(summary)
    write_report("reel", results, {"heat, J": ["energy_J"]})


def speed(options: argparse.Namespace) -> None:
    rows: list[Row] = []
    others: dict[str, Any] = {}
    for job in (JOBS[name] for name in options.jobs):
        summary, deck = job.run(), str(job.deck)
        row: Row = {"job": job.name, **{key: summary[key] for key in ("wall_s", "peak_memory_MB", "unknowns", "steps")}}
        row |= answers(summary) | {f"error_{key}": summary["mesh_error"][key] for key in ("temperature_rise", "heat")}
        if options.other and deck in WITH_A_PAST:
            if deck not in others:
                others[deck] = Job(f"{deck}_other", deck, executable=options.other).run()
            row |= {"other_wall_s": others[deck]["wall_s"], "speed_up": others[deck]["wall_s"] / summary["wall_s"]}
            row |= answers(others[deck], "other_")
        rows.append(row | (tighter(job) if job.name in options.tighter else {}))
    if options.nicqs:
        rows.append(against_nicqs(*options.nicqs))
    write_report("speed", rows, {"wall time, s": ["wall_s"], "times faster": ["speed_up"]})


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(run=speed)
    parser.add_argument("--jobs", nargs="*", choices=JOBS, default=list(JOBS))
    parser.add_argument("--other", type=Path, metavar="PROGRAM", help="runs the same decks on their own meshes")
    parser.add_argument("--tighter", nargs="*", choices=JOBS, default=list(JOBS), help="the jobs to repeat so (all)")
    parser.add_argument("--nicqs", nargs=2, type=Path, metavar=("VENV", "SCRIPT"), help="SCRIPT prints NICQS's figures")
