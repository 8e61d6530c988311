"""Works a long table's computed column out quickly, where every row applies the same formula."""

from __future__ import annotations

from collections.abc import Sequence

from specengine.base.diagnostics import SpecError
from specengine.engine.scope import Scope
from specengine.maths.formula import Applied, Formula
from specengine.maths.quantities import Quantity
from specengine.maths.values import Value
from specengine.plugin.kinds import Member


def work_down(rows: Sequence[Scope], column: Member) -> None:
    """Give the other rows the outcome that the usual way would, once the first has been worked out by it.

    A row that is at all unusual is left for the usual way, which reports what is wrong with it.
    """
    first, method = rows[0], column.methods[0]
    model, formula = first.outcomes.get(column.name), method.how
    if not isinstance(formula, Formula) or type(model) is not Value or first.kind.validations:
        return
    origin = model.origin
    if type(origin) is not Applied or origin.formula is not formula or first.evaluation.is_tracking:
        return
    names = [method.arguments.get(parameter.name, parameter.name) for parameter in formula.parameters]
    own = [(slot, name) for slot, name in enumerate(names) if name.partition(".")[0] in first.kind.members]
    given = [argument for argument in origin.arguments if type(argument) is Value and argument.exact]
    if len(given) < len(names) or formula.has_cases or formula.definition.gap:
        return
    if any(given[slot] is not first.row_cells.get(name) for slot, name in own):
        return
    units, numbers = [argument.unit for argument in given], [argument.number for argument in given]
    unit, about, evaluator, name = model.unit, model.about, formula.evaluator, column.name
    for row in rows[1:]:
        cells = row.row_cells
        if name in cells or name in row.outcomes:
            continue
        for slot, needed in own:
            cell = cells.get(needed)
            if type(cell) is not Value or cell.unit is not units[slot] or not cell.exact:
                break
            given[slot], numbers[slot] = cell, cell.number
        else:
            try:
                number, exact = evaluator(numbers)
            except (ArithmeticError, SpecError):
                continue
            if not isinstance(about, Quantity) or about.is_within_bounds(number):
                applied = Applied(formula, tuple(given))
                row.outcomes[name] = Value(
                    number, unit, applied, about, f"{row.path}.{name}", None, exact, model.grounds
                )
