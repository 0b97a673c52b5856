"""Stress and strain in whole runs, against a chain of rings in NumPy."""

import json

import numpy as np
import pytest
from launcher import side_by_side, simulate, volute, write_deck
from magnets import changed, plain_coil
from result_files import Results, assert_close, read_csv

MODULUS, WIDTH, THICKNESS, INNER, TURNS = 150e9, 4e-3, 1e-4, 0.015, 90
ELASTIC = {"youngs_modulus": MODULUS, "poisson_ratio": 0, "contraction": 3e-3}


def insert(changes=None):
    """Two bare pancakes in 20 T, at a third of their Ic, so that screening currents rule their stress."""
    deck = plain_coil(
        {
            "physics": "magnetic",
            "tape.layers.1.thickness": THICKNESS - 2e-6,
            "tape.superconductor.critical_current": 600,
            "magnet": {
                "pancakes": 2,
                "turns": TURNS,
                "inner_radius": INNER,
                "gap": 1e-3,
                "contact": {"resistance": 1e-5, "conductance": 2e3},
                "terminals": {"kind": "tape", "joint_turns": 0.02},
            },
            "model.effective_turns": 12,
            "mesh": {"azimuthal": 4, "axial": 8, "air": {"growth": 1.6}},
            "source": {"current": [[0, 0], [10, 200]], "background_field": 20},
            "mechanics": {"turns": "contact"},
            "time.end": 10,
            "output.times": [10],
        }
    )
    deck["materials"]["metal"] |= ELASTIC
    return changed(deck, changes)


def table(run, time=10):
    """The columns of mechanics.csv as [pancake, turn]."""
    columns = read_csv(run.folder / "mechanics.csv")
    return {name: values[columns["time_s"] == time].reshape(-1, TURNS) for name, values in columns.items()}


@pytest.fixture(scope="module")
def charged(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("charged"), insert())


@pytest.fixture(scope="module")
def resolved(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("resolved"), insert({"model": {"method": "reference"}}))


def chain_of_rings(free_stress):
    """The hoop stress of rigidly touching shells under J B r, both as [turn, strip]. It seeks the contact pressures."""
    turns, strips = free_stress.shape
    radii = INNER + THICKNESS * (np.arange(turns) + 0.5)
    bend = np.diff(np.eye(strips), 2, axis=0) / (WIDTH / strips) ** 2
    stiffness = [THICKNESS * (np.eye(strips) / r + r * THICKNESS**2 / 12 * bend.T @ bend) * MODULUS for r in radii]
    compliance = np.linalg.inv(stiffness)
    free = np.einsum("tij,tj->ti", compliance, free_stress * THICKNESS).ravel()
    whole = np.einsum("tu,tij->tiuj", np.eye(turns), compliance).reshape(turns * strips, -1)
    opening = np.kron(np.diff(np.eye(turns), axis=0), np.eye(strips))
    matrix = opening @ whole @ opening.T + np.diag(np.repeat(THICKNESS / (MODULUS * radii[1:]), strips))
    gaps, touching = opening @ free, np.zeros((turns - 1) * strips, bool)
    for _ in range(100):
        pressures = np.zeros(len(gaps))
        pressures[touching] = np.linalg.solve(matrix[np.ix_(touching, touching)], -gaps[touching])
        touching, before = np.where(touching, pressures > 0, gaps + matrix @ pressures < 0), touching
        if (touching == before).all():
            return MODULUS * (free + whole @ opening.T @ pressures).reshape(turns, strips) / radii[:, None]
    raise AssertionError("the chain did not settle")


def test_the_turns_press_on_each_other_as_a_chain_of_rings_does(resolved):
    fields = resolved.fields
    x, y, z = fields.centres.T
    outward = x * fields.values["force_density_x"][-1] + y * fields.values["force_density_y"][-1]
    angles, sectors = np.arctan2(y, x).round(3), []
    for angle in np.unique(angles[fields.inside("winding_2")]):
        (cells,) = np.nonzero(fields.inside("winding_2") & (angles == angle))
        if len(cells) == TURNS * 8:  # All but the seam
            sectors.append(outward[cells][np.lexsort((z[cells], np.hypot(x, y)[cells].round(6)))])
    hoop = chain_of_rings(np.repeat(np.mean(sectors, axis=0).reshape(TURNS, 8), 3, axis=1))
    edge = 1.5 * hoop[:, -1] - 0.5 * hoop[:, -2]
    found = table(resolved)
    assert_close(found["hoop_stress_Pa"][1], hoop.mean(axis=1), 0.03)
    assert_close(found["peak_hoop_stress_Pa"][1], np.maximum(hoop.max(axis=1), edge), 0.03)
    assert 0.05 < found["parted"][1].mean() < 0.95
    alone = resolved.stresses["peak_hoop_stress_Pa"].reshape(2, TURNS)[1]
    assert np.abs(alone - found["peak_hoop_stress_Pa"][1]).max() > 0.1 * alone.max()


def test_bundles_have_the_stress_of_resolved_turns(tmp_path, charged, resolved):
    at_rim = [{"pancake": pancake, "turns": [87, 88]} for pancake in (1, 2)]  # The screening currents change fast there
    found, expected = table(simulate(tmp_path, insert({"model": {"resolve": at_rim}}))), table(resolved)
    for name in ("hoop_stress_Pa", "peak_hoop_stress_Pa", "axial_stress_Pa", "peak_strain", "tilt_rad"):
        assert_close(found[name], expected[name], 0.03, name)
    assert charged.summary["peak_strain"]["value"] == pytest.approx(resolved.summary["peak_strain"]["value"], rel=0.03)


def test_the_files_agree_with_each_other(charged):
    found, peak = table(charged), charged.summary["peak_strain"]
    assert peak["value"] == pytest.approx(found["peak_strain"].max(), rel=0.01)
    assert peak["value"] == pytest.approx(charged.pancakes["peak_strain"].max())
    assert f"{100 * peak['value']:.3g} % in pancake {peak['pancake']}" in " ".join(charged.summary["story"])
    area = np.pi * ((INNER + TURNS * THICKNESS) ** 2 - INNER**2)
    forces = charged.pancakes["force_z_N"][-1]
    assert charged.pancakes["axial_pressure_Pa"][-1] == pytest.approx(np.abs(forces) / area, rel=0.01)
    fields = charged.fields
    within = fields.inside("winding_1")
    mean = np.average(fields.values["hoop_stress"][-1][within], weights=fields.volumes[within])
    assert mean == pytest.approx(
        np.average(found["hoop_stress_Pa"][0], weights=INNER / THICKNESS + found["turn"][0]), 0.02
    )
    assert found["tilt_rad"][1].mean() > 0 > found["tilt_rad"][0].mean()


def test_check_gives_the_strain_of_a_uniform_current(tmp_path):
    ohmic = insert({"tape.superconductor.n": 1, "tape.superconductor.criterion": 1e-2, "mechanics.turns": "bonded"})
    ohmic = changed(ohmic, {"magnet.contact.resistance": "insulated", "time.end": 20})
    estimate = json.loads(volute("check", write_deck(tmp_path, ohmic), "--json").stdout)
    found = table(simulate(tmp_path, ohmic), 20)
    assert found["peak_strain"].max() == pytest.approx(estimate["peak_strain"], rel=0.01)
    assert found["peak_hoop_stress_Pa"].max() == pytest.approx(estimate["peak_hoop_stress_Pa"], rel=0.01)


def test_warm_turns_press_on_cold_ones_and_the_peak_is_found_between_the_outputs(tmp_path):
    heated = {
        "physics": "thermal",
        "source": {},
        "materials.metal.contraction": [[77, 2.16e-3], [293, 0]],
        "heaters": [{"pancake": 1, "from": 0, "to": 30, "power": 200, "end": 0.1}],
        "cooling": {"temperature": 77, "lead_ends": "adiabatic"},
        "mechanics.turns": "bonded",
        "model": {"method": "reference"},
        "mesh.axial": 1,
        "time.end": 3000,
        "output.times": [20],
    }
    run = simulate(tmp_path, insert(heated))
    radii = INNER + THICKNESS * (np.arange(TURNS) + 0.5)
    free = 1e-5 * (run.profile(20, "max_temperature_K")[0] - 77)
    enclosed = (np.cumsum(free * radii) - free * radii / 2) * THICKNESS
    whole = np.sum(free * radii) * THICKNESS / ((INNER + TURNS * THICKNESS) ** 2 - INNER**2)
    assert_close(
        table(run, 20)["hoop_stress_Pa"][0],
        MODULUS * (whole * (1 + (INNER / radii) ** 2) + enclosed / radii**2 - free),
        0.03,
    )
    assert run.summary["peak_strain"]["value"] > 100 * table(run, 3000)["peak_strain"].max()


def test_passing_the_strain_limit_is_a_located_event_and_a_warning(tmp_path, charged):
    limit = charged.summary["peak_strain"]["value"] / 2
    assert not simulate(tmp_path / "safe", insert({"tape.strain_limit": 2.1 * limit})).events("strain_limit_passed")
    run = simulate(tmp_path, insert({"tape.strain_limit": f"{100 * limit} %"}), ranks=2)
    (time,) = run.events("strain_limit_passed")
    assert run.pancakes["peak_strain"][run.times == time].max() == pytest.approx(limit, rel=1e-3)
    assert any("strain limit" in warning for warning in run.summary["warnings"])
    assert_close(table(run)["peak_strain"], table(charged)["peak_strain"], 2e-3)


def test_tilt_lowers_the_stress_of_screening_currents_and_survives_a_resume(tmp_path, charged):
    deck = insert({"mechanics.feedback": True})
    whole = simulate(tmp_path / "whole", deck)
    assert np.abs(table(whole)["tilt_rad"]).max() < 0.95 * np.abs(table(charged)["tilt_rad"]).max()
    assert whole.summary["peak_strain"]["value"] < 0.98 * charged.summary["peak_strain"]["value"]
    assert (
        whole.summary["energy_balance_error"]
        < 2e-3
        < whole.summary["mechanics"]["tilt_energy_J"] / whole.summary["supplied_energy_J"]
    )
    simulate(tmp_path, deck, "time.end=6", "output.times=[6]", ranks=2)
    done = volute("run", write_deck(tmp_path, deck), "-o", tmp_path / "out", "--resume")
    assert done.returncode == 0, done.stderr
    assert_close(table(Results(tmp_path / "out", done))["peak_strain"], table(whole)["peak_strain"], 5e-3)


def test_what_mechanics_cannot_solve_is_refused_by_name(tmp_path):
    faults = {
        "magnet.straight_length": insert({"magnet.straight_length": 0.05}),
        'youngs_modulus, poisson_ratio and contraction of "alloy"': insert(
            {"magnet.overband": {"material": "alloy", "thickness": 1e-3}}
        ),
        "mechanics.winding_tension": insert({"mechanics.winding_tension": -1}),
    }
    decks = [write_deck(tmp_path / str(k), deck) for k, deck in enumerate(faults.values())]
    for words, done in zip(faults, side_by_side([("check", deck) for deck in decks]), strict=True):
        assert (done.returncode, words in done.stderr) == (2, True), done.stderr
