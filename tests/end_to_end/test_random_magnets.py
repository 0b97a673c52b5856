"""What must hold for any magnet, on seeded random ones."""

import random

import pytest
from launcher import simulate
from magnets import field_per_ampere, real_coil
from result_files import assert_same_answer, assert_sound

RAMP_END, SETTLED = 10, 300


def random_magnet(seed):
    """Six seeds in a row cover every method at both temperatures, and one to four pancakes."""
    draw = random.Random(seed)
    method = ("extra", "reference", "vanilla")[seed % 3]
    temperature, coolant = ((77, "nitrogen"), (4.2, "helium"))[seed % 2]
    pancakes = (4, 1, 2, 2, 1, 3)[seed % 6]
    turns = draw.randint(8, 12) if method == "reference" else draw.randint(20, 40)
    start = draw.uniform(1, turns - 2)
    # Weak enough, at this current, for the tape to carry all of it in the end.
    defect = {
        "pancake": draw.randint(1, pancakes),
        "from": start,
        "to": start + draw.uniform(0.1, 1),
        "jc_factor": draw.uniform(0.6, 0.9),
        "start": draw.choice([0, RAMP_END / 2]),
    }
    return real_coil(
        {
            "tape.width": draw.uniform(3e-3, 6e-3),
            "tape.superconductor.n": draw.uniform(20, 40),
            "magnet.pancakes": pancakes,
            "magnet.turns": turns,
            "magnet.inner_radius": draw.uniform(0.02, 0.05),
            "magnet.gap": draw.uniform(0.3e-3, 2e-3),
            "magnet.contact.resistance": 10 ** draw.uniform(-8.5, -7),
            "magnet.terminals.contact.resistance": 10 ** draw.uniform(-9, -6),
            "magnet.defects": [defect],
            "model": {"method": method, "turns_per_bundle": draw.randint(10, 20)},
            "mesh.azimuthal": draw.randint(8, 10),
            "mesh.axial": draw.randint(1, 2) if pancakes < 3 else 1,
            "source.current": [[0, 0], [RAMP_END, draw.uniform(15, 30) * (1 if temperature == 77 else 8)]],
            "cooling": {
                "temperature": temperature,
                "lead_ends": draw.choice(["fixed", "adiabatic"]),
                "bores": coolant,
                "faces": draw.choice(["adiabatic", coolant, 200]),
            },
            "time.end": SETTLED,
            "output": {"times": [RAMP_END / 2, RAMP_END], "fields": False},
        }
    )


@pytest.fixture(scope="module", params=range(6))
def deck(request):
    return random_magnet(request.param)


@pytest.fixture(scope="module")
def run(deck, tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("random"), deck)


def test_losses_are_never_negative_and_energy_balances(run):
    assert_sound(run)
    assert run.summary["energy_balance_error"] < 0.01


def test_a_positive_current_gives_a_positive_field_and_voltage(run):
    assert (run.series["central_field_T"][1:] > 0).all()
    assert (run.series["voltage_V"][(run.times > 0) & (run.times <= RAMP_END)] > 0).all()


def test_every_pancake_carries_the_source_current_once_settled(deck, run):
    turns, row = deck["magnet"]["turns"], run.row(SETTLED)
    carrying = turns * row["central_field_T"] / (row["current_A"] * field_per_ampere(deck))
    # Current that enters through a terminal's wide contact skips up to half a turn at each end.
    assert turns - 1 < carrying < turns * 1.01


def test_reversing_the_current_changes_only_signs(deck, run, tmp_path):
    rows = [[time, -current] for time, current in deck["source"]["current"]]
    reverse = simulate(tmp_path, deck, f"source.current={rows}")
    assert_same_answer(reverse, run, negated=("current_A", "voltage_V", "central_field_T", "radial_current_A"))
