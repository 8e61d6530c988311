"""The functions that a plugin's formula may call, such as `sqrt` and `total`. They are called on sympy symbols."""

from __future__ import annotations

from fractions import Fraction
from typing import cast

from specengine.base.messages import Text, _, as_message
from specengine.base.plugin_errors import PluginError
from specengine.maths.conversions import one_in
from specengine.maths.expression import Number
from specengine.maths.numbers import exact_number
from specengine.maths.sympy_symbols import as_written, letter
from specengine.maths.unit_names import unit as declared_unit
from specengine.maths.units import Unit
from specengine.maths.values import Value

Term = Value | int | float | Fraction


def constant(number: int | float | Fraction, unit: str | Unit, label: Text | None = None) -> Value:
    """A number that has a unit: `constant(0.06, "min/wagon", "Trimming time a wagon")`."""
    node = Number(
        exact_number(number), declared_unit(unit) if isinstance(unit, str) else unit, label and as_message(label)
    )
    return cast(Value, letter("constant", node))


def conversion_factor(unit: str | Unit) -> Value:
    """The number that equals one in this unit: 1440 for `min/day`, 0.06 for `min*km/(m*h)`."""
    ratio = declared_unit(unit) if isinstance(unit, str) else unit
    if ratio.dimensions:
        raise PluginError(
            "plugin-units",
            _("`{unit}` is no conversion: its parts do not cancel", unit=str(ratio)),
            _("Use `constant(number, unit)` for a coefficient"),
        )
    return cast(Value, letter("constant", one_in(ratio)))


def total(term: Value) -> Value:
    """Σ over the lists passed for the term's parameters. A parameter passed one value is the same in every term."""
    return _call("sum", term)


def mean(term: Value) -> Value:
    """The mean of a term over lists, as in `total`."""
    return _call("mean", term)


def minimum(*terms: Term) -> Value:
    """The least of several terms, or of one term over lists."""
    return _call("min" if len(terms) > 1 else "least", *terms)


def maximum(*terms: Term) -> Value:
    """The greatest of several terms, or of one term over lists."""
    return _call("max" if len(terms) > 1 else "greatest", *terms)


def lookup(term: Value, condition: object) -> Value:
    """A term over a table's columns, in the first row where the condition holds: `lookup(a, up_to >= length)`."""
    return _call("lookup", term, cast(Value, condition))


def interpolate(y: Value, x: Value, at: Term, z: Value | None = None, at_z: Term | None = None) -> Value:
    """Column `y` where column `x` is `at`, by a straight line; with `z`, over a table that has a row for each pair."""
    return _call("interpolate", y, x, at, *(() if z is None and at_z is None else cast(tuple[Term, ...], (z, at_z))))


def sqrt(term: Term) -> Value:
    return _call("sqrt", term)


def erf(term: Term) -> Value:
    return _call("erf", term)


def exp(term: Term) -> Value:
    return _call("exp", term)


def ln(term: Term) -> Value:
    return _call("ln", term)


def ceil(term: Term, step: Term | None = None) -> Value:
    return _rounding("ceil", term, step)


def floor(term: Term, step: Term | None = None) -> Value:
    return _rounding("floor", term, step)


def rounded(term: Term, step: Term | None = None) -> Value:
    """To the nearest step; halves go away from zero."""
    return _rounding("round", term, step)


def _rounding(name: str, term: Term, step: Term | None) -> Value:
    return _call(name, term) if step is None else _call(name, term, step)


def _call(name: str, *terms: Term) -> Value:
    if any(isinstance(term, Value) for term in terms):
        Value._arithmetic(cast(Value, terms[0]))
    return cast(Value, as_written(name, *terms))
