"""What all sections of a report share: its plan, its numbered tables, and how it names a value or a place."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

from specengine.base.diagnostics import Place
from specengine.base.messages import Message, Text, _
from specengine.document.anchors import Anchors
from specengine.document.arrangement import Outline
from specengine.document.numbering import Numbering
from specengine.document.parts import (
    Amount,
    Code,
    Grid,
    Link,
    Paragraph,
    Part,
    Spans,
    TableRow,
    joined,
)
from specengine.document.phrasing import NO_BREAK, Phrasing
from specengine.document.row_limits import MOST_LISTED, MOST_ROWS, MOST_ROWS_IN_FULL, MOST_TERMS, shown_rows
from specengine.document.selection import essential
from specengine.document.step_grouping import row_title
from specengine.document.step_plan import Plan
from specengine.document.subject import Subject
from specengine.engine.overrides import SETTINGS_FILE
from specengine.engine.survey import BlockResults
from specengine.engine.wording import provenance
from specengine.maths.citations import Citation, Publication
from specengine.maths.derivation import step_key
from specengine.maths.formula import Applied, Formula
from specengine.maths.origins import Constant
from specengine.maths.quantities import Choice
from specengine.maths.values import Value
from specengine.plugin.kinds import Kind

_BEFORE_A_NUMBER = re.compile(r" (?=\d)")
Thing = TypeVar("Thing")


class Context(Phrasing):
    """It names things as an audit does, by paths, lines and step numbers. `NoteContext` overrides that."""

    def __init__(self, document: Subject) -> None:
        super().__init__(document)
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
        self.kind_in_hand: Kind | None = None
        """That whose assumptions are being listed."""
        self.numbering = Numbering(by_section=document.page.follows_dstu)

    def pointer(self, message: Message) -> Message | None:
        """A sentence that says no more than the caption after it. GOST wants every table named in the text."""
        return message if self.follows_gost or self.document.is_note else None

    def whole(self, block: BlockResults) -> BlockResults:
        """The block as it was before the report cut it down."""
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
        name, first = next(iter(sheet.rows[row].items()))
        is_a_choice = sheet.table is not None and isinstance(first.about, Choice)
        if (
            is_a_choice
            and sum(name in it and it[name].magnitude == first.magnitude for it in sheet.rows[:MOST_ROWS]) == 1
        ):
            return "".join(it.text for it in self.magnitude(first) if isinstance(it, Amount))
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

    def figure(self, title: Text) -> tuple[list[Paragraph], str, str]:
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
        return [Link(_BEFORE_A_NUMBER.sub(NO_BREAK, self.locale.citation(citation)), anchor)]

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
        number, anchor = self._table_number(len(rows))
        if lead is not None:
            yield Paragraph(self.spans(_numbered(lead, Link(number, anchor))), "lead")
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

    def _table_number(self, rows: int) -> Link:
        return self.numbering.next("table")

    def _line(self, number: int) -> str:
        return self.unbroken(self.text(_("line {number}", number=number)))


def _numbered(message: Message, number: Link) -> Message:
    return message._replace(arguments=(*message.arguments, ("number", number)))
