"""Mesh files that can be solved on, and are not the problem that their decks mean."""

import re

from bars import BARE, bar, tape_stack, with_layers
from launcher import gmsh, side_by_side, simulate, volute, write_deck
from magnets import changed, plain_coil

# A ring in a box of air, and a tool that keeps a part of both.
RING = """
SetFactory("OpenCASCADE");
Cylinder(6) = {0, 0, -6, 0, 0, 12, 30}; Cylinder(7) = {0, 0, -6, 0, 0, 12, 18};
BooleanDifference(1) = {Volume{6}; Delete;}{Volume{7}; Delete;};
Box(2) = {-100, -100, -100, 200, 200, 200}; TOOL
BooleanIntersection(4) = {Volume{1}; Delete;}{Volume{3};};
BooleanIntersection(5) = {Volume{2}; Delete;}{Volume{3}; Delete;};
BooleanFragments{Volume{4, 5}; Delete;}{}
Physical Volume("ring") = {4}; Physical Volume("air") = {5};
e = 0.01;
Physical Surface("east") = Surface In BoundingBox{17, -e, -7, 31, e, 7};
Physical Surface("west") = Surface In BoundingBox{-31, -e, -7, -17, e, 7};
Mesh.MeshSizeMax = 60;
"""
TOOLS = {
    "whole": "Box(3) = {-100, -100, -100, 200, 200, 200};",
    "half": "Box(3) = {-100, 0, -100, 200, 100, 200};",
    "wedge": "Cylinder(3) = {0, 0, -100, 0, 0, 200, 100, Pi / 6};",
    "mid_plane": "Box(3) = {-100, -100, 0, 200, 200, 100};",
    "between_two_rings": "Box(3) = {-100, -100, -15, 200, 200, 115};",
}


def warnings_of(folder, decks):
    """What `check` says of each deck's mesh file."""
    commands = [("check", write_deck(folder / name, deck)) for name, deck in decks.items()]
    found = {}
    for name, done in zip(decks, side_by_side(commands), strict=True):
        assert done.returncode == 0, done.stderr
        found[name] = " ".join(re.findall("warning: .*mesh.file: (.*)", done.stderr))
    return found


def test_a_part_of_a_symmetric_magnet_is_not_taken_for_the_whole(tmp_path):
    eddies = {
        "mesh.blocks": {"air": "air", "ring": {"role": "conductor", "material": "metal"}},
        "mesh.side_sets": {},
        "source": {"background_field": [[0, 0], [1, 1]]},
    }
    decks = {name: bar(gmsh(tmp_path / name, RING.replace("TOOL", tool)), eddies) for name, tool in TOOLS.items()}
    decks["idle"] = changed(decks["half"], {"mesh.side_sets": {"east": "inlet", "west": "outlet"}})
    decks["ports"] = changed(decks["idle"], {"source.current": [[0, 0], [1, 1]]})
    decks["heat"] = changed(decks["half"], {"physics": "thermal", "source": {}})
    found = warnings_of(tmp_path, decks)
    for name in ("half", "wedge", "mid_plane"):
        assert re.search('"ring" meets the outer boundary.*no symmetry plane', found[name]), name
    assert re.search(r"-0\.015\) m passes 0\.009\d* m from.*no symmetry plane", found["between_two_rings"])
    assert "mesh the whole ring" in found["idle"]
    assert found["whole"] == found["ports"] == found["heat"] == ""


def test_sizes_that_contradict_the_deck_are_named(tmp_path):
    made = plain_coil({"magnet.pancakes": 2, "magnet.turns": 4, "time.end": 0.01})
    odd = changed(made, {"magnet.straight_length": 0.05, "magnet.turns": 3.5})
    odd["magnet"]["graded"] = [{"pancakes": [2], "inner_radius": 0.042}]
    odd["magnet"]["nested"] = [{"inner_radius": 0.06, "offset": 0.002}]
    for name, deck in (("made", made), ("odd", odd)):
        assert volute("mesh", write_deck(tmp_path, deck), "-o", tmp_path / f"{name}.e").returncode == 0
        deck["mesh"] = {"file": str(tmp_path / f"{name}.e")}
    cases = {
        "magnet.inner_radius": (made, 0.041, "pancake 1 is 0.04 m, and magnet.inner_radius gives 0.041 m"),
        "magnet.gap": (made, 2e-3, "pancake 1 is 0.001 m, and magnet.gap gives 0.002 m"),
        "magnet.terminals.thickness": (made, 2e-3, "is 0.003 m, and magnet.terminals.thickness gives 0.002 m"),
        "magnet.terminals.lead_length": (made, 0.02, "is 0.01 m, and magnet.terminals.lead_length gives 0.02 m"),
        "magnet.straight_length": (odd, 0.04, "another shape"),
        "magnet.nested.0.offset": (odd, 0, "stack 2 is 0.002 m, and offset in magnet.nested gives 0 m"),
    }
    decks = {key: changed(deck, {key: value}) for key, (deck, value, _) in cases.items()}
    found = warnings_of(tmp_path, decks | {"made": made, "odd": odd})
    assert found["made"] == found["odd"] == ""
    for key, (_, _, words) in cases.items():
        assert words in found[key], key
    run = simulate(tmp_path, decks["magnet.gap"])
    (warning,) = (each for each in run.summary["warnings"] if "magnet.gap" in each)
    assert warning in run.process.stderr
    assert warning in run.process.stdout


def test_a_winding_of_other_sizes_than_its_tape_is_named(tmp_path):
    deck = tape_stack(with_layers(gmsh(tmp_path, BARE, "-format", "msh22"), tmp_path, 2))
    deck = changed(deck, {"physics": "thermal", "source": {}})
    decks = {
        "same": deck,
        "narrow": changed(deck, {"tape.width": 0.004}),
        "thick": changed(deck, {"tape.layers.1.thickness": 7e-4}),
    }
    found = warnings_of(tmp_path, decks)
    assert found["same"] == ""
    assert "is 0.01 m, and tape.width gives 0.004 m" in found["narrow"]
    assert "is 0.0005 m, and tape.layers gives 0.0008 m" in found["thick"]
