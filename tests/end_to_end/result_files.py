"""Reads a result folder, and compares two."""

import csv
import json
import shutil
from functools import cached_property
from pathlib import Path

import netCDF4
import numpy as np

LOSSES = ("winding_loss_W", "contact_loss_W", "terminal_loss_W")
ENERGIES = ("winding_energy_J", "contact_energy_J", "terminal_energy_J")

# Exodus's sides of each cell, by its number of nodes; anticlockwise from outside.
SIDES = {
    4: [(0, 1, 3), (1, 2, 3), (0, 3, 2), (0, 2, 1)],
    5: [(0, 1, 4), (1, 2, 4), (2, 3, 4), (3, 0, 4), (0, 3, 2, 1)],
    6: [(0, 1, 4, 3), (1, 2, 5, 4), (0, 3, 5, 2), (0, 2, 1), (3, 4, 5)],
    8: [(0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (0, 4, 7, 3), (0, 3, 2, 1), (4, 5, 6, 7)],
}


def unpack_stored(name, folder):
    """Puts a run that an earlier build stored in `folder`/out."""
    shutil.unpack_archive(Path(__file__).with_name("stored") / f"{name}.tar.xz", folder)


def read_csv(path):
    """Columns by name. A short or unreadable row is an error."""
    header, *lines = path.read_text(encoding="utf-8").splitlines()
    (names,) = csv.reader([header])
    rows = np.array([[float(cell) for cell in line.split(",")] for line in lines]).reshape(len(lines), len(names))
    return dict(zip(names, rows.T, strict=True))


def cell_volumes(corners):
    """By the divergence theorem. A fan from each side's centre is exact for bilinear sides."""
    corners = corners - corners.mean(axis=1, keepdims=True)
    volumes = np.zeros(len(corners))
    for side in SIDES[corners.shape[1]]:
        loop = corners[:, side]
        volumes += np.einsum("cd,ckd->c", loop.mean(axis=1), np.cross(loop, np.roll(loop, -1, axis=1))) / 6
    return volumes


class Fields:
    """An Exodus file's cells, and its variables as [time, cell]."""

    def __init__(self, path):
        with netCDF4.Dataset(path) as file:
            file.set_auto_mask(False)
            self.times = file["time_whole"][:]
            points = np.column_stack([file[f"coord{axis}"][:] for axis in "xyz"])
            names = netCDF4.chartostring(file["eb_names"][:])
            blocks = range(1, len(names) + 1)
            corners = [points[file[f"connect{block}"][:] - 1] for block in blocks]
            self.block_names = np.repeat(names, [len(cells) for cells in corners])
            self.volumes = np.concatenate([cell_volumes(cells) for cells in corners])
            self.centres = np.concatenate([cells.mean(axis=1) for cells in corners])
            self.values = {
                str(name): np.hstack([file[f"vals_elem_var{index}eb{block}"][:] for block in blocks])
                for index, name in enumerate(netCDF4.chartostring(file["name_elem_var"][:]), 1)
            }

    def inside(self, region):
        return np.char.startswith(self.block_names, region)

    def vector(self, name):
        return np.stack([self.values[f"{name}_{axis}"] for axis in "xyz"], axis=-1)


class Results:
    def __init__(self, folder, process):
        self.folder = folder
        self.process = process
        self.summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
        self.series = read_csv(folder / "series.csv")
        self.turns = read_csv(folder / "turns.csv")
        self.times = self.series["time_s"]
        self.output_times = np.unique(self.turns["time_s"])
        self.heat = sum(self.summary[name] for name in ENERGIES)

    @cached_property
    def fields(self):
        return Fields(self.folder / "fields.e")

    @cached_property
    def pancakes(self):
        """The columns of pancakes.csv as [step, pancake]."""
        columns = read_csv(self.folder / "pancakes.csv")
        return {name: column.reshape(len(self.times), -1) for name, column in columns.items()}

    @cached_property
    def stresses(self):
        return read_csv(self.folder / "stresses.csv")

    def events(self, kind):
        return [event["time_s"] for event in self.summary["events"] if event["kind"] == kind]

    def row(self, time):
        """The series at a time on which a step must have landed."""
        (index,) = np.flatnonzero(self.times == time)
        return {name: column[index] for name, column in self.series.items()}

    def loss(self, time):
        return sum(self.row(time)[name] for name in LOSSES)

    def integral(self, name, start, end):
        """Of a column of the series, between two times on which steps have landed."""
        during = (self.times >= start) & (self.times <= end)
        values = self.series[name][during]
        return np.sum(np.diff(self.times[during]) * (values[1:] + values[:-1]) / 2)

    def inductance(self, time):
        row = self.row(time)
        return 2 * row["magnetic_energy_J"] / row["current_A"] ** 2

    def profile(self, time, name):
        """A column of turns.csv as [pancake, turn]."""
        return self.turns[name][self.turns["time_s"] == time].reshape(int(self.turns["pancake"].max()), -1)


def assert_close(found, expected, tolerance, name="", peak=None):
    """Within a fraction of the peak, which by default is that of the expected values."""
    peak = np.abs(expected).max() if peak is None else peak
    np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance * peak, equal_nan=False, err_msg=name)


def assert_same_answer(found, expected, negated=()):
    """Energies, and every column at the output times, within 0.1 %. Temperatures count by their rise."""
    for name in ENERGIES:
        assert_close(found.summary[name], expected.summary[name], 1e-3, name)
    np.testing.assert_array_equal(found.output_times, expected.output_times)
    start = expected.summary["initial_temperature_K"]
    for table in ("series", "turns"):
        ours, theirs = getattr(found, table), getattr(expected, table)
        our_rows, their_rows = (np.isin(columns["time_s"], expected.output_times) for columns in (ours, theirs))
        for name, column in theirs.items():
            sign = -1 if name in negated else 1
            peak = np.abs(column - (start if name.endswith("_K") else 0)).max()
            assert_close(sign * ours[name][our_rows], column[their_rows], 1e-3, f"{table}: {name}", peak)


def assert_sound(run):
    """What holds for the tables of any run, even one that failed."""
    for table in (run.series, run.turns):
        for name, column in table.items():
            assert np.isfinite(column).all(), name
            if name in LOSSES:
                assert (column >= 0).all(), name
    assert run.times[0] == 0
    assert (np.diff(run.times) > 0).all()
    assert run.summary["steps"] == len(run.times) - 1
    assert run.summary["end_time_s"] == run.times[-1]
