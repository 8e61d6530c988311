from fractions import Fraction as F

import pytest

from specengine.base import limits
from specengine.base.diagnostics import Place
from specengine.maths.unit_names import unit
from specengine.spec.tables.cells import Column
from specengine.spec.tables.table_sources import split_row

LENGTH = Column("length", "number", ("Длина полурейса",), unit("m"))
TRIPS = [LENGTH, Column("wagons", "number", ("Кол-во вагонов", "учёт")), Column("speed", "number", required=False)]
WORK = [Column("operation", "text"), Column("per_day", "number")]


@pytest.mark.parametrize(
    "text",
    [
        '"length, m",wagons\n570.5,20\n350,19',
        '"length, m",wagons\n"570,5",20\n350,19\n',
        "length, m,wagons\n570.5,20\n350,19\n",
        "length, m;wagons\r\n570,5;20\r\n350;19\r\n",
        "wagons\tlength (m)\n20\t570,5\n19\t350\n",
        "sep=;\nlength_m;wagons\n570,5;20\n350;19\n",
        "\n;;;\n;LENGTH [м];;Wagons;\n\n;570,5;;20;\n;;;;\n;350;;19\n",
        "ДЛИНА_ПОЛУРЕЙСА, м.;Кол-во вaгонов, шт.\n570,5;20\n350;19\n",
        '"Длина\nполурейса, м";Учет.\n570,5;20\n350;19\n',
        "length, m;wagons\n;-\n570,5;20\n350;19\n",
        "length, m;wagons\n(м);-\n570,5;20\n350;19\n",
        "length;wagons\nм;шт\n570,5;20\n350;19\n",
        ' "length in m" , "wagons" \n 570.5 , 20\n"350","19"',
    ],
)
def test_clean_tables_read_alike_and_in_silence(read_file, text):
    outcome = read_file(text, TRIPS)
    assert (outcome.column("length"), outcome.column("wagons"), outcome.problems) == ([F(1141, 2), 350], [20, 19], [])
    assert {cell.unit for cell in outcome.cells("length")} == {unit("m")}


@pytest.mark.parametrize("heading", ["length", "length, m", "length,m", '"length, m"'])
def test_one_column_with_decimal_commas(read_file, heading):
    assert read_file(f"{heading}\n570,5\n350,5\n", [LENGTH]).column("length") == [F(1141, 2), F(701, 2)]


def test_an_unquoted_decimal_comma_in_a_comma_file(read_file):
    assert read_file("length,wagons\n570,5,20\n", TRIPS).problems == [("error", "bad-row")]
    assert read_file("length, m,wagons\n570,5,20\n", TRIPS).errors
    assert read_file("length,note\n570,5,x\n", [LENGTH]).errors


def test_cells_know_their_places(read_file):
    outcome = read_file('note;length;wagons\n\n"a\nb"; 570 ;20\nc;"350";19', TRIPS)
    assert [cell.place[1:4] for cell in outcome.cells("length")] == [(4, 5, 3), (5, 3, 5)]


@pytest.mark.parametrize(
    ("rows", "kept", "problems"),
    [
        ("a;4\nb;3\nИтого:;7", [4, 3], ["note"]),
        ("a;4\nb;3\nРазом за добу;7\nСклав: черговий;", [4, 3], ["note", "note"]),
        ("a;4\nb;3\nTotal operations;7", [4, 3], ["note"]),
        ("a;4\nb;3\nTotal;9", [4, 3], ["warning"]),
        ("a;4\nb;3\nИтого;7\nc;2\nИтого;2\nВсего;9", [4, 3, 2], ["note"] * 3),
        ("a;4\nTotal inspection;4", [4, 4], ["warning"]),
        ("Total inspection;5\nb;3", [5, 3], []),
        ("a;4\nSumy;4", [4, 4], []),
        ("a;4\n\nChecked by the dispatcher;", [4], ["warning"]),
        ("a;4\noperation;per_day\nb;3", [4, 3], ["note"]),
    ],
)
def test_rows_that_are_not_data_are_never_skipped_in_silence(read_file, rows, kept, problems):
    outcome = read_file(f"operation;per_day\n{rows}\n", WORK)
    assert (outcome.column("per_day"), [severity for severity, _ in outcome.problems]) == (kept, problems)


def test_a_remark_does_not_make_a_row_a_total(read_file):
    assert read_file("length;wagons;note\n5;2;average\n6;3;total\n7;4;\n", TRIPS).column("length") == [5, 6, 7]


def test_an_unlabelled_sum_is_kept_with_a_warning(read_file):
    outcome = read_file("length;wagons\n5;2\n6;3\n7;4\n18;9\n", TRIPS)
    assert (outcome.column("wagons"), outcome.problems) == ([2, 3, 4, 9], [("warning", "totals-row")])


def test_rows_around_the_header(read_file):
    assert read_file("Wagons, May 2025\nlength;wagons\n5;2\n", TRIPS).problems == [("note", "skipped-row")]
    assert read_file("6;3\nlength;wagons\n5;2\n", TRIPS).problems == [("warning", "skipped-row")]
    numbered = read_file("length;wagons;speed\n1;2;3\n5;2;9\n", TRIPS)
    assert (numbered.column("length"), numbered.problems) == ([5], [("warning", "skipped-row")])


@pytest.mark.parametrize(
    ("header", "problems"),
    [
        ("length;wagons;sped, km/h", [("warning", "unknown-column")]),
        ("length;wagons;top speed allowed", [("warning", "unknown-column")]),
        ("length;wagons;Ед. изм.", [("warning", "unknown-column")]),
        ("length;wagons;", [("warning", "unknown-column")]),
        ("length;wagons;driver", [("note", "unknown-column")]),
        ("length;wagons (empty);wagons", [("note", "unknown-column")]),
        ("length;wagons;Длина полурейса", [("error", "duplicate-column")]),
        ("length, furlong;wagons;speed", [("error", "unknown-unit")]),
        ("length;driver;speed", [("error", "missing-column"), ("note", "unknown-column")]),
    ],
)
def test_headings(read_file, header, problems):
    assert read_file(f"{header}\n5;6;7\n", TRIPS).problems == problems


def test_a_header_alone_is_a_table_and_nothing_is_not(read_file):
    assert read_file("length,wagons\n", TRIPS).column("length") == []
    assert read_file("\n", TRIPS).problems == [("error", "empty-table")]


def test_the_first_column_whatever_its_heading(read_file):
    name = Column("name", "text")
    for heading in ("Назначение", ""):
        outcome = read_file(f";{heading};length;wagons\n;007;5;2\n", TRIPS, first_column=name)
        assert (outcome.column("name"), outcome.problems) == (["007"], [])
    outcome = read_file("speed;length;wagons\n9;5;2\n", TRIPS, first_column=name)
    assert outcome.problems == [("warning", "unknown-column")]


def test_a_row_of_data_is_not_taken_for_the_header(read_file):
    outcome = read_file("north;5\nsouth;6\n", [LENGTH._replace(required=False)], first_column=Column("name", "text"))
    assert outcome.problems == [("error", "missing-column")]


def test_an_open_quote_does_not_swallow_rows(read_file):
    [error] = read_file('operation,per_day\n"a,4\nb,3\n', WORK).errors
    assert (error.code, error.place.line) == ("bad-row", 2)


def test_two_stray_quotes_do_not_swallow_rows_in_silence(read_file):
    outcome = read_file('length;wagons;note\n5;2;"\n6;3;"\n7;4;x\n', TRIPS)
    assert ("warning", "bad-row") in outcome.problems


def test_limits(read_file, monkeypatch):
    assert read_file("length;wagons\n5;2" + ";x" * 200, TRIPS).problems == [("error", "limit")]
    assert read_file('length;wagons\n"5";2' + ";" * 16_000, TRIPS).column("wagons") == [2]
    monkeypatch.setattr(limits, "TABLE_ROWS", 10)
    assert read_file("length;wagons\n" + "5;2\n" * 10, TRIPS).problems == []
    assert read_file("length;wagons\n" + "5;2\n" * 11, TRIPS).problems == [("error", "limit")]


def test_inline_tables(read_inline):
    text = ' | operation | per_day |\n|:--|--:|\n# why\n  | "a | #1" | 4 |  # why\n| «b» | 9,5 |\n| 5" pipe | 1 |\n'
    outcome = read_inline(text, WORK)
    assert (outcome.column("operation"), outcome.problems) == (["a | #1", "b", '5" pipe'], [])
    assert outcome.contents.headers["operation"] == Place("spec", 10, 23, 9)
    assert outcome.cells("per_day")[0].place == Place("spec", 13, 16, 1)


@pytest.mark.parametrize("row", ["| a |", "| a | 4 | 5 |", "a | 4 |", "| track #3 | 4 |"])
def test_malformed_inline_rows(read_inline, row):
    assert read_inline(f"| operation | per_day |\n{row}", WORK).problems == [("error", "bad-row")]


def test_an_unknown_inline_column_is_an_error(read_inline):
    assert read_inline("| operation | per_day | driver |", WORK).problems == [("error", "unknown-column")]


def test_expressions_stand_only_in_inline_number_cells(read_inline, read_file):
    outcome = read_inline('| operation | per_day, % |\n| =a |  =odd."#1".n  + 2 |', WORK)
    [cell] = outcome.cells("per_day")
    assert (cell.content, cell.place.column, cell.unit) == ('=odd."#1".n  + 2', 9, None)
    assert outcome.column("operation") == ["=a"]
    assert read_file("operation|per_day\na|=n", WORK).problems == [("error", "bad-cell")]
    assert read_inline("| length |\n| =n |", [LENGTH._replace(is_list=True)]).problems == [("error", "bad-cell")]
    assert "`=north`" in str(read_inline("| length |\n| north |", [LENGTH]).errors[0].hint)


def test_lists_of_names(read_inline):
    outcome = read_inline('| e |\n| a b, 07 |\n| "a b" |\n| "a b" "c" |', [Column("e", "text", is_list=True)])
    assert outcome.column("e") == [["a", "b", "07"], ["a b"], ["a b", "c"]]


def test_splitting_keeps_what_was_written():
    assert split_row('  | "a|b" |4| # why')[:3] == ((' "a|b" ', "4"), "# why", 3)
    assert split_row("|---|:-:|").is_rule
    assert not split_row("| - | - |").is_rule


TRAIN = [Column("to", "text"), Column("count", "number", required=False)]


@pytest.mark.parametrize(
    ("rows", "kept", "problems"),
    [
        ("a;2\nb;6\nTotal;8\nSigned by the foreman", "ab", ["note", "note"]),
        ("a;2\nb;6\n\nПетренко І. І.", "ab", ["warning"]),
        ("a;2\nb;6\nTotal;8\nc", "abc", ["note", "warning"]),
        ("a;2\nb;6\n\nc", "abc", []),
        ("a;2\nСоставил Петров", ["a", "Составил Петров"], ["warning"]),
        ("a;2\nb;6\nAverage;4\nTotal;8", "ab", ["note", "note"]),
        ("a;2\nИтого;2\nb;6\nc;3\nИтого;9\nСреднее;4,5\nВ среднем;3,7", "abc", ["note"] * 4),
        ("a;2\nb;6\nAverage;8", "ab", ["warning"]),
    ],
)
def test_signatures_and_averages_where_a_label_alone_is_a_row(read_file, rows, kept, problems):
    outcome = read_file(f"to;count\n{rows}\n", TRAIN)
    assert (outcome.column("to"), [severity for severity, _ in outcome.problems]) == (list(kept), problems)


@pytest.mark.parametrize(
    ("text", "warns"),
    [
        ('to;count\n"a;2\nb;6\nc";1', True), ('to,count\n"a,2\nb",1', True), ('to;count\n"a;\nb";1', True),
        ('to,count\n"a, b,\nc",1', False), ('to;count\n"a\nb; c";1', False),
    ],
)  # fmt: skip
def test_stray_quotes_before_the_last_column(read_file, text, warns):
    assert read_file(text, TRAIN).problems == [("warning", "bad-row")] * warns


def test_a_stray_cell_far_to_the_right(read_file):
    outcome = read_file("to;count\na;2" + ";" * 300 + "?", TRAIN)
    assert (outcome.column("count"), outcome.problems) == ([2], [("warning", "unknown-column")])


THREE = [Column(name, "number", required=False) for name in "abc"]


@pytest.mark.parametrize(
    "text",
    [
        "\na\tb\tc\n\t2\t3\n4\t\t\n",
        "\n    a\tb\tc\n    \t2\t3  # why\n# a remark\n\t\t\n    4\t\t\n  ",
        "\n\t\ta\tb\tc\n\t2\t3\n4\t\t\n",
        "\n\ta\tb\tc\n\t\t2\t3\n\t4\t\t\n",
        "\n  | a | b | c |\n\t2\t3\n  | 4 | | |\n",
    ],
)
def test_pasted_rows_keep_their_empty_cells(read_inline, text):
    outcome = read_inline(text, THREE)
    assert ([outcome.column(name) for name in "abc"], outcome.problems) == ([[None, 4], [2, None], [3, None]], [])
    place = outcome.cells("c")[0].place
    assert text.split("\n")[place.line - 10][place.column - 1] == "3"


@pytest.mark.parametrize(
    ("text", "severity"),
    [
        ("a\tb\tc\n1\t2", "warning"), ("a\tb\tc\n1\t2\t3\t4", "error"), ("\ta\tb\tc\n\t1\t2", "error"),
        ("a\tb\tc\n#N/A\t2\t3", "error"), ('a\tb\tc\n1\t2\t"3', "error"),
    ],
)  # fmt: skip
def test_doubtful_pasted_rows(read_inline, text, severity):
    assert read_inline(text, THREE).problems == [(severity, "bad-row")]
