"""PDF, by way of Typst. The source is all function calls, and every text in it is a string: none is markup."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.document import Document, parts
from specengine.document.column_widths import columns_of, folded, is_kept_whole
from specengine.document.line_breaking import line_room, width
from specengine.document.parts import Part, Span, Spans
from specengine.output.charts import draw, sheets
from specengine.output.charts.typst_runner import svg_image, typeset
from specengine.output.escaping import typst_string, visible
from specengine.output.pdf.page_setup import array, flag, preamble
from specengine.output.pdf.typst_maths import typst_maths
from specengine.output.title_blocks import title_points
from specengine.plugin.chart_descriptions import ScheduleChart

LONGEST_SOURCE = 3_000_000
"""In characters. Typst needs more than a kilobyte of memory for each."""

_STYLES = {"text": "plain", "lead": "lead", "note": "note"}
_LONG_WORD = re.compile(r"\S{25,}")
_PIECE_OF_A_WORD = re.compile(r"[^._/]{1,24}[._/]?|.")
_UNIT_WITH_A_STROKE = re.compile(r"(?<!\S)(\S{1,10}/\S{1,12})(?!\S)")
"""Typst would break a line after the stroke."""
_LONGEST_NAME = 40
_LISTING_POINTS = {98: 7.5, 120: 6.2}
"""By the characters that fit on a line."""
# What is kept on one page. Typst would let anything taller than a page run off its foot.
_MOST_UNBROKEN_LETTERS, _MOST_UNBROKEN_LINES = 600, 18


def write(document: Document) -> bytes:
    writer = _Writer(document)
    text = writer.source()
    if len(text) > LONGEST_SOURCE:
        message = _("This report is too long for a PDF: it would run to about a thousand pages or more")
        hint = _("Leave out `--full`, report a part with `--only`, or write `.html` or `.md`")
        raise SpecError("limit", message, hint=hint)
    (pdf,) = typeset(text, "pdf", writer.files)
    return pdf


def _letters(spans: Spans) -> int:
    return sum(len(getattr(span, "text", span)) for span in spans)


def _longest_cell(row: parts.TableRow) -> int:
    return max(map(_letters, row.cells))


def _kept_together(step: Sequence[Part], most_lines: int) -> int:
    """How many of a step's first parts stay on one page: all of a short step, or else its worked formula."""
    lines = worked = 0
    for count, part in enumerate(step, start=1):
        match part:
            case parts.Paragraph(spans):
                lines += 1 + _letters(spans) // 80
            case parts.Equation():
                lines += 2 * len(part.lines)
            case parts.Legend(_lead, entries):
                lines += sum(1 + _letters(text) // 70 for _name, text in entries)
            case parts.Items(items) | parts.NumberedItems(items):
                lines += sum(1 + _letters(item) // 70 for item in items)
            case _:
                return worked
        if lines > most_lines:
            return worked
        if isinstance(part, parts.Equation) and not part.leads_on and not worked:
            worked = count
    return len(step)


def _labelled(call: str, anchor: str) -> str:
    return f"[#{call}<{anchor}>]" if anchor else call


def _text(text: str) -> str:
    """A very long word gets places to break, which add nothing to the text that a reader copies."""
    if len(text) < 25 or not _LONG_WORD.search(text):
        return typst_string(text)
    pieces, done = [""], 0
    for word in _LONG_WORD.finditer(text):
        first, *rest = _PIECE_OF_A_WORD.findall(word[0])
        pieces[-1] += text[done : word.start()] + first
        pieces += rest
        done = word.end()
    pieces[-1] += text[done:]
    return f"({'+box()+'.join(map(typst_string, pieces))})"


def _with_whole_units(text: str) -> str:
    pieces = _UNIT_WITH_A_STROKE.split(text) if "/" in text else [text]
    return "+".join(f"box({_text(piece)})" if at % 2 else _text(piece) for at, piece in enumerate(pieces))


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document, self.locale = document, document.locale
        self.page = document.page
        self.files: dict[str, bytes] = {}
        """The author's pictures, by the names that the source gives them."""
        self._targets = set(parts.anchors_on_paper(document.parts))

    def source(self) -> str:
        calls = [self._cover(), f"contents({_text(self.document.cover.contents)})", *self.written(self.document.parts)]
        return "\n".join([*preamble(self.document), *(f"#{call}" for call in calls)])

    def _cover(self) -> str:
        (kind, title, outcome, facts, roles, _contents), details = self.document.cover, self.document.details
        shared = f"{_text(kind)},{_text(title)},{self._span(outcome)},{array(map(self._spans, facts))}"
        if details is None:
            return f"cover({shared},{array(map(_text, roles))})"
        signatures = array(array(map(_text, pair)) for pair in zip(roles, details.signers, strict=True))
        lines = ",".join(map(_text, (details.organisation, details.designation, details.imprint)))
        return f"title_page({shared},{signatures},{lines},{title_points(title)}pt)"

    def written(self, content: Iterable[Part]) -> Iterator[str]:
        return filter(None, map(self._part, content))

    def _part(self, part: Part) -> str:
        match part:
            case parts.Heading(_level, number, words, anchor, True, status):
                lines = (number, status, words) if status else (part.title,)
                return _labelled(f"appendix({_text(part.title)},{array(map(_text, lines))})", anchor)
            case parts.Heading(level, number, _words, anchor):
                title, level = _text(part.title), min(level, parts.DEEPEST_HEADING)
                return _labelled(f"section({level},{title})" if number or level > 1 else f"unnumbered({title})", anchor)
            case parts.Paragraph(spans, style, anchor):
                return _labelled(f"{_STYLES[style]}({self._spans(spans)})", anchor)
            case parts.Items(items):
                return f"list{array(map(self._spans, items))}"
            case parts.NumberedItems(items, start):
                return f"enum(start:{start},..{array(map(self._spans, items))})"
            case parts.Equation():
                return _labelled(self._equation(part), part.anchor)
            case parts.Legend(lead, entries):
                names = "1fr" if any(_letters(name) > _LONGEST_NAME for name, _meaning in entries) else "auto"
                is_short = flag(sum(_letters(meaning) for _name, meaning in entries) < _MOST_UNBROKEN_LETTERS / 2)
                rows = ",".join(array(map(self._spans, entry)) for entry in entries)
                return f"legend({_text(lead)},{names},{is_short},{rows})"
            case parts.Grid():
                return self._table(part)
            case parts.Figure(caption, anchor, ScheduleChart() as schedule):
                return self._sheets(schedule, caption, anchor)
            case parts.Figure(caption, anchor, chart):
                drawing = draw(chart, self.locale)
                image = svg_image(drawing, self.page.fitted(drawing.size_on_paper)[0])
                return _labelled(f"picture({image},{_text(caption)})", anchor)
            case parts.Illustration(caption, anchor, picture):
                self.files[file := f"{len(self.files)}.{picture.format}"] = picture.data
                width, height = self.page.fitted(picture.millimetres)
                image = f'image("{file}",width:{width:.3f}mm,height:{height:.3f}mm,alt:{typst_string(caption)})'
                return _labelled(f"picture({image},{_text(caption)})", anchor)
            case parts.Listing():
                return "" if part.is_table else self._listing(part)
            case parts.Step(anchor, content):
                count = _kept_together(content, _MOST_UNBROKEN_LINES * (2 if self.page.follows_dstu else 3) // 3)
                head, rest = (f"{{{';'.join(self.written(it))}}}" for it in (content[:count], content[count:]))
                return _labelled(f"step({head},{rest})", anchor)
        raise TypeError(f"{type(part).__name__} belongs to a linear document")

    def _sheets(self, chart: ScheduleChart, caption: str, anchor: str) -> str:
        room = self.page.turned.room_for_a_sheet
        first, *rest = (
            f"{{block({svg_image(drawing, size[0])},below:0.8em);{_text(words)}}}"
            for drawing, words, size in sheets(chart, caption, self.locale, room)
        )
        return f"landscape{array([_labelled(f'block({first})', anchor), *rest])}"

    def _equation(self, equation: parts.Equation) -> str:
        endings = [""] * (len(equation.lines) - 1) + [typst_string(equation.ending) * bool(equation.ending)]
        lines = []
        for line, ending in zip(equation.lines, endings, strict=True):
            maths = f"$ {typst_maths(line, self.locale)}{ending} $"
            lines.append(f"fitted({maths})" if width(line) > line_room(self.page) * 0.8 else maths)
        return f'formula({_text(equation.label)},"{equation.number}",{flag(equation.leads_on)},{",".join(lines)})'

    def _table(self, grid: parts.Grid) -> str:
        grid, fold = folded(grid, self.page)
        millimetres, points = columns_of(grid, self.page)
        arguments = [
            f"<{grid.anchor}>",
            flag(is_kept_whole(grid, fold) and sum(map(_longest_cell, grid.rows)) < _MOST_UNBROKEN_LETTERS),
            _text(grid.caption),
            _text(grid.continued),
            array(f"{size:.1f}fr" for size in millimetres),
            array(flag(is_numeric) for is_numeric in grid.numeric),
            f"{points}pt",
            str(fold),
            self._spans(grid.note),
            array(map(self._spans, grid.header)),
            *(self._row(row, len(grid.header), "" if at else grid.anchor) for at, row in enumerate(grid.rows)),
        ]
        return f"data({','.join(arguments)})"

    def _row(self, row: parts.TableRow, count: int, anchor: str) -> str:
        """The table's label is in its first cell: the table may begin a page after the place that asks for it."""
        cells = [self._spans(cell) for cell in row.cells]
        if anchor:
            cells[0] = f"{_labelled('metadata(none)', anchor)}+{cells[0]}"
        if len(cells) < count:
            across = f"across({count},{cells[0]})"
            return f"table.header(level:2,repeat:false,{across})" if row.is_heading else across
        is_kept_on_a_page = 12 < _longest_cell(row) < _MOST_UNBROKEN_LETTERS
        return ",".join(f"cell({cell})" if is_kept_on_a_page else cell for cell in cells)

    def _listing(self, listing: parts.Listing) -> str:
        narrow, wide = _LISTING_POINTS
        columns = narrow if all(len(line.text) <= narrow for line in listing.lines) else wide
        cells = []
        for number, text, _anchor in listing.lines:
            pieces = textwrap.wrap(visible(text), columns, subsequent_indent=" " * 4, break_on_hyphens=False) or [""]
            for position, piece in enumerate(pieces):
                cells += [f'"{"" if position else number or ""}"', typst_string(piece.replace(" ", "\u00a0"))]
        return f"{{lead(code({_text(listing.name)}));listing({_LISTING_POINTS[columns]}pt,{','.join(cells)})}}"

    def _spans(self, spans: Spans) -> str:
        return "+".join(map(self._span, spans)) or '""'

    def _span(self, span: Span) -> str:
        if isinstance(span, str):
            return _with_whole_units(span)
        if isinstance(span, parts.Maths):
            return f"${typst_maths(span.layout, self.locale)}$"
        if isinstance(span, parts.Code):
            return f"code({_text(span.text)})"
        if isinstance(span, parts.Strong):
            return f'stress("{span.tone}",{_text(span.text)})'
        if isinstance(span, parts.Emphasis):
            return f"strong(emph({_text(span.text)}))" if span.is_strong else f"emph({_text(span.text)})"
        is_linked = isinstance(span, parts.Link) and span.anchor in self._targets
        return f"link(<{span.anchor}>,{_text(span.text)})" if is_linked else _with_whole_units(span.text)
