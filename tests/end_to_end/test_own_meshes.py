"""Roles of blocks and side sets, the forms of mesh files, and their faults."""

import json
import random
import re

import numpy as np
import pytest
from bars import BARE, METAL, RESISTANCE, bar, in_air, refusal, resistance, tape_stack, with_layers
from launcher import gmsh, shared_file, simulate, volute, write_deck
from magnets import changed, plain_coil
from result_files import assert_close


@pytest.fixture(scope="module")
def bare(tmp_path_factory):
    return gmsh(tmp_path_factory.mktemp("bare"), BARE)


@pytest.mark.parametrize("options", [(), ("-format", "msh22"), ("-bin",), ("-format", "msh22", "-bin"), ("-order", 2)])
def test_a_bar_has_its_resistance_in_every_form_of_file(tmp_path, options):
    assert resistance(tmp_path, bar(gmsh(tmp_path, BARE, *options))) == pytest.approx(RESISTANCE, rel=1e-5)


def test_a_mesh_saved_on_windows_or_converted_to_exodus_is_the_same(tmp_path, bare):
    (tmp_path / "bar.MSH").write_bytes(bare.read_text().replace("\n", "\r\n").encode("utf-16"))
    assert volute("mesh", write_deck(tmp_path, bar("bar.MSH")), "-o", tmp_path / "bar.e").returncode == 0
    assert resistance(tmp_path, bar("bar.e"), ranks=3) == pytest.approx(RESISTANCE, rel=1e-5)


def test_node_numbers_and_the_order_of_corners_do_not_matter(tmp_path):
    draw = random.Random(1)
    head, nodes, elements = re.split(
        r"\$Nodes\n|\$EndNodes\n\$Elements\n", gmsh(tmp_path, BARE, "-format", "msh22").read_text()
    )
    nodes, elements = (
        [line.split() for line in section.splitlines()[1:] if "$" not in line] for section in (nodes, elements)
    )
    tags = dict(zip((node[0] for node in nodes), map(str, draw.sample(range(1, 10**5), len(nodes))), strict=True))
    nodes = [[tags[tag], *place] for tag, *place in nodes]
    elements = [[*row[:5], *(tags[tag] for tag in draw.sample(row[5:], len(row) - 5))] for row in elements]
    for name, rows in (("Nodes", nodes), ("Elements", elements)):
        head += "\n".join([f"${name}", str(len(rows)), *map(" ".join, draw.sample(rows, len(rows))), f"$End{name}\n"])
    (tmp_path / "shuffled.msh").write_text(head)
    assert resistance(tmp_path, bar("shuffled.msh")) == pytest.approx(RESISTANCE, rel=1e-5)


def test_roles_from_the_deck_make_resolved_turns_bundles_and_a_defect(tmp_path):
    """On Volute's own mesh, whose names give the same roles once its ideal leads are called terminals."""
    generated = plain_coil({"magnet.turns": 16, "magnet.defects": [{"from": 9.2, "to": 9.6, "jc_factor": 0.3}]})
    generated["magnet"]["terminals"]["contact"] = contact = generated["magnet"]["contact"]
    assert volute("mesh", write_deck(tmp_path, generated), "-o", tmp_path / "coil.e").returncode == 0
    whole = (tmp_path / "coil.e").read_bytes()
    (tmp_path / "coil.e").write_bytes(whole.replace(b"lead_hex", b"terminal"))
    generated["mesh"] = {"file": str(tmp_path / "coil.e")}
    metal, winding = {"role": "conductor", "material": "alloy"}, {"role": "winding", "angle": "angle"}
    mesh = {
        "file": str(tmp_path / "coil.e"),
        "blocks": {
            "air": "air",
            "terminal": metal,
            "winding_1_resolved": winding | {"resolved": True},
            "winding_1_bundled": winding | {"contact": contact},
        },
        "side_sets": {name: name for name in ("inlet", "outlet", "lead_ends")}
        | {f"{kind}_contacts": contact | {"role": "contact"} for kind in ("whole", "half", "terminal")},
    }
    own = generated | {"mesh": mesh, "magnet": {"defects": generated["magnet"]["defects"]}}
    found, expected = simulate(tmp_path / "own", own), simulate(tmp_path / "generated", generated)
    assert found.summary["effective_turns"] == expected.summary["effective_turns"]
    assert found.row(2)["central_field_T"] == pytest.approx(expected.row(2)["central_field_T"], rel=1e-4)
    assert found.heat == pytest.approx(expected.heat, rel=1e-3)
    for name in ("radial_current_A", "max_temperature_K"):
        profile = expected.profile(2, name)
        assert_close(found.profile(2, name), profile, 1e-3, name, peak=np.ptp(profile))


@pytest.mark.parametrize(("first_x", "ranks"), [(-10, 1), (-10, 2), (0, 1)])
def test_ports_may_lie_inside_the_air(tmp_path, first_x, ranks):
    deck = bar(gmsh(tmp_path, in_air(first_x)), {"mesh.blocks.air": "air"})
    assert resistance(tmp_path, deck, ranks=ranks) == pytest.approx(RESISTANCE, rel=1e-3)


def test_a_contact_adds_its_resistance(tmp_path, bare):
    deck = bar(bare, {"mesh.side_sets.middle": {"role": "contact", "resistance": 3e-8, "conductance": 1}})
    assert resistance(tmp_path, deck) == pytest.approx(RESISTANCE + 3e-8 / 1e-4, rel=1e-5)


def test_compare_goes_by_the_conductors_loss_where_there_is_no_winding(tmp_path, bare):
    runs = [
        simulate(tmp_path / str(rho), bar(bare, {"materials.metal": METAL | {"resistivity": rho}})) for rho in (1, 1.25)
    ]
    comparison = json.loads(volute("compare", *(run.folder for run in runs), "--json").stdout)
    assert comparison["energy_error"] == pytest.approx(0.25, rel=1e-3)
    assert comparison["loss"]["epsilon"] == pytest.approx(0.25, rel=1e-3)


def test_a_bulk_superconductor_follows_its_power_law_along_any_axis(tmp_path):
    """Half of the bar lies along z, and carries 1.25 times its critical current."""
    upright = BARE + "Mesh.MeshSizeMax = 10; Rotate{{0, 1, 0}, {0, 0, 0}, Pi / 2}{Volume{:};}"
    law = {"law": "constant", "critical_current_density": 8e4, "n": 10}
    bulk = {"role": "superconductor", "material": "poor", "superconductor": law}
    lying = BARE + "Mesh.MeshSizeMax = 10;"
    for name, script in (("upright", upright), ("lying", lying)):
        deck = bar(gmsh(tmp_path / name, script), {"mesh.blocks.left": bulk})
        deck["materials"]["poor"] = METAL | {"resistivity": 1e-2}
        assert resistance(tmp_path / name, deck) == pytest.approx(
            RESISTANCE / 2 + 1e-4 * 1.25**10 * 0.01 / 10, rel=1e-3
        )


def test_a_solid_carries_heat_to_its_cooled_face_and_no_current(tmp_path, bare):
    """The metal conducts so well that it has one temperature."""
    changes = {
        "physics": "coupled",
        "materials.metal": METAL | {"conductivity": 1e6},
        "mesh.side_sets.seat": {"role": "contact", "resistance": 0, "conductance": 200},
        "mesh.side_sets.sink": "faces",
        "cooling.faces": 50,
        "time.end": 3e4,
    }
    run = simulate(tmp_path, bar(bare, changes))
    rise = 100 * RESISTANCE / 1e-4 * (1 / 200 + 0.01 / 1 + 1 / 50)
    assert run.row(3e4)["max_temperature_K"] - 77 == pytest.approx(rise, rel=2e-3)
    assert not run.fields.vector("J")[:, run.fields.inside("pad")].any()


@pytest.mark.parametrize("step", [0, 3])
def test_a_nodal_field_gives_a_winding_its_layers(tmp_path, step):
    mesh = gmsh(tmp_path, BARE, "-format", "msh22")
    along = 1 / (20 * 0.25 / (1e-4 * 0.01) + 0.8 / (RESISTANCE / 2))
    assert resistance(tmp_path, tape_stack(with_layers(mesh, tmp_path, 2, step))) == pytest.approx(
        RESISTANCE / 2 + along, rel=1e-5
    )


def test_a_nodal_field_that_is_absent_or_counts_no_turns_is_refused(tmp_path):
    mesh = gmsh(tmp_path, BARE, "-format", "msh22")
    assert "must count turns" in refusal(tmp_path / "metres", tape_stack(with_layers(mesh, tmp_path, 1e-3)))
    assert 'no nodal field "s"' in refusal(tmp_path / "absent", tape_stack(mesh))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"mesh.blocks.lfet": "air"}, ['no block "lfet"', 'Did you mean "left"']),
        ({"mesh.blocks.pad": None}, ['block "pad" has no role']),
        ({"mesh.side_sets.top": "faces"}, ['no side set "top"', '"sink"']),
        ({"mesh.side_sets": {"start": "inlet", "sink": "outlet"}}, ['"sink"', "not on a conductor"]),
        ({"mesh.side_sets": {"start": "inlet", "middle": "outlet"}}, ["between two conductors"]),
        ({"mesh.side_sets.middle": {"role": "contact", "resistance": "insulated", "conductance": 1}}, ["no current"]),
        ({"mesh.side_sets": {"start": "inlet"}}, ["both an inlet and an outlet"]),
        ({"mesh.side_sets": {}}, ["no ports"]),
        ({"magnet.turns": 5}, ["magnet.turns", "without mesh.blocks"]),
    ],
)
def test_roles_that_do_not_suit_the_mesh_are_refused(tmp_path, bare, changes, words):
    message = refusal(tmp_path, bar(bare, changes))
    for word in words:
        assert word in message


def test_a_gap_between_blocks_is_refused(tmp_path):
    unjoined = gmsh(tmp_path, re.sub("BooleanFragments.*", "", BARE))
    assert re.search(r'gap beside cell \d+ of block "(right|pad)"', refusal(tmp_path, bar(unjoined)))


def test_an_inverted_cell_is_refused(tmp_path):
    lines = gmsh(tmp_path, BARE, "-format", "msh22").read_text().splitlines()
    *rest, third, fourth = lines[-2].split()
    (tmp_path / "bad.msh").write_text("\n".join([*lines[:-2], " ".join([*rest, fourth, third]), lines[-1]]))
    assert re.search(r'cell \d+ of block "pad" is inverted', refusal(tmp_path, bar("bad.msh")))


@pytest.mark.parametrize("tag", [99999, -2000000000])
def test_a_cell_with_a_node_that_does_not_exist_is_refused(tmp_path, bare, tag):
    lines = bare.read_text().splitlines()
    lines[-2] = " ".join([*lines[-2].split()[:-1], str(tag)])
    (tmp_path / "bad.msh").write_text("\n".join(lines))
    assert "bad.msh: is damaged" in refusal(tmp_path, bar("bad.msh"))


@pytest.mark.parametrize("part", [0, 0.1, 0.5, 0.999])
def test_a_truncated_file_is_refused(tmp_path, bare, part):
    whole = bare.read_bytes()
    (tmp_path / "cut.msh").write_bytes(whole[: int(part * len(whole))])
    assert ("truncated" if part > 0 else "not a Gmsh mesh") in refusal(tmp_path, bar("cut.msh"))


def test_no_script_is_run_in_place_of_a_mesh_or_beside_one(tmp_path, bare):
    script = f'Printf("ran") > "{tmp_path / "ran"}";\n'
    (tmp_path / "script.msh").write_text(script)
    assert "not a Gmsh mesh" in refusal(tmp_path, bar("script.msh"))
    (tmp_path / "bar.msh").write_bytes(bare.read_bytes())
    (tmp_path / "bar.msh.opt").write_text(script)
    assert volute("check", write_deck(tmp_path, bar("bar.msh"))).returncode == 0
    assert not (tmp_path / "ran").exists()


def all_metal(folder, path):
    """A deck for a file whose blocks' names come from the message that lists them."""
    deck = bar(path, {"mesh.unit": "cm", "mesh.side_sets": {}, "source": {"background_field": [[0, 0], [2, 1]]}})
    conductor = deck["mesh"]["blocks"]["left"]
    listing = refusal(folder, changed(deck, {"mesh.blocks": {"?": conductor}})).split("It has")[1]
    return changed(deck, {"mesh.blocks": dict.fromkeys(re.findall('"(.*?)"', listing), conductor)})


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("cube_tet.e", 58),
        ("two_block_hex.e", 2000),
        ("cylinder_tet10.gen", 1478),
        ("cylinder_hex27.gen", 252),
        ("old_layout_tet.exo", 8371),
        ("wedge6.e", 16),
        ("pyramid5.e", 48),
        ("hex_and_shells.g", 24),
    ],
)
def test_other_programs_meshes_carry_eddy_currents(tmp_path, name, cells):
    deck = all_metal(tmp_path, shared_file(f"data/exodus/{name}"))
    if name == "old_layout_tet.exo":  # Its two blocks touch, and share no node
        assert "mesh.merge_within" in refusal(tmp_path, deck)
        deck["mesh"]["merge_within"] = "1 nm"
    run = simulate(tmp_path, deck)
    assert len(run.fields.volumes) == cells
    assert ("corners" in run.process.stderr) == name.startswith("cylinder")
    assert run.loss(2) > 0
    assert run.summary["energy_balance_error"] < 0.01
    assert np.isfinite(run.fields.vector("B")).all()


def test_check_reports_the_topology_and_the_worst_cell(tmp_path):
    holes = "".join(f"Box({k + 2}) = {{{1 + 2 * k}, 1, 0, 1, 1, 1}};" for k in range(3))
    script = f"""SetFactory("OpenCASCADE"); Box(1) = {{0, 0, 0, 7, 3, 1}}; {holes}
        BooleanDifference{{Volume{{1}}; Delete;}}{{Volume{{2:4}}; Delete;}}"""
    done = volute("check", write_deck(tmp_path, all_metal(tmp_path, gmsh(tmp_path, script))))
    # With no air, a loop can also go round each hole inside the plate's own surface.
    assert "6 (0 for the source, 6 for free currents" in done.stdout
    assert re.search(r'worst cell quality +0\.\d+ of 1, in cell \d+ of block "volume_1"', done.stdout)
