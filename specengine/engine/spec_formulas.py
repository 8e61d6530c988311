"""Makes a formula of an expression that has been built, printed in the symbols that its names were declared with."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from copy import copy

from specengine.engine.column_shortcut import ColumnFormula, OwnCell
from specengine.engine.formula_builder import FormulaBuilder
from specengine.engine.lists import first_item
from specengine.engine.references import name_in
from specengine.engine.terms import Term
from specengine.engine.traits import SpecQuantity
from specengine.maths.expression import renumbered
from specengine.maths.formula import Definition, Formula
from specengine.maths.quantities import About, Parameter
from specengine.spec.clauses import Head
from specengine.spec.syntax import nodes


def formula_of(builder: FormulaBuilder, term: Term, kept: Sequence[int], head: Head | None) -> Formula:
    """`kept` are the slots that the term uses. `head` is what it defines, unless it is only a part of that."""
    tree, clause = renumbered(term.node, kept), builder.reader.clause
    parameters = _told_apart([_worded(builder, at) for at in kept], builder.reader.head)
    cells = _own_cells(builder, kept)
    spelling = tuple((name, about.unit, about.symbol, type(about)) for name, about in parameters)
    key = (tree, spelling, term.unit, term.traits, builder.is_empirical, head is None, cells)
    if clause is not None and key in clause.formulas:
        return clause.formulas[key]
    about, definition = SpecQuantity("", term.unit, term.traits), Definition(tree, parameters)
    citation = head.citation if head else None
    formula = ColumnFormula("expression", about, lambda: definition, citation, None, "expression", builder.is_empirical)
    formula.own_cells = cells
    if clause is not None:
        clause.formulas[key] = formula
    return formula


def _worded(builder: FormulaBuilder, slot: int) -> Parameter:
    """A plugin's result is printed as the path that leads to it, and so is one cell of a table."""
    (name, blank), source, value = builder.parameters[slot], builder.sources.get(slot), builder.values[slot]
    column = _column_above(builder, source)
    if column is not None:
        declared = builder.reader.scope.kind.visible[column].about
    else:
        declared = value.about if value.about.name or not isinstance(source, nodes.Path) else first_item(value).about
    is_a_cell = builder.reader.scope.owner and isinstance(source, nodes.Path) and len(source.steps) == 1
    if column is None and not (declared.name or (is_a_cell and "]." in (value.path or ""))):
        return Parameter(name, blank)
    about = copy(blank).worded_as(declared)
    about.name = str(blank.label) if column is None else f"{column}[i−1]"
    if column is not None and about.symbol:
        about.symbols = {language: _above(symbol) for language, symbol in about.symbols.items()}
        about.symbol = _above(about.symbol)
    elif isinstance(source, nodes.Path) and any(isinstance(key, int) for key in source.keys):
        _drop_symbol(about)
    if column is not None and column not in (_column_above(builder, builder.sources.get(at)) for at in range(slot)):
        name = f"previous.{column}"  # A second one has another start, and needs a name of its own.
    return Parameter(name, about)


def _above(symbol: str) -> str:
    """The symbol for the row above: `t_r` becomes `t_r,i−1`."""
    base, caret, power = symbol.partition("^")
    return f"{base}{',' if '_' in base else '_'}i−1{caret}{power}"


def _drop_symbol(about: About) -> None:
    about.symbol, about.symbols = "", {}


def _told_apart(parameters: list[Parameter], head: Head | None) -> tuple[Parameter, ...]:
    """Where two would print alike, or one like the result, each is printed as it was written."""
    shown = Counter(about.symbol or str(about.name or about.label) for _name, about in parameters)
    shown.update([head.about.symbol] if head else [])
    for _name, about in parameters:
        if about.symbol and shown[about.symbol] > 1:
            _drop_symbol(about)
    return tuple(parameters)


def _column_above(builder: FormulaBuilder, source: nodes.Expression | None) -> str | None:
    """The column that a call of `previous` reads; None for anything else."""
    if isinstance(source, nodes.Call) and source.function.text == "previous":
        column = source.arguments[0]
        assert isinstance(column, nodes.Path)
        return _column(builder, column)
    return None


def _column(builder: FormulaBuilder, path: nodes.Path) -> str:
    return name_in(builder.reader.scope, str(path.keys[0]), path.place)


def _own_cells(builder: FormulaBuilder, kept: Sequence[int]) -> tuple[OwnCell, ...] | None:
    """None unless the formula does for another row, with that row's cells put in."""
    reader, cells = builder.reader, []
    if not reader.scope.owner or not builder.suits_every_row or builder.lacks:
        return None
    for slot in range(len(builder.values)):
        source = builder.sources.get(slot)
        if source is not None and not reader.varies_by_row(source):
            continue
        is_a_name = isinstance(source, nodes.Path) and len(source.steps) == 1
        column = (
            _column(builder, source) if isinstance(source, nodes.Path) and is_a_name else _column_above(builder, source)
        )
        if column is None or slot not in kept:
            return None
        cells.append(OwnCell(kept.index(slot), column, is_above=not is_a_name))
    return tuple(cells)
