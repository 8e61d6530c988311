"""Words the error for a look-up that finds no row, or an interpolation outside its table."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from specengine.base.diagnostics import Related, SpecError
from specengine.base.messages import Message, _, first_few
from specengine.maths.expression import Operation, slots_in
from specengine.maths.quantities import Parameter
from specengine.maths.values import Value

_MOST_LABELS = 6


def outside_table(
    reader: Operation, parameters: Sequence[Parameter], arguments: Sequence[Value | tuple[Value, ...]]
) -> SpecError:
    """It shows the values that were looked for, and what the table has."""
    used = [(parameters[at].name, arguments[at]) for at in slots_in(Operation("+", reader.operands[1:]))]
    sought = [(name, given) for name, given in used if isinstance(given, Value)]
    wanted = [_("{path} = {value}", path=name, value=value) for name, value in sought]
    extents = [_extent(name, given) for name, given in used if isinstance(given, tuple)]
    message = (
        _("The table has nothing for {wanted}: {extents}", wanted=wanted, extents=extents)
        if wanted
        else _("No row of the table meets the condition: {extents}", extents=extents)
    )
    related = [Related(value.place, _("this is {value}", value=value)) for _name, value in sought if value.place]
    hint = _("Nothing is extrapolated. Check the inputs, or give a table that covers them")
    return SpecError("outside-table", message, hint=hint, related=related)


def _extent(name: str, column: Sequence[Value]) -> Message:
    if column and isinstance(column[0].magnitude, Fraction):
        low, high = (pick(column, key=lambda cell: cell.number) for pick in (min, max))
        return _("`{name}` runs from {low} to {high}", name=name, low=low, high=high)
    labels = first_few(list(dict.fromkeys(map(str, column))), _MOST_LABELS)
    return _("`{name}` has {labels}", name=name, labels=labels or _("no rows"))
