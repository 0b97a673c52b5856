"""Single figures of a run, as the tables and claims use them."""

from bisect import bisect_left

from cases import Case
from runs import Runs

CURVES = ("temperature_rise", "loss", "field", "voltage")


def energy(runs: Runs, case: Case) -> float:
    """Dissipated in the winding and its contacts [J]."""
    summary = runs.summary(case)
    return float(summary["winding_energy_J"] + summary["contact_energy_J"])


def peak_rise(runs: Runs, case: Case) -> float:
    summary = runs.summary(case)
    return float(summary["max_temperature_K"] - summary["initial_temperature_K"])


def losses(series: dict[str, list[float]]) -> list[float]:
    return [a + b for a, b in zip(series["winding_loss_W"], series["contact_loss_W"], strict=True)]


def loss_at(runs: Runs, case: Case, time: float) -> float:
    """At a corner or an output time, where a step lands [W]."""
    series = runs.table(case)
    row = bisect_left(series["time_s"], time)
    if series["time_s"][row] != time:
        raise ValueError(f"{case.name} has no step at {time} s")
    return losses(series)[row]


def profile_at(runs: Runs, case: Case, column: str, time: float) -> list[float]:
    """One value for each turn."""
    turns = runs.table(case, "turns.csv")
    return [value for t, value in zip(turns["time_s"], turns[column], strict=True) if t == time]


def crossing(runs: Runs, case: Case, temperature: float) -> dict[str, float] | None:
    return next((each for each in runs.summary(case)["crossings"] if each["temperature_K"] == temperature), None)


def runaway_current(runs: Runs, case: Case) -> float:
    """As the paper defines it: the current at which 90 K is crossed. NaN if it never is."""
    found = crossing(runs, case, 90)
    return found["current_A"] if found else float("nan")


def epsilons(runs: Runs, reference: Case, case: Case) -> list[float]:
    comparison = runs.compare(reference, case)
    return [comparison[curve]["epsilon"] for curve in CURVES]


def tolerance_shifts(runs: Runs, case: Case) -> dict[str, float]:
    """The relative change of each reported figure when the time tolerance is halved."""
    tighter = case.with_half_tolerance()
    shifts = {
        part: runs.summary(case)[f"{part}_energy_J"] / runs.summary(tighter)[f"{part}_energy_J"] - 1
        for part in ("winding", "contact", "terminal")
    }
    shifts["rise"] = peak_rise(runs, case) / peak_rise(runs, tighter) - 1
    if crossing(runs, case, 90):
        shifts["runaway"] = runaway_current(runs, case) / runaway_current(runs, tighter) - 1
    return shifts
