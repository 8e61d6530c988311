"""Puts a report's sections in order, and numbers them."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from specengine.base.messages import Text, _
from specengine.document import calculation, caveats, closing, opening
from specengine.document.context import Context
from specengine.document.parts import Cover, Heading, Part
from specengine.document.subject import Subject
from specengine.maths.values import Value


class Builder:
    def __init__(self, document: Subject) -> None:
        self._context = Context(document)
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
        results = context.results
        self._add(_("Verdicts and main results"), "summary", opening.summary(context))
        self._add(_("Calculation"), "calculation", self._calculation(self._sections + 1))
        if results.spec.scenarios and results.scenario is None and not context.document.only:
            self._add(_("Scenarios compared"), "scenarios", opening.scenarios(context))
        self._add(_("Assumptions, defaults and stated values"), "assumptions", caveats.assumptions(context))
        self._add(_("Comparison with printed figures"), "figures", caveats.printed_figures(context))
        self._add(_("What was not computed or checked"), "gaps", caveats.gaps(context))
        self._add(_("Versions and input files"), "versions", closing.versions(context))
        self._add(_("Sources cited"), "sources", closing.references(context), is_numbered=False)
        text, status = context.text, context.text(_("(informative)")) * context.follows_gost
        appendix = Heading(1, text(_("Appendix A")), text(_("The spec's text")), "spec", True, status)
        return [*self._parts, appendix, *closing.listings(context)]

    def _add(self, title: Text, anchor: str, parts: Iterable[Part], is_numbered: bool = True) -> None:
        number = str(self._sections + 1) if is_numbered else ""
        self._context.numbering.enter(number)
        if content := list(parts):
            self._sections += is_numbered
            self._parts += [Heading(1, number, self._context.text(title), anchor), *content]

    def _calculation(self, number: int) -> Iterable[Part]:
        context = self._context
        if context.plan.steps:
            yield context.paragraph(
                _(
                    "Every step works on unrounded values; figures are rounded only to be shown. "
                    "A line number with no file's name refers to `{file}`, which is in appendix A.",
                    file=context.results.spec.files.main,
                )
            )
        for position, section in enumerate(context.plan.sections, start=1):
            yield Heading(2, f"{number}.{position}", calculation.section_title(context, section), section.anchor)
            yield from calculation.section_parts(context, section)
