"""Netlists and lumped coils, against the closed forms of their circuits."""

import json
import shutil

import numpy as np
import pytest
from launcher import side_by_side, simulate, volute, write_deck
from loops import Block, decay, winding_block
from magnets import changed, field_per_ampere, plain_coil, thin_coil
from result_files import Results, assert_close, unpack_stored

CURRENT, TURNS, OPENS = 50, 400, 1.5
RAMP = [[0, 0], [1, CURRENT]]
OUTSERT = {"inner_radius": 0.06, "outer_radius": 0.08, "height": 0.04, "offset": 0.025, "turns": 1000}
OUTSERT_BLOCK = Block(0.06, 0.08, 0.005, 0.045, 16, 32)


def element(name, kind, between="ab", **keys):
    return {"name": name, "kind": kind, "between": list(between), **keys}


def with_netlist(deck, *elements):
    deck = changed(deck, {"circuit.elements": list(elements)})
    del deck["source"]
    return deck


def inductor(changes=None):
    """An insulated winding with no rings. Its Ic is so near its current that its screening currents are small."""
    plain = {
        "magnet.contact.resistance": "insulated",
        "magnet.terminals": {"kind": "tape"},
        "mesh": {"azimuthal": 4, "axial": 4},
        "output.fields": False,
    }
    return thin_coil(plain | (changes or {}))


def charging():
    return element("supply", "supply", "sb", current=RAMP), element("breaker", "switch", "sa", opens=OPENS)


def assert_balanced(run):
    assert run.summary["energy_balance_error"] < 5e-3


def test_a_diode_brings_the_current_down_in_a_straight_line(tmp_path):
    deck = inductor({"time.end": 2.5})
    diode = element("diode", "diode", "ba", forward_voltage=2)
    run = simulate(tmp_path, with_netlist(deck, element("coil", "magnet"), *charging(), diode))
    lasts = TURNS**2 * winding_block(deck).mutual() * CURRENT / 2
    after = run.times > OPENS
    expected = CURRENT * np.maximum(0, 1 - (run.times[after] - OPENS) / lasts)
    for column in ("current_A", "coil_A", "diode_A"):
        assert_close(run.series[column][after], expected, 0.03, column)
    assert not run.series["supply_A"][after].any()
    assert run.events("switch_opened") == [OPENS]
    assert run.events("diode_on") == [pytest.approx(OPENS, abs=1e-4)]
    assert run.events("diode_off")[0] - OPENS == pytest.approx(lasts, rel=0.03)
    assert run.summary["diode_energy_J"] == pytest.approx(CURRENT * lasts, rel=0.03)
    assert_balanced(run)


def test_a_capacitor_rings_down_through_the_magnet(tmp_path):
    deck, capacitance, resistance, volts, extra = (
        inductor({"time": {"end": 0.3, "tolerance": 3e-4}}),
        0.01,
        0.6,
        40,
        0.01,
    )
    elements = (
        element("coil", "magnet"),
        element("bank", "capacitor", "cb", capacitance=capacitance, initial_voltage=volts),
        element("choke", "inductor", "cd", inductance=extra),
        element("damper", "resistor", "da", resistance=resistance),
    )
    run = simulate(tmp_path, with_netlist(deck, *elements))
    inductance = TURNS**2 * winding_block(deck).mutual() + extra
    damping = resistance / (2 * inductance)
    frequency = np.sqrt(1 / (inductance * capacitance) - damping**2)
    expected = volts / (frequency * inductance) * np.exp(-damping * run.times) * np.sin(frequency * run.times)
    assert frequency * run.times[-1] > 4 * np.pi
    assert_close(run.series["current_A"], expected, 0.03)
    assert_close(run.series["damper_V"], resistance * run.series["current_A"], 1e-6)
    assert_balanced(run)


@pytest.mark.parametrize("driven", ["insert", "outsert"])
def test_a_coil_off_centre_and_the_magnet_induce_the_same_voltage_in_each_other(tmp_path, driven):
    deck = inductor({"time.end": 0.8})
    nodes = {"insert": "ab", "outsert": "cd"}
    elements = (
        element("insert", "magnet", nodes["insert"]),
        element("outsert", "coil", nodes["outsert"], **OUTSERT),
        element("supply", "supply", nodes[driven], current=RAMP),
    )
    run = simulate(tmp_path, with_netlist(deck, *elements))
    last, (idle,) = run.row(0.8), set(nodes) - {driven}
    mutual = TURNS * OUTSERT["turns"] * winding_block(deck).mutual(OUTSERT_BLOCK)
    assert last[f"{idle}_V"] == pytest.approx(mutual * CURRENT, rel=0.01)
    assert last[f"{idle}_A"] == 0
    if driven == "outsert":
        assert last["outsert_V"] == pytest.approx(1000**2 * OUTSERT_BLOCK.mutual() * CURRENT, rel=0.01)
        assert last["central_field_T"] == pytest.approx(1000 * OUTSERT_BLOCK.central_field() * 40, rel=0.01)
    assert_balanced(run)


def test_a_coil_in_series_pulls_the_magnet_and_adds_its_field(tmp_path):
    probes = [{"name": "hall", "quantity": "field", "component": "z", "at": {"z": 0}}]
    deck = inductor({"time.end": 1, "probes": probes})
    elements = (
        element("insert", "magnet", "ab"),
        element("outsert", "coil", "bc", **OUTSERT),
        element("supply", "supply", "ac", current=RAMP),
    )
    run = simulate(tmp_path, with_netlist(deck, *elements))
    slope = (OUTSERT_BLOCK.mutual(winding_block(deck), 1e-4) - OUTSERT_BLOCK.mutual(winding_block(deck), -1e-4)) / 2e-4
    assert run.pancakes["force_z_N"][-1, 0] == pytest.approx(TURNS * 1000 * CURRENT**2 * slope, rel=0.03)
    field = CURRENT * (field_per_ampere(deck) + 1000 * OUTSERT_BLOCK.central_field())
    assert (run.row(1)["central_field_T"], run.row(1)["hall_T"]) == pytest.approx((field, field), rel=0.01)


def test_a_quenching_outsert_hands_its_flux_to_a_shorted_insert(tmp_path):
    deck = inductor({"time.end": 1.7})
    elements = (
        element("insert", "magnet", "cd"),
        element("short", "switch", "cd", closes=OPENS - 0.1),
        element("outsert", "coil", resistance=[[OPENS, 0], [OPENS + 0.1, 10]], **OUTSERT),
        element("crowbar", "diode", "ba", forward_voltage=0),
        *charging(),
    )
    run = simulate(tmp_path, with_netlist(deck, *elements))
    insert = winding_block(deck)
    gain = 1000 * insert.mutual(OUTSERT_BLOCK) / (TURNS * insert.mutual())
    after = run.times > OPENS
    assert run.row(1.7)["outsert_A"] < 0.01 * CURRENT
    assert_close(run.series["insert_A"][after], gain * (CURRENT - run.series["outsert_A"][after]), 0.03)
    assert_balanced(run)


def two_groups(changes=None):
    deck = inductor({"magnet.pancakes": 2, "magnet.gap": 6e-3, "time.end": 1.6} | (changes or {}))
    elements = (
        element("upper", "magnet", "am", **{"from": 2}),
        element("lower", "magnet", "mb", to=1),
        element("high", "resistor", "am", resistance=2),
        element("low", "resistor", "mb", resistance=0.5),
        *charging(),
    )
    return with_netlist(deck, *elements)


@pytest.fixture(scope="module")
def groups(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("groups"), two_groups())


def test_groups_of_pancakes_decay_through_their_own_resistors(groups):
    lower, upper = (winding_block(two_groups(), pancake) for pancake in (1, 2))
    own, shared = TURNS**2 * lower.mutual(), TURNS**2 * lower.mutual(upper)
    after = groups.times > OPENS
    expected = decay([[own, shared], [shared, own]], np.diag([2, 0.5]), [CURRENT] * 2, groups.times[after] - OPENS)
    assert_close([groups.series[name][after] for name in ("upper_A", "lower_A")], expected, 0.03)
    np.testing.assert_array_equal(groups.series["current_A"], groups.series["upper_A"])
    assert_balanced(groups)


def test_a_netlist_goes_on_from_a_checkpoint_on_other_ranks(tmp_path, groups):
    simulate(tmp_path, two_groups({"time.end": 1.52}), ranks=2)
    done = volute("run", write_deck(tmp_path, two_groups()), "-o", tmp_path / "out", "--resume")
    assert done.returncode == 0, done.stderr
    resumed = Results(tmp_path / "out", done)
    for column in ("upper_A", "lower_A", "high_V", "central_field_T"):
        assert_close(resumed.row(1.6)[column], groups.row(1.6)[column], 2e-3, column, abs(groups.series[column]).max())
    assert_balanced(resumed)


def test_a_netlist_that_was_stored_in_format_4_goes_on(tmp_path, groups):
    unpack_stored("format_4", tmp_path)
    deck = shutil.copy(tmp_path / "out" / "deck.yaml", tmp_path / "magnet.yaml")
    stored = (tmp_path / "out" / "series.csv").read_text()
    done = volute("run", deck, "-o", tmp_path / "out", "--resume", "--set", "time.end=1.6")
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "out" / "series.csv").read_text().startswith(stored)
    resumed = Results(tmp_path / "out", done)
    for column in ("upper_A", "lower_A"):
        assert_close(resumed.row(1.6)[column], groups.row(1.6)[column], 2e-3, column, CURRENT)
    assert_balanced(resumed)


def test_the_single_loop_is_a_netlist(tmp_path):
    common = {"output.times": [1, 1.6], "circuit.detection": [{"threshold": 1e-3, "start": 0.5}]}
    loop = {"circuit.dump_resistance": 1e-3, "circuit.protection_delay": 0.25}
    expected = simulate(tmp_path / "loop", plain_coil(common | loop))
    elements = (
        element("coil", "magnet"),
        element("supply", "supply", "sb", current=RAMP),
        element("breaker", "switch", "sa", opens={"after_detection": 0.25}),
        element("dump", "resistor", "db", resistance=1e-3),
        element("maker", "switch", "ad", closes={"after_detection": 0.25}),
    )
    found = simulate(tmp_path / "netlist", with_netlist(plain_coil(common), *elements))
    assert found.events("switch_opened") == pytest.approx(expected.events("supply_opened"))
    for name in ("current_A", "voltage_V", "central_field_T", "max_temperature_K"):
        assert_close(found.row(1.6)[name], expected.row(1.6)[name], 1e-3, name, abs(expected.series[name]).max())
    assert found.summary["resistor_energy_J"] == pytest.approx(expected.summary["resistor_energy_J"], rel=5e-3)


def test_a_netlist_that_cannot_be_solved_is_refused_by_name(tmp_path):
    magnet, supply = element("coil", "magnet"), element("one", "supply", current=RAMP)
    faults = {
        '"one" and "two" are in series': (
            magnet,
            element("one", "supply", "am", current=RAMP),
            element("two", "supply", "mb", current=RAMP),
        ),
        '"stray" is on the node "x"': (magnet, supply, element("stray", "resistor", "ax", resistance=1)),
        "magnet holds pancake 1": (supply, element("load", "resistor", resistance=1)),
        '"coil" and "again" both hold': (magnet, supply, element("again", "magnet")),
        '"near" overlaps pancake 1': (
            magnet,
            supply,
            element("near", "coil", "cd", **OUTSERT | {"inner_radius": 0.03, "offset": 0}),
        ),
        '"late" waits for a detection': (magnet, supply, element("late", "switch", closes={"after_detection": 0})),
        'voltage of "bank" at once': (
            magnet,
            element("bank", "capacitor", capacitance=1, initial_voltage=5),
            element("short", "switch", closes=1),
        ),
        "no other element or column": (magnet, supply, element("current", "resistor", resistance=1)),
    }
    decks = [write_deck(tmp_path / str(k), with_netlist(plain_coil(), *each)) for k, each in enumerate(faults.values())]
    for words, done in zip(faults, side_by_side([("check", deck) for deck in decks]), strict=True):
        assert (done.returncode, words in done.stderr) == (2, True), done.stderr


def test_the_summary_lists_the_elements_with_the_energy_that_each_took(groups):
    listed = json.loads((groups.folder / "summary.json").read_text())["circuit"]
    assert [each["name"] for each in listed] == ["upper", "lower", "high", "low", "supply", "breaker"]
    taken = {each["name"]: each["energy_J"] for each in listed}
    assert_close(sum(taken.values()), 0, 5e-3, peak=abs(taken["supply"]))
    assert taken["high"] + taken["low"] == pytest.approx(groups.summary["resistor_energy_J"])
