"""A run that fails exits with status 3 on every rank, keeps its finished steps and says why."""

import os
import resource
import signal
import subprocess
import time

import numpy as np
import pytest
from launcher import SANITIZED, TIMEOUT, finish, simulate, started, volute, write_deck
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


# A limit on the address space would not do: what the heap has spare may last for the whole run.
MALLOC = b"""
#include <stdlib.h>
#include <unistd.h>
void* __libc_malloc(size_t);
void* malloc(size_t size) { return size > 10000 && access(getenv("FULL"), F_OK) == 0 ? NULL : __libc_malloc(size); }
"""


@pytest.mark.skipif(SANITIZED, reason="the sanitizers have their own malloc")
def test_a_rank_that_runs_out_of_memory_ends_all_and_leaves_a_checkpoint(tmp_path, ranks):
    subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-", "-o", tmp_path / "malloc.so"], input=MALLOC, check=True)
    deck = write_deck(tmp_path, plain_coil({"mesh.axial": 3, "time": {"end": 0.1, "max_step": 1e-4}}))
    ids, out = tmp_path / "ids", tmp_path / "out"
    script = 'echo $$ >> "$0/ids" && FULL="$0/full.$$" LD_PRELOAD="$0/malloc.so" exec "$@"'
    note_id = ("sh", "-c", script, tmp_path)
    with started("run", deck, "-o", out, ranks=ranks, wrapper=note_id) as process:
        while not (out / "series.csv").exists() or (out / "series.csv").read_text().count("\n") < 5:
            assert process.poll() is None
            time.sleep(0.01)
        (tmp_path / f"full.{ids.read_text().split()[-1]}").touch()
        done = finish(process)
    assert done.returncode == 3, done.stderr
    assert "out of memory" in done.stdout + done.stderr
    resumed = volute("run", deck, "-o", out, "--resume", "--set", "time.end=0.0002", ranks=ranks)
    assert resumed.returncode == 0, resumed.stderr
