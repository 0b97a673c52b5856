"""Reruns the validation cases, and rewrites the tables and plots of docs/validation.md."""

import argparse
import re
import sys
from pathlib import Path

from cases import all_cases
from claims import claims
from plots import draw_all
from runs import ROOT, Runs
from tables import TABLES, markdown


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
    options = parser.parse_args()

    runs = Runs(options.program, ROOT / "results/validation")
    runs.run_all([case for case in all_cases() if not (options.keep and runs.has_ended(case))], options.jobs)
    if failed := [case.name for case in all_cases() if not runs.has_ended(case)]:
        sys.exit(f"these runs failed, so the page is left as it was: {', '.join(failed)}")

    path = ROOT / "docs/validation.md"
    page = path.read_text()
    for name, table in TABLES.items():
        page = fill(page, name, table(runs))
    verdicts = claims(runs)
    rows = [[section, claim, "holds" if holds else "**does not hold**"] for section, claim, holds in verdicts]
    path.write_text(fill(page, "claims", markdown(["section", "claim", "here"], rows)))
    draw_all(runs, ROOT / "docs/validation")
    if broken := [claim for _, claim, holds in verdicts if not holds]:
        sys.exit("these claims do not hold:\n  " + "\n  ".join(broken))


if __name__ == "__main__":
    main()
