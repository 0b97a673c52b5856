"""The loss of a thin strip, against the HTS Modelling Workgroup's benchmark 1 and the critical state's closed forms."""

import math
import subprocess
from collections.abc import Callable
from itertools import pairwise

from cases import Case
from claims import Claim
from runs import ROOT, Runs
from tables import markdown, percent

MU0 = 4e-7 * math.pi
CRITICAL_CURRENT, WIDTH, LENGTH, PERIOD, FIELD = 300, 12e-3, 1e-3, 0.02, 20e-3
EXPONENTS = (10, 25, 101, 400)
NEAR_CRITICAL = 0.9

# In J/m, by I/Ic and n, as aurora-multiphysics/canary publishes them, extrapolated in the time step.
WORKGROUP = {
    0.2: {25: 1.142e-5, 101: 1.038e-5},
    0.5: {25: 4.185e-4, 101: 4.288e-4},
    0.7: {25: 1.679e-3, 101: 1.840e-3},
    0.9: {25: 5.119e-3, 101: 6.243e-3},
}


def make_mesh() -> None:
    subprocess.run(["gmsh", "-3", "-v", "1", str(ROOT / "inputs/meshes/tape.geo")], check=True)


def transport(load: float, n: int) -> Case:
    settings = (f"source.alternating.current={load * CRITICAL_CURRENT:g}", f"mesh.blocks.tape.superconductor.n={n}")
    return Case("tape", settings, "meshes")


def screening(n: int) -> Case:
    return Case("strip", (f"mesh.blocks.tape.superconductor.n={n}",), "meshes")


def all_cases() -> list[Case]:
    cases = [case for n in reversed(EXPONENTS) for case in (transport(NEAR_CRITICAL, n), screening(n))]
    cases += [transport(load, n) for load, by_exponent in WORKGROUP.items() for n in by_exponent]
    return list(dict.fromkeys(cases))


def loss_per_cycle(runs: Runs, case: Case) -> float:
    """Twice the second half-cycle, which leaves out the first rise [J/m]."""
    series = runs.table(case)
    rows = [row for row in zip(series["time_s"], series["winding_loss_W"], strict=True) if row[0] >= PERIOD / 2]
    return sum((t1 - t0) * (p0 + p1) for (t0, p0), (t1, p1) in pairwise(rows)) / LENGTH


def norris(load: float) -> float:
    shape = (1 - load) * math.log(1 - load) + (1 + load) * math.log(1 + load) - load**2
    return MU0 * CRITICAL_CURRENT**2 / math.pi * shape


def brandt() -> float:
    x = math.pi * WIDTH * FIELD / (MU0 * CRITICAL_CURRENT)
    return WIDTH * CRITICAL_CURRENT * FIELD * (2 / x * math.log(math.cosh(x)) - math.tanh(x))


def workgroup_error(runs: Runs, load: float, n: int) -> float:
    return loss_per_cycle(runs, transport(load, n)) / WORKGROUP[load][n] - 1


def critical_state_errors(runs: Runs, n: int) -> tuple[float, float]:
    return (
        loss_per_cycle(runs, transport(NEAR_CRITICAL, n)) / norris(NEAR_CRITICAL) - 1,
        loss_per_cycle(runs, screening(n)) / brandt() - 1,
    )


def workgroup(runs: Runs) -> str:
    rows = []
    for load, by_exponent in WORKGROUP.items():
        row = [f"{load}", f"{norris(load):.3e}"]
        for n, published in by_exponent.items():
            ours = loss_per_cycle(runs, transport(load, n))
            row += [f"{ours:.3e} ({published:.3e})", percent(workgroup_error(runs, load, n))]
        rows.append(row)
    return markdown(["I/Ic", "Norris, J/m", "n = 25, J/m", "off by, %", "n = 101, J/m", "off by, %"], rows)


def critical_state(runs: Runs) -> str:
    rows = [[f"{n}", *map(percent, critical_state_errors(runs, n))] for n in EXPONENTS]
    return markdown(["n", f"from Norris at {NEAR_CRITICAL} Ic, %", f"from Brandt at {1e3 * FIELD:g} mT, %"], rows)


def claims(runs: Runs) -> list[Claim]:
    errors = [workgroup_error(runs, load, n) for load, by_exponent in WORKGROUP.items() for n in by_exponent]
    columns = zip(*(critical_state_errors(runs, n) for n in EXPONENTS if n >= 25), strict=True)
    return [
        ("ours", "Every loss is within 3 % of the published one", max(map(abs, errors)) < 0.03),
        (
            "ours",
            "From n = 25 up, each rise in n brings the loss nearer to Norris's and to Brandt's",
            all(abs(later) < abs(earlier) for column in columns for earlier, later in pairwise(column)),
        ),
    ]


TABLES: dict[str, Callable[[Runs], str]] = {table.__name__: table for table in (workgroup, critical_state)}
