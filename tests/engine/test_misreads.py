"""What could pass for a right number: each case gives the value that its author meant, or says that it cannot tell."""

import json
import operator
from fractions import Fraction
from typing import Annotated

import pytest
from hypothesis import given, settings, strategies as st

import specengine as se
from specengine.maths.values import Lack, all_of

HUMP = (
    "hump { trains = 27; interval = 12 min; failure_factor = 0.05; conflict_factor = 0.97; resorting_factor = 1.04;"
    " permissible = 0.75 }"
)


@pytest.mark.parametrize(
    ("expression", "number", "unit"),
    [
        ("100 rub/day * 1 year", 36500, "rub"),
        ("6 h * 100 rub/day", 25, "rub"),
        ("500 wagons/day * 2 года", 365000, "wagons"),
        ("600 wagon*h/day * 5 rub/(wagon*h)", 3000, "rub/day"),
        ("4 1/day * 9.5 min", 38, "min/day"),
        ("ceil(50 trains/day * 1 h, 1 train)", 3, "trains"),
        ("7 руб/г.", 7, "rub/year"),
        ("round(12.345, 2.0)", 12, ""),
        ("5 мин + 1 км / 60 км/год", 6, "min"),
        ("100 грн/год * 30 хв", 50, "UAH"),
    ],
)
def test_an_amount(run, expression, number, unit):
    results = run(f"let x = {expression}")
    assert (results["x"].number, str(results["x"].unit), results.diagnostics) == (number, unit, [])


@pytest.mark.parametrize(
    ("statements", "code", "advice"),
    [
        ("let x = sum(220 250 240)", "ambiguous-number", "sum(220, 250, 240)"),
        ("train { destinations = [1, 2,3] }", "ambiguous-number", "`2, 3`"),
        ("train { destinations = [101 102, 3] }", "ambiguous-number", "`101, 102`"),
        ("train { destinations = [Київ-Пас] }", "wrong-type", "quotes"),
        ("let x = 5 wagons + 30 min/day", "wrong-dimension", "`wagons`"),
        ("let x = round(12.345, 2)", "doubtful-step", "`0.01`"),
        ("let x = ceil(50 trains/day * 1 h)", "doubtful-step", "1 train"),
        ("let t = 5 мин; let x = 100 руб/год", "doubtful-unit", "`г.`"),
        ('let x = [1, "a"]', "wrong-type", "all numbers"),
        ("let x = [10, 20 m]", "missing-unit", "`m`"),
        ('rule "r": 5 < 3 min', "missing-unit", "`min`"),
        ("let q = 1; let x = station.q", "unknown-name", "`q`"),
        ("relocation { wagons = 2 trains * 57 wagons }", "wrong-dimension", "`/train`"),
        ('train "ПП-2" { destinations = [a] }; let x = ПП2.size', "unknown-name", '`"ПП-2"`'),
        (
            "train a { destinations = [a] }; train b { destinations = [a] }; let x = size",
            "unknown-name",
            "a.size, b.size",
        ),
        ("let x = 1 h 30 min", "syntax", "1 h + 30 min"),
        ("let x = 5\n + 3", "syntax", "brackets"),
    ],
)
def test_a_doubt(run, statements, code, advice):
    (found,) = run(statements).diagnostics
    assert found.code == code
    assert advice in str(found.hint)


@pytest.mark.parametrize(
    ("statements", "status"),
    [
        ("let x = 119 trains/day; expect x = 120 within 5 %", "pass"),
        ("let x = 20; expect x = 21 within 10 %", "pass"),
        ("let x = 0.02; expect x = 0.05 within 10 %", "fail"),
        ("let x = 30 %; expect x = 0.34 within 5 %", "pass"),
        ("let x = 0.3; expect x = 34 % within 5 %", "pass"),
        ("let x = 0.3061; let printed = 30.6 %; expect x = printed", "pass"),
        ("let x = 0.3066; let printed = 30.6 %; expect x = printed", "fail"),
    ],
)
def test_an_expectation_and_its_record(run, statements, status):
    results = run(statements)
    assert [verdict.status for verdict in results.verdicts] == [status]
    assert se.verify(json.loads(json.dumps(se.record(results)))).ok


@pytest.mark.parametrize("setting", ["hump.trains=hump.trains * 2", "hump.trains=trains * 2", "x=x + 1"])
def test_an_override_of_itself(run, setting):
    (error,) = run(f"let x = 1; {HUMP}", set=[setting]).errors
    assert "the value that it replaces" in str(error.message)


def test_a_cell_of_a_table_that_is_not_stated(run):
    (error,) = run(HUMP, set=["hump.operations[2].duration=5 min"]).errors
    assert (error.code, error.place.file) == ("missing-input", "--set")


@pytest.mark.parametrize("mistake", ["trains 27", "trains", 'source "a"'])
def test_a_half_written_statement_is_blamed_on_its_own_line(run, mistake):
    results = run(f"\nhump {{\n{mistake}\ninterval = 5 min\n}}\nlet x = 1")
    assert [(error.code, error.place.line) for error in results.errors] == [("syntax", 3)]
    assert results["x"].number == 1


def test_a_rule_on_two_lines_has_one_error(run):
    results = run("rule «a; b»:\n 1 < < 2\nlet x = 1")
    assert [error.place.line for error in results.errors] == [2]
    assert results["x"].number == 1


def test_an_error_in_an_expression_cell_has_its_line(run):
    table = "operations = table {\n| operation | per_day | duration, min | constant |\n| a | =1 + | 1 | no |\n}"
    assert [error.place.line for error in run(HUMP.replace("}", f"; {table} }}")).errors] == [3]


@pytest.mark.parametrize(("opening", "closing"), [("[", "] = [yes]"), ("yes = (", ") = yes")])
def test_nested_conditions_are_each_decided_once(run, opening, closing):
    value = run(f"let x = {opening * 22}yes{closing * 22}")["x"]
    assert value.magnitude is True


def test_suggestions_run_out(run):
    errors = run("\n".join(f"let name{number} = nane{number}" for number in range(1000))).errors
    assert len(errors) == 1000
    assert "`name0`" in str(errors[0].hint)
    assert errors[-1].hint is None


Time = Annotated[se.Value, se.Quantity("t", "min", "Time", also_in="min/cut")]
Total = Annotated[se.Value, se.Quantity("T", "min", "Total")]
IsLong = Annotated[se.Value, se.Flag("Long")]
paper = se.Source("Test", "A made-up paper")


@paper.formula()
def long_time(time: Time) -> Total:
    return se.total(time)


class Job(se.Row):
    time: Time

    @se.result
    def is_long(self) -> IsLong:
        found = paper.procedure("Sorting", inputs=[self.time, self.parent.limit])
        return found.answer(IsLong, bool(self.time > self.parent.limit))


@se.block("jobs")
class Jobs(se.Block):
    jobs: Annotated[se.Table[Job], se.About("Jobs")]
    limit: Time

    @se.result
    def time(self) -> Total:
        return self.apply(long_time, self.jobs.where("is_long", True))


class JobsPlugin:
    @se.hookimpl
    def specengine_register(self, registry):
        registry.add(Jobs)


JOBS = "jobs { limit = 30 s/cut; jobs = table {\n| time, min |\n| 1 |\n| 4 |\n} }"


def test_rows_chosen_by_a_result_follow_an_assignment():
    engine = se.Engine([JobsPlugin()], installed=False)
    station = engine.evaluate(engine.load("test.station", text=f"station {{ {JOBS} }}"))
    assert station["jobs.time"].number == 5
    station.assign("jobs.limit", "2 min")
    assert station["jobs.time"].number == 4


def test_a_second_spelling_of_a_unit_serves_fields_rules_and_expectations(run):
    checks = 'expect jobs.limit = 0.5 min/cut; rule "r": jobs.limit < 31 s/cut'
    results = run(f"{JOBS}; {checks}", engine=se.Engine([JobsPlugin()], installed=False))
    assert results["jobs.limit"].number == Fraction(1, 2)
    assert [verdict.status for verdict in results.verdicts] == ["pass", "pass"]


def test_results_that_lack_the_same_things_keep_every_way_to_get_them():
    ways = (("half_trips",), ("train",))
    assert all_of([Lack(ways, absent=("time",)), Lack(ways, absent=("distance",))]).needs == ways


IN_BASE_UNITS = {"m": 1, "km": 1000, "s": 1, "min": 60, "h": 3600, "day": 86400, "year": 365 * 86400, "rub": 1}
IN_BASE_UNITS |= {"%": Fraction(1, 100), "km/h": Fraction(5, 18), "min/day": Fraction(1, 1440)}
IN_BASE_UNITS |= {"rub/day": Fraction(1, 86400), "rub/(wagon*h)": Fraction(1, 3600), "wagon*h/day": Fraction(1, 24)}
amounts = st.builds(
    lambda number, unit: (f"{number} {unit}", Fraction(number) * IN_BASE_UNITS[unit]),
    st.integers(1, 90),
    st.sampled_from(sorted(IN_BASE_UNITS)),
)
OPERATIONS = {"({} * {})": operator.mul, "({} / {})": operator.truediv}
products = st.recursive(
    amounts,
    lambda parts: st.builds(
        lambda form, a, b: (form.format(a[0], b[0]), OPERATIONS[form](a[1], b[1])),
        st.sampled_from(sorted(OPERATIONS)),
        parts,
        parts,
    ),
    max_leaves=6,
)


@settings(max_examples=300)
@given(products)
def test_whatever_unit_a_product_comes_in_it_is_the_same_amount(run, product):
    text, amount = product
    value = run(f"let x = {text}")["x"]
    assert value.number * value.unit.scale == amount


@pytest.mark.parametrize(
    ("amount", "lang", "shown"),
    [("24 1/day", "en", "24 day⁻¹"), ("24 1/day", "ru", "24 сут⁻¹"), ("17 trains", "uk", "17 поїзд.")],
)
def test_what_is_shown_can_be_written_back(run, amount, lang, shown):
    results = run(f"let x = {amount}; let y = {shown}")
    assert results.locale(lang).amount(results["x"]) == shown
    assert (results["y"].number, results["y"].unit) == (results["x"].number, results["x"].unit)


def test_a_huge_root_verifies(run):
    assert se.verify(se.record(run("let x = sqrt(2) * 1e60"))).ok


def test_no_way_to_get_a_result_is_named_twice(engine, specs):
    results = engine.run(specs / "showcase" / "showcase.station", searches=False)
    assert results.not_computed
    assert all(len(set(lack.needs)) == len(lack.needs) for lack in results.not_computed.values())
