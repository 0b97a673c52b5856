"""Studies over several keys, whose runs go side by side."""

import contextlib
import csv
import json
import os
import signal
import time
from pathlib import Path

import pytest
from browser import chromium
from launcher import TIMEOUT, finish, needs, started, volute, write_deck
from magnets import changed, field_per_ampere, thin_coil

DECK = thin_coil({"mesh.azimuthal": 4, "output.fields": False, "time.end": 3})


def study(folder, *words):
    return ("study", write_deck(folder, DECK), "-o", folder / "study", "--json", "--jobs", "2", *words)


def wait_for_steps(process, *folders):
    needs("Gmsh")
    deadline = time.monotonic() + TIMEOUT
    files = [folder / "series.csv" for folder in folders]
    while not all(file.exists() and file.read_text().count("\n") > 20 for file in files):
        assert process.poll() is None
        assert time.monotonic() < deadline
        time.sleep(0.01)


def descendants(process):
    with contextlib.suppress(FileNotFoundError, ProcessLookupError):
        for child in Path(f"/proc/{process}/task/{process}/children").read_text().split():
            yield int(child)
            yield from descendants(child)


def test_a_grid_shows_its_numbers_and_goes_past_a_bad_value(tmp_path):
    vary = ("--vary", "magnet.inner_radius=30 mm,0.05", "--vary", "source.current.1.1=40,many,80")
    done = volute(*study(tmp_path, *vary, "--show", "least_margin.value", "--show", "events.9.time_s"))
    assert done.returncode == 3, done.stderr
    found = json.loads(done.stdout)
    assert [run["status"] for run in found["runs"]] == ["finished"] * 2 + ["failed"] * 2 + ["finished"] * 2
    assert found["reference"] is None
    assert "events.9.time_s" in found["notes"][0]
    rows = [row for row in csv.DictReader((tmp_path / "study/study.csv").open()) if row["status"] == "finished"]
    for row in rows:
        radius, current = float(row["magnet.inner_radius"]), float(row["source.current.1.1"])
        *_, last = csv.DictReader((tmp_path / "study" / row["folder"] / "series.csv").open())
        expected = current * field_per_ampere(changed(DECK, {"magnet.inner_radius": radius}))
        assert float(last["central_field_T"]) == pytest.approx(expected, rel=0.01)
        assert float(row["least_margin.value"]) == pytest.approx(1 - current / 1000, abs=2e-3)
    with chromium() as browser:
        browser.open(tmp_path / "study/report.html")
        assert browser.texts("#results h3")[0] == "least_margin.value"
        assert browser.texts("#results .legend span")[:2] == ["source.current.1.1 = 40", "source.current.1.1 = 80"]
        assert len(browser.painted(browser.find("#results canvas")[0], (31, 100, 180))) > 100


def test_a_number_that_no_summary_has_is_refused_before_any_run(tmp_path):
    done = volute(*study(tmp_path, "--vary", "title=a", "--show", "max_temprature_K"))
    assert (done.returncode, "Did you mean max_temperature_K?" in done.stderr) == (2, True)
    assert not (tmp_path / "study").exists()


def test_runs_go_side_by_side_and_on_from_where_they_were_interrupted(tmp_path):
    words = study(tmp_path, "--vary", "title=a,b,c", "--set", "time.max_step=0.005")
    folders = [tmp_path / "study" / f"title_{name}" for name in "ab"]
    with started(*words) as process:
        wait_for_steps(process, *folders)
        process.send_signal(signal.SIGINT)
        done = finish(process)
    assert [run["status"] for run in json.loads(done.stdout)["runs"]] == ["failed", "failed", "skipped"]
    done = volute(*words)
    assert (done.returncode, done.stderr.count("Going on from")) == (0, 2), done.stderr
    assert max(run["energy_error"] for run in json.loads(done.stdout)["runs"]) < 1e-3


def test_a_run_that_is_killed_does_not_end_the_study(tmp_path):
    words = study(tmp_path, "--vary", "time.max_step=1e-6,1,2")
    with started(*words) as process:
        wait_for_steps(process, tmp_path / "study/time.max_step_1e-6", tmp_path / "study/time.max_step_2")
        for each in descendants(process.pid):
            with contextlib.suppress(FileNotFoundError):  # The other runs are ending
                if any("1e-6/series" in os.readlink(link) for link in Path(f"/proc/{each}/fd").iterdir()):
                    os.kill(each, signal.SIGKILL)
        done = finish(process)
    first, *rest = json.loads(done.stdout)["runs"]
    assert (done.returncode, first["reason"]) == (3, "its process ended with signal 9")
    assert [run["status"] for run in rest] == ["finished", "finished"]
