"""Each mistake gets one error, with its code, the right text underlined, and a remedy."""

import pytest

from specengine import SpecError

MOVE = "relocation r { wagons = 71; idle_time = 4 h; distance = 3 km; %s }"


def underlined(results, place):
    return results.text_of(place.file).split("\n")[place.line - 1][place.column - 1 :][: place.length]


@pytest.mark.parametrize(
    ("statements", "code", "text", "advice"),
    [
        ("relocaton r { }; let x = r.saving", "unknown-block", "relocaton", "`relocation`"),
        (MOVE % "price_indx = 2", "unknown-field", "price_indx", "`price_index`"),
        ("x = 2", "unknown-field", "x", "`let`"),
        ("let x = 5 kmh", "unknown-unit", "kmh", "`km/h`"),
        ("let n = 2; let x = 5 min*n", "unknown-unit", "min*n", "spaces"),
        ("let x = 5 rub/wagon*h", "unknown-unit", "rub/wagon*h", "brackets"),
        (MOVE % "price_index = 2 m", "wrong-dimension", "2 m", "Leave the unit out"),
        (MOVE % "move_rate = 2 rub/h", "wrong-dimension", "2 rub/h", "rub/km"),
        (MOVE % "move_rate = 2", "missing-unit", "2", "rub/km"),
        (MOVE % "move_rate = 2 EUR/km", "mixed-currency", "r", "one currency"),
        ("relocation r { wagons = 7 trains }", "wrong-dimension", "7 trains", "wagons"),
        ("relocation r { wagons = 50 % }", "wrong-dimension", "50 %", "wagons"),
        ("relocation r { idle_time = 12 min/train }", "wrong-dimension", "12 min/train", "`* 1 train`"),
        ("let x = 1 m + 2 min", "wrong-dimension", "2 min", "`m`"),
        ("let x = 1 + 2 min", "missing-unit", "1", "`min`"),
        ("let x = 27 trains + 10 %", "wrong-dimension", "10 %", "trains"),
        ("let x = 1 rub + 2 UAH", "mixed-currency", "2 UAH", "one currency"),
        ("let x = 1 rub / 2 UAH", "mixed-currency", "2 UAH", "one currency"),
        ("let x = sqrt(2 m)", "wrong-dimension", "2 m", "Divide"),
        ('rule "t": 144 min/day < 200', "missing-unit", "200", "min/day"),
        ("relocation r { wagons = 71 }", "missing-input", "r", "describe relocation"),
        ("relocation r { saving = 5 rub }; let x = r.idle_cost", "missing-input", "r.idle_cost", "State"),
        (MOVE % "price_index = 0", "out-of-range", "0", "Correct"),
        ("corner_flow { corner_share = 56 }", "out-of-range", "56", "`56 %`"),
        ("let x = sqrt(-1)", "out-of-range", "sqrt(-1)", "inputs"),
        ("let l = [1, 2]; let x = l[3]", "out-of-range", "[3]", "there are 2"),
        (MOVE % "wagons = 3", "duplicate", "wagons", "Keep one"),
        ("let a = 1; system a { }", "duplicate", "a", "own name"),
        ("let a = b; let b = a + 1", "cycle", "a", "State one"),
        (MOVE % "price_index = saving / 1 rub", "cycle", "price_index", "State one"),
        ("let a = 0; let x = 1 / a", "division-by-zero", "1 / a", "divisor"),
        ("let x = 0^-1", "division-by-zero", "0^-1", "divisor"),
        ('include "nope.txt"', "missing-file", '"nope.txt"', "Check"),
        ('train { wagons = table "half-trip.csv" }', "missing-file", '"half-trip.csv"', "half-trips.csv"),
        ('include "../README.md"', "outside-folder", '"../README.md"', "--allow-outside"),
        ('include "test.station"', "cycle", '"test.station"', "Remove"),
        ("let сap = 1; let x = cap", "unknown-name", "cap", "look alike"),
        ("system odd { let a = 1 }; let x = a", "unknown-name", "a", "`odd.a`"),
        (MOVE % "" + "; let x = r.savings", "unknown-name", "savings", "`saving`"),
        ("let x = mix(1, 2)", "unknown-name", "mix", "Did you mean"),
        ("train { destinations = [1, 2]; first_off = lats }", "unknown-choice", "lats", "`last`"),
        (MOVE % 'price_index = "2"', "wrong-type", '"2"', "without quotes"),
        ("system s { }; corner_flow { train = s }", "wrong-type", "s", "train"),
        ('rule "t": 5', "wrong-type", "5", "Compare"),
        ("let x = [1,5]", "ambiguous-number", "1,5", "`[1.5]` for one, or `[1, 5]`"),
        ("let x = max(1,5)", "ambiguous-number", "1,5", "`max(1, 5)`"),
        ("let x = [220 250 240]", "ambiguous-number", "220 250 240", "`[220, 250, 240]`"),
        ("let x = 1,234,567", "syntax", ",", "Group thousands"),
        ("let x = (1 + 2\nlet y = x", "syntax", "(", "`)`"),
        ("let x = 1 +", "syntax", "", "missing"),
        ('let x = "abc', "syntax", '"', "Close"),
        ("system ПП-2 { }", "syntax", "-", "quotes"),
        ("system a {", "syntax", "{", "`}`"),
        ("train t { train u { } }", "misplaced", "train", "Move it out"),
        ("system a { }; a.x = 1", "misplaced", "a.x", "scenario"),
    ],
)
def test_mistakes(run, statements, code, text, advice):
    results = run(statements)
    (error,) = results.errors
    assert (error.code, underlined(results, error.place), results.exit_code) == (code, text, 2)
    assert advice in str(error.hint)


def test_all_errors_come_at_once_and_the_rest_still_runs(run):
    results = run("let a = 1 +\nlet b = 2 2\nlet c = 5 kmh\nrelocaton { }\nlet d = 1 / 0\nlet fine = 2 * 3")
    assert [(error.code, error.place.line) for error in results.errors] == [
        ("syntax", 1), ("syntax", 2), ("unknown-unit", 3), ("unknown-block", 4), ("division-by-zero", 5),
    ]  # fmt: skip
    assert results["fine"].number == 6


@pytest.mark.parametrize("mistake", ["price_indx = 2", "price_index = 2 2", "price_index = max(1,5)", "wagons = 1"])
def test_a_block_with_a_mistake_gives_no_number(run, mistake):
    assert "r.saving" not in run(MOVE % mistake).values


def test_a_path_that_failed_raises_its_own_cause(run):
    results = run("let a = 1 / 0; let b = 5 kmh; let c = b + 1")
    with pytest.raises(SpecError, match="Unknown unit"):
        results["c"]


def test_a_cycle_is_shown_edge_by_edge(run):
    (error,) = run("let a = b\nlet b = c\nlet c = a").errors
    assert [(place.line, str(edge)) for place, edge in error.related] == [
        (1, "`a` needs `b`"), (2, "`b` needs `c`"), (3, "`c` needs `a`"),
    ]  # fmt: skip


def test_all_absent_inputs_are_named(run):
    results = run("relocation r { saving = 1 rub }")
    assert results.ok
    assert str(results.not_computed["r.idle_cost"].explanation) == "needs r.wagons, r.idle_time"


@pytest.mark.parametrize("text", ["", "# nothing", "let x = 1", 'station "A" { }\nstation "B" { }', "}"])
def test_a_spec_is_one_station(engine, text):
    assert engine.run(engine.load("a.station", text=text)).exit_code == 2
