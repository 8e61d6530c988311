"""Proves a method's units where it is declared, by working it out once on stand-ins for its inputs."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from fractions import Fraction
from typing import Any

import attrs

from specengine.base.diagnostics import Diagnostic, SpecError
from specengine.base.messages import _
from specengine.engine import block_tables, definitions
from specengine.engine.evaluation import Evaluation
from specengine.engine.expression_reader import Reader, table_needed
from specengine.engine.scope import FailedError, Scope, scope_of
from specengine.engine.table_rows import finished
from specengine.maths.origins import Origin
from specengine.maths.quantities import About, Choice, Flag, Label, ListOf, Moment, Quantity
from specengine.maths.units import ONE
from specengine.maths.values import Magnitude, NotComputedError, Value
from specengine.plugin.kinds import Contribution, Member, assemble
from specengine.plugin.registry import Vocabulary
from specengine.plugin.sources import Default
from specengine.spec.clauses import Author, Clause
from specengine.spec.model import Assignment, BlockModel, Spec
from specengine.spec.syntax import nodes

_ROWS = 2
"""The second has a row above it."""


def prove(vocabulary: Vocabulary, method: Contribution, author: Author) -> Contribution | None:
    """The method with the units that its results come to, and with its defaults read. None if it has errors."""
    proved, found = _tried(vocabulary, method, author, datetime(2000, 1, 1))
    if proved is None and (for_hours := _tried(vocabulary, method, author, Fraction(1)))[0]:
        proved, found = for_hours  # It takes times of day, and no dates.
    author.diagnostics += found
    return proved


def _tried(
    vocabulary: Vocabulary, method: Contribution, author: Author, moment: Magnitude
) -> tuple[Contribution | None, list[Diagnostic]]:
    kind = assemble(method)
    columns = (column for member in method.members if member.row for column in member.row.members.values())
    place = next(member.clause.place for member in (*method.members, *columns) if member.clause)
    spec = Spec(BlockModel(kind, kind.name, place, {}, {}, {}), {}, author.files, ())
    evaluation = Evaluation(spec, vocabulary)
    evaluation.is_a_proof, block = True, evaluation.station
    for field in (member for member in method.members if member.is_field):
        block.outcomes[field.name] = _stand_in(block, field, moment)
    members = tuple(_proved([block], member) for member in method.members)
    found = list(map(_about_the_method, evaluation.diagnostics))
    return None if any(it.severity == "error" for it in found) else method._replace(members=members), found


def _stand_in(block: Scope, field: Member, moment: Magnitude) -> Any:
    def value(about: About, path: str) -> Value:
        magnitude = moment if isinstance(about, Moment) else _any(about)
        return Value(magnitude, ONE if isinstance(magnitude, datetime) else about.unit, Origin(), about, path)

    path = block.path_of(field.name)
    if field.row is None:
        return value(field.about, path)
    columns = [column for column in field.row.visible.values() if column.is_field]
    rows = [{it.name: value(it.about, f"{path}[{at + 1}].{it.name}") for it in columns} for at in range(_ROWS)]
    return finished(block, field, [(block.place, cells) for cells in rows], None)


def _any(about: About) -> Magnitude:
    if isinstance(about, Choice | Label):
        return next(iter(getattr(about, "options", "?")))
    return True if isinstance(about, Flag) else Fraction(1)


def _proved(scopes: list[Scope], member: Member) -> Member:
    """`scopes` are the block, or the rows of a table."""
    if member.row is not None:
        rows = list(map(scope_of, scopes[0].get(member.name)))
        columns = {name: _proved(rows, column) for name, column in member.row.members.items()}
        member = member._replace(row=attrs.evolve(member.row, members=columns))
    clause = member.clause
    for scope in scopes if isinstance(clause, Clause) else ():
        assert isinstance(clause, Clause)
        with _reporting(scope, clause):
            if member.is_field and (default := _default(scope, member, clause)):
                return member._replace(methods=(), default=default)
            is_a_result = member.shape == "value" and not member.is_field
            outcome = scope.get(member.name) if is_a_result else definitions.work_out(scope, member, clause)
            if is_a_result and clause.head.unit is None:
                member = member._replace(about=_described(outcome).worded_as(clause.head.about))
    return member


def _default(scope: Scope, field: Member, clause: Clause) -> Default | None:
    """None for one that has to be worked out for each block."""
    reader, given = Reader(scope, None, None, clause), Assignment(clause.expression, clause.place)
    if field.shape == "table":
        source = clause.expression
        if not isinstance(source, nodes.WrittenTable):
            raise table_needed(source.place)
        rows = [
            scope_of(row).row_cells for row in block_tables.stated_table(scope, field, source, given.written(field))
        ]
        if worked := next((cell for row in rows for cell in row.values() if _has_a_name_in_it(cell)), None):
            message = _("The cells of a default table cannot refer to other values")
            raise SpecError("wrong-type", message, worked.place, _("Write the number, or use a computed column"))
        lines = tuple({name: cell.magnitude for name, cell in row.items()} for row in rows)
        return Default(lines, None, clause.head.citation)
    if any(isinstance(it, nodes.Path) and reader.knows(it) for it in nodes.parts_of(clause.expression)):
        return None
    if not isinstance(clause.expression, nodes.NumberLiteral | nodes.StringLiteral | nodes.Truth | nodes.Path):
        return None
    value = reader.stated(field, given, scope.path_of(field.name))
    return Default(value.magnitude, None, clause.head.citation) if value.exact else None


def _has_a_name_in_it(cell: Value) -> bool:
    return any(given.path is not None or _has_a_name_in_it(given) for given in cell.origin.inputs)


def _described(value: Value) -> About:
    """What a spec has to give, if it states this result."""
    magnitude = value.magnitude
    if isinstance(magnitude, tuple):
        return ListOf(_described(value.items[0]) if magnitude else Quantity("", value.unit, ""))
    if isinstance(magnitude, Fraction):
        return Quantity("", value.unit, "", percent=getattr(value.about, "percent", False))
    return Flag("") if isinstance(magnitude, bool) else Label("") if isinstance(magnitude, str) else Moment("")


@contextmanager
def _reporting(scope: Scope, clause: Clause) -> Iterator[None]:
    try:
        yield
    except SpecError as error:
        scope.report(error.at(clause.place).diagnostic)
    except FailedError as failed:
        scope.report_all(filter(None, [failed.cause]))
    except NotComputedError as absence:
        scope.report(Diagnostic("error", "missing-input", absence.lack.explanation, clause.place))


def _about_the_method(found: Diagnostic) -> Diagnostic:
    if found.code != "unknown-name" or found.message != _("Unknown name `{name}`", **dict(found.message.arguments)):  # type: ignore[union-attr]
        return found
    remedy = _("A method sees only its own names: declare it with `input`")
    return found._replace(hint=_("{hint} ({remedy})", hint=found.hint, remedy=remedy) if found.hint else remedy)
