"""The verifier's arithmetic against mpmath's, and against the engine's on expressions made at random."""

from fractions import Fraction

import mpmath
import pytest
from hypothesis import assume, given, settings, strategies as st

from specengine.audit.checker import formula_reader
from specengine.audit.checker.calculator import Calculator
from specengine.audit.checker.operations import Effort
from specengine.audit.recording import record
from specengine.audit.verifying import verify


def worked(text, **arguments):
    return Calculator(Effort(10**6), approximate=False).value(
        formula_reader.parse(formula_reader.tokens(text)), arguments
    )


@pytest.mark.parametrize(
    ("text", "due"),
    [
        ("-2^2 + (-2)^2 - 2^(-1)", "-1/2"),
        ("8 / 4 / 2 - 1 - 1", "-1"),
        ("sqrt(9 / 4) + 27^(2 / 3)", "21/2"),
        ("round(-2.5) + round(2.25, 0.5) + ceil(-1.5) + floor(-1.5)", "-7/2"),
        ("sum(t * n) + mean(t) + min(t) + max(n, 1.5e-12)", "17"),
    ],
)
def test_exact_arithmetic(text, due):
    assert worked(text, t=[Fraction(1), Fraction(3)], n=Fraction(14, 5)) == Fraction(due)


@pytest.mark.parametrize("function", ["erf", "exp", "ln", "sqrt"])
@given(number=st.fractions(Fraction(1, 1000), 20, max_denominator=1000))
@settings(max_examples=25)
def test_functions_agree_with_mpmath(function, number):
    with mpmath.workdps(100):
        due = Fraction(mpmath.nstr(getattr(mpmath, function)(mpmath.mpf(number.numerator) / number.denominator), 90))
    assert abs(worked(f"{function}(x)", x=number) - due) <= abs(due) / 10**72
    assert worked("erf(-x) + erf(x)", x=number) == 0


EXPRESSIONS = st.recursive(
    st.sampled_from(["a", "b", "c", "d", "e", "2", "0.007", "1e-12", "sum(xs)", "mean(xs)", "min(xs)", "max(one)"]),
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*/"), inner),
        st.builds("{}({})".format, st.sampled_from(["-", "abs", "sqrt", "ceil", "floor", "round"]), inner).map(
            "({})".format
        ),
        st.builds("{}({}, {})".format, st.sampled_from(["min", "max", "round", "sum"]), inner, inner),
        st.builds("({}^{})".format, inner, st.sampled_from(["2", "(-1)", "0.5", "(1 / 3)", "0"])),
    ),
    max_leaves=8,
)


@given(expression=EXPRESSIONS)
@settings(max_examples=200)
def test_whatever_the_engine_works_out_verifies(run, expression):
    lets = "let a = 1 / 3; let b = -2.5; let c = sqrt(2); let d = 0.33333; let e = -1 / 7e11; let xs = [a, b, 12]"
    results = run(f'{lets}; let one = [b]\nlet y = {expression}\nlet z = y * 3\nrule "r": y <= z / 3')
    assume(not results.errors)
    assert verify(record(results)).fault is None


@pytest.mark.parametrize(
    "statements",
    [
        "let r = sqrt(2); let x = sqrt(2) * sqrt(2) - 2; let y = ceil(r * r); let z = ceil(sqrt(2)^2)",
        "let a = 1 / 3; let x = floor(a * 3) + 1 / (a - 0.3333333333333333333333)",
        "let x = 1.0001^100000; let y = (-1.0001)^100001; let z = 1e100 * 1e100 / 7",
        'relocation "5 b" { idle_cost = 3 rub; move_cost = 1 rub }\nlet x1 = 2; let x = "5 b".saving * x1',
        "let min = 2; let Путь_1 = min(min, 3); let none = []; let x = sum(none) + Путь_1",
        "let t = 90 min\nexpect t = 1.5 h\nexpect t = 1e2 min\nexpect t = 2 h within 30 min\nexpect t = t",
        'let xs = [1, 2]; let names = ["a", "b"]\nexpect xs = [1]\nexpect names = ["a", "c"]\nrule "r": xs != [2, 1]',
    ],
)
def test_awkward_calculations_verify(run, statements):
    assert verify(record(run(statements))).fault is None
