"""Tables of a million rows, as instruments log them."""

import numpy as np
import pytest
from launcher import simulate, volute, write_deck
from magnets import plain_coil

ROWS = 1_000_000
CLEAN = np.array([[0, 0], [0.2, 0], [1, 50], [1.5, 50], [1.7, 20], [2, 20]])


def save(path, header, *columns):
    path.write_text(header + "\n" + "".join(map("{:.9f},{:.3f}\n".format, *(c.tolist() for c in columns))))


def test_a_noisy_log_runs_as_its_clean_waveform_does(tmp_path):
    random = np.random.default_rng(1)
    times = np.linspace(0, 2, ROWS)
    amperes = np.round(np.interp(times, *CLEAN.T) + random.normal(0, 0.02, ROWS), 2)
    amperes[0] = 0.003
    save(tmp_path / "log.csv", "Time (s),Current (A)", times + random.uniform(0, 1e-6, ROWS), amperes)

    clean = simulate(tmp_path / "clean", plain_coil({"source.current": CLEAN.tolist()}))
    logged = simulate(tmp_path, plain_coil({"source.current": "log.csv"}))
    assert any("1000000 rows were thinned" in warning for warning in logged.summary["warnings"])
    assert logged.summary["steps"] < 1.5 * clean.summary["steps"]
    assert logged.summary["contact_energy_J"] == pytest.approx(clean.summary["contact_energy_J"], rel=2e-3)
    assert logged.series["central_field_T"][-1] == pytest.approx(clean.series["central_field_T"][-1], rel=1e-3)

    (tmp_path / "log.csv").unlink()
    again = simulate(tmp_path / "again", tmp_path / "out" / "deck.yaml")
    assert np.array_equal(again.series["time_s"], logged.series["time_s"])
    assert np.array_equal(again.series["voltage_V"], logged.series["voltage_V"])


def test_the_last_of_a_million_critical_currents_is_checked(tmp_path):
    amperes = np.full(ROWS, 100.0)
    amperes[-1] = -1
    save(tmp_path / "ic.csv", "Position (m),Ic (A)", np.linspace(0, 3, ROWS), amperes)
    done = volute("check", write_deck(tmp_path, plain_coil({"magnet.along_tape": [{"critical_current": "ic.csv"}]})))
    assert done.returncode == 2
    assert f"ic.csv:{ROWS + 1}: found -1" in done.stderr
