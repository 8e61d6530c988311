"""The state and the helpers that all sections of a report share: wording, linked values, and numbered tables."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeVar

from specengine.base.diagnostics import Place
from specengine.base.messages import GAP, Message, Text, _
from specengine.document.anchors import Anchors
from specengine.document.arrangement import Outline
from specengine.document.numbering import Numbering
from specengine.document.parts import (
    Amount,
    Code,
    Emphasis,
    Grid,
    Items,
    Link,
    Maths,
    Paragraph,
    Part,
    Span,
    Spans,
    Strong,
    TableRow,
    joined,
    punctuated,
)
from specengine.document.row_limits import MOST_LISTED, MOST_ROWS, MOST_ROWS_IN_FULL, MOST_TERMS, shown_rows
from specengine.document.step_grouping import row_title
from specengine.document.step_plan import Plan
from specengine.document.subject import Subject, essential
from specengine.engine.overrides import SETTINGS_FILE
from specengine.engine.survey import BlockResults
from specengine.engine.wording import caution, provenance
from specengine.maths.citations import Citation, Publication
from specengine.maths.derivation import step_key
from specengine.maths.formula import Applied, Formula
from specengine.maths.layout import symbol
from specengine.maths.locale import is_percentage
from specengine.maths.origins import Constant, Listed, Tabulated
from specengine.maths.quantities import About, Moment
from specengine.maths.values import Value

SOME_NUMBER = "2"
"""A unit is spelt after a list as it is after any number but 1."""

_BEFORE_A_NUMBER = re.compile(r" (?=\d)")
_NO_BREAK = "\u00a0"
_MOST_ITEMS_ON_A_LINE = 12
Thing = TypeVar("Thing")


class Inline(NamedTuple):
    """Spans, to fill a gap of a message."""

    spans: Spans


class Context:
    def __init__(self, document: Subject) -> None:
        self.document, self.results, self.locale = document, document.results, document.locale
        self.text = document.locale.text
        self.follows_gost = document.page.follows_gost
        self.blocks = essential(document) if document.is_note else document.blocks
        self.verdicts = [verdict for block in self.blocks for verdict in block.verdicts]
        self._blocks = {block.path: block for block in self.results.blocks}
        self.outline = Outline(document, self.blocks)
        self.plan = Plan(self.outline.sections, document.full, document.is_note)
        self.outline.number("")
        read, main = self.results.spec.files.read, self.results.spec.files.main
        self.files = sorted(read, key=lambda name: (name != main, name))
        self._main_line = re.compile(rf"(?<!\S){re.escape(main)}:(\d+)")
        self.works_every_row = document.full or document.is_linear
        self.anchors = Anchors(
            self.plan, [] if document.is_note else [*self.files, SETTINGS_FILE], self.works_every_row
        )
        longest = max(
            (
                len(step.values)
                for section in self.plan.sections
                for step in section.steps
                if self.anchors.is_worked_for_every_row(step)
            ),
            default=0,
        )
        self.most_terms = max(MOST_ROWS_IN_FULL, longest) if self.works_every_row else MOST_TERMS
        """A sum is written out up to this length: with every row worked, so is their total, but never a whole log's."""
        self.sources: dict[Publication, str] = {}
        """Those cited so far, with their anchors."""
        self.formulas: dict[Hashable, Link] = {}
        """The numbers of those given so far."""
        self.drawn: set[str] = set()
        """The paths and the kinds of the blocks whose charts have been shown."""
        self.tables: dict[str | None, Link] = {}
        """The numbers of the blocks' tables shown so far, by path."""
        self.last_procedure: tuple[Spans, set[int]] = (), set()
        """The latest step whose inputs were all described, and the ids of those."""
        self.remarks = [it for it in self.results.diagnostics if it.code != "rule-skipped"]
        """Warnings and notes, but for those on checks that were not made: they have a table of their own."""
        self.numbering = Numbering(by_section=document.page.follows_dstu)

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

    def pointer(self, message: Message) -> Message | None:
        """A sentence that says no more than the caption after it. GOST wants every table named in the text."""
        return message if self.follows_gost or self.document.is_note else None

    def paragraph(self, message: Text) -> Paragraph:
        return Paragraph(self.spans(message))

    def items(self, items: Sequence[Spans]) -> Items:
        """By GOST a list is one sentence, so its items end with semicolons."""
        return Items(punctuated(items) if self.follows_gost else items)

    def amount(self, value: Value) -> Spans:
        """A value with its unit."""
        if is_percentage(value):
            return [Amount(self.unbroken(self.locale.amount(value)), self.anchors.of(value))]
        digits = value.digits if isinstance(value.magnitude, Fraction) else SOME_NUMBER
        digits = self.locale.magnitude(value) if isinstance(value.about, Moment) and value.about.daily else digits
        unit = self.locale.with_unit(digits, value.unit).removeprefix(digits).replace(" ", _NO_BREAK, 1)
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
        return about.label

    def reworded(self, text: Text) -> Text:
        return text

    def code(self, text: str) -> Span:
        return Code(text)

    def whole(self, block: BlockResults) -> BlockResults:
        return self._blocks[block.path]

    def block_name(self, path: str) -> str:
        return path

    def formula_of(self, value: Value) -> Formula:
        assert isinstance(value.origin, Applied)
        return value.origin.formula

    def candidate(self, contest: Applied, position: int) -> str:
        """Its name or, where the winner is a choice, what that means."""
        name = contest.names[position]
        return self.text(self.plan.meanings.get(id(contest), {}).get(name, name))

    def row_name(self, value: Value) -> str:
        place = self.plan.cell_of(self.plan.named(value))
        if place is None:
            return ""
        sheet, row = place
        is_a_number = sheet.names[row] == str(row + 1) and sheet.table and not sheet.table.is_computed
        return (row_title(sheet.rows[row].values()) if is_a_number else "") or sheet.names[row]

    def quoted(self, value: Value) -> Spans:
        """A live value of the author's text."""
        return self.amount(value)

    def side(self, value: Value, amount: Amount) -> Spans:
        """One side of a comparison."""
        return [amount]

    def users(self, anchor: str, paths: Iterable[str]) -> Spans:
        """Those that take the default or the constant that has this anchor."""
        found = list(dict.fromkeys(paths))
        shown = found if len(found) <= MOST_LISTED else found[:3]
        return joined(", ", [*([Code(path)] for path in shown), ["…"] * (len(shown) < len(found))])

    def source_of(self, value: Value) -> Spans:
        """What `source "…"` says of it."""
        return [value.written.source] if value.written and value.written.source else []

    def cited(self, citation: Citation | None) -> Spans:
        """A citation, to follow some words."""
        return [" [", *self.cite(citation), "]"] if citation else []

    def figure(self, title: Text) -> tuple[list[Part], str, str]:
        """For the next figure: the sentence that names it, if one is wanted; its caption; and its anchor."""
        number = self.numbering.next("figure")
        lead = self.pointer(_("{title}: see figure {number}.", title=title, number=number))
        caption = self.text(_("Figure {number} — {title}", number=number.text, title=title))
        return [Paragraph(self.spans(lead), "lead")] if lead else [], caption, number.anchor

    def label(self, value: Value) -> Spans:
        """What a value is, and its name in the spec."""
        label = self.text(value.about.label)
        if "]." in (value.path or "") and value.kind == "input":
            return [label]  # Its place says more.
        if not value.path or label == value.path:
            return [Code(label) if value.path else label]
        return [Code(value.path)] if isinstance(value.about.label, str) else [label, " ", Code(value.path)]

    def where(self, value: Value) -> Spans:
        """Where a value comes from in the end, in a few words."""
        root = self.plan.source(value)
        if step := self.step_of(root):
            return [Link(step, self.anchors.of(root))]
        if isinstance(root.origin, Constant):
            default = [Link(self.text(_("default")), self.anchors.of(root))] if root.origin.is_default else []
            return joined(", ", [default, self.cite(root.origin.citation)])
        place = root.place or value.place
        if place is None:
            return [Code(root.path)] if root.path else []
        return joined(", ", [[self.text(_("stated"))] * (root.kind == "stated"), [self.place(place)]])

    def provenance(self, value: Value) -> Spans:
        """Where a value comes from, with every reference on the way and the source that the spec names."""
        if isinstance(value.origin, Constant):
            return self.where(value)
        self.cite(None if value.root.origin.is_step else value.root.origin.citation)
        anchor = self.anchors.of_place(value.place) if value.place else self.anchors.of(value)
        text = provenance(value, self.locale, self.step_of)
        if not self.document.is_linear:  # In plain text, an editor can follow `file:line`.
            text = self._main_line.sub(lambda found: self._line(int(found[1])), text)
        return [Link(text, anchor)]

    def step_of(self, value: Value) -> str | None:
        found = self.plan.steps.get(step_key(self.plan.source(value)))
        return self.unbroken(self.text(_("step {number}", number=found[0].number))) if found else None

    def place(self, place: Place) -> Link:
        is_main = place.file == self.results.spec.files.main
        return Link(self._line(place.line) if is_main else str(place), self.anchors.of_place(place))

    def cite(self, citation: Citation | None) -> Spans:
        if citation is None:
            return []
        anchor = self.sources.setdefault(citation.source, f"p{len(self.sources) + 1}")
        return [Link(_BEFORE_A_NUMBER.sub(_NO_BREAK, self.locale.citation(citation)), anchor)]

    def rows(self, things: Sequence[Thing], row: Callable[[Thing], TableRow], is_data: bool = False) -> list[TableRow]:
        """A row for each thing, or for the first and the last of very many. Rows of data are cut short sooner."""
        shown = shown_rows(len(things), self.document.full or not is_data)
        gap = TableRow([[self.text(_("… rows left out: {count}", count=len(things) - len(shown) + 1))]])
        return [gap if position is None else row(things[position]) for position in shown]

    def table(
        self,
        lead: Message | None,
        title: object,
        header: Sequence[object],
        rows: Sequence[TableRow],
        numeric: Sequence[int] = (),
        note: Spans = (),
    ) -> Iterator[Part]:
        """A numbered table, after a sentence that names it in the gap `number`. `numeric` lists columns by position."""
        number, anchor = self.numbering.next("table")
        if lead is not None:
            yield Paragraph(self.spans(numbered(lead, Link(number, anchor))), "lead")
        whole = [row for row in rows if len(row.cells) == len(header)]
        kept = [at for at in range(len(header)) if not at or any(row.cells[at] for row in whole)]
        if len(kept) < len(header):  # A column with nothing in it is left out.
            rows = [row._replace(cells=[row.cells[at] for at in kept if at < len(row.cells)]) for row in rows]
        yield Grid(
            self.text(_("Table {number} — {title}", number=number, title=title)),
            anchor,
            [self.spans(header[at]) for at in kept],
            rows,
            [at in numeric for at in kept],
            note,
            self.text(_("Table {number}, continued", number=number)),
        )

    def unbroken(self, text: str) -> str:
        return self.signed(text).replace(" ", _NO_BREAK)

    def _line(self, number: int) -> str:
        return self.unbroken(self.text(_("line {number}", number=number)))

    def _message(self, message: Message) -> Iterator[Span]:
        fillers = dict(message.arguments)
        template = self.locale.catalogue.translate(message.template, self.locale.language)
        for position, stretch in enumerate(template.replace(" {number}", _NO_BREAK + "{number}").split("`")):
            if position % 2:
                yield self.code(GAP.sub(lambda gap: self.text(fillers.get(gap[1], gap[0])), stretch))
                continue
            for at, piece in enumerate(GAP.split(stretch)):
                yield from self.spans(fillers.get(piece, f"{{{piece}}}")) if at % 2 else filter(None, [piece])


def in_a_sentence(context: Context, label: Text) -> str:
    """Without its capital, unless it is the user's own text or an abbreviation."""
    text = context.text(label)
    return text if isinstance(label, str) or not text[1:2].islower() else text[:1].lower() + text[1:]


def numbered(message: Message, number: Link) -> Message:
    return message._replace(arguments=(*message.arguments, ("number", number)))


def matrix_size(value: Value) -> tuple[int, int] | None:
    """Rows and columns, for lists of one length that are too many numbers to read on a line."""
    rows = value.magnitude
    if not isinstance(rows, tuple) or not rows:
        return None
    lengths = {len(row) if isinstance(row, tuple) else 0 for row in rows}
    columns = lengths.pop()
    return (len(rows), columns) if not lengths and len(rows) * columns > _MOST_ITEMS_ON_A_LINE else None
