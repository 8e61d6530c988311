"""What the sheets of all kinds of workbook have in common: places, limits, merged cells and hidden rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from specengine.base import limits
from specengine.base.diagnostics import Diagnostic, Place, SpecError, suggestion
from specengine.base.messages import _
from specengine.spec.tables.raw_rows import (
    MOST_ROWS_AROUND,
    Layout,
    Raw,
    Row,
    Stored,
    far_cell,
    tidy,
    too_many_columns,
    too_many_rows,
)

NO_VALUE = Stored("formula", "=")


class Sheet(Layout):
    """A reader fills a sheet with `add`, or else overrides `filled_rows` to read it as it is asked for."""

    def __init__(self, file: str, name: str, is_visible: bool = True) -> None:
        super().__init__(Place(file, sheet=name))
        self.name, self.is_visible = name, is_visible
        self.hidden: set[int] = set()
        self.doubts: list[Diagnostic] = []
        self._added: dict[int, list[Raw]] = {}
        self._far: Place | None = None

    def filled_rows(self) -> Iterator[tuple[int, list[Raw]]]:
        """The number and the cells of each row that holds anything."""
        return ((line, list(self._added[line])) for line in sorted(self._added))

    def add(self, line: int, position: int, value: Raw) -> None:
        if value and not (isinstance(value, str) and value.isspace()):
            self.put(self._added.setdefault(line, []), line, position, value)

    def put(self, cells: list[Raw], line: int, position: int, value: Raw) -> None:
        if position >= limits.TABLE_COLUMNS:
            self._far = self._far or self.place._replace(line=line, column=position + 1)
        elif position == len(cells):
            cells.append(value)
        else:
            cells.extend([""] * (position + 1 - len(cells)))
            cells[position] = value

    def merge(self, line: int, position: int, height: int, width: int) -> None:
        if height > 1 or width > 1:
            self.merges[line, position] = (height, width)

    def rows(self) -> Iterator[Row]:
        hidden, above = [], dict[int, tuple[int, Stored]]()
        for count, (line, cells) in enumerate(self.filled_rows()):
            if count >= limits.TABLE_ROWS + MOST_ROWS_AROUND:
                raise too_many_rows(self.place)
            if self._far and len(cells) == limits.TABLE_COLUMNS:
                raise too_many_columns(self._far)
            if not cells:
                continue
            if self.merges:
                above = self._spread(line, cells, above)
            if line in self.hidden:
                hidden.append(line)
            yield tuple.__new__(Row, (line, tuple(cells), 1))
        self.diagnostics = [*self.doubts, *([far_cell(self._far)] if self._far else [])]
        if hidden:
            message = _("Rows that are hidden or filtered out were read too: {count}", count=len(hidden))
            hint = _("Show them, and delete those that do not belong")
            place = self.place._replace(line=hidden[0])
            self.diagnostics.append(Diagnostic("warning", "hidden-rows", message, place, hint))

    def cell_place(self, row: Row, index: int) -> Place:
        return tuple.__new__(Place, (self.place.file, row.line, index + 1, 1, self.name))

    def row_place(self, row: Row) -> Place:
        return tuple.__new__(Place, (self.place.file, row.line, 1, len(row.cells), self.name))

    def _spread(
        self, line: int, cells: list[Raw], above: dict[int, tuple[int, Stored]]
    ) -> dict[int, tuple[int, Stored]]:
        """A cell merged down a column is stored in its first row alone, and stands for the others too."""
        above = {position: merge for position, merge in above.items() if merge[0] > line}
        for position, (_end, value) in above.items():
            self.put(cells, line, position, value)
        for position, raw in enumerate(cells):
            if raw and (height := self.merges.get((line, position), (1, 1))[0]) > 1:
                value = Stored("merged", raw) if isinstance(raw, str) else raw
                is_sound = value.kind in ("number", "time")
                above[position] = (line + height, value._replace(kind="merged") if is_sound else value)
        return above


def chosen_sheets(sheets: Sequence[Sheet], file: str, name: str | None) -> list[Sheet]:
    """The named sheet, or else all that are visible."""
    if not sheets:
        raise damaged_workbook(file)
    if name is None:
        return [sheet for sheet in sheets if sheet.is_visible] or list(sheets)
    named = [sheet for sheet in sheets if sheet.name == name] or [
        sheet for sheet in sheets if tidy(sheet.name).casefold() == tidy(name).casefold()
    ]
    if not named:
        message = _("`{name}` has no sheet `{sheet}`", name=file, sheet=name)
        raise SpecError("unknown-sheet", message, hint=suggestion(name, [sheet.name for sheet in sheets]))
    return named


def damaged_workbook(file: str) -> SpecError:
    return SpecError(
        "bad-workbook",
        _("`{name}` is not an XLSX, XLS or ODS workbook, or is damaged", name=file),
        hint=_("Open it in Excel or LibreOffice, and save it as XLSX or CSV"),
    )


def locked_workbook(file: str) -> SpecError:
    return SpecError(
        "bad-workbook",
        _("`{name}` has a password", name=file),
        hint=_("Save it as XLSX without a password, or as CSV"),
    )
