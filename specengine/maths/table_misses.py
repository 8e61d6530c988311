"""Words the error for a look-up that finds no row, or an interpolation outside its table."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import datetime
from fractions import Fraction
from typing import Any, Protocol

from specengine.base.diagnostics import Related, SpecError
from specengine.base.messages import Message, _, first_few

_MOST_LABELS = 6


class Cell(Protocol):
    @property
    def magnitude(self) -> Any: ...


def outside_table(
    sought: Mapping[str, Cell], columns: Mapping[str, Sequence[Cell]], related: Sequence[Related]
) -> SpecError:
    """It shows the values that were looked for, and what the table has."""
    wanted = [_("{path} = {value}", path=name, value=value) for name, value in sought.items()]
    extents = [_extent(name, column) for name, column in columns.items()]
    message = (
        _("The table has nothing for {wanted}: {extents}", wanted=wanted, extents=extents)
        if wanted
        else _("No row of the table meets the condition: {extents}", extents=extents)
    )
    hint = _("Nothing is extrapolated. Check the inputs, or give a table that covers them")
    return SpecError("outside-table", message, hint=hint, related=related)


def _extent(name: str, column: Sequence[Cell]) -> Message:
    if column and isinstance(column[0].magnitude, Fraction | datetime):
        low, high = (pick(column, key=lambda cell: cell.magnitude) for pick in (min, max))
        return _("`{name}` runs from {low} to {high}", name=name, low=low, high=high)
    labels = first_few(list(dict.fromkeys(map(str, column))), _MOST_LABELS)
    return _("`{name}` has {labels}", name=name, labels=labels or _("no rows"))
