"""Writes a formula as a note has it: a sentence, the formula if it is new, and what is new among its symbols."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from specengine.base.messages import Message, Text, _
from specengine.document.equations import (
    ROUNDING_BRACKETS,
    equation,
    fits_in_text,
    formula_key,
    full_stop,
    in_line,
    worked_sides,
)
from specengine.document.legends import fixed_entries, legend_of, with_values
from specengine.document.note_context import NoteContext, in_quotes
from specengine.document.parts import Amount, Maths, Paragraph, Part, Spans, TableRow, joined
from specengine.document.phrasing import EQUALS, Inline, capitalised, in_a_sentence, sentence
from specengine.document.row_limits import MOST_LISTED, MOST_TERMS
from specengine.document.step_grouping import telling_reasons
from specengine.document.verdict_tables import condition_spans
from specengine.engine.step_remarks import case_reasons, remarks
from specengine.maths.conditions import Comparison, Condition, Decided
from specengine.maths.contests import Chosen, contenders
from specengine.maths.expression import Operation, Slot, walk
from specengine.maths.formula import Applied
from specengine.maths.layout import Brackets, Layout, Name, Numeral, Run, Sign, Symbol, symbol
from specengine.maths.substitution import Working, formula_layout, premise_layout
from specengine.maths.values import Value
from specengine.plugin.sources import OWN

_INPUTS = _("The inputs are given in table {number}.")
_ROUNDINGS = {"ceil": _("We round {what} up"), "floor": _("We round {what} down"), "round": _("We round {what}")}


def values_table(context: NoteContext, title: Text, values: Sequence[Value], lead: Message = _INPUTS) -> Iterator[Part]:
    def row(value: Value) -> TableRow:
        label, alias = capitalised(context.text(context.wording(value.about))), context.alias(value.about, value)
        context.hold(value.about, value)
        symbols = joined(EQUALS, [context.symbol(value.about), alias[:1]])
        return TableRow([[label], symbols, context.converted(value), context.where(value)])

    header = [_("Quantity"), _("Symbol"), _("Value"), _("Source")]
    return context.table(lead, title, header, context.rows(values, row))


def value_step(context: NoteContext, value: Value) -> list[Part]:
    """Any step but a procedure. Its first part is a paragraph."""
    origin, about = value.origin, context.locale.about(value)
    if isinstance(origin, Applied):
        parts: list[Part] = (
            [_contest(context, value, origin)] if origin.names else list(_FormulaStep(context, value, origin).parts())
        )
        context.hold(about, context.plan.named(value))
        return parts
    why = _since(context, [origin.condition]) if isinstance(origin, Decided) else []
    return [sentence([capitalised(context.text(_subject(context, value))), " — ", *context.amount(value), *why])]


class _FormulaStep:
    """The shortest form that fits is taken: a rounding, a look-up, a formula given earlier, or a new one."""

    def __init__(self, context: NoteContext, value: Value, origin: Applied) -> None:
        self.context, self.value, self.origin = context, value, origin
        self.formula, self.subject = context.formula_of(value), _subject(context, value)
        named, letter = context.plan.named(value), context.locale.symbol(context.locale.about(value))
        self.name: Layout = symbol(letter) if letter else Name("")
        self.converted = converted = [Numeral(named.digits, named.unit, named)] * (named.magnitude != value.magnitude)
        self.shown = shown = Value(
            value.magnitude, value.unit, Applied(self.formula, origin.arguments), value.about, exact=value.exact
        )
        self.worked, self.stop = [*worked_sides(context, shown), *converted], full_stop(context, named)
        self.line = in_line(context, shown, [self.name], converted)

    def parts(self) -> Iterator[Part]:
        context, formula = self.context, self.formula
        if rounding := self._rounding():
            yield rounding
            return
        earlier, table = context.formulas.get(formula_key(context, formula)), self._table_read()
        context.cite(None if table else formula.citation)  # Sources are numbered as they are met.
        entries, given = self._symbols(explains=not earlier and not table)
        why, title = since(context, self.value), capitalised(context.text(self.subject))
        if table:
            lead = context.spans(_("{title}, from table {number}", title=title, number=Inline(table)))
            yield sentence([*lead, *(why or given), ": ", *self.line])
        elif earlier:
            again = _("By formula ({number}){given}:", number=earlier, given=Inline([*given, *why]))
            what = in_a_sentence(context, _("{text}", text=self.subject))
            yield from self._substitution([*context.spans(again), " ", what + "," * what[-1:].isdigit()])
        elif not entries and not why and (spelt := self._spelt_out()):
            yield from self._substitution([title, *given, ":"], spelt)
        else:
            yield from self._new(title, entries, given, why)

    def _new(self, title: str, entries: list[tuple[Spans, Spans]], given: Spans, why: Spans) -> Iterator[Part]:
        """No verb follows the label, so that none has to agree with it."""
        context, formula, stacked = self.context, self.formula, not self.context.document.is_linear
        number = context.formulas[formula_key(context, formula)] = context.numbering.next("formula")
        if formula.citation and formula.citation.source is OWN:
            context.own_formulas.append(["(", number, ")"])
        in_symbols = formula_layout(formula, context.locale, stacked=stacked)
        is_long = bool(entries or why or formula.has_cases)
        lead: Spans = [title, *context.cited(formula.citation), *([] if is_long else given)]
        if premise := formula.definition.premise:
            yield Paragraph([title, ": ", *context.spans(premise.how)], "lead")
            yield equation(context, [premise_layout(premise, context.locale, stacked=stacked)], ending=".")
            lead = context.spans(_("Hence{given}", given=Inline(lead[1:])))
        *before, last = sentence(lead, context.spans(formula.note) if formula.note else []).spans
        yield Paragraph([*before, f"{last.removesuffix('.')}:" if isinstance(last, str) else last], "lead")
        notes = [context.spans(it) for it in remarks(self.value) if context.is_new(it)]
        if self.origin.arguments and not self.origin.inputs:
            notes.append(context.spans(_("Here the sum has no terms")))
        if is_long:
            yield equation(context, [self.name, in_symbols], number, "," if entries else ".")
            yield from filter(None, [legend_of(context, entries)])
            then = _("Then{given} we get", given=Inline(given)) if given else _("Then")
            if why:
                then = _(
                    "{since}, we get{given}",
                    since=Inline([capitalised(str(why[1])), *why[2:]]),
                    given=Inline(given and [*given, ":"]),
                )
            yield from self._substitution(context.spans(then))
        else:
            worked = self.worked if self.origin.arguments else self.worked[1:]
            yield equation(context, [self.name, in_symbols, *worked], number, self.stop)
        yield from [sentence(*notes)] * bool(notes)

    def _spelt_out(self) -> list[Layout]:
        """A spec's expression of one operation, such as `0.45 · U`: too slight for a number of its own."""
        if self.origin.role != "expression" or self.formula.citation:
            return []
        match layout := formula_layout(self.formula, self.context.locale, stacked=False):
            case Run((Symbol() | Numeral(), Sign("+" | "-" | "*" | "/"), Symbol() | Numeral())):
                return [layout]
        return []

    def _rounding(self) -> Paragraph | None:
        """To round one value to a whole number takes a sentence, and no formula."""
        context, tree = self.context, self.formula.tree
        if not isinstance(tree, Operation) or tree.operator not in _ROUNDINGS or tree.operands != (Slot(0),):
            return None
        (given,) = self.origin.inputs
        digits = Amount(
            context.unbroken(context.text(Numeral(Working(self.value).digits[0], given.unit))),
            context.anchors.of(given),
        )
        what, result = Inline(context.side(given, digits)), context.amount(self.value)
        opening = context.spans(_ROUNDINGS[tree.operator]._replace(arguments=(("what", what),)))
        named: Spans = [in_a_sentence(context, _("{text}", text=self.subject)), " ", Maths(self.name), EQUALS]
        return sentence([*opening, ": ", *named, *result]) if self.name != Name("") and len(self.worked) < 3 else None

    def _substitution(self, lead: Spans, in_symbols: Sequence[Layout] = ()) -> Iterator[Part]:
        """Running text cannot repeat a sign where it breaks, so what might break gets a line of its own."""
        line = in_line(self.context, self.shown, [self.name, *in_symbols], self.converted)
        if line and fits_in_text(self.context, lead, line):
            yield sentence([*lead, " ", *line])
        else:
            yield Paragraph(lead, "lead")
            yield equation(self.context, [self.name, *in_symbols, *self.worked], ending=self.stop)

    def _symbols(self, explains: bool) -> tuple[list[tuple[Spans, Spans]], Spans]:
        """The legend's entries, for the symbols that are new; and the other symbols' values, where those are new."""
        context = self.context
        entries: list[tuple[Spans, Spans]] = []
        given: list[Spans] = []
        for (_name, about), put in zip(self.formula.parameters, self.origin.arguments, strict=True):
            name, one = context.symbol(about) or [context.text(about)], put if isinstance(put, Value) else None
            stands = one is not None and context.standing.get(context.locale.symbol(about)) == context.identity(one)
            is_explained = stands or context.is_explained(about)
            label = [words] if (words := context.meaning(about)) else []
            if isinstance(put, Value):
                alias = context.alias(about, put)
                value = [EQUALS, *alias, *context.traced(put)]
                meaning = joined(", ", [label, [*name, *value] if alias else value[1:]])
                is_in_sight = stands or (context.is_tabulated_here(put) and type(put.root.origin) is not Chosen)
            else:
                value = [" (", *homes, ")"] if (homes := _homes(context, put)) else []
                meaning, is_in_sight = (
                    [*(label or [context.text(_("values"))]), *value],
                    not value or all(map(context.is_tabulated_here, put[:MOST_TERMS])),
                )
            if explains and not is_explained:
                entries.append((name, meaning))
            elif not is_in_sight:
                given.append([*name, *value])
            context.hold(about, one, explains=explains)
        for name, text in fixed_entries(context, self.formula, self.formula.result) if explains else ():
            is_known = isinstance(name[0], Maths) and name[0].layout in [*map(symbol, context.standing)]
            entries += [(name, text)] * (not is_known and context.is_new((*name, *text)))
        used = {it.operator for it in walk(self.formula.tree) if isinstance(it, Operation) and explains}
        for function, (ends, what) in ROUNDING_BRACKETS.items():
            if function in used and context.is_new(ends):
                entries.append(([Maths(Brackets(Sign("…"), ends))], [context.text(what)]))
        return entries, with_values(context, given)

    def _table_read(self) -> Spans:
        """The table's number, if the formula does no more than look a value up in one that has been shown."""
        tree, columns = self.formula.tree, (it for it in self.origin.arguments if isinstance(it, tuple) and it)
        table = next((self.context.table_of(column[0]) for column in columns), None)
        return [table] if table and self.line and isinstance(tree, Operation) and tree.operator == "lookup" else []


def _subject(context: NoteContext, value: Value) -> Text:
    """What a step works out, and for which row."""
    about = context.locale.about(value)
    label = context.wording(about)
    if not context.text(label):
        rules = (it for block in (context.section.blocks if context.section else ()) for it in block.verdicts)
        rule = next((it for it in rules if any(context.plan.source(side) is value for side in it.values)), None)
        label = _("Quantity") if context.locale.symbol(about) else _("Auxiliary quantity")
        label = (
            _("Figure to compare in «{title}»", title=rule.title)
            if rule and rule.kind == "rule" and not context.locale.symbol(about)
            else label
        )
    row, place = context.row_name(value), context.plan.cell_of(context.plan.named(value))
    if place and row == str(place[1] + 1):
        return _("{label} in row {number}", label=label, number=row)
    return _("{label} («{name}»)", label=label, name=row) if row else label


def _homes(context: NoteContext, series: Sequence[Value]) -> Spans:
    """Where the terms of a series are to be found."""
    tables = {table: None for it in series[:MOST_TERMS] if (table := context.table_of(it))}
    others = {tuple(context.where(it)): None for it in series[:MOST_TERMS] if not context.table_of(it)}
    found = [*(context.spans(_("table {number}", number=it)) for it in tables), *others]
    return joined("; ", found[:MOST_LISTED])


def since(context: NoteContext, value: Value) -> Spans:
    """Why this formula, or this case of it, applies; to follow other words."""
    origin, reasons = value.origin, telling_reasons(value)
    tests = [it.origin.condition if it.path is None and isinstance(it.origin, Decided) else it for it in reasons]
    # That a plugin looked at a number which it then puts into the formula explains nothing.
    put_in = {id(it.root) for it in origin.inputs if isinstance(it.magnitude, Fraction)}
    tests = [it for it in tests if not (isinstance(it, Value) and id(it.root) in put_in)]
    if isinstance(origin, Applied) and origin.formula.has_cases:
        tests += (test for test, _names in case_reasons(origin, context.locale))
    return _since(context, tests)


def _since(context: NoteContext, tests: Sequence[Condition | Value]) -> Spans:
    worded = []
    for test in tests[:MOST_LISTED]:
        is_plain = isinstance(test, Comparison) and test.operator == "=" and test.right.path is None and test.left.path
        if is_plain and isinstance(test, Comparison):
            test = test.left
        if not isinstance(test, Value):
            worded.append(condition_spans(context, test, margins=False))
        elif not context.is_tabulated_here(test):
            worded.append(context.introduced(test))
    return [", ", *context.spans(_("since {reasons}", reasons=Inline(joined("; ", worded))))] if worded else []


def _contest(context: NoteContext, value: Value, origin: Applied) -> Paragraph:
    """The least or the greatest of named candidates takes a sentence, and no formula."""
    tree, outcome, candidates = origin.formula.tree, contenders(value), origin.inputs
    assert isinstance(tree, Operation) and outcome is not None
    shown = [at for at in range(len(candidates)) if at < MOST_TERMS or at == outcome[1]]
    listed = [[in_quotes(context.candidate(origin, at)), " — ", *context.traced(candidates[at])] for at in shown]
    message = _(
        "{title}{cited} is {which} of these: {values}. So {result}",
        title=capitalised(context.text(_subject(context, value))),
        cited=Inline(context.cited(origin.citation)),
        which=_("the least one") if tree.operator == "least" else _("the greatest one"),
        values=Inline(joined("; ", [*listed, ["…"] * (len(shown) < len(candidates))])),
        result=Inline(joined(EQUALS, [context.symbol(value.about), context.amount(value)])),
    )
    return sentence(context.spans(message))
