"""A run that is killed, damaged, extended or branched goes on to the results of one that never stopped."""

import json
import os
import re
import resource
import shutil
import signal
import time

import netCDF4
import numpy as np
import pytest
from launcher import TIMEOUT, finish, started, volute, write_deck
from magnets import changed, stressed_pair
from result_files import ENERGIES, Results, assert_close, assert_same_answer, assert_sound, unpack_stored

DECK = stressed_pair(
    {
        "heaters": [{"pancake": 1, "from": 3.2, "to": 3.6, "power": 30, "start": 1.3, "end": 1.35}],
        "probes": [{"name": "low", "quantity": "voltage", "pancake": 1}],
        "circuit": {
            "voltage_limit": 4e-3,
            "dump_resistance": 1e-3,
            "detection": [{"probe": "low", "threshold": 1e-3, "discrimination_time": 0.02, "start": 1.29}],
            "protection_delay": 0.03,
        },
        "output.checkpoint_every": 0,
    }
)

FLAT = ("--set", "mesh.curved=false")  # As the stored runs were


def run(folder, *options, deck=DECK, status=0, **launch):
    done = volute("run", write_deck(folder, deck), "-o", folder / "out", *options, **launch)
    assert done.returncode == status, done.stdout + done.stderr
    return Results(folder / "out", done) if status == 0 else done


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def rows(folder):
    try:
        return (folder / "out" / "series.csv").read_bytes().count(b"\n")
    except FileNotFoundError:
        return 0


def interfere(folder, after_rows, act, deck=DECK, ranks=1):
    """Resumes or starts the run, and once it has so many rows calls `act` with its ranks' process ids."""
    ids = folder / "ids"
    path = write_deck(folder, deck)
    ids.write_text("")
    note_id = ("sh", "-c", 'echo $$ >> "$0" && exec "$@"', ids)
    with started("run", path, "-o", folder / "out", "--resume", ranks=ranks, wrapper=note_id) as process:
        deadline = time.monotonic() + TIMEOUT
        while rows(folder) < after_rows or len(ids.read_text().split()) < ranks:
            assert process.poll() is None and time.monotonic() < deadline
            time.sleep(0.002)
        act([int(word) for word in ids.read_text().split()])
        return finish(process)


def send(number):
    return lambda ids: [os.kill(process, number) for process in ids]


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    whole = run(tmp_path_factory.mktemp("unbroken"))
    assert whole.events("dump_started")
    return whole


def assert_as_unbroken(found, unbroken):
    assert_sound(found)
    assert_same_answer(found, unbroken)
    assert [e["kind"] for e in found.summary["events"]] == [e["kind"] for e in unbroken.summary["events"]]
    assert_close(
        [e["time_s"] for e in found.summary["events"]], [e["time_s"] for e in unbroken.summary["events"]], 1e-4
    )
    for name in ("source_energy_J", "resistor_energy_J", "heater_energy_J"):
        assert found.summary[name] == pytest.approx(unbroken.summary[name], rel=1e-3)
    np.testing.assert_array_equal(found.pancakes["time_s"][:, 0], found.times)
    np.testing.assert_array_equal(found.stresses["time_s"], unbroken.stresses["time_s"])
    assert_close(found.fields.times, unbroken.fields.times, 1e-4)  # Some are the events'
    assert_close(found.fields.values["B_z"], unbroken.fields.values["B_z"], 1e-3)
    assert not list(found.folder.glob("*.partial"))


def test_kills_at_many_moments_on_changing_ranks(tmp_path, unbroken):
    for k, part in enumerate((0, 0.01, 0.2, 0.45, 0.7, 0.85)):
        done = interfere(tmp_path, int(part * len(unbroken.times)), send(signal.SIGKILL), ranks=2 if k == 3 else 1)
        assert done.returncode != 0
    assert_as_unbroken(run(tmp_path, "--resume", ranks=2), unbroken)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_saves_the_last_step(tmp_path, unbroken, number):
    deck = changed(DECK, {"output.checkpoint_every": "1 h"})
    assert interfere(tmp_path, 30, send(number), deck).returncode == 3
    stopped = Results(tmp_path / "out", None)
    resumed = run(tmp_path, "--resume", deck=deck)
    assert f"from t = {stopped.times[-1]:.9g} s" in resumed.process.stderr
    assert_as_unbroken(resumed, unbroken)


def test_sigusr1_saves_and_goes_on(tmp_path):
    done = interfere(tmp_path, 30, send(signal.SIGUSR1), changed(DECK, {"output.checkpoint_every": "1 h"}), ranks=2)
    assert done.returncode == 0
    (tmp_path / "out" / "checkpoint.bin").unlink()
    assert "from t = 0 s" not in run(tmp_path, "--resume").process.stderr


@pytest.mark.parametrize("damage", ["cut", "flipped"])
def test_a_damaged_checkpoint_falls_back_to_the_one_before(tmp_path, unbroken, damage):
    shutil.copytree(unbroken.folder, tmp_path / "out")
    latest = tmp_path / "out" / "checkpoint.bin"
    data = bytearray(latest.read_bytes())
    data[len(data) // 2] ^= 1
    latest.write_bytes(data if damage == "flipped" else data[:1000])
    resumed = run(tmp_path, "--resume")
    assert "checkpoint.bin is damaged" in resumed.process.stderr
    assert_as_unbroken(resumed, unbroken)


def test_an_older_checkpoints_lost_mesh_is_made_again(tmp_path):
    unpack_stored("format_2", tmp_path)
    deck, longer = shutil.copy(tmp_path / "out" / "deck.yaml", tmp_path / "magnet.yaml"), ("--set", "time.end=1.3")
    intact = run(tmp_path / "intact", "--from", tmp_path / "out", *longer, deck=deck)
    (tmp_path / "out" / "checkpoint.mesh.e").write_bytes(b"CDF")
    resumed = run(tmp_path, "--resume", *longer, deck=deck)
    assert "made again" in resumed.process.stderr
    assert_same_answer(resumed, intact)


@pytest.mark.parametrize("branch", [False, True])
def test_a_run_goes_on_without_its_fields(tmp_path, charged, unbroken, branch):
    origin = shutil.copytree(charged.folder, tmp_path / ("origin" if branch else "out"))
    (origin / "fields.e").unlink()
    options = ("--from", origin) if branch else ("--resume",)
    resumed = run(tmp_path, *options, wrapper=("env", "EXODUS_NETCDF4=1"))
    assert "warning: fields.e is missing" in resumed.process.stderr
    assert any("fields.e is missing" in warning for warning in resumed.summary["warnings"])
    later = unbroken.fields.times > charged.times[-1]
    assert_close(resumed.fields.times, unbroken.fields.times[later], 1e-4)
    assert_close(resumed.fields.values["B_z"], unbroken.fields.values["B_z"][later], 1e-3)
    assert (resumed.folder / "fields.e").read_bytes().startswith(b"CDF")
    assert '"frames":' in (resumed.folder / "report.html").read_text()


def as_stored(run):
    """The stored runs count the loss in the first turn's seam with the terminals'."""
    run.summary["contact_energy_J"] += run.summary.pop("terminal_energy_J")
    run.summary["terminal_energy_J"] = 0
    run.series["contact_loss_W"] += run.series.pop("terminal_loss_W")
    run.turns["contact_loss_W"][run.turns["turn"] == 0] = 0
    run.series.pop("current_margin", None)
    return run


def test_a_run_that_was_stored_in_format_1_goes_on(tmp_path):
    """The archive is never made again: each format keeps one of its own."""
    unpack_stored("format_1", tmp_path)
    deck, longer = tmp_path / "magnet.yaml", ("--set", "time.end=2")
    shutil.copy(tmp_path / "out" / "deck.yaml", deck)
    stored = (tmp_path / "out" / "series.csv").read_text()
    resumed = run(tmp_path, "--resume", *longer, deck=deck)
    assert (resumed.folder / "series.csv").read_text().startswith(stored)
    assert resumed.events("dump_started")
    anew = run(tmp_path / "anew", *longer, *FLAT, "--set", "time.tolerance=3e-4", deck=deck)
    assert_same_answer(as_stored(resumed), as_stored(anew))


@pytest.mark.parametrize(("name", "ranks"), [("format_1_nested", 1), ("format_1_nested", 2), ("format_2", 2)])
def test_nested_stacks_that_were_stored_in_a_dump_go_on(tmp_path, name, ranks):
    """Release d6489b3 wrote the first archive, when all inlets were one port."""
    unpack_stored(name, tmp_path / "stored")
    stored, longer = Results(tmp_path / "stored" / "out", None), ("--set", "time.end=1.5")
    deck = stored.folder / "deck.yaml"
    resumed = run(tmp_path, "--from", stored.folder, *longer, deck=deck, ranks=ranks)
    assert list(resumed.series) == list(stored.series)
    np.testing.assert_array_equal(resumed.series["current_A"][: len(stored.times)], stored.series["current_A"])
    anew = run(tmp_path / "anew", *longer, *FLAT, deck=deck)
    kinds = [e["kind"] for e in resumed.summary["events"] if e["kind"] != "estimate_began"]
    assert kinds == [e["kind"] for e in anew.summary["events"]]
    assert resumed.events("estimate_began") == [1.25]
    for column in ("current_A", "central_field_T", "magnetic_energy_J", "inner_V"):
        assert_close(resumed.row(1.5)[column], anew.row(1.5)[column], 2e-3, column, np.abs(anew.series[column]).max())
    assert resumed.summary["energy_balance_error"] < 5e-3


def test_a_run_that_was_stored_on_a_changed_mesh_goes_on(tmp_path):
    unpack_stored("format_3", tmp_path)
    stored = Results(tmp_path / "out", None)
    assert stored.events("mesh_changed")
    deck, longer = shutil.copy(stored.folder / "deck.yaml", tmp_path / "magnet.yaml"), ("--set", "time.end=0.215")
    resumed, anew = run(tmp_path, "--resume", *longer, deck=deck), run(tmp_path / "anew", *longer, deck=deck)
    np.testing.assert_array_equal(resumed.times[: len(stored.times)], stored.times)
    assert resumed.heat == pytest.approx(anew.heat, rel=0.01)
    assert resumed.row(0.215)["max_temperature_K"] - 77 == pytest.approx(
        anew.row(0.215)["max_temperature_K"] - 77, 0.01
    )


def test_a_released_run_keeps_its_mesh_under_a_deck_that_gives_none(tmp_path):
    unpack_stored("format_1_nested", tmp_path / "stored")
    origin = tmp_path / "stored" / "out"
    bare, longer = tmp_path / "bare.yaml", ("--from", origin, "--set", "time.end=1.3")
    bare.write_text(re.sub(r"^(model|mesh):\n( .*\n)+", "", (origin / "deck.yaml").read_text(), flags=re.M))
    assert "azimuthal" not in bare.read_text()
    given = run(tmp_path / "given", *longer, deck=origin / "deck.yaml")
    assert_same_answer(run(tmp_path, *longer, deck=bare), given)


def rewrite(path, change):
    """As netCDF-4, with the variables the other way round. `change` may alter their values and the attributes."""
    with netCDF4.Dataset(path) as old:
        old.set_auto_mask(False)
        sizes = {name: len(dimension) for name, dimension in old.dimensions.items()}
        attributes = old.__dict__
        shapes = {name: variable.dimensions for name, variable in old.variables.items()}
        values = {name: variable[...] for name, variable in old.variables.items()}
    change(values, attributes)
    with netCDF4.Dataset(path, "w") as new:
        new.setncatts(attributes)
        for name, size in sizes.items():
            new.createDimension(name, size)
        for name in reversed(values):
            new.createVariable(name, values[name].dtype, shapes[name])[...] = values[name]


def test_a_checkpoint_describes_itself_whatever_its_order(tmp_path, charged, unbroken):
    shutil.copytree(charged.folder, tmp_path / "out")
    latest = tmp_path / "out" / "checkpoint.bin"
    with netCDF4.Dataset(latest) as file:
        assert file["time"][:].tolist() == charged.times[:-4:-1].tolist()
        assert (file["circulation"].dimensions, file["circulation"].units) == (("step", "edge"), "A")
        assert 77 + file["temperature_rise"][0].max() == pytest.approx(charged.series["max_temperature_K"][-1])
    rewrite(latest, lambda values, attributes: None)
    resumed = run(tmp_path, "--resume")
    assert "damaged" not in resumed.process.stderr
    assert_as_unbroken(resumed, unbroken)
    rewrite(latest, lambda values, attributes: attributes.update(format_version=np.int32(5), checksum="its own"))
    assert "Use a newer Volute" in run(tmp_path, "--resume", status=2).stderr


def test_a_damaged_format_number_is_damage_and_no_later_format(tmp_path, charged, unbroken):
    shutil.copytree(charged.folder, tmp_path / "out")
    rewrite(
        tmp_path / "out" / "checkpoint.bin", lambda values, attributes: attributes.update(format_version=np.int32(6))
    )
    resumed = run(tmp_path, "--resume")
    assert "checkpoint.bin is damaged" in resumed.process.stderr
    assert_as_unbroken(resumed, unbroken)


def test_a_folder_from_before_checkpoints_opens_and_is_not_resumed(tmp_path):
    unpack_stored("without_checkpoints", tmp_path)
    before = contents(tmp_path / "out")
    deck = shutil.copy(tmp_path / "out" / "deck.yaml", tmp_path / "magnet.yaml")
    assert "no checkpoint" in run(tmp_path, "--resume", deck=deck, status=2).stderr
    assert contents(tmp_path / "out") == before
    assert volute("report", tmp_path / "out").returncode == 0
    again, stored = as_stored(run(tmp_path / "anew", *FLAT, deck=deck)), as_stored(Results(tmp_path / "out", None))
    for table in (stored.series, stored.turns):
        del table["max_temperature_K"]  # Its conduction was not monotone, which shows on so coarse a mesh
    assert_same_answer(again, stored)
    was, now = (sum(Results(each.folder, None).summary[name] for name in ENERGIES[:2]) for each in (stored, again))
    compared = json.loads(volute("compare", stored.folder, again.folder, "--json").stdout)
    assert compared["energy_error"] == pytest.approx(abs(now / was - 1))


def test_an_early_crash_goes_on_from_the_start(tmp_path, unbroken):
    deck = changed(DECK, {"output.checkpoint_every": "1 h", "output.crossings": [50]})
    interfere(tmp_path, 10, send(signal.SIGKILL), deck)
    resumed = run(tmp_path, "--resume", deck=deck)
    assert "from t = 0 s" in resumed.process.stderr
    assert (resumed.summary["initial_temperature_K"], resumed.summary["crossings"]) == (77, [])
    assert_as_unbroken(resumed, unbroken)


def test_a_branch_may_stop_below_an_earlier_peak(tmp_path, unbroken):
    peak, heater = unbroken.summary["max_temperature_K"], DECK["heaters"][0]
    assert unbroken.series["max_temperature_K"][-1] < peak - 2
    again = {
        "heaters": [heater, heater | {"start": 1.6, "end": 2}],
        "time": {"end": 2, "stop_at_temperature": peak - 1},
    }
    branch = run(tmp_path, "--from", unbroken.folder, deck=changed(DECK, again))
    assert branch.series["max_temperature_K"][-1] == pytest.approx(peak - 1, abs=0.02)
    assert branch.summary["crossings"][0]["time_s"] > 1.6


def test_without_a_folder_the_last_run_is_resumed(tmp_path, charged):
    for name, age in (("magnet", 100), ("magnet_3", 0), ("magnet_4", 50)):
        shutil.copytree(charged.folder, tmp_path / "results" / name)
        os.utime(tmp_path / "results" / name / "series.csv", (time.time() - age,) * 2)
    done = volute("run", write_deck(tmp_path, changed(DECK, {"time.end": 1.26})), "--resume", cwd=tmp_path)
    assert done.stdout.endswith("results/magnet_3\n")


def test_a_deck_in_its_own_folder_is_not_replaced(tmp_path):
    (tmp_path / "out").mkdir()
    deck = write_deck(tmp_path, DECK).rename(tmp_path / "out" / "deck.yaml")
    before = contents(tmp_path / "out")
    run(tmp_path, "--resume", deck=deck, status=2)
    assert contents(tmp_path / "out") == before


@pytest.mark.parametrize("lost", ["checkpoint*.bin", "series.csv"])
def test_without_a_usable_checkpoint_nothing_is_touched(tmp_path, unbroken, lost):
    shutil.copytree(unbroken.folder, tmp_path / "out")
    for path in (tmp_path / "out").glob(lost):
        path.write_bytes(b"VOLUTECP")
    before = contents(tmp_path / "out")
    assert "cannot be resumed" in run(tmp_path, "--resume", status=2).stderr
    assert contents(tmp_path / "out") == before


@pytest.fixture(scope="module")
def charged(tmp_path_factory):
    """Up to an output time of the whole run, with another future."""
    future = {
        "time.end": 1.25,
        "heaters.0.power": 1,
        "circuit.dump_resistance": 5,
        "source.current": [[0, 0], [1, 110], [1.25, 110], [2, 0]],
    }
    return run(tmp_path_factory.mktemp("charged"), deck=changed(DECK, future))


def test_one_charged_magnet_starts_another_future(tmp_path, charged, unbroken):
    before = contents(charged.folder)
    assert_as_unbroken(run(tmp_path, "--from", charged.folder, ranks=2), unbroken)
    assert contents(charged.folder) == before


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"magnet.contact.resistance": 2e-8}, "magnet.contact.resistance"),
        ({"tape.layers.1.thickness": 99e-6}, "tape.layers.1.thickness"),
        ({"magnet.defects.0.jc_factor": 0.4}, "magnet.defects.0.jc_factor"),
        ({"source.current": [[0, 0], [1, 111]]}, "source.current"),
        ({"heaters.0.start": 1.2}, "heaters"),
        ({"heaters.0.from": 1.2}, "heaters"),
        ({"circuit.open_at": 1.1}, "circuit.open_at"),
        ({"time.end": 1.1, "output.times": []}, "time.end"),
    ],
)
def test_a_changed_past_is_refused_by_its_key(tmp_path, charged, changes, key):
    shutil.copytree(charged.folder, tmp_path / "out")
    assert f" {key}: " in run(tmp_path, "--resume", deck=changed(DECK, changes), status=2).stderr
    assert contents(tmp_path / "out") == contents(charged.folder)


def test_a_checkpoint_that_does_not_fit_is_a_clear_error(tmp_path, unbroken):
    def limit(ids):
        size = (tmp_path / "out" / "checkpoint.previous.bin").stat().st_size // 2
        resource.prlimit(ids[0], resource.RLIMIT_FSIZE, (size, size))

    done = interfere(tmp_path, 12, limit)
    assert done.returncode == 3
    assert "cannot write" in done.stderr
    assert "checkpoint.bin" in done.stderr
    assert_sound(Results(tmp_path / "out", done))
    assert_as_unbroken(run(tmp_path, "--resume"), unbroken)


def test_two_runs_cannot_share_a_folder(tmp_path):
    def intrude(ids):
        os.kill(ids[0], signal.SIGSTOP)
        try:
            assert "another run" in run(tmp_path, "--force", status=2).stderr
        finally:
            os.kill(ids[0], signal.SIGCONT)

    assert interfere(tmp_path, 5, intrude).returncode == 0
