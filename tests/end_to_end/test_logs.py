"""Tables as instruments log them: noisy, growing, and of a million rows."""

import numpy as np
import pytest
import yaml
from launcher import simulate, volute, write_deck
from magnets import plain_coil
from result_files import Results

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


def test_a_log_that_has_grown_resumes_its_run(tmp_path):
    times = np.linspace(0, 2, 801)
    amperes = np.interp(times, *CLEAN.T) + np.random.default_rng(2).normal(0, 0.05, times.size)
    deck = plain_coil({"source.current": {"file": "log.csv", "scale": "100 A/V"}})
    save(tmp_path / "log.csv", "Time (s),Shunt (mV)", times[:300], 10 * amperes[:300])
    before = simulate(tmp_path, deck, "time.end=0.7").series["current_A"].copy()
    save(tmp_path / "log.csv", "Time (s),Shunt (mV)", times, 10 * amperes)
    for end, ranks in ((1.2, 2), (2, 1)):
        arguments = (tmp_path / "magnet.yaml", "-o", tmp_path / "out", "--resume", "--set", f"time.end={end}")
        done = volute("run", *arguments, ranks=ranks)
        assert done.returncode == 0, done.stderr

    grown = Results(tmp_path / "out", done)
    clean = simulate(tmp_path / "clean", plain_coil({"source.current": CLEAN.tolist()}), "time.end=2")
    assert np.array_equal(grown.series["current_A"][: before.size], before)
    rows = np.array(yaml.safe_load((tmp_path / "out" / "deck.yaml").read_text())["source"]["current"], dtype=float)
    assert np.interp(grown.series["time_s"], *rows.T) == pytest.approx(grown.series["current_A"], abs=1e-6)
    assert grown.summary["contact_energy_J"] == pytest.approx(clean.summary["contact_energy_J"], rel=0.01)
