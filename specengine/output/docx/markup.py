"""WordprocessingML's paragraphs, runs and tables, as text."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from specengine.output.escaping import xml_text

TAB, BREAK = "<w:r><w:tab/></w:r>", "<w:r><w:br/></w:r>"
KEEP, NEW_PAGE, MIDDLE = "<w:keepNext/>", "<w:pageBreakBefore/>", '<w:vAlign w:val="center"/>'
LEFT, CENTRED, RIGHT = (f'<w:jc w:val="{side}"/>' for side in ("left", "center", "right"))


def twips(millimetres: float) -> int:
    return round(millimetres * 1440 / 25.4)


def type_size(points: float) -> str:
    return f'<w:sz w:val="{round(points * 2)}"/>'


def paragraph(style: str, runs: str, layout: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{layout}</w:pPr>{runs}</w:p>'


def spacer(millimetres: float = 0, runs: str = "", section: str = "") -> str:
    """A paragraph of just this height. It may hold a drawing, or end a section."""
    height = f'<w:spacing w:before="0" w:after="0" w:line="{max(twips(millimetres), 1)}" w:lineRule="exact"/>'
    return paragraph("Normal", runs, height + section)


def run(text: str, style: str = "", look: str = "") -> str:
    if style or look:
        look = "<w:rPr>" + f'<w:rStyle w:val="{style}"/>' * bool(style) + f"{look}</w:rPr>"
    return f'<w:r>{look}<w:t xml:space="preserve">{xml_text(text)}</w:t></w:r>'


def field(code: str, shown: str) -> str:
    """`shown` stands until a word processor works the field out."""
    return f'<w:fldSimple w:instr="{code}">{run(shown)}</w:fldSimple>'


def row(cells: Iterable[str], properties: str = "") -> str:
    return f"<w:tr><w:trPr><w:cantSplit/>{properties}</w:trPr>{''.join(cells)}</w:tr>"


def cell(millimetres: float, paragraphs: str, properties: str = "") -> str:
    return f'<w:tc><w:tcPr><w:tcW w:w="{twips(millimetres)}" w:type="dxa"/>{properties}</w:tcPr>{paragraphs}</w:tc>'


def table(millimetres: Sequence[float], rows: Iterable[str], is_ruled: bool, indent: float = 0) -> str:
    padding = "".join(f'<w:{side} w:w="{twips(1.5 * is_ruled)}" w:type="dxa"/>' for side in ("left", "right"))
    properties = (
        '<w:tblStyle w:val="TableGrid"/>' * is_ruled
        + f'<w:tblW w:w="{twips(sum(millimetres))}" w:type="dxa"/>'
        + f'<w:tblInd w:w="{twips(indent)}" w:type="dxa"/>' * bool(indent)
        + f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{padding}</w:tblCellMar>'
    )
    columns = "".join(f'<w:gridCol w:w="{twips(size)}"/>' for size in millimetres)
    return f"<w:tbl><w:tblPr>{properties}</w:tblPr><w:tblGrid>{columns}</w:tblGrid>{''.join(rows)}</w:tbl>"
