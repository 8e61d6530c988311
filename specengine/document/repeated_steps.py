"""Writes a step that is repeated for other rows of a table: as a table, or line by line."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from specengine.base.messages import Message, _
from specengine.document.context import Context
from specengine.document.equations import worked_lines, worked_rows
from specengine.document.legends import series
from specengine.document.parts import Amount, Paragraph, Part, Spans, TableRow
from specengine.document.phrasing import Inline
from specengine.document.procedure_steps import answers_of, status_of
from specengine.document.row_limits import MOST_ROWS
from specengine.document.step_plan import PlannedStep
from specengine.document.value_tables import heading, value_cell, wide_table
from specengine.document.verdict_tables import condition_spans
from specengine.engine.wording import choice_wording, step_title
from specengine.maths.conditions import Decided
from specengine.maths.contests import Chosen
from specengine.maths.formula import Applied
from specengine.maths.procedures import Found
from specengine.maths.substitution import Working
from specengine.maths.values import Value


class _Column(NamedTuple):
    heading: Spans
    cell: Callable[[Value], Spans]
    is_numeric: bool = True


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
    elif not step.is_in_a_sheet:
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
    place = context.plan.cells.get(id(value.origin))
    if context.document.is_note:
        return context.row_name(value) or str(position + 1)
    if place is None:
        return repeat_label(context, value) or str(position + 1)
    # Another table's rows would have the same numbers.
    return place[0].names[place[1]] if len(step.sheets) == 1 else (value.path or "").rpartition(".")[0]


def _table(context: Context, step: PlannedStep) -> Iterator[Part]:
    first = step.values[0]
    origin = first.origin
    if isinstance(origin, Applied):
        columns = _formula_columns(context, step.values, origin)
    elif isinstance(origin, Found):
        columns = _procedure_columns(context, step.values, origin)
    else:
        columns = [
            _Column(context.spans(_("Condition")), partial(_grounds, context), is_numeric=False),
            _Column(context.spans(_("Result")), context.amount, is_numeric=False),
        ]

    def row(position: int) -> TableRow:
        cells = (column.cell(step.values[position]) for column in columns)
        anchor = context.anchors.of_repeat(step, position) if position else ""
        return TableRow([[_label(context, step, position)], *cells], anchor)

    title = (context.document.is_note and context.wording(context.plan.named(first).about)) or step_title(first)
    lead = _("This step is repeated for each row of table {number}.")
    header = [_("Row"), *(Inline(column.heading) for column in columns)]
    numeric = [at for at, column in enumerate(columns, start=1) if column.is_numeric]
    return wide_table(context, lead, title, header, context.rows(range(len(step.values)), row, is_data=True), numeric)


def _formula_columns(context: Context, values: Sequence[Value], origin: Applied) -> list[_Column]:
    """What is put in, where that differs from row to row, and the result."""
    first = values[0]
    columns = [
        _Column(
            heading(
                context,
                context.formula_of(first).parameters[slot].about,
                _sample(values, slot),
                brief=True,
                as_put_in=True,
            ),
            partial(_put_in, context, slot),
        )
        for slot in _varying(values)
    ]
    return [
        *columns,
        _Column(heading(context, first.about, first, brief=True), lambda it: value_cell(context, it, first)),
    ]


def _procedure_columns(context: Context, values: Sequence[Value], origin: Found) -> list[_Column]:
    """How each search ended, and a column for each kind of answer."""

    def answer(sample: Value, value: Value) -> Spans:
        found = [it for it in answers_of(context, value) if it.about.label == sample.about.label]
        return (
            series(context, found, with_unit=False)
            if len(found) > 1
            else value_cell(context, next(iter(found), None), sample)
        )

    def status(value: Value) -> Spans:
        return status_of(context, value.origin.procedure) if isinstance(value.origin, Found) else []

    samples = {it.about.label: it for value in values[:MOST_ROWS] for it in answers_of(context, value)}.values()
    answers = (
        _Column(heading(context, it.about, it, brief=False), partial(answer, it), isinstance(it.magnitude, Fraction))
        for it in samples
    )
    return [*answers, _Column(context.spans(_("Outcome")), status, is_numeric=False)]


def _grounds(context: Context, value: Value) -> Spans:
    origin = value.origin
    if isinstance(origin, Chosen):
        return context.spans(choice(context, origin))
    assert isinstance(origin, Decided)
    return condition_spans(context, origin.condition, margins=False)


def choice(context: Context, origin: Chosen) -> Message:
    return choice_wording(
        origin, _("{step}", step=Inline(context.where(origin.contest) or context.label(origin.contest)))
    )


def _put_in(context: Context, slot: int, value: Value) -> Spans:
    working = Working(value)
    given = working.arguments[slot]
    if isinstance(given, tuple):
        return series(context, given, with_unit=False)
    if not isinstance(given.magnitude, Fraction):
        return context.amount(given)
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


def _sample(values: Sequence[Value], slot: int) -> Value | None:
    """Something that a parameter is given, to take its unit from."""
    given = (value.origin.arguments[slot] for value in values if isinstance(value.origin, Applied))
    return next((it if isinstance(it, Value) else it[0] for it in given if isinstance(it, Value) or it), None)
