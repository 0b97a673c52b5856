"""Quenches on the default mesh against converged ones, with the estimated and the true errors."""

import argparse
import csv
import sys
from typing import Any

from launch import RESULTS, Job, Node, Outcome, add_launch_options, energy, side_by_side
from quench_cases import CASES, Case

TOLERANCE = 0.05  # The default of mesh.tolerance
TIGHTER = 3  # How many times smaller the reference's is
REFERENCE = [f"mesh.tolerance={TOLERANCE / TIGHTER:.4g}", "output.fields=false"]
LEAST_WITHIN = 10  # Of all the cases
LEAST_RISE = 1.0  # [K], as mesh.tolerance counts it
UNITS = {"rise": "K", "heat": "J", "time": "s"}

Row = dict[str, Any]


def measures(case: Case, summary: Node) -> dict[str, float]:
    """What the case is judged by."""
    if case.disturbance is not None:
        return {"time": summary["end_time_s"] - case.disturbance}
    rise = summary["max_temperature_K"] - summary["initial_temperature_K"]
    return {"rise": max(rise, LEAST_RISE), "heat": energy(summary)}


def fault(case: Case, outcome: Outcome) -> str | None:
    """Why the run cannot be judged, if it cannot."""
    expected = "finished" if case.disturbance is None else "stopped"
    if outcome.status != expected:
        return f"{outcome.status}, not {expected}" if outcome.completed else outcome.status
    return None if min(measures(case, outcome.summary).values()) > 0 else "ended before its disturbance"


def warned(summary: Node) -> bool:
    return any("mesh" in warning for warning in summary.get("warnings", []))


def converged(default: float, reference: float) -> float:
    """The value at a tolerance of 0, if errors go as the tolerance."""
    return reference + (reference - default) / (TIGHTER - 1)


def judge(case: Case, default: Outcome, reference: Outcome | None) -> Row:
    """A row of the table. Its errors are relative, and the true ones are signed."""
    row: Row = {"case": case.name}
    faults, values = [], []
    for prefix, outcome in (("", default), ("reference_", reference)):
        if outcome is None:
            continue
        row |= {f"{prefix}unknowns": outcome.summary.get("unknowns"), f"{prefix}wall_s": outcome.wall}
        row[f"{prefix}warned"] = warned(outcome.summary)
        if reason := fault(case, outcome):
            faults.append(prefix.replace("_", " ") + reason)
            continue
        values.append(measures(case, outcome.summary))
        row |= {f"{prefix}{name}_{UNITS[name]}": value for name, value in values[-1].items()}
    estimates = default.summary.get("mesh_error") or {}
    row |= {"estimated_rise_error": estimates.get("temperature_rise"), "estimated_heat_error": estimates.get("heat")}
    if faults or reference is None:
        return row | {"verdict": "; ".join(faults) or "unjudged"}
    errors = {f"{name}_error": value / converged(value, values[1][name]) - 1 for name, value in values[0].items()}
    within = all(abs(error) <= TOLERANCE for error in errors.values())
    return row | errors | {"verdict": "within" if within else "outside, warned" if row["warned"] else "outside"}


def markdown(rows: list[Row]) -> str:
    def number(row: Row, key: str, form: str, scale: float = 1) -> str:
        return "-" if row.get(key) is None else format(row[key] * scale, form)

    def both(row: Row, key: str, form: str) -> str:
        return f"{number(row, key, form)} / {number(row, f'reference_{key}', form)}"

    def cells(row: Row) -> dict[str, str]:
        shown = {"Case": f"`{row['case']}`", "Unknowns": both(row, "unknowns", ",")}
        shown["Wall, s"] = both(row, "wall_s", ".0f")
        for name, unit in UNITS.items():
            key, title = f"{name}_{unit}", name.capitalize()
            shown[f"{title}, {unit}"] = both(row, key, ".4g") if key in row or f"reference_{key}" in row else "-"
            shown[f"{title} error, %"] = number(row, f"{name}_error", "+.1f", 100)
            if name != "time":
                shown[f"Estimated {name} error, %"] = number(row, f"estimated_{name}_error", ".1f", 100)
        return shown | {"Warned": "yes" if row["warned"] else "no", "Verdict": row["verdict"]}

    table = [cells(row) for row in rows]
    lines = [list(table[0]), ["---"] * len(table[0]), *(list(line.values()) for line in table)]
    caption = f"Pairs are the defaults / the reference, `{REFERENCE[0]}`. Time counts from the disturbance.\n\n"
    return caption + "".join(f"| {' | '.join(line)} |\n" for line in lines)


def write_csv(rows: list[Row]) -> None:
    paired = ["unknowns", "wall_s", *(f"{name}_{unit}" for name, unit in UNITS.items()), "warned"]
    columns = ["case", *(prefix + key for key in paired for prefix in ("", "reference_"))]
    columns += [*(f"{name}_error" for name in UNITS), "estimated_rise_error", "estimated_heat_error", "verdict"]
    with (RESULTS / "quenches.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def objections(rows: list[Row]) -> list[str]:
    """Why the benchmark fails. A choice of the cases may have as many outside the tolerance as all of them may."""
    accepted = ("within", "outside, warned", "unjudged")
    found = [f"{row['case']}: {row['verdict']}" for row in rows if row["verdict"] not in accepted]
    missed, allowed = sum(row["verdict"] not in ("within", "unjudged") for row in rows), len(CASES) - LEAST_WITHIN
    if missed > allowed:
        found.append(f"{missed} cases are not within {TOLERANCE:.0%}, and at most {allowed} may be so")
    return found


def run(options: argparse.Namespace) -> None:
    cases = [case for case in CASES if not options.only or case.name in options.only]
    kinds: dict[str, list[str]] = {"default": []} if options.defaults_only else {"default": [], "reference": REFERENCE}
    jobs = {
        (case.name, kind): Job(f"quench_{case.name}_{kind}", case.deck, settings, 1, executable=options.program)
        for kind, settings in kinds.items()
        for case in cases
    }
    outcomes = {}
    for key, outcome in side_by_side(lambda key: jobs[key].attempt(reuse=not options.force), jobs, options.jobs):
        outcomes[key] = outcome
        hint = "" if outcome.completed else f"; see {jobs[key].log}"
        print(f"{jobs[key].name}: {outcome.status} in {outcome.wall:.0f} s{hint}", file=sys.stderr, flush=True)

    rows = [judge(case, outcomes[case.name, "default"], outcomes.get((case.name, "reference"))) for case in cases]
    table = markdown(rows)
    (RESULTS / "quenches.md").write_text(table)
    write_csv(rows)
    print(table, end="", flush=True)
    if doubtful := [row["case"] for row in rows if row.get("reference_warned")]:
        print(f"warning: these references warn of their own mesh: {', '.join(doubtful)}", file=sys.stderr)
    if found := objections(rows):
        sys.exit("\n".join(found))


def add_options(parser: argparse.ArgumentParser) -> None:
    names = [case.name for case in CASES]
    parser.add_argument("--only", nargs="+", choices=names, metavar="NAME", help=f"of {', '.join(names)}")
    parser.add_argument("--defaults-only", action="store_true", help="run no references, and judge no errors")
    parser.add_argument("--force", action="store_true", help="repeat finished runs, as after a change of the program")
    add_launch_options(parser)
    parser.set_defaults(run=run)
