"""A Word document, with native equations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from specengine.document import Document, parts
from specengine.document.column_widths import PAGE_MILLIMETRES, columns_of, folded
from specengine.document.parts import Part, Span, Spans
from specengine.maths.layout import Layout, Symbol
from specengine.maths.plain_text import plain
from specengine.output.charts import draw
from specengine.output.docx.archive import package
from specengine.output.docx.media import Media
from specengine.output.docx.omml import omml, words
from specengine.output.docx.styles import TONES, twips
from specengine.output.escaping import xml_text
from specengine.output.typesetting import letters

_STYLES = {"text": "BodyText", "lead": "Lead", "note": "Note"}
_TAB, _KEEP, _NEW_PAGE = "<w:r><w:tab/></w:r>", "<w:keepNext/>", "<w:pageBreakBefore/>"
_BREAK = "<w:r><w:br/></w:r>"
_RIGHT, _LEFT = '<w:jc w:val="right"/>', '<w:jc w:val="left"/>'
_FOLD_RULE = '<w:tcBorders><w:left w:val="single" w:sz="12" w:space="0" w:color="auto"/></w:tcBorders>'
_SHADED = '<w:shd w:val="clear" w:color="auto" w:fill="F0F0F0"/>'
_MIDDLE, _THIN = '<w:vAlign w:val="center"/>', '<w:spacing w:line="120" w:lineRule="exact"/>'
_NUMBER_MILLIMETRES, _LABEL_MILLIMETRES = 12, 22
_MOST_UNBROKEN_ROWS = 10


def write(document: Document) -> bytes:
    writer, cover = _Writer(document), document.cover
    body = "".join([*writer.cover(), *writer.written(document.parts)])
    return package(body, writer.media.files(), f"{cover.title}: {cover.kind}", document.locale.language)


def _paragraph(style: str, runs: str, layout: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{layout}</w:pPr>{runs}</w:p>'


def _run(text: str, style: str = "", look: str = "") -> str:
    if style or look:
        look = "<w:rPr>" + f'<w:rStyle w:val="{style}"/>' * bool(style) + f"{look}</w:rPr>"
    return f'<w:r>{look}<w:t xml:space="preserve">{xml_text(text)}</w:t></w:r>'


def _row(cells: Iterable[str], properties: str = "") -> str:
    return f"<w:tr><w:trPr><w:cantSplit/>{properties}</w:trPr>{''.join(cells)}</w:tr>"


def _cell(millimetres: float, paragraphs: str, properties: str = "") -> str:
    return f'<w:tc><w:tcPr><w:tcW w:w="{twips(millimetres)}" w:type="dxa"/>{properties}</w:tcPr>{paragraphs}</w:tc>'


def _table(millimetres: Sequence[float], rows: Iterable[str], is_ruled: bool) -> str:
    padding = "".join(f'<w:{side} w:w="{twips(1.5 * is_ruled)}" w:type="dxa"/>' for side in ("left", "right"))
    properties = '<w:tblStyle w:val="TableGrid"/>' * is_ruled + (
        f'<w:tblW w:w="{twips(PAGE_MILLIMETRES)}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
        f"<w:tblCellMar>{padding}</w:tblCellMar>"
    )
    columns = "".join(f'<w:gridCol w:w="{twips(size)}"/>' for size in millimetres)
    return f"<w:tbl><w:tblPr>{properties}</w:tblPr><w:tblGrid>{columns}</w:tblGrid>{''.join(rows)}</w:tbl>"


def _stays_with_the_next(grid: parts.Grid, row: int) -> bool:
    """A short table is not split, and a long one leaves no lone row, nor its note, on a page."""
    after = len(grid.rows) - row - 1
    if not after:
        return bool(grid.note)
    return len(grid.rows) <= _MOST_UNBROKEN_ROWS or row < 2 or after < 3


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document, self.locale = document, document.locale
        self.page, self.media = document.page, Media(document.page)
        self._bookmarks = {anchor: number for number, anchor in enumerate(parts.anchors_on_paper(document.parts))}

    def cover(self) -> Iterator[str]:
        cover = self.document.cover
        yield _paragraph("Subtitle", _run(cover.kind)) + _paragraph("Title", _run(cover.title))
        yield from (_paragraph("Cover", self._spans(fact)) for fact in ([cover.outcome], *cover.facts))
        yield _paragraph("Cover", "", '<w:spacing w:after="3000"/>') * (self.locale.language != "en")
        yield from (_paragraph("Signature", _run(f"{role} ") + _TAB) for role in cover.signatures)
        yield _paragraph("TOCHeading", _run(cover.contents))
        for heading in (part for part in self.document.parts if isinstance(part, parts.Heading)):
            # Only a word processor knows the page numbers, so it is asked to fill their fields on opening.
            page = f'<w:fldSimple w:instr="PAGEREF _{heading.anchor} \\h">{_run(" ")}</w:fldSimple>'
            yield _paragraph(
                f"TOC{min(heading.level, parts.DEEPEST_HEADING)}",
                self._spans([parts.Link(heading.title, heading.anchor)]) + _TAB + page,
            )

    def written(self, content: Iterable[Part]) -> Iterator[str]:
        return map(self._part, content)

    def _part(self, part: Part) -> str:
        match part:
            case parts.Heading(level, number, text, anchor, is_appendix, status):
                style = (
                    f"Heading{min(level, parts.DEEPEST_HEADING)}"
                    if (number or level > 1) and not is_appendix
                    else "Unnumbered"
                )
                starts_a_page = is_appendix or (self.locale.language != "en" and part is self.document.parts[0])
                title = _BREAK.join(map(_run, (number, status, text) if status else (part.title,)))
                return _paragraph(style, self._bookmark(anchor) + title, _NEW_PAGE * starts_a_page)
            case parts.Paragraph(spans, style, anchor):
                return _paragraph(_STYLES[style], self._bookmark(anchor) + self._spans(spans))
            case parts.Items(items):
                return "".join(_paragraph("Item", _run("–") + _TAB + self._spans(item)) for item in items)
            case parts.NumberedItems(items, start):
                mark = ")" if self.page.follows_gost else "."
                listed = (_run(f"{at}{mark}") + _TAB + self._spans(item) for at, item in enumerate(items, start))
                return "".join(_paragraph("NumberedItem", item) for item in listed)
            case parts.Equation():
                return self._equation(part)
            case parts.Legend(lead, entries):
                lines = (
                    _run(lead * (not at)) + _TAB + self._spans([*name, " — ", *text])
                    for at, (name, text) in enumerate(entries)
                )
                return "".join(_paragraph("Legend", line, _KEEP) for line in lines)
            case parts.Grid():
                return self._grid(part)
            case parts.Figure(caption, anchor, chart):
                return self._figure(self.media.chart(draw(chart, self.locale)), caption, anchor)
            case parts.Illustration(caption, anchor, picture):
                return self._figure(self.media.picture(picture, caption), caption, anchor)
            case parts.Listing(_name, _lines, is_table) if is_table:
                return ""
            case parts.Listing(name, source_lines):
                listed = (
                    _paragraph("Listing", _run(f"{it.number or '':>4}") + _TAB + _run(it.text)) for it in source_lines
                )
                return _paragraph("Lead", _run(name, "Code")) + "".join(listed)
            case parts.Step(anchor, (parts.Paragraph() as heading, *rest)):
                return "".join(self.written([heading._replace(anchor=anchor), *rest]))
        raise TypeError(f"{type(part).__name__} belongs to a linear document")

    def _figure(self, picture: str, caption: str, anchor: str) -> str:
        return _paragraph("Figure", self._bookmark(anchor) + picture, _KEEP) + _paragraph("Figure", _run(caption))

    def _equation(self, equation: parts.Equation) -> str:
        """A number goes beside it in a table without rules: on one line with text, Word would shrink its fractions."""
        lines = [omml(line, self.locale) for line in equation.lines]
        lines[-1] += words(equation.ending) * bool(equation.ending)
        keep = _KEEP * equation.leads_on
        maths = "".join(
            _paragraph("Formula", f"<m:oMathPara><m:oMath>{line}</m:oMath></m:oMathPara>", keep) for line in lines
        )
        if not equation.number and not equation.label:
            return self._bookmark(equation.anchor) + maths
        left, right = (_LABEL_MILLIMETRES, 1) if equation.label else (_NUMBER_MILLIMETRES, _NUMBER_MILLIMETRES)
        sizes = [left, PAGE_MILLIMETRES - left - right, right]
        label, number = (
            _paragraph("Formula", self._bookmark(equation.anchor) + _run(equation.label), keep + _LEFT),
            _paragraph("Formula", _run(equation.number), keep + _RIGHT),
        )
        cells = (_cell(*pair, _MIDDLE) for pair in zip(sizes, (label, maths, number), strict=True))
        return _table(sizes, [f"<w:tr>{''.join(cells)}</w:tr>"], is_ruled=False)

    def _grid(self, grid: parts.Grid) -> str:
        grid, fold = folded(grid)
        sizes, points = columns_of(grid)
        rules = [_FOLD_RULE * (at > 0 and at % fold == 0) for at in range(len(sizes))]
        look = f'<w:sz w:val="{round(points * 2)}"/>' * (points < 10)

        def cells(row: parts.TableRow, keep: str) -> Iterator[str]:
            if len(row.cells) < len(sizes):
                across = _paragraph("TableHeading", self._spans(row.cells[0], look), _LEFT)
                yield _cell(PAGE_MILLIMETRES, across, f'<w:gridSpan w:val="{len(sizes)}"/>')
                return
            for size, rule, cell, is_numeric in zip(sizes, rules, row.cells, grid.numeric, strict=True):
                yield _cell(size, _paragraph("TableText", self._spans(cell, look), keep + _RIGHT * is_numeric), rule)

        header = (
            _cell(size, _paragraph("TableHeading", self._spans(cell, look)), rule + _SHADED + _MIDDLE)
            for size, rule, cell in zip(sizes, rules, grid.header, strict=True)
        )
        rows = [
            _row(header, "<w:tblHeader/>"),
            *(_row(cells(it, _KEEP * _stays_with_the_next(grid, at))) for at, it in enumerate(grid.rows)),
        ]
        caption = _paragraph("Caption", self._bookmark(grid.anchor) + _run(grid.caption))
        after = _paragraph("Note", self._spans(grid.note)) if grid.note else _paragraph("Normal", "", _THIN)
        return caption + _table(sizes, rows, is_ruled=True) + after

    def _bookmark(self, anchor: str) -> str:
        if not anchor:
            return ""
        number = self._bookmarks[anchor]
        return f'<w:bookmarkStart w:id="{number}" w:name="_{anchor}"/><w:bookmarkEnd w:id="{number}"/>'

    def _spans(self, spans: Spans, look: str = "") -> str:
        return "".join(self._span(span, look) for span in spans)

    def _symbol(self, layout: Layout, look: str) -> str:
        """In running text a symbol is text: thousands of tiny equations make a document slow to open."""
        if not isinstance(layout, Symbol):
            return _run(plain(layout, self.locale), look=look)
        base = "".join(_run(letter, look="<w:i/>" * is_italic + look) for letter, is_italic in letters(layout.letter))
        scripts = {"subscript": layout.subscript, "superscript": layout.superscript}
        return base + "".join(
            _run(text, look=f'{look}<w:vertAlign w:val="{how}"/>') for how, text in scripts.items() if text
        )

    def _span(self, span: Span, look: str) -> str:
        if isinstance(span, str):
            return _run(span, look=look)
        if isinstance(span, parts.Maths):
            return self._symbol(span.layout, look)
        if isinstance(span, parts.Code | parts.Strong):
            return _run(span.text, "Code" if isinstance(span, parts.Code) else TONES[span.tone], look)
        if isinstance(span, parts.Emphasis):
            return _run(span.text, "StrongEmphasis" if span.is_strong else "Emphasis", look)
        run = _run(span.text, look=look)
        is_linked = isinstance(span, parts.Link) and span.anchor in self._bookmarks
        return f'<w:hyperlink w:anchor="_{span.anchor}">{run}</w:hyperlink>' if is_linked else run
