"""Volute's benchmarks. Each writes NAME.csv, and most a plot NAME.png, to results/scaling."""

import argparse
import csv
import os
import subprocess
from dataclasses import replace
from pathlib import Path

import parallel
import quenches
import random_magnets
import speed
from launch import RESULTS, ROOT, Job, energy, fastest
from peer import race
from report import Row, write_report

DEFECT = "magnet.defects=[{pancake: 3, from: 100.4, to: 100.8}]"
REFERENCE = ["model.method=reference", "time.end=300"]
PAPER_JOBS = {
    job.name: replace(job, settings=[*speed.FLAT, *job.settings])
    for job in (
        Job("stack", "stack_3x150"),
        Job("stack_defect", "stack_3x150", [DEFECT]),
        Job("stack_reference", "stack_3x150", REFERENCE),
        Job("stack_defect_reference", "stack_3x150", [DEFECT, *REFERENCE]),
        Job("insert", "stack_40x250"),
    )
}


def paper(options: argparse.Namespace) -> None:
    """The paper's large magnets, with its flat cells, on all cores."""
    rows = []
    for name in options.jobs:
        job = PAPER_JOBS[name]
        summary = job.run()
        row: Row = {"job": name, **{key: summary[key] for key in ("wall_s", "peak_memory_MB", "unknowns", "steps")}}
        row |= speed.answers(summary)
        homogenised = PAPER_JOBS[name.removesuffix("_reference")]
        if homogenised is not job and homogenised.folder.exists():
            comparison = homogenised.compare(job)
            row |= {f"stack_epsilon_{curve}": comparison[curve]["epsilon"] for curve in ("temperature_rise", "loss")}
        if options.tighter:
            tight = replace(job, name=f"{name}_tight", settings=[*job.settings, speed.TIGHTER_STEPS]).run()
            row |= speed.answers(tight, "tight_")
        rows.append(row)
    write_report("paper", rows, {"wall time, s": ["wall_s"], "peak memory, MB": ["peak_memory_MB"]})


def growth(options: argparse.Namespace) -> None:
    """The start of the insert's ramp, with 5 and with 50 pancakes."""
    rows: list[Row] = []
    for pancakes in (5, 50):
        settings = [f"magnet.pancakes={pancakes}", f"time.end={options.end}", "output.times=[]", "mesh.azimuthal=auto"]
        summary = Job(f"growth_{pancakes}", "stack_40x250", settings).run()
        stepping = summary["wall_s"] - sum(summary["timers"][phase] for phase in ("mesh", "set_up"))
        row = {key: summary[key] for key in ("unknowns", "steps", "wall_s", "peak_memory_MB")}
        rows.append({"pancakes": pancakes, **row, "step_s": stepping / summary["steps"]})
        rows[-1] |= {f"{key}_ratio": rows[-1][key] / rows[0][key] for key in ("wall_s", "step_s", "peak_memory_MB")}
    write_report("growth", rows, {"time per step, s": ["step_s"], "peak memory, MB": ["peak_memory_MB"]})


def examples(options: argparse.Namespace) -> None:
    """The example decks on all cores, in turns with another build of Volute."""
    rows: list[Row] = []
    for deck in options.decks:
        job = Job(f"examples_{deck.replace('/', '_')}", deck, options.set)
        best = fastest({"ours": job, "other": replace(job, executable=options.program)}, options.repeats)
        row: Row = {"deck": deck, "wall_s": best["ours"]["wall_s"], "other_wall_s": best["other"]["wall_s"]}
        row |= {"time_ratio": row["wall_s"] / row["other_wall_s"]}
        rows.append(row | {"energy_J": energy(best["ours"]), "other_energy_J": energy(best["other"])})
    write_report("examples", rows, {"our time over the other's": ["time_ratio"]})


def memory(options: argparse.Namespace) -> None:
    """The memory that `volute check` predicts against the peak of a few steps, for each solver."""
    rows = []
    for deck in options.decks:
        for linear in ("fourier", "cholmod", "mumps", "superlu_dist"):
            settings = ["source.current=[[0, 0], [1, 1]]", "time={end: 1e-3, tolerance: 0.1}", "output.times=[]"]
            job = Job(f"memory_{deck}_{linear}", deck, [*settings, f"solver.linear={linear}"])
            expected, peak = job.expected_memory(), job.run()["peak_memory_MB"]
            rows.append({"run": f"{deck} {linear}", "expected_MB": expected, "peak_MB": peak, "ratio": expected / peak})
    write_report("memory", rows, {"peak memory, MB": ["peak_MB"], "predicted over measured": ["ratio"]})


def bandwidth(_: argparse.Namespace) -> None:
    """The hot kernels on the insert's own mesh, against a plain stream through memory, on one core."""
    words = [f"{ROOT}/build/default/time_kernels", f"{ROOT}/inputs/stack_40x250.yaml", "mesh.azimuthal=auto"]
    lines = subprocess.check_output(words, env={**os.environ, "OMP_NUM_THREADS": "1"}, text=True).splitlines()
    rows: list[Row] = []
    for line in csv.DictReader(lines):
        rows.append({**line, "GB_per_s": float(line["MB"]) / float(line["ms"])})
        rows[-1]["share_of_stream"] = rows[-1]["GB_per_s"] / rows[0]["GB_per_s"]
    write_report("bandwidth", rows, {"GB/s": ["GB_per_s"]})


def peer(options: argparse.Namespace) -> None:
    """Against FiQuS, the paper's program."""
    rows = race(options.python, options.script, options.reference)
    write_report("peer", rows, {"wall time, s": ["wall_s"], "peak memory, MB": ["peak_memory_MB"]})


def main() -> None:
    parser = argparse.ArgumentParser(prog="scaling/run", description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="BENCHMARK")
    added = {}
    for benchmark in (paper, growth, examples, memory, bandwidth, speed.reel, peer):
        added[benchmark] = commands.add_parser(benchmark.__name__, help=benchmark.__doc__)
        added[benchmark].set_defaults(run=benchmark)
    added[paper].add_argument("--jobs", nargs="+", choices=PAPER_JOBS, default=list(PAPER_JOBS))
    added[paper].add_argument("--tighter", action="store_true", help="repeat each with a tenth of the tolerance")
    added[growth].add_argument("--end", type=float, default=10, help="simulated time [s]")
    added[examples].add_argument("program", type=Path, help="the other build's")
    decks = {path.stem for path in ROOT.glob("inputs/*.yaml")} - {"solenoid_40T", "little_big_coil"}  # Those of `speed`
    added[examples].add_argument("--decks", nargs="+", default=sorted(decks))
    added[examples].add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="for every deck")
    added[examples].add_argument("--repeats", type=int, default=5, help="runs of each; the fastest counts")
    added[memory].add_argument("--decks", nargs="+", default=["pancake_50", "stack_3x150"])
    added[peer].add_argument("python", type=Path, help="an interpreter that has FiQuS")
    added[peer].add_argument("script", type=Path, help="runs FiQuS in a given folder, and prints its figures as JSON")
    added[peer].add_argument("reference", type=Path, help="the independent transient, as CSV")
    parallel.add_benchmarks(commands)
    for name, module in (("speed", speed), ("quenches", quenches), ("random", random_magnets)):
        module.add_options(commands.add_parser(name, help=module.__doc__))
    options = parser.parse_args()
    RESULTS.mkdir(parents=True, exist_ok=True)
    options.run(options)


if __name__ == "__main__":
    main()
