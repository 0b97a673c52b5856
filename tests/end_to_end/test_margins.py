"""The margin to the critical current, in `check` and in a run, and the quenches that are judged by it."""

import json
import re

import numpy as np
import pytest
from launcher import simulate, volute, write_deck
from magnets import MU0, field_per_ampere, plain_coil, tape_thickness


def check(folder, deck):
    done = volute("check", write_deck(folder, deck), "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def anisotropic_coil(changes=None):
    """In a background along its tape, which then carries several times what it would across."""
    law = {"law": "kim", "critical_current": 300, "kim": {"field": 0.1, "anisotropy": 0.1, "exponent": 1}}
    deck = {"physics": "magnetic", "tape.superconductor": law, "source.background_field": 1, "time.end": 3}
    return plain_coil(deck | {"source.current": [[0, 0], [1, 100]]} | (changes or {}))


def least_critical_current(deck, current):
    """Of uniform current in round filaments, with Kim's law summed over each turn's width."""
    magnet, width, strips = deck["magnet"], deck["tape"]["width"], 40
    kim = deck["tape"]["superconductor"]["kim"]
    r = magnet["inner_radius"] + tape_thickness(deck) * (np.arange(magnet["turns"]) + 0.5)
    z = width * (np.arange(strips) + 0.5) / strips
    angle = np.pi * np.linspace(0, 1, 301) ** 4  # Crowded where a filament passes nearest
    a, h, cos = r[:, None, None], np.linspace(0, width, strips + 1)[:, None], np.cos(angle)
    weights = np.r_[0.5, np.ones(strips - 1), 0.5][:, None] * MU0 * current / (2 * np.pi * strips)

    def critical(radius, height):
        kernel = weights * a / (a**2 + radius**2 - 2 * a * radius * cos + (height - h) ** 2) ** 1.5
        steps = np.diff(angle)
        radial, axial = (
            np.sum((f[..., 1:] + f[..., :-1]) / 2 * steps)
            for f in (kernel * (height - h) * cos, kernel * (a - radius * cos))
        )
        return 300 / (1 + np.hypot(radial, kim["anisotropy"] * (axial + 1)) / kim["field"])

    return min(np.mean([critical(radius, height) for height in z]) for radius in r[[0, 2, 4, 6, 9]])


def test_check_takes_the_local_angle_over_the_whole_width(tmp_path):
    deck = anisotropic_coil()
    found = check(tmp_path, deck)
    assert 100 / (1 - found["current_margin"]) == pytest.approx(least_critical_current(deck, 100), rel=0.01)
    limit = found["critical_current_A"]
    assert least_critical_current(deck, limit) == pytest.approx(limit, rel=0.01)
    at_limit = check(tmp_path, anisotropic_coil({"source.current": [[0, 0], [1, limit]]}))
    assert at_limit["current_margin"] == pytest.approx(0, abs=1e-6)
    printed = dict(
        re.findall(r"^  (\S.*?)  +(-?\d\S*)", volute("check", write_deck(tmp_path, deck)).stdout, re.MULTILINE)
    )
    labels = {
        "inductance_H": "inductance L",
        "radial_resistance_Ohm": "radial resistance Rc",
        "time_constant_s": "time constant tau",
        "central_field_T": "central field",
        "peak_field_T": "peak field",
        "critical_current_A": "critical current",
        "unknowns": "unknowns",
    }
    for key, label in labels.items():
        assert found[key] == pytest.approx(float(printed[label]), rel=1e-3), key
    assert found["memory_MB"] == pytest.approx(float(printed["expected memory"]), abs=0.5)


def test_a_run_takes_the_local_angle_too(tmp_path):
    """Its current is not uniform, which moves the small field across the tape."""
    deck = anisotropic_coil({"mesh.axial": 4, "tape.superconductor.kim.field": 0.5})
    run = simulate(tmp_path, deck, ranks=2)
    assert run.series["current_margin"][0] == 1
    assert run.row(3)["current_margin"] == pytest.approx(1 - 100 / least_critical_current(deck, 100), abs=0.02)
    assert run.fields.values["J_over_Jc"].max() > 0.7  # The screening currents, which cancel over the width
    assert not any("above its critical current" in line for line in run.summary["story"])


@pytest.mark.parametrize("ranks", [1, 3])
def test_dips_count_and_defects_do_not(tmp_path, ranks):
    """With a constant Jc the margin is 1 - I / Ic. Poor contacts keep the current in the tape."""
    turn = 2 * np.pi * 0.041
    reel = [[0, 100], [4.4 * turn, 100], [4.5 * turn, 80], [4.6 * turn, 100], [20, 100]]
    changes = {
        "physics": "magnetic",
        "mesh.axial": 3,
        "magnet.pancakes": 2,
        "magnet.contact.resistance": 1e-5,
        "magnet.defects": [{"pancake": 1, "from": 3.25, "to": 3.6, "jc_factor": 0.65}],
        "magnet.along_tape": [{"pancake": 2, "critical_current": reel, "nominal": 100}],
    }
    run = simulate(tmp_path, plain_coil(changes), ranks=ranks)
    assert run.pancakes["current_margin"][-1] == pytest.approx([1 - 50 / 100, 1 - 50 / 80], abs=2e-3)
    assert run.pancakes["azimuthal_current_A"][-1] == pytest.approx([50, 50], rel=0.01)
    np.testing.assert_array_equal(run.series["current_margin"], run.pancakes["current_margin"].min(axis=1))
    least = run.summary["least_margin"]
    assert least["value"] == pytest.approx(run.series["current_margin"].min())
    assert (least["pancake"], least["turn"]) == (2, pytest.approx(4.55, abs=0.05))
    assert check(tmp_path, plain_coil(changes))["current_margin"] == pytest.approx(1 - 50 / 80)


def test_the_margin_goes_by_each_turns_own_current_and_the_story_tells_of_an_excess(tmp_path):
    changes = {"physics": "magnetic", "source.current": [[0, 0], [0.1, 300]], "time.end": 1}
    run = simulate(tmp_path, plain_coil(changes | {"magnet.terminals.contact.resistance": 1e-10}))
    early = np.searchsorted(run.times, 0.05)
    assert run.series["current_A"][early] > 100
    assert run.series["current_margin"][early] > 0  # It still crosses the turns
    # In the end each turn has E = Ec (I / Ic)^n, which drives the rest of the current through its contact.
    current = np.linspace(100, 150, 50001)
    length = 2 * np.pi * 0.04075
    through_contact = 1e-4 * (current / 100) ** 30 * length / (1e-8 / (length * 4e-3))
    settled = np.interp(300, current + through_contact, current)
    around = run.row(1)["central_field_T"] / field_per_ampere(plain_coil())
    assert run.pancakes["azimuthal_current_A"][-1, 0] == pytest.approx(around, rel=0.01)
    assert -0.3 < run.row(1)["current_margin"] < 1 - settled / 100  # The tape's ends carry most
    assert "The tape was driven above its critical current" in run.process.stdout


def test_the_headline_stress_is_a_turns_mean(tmp_path):
    run = simulate(tmp_path, anisotropic_coil({"mesh.axial": 3, "source.current": [[0, 0], [3, 30]]}))
    turn, cell = run.summary["peak_turn_stress"], run.summary["peak_hoop_stress"]
    assert turn["value_Pa"] == pytest.approx(run.stresses["hoop_stress_Pa"].max())
    assert cell["value_Pa"] == pytest.approx(run.pancakes["peak_hoop_stress_Pa"].max())
    assert cell["value_Pa"] > 1.3 * turn["value_Pa"]
    assert f"peak hoop stress  {turn['value_Pa'] / 1e6:.4g} MPa" in run.process.stdout


def test_a_weak_edge_is_no_quench(tmp_path):
    """The field across the tape's edges leaves them under half of the mean Jc that the current needs."""
    law = {"law": "kim", "critical_current": 1000, "kim": {"field": 1e-3, "anisotropy": 0, "exponent": 1}}
    changes = {"tape.superconductor": law, "mesh.axial": 5, "source.current": [[0, 0], [2, 60]]}
    run = simulate(tmp_path, plain_coil(changes | {"output.times": [2]}))
    assert run.series["current_margin"].min() > -0.2
    assert not run.events("quench_began")


def test_each_pancake_quenches_once_and_the_winding_recovers(tmp_path):
    """Heaters warm whole pancakes evenly, and a bath cools them, so the temperature has a closed form."""
    heaters = [
        {"pancake": pancake, "from": 0, "to": 10, "power": 300, "start": start, "end": start + 0.5}
        for pancake, start in ((2, 1.5), (1, 1.7))
    ]
    changes = {
        "magnet.pancakes": 2,
        "magnet.terminals.contact.conductance": 1e-3,
        "materials.alloy.conductivity": 1e-3,
        "materials.alloy.heat_capacity": 1e2,
        "materials.metal.conductivity": 1e5,
        "tape.layers.0.thickness": 1e-9,
        "tape.superconductor": {"law": "kim", "critical_current": 1.3, "kim": {"exponent": 0}},
        "heaters": heaters,
        "cooling.faces": 1e4,
        "source.current": [[0, 0], [1, 1]],
        "time.end": 4,
    }
    run = simulate(tmp_path, plain_coil(changes))
    face = np.pi * ((0.04 + 10 * 148e-6) ** 2 - 0.04**2)
    tau, top = 1.6e6 * 4e-3 / (2 * 1e4), 300 / (2 * 1e4 * face)
    heating = -tau * np.log(1 - 8 / top)  # Ic is 1.3 A less 0.1 A for each kelvin
    cooling = tau * np.log(top * (1 - np.exp(-0.5 / tau)) / 5.5)
    quenched = [event for event in run.summary["events"] if event["kind"] == "pancake_quenched"]
    assert [event["pancake"] for event in quenched] == [2, 1]
    assert [event["time_s"] for event in quenched] == pytest.approx([1.5 + heating, 1.7 + heating], abs=0.02 * heating)
    assert run.events("quench_began") == [quenched[0]["time_s"]]
    assert run.events("quench_ended") == pytest.approx([2.2 + cooling], abs=0.02 * cooling)
    assert "the winding had recovered" in run.process.stdout
