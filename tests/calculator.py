"""Redoes a printed substitution with Python's own parser, sharing no code with the engine."""

import ast
import math
import operator
from fractions import Fraction

import mpmath

OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}


def closely(function, *numbers):
    with mpmath.workdps(80):
        return Fraction(mpmath.nstr(function(*(mpmath.mpf(n.numerator) / n.denominator for n in numbers)), 70))


def half_up(number):
    return math.floor(abs(number) + Fraction(1, 2)) * (1 if number > 0 else -1)


FUNCTIONS = {
    "min": min,
    "max": max,
    "abs": abs,
    **{name: lambda x, name=name: closely(getattr(mpmath, name), x) for name in ("sqrt", "erf", "exp", "ln", "cos")},
    "factorial": lambda n: Fraction(math.factorial(int(n))),
    "pi": lambda: closely(lambda: +mpmath.pi),
    **{
        name: lambda x, step=Fraction(1), whole=whole: whole(x / step) * step
        for name, whole in {"ceil": math.ceil, "floor": math.floor, "round": half_up}.items()
    },
}


def calculate(text):
    source = text.replace("^", "**")
    indices = {}

    def term(body, name, index):
        indices[name] = Fraction(index)
        return value(body)

    def value(node):
        if isinstance(node, ast.Name):
            return indices[node.id]
        if isinstance(node, ast.Call) and node.func.id == "sum":
            body, name, low, high = node.args
            return sum(term(body, name.id, index) for index in range(int(value(low)), int(value(high)) + 1))
        if isinstance(node, ast.Constant):
            return Fraction(source[node.col_offset : node.end_col_offset])
        if isinstance(node, ast.UnaryOp):
            return -value(node.operand)
        if isinstance(node, ast.Call):
            return FUNCTIONS[node.func.id](*map(value, node.args))
        left, right = value(node.left), value(node.right)
        if isinstance(node.op, ast.Pow):
            return left**right if right.denominator == 1 else closely(mpmath.power, left, right)
        return OPERATORS[type(node.op)](left, right)

    return value(ast.parse(source, mode="eval").body)


def last_digit(shown):
    mantissa, _, exponent = shown.partition("e")
    return Fraction(10) ** (int(exponent or 0) - len(mantissa.partition(".")[2]))
