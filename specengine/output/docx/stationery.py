"""What a Word report is written on: its styles, page set-up, headers and footers, as its layout has them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import count
from typing import NamedTuple

from specengine.document import Document
from specengine.document.page_layouts import PageLayout
from specengine.output import title_blocks
from specengine.output.docx import standard_parts
from specengine.output.docx.archive import WordPart, element
from specengine.output.docx.framing import block_footer, frame_header
from specengine.output.docx.markup import field, paragraph, twips
from specengine.output.docx.styles import styles


class Stationery(NamedTuple):
    """Each `section` is the XML that sets up a run of pages, and names its headers and footers among `parts`."""

    parts: Sequence[WordPart]
    section: str
    later_section: str
    """For the text after a schedule's sheets, where no page is a first one."""
    sheet_section: str
    sheet: PageLayout
    """The page that a schedule is printed on."""
    title_section: str = ""
    """That of the title page, if it has one of its own."""
    style_ids: Mapping[str, str] = {}
    """What a template calls our styles."""


def own_stationery(document: Document, has_sheets: bool) -> Stationery:
    page = document.page
    parts = [
        WordPart("styles", "styles", element("styles", styles(page, document.locale.language))),
        standard_parts.settings(),
        standard_parts.font_table(),
        standard_parts.theme(),
    ]
    numbers = count(1)

    def written(layout: PageLayout, blocks: Mapping[str, Sequence[title_blocks.BlockCell]]) -> Callable[[bool], str]:
        margins, edges = {**layout.margins._asdict(), "header": 10, "footer": 10, "gutter": 0}, {}
        if layout.has_frame:
            # The first sheet's taller footer pushes the text up.
            edges = {("header", kind): frame_header(layout, len(parts) + at) for at, kind in enumerate(blocks)}
            edges |= {("footer", kind): block_footer(layout, cells) for kind, cells in blocks.items() if cells}
            margins["footer"] = title_blocks.FRAME_EDGE + title_blocks.THIN  # A rule is drawn just under its place.
        elif layout.follows_dstu:
            edges = {("header", "default"): paragraph("Header", field("PAGE", "1"))}
        else:
            edges = {("footer", "default"): paragraph("Footer", field("PAGE", "1"))}
            margins["footer"] = layout.margins.bottom / 2
        names = {(edge, kind): f"{edge}{next(numbers)}" for edge, kind in edges}
        parts.extend(edge_part(names[key], key[0], content) for key, content in edges.items())
        return partial(section, names.items(), layout.paper, margins)

    later = {"default": title_blocks.later_block(document)} if page.has_frame else {}
    body = written(page, {"first": title_blocks.first_block(document), **later} if page.has_frame else {})
    title = written(page, {"default": ()})(False) if page.has_frame else ""
    sheet = written(page.turned, later)(False) if has_sheets else ""
    return Stationery(parts, body(document.has_title_sheet), body(False), sheet, page.turned, title)


def edge_part(name: str, edge: str, content: str) -> WordPart:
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
