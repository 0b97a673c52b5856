"""Sectors of any size are round, and the joints do not depend on them."""

import numpy as np
import pytest
from launcher import simulate, volute, write_deck
from magnets import MU0, field_per_ampere, plain_coil, tape_thickness
from result_files import assert_close, assert_same_answer

UNEQUAL = [0, 0.01, 0.3, 0.31, 0.7]
CHARGE = {"physics": "magnetic", "magnet.contact.resistance": 1e-6, "time.end": 1.2, "output.fields": False}
INSULATED = CHARGE | {"magnet.contact.resistance": "insulated"}  # So that the end turns carry all the current


@pytest.mark.parametrize("sectors", [3, 16, UNEQUAL, "auto"])
def test_any_sectors_give_the_field_of_a_round_coil_and_no_net_force(tmp_path, sectors):
    deck = plain_coil(INSULATED | {"mesh.azimuthal": sectors, "magnet.terminals.joint_length": "5 mm"})
    run = simulate(tmp_path, deck)
    assert run.row(1.2)["central_field_T"] == pytest.approx(50 * field_per_ampere(deck), rel=3e-3)
    turn_force = run.stresses["hoop_stress_Pa"].max() * tape_thickness(deck) * 4e-3
    assert np.hypot(run.pancakes["force_x_N"][-1], run.pancakes["force_y_N"][-1]) < 0.2 * turn_force


def test_a_probe_beside_a_long_sector_reads_the_field_of_circles(tmp_path):
    point = np.array([-0.03, 0.02, 0.004])
    at = dict(zip("xyz", point, strict=True))
    probes = [{"name": axis, "quantity": "field", "component": axis, "at": at} for axis in "xyz"]
    run = simulate(tmp_path, plain_coil(INSULATED | {"mesh.azimuthal": "auto", "probes": probes}))
    angle, radius, height = np.meshgrid(
        2 * np.pi * np.arange(360) / 360, 0.04 + 150e-6 * (np.arange(10) + 1), 4e-3 * (np.arange(8) - 3.5) / 8
    )
    away = point - np.stack([radius * np.cos(angle), radius * np.sin(angle), height], axis=-1)
    step = 2 * np.pi / 360 * np.stack([-radius * np.sin(angle), radius * np.cos(angle), 0 * angle], axis=-1)
    parts = np.cross(step, away) / np.linalg.norm(away, axis=-1, keepdims=True) ** 3
    expected = MU0 / (4 * np.pi) * 50 / 8 * parts.sum(axis=(0, 1, 2))
    assert_close([run.row(1.2)[f"{axis}_T"] for axis in "xyz"], expected, 0.01)


def test_a_joint_of_its_own_length_keeps_the_terminals_heat_on_a_finer_mesh(tmp_path):
    def heat(sectors, joint=None):
        changes = {"mesh.azimuthal": sectors} | ({"magnet.terminals.joint_length": joint} if joint else {})
        run = simulate(tmp_path / f"{sectors}_{joint}", plain_coil(CHARGE | changes | {"time.end": 0.2}))
        return run.summary["terminal_energy_J"]

    eighth = 2 * np.pi * 0.04 / 8
    coarse, fine = heat(32, eighth), heat(64, eighth)
    assert fine == pytest.approx(coarse, rel=0.05)
    assert heat(64) > 1.3 * fine


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"mesh.azimuthal": [0, 0.1, 0.7]}, "mesh.azimuthal: found a sector from 0.1 to 0.7"),
        ({"mesh.azimuthal": 4, "mesh.curved": False}, "a sixth of a turn"),
        ({"magnet.terminals.joint_length": "1 m"}, "joint_length: found 1 m"),
    ],
)
def test_sectors_and_joints_that_cannot_be_are_refused(tmp_path, changes, words):
    done = volute("check", write_deck(tmp_path, plain_coil(changes)))
    assert done.returncode == 2
    assert words in done.stderr


@pytest.mark.parametrize("straight", [0, 0.05])
def test_a_written_mesh_runs_as_its_deck_does(tmp_path, straight):
    heater = {"from": 4.4, "to": 4.45, "power": 20, "start": 0.2, "end": 0.21}
    deck = plain_coil({"mesh.azimuthal": "auto", "mesh.unit": "mm", "magnet.straight_length": straight})
    deck |= {"heaters": [heater], "time": {"end": 0.21}, "output": {"fields": False}}
    assert volute("mesh", write_deck(tmp_path, deck), "-o", tmp_path / "mesh.e").returncode == 0
    direct = simulate(tmp_path / "direct", deck)
    assert direct.events("mesh_changed")
    assert_same_answer(simulate(tmp_path / "read", deck, f"mesh.file={tmp_path / 'mesh.e'}", ranks=2), direct)
