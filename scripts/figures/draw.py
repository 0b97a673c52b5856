"""Draws docs/figures. The one argument is the program `volute`."""

import io
import math
import sys
from collections import defaultdict, deque
from collections.abc import Callable, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from PIL import Image
from swept_mesh import Nodes, Plane, SweptMesh, edges_of

ROOT = Path(__file__).resolve().parents[2]
THICK_TAPE = Path(__file__).with_name("thick_tape.yaml")
SECTORS, HALF_WIDTH = 16, 3  # Of that deck; mm

Point = tuple[float, float]
View = Callable[[int], Point]  # Where a node is drawn

# By a part of a block's name, or by a side set's: the label and the colour.
BLOCKS = {
    "air": ("air", "#ffffff"),
    "lead": ("ideal lead", "#d9d9d9"),
    "terminal": ("terminal metal", "#e0a877"),
    "bundled": ("bundle", "#9ecae1"),
    "resolved": ("resolved turn", "#fff3b0"),
}
CONTACTS = {
    "whole_contacts": ("whole contact", "#08519c"),
    "half_contacts": ("half contact", "#c51b8a"),
    "terminal_contacts": ("terminal contact", "#1a9641"),
}
SURFACES = {
    "bores": ("bores", "#1a9641"),
    "faces": ("faces", "#08519c"),
    "lead_ends": ("lead_ends", "#c51b8a"),
}
CURRENT = "#d7191c"


def from_above(mesh: SweptMesh) -> View:
    return lambda node: (mesh.x[node], mesh.y[node])


def from_the_side(mesh: SweptMesh) -> View:
    return lambda node: (mesh.r[node], mesh.z[node])


def fill(axes: Any, view: View, faces: Sequence[Nodes], label: str, colour: str, line: float = 0.4) -> None:
    if faces:
        polygons = [list(map(view, face)) for face in faces]
        axes.add_collection(PolyCollection(polygons, facecolors=colour, edgecolors="grey", lw=line, label=label))


def stroke(axes: Any, view: View, edges: Sequence[Nodes], label: str, colour: str, line: float = 1.6) -> None:
    if edges:
        segments = [list(map(view, edge)) for edge in edges]
        axes.add_collection(LineCollection(segments, colors=colour, lw=line, label=label, capstyle="round"))


def show_blocks(axes: Any, mesh: SweptMesh, plane: Plane, view: View, air: bool = False) -> None:
    for block, style in BLOCKS.items():
        if air or block != "air":
            fill(axes, view, mesh.faces(plane, block), *style)


def show_sets(axes: Any, mesh: SweptMesh, plane: Plane, view: View, sets: dict[str, tuple[str, str]]) -> None:
    for name, style in sets.items():
        stroke(axes, view, mesh.edges(plane, name), *style)


def note(axes: Any, text: str, target: Point, at: Point) -> None:
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    axes.annotate(text, target, at, arrowprops={"arrowstyle": "->"}, bbox=box, ha="center", va="center")


def arrow(axes: Any, start: Point, end: Point) -> None:
    axes.annotate("", end, start, arrowprops={"arrowstyle": "-|>", "color": CURRENT, "lw": 2})


def legend(figure: Any, columns: int) -> None:
    """One for all panels, with each label once."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    figure.legend(entries.values(), entries, loc="lower center", ncol=columns, frameon=False)
    figure.get_layout_engine().set(rect=(0, 0.08, 1, 0.9))


def winding(figure: Any, program: Path) -> None:
    titles = {"reference": "reference: all 10 turns resolved", "extra": "extra: 2 resolved turns and 3 bundles"}
    for axes, (method, title) in zip(figure.subplots(1, 2), titles.items(), strict=True):
        mesh = SweptMesh(program, THICK_TAPE, f"model.method={method}")
        plane, view = mesh.level(HALF_WIDTH), from_above(mesh)
        show_blocks(axes, mesh, plane, view)
        show_sets(axes, mesh, plane, view, CONTACTS)
        note(axes, "seam", (22, -4.4), (24, -16))
        note(axes, "inner ring", (-9, 0), (0, 0))
        note(axes, "outer ring", (-15, 15), (-18, 22))
        axes.set(title=title, xlim=(-25, 28), ylim=(-25, 25), xlabel="x, mm", ylabel="y, mm", aspect="equal")
    legend(figure, 6)


def seam(figure: Any, program: Path) -> None:
    mesh = SweptMesh(program, THICK_TAPE, "model.resolve=[{turns: [1]}]")
    axes, top = figure.subplots(), mesh.level(HALF_WIDTH)

    def unrolled(node: int) -> Point:
        return round(math.atan2(mesh.y[node], mesh.x[node]) * SECTORS / math.tau), mesh.r[node]

    def near_seam(node: int) -> bool:
        return top(node) and -4 <= unrolled(node)[0] <= 3

    show_blocks(axes, mesh, near_seam, unrolled)
    show_sets(axes, mesh, near_seam, unrolled, CONTACTS)
    for node in {node for face in mesh.faces(near_seam, "winding") for node in face}:
        if unrolled(node)[0] == 3:
            axes.text(3.06, mesh.r[node], f"s = {mesh.fields['layer'][node]:.0f}", va="center")
    for side in (-1, 0):
        axes.axvline(side, color="black", lw=0.8, ls="--")
    axes.text(-0.5, 23.4, "seam", ha="center")
    note(axes, "the tape's inner end", (-0.3, 10.35), (1.5, 7))
    note(axes, "its outer end", (-0.7, 20.6), (-2.5, 23.6))
    axes.set(xlim=(-4, 3.6), ylim=(6.2, 24.4), xlabel="sectors from the +x axis", ylabel="r, mm")
    legend(figure, 6)


def cross_section(figure: Any, program: Path) -> None:
    mesh = SweptMesh(program, ROOT / "inputs/pancake_50.yaml")
    plane, view = mesh.half_plane(1), from_the_side(mesh)
    whole, near = figure.subplots(1, 2, width_ratios=(1, 2.6))
    for axes in (whole, near):
        show_blocks(axes, mesh, plane, view, air=True)
        axes.set(xlabel="r, mm", ylabel="z, mm", aspect="equal")
    whole.set(title="the whole half-plane", xlim=(0, max(mesh.r)), ylim=(min(mesh.z), max(mesh.z)))
    near.set(title="around the winding", xlim=(34, 53.5), ylim=(-7, 7))
    legend(figure, 5)


def terminals(figure: Any, program: Path) -> None:
    mesh = SweptMesh(program, THICK_TAPE, "magnet.pancakes=3")
    plane, view, top = mesh.half_plane(1), from_the_side(mesh), max(mesh.z)
    whole, near = figure.subplots(1, 2, width_ratios=(1, 1.5))
    for axes in (whole, near):
        show_blocks(axes, mesh, plane, view)
        axes.set(xlabel="r, mm", ylabel="z, mm", aspect="equal")

    path = [(9, 40), (9, 9), (21, 9), (21, 0), (9, 0), (9, -9), (21, -9), (21, -40)]
    for start, end in pairwise(path):
        arrow(whole, start, end)
    note(whole, "inlet", (10, top - 1), (28, top - 7))
    note(whole, "outlet", (22, 1 - top), (40, 7 - top))
    note(whole, "upper lead", (10, 30), (34, 30))
    note(whole, "lower lead", (22, -30), (40, -24))
    whole.set(title="the current's way", xlim=(0, max(mesh.r)), ylim=(-top, top))

    show_sets(near, mesh, plane, view, SURFACES)
    for pancake, z in enumerate((-9, 0, 9), 1):
        near.text(-4, z, f"pancake {pancake}", va="center")
    note(near, "ring of\n2 and 3", (21.5, 4.5), (31, 4.5))
    note(near, "ring of\n1 and 2", (9, -4.5), (1, -4.5))
    near.annotate("", (24, -12), (24, -19), arrowprops={"arrowstyle": "<->"})
    near.text(25, -15.5, "lead_length", va="center")
    near.set(title="the surfaces that can be cooled", xlim=(-5, 38), ylim=(-23, 23))
    legend(figure, 7)


def spanning_tree(edges: Sequence[Nodes], root: int) -> list[Nodes]:
    """Breadth first, with each edge from the parent to the child."""
    neighbours = defaultdict(list)
    for a, b in edges:
        neighbours[a].append(b)
        neighbours[b].append(a)
    tree: list[Nodes] = []
    reached, queue = {root}, deque([root])
    while queue:
        node = queue.popleft()
        for other in neighbours[node]:
            if other not in reached:
                reached.add(other)
                queue.append(other)
                tree.append((node, other))
    return tree


def parts_of(faces: Sequence[Nodes], inner_node: int) -> tuple[list[Nodes], list[Nodes]]:
    """The faces that are joined to a node, and the rest."""
    joined = {node for edge in spanning_tree(edges_of(faces), inner_node) for node in edge}
    return [face for face in faces if face[0] in joined], [face for face in faces if face[0] not in joined]


def cut_edges(mesh: SweptMesh, edges: Sequence[Nodes], tree: Sequence[Nodes]) -> list[Nodes]:
    """Those that close a loop around the axis with the tree: a cut that vanishes on the tree has 1 A along them."""

    def turned(a: int, b: int) -> float:
        return math.remainder(math.atan2(mesh.y[b], mesh.x[b]) - math.atan2(mesh.y[a], mesh.x[a]), math.tau)

    angle = {tree[0][0]: 0.0}
    for parent, child in tree:
        angle[child] = angle[parent] + turned(parent, child)
    return [(a, b) for a, b in edges if abs(angle[a] + turned(a, b) - angle[b]) > math.pi]


def cuts(figure: Any, program: Path) -> None:
    mesh = SweptMesh(program, THICK_TAPE)
    top, radius = max(mesh.z), max(mesh.r)
    centre = min(filter(mesh.level(top), range(len(mesh.r))), key=lambda node: mesh.r[node])
    side, above = figure.subplots(1, 2, width_ratios=(1, 2))
    panels = ((side, mesh.half_plane(1), from_the_side(mesh)), (above, mesh.level(top), from_above(mesh)))
    for axes, plane, view in panels:
        inner, outer = parts_of(mesh.faces(plane, "air"), centre)
        fill(axes, view, inner, "inner air", "#d9f0d3", 0.2)
        fill(axes, view, outer, "outer air", "#ffffff", 0.2)
        conductors = [face for block in BLOCKS if block != "air" for face in mesh.faces(plane, block)]
        fill(axes, view, conductors, "conductors", "#e0a877", 0.2)

    edges = edges_of(outer)
    root = max((node for edge in edges for node in edge), key=lambda node: mesh.x[node])
    tree = spanning_tree(edges, root)
    stroke(above, view, tree, "spanning tree", "#08519c", 1)
    stroke(above, view, cut_edges(mesh, edges, tree), "edges of the cut", CURRENT, 2.5)
    above.plot(*view(root), "ko", label="root of the tree")
    note(above, "inlet", (0, 9), (0, 0))
    reach = (-1.05 * radius, 1.05 * radius)
    side.set(title="from the side", xlim=(0, radius), ylim=(-top, top), xlabel="r, mm", ylabel="z, mm", aspect="equal")
    above.set(title="the top of the mesh", xlim=reach, ylim=reach, xlabel="x, mm", ylabel="y, mm", aspect="equal")
    legend(figure, 6)


def main() -> None:
    for draw, height in ((winding, 5.2), (seam, 5), (cross_section, 5.6), (terminals, 6.4), (cuts, 6.2)):
        figure = Figure(figsize=(10, height), layout="constrained")
        draw(figure, Path(sys.argv[1]))
        picture = io.BytesIO()
        figure.savefig(picture, dpi=90)
        with_palette = Image.open(picture).convert("RGB").quantize(method=Image.Quantize.FASTOCTREE)  # A smaller file
        with_palette.save(ROOT / "docs/figures" / f"{draw.__name__}.png", optimize=True)


if __name__ == "__main__":
    main()
