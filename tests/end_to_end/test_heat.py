"""The temperature against the closed forms of a heat balance."""

import numpy as np
import pytest
from launcher import simulate
from magnets import annulus, changed, outer_radius, perimeter, plain_coil

SETTLED = 1e5
# A resistive winding, at one temperature throughout, between terminals that make no heat.
HEATER = plain_coil(
    {
        "tape.superconductor": {"law": "constant", "critical_current": 1, "n": 1},
        "materials.metal.conductivity": 1e5,
        "materials.alloy": {"resistivity": 1e-11, "conductivity": 1e5, "heat_capacity": 1.6e6},
        "magnet.contact.conductance": 1e8,
        "magnet.terminals.contact.conductance": 1e8,
        "source.current": [[0, 0], [100, 50]],
        "time.end": SETTLED,
    }
)
WIDTH, RING = HEATER["tape"]["width"], HEATER["magnet"]["terminals"]["thickness"]
INNER, OUTER = HEATER["magnet"]["inner_radius"], outer_radius(HEATER)


def conductance(run):
    """The steady loss over the steady rise."""
    return run.loss(SETTLED) / (run.row(SETTLED)["max_temperature_K"] - 77)


def test_an_adiabatic_magnet_keeps_its_heat(tmp_path):
    # The superconductor's own heat capacity is not constant, so there is next to none of it.
    changes = {
        "tape.layers.0.thickness": 1e-8,
        "magnet.defects": [{"from": 4.2, "to": 5.4}],
        "source.current": [[0, 0], [1, 170], [2, 0]],
        "cooling.lead_ends": "adiabatic",
        "time.end": 1000,
    }
    run = simulate(tmp_path, plain_coil(changes))
    solid = run.fields.inside("winding") | run.fields.inside("terminal")
    rise = run.heat / (1.6e6 * run.fields.volumes[solid].sum() / (16 / np.pi * np.sin(np.pi / 16)))  # Of 32 planes
    assert rise > 0.1
    assert run.fields.values["T"][-1, solid] - 77 == pytest.approx(rise, rel=5e-3)
    assert run.row(1000)["max_temperature_K"] - 77 == pytest.approx(rise, rel=5e-3)


def test_the_leads_conduct_the_loss_to_their_fixed_ends(tmp_path):
    length, conductivity = 0.3, 400
    deck = changed(HEATER, {"magnet.terminals.lead_length": length, "materials.alloy.conductivity": conductivity})
    area = annulus(INNER - RING, INNER) + annulus(OUTER, OUTER + RING)
    # The spiral widens each ring by half a tape's thickness, and the leads start half a width from the middle.
    area += perimeter((INNER + OUTER) / 2) * (OUTER - INNER) / deck["magnet"]["turns"]
    expected = conductivity * area / (length + WIDTH / 2)
    assert conductance(simulate(tmp_path, deck)) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("surface", ["bores", "faces"])
def test_a_cooled_surface_carries_the_loss_away(tmp_path, surface):
    h = 50
    deck = changed(HEATER, {"cooling.lead_ends": "adiabatic", f"cooling.{surface}": h})
    height = WIDTH + deck["magnet"]["terminals"]["lead_length"]
    areas = {
        "bores": (perimeter(INNER - RING) + perimeter(OUTER + RING)) * height,
        "faces": 2 * annulus(INNER, OUTER),
    }
    assert conductance(simulate(tmp_path, deck)) == pytest.approx(h * areas[surface], rel=0.01)


@pytest.mark.parametrize("seam", [0.025, 0.001])
def test_bundles_conduct_across_by_their_contacts_however_well_they_conduct_along(tmp_path, seam):
    """N turns, the outermost held cold and a conductance G between each two, share a heat P: P (N - 2) / (8 G)."""
    turns, contact = 120, 100
    changes = {
        "magnet.turns": turns,
        "magnet.inner_radius": 0.2,
        "magnet.contact.conductance": contact,
        "materials.metal.conductivity": 1e4,
        "model.effective_turns": 12,
        "mesh.azimuthal": [0, 0.3, 0.6, 1 - seam],
        "cooling.bores": 1e7,
        "source.current": [[0, 0], [100, 5]],
        "magnet.contact.resistance": 1,
    }
    deck = changed(HEATER, changes)
    length = np.pi * (0.2 + outer_radius(deck))
    between = contact * WIDTH * length + 1e4 * 148e-6 * WIDTH / length  # By the contact, and round the spiral
    assert conductance(simulate(tmp_path, deck)) == pytest.approx(8 * between / (turns - 2), rel=0.01)


def test_magnetic_physics_stays_at_the_initial_temperature(tmp_path):
    run = simulate(tmp_path, changed(HEATER, {"physics": "magnetic"}))
    assert run.heat > 1
    assert np.unique(run.series["max_temperature_K"]).tolist() == [77]
