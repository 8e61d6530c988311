"""The cover or the title page of a Word report, and its contents."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from specengine.document import Document, parts
from specengine.engine.document_details import Details
from specengine.output.docx import markup
from specengine.output.docx.markup import TAB, paragraph, run, spacer, twips
from specengine.output.title_blocks import title_points

SpanWriter = Callable[[parts.Spans], str]
_UNDERLINED = '<w:tcBorders><w:bottom w:val="single" w:sz="4" w:space="0" w:color="auto"/></w:tcBorders>'
_AT_THE_BOTTOM_MARGIN = 'w:hAnchor="margin" w:vAnchor="margin" w:xAlign="center" w:yAlign="bottom"'
_AT_THE_FOOT = '<w:vAlign w:val="bottom"/>'


def cover(document: Document, written: SpanWriter) -> Iterator[str]:
    kind, title, outcome, facts, signatures, _contents = document.cover
    lines = [paragraph("Cover", written(fact)) for fact in ([outcome], *facts)]
    if document.details is not None:
        yield from _title_page(document, document.details, "".join(lines))
        return
    height = document.page.height * document.has_title_sheet
    yield paragraph("Subtitle", run(kind), _before(height * 0.2745)) + paragraph("Title", run(title))
    yield from lines
    yield paragraph("Cover", "", _before(height * 0.205)) * document.has_title_sheet
    yield from (paragraph("Signature", run(f"{role} ") + TAB) for role in signatures)


def contents(document: Document, written: SpanWriter, starts_a_page: bool) -> Iterator[str]:
    yield paragraph("TOCHeading", run(document.cover.contents), markup.NEW_PAGE * starts_a_page)
    # A template's own styles for the contents may have no place for the number.
    tab = f'<w:tabs><w:tab w:val="right" w:leader="dot" w:pos="{twips(document.page.width)}"/></w:tabs>'
    for heading in (part for part in document.parts if isinstance(part, parts.Heading)):
        # Only a word processor knows the page numbers, so it is asked to fill their fields on opening.
        page = markup.field(f"PAGEREF _{heading.anchor} \\h", " ")
        entry = written([parts.Link(heading.title, heading.anchor)]) + TAB + page
        yield paragraph(f"TOC{min(heading.level, parts.DEEPEST_HEADING)}", entry, tab * bool(document.template))


def _title_page(document: Document, details: Details, facts: str) -> Iterator[str]:
    page, title = document.page, document.cover.title
    points = title_points(title)
    gap = page.height * (0.08 if len(title + details.organisation + details.designation) < 250 else 0.02)
    yield paragraph("Cover", run(details.organisation))
    yield paragraph("Subtitle", run(document.cover.kind), _before(2.5 * gap))
    yield paragraph("Title", run(title, look=markup.type_size(points) * (points < 20)))
    yield paragraph("Designation", run(details.designation)) + facts
    yield paragraph("Cover", "", _before(gap))
    widths = [page.width * share for share in (0.22, 0.3, 0.03, 0.45)]
    rows = []
    for role, name in zip(document.cover.signatures, details.signers, strict=True):
        cells = zip(widths, (role, "", "", name), ("", _UNDERLINED, "", ""), strict=True)
        written = (markup.cell(size, paragraph("Signer", run(it)), rule + _AT_THE_FOOT) for size, it, rule in cells)
        rows.append(markup.row(written))
    yield markup.table(widths, rows, is_ruled=False)
    if document.template:  # Its footer may stand anywhere.
        yield paragraph("Cover", run(details.imprint), _before(gap))
        return
    foot = f'<w:framePr w:w="{twips(page.width)}" {_AT_THE_BOTTOM_MARGIN}/>'
    yield spacer(1) + paragraph("Cover", run(details.imprint), foot) + spacer(1)


def _before(millimetres: float) -> str:
    return f'<w:spacing w:before="{twips(millimetres)}"/>' * bool(millimetres)
