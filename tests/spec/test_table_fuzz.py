"""Any input gives cells or a diagnostic, and what the `csv` module writes is read back."""

import csv
import io
import zipfile
from datetime import datetime
from fractions import Fraction

import xlsxwriter
from hypothesis import given, strategies as st

from specengine.base.diagnostics import SpecError
from specengine.maths.unit_names import unit
from specengine.spec.tables.cells import Column

COLUMNS = [
    Column("n", "number", unit=unit("min")),
    Column("t", "moment", required=False),
    Column("w", "text", required=False, digits=8),
    Column("f", "flag", required=False),
    Column("l", "number", required=False, is_list=True),
    Column("e", "text", required=False, is_list=True),
]
PIECES = [
    *'0159,.;:|"\'#-−+/%()[]«»\\\n\t _eE²٣^*', "\u00a0", "00", "123", "999999", "мин", "km", "Итого",
    "01.05.2025", "13/05/25", "2025-05-01T", "10:30", "may", "pm", "Z", "да", "date", "n", "sep=", "# ",
]  # fmt: skip
scraps = st.lists(st.sampled_from(PIECES), max_size=6).map("".join)
scrap_rows = st.lists(st.lists(scraps, min_size=5, max_size=7), max_size=5)


def check(outcome):
    assert all(problem.place for problem in outcome.diagnostics)
    if not outcome.errors:
        assert all(isinstance(value, Fraction) for value in outcome.column("n"))


def check_file(read_file, content):
    try:
        check(read_file(content, COLUMNS))
    except SpecError as error:
        assert error.diagnostic.hint


@given(scraps, scrap_rows, st.sampled_from(",;\t"))
def test_scraps_in_a_file(read_file, suffix, rows, separator):
    check_file(read_file, "\n".join(map(separator.join, [["n", f"t{suffix}", *"wfle"], *rows])))


@given(scrap_rows)
def test_scraps_inline(read_inline, rows):
    check(read_inline("\n".join(f"|{'|'.join(row)}|" for row in ["ntwfle", *rows]), COLUMNS))


@given(st.binary(max_size=60))
def test_any_bytes(read_file, data):
    check_file(read_file, data)


def workbook_parts():
    with xlsxwriter.Workbook(saved := io.BytesIO(), {"default_date_format": "dd.mm.yy"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, "ntwfle")
        sheet.write_row(1, 0, [1.5, datetime(2025, 5, 1), 25264650, True, "1 2"])
        sheet.write_formula(2, 0, "=1+1", None, 2)
        sheet.merge_range("F2:F3", "a b")
    with zipfile.ZipFile(saved) as package:
        return {
            part: package.read(part) for part in package.namelist() if "theme" not in part and "docProps" not in part
        }


PARTS = workbook_parts()


@given(st.sampled_from(sorted(PARTS)), st.integers(0, 2000), st.integers(0, 3), scraps)
def test_a_mutated_workbook(read_file, victim, position, cut, scrap):
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as package:
        for part, xml in PARTS.items():
            at = position % len(xml)
            package.writestr(part, xml[:at] + scrap.encode() + xml[at + cut :] if part == victim else xml)
    check_file(read_file, saved.getvalue())


@given(
    st.lists(st.tuples(st.text('ая7,;|"\t\n ', max_size=8), st.integers(-(10**7), 10**7)), max_size=6),
    st.sampled_from(",;\t"),
    st.sampled_from(".,"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251"]),
)
def test_what_csv_writes_is_read_back(read_file, rows, separator, mark, quoting, encoding):
    writer = csv.writer(text := io.StringIO(), delimiter=separator, quoting=quoting)
    writer.writerow(["name", "length, m"])
    writer.writerows([f"я{name}", f"{hundredths / 100:.2f}".replace(".", mark)] for name, hundredths in rows)
    outcome = read_file(text.getvalue().encode(encoding), [Column("name", "text"), Column("length", "number")])
    assert outcome.column("name") == [" ".join(f"я{name}".split()) for name, _ in rows]
    assert outcome.column("length") == [Fraction(hundredths, 100) for _, hundredths in rows]
