"""The symbols that a formula's body is called on.

sympy's own `Add` and `Mul` reorder and fold. These symbols therefore combine into `AsWritten` nodes, which are
ordinary sympy expressions that keep the author's order.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import partial
from types import FrameType
from typing import Any, NoReturn

import sympy
from sympy.core.symbol import Str
from sympy.logic.boolalg import Boolean

from specengine.base.messages import _
from specengine.base.plugin_errors import PluginError
from specengine.maths.expression import Node, Operation
from specengine.maths.numbers import exact_number

MOST_FLOAT_DIGITS = 12
_COMPARABLE = (int, float, Fraction, str, sympy.Expr)
_NOT_PLUGINS = sys.stdlib_module_names | {"sympy", "specengine"}


def _refuse_decision(*_arguments: object) -> NoReturn:
    raise PluginError(
        "plugin-branch",
        _("A formula runs once, on symbols, so Python cannot branch on them"),
        _("Use `minimum`, `maximum` or `sympy.Piecewise((a, x < 1), (b, True))`; join conditions with `&` and `|`"),
    )


def _refuse_number(*_arguments: object) -> NoReturn:
    raise PluginError(
        "plugin-branch",
        _("A formula runs once, on symbols, so they cannot be turned into Python numbers"),
        _("Import `sqrt`, `erf`, `ceil` and the like from specengine, not from math"),
    )


def _package_of(frame: FrameType | None) -> str:
    return str(frame and frame.f_globals.get("__name__")).partition(".")[0]


def _is_called_by_a_plugin() -> bool:
    """sympy compares its own operands with `==`, and may."""
    return _package_of(sys._getframe(2)) not in ("sympy", "specengine")


@contextmanager
def watching(watcher: Callable[[FrameType, str, object], None]) -> Iterator[None]:
    """Tell the watcher of each call and return, as a profiler is told."""
    outer = sys.getprofile()
    sys.setprofile(watcher)
    try:
        yield
    finally:
        sys.setprofile(outer if callable(outer) else None)


def refuse_plain_equality(frame: FrameType, event: str, _argument: object) -> None:
    """On sympy's own objects `==` is simply False, and `Piecewise` then drops the case without a trace."""
    is_sympys = event == "call" and frame.f_code.co_name in ("__eq__", "__ne__") and _package_of(frame) == "sympy"
    if not is_sympys or _package_of(frame.f_back) in _NOT_PLUGINS:
        return
    if getattr(frame.f_locals.get("self"), "free_symbols", None):
        message = _("`==` and `!=` on sympy's own symbols and functions compare how they are written")
        raise PluginError("plugin-branch", message, _("Write `sympy.Eq(k, 0)` or `sympy.Ne(k, 0)`"))


def _both_ways(operator: Callable[[Any, Any], Any]) -> tuple[Any, Any]:
    return lambda left, right: operator(left, right), lambda right, left: operator(left, right)


def _test(operator: str, *operands: object) -> Test:
    return Test(Str(operator), *map(as_operand, operands))


class Test(Boolean):  # type: ignore[misc]
    """A comparison, or comparisons joined, as written. `Piecewise` takes it, and Python's `if` does not."""

    __slots__ = ()
    __and__, __rand__ = _both_ways(partial(_test, "and"))
    __or__, __ror__ = _both_ways(partial(_test, "or"))
    __bool__ = _refuse_decision

    def __invert__(self) -> Test:
        return _test("not", self)


class _KeepsOrder:
    __slots__ = ()
    _op_priority = 20.0
    is_commutative = True

    __add__, __radd__ = _both_ways(lambda left, right: as_written("+", left, right))
    __sub__, __rsub__ = _both_ways(lambda left, right: as_written("+", left, as_written("neg", right)))
    __mul__, __rmul__ = _both_ways(lambda left, right: as_written("*", left, right))
    __truediv__, __rtruediv__ = _both_ways(lambda left, right: as_written("/", left, right))
    __pow__, __rpow__ = _both_ways(lambda left, right: as_written("^", left, right))

    def __neg__(self) -> AsWritten:
        return as_written("neg", self)

    def __abs__(self) -> AsWritten:
        return as_written("abs", self)

    def __eq__(self, other: object) -> Any:
        return _test("=", self, other) if isinstance(other, _COMPARABLE) and _is_called_by_a_plugin() else self is other

    def __ne__(self, other: object) -> Any:
        is_a_test = isinstance(other, _COMPARABLE) and _is_called_by_a_plugin()
        return _test("!=", self, other) if is_a_test else self is not other

    def __hash__(self) -> int:
        return id(self)

    __lt__, __le__, __gt__, __ge__ = (_both_ways(partial(_test, sign))[0] for sign in ("<", "<=", ">", ">="))
    __bool__ = _refuse_decision
    __float__ = __int__ = __round__ = _refuse_number


class AsWritten(_KeepsOrder, sympy.Expr):  # type: ignore[misc]
    """An operator, as a string, and its operands."""

    __slots__ = ()


class Letter(_KeepsOrder, sympy.Dummy):  # type: ignore[misc]
    """A parameter or a constant with a unit; `node` is what it stands for."""

    __slots__ = ("node",)
    node: Node


def letter(name: str, node: Node) -> Letter:
    symbol = Letter(name)
    symbol.node = node
    return symbol


def as_written(operator: str, *operands: object) -> AsWritten:
    return AsWritten(Str(operator), *map(as_operand, operands))


def as_operand(thing: object) -> Any:
    if isinstance(thing, sympy.Expr | Boolean):
        return thing
    if isinstance(thing, str):
        return letter("word", Operation("word", (), thing))
    if isinstance(thing, int | float | Fraction):
        return sympy.Rational(*literal(thing).as_integer_ratio())
    raise PluginError(
        "plugin-formula",
        _("A formula cannot contain a {type}", type=type(thing).__name__),
        _("Build it from its parameters, numbers and `constant(...)`, and return it"),
    )


def literal(number: int | float | Fraction) -> Fraction:
    if isinstance(number, float) and float(f"{number:.{MOST_FLOAT_DIGITS}g}") != number:
        raise PluginError(
            "plugin-formula",
            _("{number} looks like a fraction that Python has already rounded", number=repr(number)),
            _("Write `x / 3` rather than `1 / 3 * x`, or use `Fraction(1, 3)`"),
        )
    return exact_number(number)
