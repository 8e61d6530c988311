"""Reads the numbers in cells, alone or in lists, with their units."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import NamedTuple

from specengine.base.diagnostics import SpecError
from specengine.base.messages import Text, _
from specengine.maths.numbers import MINUSES, WrittenNumber, read_number
from specengine.maths.units import Unit
from specengine.spec.tables.cells import Content
from specengine.spec.tables.heading_matching import Heading, Vocabulary
from specengine.spec.tables.raw_rows import excerpt

_AMOUNT = re.compile(rf"([₽₴₸€$]?) ?([{MINUSES}+]? ?[.,]?[0-9](?:[0-9_.,'’]| (?=[0-9]))*+(?:[eE][-+]?[0-9]+)?) ?(.*)")
_UNIT_START = re.compile(r"[^\W\d_]|[%‰°℃₽₴₸€$]|1/")
_CLOCK = re.compile(r"([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]{1,9})?))?")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
_THREE_DECIMALS = re.compile(rf"[{MINUSES}+]?[1-9][0-9]{{0,2}}[.,][0-9]{{3}}")


class Reading(NamedTuple):
    """What a cell's text means, wherever it stands."""

    content: Content | tuple[Reading, ...]
    unit: Unit | None = None
    decimals: int = 0
    doubtful_mark: str = ""
    """The comma or point of a number such as 1,052, which some would take for a thousand."""


def bad_cell(message: Text, hint: Text | None = None) -> SpecError:
    return SpecError("bad-cell", message, hint=hint)


def clock_hours(text: str) -> Fraction | None:
    """The hours in `36:30` or `0:09:30`."""
    clock = _CLOCK.fullmatch(text)
    if clock is None:
        return None
    minutes = int(clock[1]) * 60 + int(clock[2])
    return (minutes + Fraction(clock[3].replace(",", ".")) / 60) / 60 if clock[3] else Fraction(minutes, 60)


class NumberReader:
    """Reads one table's numbers, and gathers which decimal marks it is seen to use."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.decimal_marks: set[str] = set()

    def one(self, text: str, heading: Heading, is_stored: bool = False) -> Reading:
        """`is_stored` says that a workbook holds this as a number, so its spelling is ours and shows nothing."""
        if ":" in text and (hours := clock_hours(text)) is not None:
            return self._duration(text, hours, heading)
        number = read_number(text)
        digits, unit = text, heading.unit
        if number is None:
            number, digits, unit = self._amount(text, heading)
        mark = "" if is_stored else "," if "," in digits else "." if "." in digits else ""
        if mark and _THREE_DECIMALS.fullmatch(digits):
            return Reading(number.value, unit, number.decimals, mark)
        if mark:
            self.decimal_marks.add(mark)
        return Reading(number.value, unit, number.decimals)

    def several(self, text: str, heading: Heading, is_stored: bool = False) -> Reading:
        """A list. A unit written only after the last number is the unit of them all."""
        items: list[str] = []
        for word in _list_words(text, heading):
            if items and _UNIT_START.match(word):
                items[-1] += f" {word}"
            else:
                items.append(word)
        readings = [self.one(item, heading, is_stored) for item in items]
        has_unit = [not item[-1].isdigit() for item in items]
        if has_unit[-1] and not any(has_unit[:-1]):
            readings = [reading._replace(unit=readings[-1].unit) for reading in readings]
        units = {reading.unit for reading in readings}
        doubtful = next((reading.doubtful_mark for reading in readings if reading.doubtful_mark), "")
        return Reading(tuple(readings), units.pop() if len(units) == 1 else None, 0, doubtful)

    def _amount(self, text: str, heading: Heading) -> tuple[WrittenNumber, str, Unit | None]:
        """A number that has a unit, or is spelt more loosely than in a spec; its digits; and its unit."""
        amount = _AMOUNT.fullmatch(text.removeprefix("'"))
        if amount is None or (amount[3] and (amount[1] or not _UNIT_START.match(amount[3]))):
            raise not_a_number(text, heading)
        currency, digits, written_unit = amount.groups()
        number = _written(digits)
        if number is None:
            raise not_a_number(digits if _GROUPED.fullmatch(digits) else text, heading)
        if re.search(r"(?<!\^)(?<!\^-)[0-9]", written_unit.removeprefix("1/")):
            raise not_a_number(text, heading)
        return number, digits, self.vocabulary.unit(written_unit or currency) or heading.unit

    def _duration(self, text: str, hours: Fraction, heading: Heading) -> Reading:
        hour, minute = self.vocabulary.units.read("h"), self.vocabulary.units.read("min")
        unit = heading.unit or heading.column.unit
        times = [base.name for base, power in (unit.factors if unit else ()) if base.dimension == "time" and power > 0]
        if not times:
            raise not_a_number(text, heading)
        if times == ["h"]:
            return Reading(hours, hour)
        if text.count(":") == 2:
            return Reading(hours * 60, minute)
        raise bad_cell(
            _("`{text}` may be hours and minutes, or minutes and seconds", text=text),
            _("Write a number, or all three parts, as in `0:09:30`"),
        )


def _written(digits: str) -> WrittenNumber | None:
    if not digits.isdigit():
        digits = re.sub(r"(?<=[0-9])['’](?=[0-9])", " ", re.sub(r"^([^0-9.,]?) ", r"\1", digits))
        digits = re.sub(r"(?<![0-9])(?=[.,][0-9])", "0", digits, count=1)
    return read_number(digits)


def _list_words(text: str, heading: Heading) -> list[str]:
    text = re.sub(r"^\[(.*)\]", r"\1 ", text)
    words = [word for word in re.split(r",?[ ;]+|,$", text) if word]
    if not words:
        raise not_a_number(text, heading)
    if len(words) == 1 and (text.count(",") > 1 or ("," in text and "." in text)):
        words = [word for word in words[0].split(",") if word] or words
    elif len(words) == 1 and re.fullmatch("[1-9][0-9]*,[1-9][0-9]{2}", words[0]):
        raise bad_cell(
            _("`{text}` may be one number or two", text=excerpt(text)),
            _("Write `{one}` for one, or `{two}` for two", one=text.replace(",", "."), two=text.replace(",", ", ")),
        )
    if any(re.fullmatch("0[0-9]{2}(?:[.,][0-9]+)?", word) for word in words[1:]):
        raise bad_cell(
            _("In the list `{text}` a space or comma seems to group thousands", text=excerpt(text)),
            _("In a list write `1052` or `1_052`"),
        )
    return words


def not_a_number(text: str, heading: Heading, hint: Text | None = None) -> SpecError:
    if _GROUPED.fullmatch(text):
        hint = _("Group thousands with spaces or not at all: `1 052.5`")
    elif hint is None:
        hint = _("Write one number, such as `9.5` or `9,5`, with its unit if you like")
    return bad_cell(_("`{text}` in the column `{name}` is not a number", text=excerpt(text), name=heading.text), hint)
