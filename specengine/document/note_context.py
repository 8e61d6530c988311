"""How a note words what both styles show: by labels, symbols and section numbers, and never by paths or lines."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from specengine.base.messages import Message, Text, _, verbatim
from specengine.document.agreement import Sentence
from specengine.document.context import Context, in_a_sentence
from specengine.document.note_symbols import NoteLocale
from specengine.document.parts import Amount, Link, Span, Spans, joined
from specengine.document.step_plan import Section
from specengine.document.subject import Subject
from specengine.maths.citations import Citation, Publication
from specengine.maths.contests import Chosen
from specengine.maths.derivation import step_key
from specengine.maths.formula import Applied, Formula
from specengine.maths.origins import Constant, Tabulated
from specengine.maths.quantities import About, Choice
from specengine.maths.values import Value
from specengine.plugin.sources import OWN

_POINTERS = {
    _("{title}: see table {number}.").template: Sentence(
        _("Table {number} gives the {what}."), _("Table {number} lists the {what}."), _("{title}: see table {number}.")
    ),
    _("{title}: see figure {number}.").template: Sentence(
        _("Figure {number} shows the {what}."),
        _("Figure {number} presents the {what}."),
        _("{title}: see figure {number}."),
    ),
}
_THE_REST = _("The other rows are worked in the same way; table {number} gives the results.")
_IN_A_NOTE = {
    _("This step is repeated for each row of table {number}.").template: _THE_REST,
    _("Step {steps} is repeated for each row; table {number} gives the results.").template: _THE_REST,
    _("Steps {steps} are repeated for each row; table {number} gives the results.").template: _THE_REST,
    _("{title}: too large to show here; `--full` shows it.").template: _("{title}: too large to show here."),
    _("Rows read in `{table}`: {rows}").template: _("The rows read in the table `{table}` are {rows}"),
    _("Table {number} gives the values that come from the methods, not from the spec.").template: _(
        "Table {number} gives the values that are taken by default or from the methods."
    ),
    _("The results in table {number} are stated in the spec, and are used as they are.").template: _(
        "The values in table {number} are stated, and were not worked out."
    ),
    _("The steps above are those of the base case. `--scenario NAME` reports a scenario's own.").template: _(
        "The calculation above is that of the base case. The scenarios are worked by the same formulas."
    ),
    _("`expect` lines are about the base, and are not compared").template: _(
        "Printed figures are compared with the base case only"
    ),
}


class NoteContext(Context):
    locale: NoteLocale

    def __init__(self, document: Subject) -> None:
        super().__init__(document)
        self.locale = NoteLocale(document.locale, self.outline, self.plan, list(self.results.blocks))
        self.text = self.locale.text
        self.section: Section | None = None
        """The one being written."""
        self.meanings: dict[str, str] = {}
        """What each symbol was last said to mean."""
        self.standing: dict[str, object] = {}
        """The value that each symbol stands for in this section."""
        self.said: set[object] = set()
        """Constants, defaults and remarks that need no second mention."""
        self.cells: set[int] = set()
        """The ids of the values that tables have shown."""
        self.additions: list[Spans] = []
        """The formulas and procedures that come from no paper."""
        self._order = {section: at for at, section in enumerate(self.plan.sections)}
        self._written = -1
        self._publications: dict[str, Publication] = {}

    def enter(self, section: Section | None) -> None:
        self.section, self.standing = section, {}
        self._written = self._order[section] if section else self._written

    def wording(self, about: About) -> Text:
        return self.locale.wording(about)

    def formula_of(self, value: Value) -> Formula:
        return self.locale.formula_of(value)

    def label(self, value: Value) -> Spans:
        """Outside the calculation, with the block that it belongs to."""
        words = self.text(self.wording(value.about))
        scope = self.locale.scope_of(value.path) if self.section is None else None
        owner = f"({self.block_name(scope.path)})" if scope and scope.path else ""
        return joined(" ", [[words] if words else self.symbol(value.about), [owner] * bool(owner)])

    def block_name(self, path: str) -> str:
        """A row's path gives its block."""
        scope = self.locale.scopes.get(path) or self.locale.scope_of(path)
        return self.text(self.outline.title(self._blocks[scope.path], alone=True)) if scope else path

    def candidate(self, contest: Applied, position: int) -> str:
        name, path = contest.names[position], contest.inputs[position].path or contest.inputs[position].root.path or ""
        scope = self.locale.scope_of(path)
        if scope and name in (scope.path, scope.name):
            return self.block_name(scope.path)
        return super().candidate(contest, position)

    def magnitude(self, value: Value) -> Spans:
        """A choice is its meaning, a winner its block's title, and a list has no brackets."""
        origin, about, magnitude = value.root.origin, value.about, value.magnitude
        if isinstance(about, Choice) and isinstance(magnitude, str):
            return [Amount(self.text(about.options.get(magnitude, magnitude)), self.anchors.of(value))]
        if isinstance(origin, Chosen) and not origin.options and isinstance(it := origin.contest.root.origin, Applied):
            return [Amount(self.candidate(it, origin.position), self.anchors.of(value))]
        spans = super().magnitude(value)
        if not isinstance(magnitude, tuple) or any(isinstance(item, tuple) for item in magnitude):
            return spans
        first = spans[0]
        return [first._replace(text=first.text[1:-1] or "—")] if isinstance(first, Amount) else spans[1:-1]

    def quoted(self, value: Value) -> Spans:
        """What is worked out in a later chapter says where."""
        home = self.home_of(value)
        is_ahead = (
            home and self._order[home] > self._written and home.number.partition(".")[0] != self.numbering.section
        )
        return [*self.amount(value), *self.bracketed(value)] if is_ahead else self.amount(value)

    def side(self, value: Value, amount: Amount) -> Spans:
        """Of a comparison: by its symbol if that stands for it here, and otherwise with what it is."""
        symbol = next((it for it, held in reversed(self.standing.items()) if held == self.identity(value)), None)
        if symbol:
            return [self.maths(symbol), "\u00a0=\u00a0", amount]
        is_bare = value.path is None and value.root.origin == Constant()
        label = "" if is_bare else in_a_sentence(self, self.wording(value.about))
        what = joined(", ", [[label] if label else [] if is_bare else self.symbol(value.about), self.where(value)])
        return [amount, " (", *what, ")"] if what else [amount]

    def identity(self, value: Value) -> object:
        return id(self.plan.source(value).origin), value.magnitude

    def home_of(self, value: Value) -> Section | None:
        """The section that works a value out, or that shows a table."""
        source = self.plan.source(value)
        if isinstance(source.origin, Tabulated):
            return self._homes.get(source.path)
        found = self.plan.steps.get(step_key(source))
        return found[0].section if found else None

    def where(self, value: Value) -> Spans:
        """Nothing for what this section works out, or for a plain input."""
        source = self.plan.source(value)
        if isinstance(source.origin, Tabulated) and source.path in self.tables:
            return self.spans(_("table {number}", number=self.tables[source.path]))
        if home := self.home_of(value):
            link = Link(home.number or f"«{self.text(home.title)}»", self.anchors.of(value) or home.anchor)
            if self._order[home] > self._written:
                return self.spans(_("worked out below, in {number}", number=link))
            is_here = self.section is not None and home.anchor == self.section.anchor
            return [] if is_here or not home.title else self.spans(_("see {number}", number=link))
        if isinstance(source.origin, Constant):
            self.anchors.of(source)
            return self.cite(source.origin.citation)
        return self.source_of(value) or self.source_of(source)

    def bracketed(self, value: Value) -> Spans:
        """`where`, to follow an amount."""
        where = self.where(value)
        return [" ", *where] if where[:1] == ["["] else [" (", *where, ")"] if where else []

    def provenance(self, value: Value) -> Spans:
        return self.where(value)

    def cite(self, citation: Citation | None) -> Spans:
        """As [3, eq. 6]. What specengine adds is declared in one place instead."""
        if citation is None or citation.source is OWN:
            return []
        source = self._publications.setdefault(self.locale.reference(citation.source), citation.source)
        anchor = self.sources.setdefault(source, f"p{len(self.sources) + 1}")
        where = self.locale.place_in_paper(citation.where) if citation.where != "text" else ""
        return ["[", Link(anchor[1:], anchor), *([f", {where}".replace(". ", ".\u00a0")] if where else []), "]"]

    def cited(self, citation: Citation | None) -> Spans:
        return [" ", *found] if (found := self.cite(citation)) else []

    def source_of(self, value: Value) -> Spans:
        title = value.written and value.written.source and verbatim(value.written.source)
        return self.cite(Citation(Publication(title, title))) if title else []

    def users(self, paths: Iterable[str]) -> Spans:
        scopes = (self.locale.scope_of(path) for path in paths)
        homes = dict.fromkeys(self._homes.get(scope.path) for scope in scopes if scope)
        return joined(", ", ([Link(it.number or self.text(it.title), it.anchor)] for it in homes if it))

    def code(self, text: str) -> Span:
        """A name in a plugin's or a warning's wording becomes what it names."""
        if text and text in self._blocks:
            return f"«{self.block_name(text)}»"
        scope = self.locale.scope_of(text)
        kinds = [*([scope.kind] if scope else []), *(it.kind for it in (self.section.blocks if self.section else ()))]
        kinds += dict.fromkeys(block.kind for block in self.blocks)
        name = text.rpartition(".")[2]
        members = (it.members for kind in kinds for it in (kind, *(m.row for m in kind.members.values() if m.row)))
        value = self.results.values.get(text)
        about = value.about if value is not None else next((it[name].about for it in members if name in it), None)
        return f"«{in_a_sentence(self, self.wording(about)) or name if about else text}»"

    def sentence(self, forms: Sentence, label: Text, **fillers: object) -> Message:
        """`{title}` is the label as it opens a sentence, and `{what}` as it stands within one."""
        words = self.text(label)
        fillers |= {"title": words[:1].upper() + words[1:], "what": in_a_sentence(self, _("{text}", text=label))}
        return forms.about(words, self.locale.language)._replace(arguments=tuple(fillers.items()))

    def _message(self, message: Message) -> Iterator[Span]:
        fillers = dict(message.arguments)
        if message.template in _POINTERS:
            message = self.sentence(_POINTERS[message.template], fillers["title"], number=fillers["number"])  # type: ignore[arg-type]
        elif message.template in _IN_A_NOTE:
            message = _IN_A_NOTE[message.template]._replace(arguments=message.arguments)
        return super()._message(message)

    @cached_property
    def _homes(self) -> dict[str | None, Section]:
        """By the path of a block or a table."""
        blocks = [(block, section) for section in self.plan.sections for block in section.blocks]
        return {it.path: section for block, section in reversed(blocks) for it in (block, *block.tables)}
