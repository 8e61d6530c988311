import math
from fractions import Fraction
from typing import Annotated

import pytest
import sympy
from hypothesis import given, strategies as st

import specengine as se
from specengine import Quantity, SpecError, Value
from specengine.maths.numbers import read_number, round_half_up, show

paper = se.Source("Test", "Test")
METRES = {"m": 1, "km": 1000}
SECONDS = {"s": 1, "min": 60, "h": 3600}


def quantity(symbol, unit=""):
    return Annotated[Value, Quantity(symbol, unit, symbol)]


X, Y, R = quantity("x"), quantity("y"), quantity("r")
lengths, times = st.sampled_from(sorted(METRES)), st.sampled_from(sorted(SECONDS))


@given(lengths, lengths, times, times)
def test_a_formula_is_accepted_only_if_its_scale_is_right(length, speed_length, speed_time, time):
    def travel(distance: quantity("L", length), speed: quantity("v", f"{speed_length}/{speed_time}")) -> quantity(
        "t", time
    ):
        return distance / speed

    factor = Fraction(METRES[length] * SECONDS[speed_time], METRES[speed_length] * SECONDS[time])
    if factor != 1:
        with pytest.raises(SpecError, match="scales differ") as refusal:
            paper.formula()(travel)
        assert refusal.value.diagnostic.code == "plugin-units"

    def converted(distance, speed):
        return se.conversion_factor(f"{time}*{speed_length}/({length}*{speed_time})") * distance / speed

    converted.__annotations__ = travel.__annotations__
    hints = travel.__annotations__
    value = paper.formula()(converted)(paper.constant(hints["distance"], 7), paper.constant(hints["speed"], 2))
    assert value.number == Fraction(7, 2) * factor


@given(st.integers(-2, 2), st.integers(-2, 2))
def test_a_formula_is_accepted_only_if_its_dimension_is_right(of_length, of_time):
    def speed(length: quantity("L", "m"), time: quantity("t", "s")) -> quantity("v", "m/s"):
        return length**of_length * time**of_time

    if (of_length, of_time) == (1, -1):
        assert paper.formula()(speed).expression == sympy.Symbol("length", real=True) / sympy.Symbol("time", real=True)
    else:
        with pytest.raises(SpecError, match="The formula gives"):
            paper.formula()(speed)


@pytest.mark.parametrize(
    "body",
    [
        lambda a, b: a + b,
        lambda a, b: se.maximum(a, b),
        lambda a, b: a + b * 60,
        lambda a, b: a * se.erf(b),
        lambda a, b: a * 2**b,
    ],
)
def test_terms_must_share_a_unit(body):
    def mixed(a: quantity("a", "min"), b: quantity("b", "h")) -> quantity("t", "min"):
        return body(a, b)

    with pytest.raises(SpecError) as refusal:
        paper.formula()(mixed)
    assert refusal.value.diagnostic.code == "plugin-units"


@pytest.mark.parametrize(
    ("body", "code"),
    [
        (lambda x: x if x > 0 else -x, "plugin-branch"),
        (lambda x: 1 if x == 0 else x, "plugin-branch"),
        (lambda x: 1 if x + 1 == 2 else x, "plugin-branch"),
        (lambda x: max(x, 0), "plugin-branch"),
        (math.sqrt, "plugin-branch"),
        (lambda x: 1 / 3 * x, "plugin-formula"),
        (lambda x: None, "plugin-formula"),
        (lambda x: 5, "plugin-formula"),
        (sympy.gamma, "plugin-formula"),
        (lambda x: x > 1, "plugin-formula"),
        (lambda x: x + "a", "plugin-formula"),
        (lambda x: x * sympy.Symbol("k"), "plugin-formula"),
        (lambda x: sympy.Sum(x, (x, 1, 3)), "plugin-formula"),
        (lambda x: sympy.Piecewise((x, 1 < x < 2), (0, True)), "plugin-branch"),
    ],
)
def test_what_a_body_cannot_do(body, code):
    def formula(x: X) -> R:
        return body(x)

    with pytest.raises(SpecError) as refusal:
        paper.formula()(formula)
    assert refusal.value.diagnostic.code == code


@given(st.fractions(1, 40, max_denominator=50), st.fractions(-3, 3, max_denominator=50))
def test_the_evaluator_agrees_with_sympy(x, y):
    @paper.formula()
    def formula(x: X, y: Y) -> R:
        return sympy.erf(y / sympy.sqrt(x)) - se.ln(x) * se.exp(y) + x**y + sympy.Max(x, y) / 3 + se.ceil(y, 0.25)

    value = formula(paper.constant(X, x), paper.constant(Y, y))
    by_sympy = formula.expression.subs(dict(zip(sympy.symbols("x y", real=True), (x, y), strict=True))).evalf(60)
    assert abs(value.number - Fraction(str(by_sympy))) < Fraction(1, 10**33)


def test_a_root_is_exact_where_it_can_be():
    @paper.formula()
    def root(x: X) -> R:
        return se.sqrt(x)

    exact, inexact = root(paper.constant(X, Fraction(9, 4))), root(paper.constant(X, 2))
    assert (exact.number, exact.exact, inexact.exact) == (Fraction(3, 2), True, False)


def test_sympy_solves_and_differentiates():
    @paper.formula()
    def line(x: X, y: Y) -> R:
        return (3 + x) * y / 2

    @paper.equation(solve_for="x")
    def crossing(x: X, y: Y) -> tuple[Value, Value]:
        return line(x, y), 10 / y

    four = paper.constant(Y, 4)
    assert crossing(four).number == Fraction(-7, 4)
    assert paper.slope(line, "x", R)(four).number == 2
    assert paper.intercept(line, ["x"], R)(four).number == 6


def test_values_are_immutable_and_do_no_arithmetic():
    value = paper.constant(X, 1)
    with pytest.raises(AttributeError):
        value.magnitude = 2
    with pytest.raises(SpecError, match="no derivation"):
        value + value


@pytest.mark.parametrize(
    ("number", "shown"),
    [
        ("2.30175", "2.302"),
        ("70.742", "70.74"),
        ("3333.85", "3333.85"),
        ("0.49401", "0.4940"),
        ("-0.00012345", "-0.0001235"),
        ("0.5", "0.5"),
        ("1.23456e-15", "1.235e-15"),
        ("9.99996", "10.000"),
    ],
)
def test_digits_shown(number, shown):
    assert show(Fraction(number)) == shown


def test_halves_round_away_from_zero():
    assert [round_half_up(Fraction(text), 2) for text in ("0.125", "-0.125", "2.675")] == [
        Fraction("0.13"),
        Fraction("-0.13"),
        Fraction("2.68"),
    ]


@given(st.decimals(-(10**9), 10**9, places=4), st.sampled_from([" ", "\u00a0", "\u202f", "_"]), st.sampled_from(".,"))
def test_numbers_read_back(number, group, mark):
    assert read_number(f"{number:,f}".replace(",", group).replace(".", mark)).value == Fraction(number)
