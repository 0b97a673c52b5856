"""Starts the program as a user would, alone or on MPI ranks, and never waits for it for ever."""

import contextlib
import functools
import json
import os
import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from result_files import Results

INPUTS = Path(__file__).resolve().parents[2] / "inputs"
LEFT_OUT = os.environ.get("VOLUTE_LEFT_OUT", "").lower().split()  # Optional libraries that this build lacks
SANITIZED = os.environ.get("VOLUTE_SANITIZE") == "1"
TIMEOUT = 1500 if SANITIZED else 300  # Seconds, after which a run counts as hung

# Open MPI's settings, as variables so that another MPI ignores them.
MPI_SETTINGS = {
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_plm_rsh_agent": "false",
    "OMPI_MCA_orte_execute_quiet": "1",
}


@functools.cache
def mpiexec(ranks):
    """The words that start ranks, on fewer cores if need be. Open MPI keeps its flags, but renames their variables."""
    program = os.environ.get("VOLUTE_MPIEXEC", "mpiexec")
    version = subprocess.run([program, "--version"], capture_output=True, text=True, check=False).stdout
    flags = ("--allow-run-as-root", "--oversubscribe", "--bind-to", "none")
    return (program, *(flags if re.search("Open MPI|OpenRTE", version) else ()), "-n", str(ranks))


def shared_file(name):
    folder = os.environ.get("VOLUTE_SHARED_DIR")
    if not folder or not Path(folder, name).is_file():
        pytest.skip(f"needs {name} in VOLUTE_SHARED_DIR")
    return Path(folder, name)


def needs(*names):
    for name in names:
        if name.lower() in LEFT_OUT:
            pytest.skip(f"needs a build with {name}")


def skip_if_refused_for_a_library(messages):
    needs(*re.findall(r"this Volute was built without (\w+)", messages))


def limited_to(megabytes):
    """A wrapper that limits the address space. OpenBLAS would reserve some of it for every core."""
    if SANITIZED:
        pytest.skip("AddressSanitizer needs terabytes of address space")
    return ("sh", "-c", f'ulimit -v {megabytes * 1000} && OPENBLAS_NUM_THREADS=1 exec "$@"', "sh")


def gmsh(folder, script, *options):
    """Meshes a .geo file, or the text of one, into `folder`."""
    needs("Gmsh")
    if not shutil.which("gmsh"):
        pytest.skip("needs the program gmsh")
    folder.mkdir(parents=True, exist_ok=True)
    if not isinstance(script, Path):
        (folder / "mesh.geo").write_text(script)
        script = folder / "mesh.geo"
    command = ["gmsh", "-3", script, "-o", folder / "mesh.msh", *map(str, options)]
    subprocess.run(command, check=True, capture_output=True, env=os.environ | MPI_SETTINGS, timeout=TIMEOUT)
    return folder / "mesh.msh"


def write_deck(folder, deck):
    """Writes a deck as JSON, which is YAML, with each key on its own line. A path stands for itself."""
    if isinstance(deck, Path):
        return deck
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / "magnet.yaml"
    path.write_text(json.dumps(deck, indent=1, ensure_ascii=False), encoding="utf-8")
    return path


@contextlib.contextmanager
def started(*arguments, ranks=1, threads=1, wrapper=(), cwd=None, program=None):
    """The running process. Each rank starts through `wrapper`."""
    launcher = mpiexec(ranks) if ranks > 1 else ()
    with subprocess.Popen(
        [str(word) for word in (*launcher, *wrapper, program or os.environ["VOLUTE"], *arguments)],
        env=os.environ | MPI_SETTINGS | {"OMP_NUM_THREADS": str(threads)},
        cwd=cwd,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    ) as process:
        try:
            yield process
        except AssertionError:
            if process.poll() is not None and not process.stderr.closed:
                skip_if_refused_for_a_library(process.stderr.read())
            raise
        finally:
            process.terminate()  # Unlike a kill, this lets mpirun end its ranks
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(10)
            process.kill()


def finish(process, timeout=TIMEOUT):
    stdout, stderr = process.communicate(timeout=timeout)
    skip_if_refused_for_a_library(stdout + stderr)
    return subprocess.CompletedProcess(process.args, process.returncode, stdout, stderr)


def volute(*arguments, **options):
    with started(*arguments, **options) as process:
        return finish(process)


def side_by_side(commands):
    """Short commands spend most of their time waiting for MPI to start."""
    with ThreadPoolExecutor(4) as pool:
        return list(pool.map(lambda words: volute(*words), commands))


def simulate(folder, deck, *settings, status=0, **options):
    """Runs a deck into `folder`/out, with KEY=VALUE settings, and expects an exit status."""
    overrides = [word for setting in settings for word in ("--set", setting)]
    done = volute("run", write_deck(folder, deck), "-o", folder / "out", *overrides, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return Results(folder / "out", done)
