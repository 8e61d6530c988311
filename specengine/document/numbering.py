"""Numbers a report's formulas, tables and figures."""

from __future__ import annotations

from collections import Counter
from typing import Literal

from specengine.document.parts import Link

Numbered = Literal["formula", "table", "figure"]
_ANCHORS = {"formula": "e", "table": "t", "figure": "g"}


class Numbering:
    """Straight through the report or, with `by_section`, within each top-level section: 2.3."""

    def __init__(self, by_section: bool) -> None:
        self._by_section = by_section
        self.section = ""
        """The number of the top-level section in hand."""
        self.latest: dict[Numbered, Link] = {}
        self._in_all: Counter[Numbered] = Counter()
        self._in_section: Counter[tuple[str, Numbered]] = Counter()

    def enter(self, section: str) -> None:
        """Call it before making a top-level section's parts, with its number or letter, or "" if it has none."""
        self.section = section

    def next(self, what: Numbered, appendix: str = "") -> Link:
        """The next number, as a link to the anchor that the part should take. One in an appendix has its letter."""
        section = appendix or (self.section if self._by_section else "")
        self._in_all[what] += 1
        self._in_section[section, what] += 1
        number = f"{section}.{self._in_section[section, what]}".removeprefix(".")
        self.latest[what] = Link(number, f"{_ANCHORS[what]}{self._in_all[what]}")
        return self.latest[what]
