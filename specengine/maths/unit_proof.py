"""Proves, when a formula is declared, that its units come out right, scale included."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from specengine.base.messages import Message, _
from specengine.base.plugin_errors import PluginError
from specengine.maths.expression import (
    BINDERS,
    COMPARISONS,
    ELAPSED,
    TABLE_READERS,
    TESTS,
    Node,
    Number,
    Operation,
    Slot,
    cases_of,
)
from specengine.maths.functions import FUNCTIONS
from specengine.maths.numbers import show, show_in_full
from specengine.maths.quantities import Moment
from specengine.maths.units import ONE, Unit


def prove(node: Node, parameters: Sequence[Unit], result: Unit) -> None:
    found = unit_of(node, parameters)
    if not found.agrees_with(result) and not is_zero(node):
        message = _(
            "The formula gives {found}, but its result is declared in {wanted}",
            found=named(found),
            wanted=named(result),
        )
        raise _mismatch(message, found, result)


def unit_of(node: Node, parameters: Sequence[Unit]) -> Unit:
    if isinstance(node, Number):
        return node.unit
    if isinstance(node, Slot):
        return parameters[node.position]
    if node.operator in BINDERS:
        return _bound(node, parameters)
    if node.operator == ELAPSED:
        return Moment.unit
    units = [unit_of(operand, parameters) for operand in node.operands]
    if node.operator in TESTS or node.operator in ("word", "count"):
        pairs = zip(units, node.operands, strict=True) if node.operator in COMPARISONS else ()
        _shared([unit for unit, side in pairs if not is_zero(side)])
        return ONE
    if node.operator == "if":
        of_terms = [*units[1::2], *units[-1:] * (len(units) % 2)]
        return _shared(
            [unit for unit, (_test, term) in zip(of_terms, cases_of(node), strict=True) if not is_zero(term)]
        )
    if node.operator in TABLE_READERS:
        for pair in zip(units[1::2], units[2::2], strict=False):
            _shared(list(pair))
        return units[0]
    if node.operator == "*":
        return Unit(factor for unit in units for factor in unit.factors)
    if node.operator == "/":
        return units[0] / units[1]
    if node.operator == "^":
        return _power(node, *units)
    rule = FUNCTIONS[node.operator].units if node.operator in FUNCTIONS else "same"
    if rule == "root":
        return units[0] ** Fraction(1, 2)
    if rule != "same":
        for unit in units:
            _pure(node.operator, _uncounted(unit) if rule == "count" else unit)
        return ONE
    return _shared([unit for unit, operand in zip(units, node.operands, strict=True) if not is_zero(operand)])


def is_zero(node: Node) -> bool:
    """A bare 0 suits any unit."""
    return isinstance(node, Number) and node.value == 0 and node.unit == ONE


def constant_value(node: Node) -> Fraction | None:
    """The value of `2`, `-2` or `1/2`, as an exponent is written."""
    if isinstance(node, Number):
        return node.value
    if isinstance(node, Operation) and node.operator in ("neg", "/"):
        first, last = constant_value(node.operands[0]), constant_value(node.operands[-1])
        if first is not None and last:
            return -first if node.operator == "neg" else first / last
    return None


def named(unit: Unit) -> Message:
    """A unit in the middle of a sentence."""
    return _("`{unit}`", unit=unit) if unit.factors else _("a plain number")


def _bound(node: Operation, parameters: Sequence[Unit]) -> Unit:
    body, *ends = node.operands
    if node.operator == "root":
        return unit_of(ends[0], parameters)
    for end in ends:
        _pure(node.name, _uncounted(unit_of(end, parameters)))
    unit = unit_of(body, [*parameters, ONE])
    return unit if node.operator == "sum_over" else _pure("Π", unit)


def _uncounted(unit: Unit) -> Unit:
    """So many wagons or tracks may be an exponent, a limit of a sum or what a factorial is taken of."""
    return Unit((base, power) for base, power in unit.factors if not base.counting)


def _shared(units: list[Unit]) -> Unit:
    for unit in units[1:]:
        if not unit.agrees_with(units[0]):
            message = _("The formula adds or compares {first} and {second}", first=named(units[0]), second=named(unit))
            raise _mismatch(message, unit, units[0])
    return units[0] if units else ONE


def _power(node: Operation, base: Unit, exponent: Unit) -> Unit:
    _pure("^", _uncounted(exponent))
    fixed = constant_value(node.operands[1])
    return _pure("^", base) if fixed is None else base**fixed


def _pure(function: str, unit: Unit) -> Unit:
    if not unit.agrees_with(ONE):
        message = _("`{function}` needs a plain number, and gets {found}", function=function, found=named(unit))
        raise _mismatch(message, unit, ONE)
    return ONE


def _mismatch(message: Message, found: Unit, wanted: Unit) -> PluginError:
    missing = wanted / found
    if missing.dimensions:
        hint = _(
            'A factor in `{unit}` is missing. Check the formula, and give each constant its unit: `constant(2, "min")`',
            unit=str(missing),
        )
    else:
        hint = _(
            'The scales differ. Write the factor {factor} as `conversion_factor("{unit}")`, not as a bare number',
            factor=(show if missing.pi_power else show_in_full)(1 / missing.scale),
            unit=str(missing),
        )
    return PluginError("plugin-units", message, hint)
