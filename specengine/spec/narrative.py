"""What an author writes for the reader: chapters, text with live values, and figures."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from specengine.base.diagnostics import Diagnostic, Place
from specengine.base.messages import _
from specengine.base.pictures import Picture
from specengine.spec.syntax import nodes
from specengine.spec.syntax.parser import parse_setting

CHAPTER = "chapter"
_BRACES = re.compile(r"\{\{|\}\}|\{(?P<path>[^{}\n]*)\}|\{")


class Passage(NamedTuple):
    """A `text`: its words, and between them the paths of its live values."""

    pieces: tuple[str | nodes.Path, ...]


class Illustration(NamedTuple):
    picture: Picture
    caption: str


class Chapter(NamedTuple):
    title: str
    contents: Sequence[Entry]


Entry = Chapter | Passage | Illustration | Place | str
"""A string is the name of a block or a `let`, and a place is that of a rule or an `expect`."""


def passage_of(prose: nodes.Prose, diagnostics: list[Diagnostic]) -> Passage:
    pieces: list[str | nodes.Path] = []
    line, line_start, done = prose.start.line, 1 - prose.start.column, 0
    for found in _BRACES.finditer(prose.text):
        before = prose.text[done : found.start()]
        if "\n" in before:
            line, line_start = line + before.count("\n"), done + before.rindex("\n") + 1
        place, done = Place(prose.start.file, line, found.start() - line_start + 1, len(found[0])), found.end()
        pieces.append(unicodedata.normalize("NFC", before))
        if found[0] in ("{{", "}}"):
            pieces.append(found[0][0])
        elif path := _path(found["path"] or "", place):
            pieces.append(path)
        else:
            message = _("Braces in a text hold the path of a value, and `{text}` is not one", text=found[0])
            hint = _("Name an expression with `let` first; for a brace itself, write two")
            diagnostics.append(Diagnostic("error", "syntax", message, place, hint))
    return Passage((*pieces, unicodedata.normalize("NFC", prose.text[done:])))


def live_paths(contents: Sequence[Entry]) -> Iterator[nodes.Path]:
    for entry in contents:
        if isinstance(entry, Chapter):
            yield from live_paths(entry.contents)
        elif isinstance(entry, Passage):
            yield from (piece for piece in entry.pieces if not isinstance(piece, str))


def paths_in(prose: nodes.Prose) -> list[nodes.Path]:
    return list(live_paths([passage_of(prose, [])]))


def is_a_chapter(statement: nodes.BlockStatement, kinds: Container[str]) -> bool:
    """A plugin's kind of that name wins, and so does a method."""
    return statement.kind.text == CHAPTER and CHAPTER not in kinds


def _path(text: str, brace: Place) -> nodes.Path | None:
    """It is parsed as the left side of a setting that stands where it does, so that its places are true."""
    line = f"{' ' * brace.column}{text} = 0"
    setting, _diagnostics = parse_setting(line, brace.file, brace.line)
    return setting.target if setting and setting.value.place.column == len(line) else None
