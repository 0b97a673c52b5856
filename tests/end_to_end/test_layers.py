"""Folders of the source depend one way."""

import subprocess

import pytest
from launcher import INPUTS

SCRIPT = INPUTS.parent / "scripts/check-layers"


def test_the_source_keeps_to_its_layers():
    done = subprocess.run([SCRIPT], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    ("folder", "included"),
    [
        ("discretization/mesh", "discretization/fem"),
        ("physics/magnetic", "physics/thermal"),
        ("physics/magnetic", "discretization/parallel"),
        ("io/deck", "physics/materials"),
        ("src/solver", "src/observers"),
        ("src/unheard_of", "src/process"),
    ],
)
def test_an_include_against_them_is_a_fault(tmp_path, folder, included):
    (tmp_path / folder).mkdir(parents=True)
    (tmp_path / folder / "a.cpp").write_text(f'#include "{included}/b.hpp"\n')
    done = subprocess.run([SCRIPT, tmp_path], capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert done.stderr.startswith(f"{folder}/a.cpp")


def test_a_mirror_that_is_not_counted_is_a_fault(tmp_path):
    (tmp_path / "src/solver").mkdir(parents=True)
    (tmp_path / "src/solver/a.cpp").write_text("auto host = Kokkos::create_mirror_view(x);\n")
    done = subprocess.run([SCRIPT, tmp_path], capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert "on_host" in done.stderr
