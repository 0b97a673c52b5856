"""What `cmake --install` gives, moved to a path with spaces, and a user's program built against it."""

import os
import re
import subprocess
from pathlib import Path

import pytest
from launcher import LEFT_OUT, needs, simulate, volute, write_deck
from magnets import plain_coil

KIM = {"law": "my_kim", "critical_current": 100, "at": {"temperature": 70, "field": 0.1}}


def kim(temperature, field):
    return 100 * (90 - temperature) / 20 * 0.3 / (0.2 + field)


def cmake(*arguments):
    done = subprocess.run([os.environ["VOLUTE_CMAKE"], *arguments], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    cmake("--install", Path(os.environ["VOLUTE"]).parent, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "my programs")


@pytest.fixture(scope="module")
def own_program(prefix):
    """The example, with a further law under a name that is built in."""
    build, source = prefix.parent / "own build", prefix / "share/doc/volute/docs/own_law"
    further = 'volute::add_critical_current_law("table", [](const auto&) { return 1.0; });\n  return volute::run'
    (source / "main.cpp").write_text((source / "main.cpp").read_text().replace("return volute::run", further))
    cmake("-S", source, "-B", build, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    cmake("--build", build)
    return build / "volute_kim"


def test_the_installed_program_checks_an_installed_deck(prefix):
    done = volute("check", prefix / "share/volute/inputs/pancake_50.yaml", program=prefix / "bin/volute")
    assert done.returncode == 0, done.stderr


def test_the_manual_page_has_every_command_and_option(prefix):
    page = (prefix / "share/man/man1/volute.1").read_text().replace("\\-", "-")
    overview = volute("--help").stdout
    commands = re.findall(r"^  ([a-z][a-z-]+)  ", overview, re.MULTILINE)
    assert "run" in commands
    for command in commands:
        assert f"volute {command}" in page
        for option in re.findall(r"--[a-z-]+", overview + volute(command, "--help").stdout):
            assert option in page


def test_the_version_names_the_build(tmp_path):
    summary = simulate(tmp_path, plain_coil({"time.end": 0.01})).summary
    first, *rest = volute("--version", ranks=2).stdout.strip().splitlines()
    rows = dict(re.split("  +", row.strip(), maxsplit=1) for row in rest)
    assert first == f"volute {summary['version']}"
    assert rows["back end"] == summary["execution_space"]
    assert summary["linear_solver"] in rows["solvers"]
    assert re.fullmatch(r"[0-9a-f]{12,}(\+changes)?|unknown", rows["commit"])
    for library in ("Trilinos", "Kokkos", "Gmsh", "SuperLU_DIST", "MUMPS", "CHOLMOD", "Exodus"):
        assert library not in rows if library.lower() in LEFT_OUT else re.match(r"\d+\.\d", rows[library])


def test_an_added_law_acts_as_the_constant_that_it_gives_in_a_strong_background(tmp_path, own_program):
    """The coil's own field is a thousandth of the background, and it is driven to near Ic."""
    changes = {"physics": "magnetic", "source.background_field": 20, "source.current": [[0, 0], [1, kim(77, 20)]]}
    own = simulate(tmp_path / "own", plain_coil({**changes, "tape.superconductor": KIM}), program=own_program, ranks=2)
    constant = plain_coil({**changes, "tape.superconductor.critical_current": kim(77, 20)})
    expected = simulate(tmp_path / "constant", constant).series["winding_loss_W"][-1]
    assert own.series["winding_loss_W"][-1] == pytest.approx(expected, rel=0.01)


def test_an_added_law_takes_the_place_of_a_built_in_one(tmp_path, own_program):
    deck = write_deck(tmp_path, plain_coil({"tape.superconductor.law": "table"}))
    assert volute("check", deck, program=own_program).returncode == 0
    assert "tape.superconductor.table" in volute("check", deck).stderr


def test_only_the_users_program_knows_the_law(tmp_path, own_program):
    deck = write_deck(tmp_path, plain_coil({"tape.superconductor": KIM}))
    assert volute("check", deck, program=own_program).returncode == 0
    assert volute("check", deck).returncode == 2


@pytest.fixture(scope="module")
def two_magnets(prefix):
    build = prefix.parent / "two build"
    cmake(
        "-S", prefix / "share/doc/volute/docs/two_magnets", "-B", build, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}"
    )
    cmake("--build", build)
    return build / "two_magnets"


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_program_steps_two_simulations_in_turn_or_on_split_communicators(tmp_path, two_magnets, ranks):
    needs("Gmsh")
    deck = write_deck(tmp_path / "work", plain_coil({"time.end": 0.5}))
    done = volute(deck, program=two_magnets, ranks=ranks, cwd=deck.parent)
    assert (done.returncode, done.stderr) == (0, "")
    assert list(deck.parent.iterdir()) == [deck]
    fields = dict(re.fullmatch(r"(\S+) gives (\S+) T", line).groups() for line in done.stdout.splitlines())
    assert len(fields) == 2
    for k, (setting, field) in enumerate(fields.items()):
        expected = simulate(tmp_path / str(k), deck, setting).series["central_field_T"][-1]
        assert float(field) == pytest.approx(expected, rel=1e-9 if ranks == 1 else 1e-4)


def test_kokkos_gets_its_flags(tmp_path):
    deck = write_deck(tmp_path, plain_coil())
    helped = volute("--kokkos-help", "check", deck, "--kokkos-num-threads=1")
    assert (helped.returncode, helped.stderr) == (0, "")
    assert "--kokkos-disable-warnings" in helped.stdout
    assert "Kokkos did not take --kokkos-nothing" in volute("check", deck, "--kokkos-nothing").stderr
