"""Tape that varies with the field's angle, along its length and in time, against E = Ec (I / Ic)^n along it."""

import numpy as np
import pytest
from launcher import simulate
from magnets import changed, perimeter, plain_coil, thin_coil

CURRENT, END, TURNS, SECTORS = 50, 1e3, 10, 16
# Insulated, with one cell across the tape and no metal to speak of: every turn's current is known.
WIRE = plain_coil(
    {
        "physics": "magnetic",
        "materials.metal.resistivity": 1e-4,
        "magnet.contact.resistance": "insulated",
        "mesh.azimuthal": SECTORS,
        "model.effective_turns": 4,
        "time.end": END,
        "output.fields": False,
    }
)
LENGTH = 2 * np.pi * TURNS * (0.04 + 150e-6 * (TURNS + 1) / 2)


def field_along(run):
    return run.row(END)["winding_loss_W"] / CURRENT / LENGTH


def measured(temperature, field, degrees):
    """Ic [A] and n of a made-up tape, whose peak lies off its plane."""
    critical = (
        20 * np.exp(-temperature / 50) * (field + 0.05) ** -0.3 * (1 + 0.3 * np.sin(2 * np.radians(degrees - 30)))
    )
    return critical, 10 + temperature / 10 + degrees % 180 / 30


def write_table(path):
    rows = [
        (t, b, a, measured(t, b, a)[0] / 0.4, measured(t, b, a)[1])
        for t in (60, 70, 80)
        for b in (0, 1, 3, 8)
        for a in range(0, 240, 15)
    ]
    path.write_text(
        "Temperature (K),Field (T),Angle (°),Ic/w (A/cm),n\n" + "".join(",".join(map(str, row)) + "\n" for row in rows),
        encoding="utf-8",
    )
    return {"law": "table", "table": str(path)}


@pytest.mark.parametrize(("ranks", "background"), [(1, 5), (2, -5)])
def test_a_table_gives_ic_and_n_between_its_rows(tmp_path, ranks, background):
    changes = {
        "tape.superconductor": write_table(tmp_path / "tape.csv"),
        "source.background_field": background,
        "cooling.temperature": 74,
    }
    critical, n = measured(74, 5, 90)
    current = 1.05 * critical
    run = simulate(tmp_path, changed(WIRE, changes | {"source.current": [[0, 0], [1, current]]}), ranks=ranks)
    assert field_along(run) * CURRENT / current == pytest.approx(1e-4 * 1.05**n, rel=0.01)
    assert not run.summary["warnings"]


def test_leaving_a_table_is_told_with_its_time(tmp_path):
    changes = {
        "tape.superconductor": write_table(tmp_path / "tape.csv"),
        "source": {"background_field": [[0, 0], [END, 16]]},
    }
    run = simulate(tmp_path, changed(WIRE, changes | {"cooling.temperature": 50}))
    assert run.events("table_left") == pytest.approx([0, 1.01 * END / 2], rel=2e-3)
    colder, stronger = run.summary["warnings"]
    assert "colder than 60 K" in colder
    assert "more than 8 T" in stronger


@pytest.mark.parametrize(("anisotropy", "ic"), [(0.1, 100 / 2), (0.5, 100 / 6)])
def test_an_axial_field_lies_in_the_tapes_plane(tmp_path, anisotropy, ic):
    law = {"law": "kim", "critical_current": 100, "n": 5, "kim": {"field": 1, "anisotropy": anisotropy, "exponent": 1}}
    run = simulate(tmp_path, changed(WIRE, {"tape.superconductor": law, "source.background_field": 10}))
    assert field_along(run) == pytest.approx(1e-4 * (CURRENT / ic) ** 5, rel=0.02)


@pytest.mark.parametrize(("ranks", "reverse"), [(1, False), (2, True)])
def test_ic_along_the_tape_sets_its_voltage_and_a_dip_is_resolved(tmp_path, ranks, reverse):
    positions = np.arange(0, 4, 0.005)
    critical = 55 * (1 + 0.03 * np.random.default_rng(1).standard_normal(len(positions)))
    critical[positions == 2.0] = 32
    (tmp_path / "reel.csv").write_text(
        "Position (cm);Ic (A)\n" + "".join(f"{100 * x:.1f};{i:.6f}\n" for x, i in zip(positions, critical, strict=True))
    )
    start = 3.7 if reverse else 0.3
    along = {"critical_current": "reel.csv", "start": start, "reversed": reverse}
    changes = {"magnet.along_tape": [along], "tape.superconductor.n": 20}
    run = simulate(tmp_path, changed(WIRE, changes), ranks=ranks)
    wound = start + np.linspace(0, -LENGTH if reverse else LENGTH, 200_000)
    fields = 1e-4 * (CURRENT / np.interp(wound, positions, critical)) ** 20
    assert fields[np.abs(wound - 2) < 0.005].sum() > 0.5 * fields.sum()
    assert field_along(run) == pytest.approx(fields.mean(), rel=0.01)
    # The dip is in turn 6, which is cut out of its bundle with its two neighbours.
    assert run.summary["effective_turns"] == [8]


def test_noise_along_the_tape_counts_inside_bundles(tmp_path):
    positions = np.arange(0, 3, 0.01)
    critical = 55 * (1 + 0.04 * np.random.default_rng(2).standard_normal(len(positions)))
    along = {"critical_current": np.column_stack([positions, 2 * critical]).tolist(), "nominal": 200}
    run = simulate(tmp_path, changed(WIRE, {"magnet.along_tape": [along]}))
    fields = 1e-4 * (CURRENT / np.interp(np.linspace(0, LENGTH, 200_000), positions, critical)) ** 30
    assert fields.mean() > 1.3e-4 * (CURRENT / 55) ** 30
    assert field_along(run) == pytest.approx(fields.mean(), rel=0.02)
    assert run.summary["effective_turns"] == [4]


def test_a_noisy_scan_keeps_its_bundles_and_its_real_dip(tmp_path):
    positions = np.arange(0, 3, 0.0005)
    critical = 100 * (1 + 0.1 * np.random.default_rng(3).standard_normal(len(positions)))
    assert all((turn < 80).any() for turn in np.split(critical, 12))
    critical[np.abs(positions - 1.7) < 0.01] -= 25  # No deeper than the worst of the noise, but longer
    along = {"critical_current": np.column_stack([positions, critical]).tolist(), "nominal": 160}
    run = simulate(tmp_path, changed(WIRE, {"magnet.along_tape": [along], "tape.superconductor.n": 10}))
    fields = 1e-4 * (CURRENT * 1.6 / np.interp(np.linspace(0, LENGTH, 200_000), positions, critical)) ** 10
    assert field_along(run) == pytest.approx(fields.mean(), rel=0.02)
    assert run.summary["effective_turns"] == [8]  # Turn 6 and its neighbours


def test_a_defect_may_come_on_slowly(tmp_path):
    defect = {"from": 4.25, "to": 4.75, "jc_factor": 0.3, "start": 100, "duration": 400}
    changes = {"magnet.defects": [defect], "tape.superconductor.n": 20, "output.times": [450]}
    run = simulate(tmp_path, changed(WIRE, changes))
    length = np.pi * (0.04 + 5 * 150e-6)
    for time, factor in ((450, 1 - 0.7 * 350 / 400), (END, 0.3)):
        assert run.row(time)["winding_loss_W"] == pytest.approx(
            CURRENT * 1e-4 * (0.5 / factor) ** 20 * length, rel=0.02
        )


RAMP = thin_coil({"source.current": [[0, 0], [6, 50]], "time.end": 6, "output.fields": False})


def resistance_seen(run):
    """In a steady ramp every contact has the same voltage, and together they lose V^2 / Rc."""
    return run.pancakes["voltage_V"][-1, 0] ** 2 / run.row(6)["contact_loss_W"]


def test_the_contact_resistance_may_vary_along_the_tape(tmp_path):
    length = 2 * np.pi * 400 * 0.0404
    along = {"contact_resistance": [[0, 7e-7], [length, 21e-7]]}
    run = simulate(tmp_path, changed(RAMP, {"magnet.along_tape": [along], "model.effective_turns": 12}), ranks=2)
    radii = 0.04 + 2e-6 * np.arange(1, 400)
    contacts = (7e-7 + 14e-7 * np.cumsum(2 * np.pi * radii) / length) / (perimeter(radii) * 4e-3)
    assert resistance_seen(run) == pytest.approx(400**2 / np.sum(1 / contacts), rel=0.01)


@pytest.mark.parametrize("method", ["extra", "reference"])
def test_the_contact_resistance_follows_the_temperature(tmp_path, method):
    # A heater brings the whole coil to a new temperature, long before the ramp's end.
    heat = {
        "physics": "coupled",
        "materials.metal.conductivity": 1e5,
        "materials.alloy.conductivity": 1e5,
        "magnet.contact.conductance": 1e10,
        "magnet.terminals.contact.conductance": 1e8,
        "cooling.lead_ends": "adiabatic",
        "heaters": [{"from": 0, "to": 40, "power": 1e3, "end": 1}],
        "model": {"method": method, "effective_turns": 4, "resolve_heaters": False},
        "magnet.turns": 40,
    }
    plain = simulate(tmp_path / "plain", changed(RAMP, heat))
    varying = simulate(
        tmp_path / "varying", changed(RAMP, heat | {"magnet.contact.temperature_factor": [[77, 1], [177, 5]]}), ranks=2
    )
    factor = 1 + 0.04 * (varying.row(6)["max_temperature_K"] - 77)
    assert factor > 1.5
    assert resistance_seen(varying) == pytest.approx(factor * resistance_seen(plain), rel=0.01)
