"""volute compare and volute study, on a magnet small enough to run in a fraction of a second."""

import csv
import json
import shutil
import signal

import pytest
from launcher import finish, needs, started

CURVES = ("temperature_rise", "loss", "field", "voltage")
DECK = """
tape:
  width: 4 mm
  layers: [{material: rebco, thickness: 2 um}, {material: copper, thickness: 145 um}]
  superconductor: {critical_current: 230 A}
magnet:
  turns: 8
  inner_radius: 40 mm
  contact: &contact {resistance: 1e-9, conductance: 2e3}
  terminals: {thickness: 3 mm, material: copper, contact: *contact}
model: {effective_turns: 4}
mesh: {azimuthal: 8, axial: 1, air: {growth: 2}}
source: {current: [[0, 0], [2, 85]]}
cooling: {temperature: 77 K}
time: {end: 4 s}
output: {fields: false}
"""
STUDY = ("study", "coil.yaml", "--set", "time.end=0.2")


def volute(folder, *arguments, status=0, ranks=1):
    with started(*arguments, cwd=folder, ranks=ranks) as process:
        done = finish(process, timeout=120)
    assert done.returncode == status, done.stderr
    return done


def study(folder, vary, *arguments, **options):
    return json.loads(volute(folder, *STUDY, "--vary", vary, "--json", *arguments, **options).stdout)


def column(table, key):
    return [run[key] for run in table["runs"]]


@pytest.fixture
def work(tmp_path):
    (tmp_path / "coil.yaml").write_text(DECK)
    return tmp_path


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("runs")
    (folder / "coil.yaml").write_text(DECK)
    volute(folder, "run", "coil.yaml", "-o", "free")
    volute(folder, "run", "coil.yaml", "-o", "limited", "--set", "time.max_step=0.037")
    volute(folder, "run", "coil.yaml", "-o", "magnetic", "--set", "physics=magnetic", "--set", "time.end=1.3")
    return folder


def test_time_steps_are_not_taken_for_model_error(runs):
    found = json.loads(volute(runs, "compare", "limited", "free", "--json").stdout)
    for curve in CURVES:
        assert 0 < found[curve]["epsilon"] < 5e-3
        assert 0 < found[curve]["one_minus_r2"] < 1e-4
    assert found["energy_error"] < 5e-3
    assert found["peak_rise_error"] < 5e-3
    assert found["same_span"]


def test_a_shorter_magnetic_run(runs):
    found = json.loads(volute(runs, "compare", "free", "magnetic", "--json").stdout)
    assert found["temperature_rise"] == {"epsilon": None, "one_minus_r2": None}
    assert found["peak_rise_error"] is None
    assert found["common_end_s"] == 1.3
    assert found["energy_error"] < 0.02
    assert "common span" in volute(runs, "compare", "free", "magnetic").stdout


def test_missing_and_damaged_folders(runs, work):
    assert "no such folder" in volute(work, "compare", runs / "free", "absent", status=2).stderr
    shutil.copytree(runs / "free", work / "damaged")
    series = work / "damaged/series.csv"
    series.write_text("".join(series.read_text().splitlines(keepends=True)[:5]))
    assert "cut short" in volute(work, "compare", "damaged", runs / "free", status=2).stderr
    (work / "damaged/summary.json").write_text("{")
    assert "summary.json" in volute(work, "compare", runs / "free", "damaged", status=2).stderr


def test_a_study_goes_on_past_a_bad_value_and_picks_up_again(work):
    vary = "mesh.azimuthal=8,-1,12,16,=A1"
    table = study(work, vary, status=3)
    assert column(table, "status") == ["finished", "failed", "finished", "finished", "failed"]
    assert table["reference"] == "16"
    assert "last good one" in table["notes"][0]
    first, _, second, last, _ = table["runs"]
    assert first["energy_error"] == pytest.approx(abs(first["energy_J"] / last["energy_J"] - 1))
    assert first["field"]["epsilon"] > second["field"]["epsilon"] > last["field"]["epsilon"] == 0
    assert table["error_left"]["energy"]["method"] == "richardson"

    folder = work / "results/coil_study"
    assert json.loads((folder / "study.json").read_text()) == table
    rows = list(csv.DictReader((folder / "study.csv").read_text().splitlines(keepends=True)))
    assert [row["value"] for row in rows] == ["8", "-1", "12", "16", "'=A1"]
    assert float(rows[0]["loss_epsilon"]) == first["loss"]["epsilon"]

    stamps = {file: file.stat().st_mtime_ns for file in folder.glob("*/*")}
    text = volute(work, *STUDY, "--vary", vary, status=3).stdout
    assert "Richardson" in text
    assert {file: file.stat().st_mtime_ns for file in folder.glob("*/*")} == stamps


def test_another_decks_run_is_kept_unless_forced(work):
    vary = "mesh.air={growth: 2, size: 4}"
    name = "mesh.air_growth_2_size_4"
    assert "The run finished" not in volute(work, *STUDY, "--vary", vary).stdout
    assert column(study(work, vary, "--set", "title=b"), "folder") == [name + "_2"]
    assert column(study(work, vary), "reused") == [True]
    forced = study(work, vary, "--set", "title=c", "--force")
    assert (column(forced, "folder"), column(forced, "reused")) == ([name], [False])


def test_a_key_that_is_never_valid_touches_nothing(work):
    assert "azimuthal" in volute(work, *STUDY, "--vary", "mesh.azimutal=8,12", status=2).stderr
    assert not (work / "results").exists()


def test_an_interruption_ends_the_study(work):
    needs("Gmsh")
    with started(*STUDY, "--vary", "time.max_step=1e-6,1", "--jobs", "1", "--json", cwd=work) as process:
        assert any("t = " in line for line in process.stderr)
        process.send_signal(signal.SIGTERM)
        output, _ = process.communicate(timeout=60)
    assert process.returncode == 3
    assert column(json.loads(output), "status") == ["failed", "skipped"]


def test_a_failed_run_is_repeated_on_two_ranks(work):
    before = study(work, "title=a,b")
    summary = work / "results/coil_study/title_b/summary.json"
    summary.write_text(json.dumps({"status": "failed", "reason": "it was interrupted"}))
    after = study(work, "title=a,b", ranks=2)
    assert column(after, "reused") == [True, False]
    assert column(after, "folder") == column(before, "folder")
    assert json.loads(summary.read_text())["ranks"] == 2
    assert after["runs"][0]["energy_error"] < 1e-3
