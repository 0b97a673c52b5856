"""Probes, pancakes' readings, forces and stresses, against sums over filaments and against each other."""

import numpy as np
import pytest
from launcher import simulate, volute, write_deck
from magnets import MU0, plain_coil, stressed_pair, thin_coil
from result_files import assert_close

CURRENT, RAMP_END, SETTLED = 50, 3, 100
RADIUS, WIDTH, GAP, TURNS, PITCH, SECTORS = 0.04, 4e-3, 4e-3, 20, 150e-6, 32
POINTS = [(0, 0, 0.02), (0.03, 0.01, -0.004), (-0.0415, 0.002, 0.0062), (-0.0412, 0.0003, 0.0045), (0.1, 0, 0.1)]
# With n = 1 the tape is a very good normal conductor, and its current is uniform once it has settled.
PAIR = plain_coil(
    {
        "physics": "magnetic",
        "tape.superconductor": {"law": "constant", "critical_current": 1, "n": 1},
        "magnet": plain_coil()["magnet"] | {"pancakes": 2, "turns": TURNS, "gap": GAP},
        "magnet.contact.resistance": "insulated",
        "magnet.terminals.contact.resistance": 1e-3,
        "model.effective_turns": 6,
        "mesh": {"azimuthal": SECTORS, "axial": 4},
        "source": {"current": [[0, 0], [RAMP_END, CURRENT]], "background_field": 0.01},
        "time.end": SETTLED,
        "output": {"times": [RAMP_END], "fields": False},
        "probes": [
            {"name": f"{k}{axis}", "quantity": "field", "component": axis, "at": dict(zip("xyz", point, strict=True))}
            for k, point in enumerate(POINTS)
            for axis in ("radial", "z")
        ]
        + [{"name": '=push, "up"', "quantity": "force", "component": "z", "pancake": 1}],
    }
)


def rings(pancakes=(-1, 1), strips=16, across=1):
    """Radii and heights of filaments that share each turn's current, where the spirals are half way round."""
    heights = np.concatenate(
        [p * (WIDTH + GAP) / 2 + WIDTH * ((np.arange(strips) + 0.5) / strips - 0.5) for p in pancakes]
    )
    radii, heights = np.meshgrid(RADIUS + PITCH * (0.5 + (np.arange(TURNS * across) + 0.5) / across), heights)
    return radii.ravel(), heights.ravel(), CURRENT / strips / across


def field_of(filaments, point):
    """Of polygons, exactly."""
    radii, heights, current = filaments
    corners = np.exp(2j * np.pi * np.arange(SECTORS + 1) / SECTORS) * radii[:, None]
    arms = np.stack([corners.real, corners.imag, np.broadcast_to(heights[:, None], corners.shape)], axis=-1) - point
    a, b = arms[:, :-1], arms[:, 1:]
    near, far = np.linalg.norm(a, axis=-1), np.linalg.norm(b, axis=-1)
    weights = (near + far) / (near * far * (near * far + np.sum(a * b, axis=-1)))
    return MU0 * current / (4 * np.pi) * np.einsum("fsd,fs->d", np.cross(a, b), weights)


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("pair"), PAIR, "mesh.curved=false", ranks=2)


@pytest.mark.parametrize("k", range(len(POINTS)))
def test_a_field_probe_follows_biot_and_savart_also_inside_the_winding(pair, k):
    point = np.array(POINTS[k])
    field = field_of(rings(strips=200, across=6), point)
    radial = field[:2] @ point[:2] / max(np.hypot(*point[:2]), 1e-30)
    row = pair.row(SETTLED)
    assert_close([row[f"{k}radial_T"], row[f"{k}z_T"] - 0.01], [radial, field[2]], 0.02, peak=np.linalg.norm(field))


def along_a_side(radius, height):
    """Gauss points on the polygon's side that faces -y, away from the seam, and the length that each stands for."""
    places, weights = np.polynomial.legendre.leggauss(4)
    start, end = (radius * np.exp(2j * np.pi * k / SECTORS) for k in (SECTORS // 2, SECTORS // 2 + 1))
    points = start + (end - start) * (places + 1) / 2
    return [
        (np.array([p.real, p.imag, height]), np.array([(end - start).real, (end - start).imag, 0]) * w / 2)
        for p, w in zip(points, weights, strict=True)
    ]


def test_two_pancakes_attract_each_other(pair):
    upper = rings((1,), strips=8)
    radii, heights, current = rings((-1,), strips=4)
    force = (
        SECTORS
        * current
        * sum(
            np.cross(step, field_of(upper, point))[2]
            for r, z in zip(radii, heights, strict=True)
            for point, step in along_a_side(r, z)
        )
    )
    assert force > 0
    assert pair.pancakes["force_z_N"][-1] == pytest.approx([force, -force], rel=0.02)
    assert pair.row(SETTLED)['\'=push, "up"_N'] == pair.pancakes["force_z_N"][-1, 0]
    assert pair.summary["peak_force"]["value_N"] == pytest.approx(force, rel=0.02)


@pytest.mark.parametrize("turn", [2, 7, 16])
def test_the_hoop_stress_is_j_b_r(pair, turn):
    radius, filaments = RADIUS + (turn + 1) * PITCH, rings(strips=48, across=4)
    heights = -(WIDTH + GAP) / 2 + WIDTH * (np.arange(4) - 1.5) / 4
    fields = np.array([[field_of(filaments, point)[2] + 0.01 for point, _ in along_a_side(radius, z)] for z in heights])
    expected = CURRENT / (WIDTH * PITCH) * radius * fields @ np.polynomial.legendre.leggauss(4)[1] / 2
    table = pair.stresses
    (row,) = np.flatnonzero((table["time_s"] == SETTLED) & (table["pancake"] == 1) & (table["turn"] == turn))
    peak = table["hoop_stress_Pa"].max()
    assert_close(table["hoop_stress_Pa"][row], expected.mean(), 0.03, peak=peak)
    assert (
        table["hoop_stress_Pa"][row] < table["peak_hoop_stress_Pa"][row] <= pair.summary["peak_hoop_stress"]["value_Pa"]
    )


def test_the_pancakes_add_up_to_the_magnet(tmp_path):
    probes = [{"name": name, "quantity": name, "pancake": 2} for name in ("loss", "temperature")]
    run = simulate(tmp_path, stressed_pair({"probes": probes}), ranks=2)
    for name in ("winding_loss_W", "contact_loss_W"):
        assert_close(run.pancakes[name].sum(axis=1), run.series[name], 1e-8, name)
    assert_close(run.series["loss_W"], (run.pancakes["winding_loss_W"] + run.pancakes["contact_loss_W"])[:, 1], 1e-8)
    hottest = run.profile(1.5, "max_temperature_K").max(axis=1)
    assert_close(run.pancakes["max_temperature_K"][-1] - 77, hottest - 77, 1e-6)
    assert run.row(1.5)["temperature_K"] == pytest.approx(hottest[1], rel=1e-9)


@pytest.mark.parametrize("resistance", [7e-7, "insulated"])
def test_taps_share_out_the_voltage_of_a_ramp(tmp_path, resistance):
    def taps(name, first, last):
        return {"name": name, "quantity": "voltage", "from": first, "to": last}

    probes = [
        taps("quarter", {"turn": 200}, {"turn": 100}),
        taps("by position", {"x": 0.04 + 100.5 * 2e-6, "z": -5e-3}, {"x": 0.04 + 200.5 * 2e-6, "z": -5e-3}),
        taps("across", {"pancake": 1, "turn": 100}, {"pancake": 2, "turn": 300}),
        {"name": "resistive", "quantity": "voltage", "pancake": 1, "inductive": False},
        taps("outer", {"pancake": 3, "turn": 0}, {"pancake": 1, "turn": 400}),
    ]
    changes = {"magnet.pancakes": 3, "magnet.contact.resistance": resistance, "probes": probes, "mesh.azimuthal": 12}
    source = {"current": [[0, 0], [RAMP_END, CURRENT]], "background_field": [[0, 0], [RAMP_END, 0.1]]}
    run = simulate(tmp_path, thin_coil(changes | {"source": source, "time.end": RAMP_END}), ranks=2)
    row, (low, middle, high) = run.row(RAMP_END), run.pancakes["voltage_V"][-1]
    joints = row["terminal_loss_W"] / CURRENT
    assert low + middle + high == pytest.approx(row["voltage_V"] - joints, rel=3e-3)
    assert high == pytest.approx(low, rel=3e-3)
    assert [row["quarter_V"], row["by position_V"]] == pytest.approx([low / 4] * 2, rel=0.02)
    assert row["across_V"] == pytest.approx(low / 4 + 3 * middle / 4, rel=0.02)
    assert abs(row["resistive_V"]) < 1e-6 * low
    assert row["outer_V"] == pytest.approx(low + middle + high, rel=1e-8)


@pytest.mark.parametrize(
    "kind",
    [
        {"magnet.straight_length": 0.05, "magnet.turns": 60.5},
        {"magnet.nested": [{"inner_radius": 0.06, "pancakes": 2, "offset": 2e-3}]},
        {"mesh.air": {"cells": "tetrahedral", "growth": 2, "size": 3}},
    ],
    ids=["racetrack", "nested", "tetrahedral"],
)
def test_the_pancakes_voltages_add_up_in_other_kinds_of_magnet(tmp_path, kind):
    changes = {"physics": "magnetic", "magnet.turns": 60, "materials.alloy.resistivity": 1e-7, "output.fields": False}
    steady = {"source.current": [[0, 0], [20, 50]], "time": {"end": 20, "tolerance": 0.01}, "model.effective_turns": 4}
    run = simulate(tmp_path, plain_coil(changes | steady | kind))
    row = run.row(20)
    assert run.pancakes["voltage_V"][-1].sum() == pytest.approx(
        row["voltage_V"] - row["terminal_loss_W"] / 50, rel=0.01
    )


def test_taps_around_a_defect_read_its_resistance(tmp_path):
    probes = [
        {"name": n, "quantity": "voltage", "from": {"turn": a}, "to": {"turn": b}}
        for n, a, b in (("over", 4.125, 4.625), ("past", 4.625, 5.625))
    ]
    changes = {
        "magnet.contact.resistance": "insulated",
        "magnet.defects": [{"from": 4.25, "to": 4.5}],
        "probes": probes,
    }
    run = simulate(tmp_path, plain_coil(changes | {"physics": "magnetic", "time.end": 10}))
    length = np.pi / 2 * (0.04 + 4.875 * 150e-6)
    thickness = 148e-6
    assert run.row(10)["over_V"] == pytest.approx(50 * 8e-9 * length / (4e-3 * thickness), rel=5e-3)
    assert abs(run.row(10)["past_V"]) < 1e-3 * run.row(10)["over_V"]


def test_the_screening_field_is_what_the_centre_lacks(tmp_path):
    # In an insulated coil every turn carries the source's current, so only its spread over the width can change.
    deck = plain_coil(
        {
            "physics": "magnetic",
            "magnet.contact.resistance": "insulated",
            "magnet.pancakes": 2,
            "magnet.inner_radius": 0.01,
        }
    )
    deck |= {
        "mesh": {"azimuthal": 16, "axial": 6},
        "probes": [{"name": "screening", "quantity": "screening_field"}],
        "time": {"end": 20},
    }
    screened = simulate(tmp_path / "screened", deck, "output.fields=false")
    uniform = simulate(tmp_path / "uniform", deck, "tape.superconductor={law: constant, critical_current: 1, n: 1}")
    lack = screened.row(20)["central_field_T"] - uniform.row(20)["central_field_T"]
    assert lack < -0.01 * uniform.row(20)["central_field_T"]
    assert screened.row(20)["screening_T"] == pytest.approx(lack, rel=0.02)
    assert abs(uniform.row(20)["screening_T"]) < 0.02 * abs(lack)
    # Screening currents crowd to the tape's edges, and so does the stress.
    peaks = [run.pancakes["peak_hoop_stress_Pa"][-1, 0] for run in (screened, uniform)]
    assert peaks[0] > peaks[1]


def test_a_site_in_the_air_is_refused_for_a_temperature(tmp_path):
    probes = [{"name": "lost", "quantity": "temperature", "at": {"z": 0.01}}]
    done = volute("run", write_deck(tmp_path, plain_coil({"probes": probes})), "-o", tmp_path / "out")
    assert done.returncode == 2
    assert "probes.0.at" in done.stderr
    assert not (tmp_path / "out").exists()
