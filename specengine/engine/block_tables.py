"""Makes the table that a block holds: from cells that were read, from another table, or by a plugin's method."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from specengine.base.diagnostics import Diagnostic, Place, Related, SpecError, suggestion
from specengine.base.messages import _
from specengine.base.plugin_errors import PluginError
from specengine.engine.column_shortcut import is_a_clock, work_down
from specengine.engine.doubts import about_cells
from specengine.engine.expression_reader import Reader, TableSource
from specengine.engine.input_checks import as_option, cell_value, fit, require_in_range
from specengine.engine.references import no_such_row
from specengine.engine.scope import FailedError, Scope, scope_of
from specengine.engine.table_copies import TableCopy
from specengine.maths.formula import convert
from specengine.maths.grounds import recording
from specengine.maths.numbers import show_fixed
from specengine.maths.origins import Constant, Literal, Written
from specengine.maths.procedures import AS_ITS_COLUMN
from specengine.maths.quantities import CrossTable, Label, Quantity
from specengine.maths.units import ONE
from specengine.maths.values import Value, as_magnitude
from specengine.plugin.blocks import Revision, Table
from specengine.plugin.kinds import Kind, Member
from specengine.plugin.member_words import member_name
from specengine.spec.clauses import Clause
from specengine.spec.hour_or_year import TableUnits
from specengine.spec.member_columns import renamings, row_columns, with_options
from specengine.spec.model import Assignment
from specengine.spec.syntax.nodes import InlineTable, TableFile
from specengine.spec.syntax.parser import parse_setting
from specengine.spec.tables.cells import Cell, Column, Contents
from specengine.spec.tables.cross_tables import read_cross_table
from specengine.spec.tables.header_reader import is_of_dates
from specengine.spec.tables.heading_matching import Vocabulary
from specengine.spec.tables.own_columns import read_own_table
from specengine.spec.tables.table_reader import read_table

_MOST_ERRORS = 20
_Rows = list[tuple[Place, dict[str, Value]]]


def stated_table(scope: Scope, member: Member, source: TableSource, written: Written) -> Table[Any]:
    if isinstance(source, Table):
        return finished(
            scope, member, _revised(scope, member, _referred(scope, member, source, written.place)), written
        )
    evaluation, kind = scope.evaluation, _row_kind(member)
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


def kinds_stacked(scope: Scope, member: Member) -> list[str]:
    """The kinds that have a table of this one's name, and a column in it: `train`, for a table of `wagons`."""
    kinds = (scope.evaluation.vocabulary.kinds.get(name) for name in _row_kind(member).visible)
    return [it.name for it in kinds if it and member.name in it.visible and it.visible[member.name].shape == "table"]


def stacked_table(scope: Scope, member: Member, blocks: Sequence[tuple[Scope, Place]], written: Written) -> Table[Any]:
    """These blocks' tables, one under another. The column that is named after their kind has each block's name."""
    kinds, rows, seen = kinds_stacked(scope, member), _Rows(), set[str]()
    for block, place in blocks:
        if (kind := block.kind.name) not in kinds:
            message = _(
                "`{path}` is a `{kind}` block, which `{name}` cannot take", path=block.path, kind=kind, name=member.name
            )
            raise SpecError("wrong-type", message, place, _("Name a block of one of these kinds: {kinds}", kinds=kinds))
        if block.name in seen:
            raise SpecError("duplicate", _("`{name}` is stated twice", name=block.name), place, _("Keep one of them"))
        seen.add(block.name)
        name = Value(
            block.name, ONE, Literal(), _row_kind(member).visible[kind].about, None, Written(place, block.name)
        )
        rows += _referred(scope, member, block.get(member.name), place, {kind: name}, len(rows) + 1)
    return finished(scope, member, rows, written)


def _revision(scope: Scope, member: Member) -> Revision | None:
    field, revise = scope.kind.cls._revisions.get(member.name, ("", None))
    return revise if revise and (member.plugin, field) not in scope.kind.renamed and scope.is_given(field) else None


def _revised(scope: Scope, member: Member, rows: _Rows) -> _Rows:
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
    if not _row_kind(member).is_plain_data or (scope, member.name) in scope.evaluation.cell_overrides:
        return _cited(scope, member)
    return _shared(scope, member, id(member.default), None, lambda: _cited(scope, member))


def _cited(scope: Scope, member: Member) -> Table[Any]:
    kind, path = _row_kind(member), scope.path_of(member.name)
    assert member.default is not None and isinstance(member.default.magnitude, tuple)
    rows: _Rows = []
    for number, line in enumerate(member.default.magnitude, start=1):
        cells = {}
        for name, content in line.items():
            about, origin = kind.visible[name].about, Constant(member.default.citation, True, member.about.label)
            cells[name] = Value(as_magnitude(content), about.unit, origin, about, f"{path}[{number}].{name}")
        rows.append((scope.place, cells))
    return finished(scope, member, rows, None)


def computed_table(scope: Scope, member: Member, made: Iterable[Mapping[str, Value]]) -> Table[Any]:
    kind, path = _row_kind(member), scope.path_of(member.name)
    rows: _Rows = []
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
    scope: Scope, name: str, source: InlineTable | TableFile, member: Member | None
) -> tuple[Sequence[Column], Contents]:
    """With no `member`, it has the columns that its headings give."""
    evaluation, key = scope.evaluation, (scope, name, source)
    if key in evaluation.shared_tables:
        kept: tuple[Sequence[Column], Contents] = evaluation.shared_tables[key]
        return kept
    files, kind = evaluation.spec.files, _row_kind(member) if member else None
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


def _read(scope: Scope, member: Member, source: InlineTable | TableFile, written: Written) -> Table[Any]:
    _columns, contents = contents_of(scope, member.name, source, member)
    return of_contents(scope, member, contents, written, isinstance(source, TableFile))


def of_contents(scope: Scope, member: Member, contents: Contents, written: Written, in_file: bool) -> Table[Any]:
    """`in_file`, a column that names no unit is in the one that is declared for it."""
    kind, path = _row_kind(member), scope.path_of(member.name)
    errors = _Errors(scope)
    for diagnostic in contents.diagnostics:  # The reader has thinned these out already.
        scope.report(diagnostic)
        if diagnostic.severity == "error":
            errors.fail(FailedError(diagnostic))
    members = kind.visible
    for name in contents.headers:
        column = (line.cells[name] for line in contents.lines if name in line.cells)
        scope.report_all(about_cells(column, members[name].about, scope.evaluation.vocabulary))
    rows: _Rows = []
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
    """`=name + 2`, parsed as a statement that is padded so that its places are the cell's."""
    place, language = cell.place, scope.evaluation.spec.files.language_at(cell.place)
    setting, diagnostics = parse_setting(f"{'x':>{place.column - 1}}{cell.content}", place.file, place.line, language)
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


def _referred(
    scope: Scope, member: Member, source: Table[Any], place: Place, added: Mapping[str, Value] = {}, first: int = 1
) -> _Rows:
    """The rows of another block's table, each cell a reference to its twin. Each also gets the cells `added`."""
    kind, path = _row_kind(member), scope.path_of(member.name)
    fields = [column for column in kind.visible.values() if column.is_field]
    language = scope.evaluation.spec.files.language_at(source.place or place)
    twins, rows = _twins(kind, source, scope, place, language), list[tuple[Place, dict[str, Value]]]()
    for name in twins.values():
        work_down(source, name)
    for number, row in enumerate(map(scope_of, source), start=first):
        cells = {
            name: Value(it.magnitude, it.unit, it.origin, it.about, f"{path}[{number}].{name}", it.written)
            for name, it in added.items()
        }
        for column in fields:
            if column.name in twins and row.handle(row.kind.cls).has(twins[column.name]):
                twin = as_option(_as_a_label(row.get(twins[column.name]), column), column.about, language)
                twin = fit(twin, column.about, column.name, place)
                cells[column.name] = twin.named(column.about, f"{path}[{number}].{column.name}")
            elif not column.is_optional and column.name not in added:
                message = _("`{path}` has no `{name}`", path=row.path, name=column.name)
                hint = _("Refer to a table that has this column")
                if isinstance(member.about, CrossTable) and column.name == member.about.headings:
                    hint = _(
                        "A table with a column for each `{name}` can have no computed columns or changed cells",
                        name=column.name,
                    )
                raise SpecError("missing-column", message, place, hint)
        rows.append((row.place, cells))
    return rows


def _twins(kind: Kind, source: Table[Any], scope: Scope, place: Place, language: str) -> dict[str, str]:
    """Which column of the source gives each field. A heading in the spec's own words may be one of its aliases."""
    headings = Vocabulary(
        [it for it in row_columns(kind, language) if kind.visible[it.name].is_field], scope.evaluation.vocabulary.units
    )
    own = [name for name, column in source.declared.items() if column.about.name and name not in kind.visible]
    matches = {found[0].name: name for name in own if (found := headings.find(name)) and not found[1]}
    twins = matches | {it.name: it.name for it in headings.columns if it.name in source.declared}
    absent = [it for it in headings.columns if it.name not in twins]
    clocks = [it for it in headings.columns if it.kind == "moment" and it.name in twins]
    for name in (name for name in own if name not in twins.values()):
        message = _("The column `{name}` is unknown, and was not read", name=name)
        if is_of_dates(name) and len(clocks) == 1 and _holds_clocks(source, twins[clocks[0].name]):
            hint = _("A table with computed columns or overridden cells needs its dates and times in one column")
            raise SpecError("unknown-column", message, place, hint)
        if (found := headings.find(name)) and found[0] in absent:
            hint = _("A unit goes in its column's heading, as in `length, m`, or after each number")
            raise SpecError("unknown-column", message, place, hint)
        if meant := headings.resembled(name, absent):
            hint = _("Did you mean `{name}`?", name=meant)
            scope.report(Diagnostic("warning", "unknown-column", message, place, hint))
    return twins


def _holds_clocks(table: Table[Any], name: str) -> bool:
    return any(name in row.row_cells and is_a_clock(row.row_cells[name]) for row in map(scope_of, table))


def _as_a_label(cell: Value, column: Member) -> Value:
    """A column of train numbers is read as numbers, before anyone knows that labels are meant."""
    if isinstance(column.about, Label) and cell.about.name and type(cell.origin) is Literal and not cell.unit.factors:
        return (
            cell
            if type(cell.magnitude) is not Fraction
            else Value(show_fixed(cell.number, cell.origin.decimals), ONE, Literal(), column.about, None, cell.written)
        )
    return cell


def finished(
    scope: Scope, member: Member, rows: _Rows, written: Written | None, columns: Sequence[str] = ()
) -> Table[Any]:
    kind, path = _row_kind(member), scope.path_of(member.name)
    overridden = _override_cells(scope, member, rows)
    errors, first_named, handles, read = _Errors(scope), dict[str, Place](), [], set[str]()
    for number, (place, cells) in enumerate(rows, start=1):
        name = str(number)
        if kind.key and kind.key in cells:
            label = cells[kind.key]
            name, at = label.text, label.root.place or place
            if name in first_named:
                message = _("`{name}` is stated twice", name=name)
                related = (Related(first_named[name], _("first stated here")),)
                errors.add(Diagnostic("error", "duplicate", message, at, _("Give each its own name"), related))
            first_named.setdefault(name, at)
        row = Scope(scope.evaluation, kind, name, f"{path}[{number}]", place, scope, read)
        row.row_cells, row.owner = cells, member.name
        handles.append(kind.cls(row))
    errors.stop_if_any()
    given = dict.fromkeys([*(columns or (name for _place, cells in rows for name in cells)), *overridden])
    return Table(handles, list(given), kind.visible, member.about, path, written)


def _override_cells(scope: Scope, member: Member, rows: _Rows) -> list[str]:
    kind, path, names = _row_kind(member), scope.path_of(member.name), []
    for (number, name), assignment in scope.evaluation.cell_overrides.get((scope, member.name), {}).items():
        assert isinstance(number, int) and isinstance(name, str)
        name = member_name(kind.visible, name, scope.evaluation.spec.files.language_at(assignment.place))
        _require_settable(kind, path, name, assignment.place)
        if not 1 <= number <= len(rows):
            raise no_such_row(path, number, len(rows), assignment.place)
        reader = Reader(scope, None, assignment.written_in)
        rows[number - 1][1][name] = reader.stated(kind.visible[name], assignment, f"{path}[{number}].{name}")
        names.append(name)
    return names


def _require_settable(kind: Kind, path: str, name: str, place: Place) -> None:
    if name not in kind.visible:
        message = _("`{path}` has no `{name}`", path=path, name=name)
        raise SpecError("unknown-field", message, place, suggestion(name, kind.visible))
    clause = kind.visible[name].clause
    if isinstance(clause, Clause) and clause.head.unit is None and not clause.is_in_a_method:
        message = _("`{path}` cannot be set", path=f"{path}.{name}")
        raise SpecError("wrong-type", message, place, _("A computed column can be stated only if it has an `in`"))


def _row_kind(member: Member) -> Kind:
    assert member.row is not None
    return member.row


class _Errors:
    """Reports a table's errors, though not thousands of them."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._failure: FailedError | None = None
        self._seen: set[Diagnostic] = set()

    def fail(self, failure: FailedError) -> None:
        self._failure = self._failure or failure

    def add(self, found: Diagnostic) -> None:
        self.fail(FailedError(found))
        if found not in self._seen and len(self._seen) <= _MOST_ERRORS:
            self._seen.add(found)
            more = Diagnostic("note", "too-many", _("This table has more errors, not shown"), found.place)
            self._scope.report(more if len(self._seen) > _MOST_ERRORS else found)

    def stop_if_any(self) -> None:
        if self._failure:
            raise self._failure
