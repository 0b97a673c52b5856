"""Bad input gets exit status 2 and one message, before any result is touched."""

import struct

import netCDF4
import numpy as np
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


def test_a_winding_of_too_many_cells_is_refused(tmp_path, occupied):
    deck = write_deck(tmp_path, plain_coil({"mesh.azimuthal": 10000, "mesh.axial": 1000}))
    assert "10 million cells, which is the limit" in refusal(occupied, deck, "--force")


def write_hollow_exodus(path, nodes):
    """netCDF-4 stores nothing for values that were never written."""
    with netCDF4.Dataset(path, "w") as file:
        file.api_version = file.version = np.float32(8)
        file.floating_point_word_size, file.file_size, file.title = np.int32(8), np.int32(1), "hollow"
        for name, size in {"len_name": 33, "time_step": None, "num_dim": 3, "num_nodes": nodes, "num_elem": 1}.items():
            file.createDimension(name, size)
        for axis in "xyz":
            file.createVariable(f"coord{axis}", "f8", ("num_nodes",), zlib=True)


def hollow_gmsh(form, count):
    """One node, and then a block that declares `count` tetrahedra. Format 2 declares that many nodes."""
    if form == "2.2":
        head, nodes, elements = b"2.2 0 8", b"%d\n1 0 0 0" % count, b"0"
    elif form == "text":
        head, nodes, elements = b"4.1 0 8", b"1 1 1 1\n3 1 0 1\n1\n0 0 0", b"2 2 1 2\n0 1 15 1\n1 1\n3 1 4 %d" % count
    else:
        head = b"4.1 1 8\n" + struct.pack("<i", 1)
        nodes = struct.pack("<4Q3i2Q3d", 1, 1, 1, 1, 3, 1, 0, 1, 1, 0, 0, 0)
        elements = struct.pack("<4Q3i3Q3iQ", 2, 2, 1, 2, 0, 1, 15, 1, 1, 1, 3, 1, 4, count)
    sections = {b"MeshFormat": head, b"Nodes": nodes, b"Elements": elements}
    return b"".join(b"$%s\n%s\n$End%s\n" % (name, body, name) for name, body in sections.items())


@pytest.mark.parametrize("form", ["exodus", "2.2", "text", "binary"])
@pytest.mark.parametrize(("count", "words"), [(100_000_001, "the limit is 100000000"), (9_000_000, "cannot hold")])
def test_a_mesh_file_that_declares_a_huge_size_is_refused(tmp_path, occupied, form, count, words):
    path = tmp_path / ("huge.e" if form == "exodus" else "huge.msh")
    if form == "exodus":
        write_hollow_exodus(path, count)
    else:
        path.write_bytes(hollow_gmsh(form, count))
    message = refusal(occupied, write_deck(tmp_path, plain_coil({"mesh": {"file": path.name}})), "--force")
    assert f"declares {count} " in message
    assert words in message
