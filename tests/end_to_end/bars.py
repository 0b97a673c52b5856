"""A bar for Gmsh to mesh, and its decks."""

import pytest
from launcher import simulate, volute, write_deck
from magnets import changed

METAL = {"resistivity": 1e-6, "conductivity": 100, "heat_capacity": 1e6}

# Two 10 mm cubes along x, and a third beside the second, in mm. `AROUND` puts air around them.
BAR = """
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 10, 10, 10}; Box(2) = {10, 0, 0, 10, 10, 10}; Box(3) = {10, 10, 0, 10, 10, 10};
AROUND
BooleanFragments{Volume{:}; Delete;}{}
Physical Volume("left") = {1}; Physical Volume("right") = {2}; Physical Volume("pad") = {3};
e = 0.01;
Physical Surface("start") = Surface In BoundingBox{-e, -e, -e, e, 10 + e, 10 + e};
Physical Surface("middle") = Surface In BoundingBox{10 - e, -e, -e, 10 + e, 10 + e, 10 + e};
Physical Surface("end") = Surface In BoundingBox{20 - e, -e, -e, 20 + e, 10 + e, 10 + e};
Physical Surface("sink") = Surface In BoundingBox{10 - e, 20 - e, -e, 20 + e, 20 + e, 10 + e};
Physical Surface("seat") = Surface In BoundingBox{10 - e, 10 - e, -e, 20 + e, 10 + e, 10 + e};
AIR
Mesh.MeshSizeMax = 5;
"""
BARE = BAR.replace("AROUND", "").replace("AIR", "")
RESISTANCE = 1e-6 * 0.02 / 1e-4


def in_air(first_x):
    return BAR.replace("AROUND", f"Box(4) = {{{first_x}, -10, -10, 40, 40, 30}};").replace(
        "AIR", 'Physical Volume("air") = {4};'
    )


def bar(mesh, changes=None):
    conductor = {"role": "conductor", "material": "metal"}
    deck = {
        "physics": "magnetic",
        "materials": {"metal": METAL, "plastic": METAL | {"conductivity": 1}},
        "mesh": {
            "file": str(mesh),
            "unit": "mm",
            "blocks": {"left": conductor, "right": dict(conductor), "pad": {"role": "solid", "material": "plastic"}},
            "side_sets": {"start": "inlet", "end": "outlet"},
        },
        "source": {"current": [[0, 0], [1, 10]]},
        "cooling": {"temperature": 77},
        "time": {"end": 2},
    }
    return changed(deck, changes)


def resistance(folder, deck, **options):
    run = simulate(folder, deck, **options)
    assert run.loss(2) == pytest.approx(10 * run.row(2)["voltage_V"], rel=1e-4)
    return run.row(2)["voltage_V"] / 10


def refusal(folder, deck):
    done = volute("run", write_deck(folder, deck), "-o", folder / "out")
    assert done.returncode == 2, done.stdout + done.stderr
    assert done.stderr.count("error:") == 1
    assert not (folder / "out").exists()
    return done.stderr


def with_layers(mesh, folder, per_mm, step=0):
    """Adds the nodal field "s", which rises with y, to a mesh of format 2."""
    text = mesh.read_text()
    nodes = [line.split() for line in text[text.index("$Nodes") : text.index("$EndNodes")].splitlines()[2:]]
    values = "".join(f"{tag} {per_mm * float(y)}\n" for tag, _, y, _ in nodes)
    data = f'$NodeData\n1\n"s"\n1\n0\n3\n{step}\n1\n{len(nodes)}\n{values}$EndNodeData\n'
    (folder / "layers.msh").write_text(text + data)
    return folder / "layers.msh"


def tape_stack(mesh):
    """The left cube is 20 tapes, which run along x."""
    winding = {"role": "winding", "layer": "s", "contact": {"resistance": 1e-9, "conductance": 1e3}}
    tape = {
        "width": 0.01,
        "layers": [{"material": "rebco", "thickness": 1e-4}, {"material": "metal", "thickness": 4e-4}],
        "superconductor": {"law": "constant", "critical_current": 0.25, "n": 1},
    }
    return bar(mesh, {"tape": tape, "mesh.blocks.left": winding})
