"""XLS, ODS, web pages and XML Spreadsheet 2003; and our XLSX reader beside calamine's."""

import io
import shutil
import subprocess
import zipfile
from datetime import date, datetime, time, timedelta
from fractions import Fraction as F

import pytest
import xlrd
import xlsxwriter
from hypothesis import given, seed, settings, strategies as st
from python_calamine import CalamineWorkbook

from specengine.base import limits
from specengine.base.diagnostics import SpecError
from specengine.maths.unit_names import unit
from specengine.spec.tables.cells import Column
from specengine.spec.tables.table_sources import file_grid

TO, X = Column("to", "text"), Column("x", "number", unit=unit("min"), required=False)
MAY = datetime(2025, 5, 1, 1, 30)
SHEETS = {
    "Numbers": [
        ["to", "x"],
        [(4.2, "0.00"), (0.155, "0%")],
        [(7, "000"), (2450, '0.0," км"')],
        ["c", (9.5 / 1440, "mm:ss")],
        ["d", (1.5, "[h]:mm:ss")],
        ["e", "=2+3"],
    ],
    "Dates": [["when"], [(MAY, "dd.mm.yyyy hh:mm")], [(MAY, "h:mm")]],
    "Clock": [["Дата", "Время"], [(date(2025, 5, 1), "dd.mm.yyyy"), (time(1, 30), "h:mm")]],
    "Faults": [["to", "x"], ["a", "=1/0"], ["b", (MAY, "dd.mm.yyyy")], ["c", (time(9, 30), "h:mm")]],
    "Merged": [["to", "x"], [None, "ч", "мин"], ["a", 1, 30], [None, 0, 45]],
    "Hidden": [["when"], [1]],
}


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    if not shutil.which("soffice"):
        pytest.skip("there is no LibreOffice (soffice) on PATH")
    path = tmp_path_factory.mktemp("formats") / "book.xlsx"
    with xlsxwriter.Workbook(path) as book:
        for name, rows in SHEETS.items():
            sheet = book.add_worksheet(name)
            if name == "Merged":
                sheet.merge_range("C2:D2", "")
                sheet.merge_range("B4:B5", "")
                sheet.set_row(4, options={"hidden": True})
            for line, row in enumerate(rows, 1):
                for position, cell in enumerate(row, 1):
                    value, code = cell if isinstance(cell, tuple) else (cell, "General")
                    no_result = [""] * str(value).startswith("=")  # So that LibreOffice calculates it.
                    sheet.write(line, position, value, book.add_format({"num_format": code}), *no_result)
        sheet.hide()
    return path


@pytest.fixture(scope="module", params=["xls", "ods"])
def converted(request, source):
    profile = f"-env:UserInstallation={(source.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", request.param, source.name]
    subprocess.run(command, cwd=source.parent, check=True, capture_output=True)
    return source.with_suffix(f".{request.param}").read_bytes()


def amounts(outcome):
    return [(cell.content, cell.unit and str(cell.unit)) for cell in outcome.cells("x")]


def test_formats_count_as_in_xlsx(read_file, converted):
    outcome = read_file(converted, [TO, X], sheet="Numbers")
    assert (outcome.column("to"), outcome.problems) == (["4.20", "007", "c", "d", "e"], [])
    assert amounts(outcome) == [(F(31, 2), "%"), (F(49, 20), "km"), (F(19, 2), "min"), (2160, "min"), (5, None)]


def test_dates_and_the_choice_of_a_visible_sheet(read_file, converted):
    when = [Column("when", "moment")]
    assert read_file(converted, when).column("when") == [MAY, MAY]
    assert read_file(converted, when, sheet="Clock").column("when") == [MAY]
    assert read_file(converted, when, sheet="hidden").column("when") == [1]


def test_faulty_cells_are_named(read_file, converted):
    errors = read_file(converted, [TO, X], sheet="Faults").errors
    assert [str(error.place) for error in errors] == ["table:Faults!C3", "table:Faults!C4", "table:Faults!C5"]
    assert "#DIV/0!" in str(errors[0])


def test_merged_cells_and_hidden_rows(read_file, converted):
    outcome = read_file(converted, [TO, X], sheet="Merged")
    assert (outcome.column("to"), outcome.column("x")) == (["a", "a"], [90, 45])
    assert outcome.problems == [("warning", "hidden-rows")]


def refusal(read_file, content):
    with pytest.raises(SpecError) as raised:
        read_file(content, [TO, X])
    return raised.value.diagnostic


def test_damage_and_limits(read_file, converted, monkeypatch):
    assert refusal(read_file, converted[:700]).code == "bad-workbook"
    monkeypatch.setattr(limits, "WORKBOOK_UNPACKED_BYTES", 500)
    assert refusal(read_file, converted).code == "limit"


@pytest.mark.parametrize("converted", ["xls"], indirect=True)
def test_an_xls_file_whose_formats_cannot_be_read(read_file, converted, monkeypatch):
    monkeypatch.setattr(xlrd, "open_workbook", lambda **_options: 1 / 0)
    outcome = read_file(converted, [TO, X], sheet="Numbers")
    assert (outcome.column("x")[0], outcome.problems) == (F(31, 200), [("warning", "bad-workbook")])


@pytest.mark.parametrize("converted", ["xls"], indirect=True)
def test_an_xls_file_with_a_password(read_file, converted):
    record = converted.index(b"\x09\x08\x10\x00") + 20  # The one after the first becomes FILEPASS.
    locked = converted[:record] + b"\x2f\x00\x02\x00\x01\x00" + converted[record + 6 :]
    assert "has a password" in str(refusal(read_file, locked))


def ods(rows, manifest=""):
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as package:
        package.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        package.writestr("META-INF/manifest.xml", f"<manifest:manifest>{manifest}</manifest:manifest>")
        package.writestr("content.xml", f'<table:table table:name="S">{rows}</table:table>')
    return saved.getvalue()


def test_files_with_a_password(read_file):
    for locked in (
        ods("", "<manifest:encryption-data/>"),
        b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
    ):
        assert "has a password" in str(refusal(read_file, locked))


def test_a_small_ods_file_that_repeats_a_cell_without_end(read_file):
    cell = '<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="16000"/>'
    rows = f'<table:table-row table:number-rows-repeated="400000">{cell}</table:table-row>'
    assert refusal(read_file, ods(rows)).code == "limit"


def test_a_web_page(read_file):
    page = """<!DOCTYPE html><style>td {}</style><table><tr><td>May</table><TABLE>
        <tr><th rowspan=2>to<th colspan="2">x<tr><td>ч<td>мин
        <tr><td rowspan=2>Нова&nbsp;<b>Одеса</b><br>2<td>1<td>30
        <tr style="display: none"><td><td x:num="7.25">7,3</TABLE>"""
    outcome = read_file(page.encode("cp1251"), [TO, X])
    assert (outcome.column("to"), outcome.column("x")) == (["Нова Одеса 2"] * 2, [90, F(29, 4)])
    assert str(outcome.cells("x")[1].place) == "table:table!B6"
    assert ("warning", "hidden-rows") in outcome.problems


@pytest.mark.parametrize(
    ("cell", "problem"),
    [
        ('<td sdval="0">#DIV/0!', ("error", "bad-cell")),
        ("<td>5<sup>1</sup>", ("error", "bad-cell")),
        ('<td x:num="1500">1,500 км', ("warning", "doubtful-format")),
    ],
)
def test_doubtful_cells_of_a_web_page(read_file, cell, problem):
    assert read_file(f"<table><tr><td>x<tr>{cell}</table>", [X]).problems == [problem]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("<html><frameset></frameset></html>", "an HTML file"),
        ("MIME-Version: 1.0\n\n<table><tr><td>to</table>", "an MHTML file"),
        ('<?xml version="1.0"?><rows/>', "an XML file"),
        ("<table><tr><td>to<tr><td>a", "damaged"),
    ],
)
def test_markup_that_is_refused(read_file, text, words):
    assert words in str(refusal(read_file, text))


XML_2003 = """<?xml version="1.0" encoding="windows-1251"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Styles><Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style><Style ss:ID="q" ss:Parent="p"/>
<Style ss:ID="t"><NumberFormat ss:Format="[h]:mm:ss"/></Style></Styles>
<Worksheet ss:Name="Май"><Table><Column ss:Index="3" ss:StyleID="q"/>
<Row ss:Index="2"><Cell ss:MergeAcross="1"><Data ss:Type="String">to</Data></Cell>
<Cell><Data ss:Type="String">x</Data><Comment><Data>a remark</Data></Comment></Cell></Row>
<Row><Cell ss:MergeDown="1"><Data ss:Type="String">Киев</Data></Cell>
<Cell ss:Index="3"><Data ss:Type="Number">0.25</Data></Cell></Row>
<Row><Cell ss:Index="3" ss:StyleID="t"><Data ss:Type="DateTime">1900-01-01T01:00:00.000</Data></Cell></Row>
</Table></Worksheet></Workbook>"""


def test_xml_spreadsheet_2003(read_file):
    outcome = read_file(XML_2003.encode("cp1251"), [TO, X], sheet="Май")
    assert (outcome.column("to"), amounts(outcome)) == (["Киев"] * 2, [(25, "%"), (1500, "min")])
    assert str(outcome.cells("x")[1].place) == "table:Май!C4"
    assert read_file(XML_2003.replace('"Number">0.25', '"Error">#REF!'), [TO, X]).problems == [("error", "bad-cell")]
    assert refusal(read_file, XML_2003[:-40]).code == "bad-workbook"


VALUES = st.one_of(
    st.tuples(st.floats(-1e9, 1e9, allow_subnormal=False), st.sampled_from(["General", "0.00", '0.0," km"', "000"])),
    st.tuples(st.text("aя7 <&\"'\n_x0D🚂", min_size=1, max_size=9).filter(str.strip) | st.booleans(), st.just("@")),
    st.tuples(
        st.datetimes(datetime(1950, 1, 1), datetime(2100, 1, 1)).map(lambda it: it.replace(microsecond=0)),
        st.sampled_from(["dd.mm.yyyy hh:mm", "[$-419]d mmmm yyyy", "h:mm"]),
    ),
    st.tuples(st.integers(0, 10**6).map(lambda it: timedelta(0, it)), st.just("[h]:mm:ss")),
)


def plain(raw):
    if isinstance(raw, str):
        return raw
    if raw.kind == "time":
        return timedelta(**dict(zip(("hours", "minutes", "seconds"), map(int, raw.text.split(":")), strict=True)))
    return datetime.fromisoformat(raw.text) if raw.kind == "date" else pytest.approx(float(raw.text), 1e-14, 0)


def theirs(value):
    if isinstance(value, bool):
        return str(value).upper()
    return datetime.combine(value, time()) if type(value) is date else value


@seed(1)
@settings(max_examples=60, deadline=None)
@given(
    st.dictionaries(st.tuples(st.integers(0, 9), st.integers(0, 30)), VALUES, min_size=1, max_size=15),
    st.fixed_dictionaries({"date_1904": st.booleans(), "constant_memory": st.booleans()}),
)
def test_xlsx_is_read_as_calamine_reads_it(tmp_path_factory, cells, options):
    path = tmp_path_factory.getbasetemp() / "compared.xlsx"
    with xlsxwriter.Workbook(path, options) as book:
        sheet = book.add_worksheet()
        for at, (value, code) in sorted(cells.items()):
            sheet.write(*at, value, book.add_format({"num_format": code}))
    rows = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python(skip_empty_area=False)
    expected = {(line, at): theirs(it) for line, row in enumerate(rows, 1) for at, it in enumerate(row) if it != ""}
    [layout] = file_grid(path, path.name, None)[0].layouts
    assert {(row.line, at): plain(raw) for row in layout.rows() for at, raw in enumerate(row.cells) if raw} == expected
    assert len(expected) == len(cells)
