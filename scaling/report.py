"""Writes a benchmark's rows as CSV and as a bar chart."""

import csv
import sys
from collections.abc import Sequence
from typing import Any

from launch import RESULTS
from matplotlib.figure import Figure

Row = dict[str, Any]


def write_report(name: str, rows: list[Row], panels: dict[str, Sequence[str]]) -> None:
    """The first column names a row. Each panel stacks the columns that it lists."""
    columns = list(dict.fromkeys(column for row in rows for column in row))
    shown = [{key: f"{value:.6g}" if isinstance(value, float) else value for key, value in row.items()} for row in rows]
    with (RESULTS / f"{name}.csv").open("w", newline="") as file:
        for stream in (file, sys.stdout):
            writer = csv.DictWriter(stream, columns, lineterminator="\n")
            writer.writeheader()
            writer.writerows(shown)

    figure = Figure(figsize=(3 + 4 * len(panels), 2.5 + 0.4 * len(rows)), layout="constrained")
    grid = figure.subplots(1, len(panels), squeeze=False, sharey=True)[0]
    for axes, (label, stacked) in zip(grid, panels.items(), strict=True):
        left = [0.0] * len(rows)
        for index, column in enumerate(stacked):
            widths = [row.get(column, 0) for row in rows]
            color = f"C{index % 10}"
            axes.barh(
                [str(row[columns[0]]) for row in rows],
                widths,
                left=left,
                label=column,
                color=color,
                alpha=1 if index < 10 else 0.5,
            )
            left = [a + b for a, b in zip(left, widths, strict=True)]
        axes.set_xlabel(label)
        if len(stacked) > 1:
            axes.legend(fontsize="x-small", loc="upper left", bbox_to_anchor=(1, 1))
    grid[0].invert_yaxis()
    figure.savefig(RESULTS / f"{name}.png", dpi=100)
