"""Converts a place in one of a spec's files to the URI and range that the editor needs."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from lsprotocol import types
from pygls.workspace import PositionCodec

from specengine.base.diagnostics import Place
from specengine.tools.language_server.positions import Lines
from specengine.tools.language_server.workspace import Analysis, normal


class Locations:
    """`uris` are those of the open files, as the client spelt them."""

    def __init__(self, analysis: Analysis, uris: Mapping[Path, str], codec: PositionCodec) -> None:
        self._analysis, self._uris, self._codec = analysis, uris, codec
        self._lines: dict[str, Lines] = {}

    def is_open(self, file: str) -> bool:
        return self._path(file) in self._uris

    def of(self, place: Place) -> types.Location | None:
        """None for what is no text to open: a workbook, a plugin's code, the station made up round a loose file."""
        path, text = self._path(place.file), self._analysis.results.text_of(place.file)
        text = self._analysis.texts.get(path, text)
        if text is None or (self._analysis.loose and path == self._analysis.main):
            return None
        if place.file not in self._lines:
            self._lines[place.file] = Lines(text, self._codec)
        return types.Location(self._uris.get(path) or path.as_uri(), self._lines[place.file].range_of(place))

    def _path(self, file: str) -> Path:
        return normal(self._analysis.results.spec.files.path_of(file))
