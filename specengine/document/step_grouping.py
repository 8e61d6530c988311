"""Finds the steps that do the same thing for row after row, so that a report can work them once."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence

from specengine.document.row_limits import MOST_ROWS
from specengine.maths.conditions import Comparison, Decided
from specengine.maths.contests import Chosen
from specengine.maths.derivation import inputs_first, reasons, step_key
from specengine.maths.formula import Applied
from specengine.maths.layout import Numeral
from specengine.maths.origins import Constant, Literal, Same, is_conversion
from specengine.maths.procedures import Found
from specengine.maths.quantities import Label
from specengine.maths.substitution import Working
from specengine.maths.values import Value

FEWEST_REPEATS = 3


def member_name(value: Value) -> str:
    return (value.path or "").rpartition(".")[2]


def row_title(cells: Iterable[Value]) -> str:
    """The first label among a row's cells."""
    return next((it.magnitude for it in cells if isinstance(it.about, Label) and isinstance(it.magnitude, str)), "")


def copied(value: Value) -> Value | None:
    """The value that this one merely repeats: the winner's option, or the one term of a sum."""
    origin = value.origin
    if type(origin) is Chosen and origin.options:
        return origin.options[origin.position]
    if type(origin) is not Applied or origin.names or origin.formula.has_cases or is_conversion(value):
        return None
    if len(origin.inputs) != 1 or origin.inputs[0].magnitude != value.magnitude:
        return None
    line = Working(value).substitution(stacked=False)
    return origin.inputs[0] if type(line) is Numeral and line.value is not None else None


def telling_reasons(value: Value) -> list[Value]:
    """The reasons for a plugin's choice of formula that a note gives: not those that only guard a division."""

    def is_a_guard(test: Comparison) -> bool:
        is_unnamed = (it.path is None and it.root.path is None and it.root.origin != Constant() for it in test.values)
        return any(is_unnamed) or (test.operator == "!=" and test.right.magnitude == 0)

    def tests(reason: Value) -> Sequence[Comparison]:
        return reason.origin.condition.comparisons if reason.path is None and type(reason.origin) is Decided else ()

    picked = value
    while picked.grounds is None and type(picked.origin) is Same and picked.origin.target.path is None:
        picked = picked.origin.target
    if picked is not value:  # A label that a spec's `if` picks has its grounds before it has its name.
        return reasons(picked)
    return [reason for reason in reasons(value) if not any(map(is_a_guard, tests(reason)))]


def grouped(steps: Iterable[Value], procedures_apart: bool) -> list[list[Value]]:
    """Takes steps in working order. A group comes after those that it uses, unless they use each other."""
    alike: dict[Hashable, list[Value]] = {}
    order = []
    for value in steps:
        group = alike.setdefault(_likeness(value, procedures_apart), [])
        group.append(value)
        if len(group) < FEWEST_REPEATS:
            order.append((value, group))
    return list(
        _after_their_inputs(
            [
                [value] if len(group) < FEWEST_REPEATS else group
                for value, group in order
                if len(group) < FEWEST_REPEATS or value is group[0]
            ]
        )
    )


def plain_repeats(first: Value, cells: Iterable[Value]) -> tuple[list[Value], list[Value]]:
    """The cells that use the first one's formula on what it uses and on plain inputs; and the rest."""
    model = first.origin
    if type(model) is not Applied:
        return [], list(cells)
    repeats, others = [], []
    for cell in cells:
        origin = cell.origin
        if type(origin) is Applied and origin.formula is model.formula:
            for given, common in zip(origin.arguments, model.arguments, strict=True):
                if given is not common and (type(given) is not Value or type(given.origin) is not Literal):
                    break
            else:
                repeats.append(cell)
                continue
        others.append(cell)
    return repeats, others


def _likeness(value: Value, procedures_apart: bool) -> Hashable:
    origin, path = value.origin, value.path or ""
    if type(origin) is Found:
        return id(value) if procedures_apart else (origin.procedure.label, origin.procedure.citation)
    row, _dot, name = path.rpartition(".")
    table = row.rpartition("[")[0].rpartition(".")[2] if row.endswith("]") else ""
    if type(origin) is not Applied:
        return (type(origin).__name__, table, name) if path else id(value)
    formula = origin.formula
    if formula.role == "expression":  # Each block of a table reads the body that they share for itself.
        return formula.tree, name, tuple(parameter.about.label for parameter in formula.parameters)
    return formula, value.about, table, name


def _after_their_inputs(groups: Sequence[list[Value]]) -> Iterator[list[Value]]:
    """The first rows of a long table show well enough what its steps use."""
    position = {step_key(value): at for at, group in enumerate(groups) for value in group[:MOST_ROWS]}

    def used(at: int, rows: int) -> set[int]:
        keys = (step_key(given.root) for value in groups[at][:rows] for given in value.origin.inputs[:MOST_ROWS])
        return {position[key] for key in keys if key in position}

    def used_by(at: int) -> list[int]:
        """Where each row starts from the row above, the first row sets the order."""
        return sorted(other for other in used(at, MOST_ROWS) if at not in used(other, 1))

    return (groups[at] for at in inputs_first(range(len(groups)), used_by, key=int))
