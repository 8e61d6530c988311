"""A Word document, with native equations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby

from specengine.document import Document, parts
from specengine.document.column_widths import columns_of, folded, is_kept_whole
from specengine.document.page_layouts import PageLayout
from specengine.document.parts import Part, Span, Spans
from specengine.maths.layout import Layout, Symbol
from specengine.maths.plain_text import plain
from specengine.output.charts import draw, is_schedule, sheets
from specengine.output.docx import front_pages, markup
from specengine.output.docx.archive import WordPart, element, package
from specengine.output.docx.markup import BREAK, KEEP, LEFT, MIDDLE, NEW_PAGE, RIGHT, TAB, paragraph, run
from specengine.output.docx.media import Media
from specengine.output.docx.omml import omml, words
from specengine.output.docx.stationery import own_stationery
from specengine.output.docx.styles import TONES
from specengine.output.docx.templating import restyled, template_stationery
from specengine.output.typesetting import letters
from specengine.plugin.chart_descriptions import ScheduleChart

_STYLES = {"text": "BodyText", "lead": "Lead", "note": "Note"}
_FOLD_RULE = '<w:tcBorders><w:left w:val="single" w:sz="12" w:space="0" w:color="auto"/></w:tcBorders>'
_SHADED = '<w:shd w:val="clear" w:color="auto" w:fill="F0F0F0"/>'
_TIGHT = '<w:spacing w:before="0" w:after="40" w:line="240" w:lineRule="auto"/>'
_LABEL_MILLIMETRES, _SECOND_LINE_MILLIMETRES = 22, 8


def write(document: Document) -> bytes:
    template, writer = document.template, _Writer(document)
    has_sheets = any(map(is_schedule, document.parts))
    stationery = (
        template_stationery(document, template, has_sheets) if template else own_stationery(document, has_sheets)
    )
    body = [
        *front_pages.cover(document, writer.spans),
        markup.spacer(section=stationery.title_section) * bool(stationery.title_section),
        *front_pages.contents(document, writer.spans, document.has_title_sheet and not stationery.title_section),
    ]
    section, is_text = stationery.section, True
    for are_sheets, group in groupby(document.parts, is_schedule):
        content = list(group)
        if are_sheets or not is_text:  # A section's last paragraph says what its pages are like.
            body.append(markup.spacer(section=section))
            section, is_text = stationery.sheet_section if are_sheets else stationery.later_section, not are_sheets
        body += writer.sheets(content, stationery.sheet) if are_sheets else writer.written(content)
    xml = element("document", f"<w:body>{restyled(''.join(body), stationery.style_ids)}{section}</w:body>")
    main = WordPart("document", "document", xml, writer.media.files())
    return package(main, stationery.parts, f"{document.cover.title}: {document.cover.kind}")


def _stays_with_the_next(grid: parts.Grid, row: int, fold: int) -> bool:
    """A short table is not split, and a long one leaves no lone row, nor its note, on a page."""
    after = len(grid.rows) - row - 1
    if not after:
        return bool(grid.note)
    return is_kept_whole(grid, fold) or row < 2 or after < 3


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document, self.locale = document, document.locale
        self.page, self.media = document.page, Media(document.page)
        self._bookmarks = {anchor: number for number, anchor in enumerate(parts.anchors_on_paper(document.parts))}

    def written(self, content: Iterable[Part]) -> Iterator[str]:
        return map(self._part, content)

    def sheets(self, figures: Iterable[Part], page: PageLayout) -> Iterator[str]:
        """On a page that has to stay upright, a sheet lies on its side."""
        width, height = page.room_for_a_sheet
        is_sideways, start = page.paper[0] < page.paper[1], ""
        room = (height - _SECOND_LINE_MILLIMETRES, width) if is_sideways else (width, height)
        for figure in figures:
            assert isinstance(figure, parts.Figure) and isinstance(figure.chart, ScheduleChart)
            bookmark = self._bookmark(figure.anchor)
            for sheet in sheets(figure.chart, figure.caption, self.locale, room):
                yield paragraph("Figure", bookmark + self.media.sheet(sheet, is_sideways), KEEP + start + _TIGHT)
                yield paragraph("Figure", run(sheet.caption), _TIGHT)
                bookmark, start = "", NEW_PAGE

    def _part(self, part: Part) -> str:
        match part:
            case parts.Heading(level, number, text, anchor, is_appendix, status):
                style = (
                    f"Heading{min(level, parts.DEEPEST_HEADING)}"
                    if (number or level > 1) and not is_appendix
                    else "Unnumbered"
                )
                starts_a_page = is_appendix or (self.page.follows_gost and part is self.document.parts[0])
                as_typed = '<w:caps w:val="0"/>' * self.page.follows_dstu
                apart = (run(number), run(status, look=as_typed), run(text, look=as_typed))
                title = BREAK.join(apart) if status else run(part.title)
                return paragraph(style, self._bookmark(anchor) + title, NEW_PAGE * starts_a_page)
            case parts.Paragraph(spans, style, anchor):
                # No line may start with a dash.
                kept = [it.replace(" —", "\u00a0—") if isinstance(it, str) else it for it in spans]
                return paragraph(_STYLES[style], self._bookmark(anchor) + self.spans(kept))
            case parts.Items(items):
                return "".join(paragraph("Item", run("–") + TAB + self.spans(item)) for item in items)
            case parts.NumberedItems(items, start):
                mark = ")" if self.page.follows_gost else "."
                listed = (run(f"{at}{mark}") + TAB + self.spans(item) for at, item in enumerate(items, start))
                return "".join(paragraph("NumberedItem", item) for item in listed)
            case parts.Equation():
                return self._equation(part)
            case parts.Legend(lead, entries):
                lines = (
                    run(lead * (not at)) + TAB + self.spans([*name, " — ", *text])
                    for at, (name, text) in enumerate(entries)
                )
                return "".join(paragraph("Legend", line, KEEP) for line in lines)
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
                    paragraph("Listing", run(f"{it.number or '':>4}") + TAB + run(it.text)) for it in source_lines
                )
                return paragraph("Lead", run(name, "Code")) + "".join(listed)
            case parts.Step(anchor, (parts.Paragraph() as heading, *rest)):
                return "".join(self.written([heading._replace(anchor=anchor), *rest]))
        raise TypeError(f"{type(part).__name__} belongs to a linear document")

    def _figure(self, picture: str, caption: str, anchor: str) -> str:
        return paragraph("Figure", self._bookmark(anchor) + picture, KEEP) + paragraph("Figure", run(caption))

    def _equation(self, equation: parts.Equation) -> str:
        """A number goes beside it in a table without rules: on one line with text, Word would shrink its fractions."""
        lines = [omml(line, self.locale) for line in equation.lines]
        lines[-1] += words(equation.ending) * bool(equation.ending)
        keep = KEEP * equation.leads_on
        maths = "".join(
            paragraph("Formula", f"<m:oMathPara><m:oMath>{line}</m:oMath></m:oMathPara>", keep) for line in lines
        )
        if not equation.number and not equation.label:
            return self._bookmark(equation.anchor) + maths
        left, right = (_LABEL_MILLIMETRES, 1) if equation.label else (self.page.number_width + 1,) * 2
        sizes = [left, self.page.width - left - right, right]
        label, number = (
            paragraph("Formula", self._bookmark(equation.anchor) + run(equation.label), keep + LEFT),
            paragraph("Formula", run(equation.number), keep + RIGHT),
        )
        cells = (markup.cell(*pair, MIDDLE) for pair in zip(sizes, (label, maths, number), strict=True))
        return markup.table(sizes, [markup.row(cells)], is_ruled=False)

    def _grid(self, grid: parts.Grid) -> str:
        grid, fold = folded(grid, self.page)
        sizes, points = columns_of(grid, self.page)
        rules = [_FOLD_RULE * (at > 0 and at % fold == 0) for at in range(len(sizes))]
        look = markup.type_size(points) * (points < self.page.table_points)

        def cells(row: parts.TableRow, keep: str) -> Iterator[str]:
            if len(row.cells) < len(sizes):
                across = paragraph("TableHeading", self.spans(row.cells[0], look), LEFT)
                yield markup.cell(self.page.width, across, f'<w:gridSpan w:val="{len(sizes)}"/>')
                return
            for size, rule, cell, is_numeric in zip(sizes, rules, row.cells, grid.numeric, strict=True):
                yield markup.cell(size, paragraph("TableText", self.spans(cell, look), keep + RIGHT * is_numeric), rule)

        header = (
            markup.cell(size, paragraph("TableHeading", self.spans(cell, look)), rule + _SHADED + MIDDLE)
            for size, rule, cell in zip(sizes, rules, grid.header, strict=True)
        )
        rows = [
            markup.row(header, "<w:tblHeader/>"),
            *(markup.row(cells(it, KEEP * _stays_with_the_next(grid, at, fold))) for at, it in enumerate(grid.rows)),
        ]
        caption = paragraph("Caption", self._bookmark(grid.anchor) + run(grid.caption), KEEP)
        after = paragraph("Note", self.spans(grid.note)) if grid.note else markup.spacer(2.1)
        return caption + markup.table(sizes, rows, is_ruled=True) + after

    def _bookmark(self, anchor: str) -> str:
        if not anchor:
            return ""
        number = self._bookmarks[anchor]
        return f'<w:bookmarkStart w:id="{number}" w:name="_{anchor}"/><w:bookmarkEnd w:id="{number}"/>'

    def spans(self, spans: Spans, look: str = "") -> str:
        return "".join(self._span(span, look) for span in spans)

    def _symbol(self, layout: Layout, look: str) -> str:
        """In running text a symbol is text: thousands of tiny equations make a document slow to open."""
        if not isinstance(layout, Symbol):
            return run(plain(layout, self.locale), look=look)
        base = "".join(run(letter, look="<w:i/>" * is_italic + look) for letter, is_italic in letters(layout.letter))
        scripts = {"subscript": layout.subscript, "superscript": layout.superscript}
        return base + "".join(
            run(text, look=f'{look}<w:vertAlign w:val="{how}"/>') for how, text in scripts.items() if text
        )

    def _span(self, span: Span, look: str) -> str:
        if isinstance(span, str):
            return run(span, look=look)
        if isinstance(span, parts.Maths):
            return self._symbol(span.layout, look)
        if isinstance(span, parts.Code | parts.Strong):
            return run(span.text, "Code" if isinstance(span, parts.Code) else TONES[span.tone], look)
        if isinstance(span, parts.Emphasis):
            return run(span.text, "StrongEmphasis" if span.is_strong else "Emphasis", look)
        text = run(span.text, look=look)
        is_linked = isinstance(span, parts.Link) and span.anchor in self._bookmarks
        return f'<w:hyperlink w:anchor="_{span.anchor}">{text}</w:hyperlink>' if is_linked else text
