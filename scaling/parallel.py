"""How the work divides among ranks and threads."""

import argparse
import csv
import itertools
import math
import os
import subprocess
from dataclasses import replace
from typing import Any

from launch import CORES, ROOT, Job, energy, fastest
from report import Row, write_report

CHARGE = Job("ranks_charge", "spot_quench", ["time.end=699.9"])
FINER = ["mesh.axial=64", "model.effective_turns=50", "time.end=700.003"]
CASES = {
    "ramp": Job("ranks_ramp", "stack_40x250", ["magnet.pancakes=24"]),
    "quench": Job("ranks_quench", "spot_quench", FINER, start=CHARGE.folder),
}
TRAFFIC = ("messages_per_step", "bytes_per_step", "reductions_per_step")


def strong(options: argparse.Namespace) -> None:
    """The start of a 24-pancake insert's ramp on more and more ranks, and threads, by phase."""
    counts = sorted({min(2**k, CORES) for k in range(CORES.bit_length() + 1)})
    settings = [f"magnet.pancakes={options.pancakes}", f"time.end={options.end}", f"solver.linear={options.linear}"]
    jobs = {(n, "ranks"): Job(f"strong_{n}_ranks", "stack_40x250", settings, n) for n in counts}
    jobs |= {(n, "threads"): Job(f"strong_{n}_threads", "stack_40x250", settings, 1, n) for n in counts}
    best = fastest(jobs, options.repeats)
    rows: list[Row] = []
    for (count, kind), summary in best.items():
        totals = {"wall_s": summary["wall_s"], "speed_up": best[1, kind]["wall_s"] / summary["wall_s"]}
        totals |= {"energy_J": energy(summary), "iterations": summary["linear_iterations"]}
        rows.append({"cores": f"{count} {kind}", **totals, **summary["timers"]})
    write_report("strong", rows, {"speed-up": ["speed_up"], "wall time, s": list(summary["timers"])})


def shares_of(summary: Any) -> Row:
    """The busiest rank's time and traffic, and how even the memory is."""
    shares = summary["by_rank"]
    peaks = [share["peak_memory_MB"] for share in shares]
    on_root = sum(shares[0]["busy_by_phase_s"].get(phase, 0) for phase in ("output", "checkpoints"))
    row: Row = {key: max(share[key] for share in shares) for key in ("busy_s", *TRAFFIC)}
    row |= {"root_output_s": on_root, "largest_memory_MB": max(peaks)}
    total = {key: sum(share[key] for share in shares) for key in ("conductor_cells", "unknowns", "ghosts")}
    for key in ("conductor_cells", "unknowns"):
        row[f"{key}_imbalance"] = max(share[key] for share in shares) * len(shares) / total[key]
    row |= {"ghosts_per_unknown": total["ghosts"] / total["unknowns"], "mean_memory_MB": sum(peaks) / len(peaks)}
    row |= {"memory_over_mean": max(peaks) * len(peaks) / sum(peaks), "energy_J": energy(summary)}
    return row | {key: summary[key] for key in ("max_temperature_K", "unknowns", "steps", "linear_iterations")}


def projected(fewer: Row, most: Row, count: int, options: argparse.Namespace) -> float:
    """A run's wall time [s] on `count` ranks with a core each, from the two largest measured runs.

    Busy time follows a / P + b through those. Messages grow with the depth of the tree of pieces, and their bytes are
    taken not to fall. A reduction is log2(P) messages.
    """
    shared = (fewer["busy_s"] - most["busy_s"]) / (1 / fewer["ranks"] - 1 / most["ranks"])
    fixed = max(most["busy_s"] - shared / most["ranks"], 0)
    busy = (most["busy_s"] - fixed) * most["ranks"] / count + fixed
    depth = math.log2(count)
    messages = depth * (most["messages_per_step"] / math.log2(most["ranks"]) + most["reductions_per_step"])
    return float(busy + most["steps"] * (messages * options.latency + most["bytes_per_step"] / options.bandwidth))


def ranks(options: argparse.Namespace) -> None:
    """Busy time, memory and traffic on many ranks, which may share cores; and a projection from those to 1,024."""
    rows: list[Row] = []
    for case in options.cases:
        earlier_steps = CHARGE.run()["steps"] if CASES[case].start else 0
        settings = [*CASES[case].settings, f"solver.linear={options.linear}"]
        if case == "ramp":
            settings.append(f"time.end={options.end}")
        measured: list[Row] = []
        for count in sorted(options.counts):
            summary = replace(CASES[case], name=f"ranks_{case}_{count}", settings=settings, ranks=count).run()
            measured.append({"run": f"{case} {count}", "ranks": count, **shares_of(summary)})
            measured[-1]["steps"] -= earlier_steps
            measured[-1]["speed_up"] = measured[0]["busy_s"] / measured[-1]["busy_s"]
        rows += measured
        for count in (256, 1024) if len(measured) > 1 else ():
            wall = projected(measured[-2], measured[-1], count, options)
            row = {"run": f"{case} {count}, projected", "ranks": count, "projected_wall_s": wall}
            rows.append({**row, "speed_up": measured[0]["busy_s"] / wall})
    write_report("ranks", rows, {"speed-up": ["speed_up"], "largest rank's memory, MB": ["largest_memory_MB"]})


def solvers(options: argparse.Namespace) -> None:
    """The busiest rank's time for a whole factor, and for a solve with it, by library and by ranks."""
    settings = ["physics=magnetic", "time.end=1e-3", "time.tolerance=0.1", "output.fields=false"]
    rows: list[Row] = []
    for sectors, linear, count in itertools.product(options.sectors, options.linear, options.counts):
        if linear == "cholmod" and count > 1:  # It works on one rank
            continue
        choice = [f"mesh.azimuthal={sectors}", f"solver.linear={linear}"]
        summary = Job("solvers", "stack_3x150", [*settings, *choice], count).run()
        phases = [share["busy_by_phase_s"] for share in summary["by_rank"]]
        solves = summary["linear_iterations"] + summary["linear_solves"]
        row: Row = {"run": f"{summary['unknowns']} unknowns, {linear} on {count}"}
        row |= {"factor_s": max(busy["factorisation"] for busy in phases) / summary["factorisations"]}
        row |= {"solve_s": max(busy["triangular_solves"] for busy in phases) / solves}
        rows.append(row | {"largest_memory_MB": max(share["peak_memory_MB"] for share in summary["by_rank"])})
    write_report("solvers", rows, {"factorisation, s": ["factor_s"], "solve, s": ["solve_s"]})


def modes(_: argparse.Namespace) -> None:
    """Our own solver of the 2D problems against CHOLMOD, on one core."""
    one_core = {**os.environ, "OMP_NUM_THREADS": "1"}
    program = ROOT / "build/default/time_batched_ldl"
    lines = subprocess.run([program], env=one_core, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    rows: list[Row] = [
        {key: text if key == "solver" else float(text) for key, text in row.items()} for row in csv.DictReader(lines)
    ]
    write_report("modes", rows, {"factorisation, ms": ["factorise_ms"], "solve, ms": ["solve_ms"]})


def add_benchmarks(commands: Any) -> None:
    added = {}
    for benchmark in (strong, ranks, solvers, modes):
        added[benchmark] = commands.add_parser(benchmark.__name__, help=benchmark.__doc__)
        added[benchmark].set_defaults(run=benchmark)
    added[strong].add_argument("--repeats", type=int, default=1, help="runs of each; the fastest counts")
    added[strong].add_argument("--end", type=float, default=30, help="simulated time [s]")
    added[strong].add_argument("--pancakes", type=int, default=24)
    for benchmark in (strong, ranks):
        added[benchmark].add_argument("--linear", default="auto", help="solver.linear")
    added[ranks].add_argument("--end", type=float, default=2, help="simulated time of the ramp [s]")
    added[ranks].add_argument("--cases", nargs="+", choices=CASES, default=list(CASES))
    added[ranks].add_argument("--counts", nargs="+", type=int, default=[1, 16])
    added[ranks].add_argument("--latency", type=float, default=2e-6, help="of a message, for the projection [s]")
    added[ranks].add_argument("--bandwidth", type=float, default=1e9, help="of each rank, for the projection [B/s]")
    added[solvers].add_argument("--sectors", nargs="+", type=int, default=[20])
    added[solvers].add_argument("--counts", nargs="+", type=int, default=[1, 2, 4, 8])
    added[solvers].add_argument("--linear", nargs="+", default=["cholmod", "mumps", "superlu_dist"])
