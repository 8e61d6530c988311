"""GOST's frame, as a shape in the header, and its title blocks, as tables in the footer that a reader can fill in."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from specengine.document.page_layouts import PageLayout
from specengine.output.docx import markup
from specengine.output.docx.markup import twips
from specengine.output.docx.media import FIRST_ID_OF_STATIONERY, emus
from specengine.output.title_blocks import BLOCK_WIDTH, FRAME_EDGE, FRAME_LEFT, LINE_PITCH, THICK, THIN, BlockCell

_SHAPES = "http://schemas.microsoft.com/office/word/2010/wordprocessingShape"
_GAP_ABOVE_A_BLOCK = 9
_FIELDS = {"page": "PAGE", "pages": "NUMPAGES"}


def frame_header(page: PageLayout, number: int) -> str:
    """Word's page borders cannot stand 20 mm from the edge of the paper."""
    width, height = page.paper
    left, top = (FRAME_EDGE, FRAME_LEFT) if width > height else (FRAME_LEFT, FRAME_EDGE)
    size = f'cx="{emus(width - left - FRAME_EDGE)}" cy="{emus(height - top - FRAME_EDGE)}"'
    position = "".join(
        f'<wp:position{axis} relativeFrom="page"><wp:posOffset>{emus(offset)}</wp:posOffset></wp:position{axis}>'
        for axis, offset in (("H", left), ("V", top))
    )
    shape = (
        '<w:r><w:drawing><wp:anchor distT="0" distB="0" distL="0" distR="0" simplePos="0" relativeHeight="1" '
        'behindDoc="1" locked="1" layoutInCell="0" allowOverlap="1"><wp:simplePos x="0" y="0"/>'
        f'{position}<wp:extent {size}/><wp:wrapNone/><wp:docPr id="{FIRST_ID_OF_STATIONERY + number}" name="Frame"/>'
        f'<a:graphic><a:graphicData uri="{_SHAPES}"><wps:wsp xmlns:wps="{_SHAPES}"><wps:cNvSpPr/><wps:spPr>'
        f'<a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom>'
        f"<a:noFill/>"
        f'<a:ln w="{emus(THICK)}"><a:solidFill><a:srgbClr val="000000"/></a:solidFill><a:miter lim="800000"/></a:ln>'
        "</wps:spPr><wps:bodyPr/></wps:wsp></a:graphicData></a:graphic></wp:anchor></w:drawing></w:r>"
    )
    return markup.spacer(1, shape)


def block_footer(page: PageLayout, cells: Sequence[BlockCell]) -> str:
    is_turned, left = page.paper[0] > page.paper[1], page.paper[0] - FRAME_EDGE - BLOCK_WIDTH
    xs = sorted({edge for cell in cells for edge in (cell.x, cell.x + cell.width)})
    ys = sorted({edge for cell in cells for edge in (cell.y, cell.y + cell.height)})
    rows = (
        markup.row(
            _cells(cells, xs, top, is_turned), f'<w:trHeight w:val="{twips(foot) - twips(top)}" w:hRule="exact"/>'
        )
        for top, foot in pairwise(ys)
    )
    widths = [right - left for left, right in pairwise(xs)]
    table = markup.table(widths, rows, is_ruled=False, indent=left - page.margins.left)
    return markup.spacer(1 if is_turned else _GAP_ABOVE_A_BLOCK) + table + markup.spacer()


def _cells(cells: Sequence[BlockCell], xs: Sequence[int], top: int, has_left_side: bool) -> Iterator[str]:
    """Those that the row at this height crosses. The frame draws the block's outer sides and its foot."""
    for cell in sorted(it for it in cells if it.y <= top < it.y + it.height):
        span = xs.index(cell.x + cell.width) - xs.index(cell.x)
        sides = {"top": THIN if cell.has_thin_top else THICK} if cell.y == top else {}
        sides |= {"left": THICK} if cell.x or has_left_side else {}
        rules = "".join(
            f'<w:{side} w:val="single" w:sz="{round(twips(size) * 0.4)}" w:space="0" w:color="000000"/>'
            for side, size in sides.items()
        )
        is_tall = any(cell.y < other.y < cell.y + cell.height for other in cells)
        merged = f'<w:vMerge w:val="{"restart" if cell.y == top else "continue"}"/>' * is_tall
        properties = f'<w:gridSpan w:val="{span}"/>{merged}<w:tcBorders>{rules}</w:tcBorders>{markup.MIDDLE}'
        yield markup.cell(cell.width, _text(cell) if cell.y == top else markup.spacer(), properties)


def _text(cell: BlockCell) -> str:
    size = markup.type_size(cell.points)
    runs = markup.BREAK.join(markup.run(line, look=size) for line in cell.lines)
    if cell.counter:
        marks = (f'<w:fldChar w:fldCharType="{it}"/>' for it in ("begin", "separate", "end"))
        pieces = next(marks), f"<w:instrText>{_FIELDS[cell.counter]}</w:instrText>", next(marks), "<w:t>2</w:t>", *marks
        runs = "".join(f"<w:r><w:rPr>{size}</w:rPr>{piece}</w:r>" for piece in pieces)  # A simple field loses its size.
    pitch = f'<w:spacing w:line="{round(cell.points * LINE_PITCH * 20)}" w:lineRule="exact"/>'
    side = markup.CENTRED if cell.is_centred else f'<w:ind w:left="{twips(0.6)}"/>'
    return markup.paragraph("TitleBlock", runs, pitch + side)
