"""What a report is made of. All text is already in the reader's language, and is plain: a writer escapes it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from specengine.base.pictures import Picture
from specengine.maths.layout import Layout
from specengine.plugin.chart_descriptions import Chart

Tone = Literal["plain", "good", "bad", "doubt"]


class Code(NamedTuple):
    """A path, or other words of the station language."""

    text: str


class Strong(NamedTuple):
    text: str
    tone: Tone = "plain"


class Emphasis(NamedTuple):
    """Italic; with `is_strong`, bold as well."""

    text: str
    is_strong: bool = False


class Link(NamedTuple):
    """A cross-reference to the part that has this anchor."""

    text: str
    anchor: str


class Amount(NamedTuple):
    """A value as shown. `anchor` is its step, or the line that gives it."""

    text: str
    anchor: str


class Maths(NamedTuple):
    """A symbol in running text."""

    layout: Layout


Span = str | Code | Strong | Emphasis | Link | Amount | Maths
Spans = Sequence[Span]


class Heading(NamedTuple):
    """`level` counts from 1. `number` is `2` or `2.1`, or empty; an appendix has its own words there."""

    level: int
    number: str
    text: str
    anchor: str
    is_appendix: bool = False
    status: str = ""
    """Where GOST applies, the word that stands under an appendix's number."""

    @property
    def title(self) -> str:
        return f"{self.number}{'.' * self.is_appendix} {self.text}".strip()


class Paragraph(NamedTuple):
    """A `lead` introduces what follows, and stays on its page. A `note` is small print."""

    spans: Spans
    style: Literal["text", "lead", "note"] = "text"
    anchor: str = ""


class Items(NamedTuple):
    items: Sequence[Spans]


class NumberedItems(NamedTuple):
    items: Sequence[Spans]
    start: int = 1


class Equation(NamedTuple):
    """Displayed maths, already broken into lines that fit a page. `number` goes at the right."""

    lines: Sequence[Layout]
    number: str = ""
    label: str = ""
    """The row that it is worked for; it goes at the left."""
    anchor: str = ""
    ending: str = ""
    """The sentence's punctuation."""

    @property
    def leads_on(self) -> bool:
        """Whether its sentence goes on, so that it stays on a page with what follows."""
        return self.ending in (",", ":")


class Verbatim(NamedTuple):
    """Formulas as lines of text; a linear document has these in place of equations."""

    lines: Sequence[str]


class Legend(NamedTuple):
    """`lead` is the word «where»; each entry is a symbol and what it stands for."""

    lead: str
    entries: Sequence[tuple[Spans, Spans]]


class TableRow(NamedTuple):
    """A row of one cell spans the table."""

    cells: Sequence[Spans]
    anchor: str = ""
    is_heading: bool = False
    """It names the rows after it."""


class Grid(NamedTuple):
    """A table. `numeric` says which columns hold numbers; `note` goes under it."""

    caption: str
    anchor: str
    header: Sequence[Spans]
    rows: Sequence[TableRow]
    numeric: Sequence[bool]
    note: Spans = ()
    continued: str = ""
    """What stands above it on later pages."""


class Figure(NamedTuple):
    caption: str
    anchor: str
    chart: Chart


class Illustration(NamedTuple):
    """The author's own picture. A writer makes it smaller if it does not fit the page."""

    caption: str
    anchor: str
    picture: Picture


class SourceLine(NamedTuple):
    """A number of None stands for lines left out."""

    number: int | None
    text: str
    anchor: str = ""


class Listing(NamedTuple):
    """The lines of an input file. A table's file is there only for numbers to lead to, so paper leaves it out."""

    name: str
    lines: Sequence[SourceLine]
    is_table: bool = False


class Step(NamedTuple):
    """One numbered step of the calculation."""

    anchor: str
    parts: Sequence[Part]


Part = (
    Heading
    | Paragraph
    | Items
    | NumberedItems
    | Equation
    | Verbatim
    | Legend
    | Grid
    | Figure
    | Illustration
    | Listing
    | Step
)
DEEPEST_HEADING = 5
"""A heading of a deeper level is set as one of this."""


class Cover(NamedTuple):
    """What a report opens with."""

    kind: str
    title: str
    outcome: Strong
    facts: Sequence[Spans]
    signatures: Sequence[str]
    contents: str
    """The heading of the table of contents."""


def flattened(parts: Iterable[Part]) -> Iterator[Part]:
    """Each part, and after a step its own parts."""
    for part in parts:
        yield part
        if isinstance(part, Step):
            yield from part.parts


def anchors_on_paper(parts: Iterable[Part]) -> list[str]:
    """Those that a link may lead to in PDF and Word, in order."""
    marked = Heading | Step | Grid | Figure | Illustration | Paragraph | Equation
    return [part.anchor for part in flattened(parts) if isinstance(part, marked) and part.anchor]


def ended_with(spans: Spans, ending: str) -> Spans:
    """A unit such as «руб.» has brought its own full stop."""
    last = spans[-1] if spans else ""
    text = last if isinstance(last, str) else getattr(last, "text", "")
    return spans if ending == "." and text.endswith(".") else [*spans, ending]


def punctuated(items: Sequence[Spans]) -> list[Spans]:
    """With a semicolon after each, and a full stop after the last."""
    return [ended_with(item, ";" if at < len(items) else ".") for at, item in enumerate(items, start=1)]


def joined(separator: str, pieces: Iterable[Spans]) -> list[Span]:
    """The pieces that are not empty, with a separator between them."""
    spans: list[Span] = []
    for piece in pieces:
        if piece:
            spans += [separator, *piece] if spans else piece
    return spans
