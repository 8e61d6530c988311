"""Plain text for a terminal: aligned columns, wrapped lines and, where wanted, colour."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

Tone = Literal["strong", "faint", "good", "bad", "doubt", "accent"]

_CODES = {"strong": "1", "faint": "2", "good": "32", "bad": "1;31", "doubt": "33", "accent": "36"}
_COLOUR = re.compile(r"\x1b\[[0-9;]+m")
_CONTROL = re.compile(r"\x1b(?!\[[0-9;]+m)|[\x00-\x08\x0b-\x1a\x1c-\x1f\x7f-\x9f]")
_BEFORE_A_SIGN = re.compile(r" (?=[-+·/] )|(?<=[,;]) ")
_WIDEST_COLUMN = 72


class Screen(NamedTuple):
    width: int = 100
    colour: bool = False

    def paint(self, text: str, tone: Tone) -> str:
        return f"\x1b[{_CODES[tone]}m{text}\x1b[0m" if self.colour and text else text

    def paragraph(self, text: str, indent: str = "", hanging: str | None = None) -> list[str]:
        rest = indent if hanging is None else hanging
        return textwrap.wrap(
            text,
            self.width,
            initial_indent=indent,
            subsequent_indent=rest,
            break_long_words=False,
            break_on_hyphens=False,
        )

    def formula(self, text: str, lead: str) -> list[str]:
        """A formula after its lead, broken before signs where it is too long."""
        lines = [lead]
        for piece in _BEFORE_A_SIGN.split(text):
            if len(lines[-1]) + len(piece) >= self.width and len(lines[-1]) > len(lead) + 2:
                lines.append(" " * (len(lead) + 2))
            lines[-1] += f" {piece}"
        return lines


def columns(rows: Iterable[Sequence[str]], indent: str = "") -> list[str]:
    """Rows with their cells aligned. A very long cell pushes its own row along, and not the others."""
    table = [list(row) for row in rows]
    widths: dict[int, int] = {}
    for row in table:
        for position, cell in enumerate(row):
            width = _width(cell)
            widths[position] = max(widths.get(position, 0), width if width <= _WIDEST_COLUMN else 1)
    padded = ([cell + " " * (widths[at] - _width(cell)) for at, cell in enumerate(row) if widths[at]] for row in table)
    return [(indent + "  ".join(row)).rstrip() for row in padded]


def printable(text: str) -> str:
    """Text from someone else's spec must not be able to steer the terminal."""
    return _CONTROL.sub("\ufffd", text)


def _width(cell: str) -> int:
    return len(_COLOUR.sub("", cell) if "\x1b" in cell else cell)
