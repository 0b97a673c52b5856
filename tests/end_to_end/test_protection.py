"""The supply, its switches and its detectors, against the closed forms of inductances and resistances."""

import numpy as np
import pytest
from launcher import simulate
from magnets import radial_resistance, thin_coil
from result_files import assert_close, assert_sound

CURRENT, OPEN = 50, 4
CHARGE = {"source.current": [[0, 0], [1, CURRENT]], "output": {"times": [OPEN], "fields": False}}
INSULATED = {"magnet.contact.resistance": "insulated"}
RESISTANCE = radial_resistance(thin_coil())


@pytest.fixture(scope="module")
def inductance(tmp_path_factory):
    run = simulate(tmp_path_factory.mktemp("settled"), thin_coil(CHARGE | {"time.end": OPEN}))
    return run.inductance(OPEN)


def assert_decays(run, column, start, end, rate):
    during = (run.times >= start) & (run.times <= end)
    assert np.count_nonzero(during) > 5
    assert_close(run.series[column][during], run.row(start)[column] * np.exp(-rate * (run.times[during] - start)), 0.01)


@pytest.mark.parametrize(("ranks", "sign"), [(1, 1), (2, -1)])
def test_the_voltage_limit_sets_the_ramp(tmp_path, inductance, ranks, sign):
    series, volts = 0.02, 1.0
    circuit = {"voltage_limit": volts, "series_inductance": series}
    source = {"source.current": [[0, 0], [0.1, sign * CURRENT]], "time.end": OPEN}
    run = simulate(tmp_path, thin_coil(CHARGE | INSULATED | source | {"circuit": circuit}), ranks=ranks)
    joints = run.row(OPEN)["voltage_V"] / run.row(OPEN)["current_A"]
    tau = (inductance + series) / joints
    assert_close(
        run.series["current_A"], sign * np.minimum(-volts / joints * np.expm1(-run.times / tau), CURRENT), 2e-3
    )
    assert run.events("voltage_limit_reached") == pytest.approx([0], abs=1e-5)
    assert run.events("voltage_limit_left") == pytest.approx([-tau * np.log1p(-CURRENT * joints / volts)], rel=2e-3)
    assert np.abs(run.series["supply_voltage_V"]).max() == volts
    assert run.summary["source_energy_J"] - run.heat == pytest.approx((inductance + series) * CURRENT**2 / 2, rel=5e-3)
    assert run.summary["energy_balance_error"] < 2e-3


def test_a_no_insulation_coil_reaches_the_limit_on_its_way(tmp_path, inductance):
    tau, volts = inductance / RESISTANCE, 0.6 * inductance * CURRENT
    run = simulate(tmp_path, thin_coil(CHARGE | {"circuit.voltage_limit": volts, "time.end": OPEN}))
    assert run.events("voltage_limit_reached") == pytest.approx([-tau * np.log(1 - 0.6)], rel=0.02)
    # At a fixed voltage, the spiral's current rises steadily beside that of the contacts.
    (reached,) = run.events("voltage_limit_reached")
    assert run.events("voltage_limit_left") == pytest.approx([reached + (1 - reached) / 0.6], rel=0.01)
    assert run.row(OPEN)["current_A"] == CURRENT


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_dump_resistor_shares_the_energy_with_the_contacts(tmp_path, inductance, ranks):
    dump = 2 * RESISTANCE
    deck = thin_coil(CHARGE | {"circuit": {"dump_resistance": dump, "open_at": OPEN}, "time.end": OPEN + 2})
    run = simulate(tmp_path, deck, ranks=ranks)
    assert_sound(run)
    assert run.events("supply_opened") == run.events("dump_started") == [OPEN]
    assert_decays(run, "central_field_T", OPEN, OPEN + 2, 1 / (1 / dump + 1 / RESISTANCE) / inductance)
    assert run.summary["resistor_energy_J"] == pytest.approx(run.row(OPEN)["magnetic_energy_J"] / 3, rel=0.015)
    after = run.times > OPEN
    assert_close(run.series["voltage_V"][after], -dump * run.series["current_A"][after], 1e-3)
    assert run.summary["energy_balance_error"] < 3e-3


def test_a_crowbar_acts_alone_until_the_dump_joins_it(tmp_path, inductance):
    circuit = {
        "series_inductance": 0.01,
        "crowbar_resistance": 0.02,
        "dump_resistance": 0.2,
        "dump_delay": 0.5,
        "open_at": OPEN,
    }
    run = simulate(tmp_path, thin_coil(CHARGE | INSULATED | {"circuit": circuit, "time.end": OPEN + 2}))
    assert (run.events("supply_opened"), run.events("dump_started")) == ([OPEN], [OPEN + 0.5])
    assert_decays(run, "current_A", OPEN, OPEN + 0.5, 0.02 / (inductance + 0.01))
    assert_decays(run, "current_A", OPEN + 0.5, OPEN + 2, 0.22 / (inductance + 0.01))
    assert run.summary["resistor_energy_J"] == pytest.approx((inductance + 0.01) * CURRENT**2 / 2, rel=0.01)


def test_an_open_circuit_leaves_the_energy_to_the_contacts(tmp_path, inductance):
    circuit = {"series_inductance": 0.01, "open_at": OPEN, "opening_time": 1e-4}
    run = simulate(tmp_path, thin_coil(CHARGE | {"circuit": circuit, "time.end": OPEN + 1}))
    assert run.events("circuit_open") == pytest.approx([OPEN + 1e-4], abs=1e-12)
    assert not run.series["current_A"][run.times >= run.events("circuit_open")[0]].any()
    assert_decays(run, "central_field_T", OPEN, OPEN + 1, RESISTANCE / inductance)
    assert run.summary["breaker_energy_J"] == pytest.approx(0.01 * CURRENT**2 / 2, rel=0.01)
    assert run.summary["energy_balance_error"] < 3e-3


def test_a_slow_breaker_gives_no_energy(tmp_path):
    """Early in its fall, the current needs more voltage in the joints than it induces, which the supply gives."""
    slow = {"circuit": {"open_at": 1, "opening_time": 2}, "materials.alloy.resistivity": 1e-2, "time.end": OPEN}
    run = simulate(tmp_path, thin_coil(CHARGE | slow))
    after = run.integral("terminal_loss_W", 1, 3)
    assert 0 <= run.summary["breaker_energy_J"] < 0.5 * after
    assert "extracted         -" not in run.process.stdout
    assert run.summary["energy_balance_error"] < 3e-3


@pytest.mark.parametrize("ranks", [1, 2])
def test_detection_waits_out_a_short_pulse_and_trips_on_a_long_one(tmp_path, inductance, ranks):
    # Each ramp brings the voltage towards L dI/dt, with the time constant L/Rc.
    tau, rate = inductance / RESISTANCE, 20
    detector = {"probe": "coil", "threshold": inductance * rate / 2, "discrimination_time": 0.6}
    changes = {
        "source.current": [[0, 0], [0.3, 0.3 * rate], [3, 0.3 * rate], [5, 2.3 * rate]],
        "probes": [{"name": "coil", "quantity": "voltage", "pancake": 1}],
        "circuit": {"detection": [detector], "protection_delay": 0.25},
        "time.end": 4.5,
    }
    run = simulate(tmp_path, thin_coil(CHARGE | changes), ranks=ranks)
    first, second = run.events("threshold_exceeded")
    assert (first, second - 3) == pytest.approx([tau * np.log(2)] * 2, rel=0.01)
    assert run.events("threshold_cleared") == pytest.approx(
        [0.3 + tau * np.log(2 * (1 - np.exp(-0.3 / tau)))], rel=0.01
    )
    assert run.row(second)["coil_V"] == pytest.approx(detector["threshold"], rel=1e-3)
    assert run.events("quench_detected") == pytest.approx([second + 0.6], abs=1e-9)
    assert run.events("supply_opened") == pytest.approx([second + 0.85], abs=1e-9)


def test_a_bridge_does_not_see_the_ramp_and_sees_a_defect(tmp_path):
    changes = {
        "magnet.pancakes": 2,
        "magnet.defects": [{"pancake": 2, "from": 200.2, "to": 200.8, "start": 2.5}],
        "probes": [{"name": name, "quantity": "voltage", "pancake": p} for p, name in enumerate(("low", "high"), 1)],
        "circuit.detection": [{"probe": "high", "minus": "low", "threshold": 5e-3}],
        "time.end": 3,
        "output.times": [],
    }
    run = simulate(tmp_path, thin_coil(CHARGE | changes))
    assert run.series["low_V"].max() > 100 * 5e-3
    assert run.events("defect_started") == [2.5]
    (detected,) = run.events("quench_detected")
    assert 2.5 < detected < 2.51
