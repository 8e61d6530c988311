"""Turns a plugin's function into a formula, and has sympy derive further formulas from it."""

from __future__ import annotations

import inspect
import typing
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

import sympy

from specengine.base.code_places import place_of_code
from specengine.base.messages import Message, Text, _
from specengine.base.plugin_errors import PluginError
from specengine.maths.citations import Citation
from specengine.maths.expression import BINDERS, TESTS, Node, Operation, Slot, operations_in, series_in, slots_in
from specengine.maths.formula import Definition, Formula, Premise
from specengine.maths.quantities import About, Parameter, Quantity, about_of, kind_of
from specengine.maths.sympy_bridge import symbols_of, to_tree, trace
from specengine.maths.unit_proof import prove, unit_of
from specengine.maths.units import Unit
from specengine.plugin.angles import gives_angles, with_degrees
from specengine.plugin.equation_solving import gap_to_confirm, numeric_root, only_solution
from specengine.plugin.formula_completion import completed


def declare_formula(body: Callable[..., Any], citation: Citation, is_empirical: bool = False) -> Formula:
    parameters, result = _signature(body)
    (tree,) = _proved(_traced(body, parameters, 1), parameters, _quantity(result, "return").unit, is_empirical)
    definition = Definition(tree, parameters)
    return Formula(body.__name__, about_of(result), lambda: definition, citation, _note(body), "formula", is_empirical)


def declare_equation(body: Callable[..., Any], citation: Citation, unknown: str, is_empirical: bool = False) -> Formula:
    """A formula for `unknown` from the two sides that `body` returns: sympy's solution, or else a numeric root."""
    parameters, _result = _signature(body)
    sides = _proved(_traced(body, parameters, 2), parameters, None, is_empirical)
    position = _position(parameters, unknown, body.__name__, Operation("+", sides))
    about = _quantity(parameters[position].about, unknown)

    def define() -> Definition:
        symbols = symbols_of(parameters)
        premise = Premise(_("Solved for {symbol} from", symbol=about), sides, parameters)
        if (solution := only_solution(sides, symbols, position, bool(about.bounds))) is not None:
            with suppress(PluginError):  # It may hold a function that formulas lack.
                derived = _derived(solution, symbols, premise)
                return derived._replace(gap=gap_to_confirm(sides, parameters, position, derived.parameters))
        try:
            return numeric_root(sides, parameters, position, body.__name__)
        except PluginError as error:
            raise error.at(place_of_code(body)) from None

    return Formula(body.__name__, about, define, citation, _note(body), "formula", is_empirical)


def declare_slope(formula: Formula, name: str, result: object, citation: Citation) -> Formula:
    """The derivative of a formula by one parameter: that parameter's coefficient, where it is linear."""
    position = _smooth_position(formula, name)
    about = formula.parameters[position].about
    units = [formula.result.unit / about.unit]
    prove(Slot(0), units, _quantity(result, "result").unit)
    how = _("The coefficient of {symbol} in", symbol=about)
    return _from_formula(
        formula, lambda symbols: sympy.diff(formula.expression, symbols[position]), how, result, citation
    )


def declare_intercept(formula: Formula, names: Sequence[str], result: object, citation: Citation) -> Formula:
    """What is left of a formula when the named parameters are zero."""
    positions = [_smooth_position(formula, name) for name in names]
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


def _signature(body: Callable[..., Any]) -> tuple[tuple[Parameter, ...], object]:
    hints = typing.get_type_hints(body, include_extras=True)
    parameters = tuple(Parameter(name, _taken(hints.get(name), name)) for name in inspect.signature(body).parameters)
    by_symbol: dict[str, str] = {}
    for name, about in parameters:
        if by_symbol.setdefault(about.symbol, name) != name and isinstance(about, Quantity):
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


def _taken(annotation: object, name: str) -> About:
    """A condition may also look at a label, a choice or a flag."""
    if annotation is not None and kind_of(about := about_of(annotation)) is not Fraction:
        return about
    return _quantity(annotation, name)


def _quantity(annotation: object, name: str) -> Quantity:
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
    nested = (part for outer in (*series_in(whole), *operations_in(whole, BINDERS)) for part in outer.operands)
    if any(map(series_in, nested)):
        raise PluginError(
            "plugin-formula",
            _("In `{formula}` one sum, look-up or the like is inside another", formula=body.__name__),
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


def _proved(
    trees: tuple[Node, ...], parameters: Sequence[Parameter], result: Unit | None, is_empirical: bool
) -> tuple[Node, ...]:
    """An equation has no `result`. Where radians do not fit, `atan` and the like give degrees."""
    units = [parameter.about.unit for parameter in parameters]

    def attempt(written: Iterable[Node]) -> tuple[Node, ...]:
        done = tuple(completed(tree, parameters, is_empirical) for tree in written)
        if not is_empirical:
            unit_of(Operation("+", done), units) if result is None else prove(done[0], units, result)
        return done

    if not gives_angles(Operation("+", trees), [*units, *filter(None, [result])]):
        return attempt(trees)
    if not is_empirical:
        with suppress(PluginError):
            return attempt(trees)
    return attempt(with_degrees(tree, is_empirical) for tree in trees)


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


def _smooth_position(formula: Formula, name: str) -> int:
    """A slope and an intercept would otherwise be those of different cases."""
    position = _position(formula.parameters, name, formula.name, formula.tree)
    limits = (end for binder in operations_in(formula.tree, BINDERS) for end in binder.operands[1:])
    if formula.is_implicit or any(position in slots_in(it) for it in (*operations_in(formula.tree, TESTS), *limits)):
        message = _("Nothing can be derived for `{name}`, which decides a case, a limit or a root", name=name)
        raise PluginError("plugin-formula", message, _("Declare the solution that you mean as a formula"))
    return position


def _note(body: Callable[..., Any]) -> Message | None:
    return Message(" ".join(body.__doc__.split())) if body.__doc__ else None
