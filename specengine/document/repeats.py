"""A step that is done again for other rows: as a table or, where every row is worked, line by line."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from specengine.document.checks import condition_spans
from specengine.document.context import Context, Inline
from specengine.document.equations import worked_lines, worked_rows
from specengine.document.legends import series
from specengine.document.parts import Amount, Paragraph, Part, Spans, TableRow, joined
from specengine.document.plan import PlannedStep
from specengine.document.procedures import answers_in_brief, answers_of, status_of
from specengine.document.sheets import heading, wide_table
from specengine.maths.origins import Applied, Chosen, Decided, Found
from specengine.maths.values import Value
from specengine.maths.working import Working
from specengine.messages import _
from specengine.report.wording import choice_wording, step_title


def repeats(context: Context, step: PlannedStep) -> Iterator[Part]:
    if context.anchors.is_worked_for_every_row(step):
        yield Paragraph([context.text(_("Likewise for the other rows:"))], "lead")
        positions = range(1, len(step.values))
        labels = [_label(context, step, position) for position in positions]
        if context.document.is_linear:
            yield worked_lines(context, step.values[1:], labels)
        else:
            anchors = [context.anchors.of_repeat(step, position) for position in positions]
            yield from worked_rows(context, step.values[1:], labels, anchors)
    elif step.sheet is None:
        yield from _table(context, step)


def repeat_label(context: Context, value: Value) -> str:
    """The name of the row or the block that a step is done for; empty if nothing shows it."""
    if isinstance(value.origin, Found):
        value = next((answer for answer in answers_of(context, value) if answer.path), value)
    if place := context.plan.cell_of(value):
        return place[0].names[place[1]]
    return (value.path or "").rpartition(".")[0]


def _label(context: Context, step: PlannedStep, position: int) -> str:
    value = step.values[position]
    place = context.plan.cell_of(value)
    if place and place[0].table and place[0] is not (context.plan.cell_of(step.values[0]) or [None])[0]:
        return (value.path or "").rpartition(".")[0]  # Another table's rows have the same numbers.
    return repeat_label(context, value) or str(position + 1)


def _table(context: Context, step: PlannedStep) -> Iterator[Part]:
    first = step.values[0]
    origin = first.origin
    slots = _varying(step.values) if isinstance(origin, Applied) else []
    if isinstance(origin, Applied):
        given = [_first_of(origin.arguments[slot]) for slot in slots]
        abouts = [origin.formula.parameters[slot].about for slot in slots]
        header: list[object] = [
            Inline(heading(context, about, value, brief=True, as_put_in=True))
            for about, value in zip(abouts, given, strict=True)
        ]
        header.append(Inline(heading(context, first.about, first, brief=True, as_put_in=True)))
    else:
        header = [_("Outcome") if isinstance(origin, Found) else _("Condition"), _("Result")]

    def row(position: int) -> TableRow:
        cells = _cells(context, step.values[position], slots, first)
        anchor = context.anchors.of_repeat(step, position) if position else ""
        return TableRow([[_label(context, step, position)], *cells], anchor)

    title = origin.procedure.label if isinstance(origin, Found) else step_title(first)
    lead = _("This step is repeated for each row of table {number}.")
    numeric = range(1, len(header) + 1) if isinstance(origin, Applied) else ()
    return wide_table(context, lead, title, [_("Row"), *header], context.rows(range(len(step.values)), row), numeric)


def _cells(context: Context, value: Value, slots: Sequence[int], first: Value) -> list[Spans]:
    origin = value.origin
    if isinstance(origin, Applied):
        working = Working(value)
        result = context.magnitude(value) if value.unit == first.unit else context.amount(value)
        return [*(_put_in(context, working, slot) for slot in slots), result]
    if isinstance(origin, Found):
        notes = [context.spans(note) for note in origin.procedure.notes[:1]]
        return [status_of(context, origin.procedure) or joined("", notes) or ["—"], answers_in_brief(context, value)]
    if isinstance(origin, Chosen):
        how = choice_wording(origin, Inline(context.where(origin.contest)))  # type: ignore[arg-type]
        return [context.spans(how), context.amount(value)]
    assert isinstance(origin, Decided)
    return [condition_spans(context, origin.condition, margins=False), context.amount(value)]


def _put_in(context: Context, working: Working, slot: int) -> Spans:
    given = working.arguments[slot]
    if isinstance(given, tuple):
        return series(context, given, with_unit=False)
    return [Amount(context.signed(context.locale.number(working.digits[slot])), context.anchors.of(given))]


def _varying(values: Sequence[Value]) -> list[int]:
    """The parameters that do not get the same number in every repeat."""

    def numbers(given: Value | tuple[Value, ...]) -> object:
        return given.magnitude if isinstance(given, Value) else [item.magnitude for item in given]

    first, *others = (value.origin.arguments for value in values if isinstance(value.origin, Applied))
    return [
        slot
        for slot, given in enumerate(first)
        if any(other[slot] is not given and numbers(other[slot]) != numbers(given) for other in others)
    ]


def _first_of(given: Value | tuple[Value, ...]) -> Value | None:
    return given if isinstance(given, Value) else next(iter(given), None)
