"""Rows of a smooth table and output times each cost one step, and no accuracy."""

import numpy as np
import pytest
from launcher import simulate
from magnets import plain_coil

COIL = {"mesh.azimuthal": 8, "model.effective_turns": 4, "time.end": 1, "output.fields": False}


@pytest.mark.parametrize("contact", [1e-8, "insulated"])
def test_a_smooth_table_takes_a_step_for_each_row_and_follows_its_curve(tmp_path, contact):
    times = np.linspace(0, 1, 400)
    rows = np.column_stack([times, 40 * np.sin(np.pi * times / 2)]).tolist()
    coil = COIL | {"magnet.contact.resistance": contact, "output.times": [times[200]]}
    table = simulate(tmp_path / "table", plain_coil(coil | {"source.current": rows}))
    sine = {"alternating": {"current": 40, "frequency": 0.25}}
    curve = simulate(tmp_path / "curve", plain_coil(coil | {"source": sine, "time.tolerance": 1e-4}))
    assert 399 <= table.summary["steps"] < 500
    for name in ("voltage_V", "central_field_T"):
        assert table.row(times[200])[name] == pytest.approx(curve.row(times[200])[name], rel=2e-3)
    for name in ("supplied_energy_J", "contact_energy_J"):
        assert table.summary[name] == pytest.approx(curve.summary[name], rel=2e-3)


def test_an_output_time_costs_at_most_one_step(tmp_path):
    free = simulate(tmp_path / "free", plain_coil(COIL | {"output.times": []}))
    held = simulate(tmp_path / "held", plain_coil(COIL | {"output.times": (np.arange(1, 201) / 200).tolist()}))
    assert held.summary["steps"] <= free.summary["steps"] + 200
