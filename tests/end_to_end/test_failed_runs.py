"""A run that fails exits with status 3 on every rank, keeps its finished steps and says why."""

import os
import resource
import signal
import time

import numpy as np
import pytest
from launcher import TIMEOUT, finish, simulate, started, write_deck
from magnets import plain_coil
from result_files import Results, assert_sound

pytestmark = pytest.mark.parametrize("ranks", [1, 2])


def assert_failed_cleanly(run, reason):
    assert run.summary["status"] == "failed"
    assert reason in run.summary["reason"]
    assert reason in run.process.stdout + run.process.stderr
    assert_sound(run)


def assert_fields_are_whole(run):
    assert len(run.fields.times) > 0
    assert set(run.fields.times) <= set(run.times)
    for name, values in run.fields.values.items():
        assert np.isfinite(values).all(), name
    assert run.fields.values["T"].min() > 76


def disturbed(folder, ranks, output, disturb):
    """Starts a run of a million steps, and after ten of them calls `disturb` with the ranks' process ids."""
    deck = write_deck(folder, plain_coil({"time": {"end": 1000, "max_step": 1e-3}, "output": output}))
    ids, series = folder / "ids", folder / "out" / "series.csv"
    note_id = ("sh", "-c", 'echo $$ >> "$0" && exec "$@"', ids)
    with started("run", deck, "-o", folder / "out", ranks=ranks, wrapper=note_id) as process:
        deadline = time.monotonic() + TIMEOUT
        while not series.exists() or (before := series.read_text()).count("\n") < 12:
            assert process.poll() is None and time.monotonic() < deadline
            time.sleep(0.02)
        disturb([int(word) for word in ids.read_text().split()])
        done = finish(process)
    assert done.returncode == 3, done.stderr
    assert series.read_text().startswith(before)
    return Results(folder / "out", done)


def test_a_coil_that_burns(tmp_path, ranks):
    deck = plain_coil({"source.current": [[0, 0], [1, 5000]], "time": {"end": 100, "tolerance": 0.01}})
    run = simulate(tmp_path, deck, ranks=ranks, status=3)
    assert_failed_cleanly(run, "1000 K")
    assert_fields_are_whole(run)
    assert run.series["max_temperature_K"][-2] <= 1000 < run.series["max_temperature_K"][-1]
    assert run.output_times[-1] == run.fields.times[-1] == run.times[-1]


def test_sigterm_to_one_rank(tmp_path, ranks):
    run = disturbed(tmp_path, ranks, {}, lambda ids: os.kill(ids[-1], signal.SIGTERM))
    assert_failed_cleanly(run, "interrupted")
    assert_fields_are_whole(run)
    assert run.output_times[-1] == run.fields.times[-1] == run.times[-1]


@pytest.mark.parametrize("name", ["pancakes.csv", "fields.e"])
def test_a_file_that_may_not_grow(tmp_path, ranks, name):
    # The limit comes after the start, since MPI sets itself up through large files.
    def limit(ids):
        size = (tmp_path / "out" / name).stat().st_size + 4000
        for process in ids:
            resource.prlimit(process, resource.RLIMIT_FSIZE, (size, size))

    output = {"times": [0.002, *(k / 20 for k in range(1, 1000))], "fields": name == "fields.e"}
    run = disturbed(tmp_path, ranks, output, limit)
    assert_failed_cleanly(run, name)
    if output["fields"]:
        assert_fields_are_whole(run)
