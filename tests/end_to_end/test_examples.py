"""The decks in inputs/, against values from models that have no air mesh."""

import re

import numpy as np
import pytest
from launcher import INPUTS, shared_file, simulate, volute
from result_files import assert_close, read_csv

# In free space, from the mutual inductances of rectangular rings: L [H], central field [T/A] and Rc [Ohm].
EXACT = {
    "pancake_50": (401.8e-6, 0.72026e-3, 50.11e-6),
    "stack_3x150": (17.40e-3, 7.9047e-3, 254.1e-6),
    "stack_40x250": (2.337, 64.08e-3, 104.05e-3),
}


@pytest.mark.parametrize("name", EXACT)
def test_check_describes_the_magnet(tmp_path, name):
    coarse = "mesh={azimuthal: 8, axial: 1, air: {growth: 2}}"
    done = volute("check", INPUTS / f"{name}.yaml", "--set", coarse, "--set", "source.background_field=0", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert not list(tmp_path.iterdir())
    printed = {label: float(value) for label, value in re.findall(r"^  (\S.*?)  +(-?\d\S*)", done.stdout, re.MULTILINE)}
    inductance, field, resistance = EXACT[name]
    assert printed["inductance L"] == pytest.approx(inductance, rel=2e-3)
    assert printed["radial resistance Rc"] == pytest.approx(resistance, rel=2e-3)
    assert printed["time constant tau"] == pytest.approx(inductance / resistance, rel=2e-3)
    assert printed["central field"] == pytest.approx(field * printed["peak current"], rel=2e-3)
    assert printed["peak field"] > printed["central field"]
    margin = 100 * (1 - printed["peak current"] / printed["Ic at the peak field"])
    assert printed["Ic margin"] == pytest.approx(margin, abs=0.2)
    assert min(printed["unknowns"], printed["expected memory"]) > 0


def test_the_settled_pancake_has_the_inductance_and_field_of_free_space(tmp_path):
    run = simulate(
        tmp_path,
        INPUTS / "pancake_50.yaml",
        "physics=magnetic",
        "tape.superconductor={law: constant, critical_current: 12 A}",
        "source.current=[[0, 0], [10, 9]]",
        "time.end=200",
        "output.fields=false",
    )
    inductance, field, _ = EXACT["pancake_50"]
    assert run.inductance(200) == pytest.approx(inductance, rel=0.01)
    assert run.row(200)["central_field_T"] == pytest.approx(9 * field, rel=0.01)
    assert run.summary["energy_balance_error"] < 0.01


def test_the_constant_pancake_follows_an_axisymmetric_integral_model(tmp_path):
    expected = read_csv(shared_file("reference/pancake_50_constant.csv"))
    run = simulate(tmp_path, INPUTS / "pancake_50_constant.yaml", "output.fields=false")
    field = np.interp(expected["time_s"], run.times, run.series["central_field_T"])
    assert_close(field, expected["central_field_T"], 0.02)
    assert run.summary["contact_energy_J"] == pytest.approx(expected["contact_energy_J"][-1], rel=0.03)
    # This one depends on how the tape's ends and its width are meshed.
    assert run.summary["winding_energy_J"] == pytest.approx(expected["winding_energy_J"][-1], rel=0.25)
    assert run.summary["energy_balance_error"] < 0.01
