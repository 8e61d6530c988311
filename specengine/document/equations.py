"""A step's formula and its substitution: typeset, or as lines of text in a linear document."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from specengine.document.context import SOME_NUMBER, Context
from specengine.document.line_breaking import broken, broken_text, line_room
from specengine.document.parts import Equation, Part, Verbatim
from specengine.document.row_limits import TERMS_OF_A_LONG_SUM
from specengine.engine.traits import in_unit_of_its_step
from specengine.maths.formula import Applied
from specengine.maths.layout import Layout, Name, Numeral, Sign, lay_out
from specengine.maths.locale import is_percentage
from specengine.maths.numbers import HUGE, show
from specengine.maths.plain_text import plain
from specengine.maths.quantities import kind_of
from specengine.maths.substitution import Working, symbol_of
from specengine.maths.unit_names import unit
from specengine.maths.values import Value

_PERCENT = unit("%")
_LONGEST_LABEL = 24


def equation(context: Context, sides: Sequence[Layout], number: str = "", ending: str = "", label: str = "") -> Part:
    """Sides that are equal. `ending` is the sentence's comma or full stop."""
    sides = [side for side in sides if side != Name("")]  # A side of a rule has no name.
    if context.document.is_linear:
        text = " = ".join(plain(side, context.locale) for side in sides)
        return Verbatim(broken_text(text, " " * min(max(text.find("="), 2), _LONGEST_LABEL)))
    items = [item for side in sides for item in (Sign("="), side)][1:]
    room = line_room(context.document.page, bool(number or label))
    lines = broken(items, context.follows_gost, room, context.locale.separator.strip())
    for line in lines:
        _note_anchors(context, line)
    return Equation(lines, number, label, ending=ending)


def worked_sides(context: Context, value: Value) -> list[Layout]:
    """The numbers put in, and the result."""
    assert isinstance(value.origin, Applied)
    stacked = not context.document.is_linear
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
    template = f"{plain(layout, locale)} = {gaps[-1].digits}"
    name, margin = plain(symbol_of(first.about, locale), locale), min(max(map(len, labels)), _LONGEST_LABEL) + 1
    unit_name = locale.with_unit(SOME_NUMBER, first.unit).removeprefix(SOME_NUMBER)
    indent = " " * (margin + len(name) + 2)
    arguments = [origin.arguments for value in values if isinstance(origin := value.origin, Applied)]
    columns = [_column_of_digits(column) for column in zip(*arguments, strict=True)]
    plain_unit = None if is_percentage(first) else first.unit
    lines = []
    for value, label, *digits in zip(values, labels, *columns, strict=True):
        if not is_plain or None in digits or value.unit is not plain_unit or (shown := value.digits) == "1":
            worked = " = ".join(plain(side, locale) for side in worked_sides(context, value))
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


def _note_anchors(context: Context, layout: object) -> None:
    """Writers ask for these later, by which time the lines that they lead to must have been listed."""
    if isinstance(layout, Numeral):
        if layout.value is not None:
            context.anchors.of(layout.value)
    elif isinstance(layout, tuple):
        for part in layout:
            _note_anchors(context, part)
