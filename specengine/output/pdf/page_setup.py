"""The start of the Typst source: the page layout as variables, and then the style that reads them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path

from specengine.document import Document
from specengine.document.page_layouts import PageLayout
from specengine.output import title_blocks
from specengine.output.escaping import typst_string

_HERE = Path(__file__).parent


def array(items: Iterable[str]) -> str:
    return f"({''.join(f'{item},' for item in items)})"


def flag(is_so: bool) -> str:
    return str(is_so).lower()


def preamble(document: Document) -> Iterator[str]:
    page, cover = document.page, document.cover
    settings = {
        "language": typst_string(document.locale.language),
        "gost": flag(page.follows_gost),
        "dstu": flag(page.follows_dstu),
        "has_title_sheet": flag(document.has_title_sheet),
        "has_roomy_headings": flag(document.details is not None or page.has_frame or page.follows_dstu),
        "type_size": f"{page.points}pt",
        "note_size": f"{page.table_points - 0.5}pt",
        "number_width": f"{page.number_width}mm",
        "margins": _margins(page),
        "turned_margins": _margins(page.turned),
        "frame": _frame(document) if page.has_frame else "none",
    }
    yield from (f"#let {name} = {value}" for name, value in settings.items())
    yield f"#set document(title: {typst_string(f'{cover.title}: {cover.kind}')}, date: none)"
    yield from ((_HERE / name).read_text("utf-8") for name in ["style.typ"] + ["frame.typ"] * page.has_frame)


def _margins(page: PageLayout) -> str:
    return array(f"{side}:{size}mm" for side, size in page.margins._asdict().items())


def _frame(document: Document) -> str:
    return (
        f"(left:{title_blocks.FRAME_LEFT}mm,block_width:{title_blocks.BLOCK_WIDTH}mm,"
        f"edge:{title_blocks.FRAME_EDGE}mm,pitch:{title_blocks.LINE_PITCH}em,"
        f"thick:{title_blocks.THICK}mm,thin:{title_blocks.THIN}mm,"
        f"first_height:{title_blocks.FIRST_HEIGHT}mm,first:{array(map(_cell, title_blocks.first_block(document)))},"
        f"later_height:{title_blocks.LATER_HEIGHT}mm,later:{array(map(_cell, title_blocks.later_block(document)))})"
    )


def _cell(cell: title_blocks.BlockCell) -> str:
    box = (f"{size}mm" for size in (cell.x, cell.y, cell.width, cell.height))
    text = array(map(typst_string, cell.lines)), f"{cell.points}pt"
    return array([*box, *text, flag(cell.is_centred), flag(cell.has_thin_top), f'"{cell.counter}"'])
