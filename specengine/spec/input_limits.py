"""Reads the `where` of a method's input as the range or the choices that a plugin would declare."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from specengine.maths.functions import ROUNDINGS
from specengine.maths.units import ONE, Unit, conversion
from specengine.spec.clauses import Author
from specengine.spec.syntax import nodes
from specengine.spec.syntax.nodes import Expression

_BOUNDS = {">=": "minimum", ">": "above", "<=": "maximum", "<": "below"}
_MIRRORED = str.maketrans("<>", "><")


def range_in(where: nodes.Input, unit: Unit, author: Author) -> tuple[dict[str, Any], list[Expression]]:
    """The options of a `Quantity`, and the conditions that those cannot express."""
    options: dict[str, Any] = {}
    others = []
    for part in _parts(where.condition, "and"):
        option, setting = _option(part, where.name.text, unit, author)
        if option is None or option in options:
            others.append(part)
        else:
            options[option] = setting
    return options, others


def choices_in(where: nodes.Input) -> list[str]:
    """The words of `x = "a" or x = "b"`; none for any other condition."""
    words = []
    for part in _parts(where.condition, "or"):
        match part:
            case nodes.Relation(_, ["="], [nodes.Path(keys=[name]), nodes.StringLiteral(_, word)]) if (
                name == where.name.text
            ):
                words.append(word)
            case _:
                return []
    return words


def _parts(condition: Expression | None, joined_by: str) -> list[Expression]:
    if condition is None:
        return []
    condition = nodes.unbracketed(condition)
    if isinstance(condition, nodes.Chain) and condition.operators[0] == joined_by:
        return [part for operand in condition.operands for part in _parts(operand, joined_by)]
    if isinstance(condition, nodes.Relation) and joined_by == "and":
        place, signs, sides = condition
        return [nodes.Relation(place, [sign], sides[at : at + 2]) for at, sign in enumerate(signs)]
    return [condition]


def _option(part: Expression, name: str, unit: Unit, author: Author) -> tuple[str | None, object]:
    if not isinstance(part, nodes.Relation):
        return None, None
    (sign,), (left, right) = part.operators, part.operands
    if not (isinstance(left, nodes.Path) and left.keys == (name,)):
        sign, left, right = sign.translate(_MIRRORED), right, left
    match left, right:
        case nodes.Path(keys=[own]), nodes.NumberLiteral() as literal if own == name and sign in _BOUNDS:
            is_bare_zero = not (literal.number.value or literal.unit)
            factor = Fraction(1) if is_bare_zero else conversion(author.unit(literal.unit) or ONE, unit)
            if factor is not None and not unit.pi_power and (literal.unit or factor == 1):
                return _BOUNDS[sign], literal.number.value * factor
        case nodes.Path(keys=[own]), nodes.Call(_, function, [nodes.Path(keys=[rounded])]):
            if own == rounded == name and sign == "=" and function.text in ROUNDINGS:
                return "whole", True
    return None, None
