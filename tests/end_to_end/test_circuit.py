"""The magnetic field against the closed forms of an inductance in parallel with a resistance."""

import numpy as np
import pytest
from launcher import simulate
from magnets import field_per_ampere, plain_coil, radial_resistance, real_coil, thin_coil
from result_files import ENERGIES, LOSSES, assert_close

# The closed forms neglect the end turns, an error of up to 2/turns. A thin winding shares one flux among its turns.
# L/Rc is 0.1 to 0.2 s.
CURRENT, RAMP_END, HOLD_END, OFF = 50, 3, 6, 6.0001
RATE = CURRENT / RAMP_END


@pytest.fixture(scope="module", params=[1, 2], ids=["one pancake", "two pancakes"])
def deck(request):
    return thin_coil(
        {
            "magnet.pancakes": request.param,
            "source.current": [[0, 0], [RAMP_END, CURRENT], [HOLD_END, CURRENT], [OFF, 0]],
            "time.end": 7.5,
            "output.times": [RAMP_END, HOLD_END],
        }
    )


@pytest.fixture(scope="module")
def cycle(deck, tmp_path_factory):
    """A steady ramp, a hold until all has settled, and a sudden discharge."""
    return simulate(tmp_path_factory.mktemp("cycle"), deck)


def test_a_steady_ramp_drives_a_radial_current(deck, cycle):
    expected = RATE * cycle.inductance(HOLD_END) / radial_resistance(deck)
    # One face of each end turn is a terminal's.
    for pancake, currents in enumerate(cycle.profile(RAMP_END, "radial_current_A")[:, 1:-1], 1):
        outward = 1 if pancake % 2 == 1 else -1
        assert currents.mean() == pytest.approx(outward * expected, rel=0.01)
        assert currents == pytest.approx(outward * expected, rel=0.03)


def test_a_steady_ramp_loses_heat_in_the_contacts(deck, cycle):
    voltage = RATE * cycle.inductance(HOLD_END)
    assert cycle.row(RAMP_END)["contact_loss_W"] == pytest.approx(voltage**2 / radial_resistance(deck), rel=0.01)
    resistive = cycle.row(HOLD_END)["voltage_V"]
    assert cycle.row(RAMP_END)["voltage_V"] - resistive == pytest.approx(voltage, rel=0.01)


def test_a_settled_current_follows_the_spiral(deck, cycle):
    assert cycle.row(HOLD_END)["central_field_T"] == pytest.approx(CURRENT * field_per_ampere(deck), rel=5e-3)
    assert np.abs(cycle.profile(HOLD_END, "radial_current_A")).max() < 1e-3 * CURRENT


def test_the_field_decays_exponentially_after_a_sudden_discharge(deck, cycle):
    tau = cycle.inductance(HOLD_END) / radial_resistance(deck)
    after = cycle.times >= OFF
    decay = np.exp(-(cycle.times[after] - OFF) / tau)
    assert_close(cycle.series["central_field_T"][after], cycle.row(HOLD_END)["central_field_T"] * decay, 0.01)


def test_the_stored_energy_ends_as_heat(cycle):
    heat = sum(cycle.integral(name, OFF, cycle.times[-1]) for name in LOSSES)
    assert heat == pytest.approx(cycle.row(HOLD_END)["magnetic_energy_J"], rel=0.01)


def test_a_defect_does_nothing_before_it_starts(tmp_path):
    common = {"model.method": "reference", "output.times": [0.5, 1, 1.5]}
    defect = {"from": 4.25, "to": 4.75, "start": 1.5}
    sound = simulate(tmp_path / "sound", plain_coil(common))
    damaged = simulate(tmp_path / "damaged", plain_coil(common | {"magnet.defects": [defect]}))
    for name, column in sound.series.items():
        found, expected = ([run.row(time)[name] for time in common["output.times"]] for run in (damaged, sound))
        assert_close(found, expected, 1e-3, name, peak=np.ptp(column))
    assert damaged.row(2)["contact_loss_W"] > 100 * sound.row(2)["contact_loss_W"]
    assert damaged.row(2)["central_field_T"] < 0.99 * sound.row(2)["central_field_T"]


@pytest.mark.parametrize("background", [0, -3])
def test_nothing_happens_without_a_current(tmp_path, background):
    run = simulate(tmp_path, real_coil({"source": {"current": [[0, 0], [1, 0]], "background_field": background}}))
    assert run.times[-1] == 2
    for name, column in run.series.items():
        if name != "time_s":
            at_rest = {"central_field_T": background, "max_temperature_K": 77, "current_margin": 1}
            assert (column == at_rest.get(name, 0)).all(), name
    for name, values in run.fields.values.items():
        assert_close(values, {"B_z": background, "T": 77}.get(name, 0), 1e-14, name)
    assert [run.summary[name] for name in (*ENERGIES, "energy_balance_error")] == [0, 0, 0, 0]
