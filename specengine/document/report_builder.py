"""Puts a report's sections in order, and numbers them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial

from specengine.base.messages import Text, _
from specengine.document import calculation, caveats, closing, note_closing, note_sections, opening, scenario_section
from specengine.document.arrangement import Authored, Item, Topic
from specengine.document.context import Context
from specengine.document.note_context import NoteContext
from specengine.document.parts import Cover, Heading, Part
from specengine.document.prose import authored_parts
from specengine.document.subject import Subject
from specengine.maths.values import Value


class Builder:
    def __init__(self, document: Subject) -> None:
        self._context = NoteContext(document) if document.is_note else Context(document)
        self._parts: list[Part] = []
        self._sections = 0

    def cover(self) -> Cover:
        return opening.cover(self._context)

    def anchor_of(self, value: Value) -> str:
        return self._context.anchors.of(value)

    @cached_property
    def parts(self) -> list[Part]:
        """The order matters: the sections on defaults, sources and the spec's text list what earlier ones used."""
        context = self._context
        return self._note(context) if isinstance(context, NoteContext) else self._audit(context)

    def _audit(self, context: Context) -> list[Part]:
        self._add(_("Verdicts and main results"), "summary", opening.summary(context))
        context.outline.number(f"{self._sections + 1}.")
        self._add(_("Calculation"), "calculation", self._calculation())
        self._add_scenarios()
        self._add(_("Assumptions, defaults and stated values"), "assumptions", caveats.assumptions(context))
        self._add(_("Comparison with printed figures"), "figures", caveats.printed_figures(context))
        self._add(_("What was not computed or checked"), "gaps", caveats.gaps(context))
        self._add(_("Versions and input files"), "versions", closing.versions(context))
        self._add(_("Sources cited"), "sources", closing.references(context), is_numbered=False)
        return [*self._parts, self._appendix(_("The spec's text"), "spec"), *closing.listings(context)]

    def _note(self, context: NoteContext) -> list[Part]:
        from specengine.audit.recording import record

        digest = record(context.results, context.locale.language)["digest"]
        context.outline.number("", partial(note_sections.has_content, context))
        self._parts += self._body(context.outline.items, 1)
        self._sections = sum(isinstance(item, Topic) and bool(item.number) for item in context.outline.items)
        self._add_scenarios()
        self._add(_("Main results"), "summary", opening.conclusion(context))
        self._add(_("Assumptions and reservations"), "assumptions", note_closing.declarations(context))
        self._add(_("Sources cited"), "sources", closing.references(context), is_numbered=False)
        self._add(_("About this calculation"), "digest", note_closing.identification(context, digest), False)
        tables = list(filter(None, context.appendix.values()))
        return [*self._parts, *[self._appendix(_("Long tables"), "tables")] * bool(tables), *tables]

    def _appendix(self, title: Text, anchor: str) -> Heading:
        text = self._context.text
        status = text(_("(informative)")) * self._context.follows_gost
        return Heading(1, text(_("Appendix A")), text(title), anchor, True, status)

    def _add(self, title: Text, anchor: str, parts: Iterable[Part], is_numbered: bool = True) -> None:
        number = str(self._sections + 1) if is_numbered else ""
        self._context.numbering.enter(number)
        if content := list(parts):
            self._sections += is_numbered
            self._parts += [Heading(1, number, self._context.text(title), anchor), *content]

    def _add_scenarios(self) -> None:
        context = self._context
        if context.results.spec.scenarios and context.results.scenario is None and not context.document.only:
            self._add(_("Scenarios compared"), "scenarios", scenario_section.scenarios(context))

    def _calculation(self) -> Iterator[Part]:
        context = self._context
        if context.plan.steps:
            yield context.paragraph(
                _(
                    "Every step works on unrounded values; figures are rounded only to be shown. "
                    "A line number with no file's name refers to `{file}`, which is in appendix A.",
                    file=context.results.spec.files.main,
                )
            )
        yield from self._body(context.outline.items, 2)

    def _body(self, items: Sequence[Item], level: int) -> Iterator[Part]:
        context = self._context
        for item in items:
            if isinstance(item, Topic):
                if level == 1:
                    context.numbering.enter(item.number)
                yield Heading(level, item.number, context.text(item.title), item.anchor)
                yield from self._body(item.items, level + 1)
            elif isinstance(item, Authored):
                yield from authored_parts(context, item)
            elif isinstance(context, NoteContext):
                yield from note_sections.section_parts(context, item)
            else:
                yield from calculation.section_parts(context, item)
