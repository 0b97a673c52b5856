"""What a run shows while it goes, and says when it has ended."""

import json
import math
import os
import pty
import re
import subprocess

import pytest
from launcher import MPI_SETTINGS, TIMEOUT, needs, side_by_side, simulate, volute, write_deck
from magnets import plain_coil, real_coil

LINE = r" *\d+ %  t = \S+ s  I = \S+ A  B = \S+ T  Tmax = \S+ K  (\?|[\d.]+ (s|min|h)) left"


def test_a_log_gets_plain_lines(tmp_path):
    lines = simulate(tmp_path, plain_coil()).process.stderr.splitlines()
    assert all(re.fullmatch(LINE, line) for line in lines)
    assert lines[-1].startswith("100 %  t = 2 s  I = 50 A")
    assert lines[-1].endswith(" 0 s left")


def test_a_terminal_gets_one_line(tmp_path):
    needs("Gmsh")
    screen, terminal = pty.openpty()
    command = [os.environ["VOLUTE"], "run", write_deck(tmp_path, plain_coil()), "-o", tmp_path / "out"]
    subprocess.run(
        command, stderr=terminal, stdout=subprocess.DEVNULL, env=os.environ | MPI_SETTINGS, check=True, timeout=TIMEOUT
    )
    shown = os.read(screen, 1 << 16).decode()
    os.close(terminal)
    os.close(screen)
    assert shown.count("\n") == 1
    states = re.sub("\x1b\\[\\??7?[lhK]", "", shown).strip("\r\n").split("\r")
    assert len(states) >= 2
    assert all(re.fullmatch(LINE, state) for state in states)


def test_the_summary_tells_where_and_when_a_quench_began(tmp_path):
    # Next to no heat leaves the heated tape, so it warms by P t / C, until Ic is half of the current.
    changes = {
        "magnet.pancakes": 2,
        "magnet.contact.conductance": 1e-3,
        "materials.metal.conductivity": 1e-3,
        "tape.layers.0.thickness": 1e-8,
        "tape.superconductor": {"law": "kim", "critical_current": 130, "kim": {"exponent": 0}},
        "heaters": [{"pancake": 2, "from": 4.25, "to": 4.75, "power": 10, "start": 1.5, "end": 1.7}],
        "source.current": [[0, 0], [1, 2]],
        "mesh.azimuthal": 16,
        "time.end": 1.7,
    }
    run = simulate(tmp_path, plain_coil(changes), ranks=2)
    capacity = 1.6e6 * math.pi * (0.04 + 5 * 148e-6) * 148e-6 * 4e-3
    (began,) = run.events("quench_began")
    assert began - 1.5 == pytest.approx((89.9 - 77) * capacity / 10, rel=0.01)
    (time, turn), *_ = re.findall(
        r"At t = (\S+) s and 2 A, a quench began in pancake 2 at turn (\S+)\.\n", run.process.stdout
    )
    assert float(time) == pytest.approx(began)
    assert 4.25 <= float(turn) <= 4.75


def test_a_calm_run_says_so(tmp_path):
    assert "The winding did not quench." in simulate(tmp_path, real_coil()).process.stdout


def test_control_characters_reach_no_terminal_or_table(tmp_path):
    odd, shown = "\x1b]0;x\x07\x7f\x9b2J", r"\u001b]0;x\u0007\u007f\u009b2J"
    probes = [{"name": f"={odd}", "quantity": "voltage", "pancake": 1}]
    deck, out = tmp_path / f"deck{odd}.yaml", tmp_path / f"out{odd}"
    deck.write_text(json.dumps(plain_coil({"title": f"{odd}\n", "probes": probes, "time.end": 1e-3, "output": {}})))
    run = volute("run", deck, "-o", out)
    assert run.stdout.startswith(f"{shown}\\n\n")
    assert f'"\'={shown}_V"' in (out / "series.csv").read_text()
    others = [("check", deck), ("check", deck, "--set", f"{odd}=1"), ("check", deck, odd), ("compare", out, out)]
    for done in (run, *side_by_side(others)):
        assert r"\u007f\u009b2J" in done.stdout + done.stderr  # A message may show the others as spaces
        assert not re.search("[\x00-\x09\x0b-\x1f\x7f-\x9f]", done.stdout + done.stderr)
