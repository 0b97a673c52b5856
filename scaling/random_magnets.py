"""Seeded random magnets on the default mesh: each must end in time, with its energy balanced."""

import argparse
import csv
import json
import math
import random
import sys
from dataclasses import dataclass
from typing import Any

from launch import RESULTS, Job, Node, Outcome, add_launch_options, side_by_side

TIME_LIMIT = 300.0  # [s]
BALANCE_LIMIT = 0.01
MU0 = 4e-7 * math.pi

# Seeds cycle through these three. Their lengths share no factor, so that pairs of entries do not stay together.
LAWS = ("succi", "constant", "fleiter", "kim", "hilton", "wesche", "table")
COOLINGS = ("leads", "bath", "coefficient", "cryocooler", "adiabatic")
SCENARIOS = (
    "heater",
    "defect",
    "overcurrent",
    "alternating",
    "dump",
    "heater",
    "magnetic",
    "thermal",
    "defect",
    "overcurrent",
    "magnetic alternating",
)
# Where each fit holds [K].
TEMPERATURES = {"kim": (77.0,), "hilton": (4.2,), "wesche": (4.2, 10.0, 20.0, 30.0)}
ANY_TEMPERATURE = (4.2, 10.0, 20.0, 30.0, 50.0, 65.0, 77.0)
BATHS = {4.2: "helium", 77.0: "nitrogen"}


def typical_current(temperature: float, field: float, angle: float = 0.0) -> float:
    """Ic per width [A/m] of a typical tape, at K, T and rad from its normal: 160 A in 4 mm at 77 K."""
    warmth = 1 - temperature / 90
    weighted = field * math.hypot(math.cos(angle), 0.3 * math.sin(angle))
    return 4.5e5 * math.pow(warmth, 1.25) / math.pow(1 + weighted / (2 * warmth), 0.7)


def log_uniform(draw: random.Random, low: float, high: float) -> float:
    return math.exp(draw.uniform(math.log(low), math.log(high)))


@dataclass(frozen=True)
class Coil:
    """A winding in SI units, with rough figures by which its currents and times are chosen."""

    pancakes: int
    turns: float
    radius: float
    straight: float
    gap: float
    width: float
    substrate: float
    copper: float
    strip: float  # The co-winding's thickness
    contact: float | None  # [Ohm m2]; none if insulated
    temperature: float

    @property
    def build(self) -> float:
        return self.turns * (self.substrate + self.copper + self.strip)

    @property
    def height(self) -> float:
        return self.pancakes * (self.width + self.gap) - self.gap

    @property
    def turn_length(self) -> float:
        return 2 * math.pi * (self.radius + self.build / 2) + 2 * self.straight

    @property
    def field_per_ampere(self) -> float:
        """On the winding [T/A]: that around its section, and that of the loop."""
        return MU0 * self.pancakes * self.turns * (1 / (self.build + self.height) + 1 / self.radius) / 2

    @property
    def inductance(self) -> float:
        shape = math.log(8 * (self.radius + self.build / 2) / (self.build + self.height)) - 0.5
        return MU0 * (self.pancakes * self.turns) ** 2 * self.turn_length / (2 * math.pi) * shape

    @property
    def time_constant(self) -> float:
        if self.contact is None:
            return 0.0
        return self.inductance * self.turn_length * self.width / (self.contact * self.pancakes * self.turns)

    @property
    def critical_current(self) -> float:
        """Where the load line meets the typical tape's Ic."""
        current = 0.0
        for _ in range(30):
            current = (current + self.width * typical_current(self.temperature, self.field_per_ampere * current)) / 2
        return current

    def heat_per_length(self, rise: float) -> float:
        """Roughly what warms a metre of tape by `rise` [J/m], for a heat capacity that saturates near 100 K."""
        middle = self.temperature + 0.6 * rise
        capacity = 3.4e6 * middle**3 / (middle**3 + 70**3)
        return capacity * rise * self.width * (self.substrate + self.copper)


def random_coil(draw: random.Random, temperature: float) -> Coil:
    insulated = draw.random() < 0.15
    pancakes = draw.choice((1, 1, 2, 2, 3))
    return Coil(
        pancakes=pancakes,
        turns=draw.randint(6, 29) + draw.choice((0, 1, 1, 1, 1, 1, 0.25, 0.6)),
        radius=draw.uniform(0.015, 0.06),
        straight=draw.uniform(0.03, 0.15) if draw.random() < 0.2 else 0.0,
        gap=draw.uniform(0.3e-3, 1.5e-3) if pancakes > 1 else 0.0,
        width=draw.choice((4e-3, 4e-3, 4e-3, 6e-3, 12e-3)),
        substrate=draw.choice((30e-6, 50e-6, 75e-6)),
        copper=draw.choice((20e-6, 40e-6, 40e-6, 100e-6)),
        strip=25e-6 if insulated or draw.random() < 0.2 else 0.0,
        contact=None if insulated else log_uniform(draw, 1e-9, 1e-6),
        temperature=temperature,
    )


def tape(draw: random.Random, coil: Coil, law: str) -> Node:
    superconductor: Node = {"law": law}
    if law == "table":
        superconductor["table"] = [
            [temperature, field, angle, typical_current(temperature, field, angle), 35 - temperature / 6]
            for temperature in (4.2, 20, 40, 60, 77, 85)
            for field in (0, 0.1, 0.3, 1, 3, 8, 20)
            for angle in (0, math.pi / 6, math.pi / 3, math.pi / 2)
        ]
    else:
        # Every fit passes through the typical tape's Ic on the load line, so that margins are roughly as drawn.
        field = coil.field_per_ampere * coil.critical_current
        at = {"temperature": coil.temperature, "field": field, "angle": "70 degrees"}
        superconductor |= {"critical_current": coil.critical_current, "at": at, "n": draw.randint(18, 40)}
    copper = {"material": "copper", "rrr": draw.choice((30, 50, 100))}
    layers = [{"material": "rebco", "thickness": 2e-6}, {"material": "hastelloy", "thickness": coil.substrate}]
    node = {"width": coil.width, "layers": [*layers, copper | {"thickness": coil.copper}]}
    if draw.random() < 0.8:
        node["shunt"] = copper | {"width": coil.copper}
    return node | {"superconductor": superconductor}


def magnet(draw: random.Random, coil: Coil) -> Node:
    joint = {"resistance": "insulated" if coil.contact is None else log_uniform(draw, 2e-11, 2e-10), "conductance": 1e4}
    material = draw.choice(("copper", "copper", "brass"))
    node: Node = {
        "pancakes": coil.pancakes,
        "turns": coil.turns,
        "inner_radius": coil.radius,
        "straight_length": coil.straight,
        "gap": coil.gap,
        "contact": {"resistance": coil.contact or "insulated", "conductance": log_uniform(draw, 500, 1e4)},
        "terminals": {"thickness": draw.uniform(2e-3, 5e-3), "material": material, "contact": joint},
    }
    if coil.strip:
        node["co_winding"] = {"material": "stainless_steel" if coil.contact else "kapton", "thickness": coil.strip}
    return node


def cooling(draw: random.Random, kind: str, temperature: float) -> Node:
    node: Node = {"temperature": temperature}
    surfaces = draw.choice((("faces",), ("bores",), ("faces", "bores")))
    if kind == "adiabatic":
        node["lead_ends"] = "adiabatic"
    elif kind == "bath":
        node |= dict.fromkeys(surfaces, BATHS[temperature])
    elif kind == "coefficient":
        node |= dict.fromkeys(surfaces, log_uniform(draw, 100, 5000))
    elif kind == "cryocooler":
        node |= dict.fromkeys((*surfaces, "lead_ends"), "cryocooler")
        cooler: Node = {"cold_mass": {"material": "copper", "volume": log_uniform(draw, 5e-5, 1e-3)}}
        if temperature <= 20:
            cooler |= {"model": draw.choice(("rde_418d4", "pt415")), "count": draw.randint(1, 2)}
        else:
            # A single stage, in balance with its static load at the start.
            cooler |= {"load_map": [[temperature - 5, 0], [temperature + 45, 100]], "static_load": 10}
        node["cryocooler"] = cooler
    return node


def span(draw: random.Random, coil: Coil) -> Node:
    """From a few millimetres of tape to more than a turn."""
    length = log_uniform(draw, 0.02, 1.5)
    start = draw.uniform(0.5, coil.turns - 0.5 - length)
    return {"pancake": draw.randint(1, coil.pancakes), "from": start, "to": start + length}


def heater(draw: random.Random, coil: Coil, start: float) -> Node:
    place, duration = span(draw, coil), log_uniform(draw, 0.005, 0.2)
    heat = coil.heat_per_length(draw.uniform(40, 160)) * (place["to"] - place["from"]) * coil.turn_length
    return place | {"power": heat / duration, "start": start, "end": start + duration}


def protection(draw: random.Random, coil: Coil, current: float, onset: float, delay: float) -> Node:
    """The supply opens `delay` [s] after the onset, or sooner if it has a detector that trips."""
    circuit: Node = {"open_at": onset + delay}
    # An insulated coil has no path of its own for the current.
    if coil.contact is None or draw.random() < 0.8:
        circuit["dump_resistance"] = min(coil.inductance / log_uniform(draw, 0.005, 0.1), 500 / current)
    if draw.random() < 0.4:
        detector = {"threshold": log_uniform(draw, 0.01, 0.2), "discrimination_time": 0.005, "start": onset}
        circuit |= {"detection": [detector], "protection_delay": draw.uniform(0.002, 0.02)}
    return circuit


def operation(draw: random.Random, coil: Coil, scenario: str) -> Node:
    """The deck's keys that say what happens to the magnet, and its `defects`."""
    if scenario == "thermal":
        heaters = [heater(draw, coil, start) for start in (0.0, 0.3)[: draw.randint(1, 2)]]
        return {"heaters": heaters, "time": {"end": log_uniform(draw, 1, 20)}}

    if scenario.endswith("alternating"):
        frequency = log_uniform(draw, 0.1, 50)
        sines = {"frequency": frequency, "current": draw.uniform(0.2, 0.6) * coil.critical_current}
        if draw.random() < 0.3:
            sines["field"] = draw.uniform(0.005, 0.05)
        return {"source": {"alternating": sines}, "time": {"end": draw.choice((1, 1.5, 2)) / frequency}}

    current = draw.uniform(0.5, 0.85) * coil.critical_current
    charged = max(log_uniform(draw, 20, 300), 10 * coil.time_constant)
    onset = charged + max(10, 5 * coil.time_constant)
    rows = [[0, 0], [charged, current]]
    node: Node = {"source": {"current": rows}}
    if scenario == "overcurrent":
        ramp = log_uniform(draw, 0.1, 10)
        rows += [[onset, current], [onset + ramp, draw.uniform(2, 5) * coil.critical_current]]
        return node | {"time": {"end": onset + ramp + 300}}

    # In which the copper, with all the current, would warm by about 200 K [s].
    burn = 8e16 * (coil.copper * coil.width / current) ** 2
    delay = min(max(draw.uniform(0.5, 3) * burn, 0.02), 2)
    if scenario == "heater":
        node["heaters"] = [heater(draw, coil, onset)]
        delay += draw.random() * (node["heaters"][0]["end"] - onset)
    elif scenario == "defect" or (scenario == "magnetic" and draw.random() < 0.5):
        # A weak length is there from the start, and a crack opens at full current.
        weak = {"jc_factor": draw.uniform(0.4, 0.8)}
        crack = {"jc_factor": draw.choice((0, 0.1, 0.3)), "start": onset, "duration": draw.choice((0, 0.01))}
        node["defects"] = [span(draw, coil) | draw.choice((weak, crack, crack))]
    node["circuit"] = protection(draw, coil, current, onset, delay)
    return node | {"time": {"end": onset + delay + log_uniform(draw, 0.1, 2)}}


def rounded(node: Any) -> Any:
    """To nine digits, so that a deck does not depend on the last bit of a machine's logarithm."""
    return json.loads(json.dumps(node), parse_float=lambda text: float(f"{float(text):.9g}"))


def deck(seed: int) -> Node:
    """A magnet with no `mesh` or `model`, whose title says what it has. As JSON, it is a valid deck."""
    draw = random.Random(seed)
    law, kind, scenario = (choices[seed % len(choices)] for choices in (LAWS, COOLINGS, SCENARIOS))
    temperatures = TEMPERATURES.get(law, ANY_TEMPERATURE)
    temperature = draw.choice([value for value in temperatures if kind != "bath" or value in BATHS])
    coil = random_coil(draw, temperature)
    physics = scenario.split()[0] if scenario.startswith(("magnetic", "thermal")) else "coupled"
    node: Node = {"physics": physics, "tape": tape(draw, coil, law), "magnet": magnet(draw, coil)}
    node["cooling"] = cooling(draw, "leads" if physics == "magnetic" else kind, temperature)
    node |= operation(draw, coil, scenario)
    if "defects" in node:
        node["magnet"]["defects"] = node.pop("defects")
    if physics != "magnetic":
        node["time"]["stop_at_temperature"] = 400

    has = {
        f"{coil.pancakes}x{coil.turns:g}": True,
        "racetrack": coil.straight > 0,
        "insulated": coil.contact is None,
        f"{physics} {law} {temperature:g} K": True,
        BATHS[temperature] if kind == "bath" else kind: physics != "magnetic",
        "heater": "heaters" in node,
        "defect": "defects" in node["magnet"],
        "overcurrent": scenario == "overcurrent",
        "alternating": scenario.endswith("alternating"),
        "dump" if "dump_resistance" in node.get("circuit", {}) else "open circuit": "circuit" in node,
    }
    return {"title": ", ".join(word for word, present in has.items() if present), **rounded(node)}


def record(seed: int, outcome: Outcome) -> Node:
    summary = outcome.summary
    balance = summary.get("energy_balance_error")
    balanced = balance is not None and abs(balance) < BALANCE_LIMIT
    estimates = summary.get("mesh_error") or {}
    changes = sum(event["kind"] == "mesh_changed" for event in summary["events"]) if "events" in summary else None
    return {
        "seed": seed,
        "magnet": deck(seed)["title"],
        "passed": outcome.completed and balanced,
        "status": outcome.status,
        "wall_s": outcome.wall,
        **{key: summary.get(key) for key in ("unknowns", "steps", "max_temperature_K", "energy_balance_error")},
        "mesh_changes": changes,
        **{
            f"mesh_error_{key}": estimates.get(key) for key in ("temperature_rise", "heat", "screening_field", "stress")
        },
    }


def line(row: Node) -> str:
    def shown(key: str, form: str = "") -> str:
        return "-" if row[key] is None else format(row[key], form)

    errors = " ".join(f"{key.split('_', 2)[2]} {shown(key, '.2g')}" for key in row if key.startswith("mesh_error_"))
    return (
        f"{row['seed']:3} {'ok  ' if row['passed'] else 'FAIL'} {row['magnet']}: {row['status']} in "
        f"{row['wall_s']:.0f} s, {shown('unknowns')} unknowns, {shown('steps')} steps, "
        f"peak {shown('max_temperature_K', '.1f')} K, balance {shown('energy_balance_error', '.1e')}, "
        f"{shown('mesh_changes')} mesh changes, mesh error: {errors}"
    )


def run(options: argparse.Namespace) -> None:
    def attempt(seed: int) -> Outcome:
        return Job(f"random_{seed}", deck(seed), ranks=1, executable=options.program).attempt(TIME_LIMIT)

    first, last = options.seeds
    if not 0 <= first <= last:
        sys.exit("--seeds needs 0 <= A <= B")
    rows = []
    for seed, outcome in side_by_side(attempt, range(first, last + 1), options.jobs):
        rows.append(record(seed, outcome))
        print(line(rows[-1]), flush=True)
        # After every seed, so that an interrupted benchmark keeps what it has.
        with (RESULTS / "random.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(sorted(rows, key=lambda row: row["seed"]))
    if failed := sorted(row["seed"] for row in rows if not row["passed"]):
        sys.exit(f"these seeds failed: {', '.join(map(str, failed))}; their logs are in {RESULTS / 'runs'}")


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seeds", nargs=2, type=int, default=[0, 99], metavar=("A", "B"), help="from A to B (0 99)")
    add_launch_options(parser)
    parser.set_defaults(run=run)
