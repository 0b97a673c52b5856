"""Terminals, tapes in hand, plates, overbands and paths, against closed forms and filaments."""

from itertools import pairwise

import numpy as np
import pytest
from launcher import side_by_side, simulate, volute, write_deck
from loops import Block, winding_block
from magnets import MU0, annulus, changed, outer_radius, plain_coil, radial_resistance, thin_coil
from result_files import Results, assert_close

TAPE_ENDS = {"magnet.terminals": {"kind": "tape"}, "output.fields": False}
DISCHARGE = {"source.current": [[0, 0], [0.2, 50], [4, 50], [4.0001, 0]], "time.end": 4.3, "output.times": [4]}


def decay_time(run, column, start):
    """Of the best exponential."""
    after = run.times >= start
    return -1 / np.polyfit(run.times[after], np.log(run.series[column][after]), 1)[0]


def inductance_of(deck):
    blocks = [winding_block(deck, pancake + 1) for pancake in range(deck["magnet"]["pancakes"])]
    return deck["magnet"]["turns"] ** 2 * sum(one.mutual(other) for one in blocks for other in blocks)


@pytest.mark.parametrize("pancakes", [1, 3])
def test_with_tape_terminals_the_field_decays_in_l_over_rc(tmp_path, pancakes):
    deck = thin_coil(TAPE_ENDS | DISCHARGE | {"magnet.pancakes": pancakes, "mesh": {"azimuthal": 4, "axial": 4}})
    run = simulate(tmp_path, changed(deck, {"magnet.terminals.resistance": 2e-3}))
    expected = inductance_of(deck) / radial_resistance(deck)
    assert decay_time(run, "central_field_T", 4.01) == pytest.approx(expected, rel=0.03)
    assert run.row(4)["voltage_V"] == pytest.approx(50 * (pancakes + 1) * 2e-3, rel=0.01)
    assert run.summary["energy_balance_error"] < 5e-3


def test_a_slit_ring_does_not_hold_the_field(tmp_path):
    good_rings = {"materials.alloy.resistivity": 1e-9, "mesh": {"azimuthal": 4, "axial": 4}, "output.fields": False}
    deck = thin_coil(DISCHARGE | good_rings)
    whole, slit = (simulate(tmp_path / kind, deck, f"magnet.terminals.kind={kind}") for kind in ("ring", "slit"))
    expected = inductance_of(deck) / radial_resistance(deck)
    assert decay_time(slit, "central_field_T", 4.1) == pytest.approx(expected, rel=0.03)
    assert decay_time(whole, "central_field_T", 4.1) > 1.1 * expected


def test_a_measured_time_constant_and_outer_radius_are_those_of_the_run(tmp_path):
    measured = {"magnet.contact": {"time_constant": 0.15, "conductance": 2e3}, "magnet.outer_radius": 0.042}
    run = simulate(tmp_path, thin_coil(TAPE_ENDS | DISCHARGE | measured | {"mesh": {"azimuthal": 4, "axial": 4}}))
    assert decay_time(run, "central_field_T", 4.01) == pytest.approx(0.15, rel=0.03)
    field = 400 * 50 * Block(0.04, 0.042, -2e-3, 2e-3).central_field()
    assert run.row(4)["central_field_T"] == pytest.approx(field, rel=5e-3)


def test_a_contact_resistance_follows_the_field(tmp_path):
    deck = thin_coil(TAPE_ENDS | DISCHARGE | {"mesh": {"azimuthal": 4, "axial": 4}, "source.background_field": 30})
    run = simulate(tmp_path, changed(deck, {"magnet.contact.field_factor": [[0, 1], [10, 2]]}))
    run.series["central_field_T"] -= 30
    expected = inductance_of(deck) / radial_resistance(deck) / 2
    assert decay_time(run, "central_field_T", 4.01) == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize(
    "model",
    [{"method": "reference"}, {}, {"effective_turns": 6, "resolve": [{"turns": [2, 16, 18]}]}],
    ids=["resolved", "in bundles", "in bundles of one turn"],
)
def test_well_joined_tapes_in_hand_are_one_thick_tape(tmp_path, model):
    common = TAPE_ENDS | {"model": model, "source.current": [[0, 0], [1, 150]], "output.times": [1, 1.2]}
    # Two tapes screen the field between them, and one cannot. Thin ones make little of that.
    common |= {"tape.superconductor.critical_current": 150, "tape.layers.1.thickness": 18e-6, "magnet.turns": 20}
    joined = {"magnet.tapes_in_hand": 2, "magnet.tape_contact": {"resistance": 1e-12, "conductance": 1e7}}
    thick = {
        "tape.layers.0.thickness": 4e-6,
        "tape.layers.1.thickness": 36e-6,
        "tape.superconductor.critical_current": 300,
    }
    two, one = (simulate(tmp_path / str(k), plain_coil(common | each)) for k, each in enumerate((joined, thick)))
    for time in (1, 1.2):
        for column in ("central_field_T", "voltage_V"):
            assert two.row(time)[column] == pytest.approx(one.row(time)[column], rel=0.03), column
    assert two.heat == pytest.approx(one.heat, rel=0.03)


def test_insulated_tapes_in_hand_share_as_their_inductances_say(tmp_path):
    turns, thickness, inner = 4, 1e-3, 0.04
    insulated = {"resistance": "insulated", "conductance": 2e3}
    changes = {
        "physics": "magnetic",
        "tape.layers.1.thickness": thickness - 2e-6,
        "tape.superconductor.critical_current": 5000,
        "magnet.turns": turns,
        "magnet.tapes_in_hand": 2,
        "magnet.contact": insulated,
        "mesh": {"azimuthal": 24, "axial": 6, "axial_grading": 3},
        "time.end": 1,
        "output": {"fields": True, "times": [1]},
    }
    run = simulate(tmp_path, plain_coil(TAPE_ENDS | changes))
    fields = run.fields
    x, y = fields.centres[:, 0], fields.centres[:, 1]
    opposite = fields.inside("winding") & (x < 0) & (np.abs(y) < 0.01)
    assert opposite.any()
    layer = ((np.hypot(x, y) - inner) // thickness).astype(int) - 1  # Half a turn on, the spiral has gained a tape
    around = -(fields.values["J_y"][-1] * fields.volumes / np.hypot(x, y))[opposite]
    found = around[layer[opposite] % 2 == 0].sum() / around.sum()

    # Strips of each turn of each tape, with an even current in each, share one flux. Its turns share one current.
    tapes = Block(inner + thickness, inner + (2 * turns + 1) * thickness, -2e-3, 2e-3, 12 * turns, 24)
    strips = tapes.matrix().reshape(48 * turns, 6, 48 * turns, 6).mean(axis=(1, 3))
    in_layer = np.eye(2 * turns)[np.arange(48 * turns) % (2 * turns)]
    between_layers = np.linalg.inv(in_layer.T @ np.linalg.solve(strips, in_layer))
    in_tape = np.eye(2)[np.arange(2 * turns) % 2]
    shares = np.linalg.solve(in_tape.T @ between_layers @ in_tape, [1, 1])
    assert abs(shares[0] / shares.sum() - 0.5) > 0.2
    assert found == pytest.approx(shares[0] / shares.sum(), rel=0.03)


def fitted(changes):
    """A broad winding that carries nothing, in a background field that rises for 1 s."""
    idle = {
        "physics": "magnetic",
        "tape.layers.1.material": "alloy",
        "tape.superconductor.critical_current": 1e-3,
        "tape.superconductor.n": 5,
        "magnet.turns": 100,
        "magnet.contact.resistance": "insulated",
        "model.effective_turns": 8,
        "mesh": {"azimuthal": 4, "axial": 4},
        "source": {"background_field": [[0, 0], [1, 1]]},
        "time.end": 1.1,
        "output.times": [1],
    }
    return plain_coil(TAPE_ENDS | idle | changes)


def eddies(block, resistivity):
    """The loss at 1 T/s, and the slowest L/R."""
    resistances = resistivity * 2 * np.pi * block.r / block.area
    slowest = np.linalg.eigvals(block.matrix() / resistances[:, None]).real.max()
    return np.sum((np.pi * block.r**2) ** 2 / resistances), slowest


def test_a_plate_has_the_loss_and_the_l_over_r_of_its_filaments(tmp_path):
    plate = {"above": [1], "material": "metal", "thickness": 1e-3}
    deck = fitted({"magnet.plates": [plate], "materials.metal.resistivity": 5e-10})
    run = simulate(tmp_path / "whole", deck)
    loss, slowest = eddies(Block(0.04, outer_radius(deck), 0, 1e-3, 45, 3), 5e-10)
    assert run.row(1)["plate_loss_W"] == pytest.approx(loss, rel=0.03)
    assert 2 * decay_time(run, "plate_loss_W", 1.04) == pytest.approx(slowest, rel=0.03)

    # Slit, it is a strip, whose loss per length is t w^3 / (12 rho).
    slit = simulate(tmp_path / "slit", deck, "magnet.plates.0.slit=true", "mesh.azimuthal=24")
    strip = 2 * np.pi * 0.0475 * 1e-3 * 0.015**3 / (12 * 5e-10)
    assert slit.row(1)["plate_loss_W"] == pytest.approx(strip, rel=0.06)


def test_an_overband_has_the_loss_and_the_l_over_r_of_its_filaments(tmp_path):
    deck = fitted({"magnet.overband": {"material": "metal", "thickness": 3e-3}, "materials.metal.resistivity": 5e-10})
    run = simulate(tmp_path, deck)
    loss, slowest = eddies(Block(outer_radius(deck), outer_radius(deck) + 3e-3, -2e-3, 2e-3, 9, 12), 5e-10)
    assert run.row(1)["overband_loss_W"] == pytest.approx(loss, rel=0.03)
    assert 2 * decay_time(run, "overband_loss_W", 1.04) == pytest.approx(slowest, rel=0.03)


def heated(changes):
    """A broad winding that is all at one temperature, and takes 10 W."""
    even = {
        "physics": "thermal",
        "materials.alloy.conductivity": 1e6,
        "tape.layers.1.material": "alloy",
        "magnet.turns": 100,
        "magnet.contact.conductance": 1e9,
        "model": {"effective_turns": 16, "resolve_heaters": False},
        "heaters": [{"from": 0, "to": 100, "power": 10}],
        "cooling.lead_ends": "adiabatic",
        "source": {},
    }
    return plain_coil(TAPE_ENDS | even | changes)


def test_a_cooled_plate_is_a_fin(tmp_path):
    thickness, bond, rim = 5e-4, 3e3, 1e6
    plate = {"above": [1], "material": "metal", "thickness": thickness, "conductance": bond, "cooling": rim}
    deck = heated({"magnet.plates": [plate], "time.end": 400})
    run = simulate(tmp_path, deck)
    # A chain of rings, each with a bond to the winding. This is the conductance of all that lies within the next.
    edges, conductance = np.linspace(0.04, outer_radius(deck), 2001), 0
    for inner, outer in pairwise(edges):
        conductance += bond * annulus(inner, outer)
        conductance = 1 / (1 / conductance + np.log(outer / inner) / (2 * np.pi * 150 * thickness))
    expected = 10 * (1 / conductance + 1 / (rim * 2 * np.pi * edges[-1] * thickness))
    assert run.series["max_temperature_K"][-1] - 77 == pytest.approx(expected, rel=0.03)


def test_an_overband_takes_its_share_of_the_heat(tmp_path):
    deck = heated({"magnet.overband": {"material": "metal", "thickness": 5e-3}, "heaters.0.end": 10, "time.end": 100})
    run = simulate(tmp_path, deck)
    capacity = 1.6e6 * 4e-3 * annulus(0.04, outer_radius(deck) + 5e-3)
    assert run.series["max_temperature_K"][-1] - 77 == pytest.approx(100 / capacity, rel=0.03)


D_SHAPE = [
    {"radius": 0.05, "angle": np.pi / 2},
    {"radius": 0.02, "angle": np.pi / 2},
    {"length": 0.06},
    {"radius": 0.02, "angle": np.pi / 2},
    {"radius": 0.05, "angle": np.pi / 2},
]


def d_outline(offset, count):
    """Points, as complex numbers, at a distance outside the D."""
    points, heading = [complex(offset)], 1j
    for piece in D_SHAPE:
        for _ in range(count):
            turn = piece.get("angle", 0) / count
            chord = 2 * (piece["radius"] + offset) * np.sin(turn / 2) if turn else piece["length"] / count
            points.append(points[-1] + chord * heading * np.exp(0.5j * turn))
            heading *= np.exp(1j * turn)
    return np.array(points)


def neumann(source, target, dz):
    """Exact along each chord of the source, at the middles of the target's."""
    distances = np.hypot(np.abs((target[1:] + target[:-1])[:, None] / 2 - source), dz)
    chords, ends = np.diff(source), distances[:, 1:] + distances[:, :-1]
    along = np.real(np.outer(np.diff(target), chords.conj())) / np.abs(chords)
    return MU0 / (4 * np.pi) * np.sum(along * np.log((ends + np.abs(chords)) / (ends - np.abs(chords))))


def d_coil(changes=None):
    deck = thin_coil({"magnet.path": D_SHAPE, "magnet.contact.resistance": "insulated", "time.end": 1} | TAPE_ENDS)
    del deck["magnet"]["inner_radius"]
    return changed(deck, {"mesh": {"axial": 4}} | (changes or {}))


def test_a_d_has_the_inductance_of_biot_and_savart(tmp_path):
    run = simulate(tmp_path, d_coil(), ranks=2)
    middle, side = d_outline(0.4e-3, 40), 0.8e-3
    gaps = np.abs(np.subtract.outer(np.arange(5), np.arange(5))).ravel() * side
    expected = 400**2 * np.mean([neumann(middle, middle, gap or 0.447 * side) for gap in gaps])
    assert run.inductance(1) == pytest.approx(expected, rel=0.03)


def test_a_racetrack_without_rings_has_the_field_of_a_direct_solver(tmp_path):
    racetrack = {"magnet.pancakes": 2, "magnet.straight_length": 0.05, "physics": "magnetic", "time.end": 0.3}
    deck = plain_coil(TAPE_ENDS | racetrack | {"mesh": {"azimuthal": 8, "axial": 9, "axial_grading": 4}})
    chosen, direct = (simulate(tmp_path / name, deck, f"solver.linear={name}") for name in ("auto", "cholmod"))
    assert chosen.row(0.3)["central_field_T"] == pytest.approx(direct.row(0.3)["central_field_T"], rel=1e-3)


def test_a_built_magnet_refines_its_mesh_and_goes_on_from_a_checkpoint(tmp_path):
    built = {
        "magnet.pancakes": 2,
        "magnet.turns": 8,
        "magnet.tapes_in_hand": 2,
        "magnet.terminals": {"kind": "tape", "resistance": 1e-7},
        "magnet.plates": [{"above": [0, 1], "material": "metal", "thickness": 1e-3, "cooling": 1e4}],
        "magnet.overband": {"material": "alloy", "thickness": 1e-3},
        "mesh": {"tolerance": 0.2},
        "source.current": [[0, 0], [0.5, 100]],
        "heaters": [{"pancake": 2, "from": 4.4, "to": 4.5, "power": 20, "start": 0.6, "end": 0.65}],
        "time": {"end": 0.7, "tolerance": 5e-3},
    }
    deck = plain_coil(built)
    whole = simulate(tmp_path / "whole", deck)
    assert whole.events("mesh_changed")
    simulate(tmp_path, deck, "time.end=0.62", ranks=2)
    done = volute("run", write_deck(tmp_path, deck), "-o", tmp_path / "out", "--resume")
    assert done.returncode == 0, done.stderr
    resumed = Results(tmp_path / "out", done)
    assert_close(resumed.summary["max_temperature_K"] - 77, whole.summary["max_temperature_K"] - 77, 0.05)
    assert_close(resumed.heat, whole.heat, 0.02)
    assert max(run.summary["energy_balance_error"] for run in (whole, resumed)) < 0.01


def test_what_cannot_be_built_is_refused_by_name(tmp_path):
    plate = {"above": [1], "material": "metal", "thickness": 2e-3}
    faults = {
        "magnet.plates.0.thickness": plain_coil({"magnet.pancakes": 2, "magnet.plates": [plate]}),
        "magnet.plates.0.above": plain_coil({"magnet.plates": [plate | {"above": [2]}]}),
        "magnet.outer_radius": plain_coil({"magnet.outer_radius": 0.041}),
        "magnet.tapes_in_hand": plain_coil({"magnet.tapes_in_hand": 0}),
        "time_constant": plain_coil({"magnet.contact.time_constant": 1}),
        "fourier needs whole rings": d_coil({"solver.linear": "fourier", "mesh.azimuthal": 12}),
        "one that closes": d_coil({"magnet.path.2.length": 0.05}),
        "closed convex path": d_coil({"magnet.path.0.angle": 1}),
    }
    decks = [write_deck(tmp_path / str(k), deck) for k, deck in enumerate(faults.values())]
    for words, done in zip(faults, side_by_side([("check", deck) for deck in decks]), strict=True):
        assert (done.returncode, words in done.stderr) == (2, True), done.stderr
