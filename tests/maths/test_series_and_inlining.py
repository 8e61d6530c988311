"""Formulas that would give a wrong number are refused when they are declared."""

from datetime import datetime
from fractions import Fraction
from typing import Annotated

import pytest

import specengine as se

paper = se.Source("Test", "A made-up paper")


def quantity(symbol, unit=""):
    return Annotated[se.Value, se.Quantity(symbol, unit, symbol)]


X, Y, Z, Minutes, Hours = quantity("x"), quantity("y"), quantity("z"), quantity("t", "min"), quantity("t", "h")


@paper.formula()
def shifted_total(x: X, y: Y) -> Z:
    return se.total(x + y)


@paper.formula()
def whole_minutes(time: Minutes) -> Minutes:
    return se.ceil(time)


@paper.formula()
def total_cost(cost: quantity("c", "money")) -> quantity("C", "money"):
    return se.total(cost)


def test_a_series_inside_another():
    def spread(x: X) -> Y:
        return se.total((x - se.mean(x)) ** 2)

    with pytest.raises(se.SpecError, match="inside another"):
        paper.formula()(spread)


def test_deriving_for_what_is_inside_a_series():
    with pytest.raises(se.SpecError, match="Nothing can be derived for `x`"):
        paper.intercept(shifted_total, ["x"], Z, "eq. 1")


def test_an_inlined_rounding_keeps_its_unit():
    def in_hours(time: Hours) -> Hours:
        return whole_minutes(time)

    def in_minutes(time: Hours) -> Minutes:
        return whole_minutes(time * se.conversion_factor("min/h"))

    with pytest.raises(se.SpecError, match="scales differ"):
        paper.formula()(in_hours)
    assert paper.formula()(in_minutes)(paper.constant(Hours, Fraction(51, 100), "text")).number == 31


@se.block("bill")
class Bill(se.Block):
    cost: Annotated[se.Value, se.ListOf(se.Quantity("c", "money", "Cost"))]
    due: Annotated[se.Value, se.Moment("Due")] = se.optional()
    total = se.result(total_cost)


class BillPlugin:
    @se.hookimpl
    def specengine_register(self, registry):
        registry.add(Bill)


@pytest.fixture(scope="module")
def engine():
    return se.Engine([BillPlugin()], installed=False)


def test_a_sum_of_no_costs_suits_any_currency(engine):
    text = 'station { bill { cost = [] }; let x = bill.total + 3 UAH; rule "r": bill.total < 5 EUR }'
    results = engine.run(engine.load("test.station", text=text))
    assert (str(results["x"]), results.exit_code) == ("3 UAH", 0)
    assert se.verify(se.record(results)).ok


def test_a_moment_is_stated_in_quotes(engine):
    def run(due):
        return engine.run(engine.load("test.station", text=f'station {{ bill {{ cost = []; due = "{due}" }} }}'))

    results = run("01.05.2025 14:30")
    assert results["bill.due"].magnitude == datetime(2025, 5, 1, 14, 30)
    assert se.verify(se.record(results)).ok
    assert [error.code for error in run("soon").errors] == ["wrong-type"]
    assert len(run("01/05/2025").errors) == 1
