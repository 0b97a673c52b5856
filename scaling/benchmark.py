"""Volute's benchmarks. Each writes NAME.csv, and most a plot NAME.png, to results/scaling."""

import argparse
from dataclasses import replace
from operator import itemgetter
from pathlib import Path

import quenches
import random_magnets
from launch import CORES, RESULTS, Job, energy
from peer import race
from report import Row, write_report

DEFECT = "magnet.defects=[{pancake: 3, from: 100.4, to: 100.8}]"
REFERENCE = ["model.method=reference", "time.end=300"]
PAPER_JOBS = {
    job.name: job
    for job in (
        Job("stack", "stack_3x150"),
        Job("stack_defect", "stack_3x150", [DEFECT]),
        Job("stack_reference", "stack_3x150", REFERENCE),
        Job("stack_defect_reference", "stack_3x150", [DEFECT, *REFERENCE]),
        Job("insert", "stack_40x250"),
    )
}


def paper(options: argparse.Namespace) -> None:
    """The paper's large magnets, on all cores."""
    rows = []
    for name in options.jobs:
        job = PAPER_JOBS[name]
        summary = job.run()
        row: Row = {"job": name, **{key: summary[key] for key in ("wall_s", "peak_memory_MB", "unknowns", "steps")}}
        row |= {"energy_J": energy(summary), "max_temperature_K": summary["max_temperature_K"]}
        homogenised = PAPER_JOBS[name.removesuffix("_reference")]
        if homogenised is not job and homogenised.folder.exists():
            comparison = homogenised.compare(job)
            row |= {f"stack_epsilon_{curve}": comparison[curve]["epsilon"] for curve in ("temperature_rise", "loss")}
        if options.tighter:
            tight = replace(job, name=f"{name}_tight", settings=[*job.settings, "time.tolerance=1e-4"]).run()
            row |= {"tight_energy_J": energy(tight), "tight_max_temperature_K": tight["max_temperature_K"]}
        rows.append(row)
    write_report("paper", rows, {"wall time, s": ["wall_s"], "peak memory, MB": ["peak_memory_MB"]})


def strong(options: argparse.Namespace) -> None:
    """The start of the three-pancake ramp on more and more ranks, and threads, by phase."""
    counts = sorted({min(2**k, CORES) for k in range(CORES.bit_length() + 1)})
    settings = [f"time.end={options.end}", "output.times=[]", f"solver.linear={options.linear}"]
    jobs = {(n, "ranks"): Job(f"strong_{n}_ranks", "stack_3x150", settings, n) for n in counts}
    jobs |= {(n, "threads"): Job(f"strong_{n}_threads", "stack_3x150", settings, 1, n) for n in counts}
    # The jobs take turns, so that a slow spell of the machine does not fall on one of them alone.
    rounds = [{key: job.run() for key, job in jobs.items()} for _ in range(options.repeats)]
    fastest = {key: min((runs[key] for runs in rounds), key=itemgetter("wall_s")) for key in jobs}
    rows: list[Row] = []
    for (count, kind), summary in fastest.items():
        speed_up = fastest[1, kind]["wall_s"] / summary["wall_s"]
        totals = {"wall_s": summary["wall_s"], "speed_up": speed_up, "energy_J": energy(summary)}
        rows.append({"cores": f"{count} {kind}", **totals, **summary["timers"]})
    write_report("strong", rows, {"speed-up": ["speed_up"], "wall time, s": list(summary["timers"])})


def growth(options: argparse.Namespace) -> None:
    """The start of the insert's ramp, with 4 and with 40 pancakes."""
    rows: list[Row] = []
    for pancakes in (4, 40):
        settings = [f"magnet.pancakes={pancakes}", f"time.end={options.end}", "output.times=[]"]
        summary = Job(f"growth_{pancakes}", "stack_40x250", settings).run()
        stepping = summary["wall_s"] - sum(summary["timers"][phase] for phase in ("mesh", "set_up"))
        row = {"pancakes": pancakes, **{key: summary[key] for key in ("unknowns", "steps", "peak_memory_MB")}}
        rows.append({**row, "step_s": stepping / summary["steps"]})
        rows[-1] |= {f"{key}_ratio": rows[-1][key] / rows[0][key] for key in ("step_s", "peak_memory_MB")}
    write_report("growth", rows, {"time per step, s": ["step_s"], "peak memory, MB": ["peak_memory_MB"]})


def ranks(options: argparse.Namespace) -> None:
    """Balance, halo and memory of the three-pancake magnet on many ranks, which may share cores."""
    settings = [f"time.end={options.end}", "output={times: [], fields: false}", f"solver.linear={options.linear}"]
    rows = []
    for count in options.counts:
        summary = Job(f"ranks_{count}", "stack_3x150", settings, count).run()
        most = {key: max(share[key] for share in summary["by_rank"]) for key in summary["by_rank"][0]}
        total = {key: sum(share[key] for share in summary["by_rank"]) for key in most}
        row: Row = {
            "ranks": count,
            "largest_memory_MB": most["memory_MB"],
            "mean_memory_MB": total["memory_MB"] / count,
        }
        row |= {f"{key}_imbalance": most[key] * count / total[key] for key in ("conductor_cells", "unknowns")}
        row |= {"ghosts_per_unknown": total["ghosts"] / total["unknowns"], "energy_J": energy(summary)}
        rows.append({**row, "max_temperature_K": summary["max_temperature_K"]})
    write_report(
        "ranks",
        rows,
        {"largest rank's memory, MB": ["largest_memory_MB"], "ghosts per unknown": ["ghosts_per_unknown"]},
    )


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


def peer(options: argparse.Namespace) -> None:
    """Against FiQuS, the paper's program."""
    rows = race(options.python, options.script, options.reference)
    write_report("peer", rows, {"wall time, s": ["wall_s"], "peak memory, MB": ["peak_memory_MB"]})


def main() -> None:
    parser = argparse.ArgumentParser(prog="scaling/run", description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="BENCHMARK")
    added = {}
    for benchmark in (paper, strong, growth, ranks, memory, peer):
        added[benchmark] = commands.add_parser(benchmark.__name__, help=benchmark.__doc__)
        added[benchmark].set_defaults(run=benchmark)
    added[paper].add_argument("--jobs", nargs="+", choices=PAPER_JOBS, default=list(PAPER_JOBS))
    added[paper].add_argument("--tighter", action="store_true", help="repeat each with a tenth of the tolerance")
    for benchmark, end in ((strong, 30), (growth, 10), (ranks, 1)):
        added[benchmark].add_argument("--end", type=float, default=end, help="simulated time [s]")
    for benchmark in (strong, ranks):
        added[benchmark].add_argument("--linear", default="auto", help="solver.linear")
    added[strong].add_argument("--repeats", type=int, default=3, help="runs of each, of which the fastest counts")
    added[ranks].add_argument("--counts", nargs="+", type=int, default=[1, 4, 8, 16])
    added[memory].add_argument("--decks", nargs="+", default=["pancake_50", "stack_3x150"])
    added[peer].add_argument("python", type=Path, help="an interpreter that has FiQuS")
    added[peer].add_argument("script", type=Path, help="runs FiQuS in a given folder, and prints its figures as JSON")
    added[peer].add_argument("reference", type=Path, help="the independent transient, as CSV")
    for name, module in (("quenches", quenches), ("random", random_magnets)):
        module.add_options(commands.add_parser(name, help=module.__doc__))
    options = parser.parse_args()
    RESULTS.mkdir(parents=True, exist_ok=True)
    options.run(options)


if __name__ == "__main__":
    main()
