"""The starting deck, the schema for editors, and the examples of --help."""

import functools
import json
import re
import shlex

import jsonschema
import pytest
import yaml
from launcher import INPUTS, side_by_side, simulate, volute

EXAMPLE = re.compile(r"(?:^ *# (?!yaml-language-server).*\n)+", re.M)


@functools.cache
def validator():
    schema = json.loads(volute("schema").stdout)
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


def faults(text):
    return [error.message for error in validator().iter_errors(yaml.safe_load(text))]


def uncommented(text, example):
    return text.replace(example, re.sub(r"^( *)# ", r"\1", example, flags=re.M))


def checked(folder, texts):
    files = [folder / f"{i}.yaml" for i in range(len(texts))]
    for file, text in zip(files, texts, strict=True):
        file.write_text(text, encoding="utf-8")
    return side_by_side([("check", file) for file in files])


@pytest.fixture(scope="module")
def start(tmp_path_factory):
    folder = tmp_path_factory.mktemp("start")
    assert volute("init", cwd=folder).returncode == 0
    return folder / "magnet.yaml"


def test_the_starting_deck_runs_with_its_schema_beside_it(tmp_path, start):
    schema = re.match(r"# yaml-language-server: \$schema=(.+)", start.read_text())[1]
    assert json.loads((start.parent / schema).read_text()) == validator().schema
    run = simulate(tmp_path, start)
    assert run.summary["status"] == "finished"
    assert "warning" not in run.process.stderr
    assert faults(start.read_text()) == faults((run.folder / "deck.yaml").read_text()) == []


def test_its_examples_are_valid_alone_and_together(tmp_path, start):
    text = start.read_text()
    examples = EXAMPLE.findall(text)
    assert len(examples) >= 10
    for example, done in zip(examples, checked(tmp_path, [uncommented(text, one) for one in examples]), strict=True):
        assert (done.returncode, done.stderr) == (0, ""), example
    everything = functools.reduce(uncommented, examples, text)
    assert {"circuit", "heaters", "probes"} <= set(yaml.safe_load(everything))
    (tmp_path / "all.yaml").write_text(everything)
    run = simulate(tmp_path, tmp_path / "all.yaml", "time.end=0.01", "physics=coupled")
    assert faults(everything) == faults((run.folder / "deck.yaml").read_text()) == []


def test_init_replaces_nothing(tmp_path):
    for name in ("magnet.yaml", "volute.schema.json"):
        (tmp_path / name).write_text("mine")
    done = side_by_side([("init", tmp_path / name) for name in ("magnet.yaml", "lost/magnet.yaml", "other.yaml")])
    assert [one.returncode for one in done] == [2, 2, 0]
    assert "volute schema >" in done[2].stderr
    assert (tmp_path / "magnet.yaml").read_text() == (tmp_path / "volute.schema.json").read_text() == "mine"


def test_the_schema_accepts_every_example():
    decks = sorted(INPUTS.rglob("*.yaml"))
    assert decks
    for deck in decks:
        assert faults(deck.read_text(encoding="utf-8")) == [], deck


def test_the_schema_has_meanings_defaults_and_choices():
    keys = validator().schema["properties"]
    assert keys["physics"]["anyOf"][0]["enum"] == ["coupled", "magnetic", "thermal"]
    assert keys["physics"]["default"] == "coupled"
    assert keys["mesh"]["properties"]["azimuthal"]["default"] == "auto"
    assert "Width of the tape" in keys["tape"]["properties"]["width"]["description"]


def test_the_schema_accepts_the_readers_liberties(tmp_path, start):
    log = tmp_path / "log.csv"
    log.write_text("0,0\n10,1\n")
    text = start.read_text()
    for old, new in {
        "title: My first coil": "title: 2026\nphysics: MAGNETIC\ncircuit: 0\nheaters: {}\nprobes:\nmaterials: {a: ~}",
        "\n  contact: {": "\n  contact: &contact {",
        "{resistance: 1 uOhm cm2, conductance: 2 kW/m2/K}": "{<<: *contact, resistance: Insulated}",
        "{tolerance: 0.05}": "{azimuthal: '16', axial: null, air: Swept}\noutput: {times: 5, fields: 'No'}",
        "n: 30": "n: 3e1",
        "[[0, 0], [10 s, 50 A], [15 s, 50 A], [15.01 s, 0]]": f"{{file: {log}, time: 1, scale: 50 A/V, sheet: ~}}",
    }.items():
        assert old in text
        text = text.replace(old, new)
    (done,) = checked(tmp_path, [text])
    assert done.returncode == 0, done.stderr
    assert faults(text) == []


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("  turns: 20", "  turns: 20\n  trns: 20", "'trns' was unexpected"),
        ("  turns: 20\n", "", "'turns' is a required property"),
        ("  end: 18 s", "  max_step: 1", "'end' is a required property"),
        ("turns: 20", "turns: [20]", "[20] is not of type"),
        ("[[0, 0], [10 s, 50 A], [15 s, 50 A], [15.01 s, 0]]", "{file: a, colum: 2}", "'colum': 2} is not valid"),
        ("turns: 20", "turns: many", "'many' does not match"),
        ("width: 4 mm", "width: -1", "minimum"),
        ("{tolerance: 0.05}", "{}\nmodel: {method: best}", "'best' is not valid"),
    ],
)
def test_the_schema_rejects_faults(start, old, new, words):
    assert any(words in fault for fault in faults(start.read_text().replace(old, new)))


def test_help_and_the_manual_page_cover_every_command():
    page = (INPUTS.parent / "docs" / "volute.1").read_text().replace("\\-", "-")
    overview = volute("--help").stdout
    assert "Examples:\n  volute init" in overview
    commands = re.findall(r"^  (\S+)", overview.split("Subcommands:")[1].split("Examples:")[0], re.M)
    assert {"run", "init", "import-fiqus", "schema"} <= set(commands)
    for command, done in zip(commands, side_by_side([(command, "--help") for command in commands]), strict=True):
        usage, examples = done.stdout.split("Examples:")
        flags = set(re.findall(r"(?<![\w-])--?[a-z]+", usage))
        assert f"volute {command}" in page
        assert all(flag in page for flag in flags), flags
        for line in examples.strip().splitlines():
            words = shlex.split(line.split("volute ", 1)[1].split("|")[0])
            assert words[0] == command
            assert {word for word in words if word.startswith("-")} <= flags, line
