"""The tables of the validation page. Figures in brackets are those of Denis et al. 2026."""

from collections.abc import Callable

import cases
from measures import crossing, energy, epsilons, loss_at, peak_rise, runaway_current, tolerance_shifts
from runs import Runs

EPSILONS = ["ε rise, %", "ε loss, %", "ε field, %", "ε voltage, %"]

# The energy error, then the four epsilons, in per cent.
PAPER_CONVERGENCE = {
    5: (5.0, 23, 0.32, 0.7, 0.36),
    7: (3.8, 10, 0.35, 0.71, 0.38),
    10: (2.9, 2, 0.29, 0.55, 0.31),
    12: (2.6, 2.9, 0.25, 0.56, 0.28),
    26: (1.0, 0.3, 0.23, 0.24, 0.23),
    50: (0.6, 0.24, 0.24, 0.27, 0.23),
}
PAPER_CONTACTS = {
    "1e-11": (0.21, 0.046, 0.021, 0.028),
    "1e-10": (0.13, 0.14, 0.12, 0.16),
    "1e-9": (0.12, 0.23, 0.26, 0.22),
    "1e-8": (0.29, 0.23, 0.27, 0.18),
    "1e-7": (0.38, 0.85, 0.17, 0.29),
}


def markdown(header: list[str], rows: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, ["---"] * len(header), *rows])


def percent(fraction: float) -> str:
    return f"{100 * fraction:.2f}"


def beside(ours: list[float], theirs: tuple[float, ...]) -> list[str]:
    return [f"{percent(a)} ({b:g})" for a, b in zip(ours, theirs, strict=True)]


def terminals(runs: Runs) -> str:
    rows = []
    for resistance in cases.TERMINAL_CONTACTS:
        for method in cases.METHODS:
            case = cases.terminals(method, resistance)
            losses = [f"{1e3 * loss_at(runs, case, time):.3f}" for time in (100, 180)]
            rows.append([resistance, f"`{method}`", *losses, f"{energy(runs, case):.4f}"])
    return markdown(["terminal contact, Ω m²", "method", "ramp loss, mW", "plateau loss, mW", "energy, J"], rows)


def convergence(runs: Runs) -> str:
    reference = cases.convergence(None)
    rows = []
    for turns in cases.EFFECTIVE_TURNS:
        case = cases.convergence(turns)
        errors = [runs.compare(reference, case)["energy_error"], *epsilons(runs, reference, case)]
        rows.append([str(turns), str(runs.summary(case)["unknowns"]), *beside(errors, PAPER_CONVERGENCE[turns])])
    rows.append(["`reference`", str(runs.summary(reference)["unknowns"]), *["-"] * 5])
    return markdown(["effective turns", "unknowns", "energy error, %", *EPSILONS], rows)


def defect(runs: Runs) -> str:
    reference = cases.defect(None)
    rows = []
    for name, case in {
        "`reference`": reference,
        "resolved": cases.defect(10),
        "unresolved": cases.defect(50, False),
    }.items():
        figures = [f"{energy(runs, case):.4f}", f"{1e3 * peak_rise(runs, case):.2f}"]
        errors = ["-"] * 4 if case == reference else [percent(each) for each in epsilons(runs, reference, case)]
        rows.append([name, str(runs.summary(case)["effective_turns"][0]), *figures, *errors])
    return markdown(["defect", "effective turns", "energy, J", "peak rise, mK", *EPSILONS], rows)


def contacts(runs: Runs) -> str:
    rows = []
    for resistance in cases.STABLE_CONTACTS:
        reference, case = (cases.contacts(method, resistance) for method in ("reference", "extra"))
        errors = beside(epsilons(runs, reference, case), PAPER_CONTACTS[resistance])
        rows.append([resistance, f"{peak_rise(runs, reference):.4f}", *errors])
    return markdown(["contacts, Ω m²", "peak rise, K", *EPSILONS], rows)


def crossings(runs: Runs, case: cases.Case) -> list[str]:
    found = [crossing(runs, case, temperature) for temperature in (90, 300)]
    return [f"{each['time_s']:.2f} s, {each['current_A']:.2f} A" if each else "-" for each in found]


def contact_runaway(runs: Runs) -> str:
    pairs = [(method, cases.contacts(method, cases.RUNAWAY_CONTACT)) for method in ("reference", "extra")]
    rows = [[f"`{method}`", *crossings(runs, case), str(runs.summary(case)["steps"])] for method, case in pairs]
    return markdown(["method", "90 K at", "300 K at", "steps"], rows)


def slow_runaway(runs: Runs) -> str:
    rows = []
    for resistance in cases.SLOW_CONTACTS:
        reference = runaway_current(runs, cases.slow_runaway(None, resistance))
        for turns in (None, *cases.SLOW_EFFECTIVE_TURNS):
            case = cases.slow_runaway(turns, resistance)
            summary = runs.summary(case)
            name = f"{turns} ({summary['effective_turns'][0]} in all)" if turns else "`reference`"
            error = percent(runaway_current(runs, case) / reference - 1) if turns else "-"
            rows.append([resistance, name, *crossings(runs, case), error, str(summary["steps"])])
    return markdown(
        ["contact, Ω m²", "effective turns", "90 K at", "300 K at", "error in the current at 90 K, %", "steps"], rows
    )


def tolerance(runs: Runs) -> str:
    rows = []
    for case in cases.TOLERANCE_CASES:
        shifts = tolerance_shifts(runs, case)
        columns = ("winding", "contact", "terminal", "rise", "runaway")
        rows.append([f"`{case.name}`", *(percent(shifts[column]) if column in shifts else "-" for column in columns)])
    return markdown(
        ["run", "winding energy, %", "contact energy, %", "terminal energy, %", "peak rise, %", "runaway current, %"],
        rows,
    )


TABLES: dict[str, Callable[[Runs], str]] = {
    table.__name__: table
    for table in (terminals, convergence, defect, contacts, contact_runaway, slow_runaway, tolerance)
}
