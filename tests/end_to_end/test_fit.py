"""volute fit, on logs that closed forms give."""

import json
import re

import numpy as np
import pytest
from browser import chromium
from launcher import needs, side_by_side, simulate, volute, write_deck
from loops import Block, winding_block
from magnets import changed, radial_resistance, thin_coil

RC = "magnet.contact.resistance"
TRUE = thin_coil(
    {
        "title": "</script>",
        "magnet.terminals": {"kind": "tape"},
        "mesh": {"azimuthal": 4, "axial": 2, "air": {"growth": 1.5}},
        "source.current": [[0, 0], [0.2, 50], [0.6, 50], [0.6001, 0]],
        "time.end": 1,
    }
)
OFF = changed(TRUE, {RC: 5 * 7e-7})
TIMES = np.linspace(0, 1, 400)


@pytest.fixture(autouse=True)
def has_the_library():
    needs("cminpack")


def measured():
    """An inductance and a resistance side by side, with 1 % of noise: the field and the voltage."""
    block, resistance = winding_block(TRUE, 1), radial_resistance(TRUE)
    tau = 400**2 * block.mutual(block) / resistance
    corners, amperes = np.array(TRUE["source"]["current"]).T
    bends = np.diff([0, *np.diff(amperes) / np.diff(corners), 0])
    across = tau * (1 - np.exp(-np.maximum(TIMES[:, None] - corners, 0) / tau)) @ bends
    field = 400 * Block(0.04, 0.0408, -2e-3, 2e-3).central_field() * (np.interp(TIMES, corners, amperes) - across)
    noise = np.random.default_rng(1).normal(0, 0.01, (2, len(TIMES)))
    return [
        signal + np.abs(signal).max() * own for signal, own in zip((field, resistance * across), noise, strict=True)
    ]


def write_log(file, header, *columns, delimiter=","):
    np.savetxt(file, np.column_stack(columns), "%.6g", delimiter, header=header, comments="")
    return file


def fit(folder, log, *keys, deck=OFF, status=0, **launch):
    words = ("fit", write_deck(folder, deck), "--measured", log, "--vary", *keys, "-o", folder / "fit", "--json")
    done = volute(*words, **launch)
    assert done.returncode == status, done.stderr
    return json.loads(done.stdout) if status == 0 else done.stderr


def test_the_contact_resistance_from_a_field_and_the_fitted_deck_runs(tmp_path):
    field, _ = measured()
    log = write_log(
        tmp_path / "log.txt", "Time (ms);Central field (mT);note", 1e3 * TIMES, 1e3 * field, TIMES, delimiter=";"
    )
    found = fit(tmp_path, log, RC)
    # This coarse mesh's inductance is further off than the noise would explain, and the error must say so.
    miss, error = abs(found["values"][RC] - 7e-7), found["errors"][RC]
    assert 3 * np.sqrt(error**2 - found["mesh_errors"][RC] ** 2) < miss < 2 * error < 0.1 * 7e-7
    assert found["residual"] == pytest.approx(0.01, rel=0.2)
    assert [warning for warning in found["warnings"] if "misses" in warning or "tell" in warning] == []
    assert any('"note"' in warning for warning in found["warnings"])
    assert json.loads((tmp_path / "fit/fit.json").read_text()) == found

    run = simulate(tmp_path / "again", tmp_path / "fit/deck.yaml")
    assert np.std(np.interp(TIMES, run.times, run.series["central_field_T"]) - field) < 0.012 * field.max()
    assert (run.folder / "fields.e").exists()
    assert "--force" in fit(tmp_path, log, RC, status=2)
    with chromium() as browser:
        browser.open(tmp_path / "fit/report.html")
        assert browser.texts("h1") == ["Fit of </script>"]
        plot = browser.find(".chart canvas")[0]
        assert min(len(browser.painted(plot, colour)) for colour in ((31, 100, 180), (217, 85, 43))) > 100


def test_a_voltage_on_ranks(tmp_path):
    log = write_log(tmp_path / "scope.csv", "t,CH1", TIMES, measured()[1] / 10)
    found = fit(
        tmp_path, f"voltage_V={{file: {log}, column: CH1, scale: 10}}", RC, deck=changed(TRUE, {RC: 5e-7}), ranks=2
    )
    assert found["values"][RC] == pytest.approx(7e-7, rel=0.02)


def test_it_says_what_the_log_cannot_tell(tmp_path):
    log = write_log(tmp_path / "log.csv", "time_s,current_A,central_field_T,voltage_V", TIMES, TIMES, *measured())
    factor, critical = "magnet.contact.field_factor.0.1", "tape.superconductor.critical_current"
    deck = changed(TRUE, {"magnet.contact.field_factor": [[100, 1.3], [200, 1]]})
    found = fit(tmp_path, log, RC, factor, critical, deck=deck)
    assert list(found["columns"]) == ["voltage_V", "central_field_T"]
    assert found["errors"] == {RC: None, factor: None, critical: None}
    assert found["values"][RC] * found["values"][factor] == pytest.approx(7e-7, rel=0.05)
    said = "\n".join(found["warnings"])
    assert f"cannot tell {RC} and {factor} apart" in said
    assert f"cannot tell {critical}:" in said


def test_it_says_when_the_model_misses_the_log(tmp_path):
    log = write_log(tmp_path / "log.csv", "t (s),B (T)", TIMES, 1.1 * measured()[0])
    found = fit(tmp_path, log, RC, deck=TRUE)
    assert re.search("taken for central_field_T.*the model misses", " ".join(found["warnings"]))
    assert abs(found["values"][RC] - 7e-7) < 3 * found["errors"][RC]


def test_bad_input_is_refused_before_any_run(tmp_path):
    good = write_log(tmp_path / "good.csv", "time_s,central_field_T", TIMES, TIMES)
    faults = {
        "no number there": (good, "magnet.contact.resistence"),
        "whole number": (good, "magnet.pancakes"),
        "cannot start from 0": (good, "source.current.0.1"),
        "the key alone": (good, f"{RC}=1,2"),
        "no column that is named": (write_log(tmp_path / "a.csv", "t,pressure", TIMES, TIMES), RC),
        "too few": (write_log(tmp_path / "b.csv", "t,central_field_T", TIMES + 50, TIMES), RC),
        "nothing changes": (write_log(tmp_path / "c.csv", "t,central_field_T", TIMES, 0 * TIMES), RC),
        'has no "hall_T"': (f"hall_T={good}", RC),
        "lost.csv": (tmp_path / "lost.csv", RC),
    }
    deck = write_deck(tmp_path, OFF)
    commands = [("fit", deck, "--measured", log, "--vary", key, "-o", tmp_path / "fit") for log, key in faults.values()]
    for words, done in zip(faults, side_by_side(commands), strict=True):
        assert (done.returncode, words in done.stderr) == (2, True), done.stderr
    assert not (tmp_path / "fit").exists()
