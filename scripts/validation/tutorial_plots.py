"""Draws the figures of docs/tutorials from the results of scripts/tutorials."""

import json
import sys
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from runs import ROOT, read_table


def mark_events(axes: Any, folder: Path, names: dict[str, str], origin: float) -> None:
    for event in json.loads((folder / "summary.json").read_text())["events"]:
        if event["kind"] in names:
            time = 1e3 * (event["time_s"] - origin)
            axes.axvline(time, color="grey", linewidth=0.7)
            axes.text(
                time,
                0.98,
                names[event["kind"]],
                rotation=90,
                ha="right",
                va="top",
                transform=axes.get_xaxis_transform(),
            )


def by_pancake(axes: Any, folder: Path, column: str, origin: float, scale: float) -> None:
    table = read_table(folder / "pancakes.csv")
    count = int(max(table["pancake"]))
    for k in range(count):
        times = [time - origin for time in table["time_s"][k::count]]
        axes.plot(times, [scale * value for value in table[column][k::count]], label=f"pancake {k + 1}")
    axes.legend(fontsize="small")


def first_run(figure: Any, results: Path) -> None:
    (current, field), (voltage, loss) = figure.subplots(2, 2, sharex=True)
    run = read_table(results / "first_run" / "series.csv")
    current.plot(run["time_s"], run["current_A"])
    field.plot(run["time_s"], [1e3 * value for value in run["central_field_T"]])
    voltage.plot(run["time_s"], [1e3 * value for value in run["voltage_V"]])
    for part in ("winding", "contact", "terminal"):
        loss.plot(run["time_s"], run[f"{part}_loss_W"], label=part)
    current.set(ylabel="current, A")
    field.set(ylabel="central field, mT")
    voltage.set(xlabel="time, s", ylabel="voltage, mV")
    loss.set(xlabel="time, s", ylabel="loss, W", yscale="log", ylim=(1e-6, 0.2))
    loss.legend(fontsize="small")


def protected_quench(figure: Any, results: Path) -> None:
    (bridge, decay, heat), (voltage, force, stress) = figure.subplots(2, 3)
    folder, pulse = results / "protected_quench", 700
    run = read_table(folder / "series.csv")
    after = [time - pulse for time in run["time_s"]]
    difference = [top - bottom for top, bottom in zip(run["top_V"], run["bottom_V"], strict=True)]
    bridge.plot([1e3 * time for time in after], difference)
    bridge.set(
        xlim=(0, 50), ylim=(0.001, 30), yscale="log", xlabel="ms after the pulse began", ylabel="top less bottom, V"
    )
    mark_events(
        bridge,
        folder,
        {"threshold_exceeded": "100 mV", "quench_detected": "detected", "supply_opened": "opened"},
        pulse,
    )
    for column, label in (("current_A", "current"), ("central_field_T", "central field")):
        decay.plot(after, [value / max(run[column]) for value in run[column]], label=label)
    decay.legend(fontsize="small")
    reference = read_table(results / "protected_quench_reference" / "series.csv")
    heat.plot([time - pulse for time in reference["time_s"]], reference["max_temperature_K"], "k", label="reference")
    heat.plot(after, run["max_temperature_K"], "--", color="tab:red", label="extra")
    heat.legend(fontsize="small")
    by_pancake(voltage, folder, "voltage_V", pulse, 1)
    by_pancake(force, folder, "force_z_N", pulse, 1e-3)
    by_pancake(stress, folder, "peak_hoop_stress_Pa", pulse, 1e-6)
    labels = ("part of the peak", "hot spot, K", "voltage, V", "axial force, kN", "peak hoop stress, MPa")
    for axes, label in zip((decay, heat, voltage, force, stress), labels, strict=True):
        axes.set(xscale="log", xlim=(1e-3, 20), xlabel="s after the pulse began", ylabel=label)


def conduction_cooled(figure: Any, results: Path) -> None:
    (reel, voltage), (heat, screening) = figure.subplots(2, 2)
    rows = [line.split(",") for line in (ROOT / "inputs/tutorials/reel.csv").read_text().splitlines()[2:]]
    reel.plot([float(row[0]) for row in rows], [float(row[1]) for row in rows], linewidth=0.8)
    reel.axvline(7, color="grey", linewidth=0.7)
    reel.set(xlabel="position on the reel, m", ylabel="Ic at 77 K, A")
    run = read_table(results / "conduction_cooled" / "series.csv")
    for name in ("lower", "upper"):
        voltage.plot(run["current_A"], [1e3 * value for value in run[f"{name}_V"]], label=f"{name} pancake")
    for column, label in (("max_temperature_K", "hot spot"), ("cold_mass_K", "cold mass")):
        heat.plot(run["current_A"], run[column], label=label)
    screening.plot(run["current_A"], [1e3 * value for value in run["screening_T"]])
    voltage.set(xlabel="current, A", ylabel="voltage, mV", ylim=(0, 1))
    heat.set(xlabel="current, A", ylabel="temperature, K", ylim=(19.9, 22))
    screening.set(xlabel="current, A", ylabel="screening field at the centre, mT")
    for axes in (voltage, heat):
        axes.legend(fontsize="small")


def quench_energy(figure: Any, results: Path) -> None:
    energy, heat = figure.subplots(1, 2)
    folder = results / "quench_energy"
    limits = json.loads((folder / "study.json").read_text())["limits"]
    resistances = [float(limit["varied"].split()[0]) for limit in limits]
    for side, marker, label in (("runaway", "v", "runs away"), ("safe", "^-", "safe")):
        energy.plot(resistances, [limit[side]["heater_energy_J"] for limit in limits], marker, label=label)
    energy.set(xscale="log", yscale="log", xlabel="contact resistance, µΩ cm²", ylabel="heater's energy, J")
    for k, (resistance, limit) in enumerate(zip(resistances, limits, strict=True)):
        for side, line, label in (("runaway", "-", f"{resistance:g} µΩ cm²"), ("safe", "--", "_")):
            run = read_table(folder / limit[side]["folder"] / "series.csv")
            heat.plot(
                [time - 150 for time in run["time_s"]], run["max_temperature_K"], line, color=f"C{k}", label=label
            )
    heat.set(xscale="log", xlim=(1e-3, 20), xlabel="s after the pulse began", ylabel="hot spot, K")
    for axes in (energy, heat):
        axes.legend(fontsize="small")


def outsert_quench(figure: Any, results: Path) -> None:
    (outsert, around), (force, heat) = figure.subplots(2, 2, sharex=True)
    folder, quench = results / "outsert_quench", 600
    run = read_table(folder / "series.csv")
    after = [time - quench for time in run["time_s"]]
    outsert.plot(after, run["outsert_A"])
    heat.plot(after, run["max_temperature_K"])
    by_pancake(around, folder, "azimuthal_current_A", quench, 1)
    by_pancake(force, folder, "force_z_N", quench, 1e-3)
    outsert.set(xlim=(-1, 20), ylabel="outsert's current, A")
    around.set(ylim=(190, 250), ylabel="current around the insert's turns, A")
    force.set(xlabel="s after the quench began", ylabel="axial force, kN")
    heat.set(xlabel="s after the quench began", ylabel="hot spot, K")


def cooling_plates(figure: Any, results: Path) -> None:
    (ramp_loss, ramp_heat), (field, dump_heat) = figure.subplots(2, 2)
    for kind in ("whole", "slit"):
        run = read_table(results / f"{kind}_plates" / "series.csv")
        after = [time - 100 for time in run["time_s"]]
        ramp_loss.plot(run["time_s"], run["plate_loss_W"], label=kind)
        ramp_heat.plot(run["time_s"], run["max_temperature_K"])
        field.plot(after, run["central_field_T"])
        dump_heat.plot(after, run["max_temperature_K"])
    ramp_loss.set(xlim=(0, 99), ylim=(1e-4, 1), yscale="log", xlabel="time, s", ylabel="loss in the plates, W")
    ramp_heat.set(xlim=(0, 99), ylim=(19.9, 22), xlabel="time, s", ylabel="hot spot, K")
    field.set(xlim=(0, 1), xlabel="s after the dump began", ylabel="central field, T")
    dump_heat.set(xlim=(0, 5), xlabel="s after the dump began", ylabel="hot spot, K")
    ramp_loss.legend(fontsize="small")


def strain(figure: Any, results: Path) -> None:
    (charge, quench), (peaks, parted) = figure.subplots(2, 2)
    for kind in ("bare", "overband", "feedback"):
        table = read_table(results / f"strain_{kind}" / "pancakes.csv")
        count = int(max(table["pancake"]))
        times = table["time_s"][::count]
        largest = [100 * max(table["peak_strain"][k * count : (k + 1) * count]) for k in range(len(times))]
        charge.plot(times, largest, label=kind)
        quench.plot([1e3 * (time - 1420) for time in times], largest)
        turns = read_table(results / f"strain_{kind}" / "mechanics.csv")
        rows = [k for k, time in enumerate(turns["time_s"]) if time == 1400 and turns["pancake"][k] == 1]
        peaks.plot([100 * turns["peak_strain"][k] for k in rows])
        parted.plot([turns["parted"][k] for k in rows])
    for axes in (charge, quench, peaks):
        axes.axhline(0.45, color="grey", linewidth=0.7)
    charge.set(xlim=(0, 1419), xlabel="time, s", ylabel="largest strain, %")
    quench.set(xlim=(0, 20), xlabel="ms after the heater began", ylabel="largest strain, %")
    peaks.set(xlabel="turn of pancake 1, at 1400 s", ylabel="peak strain, %")
    parted.set(xlabel="turn of pancake 1, at 1400 s", ylabel="part of its faces that has parted")
    charge.legend(fontsize="small")


def main() -> None:
    heights = {first_run: 5, protected_quench: 6, conduction_cooled: 6, quench_energy: 3.6}
    for draw, height in (heights | {outsert_quench: 6, cooling_plates: 6, strain: 6}).items():
        figure = Figure(figsize=(10, height), layout="constrained")
        draw(figure, Path(sys.argv[1]))
        figure.savefig(ROOT / "docs" / "tutorials" / f"{draw.__name__}.png", dpi=90, metadata={"Software": None})


if __name__ == "__main__":
    main()
