"""Reads the parts of an XLSX file that its sheets share: their list, the texts and the number formats."""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple
from xml.parsers import expat

from specengine.base import limits
from specengine.base.diagnostics import SpecError
from specengine.base.messages import _

_BUILT_IN_FORMATS = {
    **dict.fromkeys((3, 4, 37, 38, 39, 40), "#,##0"),
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((14, 15, 16, 17, 22, *range(27, 37), *range(50, 59)), "yyyy-mm-dd"),
    **dict.fromkeys((18, 20), "h:mm"),
    **dict.fromkeys((19, 21, 45, 46, 47), "h:mm:ss"),
}
_DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, LookupError, ValueError, EOFError, RuntimeError, OSError)


class SheetEntry(NamedTuple):
    name: str
    part: str
    is_visible: bool


class Package:
    """Opening one reads only the list of sheets."""

    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        with self.guarded():
            self._zip = zipfile.ZipFile(io.BytesIO(data))
            self._check_size()
            self._parts = {part.replace("\\", "/").casefold(): part for part in self._zip.namelist()}
            book = next(part for kind, part in self._relations("").values() if kind == "officeDocument")
            self._related = self._relations(book)
            elements = self._elements(book)
            settings = {
                key: value for tag, found in elements if tag in ("workbookPr", "calcPr") for key, value in found.items()
            }
            self.counts_from_1904 = settings.get("date1904") in ("1", "true")
            self.awaits_calculation = settings.get("fullCalcOnLoad") in ("1", "true")
            listed = [(found, self._related[found["id"]]) for tag, found in elements if tag == "sheet"]
            self.sheets = [
                SheetEntry(found["name"], part, found.get("state", "visible") == "visible")
                for found, (kind, part) in listed
                if kind == "worksheet"
            ]
            if not self.sheets:
                raise LookupError

    @contextmanager
    def guarded(self) -> Iterator[None]:
        """Report whatever goes wrong inside as a damaged workbook."""
        try:
            yield
        except (*_DAMAGE, StopIteration, ArithmeticError):
            raise SpecError(
                "bad-workbook",
                _("`{name}` is not an XLSX workbook, or is damaged", name=self.name),
                hint=_("Open it in Excel or LibreOffice, and save it as XLSX or CSV"),
            ) from None

    def read(self, part: str) -> bytes:
        entry = self._zip.getinfo(self._parts[part.casefold()])
        with self._zip.open(entry) as file:
            return file.read(entry.file_size)  # Never more than the size that was checked.

    @cached_property
    def strings(self) -> list[str]:
        strings: list[str] = []
        pieces: list[str] = []
        parser, is_phonetic = xml_parser(), False

        def start(tag: str, _attributes: dict[str, str]) -> None:
            nonlocal is_phonetic
            tag = local(tag)
            is_phonetic = is_phonetic or tag == "rPh"
            parser.CharacterDataHandler = pieces.append if tag == "t" and not is_phonetic else None

        def end(tag: str) -> None:
            nonlocal is_phonetic
            parser.CharacterDataHandler = None
            if local(tag) == "si":
                strings.append(unescaped("".join(pieces)))
                pieces.clear()
                is_phonetic = False

        parser.StartElementHandler, parser.EndElementHandler = start, end
        if part := self._part("sharedStrings"):
            parser.Parse(self.read(part), True)
        return strings

    @cached_property
    def formats(self) -> dict[str, str]:
        """Number formats by the style index that cells carry."""
        part = self._part("styles")
        codes, formats, section = dict(_BUILT_IN_FORMATS), dict[str, str](), ""
        for tag, attributes in self._elements(part) if part else ():
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif (section, tag) == ("numFmts", "numFmt"):
                codes[int(attributes["numFmtId"])] = attributes["formatCode"][:255]
            elif (section, tag) == ("cellXfs", "xf"):
                formats[str(len(formats))] = codes.get(int(attributes.get("numFmtId", 0)), "")
        return formats

    def _check_size(self) -> None:
        if sum(entry.file_size for entry in self._zip.infolist()) > limits.WORKBOOK_UNPACKED_BYTES:
            limit = Fraction(limits.WORKBOOK_UNPACKED_BYTES, 10**6)
            message = _("`{name}` unpacks to more than the limit of {limit} MB", name=self.name, limit=limit)
            raise SpecError("limit", message, hint=_("Save the sheet that is needed as a file of its own"))

    def _part(self, wanted: str) -> str | None:
        return next((part for kind, part in self._related.values() if kind == wanted), None)

    def _relations(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and path of each part that this one refers to, by id."""
        folder, name = posixpath.split(part)
        return {
            found["Id"]: (
                posixpath.basename(found["Type"]),
                posixpath.normpath(posixpath.join(folder, found["Target"])).lstrip("/"),
            )
            for tag, found in self._elements(posixpath.join(folder, "_rels", f"{name}.rels"))
            if tag == "Relationship"
        }

    def _elements(self, part: str) -> list[tuple[str, dict[str, str]]]:
        elements = []
        parser = xml_parser()
        parser.StartElementHandler = lambda tag, attributes: elements.append(
            (local(tag), {local(key): value for key, value in attributes.items()})
        )
        parser.Parse(self.read(part), True)
        return elements


def xml_parser() -> expat.XMLParserType:
    def refuse(*_declaration: object) -> None:
        raise ValueError("A workbook has no document type, whose entities could expand without bound")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    return parser


def local(tag: str) -> str:
    return tag.rpartition(":")[2]


def unescaped(text: str) -> str:
    """Workbooks write a tab or a line break in a text as `_x000D_`."""
    return re.sub("_x000[9AD]_", " ", text) if "_x" in text else text
