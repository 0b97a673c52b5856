"""A mesh from `volute mesh`, and those of its faces and edges that lie in a plane."""

import math
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import netCDF4

Nodes = tuple[int, ...]
Plane = Callable[[int], bool]  # Whether a node lies in it

# Exodus's sides, by a cell's number of nodes.
SIDES: dict[int, list[Nodes]] = {
    8: [(0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (0, 4, 7, 3), (0, 3, 2, 1), (4, 5, 6, 7)],
    6: [(0, 1, 4, 3), (1, 2, 5, 4), (0, 3, 5, 2), (0, 2, 1), (3, 4, 5)],
    5: [(0, 1, 4), (1, 2, 4), (2, 3, 4), (0, 4, 3), (0, 3, 2, 1)],
    4: [(0, 1, 3), (1, 2, 3), (0, 3, 2), (0, 2, 1)],
}


def sides(cell: Nodes) -> list[Nodes]:
    return [tuple(cell[corner] for corner in side) for side in SIDES[len(cell)]]


class SweptMesh:
    """Lengths are in mm."""

    def __init__(self, program: Path, deck: Path, *settings: str) -> None:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "mesh.e")
            options = [word for setting in (*settings, "mesh.unit=mm") for word in ("--set", setting)]
            subprocess.run([program, "mesh", deck, "-o", path, *options], check=True)
            with netCDF4.Dataset(path) as file:
                self._read(file)

    def _read(self, file: Any) -> None:
        def numbered(names: str) -> list[tuple[int, str]]:
            return list(enumerate(map(str, netCDF4.chartostring(file[names][:])), 1))

        self.x, self.y, self.z = ([float(value) for value in file[f"coord{axis}"][:]] for axis in "xyz")
        self.r = [math.hypot(x, y) for x, y in zip(self.x, self.y, strict=True)]
        self.fields: dict[str, list[float]] = {
            name: file[f"vals_nod_var{k}"][0].tolist() for k, name in numbered("name_nod_var")
        }
        self.cells: list[tuple[str, Nodes]] = [
            (name, tuple(nodes)) for k, name in numbered("eb_names") for nodes in (file[f"connect{k}"][:] - 1).tolist()
        ]
        self.side_sets: dict[str, list[Nodes]] = {
            name: [
                sides(self.cells[cell - 1][1])[side - 1]
                for cell, side in zip(file[f"elem_ss{k}"][:], file[f"side_ss{k}"][:], strict=True)
            ]
            for k, name in numbered("ss_names")
        }

    def level(self, z: float) -> Plane:
        return lambda node: abs(self.z[node] - z) < 1e-6

    def half_plane(self, index: int) -> Plane:
        """One of the sweep's (r, z) half-planes, with the axis."""
        return lambda node: self.fields["plane"][node] == index or self.r[node] < 1e-9

    def faces(self, plane: Plane, block: str) -> list[Nodes]:
        """The faces in a plane, of the blocks whose names hold `block`."""
        found = {
            frozenset(side): side
            for name, cell in self.cells
            if block in name
            for side in sides(cell)
            if all(map(plane, side))
        }
        return list(found.values())

    def edges(self, plane: Plane, side_set: str) -> list[Nodes]:
        """Where a side set meets a plane."""
        within = (tuple(filter(plane, side)) for side in self.side_sets.get(side_set, []))
        return [nodes for nodes in within if len(nodes) == 2]


def edges_of(faces: Sequence[Nodes]) -> list[Nodes]:
    return sorted({tuple(sorted((face[k - 1], face[k]))) for face in faces for k in range(len(face))})
