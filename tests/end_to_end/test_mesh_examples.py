"""The decks of inputs/meshes, on meshes made in Gmsh alone, against closed forms."""

import numpy as np
import pytest
from launcher import INPUTS, gmsh, simulate
from magnets import MU0

MESHES = INPUTS / "meshes"


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    made = {}

    def run(name, *settings, script=None, **options):
        script = script or name
        if script not in made:
            made[script] = gmsh(tmp_path_factory.mktemp(script), MESHES / f"{script}.geo")
        settings = (f"mesh.file={made[script]}", "output.fields=false", *settings)
        results = simulate(tmp_path_factory.mktemp(name), MESHES / f"{name}.yaml", *settings, **options)
        assert not [warning for warning in results.summary["warnings"] if "mesh.file:" in warning]
        return results

    return run


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_sphere_in_an_alternating_field_has_its_closed_form_loss(example, ranks):
    radius, resistivity, omega, field = 0.01, 1e-8, 200 * np.pi, 0.01 / MU0
    ka = (1 + 1j) * radius * np.sqrt(MU0 * omega / (2 * resistivity))
    moment = 2 * np.pi * radius**3 * field * (1 - 3 / ka**2 + 3 / (ka * np.tan(ka)))
    run = example("sphere", ranks=ranks)
    mean_loss = run.integral("terminal_loss_W", 0.01, 0.015) / 0.005
    assert mean_loss == pytest.approx(omega * MU0 * field * abs(moment.imag) / 2, rel=0.02)
    assert run.summary["energy_balance_error"] < 0.01


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_shorted_ring_decays_with_its_inductance_over_its_resistance(example, ranks):
    radius, wire, resistivity = 0.04, 0.005, 1e-8
    tau = MU0 * radius * (np.log(8 * radius / wire) - 1.75) / (2 * resistivity * radius / wire**2)
    run = example("ring", ranks=ranks)
    early, late = (run.row(time)["central_field_T"] for time in (0.004, 0.012))
    assert late > 0
    assert 0.008 / np.log(early / late) == pytest.approx(tau, rel=0.02)


def test_a_tape_has_the_transport_loss_of_the_workgroups_benchmark(example):
    run = example("tape", "time.tolerance=5e-3")
    assert 2 * run.integral("winding_loss_W", 0.01, 0.02) / 1e-3 == pytest.approx(1.679e-3, rel=0.03)


def test_a_steep_strip_has_brandts_loss_in_a_perpendicular_field(example):
    run = example("strip", "mesh.blocks.tape.superconductor.n=101", "time.tolerance=1e-2", script="tape")
    x = np.pi * 12e-3 * 0.02 / (MU0 * 300)
    brandt = 12e-3 * 300 * 0.02 * (2 / x * np.log(np.cosh(x)) - np.tanh(x))
    assert 2 * run.integral("winding_loss_W", 0.01, 0.02) / 1e-3 == pytest.approx(brandt, rel=0.03)


def test_a_spiral_from_the_deck_makes_plain_rings_a_pancake(example):
    """It is the 50-turn coil: 401.8 uH, 0.72026 mT/A and 50.11 uOhm across its turns."""
    run = example("winding", "tape.superconductor.critical_current=170")
    assert run.inductance(120) == pytest.approx(401.8e-6, rel=0.02)
    assert run.row(120)["central_field_T"] == pytest.approx(60 * 0.72026e-3, rel=0.01)
    radial = run.profile(60, "radial_current_A")[0]
    assert len(radial) == 50
    assert radial[8:-8].mean() == pytest.approx(401.8 / 50.11, rel=0.03)
    assert run.summary["energy_balance_error"] < 0.01
