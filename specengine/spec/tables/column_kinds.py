"""Tells from its cells whether a column holds numbers, times, yes and no, or labels."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Literal

from specengine.base.diagnostics import Diagnostic, SpecError
from specengine.base.messages import _
from specengine.maths.numbers import MINUSES
from specengine.spec.tables.cells import CellKind
from specengine.spec.tables.dates import DateReader
from specengine.spec.tables.heading_matching import Heading, Vocabulary
from specengine.spec.tables.joined_cells import without_day_zero
from specengine.spec.tables.number_cells import NumberReader
from specengine.spec.tables.raw_rows import Layout, Raw, Row, Stored, excerpt
from specengine.spec.tables.word_cells import as_flag

_Look = Literal["empty", "number", "amount", "lettered", "expression", "code", "clock", "date", "word"]
"""An amount has a unit. `3т` is lettered: three tonnes among amounts, but a track's name among bare numbers."""
_DIGITS = str.maketrans("023456789", "111111111")
_CODE = re.compile("'?0[0-9]+(?:[.,][0-9]+)?")
_CLOCK = re.compile("[0-9]+:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?")
_GROUPED = re.compile("[-+]?[0-9]{1,3}(?:[.,][0-9]{3})+(?:[.,][0-9]+)?")
_FIGURE = re.compile(rf"'?[₽₴₸€$]? ?[{MINUSES}+]? ?[.,]?[0-9][0-9_.,'’ ]*(?:[eE][-+]?[0-9]+)?(.*)")
_NAMES = re.compile(
    r"(?:№|номер|код|назв|наименов|найменув).*|track|путь|колія|name|code|label|id|no\.?", re.IGNORECASE
)
_LONGEST = 60
_MOST_SHOWN = 3


class ColumnKind:
    """Cells that differ only in their digits are looked at once, so a long column costs little."""

    def __init__(self, heading: Heading, layout: Layout, rows: Sequence[Row], vocabulary: Vocabulary) -> None:
        self._heading, self._layout, self._vocabulary = heading, layout, vocabulary
        self._rows = [row for row in rows if heading.position < len(row.cells)]
        self._by_form: dict[str, _Look] = {}
        counts = Counter(row.cells[heading.position] for row in self._rows)
        self._looks = {raw: self._look(raw) for raw in counts}
        self._counts: Counter[_Look] = Counter()
        for raw, look in self._looks.items():
            self._counts[look] += 1 if look == "word" else counts[raw]  # `n/a` in most rows is still one stray word.
        if self._counts["lettered"] and not self._counts["number"] + self._counts["word"]:
            self._counts["amount"] += self._counts.pop("lettered")
        self._figures = sum(self._counts[look] for look in ("number", "amount", "expression", "clock", "date"))
        self._strays = self._counts["word"] + self._counts["lettered"]

    def likely(self) -> CellKind:
        """The kind of most cells, in rows that may still include units, totals and signatures."""
        return self._of_figures() if self._figures >= max(self._strays, 1) else self.kind()

    def kind(self) -> CellKind:
        if self._heading.unit is not None or self._counts["expression"]:
            return "number"
        if self._heading.month_first is not None:
            return "moment"
        if self._strays or self._counts["code"]:
            return "flag" if self._are_flags() else "text"
        filled = [raw for raw, look in self._looks.items() if look != "empty"]
        return "text" if filled and all(map(self._is_quoted, filled)) else self._of_figures()

    def doubts(self) -> Iterator[Diagnostic]:
        kind, name = self.kind(), self._heading.text
        if kind == "text" and self._figures >= self._strays and not _NAMES.fullmatch(self._heading.column.name):
            has_fractions = any(look == "number" and re.search("[.,]", form) for form, look in self._by_form.items())
            odd = ("word", "lettered", "code") if has_fractions else ("word", "lettered")
            for row, raw in self._cells_that_are(odd, _MOST_SHOWN):
                if not self._is_quoted(raw):
                    message = _(
                        "`{text}` is not a number or a time as others are, so the column `{name}` was read as labels",
                        text=excerpt(self._layout.text(raw)),
                        name=name,
                    )
                    hint = _("Mend the cell or leave it empty. If these are labels, call the column `name` or `code`")
                    place = self._layout.cell_place(row, self._heading.position)
                    yield Diagnostic("warning", "doubtful-labels", message, place, hint)
        elif kind == "number" and self._heading.unit is None and self._counts["amount"]:
            for row, raw in self._cells_that_are(("number",), 1):
                message = _(
                    "`{text}` has no unit, though others in the column `{name}` have",
                    text=excerpt(self._layout.text(raw)),
                    name=name,
                )
                hint = _("A unit goes in its column's heading, as in `length, m`, or after each number")
                yield Diagnostic(
                    "error", "missing-unit", message, self._layout.cell_place(row, self._heading.position), hint
                )

    def _cells_that_are(self, looks: Sequence[str], most: int) -> Iterator[tuple[Row, Raw]]:
        cells = ((row, row.cells[self._heading.position]) for row in self._rows)
        return islice((cell for cell in cells if self._looks[cell[1]] in looks), most)

    def _of_figures(self) -> CellKind:
        counts = self._counts
        is_timed = counts["date"] >= max(counts["number"], 1) or counts["clock"]
        return "moment" if is_timed and not counts["amount"] and self._heading.unit is None else "number"

    def _are_flags(self) -> bool:
        """Lone letters are as likely to be labels: `Н` is also the odd direction."""
        texts = [text for text in map(self._layout.text, self._looks) if text] if len(self._looks) < _LONGEST else []
        is_plain = any(text in "+✓✔" or (len(text) > 1 and text.isalpha()) for text in texts)
        return is_plain and all(as_flag(text) is not None for text in texts)

    def _is_quoted(self, raw: Raw) -> bool:
        """In a spec, quotes make a label. In a file they say nothing."""
        return self._layout.is_inline and isinstance(raw, str) and self._layout.unquoted(raw) != raw.strip()

    def _look(self, raw: Raw) -> _Look:
        text = self._layout.text(raw)
        if isinstance(raw, Stored):
            if raw.kind in ("error", "formula"):
                return "empty"  # The column's reader refuses it, whatever the kind.
            if raw.kind == "number" and not _CODE.fullmatch(raw.shown):
                suffix = raw.suffix.strip()
                return "amount" if suffix and self._figure(f"1 {suffix}") == "amount" else "number"
            text = raw.shown if raw.kind == "number" else text
        elif self._layout.is_inline and raw.lstrip().startswith("="):
            return "expression"
        if _CODE.fullmatch(text):
            return "code"
        form = text.translate(_DIGITS)
        if form not in self._by_form:
            self._by_form[form] = self._look_of(text) if "1" in form else "empty" if text in ("", *MINUSES) else "word"
        return self._by_form[form]

    def _look_of(self, text: str) -> _Look:
        if len(text) > _LONGEST:
            return "word"
        if _CLOCK.fullmatch(without_day_zero(text)):
            return "clock"
        try:
            if DateReader(False, is_declared=True).read(text):
                return "date"
        except SpecError:
            return "date"  # It has a date's form. What is wrong with it is for the column's reader to say.
        return "number" if _GROUPED.fullmatch(text) else self._figure(text)

    def _figure(self, text: str) -> _Look:
        figure = _FIGURE.fullmatch(text)
        word = figure and re.match(r"[^\W\d_²³]*", figure[1])
        if not figure or not word or (word[0] not in ("", "шт", "pcs") and not self._vocabulary.units.knows(word[0])):
            return "word"
        try:
            unit = NumberReader(self._vocabulary).one(text, self._heading._replace(unit=None)).unit
        except SpecError as error:
            return "number" if error.diagnostic.code == "limit" else "word"
        if unit is None or not unit.dimensions:
            return "number"
        return "lettered" if re.fullmatch(r"[0-9]+[^\W\d]", text) else "amount"
