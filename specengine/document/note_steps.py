"""Writes a step as a note has it: a sentence, the formula if it is new, and what is new among its symbols."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from specengine.base.messages import Text, _
from specengine.document.agreement import Sentence
from specengine.document.context import Inline, in_a_sentence
from specengine.document.equations import equation, formula_key, full_stop, in_line, worked_sides
from specengine.document.legends import fixed_entries, legend_of
from specengine.document.note_context import NoteContext
from specengine.document.parts import Maths, Paragraph, Part, Spans, Step, ended_with, joined
from specengine.document.procedure_steps import answers_of, evidence_table, status_of
from specengine.document.repeated_steps import repeats
from specengine.document.row_limits import MOST_LISTED, MOST_TERMS
from specengine.document.step_plan import PlannedStep
from specengine.document.value_tables import matrix_tables
from specengine.document.verdict_tables import condition_spans
from specengine.engine.step_remarks import case_reasons, remarks
from specengine.maths.conditions import Comparison, Decided
from specengine.maths.contests import contenders
from specengine.maths.derivation import reasons
from specengine.maths.expression import Operation
from specengine.maths.formula import Applied, Formula
from specengine.maths.layout import Layout, Name, Numeral
from specengine.maths.locale import is_percentage
from specengine.maths.origins import Tabulated
from specengine.maths.procedures import Found, Procedure
from specengine.maths.quantities import About
from specengine.maths.substitution import formula_layout, premise_layout
from specengine.maths.values import Value
from specengine.plugin.sources import OWN

_BY_A_FORMULA = Sentence(
    _("The formula for the {what} is{cited}"),
    _("The formula for the {what} is this{cited}"),
    _("{title}, by the formula{cited}"),
)
_COMES_TO = Sentence(
    _("For the {what}{given}, we have{cited}"), _("For the {what}{given}, we get{cited}"), _("{title}{given}{cited}:")
)
_FROM_A_TABLE = Sentence(
    _("We read the {what} from {table}{given}"),
    _("We take the {what} from {table}{given}"),
    _("{title}, from {table}{given}"),
)


def note_step(context: NoteContext, step: PlannedStep) -> Step:
    value = step.values[0]
    origin, about = value.origin, context.locale.about(value)
    if isinstance(origin, Found):
        parts = list(_procedure(context, value, origin.procedure))
    elif isinstance(origin, Applied):
        parts = list((_contest if origin.names else _formula)(context, value, origin, about))
        _hold(context, about, context.plan.named(value))
    else:
        why = condition_spans(context, origin.condition, margins=False) if isinstance(origin, Decided) else []
        answer = joined(
            ", ", [context.amount(value), context.spans(_("since {reasons}", reasons=Inline(why))) if why else []]
        )
        parts = [sentence([capitalised(context.text(_subject(context, value, about))), " — ", *answer])]
    return Step(context.anchors.of_step(step), [*parts, *(repeats(context, step) if len(step.values) > 1 else ())])


def sentence(spans: Spans) -> Paragraph:
    return Paragraph(ended_with(spans, "."))


def capitalised(words: str) -> str:
    return words[:1].upper() + words[1:]


def stated(context: NoteContext, value: Value) -> Spans:
    """A value within a sentence, with its label and its symbol."""
    label, symbol = in_a_sentence(context, context.wording(value.about)), context.symbol(value.about)
    _hold(context, value.about, value)
    return joined(
        "\u00a0=\u00a0" if symbol else " — ", [joined(" ", [[label] * bool(label), symbol]), _amount(context, value)]
    )


def _hold(context: NoteContext, about: About, value: Value | None) -> None:
    if symbol := context.locale.symbol(about):
        context.meanings[symbol] = context.text(context.wording(about))
        context.standing.pop(symbol, None)
        context.standing[symbol] = None if value is None else context.identity(value)


def _amount(context: NoteContext, value: Value) -> Spans:
    """With what it was before a change of unit, and where it comes from."""
    source = context.plan.source(value)
    is_converted = source.magnitude != value.magnitude and not is_percentage(value)
    before = context.amount(source) if is_converted and step_shows_no_change(context, source, value) else []
    return [*joined(" = ", [before, context.amount(value)]), *context.bracketed(value)]


def step_shows_no_change(context: NoteContext, source: Value, value: Value) -> bool:
    return context.plan.named(source).magnitude != value.magnitude


def _subject(context: NoteContext, value: Value, about: About) -> Text:
    label = context.wording(about)
    if not context.text(label):
        rules = (it for block in context.section.blocks for it in block.verdicts) if context.section else ()
        rule = next(
            (it for it in rules if it.kind == "rule" and any(context.plan.source(side) is value for side in it.values)),
            None,
        )
        label = (
            _("Figure to compare in «{title}»", title=rule.title)
            if rule
            else _("Quantity")
            if about.symbol
            else _("Auxiliary quantity")
        )
    if not (row := context.row_name(value)):
        return label
    return (
        _("{label} in row {number}", label=label, number=row)
        if row.isdigit() and len(row) < 3
        else _("{label} («{name}»)", label=label, name=row)
    )


def _formula(context: NoteContext, value: Value, origin: Applied, about: About) -> Iterator[Part]:
    locale, stacked = context.locale, not context.document.is_linear
    formula, named, subject = context.formula_of(value), context.plan.named(value), _subject(context, value, about)
    symbol = locale.symbol(about)
    name: Layout = context.maths(symbol).layout if symbol else Name("")
    earlier = context.formulas.get(key := formula_key(context, formula))
    table = _table_read(context, origin)
    entries, given = _symbols(context, formula, origin, explains=not earlier and not table)
    since = _since(context, value, origin)
    conditions = [
        *([" ", *context.spans(_("with {values}", values=Inline(given)))] if given else ()),
        *([", ", *since] if since else ()),
    ]
    converted = [Numeral(named.digits, named.unit, named)] * (named.magnitude != value.magnitude)
    worked, stop = [*worked_sides(context, value), *converted], full_stop(context, named)
    line = in_line(context, value, name, converted)
    if table and line:
        lead = context.sentence(_FROM_A_TABLE, subject, table=Inline(table), given=Inline(conditions))
        yield sentence([*context.spans(lead), ": ", *line])
        return
    if earlier:
        again = context.spans(_("By formula ({number}){given}:", number=earlier, given=Inline(conditions)))
        opening = [*again, " ", in_a_sentence(context, _("{text}", text=subject))]
        yield sentence([*opening, " ", *line]) if line else Paragraph(opening, "lead")
        yield from () if line else [equation(context, [name, *worked], ending=stop)]
        return
    number = context.formulas[key] = context.numbering.next("formula")
    if origin.citation and origin.citation.source is OWN:
        context.additions.append(["(", number, ")"])
    cited, in_symbols = Inline(context.cited(origin.citation)), formula_layout(formula, locale, stacked=stacked)
    if premise := formula.definition.premise:
        yield Paragraph(
            [*context.spans(_("{title}.", title=capitalised(context.text(subject)))), " ", *context.spans(premise.how)],
            "lead",
        )
        yield equation(context, [premise_layout(premise, locale, stacked=stacked)], ending=",")
        yield Paragraph(context.spans(_("Hence{cited}", cited=cited)), "lead")
    if entries or premise or formula.has_cases:
        yield from (
            () if premise else [Paragraph(context.spans(context.sentence(_BY_A_FORMULA, subject, cited=cited)), "lead")]
        )
        yield equation(context, [name, in_symbols], number, "," if entries else ".")
        yield from filter(None, [legend_of(context, entries)])
        then = context.spans(_("Then{given}", given=Inline(conditions)))
        if line and len(line) > 0:
            yield sentence([*then, "," * bool(since) + " ", *line])
        else:
            yield from [Paragraph([*then, "," * bool(since)], "lead")] * bool(conditions)
            yield equation(context, [name, *worked], ending=stop)
    else:
        yield Paragraph(
            context.spans(context.sentence(_COMES_TO, subject, cited=cited, given=Inline(conditions))), "lead"
        )
        yield equation(context, [name, in_symbols, *(worked if origin.arguments else worked[1:])], number, stop)
    notes = [it for it in (formula.note, *remarks(value)) if it and it not in context.said]
    context.said.update(notes)
    if notes:
        yield Paragraph(joined(" ", (ended_with(context.spans(it), ".") for it in notes)))


def _symbols(
    context: NoteContext, formula: Formula, origin: Applied, explains: bool
) -> tuple[list[tuple[Spans, Spans]], Spans]:
    """The legend's entries, for symbols that are new; and the values of the others, where those have not been given."""
    entries: list[tuple[Spans, Spans]] = []
    given: list[Spans] = []
    for (_name, about), argument in zip(formula.parameters, origin.arguments, strict=True):
        symbol, label = context.locale.symbol(about), context.wording(about)
        name = context.symbol(about) or [context.text(about)]
        if isinstance(argument, Value):
            is_known = context.standing.get(symbol) == context.identity(argument)
            is_in_sight = is_known or context.identity(argument) in context.standing.values() and not explains
            amount = [] if _shown_table(context, argument, here=True) else _amount(context, argument)
            is_new = not is_known and context.meanings.get(symbol) != context.text(label)
        else:
            amount, is_in_sight = _homes(context, argument), True
            is_new = context.meanings.get(symbol) != context.text(label)
        if explains and is_new:
            words = [in_a_sentence(context, label)] * bool(context.text(label))
            table = _shown_table(context, argument, here=True) if isinstance(argument, Value) else amount
            text = joined(" ", [words, ["(", *table, ")"]]) if table else joined(", ", [words, amount])
            entries.append((name, text))
        elif amount and not is_in_sight:
            given.append([*name, "\u00a0=\u00a0", *amount])
        elif (
            isinstance(argument, tuple)
            and any(context.home_of(it) not in (None, context.section) for it in argument[:MOST_TERMS])
            and not _shown_table(context, argument[0], here=True)
        ):
            given.append([*name, " (", *amount, ")"])
        if explains or not is_new:
            _hold(context, about, argument if isinstance(argument, Value) else None)
    for name, text in fixed_entries(context, formula, formula.result) if explains else ():
        key, first = (tuple(name), tuple(text)), name[0]
        is_a_symbol = isinstance(first, Maths) and not isinstance(first.layout, Numeral)
        if key not in context.said and not (is_a_symbol and any(first == context.maths(it) for it in context.standing)):
            context.said.add(key)
            entries.append((name, text))
    return entries, joined("; ", given)


def _shown_table(context: NoteContext, cell: Value, here: bool = False) -> Spans:
    """The table that has shown this cell already."""
    path = (cell.path or cell.root.path or "").rpartition("[")[0]
    own = {table.path for block in (context.section.blocks if context.section else ()) for table in block.tables}
    is_shown = path in context.tables and not context.plan.source(cell).origin.is_step or id(cell.root) in context.cells
    return (
        context.spans(_("table {number}", number=context.tables[path]))
        if is_shown and path in context.tables and (not here or path in own)
        else []
    )


def _homes(context: NoteContext, series: Sequence[Value]) -> Spans:
    """Where the terms of a series are to be found."""
    if not series:
        return [context.text(_("no terms"))]
    found = (_shown_table(context, it) or context.where(it) for it in series[:MOST_TERMS])
    return joined(
        "; ", list({"".join(getattr(span, "text", span) for span in it): it for it in found}.values())[:MOST_LISTED]
    )


def _table_read(context: NoteContext, origin: Applied) -> Spans:
    """The table that it reads, if the formula does no more than look a value up in one that has been shown."""
    tree = origin.formula.tree
    columns = (it for it in origin.arguments if isinstance(it, tuple) and it)
    path = next(((it[0].path or it[0].root.path or "").rpartition("[")[0] for it in columns), None)
    if not isinstance(tree, Operation) or tree.operator != "lookup" or path not in context.tables:
        return []
    return context.spans(_("the table {number}", number=context.tables[path]))


def _since(context: NoteContext, value: Value, origin: Applied) -> Spans:
    """Why this formula or this case applies. That a divisor is not 0 goes without saying."""
    tests = [it.origin.condition if it.path is None and isinstance(it.origin, Decided) else it for it in reasons(value)]
    tests += (test for test, _names in (case_reasons(origin, context.locale) if origin.formula.has_cases else ()))
    worded = [
        stated(context, it) if isinstance(it, Value) else condition_spans(context, it, margins=False)
        for it in tests[:MOST_LISTED]
        if not (isinstance(it, Comparison) and it.operator == "!=" and it.right.magnitude == 0)
    ]
    return context.spans(_("since {reasons}", reasons=Inline(joined("; ", worded)))) if worded else []


def _contest(context: NoteContext, value: Value, origin: Applied, about: About) -> Iterator[Part]:
    tree, outcome, candidates = origin.formula.tree, contenders(value), origin.inputs
    assert isinstance(tree, Operation) and outcome is not None
    shown = [at for at in range(len(candidates)) if at < MOST_TERMS or at == outcome[1]]
    listed = [[f"«{context.candidate(origin, at)}» — ", *_amount(context, candidates[at])] for at in shown]
    message = (
        _("{title}{cited}: the least of these: {values}. So {result}, which is for «{name}»")
        if tree.operator == "least"
        else _("{title}{cited}: the greatest of these: {values}. So {result}, which is for «{name}»")
    )
    fillers = {
        "title": capitalised(context.text(_subject(context, value, about))),
        "cited": Inline(context.cited(origin.citation)),
        "values": Inline(joined("; ", [*listed, ["…"] * (len(shown) < len(candidates))])),
        "result": Inline(joined("\u00a0=\u00a0", [context.symbol(about), context.amount(value)])),
        "name": context.candidate(origin, outcome[1]),
    }
    yield sentence(context.spans(message._replace(arguments=tuple(fillers.items()))))


def _procedure(context: NoteContext, value: Value, procedure: Procedure) -> Iterator[Part]:
    """With its first table of evidence; `full` shows the rest."""
    title = context.text(procedure.label)
    addition = [f"«{in_a_sentence(context, procedure.label)}»"]
    if procedure.citation.source is OWN and addition not in context.additions:
        context.additions.append(addition)
    tables, given = list[Spans](), list[Spans]()
    for it in {id(it): it for it in procedure.inputs}.values():
        key = (context.section, context.identity(it)) if it.kind != "default" else (it.about.label, it.magnitude)
        if not isinstance(it.root.origin, Tabulated):
            is_new = key not in context.said and context.identity(it) not in context.standing.values()
            given += [stated(context, it)] if is_new and not _shown_table(context, it) else []
        elif it.root.path in context.tables:
            tables.append([context.tables[it.root.path]])
        else:
            given.append([in_a_sentence(context, context.wording(it.about)), *context.bracketed(it)])
        context.said.add(key)
    numbers = Inline(joined(", ", tables))
    read = (
        _("from the data of tables {number}", number=numbers)
        if len(tables) > 1
        else _("from the data of table {number}", number=numbers)
    )
    said = [
        ended_with(
            joined(" ", [[title, *context.cited(procedure.citation)], context.spans(read) if tables else []]), "."
        )
    ]
    if given:
        values = joined("; ", [*given[:MOST_TERMS], ["…"] * (len(given) > MOST_TERMS)])
        said.append(ended_with(context.spans(_("It takes: {values}", values=Inline(values))), "."))
    said += (ended_with(context.spans(it), ".") for it in procedure.notes if it not in context.said)
    context.said.update(procedure.notes)
    said += [ended_with(status, ".")] if (status := status_of(context, procedure)) else []
    answers = [it for it in answers_of(context, value) if not (place := context.plan.cell_of(it)) or not place[0].table]
    if answers:
        said.append(ended_with(context.spans(_("It gives: {values}", values=Inline(_answers(context, answers)))), "."))
    yield Paragraph(joined(" ", said))
    for evidence in procedure.evidence[: None if context.document.full else 1]:
        yield from evidence_table(context, evidence)
    yield from matrix_tables(context, answers)


def _answers(context: NoteContext, answers: Sequence[Value]) -> Spans:
    alike: dict[object, list[Value]] = {}
    for answer in answers:
        alike.setdefault(answer.about if answer.path is None else id(answer), []).append(answer)
    worded = []
    for first, *others in alike.values():
        more = [context.amount(it) for it in others[:MOST_TERMS]] + [["…"]] * (len(others) > MOST_TERMS)
        worded.append(joined(context.locale.separator, [stated(context, first), *more]))
    return joined("; ", worded)
