"""Converts between the engine's lines and columns (characters, from 1) and the editor's (code units, from 0)."""

from __future__ import annotations

import re

from lsprotocol import types
from pygls.workspace import PositionCodec

from specengine.base.diagnostics import Place

_LINE_END = re.compile(r"\r\n?|\n")  # str.splitlines would also break at the form feeds and tabs that Word leaves.
_BOM = "\ufeff"


class Lines:
    """A text as the engine reads it: with no BOM, and LF line ends."""

    def __init__(self, text: str, codec: PositionCodec) -> None:
        self._lines = _LINE_END.split(text.removeprefix(_BOM))
        self._units = codec.client_num_units
        self._bom_units = self._units(_BOM) * text.startswith(_BOM)

    @property
    def text(self) -> str:
        return "\n".join(self._lines)

    @property
    def whole(self) -> types.Range:
        return types.Range(types.Position(0, 0), self._position(len(self._lines), len(self._lines[-1]) + 1))

    def range_of(self, place: Place) -> types.Range:
        start, end = (self._position(place.line, place.column + length) for length in (0, place.length))
        return types.Range(start, end)

    def place_at(self, position: types.Position, file: str) -> Place:
        row = min(position.line, len(self._lines) - 1)
        left, column = position.character - self._bom_units * (row == 0), 1
        for character in self._lines[row]:
            left -= self._units(character)
            if left < 0:
                break
            column += 1
        return Place(file, row + 1, column, 0)

    def offset_of(self, place: Place) -> int:
        """Where a place is in `text`."""
        return sum(len(line) + 1 for line in self._lines[: place.line - 1]) + place.column - 1

    def _position(self, line: int, column: int) -> types.Position:
        row = min(line, len(self._lines)) - 1
        return types.Position(row, self._units(self._lines[row][: column - 1]) + self._bom_units * (row == 0))
