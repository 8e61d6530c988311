"""A printed substitution, redone, gives the printed result."""

import operator
from fractions import Fraction
from pathlib import Path
from typing import Annotated

import pytest
from hypothesis import assume, given, settings, strategies as st

import specengine as se
from specengine import Quantity, SpecError, Value
from specengine.maths.derivation import derivation
from specengine.maths.formula import Applied
from specengine.maths.substitution import Working
from tests.calculator import calculate, last_digit

paper = se.Source("Test", "Test")
A, B, C, R = (Annotated[Value, Quantity(symbol, "", symbol)] for symbol in "abcr")


@paper.formula()
def quotient(a: A, b: B) -> R:
    return a / b


def computed(number):
    """A result, which is shown rounded; an input would be shown in full."""
    return quotient(paper.constant(A, number.numerator), paper.constant(B, number.denominator))


def assert_reproduces(value):
    working = Working(value)
    assert working.ascii.isascii()
    assert abs(calculate(working.ascii) - Fraction(working.shown)) <= last_digit(working.shown), working.ascii
    assert abs(value.number - Fraction(working.shown)) <= last_digit(working.shown) / 2


UNARY = [operator.neg, abs, lambda x: x**2, lambda x: x**-3, lambda x: se.sqrt(abs(x)), se.erf, se.floor, se.rounded]
BINARY = [operator.add, operator.sub, operator.mul, operator.truediv, se.minimum, se.maximum]
shapes = st.recursive(
    st.integers(0, 2),
    lambda parts: (
        st.tuples(st.sampled_from(UNARY), parts)
        | st.tuples(st.sampled_from(BINARY), parts, parts | st.sampled_from([0.06, -2.5, Fraction(-1, 3)]))
    ),
    max_leaves=8,
)
numbers = st.builds(
    lambda number, power: number * Fraction(10) ** power,
    st.fractions(-50, 50, max_denominator=997),
    st.sampled_from([0, 0, 0, -3, -14, 5]),
)


def build(shape, letters):
    if isinstance(shape, tuple):
        return shape[0](*(build(part, letters) for part in shape[1:]))
    return letters[shape] if isinstance(shape, int) else shape


@settings(max_examples=600)
@given(shapes, st.tuples(numbers, numbers, numbers))
def test_any_formula(shape, arguments):
    @paper.formula()
    def formula(a: A, b: B, c: C) -> R:
        return build(shape, (a, b, c)) + 0 * (a + b + c)

    try:
        value = formula(*map(computed, arguments))
    except SpecError as error:
        assume(error.diagnostic.code not in ("division-by-zero", "limit"))
        raise
    assert_reproduces(value)


@given(st.lists(numbers, max_size=30), numbers)
def test_sums_over_lists(terms, shift):
    @paper.formula()
    def formula(a: A, b: B) -> R:
        return 1 - se.total(a - b) * 2

    value = formula(list(map(computed, terms)), computed(shift))
    assert value.number == 1 - sum(term - shift for term in terms) * 2
    assert_reproduces(value)


@pytest.mark.parametrize(
    "spec", sorted((Path(__file__).parents[2] / "specs").rglob("*.station")), ids=lambda spec: spec.name
)
def test_every_step_of_the_bundled_specs(engine, spec):
    results = engine.run(spec).raise_for_errors()
    steps = [value for value in derivation(*results.values.values()) if isinstance(value.origin, Applied)]
    assert steps
    for step in steps:
        assert_reproduces(step)


@pytest.mark.parametrize(
    ("body", "printed"),
    [
        (lambda a, b: b - a, "5 - (-3)"),
        (lambda a, b: a**2 + b, "(-3)^2 + 5"),
        (lambda a, b: -(a + b), "-(-3 + 5)"),
        (lambda a, b: b * a / 2, "5 * (-3) / 2"),
        (lambda a, b: 1 - 1 / (2 * b) + a, "1 - 1 / (2 * 5) + (-3)"),
        (lambda a, b: b / (a / 0.06), "5 / (-3 / 0.06)"),
        (lambda a, b: se.maximum(b, a, 0), "max(5, -3, 0)"),
        (lambda a, b: b - (a - b), "5 - (-3 - 5)"),
    ],
)
def test_the_authors_order_is_kept(body, printed):
    @paper.formula()
    def formula(a: A, b: B) -> R:
        return body(a, b)

    assert Working(formula(paper.constant(A, -3), paper.constant(B, 5))).ascii == printed


def test_close_numbers_get_more_digits():
    @paper.formula()
    def gap(a: A, b: B) -> R:
        return a - b

    working = Working(gap(computed(Fraction(1, 3) + Fraction(1, 7000)), computed(Fraction(1, 3))))
    assert (working.ascii, working.shown) == ("0.3334762 - 0.3333333", "0.0001429")
