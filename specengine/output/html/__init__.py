"""One page that needs no network. Its links work without the script, which only searches and zooms."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Iterable
from pathlib import Path

from specengine.base.messages import _
from specengine.document import Document, parts
from specengine.document.parts import Part, Span, Spans
from specengine.engine.document_details import Details
from specengine.output.charts import draw, is_schedule
from specengine.output.escaping import xml_text
from specengine.output.html.mathml import mathml, terms_of
from specengine.output.html.schedule_figure import schedule_figure
from specengine.plugin.chart_descriptions import ScheduleChart

_HERE = Path(__file__).parent


def write(document: Document) -> bytes:
    writer, cover, language = _Writer(document), document.cover, document.locale.language
    has_schedule = any(map(is_schedule, document.parts))
    style, script = (
        "".join((_HERE / name).read_text("utf-8") for name in names[: 1 + has_schedule])
        for names in (("report.css", "schedule.css"), ("search.js", "schedule.js"))
    )
    page = [
        f'<!DOCTYPE html>\n<html lang="{language}">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n<link rel="icon" href="data:,">',
        f"<title>{xml_text(cover.title)}: {xml_text(cover.kind)}</title>",
        f"<style>\n{style}</style>\n</head>\n<body>",
        writer.navigation(),
        f"<main>\n{writer.cover()}\n{writer.written(document.parts)}\n</main>",
        f"<script>\n{script}</script>\n</body>\n</html>\n",
    ]
    return "\n".join(page).encode()


def _id(anchor: str) -> str:
    return f' id="{anchor}"' if anchor else ""


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document = document

    def navigation(self) -> str:
        text = self.document.locale.text
        search, found = xml_text(text(_("Search the report"))), xml_text(text(_("Found: {count}", count="#")))
        entries = "".join(
            f'<li class="level{min(part.level, parts.DEEPEST_HEADING)}">'
            f'<a href="#{part.anchor}">{xml_text(part.title)}</a></li>\n'
            for part in self.document.parts
            if isinstance(part, parts.Heading)
        )
        return (
            f'<nav>\n<input id="search" type="search" placeholder="{search}" aria-label="{search}" hidden>\n'
            f'<output id="found" for="search" data-wording="{found}"></output>\n'
            f'<ul aria-label="{xml_text(self.document.cover.contents)}">\n{entries}</ul>\n</nav>'
        )

    def cover(self) -> str:
        cover = self.document.cover
        hint = self.document.locale.text(_("Click a number in blue to see its step, or its line of the spec."))
        facts = "".join(f"<p>{self._spans(fact)}</p>" for fact in cover.facts)
        details = self.document.details or Details()
        organisation, designation, imprint = (
            f"<p>{xml_text(line)}</p>" * bool(line)
            for line in (details.organisation, details.designation, details.imprint)
        )
        signatures = "".join(
            f'<p class="named"><span>{xml_text(role)}</span> <span>{xml_text(name)}</span></p>'
            if name
            else f"<p>{xml_text(role)}</p>"
            for role, name in zip(cover.signatures, details.signers, strict=True)
        )
        return (
            f'<header>{organisation}<p class="kind">{xml_text(cover.kind)}</p><h1>{xml_text(cover.title)}</h1>\n'
            f'{designation}<p class="outcome">{self._span(cover.outcome)}</p>{facts}\n'
            f'<p class="hint">{xml_text(hint)}</p><div class="signatures">{signatures}</div>{imprint}</header>'
        )

    def written(self, content: Iterable[Part]) -> str:
        return "\n".join(map(self._part, content))

    def _part(self, part: Part) -> str:
        match part:
            case parts.Heading(level):
                tag = f"h{min(level, parts.DEEPEST_HEADING) + 1}"
                return f"<{tag}{_id(part.anchor)}>{xml_text(part.title)}</{tag}>"
            case parts.Paragraph(spans, style, anchor):
                return f'<p class="{style}"{_id(anchor)}>{self._spans(spans)}</p>'
            case parts.Items(items):
                return f"<ul>{self._items(items)}</ul>"
            case parts.NumberedItems(items, start):
                return f'<ol start="{start}">{self._items(items)}</ol>'
            case parts.Equation():
                return self._equation(part)
            case parts.Legend(lead, entries):
                rows = "".join(f"<dt>{self._spans(name)}</dt><dd>{self._spans(text)}</dd>" for name, text in entries)
                return f'<div class="legend"><span>{xml_text(lead)}</span><dl>{rows}</dl></div>'
            case parts.Grid():
                return self._table(part)
            case parts.Figure(caption, anchor, ScheduleChart() as schedule):
                return schedule_figure(schedule, caption, anchor, self.document.locale)
            case parts.Figure(caption, anchor, chart):
                svg = draw(chart, self.document.locale).svg
                return f"<figure{_id(anchor)}>{svg}<figcaption>{xml_text(caption)}</figcaption></figure>"
            case parts.Illustration(caption, anchor, picture):
                # As an image, and not as part of the page, an SVG is also kept from scripts by the browser.
                source = f"data:{picture.media_type};base64,{b64encode(picture.data).decode()}"
                width, _height = self.document.page.fitted(picture.millimetres)
                image = f'<img src="{source}" alt="{xml_text(caption)}" style="width:{width:.1f}mm">'
                return f"<figure{_id(anchor)}>{image}<figcaption>{xml_text(caption)}</figcaption></figure>"
            case parts.Listing(name, lines, is_table):
                listed = "".join(
                    f'<li{_id(it.anchor)} data-line="{it.number or ""}">{xml_text(it.text)}</li>\n' for it in lines
                )
                lead = f'<p class="lead"><code>{xml_text(name)}</code></p>'
                return f'<div class="listing{" data" * is_table}">{lead}<ol>\n{listed}</ol></div>'
            case parts.Step(anchor, content):
                return f'<section class="step"{_id(anchor)}>\n{self.written(content)}\n</section>'
        raise TypeError(f"{type(part).__name__} belongs to a linear document")

    def _items(self, items: Iterable[Spans]) -> str:
        return "".join(f"<li>{self._spans(item)}</li>" for item in items)

    def _equation(self, equation: parts.Equation) -> str:
        lines = [[mathml(term, self.document) for term in terms_of(line)] for line in equation.lines]
        lines[-1][-1] += f"<mtext>{equation.ending}</mtext>" * bool(equation.ending)
        rows = ("".join(f'<math displaystyle="true">{term}</math>' for term in line) for line in lines)
        maths = "".join(f"<div>{row}</div>" for row in rows)
        label, number = xml_text(equation.label), xml_text(equation.number)
        columns = f"<span>{label}</span><div>{maths}</div><span>{number}</span>"
        return f'<div class="equation"{_id(equation.anchor)}>{columns}</div>'

    def _table(self, grid: parts.Grid) -> str:
        header = "".join(f"<th>{self._spans(cell)}</th>" for cell in grid.header)
        rows = "".join(self._row(row, grid) for row in grid.rows)
        note = f'<p class="note">{self._spans(grid.note)}</p>' if grid.note else ""
        return (
            f'<div class="table"{_id(grid.anchor)}><table><caption>{xml_text(grid.caption)}</caption>\n'
            f"<thead><tr>{header}</tr></thead><tbody>\n{rows}</tbody></table>{note}</div>"
        )

    def _row(self, row: parts.TableRow, grid: parts.Grid) -> str:
        if len(row.cells) < len(grid.header):
            return f'<tr><th colspan="{len(grid.header)}">{self._spans(row.cells[0])}</th></tr>\n'
        openings = ('<td class="number">' if is_numeric else "<td>" for is_numeric in grid.numeric)
        cells = "".join(f"{opening}{self._spans(cell)}</td>" for opening, cell in zip(openings, row.cells, strict=True))
        return f"<tr{_id(row.anchor)}>{cells}</tr>\n"

    def _spans(self, spans: Spans) -> str:
        return "".join(map(self._span, spans))

    def _span(self, span: Span) -> str:
        if isinstance(span, str):
            return xml_text(span)
        if isinstance(span, parts.Maths):
            return f"<math>{mathml(span.layout, self.document)}</math>"
        text = xml_text(span.text)
        if isinstance(span, parts.Code):
            return f"<code>{text}</code>"
        if isinstance(span, parts.Strong):
            return f'<strong class="{span.tone}">{text}</strong>'
        if isinstance(span, parts.Emphasis):
            return f"<strong><em>{text}</em></strong>" if span.is_strong else f"<em>{text}</em>"
        kind = ' class="n"' * isinstance(span, parts.Amount)
        return f'<a{kind} href="#{span.anchor}">{text}</a>' if span.anchor else text
