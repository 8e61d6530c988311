"""Tables written in a spec, as rows of `| a | b |` or as rows pasted from a spreadsheet, with tabs."""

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
_REMARK = re.compile(r"(?:\t|  )#(?:[ :].*)?$")
_RULE = re.compile(r"\s*:?(?:-{2,}|-:|(?<=:)-):?\s*")


class InlineRow(NamedTuple):
    """One line of an inline table. A blank line and a comment have no cells."""

    cells: tuple[str, ...]
    """As written between the bars, with padding and quotes."""
    comment: str
    """From `#` to the end of the line, if there is one."""
    start: int
    """The offset of the first cell in the line."""
    is_pasted: bool = False
    missing: int = 0
    """How many of a pasted row's cells, at its end, were not there and are taken as empty."""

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


def split_rows(text: str) -> list[InlineRow | None]:
    """Split each line of an inline table, whether its cells stand between bars or between tabs."""
    lines = text.split("\n")
    rows = list(map(split_row, lines))
    filled = [at for at, row in enumerate(rows) if row is None or row.cells]
    pasted = {at for at in filled if not lines[at].lstrip().startswith("|")}
    if not any("\t" in lines[at].strip() for at in pasted):
        return rows
    first, indent = filled[0], _leading_tabs(lines[filled[0]])
    if first in pasted:
        rows[first] = _pasted_row(lines[first], indent, 0)
    header = rows[first]
    width = len(header.cells) if header else 0
    margin = _margin([lines[at] for at in pasted if at != first], indent, width)
    for at, line in enumerate(lines):
        if at in pasted and at != first:
            rows[at] = None if margin is None else _pasted_row(line, margin, width)
        elif re.match(r"\s*#(?:[^ :\t][^\t]*)?\t", line):  # A comment, or a row that starts with `#N/A`?
            rows[at] = None
    return rows


def _leading_tabs(line: str) -> int:
    return line[: len(line) - len(line.lstrip())].count("\t")


def _margin(lines: list[str], indent: int, width: int) -> int | None:
    """How many of the tabs that start each row are no empty cells; None if that cannot be told."""
    common = min(map(_leading_tabs, lines), default=0)
    counts = {_REMARK.sub("", line).count("\t") + 1 for line in lines}
    if not common or (not indent and max(counts) <= width):
        return 0
    spare = max(counts) - width
    return spare if 0 < spare <= common and (len(counts) == 1 or spare == common) else None


def _pasted_row(line: str, margin: int, width: int) -> InlineRow | None:
    remark = _REMARK.search(line)
    parts = line[: remark.start() if remark else None].split("\t")
    cells = parts[margin:]
    while len(cells) > width and not cells[-1].strip():
        cells.pop()
    if any(cell.lstrip().startswith('"') and cell.count('"') % 2 for cell in cells):  # A cell of several lines.
        return None
    missing = max(0, width - len(cells))
    start = sum(len(part) + 1 for part in parts[:margin])
    return InlineRow((*cells, *[""] * missing), remark[0].strip() if remark else "", start, True, missing)


def unquoted(text: str) -> str:
    """The text inside the quotes, if they enclose all of it."""
    text = text.strip()
    if not _QUOTED.fullmatch(text):
        return text
    return re.sub(r'\\(["\\])', r"\1", text[1:-1]) if text[0] == '"' else text[1:-1]


def inline_grid(text: str, place: Place) -> Grid:
    """The table whose text, between the braces of `table { }`, starts at `place`."""
    rows, malformed = [], []
    for offset, (line, row) in enumerate(zip(text.split("\n"), split_rows(text), strict=True)):
        number, margin = place.line + offset, 1 if offset else place.column
        whole = Place(place.file, number, margin + len(line) - len(line.lstrip()), len(line.strip()))
        if row is None:
            malformed.append(_malformed(whole, "\t" in line and "|" not in line))
        elif row.cells and not row.is_rule and any(map(str.strip, row.cells)):
            rows.append(Row(number, row.cells, margin + row.start))
            if row.missing:
                message = _("This pasted row is shorter than the header, so its last cells were read as empty")
                hint = _("Check that no tab was lost, or write the row as `| a | b |`")
                malformed.append(Diagnostic("warning", "bad-row", message, whole, hint))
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


def _malformed(place: Place, is_pasted: bool) -> Diagnostic:
    if is_pasted:
        message = _("It is not clear where the cells of this pasted row begin and end")
        hint = _("Paste it with no indent, no line break in a cell and no `#` at its start, or write it as `| a | b |`")
        return Diagnostic("error", "bad-row", message, place, hint)
    return Diagnostic(
        "error",
        "bad-row",
        _("A row of a table starts and ends with `|`"),
        place,
        _("Write `| a | b |`, and put quotes round a cell that holds `#` or `|`"),
    )
