"""Tells from its uses what a method's input holds, where no `in` says so: a number, a label, or yes or no."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction

from specengine.maths.units import SUPERSCRIPTS
from specengine.spec.syntax import nodes
from specengine.spec.syntax.nodes import Expression

Name = tuple[str, ...]
"""A name of the method; for a column, its table's and its own."""


class Uses:
    """`definitions` has each name that the method declares, with its expression or its default."""

    def __init__(self, definitions: Mapping[Name, Expression | None]) -> None:
        self._definitions = definitions
        self._types: dict[Name, set[type]] = {name: set() for name in definitions}
        self._compared: list[tuple[Name, Name]] = []
        self.used: set[Name] = set()
        for name, expression in definitions.items():
            if expression is not None and (kind := self._type_written(expression, name[:-1])):
                self._types[name].add(kind)

    def name_of(self, expression: Expression, table: Name) -> Name | None:
        """What a path means, in the method or in a row of this table."""
        if not isinstance(expression, nodes.Path):
            return None
        words = tuple(key for key in expression.keys if isinstance(key, str))
        spellings = (words, (*words[:-1], words[-1].rstrip(SUPERSCRIPTS)))
        return next((it for own in spellings for it in ((*table, *own), own) if it in self._definitions), None)

    def names_in(self, expression: Expression | None, table: Name) -> set[Name]:
        parts = () if expression is None else nodes.parts_of(expression)
        return set(filter(None, (self.name_of(part, table) for part in parts)))

    def add(self, expression: Expression, table: Name, wanted: type | None, is_a_key: bool = False) -> None:
        """`is_a_key` within the condition of a look-up, where two inputs that are only matched are labels."""
        expression = nodes.unbracketed(expression)
        if name := self.name_of(expression, table):
            self.used.add(name)
            self._types[name].update(filter(None, [wanted]))
        elif isinstance(expression, nodes.Relation) and expression.operators in (["="], ["!="]):
            left, right = map(nodes.unbracketed, expression.operands)
            for side, other in ((left, right), (right, left)):
                twin = self.name_of(other, table)
                self.add(side, table, None if twin else self._type_written(other, table) or Fraction)
                if twin and (name := self.name_of(side, table)):
                    self._compared.append((name, twin))
                    self._types[name].update([object] * is_a_key)
        else:
            for operand, kind in _operands(expression):
                is_lookup = isinstance(expression, nodes.Call) and expression.function.text == "lookup"
                self.add(operand, table, kind, is_a_key or is_lookup)

    def type_of(self, name: Name) -> type:
        """One that nothing uses is a label, such as the name of a row."""
        alike = [name]
        for known in alike:
            alike += [twin for one, twin in self._compared if one == known and twin not in alike]
        found = {kind for it in alike for kind in self._types[it]}
        usual = str if object in found or len(alike) == 1 else Fraction
        return next((kind for kind in (Fraction, bool, str) if kind in found), usual)

    def settle(self, name: Name, kind: type) -> None:
        self._types[name] = {kind}

    def _type_written(self, expression: Expression, table: Name) -> type | None:
        expression = nodes.unbracketed(expression)
        if isinstance(expression, nodes.Path):
            is_a_word = len(expression.steps) == 1 and expression.keys[0] not in ("pi", "π")
            return str if is_a_word and not self.name_of(expression, table) else None
        if isinstance(expression, nodes.Call) and expression.function.text in ("if", "lookup", "previous"):
            is_a_case = expression.function.text != "lookup" and expression.arguments
            return self._type_written(expression.arguments[-1], table) if is_a_case else None
        if isinstance(expression, nodes.Truth) or nodes.is_logical(expression):
            return bool
        return str if isinstance(expression, nodes.StringLiteral) else Fraction


def _operands(expression: Expression) -> Iterable[tuple[Expression, type | None]]:
    """Each with what it has to be, if anything."""
    operands = list(nodes.operands_of(expression))
    function = expression.function.text if isinstance(expression, nodes.Call) else None
    if function in ("if", "lookup"):
        tests = operands[:-1:2] if function == "if" else operands[1:]
        return ((it, bool if any(it is test for test in tests) else Fraction) for it in operands)
    is_joined = nodes.is_logical(expression) and not isinstance(expression, nodes.Relation)
    return ((it, bool if is_joined else None if function == "count" else Fraction) for it in operands)
