"""Solves a plugin's equation: by sympy, within a fixed amount of work, or else as a numeric root within bounds."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from types import FrameType
from typing import Any

import sympy

from specengine.base.messages import _
from specengine.base.plugin_errors import PluginError
from specengine.maths.expression import (
    BINDERS,
    CASES,
    INDEX,
    Node,
    Number,
    Operation,
    Slot,
    bound,
    less,
    operations_in,
    renumbered,
    series_in,
    slots_in,
    walk,
    with_slots,
)
from specengine.maths.formula import Definition
from specengine.maths.functions import FUNCTIONS
from specengine.maths.quantities import Parameter, Quantity
from specengine.maths.roots import FARTHEST
from specengine.maths.sympy_bridge import to_sympy
from specengine.maths.sympy_symbols import watching

_MOST_CALLS = 800_000
"""Of functions, by sympy: a second or two. Counted and not timed, so a slow machine derives the same formula."""
_WITH_BRANCHES = (*CASES, *BINDERS, *(name for name, it in FUNCTIONS.items() if it.units in ("of an angle", "count")))


class _TooLong(BaseException):
    """Not an Exception, so that sympy does not catch it."""


def only_solution(sides: tuple[Node, ...], symbols: Sequence[Any], position: int, has_bounds: bool) -> Any:
    """The unknown as a sympy expression. None unless sympy soon finds just one."""
    whole, unknown = Operation("+", sides), symbols[position]

    def is_within(operators: Sequence[str]) -> bool:
        return any(position in slots_in(part) for part in operations_in(whole, operators))

    is_tangled = list(walk(whole)).count(Slot(position)) > 1 and is_within(list(FUNCTIONS))
    if is_within(_WITH_BRANCHES) or (has_bounds and is_tangled and not series_in(whole)):
        return None

    def solutions() -> list[Any]:
        zero = to_sympy(sides[0], symbols) - to_sympy(sides[1], symbols)
        slope = sympy.diff(zero, unknown)
        if slope != 0 and unknown not in slope.free_symbols:  # Linear: sympy.solve would take fifty times as long.
            top, bottom = (sympy.factor_terms(sympy.expand(side)) for side in (-zero.subs(unknown, 0), slope))
            return [top / bottom]
        return list(sympy.solve(zero, unknown))

    found = _within_budget(solutions)
    return found[0] if len(found) == 1 else None


def numeric_root(sides: tuple[Node, ...], parameters: Sequence[Parameter], position: int, formula: str) -> Definition:
    name, about = parameters[position]
    assert isinstance(about, Quantity)
    if not about.bounds or series_in(Operation("+", sides)):
        message = _("The equation `{formula}` has no single solution in closed form", formula=formula)
        hint = (
            _("Make the inner one a formula of its own, and pass its value as a parameter")
            if about.bounds
            else _("Give `{name}` bounds, such as `above=0, below=1`, and it is solved numerically", name=name)
        )
        raise PluginError("plugin-formula", message, hint)
    low = max((end for sign, end in about.bounds.items() if ">" in sign), default=-FARTHEST)
    high = min((end for sign, end in about.bounds.items() if "<" in sign), default=FARTHEST)
    ends = [low, high, *(end for sign, end in about.bounds.items() if "=" not in sign)]
    variable = Operation(INDEX, (), name)
    equation = with_slots(Operation("=", sides), lambda slot: variable if slot.position == position else slot)
    kept = [at for at in range(len(parameters)) if at != position]
    tree = bound("root", name, renumbered(equation, kept), *(Number(end, about.unit, written=True) for end in ends))
    return Definition(tree, tuple(parameters[at] for at in kept))


def gap_to_confirm(
    sides: tuple[Node, ...], parameters: Sequence[Parameter], position: int, kept: Sequence[Parameter]
) -> Node | None:
    """sympy squares and multiplies out, so what it finds may be no root. None for a line, or if a parameter is gone."""
    gap = less(*sides)
    curved = (it.operands[-1] if it.operator == "/" else it for it in operations_in(gap, ("/", "^", *FUNCTIONS)))
    if len(kept) < len(parameters) - 1 or not any(position in slots_in(part) for part in curved):
        return None
    return renumbered(gap, [*map(parameters.index, kept), position])


def _within_budget(work: Callable[[], list[Any]]) -> list[Any]:
    calls = imports = 0

    def counted(frame: FrameType, event: str, _argument: object) -> None:
        nonlocal calls, imports
        if frame.f_code.co_name == "_find_and_load":  # sympy loads its parts on first use, which is no work of ours.
            imports += (event == "call") - (event == "return")
        elif event == "call" and not imports and (calls := calls + 1) > _MOST_CALLS:
            raise _TooLong

    try:
        with watching(counted):
            return work()
    except (_TooLong, Exception):  # sympy gives up in many ways.
        return []
