"""Volute simulates no-insulation superconducting magnets in 3D, with heat.

    deck = volute.Deck("coil.yaml")
    deck["magnet.turns"] = 80
    result = volute.run(deck, "results/a")
    result.series["central_field_T"], result.summary["max_temperature_K"]

Numbers are in SI units.
"""

from ._core import InputError, RunFailure, SavedState
from ._core import version as __version__
from ._program import INPUTS
from .commands import Fit, Study, check, fit, study, tape
from .deck import Deck
from .fields import Fields
from .messages import VoluteWarning
from .result import Result, open, run
from .simulation import Simulation, State

__all__ = [
    "INPUTS",
    "Deck",
    "Fields",
    "Fit",
    "InputError",
    "Result",
    "RunFailure",
    "SavedState",
    "Simulation",
    "State",
    "Study",
    "VoluteWarning",
    "__version__",
    "check",
    "fit",
    "open",
    "run",
    "study",
    "tape",
]
