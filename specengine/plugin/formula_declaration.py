"""Turns a plugin's function into a formula, and has sympy derive further formulas from it."""

from __future__ import annotations

import inspect
import typing
from collections.abc import Callable, Sequence
from typing import Any

import sympy

from specengine.base.messages import Message, Text, _
from specengine.base.plugin_errors import PluginError
from specengine.maths.citations import Citation
from specengine.maths.expression import Node, Operation, Slot, series_in, slots_in
from specengine.maths.formula import Definition, Formula, Premise
from specengine.maths.quantities import About, Parameter, Quantity, about_of
from specengine.maths.sympy_bridge import symbols_of, to_sympy, to_tree, trace
from specengine.maths.unit_proof import prove, unit_of


def declare_formula(body: Callable[..., Any], citation: Citation) -> Formula:
    parameters, result = _signature(body)
    (tree,) = _traced(body, parameters, sides=1)
    prove(tree, [parameter.about.unit for parameter in parameters], _quantity(result, "return").unit)
    definition = Definition(tree, parameters)
    return Formula(body.__name__, about_of(result), lambda: definition, citation, _note(body))


def declare_equation(body: Callable[..., Any], citation: Citation, unknown: str) -> Formula:
    """A formula for `unknown`, which sympy finds from the two sides that `body` returns."""
    parameters, _result = _signature(body)
    sides = _traced(body, parameters, sides=2)
    position = _position(parameters, unknown, body.__name__, Operation("+", sides))
    unit_of(Operation("+", sides), [parameter.about.unit for parameter in parameters])

    def define() -> Definition:
        symbols = symbols_of(parameters)
        left, right = (to_sympy(side, symbols) for side in sides)
        premise = Premise(_("Solved for {symbol} from", symbol=parameters[position].about), sides, parameters)
        return _derived(_solution(left - right, symbols[position], body.__name__), symbols, premise)

    return Formula(body.__name__, parameters[position].about, define, citation, _note(body))


def declare_slope(formula: Formula, name: str, result: object, citation: Citation) -> Formula:
    """The derivative of a formula by one parameter: that parameter's coefficient, where it is linear."""
    position = _position(formula.parameters, name, formula.name, formula.tree)
    about = formula.parameters[position].about
    units = [formula.result.unit / about.unit]
    prove(Slot(0), units, _quantity(result, "result").unit)
    how = _("The coefficient of {symbol} in", symbol=about)
    return _from_formula(
        formula, lambda symbols: sympy.diff(formula.expression, symbols[position]), how, result, citation
    )


def declare_intercept(formula: Formula, names: Sequence[str], result: object, citation: Citation) -> Formula:
    """What is left of a formula when the named parameters are zero."""
    positions = [_position(formula.parameters, name, formula.name, formula.tree) for name in names]
    prove(Slot(0), [formula.result.unit], _quantity(result, "result").unit)
    how = _("The part free of {symbols} in", symbols=[formula.parameters[position].about for position in positions])
    return _from_formula(
        formula, lambda symbols: formula.expression.subs({symbols[at]: 0 for at in positions}), how, result, citation
    )


def _from_formula(
    formula: Formula, derive: Callable[[list[Any]], Any], how: Text, result: object, citation: Citation
) -> Formula:
    def define() -> Definition:
        symbols = symbols_of(formula.parameters)
        return _derived(derive(symbols), symbols, Premise(how, (formula.tree,), formula.parameters))

    return Formula(formula.name, about_of(result), define, citation)


def _derived(expression: Any, symbols: list[Any], premise: Premise) -> Definition:
    """The parameters of a derived formula are those that are left in it, in their first order."""
    kept = [position for position, symbol in enumerate(symbols) if symbol in expression.free_symbols]
    tree = to_tree(expression, {symbols[position]: Slot(slot) for slot, position in enumerate(kept)})
    return Definition(tree, tuple(premise.parameters[position] for position in kept), premise)


def _solution(zero: Any, unknown: Any, name: str) -> Any:
    slope = sympy.diff(zero, unknown)
    if slope != 0 and unknown not in slope.free_symbols:  # Linear: sympy.solve would take fifty times as long.
        top, bottom = (sympy.factor_terms(sympy.expand(side)) for side in (-zero.subs(unknown, 0), slope))
        return top / bottom
    solutions = sympy.solve(zero, unknown)
    if len(solutions) != 1:
        raise PluginError(
            "plugin-formula",
            _("The equation `{formula}` has {count} solutions, not one", formula=name, count=len(solutions)),
            _("Declare the solution that you mean as a formula"),
        )
    return solutions[0]


def _signature(body: Callable[..., Any]) -> tuple[tuple[Parameter, ...], object]:
    hints = typing.get_type_hints(body, include_extras=True)
    parameters = tuple(Parameter(name, _quantity(hints.get(name), name)) for name in inspect.signature(body).parameters)
    by_symbol: dict[str, str] = {}
    for name, about in parameters:
        if by_symbol.setdefault(about.symbol, name) != name:
            raise PluginError(
                "plugin-declaration",
                _(
                    "`{first}` and `{second}` would both print as {symbol}",
                    first=by_symbol[about.symbol],
                    second=name,
                    symbol=about.symbol,
                ),
                _("Give each a quantity with a symbol of its own"),
            )
    return parameters, hints.get("return")


def _quantity(annotation: object, name: str) -> About:
    if annotation is None or not isinstance(about := about_of(annotation), Quantity):
        raise PluginError(
            "plugin-declaration",
            _("`{name}` of this formula is not annotated with a quantity", name=name),
            _('Annotate with a described value, such as `Annotated[Value, Quantity("L", "m", "Length")]`'),
        )
    return about


def _traced(body: Callable[..., Any], parameters: Sequence[Parameter], sides: int) -> tuple[Node, ...]:
    trees = trace(body, parameters)
    if len(trees) != sides:
        raise PluginError(
            "plugin-formula",
            _("`{formula}` returns {count} expressions", formula=body.__name__, count=len(trees)),
            _("A formula returns one expression, and an equation its two sides: `return left, right`"),
        )
    whole = Operation("+", trees)
    if any(series_in(series.operands[0]) for series in series_in(whole)):
        raise PluginError(
            "plugin-formula",
            _("In `{formula}` one sum, mean or extreme over a list is inside another", formula=body.__name__),
            _("Make the inner one a formula of its own, and pass its value as a parameter"),
        )
    used = slots_in(whole)
    if unused := [parameter.name for position, parameter in enumerate(parameters) if position not in used]:
        raise PluginError(
            "plugin-formula",
            _("`{formula}` does not use {names}", formula=body.__name__, names=unused),
            _("Use each parameter, or remove it"),
        )
    return trees


def _position(parameters: Sequence[Parameter], name: str, formula: str, tree: Node) -> int:
    """The parameter that sympy is to work on. It cannot see into a series, whose length it does not know."""
    names = [parameter.name for parameter in parameters]
    if name not in names:
        raise PluginError(
            "plugin-declaration",
            _("`{formula}` has no parameter `{name}`", formula=formula, name=name),
            _("It takes {names}", names=names),
        )
    if any(names.index(name) in slots_in(series) for series in series_in(tree)):
        raise PluginError(
            "plugin-formula",
            _("Nothing can be derived for `{name}`, which is inside a sum, mean or extreme over a list", name=name),
            _("Declare the solution that you mean as a formula"),
        )
    return names.index(name)


def _note(body: Callable[..., Any]) -> Message | None:
    return Message(" ".join(body.__doc__.split())) if body.__doc__ else None
