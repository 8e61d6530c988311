"""Writes a search or a replay as a note has it: a paragraph, and a table to check it by."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from specengine.base.messages import _
from specengine.document.note_context import NoteContext
from specengine.document.note_steps import values_table
from specengine.document.parts import Link, Part, Spans, joined
from specengine.document.phrasing import Inline, in_a_sentence, sentence
from specengine.document.procedure_steps import answers_of, evidence_table, status_of
from specengine.document.row_limits import MOST_TERMS
from specengine.document.value_tables import matrix_tables
from specengine.maths.origins import Tabulated
from specengine.maths.procedures import Procedure
from specengine.maths.values import Value
from specengine.plugin.sources import OWN

_MOST_VALUES_IN_A_SENTENCE = 6


def procedure_step(context: NoteContext, value: Value, procedure: Procedure) -> Iterator[Part]:
    """Its first table of evidence is shown, unless its answers fill a table themselves; `full` shows them all."""
    if procedure.citation.source is OWN:
        context.own_procedures[in_a_sentence(context, procedure.label)] = None
    found = answers_of(context, value)
    answers = [it for it in found if not (place := context.plan.cell_of(it)) or not place[0].table]
    places = filter(None, map(context.plan.cell_of, found))
    made = dict.fromkeys(
        it.table.label for it, _row in places if it.table and it.table.is_computed and len(it.steps) > 1
    )
    tables, given = _inputs(context, procedure)
    title = Inline([context.text(procedure.label), *context.cited(procedure.citation)])
    if len(given) > _MOST_VALUES_IN_A_SENTENCE:
        yield from values_table(context, _("{title}: inputs", title=procedure.label), given)
        tables, given = [*tables, context.numbering.latest["table"]], []
    numbers = Inline(
        joined(
            ", ", ([it] for it in sorted(tables, key=lambda it: (it.anchor in context.appendix, int(it.anchor[1:]))))
        )
    )
    opening = (
        _("{title}, from the data of tables {number}", title=title, number=numbers)
        if len(tables) > 1
        else _("{title}, from the data of table {number}", title=title, number=numbers)
    )
    taken = joined("; ", (_taken(context, it) for it in given))
    if procedure.status in ("feasible", "infeasible"):
        where = _("section {number}", number=context.section.number if context.section else "")
        context.unproved.append(
            [f"{context.text(procedure.label)} ({context.text(where)}). ", *status_of(context, procedure)]
        )
    are_many = len({it.about for it in answers}) == len(answers) > _MOST_VALUES_IN_A_SENTENCE
    closing = [context.spans(_("It makes the rows of the table «{title}», below", title=it)) for it in made]
    yield sentence(
        context.spans(opening if tables else title),
        context.spans(_("We take: {values}", values=Inline(taken))) if taken else [],
        *(context.spans(it) for it in procedure.notes if context.is_new(it)),
        context.spans(_("This gives: {values}", values=Inline(_answers(context, answers))))
        if answers and not are_many
        else [],
        *([] if are_many else closing),
        status_of(context, procedure),
    )
    if are_many:
        lead = _("The results are given in table {number}.")
        yield from values_table(context, _("{title}: results", title=procedure.label), answers, lead)
        yield from [sentence(*closing)] * bool(closing)
    for evidence in procedure.evidence[: None if context.document.full else len(answers) == len(found)]:
        yield from evidence_table(context, evidence)
    yield from matrix_tables(context, answers)


def _inputs(context: NoteContext, procedure: Procedure) -> tuple[list[Link], list[Value]]:
    """The numbers of the tables that it reads, and the values that have not just been given."""
    tables: list[Link] = []
    given: list[Value] = []
    for value in {id(it): it for it in procedure.inputs}.values():
        identity = context.identity(value)
        if isinstance(value.root.origin, Tabulated) and value.root.path in context.tables:
            tables.append(context.tables[value.root.path])
        elif not _is_in_sight(context, value):
            key = (value.about.label, value.magnitude) if value.kind == "default" else (context.section, identity)
            given += [value] * context.is_new(key)
    return tables, given


def _is_in_sight(context: NoteContext, value: Value) -> bool:
    """A field is an input in its own right, even if its value has been shown as something else."""
    symbol = context.locale.symbol(value.about)
    held = [context.standing.get(symbol)] if symbol else context.standing.values()
    is_a_cell = "]." in (value.path or "") and context.table_of(value) is not None
    return context.identity(value) in held or is_a_cell or context.is_tabulated_here(value)


def _taken(context: NoteContext, value: Value) -> Spans:
    if isinstance(value.root.origin, Tabulated):
        return [context.meaning(value.about), *context.bracketed(value)]
    return context.introduced(value)


def _answers(context: NoteContext, answers: Sequence[Value]) -> Spans:
    alike: dict[object, list[Value]] = {}
    for answer in answers:
        context.is_new((context.section, context.identity(answer)))
        alike.setdefault(answer.about if answer.path is None else id(answer), []).append(answer)
    worded = []
    for first, *others in alike.values():
        more = [context.amount(it) for it in others[:MOST_TERMS]] + [["…"]] * (len(others) > MOST_TERMS)
        worded.append(joined(context.locale.separator, [context.introduced(first), *more]))
        if others:  # Its symbol stands for none of them in particular.
            context.hold(first.about, None)
    return joined("; ", worded)
