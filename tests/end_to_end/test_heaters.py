"""Heaters, the cryocooler and the search for a limit, against heat balances."""

import json
import re

import numpy as np
import pytest
from launcher import simulate, volute, write_deck
from magnets import changed, plain_coil
from result_files import assert_close

CAPACITY = 1.6e6  # Of both materials, per volume. There is next to no superconductor, whose own is not constant.
COIL = plain_coil(
    {"physics": "thermal", "tape.layers.0.thickness": 1e-8, "source": {}, "cooling.lead_ends": "adiabatic"}
)
LUMP = changed(
    COIL,
    {
        "materials.metal.conductivity": 1e6,
        "materials.alloy.conductivity": 1e6,
        "magnet.contact.conductance": 1e9,
        "magnet.terminals.contact.conductance": 1e9,
    },
)


def heat_capacity(run):
    drawn = run.fields.volumes[run.fields.inside("winding") | run.fields.inside("terminal")].sum()
    return CAPACITY * drawn / np.sinc(1 / 16)  # A circle's, from that of 32 planes


@pytest.mark.parametrize(("ranks", "resolved"), [(1, True), (2, False)])
def test_heaters_give_their_power_in_their_windows(tmp_path, ranks, resolved):
    heaters = [
        {"from": 4.3, "to": 4.31, "power": 20, "start": 1, "end": 2},
        {"pancake": 2, "from": 0, "to": 10, "power": 5, "start": 1.5},
    ]
    changes = {"magnet.pancakes": 2, "heaters": heaters, "model.resolve_heaters": resolved, "time.end": 3}
    run = simulate(tmp_path, changed(LUMP, changes), ranks=ranks)
    energy = 20 * np.clip(run.times - 1, 0, 1) + 5 * np.clip(run.times - 1.5, 0, None)
    assert_close(run.series["max_temperature_K"] - 77, energy / heat_capacity(run), 0.01)
    assert run.summary["heater_energy_J"] == pytest.approx(27.5)
    assert (run.events("heater_on"), run.events("heater_off")) == ([1, 1.5], [2])
    assert (run.summary["effective_turns"][1] == 10) == resolved


def test_a_run_goes_on_when_a_heater_that_dwarfs_its_loss_goes_off(tmp_path):
    """The loss is then judged far more strictly than it was solved for. It is too small to warm the coil."""
    changes = {
        "tape.superconductor.law": "succi",
        "magnet.contact.resistance": 1e-10,
        "magnet.terminals.contact.resistance": 1e-10,
        "source.current": [[0, 0], [100, 20]],
        "heaters": [{"from": 4, "to": 4.5, "power": 100, "start": 101, "end": 101.05}],
        "time.end": 101.06,
    }
    coupled = simulate(tmp_path / "coupled", plain_coil(changes))
    heat_alone = simulate(tmp_path / "thermal", plain_coil(changes | {"physics": "thermal", "source": {}}))
    for time in (101.05, 101.06):
        rise = heat_alone.row(time)["max_temperature_K"] - 77
        assert coupled.row(time)["max_temperature_K"] - 77 == pytest.approx(rise, rel=0.01)


def test_a_heater_warms_its_own_length_of_tape(tmp_path):
    insulated = {"materials.metal.conductivity": 1e-3, "magnet.contact.conductance": 1e-3, "mesh.azimuthal": 16}
    sites = {"in": 4.5, "along": 4.0625, "across": 5.5}
    probes = [{"name": name, "quantity": "temperature", "at": {"turn": turn}} for name, turn in sites.items()]
    radius = 0.04 + 5 * 148e-6
    probes.append({"name": "by position", "quantity": "temperature", "at": {"x": -radius}})
    heater = {"from": 4.25, "to": 4.75, "power": 1}
    run = simulate(tmp_path, changed(COIL, insulated | {"heaters": [heater], "probes": probes, "time.end": 0.1}))
    volume = np.pi * radius * 148e-6 * 4e-3
    last = run.row(0.1)
    assert [last[name] - 77 for name in ("in_K", "by position_K")] == pytest.approx(
        [0.1 / (CAPACITY * volume)] * 2, rel=5e-3
    )
    assert [last["along_K"], last["across_K"]] == pytest.approx([77, 77], abs=1e-3)
    assert 4.25 <= run.summary["hot_spot"]["turn"] <= 4.75


@pytest.mark.parametrize(("ranks", "surface"), [(1, "lead_ends"), (2, "faces")])
def test_a_cryocooler_brings_magnet_and_cold_mass_to_its_static_load(tmp_path, ranks, surface):
    # Two coolers of 0.25 W/K each from 20 K, so 5 W settle at 30 K.
    cooler = {
        "load_map": [[20, 0], [100, 20]],
        "count": 2,
        "static_load": 5,
        "cold_mass": {"material": "alloy", "volume": 3e-5},
    }
    changes = {f"cooling.{surface}": "cryocooler", "cooling.cryocooler": cooler, "time.end": 1000}
    run = simulate(tmp_path, changed(LUMP, changes), ranks=ranks)
    expected = 30 + 47 * np.exp(-0.5 * run.times / (heat_capacity(run) + CAPACITY * 3e-5))
    for name in ("max_temperature_K", "cold_mass_K"):
        assert_close(run.series[name], expected, 5e-3, name, peak=47)
    assert_close(run.series["cooler_load_W"], 0.5 * (expected - 20), 5e-3)


@pytest.mark.parametrize(("model", "load", "temperature"), [("rde_418d4", 9.03, 10), ("pt415", 13.18, 20)])
def test_the_built_in_coolers_settle_on_their_maps(tmp_path, model, load, temperature):
    cooling = {"temperature": 15, "lead_ends": "cryocooler", "cryocooler": {"model": model, "static_load": load}}
    run = simulate(tmp_path, changed(LUMP, {"cooling": cooling, "time.end": 1e4}))
    assert run.row(1e4)["cold_mass_K"] == pytest.approx(temperature, rel=1e-3)


PULSE = changed(
    LUMP, {"heaters": [{"from": 0, "to": 10, "power": 1, "end": 2}], "time": {"end": 3, "stop_at_temperature": 80}}
)


def search(folder, *options, deck=PULSE, status=0, ranks=1):
    done = volute("study", write_deck(folder, deck), "-o", folder / "study", *options, ranks=ranks)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def test_bisection_finds_the_energy_that_reaches_the_stop(tmp_path):
    capacity = heat_capacity(simulate(tmp_path, PULSE))
    options = (
        "--bisect",
        "heaters.0.power=0.2 kW,10 W",
        "--vary",
        "cooling.temperature=77,78",
        "--within",
        "5%",
        "--json",
    )
    limits = json.loads(search(tmp_path, *options, ranks=2).stdout)["limits"]
    for limit, rise in zip(limits, (3, 2), strict=True):
        safe, runaway = limit["safe"]["heater_energy_J"], limit["runaway"]["heater_energy_J"]
        assert 0.95 * runaway <= safe < rise * capacity * 1.005
        assert rise * capacity * 0.995 < runaway
    again = json.loads(search(tmp_path, *options).stdout)["limits"]
    assert all(run["reused"] for limit in again for run in limit["runs"])
    assert (tmp_path / "study" / "report.html").exists()


def test_a_coil_that_stays_quenched_has_run_away(tmp_path):
    # Ic falls linearly to 0 at 90 K, and so to half of the current at 89 K. Nothing cools the coil again.
    law = {"law": "kim", "critical_current": 13, "kim": {"exponent": 0}}
    changes = {
        "physics": "coupled",
        "tape.superconductor": law,
        "source.current": [[0, 0], [1, 2]],
        "time.stop_at_temperature": 300,
    }
    deck = changed(PULSE, changes)
    capacity = heat_capacity(simulate(tmp_path, deck))
    (limit,) = json.loads(
        search(tmp_path, "--bisect", "heaters.0.power=100,400", "--within", "0.1", "--json", deck=deck).stdout
    )["limits"]
    assert limit["runaway"]["status"] == "finished"
    assert limit["safe"]["heater_energy_J"] < 12 * capacity < limit["runaway"]["heater_energy_J"]


def test_bisection_says_when_there_is_no_limit_between_the_ends(tmp_path):
    assert "both ends are safe" in search(tmp_path, "--bisect", "heaters.0.power=1,2", status=3).stdout


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--bisect", "heaters.0.power=1"), "KEY=A,B"),
        (("--bisect", "heaters.0.power=1 W,2"), "both a unit"),
        (("--bisect", "heaters.0.power=1 W,2 s"), "another kind"),
        (("--bisect", "heaters.0.powr=1,2"), "power"),
        (("--bisect", "heaters.0.power=1,2", "--within", "0"), "--within"),
        (("--bisect", "heaters.0.power=1,2", "--set", "time.stop_at_temperature="), "time.stop_at_temperature"),
    ],
)
def test_a_bad_search_is_refused(tmp_path, options, words):
    assert words in search(tmp_path, *options, status=2).stderr
    assert not (tmp_path / "study").exists()


@pytest.mark.parametrize("changes", [{}, {"model.method": "vanilla", "magnet.straight_length": 0.03}])
def test_no_cell_beside_a_heater_falls_below_the_start(tmp_path, changes):
    heater = {"from": 3.89, "to": 3.98, "power": 50, "start": 0, "end": 0.02}
    pulse = {"heaters": [heater], "mesh.axial": 2, "time.end": 0.04, "output.times": [2e-5, 2e-4, 2e-3, 0.02]}
    rise = simulate(tmp_path, changed(COIL, pulse | changes)).fields.values["T"] - 77
    assert (rise.min(axis=1) > -1e-4 * rise.max(axis=1)).all()


def test_each_material_that_leaves_its_range_is_named(tmp_path):
    """The tape passes 300 K and the brass rings 110 K. The silver's data go further, and a constant has no end."""
    layers = [{"material": name, "thickness": 3e-5} for name in ("rebco", "copper", "silver", "metal", "foil")]
    changes = {
        "materials.foil": {"resistivity": [[4, 1e-8], [200, 2e-8]], "conductivity": 100, "heat_capacity": 1e6},
        "tape.layers": layers,
        "magnet.terminals.material": "brass",
        "magnet.terminals.contact.conductance": 2e3,
        "heaters": [{"from": 0, "to": 10, "power": 200, "start": 0}],
        "time": {"end": 100, "stop_at_temperature": 320},
    }
    run = simulate(tmp_path, changed(COIL, changes))
    told = dict(re.findall(r"(\w+) was warmer than (\d+) K", " ".join(run.summary["warnings"])))
    assert told == {"rebco": "300", "copper": "300", "foil": "200", "brass": "110"}
    assert "copper was warmer than 300 K" in run.process.stdout
