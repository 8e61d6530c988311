"""Writes the section that sets a spec's scenarios beside its base."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.document.context import Context
from specengine.document.parts import (
    Amount,
    Part,
)
from specengine.document.phrasing import Inline, sentence
from specengine.document.procedure_steps import evidence_table

_KEPT_TOGETHER = re.compile(r" (?=[%<>≤≥])|(?<=[<>≤≥]) |(?<=\d) (?!\()")


def scenarios(context: Context) -> Iterator[Part]:
    from specengine.whatif.compare.comparison import compare_results

    comparison = compare_results(context.results)
    if comparison.errors:
        raise SpecError.of(comparison.errors[0])
    yield context.paragraph(
        _("The steps above are those of the base case. `--scenario NAME` reports a scenario's own.")
    )
    for table in comparison.tables(context.locale):
        rows = [_compared(context, [run.scenario for run in comparison.runs], row) for row in table.rows]
        yield from evidence_table(context, table._replace(title=context.reworded(table.title), rows=rows))
    for note in comparison.notes():
        yield sentence(context.spans(note))._replace(style="note")


def _compared(context: Context, scenarios: Sequence[str | None], row: Sequence[object]) -> Sequence[object]:
    """A row about a value gets its label. The base's figure leads to its step, and any other to its scenario."""
    path, *figures = row
    value = context.results.values.get(path) if isinstance(path, str) else None
    if value is None and context.document.is_note and isinstance(path, str):
        tables = {table.path: table.as_value for block in context.results.blocks for table in block.tables}
        value = context.results[path] if "]." in path and path in context.results else tables.get(path)
    if value is None or len(figures) != len(scenarios):
        return (
            [_in_a_note(context, path), *(_figure(context, it) for it in figures)]
            if context.document.is_note and isinstance(path, str)
            else row
        )
    places = context.results.spec.scenarios
    anchors = (
        context.anchors.of(value) if it is None else context.anchors.of_place(places[it].place) for it in scenarios
    )
    return [
        Inline(context.label(value)),
        *(Amount(_figure(context, it), to) for it, to in zip(figures, anchors, strict=True)),
    ]


def _in_a_note(context: Context, name: str) -> Inline:
    """The name of a rule, which may start with its block's path; or the path of a table or a link."""
    rule = next((it for it in context.results.verdicts if it.path and name.startswith(f"{it.path}: ")), None)
    if rule:
        return Inline([context.code(rule.path), name.removeprefix(rule.path)])
    return Inline([name if " " in name else context.code(name)])


def _figure(context: Context, figure: object) -> str:
    """Such as `15.26 min (-30.36 %)`."""
    amount, bracket, change = _KEPT_TOGETHER.sub("\u00a0", context.text(figure)).partition(" (")
    return context.signed(amount) + bracket + context.signed(change)
