"""Small quenches of many kinds. None has a `mesh` or a `model`: the defaults must find each answer."""

from dataclasses import dataclass
from typing import Any

from launch import Node

CHARGED = 600.0  # The end of the ramp [s]
ONSET = 700.0  # Of the disturbance, when each coil has settled [s]


@dataclass(frozen=True)
class Case:
    name: str
    deck: Node
    disturbance: float | None = None  # Its time [s], if the run stops at a temperature


def tape(superconductor: Node, copper: str = "40 um", width: str = "4 mm") -> Node:
    layers = (("rebco", "1.7 um"), ("hastelloy", "50 um"), ("copper", copper))
    return {
        "width": width,
        "layers": [{"material": material, "thickness": thickness} for material, thickness in layers],
        "shunt": {"material": "copper", "width": copper},
        "superconductor": superconductor,
    }


def magnet(turns: int, radius: str, contact: float, **more: Any) -> Node:
    """`contact` is the resistance between turns [µΩ cm²]."""
    joint = {"resistance": "1 uOhm cm2", "conductance": 1e4}
    return {
        "turns": turns,
        "inner_radius": radius,
        "contact": {"resistance": f"{contact:g} uOhm cm2", "conductance": 2e3},
        "terminals": {"thickness": "2 mm", "material": "copper", "contact": joint},
        **more,
    }


def heater(span: tuple[float, float], energy: float, duration: float, pancake: int = 1) -> list[Node]:
    """A pulse of `energy` [J] and `duration` [s] at the onset, between two turn coordinates."""
    times = {"start": ONSET, "end": ONSET + duration}
    return [{"pancake": pancake, "from": span[0], "to": span[1], "power": energy / duration, **times}]


def charge(current: float, *later: list[float]) -> Node:
    return {"current": [[0, 0], [CHARGED, current], *later]}


def dump(delay: float, resistance: str, decay: float) -> Node:
    """The supply opens `delay` [s] after the onset, and the run goes on for `decay` [s]."""
    return {
        "circuit": {"open_at": ONSET + delay, "dump_resistance": resistance},
        "time": {"end": ONSET + delay + decay},
    }


def case(name: str, title: str, disturbance: float | None = None, **deck: Any) -> Case:
    return Case(name, {"title": title, **deck}, disturbance)


# A tape for high fields, and one for liquid nitrogen.
COLD = {"law": "succi", "critical_current": "625 A", "at": {"temperature": "20 K", "field": "12 T"}}
ANISOTROPIC = {"law": "kim", "critical_current": "200 A"}

CASES = (
    case(
        "spot_4K",
        "Spot heater in the middle of a pancake at 4.2 K",
        tape=tape(COLD, copper="25 um"),
        magnet=magnet(20, "30 mm", 500),
        source=charge(1400),
        heaters=heater((10.48, 10.52), 0.2, 0.01),
        cooling={"temperature": 4.2},
        **dump(0.04, "20 mOhm", 0.02),
    ),
    case(
        "seam_20K",
        "Spot heater across a whole-turn coordinate at 20 K",
        tape=tape(COLD),
        magnet=magnet(18, "40 mm", 100),
        source=charge(1200),
        heaters=heater((9.99, 10.01), 0.6, 0.02),
        cooling={"temperature": 20},
        **dump(0.08, "20 mOhm", 0.02),
    ),
    case(
        "long_heater_30K",
        "Heater along one and a half outer turns, with a low contact resistance, at 30 K",
        tape=tape(COLD),
        magnet=magnet(16, "25 mm", 5),
        source=charge(950),
        heaters=heater((12.2, 13.7), 8, 0.05),
        cooling={"temperature": 30},
        **dump(0.2, "20 mOhm", 0.1),
    ),
    case(
        "bore_50K",
        "Spot heater next to the bore, with steel between the turns, at 50 K",
        tape=tape(COLD),
        magnet=magnet(14, "25 mm", 5000, co_winding={"material": "stainless_steel", "thickness": "30 um"}),
        source=charge(520),
        heaters=heater((2.22, 2.30), 0.5, 0.02),
        cooling={"temperature": 50},
        **dump(0.12, "50 mOhm", 0.02),
    ),
    case(
        "bath_77K",
        "Heater on a quarter turn of a 12 mm tape in liquid nitrogen, which recovers",
        tape=tape({**ANISOTROPIC, "critical_current": "600 A"}, copper="20 um", width="12 mm"),
        magnet=magnet(15, "30 mm", 70),
        source=charge(190),
        heaters=heater((7.6, 7.85), 12, 0.2),
        cooling={"temperature": 77, "faces": "nitrogen"},
        **dump(1.5, "10 mOhm", 0.2),
    ),
    case(
        "defect_10K",
        "A crack that opens at full current, with a voltage detector, at 10 K",
        tape=tape(COLD),
        magnet=magnet(
            20,
            "30 mm",
            1000,
            defects=[{"from": 6.70, "to": 6.75, "jc_factor": 0.1, "start": ONSET, "duration": 0.005}],
        ),
        source=charge(1250),
        circuit={
            "detection": [{"threshold": "0.2 V", "discrimination_time": "5 ms", "start": ONSET}],
            "protection_delay": "15 ms",
            "dump_resistance": "20 mOhm",
        },
        cooling={"temperature": 10},
        time={"end": ONSET + 0.3},
    ),
    case(
        "overcurrent_77K",
        "A step to well over the critical current in liquid nitrogen, until 200 K",
        ONSET,
        tape=tape(ANISOTROPIC),
        magnet=magnet(16, "25 mm", 200),
        source=charge(60, [ONSET, 60], [ONSET + 0.1, 700]),
        cooling={"temperature": 77, "faces": "nitrogen"},
        time={"end": ONSET + 60, "stop_at_temperature": 200},
    ),
    case(
        "overcurrent_40K",
        "A ramp through the critical current of a coil with a weak length, until 250 K",
        ONSET,
        tape=tape(COLD),
        magnet=magnet(12, "20 mm", 30, defects=[{"from": 4.3, "to": 4.45, "jc_factor": 0.7}]),
        source=charge(600, [ONSET, 600], [ONSET + 3, 2400]),
        cooling={"temperature": 40},
        time={"end": ONSET + 10, "stop_at_temperature": 250},
    ),
    case(
        "stack_20K",
        "Spot heater in the top one of three pancakes at 20 K",
        tape=tape(COLD),
        magnet=magnet(12, "25 mm", 200, pancakes=3, gap="0.5 mm"),
        source=charge(1150),
        heaters=heater((5.10, 5.16), 0.4, 0.01, pancake=3),
        cooling={"temperature": 20},
        **dump(0.08, "30 mOhm", 0.02),
    ),
    case(
        "racetrack_30K",
        "Spot heater in a racetrack at 30 K",
        tape=tape(COLD),
        magnet=magnet(14, "20 mm", 300, straight_length="80 mm"),
        source=charge(1000),
        heaters=heater((6.30, 6.33), 0.5, 0.02),
        cooling={"temperature": 30},
        **dump(0.08, "20 mOhm", 0.02),
    ),
    # The thresholds below were found with 24 sectors and 2 axial cells, and move with the mesh. This one is 0.052 J.
    case(
        "above_energy_4K",
        "A pulse just above the least energy that propagates, at 4.2 K",
        tape=tape(COLD),
        magnet=magnet(16, "20 mm", 500),
        source=charge(1400),
        heaters=heater((8.30, 8.40), 0.065, 0.01),
        cooling={"temperature": 4.2},
        **dump(0.06, "20 mOhm", 0.02),
    ),
    # Its threshold is 0.38 J. It has no dump, whose heat would hide that of the normal zone.
    case(
        "below_energy_40K",
        "A pulse just below the least energy that propagates, at 40 K",
        tape=tape(COLD),
        magnet=magnet(15, "25 mm", 50),
        source=charge(750),
        heaters=heater((7.55, 7.65), 0.3, 0.02),
        cooling={"temperature": 40},
        time={"end": ONSET + 1},
    ),
    # Its threshold is 160 A: below that, the cooled faces hold the normal zone in place.
    case(
        "above_current_60K",
        "A dead length of tape, just above the least current at which it propagates, at 60 K",
        tape=tape(COLD),
        magnet=magnet(14, "25 mm", 2000, defects=[{"from": 7.80, "to": 7.90, "start": ONSET, "duration": 0.01}]),
        source=charge(190),
        cooling={"temperature": 60, "faces": 1000},
        **dump(1.5, "50 mOhm", 0.02),
    ),
)
