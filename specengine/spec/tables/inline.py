"""Tables written in a spec, as rows of `| a | b |`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from specengine.base import limits
from specengine.base.diagnostics import Diagnostic, Place
from specengine.base.messages import _
from specengine.spec.tables.raw_rows import Grid, Row, TextLayout, too_many_columns

QUOTED = r'"(?:[^"\\]|\\.)*+"|[“„][^“”„]*+[”“]|«[^«»]*+»'
_QUOTED = re.compile(QUOTED)
_CELL = re.compile(rf"(?:(?<![^\s|,;.=(])(?:{QUOTED})|[^|#])*+")
_RULE = re.compile(r"\s*:?(?:-{2,}|-:|(?<=:)-):?\s*")


class InlineRow(NamedTuple):
    """One line of an inline table. A blank line and a comment have no cells."""

    cells: tuple[str, ...]
    """As written between the bars, with padding and quotes."""
    comment: str
    """From `#` to the end of the line, if there is one."""
    start: int
    """The offset of the first cell in the line."""

    @property
    def is_rule(self) -> bool:
        """Whether this is Markdown's `|---|---|`."""
        return bool(self.cells) and all(map(_RULE.fullmatch, self.cells))


def split_row(line: str) -> InlineRow | None:
    """Split one line of an inline table; None if it is not a row between bars, a comment or blank."""
    content = line.strip()
    if not content or content[0] == "#":
        return InlineRow((), content, 0)
    if content[0] != "|":
        return None
    start = position = line.index("|") + 1
    cells = []
    while (cell := _CELL.match(line, position)) and line.startswith("|", cell.end()):
        cells.append(cell[0])
        position = cell.end() + 1
    rest = line[position:].strip()
    return InlineRow(tuple(cells), rest, start) if cells and rest[:1] in ("", "#") else None


def unquoted(text: str) -> str:
    """The text inside the quotes, if they enclose all of it."""
    text = text.strip()
    if not _QUOTED.fullmatch(text):
        return text
    return re.sub(r'\\(["\\])', r"\1", text[1:-1]) if text[0] == '"' else text[1:-1]


def inline_grid(text: str, place: Place) -> Grid:
    """The table whose text, between the braces of `table { }`, starts at `place`."""
    rows, malformed = [], []
    for offset, line in enumerate(text.split("\n")):
        number, margin = place.line + offset, 1 if offset else place.column
        row = split_row(line)
        if row is None:
            indent = len(line) - len(line.lstrip())
            malformed.append(_malformed(Place(place.file, number, margin + indent, len(line.strip()))))
        elif row.cells and not row.is_rule and any(map(str.strip, row.cells)):
            rows.append(Row(number, row.cells, margin + row.start))
    return Grid(place, [_Inline(place, rows)], malformed)


class _Inline(TextLayout):
    separator = "|"
    is_inline = True

    def __init__(self, place: Place, rows: list[Row]) -> None:
        super().__init__(place)
        self._rows = rows

    def rows(self) -> Iterator[Row]:
        for row in self._rows:
            if len(row.cells) > limits.TABLE_COLUMNS:
                raise too_many_columns(self.row_place(row))
            yield row

    def unquoted(self, text: str) -> str:
        return unquoted(text)


def _malformed(place: Place) -> Diagnostic:
    return Diagnostic(
        "error",
        "bad-row",
        _("A row of a table starts and ends with `|`"),
        place,
        _("Write `| a | b |`, and put quotes round a cell that holds `#` or `|`"),
    )
