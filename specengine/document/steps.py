"""Writes one numbered step of an audit: a formula, a choice, a condition or a procedure."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from specengine.base.messages import Message, _
from specengine.document.context import Context
from specengine.document.equations import equation, formula_key, full_stop, worked_sides
from specengine.document.legends import in_words, legend, with_origin, with_values
from specengine.document.parts import Amount, Code, Paragraph, Part, Spans, Step, Strong, ended_with, joined
from specengine.document.phrasing import EQUALS, Inline, sentence
from specengine.document.procedure_steps import procedure_parts
from specengine.document.repeated_steps import choice, repeat_label, repeats
from specengine.document.row_limits import MOST_LISTED, MOST_ROWS
from specengine.document.step_plan import PlannedStep
from specengine.document.verdict_tables import condition_spans
from specengine.engine.step_remarks import remarks
from specengine.engine.wording import since, step_title
from specengine.maths.conditions import Decided
from specengine.maths.contests import Chosen, contenders
from specengine.maths.expression import Operation
from specengine.maths.formula import Applied
from specengine.maths.layout import Numeral
from specengine.maths.numbers import show
from specengine.maths.origins import is_conversion
from specengine.maths.plain_text import plain
from specengine.maths.procedures import Found
from specengine.maths.substitution import Working, formula_layout, premise_layout, symbol_of
from specengine.maths.values import Value


def step_part(context: Context, step: PlannedStep) -> Step:
    value = step.values[0]
    origin = value.origin
    heading = _heading(context, step)
    parts: list[Part] = [heading]
    if isinstance(origin, Found):
        parts += procedure_parts(context, value, origin.procedure)
    elif isinstance(origin, Chosen):
        parts.append(sentence(context.spans(_choice(context, value, origin))))
    elif isinstance(origin, Decided):
        parts += _decision(context, value, origin)
    elif is_conversion(value):
        parts = [Paragraph([*heading.spans, ": ", *_conversion(context, value)])]
    elif isinstance(origin, Applied):
        parts += [*_formula(context, step, origin), *(sentence(context.spans(remark)) for remark in remarks(value))]
    if len(step.values) > 1:
        parts += repeats(context, step)
    return Step(context.anchors.of_step(step), parts)


def _heading(context: Context, step: PlannedStep) -> Paragraph:
    value = step.values[0]
    title, cited = step_title(value), context.cite(value.origin.citation)
    path = None if isinstance(value.origin, Found) else value.path
    own: Spans = [context.place(value.place)] if value.place else []
    given = context.where(value.origin.inputs[0]) if is_conversion(value) else []
    where = joined(" ← ", [own, given if list(given) != list(own) else []])
    label = "" if isinstance(title, str) and path else context.text(title)
    if len(step.values) > 1 and (row := repeat_label(context, value)) and not _goes_without_saying(row, path):
        label = context.text(_("{kind} «{name}»", kind=label, name=row)).strip()
    pieces: list[Spans] = [
        [Strong(context.text(_("Step {number}.", number=step.number)))],
        [label] * bool(label),
        [Code(path)] if path else [],
        ["[", *cited, "]"] if cited else [],
        ["(", *where, ")"] if where and (not cited or value.origin.role == "expression") else [],
    ]
    why = since(value, context.locale)
    return Paragraph(joined(", ", [joined(" ", pieces), context.spans(why) if why else []]), "lead")


def _goes_without_saying(row: str, path: str | None) -> bool:
    """Whether a row's name is in the path, or is a mere number. Track 31 may be `tracks[1]`."""
    if row.isdigit():
        return not path or f"[{row}]" in path or row in path.split(".")
    return f"{row}." in (path or "")


def _conversion(context: Context, value: Value) -> Spans:
    """It is too slight for a display of its own."""
    (given,) = value.origin.inputs
    substitution = plain(Working(value).substitution(stacked=False), context.locale)
    line = context.anchors.of_place(value.place) if value.place else ""  # A figure typed there has no place of its own.
    amounts = (
        [Amount(context.unbroken(context.text(Numeral(it.digits, it.unit))), context.anchors.of(it) or line)]
        for it in (given, value)
    )
    return ended_with(joined(context.unbroken(f" = {substitution} = "), amounts), ".")


def _formula(context: Context, step: PlannedStep, origin: Applied) -> Iterator[Part]:
    """Where another block of its kind has given the formula, only the values are listed."""
    value, formula, locale, stacked = step.values[0], origin.formula, context.locale, not context.document.is_linear
    name, explained = symbol_of(value.about, locale), legend(context, value, origin)
    key = (formula_key(context, formula), name, step.section.blocks[0].kind.name)
    if explained and not origin.names and (earlier := context.formulas.get(key)):
        pairs = zip(formula.parameters, origin.arguments, strict=True)
        given = (
            [*(context.symbol(it.about) or [locale.text(it.about)]), EQUALS, *with_origin(context, put)]
            for it, put in pairs
        )
        values = Inline(with_values(context, list(given)))
        lead = context.spans(_("By formula ({number}){given}:", number=earlier, given=values))
        yield Paragraph(lead, "lead")
    else:
        if formula.note:
            yield Paragraph(context.spans(formula.note), "lead")
        if premise := formula.definition.premise:
            yield Paragraph(context.spans(premise.how), "lead")
            yield equation(context, [premise_layout(premise, locale, stacked=stacked)], ending=":")
        number = context.formulas[key] = context.numbering.next("formula")
        in_symbols = formula_layout(formula, locale, stacked=stacked)
        if explained is None:
            yield equation(
                context, [name, in_symbols, *worked_sides(context, value)[1:]], number, full_stop(context, value)
            )
            return
        yield from (equation(context, [name, in_symbols], number, ","), explained)
    yield equation(context, [name, *worked_sides(context, value)], ending=full_stop(context, value))
    yield from _winner(context, value, origin)


def _winner(context: Context, value: Value, origin: Applied) -> Iterator[Part]:
    contest = contenders(value)
    if contest is None:
        return
    terms, winner = contest
    tree = origin.formula.tree
    is_least = isinstance(tree, Operation) and tree.operator in ("min", "least")
    if origin.names:
        mark = Strong(context.text(_("the least") if is_least else _("the greatest")))
        shown = [at for at in range(len(terms)) if at < MOST_ROWS or at == winner]
        candidates = origin.inputs
        marks: dict[int, Spans] = {winner: [" — ", mark]}
        items: list[Spans] = [
            [f"{context.candidate(origin, at)}: ", *with_origin(context, candidates[at]), *marks.get(at, ())]
            for at in shown
        ]
        yield context.items([*items, ["…"]] if len(shown) < len(terms) else items)
        return
    figures = [context.signed(context.locale.number(show(term))) for term in terms[:MOST_LISTED]]
    listed = context.locale.separator.join(figures + ["…"] * (len(terms) > MOST_LISTED))
    message = _("The terms come to {terms}; number {winner} wins", terms=listed, winner=winner + 1)
    yield sentence(context.spans(message))


def _choice(context: Context, value: Value, origin: Chosen) -> Message:
    if origin.options:
        chosen = with_origin(context, origin.options[origin.position])
    else:
        chosen = in_words(context, value, _emphasised(context, value))
    return _("{how}: {chosen}", how=choice(context, origin), chosen=Inline(chosen))


def _decision(context: Context, value: Value, origin: Decided) -> Sequence[Part]:
    condition = condition_spans(context, origin.condition, margins=False)
    named = {id(given): given for given in origin.inputs if context.where(given)}.values()
    items = [
        joined(": ", [context.label(given) if given.path else [], with_origin(context, given)])
        for given in named
        if given.path or given.root.path
    ]
    return [
        Paragraph([*condition, ": ", *_emphasised(context, value), "."]),
        *([context.items(items)] if items else []),
    ]


def _emphasised(context: Context, value: Value) -> Spans:
    return [Strong(span.text) if isinstance(span, Amount) else span for span in context.amount(value)]
