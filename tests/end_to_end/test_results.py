"""The result files: what they hold, and that they agree with each other."""

import numpy as np
import pytest
from launcher import simulate, volute, write_deck
from magnets import plain_coil, stressed_pair
from result_files import ENERGIES, LOSSES, assert_close, assert_sound

TITLE = 'Spule "µ": 50 % {Ic}, it\'s #1 \\ <b> & [Ω]\n磁石 ' + "é" * 90
CORNERS = [0.7, 1.1]
OUTPUT_TIMES = [0.3, 0.7, 1.234567, 1.5]
MAX_STEP = 0.04
DECK = stressed_pair(
    {
        "title": TITLE,
        "source": {"current": [[0, 0], [0.7, 80], [1.1, 60]], "background_field": 0.05},
        "time.max_step": MAX_STEP,
        "output.times": OUTPUT_TIMES[:-1],
    }
)


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("run"), DECK)


def test_series_has_its_columns_and_a_row_for_each_step(run):
    assert ",".join(run.series) == (
        "time_s,current_A,voltage_V,central_field_T,max_temperature_K,"
        "winding_loss_W,contact_loss_W,terminal_loss_W,magnetic_energy_J,current_margin"
    )
    assert_sound(run)
    at_rest = {"central_field_T": 0.05, "max_temperature_K": 77, "current_margin": 1}
    assert run.row(0) == dict.fromkeys(run.series, 0) | at_rest
    assert_close(run.series["current_A"], np.interp(run.times, *np.transpose(DECK["source"]["current"])), 1e-9)


def test_turns_has_every_physical_turn_at_every_output_time(run):
    assert ",".join(run.turns) == "time_s,pancake,turn,radial_current_A,contact_loss_W,max_temperature_K"
    keys = list(zip(run.turns["time_s"], run.turns["pancake"], run.turns["turn"], strict=True))
    assert keys == [(time, pancake, turn) for time in OUTPUT_TIMES for pancake in (1, 2) for turn in range(8)]


def test_summary_describes_the_run(run):
    summary = run.summary
    assert (summary["status"], summary["ranks"], summary["threads"]) == ("finished", 1, 1)
    assert "time.end" in summary["reason"]
    assert volute("--version").stdout.split()[:2] == ["volute", summary["version"]]
    assert summary["execution_space"] in ("Serial", "OpenMP", "Cuda")
    # Turns 0 and 7 and a bundle; and turns 0, 3, 4, 5 and 7 with what lies between.
    assert summary["effective_turns"] == [3, 7]
    assert summary["linear_solves"] >= summary["steps"]
    assert min(summary["unknowns"], summary["wall_s"], summary["peak_memory_MB"], sum(summary["timers"].values())) > 0
    assert summary["max_temperature_K"] == pytest.approx(run.series["max_temperature_K"].max(), rel=1e-12)


def test_busy_time_is_split_by_the_timers_and_leaves_out_waiting(tmp_path):
    """On the root alone KLU2 works, while the other rank waits in MPI."""
    summary = simulate(tmp_path, stressed_pair(), "solver.linear=klu2", ranks=2).summary
    root, other = summary["by_rank"]
    for share in root, other:
        assert set(share["busy_by_phase_s"]) <= set(summary["timers"])
        assert 0.8 * share["busy_s"] < sum(share["busy_by_phase_s"].values()) <= share["busy_s"] < summary["wall_s"]
        assert min(share[f"{kind}_per_step"] for kind in ("messages", "bytes", "reductions")) > 1
    assert other["busy_by_phase_s"]["triangular_solves"] < root["busy_by_phase_s"]["triangular_solves"] / 2


def test_energies_are_the_integrals_of_the_series(run):
    def integral(values):
        return np.sum(np.diff(run.times) * (values[1:] + values[:-1]) / 2)

    for energy, loss in zip(ENERGIES, LOSSES, strict=True):
        assert run.summary[energy] == pytest.approx(integral(run.series[loss]), rel=5e-3)
    supplied = integral(run.series["voltage_V"] * run.series["current_A"])
    assert run.heat + run.series["magnetic_energy_J"][-1] == pytest.approx(supplied, rel=1e-2)
    assert run.summary["energy_balance_error"] < 1e-2


def test_progress_goes_to_stderr_and_the_summary_to_stdout(run):
    assert "100 %" in run.process.stderr
    assert "100 %  t =" not in run.process.stdout
    assert "finished" in run.process.stdout
    assert str(run.folder) in run.process.stdout


def test_steps_land_on_corners_and_output_times(run):
    assert set(CORNERS + OUTPUT_TIMES) <= set(run.times)


def test_no_step_is_longer_than_max_step(run):
    assert 0.9 * MAX_STEP < np.diff(run.times).max() <= MAX_STEP * (1 + 1e-5)


def test_turns_sum_to_the_contact_loss(run):
    for time in OUTPUT_TIMES:
        assert run.profile(time, "contact_loss_W").sum() == pytest.approx(run.row(time)["contact_loss_W"], rel=1e-6)


def test_no_turn_is_hotter_than_the_magnet(run):
    for time in OUTPUT_TIMES:
        assert 77 < run.profile(time, "max_temperature_K").max() <= run.row(time)["max_temperature_K"] + 1e-9


def test_fields_has_its_variables_at_the_output_times(run):
    vectors = {f"{name}_{axis}" for name in ("B", "J", "force_density") for axis in "xyz"}
    assert set(run.fields.values) == vectors | {"T", "loss_density", "J_over_Jc"}
    assert list(run.fields.times) == OUTPUT_TIMES
    assert (run.fields.volumes > 0).all()
    for name, values in run.fields.values.items():
        assert np.isfinite(values).all() and values.any(), name
    assert not run.fields.vector("J")[:, run.fields.inside("air")].any()


def test_loss_density_integrates_to_the_losses(run, tmp_path):
    flat = simulate(tmp_path, DECK, "mesh.curved=false")
    powers = flat.fields.values["loss_density"] @ flat.fields.volumes
    assert powers == pytest.approx([flat.loss(time) for time in OUTPUT_TIMES], rel=1e-3)
    # Curved cells are drawn with 32 planes, and in the seam up to a pitch from their place.
    powers = run.fields.values["loss_density"] @ run.fields.volumes / np.sinc(1 / 16)
    assert powers == pytest.approx([run.loss(time) for time in OUTPUT_TIMES], rel=150e-6 / 0.04)


def test_fields_are_the_same_on_three_ranks(run, tmp_path):
    fields = simulate(tmp_path, DECK, ranks=3).fields
    assert [path.name for path in (tmp_path / "out").glob("fields*")] == ["fields.e"]
    np.testing.assert_array_equal(fields.times, run.fields.times)
    np.testing.assert_array_equal(fields.volumes, run.fields.volumes)
    for name, values in run.fields.values.items():
        start = 77 if name == "T" else 0
        assert_close(fields.values[name] - start, values - start, 1e-3, name)


def test_the_saved_deck_repeats_the_run_and_keeps_an_odd_title(run, tmp_path):
    again = simulate(tmp_path, run.folder / "deck.yaml")
    assert again.summary["title"] == run.summary["title"] == TITLE
    assert (again.folder / "deck.yaml").read_bytes() == (run.folder / "deck.yaml").read_bytes()
    assert "tolerance:" in (run.folder / "deck.yaml").read_text(encoding="utf-8")
    for name, column in run.series.items():
        assert_close(again.series[name], column, 1e-6, name)


def test_a_run_stops_at_a_temperature_and_reports_crossings(tmp_path):
    changes = {
        "source.current": [[0, 0], [10, 1000]],
        "time": {"end": 10, "stop_at_temperature": 90},
        "output.crossings": [85, 80, 200],
    }
    run = simulate(tmp_path, plain_coil(changes))
    assert run.summary["status"] == "stopped"
    assert "90 K" in run.summary["reason"]
    temperatures = run.series["max_temperature_K"]
    assert temperatures[-2] < 90 <= temperatures[-1] < 90.2
    assert run.output_times[-1] == run.fields.times[-1] == run.times[-1] < 10
    assert [crossing["temperature_K"] for crossing in run.summary["crossings"]] == [80, 85, 90]
    for crossing in run.summary["crossings"]:
        assert np.interp(crossing["time_s"], run.times, temperatures) == pytest.approx(crossing["temperature_K"], 1e-4)
        assert crossing["current_A"] == pytest.approx(100 * crossing["time_s"])


def test_default_folders_are_numbered_and_fields_can_be_left_out(tmp_path):
    deck = write_deck(tmp_path, plain_coil({"source.current": [[0, 0], [1, 0]], "output.fields": False}))
    for name in ("magnet", "magnet_2"):
        assert volute("run", deck, cwd=tmp_path).returncode == 0
        files = {path.name for path in (tmp_path / "results" / name).iterdir()}
        tables = {"series.csv", "turns.csv", "pancakes.csv", "stresses.csv"}
        checkpoints = {"checkpoint.bin", "checkpoint.previous.bin"}
        assert files == {"deck.yaml", "summary.json", "report.html"} | tables | checkpoints
