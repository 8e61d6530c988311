"""Reads the ZIP archives and the XML that workbooks are made of, within the limits of size."""

from __future__ import annotations

import io
import zipfile
import zlib
from collections.abc import Container, Iterator
from contextlib import contextmanager
from fractions import Fraction
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from specengine.base import limits
from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.spec.tables.sheets import damaged_workbook

CHUNK = 1 << 15
_DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, LookupError, ValueError, EOFError, RuntimeError, OSError)


@contextmanager
def guarded(file: str) -> Iterator[None]:
    """Report whatever goes wrong inside as a damaged workbook."""
    try:
        yield
    except (*_DAMAGE, StopIteration, ArithmeticError):
        raise damaged_workbook(file) from None


class Archive:
    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        with guarded(name):
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._parts = {part.replace("\\", "/").casefold(): part for part in self._zip.namelist()}
        if sum(entry.file_size for entry in self._zip.infolist()) > limits.WORKBOOK_UNPACKED_BYTES:
            limit = Fraction(limits.WORKBOOK_UNPACKED_BYTES, 10**6)
            message = _("`{name}` unpacks to more than the limit of {limit} MB", name=name, limit=limit)
            raise SpecError("limit", message, hint=_("Save the sheet that is needed as a file of its own"))

    def __contains__(self, part: str) -> bool:
        return part.casefold() in self._parts

    def read(self, part: str) -> bytes:
        entry = self._zip.getinfo(self._parts[part.casefold()])
        with self._zip.open(entry) as file:
            return file.read(entry.file_size)  # Never more than the size that was checked.


def xml_parser() -> expat.XMLParserType:
    def refuse(*_declaration: object) -> None:
        raise ValueError("A workbook has no document type, whose entities could expand without bound")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    return parser


def local(tag: str) -> str:
    return tag.rpartition(":")[2]


def xml_elements(xml: bytes | str, opening: Container[str], whole: Container[str]) -> Iterator[Element]:
    """Those named in `opening` as they open, and those in `whole` with their content. Names lose their prefixes."""
    found: list[Element] = []
    parser, builder, depth = xml_parser(), TreeBuilder(), 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal builder, depth
        tag, attributes = local(tag), {local(key): value for key, value in attributes.items()}
        if not depth and tag in whole:
            builder = TreeBuilder()
            parser.CharacterDataHandler = builder.data
        if depth or tag in whole:
            builder.start(tag, attributes)
            depth += 1
        elif tag in opening:
            found.append(Element(tag, attributes))

    def end(tag: str) -> None:
        nonlocal depth
        if depth:
            element, depth = builder.end(local(tag)), depth - 1
            if not depth:
                found.append(element)
                parser.CharacterDataHandler = None

    parser.StartElementHandler, parser.EndElementHandler = start, end
    for at in range(0, len(xml) + 1, CHUNK):
        parser.Parse(xml[at : at + CHUNK], at + CHUNK > len(xml))
        yield from found
        found.clear()
