"""Writes a search or a replay as a step of a report: its inputs, status, evidence and findings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from specengine.base.messages import Text, _, first_few
from specengine.document.context import Context
from specengine.document.legends import series, with_origin
from specengine.document.parts import Amount, Items, Paragraph, Part, Spans, Strong, TableRow, Tone, ended_with, joined
from specengine.document.phrasing import Inline
from specengine.document.row_limits import MOST_TERMS
from specengine.document.value_tables import matrix_tables, wide_table
from specengine.engine.wording import procedure_status
from specengine.maths.derivation import step_key
from specengine.maths.procedures import Evidence, Procedure
from specengine.maths.values import Value

_TONES: dict[str | None, Tone] = {"optimal": "good", "feasible": "doubt", "infeasible": "bad"}
_MOST_VALUES_LISTED = 30
_FEWEST_INPUTS_SHARED = 5


def procedure_parts(context: Context, value: Value, procedure: Procedure) -> Iterator[Part]:
    if procedure.inputs:
        yield Paragraph([context.text(_("Its inputs:"))], "lead")
        yield _inputs(context, value, procedure)
    for note in procedure.notes:
        yield Paragraph(ended_with(context.spans(note), "."))
    for evidence in procedure.evidence:
        yield from evidence_table(context, evidence)
    if status := status_of(context, procedure):
        yield Paragraph(ended_with(status, "."))
    # Answers that fill a table are shown there.
    answers = [it for it in answers_of(context, value) if not (place := context.plan.cell_of(it)) or not place[0].table]
    if answers:
        yield Paragraph([context.text(_("Its findings:"))], "lead")
        alike: dict[object, list[Value]] = {}
        for answer in answers:
            is_one_of_many = answer.path is None and isinstance(answer.magnitude, Fraction)
            alike.setdefault(answer.about if is_one_of_many else id(answer), []).append(answer)
        groups = list(alike.values())
        yield _listed(context, [_answer(context, group) for group in groups[:_MOST_VALUES_LISTED]], len(groups))
        yield from matrix_tables(context, answers)


def _inputs(context: Context, value: Value, procedure: Procedure) -> Items:
    """A search and the replay of its answer read much the same things, which are described only once."""
    given = {id(it): it for it in procedure.inputs}
    earlier, known = context.last_procedure
    shared = [it for key, it in given.items() if key in known and it.path]
    items: list[Spans] = []
    if earlier and len(shared) >= _FEWEST_INPUTS_SHARED:
        links = [Amount(it.path or "", context.anchors.of(it)) for it in shared]
        names = joined(", ", map(context.spans, first_few(links, _MOST_VALUES_LISTED)))
        items.append(context.spans(_("As in {step}: {names}", step=Inline(earlier), names=Inline(names))))
        given = {key: it for key, it in given.items() if key not in known or not it.path}
    else:
        context.last_procedure = context.where(value), set(given)
    count = len(items) + len(given)
    items += (
        [*context.label(it), " — ", *with_origin(context, it)] for it in list(given.values())[:_MOST_VALUES_LISTED]
    )
    return _listed(context, items, count)


def answers_of(context: Context, value: Value) -> list[Value]:
    """Each answer once: one that was given a name stands for its nameless original."""
    answers = list(context.plan.answers[step_key(value)].values())
    named = {id(answer.origin) for answer in answers if answer.path}
    return [answer for answer in answers if answer.path or id(answer.origin) not in named]


def status_of(context: Context, procedure: Procedure) -> Spans:
    wording = procedure_status(procedure)
    return [Strong(context.text(wording), _TONES[procedure.status])] if wording else []


def evidence_table(context: Context, evidence: Evidence) -> Iterator[Part]:
    count = len(evidence.columns)

    def row(cells: Sequence[object]) -> TableRow:
        return TableRow([_cell(context, cell) for cell in (*cells, *[None] * count)[:count]])

    if not evidence.rows or not count:
        yield context.paragraph(_("{title}: no rows.", title=evidence.title))
        return
    sample = evidence.rows[:50]
    numeric = [at for at in range(count) if all(_is_number(cells[at]) for cells in sample if at < len(cells))]
    header: Sequence[Text] = evidence.columns
    lead = context.pointer(_("{title}: see table {number}.", title=evidence.title))
    yield from wide_table(
        context, lead, evidence.title, header, context.rows(evidence.rows, row, is_data=True), numeric
    )


def _cell(context: Context, cell: object) -> Spans:
    if isinstance(cell, int | float | Fraction):
        return [context.signed(context.text(cell))]
    return context.spans(cell)


def _is_number(cell: object) -> bool:
    magnitude = cell.magnitude if isinstance(cell, Value) else cell
    return magnitude is None or (isinstance(magnitude, int | float | Fraction) and not isinstance(magnitude, bool))


def _answer(context: Context, alike: Sequence[Value]) -> Spans:
    first = alike[0]
    amount = context.amount(first) if len(alike) == 1 else series(context, alike, most=MOST_TERMS)
    return [*context.label(first), ": ", *joined(" = ", [context.symbol(first.about), amount])]


def _listed(context: Context, items: Sequence[Spans], count: int) -> Items:
    more = [[context.text(_("… and {count} more", count=count - len(items)))]] * (count > len(items))
    return context.items([*items, *more])
