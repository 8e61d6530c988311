"""Tells a table's data from the rows around it: titles, units, column numbers, totals and signatures.

Whatever is left out is reported: in a note where it cannot be data, in a warning where it could.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import product

from specengine.base import limits
from specengine.base.diagnostics import Severity
from specengine.base.messages import Message, _
from specengine.spec.tables.header_search import HEADER_WITHIN, Header
from specengine.spec.tables.header_tiers import Tiers
from specengine.spec.tables.heading_matching import Heading, Vocabulary
from specengine.spec.tables.raw_rows import Row, excerpt, too_many_rows
from specengine.spec.tables.table_diagnostics import Problems
from specengine.spec.tables.totals import Totals, figure

_MOST_FOOTER_ROWS = 10
_LEAST_NUMBERED_COLUMNS = 3
_SIGNATURE = re.compile(
    r"(?i:\b(?:sign(?:ed|ature)|(?:checked|prepared|approved|compiled) by|dispatcher|подпис|составил|проверил"
    r"|исполнител|утвер[дж]|начальник|диспетчер|дежурн|ответственн|підпис|скла[вл]а?\b|перевіри|викона|затверд"
    r"|чергов|відповідальн))|___|\b[A-ZА-ЯІЇЄ]\. ?[A-ZА-ЯІЇЄ]\."
)
_DATUM = re.compile(r"[-+−]?[0-9][0-9 .,:/T-]*")


class Body:
    def __init__(
        self,
        header: Header,
        rows: list[Row],
        vocabulary: Vocabulary,
        problems: Problems,
    ) -> None:
        layout, index, joined = header
        self._layout, self._vocabulary, self._problems = layout, vocabulary, problems
        self._titles, self._rows = rows[:index], rows[index + (2 if joined else 1) :]
        self._written_header = rows[index]
        self.header = self._with_commas_rejoined(rows[index]) if layout.separator == "," else rows[index]
        self.texts = joined or layout.texts(self.header)
        self._tiers = Tiers(layout, self.header, self.texts, vocabulary)

    def head(self) -> list[Row]:
        """The first rows under the header, data or not."""
        return self._rows[:HEADER_WITHIN]

    def leftmost(self) -> int:
        """The position of the first column that holds anything."""
        rows = [self.header, *self.head()]
        return min((at for row in rows for at, text in enumerate(self._layout.texts(row)) if text), default=0)

    def with_units(self, headings: Sequence[Heading]) -> list[Heading]:
        """Take the units from a row of their own under the header, if there is one."""
        completed = self._tiers.with_units(headings, self._rows[0]) if self._rows else None
        if completed:
            del self._rows[0]
        elif self._rows and (faults := list(self._tiers.subheadings(headings, self._rows[0]))):
            self._problems.extend(faults)
            del self._rows[0]
        if self._titles and self._titles[-1].line == self.header.line - 1:
            self._problems.extend(self._tiers.units_above(completed or headings, self._titles[-1]))
        return completed or list(headings)

    def data(self, headings: Sequence[Heading]) -> list[Row]:
        self._report_titles(headings)
        rows = self._rows
        if not self._layout.is_inline:
            rows = self._without_footer(self._without_column_numbers(self._without_asides(rows)), headings)
        rows = Totals(self._layout, headings, self._problems).removed_from(rows)
        if len(rows) > limits.TABLE_ROWS:
            raise too_many_rows(self._layout.place)
        if self._layout.merges:
            self._report_merged_across(rows, headings)
        return self._well_formed(rows, headings)

    def _with_commas_rejoined(self, header: Row) -> Row:
        """In `length, m,wagons` the first comma separates nothing, as the narrower rows below show."""
        cells: list[str] = []
        for cell in map(str, header.cells):
            if cells and cell.strip() and self._vocabulary.is_torn_off(cell):
                cells[-1] += f",{cell}"
            else:
                cells.append(cell)
        widest = max((len(row.cells) for row in self.head()), default=0)
        return header._replace(cells=cells) if widest < len(header.cells) else header

    def _report_titles(self, headings: Sequence[Heading]) -> None:
        for row in self._titles:
            texts = self._layout.texts(row)
            under = [texts[heading.position] if heading.position < len(texts) else "" for heading in headings]
            is_like_data = sum(map(bool, under)) >= min(2, len(under)) and any(map(_DATUM.fullmatch, under))
            message = _("The row `{text}` above the header was skipped", text=self._quoted(row))
            if is_like_data:
                self._skip("warning", row, message, _("If it is data, move it under the header"))
            elif row is self._titles[0]:
                more = _("{count} rows above the header were skipped", count=len(self._titles))
                self._skip("note", row, message if len(self._titles) == 1 else more)

    def _without_asides(self, rows: list[Row]) -> list[Row]:
        """Drop the header where a printout repeats it, and comment lines."""
        kept, header = [], self._written_header.cells
        for row in rows:
            first = row.cells[0]
            if row.cells == header:
                self._skip("note", row, _("A repeat of the header was skipped"))
            elif first[:2] in ("# ", "``") and len(row.cells) == 1 < len(header):
                self._skip("note", row, _("The row `{text}` is not data, and was skipped", text=self._quoted(row)))
            else:
                kept.append(row)
        return kept

    def _without_column_numbers(self, rows: list[Row]) -> list[Row]:
        """Official forms number their columns 1, 2, 3 in the row under the header."""
        texts = [text for text in self._layout.texts(rows[0]) if text] if rows else []
        if len(texts) < _LEAST_NUMBERED_COLUMNS or texts != [str(number + 1) for number in range(len(texts))]:
            return rows
        if len(texts) < sum(map(bool, self.texts)):
            return rows
        message = _("The row `{text}` seems to number the columns, and was skipped", text=self._quoted(rows[0]))
        self._skip("warning", rows[0], message, _("Remove it; if it is data, write its 1 as `1.0` or move it down"))
        return rows[1:]

    def _without_footer(self, rows: list[Row], headings: Sequence[Heading]) -> list[Row]:
        """Drop closing remarks and signatures: rows of words, set off from the data, that could not be read as data."""
        needed = [
            one.position for one in headings if one.column.required and (one.column.kind != "text" or one.column.digits)
        ]
        start = len(rows)
        while start > max(1, len(rows) - _MOST_FOOTER_ROWS) and self._is_prose(rows[start - 1], headings):
            start -= 1
        prose = rows[start:]
        while start < len(rows) and not self._is_set_off(rows[start - 1], rows[start]):
            start += 1
        if not needed:
            start = self._signatures_start(rows, start, prose)
        follows_total = 0 < start < len(rows) and Totals.label(self._layout.texts(rows[start - 1]))
        for row in rows[start:]:
            self._skip(
                "note" if follows_total and (needed or _SIGNATURE.search(self._quoted(row))) else "warning",
                row,
                _("The row `{text}` is not data, and was skipped", text=self._quoted(row)),
            )
        return rows[:start]

    def _signatures_start(self, rows: list[Row], set_off: int, prose: list[Row]) -> int:
        """Where a label alone is a whole row of data, only its words can show that it is a signature."""
        start = next((at for at in range(set_off, len(rows)) if _SIGNATURE.search(self._quoted(rows[at]))), len(rows))
        follows_total = 0 < set_off < len(rows) and Totals.label(self._layout.texts(rows[set_off - 1]))
        for index, row in enumerate(prose, len(rows) - len(prose)):
            if index < start and ((follows_total and index >= set_off) or _SIGNATURE.search(self._quoted(row))):
                message = _("The row `{text}` was read as data, though it may be a signature", text=self._quoted(row))
                place = self._layout.row_place(row)
                self._problems.add("warning", "totals-row", message, place, _("Remove it if it is"))
        return start

    def _is_prose(self, row: Row, headings: Sequence[Heading]) -> bool:
        texts = self._layout.texts(row)
        if Totals.label(texts):
            return False
        filled = {position for position, text in enumerate(texts) if text}
        return not any(texts[position][0].isdigit() or figure(texts[position]) is not None for position in filled) and (
            len(filled) == 1 or any(one.column.required and one.position not in filled for one in headings)
        )

    def _is_set_off(self, above: Row, row: Row) -> bool:
        return row.line > above.line + 1 or Totals.label(self._layout.texts(above)) is not None

    def _report_merged_across(self, rows: list[Row], headings: Sequence[Heading]) -> None:
        for row, heading in product(rows, headings):
            width = self._layout.merged_width(row.line, heading.position)
            other = next((one for one in headings if 0 < one.position - heading.position < width), None)
            if other and any(row.cells[heading.position : heading.position + 1]):
                self._problems.add(
                    "warning",
                    "bad-row",
                    _(
                        "This cell is merged over `{other}` too, but was read only as `{name}`",
                        other=other.text,
                        name=heading.text,
                    ),
                    self._layout.cell_place(row, heading.position),
                    _("Unmerge it; if the row is a subheading, remove it"),
                )

    def _well_formed(self, rows: list[Row], headings: Sequence[Heading]) -> list[Row]:
        """Refuse rows whose cells may have slipped into other columns, and tell of values under no heading."""
        width = len(self.texts)
        used = {heading.position for heading in headings} | {at for heading in headings for at, _size in heading.parts}
        named = {position for position, text in enumerate(self.texts) if text} | used
        if self._layout.separator is None:
            width = max([width, *(len(row.cells) for row in rows)])
        kept = [row for row in rows if len(row.cells) == width or self._fits(row, width)]
        for position in sorted(set(range(width)) - named):
            filled = (row for row in kept if position < len(row.cells) and self._layout.text(row.cells[position]))
            if row := next(filled, None):
                message = _("This column has no heading, and was not read")
                for one in headings:
                    if 0 < position - one.position < self._layout.merged_width(self.header.line, one.position):
                        message = _("Only the first column under the merged heading `{name}` was read", name=one.text)
                self._problems.add(
                    "error" if self._layout.is_inline else "warning" if position > min(named) else "note",
                    "unknown-column",
                    message,
                    self._layout.cell_place(row, position),
                    _("Give it a heading, or remove it"),
                )
        return kept

    def _fits(self, row: Row, width: int) -> bool:
        if not self._layout.is_inline and not any(map(self._layout.text, row.cells[width:])):
            return True
        if self._layout.separator == ",":
            hint = _("Put quotes round a cell that holds a comma, a decimal one too, or separate cells with `;`")
        else:
            hint = _("Give every row one cell for each heading")
        message = _("Cells in this row: {count}; in the header: {width}", count=len(row.cells), width=width)
        self._problems.add("error", "bad-row", message, self._layout.row_place(row), hint)
        return False

    def _quoted(self, row: Row) -> str:
        return excerpt(" ".join(filter(None, self._layout.texts(row))))

    def _skip(self, severity: Severity, row: Row, message: Message, hint: Message | None = None) -> None:
        self._problems.add(severity, "skipped-row", message, self._layout.row_place(row), hint)
