"""The figures of the validation page. The first curve of each panel is the reference, in black."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import cases
from cases import Case
from matplotlib.figure import Figure
from measures import losses, profile_at
from runs import Runs

Series = dict[str, list[float]]

CURVES: dict[str, Callable[[Series], list[float]]] = {
    "temperature rise, K": lambda series: [t - series["max_temperature_K"][0] for t in series["max_temperature_K"]],
    "loss, W": losses,
    "central field, T": lambda series: series["central_field_T"],
    "voltage, V": lambda series: series["voltage_V"],
}


def style(index: int) -> dict[str, Any]:
    return {"color": "black", "linewidth": 2} if index == 0 else {"linestyle": "--", "linewidth": 1.2}


def curves(axes: Any, runs: Runs, named: dict[str, Case], quantity: str, against: str = "time_s") -> None:
    for index, (name, case) in enumerate(named.items()):
        series = runs.table(case)
        axes.plot(series[against], CURVES[quantity](series), label=name, **style(index))
    axes.set(xlabel=against.replace("_", ", "), ylabel=quantity)


def profiles(row: Any, runs: Runs, named: dict[str, Case]) -> None:
    for axes, column, label in zip(
        row, ("radial_current_A", "contact_loss_W"), ("radial current", "contact loss"), strict=True
    ):
        for index, (name, case) in enumerate(named.items()):
            axes.plot(profile_at(runs, case, column, 100), marker=".", label=name, **style(index))
        axes.set(xlabel="turn", ylabel=f"{label} at 100 s, {column[-1]}", yscale="log")


def terminals(grid: Any, runs: Runs) -> None:
    for axes, resistance in zip(grid[0], cases.TERMINAL_CONTACTS, strict=True):
        named = {method: cases.terminals(method, resistance) for method in cases.METHODS}
        curves(axes, runs, named, "loss, W")
        axes.set(title=f"terminal contact {resistance} Ω m²", xlim=(0, 180), ylim=(0, 0.008))
    profiles(grid[1], runs, named)


def convergence(grid: Any, runs: Runs) -> None:
    named = {"reference": cases.convergence(None)} | {f"{n} effective turns": cases.convergence(n) for n in (5, 10, 26)}
    for axes, quantity in zip(grid.flat, CURVES, strict=True):
        curves(axes, runs, named, quantity)
    grid[0][1].set(yscale="log", ylim=(1e-5, 1))


def defect(grid: Any, runs: Runs) -> None:
    named = {"reference": cases.defect(None), "resolved": cases.defect(10), "unresolved": cases.defect(50, False)}
    for axes, quantity in zip(grid[0], CURVES, strict=False):
        curves(axes, runs, named, quantity)
    profiles(grid[1], runs, named)


def runaways(grid: Any, runs: Runs) -> None:
    for axes, quantity in zip(grid[0], CURVES, strict=False):
        for resistance in (*cases.STABLE_CONTACTS, cases.RUNAWAY_CONTACT):
            named = {
                "_": cases.contacts("reference", resistance),
                f"extra, {resistance} Ω m²": cases.contacts("extra", resistance),
            }
            curves(axes, runs, named, quantity)
        axes.set(yscale="log", ylim=(1e-4, 1e3))
    for axes, resistance in zip(grid[1], cases.SLOW_CONTACTS, strict=True):
        named = {"reference": cases.slow_runaway(None, resistance)}
        named |= {f"{n} effective turns": cases.slow_runaway(n, resistance) for n in cases.SLOW_EFFECTIVE_TURNS}
        curves(axes, runs, named, "temperature rise, K", against="current_A")
        axes.set(title=f"0.01 A/s, contact {resistance} Ω m²", yscale="log", ylim=(0.1, 400))
        axes.legend(fontsize="small")


def draw_all(runs: Runs, folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for draw in (terminals, convergence, defect, runaways):
        figure = Figure(figsize=(10, 7), layout="constrained")
        grid = figure.subplots(2, 2)
        draw(grid, runs)
        grid[0][0].legend(fontsize="small")
        figure.savefig(folder / f"{draw.__name__}.png", dpi=90, metadata={"Software": None})
