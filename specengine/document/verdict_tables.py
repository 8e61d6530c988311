"""Writes the verdicts of a report, with each number linked to its step."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from specengine.base.messages import Message, _
from specengine.document.context import Context
from specengine.document.parts import Amount, Paragraph, Part, Spans, Strong, TableRow, Tone, joined
from specengine.document.row_limits import MOST_ROWS
from specengine.engine.verdicts import Verdict
from specengine.engine.wording import STATUSES, WORST_FIRST, comparison_sides, verdict_detail
from specengine.maths.conditions import Comparison, Condition
from specengine.maths.layout import CONNECTIVES, RELATIONS

_TONES: dict[str, Tone] = {"pass": "good", "fail": "bad", "warn": "doubt", "disputed": "doubt", "skipped": "doubt"}


def checks_table(context: Context, lead: Message | None, verdicts: Sequence[Verdict]) -> Iterator[Part]:
    """Those that need attention come first, so that a long table never leaves them out for those that hold."""

    def row(verdict: Verdict) -> TableRow:
        return TableRow([title(context, verdict), _detail(context, verdict), [status(context, verdict)]])

    ordered = sorted(verdicts, key=lambda verdict: WORST_FIRST.index(verdict.status))
    count = len(ordered) if context.document.full else MOST_ROWS + sum(it.status != "pass" for it in ordered)
    rows = context.rows(ordered[:count], row)
    if len(ordered) > count:
        rows.append(TableRow([[context.text(_("other checks that hold: {count}", count=len(ordered) - count))]]))
    return context.table(lead, _("Checks"), [_("Check"), _("Condition"), _("Outcome")], rows)


def check_sentence(context: Context, verdict: Verdict) -> Paragraph:
    """One check, in its own block's section."""
    name, detail = title(context, verdict), _detail(context, verdict)
    return Paragraph(
        [Strong(context.text(_("Check")) + "."), " ", *name, ": ", *detail, " — ", status(context, verdict), "."]
    )


def status(context: Context, verdict: Verdict) -> Strong:
    return Strong(context.text(STATUSES[verdict.status]), _TONES[verdict.status])


def title(context: Context, verdict: Verdict) -> Spans:
    """What is checked, in which block, and who asks for it."""
    if verdict.expectation is not None:
        name = context.label(verdict.expectation.actual)
    elif verdict.kind == "expect":
        name = [context.code(context.text(verdict.title).removeprefix("expect " * context.document.is_note))]
    else:
        name = joined(": ", [[context.code(verdict.path)] * bool(verdict.path), [context.text(verdict.title)]])
    if isinstance(verdict.title, str) and not context.document.is_note:
        return [*name, " (", context.place(verdict.place), ")"]
    return [*name, *context.cited(verdict.citation)]


def condition_spans(context: Context, condition: Condition, margins: bool = True, nested: bool = False) -> Spans:
    """A margin has no step, so it leads where the figure that is checked does."""
    if isinstance(condition, Comparison):
        *texts, margin = comparison_sides(condition, context.locale)
        left, right = (
            Amount(context.unbroken(text), context.anchors.of(value))
            for text, value in zip(texts, condition.values, strict=True)
        )
        spans: Spans = [
            *context.side(condition.left, left),
            f"\u00a0{RELATIONS[condition.operator]}" + ("\u00a0" if context.document.is_note else " "),
            *context.side(condition.right, right),
        ]
        if margin is None or not margins:
            return spans
        amount = Amount(context.unbroken(margin), left.anchor or right.anchor)
        return [*spans, " (", *context.spans(_("margin {amount}", amount=amount)), ")"]
    margins = margins and condition.operator != "not"  # Under `not`, a margin would read backwards.
    parts = [condition_spans(context, part, margins, nested=True) for part in condition.parts]
    word = context.text(CONNECTIVES[condition.operator])
    spans = [f"{word} ", *parts[0]] if condition.operator == "not" else joined(f" {word} ", parts)
    return ["[", *spans, "]"] if nested else spans


def _detail(context: Context, verdict: Verdict) -> Spans:
    if verdict.condition is not None:
        return condition_spans(context, verdict.condition, margins=not context.document.is_note)
    if verdict.expectation is None:
        return context.spans(verdict.reason)
    return [Amount(verdict_detail(verdict, context.locale), context.anchors.of(verdict.expectation.actual))]
