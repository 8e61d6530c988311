"""Finds rows of totals, which would count the data twice. Their sums are checked, as a real row may be so named."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.maths.numbers import WrittenNumber, read_number
from specengine.spec.tables.heading_matching import Heading
from specengine.spec.tables.raw_rows import Layout, Raw, Row, excerpt
from specengine.spec.tables.table_diagnostics import Problems

_WORDS = (
    "(?:grand |sub-?)?totals?|sum|average|mean|(?:общий |промежуточный )?итого?|всего|сумма|среднее|в среднем"
    "|разом|[ув]сього|(?:загальний )?підсумок|сума|середнє|σ"
)
_MENTION = re.compile(rf"[\s\"'«]*(?:{_WORDS})\b", re.IGNORECASE)
_PLAIN_LABEL = re.compile(rf"(?:{_WORDS})(?:[.:]*|:.*|,? (?:за|по|for|of) .*| .*:)", re.IGNORECASE)
_AVERAGE = re.compile("average|mean|среднее|в среднем|середнє", re.IGNORECASE)
_FIGURE = re.compile(r"([-+−]?[0-9][0-9 .,]*?) ?(?:[^\W\d]|%|$)")
_LEAST_ROWS_SUMMED = 3
_SAMPLE_ROWS = 100


def figure(text: str) -> WrittenNumber | None:
    """The number that a cell starts with."""
    start = _FIGURE.match(text[:50])
    try:
        return read_number(start[1]) if start else None
    except SpecError:
        return None


class Totals:
    def __init__(self, layout: Layout, headings: Sequence[Heading], problems: Problems) -> None:
        self._layout, self._headings, self._problems = layout, headings, problems
        self._summed = [
            one.position for one in headings if one.column.kind == "number" and not (one.column.is_list or one.parts)
        ]
        self._sums = dict.fromkeys(self._summed, Fraction())
        self._counts = dict.fromkeys(self._summed, 0)
        self._section_start = self._section_end = (dict(self._sums), dict(self._counts))
        self._rows_summed = self._rows_at_section_end = 0

    @staticmethod
    def label(texts: Sequence[str]) -> str | None:
        """A row's first words, if they are those of a totals row."""
        words = next((text for text in texts if any(map(str.isalpha, text))), "")
        return words if _MENTION.match(words) else None

    def removed_from(self, rows: list[Row]) -> list[Row]:
        distinct = {raw for row in rows for raw in row.cells}
        mentions = {raw for raw in distinct if _MENTION.match(raw if isinstance(raw, str) else raw.text)}
        if not mentions:
            self._check_unlabelled(rows)
            return rows
        kept: list[Row] = []
        for row in rows:
            if mentions.isdisjoint(row.cells) or not self._skips(row, kept, row is rows[-1]):
                kept.append(row)
        return kept

    def _skips(self, row: Row, above: list[Row], is_last: bool) -> bool:
        texts = self._layout.texts(row)
        label = self.label(texts)
        if label is None:
            return False
        self._add_up(above)
        if len(above) > self._rows_at_section_end:  # A total and an average may close the same section.
            self._section_start = self._section_end
        is_average = bool(_AVERAGE.match(label))
        agreement = self._agreement(texts, is_average)
        if not self._is_total(texts, label, agreement if len(above) > 1 else []):
            if is_last or any(agreement):
                message = _("The row `{text}` was read as data, though it may be a total", text=excerpt(label))
                self._problems.add(
                    "warning", "totals-row", message, self._layout.row_place(row), _("Remove it if it is")
                )
            return False
        self._section_end, self._rows_at_section_end = (dict(self._sums), dict(self._counts)), len(above)
        if any(agreement) or not (agreement or self._could_be_data(texts)):
            message = _("The totals row `{text}` was skipped", text=excerpt(label))
            self._problems.add("note", "totals-row", message, self._layout.row_place(row))
        else:
            message = _(
                "The row `{text}` was skipped as a total, but is not the sum of the rows above", text=excerpt(label)
            )
            if is_average:
                message = _(
                    "The row `{text}` was skipped, but is not the average of the rows above", text=excerpt(label)
                )
            hint = _("Check that no row is missing; if this row is data, name it differently")
            self._problems.add("warning", "totals-row", message, self._layout.row_place(row), hint)
        return True

    def _is_total(self, texts: Sequence[str], label: str, agreement: Sequence[bool]) -> bool:
        """`Total` at the start of a row is enough. `Total inspection`, or `total` in a remark, needs the sums too."""
        position = texts.index(label)
        if any(one.position == position and (one.column.kind != "text" or one.column.digits) for one in self._headings):
            return True
        if not _PLAIN_LABEL.fullmatch(label):
            return bool(agreement) and all(agreement)
        return any(agreement) or not any(texts[one.position] for one in self._headings if one.position < position)

    def _could_be_data(self, texts: Sequence[str]) -> bool:
        for heading in self._headings:
            text, column = texts[heading.position] if heading.position < len(texts) else "", heading.column
            if column.required if not text else (column.kind != "text" or column.digits) and _MENTION.match(text):
                return False
        return True

    def _add_up(self, rows: Sequence[Row]) -> None:
        for position in self._summed:
            counts: Counter[Raw] = Counter(
                row.cells[position] for row in rows[self._rows_summed :] if position < len(row.cells)
            )
            for raw, count in counts.items():
                if number := figure(self._layout.text(raw)):
                    self._sums[position] += number.value * count
                    self._counts[position] += count
        self._rows_summed = len(rows)

    def _agreement(self, texts: Sequence[str], is_average: bool = False) -> list[bool]:
        """For each number of a row, whether it sums up its column, or its part since the last total."""
        agreement, (sums_before, counts_before) = [], self._section_start
        for position, whole in self._sums.items():
            if position < len(texts) and (number := figure(texts[position])):
                rounding = Fraction(10) ** -number.decimals / 2
                sums = [whole, whole - sums_before[position]]
                if is_average:
                    counts = (self._counts[position], self._counts[position] - counts_before[position])
                    sums = [total / count for total, count in zip(sums, counts, strict=True) if count]
                agreement.append(any(abs(number.value - total) <= rounding for total in sums))
        return agreement

    def _check_unlabelled(self, rows: Sequence[Row]) -> None:
        if len(rows) <= _LEAST_ROWS_SUMMED or len(self._summed) < 2:
            return
        last = self._layout.texts(rows[-1])
        self._add_up(rows[: min(_SAMPLE_ROWS, len(rows) - 1)])
        figures = {position: figure(last[position]) for position in self._summed if position < len(last)}
        if any(number and 0 <= number.value < self._sums[position] - 1 for position, number in figures.items()):
            return  # Already too small to be the sum, so a long table need not be added up.
        self._add_up(rows[:-1])
        agreement = self._agreement(last)
        if len(agreement) > 1 and all(agreement) and all(self._sums.values()):
            message = _("The last row was read as data, though it is the sum of the rows above")
            place = self._layout.row_place(rows[-1])
            self._problems.add(
                "warning", "totals-row", message, place, _("If it is a total, remove it or label it Total")
            )
