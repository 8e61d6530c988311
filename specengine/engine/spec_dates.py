"""What a spec's expression can do with dates and times: take one from another, or compare two."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime

from specengine.base.diagnostics import Diagnostic, SpecError
from specengine.base.messages import _
from specengine.engine.call_forms import name_of
from specengine.engine.formula_builder import FormulaBuilder
from specengine.engine.lists import first_item, side_by_side
from specengine.engine.terms import Term
from specengine.engine.traits import HALF_A_DAY, Traits, is_a_clock
from specengine.maths.expression import ELAPSED, Operation
from specengine.maths.quantities import Moment
from specengine.maths.values import Value
from specengine.spec.syntax import nodes
from specengine.spec.syntax.nodes import Expression
from specengine.spec.syntax.spelling import spelt


def added(
    builder: FormulaBuilder, operators: Sequence[str], operands: Sequence[Expression]
) -> tuple[Sequence[str], list[Term]]:
    """The signs and terms of a sum, where a date that is added and one that is taken away make one duration."""
    signs = ["+", *operators]
    if list(operators) == ["-"] and _passes_midnight(builder, operands):
        message = _("These times have no dates, so one after midnight less one before it is negative")
        hint = _("Give the dates, or write `if(end < start; end - start + 24 h; end - start)`")
        builder.report([Diagnostic("warning", "doubtful-time", message, operands[0].place, hint)])
    taken = [at for at, sign in enumerate(signs) if sign == "-" and _is_a_date(builder, operands[at])]
    given = [at for at, sign in enumerate(signs) if taken and sign == "+" and _is_a_date(builder, operands[at])]
    pairs = {min(pair): pair for pair in zip(given, taken, strict=False)}  # A date left over is refused as any other.
    joined = {max(pair) for pair in pairs.values()}
    kept = [at for at in range(len(signs)) if at not in joined]
    terms = [
        _duration(builder, [operands[it] for it in pairs[at]]) if at in pairs else builder.term(operands[at])
        for at in kept
    ]
    return ["+" if at in pairs else signs[at] for at in kept[1:]], terms


def are_dates(values: Sequence[Value]) -> bool:
    return all(isinstance(first_item(value).magnitude, datetime) for value in values)


def on_dates(builder: FormulaBuilder, operator: str, sides: Sequence[Expression], values: Sequence[Value]) -> Operation:
    slots = (
        builder.slot(nodes.unbracketed(side), value, side.place, datetime)
        for side, value in zip(sides, values, strict=True)
    )
    return Operation(operator, tuple(slots))


def _passes_midnight(builder: FormulaBuilder, sides: Sequence[Expression]) -> bool:
    """A formula with an `if` is trusted to allow for it."""
    are_cells = all(isinstance(side, nodes.Path) or name_of(side) == "previous" for side in sides)
    if not are_cells or builder.has_cases:
        return False
    values = [builder.reader.value(side) for side in sides]
    if not all(is_a_clock(first_item(value)) for value in values):
        return False
    parts = [
        (spelt(side), list(it.items) if isinstance(it.magnitude, tuple) else it)
        for side, it in zip(sides, values, strict=True)
    ]
    pairs: list[list[Value]] | None = side_by_side(parts, sides[0].place)
    return any(
        end.number + HALF_A_DAY < start.number <= 2 * HALF_A_DAY
        for end, start in ([values] if pairs is None else pairs)
    )


def _is_a_date(builder: FormulaBuilder, expression: Expression) -> bool:
    return builder.reader.is_wordy(expression) and are_dates([builder.reader.value(expression)])


def _duration(builder: FormulaBuilder, sides: Sequence[Expression]) -> Term:
    place = nodes.span(*sorted(side.place for side in sides))
    if builder.takes_bare_numbers:
        hint = _("Name the difference of the two times in a `let`, in the unit that the formula expects")
        raise SpecError("wrong-dimension", _("An empirical formula takes bare numbers"), place, hint)
    node = on_dates(builder, ELAPSED, sides, [builder.reader.value(side) for side in sides])
    return Term(node, Moment.unit, place, Traits(raw_unit=Moment.unit))
