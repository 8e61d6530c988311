"""Writes the legend under a formula: what each symbol is, its value, and where that comes from."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from specengine.base.messages import _
from specengine.document.context import Context
from specengine.document.parts import Legend, Maths, Span, Spans, joined, punctuated
from specengine.document.phrasing import EQUALS, SOME_NUMBER, Inline, in_a_sentence
from specengine.document.row_limits import MOST_LISTED
from specengine.maths.formula import Applied, Formula
from specengine.maths.layout import Name, Numeral
from specengine.maths.locale import is_percentage
from specengine.maths.numbers import show_in_full
from specengine.maths.quantities import About, Choice
from specengine.maths.substitution import constants_of, symbol_of
from specengine.maths.values import Value


def legend(context: Context, value: Value, origin: Applied) -> Legend | None:
    return legend_of(context, list(_entries(context, value, origin)))


def legend_of(context: Context, entries: Sequence[tuple[Spans, Spans]]) -> Legend | None:
    texts = punctuated([text for _name, text in entries])
    ended = [(name, text) for (name, _bare), text in zip(entries, texts, strict=True)]
    return Legend(context.text(_("where")), ended) if entries else None


def with_values(context: Context, given: Sequence[Spans]) -> Spans:
    """«with a = 1; b = 2», to follow other words in place of a legend."""
    return [" ", *context.spans(_("with {values}", values=Inline(joined("; ", given))))] if given else []


def with_origin(context: Context, given: Value | Sequence[Value]) -> Spans:
    """A value or a series, and in brackets where it comes from."""
    if isinstance(given, Value):
        amount, where = _as_put_in(context, given), context.where(given)
    else:
        amount, where = series(context, given), origins(context, given)
    return [*amount, " (", *where, ")"] if where else amount


def in_words(context: Context, value: Value, shown: Spans) -> Spans:
    """English shows a choice as the spec's word, which may need its meaning; other languages show the meaning."""
    word, about = value.magnitude, value.about
    if (
        context.locale.language != "en"
        or context.document.is_note
        or not isinstance(about, Choice)
        or not isinstance(word, str)
    ):
        return shown
    meaning = context.text(about.options.get(word, word))
    return shown if meaning == word else [*shown, f" ({meaning})"]


def series(context: Context, values: Sequence[Value], with_unit: bool = True, most: int = MOST_LISTED) -> Spans:
    if not values:
        return [context.text(_("no terms")) if with_unit else "—"]
    is_long = len(values) > most
    items = [context.magnitude(value) for value in (values[:3] if is_long else values)]
    items += [["…"], context.magnitude(values[-1])] if is_long else []
    spans = joined(context.locale.separator, items)
    spans = ["[", *spans, "]"] if with_unit and len(values) > 1 else spans
    if with_unit and values[0].unit.factors:
        alone = values[0].digits if len(values) == 1 and isinstance(values[0].magnitude, Fraction) else SOME_NUMBER
        spans.append(f"\u00a0{context.locale.unit(values[0].unit, alone)}")
    return [*spans, ", ", context.text(_("{count} values", count=len(values)))] if is_long else spans


def _entries(context: Context, value: Value, origin: Applied) -> Iterator[tuple[Spans, Spans]]:
    formula, locale = origin.formula, context.locale
    for parameter, given in zip(formula.parameters, origin.arguments, strict=True):
        name = symbol_of(parameter.about, locale)
        # The candidates of a least or a greatest are listed by name after the result.
        amount = [] if origin.names else with_origin(context, given)
        is_the_name = isinstance(parameter.about.label, str) or name == Name(locale.text(parameter.about.label))
        label = [] if is_the_name else [in_a_sentence(context, parameter.about.label)]
        yield [name.text if isinstance(name, Name) else Maths(name)], joined(": ", [label, amount])
    yield from fixed_entries(context, formula, value.about)


def fixed_entries(context: Context, formula: Formula, result: About) -> Iterator[tuple[Spans, Spans]]:
    """Those that take no value: the other symbols of what it was derived from, and its constants."""
    premise, locale = formula.definition.premise, context.locale
    explained = {symbol_of(about, locale) for about in (result, *(it.about for it in formula.parameters))}
    for parameter in premise.parameters if premise else ():
        if (name := symbol_of(parameter.about, locale)) not in explained:
            yield [Maths(name)], _described(context, parameter.about)
    for number in constants_of(formula):
        label_or_kind = in_a_sentence(context, number.label or _("Coefficient"))
        yield (
            [Maths(Numeral(show_in_full(number.value)))],
            joined(", ", [[label_or_kind], [locale.unit(number.unit)] * bool(number.unit.factors)]),
        )


def _described(context: Context, about: About) -> Spans:
    unit = [context.locale.unit(about.unit)] * bool(about.unit.factors and not about.unit.has_money)
    return joined(", ", [[in_a_sentence(context, about.label)], unit])


def _as_put_in(context: Context, value: Value) -> Spans:
    if not is_percentage(value):
        return context.amount(value)
    return [*context.magnitude(value), EQUALS, *context.amount(value)]


def origins(context: Context, values: Sequence[Value]) -> Spans:
    is_long = len(values) > MOST_LISTED
    found: dict[str, list[Span]] = {}
    for value in (values[0], values[-1]) if is_long else values:
        where = context.where(value)
        found.setdefault(
            "".join(span if isinstance(span, str) else getattr(span, "text", "") for span in where), list(where)
        )
    return joined(" … " if is_long else "; ", found.values())
