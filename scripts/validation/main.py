"""Reruns the validation cases, and rewrites the tables and plots of docs/validation.md."""

import argparse
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import ac_losses
from cases import Case, all_cases
from claims import Claim, claims
from plots import draw_all
from runs import ROOT, Runs
from tables import TABLES, markdown


@dataclass(frozen=True)
class Part:
    """A part of the page that can be rerun alone."""

    cases: list[Case]
    tables: dict[str, Callable[[Runs], str]]
    claims: Callable[[Runs], list[Claim]]


PARTS = {
    "paper": Part(all_cases(), TABLES, claims),
    "ac": Part(ac_losses.all_cases(), ac_losses.TABLES, ac_losses.claims),
}


def fill(page: str, name: str, table: str) -> str:
    """Replaces what stands between the page's two marks for a table."""
    pattern = re.compile(rf"(<!-- table {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    page, count = pattern.subn(lambda match: f"{match[1]}\n{table}\n{match[2]}", page)
    if count != 1:
        sys.exit(f"docs/validation.md needs one place for the table {name}")
    return page


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--keep", action="store_true", help="do not repeat runs that have ended")
    parser.add_argument("--only", choices=PARTS, help="leave the rest of the page as it is")
    options = parser.parse_args()
    parts = {name: part for name, part in PARTS.items() if options.only in (None, name)}
    cases = [case for part in parts.values() for case in part.cases]

    if "ac" in parts:
        ac_losses.make_mesh()
    runs = Runs(options.program, ROOT / "results/validation")
    runs.run_all([case for case in cases if not (options.keep and runs.has_ended(case))], options.jobs)
    if failed := [case.name for case in cases if not runs.has_ended(case)]:
        sys.exit(f"these runs failed, so the page is left as it was: {', '.join(failed)}")

    path = ROOT / "docs/validation.md"
    page = path.read_text()
    broken = []
    for name, part in parts.items():
        for title, table in part.tables.items():
            page = fill(page, title, table(runs))
        verdicts = part.claims(runs)
        rows = [[section, claim, "holds" if holds else "**does not hold**"] for section, claim, holds in verdicts]
        page = fill(page, f"{name}_claims", markdown(["section", "claim", "here"], rows))
        broken += [claim for _, claim, holds in verdicts if not holds]
    path.write_text(page)
    if "paper" in parts:
        draw_all(runs, ROOT / "docs/validation")
    if broken:
        sys.exit("these claims do not hold:\n  " + "\n  ".join(broken))


if __name__ == "__main__":
    main()
