"""Checks that a plugin's formula has numbers, labels and conditions in their places, and writes in what it implies."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from specengine.base.diagnostics import suggestion
from specengine.base.messages import _
from specengine.base.plugin_errors import PluginError
from specengine.maths.expression import (
    BINDERS,
    COMPARISONS,
    INDEX,
    TESTS,
    Node,
    Number,
    Operation,
    Slot,
    slots_in,
)
from specengine.maths.functions import FUNCTIONS
from specengine.maths.quantities import KINDS, Choice, Parameter, kind_of, own_words
from specengine.maths.unit_proof import constant_value, unit_of
from specengine.maths.units import Unit
from specengine.plugin.angles import in_radians


def completed(node: Node, parameters: Sequence[Parameter], is_empirical: bool = False, kind: type = Fraction) -> Node:
    """A bare number in a comparison gets the other side's unit, and an angle in degrees is turned into radians."""
    if (found := _kind(node, parameters)) is not kind:
        message = _("The formula has {found} where it needs {wanted}", found=KINDS[found], wanted=KINDS[kind])
        raise PluginError("plugin-formula", message, _("Labels and conditions belong in `Piecewise` and `lookup`"))
    if not isinstance(node, Operation):
        return node
    if node.operator == INDEX:
        message = _("`{name}` is neither a parameter nor the index of a sum", name=node.name)
        raise PluginError(
            "plugin-formula", message, _("Build it from its parameters, numbers and `constant(...)`, and return it")
        )
    scopes = [parameters] * len(node.operands)
    if node.operator in BINDERS:
        while any(node.name in (name, about.symbol) for name, about in parameters):
            node = node._replace(name=f"{node.name}1")
        scopes[0] = [*parameters, Parameter(node.name, own_words(node.name))]
    parts = zip(node.operands, scopes, _kinds_of_operands(node, parameters), strict=True)
    operands = tuple(completed(operand, scope, is_empirical, wanted) for operand, scope, wanted in parts)
    units = [parameter.about.unit for parameter in parameters]
    if node.operator in COMPARISONS:
        _require_an_option(operands, parameters)
        if not is_empirical:
            operands = tuple(_in_unit_of(other, side, units) for side, other in (operands, operands[::-1]))
    elif node.operator in FUNCTIONS and FUNCTIONS[node.operator].units == "of an angle":
        operands = (in_radians(operands[0], units, is_empirical),)
    return node._replace(operands=operands)


def _kind(node: Node, parameters: Sequence[Parameter]) -> type:
    if isinstance(node, Operation):
        return bool if node.operator in TESTS else str if node.operator == "word" else Fraction
    return kind_of(parameters[node.position].about) if isinstance(node, Slot) else Fraction


def _kinds_of_operands(node: Operation, parameters: Sequence[Parameter]) -> list[type]:
    count = len(node.operands)
    if node.operator in ("=", "!="):
        return [_kind(node.operands[0], parameters)] * count
    if node.operator == "if":
        return [bool, Fraction] * (count // 2) + [Fraction] * (count % 2)
    if node.operator == "lookup":
        return [Fraction, bool]
    return [bool if node.operator in ("and", "or", "not") else Fraction] * count


def _require_an_option(sides: Sequence[Node], parameters: Sequence[Parameter]) -> None:
    for slot, word in (sides, sides[::-1]):
        if isinstance(slot, Slot) and isinstance(word, Operation):
            name, about = parameters[slot.position]
            if isinstance(about, Choice) and word.name not in about.options:
                message = _("`{word}` is not one of the choices of `{name}`", word=word.name, name=name)
                raise PluginError(
                    "plugin-formula", message, suggestion(word.name, about.options) or _("Check how it is declared")
                )


def _in_unit_of(other: Node, side: Node, units: Sequence[Unit]) -> Node:
    """Only a parameter's own unit is plain to see. Any other, such as the min/h of a ratio, is left to the proof."""
    number, unit = constant_value(side), unit_of(other, units)
    is_declared = unit.factors and any(units[at] == unit for at in slots_in(other))
    return (
        Number(number, unit, written=True)
        if number is not None and is_declared and not unit_of(side, units).factors
        else side
    )
