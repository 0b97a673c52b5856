"""Ranks, threads, linear solvers and a mesh from a file change nothing by more than 0.1 %."""

import os
from pathlib import Path

import pytest
from launcher import simulate, volute, write_deck
from magnets import stressed_pair
from result_files import assert_same_answer

DECK = stressed_pair()


@pytest.fixture(scope="module")
def baseline(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("baseline"), DECK)


def test_the_magnet_is_near_its_critical_current_and_warms(baseline):
    assert baseline.summary["linear_solver"] == "fourier"
    assert 0.8 < baseline.fields.values["J_over_Jc"][-1, baseline.fields.inside("winding_1")].max() < 1.2
    assert baseline.summary["max_temperature_K"] > 77.04


@pytest.mark.parametrize(
    ("solver", "ranks"),
    [
        ("auto", 2),
        ("fourier", 3),
        ("fourier", 7),
        ("cholmod", 1),
        ("cholmod", 3),
        ("klu2", 1),
        ("klu2", 2),
        ("mumps", 1),
        ("mumps", 3),
        ("superlu_dist", 1),
        ("superlu_dist", 2),
    ],
)
def test_ranks_and_solvers(baseline, tmp_path, solver, ranks):
    run = simulate(tmp_path, DECK, f"solver.linear={solver}", ranks=ranks)
    assert run.summary["ranks"] == ranks
    assert run.summary["linear_solver"] == ("cholmod" if solver == "auto" else solver)  # It has few sectors
    assert_same_answer(run, baseline)


@pytest.mark.parametrize("ranks", [2, 5])
def test_each_solver_and_the_parts_of_a_mesh_by_themselves(ranks):
    program = Path(os.environ["VOLUTE"]).with_name("test_solver")
    done = volute("--gtest_filter=Direct/*:OnRanks*", program=program, ranks=ranks)
    assert done.returncode == 0, done.stdout
    assert done.stdout.count("EachLibrary.TellsAnIndefiniteMatrixAndGoesOn/klu2 (") == ranks
    assert done.stdout.count("OnRanks.PartsOfASweptMeshMakeUpTheWhole (") == ranks


def test_two_threads(baseline, tmp_path):
    run = simulate(tmp_path, DECK, threads=2)
    assert run.summary["threads"] == 2
    assert_same_answer(run, baseline)


def test_the_mesh_read_back(baseline, tmp_path):
    done = volute("mesh", write_deck(tmp_path, DECK), "-o", tmp_path / "pair.e")
    assert done.returncode == 0, done.stderr
    run = simulate(tmp_path, DECK, "mesh={file: pair.e}")
    for name in ("unknowns", "effective_turns"):
        assert run.summary[name] == baseline.summary[name]
    assert_same_answer(run, baseline)
