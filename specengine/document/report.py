"""`Document`: a whole report, as every format's writer receives it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

import attrs

from specengine.base.diagnostics import SpecError, suggestion
from specengine.base.messages import _
from specengine.document.page_layouts import page_layout
from specengine.document.parts import Cover, Part
from specengine.document.report_builder import Builder
from specengine.document.selection import select
from specengine.document.subject import Subject
from specengine.engine.results import Results
from specengine.maths.values import Value

STYLES = ("note", "audit")


@attrs.frozen(eq=False, slots=False)
class Document(Subject):
    """`cover` and `parts` are made when first read, so a writer that works from `blocks` does not pay for them."""

    @cached_property
    def cover(self) -> Cover:
        return self._builder.cover()

    @cached_property
    def parts(self) -> Sequence[Part]:
        return self._builder.parts

    def anchor_of(self, value: Value) -> str:
        """The anchor of the step that works a value out, or of the line that gives it."""
        return self._builder.anchor_of(value)

    def linear(self) -> Document:
        """The same report for plain text: formulas are lines of text, every row is worked, and there are no charts."""
        return attrs.evolve(self, is_linear=True)

    @cached_property
    def _builder(self) -> Builder:
        return Builder(self)


def build_document(
    results: Results,
    *,
    lang: str = "en",
    only: str | Iterable[str] = (),
    full: bool = False,
    layout: str | None = None,
    style: str | None = None,
) -> Document:
    """`only` names blocks, tables or results. Raises SpecError if the input has errors, or a path names nothing."""
    results.raise_for_errors()
    paths = (only,) if isinstance(only, str) else tuple(only or ())
    name = page_layout(layout, lang, False).name if layout else None
    if style not in (None, *STYLES):
        raise SpecError("unknown-style", _("There is no style `{name}`", name=style), hint=suggestion(style, STYLES))
    return Document(results, results.locale(lang), select(results, paths), paths, full, layout=name, style=style)
