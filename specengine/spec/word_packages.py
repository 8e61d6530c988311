"""The parts of a user's Word file, read within limits and with nothing active left in them."""

from __future__ import annotations

import posixpath
import re
import zipfile
from typing import NamedTuple
from urllib.parse import unquote
from xml.dom.minidom import Element, Text

from specengine.base import limits
from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.base.xml_reading import children, descendants, read_xml, remove

WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PICTURE_TYPES = {
    **{ending: f"image/{ending}" for ending in ("png", "jpeg", "gif", "bmp", "tiff")},
    "jpg": "image/jpeg",
    "tif": "image/tiff",
    "emf": "image/x-emf",
    "wmf": "image/x-wmf",
}
_WEB_LINK = re.compile(r"https?://|mailto:", re.IGNORECASE)
_FETCHING_FIELD = re.compile(r"\s*(DDE|DDEAUTO|INCLUDE\w*|IMPORT|LINK|DATABASE|MACROBUTTON)\b", re.IGNORECASE)
_FIELD_OF_THE_BODY = re.compile(r"\s*(REF|PAGEREF|DOCPROPERTY|DOCVARIABLE)\b", re.IGNORECASE)
_OF_THE_BODY = re.compile(
    r"bookmark(Start|End)|comment(Range\w+|Reference)|(foot|end)noteReference|dataBinding|placeholder"
)


class Relation(NamedTuple):
    """`kind` is the last word of its type. `target` is a part's name or, if `is_external`, an address."""

    kind: str
    target: str
    is_external: bool = False


class CopiedPart(NamedTuple):
    """`pictures` (each an ending and a file) and web `links` go by the ids that the XML knows them by."""

    root: Element
    pictures: dict[str, tuple[str, bytes]]
    links: dict[str, str]


class WordPackage:
    """Its methods raise KeyError for a part that is missing, and ValueError for one that is not XML."""

    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self._archive, self._name = archive, name
        self._entries = {entry.filename.replace("\\", "/").lower(): entry for entry in archive.infolist()}
        self._room = limits.TEMPLATE_UNPACKED_BYTES

    def xml(self, part: str) -> Element:
        return read_xml(self._bytes(part, limits.TEMPLATE_XML_BYTES))

    def relations(self, part: str) -> dict[str, Relation]:
        folder, file = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{file}.rels")
        found = {}
        for entry in children(self.xml(listing)) if listing.lower() in self._entries else ():
            target, is_external = entry.getAttribute("Target"), entry.getAttribute("TargetMode") == "External"
            if not is_external:
                target = posixpath.normpath(posixpath.join("/", folder, unquote(target))).lstrip("/")
            found[entry.getAttribute("Id")] = Relation(
                entry.getAttribute("Type").rpartition("/")[2], target, is_external
            )
        return found

    def copied(self, part: str) -> CopiedPart:
        """Whatever refers to anything but an embedded picture or a web page is left out: an object, a font, a file."""
        copy, relations = CopiedPart(self.xml(part), {}, {}), self.relations(part)
        self._settle_fields(copy.root)
        for element in descendants(copy.root):
            if _OF_THE_BODY.fullmatch(element.localName or ""):
                remove(element)
            for (namespace, word), key in element.attributes.itemsNS():
                if not key or (namespace != RELATIONS and word != "relid"):
                    continue
                kind, target, is_external = relations.get(key, Relation("", ""))
                ending = target.rpartition(".")[2].lower()
                if kind == "image" and not is_external and ending in PICTURE_TYPES:
                    copy.pictures[key] = ending, self._bytes(target, limits.TEMPLATE_UNPACKED_BYTES)
                elif kind == "hyperlink" and _WEB_LINK.match(target):
                    copy.links[key] = target
                elif element.localName in ("hyperlink", "blip", "imagedata"):
                    element.removeAttributeNS(namespace, word)
                else:
                    remove(element)
        return copy

    def _settle_fields(self, root: Element) -> None:
        """A report asks Word to update its fields. Some would then read another file, and some lose their text."""
        for start, code in _fields(root):
            if found := _FETCHING_FIELD.match(code):
                message = _(
                    "A header or footer of `{name}` has a field that reaches outside it: {field}",
                    name=self._name,
                    field=found[1],
                )
                hint = _("In Word, select the field and press Ctrl+Shift+F9 to unlink it")
                raise SpecError("bad-template", message, hint=hint)
            if _FIELD_OF_THE_BODY.match(code):
                start.setAttributeNS(WORD, f"{start.prefix or 'w'}:fldLock", "1")

    def _bytes(self, part: str, limit: int) -> bytes:
        entry = self._entries[part.lower()]
        self._room -= entry.file_size
        if self._room < 0 or entry.file_size > limit:
            raise too_large(self._name)
        with self._archive.open(entry) as file:
            return file.read(entry.file_size + 1)


def too_large(name: str) -> SpecError:
    message = _("`{name}` is too large for a template", name=name)
    return SpecError("limit", message, hint=_("Delete its text and large pictures: only its styles and pages are used"))


def _fields(root: Element) -> list[tuple[Element, str]]:
    """Each field's first element, and its code."""
    codes: dict[Element, str] = {}
    unfinished: list[Element] = []
    for element in descendants(root):
        mark = element.getAttributeNS(WORD, "fldCharType")
        if element.localName == "fldSimple" or mark == "begin":
            codes[element] = element.getAttributeNS(WORD, "instr")
            unfinished += [element] * bool(mark)
        elif unfinished and mark == "end":
            unfinished.pop()
        elif unfinished and element.localName == "instrText":
            codes[unfinished[-1]] += "".join(it.data for it in element.childNodes if isinstance(it, Text))
    return list(codes.items())
