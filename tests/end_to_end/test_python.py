"""The Python package, against the program and against Biot and Savart."""

import json
import os
import pickle
import signal
import sys
from pathlib import Path

import numpy as np
import pytest
from launcher import INPUTS, finish, needs, started, write_deck
from launcher import volute as program
from magnets import MU0, changed, plain_coil, stressed_pair, thin_coil
from result_files import Results, assert_close, cell_volumes, unpack_stored

volute = pytest.importorskip("volute")
pandas = pytest.importorskip("pandas")
pytestmark = pytest.mark.filterwarnings("ignore::volute.VoluteWarning")

SITES = np.array([[0.01, 0.02, 0.004], [-0.0405, 0.003, 0.002], [0.3, 0.1, -0.2]])  # The second is in a winding
PROBED = stressed_pair(
    {
        "solver.linear": "auto",
        "source.background_field": 0.01,
        "probes": [
            {"name": f"{axis}{k}", "quantity": "field", "component": axis, "at": dict(zip("xyz", site, strict=True))}
            for k, site in enumerate(SITES.tolist())
            for axis in "xyz"
        ]
        + [{"name": "=t", "quantity": "temperature", "at": dict(zip("xyz", SITES[1].tolist(), strict=True))}],
    }
)


@pytest.fixture(autouse=True)
def has_a_mesher():
    needs("Gmsh")


@pytest.fixture(scope="module")
def probed(tmp_path_factory):
    needs("Gmsh")
    return volute.run(PROBED, tmp_path_factory.mktemp("probed"))


def python(script, *arguments, **options):
    return started("-c", script, *arguments, program=sys.executable, **options)


def test_a_deck_is_an_editable_mapping(tmp_path):
    deck = volute.Deck(INPUTS / "pancake_50.yaml")
    other = pickle.loads(pickle.dumps(deck))
    deck["tape.width"] = "6 mm"
    deck["magnet"]["turns"] = np.int64(80)
    deck["magnet.contact.resistance"] *= 2
    deck["source.current"] = np.array([[0, 0], [1, 5]])
    deck["source.current[1][1]"] = 7
    deck["source.current"] += [[2, 7]]
    deck["title"] = "1e-08 # no"
    deck["mesh"].clear()
    assert [deck[key] for key in ("tape.width", "magnet.turns", "magnet.contact.resistance")] == [6e-3, 80, 2.24e-9]
    assert deck["source.current"] == [[0, 0], [1, 7], [2, 7]]
    assert (deck["title"], deck["mesh.azimuthal"]) == ("1e-08 # no", "auto")
    assert (other["magnet.turns"], "magnet.trns" in deck, "cooling" in list(deck)) == (50, False, True)
    with pytest.raises(TypeError, match="dotted key"):
        deck["source.current"][1][1] = 9

    deck.save(tmp_path / "saved.yaml")
    assert volute.Deck(tmp_path / "saved.yaml") == volute.Deck(deck.to_dict()) == deck != other
    with pytest.raises(FileExistsError):
        other.save(tmp_path / "saved.yaml")


def test_a_bad_deck_has_the_programs_message(tmp_path):
    file = write_deck(tmp_path, plain_coil({"magnet.trns": 3, "tape.width": "4 kg"}))
    with pytest.raises(volute.InputError) as fault:
        volute.Deck(file)
    assert program("check", file).stderr == f"error: {fault.value}\n"
    deck = volute.Deck(plain_coil())
    deck["magnet.turns"] = -1
    for use in (volute.check, volute.Simulation, lambda bad: volute.run(bad, tmp_path / "out")):
        with pytest.raises(volute.InputError, match=r"magnet\.turns"):
            use(deck)
    assert not (tmp_path / "out").exists()


def test_results_are_the_files_numbers(probed):
    files = Results(probed.folder, None)
    assert probed.summary == files.summary
    np.testing.assert_array_equal(pandas.DataFrame(probed.series), np.column_stack(list(files.series.values())))
    assert pandas.DataFrame(probed.turns).groupby("pancake").size().to_dict() == {1: 32, 2: 32}
    fields = probed.fields(1)
    np.testing.assert_array_equal(fields["J"], files.fields.vector("J")[1])
    assert len(fields.cells) == sum({10: 5, 14: 6, 13: 7, 12: 9}[kind] for kind in fields.cell_types)
    first = fields.points[fields.cells[1 : 1 + fields.cells[0]]]
    assert cell_volumes(first[None])[0] == pytest.approx(files.fields.volumes[0])
    with pytest.raises(volute.InputError, match=r"no frame at 0\.7"):
        probed.fields(0.7)
    with pytest.raises(volute.InputError, match="already holds a run"):
        volute.run(PROBED, probed.folder)


def test_pyvista_takes_the_fields(probed):
    pytest.importorskip("pyvista")
    grid = probed.fields().to_pyvista(air=True)
    assert_close(grid.compute_cell_sizes()["Volume"], Results(probed.folder, None).fields.volumes, 1e-2)
    assert (grid.compute_cell_sizes()["Volume"] > 0).all()
    assert 0 < probed.fields().to_pyvista().n_cells < grid.n_cells


def test_samples_are_what_probes_read_at_any_time(probed):
    before = {file: file.stat().st_mtime_ns for file in probed.folder.iterdir()}
    times = probed.series["time_s"]
    between = [times[np.searchsorted(times, time)] for time in (0.2, 0.7, 0.8)]
    for time, tolerance in [(1, 1e-8), (1.5, 1e-8), *((time, 2e-3) for time in between)]:
        row = pandas.DataFrame(probed.series).set_index("time_s").loc[time]
        for k, found in enumerate(probed.sample("B", SITES, time=time)):
            assert_close(found, [row[f"{axis}{k}_T"] for axis in "xyz"], tolerance)
        outside, inside, _ = probed.sample("T", SITES, time)
        assert np.isnan(outside)
        assert inside - 77 == pytest.approx(row["=t_K"] - 77, rel=max(10 * tolerance, 1e-6))
    assert before == {file: file.stat().st_mtime_ns for file in probed.folder.iterdir()}
    for field, points, time in [("H", SITES, 1), ("B", [1, 2], 1), ("B", [np.nan, 0, 0], 1), ("B", SITES, 2)]:
        with pytest.raises(volute.InputError):
            probed.sample(field, points, time)


def test_a_resumed_or_replaced_run_keeps_only_its_own_states(probed, tmp_path):
    def states(result):
        return sorted(file.name[14:-4] for file in result.folder.glob("checkpoint.at_*"))

    assert states(probed) == ["0.5", "1", "1.25"]
    longer = changed(PROBED, {"time.end": 1.52, "output.times": [1.51]})
    assert states(volute.run(longer, tmp_path, start_from=probed.folder)) == ["0.5", "1", "1.25", "1.51"]
    shorter = changed(longer, {"time.end": 0.01, "output.times": [0.005]})
    assert states(volute.run(shorter, tmp_path, force=True)) == ["0.005"]


def test_a_steered_coil_has_the_field_and_current_of_a_loop():
    simulation = volute.Simulation(thin_coil({"mesh.azimuthal": 4, "time.end": 5}))
    state = next(state for state in simulation if state["current_A"] > 20)
    simulation.ramp_current(30, 0.1)
    saved = simulation.save_state()
    assert simulation.run_until(4)["current_A"] == 30
    assert (saved.time, simulation.time, simulation.finished) == (state.time, 4, False)
    z = np.linspace(-0.1, 0.1, 1500)
    on_axis = simulation.sample("B", np.column_stack([0 * z, 0 * z, z]))
    ends = [(z + side) / np.hypot(z + side, 0.0404) for side in (2e-3, -2e-3)]
    assert_close(on_axis[:, 2], MU0 * 400 * 30 / 8e-3 * (ends[0] - ends[1]), 3e-3)
    inside, outside = simulation.sample("J", [[-0.0404 * 0.6, 0.0404 * 0.8, 1e-3], [0.02, 0, 0]])
    assert_close(inside, 30 / 8e-9 * np.array([-0.8, -0.6, 0]), 3e-3)
    assert not outside.any()


def test_the_central_field_of_a_long_racetrack_is_that_of_a_probe():
    simulation = volute.Simulation(thin_coil({"magnet.straight_length": 0.4}))
    assert simulation.run_until(0.1)["central_field_T"] == pytest.approx(simulation.sample("B", [0, 0, 0])[2], rel=1e-3)


@pytest.mark.parametrize("name", ["without_checkpoints", "format_1", "format_2", "format_3"])
def test_released_folders_open(tmp_path, name):
    unpack_stored(name, tmp_path)
    result = volute.open(tmp_path / "out")
    assert result.summary["max_temperature_K"] == result.series["max_temperature_K"].max()
    if name != "format_2":  # Six flat sectors are too long for central_field_T's Gauss points
        assert result.sample("B", [0, 0, 0])[2] == pytest.approx(result.series["central_field_T"][-1], rel=5e-3)
    if name != "format_3":
        assert result.fields().time == result.series["time_s"][-1]


def test_ctrl_c_leaves_a_run_that_can_go_on(tmp_path):
    deck = write_deck(tmp_path, thin_coil({"mesh.azimuthal": 4, "time.max_step": 1e-5}))
    # A job in a shell's background starts with the signal ignored.
    script = "import signal, sys, volute; signal.signal(2, signal.default_int_handler); volute.run(*sys.argv[1:])"
    with python(script, deck, tmp_path / "out") as process:
        assert any("t = " in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in finish(process, 30).stderr
    stopped = volute.open(tmp_path / "out").summary
    assert stopped["reason"] == "it was interrupted"
    going_on = volute.Deck(deck)
    del going_on["time.max_step"]
    assert 0 < stopped["steps"] < volute.run(going_on, tmp_path / "out", resume=True).summary["steps"]


def test_an_mpi4py_communicator(probed, tmp_path):
    pytest.importorskip("mpi4py")
    script = """if True:
        import json, sys, volute
        from mpi4py import MPI
        pair = MPI.COMM_WORLD.Split(0, -MPI.COMM_WORLD.rank)
        with volute.Simulation(sys.argv[1], sys.argv[2], comm=pair) as simulation:
            simulation.run_until(0.5)
            samples = [simulation.sample(field, json.loads(sys.argv[3])).tolist() for field in "BJT"]
        if pair.rank == 0:
            print(json.dumps(samples))
    """
    with python(script, write_deck(tmp_path, PROBED), tmp_path / "out", SITES[:2].tolist(), ranks=2) as process:
        done = finish(process)
    assert done.returncode == 0, done.stderr
    assert volute.open(tmp_path / "out").summary["ranks"] == 2
    field, current, temperature = json.loads(done.stdout)
    assert_close(field, probed.sample("B", SITES[:2], 0.5), 1e-3)
    assert_close(current, probed.sample("J", SITES[:2], 0.5), 1e-2)
    assert temperature[1] - 77 == pytest.approx(probed.sample("T", SITES[1], 0.5) - 77, rel=0.01)


def test_the_notebook_runs(tmp_path):
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    needs("cminpack")
    notebook = nbformat.read(INPUTS.parent / "docs/tutorials/design_loop.ipynb", as_version=4)
    checks = """
assert abs(fit.values[key] / true_resistance - 1) < 0.02
assert (sweep.status == "finished").all() and len(sweep) == 6
assert any(event["kind"] == "quench_began" for event in quench.summary["events"])
assert abs(np.nanmax(temperatures) / quench.summary["max_temperature_K"] - 1) < 0.1
"""
    notebook.cells.append(nbformat.v4.new_code_cell(checks))
    variables = os.environ | {
        "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
        "IPYTHONDIR": str(tmp_path),
    }
    nbclient.NotebookClient(notebook, timeout=900, resources={"metadata": {"path": tmp_path}}).execute(env=variables)
    assert (
        sum("image/png" in output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", ())) == 3
    )
