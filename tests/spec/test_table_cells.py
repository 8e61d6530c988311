from datetime import datetime
from fractions import Fraction as F

import pytest

from specengine.maths.unit_names import unit
from specengine.spec.tables.cells import Column

NUMBER = Column("x", "number", unit=unit("min"))
NUMBERS = NUMBER._replace(is_list=True)
WAGON = Column("x", "text", digits=8)
MOMENT = Column("x", "moment", unit=unit("h"))


@pytest.fixture
def read(read_file):
    def read(column, *texts, heading="x", **options):
        rows = "".join(f"a\t{text}\n" for text in texts)
        return read_file(f"name\t{heading}\n{rows}", [Column("name", "text"), column], **options)

    return read


@pytest.mark.parametrize(
    ("text", "value", "written_unit"),
    [
        ("9,5", F(19, 2), None), ("18 330", 18330, None), ("18\u00a0330,5", F(36661, 2), None), ("18_330", 18330, None),
        ("1'052", 1052, None), ("−3", -3, None), ("– 3", -3, None), (".5", F(1, 2), None), ("1E-03", F(1, 1000), None),
        ("15%", 15, "%"), ("2 ч", 2, "h"), ("9 мин.", 9, "min"), ("25 км / ч", 25, "km/h"), ("€5", 5, "EUR"),
        ("20 шт.", 20, None), ("0:09:30", F(19, 2), "min"), ("\u200b7", 7, None), ("0", 0, None),
    ],
)  # fmt: skip
def test_numbers(read, text, value, written_unit):
    outcome = read(NUMBER, text)
    [cell] = outcome.cells("x")
    assert (cell.content, cell.unit, outcome.problems) == (value, written_unit and unit(written_unit), [])


@pytest.mark.parametrize(
    "text",
    ["1 2", "12 3456", "1,052.5", "1.052,5", "1,000,000", "5-7", "1/2", "~5", "<5", "5 мин 30 с", "9:30", "1O", "nan",
     "01.05.2025", "5 тыс.", "#DIV/0!", "1e999", "9" * 101, "(5)", "5²", "5 -", "x" * 10_001],
    ids=lambda text: text[:12],
)  # fmt: skip
def test_what_is_not_one_number_is_refused_at_its_cell(read, text):
    [error] = read(NUMBER, text).errors
    assert error.place[1:3] == (2, 3)
    assert error.hint


@pytest.mark.parametrize(
    ("texts", "comma_is_decimal", "codes"),
    [
        (["1,052"], False, ["doubtful-comma"]), (["1,052"], True, []), (["1,052", "9,5"], False, []),
        (["1,052", "9.5"], True, ["doubtful-comma"]), (["0,052"], False, []), (["1.052"], True, []),
        (["1.052", "9,5"], False, ["doubtful-point"]),
    ],
)  # fmt: skip
def test_a_mark_that_might_group_thousands(read, texts, comma_is_decimal, codes):
    outcome = read(NUMBER, *texts, comma_is_decimal=comma_is_decimal)
    assert outcome.problems == [("warning", code) for code in codes]
    assert outcome.column("x")[0] % 1 == F(52, 1000)


@pytest.mark.parametrize(
    "text", ["220 250 240", "220, 250, 240", "220;250;240", "220,250,240", "[220, 250, 240]", "220\u00a0250\u00a0240"]
)
def test_number_lists(read, text):
    assert read(NUMBERS, text).column("x") == [[220, 250, 240]]


def test_units_in_lists(read):
    trailing, each = read(NUMBERS, "1,5 2 km", "1 km, 250", heading="x, m").cells("x")
    assert [(item.content, str(item.unit)) for item in trailing.content] == [(F(3, 2), "km"), (2, "km")]
    assert [str(item.unit) for item in each.content] == ["km", "m"]


@pytest.mark.parametrize("text", ["220,250", "1 052 240", "220 x"])
def test_doubtful_lists_are_refused(read, text):
    assert read(NUMBERS, text).errors


def test_flags(read):
    words = ["Yes", "ДА", "так", "TRUE", "1", "+", "no", "Нет", "ні", "ЛОЖЬ", "0", "—"]
    assert read(Column("x", "flag"), *words).column("x") == [True] * 6 + [False] * 6
    assert read(Column("x", "flag"), "maybe").problems == [("error", "bad-cell")]


@pytest.mark.parametrize("labels", [("A", "А"), ("Знам'янка", "Знам’янка"), ("Одеса", "ОДЕСА")])
def test_labels_that_only_look_alike(read, labels):
    outcome = read(Column("x", "text"), *labels, "a", "b", "в")
    assert (outcome.column("x")[:2], outcome.problems) == (list(labels), [("warning", "look-alike-labels")])


def test_labels_stay_as_written(read):
    outcome = read(Column("x", "text"), "007", "1.10", '="012"', " Парк\u00a0 и\u0306 ")
    assert outcome.column("x") == ["007", "1.10", "012", "Парк й"]


@pytest.mark.parametrize(
    "text", ["25264650", "25264650.0", "25264650,00", "2.5264650E+07", "25 264 650", "25,264,650", "2526-4650"]
)
def test_wagon_numbers_are_recovered(read, text):
    assert read(WAGON, text).column("x") == ["25264650"]


@pytest.mark.parametrize("text", ["2.53E+07", "2,526465E+07", "25264650.5"])
def test_rounded_wagon_numbers_are_refused(read, text):
    assert read(WAGON, text).problems == [("error", "bad-cell")]


def test_a_leading_zero_returns_only_if_the_check_digit_agrees(read):
    outcome = read(WAGON, "1234566", "1234567", "12")  # 0+1+4+3+8+5+(1+2) = 24, so the check digit is 6.
    assert outcome.column("x") == ["01234566", "1234567", "12"]
    assert outcome.problems == [("warning", "leading-zeros")]


@pytest.mark.parametrize(
    "text",
    ["13.05.2025 14:30", "13.5.25 14:30:00", "2025-05-13T14:30", "2025/05/13 14:30", "13/05/2025 14:30",
     "5/13/2025 2:30 PM", "13 мая 2025 г. 14:30", "13 травня 2025 р., 14:30", "13-May-25 14:30", "May 13, 2025 14:30",
     "14:30 13.05.2025", "2025-05-13T14:30:00.000+03:00", "13.05.2025, 14:30"],
)  # fmt: skip
def test_dates(read, text):
    assert read(MOMENT, text, text).column("x") == [datetime(2025, 5, 13, 14, 30)] * 2


def test_midnight_and_a_change_of_clock(read):
    assert read(MOMENT, "01.05.2025 24:00", "02.05.2025").column("x") == [datetime(2025, 5, 2)] * 2
    before, after = read(MOMENT, "2025-03-30T02:30+02:00", "2025-03-30T04:30+03:00").column("x")
    assert (after - before).seconds == 3600


def test_the_order_of_day_and_month_is_never_guessed(read):
    assert read(MOMENT, "01/05/2025", "02/05/2025").problems == [("error", "ambiguous-date")]
    assert read(MOMENT, "01/05/2025", "13/05/2025").column("x")[0] == datetime(2025, 5, 1)
    assert read(MOMENT, "01/05/2025", "01/13/2025").column("x")[0] == datetime(2025, 1, 5)
    assert read(MOMENT, "01/05/2025", heading="x (mm/dd/yyyy)").column("x") == [datetime(2025, 1, 5)]
    assert read(MOMENT, "01/05/2025", heading="x, дд/мм/гггг чч:мм").column("x") == [datetime(2025, 5, 1)]


def test_hours_from_the_start(read):
    cells = read(MOMENT, "36:30", "1,5", "90 min").cells("x")
    assert [(cell.content, cell.unit) for cell in cells] == [(F(73, 2), unit("h")), (F(3, 2), None), (90, unit("min"))]


@pytest.mark.parametrize(
    "texts",
    [["31.04.2025"], ["01.05.2025 25:00"], ["01.30"], ["45778.0625"], ["01.05.2025 10:00", "11:00"],
     ["13/05/2025 9:00", "05/14/2025"], ["2025-05-01T10:00Z", "2025-05-01T11:00"], ["01.05 10:00"], ["20250501"]],
)  # fmt: skip
def test_bad_moments(read, texts):
    assert read(MOMENT, *texts).problems == [("error", "bad-cell")]


def test_a_date_and_a_time_in_two_columns(read_file):
    assert read_file("Дата;Время\n02.05.2025;1:30\n", [MOMENT]).column("x") == [datetime(2025, 5, 2, 1, 30)]
    assert read_file("Дата;Время\n;1:30\n", [MOMENT]).problems == [("error", "empty-cell")]


def test_half_of_a_moment_is_not_dropped_in_silence(read_file, read):
    assert ("warning", "no-time") in read_file("x;Подача\n01.05.2025;1:30\n02.05.2025;6:00\n", [MOMENT]).problems
    assert read_file("Сутки;x\n1;1:30\n2;6:00\n", [MOMENT]).problems == [("warning", "unknown-column")]
    assert read(MOMENT, "22:00", "3:45").problems == [("warning", "no-date")]
    assert read(MOMENT, "27:45", "22:00").problems == read(MOMENT, "22", "3").problems == []


def test_empty_cells(read):
    assert read(NUMBER._replace(required=False), "", "—", "0").column("x") == [None, None, 0]
    [error] = read(NUMBER, "1", "").errors
    assert dict(error.message.arguments) == {"row": "3", "name": "x"}


@pytest.mark.parametrize("text", ["", "many"])
def test_a_fault_in_every_row_is_listed_twenty_times(read, text):
    assert len(read(NUMBER, *[text] * 500).errors) == 21


@pytest.mark.parametrize(
    "row",
    [
        "02.05.2025 0:00:00;1:30:00", "2025-05-02T00:00:00.000;1900-01-01 01:30:00.000",
        "02.05.2025;30.12.1899 1:30:00",
        "2-May-25 12:00:00 AM;12/30/1899 1:30:00 AM", "02.05.2025 00:00;01.01.0001 1:30:00",
        "2025-05-02;1970-01-01T01:30", "02.05.2025 1:30:00;01:30", "02.05.2025 1:30;", "2.5.25;02.05.2025 1:30",
    ],
)  # fmt: skip
def test_the_padding_of_exported_dates_and_times(read_file, row):
    outcome = read_file(f"Дата;Время\n{row}\n", [MOMENT])
    assert (outcome.column("x"), outcome.problems) == ([datetime(2025, 5, 2, 1, 30)], [])


def test_a_dummy_day_alone_and_the_day_after_it(read_file, read):
    assert read_file("Дата;Время\n02.05.2025;30.12.1899\n", [MOMENT]).column("x") == [datetime(2025, 5, 2)]
    assert read_file("Дата;Время\n02.05.2025;30.12.1899 1:00\n02.05.2025;31.12.1899 1:00\n", [MOMENT]).errors
    assert read(Column("x", "number", unit=unit("min")), "30.12.1899 0:50:00").column("x") == [50]


def test_a_date_or_a_time_is_not_lost_in_silence(read_file):
    for row, code in (("02.05.2025;", "empty-cell"), (";1:30", "empty-cell"), ("2.5.25;3.5.25 1:30", "ambiguous-date")):
        assert read_file(f"Дата;Время\n{row}\n", [MOMENT._replace(required=False)]).problems == [("warning", code)]


def test_hours_and_minutes_in_columns_of_their_own(read_file):
    outcome = read_file("Дата;Время;\n;ч;мин\n02.05.2025;1;5\n", [MOMENT])
    assert (outcome.column("x"), outcome.problems) == ([datetime(2025, 5, 2, 1, 5)], [])
    assert read_file("x;\nкм;м\n1;50\n", [Column("x", "number")]).column("x") == [1050]
    assert read_file("x;\nч;мин\n1;5-7\n", [Column("x", "number")]).problems == [("error", "bad-cell")]


@pytest.mark.parametrize(
    ("texts", "heading", "codes"),
    [
        (["9.45", "11", "13,20"], "x", ["doubtful-time"]), (["9.45", "11.75"], "x", []), (["9.45", "25.10"], "x", []),
        (["9.5", "11.00"], "x", []), (["9.45"], "x (h)", []),
        (["02.05.2025"], "x", ["no-time"]), (["02.05.2025 0:00:00"], "x", ["no-time"]), (["02.05.2025 00:00"], "x", []),
    ],
)  # fmt: skip
def test_doubtful_times(read, texts, heading, codes):
    assert read(MOMENT, *texts, heading=heading).problems == [("warning", code) for code in codes]
