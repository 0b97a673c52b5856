"""What the terminal rings do to a discharge, and what is said of it."""

import json

import numpy as np
import pytest
from launcher import simulate, volute, write_deck
from magnets import plain_coil, radial_resistance
from result_files import unpack_stored


def discharge(changes=None):
    """Well soldered, charged, and then opened at 40 s."""
    deck = {
        "physics": "magnetic",
        "tape.superconductor.critical_current": 2000,
        "magnet.turns": 40,
        "magnet.contact.resistance": 4e-8,
        "magnet.terminals.contact.resistance": 1e-11,
        "model.effective_turns": 5,
        "circuit": {"open_at": 40},
        "time.end": 50,
        "output": {"times": [40], "fields": False},
    }
    return plain_coil(deck | (changes or {}))


def mean_delay(run):
    """Of the central field: its time constant, if it has only one."""
    return run.integral("central_field_T", 40, 50) / run.row(40)["central_field_T"]


@pytest.mark.parametrize("pancakes", [1, 2])
def test_a_resistive_ring_does_not_slow_a_discharge_however_well_it_is_soldered(tmp_path, pancakes):
    deck = discharge({"magnet.pancakes": pancakes})
    run = simulate(tmp_path, deck)
    assert mean_delay(run) == pytest.approx(run.inductance(40) / radial_resistance(deck), rel=0.05)
    assert run.summary["warnings"] == []


@pytest.mark.parametrize("joint", [1e-10, 1e-3])
def test_rings_whose_eddy_currents_set_the_decay_are_told_of(tmp_path, joint):
    deck = discharge({"materials.alloy.resistivity": 1e-10 if joint > 1e-6 else 1e-9})
    deck["magnet"]["contact"]["resistance"], deck["magnet"]["terminals"]["contact"]["resistance"] = 2e-7, joint
    run, check = simulate(tmp_path, deck), volute("check", write_deck(tmp_path, deck), "--json")
    figures = json.loads(check.stdout)
    assert mean_delay(run) > 4 * figures["time_constant_s"]
    assert mean_delay(run) == pytest.approx(figures["time_constant_s"] + figures["ring_delay_s"], rel=0.3)
    for words in (check.stderr, run.process.stdout, run.summary["warnings"][0]):
        assert "rings' own eddy currents set the decay" in words


def test_a_stored_mesh_has_no_shorted_turn_either(tmp_path):
    """The archive's mesh lists the first turn's seam among the terminals' contacts."""
    unpack_stored("format_1", tmp_path)
    deck = tmp_path / "out" / "deck.yaml"
    settings = ("physics=magnetic", "magnet.terminals.contact.resistance=1e-12", "magnet.terminals.material=hastelloy")
    stored = simulate(tmp_path / "stored", deck, *settings, f"mesh.file={tmp_path / 'out' / 'checkpoint.mesh.e'}")
    anew = simulate(tmp_path / "anew", deck, *settings, "mesh.curved=false")
    np.testing.assert_allclose(stored.heat, anew.heat, rtol=1e-4)
