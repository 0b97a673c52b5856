"""report.html and the overlays, as a browser shows them."""

import json
import re
import shutil
import time

import netCDF4
import numpy as np
import pytest
from browser import chromium, webdriver
from launcher import INPUTS, LEFT_OUT, TIMEOUT, gmsh, simulate, started, volute, write_deck
from magnets import plain_coil, stressed_pair

BLUE, ORANGE, RING, EVENT = (31, 100, 180), (217, 85, 43), (224, 16, 43), (163, 95, 0)
HOSTILE = "=1+1 </script><img src=x onerror=alert(1)><!--\n\"'&lt; {{data}} \\ Ωµ磁"
QUICK = {"time.end": 0.2, "time.tolerance": 0.01}
with_curves = pytest.mark.skipif("dygraphs" in LEFT_OUT, reason="needs a build with dygraphs")


@pytest.fixture(scope="module")
def browser():
    with chromium() as opened:
        yield opened


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    deck = stressed_pair({"title": HOSTILE, "time.tolerance": 0.01, "mesh.axial": 2, "solver.linear": "auto"})
    return simulate(tmp_path_factory.mktemp("pair"), deck)


@pytest.fixture
def copy(pair, tmp_path):
    return shutil.copytree(pair.folder, tmp_path / "copy")


def report(folder):
    done = volute("report", folder)
    assert done.returncode == 0, done.stderr
    assert str(folder / "report.html") in done.stdout
    return folder / "report.html"


def amend_summary(folder, **keys):
    file = folder / "summary.json"
    file.write_text(json.dumps(json.loads(file.read_text(encoding="utf-8")) | keys))


def tiles(page):
    names = page.run("return [...document.querySelectorAll('.tiles .card')].map(e => e.firstChild.data)")
    return dict(zip(names, page.texts(".tiles b"), strict=True))


def kelvin(text):
    return float(re.search(r"([\d.]+) K", text)[1])


def hover_over_the_ring(page, panel=0):
    """What the panels say of the place that the ring is drawn around."""
    canvas = page.find("#sections canvas")[panel]
    ring = page.painted(canvas, RING)
    assert len(ring) > 30
    y, x = (ring.min(axis=0) + ring.max(axis=0) + 1) / 2
    page.pointer_at(canvas, x - canvas.size["width"] / 2, y - canvas.size["height"] / 2).perform()
    return page.texts("#sections .legend")


def turn_wheel(page, element, notches):
    page.pointer_at(element).perform()
    middle = page.run("const r = arguments[0].getBoundingClientRect(); return [r.x + r.width / 2, r.y + 99]", element)
    wheel = {"type": "mouseWheel", "x": middle[0], "y": middle[1], "deltaX": 0, "deltaY": 100 * notches, "modifiers": 2}
    page.driver.execute_cdp_cmd("Input.dispatchMouseEvent", wheel)  # With Ctrl held


@with_curves
def test_headlines_and_curves_that_zoom_together(browser, pair):
    page = browser.open(pair.folder / "report.html")
    assert page.texts(".status") == ["finished"]
    assert tiles(page)["Peak current"] == "110 A"
    assert kelvin(tiles(page)["Peak temperature"]) == pytest.approx(pair.summary["max_temperature_K"], abs=1e-4)
    assert "Permission is hereby granted" in page.texts("#licence")[0]
    plots = page.find("#curves .plot")
    assert len(plots) >= 6
    for plot in plots:
        assert len(page.painted(plot.find_element("css selector", "canvas"), BLUE)) > 100

    def times_shown():
        labels = page.texts("#curves .chart:nth-child(3) .dygraph-axis-label-x")
        return float(labels[0]), float(labels[-1])

    assert times_shown() == (0, pytest.approx(1.5, abs=0.11))
    page.pointer_at(plots[0], -40).click_and_hold().move_by_offset(40, 0).move_by_offset(40, 0).release().perform()
    assert 0.3 < times_shown()[0] < times_shown()[1] < 1
    page.pointer_at(plots[0]).perform()
    at, current = re.fullmatch(r"([\d.]+) s ([\d.]+) A", page.texts("#curves .legend")[0]).groups()
    assert float(current) == pytest.approx(110 * float(at), rel=1e-3)
    page.pointer_at(plots[1]).double_click().perform()
    assert times_shown()[0] == 0
    page.assert_quiet()


@with_curves
def test_the_slider_moves_the_pictures_and_the_ring_is_on_the_hottest_cell(browser, pair):
    page = browser.open(pair.folder / "report.html")
    temperatures = pair.fields.values["T"]
    step, cell = np.unravel_index(temperatures.argmax(), temperatures.shape)
    assert page.texts("output") == [f"t = {pair.fields.times[step]:g} s"] * 2
    place = re.search(r"\(x, y, z\) = \((.*)\) mm", page.texts("#hot-spot")[0])[1]
    np.testing.assert_allclose([float(mm) for mm in place.split(",")], 1e3 * pair.fields.centres[cell], atol=0.01)
    found = hover_over_the_ring(page)
    assert kelvin(found[0]) == pytest.approx(temperatures.max(), abs=1e-4)
    assert found[0].endswith(pair.fields.block_names[cell])
    assert float(found[1].split()[0]) == pytest.approx(pair.fields.values["J_over_Jc"][step, cell], rel=2e-3)
    assert float(found[2].split()[0]) == pytest.approx(1e3 * np.linalg.norm(pair.fields.vector("B")[step, cell]), 2e-3)

    canvases = page.find("#sections canvas") + page.find("#profiles .plot canvas:first-child")
    before = [page.pixels(canvas) for canvas in canvases]
    page.find("#sections input[type=range]")[0].send_keys(webdriver.Keys.HOME)
    assert page.texts("output") == ["t = 0.5 s"] * 2
    assert kelvin(page.texts("#hot-spot")[0]) == pytest.approx(temperatures[0].max(), abs=1e-4)
    for canvas, old in zip(canvases, before, strict=True):
        assert (page.pixels(canvas) != old).any()

    page.pointer_at(page.find("#profiles .plot")[2]).perform()
    turn, *shown = page.texts("#profiles .chart:nth-child(3) .legend > span")
    expected = pair.profile(0.5, "max_temperature_K")[:, int(turn.split()[1])]
    np.testing.assert_allclose([kelvin(text) for text in shown], expected, rtol=0, atol=1e-4)
    page.assert_quiet()


def test_cross_sections_pan_and_zoom_together(browser, pair):
    page = browser.open(pair.folder / "report.html")
    first, *_, last = page.find("#sections canvas")
    home, ring = page.pixels(last), page.painted(last, RING).mean(axis=0)
    page.pointer_at(first).click_and_hold().move_by_offset(12, 5).release().perform()
    np.testing.assert_allclose(page.painted(last, RING).mean(axis=0) - ring, [5, 12], atol=1.5)
    page.pointer_at(first).double_click().perform()
    assert np.array_equal(page.pixels(last), home)
    turn_wheel(page, first, 1)
    background = (238, 241, 245)
    assert len(page.painted(last, background)) > 1.2 * (home[..., :3] == background).all(axis=-1).sum()

    page.find("#sections option")[1].click()
    assert not np.array_equal(page.pixels(last), home)
    assert len(page.painted(last, RING)) > 30
    page.assert_quiet()


@with_curves
def test_users_text_stays_text(browser, pair, copy):
    assert pair.summary["title"] == HOSTILE
    with netCDF4.Dataset(copy / "fields.e", "r+") as file:
        assert file.title == HOSTILE.replace("\n", " ")
        names = [f"winding_{HOSTILE}".encode()] * len(file["eb_names"])
        keep = np.char.startswith(netCDF4.chartostring(file["eb_names"][:]), "air")
        for block in np.flatnonzero(~keep):
            file["eb_names"][block] = np.frombuffer(names[block].ljust(file["eb_names"].shape[1], b"\0"), "S1")
    header, *rows = (copy / "series.csv").read_text().splitlines()
    quoted = "\"'" + f"{HOSTILE}, a_T".replace('"', '""') + '"'
    lines = [f"{header},{quoted},__proto___V", *(f"{row},{k},1" for k, row in enumerate(rows))]
    (copy / "series.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    event = {"time_s": 0.7, "kind": "heater", "description": HOSTILE, "current_A": 77}
    amend_summary(copy, reason=HOSTILE, warnings=[HOSTILE], story=[HOSTILE], events=[event])

    page = browser.open(report(copy))
    for selector in ("title", "h1", "#story", ".warnings li", "#events td:last-child"):
        assert page.texts(selector) == [HOSTILE]
    assert HOSTILE in page.texts("#hot-spot")[0]
    assert page.texts("#curves .legend")[-2:] == [f"{HOSTILE}, a", "__proto__"]
    page.pointer_at(page.find("#curves .plot")[-2]).perform()
    assert HOSTILE in page.texts("#curves .legend")[-2]
    assert page.find("img") == []
    assert len(page.painted(page.find("#curves canvas")[0], EVENT)) > 20
    page.assert_quiet()


@with_curves
def test_a_short_quench_has_one_label_until_a_button_zooms_to_it(browser, copy):
    kinds = ["heater_on", "quench_began", "heater_off", "quench_detected", "supply_opened"]
    events = [{"time_s": 0.7 + 0.002 * k, "kind": kind, "current_A": 77} for k, kind in enumerate(kinds)]
    spot = {"temperature_K": 90, "time_s": 0.71, "pancake": 2, "turn": 1 / 3}
    amend_summary(copy, events=events, crossings=[], hot_spot=spot, story=["One.", "Two."])
    page = browser.open(report(copy))
    assert page.texts(".tiles .hint")[0] == "at 0.71 s, pancake 2, turn 0.3"
    assert page.find("#story")[0].text == "One.\nTwo."
    assert page.texts("#curves button") == ["All", "Events", "Quench"]
    page.run("CanvasRenderingContext2D.prototype.fillText = text => drawn.add(text.trim())")

    def press(button):
        """The marks' labels, and the first and last time on an axis."""
        page.run("window.drawn = new Set()")
        page.find("#curves button")[button].click()
        times = page.texts("#curves .chart:nth-child(3) .dygraph-axis-label-x")
        return page.run("return [...drawn]"), float(times[0]), float(times[-1])

    labels, first, last = press(1)
    assert labels == ["1", "2", "3", "4", "5"] and 0.697 < first < last < 0.711
    assert press(2)[1:] == pytest.approx((0.7, 0.712), abs=0.0021)
    assert press(0)[:2] == (["1\N{EN DASH}5"], 0)
    page.assert_quiet()


@with_curves
def test_a_run_that_is_still_going_and_then_interrupted(browser, tmp_path):
    deck = write_deck(tmp_path, plain_coil({"time": {"end": 1000, "max_step": 1e-3}, "output.times": [0.002]}))
    out = tmp_path / "out"
    with started("run", deck, "-o", out) as process:
        deadline = time.monotonic() + TIMEOUT
        while not (out / "series.csv").exists() or (out / "series.csv").read_text().count("\n") < 30:
            assert process.poll() is None and time.monotonic() < deadline
            time.sleep(0.02)
        early = shutil.move(report(out), tmp_path / "early.html")
        process.terminate()
        process.communicate(timeout=TIMEOUT)
    page = browser.open(early)
    assert page.texts(".status") == ["unfinished"]
    assert float(tiles(page)["Simulated"].split()[0]) > 0.002
    assert page.texts("output") == ["t = 0.002 s"] * 2
    assert "interrupted" in browser.open(out / "report.html").texts("header p")[0]


@with_curves
def test_half_written_damaged_and_missing_files(browser, pair, copy):
    for name, lost in (("series.csv", 4), ("turns.csv", 200), ("fields.e", 1000)):
        (copy / name).write_bytes((copy / name).read_bytes()[:-lost])
    page = browser.open(report(copy))
    assert float(tiles(page)["Simulated"].split()[0]) == pytest.approx(pair.times[-2])
    assert page.texts("output") == ["t = 1.25 s"]
    assert "fields.e: is truncated" in page.texts(".notes")[0]

    lines = (copy / "series.csv").read_text().splitlines(keepends=True)
    (copy / "series.csv").write_text("".join([*lines[:2], "nan\n", *lines[2:]]))
    (copy / "turns.csv").write_text("time_s,panc")
    (copy / "fields.e").unlink()
    assert browser.open(report(copy)).texts(".notes li") == [
        "series.csv is damaged at row 2, and is shown up to there."
    ]
    (copy / "series.csv").unlink()
    assert browser.open(report(copy)).texts(".status") == ["finished"]

    kept = (copy / "report.html").read_bytes()
    (copy / "summary.json").write_text("{")
    for folder, cause in ((copy, "is not JSON"), (copy.parent, "no summary.json"), (copy / "x", "no such folder")):
        done = volute("report", folder)
        assert done.returncode == 2 and cause in done.stderr
    assert (copy / "report.html").read_bytes() == kept


def test_a_report_that_cannot_be_written_does_not_fail_the_run(tmp_path):
    # Enough for every result file, in blocks of 512 bytes, but not for the page. MPI must then keep no files.
    limit = ("env", "PMIX_MCA_gds=hash", "sh", "-c", 'ulimit -f 60 && exec "$@"', "limit")
    run = simulate(
        tmp_path, plain_coil(QUICK | {"output.fields": False, "output.checkpoint_every": "never"}), wrapper=limit
    )
    assert "warning: no report" in run.process.stderr
    assert run.summary["status"] == "finished"
    assert not list(run.folder.glob("report*"))


def test_a_racetrack_is_cut_across_its_straight_side(browser, tmp_path):
    run = simulate(tmp_path, plain_coil(QUICK | {"magnet.straight_length": 0.2, "mesh.azimuthal": 12}))
    distances = np.linalg.norm(run.fields.centres - [-0.06, 0.0407, 0], axis=1)
    cell = np.where(run.fields.inside("winding"), distances, np.inf).argmin()
    name, variable = run.fields.block_names[cell], list(run.fields.values).index("T") + 1
    with netCDF4.Dataset(run.folder / "fields.e", "r+") as file:
        block = list(netCDF4.chartostring(file["eb_names"][:])).index(name) + 1
        file[f"vals_elem_var{variable}eb{block}"][0, cell - (run.fields.block_names == name).argmax()] = 99
    page = browser.open(report(run.folder))
    x, y, _ = 1e3 * run.fields.centres[cell]
    assert page.texts("#sections option")[0] == f"Cut (r, z) at 90°, from x = {x:.4g} mm"
    found = hover_over_the_ring(page)[0]
    assert kelvin(found) == 99
    assert float(re.search(r"at \(([\d.]+),", found)[1]) == pytest.approx(y, abs=0.05)


def test_without_the_plotting_library_the_rest_is_shown(browser, pair, tmp_path):
    whole = (pair.folder / "report.html").read_text(encoding="utf-8")
    (tmp_path / "bare.html").write_text(re.sub(r"/\*! @license.*?(?=</script>)", "", whole, flags=re.S), "utf-8")
    page = browser.open(tmp_path / "bare.html")
    assert "built without dygraphs" in page.texts("#curves")[0]
    assert len(page.painted(page.find("#sections canvas")[0], RING)) > 30


def test_an_own_mesh_without_heat_shows_its_conductors_and_highest_loss(browser, tmp_path):
    script = (INPUTS / "meshes/tape.geo").read_text().replace('"air"', '"vacuum"').replace('"tape"', '"air_tape"')
    mesh = gmsh(tmp_path, script, "-setnumber", "cells", 10)
    blocks = "{vacuum: air, air_tape: {role: conductor, material: copper}}"
    settings = (f"mesh.file={mesh}", f"mesh.blocks={blocks}", "time={end: 1 ms, tolerance: 0.01}", "output={}")
    run = simulate(tmp_path, INPUTS / "meshes/tape.yaml", *settings)
    page = browser.open(run.folder / "report.html")
    assert page.texts("#sections option")[0] == "Cut (y, z) at x = 0.5 mm"
    assert "highest loss" in page.texts("#hot-spot")[0]
    assert page.run("return crossSections.cut.patches.map(patch => patch.block.name)") == ["air_tape"] * 10


@with_curves
def test_compare_overlays_the_runs_and_leaves_their_reports(browser, pair, copy, tmp_path):
    own = (copy / "report.html").read_bytes()
    printed = volute("compare", pair.folder, copy, "--json").stdout
    assert json.loads(printed)["energy_error"] == 0
    page = browser.open(copy / "compare.html")
    assert page.texts("h1") == ["copy against out"]
    assert page.texts("#curves .chart:first-child .legend > span") == ["copy", "out"]
    for canvas in (page.find("#curves canvas")[0], page.find("#profiles canvas")[0]):
        assert min(len(page.painted(canvas, colour)) for colour in (BLUE, ORANGE)) > 20

    (copy / "compare.html").unlink()
    (copy / "compare.html").mkdir()  # Unlike a lack of permission, this also stops root
    done = volute("compare", pair.folder, copy, "--json")
    assert (done.returncode, done.stdout) == (0, printed) and "warning: no report" in done.stderr
    assert volute("compare", pair.folder, copy, "-o", tmp_path / "mine.html").returncode == 0
    assert (tmp_path / "mine.html").stat().st_size > 100_000
    assert volute("compare", pair.folder, copy, "-o", "report.html", cwd=copy).returncode == 2
    assert (copy / "report.html").read_bytes() == own


@with_curves
def test_a_study_has_its_table_and_a_line_for_each_value(browser, tmp_path):
    deck, out = write_deck(tmp_path, plain_coil(QUICK)), tmp_path / "out"
    assert volute("study", deck, "--vary", "magnet.turns=4,<img src=x>,6", "-o", out).returncode == 3
    page = browser.open(out / "report.html")
    assert page.texts("header td:first-child") == ["4", "<img src=x>", "6"]
    assert page.texts("header td:nth-child(2)") == ["finished", "failed", "finished"]
    assert page.texts("#curves .chart:first-child .legend > span") == ["4", "6"]
    written = (out / "report.html").read_bytes()
    (out / "report.html").unlink()
    assert report(out).read_bytes() == written


def write_table(file, columns):
    values = np.column_stack([column.ravel() for column in np.broadcast_arrays(*columns.values())])
    np.savetxt(file, values, "%.7g", ",", header=",".join(columns), comments="")


def write_sector(file, times, temperatures):
    """One sector of a stack, from temperatures as [time, layer, turn]. Other variables are noise."""
    layers, turns = temperatures.shape[1:]
    z, r, y = np.meshgrid(1e-3 * np.arange(layers + 1), 0.03 + 7e-5 * np.arange(turns + 1), [0, 1e-3], indexing="ij")
    nodes = np.arange(z.size).reshape(z.shape) + 1
    corners = [nodes[k : k + layers, i : i + turns, j] for k in (0, 1) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]
    names = ["T", "J_over_Jc", "B_x", "B_y", "B_z", "loss_density"]
    sizes = {"time_step": None, "len_name": 33, "num_dim": 3, "num_nodes": z.size, "num_elem": layers * turns}
    sizes |= {"num_el_blk": 1, "num_el_in_blk1": layers * turns, "num_nod_per_el1": 8, "num_elem_var": len(names)}
    with netCDF4.Dataset(file, "w", format="NETCDF3_64BIT_OFFSET") as data:
        version = np.float32(6.02)
        data.setncatts({"title": "", "version": version, "api_version": version})
        data.setncatts({"floating_point_word_size": np.int32(4), "file_size": np.int32(1)})
        for name, size in sizes.items():
            data.createDimension(name, size)
        letters = np.array(["winding_1", *names], "S33").view("S1").reshape(-1, 33)
        variables = {
            "time_whole": ("f4", ["time_step"], times),
            "eb_prop1": ("i4", ["num_el_blk"], [1]),
            "eb_status": ("i4", ["num_el_blk"], [1]),
            "eb_names": ("S1", ["num_el_blk", "len_name"], letters[:1]),
            "name_elem_var": ("S1", ["num_elem_var", "len_name"], letters[1:]),
            "connect1": ("i4", ["num_el_in_blk1", "num_nod_per_el1"], np.stack(corners, -1).reshape(-1, 8)),
        }
        variables |= {
            f"coord{axis}": ("f4", ["num_nodes"], at.ravel()) for axis, at in {"x": r, "y": y, "z": z}.items()
        }
        flat = temperatures.reshape(len(times), -1)
        for k in range(len(names)):
            values = np.random.default_rng(k).random(flat.shape) if k else flat
            variables[f"vals_elem_var{k + 1}eb1"] = ("f4", ["time_step", "num_el_in_blk1"], values)
        for name, (kind, dimensions, _) in variables.items():
            data.createVariable(name, kind, dimensions)
        data["connect1"].elem_type = "HEX8"
        for name, (*_, values) in variables.items():
            data[name][:] = values


@with_curves
def test_forty_pancakes_and_many_steps_stay_under_10_mb_and_keep_their_peaks(browser, copy):
    noise = np.random.default_rng(1).random
    steps, times, pancakes = np.arange(20001) / 1000, np.arange(1, 21), np.arange(1, 41)
    series = {"time_s": steps, "max_temperature_K": 5 + noise(steps.size), "voltage_V": noise(steps.size)}
    series["max_temperature_K"][7003], series["voltage_V"][12345] = 123, -45
    write_table(copy / "series.csv", series | {f"probe {k}_T": noise(steps.size) for k in range(14)})
    each = {"time_s": steps[::40, None], "pancake": pancakes}
    write_table(copy / "pancakes.csv", each | {f"force_{axis}_N": noise((501, 40)) for axis in "xyz"})
    each = {"time_s": times[:, None, None], "pancake": pancakes[:, None], "turn": np.arange(250)}
    write_table(copy / "turns.csv", each | {name: noise((20, 40, 250)) for name in ("a_A", "b_W", "c_K")})
    write_table(copy / "stresses.csv", each | {name: noise((20, 40, 250)) for name in ("a_Pa", "b_Pa")})
    temperatures = 5 + noise((20, 200, 250))
    temperatures[6, 77, 111] = 120
    write_sector(copy / "fields.e", times, temperatures)

    assert report(copy).stat().st_size < 10e6
    page = browser.open(copy / "report.html")
    notes = page.texts(".notes li")
    for part in ("series.csv", "pancakes.csv", "turns.csv", "stresses.csv", "fields.e", "cross-sections"):
        assert any(part in note and "thinned" in note for note in notes), part
    assert (tiles(page)["Peak temperature"], tiles(page)["Peak voltage"]) == ("123 K", "-45 V")
    assert page.texts("output") == ["t = 7 s"] * 2
    assert page.texts("#sections .legend")[0] == "up to 120 K"
    assert page.texts("#hot-spot")[0].endswith("(37.805, 0.5, 77.5) mm.")
    assert len(page.find("#profiles option")) == 41
    assert len(page.find("#profiles .plot canvas:first-child")) == 5
    assert len(page.find("#pancakes .plot canvas:first-child")) == 3


@with_curves
def test_a_netlist_is_drawn_with_its_currents(browser, tmp_path):
    name = "<img src=x>"
    elements = [
        {"name": "coil", "kind": "magnet", "between": ["a", name]},
        {"name": name, "kind": "supply", "between": ["a", name], "current": [[0, 0], [0.1, 30]]},
    ]
    run = simulate(tmp_path, plain_coil(QUICK | {"source": {}, "circuit.elements": elements}))
    page = browser.open(run.folder / "report.html")
    assert page.texts("#circuit svg text").count(name) == 1  # The node; the element's label holds its title too
    page.find("#circuit input")[0].send_keys(webdriver.Keys.END)
    assert page.texts("#circuit .reading")[::2] == ["↓ 30 A", "↑ 30 A"]
    assert len(page.find("#circuit .plot")) == 2
    page.assert_quiet()


@with_curves
def test_strain_is_shown_with_mechanics(browser, tmp_path):
    deck = stressed_pair(QUICK | {"mechanics": {"winding_tension": 20}, "solver.linear": "auto", "output.times": [0.2]})
    run = simulate(tmp_path, deck)
    page = browser.open(run.folder / "report.html")
    assert float(tiles(page)["Peak strain"][:-2]) == pytest.approx(100 * run.summary["peak_strain"]["value"], rel=5e-3)
    assert len(page.find("#sections canvas")) == 8
    assert "Radial stress" in page.texts("#profiles")[0]
    page.assert_quiet()
