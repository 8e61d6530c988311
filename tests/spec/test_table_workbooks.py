import io
import zipfile
from datetime import datetime, time, timedelta
from fractions import Fraction as F

import openpyxl
import pytest
import xlsxwriter

from specengine.base import limits
from specengine.base.diagnostics import SpecError
from specengine.maths.unit_names import unit
from specengine.spec.tables.cells import Column

NUMBER, TEXT, MOMENT = Column("x", "number", unit=unit("min")), Column("x", "text"), Column("x", "moment")
MAY = datetime(2025, 5, 1, 1, 30)


def workbook(*rows, number_format=None, merge=None, change=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    if number_format:
        book.active["A2"].number_format = number_format
    if merge:
        book.active.merge_cells(merge)
    if change:
        change(book)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize(
    ("column", "value", "number_format", "content", "written_unit"),
    [
        (NUMBER, 0.1 + 0.7, None, F(4, 5), None),
        (NUMBER, 1.052, "0.0", F(1052, 1000), None),
        (NUMBER, 0.155, "0%", F(31, 2), "%"),
        (NUMBER, 2, '0.0\\ "ч"', 2, "h"),
        (NUMBER, 2, '0" days off"', 2, None),
        (NUMBER, 1250, "#,##0.00\\ [$₴-422];[Red]-0", 1250, "UAH"),
        (NUMBER, "9,5", None, F(19, 2), None),
        (NUMBER, time(0, 9, 30), None, F(19, 2), "min"),
        (TEXT, 7, "000", "007", None),
        (TEXT, 25264650.0, "0.00E+00", "25264650", None),
        (Column("x", "flag"), False, None, False, None),
        (MOMENT, MAY, "mm-dd-yy", MAY, None),
        (MOMENT, MAY, "h:mm", MAY, None),
        (MOMENT, timedelta(hours=36.5), None, F(73, 2), "h"),
    ],
)
def test_typed_cells(read_file, column, value, number_format, content, written_unit):
    outcome = read_file(workbook(["x"], [value], number_format=number_format), [column])
    [cell] = outcome.cells("x")
    assert (cell.content, cell.unit, outcome.problems) == (content, written_unit and unit(written_unit), [])
    assert str(cell.place) == "table:Sheet!A2"


@pytest.mark.parametrize(
    ("column", "value", "number_format"),
    [
        (NUMBER, MAY, None), (TEXT, MAY, None), (TEXT, "#N/A", None), (NUMBER, 20, "dd.mm.yyyy"),
        (MOMENT, 20, "dd.mm.yyyy"), (NUMBER._replace(required=False), "=1+1", None), (NUMBER, time(9, 30), "h:mm"),
        (NUMBER._replace(is_list=True), 220250240, "#,##0"),
    ],
)  # fmt: skip
def test_what_a_spreadsheet_mangled_is_refused(read_file, column, value, number_format):
    assert read_file(workbook(["x"], [value], number_format=number_format), [column]).problems == [
        ("error", "bad-cell")
    ]


def written(fill, **options):
    with xlsxwriter.Workbook(saved := io.BytesIO(), options) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "x")
        fill(sheet)
    return saved.getvalue()


def test_formulas_need_a_calculated_value(read_file):
    assert read_file(written(lambda sheet: sheet.write_formula("A2", "=1+1", None, 2)), [NUMBER]).column("x") == [2]
    assert read_file(written(lambda sheet: sheet.write_formula("A2", "=1+1")), [NUMBER]).errors


def test_dates_counted_from_1904(read_file):
    data = written(lambda sheet: sheet.write("A2", MAY), date_1904=True, default_date_format="dd.mm.yy")
    assert read_file(data, [MOMENT]).column("x") == [MAY]


def test_dates_that_were_half_converted(read_file):
    data = workbook(["x"], [datetime(2025, 12, 5, 9)], ["13.05.2025 9:00"])
    assert read_file(data, [MOMENT]).problems == [("warning", "ambiguous-date")]


def test_merged_cells(read_file):
    columns = [Column("to", "text"), NUMBER]
    assert read_file(workbook(["May"], ["to", "x"], ["a", 1], merge="A1:B1"), columns).column("x") == [1]
    assert read_file(workbook(["to", "x"], ["a", 1], [None, 2], merge="A2:A3"), columns).column("to") == ["a", "a"]
    assert read_file(workbook(["to", "x"], ["a", 1], ["b"], merge="B2:B3"), columns).problems == [("error", "bad-cell")]
    two_tiers = read_file(workbook(["to", "x"], [None, "ч"], ["a", 1], merge="A1:A2"), columns)
    assert [cell.unit for cell in two_tiers.cells("x")] == [unit("h")]


def test_hidden_rows_are_read_with_a_warning(read_file):
    data = workbook(["x"], [1], [2], change=lambda book: setattr(book.active.row_dimensions[2], "hidden", True))
    outcome = read_file(data, [NUMBER])
    assert (outcome.column("x"), outcome.problems) == ([1, 2], [("warning", "hidden-rows")])


def test_choosing_a_sheet(read_file):
    def add_june(book):
        for row in (["x"], [6]):
            (book["June"] if "June" in book else book.create_sheet("June")).append(row)

    assert read_file(workbook(["Cover"], change=add_june), [NUMBER]).column("x") == [6]
    both = workbook(["x"], [5], change=add_june)
    assert read_file(both, [NUMBER]).problems == [("error", "unknown-sheet")]
    assert read_file(both, [NUMBER], sheet="june").column("x") == [6]
    with pytest.raises(SpecError) as raised:
        read_file(both, [NUMBER], sheet="Jnue")
    assert dict(raised.value.diagnostic.hint.arguments) == {"name": "June"}


def repacked(data, change):
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(saved := io.BytesIO(), "w") as new:
        for part in old.namelist():
            new.writestr(part, change(old.read(part)) if part.endswith("sheet1.xml") else old.read(part))
    return saved.getvalue()


@pytest.mark.parametrize("change", [lambda xml: xml[:-30], lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'])
def test_a_damaged_sheet(read_file, change):
    assert read_file(repacked(workbook(["x"], [1]), change), [NUMBER]).problems == [("error", "bad-workbook")]


def test_files_that_are_refused_whole(read_file, monkeypatch):
    data = workbook(["x"], [1])
    monkeypatch.setattr(limits, "WORKBOOK_UNPACKED_BYTES", 1000)
    for content, code in ((data, "limit"), (data[:500], "bad-workbook"), (b"\xd0\xcf\x11\xe0", "bad-workbook")):
        with pytest.raises(SpecError) as raised:
            read_file(content, [NUMBER])
        assert raised.value.diagnostic.code == code
