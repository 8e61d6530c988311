"""What a Word report is written on: its styles, page set-up, headers and footers, as its layout has them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from specengine.document import Document
from specengine.output import title_blocks
from specengine.output.docx import standard_parts
from specengine.output.docx.archive import WordPart, element
from specengine.output.docx.framing import block_footer, frame_header
from specengine.output.docx.markup import field, paragraph, twips
from specengine.output.docx.styles import styles


class Stationery(NamedTuple):
    parts: Sequence[WordPart]
    section: str
    title_section: str = ""
    """That of the title page, if it has one of its own."""
    style_ids: Mapping[str, str] = {}
    """What a template calls our styles."""


def own_stationery(document: Document) -> Stationery:
    page = document.page
    margins = {**page.margins._asdict(), "header": 10, "footer": 10, "gutter": 0}
    parts = [
        WordPart("styles", "styles", element("styles", styles(page, document.locale.language))),
        standard_parts.settings(),
        standard_parts.font_table(),
        standard_parts.theme(),
    ]
    if page.has_frame:
        # The first sheet's taller footer pushes the text up.
        blocks = {"first": title_blocks.first_block(document), "default": title_blocks.later_block(document)}
        edges = {("header", kind): frame_header(page, number) for number, kind in enumerate(blocks)}
        edges |= {("footer", kind): block_footer(page, cells) for kind, cells in blocks.items()}
        margins["footer"] = title_blocks.FRAME_EDGE + title_blocks.THIN  # A rule is drawn just under its place.
    elif page.follows_dstu:
        edges = {("header", "default"): paragraph("Header", field("PAGE", "1"))}
    else:
        edges = {("footer", "default"): paragraph("Footer", field("PAGE", "1"))}
    names = {(edge, kind): f"{edge}{number}" for number, (edge, kind) in enumerate(edges, start=1)}
    parts += (_edge_part(names[key], key[0], content) for key, content in edges.items())
    body = section(names.items(), page.paper, margins, document.has_title_sheet)
    if not page.has_frame:
        return Stationery(parts, body)
    parts.append(_edge_part("header0", "header", frame_header(page, len(edges))))
    return Stationery(parts, body, section([(("header", "default"), "header0")], page.paper, margins, False))


def _edge_part(name: str, edge: str, content: str) -> WordPart:
    return WordPart(name, edge, element("hdr" if edge == "header" else "ftr", content))


def section(
    edges: Iterable[tuple[tuple[str, str], str]],
    paper: tuple[float, float],
    margins: Mapping[str, float],
    first_page_differs: bool,
    borders: str = "",
) -> str:
    """`edges` pairs each header's or footer's word and type with the name of its part."""
    width, height = paper
    references = "".join(f'<w:{edge}Reference w:type="{kind}" r:id="{name}"/>' for (edge, kind), name in edges)
    size = f'w:w="{twips(width)}" w:h="{twips(height)}"' + ' w:orient="landscape"' * (width > height)
    sides = " ".join(f'w:{side}="{twips(length)}"' for side, length in margins.items())
    first = "<w:titlePg/>" * first_page_differs
    return f"<w:sectPr>{references}<w:pgSz {size}/><w:pgMar {sides}/>{borders}{first}</w:sectPr>"
