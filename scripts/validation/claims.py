"""What the paper's section 5 claims, and our own accuracy targets, each put to the runs."""

from typing import Any

import cases
from measures import crossing, energy, epsilons, loss_at, peak_rise, profile_at, runaway_current, tolerance_shifts
from runs import Runs
from tables import PAPER_CONVERGENCE

Claim = tuple[str, str, bool]

# By effective turns: the energy error and the temperature rise's epsilon, in per cent.
TARGETS = {5: (2, 10), 10: (1, 1.5), 26: (0.8, 0.3)}


def within(comparison: Any, limits: tuple[float, ...]) -> bool:
    """The limits are on the energy error and the rise's epsilon, in per cent."""
    errors = (comparison["energy_error"], comparison["temperature_rise"]["epsilon"])
    return all(100 * error <= limit for error, limit in zip(errors, limits, strict=False))


def terminals(runs: Runs) -> list[Claim]:
    def excess(method: str, resistance: str) -> list[float]:
        case, reference = cases.terminals(method, resistance), cases.terminals("reference", resistance)
        return [loss_at(runs, case, time) / loss_at(runs, reference, time) - 1 for time in (100, 180)]

    poor, good = cases.TERMINAL_CONTACTS
    errors = [
        runs.compare(cases.terminals("reference", poor), cases.terminals(method, poor)) for method in cases.METHODS
    ]
    agree = all(max(each["energy_error"], each["loss"]["epsilon"]) < 0.01 for each in errors)
    apart = min(excess("vanilla", good)) > 0.05 and max(map(abs, excess("extra", good))) < 0.01
    return [
        ("5.1", "With a poor terminal contact, the three methods' energies and loss curves agree within 1 %", agree),
        (
            "5.1",
            "With a good one, `vanilla`'s ramp and plateau losses are over 5 % high, and `extra`'s within 1 %",
            apart,
        ),
    ]


def convergence(runs: Runs) -> list[Claim]:
    reference = cases.convergence(None)
    found = {turns: runs.compare(reference, cases.convergence(turns)) for turns in cases.EFFECTIVE_TURNS}

    result = [
        (
            "5.2",
            "Every energy error and ε rise is at most the paper's",
            all(within(found[turns], limits) for turns, limits in PAPER_CONVERGENCE.items()),
        )
    ]
    for curve, limit in {"loss": 0.35, "field": 0.71, "voltage": 0.38}.items():
        holds = all(100 * each[curve]["epsilon"] < limit for each in found.values())
        result.append(("5.2", f"Every ε {curve} is under {limit} %", holds))
    for turns, limits in TARGETS.items():
        claim = f"With {turns} effective turns, the energy is within {limits[0]} % and ε rise under {limits[1]} %"
        result.append(("ours", claim, within(found[turns], limits)))
    return result


def defect(runs: Runs) -> list[Claim]:
    reference, resolved, unresolved = cases.defect(None), cases.defect(10), cases.defect(50, resolved=False)

    def peaks_at_defect(case: cases.Case, column: str) -> bool:
        inside = dict(list(enumerate(profile_at(runs, case, column, 100)))[1:-1])
        return set(sorted(inside, key=lambda turn: inside[turn])[-2:]) == {24, 25}

    matches = within(runs.compare(reference, resolved), TARGETS[10])
    low = all(measure(runs, unresolved) < 0.95 * measure(runs, reference) for measure in (energy, peak_rise))
    peaks = all(
        peaks_at_defect(case, column)
        for case in (reference, resolved)
        for column in ("radial_current_A", "contact_loss_W")
    )
    return [
        ("5.3", "With turns 23 to 26 resolved, it meets the targets of 10 effective turns without a defect", matches),
        ("5.3", "Left unresolved, the energy and the peak rise are over 5 % too low", low),
        ("5.3", "Between the end turns, radial current and contact loss peak in turns 24 and 25", peaks),
    ]


def runaways(runs: Runs) -> list[Claim]:
    stable = all(
        max(epsilons(runs, cases.contacts("reference", r), cases.contacts("extra", r))) < 0.01
        for r in cases.STABLE_CONTACTS
    )
    fast = [cases.contacts(method, cases.RUNAWAY_CONTACT) for method in ("reference", "extra")]
    in_ramp = all((crossing(runs, case, 90) or {"time_s": 120})["time_s"] < 120 for case in fast)
    models = (None, *cases.SLOW_EFFECTIVE_TURNS)
    slow = {(turns, r): cases.slow_runaway(turns, r) for turns in models for r in cases.SLOW_CONTACTS}
    current = {key: runaway_current(runs, case) for key, case in slow.items()}
    close = all(abs(value / current[None, r] - 1) < 0.005 for (_, r), value in current.items())
    whole = [*fast, *(case for key, case in slow.items() if cases.goes_to_the_end(*key))]
    low, high = cases.SLOW_CONTACTS
    return [
        ("5.4", "From 1e-11 to 1e-7 Ω m², every ε is under 1 %", stable),
        ("5.4", "At 1e-6 Ω m², both models run away during the ramp", in_ramp),
        ("5.5", "The current at 90 K is within 0.5 % of `reference` from 10 effective turns up", close),
        (
            "5.5",
            "It is lower for the higher resistance",
            all(current[turns, high] < current[turns, low] for turns in models),
        ),
        (
            "ours",
            "The runaways are followed to 300 K, with no limit on the step",
            all(crossing(runs, case, 300) for case in whole),
        ),
    ]


def claims(runs: Runs) -> list[Claim]:
    steady = all(
        abs(shift) < 0.005 for case in cases.TOLERANCE_CASES for shift in tolerance_shifts(runs, case).values()
    )
    return [
        *terminals(runs),
        *convergence(runs),
        *defect(runs),
        *runaways(runs),
        ("ours", "Halving `time.tolerance` moves no energy, peak rise or runaway current by over 0.5 %", steady),
    ]
