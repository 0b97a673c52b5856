"""Transients against other models of the same coil. Each tolerance comes from how the two models differ."""

import numpy as np
import pytest
from launcher import simulate
from magnets import plain_coil, real_coil
from result_files import assert_close
from turn_network import TurnNetwork


def test_a_charge_beyond_ic_and_a_discharge_follow_a_network_of_turns(tmp_path):
    """L/Rc is 0.16 s. One cell across the tape makes its current even, and poor contacts keep the rings out of it."""
    deck = plain_coil(
        {
            "physics": "magnetic",
            "tape.superconductor": {"law": "constant", "critical_current": 100, "n": 20, "criterion": 1e-4},
            "magnet.turns": 20,
            "magnet.contact.resistance": 2e-8,
            "magnet.terminals.contact.resistance": 1e-3,
            "model.method": "reference",
            "mesh": {"azimuthal": 32, "axial": 1},
            "source.current": [[0, 0], [0.5, 140], [1.5, 140], [1.6, 0]],
            "time.end": 2,
            "output": {"times": [0.25, 0.5, 1.5, 1.6], "fields": False},
        }
    )
    run, network = simulate(tmp_path, deck), TurnNetwork(deck).run(end=2, steps=4000)

    # The models differ in L/Rc. The meshed air adds about 1 % to L (docs/validation.md), and the network's steps add
    # half of one, or 0.16 %, to L/Rc. That moves a current by at most that part of its peak, and a loss by twice it.
    tolerance = 0.02
    for name, factor in (("central_field_T", 1), ("contact_loss_W", 2)):
        assert_close(run.series[name], np.interp(run.times, network["time_s"], network[name]), factor * tolerance, name)

    # Above Ic, the current leaves the tape's ends within a part of a turn, which round turns cannot do. So the end
    # turns are left out, and with them the winding's loss.
    found = np.array([run.profile(time, "radial_current_A")[0] for time in run.output_times])
    expected = network["radial_current_A"][np.searchsorted(network["time_s"], run.output_times - 1e-9)]
    assert_close(found[:, 1:-1], expected[:, 1:-1], tolerance)

    # On the plateau, the power law and the contacts share the current, and L has no part. The steps leave 0.1 %.
    plateau = list(run.output_times).index(1.5)
    assert found[plateau, 10] == pytest.approx(expected[plateau, 10], rel=0.005)
    assert expected[plateau, 10] > 20


def test_extra_follows_the_model_that_resolves_every_turn(tmp_path):
    """Real tape with heat, charged faster than L/Rc, and a defect that the current must go round."""
    turns = 40
    deck = real_coil(
        {
            "magnet.turns": turns,
            "magnet.defects": [{"from": 24.25, "to": 24.75, "jc_factor": 0}],
            "mesh.axial": 2,
            "source.current": [[0, 0], [1, 60]],
            "time.end": 2,
            "output": {"times": [1], "fields": False},
        }
    )
    reference = simulate(tmp_path / "reference", deck, "model.method=reference")
    extra = simulate(tmp_path / "extra", deck, "model={method: extra, effective_turns: 12}")
    assert reference.summary["effective_turns"] == [turns]
    assert extra.summary["effective_turns"][0] < turns / 2

    # The two differ only in the bundles, across which EXTRA takes H as linear. The radial current is about half a sine
    # over the winding, which chords of h miss by (pi h)^2 / 8 of its peak. Each run's steps add time.tolerance.
    def tolerance(bundle):
        return (np.pi * bundle / turns) ** 2 / 8 + 2 * 1e-3

    largest, mean = 6, 3.8  # Turns in a bundle: a profile feels the first, and a sum over the winding the second
    for time in reference.output_times:
        name = "radial_current_A"
        assert_close(extra.profile(time, name), reference.profile(time, name), tolerance(largest), name)
        for name in ("central_field_T", "voltage_V", "contact_loss_W", "magnetic_energy_J"):
            peak = reference.series[name].max()
            assert_close(extra.row(time)[name], reference.row(time)[name], tolerance(mean), name, peak)
        # The temperature jumps at each contact, and a bundle has a ramp in place of those stairs. So a turn's hottest
        # point may be off by one stair. The steepest are beside the cold rings and the defect.
        found, expected = (run.profile(time, "max_temperature_K")[0] for run in (extra, reference))
        assert_close(found, expected, 1, "max_temperature_K", peak=np.abs(np.diff(expected)).max())
        assert abs(found.argmax() - 24) <= 1
    assert extra.heat == pytest.approx(reference.heat, rel=tolerance(mean))
