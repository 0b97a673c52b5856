"""Small decks, and their closed forms. All numbers are SI."""

import copy

import numpy as np

MU0 = 4e-7 * np.pi


def changed(deck, changes):
    """A copy of a deck, with new values at dotted paths."""
    deck = copy.deepcopy(deck)
    for path, value in (changes or {}).items():
        *parents, last = path.split(".")
        node = deck
        for key in parents:
            node = node[int(key)] if isinstance(node, list) else node.setdefault(key, {})
        node[last] = copy.deepcopy(value)
    return deck


def plain_coil(changes=None):
    """Ten turns with constant properties, charged to half of Ic. L/Rc is 0.2 s."""
    deck = {
        "materials": {
            "metal": {"resistivity": 8e-9, "conductivity": 150, "heat_capacity": 1.6e6},
            "alloy": {"resistivity": 1e-6, "conductivity": 150, "heat_capacity": 1.6e6},
        },
        "tape": {
            "width": 4e-3,
            "layers": [{"material": "rebco", "thickness": 2e-6}, {"material": "metal", "thickness": 148e-6}],
            "superconductor": {"law": "constant", "critical_current": 100},
        },
        "magnet": {
            "pancakes": 1,
            "turns": 10,
            "inner_radius": 0.04,
            "gap": 1e-3,
            "contact": {"resistance": 1e-8, "conductance": 2e3},
            "terminals": {
                "thickness": 3e-3,
                "material": "alloy",
                "lead_length": 0.01,
                "contact": {"resistance": 1e-6, "conductance": 2e3},
            },
        },
        "mesh": {"azimuthal": 8, "axial": 1, "air": {"growth": 2}},
        "source": {"current": [[0, 0], [1, 50]]},
        "cooling": {"temperature": 77},
        "time": {"end": 2},
    }
    return changed(deck, changes)


def thin_coil(changes=None):
    """400 turns that are thin enough to share one flux, far below Ic and without heat. L/Rc is 0.1 s."""
    deck = plain_coil(
        {
            "physics": "magnetic",
            "tape.layers": [{"material": "rebco", "thickness": 1e-6}, {"material": "metal", "thickness": 1e-6}],
            "tape.superconductor.critical_current": 1000,
            "magnet.turns": 400,
            "magnet.contact.resistance": 7e-7,
            "magnet.terminals.contact.resistance": 1e-3,
            "model.effective_turns": 4,
        }
    )
    return changed(deck, changes)


def real_coil(changes=None):
    """The same coil in real tape and copper, whose properties depend on T and B, under the solver of large magnets."""
    deck = plain_coil({"magnet.terminals.material": "copper", "magnet.terminals.contact.resistance": 1e-8})
    deck["solver"] = {"linear": "fourier"}
    del deck["materials"]
    deck["tape"] = {
        "width": 4e-3,
        "layers": [
            {"material": "rebco", "thickness": 2e-6},
            {"material": "hastelloy", "thickness": 100e-6},
            {"material": "copper", "thickness": 48e-6},
        ],
        "shunt": {"material": "copper", "width": 40e-6},
        "superconductor": {"law": "succi", "critical_current": 230},
    }
    return changed(deck, changes)


def stressed_pair(changes=None):
    """Two real pancakes, one with a defect, driven near their critical current."""
    deck = real_coil(
        {
            "magnet.pancakes": 2,
            "magnet.turns": 8,
            "model.turns_per_bundle": 10,
            "magnet.defects": [{"pancake": 2, "from": 4.3, "to": 4.6, "jc_factor": 0.5}],
            "source.current": [[0, 0], [1, 110]],
            "time.end": 1.5,
            "output.times": [0.5, 1, 1.25],
        }
    )
    return changed(deck, changes)


def tape_thickness(deck):
    return sum(layer["thickness"] for layer in deck["tape"]["layers"])


def outer_radius(deck):
    return deck["magnet"]["inner_radius"] + deck["magnet"]["turns"] * tape_thickness(deck)


def perimeter(radius):
    return 2 * np.pi * radius


def annulus(inner, outer):
    return np.pi * (outer**2 - inner**2)


def radial_resistance(deck):
    """Of all the contacts between turns, in series."""
    magnet = deck["magnet"]
    radii = magnet["inner_radius"] + tape_thickness(deck) * np.arange(1, magnet["turns"])
    areas = perimeter(radii) * deck["tape"]["width"]
    return magnet["pancakes"] * np.sum(magnet["contact"]["resistance"] / areas)


def field_per_ampere(deck):
    """Biot and Savart's central field of round turns that each carry 1 A, evenly across the tape."""
    magnet, width = deck["magnet"], deck["tape"]["width"]
    middles = (np.arange(magnet["pancakes"]) - (magnet["pancakes"] - 1) / 2) * (width + magnet["gap"])
    z = np.add.outer(middles, width * (np.arange(8) - 3.5) / 8).reshape(-1, 1)
    r = magnet["inner_radius"] + tape_thickness(deck) * (np.arange(magnet["turns"]) + 0.5)
    return np.sum(MU0 / 2 * r**2 / np.hypot(r, z) ** 3) / 8
