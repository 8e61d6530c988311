"""Takes what looks like a number as a label, where a label is wanted."""

from __future__ import annotations

from fractions import Fraction

from specengine.base.diagnostics import Place, SpecError
from specengine.base.messages import Message, _
from specengine.maths.numbers import show_fixed
from specengine.maths.origins import Literal
from specengine.maths.quantities import NAMELESS, About, Choice, Label, ListOf
from specengine.maths.units import ONE
from specengine.maths.values import Value, listed
from specengine.plugin.kinds import Member
from specengine.spec.syntax import nodes


def number_as_label(literal: nodes.NumberLiteral) -> Value:
    if literal.unit is not None:
        raise needs_quotes(_("A name that starts with a digit needs quotes"), literal.place)
    if len(parts := literal.text.replace(",", " ").split()) > 1:
        message = _("`{text}` may be one name or several", text=literal.text)
        hint = _("Write `{one}` for one, or `{several}` for several", one=f'"{literal.text}"', several=", ".join(parts))
        raise SpecError("ambiguous-number", message, literal.place, hint)
    return Value(literal.text, ONE, Literal(), NAMELESS)


def needs_quotes(message: Message, place: Place) -> SpecError:
    return SpecError("wrong-type", message, place, _('Text goes in double quotes: `"like this"`'))


def as_labels(value: Value, about: About) -> Value:
    """`let sections = [5, 8]` is read as numbers, before anyone knows that labels are meant."""
    if isinstance(about, Choice) and about.or_list:
        about = about.or_list
    if isinstance(about, ListOf) and isinstance(about.item, Label) and isinstance(value.magnitude, tuple):
        items = [as_labels(item, about.item) for item in value.items]
        return value if all(new is old for new, old in zip(items, value.items, strict=True)) else listed(items, about)
    origin = value.root.origin
    if isinstance(about, Label) and isinstance(origin, Literal) and origin.spelling and not value.unit.factors:
        return Value(origin.spelling, ONE, Literal(), about, None, value.root.written)
    return value


def cell_as_a_label(cell: Value, column: Member) -> Value:
    """A column of train numbers is read as numbers, before anyone knows that labels are meant."""
    origin = cell.origin
    is_a_bare_number = type(origin) is Literal and type(cell.magnitude) is Fraction and not cell.unit.factors
    if not (isinstance(column.about, Label) and cell.about.name and is_a_bare_number):
        return cell
    assert isinstance(origin, Literal)
    return Value(show_fixed(cell.number, origin.decimals), ONE, Literal(), column.about, None, cell.written)
