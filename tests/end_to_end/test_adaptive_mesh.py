"""The mesh follows the solution, and every run knows its error."""

import json
import shutil
import signal
import sys
from pathlib import Path

import numpy as np
import pytest
from launcher import shared_file, simulate, volute, write_deck
from magnets import changed, plain_coil, real_coil, tape_thickness
from result_files import Results, assert_sound
from test_resume import interfere, send

TOLERANCE = 0.05
AUTO = {"mesh": {"air": {"growth": 1.5, "size": 4}}, "model": {}, "solver": {}}
QUENCH = real_coil(
    AUTO
    | {
        "mesh.axial": 1,
        "magnet.turns": 14,
        "magnet.inner_radius": 0.02,
        "magnet.terminals.material": "stainless_steel",
        "magnet.contact.resistance": 1e-7,
        "heaters": [{"from": 7.48, "to": 7.52, "power": 15, "start": 3, "end": 3.03}],
        "source.current": [[0, 0], [2, 110]],
        "time": {"end": 3.1, "tolerance": 5e-3},
        "output": {"times": [2], "checkpoint_every": 0},
    }
)
COARSE = {"mesh.azimuthal": 8, "magnet.terminals.joint_turns": 0.025, "model.effective_turns": 4}


def rise_of(run):
    return run.summary["max_temperature_K"] - run.summary["initial_temperature_K"]


def heat_of(run):
    return run.summary["winding_energy_J"] + run.summary["contact_energy_J"]


def mesh_warnings(run):
    return [warning for warning in run.summary["warnings"] if "mesh" in warning]


def assert_agree(found, expected, within):
    assert rise_of(found) == pytest.approx(rise_of(expected), rel=within)
    assert heat_of(found) == pytest.approx(heat_of(expected), rel=within)


def go_on(folder, deck, *options, status=0):
    done = volute("run", write_deck(folder, deck), "-o", folder / "out", *options)
    assert done.returncode == status, done.stderr
    return Results(folder / "out", done) if status == 0 else done


@pytest.fixture(scope="module")
def chosen(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("chosen"), QUENCH)


@pytest.fixture(scope="module")
def fine(tmp_path_factory):
    """Every turn, and sectors that grow by a quarter from a two-thousandth of a turn at the heater's middle."""
    offsets = np.cumsum([0, *(5e-4 * 1.25 ** np.arange(24))])
    planes = sorted({*(0.5 - offsets), *(0.5 + offsets)})
    changes = {"mesh.azimuthal": planes, "model.method": "reference", "output": {"fields": False}}
    return simulate(tmp_path_factory.mktemp("fine"), changed(QUENCH, changes))


def test_the_chosen_mesh_finds_the_hot_spot_of_a_fine_one(chosen, fine):
    assert_sound(chosen)
    assert len(chosen.events("mesh_changed")) > 1
    assert_agree(chosen, fine, TOLERANCE)
    assert not mesh_warnings(chosen)
    assert chosen.summary["unknowns"] < fine.summary["unknowns"]
    assert chosen.summary["energy_balance_error"] < 0.01
    assert set(chosen.summary["mesh_error"]) == {"temperature_rise", "heat", "screening_field", "stress"}
    assert chosen.summary["mesh_error"]["screening_field"] == 1  # It has one cell across the tape
    assert any("mesh's error" in sentence and "Ic margin" in sentence for sentence in chosen.summary["story"])


def test_a_coarse_mesh_admits_half_of_its_error_and_names_a_key(tmp_path, fine):
    run = simulate(tmp_path, changed(QUENCH, COARSE))
    error = 1 - rise_of(run) / rise_of(fine)
    assert error > 2 * TOLERANCE
    assert run.summary["mesh_error"]["temperature_rise"] > error / 2
    assert not run.events("mesh_changed")
    (warning,) = [each for each in mesh_warnings(run) if "too coarse" in each]
    assert "mesh.azimuthal" in warning


def test_a_forced_quench_needs_few_cells_for_its_time_and_heat(tmp_path):
    changes = {"heaters": [], "source.current": [[0, 0], [1, 900]], "time.end": 10, "time.stop_at_temperature": 200}
    deck = changed(QUENCH, changes | {"magnet.contact.resistance": 2e-8, "output": {"fields": False}})
    run = simulate(tmp_path / "auto", deck)
    resolved = simulate(tmp_path / "fine", deck, "mesh.azimuthal=40", "model.method=reference")
    assert run.summary["status"] == resolved.summary["status"] == "stopped"
    assert run.times[-1] == pytest.approx(resolved.times[-1], rel=TOLERANCE)
    assert heat_of(run) == pytest.approx(heat_of(resolved), rel=TOLERANCE)
    assert run.summary["unknowns"] < resolved.summary["unknowns"] / 2


def test_a_normal_zone_that_neither_spreads_nor_recovers_is_told_of(tmp_path):
    """Ic is the same at any temperature, so an overcurrent's loss is steady."""

    def warns(amperes):
        deck = plain_coil({"source.current": [[0, 0], [1, amperes]], "time.end": 1e3, "output.fields": False})
        deck["cooling"]["lead_ends"] = "adiabatic"
        return any("neither spread" in warning for warning in mesh_warnings(simulate(tmp_path / str(amperes), deck)))

    assert warns(130)
    assert not warns(90)


@pytest.mark.parametrize("changes", [{"solver.linear": "fourier"}, {"mesh.air.cells": "tetrahedral"}])
def test_a_deck_with_no_counts_runs_with_any_solver_or_air(tmp_path, changes):
    deck = plain_coil({"mesh": {"air": {"growth": 2, "size": 2}}, "magnet.turns": 3, "time.end": 0.01})
    assert_sound(simulate(tmp_path, changed(deck, changes)))


def test_a_refinement_beyond_the_limit_is_left_out_with_a_warning(tmp_path):
    run = simulate(tmp_path, QUENCH, "mesh.max_unknowns=4000")
    assert run.summary["unknowns"] <= 4000
    assert any("left out" in warning and "mesh.max_unknowns" in warning for warning in mesh_warnings(run))


def test_three_ranks_agree_with_one(tmp_path, chosen):
    assert_agree(simulate(tmp_path, QUENCH, "output.checkpoint_every=never", ranks=3), chosen, TOLERANCE / 5)


def test_a_quench_has_frames_on_one_mesh_that_looks_round(chosen):
    fields = chosen.fields
    assert set(chosen.events("quench_began") + chosen.events("pancake_quenched") + [2, 3.1]) <= set(fields.times)
    np.testing.assert_array_equal(chosen.output_times, [2, 3.1])
    winding = fields.inside("winding")
    inner, outer = 0.02, 0.02 + 14 * tape_thickness(QUENCH)
    pitch = tape_thickness(QUENCH)
    exact = np.pi * ((outer + pitch / 2) ** 2 - (inner + pitch / 2) ** 2) * 4e-3
    assert fields.volumes[winding].sum() == pytest.approx(exact, rel=0.01)
    assert fields.values["T"].max() == pytest.approx(chosen.summary["max_temperature_K"], rel=0.03)

    # The first frame came from sectors of a quarter turn, and has been carried to each later file.
    x, y, _ = fields.centres[winding].T
    current = fields.vector("J")[list(fields.times).index(2), winding]
    around = (x * current[:, 1] - y * current[:, 0]) / np.hypot(x, y)
    mean = chosen.pancakes["azimuthal_current_A"][list(chosen.times).index(2), 0] / (4e-3 * pitch)
    assert np.average(around, weights=fields.volumes[winding]) == pytest.approx(mean, rel=0.02)


def test_a_killed_run_goes_on_from_either_checkpoint(tmp_path, chosen):
    after_a_change = int(np.searchsorted(chosen.times, chosen.events("mesh_changed")[-1])) + 3
    interfere(tmp_path, after_a_change, send(signal.SIGKILL), deck=QUENCH)
    shutil.copytree(tmp_path / "out", tmp_path / "older" / "out")
    (tmp_path / "older" / "out" / "checkpoint.bin").write_bytes(b"")
    for folder in (tmp_path, tmp_path / "older"):
        resumed = go_on(folder, QUENCH, "--resume")
        assert_sound(resumed)
        assert_agree(resumed, chosen, TOLERANCE / 5)
        assert (np.diff(resumed.fields.times) > 0).all()
        assert {2, 3.1} <= set(resumed.fields.times)


def test_a_coarse_charge_serves_a_fine_quench(tmp_path, fine):
    charge = changed(QUENCH, COARSE | {"heaters": [], "time.end": 3})
    simulate(tmp_path / "charge", charge)
    start = ("--from", tmp_path / "charge" / "out")
    branch = go_on(
        tmp_path / "auto", changed(QUENCH, {"mesh.azimuthal": "auto", "model.turns_per_bundle": "auto"}), *start
    )
    assert_agree(branch, fine, TOLERANCE)
    assert branch.summary["energy_balance_error"] < 0.01
    assert 2 in branch.fields.times

    # Keys that are left out stay as they were, and so does the joint.
    kept = go_on(tmp_path / "kept", QUENCH, *start)
    resolved = (kept.folder / "deck.yaml").read_text()
    assert all(line in resolved for line in ("azimuthal: 8", "effective_turns: 4", "joint_turns: 0.025"))
    refused = go_on(tmp_path / "charge", charge, "--resume", "--set", "mesh.azimuthal=16", status=2)
    assert "--from" in refused.stderr


def test_changes_of_mesh_keep_a_heaters_energy(tmp_path):
    """With no cooling and one heat capacity, the last temperature is the energy over the volume."""
    heater = {"from": 10.3, "to": 10.32, "power": 50, "start": 0, "end": 0.02}
    deck = plain_coil(AUTO | {"physics": "thermal", "magnet.turns": 24, "heaters": [heater], "time.end": 3e3})
    deck["cooling"]["lead_ends"] = "adiabatic"
    deck["tape"]["layers"][0]["thickness"] = 1e-9
    run = simulate(tmp_path, deck)
    unknowns = [
        int(event["description"].split()[-2]) for event in run.summary["events"] if event["kind"] == "mesh_changed"
    ]
    assert unknowns[-1] < max(unknowns) / 2

    pitch, ring = tape_thickness(deck), 3e-3
    bore, rim = 0.04 - ring, 0.04 + 25 * pitch + ring
    leads = ((0.04 + pitch / 2) ** 2 - bore**2 + rim**2 - (0.04 + 24.5 * pitch) ** 2) * 0.01
    volume = np.pi * ((rim**2 - bore**2) * 4e-3 + leads)
    assert run.series["max_temperature_K"][-1] - 77 == pytest.approx(50 * 0.02 / (1.6e6 * volume), rel=3e-3)


def test_the_width_is_refined_for_the_screening_field_and_the_stress(tmp_path):
    changes = AUTO | {"physics": "magnetic", "magnet.pancakes": 2, "tape.superconductor.critical_current": 600}
    deck = plain_coil(
        changes | {"mesh.azimuthal": 3, "magnet.inner_radius": 0.01, "time.end": 1, "output.fields": False}
    )
    run = simulate(tmp_path / "auto", deck)
    finest = simulate(tmp_path / "fine", deck, "mesh.axial=24", "mesh.axial_grading=12").summary
    coarse = simulate(tmp_path / "coarse", deck, "mesh.axial=3").summary
    stress = finest["peak_hoop_stress"]["value_Pa"]
    assert coarse["peak_hoop_stress"]["value_Pa"] < 0.7 * stress
    assert coarse["mesh_error"]["stress"] > 4 * TOLERANCE
    assert run.summary["peak_hoop_stress"]["value_Pa"] == pytest.approx(stress, rel=4 * TOLERANCE)
    assert run.summary["screening_field_T"] == pytest.approx(finest["screening_field_T"], rel=4 * TOLERANCE)


def test_a_study_extrapolates_all_directions_with_the_joint_fixed(tmp_path):
    changes = {"physics": "magnetic", "mesh.azimuthal": 4, "mesh.axial": 2, "model.effective_turns": 4, "time.end": 0.5}
    deck = plain_coil(changes | {"output.fields": False})
    done = volute("study", write_deck(tmp_path, deck), "--converge", "--json", "-o", tmp_path / "study")
    assert done.returncode == 0, done.stderr
    study = json.loads(done.stdout)
    last = (tmp_path / "study" / study["runs"][-1]["folder"] / "deck.yaml").read_text()
    assert all(line in last for line in ("azimuthal: 8", "axial: 4", "effective_turns: 8", "joint_turns: 0.25"))
    finer = {"mesh.axial": 10, "mesh.air.growth": 1.15, "model": {"method": "reference"}}
    heat = heat_of(simulate(tmp_path / "finer", changed(deck, finer)))
    limit = study["converged"]["energy_J"]
    assert abs(limit["value"] - heat) < limit["uncertainty"] < abs(study["runs"][0]["energy_J"] - heat)


@pytest.mark.parametrize("sectors", [8, 16])
def test_boiling_takes_no_more_than_twice_the_steps(tmp_path, sectors):
    deck, mesh = shared_file("cases/helium_steps/deck.yaml"), f"mesh.azimuthal={sectors}"
    boiling, film = (
        simulate(tmp_path / "boiling", deck, mesh),
        simulate(tmp_path / "film", deck, mesh, "cooling.faces=750"),
    )
    assert boiling.summary["steps"] <= 2 * film.summary["steps"]
    assert rise_of(boiling) == pytest.approx(rise_of(film), rel=5e-3)


@pytest.fixture
def random_deck(monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path, str(Path(__file__).resolve().parents[2] / "scaling")])
    import random_magnets

    return random_magnets.deck


def test_a_steady_overcurrent_takes_long_steps_and_loses_what_it_is_given(tmp_path, random_deck):
    """Part of its tape stays near the critical temperature, where Jc is steep in the field. It settles by 90 s."""
    run = simulate(tmp_path, random_deck(20), "output.fields=false")
    last = {name: column[-1] for name, column in run.series.items()}
    assert (run.times > 100).sum() < 40
    losses = last["winding_loss_W"] + last["contact_loss_W"] + last["terminal_loss_W"]
    assert losses == pytest.approx(last["current_A"] * last["voltage_V"], rel=2e-3)


@pytest.mark.parametrize("seed", [7, 10, 24, 80])
def test_random_magnets_end_with_their_energy_balanced(tmp_path, random_deck, seed):
    run = simulate(tmp_path, random_deck(seed))
    assert_sound(run)
    assert run.summary["energy_balance_error"] < 0.01
