"""Plain text for a terminal: aligned columns, wrapped lines and, where wanted, colour."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from specengine.base.text_tables import padded

Tone = Literal["strong", "faint", "good", "bad", "doubt", "accent"]

_CODES = {"strong": "1", "faint": "2", "good": "32", "bad": "1;31", "doubt": "33", "accent": "36"}
_COLOUR = re.compile(r"\x1b\[[0-9;]+m")
_CONTROL = re.compile(r"\x1b(?!\[[0-9;]+m)|[\x00-\x08\x0b-\x1a\x1c-\x1f\x7f-\x9f]")
_BEFORE_A_SIGN = re.compile(r" (?=[-+·/] )|(?<=[,;]) ")
_WORD = re.compile(r"(\s*)(\S+)", re.ASCII)
_WIDEST_COLUMN = 72
_DEEPEST_MARGIN = 8


class Screen(NamedTuple):
    width: int = 100
    colour: bool = False
    is_narrow: bool = False
    """A terminal, which would break a long line anywhere. In a pipe a row stays on one line, for `grep`."""

    def paint(self, text: str, tone: Tone) -> str:
        return f"\x1b[{_CODES[tone]}m{text}\x1b[0m" if self.colour and text else text

    def safe(self, text: str) -> str:
        """Printable, and with no escape code at all where there is no colour."""
        return printable(text if self.colour else _COLOUR.sub("", text))

    def fits(self, line: str) -> bool:
        return _width(line) <= self.width

    def paragraph(self, text: str, indent: str = "", hanging: str | None = None) -> list[str]:
        lines: list[str] = []
        for gap, word in _WORD.findall(text.rstrip()):
            if lines and _width(lines[-1]) + len(gap) + _width(word) <= self.width:
                lines[-1] += " " * len(gap) + word
            else:
                lines.append((hanging if lines and hanging is not None else indent) + word)
        return lines

    def line(self, text: str, hanging: str) -> list[str]:
        """One line, or on a terminal as many as it takes."""
        if not self.is_narrow or self.fits(text):
            return [text]
        return self.paragraph(text, " " * (len(text) - len(text.lstrip(" "))), hanging)

    def rows(self, rows: Iterable[Sequence[str]], indent: str = "") -> list[str]:
        """Aligned rows. On a terminal, a last cell that does not fit goes under its row."""
        table, hanging, lines = list(rows), indent + " " * 6, []
        whole = columns(table, indent)
        if not self.is_narrow or all(map(self.fits, whole)):
            return whole
        last = max(map(len, table)) - 1
        for row, line, head in zip(table, whole, columns((row[:last] for row in table), indent), strict=True):
            tail = "".join(row[last:])
            fitting = next(filter(self.fits, (line, f"{head}  {tail}".rstrip())), None)
            lines += [fitting] if fitting else [*self.line(head, hanging), *self.paragraph(tail, hanging)]
        return lines

    def formula(self, text: str, lead: str) -> list[str]:
        """A formula after its lead, broken before signs where it is too long."""
        margin = len(lead) + 2 if len(lead) < self.width // 3 else _DEEPEST_MARGIN
        lines = self.line(lead, " " * margin)
        for piece in _BEFORE_A_SIGN.split(text):
            if len(lines[-1]) + len(piece) >= self.width and len(lines[-1]) > margin:
                lines.append(" " * margin)
            lines[-1] += f" {piece}"
        return lines


def columns(rows: Iterable[Sequence[str]], indent: str = "") -> list[str]:
    """Rows with their cells aligned. A column with nothing in it takes no room."""
    return [(indent + "  ".join(filter(None, row))).rstrip() for row in padded(list(rows), _WIDEST_COLUMN, _width)]


def printable(text: str) -> str:
    """Text from someone else's spec must not be able to steer the terminal."""
    return _CONTROL.sub("\ufffd", text)


def _width(cell: str) -> int:
    return len(_COLOUR.sub("", cell) if "\x1b" in cell else cell)
