"""One frame of fields.e as arrays."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from .simulation import Array

VTK_TYPES = {4: 10, 5: 14, 6: 13, 8: 12}  # By the count of nodes


class Fields(Mapping[str, Array]):
    """Each variable's mean over each cell. B, J and force_density are vectors.

    `cells`, `cell_types` and `points` are the mesh as VTK has it. `blocks` has each cell's place in `block_names`.
    """

    def __init__(self, reader: _core.FieldReader, step: int) -> None:
        blocks = reader.blocks()
        self.time = reader.times()[step]
        self.points: Array = np.frombuffer(reader.points()).reshape(-1, 3)
        self.block_names = [name for name, _, _ in blocks]
        self.blocks: NDArray[np.int_] = np.repeat(np.arange(len(blocks)), [size for _, _, size in blocks])
        self.cell_types: NDArray[np.uint8] = np.array([VTK_TYPES[n] for _, n, _ in blocks], np.uint8)[self.blocks]
        nodes, cells = np.frombuffer(reader.nodes(), np.intc), []
        for _, corners, size in blocks:
            own, nodes = nodes[: corners * size].reshape(size, corners), nodes[corners * size :]
            cells.append(np.column_stack([np.full(size, corners), own]).ravel())
        self.cells: NDArray[np.int_] = np.concatenate(cells)
        self._data = {name: np.frombuffer(reader.values(step, name)) for name in reader.variables()}
        for name in [name[:-2] for name in self._data if name.endswith("_x")]:
            self._data[name] = np.column_stack([self._data.pop(f"{name}_{axis}") for axis in "xyz"])

    def __getitem__(self, name: str) -> Array:
        return self._data[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._data)

    def __len__(self) -> int:
        return len(self._data)

    def to_pyvista(self, *, air: bool = False) -> Any:
        """A pyvista.UnstructuredGrid. The blocks whose names start with air or lead are left out, unless `air`."""
        import pyvista

        grid = pyvista.UnstructuredGrid(self.cells, self.cell_types, self.points)
        grid.cell_data.update({**self._data, "block": self.blocks})
        is_solid = np.array([not name.startswith(("air", "lead")) for name in self.block_names])
        return grid if air else grid.extract_cells(np.flatnonzero(is_solid[self.blocks]))
