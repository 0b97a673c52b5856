"""Physical groups that overlap, or that a .msh file holds in an unusual way."""

import re

import pytest
from bars import BARE, METAL, RESISTANCE, bar, refusal, resistance
from launcher import gmsh

OVERLAPPING = (
    BARE + 'Physical Volume("all") = {1:3}; Physical Volume("metal") = {1, 2}; Physical Surface("skin") = Surface{:};\n'
)
FORMAT_2, PARTS = ("-format", "msh22"), ("-part", 3, "-part_ghosts")
CONDUCTOR = {"role": "conductor", "material": "metal"}


def assert_is_the_bar(folder, mesh):
    """Each role counts: the right half has twice the resistivity, and a contact before it."""
    changes = {
        "materials.poor": METAL | {"resistivity": 2e-6},
        "mesh.blocks.right.material": "poor",
        "mesh.side_sets.middle": {"role": "contact", "resistance": 3e-8, "conductance": 1},
    }
    assert resistance(folder, bar(mesh, changes)) == pytest.approx(1.5 * RESISTANCE + 3e-8 / 1e-4, rel=1e-5)


@pytest.fixture(scope="module")
def overlapping(tmp_path_factory):
    return gmsh(tmp_path_factory.mktemp("overlapping"), OVERLAPPING)


@pytest.mark.parametrize("options", [(*FORMAT_2, "-bin"), (*FORMAT_2, *PARTS), PARTS])
def test_a_cell_takes_the_role_of_the_group_that_the_deck_names(tmp_path, options):
    assert_is_the_bar(tmp_path, gmsh(tmp_path, OVERLAPPING, *options))


def test_groups_that_overlap_may_share_a_role(tmp_path, overlapping):
    deck = bar(overlapping, {"mesh.blocks.metal": CONDUCTOR})
    assert resistance(tmp_path, deck) == pytest.approx(RESISTANCE, rel=1e-5)


@pytest.mark.parametrize(
    ("changes", "words"),
    [({"mesh.blocks.metal": "air"}, "roles differ"), ({"mesh.blocks.left": None}, '"all", "left" and "metal"')],
)
def test_a_cell_with_two_roles_or_none_is_refused(tmp_path, overlapping, changes, words):
    message = refusal(tmp_path, bar(overlapping, changes))
    assert words in message
    assert "mesh.blocks" in message


def test_format_2_gives_each_element_its_own_group(tmp_path):
    """Programs that have no geometry, such as meshio, put all elements in one entity."""
    head, elements = gmsh(tmp_path, BARE, *FORMAT_2).read_text().split("$Elements")
    (tmp_path / "one.msh").write_text(head + "$Elements" + re.sub(r"(?m)^(\d+ \d+ 2 \d+) \d+", r"\1 0", elements))
    assert_is_the_bar(tmp_path, "one.msh")


def test_the_surfaces_between_partitions_are_in_no_side_set(tmp_path):
    """They bear the tags of their volumes' groups, which are here those of the ports too."""
    script = BARE
    for name, tag in (("left", 11), ("right", 12), ("start", 11), ("end", 12)):
        script = script.replace(f'("{name}")', f'("{name}", {tag})').replace('("middle")', '("middle", 20)')
    assert_is_the_bar(tmp_path, gmsh(tmp_path, script, "-part", 4, "-bin"))


@pytest.mark.parametrize("options", [(), FORMAT_2])
def test_one_partition_of_several_is_refused(tmp_path, options):
    gmsh(tmp_path, BARE, "-part", 2, "-part_split", *options)
    assert "only partition 1" in refusal(tmp_path, bar("mesh_1.msh"))


def test_a_mesh_in_one_partition_is_whole(tmp_path):
    head, elements = gmsh(tmp_path, BARE, *FORMAT_2).read_text().split("$Elements")
    elements = re.sub(r"(?m)^(\d+ \d+) 2 (\d+ \d+)", r"\1 4 \2 1 1", elements)
    (tmp_path / "one.msh").write_text(f"{head}$Elements{elements}")
    assert_is_the_bar(tmp_path, "one.msh")


def test_groups_that_format_2_has_lost_are_missed(tmp_path):
    assert "-save_all" in refusal(tmp_path, bar(gmsh(tmp_path, BARE, *FORMAT_2, "-save_all")))
