"""A deck's size, air included, is judged before it is meshed."""

import re

import pytest
from launcher import SANITIZED, limited_to, simulate, volute, write_deck
from magnets import plain_coil

# The mesh of each would take over 5 GB, or minutes, so the limit would end a program that began it.
LARGE = {
    "winding": {"magnet.turns": 200, "magnet.pancakes": 80, "model.method": "reference", "mesh.azimuthal": 96},
    "air": {"mesh.azimuthal": 2000, "mesh.air": {"growth": 1.05, "size": 100}},
    "tetrahedra": {"mesh.air": {"cells": "tetrahedral", "growth": 1.05, "size": 100}},
}


def printed(name, text):
    return int(re.search(rf"^  {name} +(\d+)", text, re.MULTILINE)[1])


@pytest.mark.parametrize(("command", "part"), [("run", "tetrahedra"), ("run", "air"), ("mesh", "winding")])
def test_what_cannot_fit_is_refused(tmp_path, command, part):
    deck = write_deck(tmp_path, plain_coil({"mesh.axial": 5, **LARGE[part]}))
    done = volute(command, deck, "-o", tmp_path / "out", wrapper=limited_to(2000))
    assert done.returncode == 2, done.stderr
    for word in ("would not fit", "GB are free", "mesh.azimuthal", "mesh.air.growth"):
        assert word in done.stderr
    assert not (tmp_path / "out").exists()


def test_a_run_that_cannot_fit_is_still_described_and_its_mesh_written(tmp_path):
    """Its mesh takes 30 MB, and KLU2's factors over 1 GB."""
    changes = {"mesh.azimuthal": 64, "mesh.axial": 5, "mesh.air": {"growth": 1.3}, "solver.linear": "klu2"}
    deck, small = write_deck(tmp_path, plain_coil(changes)), limited_to(1000)
    estimated, counted = volute("check", deck, wrapper=small), volute("check", deck)
    assert estimated.returncode == counted.returncode == 0
    for words in ("without making the mesh", "would not fit here"):
        assert words in estimated.stdout
        assert words not in counted.stdout
    for name in ("cells", "unknowns", "expected memory"):
        assert printed(name, estimated.stdout) == pytest.approx(printed(name, counted.stdout), rel=0.1)
    assert volute("run", deck, "-o", tmp_path / "out", wrapper=small).returncode == 2
    assert volute("mesh", deck, "-o", tmp_path / "coil.e", wrapper=small).returncode == 0


@pytest.mark.skipif(SANITIZED, reason="the sanitizers take their own memory")
def test_the_expected_memory_grows_with_the_mesh_as_the_peak_does(tmp_path):
    """A difference, since what a process takes by itself depends on the machine's libraries."""

    def expected_and_peak(sectors):
        changes = {"mesh.azimuthal": sectors, "mesh.axial": 5, "mesh.air": {"growth": 1.3}, "solver.linear": "fourier"}
        run = simulate(tmp_path / str(sectors), plain_coil(changes | {"time": {"end": 1e-3, "tolerance": 0.1}}))
        checked = volute("check", run.folder / "deck.yaml")
        return printed("expected memory", checked.stdout), run.summary["peak_memory_MB"]

    small, large = expected_and_peak(16), expected_and_peak(96)
    assert large[0] - small[0] == pytest.approx(large[1] - small[1], rel=0.25)


def test_a_mesh_that_cannot_fit_is_still_described(tmp_path):
    deck = write_deck(tmp_path, plain_coil({"mesh.axial": 5, **LARGE["air"], "mesh.azimuthal": 10000}))
    done = volute("check", deck, wrapper=limited_to(2000))
    assert done.returncode == 0, done.stderr
    for words in ("inductance", "would not fit here", "Nor would its mesh", "at most 100 million cells"):
        assert words in done.stdout
