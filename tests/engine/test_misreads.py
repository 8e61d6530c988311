"""What could pass for a right number: each case gives the value that its author meant, or says that it cannot tell."""

import operator
from fractions import Fraction
from typing import Annotated

import pytest
from hypothesis import given, settings, strategies as st

import specengine as se
from specengine.maths.values import Lack, all_of


@pytest.mark.parametrize(("opening", "closing"), [("[", "] = [yes]"), ("yes = (", ") = yes")])
def test_nested_conditions_are_each_decided_once(run, opening, closing):
    value = run(f"let x = {opening * 22}yes{closing * 22}")["x"]
    assert value.magnitude is True


def test_suggestions_run_out(run):
    errors = run("\n".join(f"let name{number} = nane{number}" for number in range(1000))).errors
    assert len(errors) == 1000
    assert "`name0`" in str(errors[0].hint)
    assert errors[-1].hint is None


Time = Annotated[se.Value, se.Quantity("t", "min", "Time")]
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


JOBS = "jobs { limit = 30 s; jobs = table {\n| time, min |\n| 1 |\n| 4 |\n} }"


def test_rows_chosen_by_a_result_follow_an_assignment():
    engine = se.Engine([JobsPlugin()], installed=False)
    station = engine.evaluate(engine.load("test.station", text=f"station {{ {JOBS} }}"))
    assert station["jobs.time"].number == 5
    station.assign("jobs.limit", "2 min")
    assert station["jobs.time"].number == 4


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


def test_no_way_to_get_a_result_is_named_twice(engine, specs):
    results = engine.run(specs / "showcase" / "showcase.station", searches=False)
    assert results.not_computed
    assert all(len(set(lack.needs)) == len(lack.needs) for lack in results.not_computed.values())
