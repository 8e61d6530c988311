"""Makes the table that a block holds: from cells that were read, from another table, or by a plugin's method."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from specengine.base.diagnostics import Place, SpecError
from specengine.base.messages import _
from specengine.base.plugin_errors import PluginError
from specengine.engine.doubts import about_cells
from specengine.engine.expression_reader import Reader, TableSource
from specengine.engine.input_checks import cell_value, require_in_range
from specengine.engine.referred_tables import referred_rows
from specengine.engine.scope import FailedError, Scope
from specengine.engine.table_copies import TableCopy
from specengine.engine.table_errors import TableErrors
from specengine.engine.table_rows import RowCells, finished, row_kind
from specengine.maths.formula import convert
from specengine.maths.grounds import recording
from specengine.maths.origins import Constant, Written
from specengine.maths.procedures import AS_ITS_COLUMN
from specengine.maths.quantities import CrossTable, Quantity
from specengine.maths.values import Value, as_magnitude
from specengine.plugin.blocks import Revision, Table
from specengine.plugin.kinds import Member
from specengine.spec.hour_or_year import TableUnits
from specengine.spec.member_columns import renamings, row_columns, with_options
from specengine.spec.model import Assignment
from specengine.spec.syntax.nodes import InlineTable, TableFile, WrittenTable
from specengine.spec.syntax.parser import parse_cell
from specengine.spec.tables.cells import Cell, Column, Contents
from specengine.spec.tables.cross_tables import read_cross_table
from specengine.spec.tables.own_columns import read_own_table
from specengine.spec.tables.table_reader import read_table


def stated_table(scope: Scope, member: Member, source: TableSource, written: Written) -> Table[Any]:
    if isinstance(source, Table):
        return finished(
            scope, member, _revised(scope, member, referred_rows(scope, member, source, written.place)), written
        )
    evaluation, kind = scope.evaluation, row_kind(member)
    source = evaluation.spec.files.addressed_to(scope.name, source)
    may_refer = isinstance(source, InlineTable) and "=" in source.text
    is_changed = _revision(scope, member) or (scope, member.name) in evaluation.cell_overrides
    if not kind.is_plain_data or may_refer or is_changed:
        return _read(scope, member, source, written)
    # Thirty blocks may be served by one long log, which is read only once.
    files = evaluation.spec.files
    identity: object = source
    if isinstance(source, TableFile):
        language = files.language_at(source.place)
        headings = (it[:2] for it in renamings(source, kind, language))
        identity = files.name_of(source.file, source.place), source.sheet, language, *headings
    return _shared(scope, member, identity, written, lambda: _read(scope, member, source, written))


def _revision(scope: Scope, member: Member) -> Revision | None:
    field, revise = scope.kind.cls._revisions.get(member.name, ("", None))
    return revise if revise and (member.plugin, field) not in scope.kind.renamed and scope.is_given(field) else None


def _revised(scope: Scope, member: Member, rows: RowCells) -> RowCells:
    if revise := _revision(scope, member):
        revise(scope.handle(scope.kind.cls), [cells for _place, cells in rows])
    return rows


def _shared(
    scope: Scope, member: Member, identity: object, written: Written | None, make: Callable[[], Table[Any]]
) -> Table[Any]:
    """The first block makes the table, and the others get copies of it."""
    tables, key = scope.evaluation.shared_tables, (identity, member.row)
    if key not in tables:
        tables[key] = make()
    table: Table[Any] = tables[key]
    return table if table.path == scope.path_of(member.name) else TableCopy(table, scope, member, written)


def default_table(scope: Scope, member: Member) -> Table[Any]:
    """The table that a plugin cites. Blocks share it, so that a report prints it once."""
    if not row_kind(member).is_plain_data or (scope, member.name) in scope.evaluation.cell_overrides:
        return _cited(scope, member)
    return _shared(scope, member, id(member.default), None, lambda: _cited(scope, member))


def _cited(scope: Scope, member: Member) -> Table[Any]:
    kind, path = row_kind(member), scope.path_of(member.name)
    assert member.default is not None and isinstance(member.default.magnitude, tuple)
    rows: RowCells = []
    for number, line in enumerate(member.default.magnitude, start=1):
        cells = {}
        for name, content in line.items():
            about, origin = kind.visible[name].about, Constant(member.default.citation, True, member.about.label)
            cells[name] = Value(as_magnitude(content), about.unit, origin, about, f"{path}[{number}].{name}")
        rows.append((scope.place, cells))
    return finished(scope, member, rows, None)


def computed_table(scope: Scope, member: Member, made: Iterable[Mapping[str, Value]]) -> Table[Any]:
    kind, path = row_kind(member), scope.path_of(member.name)
    rows: RowCells = []
    for number, cells in enumerate(made, start=1):
        if not isinstance(cells, Mapping) or not all(
            name in kind.visible and isinstance(cell, Value) for name, cell in cells.items()
        ):
            raise PluginError(
                "plugin-result",
                _("A row of `{name}` is not a mapping of its columns to values", name=member.name),
                _(
                    "Its columns are {names}. A label or a count must be a value too: a field, or a procedure's answer",
                    names=list(kind.visible),
                ),
            )
        named = {}
        for name, cell in cells.items():
            about = kind.visible[name].about
            if cell.about is AS_ITS_COLUMN:
                cell = Value(cell.magnitude, about.unit, cell.origin, about)
            cell = convert(cell, about.unit).named(about, f"{path}[{number}].{name}", None, recording.get())
            named[name] = require_in_range(cell)
        rows.append((next((cell.place for cell in cells.values() if cell.place), scope.place), named))
    return finished(scope, member, rows, None)


def contents_of(
    scope: Scope, name: str, source: WrittenTable, member: Member | None
) -> tuple[Sequence[Column], Contents]:
    """With no `member`, it has the columns that its headings give."""
    evaluation, key = scope.evaluation, (scope, name, source)
    if key in evaluation.shared_tables:
        kept: tuple[Sequence[Column], Contents] = evaluation.shared_tables[key]
        return kept
    files, kind = evaluation.spec.files, row_kind(member) if member else None
    grid, language, comma = files.grid(source), files.language_at(source.place), files.comma_is_decimal(source)
    units, given = TableUnits(evaluation.vocabulary.units, source, files), renamings(source, kind, language)
    if member is None or kind is None:
        columns, contents = read_own_table(grid, units, given, comma)
    else:
        columns = row_columns(kind, language)
        read = partial(read_cross_table, member.about) if isinstance(member.about, CrossTable) else read_table
        contents = with_options(read(grid, columns, units, comma_is_decimal=comma, renamings=given), kind)
    contents = contents._replace(diagnostics=[*contents.diagnostics, *units.doubts(contents)])
    if (scope, name) in evaluation.cell_overrides:  # A sweep of that cell comes back for it at every point.
        evaluation.shared_tables[key] = columns, contents
    return columns, contents


def _read(scope: Scope, member: Member, source: WrittenTable, written: Written) -> Table[Any]:
    _columns, contents = contents_of(scope, member.name, source, member)
    return of_contents(scope, member, contents, written, isinstance(source, TableFile))


def of_contents(scope: Scope, member: Member, contents: Contents, written: Written, in_file: bool) -> Table[Any]:
    """`in_file`, a column that names no unit is in the one that is declared for it."""
    kind, path = row_kind(member), scope.path_of(member.name)
    errors = TableErrors(scope)
    for diagnostic in contents.diagnostics:  # The reader has thinned these out already.
        scope.report(diagnostic)
        if diagnostic.severity == "error":
            errors.fail(FailedError(diagnostic))
    members = kind.visible
    for name in contents.headers:
        column = (line.cells[name] for line in contents.lines if name in line.cells)
        scope.report_all(about_cells(column, members[name].about, scope.evaluation.vocabulary))
    rows: RowCells = []
    for number, (place, cells) in enumerate(contents.lines, start=1):
        values, prefix = {}, f"{path}[{number}]."
        for name, cell in cells.items():
            try:
                if type(cell.content) is str and isinstance(members[name].about, Quantity):
                    values[name] = Reader(scope).stated(members[name], assignment_in(scope, cell), prefix + name)
                else:
                    values[name] = cell_value(cell, members[name], prefix + name, in_file)
            except FailedError as failure:
                errors.fail(failure)
            except SpecError as error:
                if type(cell.content) is not str and error.diagnostic.code in ("missing-unit", "wrong-dimension"):
                    error = _about_the_column(error, name, contents.headers[name], members[name])
                errors.add(error.diagnostic)
        rows.append((place, values))
    errors.stop_if_any()
    return finished(scope, member, _revised(scope, member, rows), written, list(contents.headers))


def assignment_in(scope: Scope, cell: Cell) -> Assignment:
    """What a cell such as `=name + 2` states."""
    place, language = cell.place, scope.evaluation.spec.files.language_at(cell.place)
    setting, diagnostics = parse_cell(str(cell.content), place, language)
    scope.report_all(diagnostics)
    if setting is None:
        raise FailedError(diagnostics[0])
    return Assignment(setting.value, place, setting.source)


def _about_the_column(error: SpecError, name: str, header: Place, member: Member) -> SpecError:
    """A column's wrong unit is one error, not one a cell."""
    cause = error.diagnostic
    if cause.code == "wrong-dimension":
        return SpecError(
            cause.code, _("Column `{name}`: {problem}", name=name, problem=cause.message), header, cause.hint
        )
    example = f"{name}, {str(member.about.unit).replace('money', 'rub')}"
    hint = _("Put it in the header: `{header}`", header=example)
    return SpecError(cause.code, _("The column `{name}` needs a unit", name=name), header, hint)
