from fractions import Fraction

import pytest
from hypothesis import given, strategies as st

from tests.calculator import calculate


@pytest.mark.parametrize(
    ("expression", "number", "unit"),
    [
        ("0,306", "0.306", ""),
        ("18 330 rub", "18330", "rub"),
        ("18\u00a0330,5", "18330.5", ""),
        ("18_330", "18330", ""),
        ("\u22125 m", "-5", "m"),
        ("1e-3", "0.001", ""),
        ("15 %", "0.15", ""),
        ("1,2 km + 300 m", "1.5", "km"),
        ("-2^2", "-4", ""),
        ("2^-1", "0.5", ""),
        ("2^3^2", "512", ""),
        ("10 - 2 - 3", "5", ""),
        ("12 / 2 / 3 * 4", "8", ""),
        ("60 km/h * 30 min", "30", "km"),
        ("27 trains/day * 110 %", "29.7", "trains/day"),
        ("1 + 5 %", "1.05", ""),
        ("4,61 руб/(ваг*км)", "4.61", "rub/(wagon*km)"),
        ("25 км/год", "25", "km/h"),
        ("630 ваг-ч/сут", "630", "wagon*h/day"),
        ("15,9 руб./ваг-ч", "15.9", "rub/(wagon*h)"),
        ("3 €", "3", "EUR"),
        ("4 1/day", "4", "1/day"),
        ("min(2 h, 90 min)", "1.5", "h"),
        ("max(1,5; 1,25)", "1.5", ""),
        ("max(1,2,3)", "3", ""),
        ("sum([310, 250] m)", "560", "m"),
        ("mean([1 km, 500 m], 3 km)", "1.5", "km"),
        ("abs(-3 m)", "3", "m"),
        ("sqrt(2,25)", "1.5", ""),
        ("sqrt((3 m)^2 + (400 m / 100)^2)", "5", "m"),
        ("ceil(125 s, 1 min)", "180", "s"),
        ("floor(-1.5)", "-2", ""),
        ("round(2.5)", "3", ""),
        ("round(0.125, 0.01)", "0.13", ""),
        ("floor(sqrt(2)^2)", "2", ""),
        ("(1 +\n  2) # a comment", "3", ""),
        ("max(0, -2 min)", "0", "min"),
    ],
)
def test_expressions(run, expression, number, unit):
    value = run(f"let x = {expression}").raise_for_errors()["x"]
    assert (value.number, str(value.unit)) == (Fraction(number), unit)


@pytest.mark.parametrize(
    ("expression", "items"),
    [
        ("[1,2,3]", [1, 2, 3]),
        ("[1,5; 2]", [1.5, 2]),
        ("[1,5, 2,5]", [1.5, 2.5]),
        ("[1.5,2]", [1.5, 2]),
        ("[\n1,\n2,\n]", [1, 2]),
        ("[1 km, 500 m]", [1, 0.5]),
        ("[]", []),
    ],
)
def test_lists(run, expression, items):
    assert list(run(f"let x = {expression}").raise_for_errors()["x"].magnitude) == items


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("1 km > 999 m", True),
        ("1 < 2 < 2", False),
        ("not 1 > 2 and (2 ≥ 3 or 3 != 4)", True),
        ("15 % = 0.15", True),
        ('"a" = "b"', False),
        ("[1, 2] = [1, 2]", True),
        ("[1 km, 2 km] = [1000, 2000] m", True),
        ("sqrt(2) * sqrt(2) = 2", True),
        ("yes", True),
        ("3 rub > 0", True),
    ],
)
def test_conditions(run, condition, holds):
    results = run(f'let x = {condition}\nrule "It": {condition}').raise_for_errors()
    assert results["x"].magnitude is holds
    assert results.exit_code == (0 if holds else 1)


arithmetic = st.recursive(
    st.sampled_from(["1", "2", "0.5", "7", "12.25"]),
    lambda parts: (
        st.builds("{} {} {}".format, parts, st.sampled_from("+-*/"), parts)
        | st.builds(str.format, st.sampled_from(["({})", "-{}", "({})^2", "abs({})", "max({}, 3)"]), parts)
    ),
    max_leaves=10,
)


@given(arithmetic)
def test_precedence_is_the_usual_one(run, expression):
    results = run(f"let x = {expression}")
    try:
        assert results["x"].number == calculate(expression) if results.ok else calculate(expression) is None
    except ZeroDivisionError:
        assert [error.code for error in results.errors] == ["division-by-zero"]


def test_names(run):
    results = run(
        """
        system "ПП-2" { train 3448 { destinations = [007, 7, Київ, «Дарниця»] } }
        let и\u0306 = “ПП-2”.3448.size
        let letter = й
        system odd
        { let order = 1; let notes = order + letter }
        """
    ).raise_for_errors()
    assert results['"ПП-2".3448.destinations'].magnitude == ("007", "7", "Київ", "Дарниця")
    assert results.values["odd.notes"].number == 5


def test_lookup_goes_outward_and_skips_the_field_being_defined(run):
    results = run(
        """
        let wagons = 57
        system odd {
          let distance = 2 km
          relocation { wagons = wagons; distance = distance; idle_time = distance / 1 km/h }
        }
        let distance = 9 km
        """
    ).raise_for_errors()
    assert [results[f"odd.relocation.{name}"].number for name in ("wagons", "distance", "idle_time")] == [57, 2, 2]


def test_a_comma_before_three_digits_warns_unless_the_file_shows_it_is_decimal(run):
    doubtful = run("let x = 1,052")
    assert doubtful["x"].number == Fraction("1.052")
    assert [found.code for found in doubtful.diagnostics] == ["doubtful-comma"]
    assert not run("let x = 1,052; let y = 0,5").diagnostics


def test_includes_are_relative_to_their_file(run, tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/a.station").write_text('include "b.station"\ntrain { wagons = table "t.csv" }')
    (tmp_path / "parts/b.station").write_text('let rate = 5 rub source "Tariff"')
    (tmp_path / "parts/t.csv").write_text("destination,count\nA,3\nB,4\n")
    results = run(r'include "parts\a.station"', tmp_path).raise_for_errors()
    assert (str(results["rate"].place), results["rate"].written.source) == ("parts/b.station:1", "Tariff")
    assert results["train.size"].number == 7


def test_blocks_from_a_table(run, tmp_path):
    (tmp_path / "moves.csv").write_text('name,wagons,"idle_time, min",distance\nПП-2,71,240,3.5\nb,50,60,1\n', "utf-8")
    results = run('relocation from "moves.csv" { price_index = 1.5 }', tmp_path).raise_for_errors()
    assert results['"ПП-2".idle_cost'].number == Fraction("6773.4")
    assert results["b.distance"].written.assumed_unit
    assert str(results["b.wagons"].place) == "moves.csv:3"


def test_tables_can_be_named_shared_and_summed(run):
    results = run(
        """
        let consist = table {
          | destination | count |  # a comment
          | A           | 3     |
          | B           |       |
        }
        train a { wagons = consist }
        train b { wagons = a.wagons }
        let most = max(b.wagons.count)
        """,
        set={"a.wagons[2].count": 9},
    ).raise_for_errors()
    assert [results[path].number for path in ("a.size", "b.size", "most")] == [12, 12, 9]


def test_a_cell_may_be_an_expression(engine):
    def station(cell):
        text = f"station A {{ let n = 3\ntrain {{ wagons = table {{\n| destination | count |\n| =n | {cell} |\n}} }} }}"
        return engine.load("a.station", text=text)

    evaluation = engine.evaluate(station("=n * 2"))
    assert (evaluation["train.size"].number, evaluation["train.wagons[1].destination"].text) == (6, "=n")
    evaluation.assign("n", "5")
    assert evaluation["train.size"].number == 10
    (error,) = engine.run(station("=2 * m")).errors
    assert (error.code, error.place.line, error.place.column) == ("unknown-name", 4, 13)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_specs_as_windows_saves_them(engine, tmp_path, encoding):
    text = "station «Южная» {\r\n  let длина\u00a0= 1\u00a0200,5 м – 0,5 м # парк приёма\r\n}\r\n"
    (tmp_path / "a.station").write_bytes(text.encode(encoding))
    results = engine.run(tmp_path / "a.station")
    assert (results.ok, results.station, results["длина"].number) == (True, "Южная", 1200)
