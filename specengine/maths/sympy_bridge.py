"""The bridge to sympy: a formula's body is called on sympy symbols, and its tree goes back to sympy for algebra."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from fractions import Fraction
from functools import partial
from types import ModuleType
from typing import Any, Protocol

import sympy

from specengine.base.messages import _
from specengine.base.plugin_errors import PluginError
from specengine.maths.evaluator import series_rows
from specengine.maths.expression import (
    BINDERS,
    COMPARISONS,
    INDEX,
    TABLE_READERS,
    Node,
    Number,
    Operation,
    Slot,
    bound,
    cases_of,
    joined,
    with_slots,
)
from specengine.maths.functions import FUNCTIONS, ROUNDINGS, SERIES
from specengine.maths.quantities import About, Parameter
from specengine.maths.sympy_symbols import (
    MOST_FLOAT_DIGITS,
    AsWritten,
    Letter,
    Test,
    as_operand,
    as_written,
    letter,
    literal,
    refuse_plain_equality,
    watching,
)
from specengine.maths.unit_proof import unit_of
from specengine.maths.units import ONE, Unit

_FUNCTION_NAMES = {getattr(sympy, it.sympy): name for name, it in FUNCTIONS.items() if isinstance(it.sympy, str)}
_FORMS = dict(zip(COMPARISONS, (sympy.Lt, sympy.Le, sympy.Gt, sympy.Ge, sympy.Eq, sympy.Ne), strict=True))
_FORMS |= {"and": sympy.And, "or": sympy.Or, "not": sympy.Not, "sum_over": sympy.Sum, "product_over": sympy.Product}
_OPERATORS = {form: operator for operator, form in _FORMS.items()}
_SPELT_OUT: dict[Any, Callable[..., Any]] = {
    sympy.binomial: lambda n, k: (
        as_written("factorial", n) / (as_written("factorial", k) * as_written("factorial", n - k))
    ),
    sympy.cot: lambda x: as_written("cos", x) / as_written("sin", x),
    sympy.sinh: lambda x: (as_written("exp", x) - as_written("exp", -x)) / 2,
    sympy.cosh: lambda x: (as_written("exp", x) + as_written("exp", -x)) / 2,
    sympy.tanh: lambda x: 1 - 2 / (as_written("exp", 2 * x) + 1),
}


def trace(body: Callable[..., Any], parameters: Sequence[Parameter]) -> tuple[Node, ...]:
    """Call a formula's body on symbols. It returns one expression, or the two sides of an equation."""
    letters = [letter(parameter.name, Slot(position)) for position, parameter in enumerate(parameters)]
    with sympy.evaluate(False), watching(refuse_plain_equality) if _has_sympy(body) else nullcontext():
        returned = body(*letters)
    trees = tuple(to_tree(as_operand(side), {}) for side in (returned if isinstance(returned, tuple) else (returned,)))
    return trees[0].operands if len(trees) == 1 and getattr(trees[0], "operator", "") == "=" else trees  # type: ignore[union-attr]


def _has_sympy(body: Callable[..., Any]) -> bool:
    """Watching is slow, and a module that imports nothing of sympy's needs none."""
    things = getattr(body, "__globals__", {}).values()
    homes = (it.__name__ if isinstance(it, ModuleType) else getattr(it, "__module__", "") for it in things)
    return any(str(home).startswith("sympy") for home in homes) or "sympy" in inspect.unwrap(body).__code__.co_names


class Inlinable(Protocol):
    """What `inlined` needs of a `Formula`."""

    name: str
    result: About
    is_empirical: bool

    @property
    def tree(self) -> Node: ...
    @property
    def parameters(self) -> tuple[Parameter, ...]: ...
    @property
    def is_implicit(self) -> bool: ...


def inlined(formula: Inlinable, arguments: Sequence[object]) -> Any:
    """A formula's expression on another formula's symbols."""
    if formula.is_implicit:
        raise PluginError(
            "plugin-formula",
            _("`{formula}` is solved numerically, so it is a step of its own", formula=formula.name),
            _("Make the inner one a formula of its own, and pass its value as a parameter"),
        )
    units = [parameter.about.unit for parameter in formula.parameters]

    def given(slot: Slot) -> Node:
        """An empirical formula takes bare numbers, each in its own unit."""
        tree, unit = to_tree(as_operand(arguments[slot.position]), {}), units[slot.position]
        return Operation("/", (tree, Number(Fraction(1), unit))) if formula.is_empirical and unit.factors else tree

    def with_steps(node: Node, units: list[Unit]) -> Node:
        """Whole minutes must not become whole hours: the unit proof has to see the step."""
        if not isinstance(node, Operation):
            return node
        inner = [[*units, ONE] if node.operator in BINDERS and not at else units for at in range(len(node.operands))]
        operands = tuple(map(with_steps, node.operands, inner))
        if node.operator in ROUNDINGS and len(operands) == 1 and (unit := unit_of(operands[0], units)).factors:
            operands += (Number(Fraction(1), unit),)
        return node._replace(operands=operands)

    if not formula.is_empirical:
        return letter("formula", with_slots(with_steps(formula.tree, units), given))
    unit_of_result = [Number(Fraction(1), formula.result.unit)] * bool(formula.result.unit.factors)
    bare = with_slots(formula.tree, given)
    return letter("formula", Operation("*", (bare, *unit_of_result)) if unit_of_result else bare)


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
    if node.operator in BINDERS:
        variable = sympy.Symbol(node.name, real=True)
        limits = (variable, *(to_sympy(end, slots) for end in node.operands[1:3]))
        body = to_sympy(node.operands[0], [*slots, variable])
        return sympy.Function("root")(body, *limits) if node.operator == "root" else _FORMS[node.operator](body, limits)
    if node.operator == "if":
        cases = cases_of(node)
        return sympy.Piecewise(
            *((to_sympy(term, slots), test is None or to_sympy(test, slots)) for test, term in cases)
        )
    operands = [to_sympy(operand, slots) for operand in node.operands]
    if node.operator == "word":
        return sympy.Symbol(f'"{node.name}"')
    if node.operator in _FORMS or node.operator in TABLE_READERS:
        return (_FORMS.get(node.operator) or sympy.Function(node.operator))(*operands)
    first, *rest = operands or [None]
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
        case "elapsed":
            return first - rest[0]
    form = FUNCTIONS[node.operator].sympy
    function = getattr(sympy, form) if isinstance(form, str) else partial(form, sympy)
    return function(first / rest[0]) * rest[0] if rest and node.operator in ROUNDINGS else function(*operands)


def _series_to_sympy(node: Operation, slots: Sequence[Any]) -> Any:
    if not any(isinstance(slot, list | tuple) for slot in slots):
        return sympy.Function(node.operator)(to_sympy(node.operands[0], slots))
    terms = [to_sympy(node.operands[0], row) for row in series_rows(node, slots)]
    if node.operator == "count":
        return sympy.Integer(len(terms))
    if node.operator in ("sum", "mean"):
        return sympy.Add(*terms) / (len(terms) if node.operator == "mean" else 1)
    return (sympy.Min if node.operator == "least" else sympy.Max)(*terms)


def to_tree(expression: Any, slots: Mapping[Any, Node]) -> Node:
    """The tree of a sympy expression. `slots` says what each plain symbol stands for."""
    if isinstance(expression, Letter):
        return expression.node
    if expression.is_Symbol and expression in slots:
        return slots[expression]
    if expression.is_Symbol:
        return Operation(INDEX, (), expression.name)
    if expression in (sympy.pi, sympy.E):
        return Operation("pi", ()) if expression is sympy.pi else Operation("exp", (Number(Fraction(1)),))
    if isinstance(expression, sympy.Piecewise):
        parts = (part for term, test in expression.args for part in (test, term) if part is not sympy.true)
        return Operation("if", tuple(to_tree(part, slots) for part in parts))
    if isinstance(expression, sympy.Sum | sympy.Product):
        return _over_ranges(expression, slots)
    if expression.is_Relational:  # Within a Sum, sympy has begun to rearrange it.
        sides = (side.doit() if side.is_number else side for side in expression.args)
        return Operation(_OPERATORS[expression.func], tuple(to_tree(side, slots) for side in sides))
    if expression.func in _SPELT_OUT:
        return to_tree(_SPELT_OUT[expression.func](*(letter("x", to_tree(it, slots)) for it in expression.args)), {})
    if expression.is_Rational:
        return Number(Fraction(int(expression.p), int(expression.q)))
    if expression.is_Float:
        return Number(literal(float(expression)))
    if isinstance(expression, AsWritten | Test):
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
    if expression.func in _OPERATORS:
        return Operation(_OPERATORS[expression.func], tuple(operands))
    if expression.func is sympy.log and len(operands) == 2:
        is_decimal = operands[1] == Number(Fraction(10))
        return Operation("lg", (operands[0],)) if is_decimal else Operation("log", tuple(operands))
    name = _FUNCTION_NAMES.get(expression.func)
    if name and (len(operands) == 1 or FUNCTIONS[name].operands == "many"):
        return Operation(name, tuple(operands))
    if expression.is_Function and expression.func.__name__ in SERIES:
        return Operation(expression.func.__name__, tuple(operands))
    raise PluginError(
        "plugin-formula",
        _("A formula cannot contain a {type}", type=type(expression).__name__),
        _("Use arithmetic, `Piecewise`, `Sum`, `Product` and these functions: {names}", names=list(FUNCTIONS)),
    )


def _over_ranges(expression: Any, slots: Mapping[Any, Node]) -> Node:
    body = to_tree(expression.function, slots)
    if isinstance(body, Operation) and body.operator == "*" and body.operands[0] == Number(Fraction(1)):
        body = body._replace(operands=body.operands[1:]) if len(body.operands) > 2 else body.operands[1]  # sympy's own.
    for variable, *ends in expression.limits:
        if isinstance(variable, Letter):
            message = _("A sum or a product cannot run over the parameter `{name}`", name=variable.name)
            raise PluginError("plugin-formula", message, _('Make its index with `sympy.Symbol("k")`'))
        body = bound(_OPERATORS[expression.func], variable.name, body, *(to_tree(end, slots) for end in ends))
    return body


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
            if 10**MOST_FLOAT_DIGITS % bottom == 0 and top != 1:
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
