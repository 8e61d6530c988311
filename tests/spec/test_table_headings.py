"""Headings that `with` names, and tables whose headings declare their columns."""

import io
from datetime import datetime
from fractions import Fraction

import openpyxl
import pytest

from specengine.base.diagnostics import Place
from specengine.maths.unit_names import UnitNames, unit
from specengine.spec.tables.cells import Column, Renaming
from specengine.spec.tables.own_columns import read_own_table
from specengine.spec.tables.table_sources import file_grid, inline_grid

TO = Column("to", "text", ("станция",))
COUNT = Column("count", "number", ("вагоны",), unit("wagon"))
LENGTH = Column("length", "number", (), unit("m"))
MASS = Column("mass", "number", (), unit("t"))
IDLE = Column("idle", "number", (), unit("h"))
RATE = Column("rate", "number", (), unit("train/day"))


def entries(**headings):
    return [Renaming(name, text, Place("spec", line)) for line, (name, text) in enumerate(headings.items(), 1)]


def workbook(merges=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cells in merges:
            sheet.merge_cells(cells)
    book.save(data := io.BytesIO())
    return data.getvalue()


def loud(diagnostics):
    return [(it.severity, it.code) for it in diagnostics if it.severity != "note"]


@pytest.mark.parametrize(
    ("column", "heading", "named", "read_in", "problem"),
    [
        (LENGTH, "Длина, км", "Длина", "km", None),
        (LENGTH, "Длина, км", "Длина, км", "km", None),
        (LENGTH, "ДЛИНА (км)", "Длинa, км", "km", None),
        (LENGTH, "Длина км", "Длина км", "km", None),
        (LENGTH, "len_km", "len_km", "km", None),
        (LENGTH, "Длина в км", "Длина", "km", None),
        (LENGTH, "км", "км", None, "warning"),
        (LENGTH, "Длина, фут", "Длина, фут", None, "warning"),
        (LENGTH, "Длина в км по оси", "Длина в км по оси", None, "warning"),
        (MASS, "Вес, тонн брутто", "Вес, тонн брутто", "t", None),
        (MASS, "Вес, кг брутто", "Вес", "kg", None),
        (MASS, "Вес, тыс. т", "Вес, тыс. т", None, "error"),
        (MASS, "Вес тыс. т", "Вес тыс.", None, "error"),
        (COUNT, "Ваг.", "Ваг.", None, None),
        (COUNT, "Ваг. (груж.)", "Ваг. (груж.)", None, None),
        (IDLE, "Простой за сутки", "Простой за сутки", None, "warning"),
        (IDLE, "Простой (с перерывом)", "Простой (с перерывом)", None, "warning"),
        (RATE, "Число поездов в час", "Число поездов в час", "train/h", None),
    ],
)
def test_a_named_heading_keeps_its_unit_or_says_that_it_did_not(read_file, column, heading, named, read_in, problem):
    renamings = entries(to="Ст. назн. (код)", **{column.name: named})
    outcome = read_file(f"Отчёт\nСт. назн. (код);{heading}\nА;5\n", [TO, column], renamings=renamings)
    assert [severity for severity, _code in loud(outcome.diagnostics)] == ([problem] if problem else [])
    assert outcome.contents.lines[0].cells[column.name].unit == (read_in and unit(read_in))


def test_a_named_heading_comes_before_names_and_aliases(read_file, read_inline):
    renamings = entries(count="length")
    columns = [COUNT, LENGTH._replace(required=False)]
    for outcome in (
        read_file("вагоны;length\n1;2\n", columns, renamings=renamings),
        read_inline("| вагоны | length |\n| 1 | 2 |", columns, renamings=renamings),
    ):
        assert (outcome.column("count"), outcome.column("length")) == ([2], [None])
    assert read_file("n;N\n1;2\n", [COUNT], renamings=entries(count="N")).column("count") == [2]


def test_named_headings_choose_the_sheet_the_separator_and_the_time(read_file):
    data = workbook(a=[["to", "count"], ["A", 1]], b=[["to", "count"], ["to", "Ваг."], ["B", 2]])
    assert read_file(data, [TO, COUNT], renamings=entries(count="Ваг.")).column("count") == [2]
    outcome = read_file("Длина, м,Ваг.\n5,2\n", [LENGTH, COUNT], renamings=entries(length="Длина, м", count="Ваг."))
    assert (outcome.column("length"), outcome.column("count")) == ([5], [2])
    log = "Дата;Время;Приб.\n01.05.2025;9:00;10:30\n"
    outcome = read_file(log, [Column("time", "moment")], renamings=entries(time="Приб."))
    assert outcome.column("time") == [datetime(2025, 5, 1, 10, 30)]


@pytest.mark.parametrize("named", ["полезная", "Длина полезная", "Длина / полезная"])
def test_a_lower_tier_is_named_alone_or_after_the_upper(read_file, named):
    rows = [["станция", "Длина, км", None], [None, "полная", "полезная"], ["А", 2, 1]]
    for content in ("станция;Длина, км;\n;полная;полезная\nА;2;1\n", workbook(["A1:A2", "B1:C1"], a=rows)):
        outcome = read_file(content, [TO, LENGTH], renamings=entries(length=named))
        assert [(cell.content, cell.unit) for cell in outcome.cells("length")] == [(1, unit("km"))]


@pytest.mark.parametrize(
    ("renamings", "line", "said"),
    [
        (entries(cuont="Ваг."), 1, "Did you mean `count`?"),
        (entries(count="Вагн."), 1, "Did you mean `Ваг.`? Its headings are `to`, `Ваг.`, `L, м`, `L, км`"),
        (entries(count="L"), 1, "fits several headings"),
        (entries(count="Ваг.", to="ваг"), 2, "names `Ваг.` twice"),
        ([*entries(count="Ваг."), Renaming("count", "to", Place("spec", 2))], 2, "names `count` twice"),
    ],
)
def test_a_wrong_entry_is_one_error_at_the_entry(read_file, renamings, line, said):
    (error,) = read_file("to;Ваг.;L, м;L, км\nA;1;2;3\n", [TO, COUNT], renamings=renamings).errors
    assert error.place == Place("spec", line) and said in str(error)


def test_a_missing_column_suggests_an_unread_heading(read_file):
    (error,) = read_file("to;Вес, т;Прим.;Путь, км\nA;1;x;2\n", [TO, LENGTH]).errors
    assert 'with { length = "Путь, км" }' in str(error.hint)
    assert 'with { length = "…" }' in str(read_file("to\nA\n", [TO, LENGTH]).errors[0].hint)


@pytest.fixture
def own(tmp_path):
    def read(content, **headings):
        if content[:1] == "|":
            grid = inline_grid(content, Place("spec"))
        else:
            (tmp_path / "t").write_bytes(content.encode() if isinstance(content, str) else content)
            grid = file_grid(tmp_path / "t", "t", None)[0]
        columns, contents = read_own_table(grid, UnitNames(), entries(**headings))
        cells = {
            it.name: [getattr(line.cells.get(it.name), "content", None) for line in contents.lines] for it in columns
        }
        return columns, cells, contents.diagnostics

    return read


def test_headings_give_names_and_units(own):
    expected = {
        "length, m": ("length", "m"),
        "Длина полурейса (м)": ("Длина полурейса", "m"), "a, min/wagon": ("a", "min/wagon"),
        "gradient, ‰": ("gradient", "‰"), "F, N": ("F", "N"), "Вагоны, шт.": ("Вагоны", None),
        "Простой, ч": ("Простой, ч", "h"), "Простой, %": ("Простой, %", "%"),
        **{name: (name, None) for name in ("ω", "m", "M", "t", "T", "а", "l", "s", "N", "v_min", "Ст. (код)")},
    }  # fmt: skip
    columns, _cells, diagnostics = own(";".join(expected) + "\n" + ";".join("5" * len(expected)))
    assert [(it.name, it.unit) for it in columns] == [(name, it and unit(it)) for name, it in expected.values()]
    assert not diagnostics


@pytest.mark.parametrize(
    ("heading", "cells", "kind", "problem"),
    [
        ("x", "1;2,5;;-;1 000;1e3", "number", None),
        ("x", "1;0", "number", None),
        ("x", "5 мин;2 ч", "number", None),
        ("x", "5м;10м", "number", None),
        ("x", "5;2 ч", "number", ("error", "missing-unit")),
        ("x", "1,052.5", "number", ("error", "bad-cell")),
        ("x", "да;Нет;", "flag", None),
        ("x", "Н;Н", "text", None),
        ("x", "10:30;9:15", "moment", None),
        ("x, ч", "10:30;9:15", "number", None),
        ("x", "01.05.2025 10:30;1 мая 2025", "moment", None),
        ("x (mm/dd/yyyy)", "05/01/2025 10:30", "moment", None),
        ("x", "007;120", "text", None),
        ("x", "10.15;09.30", "text", ("warning", "doubtful-labels")),
        ("x", "А;Б;3", "text", None),
        ("x", "12;1O;14", "text", ("warning", "doubtful-labels")),
        ("x", "12;н/д", "text", ("warning", "doubtful-labels")),
        ("x", "1;2;3т", "text", ("warning", "doubtful-labels")),
        ("Путь", "1;2;3а", "text", None),
        ("x, m", "н/д", "number", ("error", "bad-cell")),
        ("x, мни", "5", "number", ("warning", "doubtful-unit")),
        ("x, тонн брутто", "5", "number", ("warning", "doubtful-unit")),
        ("x, тыс. руб", "5", "number", ("warning", "doubtful-unit")),
    ],
)
def test_cells_give_the_kind(own, heading, cells, kind, problem):
    columns, _cells, diagnostics = own(f"k;{heading}\n" + "".join(f"r;{cell}\n" for cell in cells.split(";")))
    assert (columns[1].kind, loud(diagnostics)) == (kind, [problem] if problem else [])


def test_a_stray_word_is_found_far_down(own):
    _columns, _cells, (warning,) = own("k;x\n" + "r;1\n" * 300 + "r;1O\n")
    assert (warning.place.line, warning.place.column) == (302, 3)


def test_inline_expressions_and_quoted_labels(own):
    columns, cells, diagnostics = own('| a | b | c |\n| =n + 1 | 1 | "1" |\n| 2 | "3а" | "2" |')
    assert [it.kind for it in columns] == ["number", "text", "text"] and not diagnostics
    assert cells == {"a": ["=n + 1", 2], "b": ["1", "3а"], "c": ["1", "2"]}


@pytest.mark.parametrize(
    "content",
    [
        "Отчёт за май\nДата:;01.05.2025\n\nst;l, м\nА;1,5\nБ;2\nИтого;3,5\nСоставил\n".encode("cp1251"),
        "Станция:;Южная\nst;l\n;м\nА;1,5\nБ;2\n",
        'st,"l, м"\nА,1.5\nБ,2\n',
        "st,l, м\nА,1.5\nБ,2\n",
        "st\tl, м\nА\t1,5\nБ\t2\n".encode("utf-16"),
        workbook(
            empty=[], a=[["Отчёт"], [], [None, "st", "l, м"], [None, "А", 1.5], [None, "Б", 2], [None, "Всего", 3.5]]
        ),
    ],
    ids=range(6),
)
def test_the_data_is_found_among_other_rows(own, content):
    columns, cells, diagnostics = own(content)
    assert cells == {"st": ["А", "Б"], "l": [Fraction(3, 2), 2]} and columns[1].unit == unit("m")
    assert not [it for it in diagnostics if it.severity == "error"]


@pytest.mark.parametrize(
    ("content", "cells"),
    [
        ("l,m,t\n1,2,4\n", {"l": [1], "m": [2], "t": [4]}),
        ("l, m\n1, 2\n", {"l": [1], "m": [2]}),
        ("l, m\n1,5\n2\n", {"l": [1.5, 2]}),
        ("l\n1,5\n2,5\n", {"l": [1.5, 2.5]}),
        ("a;b\nx;y\nz;\n", {"a": ["x", "z"], "b": ["y", None]}),
        ("Отчёт\nl, м\n5\n6\n", {"l": [5, 6]}),
        ("Станция;Южная\n\na;b\nx;5\n", {"a": ["x"], "b": [5]}),
        ("Отчёт;май;\nk;l;m\nx;y;z\nu;v;w\n", {"k": ["x", "u"], "l": ["y", "v"], "m": ["z", "w"]}),
        ("m;10;20\n1;5;6\n2;7;8\n", {"m": [1, 2], "10": [5, 7], "20": [6, 8]}),
        ("st;Ваг.;\n;груж.;пор.\nА;1;2\n", {"st": ["А"], "Ваг. / груж.": [1], "Ваг. / пор.": [2]}),
        ("st;t;\n;ч;мин\nА;1;30\n", {"st": ["А"], "t": [90]}),
    ],
)
def test_shapes_of_header(own, content, cells):
    _columns, found, diagnostics = own(content)
    assert (found, loud(diagnostics)) == (cells, [])


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (" ", "empty-table"),
        ("1;2\n3;4\n", "missing-column"),
        ("А,1\nБ,2\n", "missing-column"),
        ("А;1\nБ;2\nСоставил;Дежурный\n", "missing-column"),
        ("| 1 | 2 |", "missing-column"),
        ("l, m\n570,5\n", "unknown-column"),
        ("a;a\n1;2\n", "duplicate-column"),
        (workbook(a=[["x"], [1]], b=[["y"], [2]]), "unknown-sheet"),
    ],
    ids=range(8),
)
def test_a_doubtful_table_is_refused_with_a_remedy(own, content, code):
    (error,) = own(content)[2]
    assert (error.severity, error.code, bool(error.hint)) == ("error", code, True)


def test_with_names_an_own_column_and_settles_doubts(own):
    columns, cells, _diagnostics = own("l;Длина, км\n1;2\n", l="Длина")
    assert (columns[0].aliases, columns[0].unit, cells) == (("Длина, км",), unit("km"), {"l": [2]})
    assert own("st;2025\nА;1\n", now="2025")[1] == {"st": ["А"], "now": [1]}
    assert own(workbook(a=[["x"], [1]], b=[["y"], [2]]), z="y")[1] == {"z": [2]}
