"""Spells an expression out, as the name of something that a formula takes or an error mentions."""

from __future__ import annotations

from specengine.spec.syntax import nodes
from specengine.spec.syntax.nodes import Expression


def spelt(expression: Expression) -> str:
    match expression:
        case nodes.NumberLiteral(_place, text, _number, unit):
            return f"{text} {unit.text}" if unit else text
        case nodes.StringLiteral(_place, text):
            return f'"{text}"'
        case nodes.Truth(_place, holds):
            return "yes" if holds else "no"
        case nodes.Path():
            return str(expression)
        case nodes.Unary(_place, operator, operand):
            return f"{operator}{' ' * operator.isalpha()}{spelt(operand)}"
        case nodes.Chain(_place, signs, [first, *rest]) | nodes.Relation(_place, signs, [first, *rest]):
            return spelt(first) + "".join(f" {sign} {spelt(it)}" for sign, it in zip(signs, rest, strict=True))
        case nodes.Group(_place, inner):
            return f"({spelt(inner)})"
        case nodes.Call(_place, function, arguments):
            return f"{function.text}({'; '.join(map(spelt, arguments))})"
        case nodes.Listing(_place, items):
            return f"[{'; '.join(map(spelt, items))}]"
    return "table"
