"""Decks at the edges of what is valid run to their end, and balance their energy."""

import pytest
from launcher import simulate
from magnets import plain_coil
from result_files import assert_sound

ODD = {
    "1 turn": {"magnet.turns": 1},
    "2 turns": {"magnet.turns": 2},
    "3 turns": {"magnet.turns": 3},
    "1 homogenised turn": {"magnet.turns": 1, "model.method": "vanilla"},
    "perfect contacts": {"magnet.contact.resistance": 0, "magnet.terminals.contact.resistance": 0},
    "short leads": {"magnet.terminals.lead_length": 1e-6},
    "narrow gap": {"magnet.pancakes": 2, "magnet.gap": 1e-6},
    "wide gap": {"magnet.pancakes": 2, "magnet.gap": 0.5},
    "n = 1": {"tape.superconductor.n": 1},
    "n = 100 above Ic": {"tape.superconductor.n": 100, "tape.superconductor.critical_current": 40},
    "6 sectors": {"mesh.azimuthal": 6},
    "7 sectors": {"mesh.azimuthal": 7},
    "9 sectors": {"mesh.azimuthal": 9},
    "tolerance 0.1": {"time.tolerance": 0.1},
    "tolerance 1e-6": {"time.tolerance": 1e-6, "time.end": 0.05},
    "late start": {"source.current": [[0, 0], [1000, 0], [1001, 50]], "time.end": 1002},
    "outputs beside a corner": {"output.times": [0, 1 - 1e-9, 1 + 1e-9]},
    "outputs a rounding error apart": {"output.times": [0.3, 0.1 + 0.2, 1 - 2**-53, 1 + 2**-52]},
}


@pytest.mark.parametrize("name", ODD)
def test_an_odd_deck_runs(tmp_path, name):
    deck = plain_coil(ODD[name])
    run = simulate(tmp_path, deck)
    assert run.summary["status"] == "finished"
    assert_sound(run)
    assert run.times[-1] == deck["time"]["end"]
    assert run.series["central_field_T"][-1] > 0
    assert run.summary["energy_balance_error"] < max(0.01, deck["time"].get("tolerance", 0))
