"""Turns the station codes in a consist into destinations, by a table of ranges."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import Annotated, Any

from specengine.base.messages import _
from specengine.maths.procedures import Evidence
from specengine.maths.quantities import Label, ListOf
from specengine.maths.values import Value, listed
from specengine.plugin.blocks import Block, Row, Table
from specengine.plugin.sources import OWN

_COMPARED = 4
"""Codes are written with 4 to 6 digits, and are compared by those that they all have."""
_CODE = Label("Station code")


class CodeRange(Row):
    from_: Annotated[Value, Label("First station code")]
    to: Annotated[Value, Label("Last station code")]
    destination: Annotated[Value, Label("Destination")]


def name_destinations(train: Any, wagons: Sequence[dict[str, Value]]) -> None:
    """Each wagon's code gives way to its destination, as the finding of one procedure."""
    ranges, codes = _ranges(train, train.codes), [wagon["destination"] for wagon in wagons]
    names = {}
    for code in codes:
        start = _start(train, code)
        name = next((name for first, last, name in ranges if first <= start <= last), None)
        if name is None:
            message = _("No range of `codes` holds the station code {code}", code=code.text)
            raise train.error("unknown-destination", message, at=code, hint=_("Add a row for it to `codes`"))
        names[code.text] = name
    found = [(code, count, names[code]) for code, count in sorted(Counter(code.text for code in codes).items())]
    as_written = [Value(code.magnitude, code.unit, code.origin, _CODE, None, code.written) for code in codes]
    naming = OWN.procedure(
        "Finding the destinations by their station codes",
        inputs=[listed(as_written, ListOf(_CODE)), train.codes],
        evidence=[Evidence(_("Station codes in the consist"), [_CODE.label, _("Rows"), _("Destination")], found)],
    )
    for wagon, code in zip(wagons, codes, strict=True):
        wagon["destination"] = naming.answer(code.about, names[code.text]).named(code.about, code.path, code.written)


def _ranges(train: Block, table: Table[CodeRange]) -> list[tuple[str, str, str]]:
    ranges = [(_start(train, row.from_), _start(train, row.to), row.destination.text) for row in table]
    bounds = [*table.column("from"), *table.column("to")]
    longest = max((len(bound.text) for bound in bounds), default=0)
    if (short := next((bound for bound in bounds if len(bound.text) < longest), None)) is not None:
        message = _("The code {code} is shorter than others in its table, and may have lost a zero", code=short.text)
        train.warn("leading-zeros", message, at=short, hint=_("Write every code with the same number of digits"))
    for row, (first, last, _name) in zip(table, ranges, strict=True):
        if first > last:
            raise train.error("out-of-range", _("This range ends before it starts"), at=row, hint=_("Swap its ends"))
    return ranges


def _start(train: Block, code: Value) -> str:
    if not re.fullmatch("[0-9]{4,6}", code.text):
        message = _("`{text}` is not a station code of 4 to 6 digits", text=code.text)
        raise train.error("station-code", message, at=code, hint=_("Write it in full, with its leading zeros"))
    return code.text[:_COMPARED]
