"""The observed order in time, from three runs whose steps halve."""

import numpy as np
import pytest
from launcher import simulate
from magnets import plain_coil

# After a pulse, the field and the temperature each decay as one mode, in about 0.2 s. Their decay over a window leaves
# out the errors of the earlier steps, which the tolerance sets. Inside it, max_step sets every step.
START, END = 0.4, 0.6  # Late enough for the faster modes to have gone
STEPS = (40, 80, 160)
PULSE = {
    "materials.metal.conductivity": 1e5,
    "materials.alloy.conductivity": 1e5,
    "magnet.contact.conductance": 1e8,
    "magnet.terminals.contact.conductance": 1e8,
    "source.current": [[0, 0], [0.03, 50], [0.06, 0]],
    "cooling": {"temperature": 77, "lead_ends": "adiabatic", "bores": 2.5e4},
    "time": {"end": END, "tolerance": 1e-5},  # So that the iterations' error is well below the scheme's
    "output.times": [START],
}


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    decks = [plain_coil(PULSE | {"time.max_step": (END - START) / steps}) for steps in STEPS]
    return [simulate(tmp_path_factory.mktemp("order"), deck) for deck in decks]


@pytest.mark.parametrize(("name", "rest"), [("central_field_T", 0), ("max_temperature_K", 77)])
def test_the_scheme_is_of_second_order(runs, name, rest):
    assert tuple(np.count_nonzero(run.times > START) for run in runs) == STEPS
    coarse, middle, fine = ((run.row(END)[name] - rest) / (run.row(START)[name] - rest) for run in runs)
    assert np.log2((coarse - middle) / (middle - fine)) == pytest.approx(2, abs=0.3)
