"""Reads consist messages 02, 902 and 904 (form ДУ-1). Each is a table of its wagons, listed from the train's head."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from specengine.base.diagnostics import Diagnostic, Place, SpecError, suggestion
from specengine.base.messages import Message, _, first_few
from specengine.spec.tables.raw_rows import Layout, Row, excerpt, tidy

_OPENING = re.compile(r"\(: ?(?:0{1,3}2|0?90[24])(?=\s+[0-9])")
_END = re.compile(r":\)|\(:")
_STATION = "[0-9]{4,6}"
_FIRST_PHRASE = (
    (_STATION, _("the code of the sending station")),
    ("[0-9]{1,4}", _("the train's number")),
    (_STATION, _("the code of the forming station")),
    ("[0-9]{1,3}", _("the number of the consist")),
    (_STATION, _("the code of the train's destination")),
    ("[12]", _("the listing flag, 1 or 2")),
)
_WAGON_PHRASE = (
    ("[0-9]{1,3}", _("the wagon's position")),
    ("[0-9]{8}", _("a wagon number of 8 digits")),
    ("[0-9]|[0-9]{4}", _("the mark of the bearings, of 1 or 4 digits")),
    ("[0-9]{1,3}", _("the cargo in tonnes")),
    ("[0-9]{5,6}", _("a destination code of 5 or 6 digits")),
)
_TRAIN, _FLAG = 1, 5
_NUMBER, _DESTINATION = 1, 4
_MOST_CODES_SHOWN = 3


class _Field(NamedTuple):
    text: str
    place: Place


class ConsistMessage(Layout):
    """It is parsed only when read, so a broken one stops no other train."""

    def __init__(self, place: Place, body: str, is_closed: bool) -> None:
        super().__init__(place)
        self._body, self._is_closed = body, is_closed
        self._places: dict[int, tuple[Place, Place]] = {}
        self.train = "".join(body.split(maxsplit=_TRAIN + 1)[_TRAIN : _TRAIN + 1])

    def head(self, count: int) -> Sequence[Row]:
        return [Row(self.place.line, ("number", "destination"))]

    def rows(self) -> Iterator[Row]:
        first, *wagons = self._phrases()
        _require(first, _FIRST_PHRASE)
        for position, phrase in enumerate(wagons, start=1):
            _require(phrase, _WAGON_PHRASE)
            if int(phrase[0].text) != position:
                message = _(
                    "Wagon {position} should come here, and this is {text}", position=position, text=phrase[0].text
                )
                raise _broken(message, phrase[0].place)
        _require_a_phrase_a_line([first, *wagons])
        if not self._is_closed:
            raise _broken(_("The message ends here without its closing `:)`"), [first, *wagons][-1][-1].place)
        if not wagons:
            raise _broken(_("The train has no wagons"), self.place)
        self.diagnostics = list(_doubts(first, wagons))
        yield from self.head(1)
        for phrase in wagons if first[_FLAG].text == "1" else reversed(wagons):
            number, destination = phrase[_NUMBER], phrase[_DESTINATION]
            self._places[number.place.line] = number.place, destination.place
            yield Row(number.place.line, (number.text, destination.text))

    def cell_place(self, row: Row, index: int) -> Place:
        return self._places[row.line][index] if row.line in self._places else self.place

    def row_place(self, row: Row) -> Place:
        return self.cell_place(row, 0)

    def _phrases(self) -> Iterator[list[_Field]]:
        file, top, column, length, _sheet = self.place
        for number, line in enumerate(self._body.split("\n")):
            start = 1 if number else column + length
            words = ((tidy(word[0]), word.start()) for word in re.finditer(r"\S+", line))
            if fields := [_Field(text, Place(file, top + number, start + at, len(text))) for text, at in words if text]:
                yield fields


def consist_messages(text: str, file: str, train: str | None) -> list[ConsistMessage]:
    """The messages in a text, if it has any; or the one for this train. A train's second is `2101/2`, and so on."""
    messages, line, done = [], 1, 0
    for opening in _OPENING.finditer(text):
        line, done = line + text.count("\n", done, opening.start()), opening.start()
        end = _END.search(text, opening.end())
        place = Place(file, line, done - text.rfind("\n", 0, done), len(opening[0]))
        messages.append(ConsistMessage(place, text[opening.end() : end and end.start()], bool(end and end[0] == ":)")))
    if train is None or not messages:
        return messages
    counts, seen, named = Counter(message.train for message in messages), Counter[str](), {}
    for message in messages:
        seen[message.train] += 1
        named[message.train + f"/{seen[message.train]}" * (counts[message.train] > 1)] = message
    if train in named:
        return [named[train]]
    if counts[train]:
        problem = _("`{name}` has {count} messages for train {train}", name=file, count=counts[train], train=train)
        raise SpecError(
            "unknown-train", problem, hint=_('Name one after the file: `sheet "{name}"`', name=f"{train}/2")
        )
    hint = _('{choices} (name the block after its train, or write `sheet "…"`)', choices=suggestion(train, named))
    raise SpecError("unknown-train", _("`{name}` has no message for train {train}", name=file, train=train), hint=hint)


def has_right_check_digit(code: str) -> bool:
    """A station code's last digit is the remainder by 11 of the others, weighted from 1; failing that, from 3."""
    remainders = (sum(int(digit) * weight for weight, digit in enumerate(code[:-1], first)) % 11 for first in (1, 3))
    return int(code[-1]) == next((remainder for remainder in remainders if remainder < 10), 0)


def _require(phrase: Sequence[_Field], form: Sequence[tuple[str, Message]]) -> None:
    for (text, place), (pattern, wanted) in zip(phrase, form, strict=False):
        if not re.fullmatch(pattern, text):
            raise _broken(_("This should be {wanted}, and is `{value}`", wanted=wanted, value=excerpt(text)), place)
    if len(phrase) < len(form):
        raise _broken(_("The phrase ends before {wanted}", wanted=form[len(phrase)][1]), phrase[-1].place)


def _require_a_phrase_a_line(phrases: Sequence[Sequence[_Field]]) -> None:
    """Among the fields that are passed over, a last wagon whose line break is lost would go unnoticed."""
    last = phrases[-1]
    for position, number in pairwise(last[1:]):
        if re.fullmatch(f"0*{len(phrases)}", position.text) and re.fullmatch("[0-9]{8}", number.text):
            raise _broken(_("Another wagon seems to start here, on the same line"), position.place)


def _broken(message: Message, place: Place) -> SpecError:
    return SpecError("bad-message", message, place, _("Check the message against its source, or ask for it again"))


def _doubts(first: Sequence[_Field], wagons: Sequence[Sequence[_Field]]) -> Iterator[Diagnostic]:
    if first[_FLAG].text == "2":
        message = _("Listing flag 2 was taken to mean that the wagons are listed from the tail, which is unconfirmed")
        hint = _("Check the order of the wagons; `first_off` turns it round")
        yield Diagnostic("warning", "listing-flag", message, first[_FLAG].place, hint)
    if wrong := [phrase[_DESTINATION] for phrase in wagons if not has_right_check_digit(phrase[_DESTINATION].text)]:
        codes = first_few(list(dict.fromkeys(field.text for field in wrong)), _MOST_CODES_SHOWN)
        message = _("These station codes have a wrong check digit: {codes}", codes=codes)
        yield Diagnostic("warning", "check-digit", message, wrong[0].place, _("Check them; a few real codes do fail"))
