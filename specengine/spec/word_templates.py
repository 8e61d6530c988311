"""Reads what a report takes from a user's own Word file: styles, page set-up, headers and footers."""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple
from xml.dom.minidom import Element

from specengine.base import limits
from specengine.base.diagnostics import SpecError
from specengine.base.encodings import OLD_OFFICE_START
from specengine.base.file_reading import read_bytes
from specengine.base.messages import _
from specengine.base.xml_reading import children, descendants
from specengine.spec.word_packages import RELATIONS, WORD, CopiedPart, Relation, WordPackage, too_large

_SHARED_PARTS = ("styles", "numbering", "theme", "fontTable")
_LEAST_TEXT_MILLIMETRES = 100
_LENGTH = re.compile(r"(-?\d{1,9}(?:\.\d+)?)(mm|cm|in|pt|pc|pi|)")
_MILLIMETRES = {"": 25.4 / 1440, "mm": 1, "cm": 10, "in": 25.4, "pt": 25.4 / 72, "pc": 25.4 / 6, "pi": 25.4 / 6}
_USUAL_MARGINS = {"top": 20, "right": 15, "bottom": 20, "left": 25, "header": 10, "footer": 10, "gutter": 0}
# Word keeps the English names of its own styles in the file. Other programs may write those that the user sees.
_ENGLISH_NAMES = {
    **dict.fromkeys(("обычный", "базовый", "звичайний", "standard"), "normal"),
    **dict.fromkeys(("основной текст", "основний текст", "text body"), "body text"),
    **dict.fromkeys(("название объекта", "назва об'єкта"), "caption"),
    **dict.fromkeys(("сетка таблицы", "сітка таблиці"), "table grid"),
    **{f"заголовок {level}": f"heading {level}" for level in range(1, 10)},
    **{f"{word} {level}": f"toc {level}" for word in ("оглавление", "зміст", "contents") for level in range(1, 10)},
}


class TemplateSection(NamedTuple):
    """Lengths are in millimetres. `edges` names the part of each header and footer, by that word and its type."""

    paper: tuple[float, float]
    margins: Mapping[str, float]
    edges: Mapping[tuple[str, str], str]
    first_page_differs: bool
    borders: Element | None


class WordTemplate(NamedTuple):
    first: TemplateSection
    """For the title page."""
    last: TemplateSection
    landscape: TemplateSection | None
    edges: Mapping[str, CopiedPart]
    """The headers and footers, by the names that sections know them by."""
    shared: Mapping[str, CopiedPart]
    """Those of the styles, numbering, theme and font table that it has."""
    style_ids: Mapping[tuple[str, str], str]
    """By a style's type and its English name, in small letters."""
    points: float
    """The size of its running text."""
    page_settings: tuple[str, ...]
    """Such as `evenAndOddHeaders`."""


def read_template(path: Path, name: str) -> WordTemplate:
    """Raises SpecError, with no place, for a file that cannot be used."""
    try:
        data = read_bytes(path, name, limits.TEMPLATE_BYTES)
    except SpecError as error:
        raise too_large(name) if error.diagnostic.code == "limit" else error from None
    hint = _("Open it in Word or LibreOffice, and save it as a Word document (.docx) with no password")
    if data.startswith(OLD_OFFICE_START):
        raise SpecError("bad-template", _("`{name}` has a password, or is in an old format", name=name), hint=hint)
    try:
        template = _template(WordPackage(zipfile.ZipFile(io.BytesIO(data)), name), name) if data[:2] == b"PK" else None
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, EOFError, RuntimeError, OSError):
        raise SpecError("bad-template", _("The Word file `{name}` is damaged", name=name), hint=hint) from None
    if template is None:
        raise SpecError("bad-template", _("`{name}` is not a Word document (.docx)", name=name), hint=hint)
    return template


def _template(package: WordPackage, name: str) -> WordTemplate | None:
    main = next((it.target for it in package.relations("").values() if it.kind == "officeDocument"), None)
    if main is None or (document := package.xml(main)).namespaceURI != WORD:
        return None
    relations = {key: it for key, it in package.relations(main).items() if not it.is_external}
    targets = {it.kind: it.target for it in relations.values()}
    first, *others = list(_sections(document, relations)) or [_section(document, {})]
    # A sheet that is turned for a wide table is not the usual page.
    last = next((it for it in reversed(others) if _is_upright(it) == _is_upright(first)), first)
    landscape = next((it for it in (last, *others) if not _is_upright(it)), None)
    used = (first, last, landscape or last)
    for section in used:
        (width, height), margins = section.paper, section.margins
        across = width - margins["left"] - margins["right"] - margins["gutter"]
        if min(across, height - abs(margins["top"]) - abs(margins["bottom"])) < _LEAST_TEXT_MILLIMETRES:
            message = _(
                "The pages of `{name}` leave less than {least} mm for the text",
                name=name,
                least=_LEAST_TEXT_MILLIMETRES,
            )
            raise SpecError("bad-template", message, hint=_("Give it larger paper or narrower margins"))
    edges = {part: package.copied(part) for part in dict.fromkeys(part for it in used for part in it.edges.values())}
    shared = {kind: package.copied(targets[kind]) for kind in _SHARED_PARTS if kind in targets}
    if any(it.root.namespaceURI != WORD for key, it in (edges | shared).items() if key != "theme"):
        raise ValueError("not Word's XML")
    styles = shared["styles"].root if "styles" in shared else document
    ids = _style_ids(styles)
    settings = package.xml(targets["settings"]) if "settings" in targets else document
    switched_on = tuple(it for it in ("mirrorMargins", "evenAndOddHeaders") if _is_on(_child(settings, it)))
    return WordTemplate(first, last, landscape, edges, shared, ids, _points(styles, ids), switched_on)


def _sections(document: Element, relations: Mapping[str, Relation]) -> Iterator[TemplateSection]:
    """A section that names no header or footer of a type goes on with that of the one before."""
    edges: dict[tuple[str, str], str] = {}
    for element in descendants(document):
        if element.localName == "sectPr" and getattr(element.parentNode, "localName", "") != "sectPrChange":
            for edge in ("header", "footer"):
                for reference in children(element, f"{edge}Reference"):
                    if (kind := _value(reference, "type") or "default") in ("default", "first", "even"):
                        edges[edge, kind] = relations[reference.getAttributeNS(RELATIONS, "id")].target
            yield _section(element, dict(edges))


def _section(element: Element, edges: Mapping[tuple[str, str], str]) -> TemplateSection:
    size, margins = _child(element, "pgSz"), _child(element, "pgMar")
    return TemplateSection(
        (_length(size, "w", 210), _length(size, "h", 297)),
        {side: _length(margins, side, usual) for side, usual in _USUAL_MARGINS.items()},
        edges,
        _is_on(_child(element, "titlePg")),
        _child(element, "pgBorders"),
    )


def _style_ids(styles: Element) -> dict[tuple[str, str], str]:
    ids: dict[tuple[str, str], str] = {}
    for style in children(styles, "style"):
        kind, key, name = _value(style, "type"), _value(style, "styleId"), _value(_child(style, "name")).lower()
        if kind == "paragraph" and _value(style, "default") in ("1", "true", "on"):
            ids[kind, "normal"] = key
        ids.setdefault((kind, _ENGLISH_NAMES.get(name, name)), key)
    return ids


def _points(styles: Element, ids: Mapping[tuple[str, str], str]) -> float:
    by_id = {_value(style, "styleId"): style for style in children(styles, "style")}
    key = ids.get(("paragraph", "body text")) or ids.get(("paragraph", "normal"), "")
    holders = []
    while (style := by_id.pop(key, None)) is not None:
        holders.append(style)
        key = _value(_child(style, "basedOn"))
    defaults = _child(_child(styles, "docDefaults"), "rPrDefault")
    sizes = (_value(_child(_child(it, "rPr"), "sz")) for it in (*holders, defaults))
    return min(max(next((float(size) / 2 for size in sizes if size.isdecimal()), 10), 8), 20)


def _is_upright(section: TemplateSection) -> bool:
    return section.paper[0] <= section.paper[1]


def _child(element: Element | None, name: str) -> Element | None:
    return next(iter(children(element, name)), None) if element else None


def _value(element: Element | None, attribute: str = "val") -> str:
    return element.getAttributeNS(WORD, attribute) if element else ""


def _is_on(switch: Element | None) -> bool:
    return switch is not None and _value(switch) not in ("0", "false", "off")


def _length(element: Element | None, attribute: str, usual: float) -> float:
    found = _LENGTH.fullmatch(_value(element, attribute))
    return float(found[1]) * _MILLIMETRES[found[2]] if found else usual
