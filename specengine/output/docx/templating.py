"""Stationery from a user's own Word file. The styles that it lacks are added, on the basis of its own."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import partial
from itertools import count
from xml.dom.minidom import Element

from specengine.base.xml_reading import children, descendants, read_xml, remove
from specengine.document import Document
from specengine.output.docx import standard_parts
from specengine.output.docx.archive import WordPart, element
from specengine.output.docx.media import FIRST_ID_OF_STATIONERY
from specengine.output.docx.stationery import Stationery, edge_part, section
from specengine.output.docx.styles import styles
from specengine.output.escaping import xml_text
from specengine.spec.word_packages import WORD, CopiedPart
from specengine.spec.word_templates import TemplateSection, WordTemplate

_FIXED_IN_PLACE = {"anchor", "pict", "tbl"}
_STYLE_REFERENCE = re.compile(r'(<w:(?:[pr]Style|tblStyle|basedOn) w:val="| w:styleId=")(\w+)"')


def restyled(xml: str, style_ids: Mapping[str, str]) -> str:
    """Our own markup, with a template's ids for styles. No text is touched: its quotes are escaped."""
    return _STYLE_REFERENCE.sub(lambda it: f'{it[1]}{xml_text(style_ids[it[2]])}"', xml) if style_ids else xml


def template_stationery(document: Document, template: WordTemplate, has_sheets: bool) -> Stationery:
    _unnumber_headings(template)
    merged, ids = _merged_styles(document, template)
    shared = {part.kind: part for part in (standard_parts.font_table(), standard_parts.theme())}
    shared |= {kind: _part(kind, kind, copied) for kind, copied in template.shared.items()}
    shared["styles"] = WordPart("styles", "styles", merged)
    parts = [*shared.values(), standard_parts.settings(template.page_settings)]
    drawing_ids = count(FIRST_ID_OF_STATIONERY)

    def written(source: TemplateSection, other: TemplateSection | None = None) -> Callable[[bool], str]:
        names = {}
        for (edge, kind), file in source.edges.items():
            names[edge, kind] = name = f"{edge}{len(parts)}"
            for drawing in (it for it in descendants(template.edges[file].root) if it.localName == "docPr"):
                drawing.setAttribute("id", str(next(drawing_ids)))
            parts.append(_part(name, edge, template.edges[file]))
        for edge, kind in sorted(other.edges.keys() - names.keys()) if other else ():  # Or it would be inherited.
            names[edge, kind] = name = f"{edge}{len(parts)}"
            parts.append(edge_part(name, edge, "<w:p/>"))
        borders = _with_our_prefix(source.borders) if source.borders else ""
        return partial(section, names.items(), source.paper, source.margins, borders=borders)

    first, last, sheet = template.first, template.last, _for_sheets(template)
    title = written(first)(first.first_page_differs) if first is not last and document.has_title_sheet else ""
    body = written(last, sheet if has_sheets else None)
    sheet_section = written(sheet, last)(False) if has_sheets else ""
    layout = document.page.on_template(sheet, template.points)
    return Stationery(parts, body(last.first_page_differs), body(False), sheet_section, layout, title, ids)


def _for_sheets(template: WordTemplate) -> TemplateSection:
    """Its own landscape page, or else its usual one turned. A frame or a form that is laid out for that cannot turn."""
    last = template.last
    held = (it.localName for file in last.edges.values() for it in descendants(template.edges[file].root))
    if template.landscape or _FIXED_IN_PLACE.intersection(held):
        return template.landscape or last
    return last._replace(paper=(max(last.paper), min(last.paper)))


def _part(name: str, kind: str, copied: CopiedPart) -> WordPart:
    return WordPart(name, kind, copied.root.toxml(), copied.pictures, copied.links)


def _unnumber_headings(template: WordTemplate) -> None:
    """A heading's number is in its text, where tables and formulas agree with it. A style would add another."""
    keys = {key for (_kind, name), key in template.style_ids.items() if name.startswith("heading ")}
    for part in template.shared.values():
        for it in descendants(part.root):
            if it.localName == "pStyle" and it.getAttributeNS(WORD, "val") in keys:
                remove(it)
            elif it.localName == "style" and it.getAttributeNS(WORD, "styleId") in keys:
                for numbering in it.getElementsByTagNameNS(WORD, "numPr"):
                    remove(numbering)


def _merged_styles(document: Document, template: WordTemplate) -> tuple[str, dict[str, str]]:
    """The XML, and each of our styles' id in it. A style is known by its name: ids differ from language to language."""
    has_styles = "styles" in template.shared
    own = element("styles", styles(document.page, document.locale.language, inherits=has_styles))
    if not has_styles:
        return own, {}
    root = template.shared["styles"].root.cloneNode(deep=True)
    assert root is not None
    taken = {style.getAttributeNS(WORD, "styleId").lower() for style in children(root, "style")}
    names = {name for _kind, name in template.style_ids}
    ids, added = {}, {}
    for style in children(read_xml(own.encode()), "style"):
        key, name = style.getAttribute("w:styleId"), children(style, "name")[0].getAttribute("w:val")
        ids[key] = template.style_ids.get((style.getAttribute("w:type"), name.lower()), "")
        if not ids[key]:
            ids[key] = key
            while ids[key].lower() in taken:
                ids[key] += "0"
            added[ids[key]] = f"{name} (report)" if name.lower() in names else name
    for style in children(read_xml(restyled(own, ids).encode()), "style"):
        if name := added.get(style.getAttribute("w:styleId"), ""):
            children(style, "name")[0].setAttribute("w:val", name)
            root.appendChild(style)
    root.setAttribute("xmlns:w", WORD)
    return root.toxml(), ids


def _with_our_prefix(source: Element) -> str:
    attributes = "".join(
        f' w:{name}="{xml_text(value)}"' for (space, name), value in source.attributes.itemsNS() if space == WORD
    )
    inner = "".join(_with_our_prefix(it) for it in children(source) if it.namespaceURI == WORD)
    return f"<w:{source.localName}{attributes}>{inner}</w:{source.localName}>"
