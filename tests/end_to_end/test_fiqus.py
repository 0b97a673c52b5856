"""FiQuS inputs translate into decks that mean the same, and run; and every key that differs is listed."""

import json
import math
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
import yaml
from fiqus_inputs import BULK_LAYER, EXTRA, HEATED, HTS, IC_BY_TURN, NORMAL, PROTECTED, coil
from launcher import shared_file, side_by_side, simulate, volute
from result_files import assert_sound

TITLE = 'Spule µ: "1" \\ #2\ntime: {end: 9}'
QUARTER_JC = {"value": 200 / (4e-3 * 2e-6) / 4, "startTurn": 2, "endTurn": 3, "startTime": 0}
ODD = {
    "general.magnet_name": TITLE,
    "odd\nphysics: thermal": 1,
    HTS + "IcReferenceTemperature": 20,
    HTS + "IcReferenceBmagnitude": 5,
    HTS + "IcReferenceBangle": 0,
    "mesh.winding.axialDistributionCoefficient": 0.25,
    "solve.time.start": 0.5,
}
ALIKE = {
    "solve.terminals.material.RRRRefTemp": 273,
    "solve.considerNonShuntLayersNormalRadialResistivity": True,
    "solve.localDefects.criticalCurrentDensity": QUARTER_JC,
    "solve.imposedPowerDensity": {"power": 1, "endTime": 1, "endArcLength": 0.3},
}
# Changes to the coil, and then the settings of a run, if it has one.
CASES = {
    "protected": (PROTECTED | {"solve.novelty.depth": 3, "solve.resistiveHeatingTerminals": False}, "physics=magnetic"),
    "normal": (NORMAL, "time.tolerance=0.02"),
    "extra": (EXTRA, "time.end=0.02"),
    "heated": (HEATED, "time={end: 1, tolerance: 0.02}"),
    "vanilla": (EXTRA | {"geometry.effectiveTurnListDefectWhichPancake": 0, "mesh.discretizedTurns": []},),
    "bulk": (BULK_LAYER | {"solve.localDefects.criticalCurrentDensity": QUARTER_JC},),
    "alike": (ALIKE,),
    "by_turn": (IC_BY_TURN,),
    "odd": (json.dumps(coil(ODD), ensure_ascii=False).encode("utf-16"),),
}


class Imported:
    def __init__(self, folder, source, *settings):
        self.source = folder / "fiqus.yaml"
        self.file = folder / "deck.yaml"
        self.source.write_bytes(source if isinstance(source, bytes) else json.dumps(coil(source), indent=1).encode())
        done = volute("import-fiqus", self.source, "-o", self.file)
        assert done.returncode == 0, done.stderr
        self.text = self.file.read_text(encoding="utf-8")
        self.deck = yaml.safe_load(self.text)
        self.fates = {key: fate for fate, key in re.findall(r"^(dropped|approximated): (.+?): ", done.stderr, re.M)}
        if settings:
            self.run = simulate(folder, self.file, *settings)
            assert_sound(self.run)


@pytest.fixture(scope="module")
def case(tmp_path_factory):
    """Each case by its name. They go side by side, as they mostly wait for MPI to start."""
    with ThreadPoolExecutor(3) as pool:
        jobs = {name: pool.submit(Imported, tmp_path_factory.mktemp(name), *given) for name, given in CASES.items()}
        yield lambda name: jobs[name].result()


def length_to(turn, pitch=1e-4):
    """Of the tape's middle."""
    return 2 * math.pi * turn * (0.02 + pitch * (turn + 1) / 2)


def test_the_tape_and_the_coil_keep_their_values(case):
    deck = case("odd").deck
    assert deck["tape"]["layers"] == [
        {"material": "rebco", "thickness": "2 um"},
        {"material": "hastelloy", "thickness": "58 um"},
        {"material": "copper", "thickness": "40 um", "rrr": 60},
    ]
    assert deck["tape"]["shunt"] == {"material": "copper", "rrr": 40, "width": "40 um"}
    assert deck["tape"]["superconductor"]["at"] == {"temperature": "20 K", "field": "5 T", "angle": "0 degrees"}
    assert {key: float(value) for key, value in deck["magnet"]["contact"].items()} == {
        "resistance": 2e-9,
        "conductance": 3000,
    }
    assert (deck["magnet"]["terminals"]["thickness"], deck["magnet"]["terminals"]["lead_length"]) == ("2 mm", "15 mm")
    assert deck["mesh"] == {"azimuthal": 12, "axial": 2, "axial_grading": 4}
    assert deck["model"] == {"method": "reference"}


def test_a_key_that_the_deck_does_not_hold_is_listed_twice(case):
    imported = case("protected")
    solve = {key.removeprefix("magnet.solve."): fate for key, fate in imported.fates.items() if ".solve." in key}
    assert solve == dict.fromkeys(
        [
            "time.adaptiveSteppingSettings.initialStep",
            "time.adaptiveSteppingSettings.minimumStep",
            "time.adaptiveSteppingSettings.tolerances",
            "nonlinearSolver.tolerances",
            "contactLayer.specificHeatCapacity",
            "terminals.terminalContactLayer.specificHeatCapacity",
            "terminals.transitionNotch.material.name",
            "EECircuit.stopSimulationAtCurrent",
            "quantitiesToBeSaved.1.quantity",
            "novelty.depth",
            "resistiveHeatingTerminals",
        ],
        "dropped",
    ) | dict.fromkeys(
        [
            "localDefects.criticalCurrentDensity.startTime",
            # These are absent, and have defaults that Volute lacks.
            "considerNonShuntLayersNormalRadialResistivity",
            "winding.material.2.RRRRefTemp",
            "winding.shuntLayer.material.RRRRefTemp",
            "terminals.material.RRRRefTemp",
        ],
        "approximated",
    )
    assert "resets it to the run's start" in imported.text
    for key in imported.fates:
        parent, _, name = key.rpartition(".")
        assert re.search(rf"^#  +{re.escape(parent)}\.(.*, )?{name}(,|$)", imported.text, re.M), key


def test_settings_that_volute_shares_are_not_listed(case):
    fates = case("alike").fates
    assert not [key for key in fates if re.search("terminals.material.RRR|NonShunt|criticalCurrentDensity.start", key)]


def test_a_heater_without_a_start_is_on_from_zero(case):
    imported = case("alike")
    (heater,) = imported.deck["heaters"]
    assert (heater["from"], heater.get("start"), heater["end"]) == (0, None, "1 s")
    assert imported.fates["magnet.solve.imposedPowerDensity.startTime"] == "approximated"


def test_effective_turns_and_a_late_defect(case):
    imported = case("extra")
    model = {"method": "extra", "effective_turns": 5, "resolve": [{"pancake": 2, "turns": [9, 10, 11]}]}
    assert imported.deck["model"] == model
    defect = {"pancake": 2, "from": 10.25, "to": 10.5, "jc_factor": 0, "start": "1.5 s", "duration": "0.25 s"}
    assert imported.deck["magnet"]["defects"] == [defect]
    assert imported.deck["cooling"] == {"temperature": "77 K", "lead_ends": "fixed", "bores": "nitrogen"}
    assert imported.fates["magnet.mesh.winding.axialNumberOfElements"] == "approximated"
    assert imported.fates["magnet.solve.localDefects.criticalCurrentDensity.transitionDuration"] == "approximated"
    run = imported.run
    assert run.summary["effective_turns"][0] == 5
    assert run.series["central_field_T"][0] == pytest.approx(0.05)


def test_no_resolved_turns_is_the_vanilla_model(case):
    imported = case("vanilla")
    assert imported.deck["model"] == {"method": "vanilla", "effective_turns": 5}
    assert imported.fates["magnet.mesh.discretizedTurnsDefect"] == "dropped"


def test_detection_opens_the_supply_onto_the_crowbar_and_the_dump(case):
    run = case("protected").run
    assert list(run.output_times) == [1, 1.5, 2]
    assert {"taps_0_1_V", "Bz_1_T", "T_2_K"} <= set(run.series)
    # The ramp does not trip the detector, and the defect at 0.3 s does. 0.5 s later, 10 mH discharge into 10 mOhm.
    assert 0.8 < run.times[run.series["current_A"].argmax()] < 0.81
    assert run.row(2)["current_A"] / run.row(1)["current_A"] == pytest.approx(math.exp(-1), rel=0.02)


def test_a_heater_by_arc_length_and_a_cryocooler(case):
    imported = case("heated")
    (heater,) = imported.deck["heaters"]
    assert [length_to(heater["from"]), length_to(heater["to"])] == pytest.approx([0.2, 0.3])
    assert imported.deck["cooling"]["cryocooler"] == {
        "model": "rde_418d4",
        "count": 0.05,
        "static_load": "0.1 W",
        "cold_mass": {"material": "copper", "rrr": 295, "volume": "1e-05 m3"},
    }
    run = imported.run
    assert run.row(0.5)["max_temperature_K"] < 20 < run.row(1)["max_temperature_K"]


def test_a_bulk_layer_adds_to_the_pitch(case):
    deck = case("bulk").deck
    assert deck["magnet"]["co_winding"] == {"material": "contact_layer", "thickness": "20 um"}
    assert deck["materials"]["contact_layer"]["conductivity"] == 0.2
    assert deck["materials"]["contact_layer"]["heat_capacity"] == 1e6
    assert float(deck["magnet"]["contact"]["resistance"]) == pytest.approx(1e-4 * 2e-5)
    contact = deck["magnet"]["terminals"]["contact"]
    assert [float(contact["resistance"]), float(contact["conductance"])] == pytest.approx([1e-5 * 2e-5, 4 / 2e-5])


def test_an_insulated_normal_winding_has_its_resistance(case):
    imported = case("normal")
    assert imported.deck["magnet"]["co_winding"]["material"] == "kapton"
    resistance = 1e-8 * length_to(6, 1.2e-4) / (1e-4 * 4e-3)
    assert imported.run.row(2)["winding_loss_W"] == pytest.approx(resistance * 40**2, rel=0.005)


def test_a_defects_jc_becomes_a_factor(case):
    imported = case("bulk")
    assert imported.deck["magnet"]["defects"] == [{"from": 2, "to": 3, "jc_factor": pytest.approx(0.25)}]


def test_ic_against_turn_holds_for_every_pancake(case):
    entries = case("by_turn").deck["magnet"]["along_tape"]
    assert [entry["pancake"] for entry in entries] == [1, 2]
    for entry in entries:
        assert entry["nominal"] == "210 A"
        assert entry["critical_current"][1] == pytest.approx([length_to(3), 180])


def test_a_csv_table_is_taken_in_and_never_replaced(tmp_path):
    table = tmp_path / "ic.csv"
    table.write_text("0,200\n0.4,150\n0.8,190\n")
    imported = Imported(tmp_path, {HTS + "IcAtTAndBref": {"csvFile": "ic.csv", "lengthUnit": "meter"}})
    assert imported.deck["magnet"]["along_tape"][0]["critical_current"] == [[0, 200], [0.4, 150], [0.8, 190]]
    assert volute("import-fiqus", imported.source, "-o", table, "--force").returncode == 2
    assert table.read_text().startswith("0,200")


def test_the_clock_starts_at_zero_with_no_current(case):
    imported = case("odd")
    assert imported.deck["time"]["end"] == "1.5 s"
    assert imported.deck["source"]["current"] == [[0, 0], [1.5e-6, 20], [0.5, 40], [1.5, 40]]
    assert imported.fates["power_supply.I_control_LUT"] == "approximated"


def test_text_stays_text_in_any_encoding(case):
    deck = case("odd").deck
    assert (deck["title"], deck["physics"], deck["time"]["end"]) == (TITLE, "coupled", "1.5 s")


def test_it_prints_the_deck_and_replaces_a_file_only_by_force(case):
    imported = case("by_turn")
    imported.file.write_text("mine")
    options = [(), ("-o", imported.file), ("-o", imported.source, "--force")]
    printed, *refused = side_by_side([("import-fiqus", imported.source, *words) for words in options])
    assert printed.stdout == imported.text
    assert [done.returncode for done in refused] == [2, 2]
    assert imported.file.read_text() == "mine"
    assert volute("import-fiqus", imported.source, "-o", imported.file, "--force").returncode == 0
    assert imported.file.read_text() == imported.text


def test_bad_input_is_named_and_writes_nothing(tmp_path):
    cases = {
        'magnet.type: found "multipole"; expected Pancake3D': {"type": "multipole"},
        "magnet.geometry.winding.height: is missing": {"geometry.winding.height": None},
        'material.0.nValue: found "high"': {HTS + "nValue": "high"},
        'csvFile: found "lost.csv"': {HTS + "IcAtTAndBref": {"csvFile": "lost.csv"}},
        "expected 3 currents": {"power_supply.I_control_LUT": [0, 1]},
        "expected a FiQuS input": "",
    }
    commands = []
    for i, source in enumerate(cases.values()):
        (tmp_path / f"{i}.yaml").write_text(source if isinstance(source, str) else json.dumps(coil(source)))
        commands.append(("import-fiqus", tmp_path / f"{i}.yaml", "-o", tmp_path / "out.yaml"))
    for words, done in zip(cases, side_by_side(commands), strict=True):
        assert done.returncode == 2
        assert words in done.stderr
    assert not (tmp_path / "out.yaml").exists()


@pytest.mark.parametrize("name", ["HTSPancakeCoil_FiQuS.yaml", "HTSPancakeCoil_FiQuS_with_defect.yaml"])
def test_the_published_inputs_of_2024_translate_and_run(tmp_path, name):
    briefly = ("mesh={azimuthal: 12, axial: 1}", "time={end: 4, tolerance: 0.02}")
    imported = Imported(tmp_path, shared_file("data/fiqus/" + name).read_bytes(), *briefly)
    magnet = imported.deck["magnet"]
    assert imported.deck["tape"]["superconductor"]["critical_current"] == "770 A"
    assert float(magnet["contact"]["resistance"]) == pytest.approx(1.12e-4 * 10e-6)
    assert magnet["co_winding"] == {"material": "stainless_steel", "thickness": "10 um"}
    defect = {"from": 10, "to": 10.4, "jc_factor": 0, "start": "60 s"}
    assert magnet.get("defects") == ([defect] if "defect" in name else None)
    assert imported.fates["magnet.solve.winding.material.3.name"] == "approximated"
    assert imported.fates["magnet.solve.terminals.transitionNotch.resistivity"] == "dropped"
    assert "does not know" not in imported.text

    inner, outer, half = 5e-3, 5e-3 + 20 * 130e-6, 4.042e-3 / 2
    shape = math.log((outer + math.hypot(outer, half)) / (inner + math.hypot(inner, half)))
    field = 4e-7 * math.pi * 20 * 10.4 / (2 * (outer - inner)) * shape
    assert imported.run.row(4)["Bz_1_T"] == pytest.approx(field, rel=0.05)
