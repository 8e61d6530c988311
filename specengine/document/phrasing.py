"""Turns messages and values into the spans of a report."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from specengine.base.messages import GAP, Message, Text, _
from specengine.document.anchors import Anchors
from specengine.document.parts import (
    Amount,
    Code,
    Emphasis,
    Items,
    Link,
    Maths,
    Paragraph,
    Span,
    Spans,
    Strong,
    ended_with,
    joined,
    punctuated,
)
from specengine.document.row_limits import MOST_ROWS
from specengine.document.subject import Subject
from specengine.engine.wording import caution
from specengine.maths.layout import symbol
from specengine.maths.locale import is_percentage
from specengine.maths.origins import Listed, Tabulated
from specengine.maths.quantities import About, Moment
from specengine.maths.values import Value

SOME_NUMBER = "2"
"""A unit is spelt after a list as it is after any number but 1."""

NO_BREAK = "\u00a0"
EQUALS = f"{NO_BREAK}={NO_BREAK}"
_MOST_ITEMS_ON_A_LINE = 12


class Inline(NamedTuple):
    """Spans, to fill a gap of a message."""

    spans: Spans


class Phrasing:
    """It words things as an audit does. `NoteContext` overrides `wording`, `reworded`, `code` and `magnitude`."""

    anchors: Anchors

    def __init__(self, document: Subject) -> None:
        self.document, self.results, self.locale = document, document.results, document.locale
        self.text = document.locale.text
        self.follows_gost = document.page.follows_gost

    def spans(self, thing: object) -> Spans:
        """Anything that a message may hold. Its values lead to their steps, and its `quoted` words are code."""
        if isinstance(thing, Inline):
            return thing.spans
        if isinstance(thing, Code | Strong | Emphasis | Link | Amount | Maths):
            return [thing]
        if isinstance(thing, Value):
            return self.amount(thing)
        if isinstance(thing, About) and self.symbol(thing):
            return self.symbol(thing)
        if type(thing) is tuple and thing and all(isinstance(item, About) for item in thing):
            return joined(", ", map(self.spans, thing))
        if isinstance(thing, Message):
            return list(self._message(thing))
        return [self.text(thing)]

    def paragraph(self, message: Text) -> Paragraph:
        return Paragraph(self.spans(message))

    def items(self, items: Sequence[Spans]) -> Items:
        """By GOST a list is one sentence, so its items end with semicolons."""
        return Items(punctuated(items) if self.follows_gost else items)

    def amount(self, value: Value) -> Spans:
        """A value with its unit."""
        if is_percentage(value) or (isinstance(value.about, Moment) and value.about.daily):
            return [Amount(self.unbroken(self.locale.amount(value)), self.anchors.of(value))]
        digits = value.digits if isinstance(value.magnitude, Fraction) else SOME_NUMBER
        unit = self.locale.with_unit(digits, value.unit).removeprefix(digits).replace(" ", NO_BREAK, 1)
        *first, last = self.magnitude(value)
        return [*first, last._replace(text=last.text + unit)] if isinstance(last, Amount) else [*first, last, unit]

    def magnitude(self, value: Value) -> Spans:
        """A value without its unit. Each item of a list that was worked out leads to its own step."""
        root = value.root
        if isinstance(root.origin, Tabulated):
            return [Amount(self.text(_("rows: {count}", count=value.magnitude)), self.anchors.of(value))]
        if size := matrix_size(value):
            return [
                Amount(
                    self.text(_("a matrix, {rows} × {columns}", rows=size[0], columns=size[1])), self.anchors.of(value)
                )
            ]
        is_worked = isinstance(root.origin, Listed) and root.origin.items and root.written is None
        if is_worked or (isinstance(value.magnitude, tuple) and len(value.magnitude) > MOST_ROWS):
            items = root.items
            pieces = [self.magnitude(item) for item in items[:MOST_ROWS]] + [["…"]] * (len(items) > MOST_ROWS)
            return ["[", *joined(self.locale.separator, pieces), "]"]
        text = self.locale.magnitude(value)
        if isinstance(value.magnitude, Fraction):
            text = self.signed(text)
        return [Amount(text or "—", self.anchors.of(value))]

    def marked(self, spans: Spans, value: Value) -> Spans:
        """With a word of caution, if the value is stated or not proved best."""
        return [*spans, f" ({self.text(word)})"] if (word := caution(value)) else spans

    def signed(self, number: str) -> str:
        """With a printer's minus, except in plain text."""
        return number if self.document.is_linear or not number.startswith("-") else f"−{number[1:]}"

    def symbol(self, about: About) -> Spans:
        text = self.locale.symbol(about)
        return [self.maths(text)] if text else []

    def maths(self, text: str) -> Maths:
        return Maths(symbol(text))

    def wording(self, about: About) -> Text:
        """What the reader is told that a value is."""
        return about.label

    def meaning(self, about: About) -> str:
        """Its `wording`, to stand within a sentence."""
        return in_a_sentence(self, self.wording(about))

    def reworded(self, text: Text) -> Text:
        """A sentence that both styles share, as this one puts it."""
        return text

    def code(self, text: str) -> Span:
        return Code(text)

    def unbroken(self, text: str) -> str:
        return self.signed(text).replace(" ", NO_BREAK)

    def _message(self, message: Message) -> Iterator[Span]:
        fillers = dict(message.arguments)
        template = self.locale.catalogue.translate(message.template, self.locale.language)
        for position, stretch in enumerate(template.replace(" {number}", NO_BREAK + "{number}").split("`")):
            if position % 2:
                yield self.code(GAP.sub(lambda gap: self.text(fillers.get(gap[1], gap[0])), stretch))
                continue
            for at, piece in enumerate(GAP.split(stretch)):
                yield from self.spans(fillers.get(piece, f"{{{piece}}}")) if at % 2 else filter(None, [piece])


def in_a_sentence(context: Phrasing, label: Text) -> str:
    """Without its capital, unless it is the user's own text or an abbreviation."""
    text = context.text(label)
    return text if isinstance(label, str) or not text[1:2].islower() else text[:1].lower() + text[1:]


def matrix_size(value: Value) -> tuple[int, int] | None:
    """Rows and columns, for lists of one length that are too many numbers to read on a line."""
    rows = value.magnitude
    if not isinstance(rows, tuple) or not rows:
        return None
    lengths = {len(row) if isinstance(row, tuple) else 0 for row in rows}
    columns = lengths.pop()
    return (len(rows), columns) if not lengths and len(rows) * columns > _MOST_ITEMS_ON_A_LINE else None


def capitalised(words: str) -> str:
    return words[:1].upper() + words[1:]


def sentence(*pieces: Spans) -> Paragraph:
    """Each piece that is not empty is a sentence of the paragraph."""
    return Paragraph(joined(" ", (ended_with(piece, ".") for piece in pieces if piece)))
