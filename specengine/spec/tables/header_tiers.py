"""Reads what a header's other rows say of its columns: units, parts such as hours and minutes, and subheadings."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from specengine.base.diagnostics import Diagnostic
from specengine.base.messages import _
from specengine.maths.units import conversion
from specengine.spec.tables.heading_matching import LONGEST_HEADING, Heading, Vocabulary, suffixed
from specengine.spec.tables.raw_rows import Layout, Row, Stored, excerpt

TIER_MARK = " / "


def joined_tiers(layout: Layout, upper: Row, lower: Row, vocabulary: Vocabulary) -> list[str] | None:
    """A header of two rows as one, with headings such as `Wagons / loaded`; None if the rows are no such header."""
    tops, subs = layout.texts(upper), layout.texts(lower)
    if lower.line != upper.line + 1 or sum(map(bool, tops)) < 2 or any(top.endswith(":") for top in tops):
        return None
    tiers, joined, has_group = Tiers(layout, upper, tops, vocabulary), subs + [""] * (len(tops) - len(subs)), False
    for position, top in enumerate(tops):
        under = [at for at in tiers.covered(position, len(subs)) if _at(subs, at) not in ("", top)] if top else []
        names = [at for at in under if not vocabulary.is_unit(subs[at])]
        if len(top) > LONGEST_HEADING or (names and len(under) < 2) or any(subs[at][0].isdigit() for at in names):
            return None
        has_group = has_group or bool(names)
        name, unit = next((parts for parts in suffixed(top) if vocabulary.is_unit(parts[1])), (top, ""))
        joined[position] = top or joined[position]
        for at in under:
            has_unit = any(vocabulary.is_unit(suffix) for _name, suffix in suffixed(subs[at][:LONGEST_HEADING]))
            if at not in names:
                joined[at] = f"{name}, {subs[at]}"
            else:
                joined[at] = name + TIER_MARK + subs[at] + (f", {unit}" if unit and not has_unit else "")
        if len(under) > 1 and not names:
            return None  # The parts of one amount, which would be taken for columns.
    return joined if has_group else None


class Tiers:
    def __init__(self, layout: Layout, header: Row, texts: list[str], vocabulary: Vocabulary) -> None:
        self._layout, self._header, self._vocabulary = layout, header, vocabulary
        self._texts = texts

    def with_units(self, headings: Sequence[Heading], below: Row) -> list[Heading] | None:
        """The headings with the units that the row below gives them; None if that row is no part of the header."""
        texts = self._layout.texts(below)
        completed, has_units = [], False
        for heading in headings:
            text = _at(texts, heading.position)
            if text not in ("", "-", heading.text):
                if heading.column.kind not in ("number", "moment") or not self._vocabulary.is_unit(
                    text, heading.column
                ):
                    return None
                unit = self._vocabulary.unit(text) or heading.unit
                if heading.unit not in (None, unit):
                    return None
                heading, has_units = self._with_parts(heading._replace(unit=unit), texts), True
            completed.append(heading)
        is_void = set(texts) <= {"", "-"} and any(one.column.required and one.column.kind != "flag" for one in headings)
        is_merged = all(self._is_merged_down(one.position, below) for one in headings)
        return completed if has_units or is_merged or (is_void and len(headings) > 1) else None

    def subheadings(self, headings: Sequence[Heading], below: Row) -> Iterator[Diagnostic]:
        """A heading over several columns of numbers, such as `loaded` and `empty`, does not say which is meant."""
        texts = self._layout.texts(below)
        for heading in headings:
            names = [text for at in self.covered(heading.position, len(texts)) if (text := _at(texts, at))]
            is_words = all(re.match(r"[^\W\d]", name) for name in names) and _at(texts, heading.position)
            if len(names) > 1 and is_words and heading.column.kind in ("number", "moment"):
                message = _(
                    "The heading `{name}` stands over several columns: {names}",
                    name=heading.text,
                    names=list(map(excerpt, names)),
                )
                hint = _("Unmerge it, and give each column a heading of its own in one row")
                yield Diagnostic("error", "duplicate-column", message, heading.place, hint)

    def units_above(self, headings: Sequence[Heading], above: Row) -> Iterator[Diagnostic]:
        """A unit over a group of headings may be theirs, or be part of a title."""
        for position, text in enumerate(self._layout.texts(above)):
            written = re.fullmatch(r".+?(?:, ?| ?[(\[])([^,()\[\]]+)[)\]]?", text[:200])
            unit = written and self._vocabulary.is_unit(written[1]) and self._vocabulary.unit(written[1])
            width = self._layout.merged_width(above.line, position)
            for heading in headings:
                is_under = heading.unit is None and position <= heading.position < position + width
                if unit and is_under and self._vocabulary.would_change(heading.column, unit):
                    message = _(
                        "The unit in `{text}` was not applied to `{name}`", text=excerpt(text), name=heading.text
                    )
                    hint = _("A unit goes in its column's heading, as in `length, m`, or after each number")
                    yield Diagnostic("warning", "doubtful-unit", message, heading.place, hint)

    def covered(self, position: int, width: int) -> range:
        """The columns under a heading. A text file shows a merged heading only by the empty cells after it."""
        end = position + 1
        if merge := self._layout.merges.get((self._header.line, position)):
            return range(position, min(position + merge[1], max(width, end)))
        while end < width and not _at(self._texts, end):
            end += 1
        return range(position, end)

    def _is_merged_down(self, position: int, below: Row) -> bool:
        raw = below.cells[position] if position < len(below.cells) else ""
        return isinstance(raw, Stored) and raw.kind == "merged"

    def _with_parts(self, heading: Heading, texts: Sequence[str]) -> Heading:
        """Under one heading, ever smaller units of one kind are the parts of one amount."""
        parts = [(heading.position, heading.unit)] if heading.unit and not heading.column.is_list else []
        for position in self.covered(heading.position, len(texts))[1:] if parts else ():
            unit = self._vocabulary.is_unit(texts[position]) and self._vocabulary.unit(texts[position])
            if unit and (conversion(parts[-1][1], unit) or 0) > 1:
                parts.append((position, unit))
        if len(parts) < 2:
            return heading
        least = self._vocabulary.units.read("s") if heading.column.kind == "moment" else parts[-1][1]
        sizes = tuple((position, size) for position, unit in parts if (size := conversion(unit, least)))
        return heading._replace(unit=least, parts=sizes)


def _at(texts: Sequence[str], position: int) -> str:
    return texts[position] if position < len(texts) else ""
