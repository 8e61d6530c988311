"""Writes a block's table as a note has it: the given columns apart from the worked ones, or as a cross table."""

from __future__ import annotations

from collections.abc import Iterator

import attrs

from specengine.base.messages import Text, _, verbatim
from specengine.document.note_context import NoteContext
from specengine.document.parts import Part
from specengine.document.phrasing import capitalised
from specengine.document.row_limits import MOST_ROWS
from specengine.document.step_grouping import member_name
from specengine.document.step_plan import PlannedStep, Sheet
from specengine.document.value_tables import sheet_table
from specengine.maths.procedures import Found
from specengine.maths.quantities import About, CrossTable, Label
from specengine.maths.values import Value


def views_of(sheet: Sheet) -> Iterator[Sheet]:
    """A table's given columns come before the steps that use them, and those that are worked out come after."""
    sheet = _crossed(sheet)
    table = sheet.table
    assert table is not None
    cells = [(name, row[name]) for row in sheet.rows[:MOST_ROWS] for name in table.results if name in row]
    worked = list(dict.fromkeys(name for name, cell in cells if cell.kind not in ("input", "stated", "default")))
    if table.is_computed or not worked:
        yield sheet
        return

    def is_working(step: PlannedStep) -> bool:
        return isinstance(step.values[0].origin, Found) or member_name(step.values[0]) in worked

    given = {name: about for name, about in sheet.columns.items() if name not in worked}
    yield attrs.evolve(sheet, columns=given, steps=[it for it in sheet.steps if not is_working(it)])
    names = [*[name for name, about in given.items() if isinstance(about, Label)][:1], *worked]
    results = table._replace(label=_("{title}: results", title=_title(table.label)), is_computed=True)
    steps = [it for it in sheet.steps if is_working(it)]
    if any(len(it.values) > 1 or isinstance(it.values[0].origin, Found) for it in steps):
        yield attrs.evolve(sheet, columns={name: sheet.columns[name] for name in names}, steps=steps, table=results)


def _crossed(sheet: Sheet) -> Sheet:
    """A table that may be written with a column for each label is shown so: a train's make-up takes one row."""
    assert sheet.table is not None
    about = sheet.table.as_value.about
    if not isinstance(about, CrossTable) or sheet.table.results or sheet.steps:
        return sheet
    keys = {name: it for name, it in sheet.columns.items() if name not in (about.headings, about.cells)}
    columns, rows = dict(keys), dict[object, dict[str, Value]]()
    for row in sheet.rows:
        own = {name: row[name] for name in keys if name in row}
        crossed = rows.setdefault(tuple((name, it.magnitude) for name, it in own.items()), own)
        label = str(row[about.headings].magnitude)
        if f" {label}" in crossed or about.cells not in row:
            return sheet
        columns.setdefault(f" {label}", About(verbatim(label)))  # No column's own name has a space.
        crossed[f" {label}"] = row[about.cells]
    names = [str(number) for number in range(1, len(rows) + 1)]
    return attrs.evolve(sheet, columns=columns, rows=list(rows.values()), names=names)


def _title(label: Text) -> Text:
    return capitalised(label.replace("_", " ")) if isinstance(label, str) else label


def view_table(context: NoteContext, view: Sheet) -> Iterator[Part]:
    assert view.table is not None
    yield from sheet_table(context, view, _title(view.table.label))
    for name, about in view.columns.items():
        context.hold(about, None)
        context.tabulate(row[name] for row in view.rows[:MOST_ROWS] if name in row)
