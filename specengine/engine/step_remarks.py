"""What a formula's step says besides its numbers: why this case, which rows, how near a root is."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from specengine.base.messages import Message, _
from specengine.base.plugin_errors import PluginError
from specengine.maths.conditions import Comparison
from specengine.maths.evaluator import Evaluator
from specengine.maths.expression import Node, Operation, Slot, gap_of, slots_in, walk
from specengine.maths.formula import Applied, magnitudes
from specengine.maths.layout import lay_out
from specengine.maths.locale import Locale
from specengine.maths.numbers import show
from specengine.maths.origins import Constant, Origin
from specengine.maths.plain_text import plain
from specengine.maths.quantities import NAMELESS
from specengine.maths.substitution import symbol_of
from specengine.maths.unit_proof import unit_of
from specengine.maths.units import ONE
from specengine.maths.values import Value


def remarks(value: Value) -> Iterator[Message]:
    origin = value.origin
    if not isinstance(origin, Applied):
        return
    formula = origin.formula
    if formula.is_empirical:
        yield _("This formula is empirical: its units are stated, not proved")
    if formula.is_implicit:
        residual = abs(
            Evaluator(gap_of(formula.tree), is_a_part=True)([*magnitudes(origin.arguments), value.number], False)[0]
        )
        yield _(
            "Solved numerically: no other root was found within the bounds, and the residual is {residual}",
            residual=Fraction(show(residual)),
        )
    for table, rows in _rows_read(origin).items() if formula.has_cases else ():
        yield _("Rows read in `{table}`: {rows}", table=table, rows=sorted(rows))


def case_reasons(origin: Applied, locale: Locale) -> Iterator[tuple[Comparison | Value, tuple[str, ...]]]:
    """What made a formula take its case: comparisons that hold, or flags, with the name of each side."""
    symbols = [symbol_of(parameter.about, locale) for parameter in origin.formula.parameters]
    leaves = [
        [it] * len(given) if isinstance(given, tuple) else it
        for it, given in zip(symbols, origin.arguments, strict=True)
    ]

    def name(side: Node) -> str:
        return plain(lay_out(side, leaves, stacked=False, units=True, say=locale.text), locale) * bool(slots_in(side))

    for reason in origin.case_taken().reasons:
        if isinstance(reason, Operation):
            left, right = (_side(origin, side) for side in reason.operands)
            yield Comparison(left, reason.operator, right), tuple(map(name, reason.operands))
        else:
            yield _side(origin, reason), (name(reason),)


def _side(origin: Applied, side: Node) -> Value:
    if isinstance(side, Slot):
        given = origin.arguments[side.position]
        return given[side.row or 0] if isinstance(given, tuple) else given
    if isinstance(side, Operation) and side.operator == "word":
        return Value(side.name, ONE, Constant(), NAMELESS)
    number, exact = Evaluator(side, is_a_part=True)(magnitudes(origin.arguments))
    unit = ONE
    with suppress(PluginError):  # A spec may add wagons to a bare number, which a plugin may not.
        if not origin.formula.is_empirical:
            unit = unit_of(side, [parameter.about.unit for parameter in origin.formula.parameters])
    return Value(number, unit, Origin(), NAMELESS, exact=exact)


def _rows_read(origin: Applied) -> dict[str, set[int]]:
    """By the table's path, or the list's name."""
    taken, rows = origin.case_taken(), dict[str, set[int]]()
    for slot in (part for part in walk(taken.tree) if isinstance(part, Slot) and part.row in taken.rows):
        assert slot.row is not None
        table, _bracket, rest = (_side(origin, slot).path or "").rpartition("[")
        name, row = (
            (table, int(rest.partition("]")[0]))
            if table
            else (origin.formula.parameters[slot.position].name, slot.row + 1)
        )
        rows.setdefault(name, set()).add(row)
    return rows
