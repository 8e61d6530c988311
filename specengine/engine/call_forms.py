"""How many arguments each function of a spec takes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from specengine.base.diagnostics import SpecError, nearest, suggestion
from specengine.base.messages import _
from specengine.maths.expression import (
    TABLE_READERS,
)
from specengine.maths.functions import IN_SPECS, ROUNDINGS, SERIES
from specengine.spec.syntax import nodes
from specengine.spec.syntax.keywords import FUNCTION_WORDS
from specengine.spec.syntax.nodes import Expression

_LISTS = {series.name for series in SERIES.values()}
_MANY = 1 << 30
_FORMS = {
    **dict.fromkeys(_LISTS, (range(1, _MANY), "a, b")),
    **dict.fromkeys(ROUNDINGS, (range(1, 3), "t, 1 min")),
    "count": (range(1, 2), "list"),
    "pi": (range(1), ""),
    "log": (range(2, 3), "x; 2"),
    "range": (range(2, 3), "1; n"),
    "previous": (range(2, 3), "total; 0 m"),
    "if": (range(3, _MANY, 2), "x > 1; a; b"),
    "lookup": (range(2, 3), "t.a; t.up_to >= x"),
    "interpolate": (range(3, 6, 2), "t.y; t.x; x"),
}
"""How many arguments a function takes, and an example of them, unless it is one number."""


def name_of(expression: Expression) -> str | None:
    """Of the function, if the expression is a call. Raises SpecError if that is called wrongly."""
    call = nodes.unbracketed(expression)
    if not isinstance(call, nodes.Call):
        return None
    name, count = call.function.text, len(call.arguments)
    if name not in IN_SPECS:
        words = {word: english for english, own in FUNCTION_WORDS.items() for word in own}
        meant = None if name.isascii() else nearest(name, words)
        hint = _("Did you mean `{name}`?", name=words[meant]) if meant else suggestion(name, IN_SPECS)
        raise SpecError("unknown-name", _("Unknown function `{name}`", name=name), call.function.place, hint)
    counts, example = _FORMS.get(name, (range(1, 2), "x"))
    if count not in counts:
        message = _("`{name}` does not take {count} arguments", name=name, count=count)
        raise SpecError(
            "wrong-type", message, call.place, _("Write, for example, `{example}`", example=f"{name}({example})")
        )
    return name


def runs_over_lists(call: nodes.Call) -> bool:
    return call.function.text in (*TABLE_READERS, *_LISTS)


def terms_of(expression: Expression) -> Iterator[Expression]:
    """The parts that are in the unit of the whole: what is added, rounded or chosen among."""
    expression = nodes.unbracketed(expression)
    parts: Sequence[Expression] = ()
    if isinstance(expression, nodes.Chain) and expression.operators[0] in ("+", "-"):
        parts = expression.operands
    elif isinstance(expression, nodes.Call) and expression.function.text in (*ROUNDINGS, "min", "max", "sum", "mean"):
        parts = expression.arguments
    elif isinstance(expression, nodes.Call) and expression.function.text == "if":
        parts = (*expression.arguments[1::2], *expression.arguments[-1:])
    if not parts:
        yield expression
    for part in parts:
        yield from terms_of(part)
