"""How a note words what both styles show: by labels, symbols and section numbers, and never by paths or lines."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property

from specengine.base.messages import Message, Text, _, verbatim
from specengine.document.context import Context
from specengine.document.note_symbols import NoteLocale
from specengine.document.note_wordings import IN_A_NOTE, OF_NAMES
from specengine.document.parts import Amount, Grid, Link, Span, Spans, joined
from specengine.document.phrasing import EQUALS, Inline, capitalised
from specengine.document.step_plan import Section
from specengine.document.subject import Subject
from specengine.maths.citations import Citation, Publication
from specengine.maths.contests import Chosen
from specengine.maths.derivation import step_key
from specengine.maths.formula import Applied, Formula
from specengine.maths.locale import is_percentage
from specengine.maths.origins import Constant, Tabulated
from specengine.maths.quantities import About, Choice, ListOf
from specengine.maths.values import Value
from specengine.plugin.sources import OWN

_MOST_ROWS_IN_THE_TEXT = 30
_IN_A_CITATION = re.compile(r"(?<=^,) | (?=\d)")
_ROUND_BRACKETS = str.maketrans("[]", "()")


class NoteContext(Context):
    """It remembers what the reader has been told, so that nothing is told twice."""

    locale: NoteLocale

    def __init__(self, document: Subject) -> None:
        super().__init__(document)
        self.locale = NoteLocale(document.locale, self.outline, self.plan, list(self.results.blocks))
        self.text = self.locale.text
        self.section: Section | None = None
        """The one being written."""
        self.standing: dict[str, object] = {}
        """The `identity` of the value that each symbol stands for under this heading."""
        self.own_formulas: list[Spans] = []
        self.own_procedures: dict[str, None] = {}
        """The numbers of the formulas, and the names of the procedures, that specengine adds to the papers."""
        self.unproved: list[Spans] = []
        """A sentence for each search whose answer is not proved best."""
        self.appendix: dict[str, Grid | None] = {}
        """The calculation's long tables, by their anchors."""
        self._meanings: dict[str, str | None] = {}
        self._names: dict[str, Value | None] = {}
        """The value that each symbol last stood for, under any heading."""
        self._said: set[Hashable] = set()
        self._cells: dict[int, tuple[Link, Section | None]] = {}
        self._order = {section: at for at, section in enumerate(self.plan.sections)}
        self._written = -1
        """The position of the latest section entered."""
        self._users: dict[str, list[Section]] = {}
        self._publications: dict[str, Publication] = {}

    def enter(self, section: Section | None) -> None:
        """Call it before writing a section, and with None after it."""
        if section and section.anchor != self.plan.sections[max(self._written, 0)].anchor:
            self.standing = {}
        self.section = section
        self._written = self._order[section] if section else self._written

    def is_new(self, remark: Hashable) -> bool:
        """True only the first time."""
        is_new = remark not in self._said
        self._said.add(remark)
        return is_new

    def identity(self, value: Value) -> Hashable:
        """The same for a value and for every reference to it, unless its unit was changed on the way."""
        return id(self.plan.source(value)), value.magnitude

    def hold(self, about: About, value: Value | None, explains: bool = True) -> None:
        """From here on its symbol stands for this value, or for none in particular."""
        if symbol := self.locale.symbol(about):
            if explains or not self.is_explained(about):  # An earlier formula may have brought back another meaning.
                self._meanings[symbol] = self.text(self.wording(about)) if explains else None
            self._names.pop(symbol, None)
            self._names[symbol] = None if value is None else self.plan.source(value)
            self.standing.pop(symbol, None)
            self.standing[symbol] = None if value is None else self.identity(value)

    def is_explained(self, about: About) -> bool:
        return self._meanings.get(self.locale.symbol(about)) == self.text(self.wording(about))

    def tabulate(self, cells: Iterable[Value]) -> None:
        """The latest table shows these."""
        self._cells |= dict.fromkeys(
            (id(self.plan.source(it)) for it in cells), (self.numbering.latest["table"], self.section)
        )

    def table_of(self, cell: Value) -> Link | None:
        return self._cells.get(id(self.plan.source(cell)), (None,))[0]

    def is_tabulated_here(self, cell: Value) -> bool:
        return self._cells.get(id(self.plan.source(cell)), (None, None))[1] is self.section

    def converted(self, value: Value) -> Spans:
        """An amount, after what it was before a change of unit, unless its step has shown that."""
        source = self.plan.source(value)
        is_changed = self.plan.named(source).magnitude != value.magnitude and not is_percentage(value)
        return joined(" = ", [self.amount(source) if is_changed else [], self.amount(value)])

    def traced(self, value: Value) -> Spans:
        """With where it comes from, and whose it is if it is the winner's."""
        origin, whose = value.root.origin, ""
        if isinstance(origin, Chosen) and origin.options and isinstance(it := origin.contest.root.origin, Applied):
            whose = f" ({in_quotes(self.candidate(it, origin.position))})"
        return [*self.converted(value), *[whose] * bool(whose), *self.bracketed(value)]

    def alias(self, about: About, value: Value) -> Spans:
        """The other symbol by which the reader knows a value, if that has not meant anything else since."""
        source, own = self.plan.source(value), self.locale.symbol(about)
        first = self.locale.symbol(self.plan.named(source).about)
        is_plain_to_see = own == first or own.startswith((f"{first}_", f"{first},"))
        return [self.maths(first), EQUALS] if own and not is_plain_to_see and self._names.get(first) is source else []

    def introduced(self, value: Value) -> Spans:
        """A value within a sentence, with its label and its symbol, which from here on stands for it."""
        label, symbol = self.meaning(value.about), self.symbol(value.about)
        amount = [*self.alias(value.about, value), *self.traced(value)]
        self.hold(value.about, value)
        return joined(EQUALS if symbol else " — ", [joined(" ", [[label] * bool(label), symbol]), amount])

    def bracketed(self, value: Value) -> Spans:
        """`where`, to follow an amount."""
        where = self.where(value)
        return [" ", *where] if where[:1] == ["["] else [" (", *where, ")"] if where else []

    # The rest overrides `Context` and `Phrasing`.

    def wording(self, about: About) -> Text:
        return self.locale.wording(about)

    def formula_of(self, value: Value) -> Formula:
        return self.locale.formula_of(value)

    def label(self, value: Value) -> Spans:
        """Outside the calculation, with the section or the block that it belongs to."""
        words = self.text(self.wording(value.about))
        scope = self.locale.scope_of(value.path) if self.section is None else None
        home = self._home_of(value) if value.origin.is_step else self._homes.get(scope.path) if scope else None
        owner = f"({self.block_name(scope.path)})" if scope and scope.path else ""
        if self.section is None and home and home.number and not home.grid:
            owner = self.unbroken(f"({self.text(_('section {number}', number=home.number))})")
        _table, bracket, row = (value.path or "").rpartition("[")
        name: Spans = [capitalised(words)] if words else self.symbol(value.about)
        if bracket and (number := row.partition("]")[0]).isdigit():
            name = self.spans(_("{label} in row {number}", label=Inline(name), number=number))
        return joined(" ", [name, [owner] * bool(owner)])

    def block_name(self, path: str) -> str:
        block = self._blocks[path]
        is_near = self.section and self.section.blocks[0].scope.parent is block.scope.parent
        return self.text(self.outline.title(block, alone=not is_near))

    def candidate(self, contest: Applied, position: int) -> str:
        given = contest.inputs[position]
        scope = self.locale.scope_of(given.path or given.root.path)
        is_a_block = scope and contest.names[position] in (scope.path, scope.name)
        return self.block_name(scope.path) if scope and is_a_block else super().candidate(contest, position)

    def magnitude(self, value: Value) -> Spans:
        """A choice is its meaning, a winner its block's title, and a list has no square brackets."""
        origin, about, magnitude = value.root.origin, value.about, value.magnitude
        if isinstance(about, Choice) and isinstance(magnitude, str):
            return [Amount(self.text(about.options.get(magnitude, magnitude)), self.anchors.of(value))]
        if isinstance(origin, Chosen) and not origin.options and isinstance(it := origin.contest.root.origin, Applied):
            return [Amount(self.candidate(it, origin.position), self.anchors.of(value))]
        first, *rest = super().magnitude(value)
        if isinstance(magnitude, tuple) and isinstance(first, Amount) and first.text.startswith("["):
            return [first._replace(text=first.text[1:-1].translate(_ROUND_BRACKETS) or "—")]
        is_an_item = isinstance(magnitude, tuple) and value.path is None and not isinstance(about, ListOf)
        return (["(", *rest[:-1], ")"] if is_an_item else rest[:-1]) if first == "[" else [first, *rest]

    def quoted(self, value: Value) -> Spans:
        """What is worked out in a later chapter says where."""
        home = self._home_of(value)
        is_ahead = (
            home and self._order[home] > self._written and home.number.partition(".")[0] != self.numbering.section
        )
        return [*self.amount(value), *self.bracketed(value)] if is_ahead else self.amount(value)

    def side(self, value: Value, amount: Amount) -> Spans:
        """By its symbol if the reader knows that, and otherwise with what it is."""
        symbol = next((it for it, held in reversed(self.standing.items()) if held == self.identity(value)), None)
        if symbol and self.section:
            return [self.maths(symbol), EQUALS, amount]
        if value.path is None and value.root.origin == Constant():
            return [amount]
        label = self.meaning(value.about)
        if self.symbol(value.about) and (self.is_explained(value.about) or not label):
            return [*self.symbol(value.about), EQUALS, amount, *self.bracketed(value)]
        where = self.where(value)
        what = joined(" " if where[:1] == ["["] else ", ", [[label] * bool(label), where])
        return [amount, " (", *what, ")"] if what else [amount]

    def where(self, value: Value) -> Spans:
        """Nothing for what this section works out, or for a plain input."""
        source = self.plan.source(value)
        if isinstance(source.origin, Tabulated) and source.path in self.tables:
            return self.spans(_("table {number}", number=self.tables[source.path]))
        if home := self._home_of(value):
            link = Link(home.number or f"«{self.text(home.title)}»", self.anchors.of(value) or home.anchor)
            if self._order[home] > self._written:
                return self.spans(_("see below, section {number}", number=link))
            is_here = self.section is not None and home.anchor == self.section.anchor
            return [] if is_here or not home.title else self.spans(_("see section {number}", number=link))
        if isinstance(source.origin, Constant):
            self._users.setdefault(self.anchors.of(source), []).extend(filter(None, [self.section]))
            return self.cite(source.origin.citation)
        return self.source_of(value) or self.source_of(source)

    def provenance(self, value: Value) -> Spans:
        return self.where(value)

    def cite(self, citation: Citation | None) -> Spans:
        """As [3, eq. 6]. What specengine adds is declared in one place instead."""
        if citation is None or citation.source is OWN:
            return []
        source = citation.source
        if (name := self.text(source.name)) == self.text(source.title):  # It may be another source's short name.
            source = self._by_short_name.get(name, source)
        source = self._publications.setdefault(self.locale.reference(source), source)
        anchor = self.sources.setdefault(source, f"p{len(self.sources) + 1}")
        where = self.locale.place_in_paper(citation.where) if citation.where != "text" else ""
        return ["[", Link(anchor[1:], anchor), *([_IN_A_CITATION.sub("\u00a0", f", {where}")] if where else []), "]"]

    def cited(self, citation: Citation | None) -> Spans:
        return [" ", *found] if (found := self.cite(citation)) else []

    def source_of(self, value: Value) -> Spans:
        title = value.written and value.written.source and verbatim(value.written.source)
        return self.cite(Citation(Publication(title, title))) if title else []

    def users(self, anchor: str, paths: Iterable[str]) -> Spans:
        scopes = (self.locale.scope_of(path) for path in paths)
        homes = [self._homes.get(scope.path) for scope in scopes if scope] or [*self._users.get(anchor, ())]
        links = dict.fromkeys(Link(it.number or self.text(it.title), it.anchor) for it in homes if it)
        return joined(", ", ([link] for link in links))

    def reworded(self, text: Text) -> Text:
        return (
            IN_A_NOTE.get(text.template, text)._replace(arguments=text.arguments) if isinstance(text, Message) else text
        )

    def code(self, text: str) -> Span:
        """A name in a plugin's or a warning's wording becomes what it names."""
        kind = self.section.blocks[0].kind if self.section else self.kind_in_hand
        if kind and text in kind.members:  # Even if some block has the same name.
            return f"«{self.meaning(kind.members[text].about)}»"
        scope, name = self.locale.scope_of(text), text.rpartition(".")[2]
        if text and (text in self._blocks or (scope and text.endswith("]"))):
            return in_quotes(self.block_name(text if text in self._blocks or not scope else scope.path))
        near = [*filter(None, [scope]), *(self.section.blocks if self.section else ())]
        kinds = dict.fromkeys(it.kind for it in (*near, *self.blocks))  # type: ignore[attr-defined]
        members = (it.members for kind in kinds for it in (kind, *(m.row for m in kind.members.values() if m.row)))
        value = self.results.values.get(text)
        about = value.about if value is not None else next((it[name].about for it in members if name in it), None)
        return f"«{(about and self.meaning(about)) or text.replace('_', ' ')}»"

    def _table_number(self, rows: int) -> Link:
        if self.section is None or rows <= _MOST_ROWS_IN_THE_TEXT:
            return self.numbering.next("table")
        number = self.numbering.next("table", self.text(_("Appendix A")).split()[-1])
        self.appendix[number.anchor] = None
        return number

    def _message(self, message: Message) -> Iterator[Span]:
        fillers = dict(message.arguments)
        if (
            message.template in OF_NAMES
            and isinstance(names := fillers["names"], tuple)
            and not isinstance(names, Message)
        ):
            message = message._replace(arguments=(("names", tuple(self.code(str(name)) for name in names)),))
        elif isinstance(own := self.reworded(message), Message):
            message = own
        return super()._message(message)

    def _home_of(self, value: Value) -> Section | None:
        """The section that works a value out, or that shows a table."""
        source = self.plan.source(value)
        if isinstance(source.origin, Tabulated):
            return self._homes.get(source.path)
        found = self.plan.steps.get(step_key(source))
        return found[0].section if found else None

    @cached_property
    def _by_short_name(self) -> dict[str, Publication]:
        cited = (step.values[0].origin.citation for section in self.plan.sections for step in section.steps)
        sources = (it.source for it in cited if it and it.source is not OWN)
        return {name: it for it in sources if (name := self.text(it.name)) != self.text(it.title)}

    @cached_property
    def _homes(self) -> dict[str | None, Section]:
        """By the path of a block or a table."""
        blocks = [(block, section) for section in self.plan.sections for block in section.blocks]
        homes: dict[str | None, Section] = {block.path: section for block, section in reversed(blocks)}
        return homes | {table.path: section for block, section in blocks for table in block.tables}


def in_quotes(name: str) -> str:
    return name if "«" in name else f"«{name}»"
