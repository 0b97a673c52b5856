"""Bad input gets exit status 2 and one message, before any result is touched."""

import pytest
from launcher import volute, write_deck
from magnets import changed, plain_coil

OLD_RUN = dict.fromkeys(("summary.json", "series.csv", "turns.csv", "fields.e", "deck.yaml", "notes.txt"), "old")


def contents(folder):
    return {path.name: path.read_text(errors="replace") for path in folder.iterdir()}


@pytest.fixture
def occupied(tmp_path):
    folder = tmp_path / "out"
    folder.mkdir()
    for name, text in OLD_RUN.items():
        (folder / name).write_text(text)
    return folder


def refusal(folder, *arguments, ranks=1):
    """The one message of a run that must leave the folder as it was."""
    done = volute("run", *arguments, "-o", folder, ranks=ranks)
    assert done.returncode == 2, done.stderr
    assert done.stdout == ""
    assert done.stderr.count("error:") == 1
    assert contents(folder) == OLD_RUN
    return done.stderr


def place(deck, key):
    """FILE:LINE of a key that the deck has once."""
    name = key.split(".")[-1]
    (line,) = (number for number, text in enumerate(deck.read_text().splitlines(), 1) if f'"{name}":' in text)
    return f"{deck}:{line}"


@pytest.mark.parametrize(
    ("key", "value", "words", "ranks"),
    [
        ("magnet.trns", 10, ["turns"], 1),
        ("magnet.trns", 10, ["turns"], 3),
        ("tape.width", "4 A", ["4 A", "length"], 1),
        ("magnet.turns", -3, ["-3", "from 1"], 1),
        ("magnet.terminals.lead_length", 0, ["above 0"], 1),
        ("model.method", "exact", ["exact", "reference"], 1),
        ("solver.linear", "fourier", ["6 sectors", "at least 8"], 1),
    ],
)
def test_a_bad_value_is_named_with_its_file_and_line(tmp_path, occupied, key, value, words, ranks):
    deck = write_deck(tmp_path, plain_coil({"mesh.azimuthal": 6, key: value}))
    message = refusal(occupied, deck, "--force", ranks=ranks)
    assert message.count(place(deck, key)) == 1
    for word in (key, *words):
        assert word in message


def test_a_run_that_cannot_fit_is_refused_before_it_is_meshed(tmp_path, occupied):
    """Its factors would take over a terabyte."""
    huge = {"magnet.turns": 1000, "model.method": "reference", "mesh.azimuthal": 100, "mesh.axial": 98}
    message = refusal(occupied, write_deck(tmp_path, plain_coil({**huge, "solver.linear": "klu2"})), "--force", ranks=2)
    for word in ("GB", "mesh.azimuthal", "model.method", "solver.linear"):
        assert word in message


def test_a_missing_deck_is_named(tmp_path, occupied):
    assert "absent.yaml" in refusal(occupied, tmp_path / "absent.yaml", "--force")


def test_an_unknown_option_makes_no_folder(tmp_path):
    done = volute("run", write_deck(tmp_path, plain_coil()), "--fast", cwd=tmp_path)
    assert done.returncode == 2
    assert "--fast" in done.stderr
    assert not (tmp_path / "results").exists()


def test_a_folder_that_holds_a_run_needs_force(tmp_path, occupied):
    deck = write_deck(tmp_path, plain_coil({"time.end": 0.01}))
    assert "--force" in refusal(occupied, deck)
    assert volute("run", deck, "-o", occupied, "--force").returncode == 0
    assert [name for name, text in contents(occupied).items() if text == "old"] == ["notes.txt"]


@pytest.fixture(scope="module")
def mesh(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mesh")
    assert volute("mesh", write_deck(folder, plain_coil()), "-o", folder / "coil.e").returncode == 0
    return folder / "coil.e"


@pytest.mark.parametrize(("damage", "ranks"), [("missing", 1), ("text", 2), ("truncated", 1)])
def test_a_bad_mesh_file_is_refused(tmp_path, occupied, mesh, damage, ranks):
    whole = mesh.read_bytes()
    if damage != "missing":
        (tmp_path / "bad.e").write_bytes(b"Not a mesh\n" if damage == "text" else whole[: len(whole) // 2])
    deck = write_deck(tmp_path, plain_coil({"mesh": {"file": "bad.e"}}))
    message = refusal(occupied, deck, "--force", ranks=ranks)
    for word in (place(deck, "mesh.file"), "mesh.file", "bad.e"):
        assert word in message


@pytest.mark.parametrize(
    ("key", "value", "word"),
    [
        ("magnet.turns", 12, "magnet.turns"),
        ("magnet.pancakes", 2, "magnet.pancakes"),
        ("tape.width", 12e-3, "tape.width"),
        ("tape.layers.1.thickness", 50e-6, "thick"),
    ],
)
def test_the_mesh_of_another_winding_is_refused(tmp_path, occupied, mesh, key, value, word):
    deck = write_deck(tmp_path, changed(plain_coil({"mesh": {"file": str(mesh)}}), {key: value}))
    message = refusal(occupied, deck, "--force")
    assert place(deck, "mesh.file") in message
    assert word in message
