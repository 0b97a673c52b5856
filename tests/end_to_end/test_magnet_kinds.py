"""Racetrack, graded, nested and insulated magnets, and tetrahedral air."""

import re

import biot_savart
import numpy as np
import pytest
from biot_savart import Pancake
from launcher import INPUTS, simulate, volute, write_deck
from magnets import plain_coil, stressed_pair
from result_files import assert_close, assert_same_answer, assert_sound

# The pancakes of each deck of inputs/, and its straight length.
T = 92e-6
EXAMPLES = {
    "racetrack": ([Pancake(60, 0.025, T, 4e-3, z) for z in (-4.5e-3, 0.5e-3)], 0.12),
    "graded": (
        [
            Pancake(50.5, 0.027, T + 30e-6, 6e-3, -12.5e-3),
            Pancake(80, 0.025, T, 4e-3, -5.5e-3),
            Pancake(80, 0.025, T, 4e-3, 1.5e-3),
            Pancake(50.5, 0.027, T + 25e-6, 6e-3, 6.5e-3),
        ],
        0,
    ),
    "nested": (
        [Pancake(60, 0.02, T, 4e-3, z) for z in (-4.5e-3, 0.5e-3)]
        + [Pancake(50, 0.035, T, 6e-3, z) for z in (-10e-3, -3e-3, 4e-3)],
        0,
    ),
}
# An Ohmic tape that conducts far better than the contacts settles to a uniform current.
OHMIC = {"law": "constant", "critical_current": 1e3, "n": 1}


def test_the_filaments_give_the_known_inductance_and_field_of_the_round_pancake():
    pancake = [Pancake(50, 0.04, 147e-6, 4e-3, -2e-3)]
    assert biot_savart.inductance(pancake) == pytest.approx(401.8e-6, rel=2e-3)
    assert biot_savart.central_field(pancake) == pytest.approx(0.72026e-3, rel=2e-4)


@pytest.mark.parametrize("name", EXAMPLES)
def test_inductance_and_field_are_those_of_biot_and_savart(tmp_path, name):
    settings = [
        "physics=magnetic",
        f"tape.superconductor={OHMIC}",
        "magnet.contact.resistance=1e-6",
        "magnet.terminals.contact.resistance=1e-5",
        "source={current: [[0, 0], [1000, 1]]}",
        "time={end: 3000, tolerance: 0.03}",
        "output={times: [], fields: false}",
        *([f"tapes.strong.superconductor={OHMIC}"] if name == "graded" else []),
    ]
    inductance, field = biot_savart.inductance(*EXAMPLES[name]), biot_savart.central_field(*EXAMPLES[name])
    run = simulate(tmp_path, INPUTS / f"{name}.yaml", *settings)
    assert run.inductance(3000) == pytest.approx(inductance, rel=0.015)
    assert run.row(3000)["central_field_T"] == pytest.approx(field, rel=0.015)
    assert np.bincount(run.turns["pancake"].astype(int))[1:].tolist() == [np.ceil(p.turns) for p in EXAMPLES[name][0]]

    printed = dict(re.findall(r"^  (\S.*?)  +(\d\S*)", volute("check", run.folder / "deck.yaml").stdout, re.MULTILINE))
    assert float(printed["inductance L"]) == pytest.approx(inductance, rel=5e-3)
    assert float(printed["central field"]) == pytest.approx(field, rel=5e-3)


@pytest.mark.parametrize("length", [0, 1e-6])
def test_a_racetrack_with_next_to_no_straight_part_is_the_round_coil(tmp_path, length):
    deck = plain_coil({"magnet.defects": [{"from": 4.25, "to": 4.75, "jc_factor": 0.3}]})
    assert_same_answer(
        simulate(tmp_path / "racetrack", deck, f"magnet.straight_length={length}"), simulate(tmp_path / "round", deck)
    )


def test_a_part_of_a_turn_adds_its_part_of_the_field(tmp_path):
    def field(turns):
        deck = plain_coil({"physics": "magnetic", "magnet.pancakes": 2, "magnet.turns": turns, "time.end": 20})
        return simulate(tmp_path / str(turns), deck, "time.tolerance=0.01").row(20)["central_field_T"]

    whole, next_whole = field(10), field(11)
    for part in (0.25, 0.625):
        assert (field(10 + part) - whole) / (next_whole - whole) == pytest.approx(part, abs=0.03)


def mixed_magnet():
    """All that a deck can say of a magnet, at once."""
    return stressed_pair(
        {
            "magnet.straight_length": 0.03,
            "magnet.nested": [{"pancakes": 2, "turns": 6.4, "inner_radius": 0.055, "offset": 2e-3}],
            "magnet.graded": [
                {"pancakes": [1], "turns": 11.5, "inner_radius": 0.038, "width": 5e-3},
                {"pancakes": [3], "contact": {"resistance": "insulated"}},
                {"pancakes": [4], "co_winding": {"material": "brass", "thickness": 5e-5}},
            ],
            "source.current": [[0, 0], [1, 60]],
            "source.background_field": [[0, 0.01], [0.5, 0.02]],
            "output.times": [0.5],
            "time.end": 1,
            "time.tolerance": 3e-3,
        }
    )


def test_a_mixed_magnet_is_the_same_on_ranks_from_its_own_deck_and_mesh(tmp_path):
    run = simulate(tmp_path / "one", mixed_magnet())
    assert_sound(run)
    assert run.summary["energy_balance_error"] < 0.01
    assert run.fields.inside("winding_4").any()
    assert volute("mesh", run.folder / "deck.yaml", "-o", tmp_path / "mixed.e").returncode == 0
    settings = (f"mesh.file={tmp_path / 'mixed.e'}", "solver.linear=mumps")
    assert_same_answer(simulate(tmp_path / "three", run.folder / "deck.yaml", *settings, ranks=3), run)


@pytest.mark.parametrize("method", ["extra", "reference", "vanilla"])
def test_an_insulated_coil_is_an_inductor(tmp_path, method):
    deck = plain_coil(
        {
            "tape.superconductor": OHMIC,
            "magnet.pancakes": 2,
            "magnet.turns": 10.5,
            "magnet.contact.resistance": "insulated",
            "model.method": method,
            "mesh.axial": 2,
            "output.times": [0.5, 1],
        }
    )
    run = simulate(tmp_path, deck)
    settled = run.row(2)
    ramp = (run.times > 0.05) & (run.times <= 1)
    inductive = run.series["voltage_V"] - settled["voltage_V"] * run.series["current_A"] / 50
    assert inductive[ramp] == pytest.approx(50 * run.inductance(2), rel=5e-3)
    assert_close(run.series["central_field_T"][ramp], settled["central_field_T"] * run.times[ramp], 1e-3)
    assert np.abs(run.turns["radial_current_A"]).max() < 1e-8
    assert run.summary["contact_energy_J"] == 0


def test_a_defect_in_an_insulated_coil_takes_the_whole_current(tmp_path):
    insulated = {"physics": "magnetic", "magnet.contact.resistance": "insulated", "source.current": [[0, 0], [1, 20]]}
    run = simulate(tmp_path, plain_coil(insulated | {"magnet.defects": [{"from": 4.25, "to": 4.5}]}))
    length = np.pi / 2 * (0.04 + 4.875 * 150e-6)
    section = 4e-3 * 148e-6
    assert run.row(2)["winding_loss_W"] == pytest.approx(20**2 * 8e-9 * length / section, rel=5e-3)


def test_a_changing_background_drives_a_radial_current_around_an_open_coil(tmp_path):
    """The flux through the turns makes a voltage, and no current flows in the leads."""
    deck = plain_coil(
        {
            "physics": "magnetic",
            "magnet.turns": 100,
            "magnet.contact.resistance": 1e-6,
            "tape.layers.1.thickness": 8e-6,
            "source": {"background_field": [[0, 0.5], [5, 0.55]]},
            "time.end": 5,
        }
    )
    run = simulate(tmp_path, deck)
    voltage = 0.01 * sum(np.pi * (0.04 + (turn + 0.5) * 10e-6) ** 2 for turn in range(100))
    resistance = sum(1e-6 / (2 * np.pi * (0.04 + turn * 10e-6) * 4e-3) for turn in range(1, 100))
    assert run.series["central_field_T"][0] == 0.5
    assert run.row(5)["voltage_V"] == pytest.approx(voltage, rel=0.01)
    assert run.row(5)["contact_loss_W"] == pytest.approx(voltage**2 / resistance, rel=0.03)
    assert run.summary["energy_balance_error"] < 0.01


def test_tetrahedral_air_gives_the_curves_of_swept_air(tmp_path):
    deck = plain_coil({"mesh": {"azimuthal": 12, "axial": 1, "air": {"size": 3}}, "magnet.inner_radius": 0.01})
    deck |= {"source": {"current": [[0, 0], [0.1, 50]]}, "time": {"end": 0.2}}
    swept = simulate(tmp_path / "swept", deck, "mesh.curved=false")
    tetrahedral = simulate(tmp_path / "tetrahedral", deck, "mesh.air.cells=tetrahedral")
    assert set(tetrahedral.fields.block_names[tetrahedral.fields.inside("air")]) == {"air_pyramid", "air_tet"}
    assert tetrahedral.fields.volumes.sum() == pytest.approx(swept.fields.volumes.sum(), rel=1e-9)
    for name in ("voltage_V", "central_field_T", "magnetic_energy_J"):
        found, expected = ([run.row(time)[name] for time in swept.output_times] for run in (tetrahedral, swept))
        assert_close(found, expected, 0.02, name)


def test_the_mesh_of_one_stack_does_not_do_for_two(tmp_path):
    assert (
        volute("mesh", write_deck(tmp_path, plain_coil({"magnet.pancakes": 2})), "-o", tmp_path / "a.e").returncode == 0
    )
    deck = plain_coil({"magnet.nested": [{"inner_radius": 0.06}], "mesh.file": "a.e"})
    done = volute("check", write_deck(tmp_path, deck))
    assert done.returncode == 2
    assert "inlet_2" in done.stderr
