"""The values that a sweep gives one input: a range, or a list."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import islice
from numbers import Real
from typing import NamedTuple

from specengine.base import limits
from specengine.base.diagnostics import SpecError
from specengine.base.messages import Message, _
from specengine.maths.numbers import exact_number
from specengine.maths.units import Unit
from specengine.maths.values import Value, as_magnitude
from specengine.whatif.varied_input import Amount, Input

Level = tuple[Fraction, Amount] | str
"""A number in the input's unit, with the way that it was written; or text in the station language."""
Levels = str | Iterable[object]

_QUOTED = r'"(?:\\.|[^"\\])*"|«[^»]*»|[“„][^“”]*[“”]'
_PATH_AND_VALUES = re.compile(rf'((?:{_QUOTED}|[^="])+)=(.*)', re.DOTALL)
_RANGE = re.compile(r'([^:"]*?)\.\.(?!\.)([^:"]*)(?::([^:"]*))?')
_TOKEN = re.compile(rf"{_QUOTED}|,\s|.", re.DOTALL)
_BRACKETED = re.compile(r"\[(.*)\]([^\[\]]*)", re.DOTALL)
_DECIMALS_AFTER_A_COMMA = re.compile(r"0[0-9]")


class Axis(NamedTuple):
    """`level(n)` is the nth of `size` values. `written_in` is the unit that its user wrote, if it is of numbers."""

    input: Input
    size: int
    level: Callable[[int], Level]
    written_in: Unit | None = None


def split_path(text: str) -> tuple[str, str]:
    """`PATH=VALUES`, taken apart."""
    match = _PATH_AND_VALUES.fullmatch(text)
    if match is None or not match[2].strip():
        raise SpecError("syntax", _("`{text}` is not of the form PATH=VALUES", text=text), hint=_how_to_write())
    return match[1], match[2]


def read_axis(varied: Input, levels: Levels) -> Axis:
    """Text is a range or a list. Python's numbers are taken in the input's own unit."""
    if isinstance(levels, str):
        parts = _RANGE.fullmatch(levels)
        return _range(varied, levels, parts.groups()) if parts else _list(varied, _items(varied, levels.strip()))
    items = list(islice(levels, limits.SWEEP_POINTS + 1))
    require_within_limit(len(items))
    return _list(varied, [_python_item(varied, item) for item in items])


def read_bounds(varied: Input, text: str) -> tuple[Fraction, Fraction]:
    """`LOW..HIGH`, in the input's unit."""
    parts = _RANGE.fullmatch(text)
    if parts is None or parts[3] is not None:
        message = _("`{text}` is not of the form LOW..HIGH", text=text)
        raise SpecError("syntax", message, hint=_("Write, for example, `{example}`", example="3..12 km/h"))
    numbers, _unit = varied.in_own_unit(_amounts(varied, text, parts.groups()[:2]))
    return min(numbers), max(numbers)


def require_within_limit(points: int) -> None:
    if points > limits.SWEEP_POINTS:
        message = _("This sweep has more points than the limit of {limit}", limit=limits.SWEEP_POINTS)
        raise SpecError("limit", message, hint=_("Take longer steps, or vary fewer inputs"))


def _range(varied: Input, text: str, parts: Sequence[str | None]) -> Axis:
    amounts = _amounts(varied, text, ["1" if part is None else part for part in parts])
    (start, end, step), written_in = varied.in_own_unit(amounts)
    if step == 0 or (step < 0 and start < end):
        raise SpecError(
            "out-of-range", _("The step of `{text}` never reaches its end", text=text), hint=_how_to_write()
        )
    step = abs(step) if start <= end else -abs(step)
    last = math.ceil((end - start) / step)
    written = Amount(Fraction(0), amounts[1].unit or written_in)
    return Axis(varied, last + 1, lambda at: (end if at == last else start + at * step, written), written_in)


def _amounts(varied: Input, text: str, parts: Iterable[str]) -> list[Amount]:
    if not varied.is_number:
        message = _("`{path}` is not a number, so it has no range", path=varied.path)
        raise SpecError("wrong-type", message, hint=_("List its values, with commas between them"))
    amounts = [varied.read(part) if part.strip() else None for part in parts]
    if None in amounts:
        raise SpecError("syntax", _("The range `{text}` is not made of numbers", text=text), hint=_how_to_write())
    return [amount for amount in amounts if amount]


def _list(varied: Input, items: Sequence[Amount | str]) -> Axis:
    if not items:
        raise SpecError("syntax", _("`{path}` is given no values", path=varied.path), hint=_how_to_write())
    amounts = [item for item in items if isinstance(item, Amount)]
    numbers, written_in = varied.in_own_unit(amounts)
    values = zip(numbers, (amount._replace(unit=amount.unit or written_in) for amount in amounts), strict=True)
    levels = [item if isinstance(item, str) else next(values) for item in items]
    return Axis(varied, len(levels), levels.__getitem__, written_in if amounts else None)


def _items(varied: Input, text: str) -> list[Amount | str]:
    parts = _split(text)
    if len(parts) == 1 and (bracketed := _BRACKETED.fullmatch(text)) and (varied.is_number or not bracketed[2]):
        parts = _split(bracketed[1])
        parts[-1:] = [f"{part} {bracketed[2]}" for part in parts[-1:]]
    return [_text_item(varied, part) for part in parts]


def _split(text: str) -> list[str]:
    """A semicolon or a comma with a space parts the items. Where there is neither, any comma does: `1,2,3`."""
    for separators in ((";", ", "), (",",)):
        parts, depth = [""], 0
        for token in _TOKEN.findall(text):
            depth += (token in ("(", "[")) - (token in (")", "]"))
            if depth == 0 and (", " if token[0] == "," and token[1:] else token) in separators:
                parts.append("")
            else:
                parts[-1] += token
        if len(parts) > 1:
            break
    if separators == (",",) and (any(map(_DECIMALS_AFTER_A_COMMA.match, parts[1:])) or len(set(parts)) < len(parts)):
        message = _("It is not clear which commas of `{text}` are decimal", text=text)
        raise SpecError("syntax", message, hint=_("Write, for example, `{example}`", example="0,5; 0,75"))
    return [part.strip() for part in parts if part.strip()]


def _text_item(varied: Input, text: str) -> Amount | str:
    amount = varied.read(text)
    return amount if amount and varied.is_number else text


def _python_item(varied: Input, item: object) -> Amount | str:
    if isinstance(item, Value) and isinstance(item.magnitude, Fraction):
        return Amount(item.number, item.unit)
    if isinstance(item, bool):
        return "yes" if item else "no"
    if isinstance(item, Real) and varied.is_number and math.isfinite(item):
        number = as_magnitude(item)
        return Amount(number if isinstance(number, Fraction) else exact_number(float(item)), varied.unit)
    return _text_item(varied, str(item))


def _how_to_write() -> Message:
    return _("Write a range with its step, `0..100:2 %`, or a list, `4, 6, 8 km/h`")
