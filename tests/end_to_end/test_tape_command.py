"""volute tape, against a law's formula and against volute check."""

import csv
import json

import numpy as np
import pytest
from browser import chromium
from launcher import volute, write_deck
from magnets import changed, plain_coil

KIM = {"field": 0.1, "anisotropy": 0.3, "exponent": 0.7}
DECK = plain_coil(
    {"tape.superconductor": {"law": "kim", "kim": KIM, "critical_current": 100, "critical_temperature": 90}}
)


def kim(temperature, field, angle):
    felt = field * np.hypot(0.3 * np.sin(np.radians(angle)), np.cos(np.radians(angle)))
    return 100 * np.maximum(90 - temperature, 0) / 13 * (1 + felt / 0.1) ** -0.7


def points(folder, deck):
    """By kind, as [column, row]."""
    done = volute("tape", write_deck(folder, deck), "-o", folder / "tape.csv")
    assert done.returncode == 0, done.stderr
    _, *rows = csv.reader((folder / "tape.csv").read_text().splitlines())
    numbers, kinds = np.array([[float(cell or "nan") for cell in row[2:]] for row in rows]), [row[1] for row in rows]
    return {kind: numbers[np.array(kinds) == kind].T for kind in kinds}


def test_the_curves_are_the_law_and_the_load_line_is_that_of_check(tmp_path):
    found = points(tmp_path, DECK)
    np.testing.assert_allclose(found["model"][3], kim(*found["model"][:3]), rtol=1e-7, atol=1e-6)
    assert (np.ptp(found["model"][:3], axis=1) > (90, 0.05, 179)).all()
    assert found["measured"][[0, 1, 3], 0].tolist() == [77, 0, 100]

    figures = json.loads(volute("check", tmp_path / "magnet.yaml", "--json").stdout)
    (_, field, _, current), critical = found["load_line"], found["weakest_tape"][3]
    assert np.interp(50, current, field) == pytest.approx(figures["peak_field_T"], rel=1e-6)
    assert np.interp(0, current - critical, current) == pytest.approx(figures["critical_current_A"], rel=1e-3)
    assert f"at {figures['critical_current_A']:.4g} A" in volute("tape", tmp_path / "magnet.yaml").stdout


def test_a_table_shows_its_points_and_where_it_ends(tmp_path):
    grid = np.stack(np.meshgrid([50, 65, 77], [0, 0.1, 0.5, 1], [0, 45, 90])).reshape(3, -1)
    np.savetxt(tmp_path / "ic.csv", np.vstack([grid, kim(*grid)]).T, "%.8g", ",", header="T,B,angle,Ic", comments="")
    deck = changed(DECK, {"tape.superconductor": {"law": "table", "table": "ic.csv"}, "cooling.temperature": 20})
    found = points(tmp_path, deck)["measured"]
    assert found.shape == (4, 36)
    np.testing.assert_allclose(found[3], kim(*found[:3]), rtol=1e-6)

    for name in ("ic.csv", "tape.pdf"):
        assert volute("tape", tmp_path / "magnet.yaml", "-o", tmp_path / name).returncode == 2
    assert volute("tape", tmp_path / "magnet.yaml", "-o", tmp_path / "tape.html").returncode == 0
    with chromium() as browser:
        browser.open(tmp_path / "tape.html")
        assert "measured only from 50 to 77 K" in browser.texts(".warnings li")[0]
        assert len(browser.find(".chart")) == 4
        for plot in browser.find(".plot canvas:first-child")[:3]:
            assert len(browser.painted(plot, (42, 145, 96))) > 50
