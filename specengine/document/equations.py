"""A step's formula and its substitution: typeset, or as lines of text in a linear document."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import Any

from specengine.base.messages import _
from specengine.document.column_widths import measured
from specengine.document.context import Context
from specengine.document.line_breaking import broken, broken_text, line_room
from specengine.document.parts import Amount, Equation, Link, Maths, Part, Spans, Verbatim, joined
from specengine.document.phrasing import SOME_NUMBER
from specengine.document.row_limits import TERMS_OF_A_LONG_SUM
from specengine.engine.traits import in_unit_of_its_step
from specengine.maths.formula import Applied, Formula
from specengine.maths.layout import Brackets, Call, Layout, Name, Numeral, Run, Sign, Symbol, lay_out
from specengine.maths.locale import is_percentage
from specengine.maths.numbers import HUGE, show
from specengine.maths.plain_text import plain
from specengine.maths.quantities import kind_of
from specengine.maths.substitution import Working, formula_layout, symbol_of
from specengine.maths.unit_names import unit
from specengine.maths.values import Value
from specengine.spec.syntax.keywords import FUNCTION_WORDS, translated

_PERCENT = unit("%")
_LONGEST_LABEL = 24
_LONGEST_IN_LINE = 70
_NEEDS_TYPESETTING = re.compile(r"[\^ΣΠ]|[0-9]e|sqrt|abs|/.*/.*/")
_INDENT = 3
ROUNDING_BRACKETS = {
    "ceil": ("⌈⌉", _("rounding up to a whole number")),
    "floor": ("⌊⌋", _("rounding down to a whole number")),
}
_IN_A_NOTE = {
    "lookup": _("from the table"),
    "interpolate": _("interpolated"),
    "root": _("root of the equation"),
}


def equation(
    context: Context, sides: Sequence[Layout], number: Link | None = None, ending: str = "", label: str = ""
) -> Part:
    """Sides that are equal. `ending` is the sentence's comma or full stop."""
    sides = [side for side in sides if side != Name("")]  # A side of a rule has no name.
    sides, shown = [with_own_names(context, side) for side in sides], f"({number.text})" if number else ""
    if context.document.is_linear:
        text = " = ".join(plain(side, context.locale) for side in sides)
        *lines, last = broken_text(text, " " * min(max(text.find("="), 2), _LONGEST_LABEL))
        return Verbatim([*lines, f"{last}    {shown}".rstrip()])
    items = [item for side in sides for item in (Sign("="), side)][1:]
    room = line_room(context.document.page, bool(number or label))
    pieces = broken(items, context.follows_gost, room, context.locale.separator.strip())
    for line in pieces:
        _claim_anchors(context, line)
    return Equation(pieces, shown, label, number.anchor if number else "", ending)


def formula_key(context: Context, formula: Formula) -> Hashable:
    """The same for formulas that are printed alike and mean the same."""
    abouts = tuple((context.text(context.wording(about)), about.unit) for _name, about in formula.parameters)
    layout = repr(formula_layout(formula, context.locale, stacked=False))
    return layout, abouts, formula.citation, formula.note, formula.is_empirical


def full_stop(context: Context, value: Value) -> str:
    return "" if context.locale.unit(value.unit, value.digits).endswith(".") else "."


def in_line(context: Context, value: Value, before: Sequence[Layout], after: Sequence[Layout] = ()) -> Spans:
    """A substitution and its result as text that does not break; nothing if it is long, or needs typesetting."""
    worked = [with_own_names(context, side) for side in (*worked_sides(context, value, stacked=False), *after)]
    *first, last = (plain(side, context.locale) for side in worked)
    text = "".join(f"{side} = " for side in first)
    if len(text) > _LONGEST_IN_LINE or _NEEDS_TYPESETTING.search(text):
        return []

    def unbroken(text: str) -> str:
        return text if context.document.is_linear else context.unbroken(text.replace("-", "−"))

    def spans(side: Layout) -> Spans:
        items = side.items if isinstance(side, Run) else [side]
        return [Maths(it) if isinstance(it, Symbol) else unbroken(plain(it, context.locale)) for it in items]

    _claim_anchors(context, tuple(worked))
    result = Amount(context.unbroken(last), context.anchors.of(value))
    sides: list[Spans] = [*(spans(it) for it in before if it != Name("")), [unbroken(text), result]]
    return joined(unbroken("\u00a0= "), sides)


def fits_in_text(context: Context, lead: Spans, line: Spans) -> bool:
    """Whether it fits on the lead's line, or can move whole to the next without leaving too wide a gap."""
    page = context.document.page
    room, size = line_room(page), measured(line)[1]
    longest = room / 3 if page.follows_dstu else room * 0.9  # Justified text would stretch to fill the gap.
    return context.document.is_linear or size < longest or measured(lead)[1] + size < room - _INDENT


def with_own_names(context: Context, layout: Any) -> Any:
    """A layout whose functions are named in the reader's language."""
    if type(layout) in (Numeral, Sign, Symbol, Name) or not isinstance(layout, tuple):
        return layout
    parts = [with_own_names(context, part) for part in layout]
    if type(layout) is Call:
        if context.document.is_note and layout.function in ROUNDING_BRACKETS and len(parts[1]) == 1:
            return Brackets(parts[1][0], ROUNDING_BRACKETS[layout.function][0])
        parts[0] = _function_name(context, layout.function)
    return tuple(parts) if type(layout) is tuple else type(layout)(*parts)


def _function_name(context: Context, name: str) -> str:
    """As a spec in that language calls it, unless that would not read as words in a note. Some are drawn as signs."""
    if name == "sum" or (name in ("abs", "sqrt") and not context.document.is_linear):
        return name
    if name in ("min", "max") and context.document.is_note:
        return name
    if name in _IN_A_NOTE and (context.document.is_note or (name == "root" and context.locale.language != "en")):
        return context.text(_IN_A_NOTE[name])
    return translated(name, context.locale.language, FUNCTION_WORDS)


def worked_sides(context: Context, value: Value, stacked: bool = True) -> list[Layout]:
    """The numbers put in, and the result."""
    assert isinstance(value.origin, Applied)
    stacked = stacked and not context.document.is_linear
    terms = max((len(given) for given in value.origin.arguments if isinstance(given, tuple)), default=0)
    is_short = terms <= context.most_terms and (context.works_every_row or not _is_monotonous(value.origin))
    if is_short or not _is_plain(value.origin):
        most = None if is_short else TERMS_OF_A_LONG_SUM
        substitution = Working(value).substitution(stacked=stacked, most_terms=most, locale=context.locale)
    else:
        substitution = _abridged(value.origin, stacked)
    sides: list[Layout] = [substitution, Numeral(value.digits, value.unit, value)]
    if isinstance(substitution, Numeral) and substitution.digits == value.digits:
        sides = [substitution._replace(unit=value.unit)]
    if also := in_unit_of_its_step(value):
        sides.append(also._replace(value=value))
    return [*sides, Numeral(show(value.number * 100), _PERCENT, value)] if is_percentage(value) else sides


def worked_rows(context: Context, values: Sequence[Value], labels: Sequence[str], anchors: Sequence[str]) -> list[Part]:
    """One formula, worked for each of these values."""
    name = symbol_of(values[0].about, context.locale)
    parts = (
        equation(context, [name, *worked_sides(context, it)], label=label)
        for it, label in zip(values, labels, strict=True)
    )
    return [
        part._replace(anchor=anchor) for part, anchor in zip(parts, anchors, strict=True) if isinstance(part, Equation)
    ]


def worked_lines(context: Context, values: Sequence[Value], labels: Sequence[str]) -> Verbatim:
    """The same as text. There may be very many, so the formula is laid out once, with gaps for the numbers."""
    locale, first = context.locale, values[0]
    assert isinstance(first.origin, Applied)
    gaps = [Numeral(f"{{{slot}}}") for slot in range(len(first.origin.arguments) + 1)]
    is_plain = _is_plain(first.origin)
    layout = lay_out(first.origin.formula.tree, gaps, stacked=False) if is_plain else Name("")
    template = f"{plain(with_own_names(context, layout), locale)} = {gaps[-1].digits}"
    name, margin = plain(symbol_of(first.about, locale), locale), min(max(map(len, labels)), _LONGEST_LABEL) + 1
    unit_name = locale.with_unit(SOME_NUMBER, first.unit).removeprefix(SOME_NUMBER)
    indent = " " * (margin + len(name) + 2)
    arguments = [origin.arguments for value in values if isinstance(origin := value.origin, Applied)]
    columns = [_column_of_digits(column) for column in zip(*arguments, strict=True)]
    plain_unit = None if is_percentage(first) else first.unit
    lines = []
    for value, label, *digits in zip(values, labels, *columns, strict=True):
        if not is_plain or None in digits or value.unit is not plain_unit or (shown := value.digits) == "1":
            worked = " = ".join(plain(with_own_names(context, side), locale) for side in worked_sides(context, value))
        else:
            worked = locale.number(template.format(*digits, shown)) + unit_name
        lines += broken_text(f"{(label + ':').ljust(margin)} {name} = {worked}", indent)
    return Verbatim(lines)


def _is_plain(origin: Applied) -> bool:
    """Whether any numbers can be put into its formula as it stands."""
    formula = origin.formula
    are_numbers = all(kind_of(parameter.about) is Fraction for parameter in formula.parameters)
    return are_numbers and not (formula.has_cases or formula.is_implicit)


def _column_of_digits(column: Sequence[Value | tuple[Value, ...]]) -> list[str | None]:
    first = column[0]
    usual = _plain_digits(first)
    return [usual if given is first else _plain_digits(given) for given in column]


def _is_monotonous(origin: Applied) -> bool:
    """Whether it adds up one number many times, as the count of a train's wagons does."""
    series = [given for given in origin.arguments if isinstance(given, tuple)]
    return bool(series) and all(
        len(given) > 2 * TERMS_OF_A_LONG_SUM and len({item.magnitude for item in given}) == 1 for given in series
    )


def _abridged(origin: Applied, stacked: bool) -> Layout:
    """With the first terms of a long series and its last. It cannot be redone, so no digits are added."""
    gap = Numeral("0")

    def leaves(given: tuple[Value, ...]) -> list[Numeral]:
        shown = {*range(TERMS_OF_A_LONG_SUM), len(given) - 1}
        return [Numeral(item.digits, value=item) if at in shown else gap for at, item in enumerate(given)]

    given = [leaves(it) if isinstance(it, tuple) else Numeral(it.digits, value=it) for it in origin.arguments]
    return lay_out(origin.formula.tree, given, stacked=stacked, most_terms=TERMS_OF_A_LONG_SUM)


def _plain_digits(given: Value | tuple[Value, ...]) -> str | None:
    """The digits of a number that needs neither brackets nor more of them to be put in."""
    if isinstance(given, tuple) or type(given.magnitude) is not Fraction:
        return None
    top, bottom = given.magnitude.as_integer_ratio()
    if top < 0:
        return None
    if bottom == 1 and top < HUGE:
        return str(top)
    digits = given.digits
    return digits if "e" not in digits and 10 ** len(digits.partition(".")[2]) % bottom == 0 else None


def _claim_anchors(context: Context, layout: object) -> None:
    """Writers ask for these later, by which time the lines that they lead to must have been listed."""
    if isinstance(layout, Numeral):
        if layout.value is not None:
            context.anchors.of(layout.value)
    elif isinstance(layout, tuple):
        for part in layout:
            _claim_anchors(context, part)
