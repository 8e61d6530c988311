import io
import re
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
        (MOMENT, MAY, "dd.mm.yyyy hh:00", MAY, None),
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


LENGTH = Column("x", "number", unit=unit("m"))
KM_OR_M = '[>=1000]0.0," км";0" м"'


@pytest.mark.parametrize(
    ("value", "number_format", "content", "written_unit", "warns"),
    [
        (2450, '0.0," км"', F(49, 20), "km", False),
        (2450, '#,##0,.0\\ "км"', F(49, 20), "km", False),
        (2_450_000, '0.00,,"km"', F(49, 20), "km", False),
        (2450, KM_OR_M, F(49, 20), "km", False),
        (999, KM_OR_M, 999, "m", False),
        (5, '[Red][<1]0%;[<10]0" км";0" м"', 5, "km", False),
        (0.5, '[Red][<1]0%;[<10]0" км";0" м"', 50, "%", False),
        (-3, '0" км";(0)', -3, "km", False),
        (-3, '0" км";-0" м"', -3, "m", False),
        (0, '0;-0;"-"', 0, None, False),
        (3, '[$-419]General" км"', 3, "km", False),
        (3, "0 км", 3, "km", False),
        (3, '0";"', 3, None, False),
        (3, "_-* #,##0\\ [$€-407]_-;@", 3, "EUR", False),
        (2450, '0.0," тыс."', 2450, None, False),
        (2_450_000, '0.0,,"M"', 2_450_000, None, False),
        (5, '0" тыс."', 5, None, True),
        (5, '[<1]h:mm;0" км"', 5, "km", False),
        (2450, "0.0,", 2450, None, True),
        (2450, '0\\.000" км"', 2450, None, True),
        (130, '00":"00', 130, None, True),
        (2, '0"000 м"', 2, None, True),
    ],
)
def test_scales_conditions_and_sections(read_file, value, number_format, content, written_unit, warns):
    outcome = read_file(workbook(["x"], [value], number_format=number_format), [LENGTH])
    [cell] = outcome.cells("x")
    assert (cell.content, cell.unit) == (content, written_unit and unit(written_unit))
    assert outcome.problems == [("warning", "doubtful-format")] * warns


@pytest.mark.parametrize(
    ("value", "number_format", "label"),
    [
        (4.2, "0.00", "4.20"), (4.2, "00.0#", "04.2"), (4.25, "0.0", "4.3"), (2, '"ПП-"0', "ПП-2"),
        (1234, "00\\-00", "12-34"), (1234, "#,##0", "1234"), (-2, "0.0", "-2.0"), (-2, "0;(0)", "(2)"),
        (0.5, "# ?/?", "1/2"), (1.25, "# ?/8", "1 2/8"), (1, '[=1]"чёт";"нечёт"', "чёт"), (7, ";;;", "7"),
        (0.07, "0%", "7%"), (4.2, "@", "4.2"), (0.5, "#.00", ".50"),
    ],
)  # fmt: skip
def test_a_label_is_read_as_displayed(read_file, value, number_format, label):
    assert read_file(workbook(["x"], [value], number_format=number_format), [TEXT]).column("x") == [label]


def test_a_wagon_number_takes_only_zeros_from_its_format(read_file):
    for number_format, code in (("00000000", "00123455"), ("0.00", "123455")):
        outcome = read_file(workbook(["x"], [123455], number_format=number_format), [TEXT._replace(digits=5)])
        assert outcome.column("x") == [code]


def with_cell(xml, number_format=None):
    """A workbook whose cell A2 is that XML."""
    return repacked(
        workbook(["x"], [1], number_format=number_format),
        lambda sheet: re.sub(
            rb'<c r="A2".*?</c>', f'<c r="A2" s="{int(bool(number_format))}" {xml}</c>'.encode(), sheet
        ),
    )


@pytest.mark.parametrize(
    ("column", "xml", "number_format", "content"),
    [
        (NUMBER, 't="inlineStr"><v>6</v><is><t>6</t></is>', None, 6),
        (NUMBER, "><v>6</v><is><t>6</t></is>", None, 6),
        (TEXT, 't="inlineStr"><is><r><t>a</t></r><r><t>b</t></r><rPh><t>c</t></rPh></is>', None, "ab"),
        (TEXT, 't="inlineStr"><is><t>_x042f__x000A__xD83D__xDE82__x005F_x0041_</t></is>', None, "Я 🚂_x0041_"),
        (TEXT, 't="str"><f>B1</f><v>a_x002D_b_xD83D_</v>', None, "a-b\ufffd"),
        (MOMENT, 't="d"><v>2025-05-01T01:29:59.9999997904524</v>', "dd.mm.yyyy hh:mm", MAY),
        (MOMENT, 't="d"><v>2025-05-01T01:30:00Z</v>', None, MAY),
        (MOMENT, 't="d"><v>06:29:59.99999</v>', "h:mm", F(13, 2)),
        (MOMENT, 't="d"><v>1899-12-30T06:30:00</v>', "h:mm", F(13, 2)),
        (NUMBER, 't="d"><v>PT0H9M30.000S</v>', "[h]:mm:ss", F(19, 2)),
        (NUMBER, 't="d"><v>P1DT1H</v>', None, 1500),
        (NUMBER, 't="d"><v>00:00:01.500</v>', "mm:ss.0", F(1, 40)),
    ],
)
def test_cells_as_other_writers_and_strict_open_xml_store_them(read_file, column, xml, number_format, content):
    outcome = read_file(with_cell(xml, number_format), [column])
    assert (outcome.column("x"), outcome.problems) == ([content], [])


def test_a_negative_time_is_not_read_as_a_count_of_days(read_file):
    assert read_file(workbook(["x"], [-0.5], number_format="[h]:mm:ss"), [NUMBER]).problems == [("error", "bad-cell")]


def everywhere(data, change):
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(saved := io.BytesIO(), "w") as new:
        for part in old.namelist():
            new.writestr(part, change(old.read(part).decode()))
    return saved.getvalue()


def test_escapes_in_shared_texts_formats_and_the_names_of_sheets(read_file):
    data = everywhere(
        workbook(["x", "y"], [2, "a@b"], number_format='0"@м"'),
        lambda xml: xml.replace("@", "_x043A_").replace('name="Sheet"', 'name="May_x0020_1"'),
    )
    outcome = read_file(data, [LENGTH, Column("y", "text")], sheet="May 1")
    assert (outcome.cells("x")[0].unit, outcome.column("y")) == (unit("km"), ["aкb"])


def test_the_namespaces_of_strict_open_xml_and_a_module_of_macros(read_file):
    def change(xml):
        xml = xml.replace("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument")
        xml = xml.replace("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml")
        return xml.replace("</sheets>", '<sheet name="Macros" sheetId="9" state="veryHidden" r:id=""/></sheets>')

    assert read_file(everywhere(workbook(["x"], [4]), change), [NUMBER]).column("x") == [4]


@pytest.mark.parametrize(("value", "has_errors"), [(2, False), (0, True)])
def test_formulas_in_xml_with_prefixes_and_line_breaks(read_file, value, has_errors):
    data = written(lambda sheet: sheet.write_formula("A2", "=1+1", None, value))
    data = repacked(data, lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"<x:v>", b"\n<x:v>"))
    assert bool(read_file(data, [NUMBER]).errors) == has_errors


def test_a_stray_cell_far_to_the_right(read_file):
    outcome = read_file(workbook(["x"], [1, *[None] * 300, "?"]), [NUMBER])
    assert (outcome.column("x"), outcome.problems) == ([1], [("warning", "unknown-column")])
    assert str(outcome.diagnostics[0].place) == "table:Sheet!KP2"
    assert read_file(workbook(["x"], [1] * 300), [NUMBER]).problems == [("error", "limit")]


def test_headings_and_cells_merged_across(read_file):
    def read(*rows, merge):
        return read_file(workbook(*rows, merge=merge), [Column("to", "text"), NUMBER._replace(required=False)])

    parts = read(["to", "x"], [None, "ч", "мин"], ["a", 2, 15], ["b", None, 5], merge="B1:C1")
    assert (parts.column("x"), parts.cells("x")[0].unit, parts.problems) == ([135, 5], unit("min"), [])
    [error] = read(["to", "x"], [None, "план", "факт"], ["a", 2, 15], merge="B1:C1").errors
    assert "`x` stands over several columns" in str(error)
    [warning] = read(["to", "x"], ["a", 2, 15], merge="B1:C1").diagnostics
    assert "merged heading `x`" in str(warning)
    assert read(["to", "x"], ["Even trains"], ["a", 2], merge="A2:B2").problems == [("warning", "bad-row")]
    assert read(["Times, h"], ["to", "x"], ["a", 2], merge="A1:B1").problems[-1] == ("warning", "doubtful-unit")
    beside = workbook(["x", "Remarks"], [None, "first", "second"], [2], merge="A1:A2")
    assert read_file(beside, [NUMBER]).column("x") == [2]
