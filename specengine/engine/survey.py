"""Works out everything in a station, and gathers it block by block."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from specengine.base.diagnostics import Diagnostic, Place, SpecError
from specengine.base.messages import Text, _
from specengine.engine import verdicts
from specengine.engine.column_shortcut import work_down
from specengine.engine.expression_reader import Reader
from specengine.engine.members import as_computed
from specengine.engine.scope import FailedError, Failure, Scope, scope_of
from specengine.engine.table_copies import TableCopy
from specengine.engine.unread import report_unread
from specengine.engine.verdicts import Expectation, Verdict
from specengine.maths.grounds import Grounds
from specengine.maths.origins import Constant, Listed, Literal, is_conversion
from specengine.maths.values import Absent, Lack, NotComputedError, Value
from specengine.plugin.blocks import Table
from specengine.plugin.chart_descriptions import Chart
from specengine.plugin.kinds import Kind, Member, Shape
from specengine.spec.narrative import live_paths

_MOST_ROWS_LISTED_AGAIN = 60
"""A longer table that several blocks name, or one that a plugin cites, is listed with the first of them only."""


class TableResults(NamedTuple):
    """`rows` hold the cells and the rows' results by column; an optional cell may be missing.

    `results` names the columns that rows work out. `is_computed` says that a plugin made the rows themselves.
    """

    path: str
    label: Text
    columns: Sequence[Member]
    results: Sequence[str]
    rows: Sequence[Mapping[str, Value]]
    names: Sequence[str]
    is_computed: bool
    as_value: Value


class BlockResults(NamedTuple):
    """`inputs` are the fields that are stated or have defaults, and the `let`s that work nothing out.

    `results` are the rest.
    """

    scope: Scope
    inputs: list[Value]
    results: list[Value]
    headlines: list[Value]
    tables: list[TableResults]
    links: dict[str, list[str]]
    not_computed: dict[str, Lack]
    verdicts: list[Verdict]
    quoted: dict[Place, Value]
    """The live values of its text, by the places of their paths."""

    @property
    def path(self) -> str:
        return self.scope.path

    @property
    def name(self) -> str:
        return self.scope.name

    @property
    def kind(self) -> Kind:
        return self.scope.kind

    @property
    def place(self) -> Place:
        return self.scope.place

    @property
    def lets(self) -> list[Value]:
        """In the order written, whether they are inputs or results."""
        by_path = {value.path: value for value in (*self.inputs, *self.results)} if self.scope.lets else {}
        return [by_path[path] for path in map(self.scope.path_of, self.scope.lets) if path in by_path]

    @property
    def worked_lets(self) -> list[Value]:
        return list(filter(_is_worked_out, self.lets))

    def grounds(self, shape: Shape) -> Iterator[Grounds[Value]]:
        """What the validations, or the rules, of this block and of its rows looked at."""
        tables = (it for it in self.scope.outcomes.values() if type(it) is Table)
        for scope in (self.scope, *(scope_of(row) for table in tables for row in table)):
            yield from (it for name, it in scope.grounds.items() if scope.kind.members[name].shape == shape)

    def charts(self) -> list[Chart]:
        """Worked out only when asked for. A chart's error joins the run's diagnostics."""
        drawn = (_outcome(self.scope, member.name) for member in self.kind.of_shape("chart"))
        return [chart for chart in drawn if chart is not None and not isinstance(chart, Lack | Failure)]


def survey(station: Scope) -> list[BlockResults]:
    blocks = [_block(scope) for scope in station.blocks()]
    report_unread(station)  # To quote an input in a text is not to use it.
    for block in blocks:
        _quote(block)
    for block in blocks:  # Only now is it known which of the tables in `let`s something reads.
        held = ((name, block.scope.outcomes.get(name)) for name in block.scope.lets)
        own = [(name, it) for name, it in held if type(it) is Table and it.path == block.scope.path_of(name)]
        block.tables[:0] = [_table(block, name, table) for name, table in own]
    return blocks


def _quote(block: BlockResults) -> None:
    scope = block.scope
    for path in live_paths(scope.model.contents if scope.model else ()):
        try:
            block.quoted[path.place] = Reader(scope).value(path)
        except SpecError as error:
            scope.report(error.at(path.place).diagnostic)
        except (FailedError, NotComputedError):  # Reported already, or left to a search that `check` does not run.
            continue


def _outcome(scope: Scope, name: str) -> Any:
    """The outcome itself, a Lack, or a Failure."""
    try:
        outcome = scope.evaluation.outcome(scope, name)  # Not `get`, which would count as a use of it.
    except FailedError as failed:
        return Failure(failed.cause)
    except NotComputedError as absence:
        return absence.lack
    return outcome.lack if type(outcome) is Absent else outcome


def _block(scope: Scope) -> BlockResults:
    found = BlockResults(scope, [], [], [], [], {}, {}, [], {})
    failures = [isinstance(_outcome(scope, member.name), Failure) for member in scope.kind.validations]
    for name in scope.lets:
        assignment = scope.assignments[name]
        if not scope.changes_table(name) and Reader(scope, name, assignment.written_in).unread_table(assignment.value):
            continue  # It is read only if something asks, and perhaps by a block's own columns.
        if isinstance(outcome := _outcome(scope, name), Value):
            (found.results if _is_worked_out(outcome) else found.inputs).append(outcome)
        elif isinstance(outcome, Table):
            _work_out_rows(outcome)
    for member in scope.kind.visible.values():
        outcome = _outcome(scope, member.name)
        failures.append(isinstance(outcome, Failure))
        if not isinstance(outcome, Failure):
            _file(found, member, outcome)
    if not any(failures):
        _require_a_headline(found)
    if found.headlines or not any(member.headline for member in scope.kind.visible.values()) or any(failures):
        _judge_rules(scope, found)
    assert scope.model is not None
    found.verdicts.extend(verdicts.judge(scope, requirement) for requirement in scope.model.requirements)
    return found


def _is_worked_out(let: Value) -> bool:
    """As against written out, perhaps in another unit, or only referred to."""
    origin = let.origin
    if isinstance(origin, Listed):
        return any(_is_worked_out(item) for item in origin.items if item.path is None)
    return _is_worked_out(origin.inputs[0]) and origin.inputs[0].path is None if is_conversion(let) else origin.is_step


def _work_out_rows(table: Table[Any]) -> None:
    for name in table.declared:
        work_down(table, name)


def _file(found: BlockResults, member: Member, outcome: Any) -> None:
    scope = found.scope
    if isinstance(outcome, Lack):
        if not member.is_field:
            found.not_computed[scope.path_of(member.name)] = outcome
    elif member.shape == "table":
        if not isinstance(outcome, TableCopy) or (outcome.place and len(outcome) <= _MOST_ROWS_LISTED_AGAIN):
            found.tables.append(_table(found, member.name, outcome))
    elif member.shape == "value":
        is_input = member.is_field and (member.name in scope.assignments or outcome.kind == "default")
        (found.inputs if is_input else found.results).append(outcome)
        found.headlines.extend([outcome] * member.headline)
        if member.name in scope.assignments:
            _compare_with_computed(scope, member, outcome)
    else:
        found.links[member.name] = [block.path for block in (outcome if member.shape == "links" else [outcome])]


def _table(found: BlockResults, name: str, table: Table[Any]) -> TableResults:
    scopes = [scope_of(row) for row in table]
    has_checks = bool(scopes) and any(it.shape in ("validation", "rule") for it in scopes[0].kind.members.values())
    worked = [
        column
        for column in table.declared.values()
        if column.methods or (column.default and column.default.magnitude is not None)
    ]
    rows: list[Mapping[str, Value]] = []
    _work_out_rows(table)
    for row in scopes:
        rows.append(_row(found, row, worked) if worked else row.row_cells)
        if has_checks:
            for validation in row.kind.validations:
                _outcome(row, validation.name)
            _judge_rules(row, found)
    columns = [
        column
        for column in table.declared.values()
        if column.name in table.columns or any(column.name in row for row in rows)
    ]
    results = [column.name for column in columns if column.methods]
    names = [row.name for row in scopes]
    is_computed = name not in found.scope.assignments and not _is_cited(table)
    return TableResults(table.path or "", table.about.label, columns, results, rows, names, is_computed, table.as_value)


def _is_cited(table: Table[Any]) -> bool:
    cells = (cell for row in table[:1] for cell in scope_of(row).row_cells.values())
    return any(isinstance(cell.origin, Constant) and cell.origin.table is not None for cell in cells)


def _row(found: BlockResults, row: Scope, worked: Sequence[Member]) -> Mapping[str, Value]:
    values = dict(row.row_cells)
    for column in worked:
        if column.name in values:
            if values[column.name].written:
                _compare_with_computed(row, column, values[column.name])
        elif isinstance(outcome := _outcome(row, column.name), Value):
            values[column.name] = outcome
        elif isinstance(outcome, Lack) and not column.is_field:
            found.not_computed[row.path_of(column.name)] = outcome
    return values


def _judge_rules(scope: Scope, found: BlockResults) -> None:
    judged = (verdicts.judge_rule(scope, member) for member in scope.kind.of_shape("rule"))
    found.verdicts.extend(verdict for verdict in judged if verdict)


def _require_a_headline(found: BlockResults) -> None:
    scope = found.scope
    lacks = [
        found.not_computed.get(scope.path_of(member.name)) for member in scope.kind.visible.values() if member.headline
    ]
    if not lacks or not all(lack is not None and not (lack.postponed or lack.out_of_range) for lack in lacks):
        return
    first = next((lack for lack in lacks if lack and lack.needs), lacks[0])
    assert first is not None
    message = _("`{path}` gives no result: {why}", path=scope.path, why=first.within(scope.path).explanation)
    hint = _("State what is missing; `specengine describe {kind}` lists the fields", kind=scope.kind.name)
    scope.report(Diagnostic("error", "missing-input", message, scope.place, hint))


def _compare_with_computed(scope: Scope, member: Member, stated: Value) -> None:
    if not member.methods or (member.is_field and member.clause):  # A default is there to be replaced.
        return
    computed = _outcome(scope, as_computed(member.name))
    if not isinstance(computed, Value):
        return
    figure = verdicts.as_written(stated)
    if isinstance(figure.magnitude, Fraction) and not isinstance(figure.root.origin, Literal):
        figure = Value(
            Fraction(stated.digits), stated.unit, Literal(len(stated.digits.partition(".")[2])), stated.about
        )
    with suppress(SpecError):
        if verdicts.agrees(computed, figure):
            return
    printed = Expectation(computed, figure).figure
    message = _(
        "`{path}` is stated as {stated}, but its inputs give {computed}",
        path=stated.path,
        stated=printed,
        computed=computed,
    )
    hint = _("The stated value is used. Remove it to use the computed one")
    scope.report(Diagnostic("warning", "stated-differs", message, stated.place, hint))
