"""The files of one spec. Each is read once, and none from outside the spec's folder unless that is allowed."""

from __future__ import annotations

import ntpath
import os
import posixpath
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import Path, PureWindowsPath

from specengine.base import limits
from specengine.base.diagnostics import Diagnostic, Place, SpecError
from specengine.base.file_reading import SourceFile, read_bytes, read_source, source_file
from specengine.base.messages import _
from specengine.base.pictures import Picture, read_picture
from specengine.spec.syntax.keywords import language_of
from specengine.spec.syntax.nodes import InlineTable, TableFile, Word, WrittenTable
from specengine.spec.syntax.parser import Parsed, parse
from specengine.spec.tables.consist_messages import ConsistMessage
from specengine.spec.tables.table_sources import Grid, file_grid, inline_grid

_SHARE = re.compile(r"[\\/]{2}|[\\/]\?\?[\\/]")
_ON_A_DRIVE = re.compile(r"[A-Za-z]:/")
_DRIVE_WITHOUT_ROOT = re.compile(r"[A-Za-z]:(?!/)")
_read_picture = lru_cache(maxsize=16)(read_picture)
"""An editor reads a spec again at every pause in the typing."""


def names_a_share(path: str) -> bool:
    """Judged by the text alone: Windows sends the user's credentials to any server whose path is so much as touched."""
    return bool(_SHARE.match(path))


class SpecFiles:
    """`unsaved` gives texts to use in place of what is on disk, as an editor has them."""

    def __init__(self, spec: Path, allow_outside: bool = False, unsaved: Mapping[Path, str] | None = None) -> None:
        self.folder = spec.parent
        self.main = spec.name
        self.read: dict[str, SourceFile] = {}
        """By name, which is relative to the spec's folder."""
        self.wanted: set[Path] = set()
        """Every file that was looked for, found or not."""
        self.languages: dict[str, str] = {}
        """Of each file of statements."""
        self._allow_outside = allow_outside
        self._is_on_windows = isinstance(spec, PureWindowsPath)
        self._unsaved = {os.path.abspath(path): text for path, text in (unsaved or {}).items()}
        self._parsed: dict[str, Parsed] = {}
        self._grids: dict[tuple[str, str | None], Grid] = {}

    def name_of(self, written: str, place: Place) -> str:
        """The name of a file that is mentioned at a place. Every path from a spec passes here before it is used."""
        name = _joined(place.file, written.replace("\\", "/"))
        if written.startswith("\\") and not names_a_share(written) and place.length > len(f'"{written}"'):
            written = f"\\{written}"  # Between quotes, the two backslashes before a server's name were read as one.
        if names_a_share(written) or names_a_share(name):
            message = _("`{name}` is a network or device path, which a spec may not name", name=written)
            hint = _(
                "Copy the file into the spec's folder, or give the share a drive letter and pass `--allow-outside`"
            )
            raise SpecError("network-path", message, place, hint)
        if self._is_on_windows and any(_DRIVE_WITHOUT_ROOT.match(it.replace("\\", "/")) for it in (written, name)):
            message = _("`{name}` names a drive, but not where on it to start", name=written)
            raise SpecError("missing-file", message, place, _("Put `\\` after the colon, or leave the drive out"))
        if not self._allow_outside and not self._is_inside(name):
            message = _("`{name}` lies outside the spec's folder", name=written)
            hint = _("Move it into that folder or, if you trust this spec, pass `--allow-outside`")
            raise SpecError("outside-folder", message, place, hint)
        return name

    def path_of(self, name: str) -> Path:
        return self.folder / name

    def refuse_to_overwrite(self, file: Path) -> None:
        """Raise SpecError if writing this file would destroy one that the spec reads."""
        if os.path.exists(file) and any(os.path.exists(own) and os.path.samefile(file, own) for own in self._inputs()):
            message = _("`{name}` is one of the spec's own input files", name=str(file))
            raise SpecError("overwrites-input", message, hint=_("Give the output another name"))

    def parsed(self, name: str) -> Parsed:
        if name not in self._parsed:
            source, notes = self._source(name)
            self.read[name] = source
            self.languages[name] = language_of(source.text or "")
            parsed = parse(source.text or "", name, language=self.languages[name])
            self._parsed[name] = parsed._replace(diagnostics=[*notes, *parsed.diagnostics])
        return self._parsed[name]

    @property
    def language(self) -> str:
        """The main file's."""
        return self.languages.get(self.main, "en")

    def language_at(self, place: Place | None) -> str:
        """Whose words may be used there. The command line and table files go by the main file."""
        return (place and self.languages.get(place.file)) or self.language

    def comma_is_decimal(self, table: WrittenTable) -> bool:
        """Whether the file in which this table is written shows that its comma is decimal."""
        parsed = self._parsed.get(table.place.file)
        return isinstance(table, InlineTable) and parsed is not None and parsed.comma_is_decimal

    def grid(self, table: WrittenTable) -> Grid:
        if isinstance(table, InlineTable):
            return inline_grid(table.text, table.start)
        name = self.name_of(table.file, table.place)
        if (name, table.sheet) not in self._grids:
            self.wanted.add(self.path_of(name))
            try:
                self._grids[name, table.sheet], self.read[name] = file_grid(self.path_of(name), name, table.sheet)
            except SpecError as error:
                raise error.at(table.place) from None
        return self._grids[name, table.sheet]

    def picture(self, file: Word) -> Picture:
        name = self.name_of(file.text, file.place)
        self.wanted.add(path := self.path_of(name))
        try:
            data = read_bytes(path, name, limits.PICTURE_BYTES)
        except SpecError as error:
            hint = _("Save it at a lower resolution, or as JPEG") if error.diagnostic.code == "limit" else None
            raise SpecError.of(error.diagnostic._replace(hint=hint or error.diagnostic.hint)) from None
        picture = _read_picture(data, name)
        self.read.setdefault(name, source_file(path, name, data, None))
        return picture

    def addressed_to(self, block: str, table: WrittenTable) -> WrittenTable:
        """A block reads the consist message for the train that it is named after. A lone one serves any other name."""
        if isinstance(table, TableFile) and table.sheet is None:
            layouts = self.grid(table).layouts
            if isinstance(layouts[0], ConsistMessage) and (len(layouts) > 1 or re.fullmatch("[0-9]{4}", block)):
                return table._replace(sheet=block)
        return table

    def _source(self, name: str) -> tuple[SourceFile, list[Diagnostic]]:
        path = self.path_of(name)
        self.wanted.add(path)
        text = self._unsaved.get(os.path.abspath(path))
        if text is None:
            return read_source(path, name, limits.SPEC_BYTES)
        lines = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
        return source_file(path, name, text.encode(errors="replace"), lines), []

    def _inputs(self) -> Iterator[Path]:
        """Also the tables that nothing has asked for yet, such as those of another scenario."""
        yield from self.wanted
        nodes: list[object] = [parsed.statements for parsed in self._parsed.values()]
        while nodes:
            node = nodes.pop()
            if isinstance(node, TableFile):
                with suppress(SpecError):
                    yield self.path_of(self.name_of(node.file, node.place))
            elif isinstance(node, tuple | list):
                nodes += node

    def _is_inside(self, name: str) -> bool:
        if _ON_A_DRIVE.match(name) and not self._is_on_windows:
            return False
        try:
            return self.path_of(name).resolve().is_relative_to(self.folder.resolve())
        except (OSError, ValueError, RuntimeError):
            return False


def _joined(file: str, path: str) -> str:
    """A path as seen from the file that mentions it. With a drive in either, the rules are those of Windows."""
    if _ON_A_DRIVE.match(file) or _ON_A_DRIVE.match(path):
        return ntpath.normpath(ntpath.join(ntpath.dirname(file), path)).replace("\\", "/")
    return posixpath.normpath(posixpath.join(posixpath.dirname(file), path))
