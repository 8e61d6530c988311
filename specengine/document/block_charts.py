"""Writes the charts of a section's blocks, for an audit or a note."""

from __future__ import annotations

from collections.abc import Iterator

from specengine.base.messages import _
from specengine.document.arrangement import given_title
from specengine.document.context import Context
from specengine.document.parts import Figure, Paragraph, Part, Spans, joined
from specengine.document.step_plan import Section
from specengine.plugin.chart_descriptions import BarChart


def figures(context: Context, section: Section) -> Iterator[Part]:
    """A note has the charts of the first block of each kind, and of those that were given titles."""
    for block in () if context.document.is_linear else section.in_detail:
        kind, is_titled = f"[{block.kind.name}]", given_title(block.scope)
        is_another = kind in context.drawn and context.document.is_note and not (is_titled or context.document.full)
        if not context.document.is_whole(block) or block.path in context.drawn or is_another:
            continue
        context.drawn |= {block.path, kind}
        linked = {path: context.block_name(path) for paths in context.whole(block).links.values() for path in paths}
        leads: list[Spans] = []
        drawings: list[Part] = []
        for chart in block.charts():
            title = _("{kind} «{name}»", kind=chart.title, name=block.name) if section.grid else chart.title
            if isinstance(chart, BarChart):
                chart = chart._replace(
                    bars=[it._replace(label=linked.get(str(it.label), it.label)) for it in chart.bars]
                )
            lead, caption, anchor = context.figure(title)
            leads += (it.spans for it in lead)
            drawings.append(Figure(caption, anchor, chart))
        # One paragraph names them all: just before a landscape sheet, a sentence could have a page to itself.
        yield from [Paragraph(joined(" ", leads), "lead")] * bool(leads)
        yield from drawings
