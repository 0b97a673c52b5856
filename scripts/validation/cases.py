"""The runs behind the validation page: a deck of inputs/paper each, with a few keys replaced."""

from dataclasses import dataclass

METHODS = ("reference", "extra", "vanilla")
TERMINAL_CONTACTS = ("1e-6", "1.12e-9")
EFFECTIVE_TURNS = (5, 7, 10, 12, 26, 50)
STABLE_CONTACTS = ("1e-11", "1e-10", "1e-9", "1e-8", "1e-7")
RUNAWAY_CONTACT = "1e-6"
SLOW_CONTACTS = ("4e-9", "8e-9")
SLOW_EFFECTIVE_TURNS = (10, 26)
EARLY_STOP = "time.stop_at_temperature=100"


@dataclass(frozen=True)
class Case:
    deck: str
    settings: tuple[str, ...] = ()
    folder: str = "paper"

    @property
    def name(self) -> str:
        return "_".join([self.deck, *(setting.rsplit("=", 1)[1] for setting in self.settings)])

    def with_half_tolerance(self) -> "Case":
        return Case(self.deck, (*self.settings, "time.tolerance=5e-4"))


def model(effective_turns: int | None) -> str:
    """None stands for the reference method."""
    return "model.method=reference" if effective_turns is None else f"model.effective_turns={effective_turns}"


def terminals(method: str, resistance: str) -> Case:
    return Case("terminals", (f"model.method={method}", f"magnet.terminals.contact.resistance={resistance}"))


def convergence(effective_turns: int | None) -> Case:
    # Two of these are also cases of the terminals' section.
    if effective_turns in (None, 50):
        return terminals("reference" if effective_turns is None else "extra", "1.12e-9")
    return Case("effective_turns", (model(effective_turns),))


def defect(effective_turns: int | None, resolved: bool = True) -> Case:
    return Case("defect", (model(effective_turns), f"model.resolve_defects={str(resolved).lower()}"))


def contacts(method: str, resistance: str) -> Case:
    both = (f"magnet.{where}contact.resistance={resistance}" for where in ("", "terminals."))
    return Case("contacts", (f"model.method={method}", *both))


def goes_to_the_end(effective_turns: int | None, resistance: str) -> bool:
    """With the lower resistance the coil settles after its quench, and creeps to 300 K as the ramp goes on. That takes
    long, so only the coarsest model follows it."""
    return resistance == SLOW_CONTACTS[1] or effective_turns == SLOW_EFFECTIVE_TURNS[0]


def slow_runaway(effective_turns: int | None, resistance: str) -> Case:
    settings = (model(effective_turns), f"magnet.contact.resistance={resistance}")
    return Case("slow_runaway", settings if goes_to_the_end(effective_turns, resistance) else (*settings, EARLY_STOP))


# Each is run again with half the time tolerance.
TOLERANCE_CASES = (convergence(10), defect(10), contacts("extra", "1e-7"), slow_runaway(10, "8e-9"))


def all_cases() -> list[Case]:
    """The long ones first, so that the cores finish together."""
    cases = [slow_runaway(turns, r) for turns in (None, *reversed(SLOW_EFFECTIVE_TURNS)) for r in SLOW_CONTACTS]
    cases += [contacts(method, r) for r in (RUNAWAY_CONTACT, *STABLE_CONTACTS) for method in METHODS[:2]]
    cases += [terminals(method, r) for r in TERMINAL_CONTACTS for method in METHODS]
    cases += [defect(None), defect(10), defect(50, resolved=False)]
    cases += [convergence(turns) for turns in EFFECTIVE_TURNS]
    cases += [case.with_half_tolerance() for case in TOLERANCE_CASES]
    return list(dict.fromkeys(cases))
