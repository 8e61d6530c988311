"""The bridge to sympy: a formula's body is called on sympy symbols, and its tree goes back to sympy for algebra.

sympy's own `Add` and `Mul` reorder and fold. The symbols here therefore combine into `AsWritten` nodes, which are
ordinary sympy expressions that keep the author's order.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, NoReturn

import sympy
from sympy.core.symbol import Str

from specengine.base.messages import _
from specengine.base.plugin_errors import PluginError
from specengine.maths.evaluator import series_rows
from specengine.maths.expression import Node, Number, Operation, Slot, joined
from specengine.maths.functions import FUNCTIONS, ROUNDINGS, SERIES
from specengine.maths.numbers import exact_number
from specengine.maths.quantities import Parameter
from specengine.maths.unit_proof import unit_of

_MOST_FLOAT_DIGITS = 12
_FUNCTION_NAMES = {getattr(sympy, it.sympy): name for name, it in FUNCTIONS.items() if isinstance(it.sympy, str)}


def _refuse_decision(*_arguments: object) -> NoReturn:
    raise PluginError(
        "plugin-branch",
        _("A formula runs once, on symbols, so Python cannot compare them or branch on them"),
        _("Use `minimum` or `maximum`, or write two formulas and choose between them in the result's method"),
    )


def _refuse_number(*_arguments: object) -> NoReturn:
    raise PluginError(
        "plugin-branch",
        _("A formula runs once, on symbols, so they cannot be turned into Python numbers"),
        _("Import `sqrt`, `erf`, `ceil` and the like from specengine, not from math"),
    )


def _is_called_by_a_plugin() -> bool:
    """sympy compares its own operands with `==`, and may."""
    frame = sys._getframe(2)
    if frame.f_code.co_name == "__ne__":
        frame = sys._getframe(3)
    return str(frame.f_globals.get("__name__")).partition(".")[0] not in ("sympy", "specengine")


def _both_ways(operator: Callable[[Any, Any], AsWritten]) -> tuple[Any, Any]:
    return operator, lambda right, left: operator(left, right)


class _KeepsOrder:
    __slots__ = ()
    _op_priority = 20.0
    is_commutative = True

    __add__, __radd__ = _both_ways(lambda left, right: as_written("+", left, right))
    __sub__, __rsub__ = _both_ways(lambda left, right: as_written("+", left, as_written("neg", right)))
    __mul__, __rmul__ = _both_ways(lambda left, right: as_written("*", left, right))
    __truediv__, __rtruediv__ = _both_ways(lambda left, right: as_written("/", left, right))
    __pow__, __rpow__ = _both_ways(lambda left, right: as_written("^", left, right))

    def __neg__(self) -> AsWritten:
        return as_written("neg", self)

    def __abs__(self) -> AsWritten:
        return as_written("abs", self)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int | float | Fraction | str | _KeepsOrder) and _is_called_by_a_plugin():
            _refuse_decision()
        return self is other

    def __hash__(self) -> int:
        return id(self)

    __lt__ = __le__ = __gt__ = __ge__ = __bool__ = _refuse_decision
    __float__ = __int__ = __round__ = _refuse_number


class AsWritten(_KeepsOrder, sympy.Expr):  # type: ignore[misc]
    """An operator, as a string, and its operands."""

    __slots__ = ()


class Letter(_KeepsOrder, sympy.Dummy):  # type: ignore[misc]
    """A parameter or a constant with a unit; `node` is what it stands for."""

    __slots__ = ("node",)
    node: Node


def letter(name: str, node: Node) -> Letter:
    symbol = Letter(name)
    symbol.node = node
    return symbol


def as_written(operator: str, *operands: object) -> AsWritten:
    return AsWritten(Str(operator), *map(_operand, operands))


def _operand(thing: object) -> Any:
    if isinstance(thing, sympy.Expr):
        return thing
    if isinstance(thing, int | float | Fraction):
        return sympy.Rational(*_literal(thing).as_integer_ratio())
    raise PluginError(
        "plugin-formula",
        _("A formula cannot contain a {type}", type=type(thing).__name__),
        _("Build it from its parameters, numbers and `constant(...)`, and return it"),
    )


def _literal(number: int | float | Fraction) -> Fraction:
    if isinstance(number, float) and float(f"{number:.{_MOST_FLOAT_DIGITS}g}") != number:
        raise PluginError(
            "plugin-formula",
            _("{number} looks like a fraction that Python has already rounded", number=repr(number)),
            _("Write `x / 3` rather than `1 / 3 * x`, or use `Fraction(1, 3)`"),
        )
    return exact_number(number)


def trace(body: Callable[..., Any], parameters: Sequence[Parameter]) -> tuple[Node, ...]:
    """Call a formula's body on symbols. It returns one expression, or the two sides of an equation."""
    letters = [letter(parameter.name, Slot(position)) for position, parameter in enumerate(parameters)]
    with sympy.evaluate(False):
        returned = body(*letters)
    return tuple(to_tree(_operand(side), {}) for side in (returned if isinstance(returned, tuple) else (returned,)))


def inlined(tree: Node, parameters: Sequence[Parameter], arguments: Sequence[object]) -> Any:
    """A formula's expression on another formula's symbols."""

    def rebuilt(node: Node) -> object:
        if isinstance(node, Slot):
            return _operand(arguments[node.position])
        if isinstance(node, Number):
            return letter("constant", node)
        operands = node.operands
        if node.operator in ROUNDINGS and len(operands) == 1:
            unit = unit_of(operands[0], [parameter.about.unit for parameter in parameters])
            if unit.factors:  # Whole minutes must not become whole hours: the unit proof has to see the step.
                operands += (Number(Fraction(1), unit),)
        return as_written(node.operator, *map(rebuilt, operands))

    return rebuilt(tree)


def symbols_of(parameters: Sequence[Parameter]) -> list[Any]:
    return [sympy.Symbol(parameter.name, real=True) for parameter in parameters]


def to_sympy(node: Node, slots: Sequence[Any]) -> Any:
    """An ordinary sympy expression. A series is written out where a slot is a list, and else stays a call."""
    if isinstance(node, Number):
        return sympy.Rational(*node.value.as_integer_ratio())
    if isinstance(node, Slot):
        return slots[node.position]
    if node.operator in SERIES:
        return _series_to_sympy(node, slots)
    first, *rest = operands = [to_sympy(operand, slots) for operand in node.operands]
    match node.operator:
        case "+":
            return sympy.Add(*operands)
        case "*":
            return sympy.Mul(*operands)
        case "/":
            return first / rest[0]
        case "^":
            return first ** rest[0]
        case "neg":
            return -first
    form = FUNCTIONS[node.operator].sympy
    function = getattr(sympy, form) if isinstance(form, str) else partial(form, sympy)
    return function(first / rest[0]) * rest[0] if rest and node.operator in ROUNDINGS else function(*operands)


def _series_to_sympy(node: Operation, slots: Sequence[Any]) -> Any:
    if not any(isinstance(slot, list | tuple) for slot in slots):
        return sympy.Function(node.operator)(to_sympy(node.operands[0], slots))
    terms = [to_sympy(node.operands[0], row) for row in series_rows(node, slots)]
    if node.operator in ("sum", "mean"):
        return sympy.Add(*terms) / (len(terms) if node.operator == "mean" else 1)
    return (sympy.Min if node.operator == "least" else sympy.Max)(*terms)


def to_tree(expression: Any, slots: Mapping[Any, Node]) -> Node:
    """The tree of a sympy expression. `slots` says what each plain symbol stands for."""
    if isinstance(expression, Letter):
        return expression.node
    if expression.is_Symbol and expression in slots:
        return slots[expression]
    if expression.is_Rational:
        return Number(Fraction(int(expression.p), int(expression.q)))
    if expression.is_Float:
        return Number(_literal(float(expression)))
    if isinstance(expression, AsWritten):
        operator, operands = str(expression.args[0]), [to_tree(operand, slots) for operand in expression.args[1:]]
        if operator in ("+", "*") and len(operands) == 2:
            return joined(operator, *operands)
        return Operation(operator, tuple(operands))
    operands = [to_tree(operand, slots) for operand in expression.args]
    if expression.is_Add:
        return _sum(operands, in_any_order=bool(slots))
    if expression.is_Mul:
        return _product(operands)
    if expression.is_Pow:
        return _power(*operands)
    name = _FUNCTION_NAMES.get(expression.func)
    if name and (len(operands) == 1 or FUNCTIONS[name].operands == "many"):
        return Operation(name, tuple(operands))
    if expression.is_Function and expression.func.__name__ in SERIES:
        return Operation(expression.func.__name__, tuple(operands))
    raise PluginError(
        "plugin-formula",
        _("A formula cannot contain a {type}", type=type(expression).__name__),
        _("Use arithmetic and the functions that specengine exports"),
    )


def _is_negative(node: Node) -> bool:
    return (isinstance(node, Operation) and node.operator == "neg") or (isinstance(node, Number) and node.value < 0)


def _sum(terms: list[Node], in_any_order: bool) -> Node:
    terms = [_product([term]) if _is_negative(term) else term for term in terms]
    return Operation("+", tuple(sorted(terms, key=_is_negative) if in_any_order else terms))


def _product(factors: list[Node]) -> Node:
    """sympy's product of powers, as a signed fraction."""
    above: list[Node] = []
    below: list[Node] = []
    is_negative = False
    for factor in factors:
        if isinstance(factor, Number) and factor.label is None and not factor.unit.factors:
            is_negative ^= factor.value < 0
            top, bottom = abs(factor.value).as_integer_ratio()
            if 10**_MOST_FLOAT_DIGITS % bottom == 0 and top != 1:
                above.append(Number(abs(factor.value)))
            else:
                above += [Number(Fraction(top))] * (top != 1)
                below += [Number(Fraction(bottom))] * (bottom != 1)
        elif isinstance(factor, Operation) and factor.operator == "/" and factor.operands[0] == Number(Fraction(1)):
            below.append(factor.operands[1])
        else:
            above.append(factor)
    top_node, bottom_node = (
        Operation("*", tuple(part)) if len(part) > 1 else (part or [Number(Fraction(1))])[0] for part in (above, below)
    )
    product = Operation("/", (top_node, bottom_node)) if below else top_node
    return Operation("neg", (product,)) if is_negative else product


def _power(base: Node, exponent: Node) -> Node:
    if isinstance(exponent, Number) and exponent.value < 0:
        return Operation("/", (Number(Fraction(1)), _power(base, Number(-exponent.value))))
    if exponent == Number(Fraction(1, 2)):
        return Operation("sqrt", (base,))
    return base if exponent == Number(Fraction(1)) else Operation("^", (base, exponent))
