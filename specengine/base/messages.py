"""Text that is translated when it is shown. The English wording is its key in the catalogue."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeVar

from specengine.base.printing import printed

Item = TypeVar("Item")
GAP = re.compile(r"\{(\w+)\}")


class Message(NamedTuple):
    """English wording with `{name}` gaps, and what fills them.

    A gap takes a string (the user's own text: never translated), a number, a unit, a value, another message, or a
    sequence of these, which is joined with commas.
    """

    template: str
    arguments: tuple[tuple[str, object], ...] = ()

    def __str__(self) -> str:
        return printed("message_text", self)


Text = Message | str
"""Anything shown to a reader: a message, or the user's own words."""


def _(template: str, /, **arguments: object) -> Message:
    """Mark English wording for translation: `_("Track {name} is full", name=name)`."""
    return Message(template, tuple((gap, _frozen(filler)) for gap, filler in arguments.items()))


def as_message(wording: Text) -> Message:
    """Declarations take plain strings, which are the author's English and so are translatable."""
    return wording if isinstance(wording, Message) else Message(wording)


def verbatim(text: str) -> Message:
    """A label in the user's own words. Unlike a plain string, it is not taken for a name."""
    return _("{text}", text=text)


def as_messages(wordings: Text | Iterable[Text]) -> tuple[Message, ...]:
    """A lone wording is one item, and not its letters."""
    return (as_message(wordings),) if isinstance(wordings, str | Message) else tuple(map(as_message, wordings))


def first_few(items: Sequence[Item], most: int, counted: bool = False) -> list[Item | Text]:
    """At most so many items; then, if there are more, `…` or how many."""
    rest = _("… and {count} more", count=len(items) - most) if counted else "…"
    return [*items[:most], *[rest] * (len(items) > most)]


def _frozen(filler: object) -> object:
    if isinstance(filler, list):
        return tuple(filler)
    return Fraction(repr(filler)) if isinstance(filler, float) else filler
