from fractions import Fraction

import pytest

from specengine.engine.wording import verdict_detail
from specengine.maths.locale import ENGLISH

MOVE = "relocation r { wagons = 71; idle_time = 4 h; distance = 3 km; %s }"


@pytest.mark.parametrize(
    ("value", "expectation", "status"),
    [
        ("2.345 min", "2.35 min", "pass"),
        ("2.345 min", "2.34 min", "fail"),
        ("2.345 min", "2.30 min", "fail"),
        ("2.345 min", "2.3 min", "pass"),
        ("-2.345 min", "-2.35 min", "pass"),
        ("17455 m", "17.5 km", "pass"),
        ("0.55384", "55.38 %", "pass"),
        ("2.345 min", "2 min within 0.3 min", "fail"),
        ("2.345 min", "2 min within 21 s", "pass"),
        ("104 m", "100 m within 5 %", "pass"),
        ("0.57", "55 % within 1", "fail"),
        ("11", '12 disputed "misprint"', "disputed"),
        ("12", '12 disputed "misprint"', "fail"),
        ("[1.04, 2]", "[1.0, 2]", "pass"),
        ("[1, 2]", "[1, 2, 3]", "fail"),
        ('"007"', "007", "pass"),
        ('"007"', "7", "fail"),
        ("1 > 0", "yes", "pass"),
    ],
)
def test_expect(run, value, expectation, status):
    results = run(f"let x = {value}\nexpect x = {expectation}").raise_for_errors()
    assert [verdict.status for verdict in results.verdicts] == [status]
    assert results.exit_code == (status == "fail")


def test_a_verdict_shows_both_sides_with_digits_that_tell_them_apart(run):
    (verdict,) = run('let load = 1 + 1 / 300000\nrule "Within the limit": load <= 1').verdicts
    assert verdict_detail(verdict, ENGLISH) == "1.000003 ≤ 1 (margin -0.000003333)"


def test_an_advisory_rule_fails_only_under_strict(run):
    losing = MOVE % "move_rate = 9000 rub/km"
    assert [verdict.status for verdict in run(losing).verdicts] == ["warn"]
    assert (run(losing).exit_code, run(losing, strict=True).exit_code) == (0, 1)


def test_a_rule_without_its_inputs_is_skipped_with_a_warning(run):
    results = run("relocation r { break_even_time = 1 h }")
    assert [verdict.status for verdict in results.verdicts] == ["skipped"]
    assert [(found.severity, found.code) for found in results.diagnostics] == [("warning", "rule-skipped")]


@pytest.mark.parametrize(("stated", "warns"), [("4516 rub", False), ("4515.6 rub", False), ("4516.0 rub", True)])
def test_a_stated_result_is_used_and_compared(run, stated, warns):
    results = run(MOVE % f"idle_cost = {stated}")
    assert results["r.idle_cost"].kind == "stated"
    assert results["r.saving"].number == Fraction(stated[:-4]) - 450
    assert [found.code for found in results.diagnostics] == ["stated-differs"] * warns


def test_scenarios_and_settings(run):
    spec = "let k = 2\n" + MOVE % "" + '\nscenario "Dear" { r.price_index = k; k = 3 }'
    assert run(spec)["r.move_cost"].number == 450
    assert run(spec, scenario="Dear")["r.move_cost"].number == 1350
    assert run(spec, scenario="Dear", set=["k=4", "r.distance=500 m"])["r.move_cost"].number == 300


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"scenario": "Nope"}, "unknown-scenario"),
        ({"set": ["r.wagon=1"]}, "unknown-field"),
        ({"set": ["q.wagons=1"]}, "unknown-name"),
        ({"set": ["r.wagons"]}, "syntax"),
        ({"set": ["r.wagons=1; let x=2"]}, "syntax"),
        ({"set": ["r=1"]}, "wrong-type"),
        ({"set": ["r.distance=1"]}, "missing-unit"),
    ],
)
def test_a_wrong_override_is_an_error_and_gives_no_result(run, options, code):
    results = run(MOVE % "", **options)
    assert [error.code for error in results.errors] == [code]
    assert "r.saving" not in results.values


def test_check_validates_scenarios_and_ignores_verdicts(engine):
    def check(statements):
        return engine.check(engine.load("a.station", text=f"station A {{ let x = 1; {statements} }}")).exit_code

    assert check('rule "No": x > 2') == 0
    assert check("scenario B { y = 2 }") == 2
