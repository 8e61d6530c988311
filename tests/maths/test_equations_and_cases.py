"""What sympy can say in a plugin's formula: against sympy's own numbers, and against the record's checker."""

import math
import subprocess
import sys
from fractions import Fraction
from typing import Annotated

import pytest
import sympy
from hypothesis import assume, given, settings, strategies as st

import specengine as se
from specengine import Quantity, SpecError, Value
from specengine.maths.locale import ENGLISH
from specengine.maths.plain_text import plain
from specengine.maths.substitution import formula_layout

paper = se.Source("Made up", "Made up for the tests")
X, A, R = (Annotated[Value, Quantity(symbol, "", symbol)] for symbol in "xar")
Positive = Annotated[Value, Quantity("x", "", "x", above=0)]
Within = Annotated[Value, Quantity("x", "", "x", minimum=-10, maximum=10)]
Metres, Kilometres = (Annotated[Value, Quantity("l", unit, "Length")] for unit in ("m", "km"))
Degrees = Annotated[Value, Quantity("α", "°", "Angle")]
k, j = sympy.symbols("k j")


def declared(body, given=X, result=R, **options):
    def formula(x: given) -> result:
        return body(x)

    return paper.formula(**options)(formula)


def solved(sides, unknown, a):
    def equation(x: unknown, a: A):
        return sides(x, a)

    return paper.equation(solve_for="x")(equation)(paper.constant(A, a))


@pytest.mark.parametrize(
    "body",
    [
        lambda x: sympy.sin(x) + sympy.cos(x) * sympy.tan(x) - sympy.cot(x),
        lambda x: sympy.asin(1 / x) + sympy.acos(1 / x) / sympy.atan(x),
        lambda x: sympy.log(x, 10) + sympy.log(x, 2) + sympy.E**x + sympy.pi,
        lambda x: sympy.sinh(x) + sympy.cosh(x) * sympy.tanh(x) + sympy.binomial(x + 2, 2),
        lambda x: sympy.Sum(j * k / x, (j, 1, k), (k, 1, x)),
        lambda x: sympy.Product(1 + x / k, (k, 1, 4)) + sympy.Sum(sympy.Piecewise((k, k < x), (0, True)), (k, 0, 5)),
        lambda x: sympy.Piecewise((1, (x < 1) | (x > 5)), (2 * x, sympy.Eq(x, 3) & ~(x >= 4)), (0, True)),
    ],
)
def test_a_body_gives_what_it_gives_on_sympys_own_numbers(body):
    formula, due = declared(body), sympy.sympify(body(sympy.Integer(3))).doit().evalf(60)
    assert abs(formula(paper.constant(X, 3)).number - Fraction(str(due))) < Fraction(1, 10**35)
    assert abs(formula.expression.subs(sympy.Symbol("x", real=True), 3).doit().evalf(60) - due) < 1e-35


def test_a_formula_with_no_case_for_its_input_says_so():
    with pytest.raises(SpecError, match="None of the formula's cases"):
        declared(lambda x: sympy.Piecewise((1, x < 0)))(paper.constant(X, 1))


def test_nested_sums_are_refused_past_their_limit():
    with pytest.raises(SpecError, match="limit of 100000 terms"):
        declared(lambda x: sympy.Sum(j, (j, 1, x), (k, 1, x)))(paper.constant(X, 9000))


def test_a_bare_bound_keeps_its_unit_when_the_formula_is_reused():
    inner = declared(lambda x: sympy.Piecewise((1, x <= 200), (2, True)), Metres)
    assert inner(paper.constant(Kilometres, 0.3)).number == 2
    with pytest.raises(SpecError, match="adds or compares"):
        declared(inner, Kilometres)


def test_an_empirical_formula_keeps_its_units_when_it_is_reused():
    inner = declared(lambda x: 0.5 * x + 1, Metres, empirical=True)
    assert declared(lambda x: 2 * inner(x), Metres)(paper.constant(Kilometres, 1)).number == 1002
    with pytest.raises(SpecError, match="adds or compares"):
        declared(inner, Kilometres)


def test_degrees_are_converted_both_ways_and_once():
    assert float(declared(sympy.sin, Degrees)(paper.constant(Degrees, 30))) == pytest.approx(0.5)
    assert float(declared(sympy.atan, result=Degrees)(paper.constant(X, 1))) == pytest.approx(45)
    for body, options in (
        (lambda x: sympy.sin(sympy.rad(x)), (Degrees,)),
        (lambda x: sympy.deg(sympy.atan(x)), (X, Degrees)),
    ):
        with pytest.raises(SpecError, match="twice"):
            declared(body, *options)


@pytest.mark.parametrize(
    ("body", "given", "result", "empirical", "due"),
    [
        (lambda x: sympy.Piecewise((sympy.atan(x), x > 0), (90, True)), X, Degrees, False, None),
        (lambda x: 90 - sympy.atan(x), X, Degrees, False, None),
        (lambda x: sympy.sin(x / 57.3), Degrees, R, False, None),
        (lambda x: sympy.sin(x / 57.3), Degrees, R, True, None),
        (lambda x: sympy.atan(x) * 180 / sympy.pi, X, Degrees, True, None),
        (lambda x: sympy.atan(x / 30) * se.conversion_factor("°"), X, Degrees, False, 45),
        (lambda x: x + sympy.atan(1), Degrees, Degrees, False, 75),
        (lambda x: x + sympy.atan(1), Degrees, Degrees, True, 75),
        (lambda x: sympy.cos(90 - x), Degrees, R, True, 0.5),
        (lambda x: sympy.tan(x + 15 - sympy.asin(0)), Degrees, R, True, 1),
        (lambda x: sympy.asin(sympy.sin(x + sympy.acos(sympy.cos(x)))), Degrees, Degrees, False, 60),
    ],
)
def test_degrees_and_radians_never_mix(body, given, result, empirical, due):
    if due is None:
        with pytest.raises(SpecError):
            declared(body, given, result, empirical=empirical)
    else:
        formula = declared(body, given, result, empirical=empirical)
        for each in (formula, declared(formula, given, result)):
            assert float(each(paper.constant(given, 30))) == pytest.approx(due)


def test_a_bare_bound_does_not_take_a_leftover_unit():
    minutes, hours = (Annotated[Value, Quantity(unit, unit, unit)] for unit in ("min", "h"))

    def formula(busy: minutes, shift: hours) -> R:
        return sympy.Piecewise((1.2, busy / shift > 0.8), (1, True))

    with pytest.raises(SpecError, match="adds or compares"):
        paper.formula()(formula)


@pytest.mark.parametrize("test", [lambda x: k == 0, lambda x: sympy.sqrt(x) == 2, lambda x: sympy.Abs(x) != 4])
def test_equality_that_python_would_decide_is_refused(test):
    with pytest.raises(SpecError, match="how they are written"):
        declared(lambda x: sympy.Sum(sympy.Piecewise((x, test(x)), (1, True)), (k, 0, 3)))


def test_a_sums_index_is_printed_and_named():
    formula = declared(lambda x: sympy.Sum(sympy.Piecewise((x / (k - 3), k > 2), (0, True)), (k, 0, 3)))
    assert "k > 2," in plain(formula_layout(formula, ENGLISH, stacked=False), ENGLISH)
    with pytest.raises(SpecError, match="`k - 3` is 0"):
        formula(paper.constant(X, 1))


def test_no_slope_is_derived_across_cases():
    formula = declared(lambda x: sympy.Piecewise((2 * x + 1, x > 3), (5 * x, True)))
    with pytest.raises(SpecError, match="decides a case"):
        paper.intercept(formula, ["x"], R)


def test_sympy_solves_in_a_fresh_process_too():
    code = f"import runpy; it = runpy.run_path({__file__!r}); solved, sympy = it['solved'], it['sympy']\n"
    code += "assert solved(lambda x, a: (sympy.sqrt(x), a), it['X'], 3).number == 9"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_conversion_by_one_is_not_printed():
    resistance, gradient = (Annotated[Value, Quantity("w", unit, "w")] for unit in ("kgf/tf", "‰"))
    formula = declared(lambda x: 2 * se.conversion_factor("‰*tf/kgf") * x, resistance, gradient)
    assert plain(formula_layout(formula, ENGLISH, stacked=False), ENGLISH) == "2 · w"


@pytest.mark.parametrize(
    ("sides", "unknown", "a", "due"),
    [
        (lambda x, a: (x**2, a), Positive, 2, math.sqrt(2)),
        (lambda x, a: (x * sympy.exp(x), a), Positive, 1, 0.5671432904097838),
        (lambda x, a: (sympy.cos(x), a * x), Within, 1, 0.7390851332151607),
        (lambda x, a: (sympy.tan(x), a), Annotated[Value, Quantity("α", "°", "α", minimum=0, maximum=45)], 1, 45),
        (lambda x, a: sympy.Eq(x**5 + x, a), Within, 34, 2),
        (lambda x, a: (x, 1 - sympy.exp(-a * x)), Positive, 2, 0.7968121300200199),
        (lambda x, a: (sympy.sqrt(x - 5) + sympy.log(x - 4), a), Positive, 0.001, 5.000000998005),
    ],
)
def test_a_numeric_root(sides, unknown, a, due):
    assert float(solved(sides, unknown, a)) == pytest.approx(due, rel=1e-12)


@pytest.mark.parametrize(
    ("sides", "unknown", "code"),
    [
        (lambda x, a: (x**2, a), Within, "several-roots"),
        (lambda x, a: (x**2, -a), Within, "no-root"),
        (lambda x, a: (sympy.sqrt(x), a - 1), X, "no-root"),
        (lambda x, a: (sympy.asin(x), a + 3), X, "no-root"),
        (lambda x, a: (x / (x - 0.37), a / (x - 0.37)), X, "no-root"),
        (lambda x, a: ((x - 11) * (x - 13) * (x - 30) + 0 * sympy.exp(-x), a), Positive, "several-roots"),
        (lambda x, a: (1 / (x - a) + 0 * sympy.sin(x), 0), Within, "no-root"),
        (lambda x, a: (1 / sympy.sqrt(x), -2 * sympy.log(a + 2.51 / (1000 * sympy.sqrt(x)), 10)), X, "plugin-formula"),
    ],
)
def test_no_root_or_several_is_said_plainly(sides, unknown, code):
    with pytest.raises(SpecError) as refusal:
        solved(sides, unknown, 0.37)
    assert refusal.value.diagnostic.code == code
    assert code != "plugin-formula" or refusal.value.diagnostic.place.file == __file__


def _calls(inner):
    one = st.sampled_from(["sin", "cos", "tan", "atan", "asin", "acos", "lg", "abs", "-"])
    forms = ["{} + {}", "{} * {}", "{} / {}", "if({} < 1.5; {}; x)", "if(not {} >= x or x = 2; 1; {})", "log({}; {})"]
    forms += [
        "sum({} * k + {})",
        "sum(if(xs > {}; xs; {}))",
        "lookup(xs * {}; xs >= {})",
        "interpolate(xs^2; xs; {}) + {}",
    ]
    two = st.builds(lambda form, a, b: f"({form.format(a, b)})", st.sampled_from(forms), inner, inner)
    return st.builds("{}({})".format, one, inner) | two


@settings(max_examples=150)
@given(st.recursive(st.sampled_from(["x", "y", "2", "0.5", "pi", "factorial(3)"]), _calls, max_leaves=6))
def test_the_checker_agrees_with_the_engine(run, expression):
    results = run(f"let x = 4 / 3; let y = -0.7; let xs = [-2, 0.5, 9]; let k = range(1; 3); let r = {expression}")
    assume(not results.errors)
    assert se.verify(se.record(results)).fault is None
    assert f"r = {results['r']}" in str(results.explain("r"))
