"""Reads the parts of an XLSX file that its sheets share: their list, the texts and the number formats."""

from __future__ import annotations

import posixpath
import re
from functools import cached_property
from typing import NamedTuple

from specengine.spec.tables.workbook_xml import Archive, guarded, local, xml_parser

BUILT_IN_FORMATS = {
    1: "0",
    2: "0.00",
    **dict.fromkeys((3, 5, 6, 37, 38, 41, 42), "#,##0"),
    **dict.fromkeys((4, 7, 8, 39, 40, 43, 44), "#,##0.00"),
    9: "0%",
    10: "0.00%",
    12: "# ?/?",
    13: "# ??/??",
    **dict.fromkeys((14, 15, 16, 17, 22, *range(27, 37), *range(50, 59)), "yyyy-mm-dd"),
    **dict.fromkeys((18, 20), "h:mm"),
    **dict.fromkeys((19, 21, 45, 46), "h:mm:ss"),
    47: "mm:ss.0",
}


class SheetEntry(NamedTuple):
    name: str
    part: str
    is_visible: bool


class Package:
    """Opening one reads only the list of sheets."""

    def __init__(self, archive: Archive) -> None:
        self.name, self.read = archive.name, archive.read
        with guarded(self.name):
            book = next(part for kind, part in self._relations("").values() if kind == "officeDocument")
            self._related = self._relations(book)
            elements = self._elements(book)
            settings = {
                key: value for tag, found in elements if tag in ("workbookPr", "calcPr") for key, value in found.items()
            }
            self.counts_from_1904 = settings.get("date1904") in ("1", "true")
            self.awaits_calculation = settings.get("fullCalcOnLoad") in ("1", "true")
            # A module of macros is listed as a sheet that has no part.
            listed = [(it, self._related[it["id"]]) for tag, it in elements if tag == "sheet" and it.get("id")]
            self.sheets = [
                SheetEntry(unescaped(found["name"]), part, found.get("state", "visible") == "visible")
                for found, (kind, part) in listed
                if kind == "worksheet"
            ]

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
        codes, formats, section = dict(BUILT_IN_FORMATS), dict[str, str](), ""
        for tag, attributes in self._elements(part) if part else ():
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif (section, tag) == ("numFmts", "numFmt"):
                codes[int(attributes["numFmtId"])] = unescaped(attributes["formatCode"])[:255]
            elif (section, tag) == ("cellXfs", "xf"):
                formats[str(len(formats))] = codes.get(int(attributes.get("numFmtId", 0)), "")
        return formats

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


def unescaped(text: str) -> str:
    """Workbooks may write any character as `_x0020_`, and one past U+FFFF as two such."""
    if "_x" not in text:
        return text
    text = re.sub("_x([0-9A-Fa-f]{4})_", lambda code: chr(max(int(code[1], 16), ord(" "))), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
