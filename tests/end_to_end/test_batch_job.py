"""The manual's Slurm job, with stand-ins for Slurm's three commands."""

import os
import re
import signal
import subprocess
import time
from pathlib import Path

import pytest
from launcher import INPUTS, MPI_SETTINGS, TIMEOUT, needs, write_deck
from magnets import plain_coil
from result_files import Results

SCRIPT = re.search(r"#!/bin/bash\n#SBATCH.*?(?=```)", (INPUTS.parent / "docs/checkpoints.md").read_text(), re.S)[0]
SLURM = {
    "srun": 'echo $$ > step && exec "$@"',
    "scancel": '[ "$*" = "--signal=TERM 7" ] && kill -TERM "$(cat step)"',
    "scontrol": 'echo "$*" > asked && cp results/mine/summary.json summary_when_asked',
}


@pytest.fixture
def job(tmp_path):
    """Starts the script on a deck."""
    needs("Gmsh")
    for name, line in SLURM.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{line}\n")
        (tmp_path / name).chmod(0o755)
    path = os.pathsep.join([str(tmp_path), str(Path(os.environ["VOLUTE"]).parent), os.environ["PATH"]])
    environment = os.environ | MPI_SETTINGS | {"PATH": path, "SLURM_JOB_ID": "7", "OMP_NUM_THREADS": "1"}

    def start(end):
        write_deck(tmp_path, plain_coil({"time": {"end": end, "max_step": 1e-3}})).rename(tmp_path / "my.yaml")
        return subprocess.Popen(["bash", "-c", SCRIPT], cwd=tmp_path, env=environment)

    return start


def test_it_requeues_itself_once_the_run_has_saved_and_not_when_that_ends(tmp_path, job):
    assert re.search(r"#SBATCH .*--signal=B:USR1@\d+ --requeue", SCRIPT)
    folder, first = tmp_path / "results/mine", job(2)
    deadline = time.monotonic() + TIMEOUT
    while not (folder / "series.csv").exists() or (folder / "series.csv").read_text().count("\n") < 5:
        assert first.poll() is None and time.monotonic() < deadline
        time.sleep(0.01)
    first.send_signal(signal.SIGUSR1)
    first.wait(TIMEOUT)
    assert (tmp_path / "asked").read_text() == "requeue 7\n"
    assert "interrupted" in (tmp_path / "summary_when_asked").read_text()

    (tmp_path / "asked").unlink()
    stopped = list(Results(folder, None).times)
    assert job(stopped[-1] + 0.005).wait(TIMEOUT) == 0
    assert list(Results(folder, None).times[: len(stopped)]) == stopped
    assert not (tmp_path / "asked").exists()


def test_it_fails_with_the_run(tmp_path, job):
    assert job(-1).wait(TIMEOUT) == 2
    assert not (tmp_path / "asked").exists()
