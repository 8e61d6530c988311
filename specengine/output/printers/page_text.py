"""Prints a page that is made of a report's parts, such as what `describe` says, for a terminal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from specengine.document.parts import Code, Grid, Heading, Legend, Paragraph, Part, Spans, Verbatim
from specengine.output.terminal import Screen, columns

_INDENT = "  "
_NARROWEST_TEXT = 40


def page_text(page: Sequence[Part], screen: Screen) -> str:
    lines, is_set_apart = list[str](), False
    for part in page:
        lines += [""] * is_set_apart
        lines += _lines(part, screen)
        is_set_apart = not isinstance(part, Heading) or part.level == 0
    return "\n".join(lines)


def _lines(part: Part, screen: Screen) -> Iterator[str]:
    match part:
        case Heading():
            yield screen.paint(part.title, "strong")
        case Paragraph(spans):
            yield from screen.paragraph(_text(spans), _INDENT)
        case Verbatim(lines):
            yield from (f"{_INDENT}{line}".rstrip() for line in lines)
        case Grid():
            yield from _table([part.header, *(row.cells for row in part.rows)], screen)
        case Legend(_lead, entries):
            for formula, caption in entries:
                yield from (screen.paint(line, "faint") for line in screen.paragraph(_text(caption), _INDENT))
                yield from screen.formula(_text(formula), _INDENT * 2)


def _table(cells: Sequence[Sequence[Spans]], screen: Screen) -> Iterator[str]:
    """The last column wraps beside the others or, on a narrow screen, goes under them."""
    rows = [list(map(_text, row)) for row in cells]
    used = [at for at in range(len(rows[0]) - 1) if any(row[at] for row in rows[1:])]
    leads = columns(([row[at] for at in used] for row in rows), _INDENT)
    margin = max(map(len, leads)) + 2
    for number, (lead, row) in enumerate(zip(leads, rows, strict=True)):
        if screen.width - margin >= _NARROWEST_TEXT:
            lines = screen.paragraph(row[-1], lead.ljust(margin), " " * margin) or [lead]
        else:
            lines = [lead, *(screen.paragraph(row[-1], _INDENT * 3) if number else ())]
        yield from lines if number else (screen.paint(line, "faint") for line in lines)


def _text(spans: Spans) -> str:
    """Code is quoted where it stands among other words."""
    return "".join(
        f"`{it.text}`" if type(it) is Code and len(spans) > 1 else getattr(it, "text", str(it)) for it in spans
    )
