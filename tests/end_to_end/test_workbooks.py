"""Tables in workbooks, as other people's libraries write them."""

import datetime
import zipfile

import openpyxl
import xlwt
import yaml
from launcher import needs, side_by_side, write_deck
from magnets import plain_coil
from odf import opendocument, table, text

RAMP = [[0, 0], [1.5, 1.125], [3, 40], [4.5, 40]]
START = datetime.datetime(2025, 3, 4, 23, 59, 58)
HEADER = ["Time (ms)", "Current (kA)"]
IN_UNITS = [[1000 * time, amperes / 1000] for time, amperes in RAMP]


def xlsx(path, sheets, epoch=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    book.epoch = epoch or book.epoch
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path.name


def with_cells(path, rows):
    """A workbook whose only sheet has these rows of XML."""
    xlsx(path, {"Log": []})
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    cells = "".join(f"<x:row>{row}</x:row>" for row in rows)
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    parts["xl/worksheets/sheet1.xml"] = (
        f'<x:worksheet xmlns:x="{space}"><x:sheetData>{cells}</x:sheetData></x:worksheet>'
    )
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path.name


def ods(path):
    book = opendocument.OpenDocumentSpreadsheet()
    sheet = table.Table(name="Log")
    sheet.addElement(table.TableRow(numberrowsrepeated=3))
    header = table.TableRow()
    for name in ("Time", "a", "b", "Current (kA)"):
        header.addElement(cell := table.TableCell(valuetype="string"))
        cell.addElement(text.P(text=name))
    sheet.addElement(header)
    for time, amperes in RAMP:
        sheet.addElement(row := table.TableRow())
        row.addElement(table.TableCell(valuetype="time", timevalue=f"PT14H03M{time:04.1f}S"))
        row.addElement(table.TableCell(valuetype="float", value=7, numbercolumnsrepeated=2))
        row.addElement(table.TableCell(valuetype="float", value=amperes / 1000))
        row.addElement(table.TableCell(numbercolumnsrepeated=16000))
    sheet.addElement(table.TableRow(numberrowsrepeated=1_000_000))
    book.spreadsheet.addElement(sheet)
    book.save(str(path))
    return path.name


def run_each(folder, sources):
    decks = [plain_coil({"source.current": source, "time.end": 1e-4}) for source in sources]
    paths = [write_deck(folder, deck).rename(folder / f"{i}.yaml") for i, deck in enumerate(decks)]
    return side_by_side([("run", path, "-o", folder / path.stem) for path in paths])


def expect_the_ramp(folder, sources):
    for i, done in enumerate(run_each(folder, sources)):
        assert done.returncode == 0, done.stderr
        assert yaml.safe_load((folder / str(i) / "deck.yaml").read_text())["source"]["current"] == RAMP, sources[i]


def test_every_workbook_gives_the_same_rows(tmp_path):
    needs("libzip", "pugixml")
    stamped = [["When", "I"]] + [[START + datetime.timedelta(seconds=time), amperes] for time, amperes in RAMP]
    durations = [[datetime.timedelta(seconds=time), amperes] for time, amperes in RAMP]
    inline = '<x:c t="inlineStr"><x:is><x:r><x:t>{}</x:t></x:r><x:r><x:t> {}</x:t></x:r></x:is></x:c>'
    formulas = [
        f"<x:c><x:v>{time}</x:v></x:c><x:c><x:f>C1/1000</x:f><x:v>{value}</x:v></x:c>" for time, value in IN_UNITS
    ]
    two = xlsx(tmp_path / "two.xlsx", {"May": [HEADER, [0, 0], [1, 1]], "June": [HEADER, *IN_UNITS]})
    sources = [
        xlsx(tmp_path / "notes.xlsx", {"Notes": [["Coil", 2, 3]], "Log": [["Charge"], [], HEADER, *IN_UNITS]}),
        xlsx(tmp_path / "stamps.xlsx", {"Log": stamped}, openpyxl.utils.datetime.CALENDAR_MAC_1904),
        xlsx(tmp_path / "durations.xlsx", {"Log": durations}),
        with_cells(tmp_path / "inline.xlsx", [inline.format("t", "(ms)") + inline.format("I", "(kA)"), *formulas]),
        {"file": two, "sheet": "june"},
        {"file": two, "sheet": 2},
        ods(tmp_path / "log.ods"),
    ]
    expect_the_ramp(tmp_path, sources)


def test_the_old_binary_format(tmp_path):
    needs("FreeXL")
    book = xlwt.Workbook()
    sheet = book.add_sheet("Log")
    for r, row in enumerate([HEADER, *IN_UNITS]):
        for c, value in enumerate(row):
            sheet.write(r, c, value)
    book.save(tmp_path / "log.xls")
    expect_the_ramp(tmp_path, ["log.xls"])


def test_a_doubtful_or_damaged_workbook_is_refused_by_its_cause(tmp_path):
    needs("libzip", "pugixml")
    two = xlsx(tmp_path / "two.xlsx", {"May": [HEADER, *IN_UNITS], "June": [HEADER, *IN_UNITS]})
    (tmp_path / "cut.xlsx").write_bytes((tmp_path / two).read_bytes()[:2000])
    cases = {
        'the sheets "May" and "June" each hold a table': two,
        'no sheet "July"': {"file": two, "sheet": "July"},
        "damaged or cut short": "cut.xlsx",
        '[Log]:3: found "a formula with no': xlsx(tmp_path / "new.xlsx", {"Log": [HEADER, [0, 0], [1, "=A3"]]}),
        '[Log]:3: found "#N/A"': xlsx(tmp_path / "error.xlsx", {"Log": [HEADER, [0, 0], ["#N/A", 1], [2, 2]]}),
    }
    for message, done in zip(cases, run_each(tmp_path, cases.values()), strict=True):
        assert done.returncode == 2
        assert message in done.stderr
