"""A page of reference text, and its two forms: for a terminal and as Markdown."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from specengine.output.terminal import Screen, columns

_INDENT = "  "
_NARROWEST_TEXT = 40
_MARKUP_OUTSIDE_CODE = re.compile(r"(`[^`]*`)|([\\*_<\[\]])")


class Heading(NamedTuple):
    text: str


class Code(NamedTuple):
    text: str
    language: str


class Listing(NamedTuple):
    """A table whose first `code_columns` hold names or formulas. Its last column may be long."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    code_columns: int = 1


class Equations(NamedTuple):
    """Formulas, each under a line that says what it is."""

    entries: Sequence[tuple[str, str]]


Part = str | Heading | Code | Listing | Equations


class Page(NamedTuple):
    title: str
    parts: Sequence[Part]


def as_text(page: Page, screen: Screen) -> str:
    lines, after_heading = [screen.paint(page.title, "strong")], False
    for part in page.parts:
        lines += [""] * (not after_heading)
        lines += _text_lines(part, screen)
        after_heading = isinstance(part, Heading)
    return "\n".join(lines)


def _text_lines(part: Part, screen: Screen) -> Iterator[str]:
    match part:
        case Heading(text):
            yield screen.paint(text, "strong")
        case Code(text):
            yield from (f"{_INDENT}{line}".rstrip() for line in text.splitlines())
        case Listing():
            yield from _text_table(part, screen)
        case Equations(entries):
            for caption, equation in entries:
                yield from (screen.paint(line, "faint") for line in screen.paragraph(caption, _INDENT))
                yield from screen.formula(equation, _INDENT * 2)
        case str():
            yield from screen.paragraph(part, _INDENT)


def _text_table(listing: Listing, screen: Screen) -> Iterator[str]:
    """The last column wraps beside the others or, on a narrow screen, goes under them."""
    rows = [listing.headings, *listing.rows]
    used = [at for at in range(len(listing.headings) - 1) if any(row[at] for row in listing.rows)]
    leads = columns(([row[at] for at in used] for row in rows), _INDENT)
    margin = max(map(len, leads)) + 2
    for number, (lead, row) in enumerate(zip(leads, rows, strict=True)):
        if screen.width - margin >= _NARROWEST_TEXT:
            lines = screen.paragraph(row[-1], lead.ljust(margin), " " * margin) or [lead]
        else:
            lines = [lead, *(screen.paragraph(row[-1], _INDENT * 3) if number else ())]
        yield from lines if number else (screen.paint(line, "faint") for line in lines)


def as_markdown(page: Page) -> str:
    return "\n\n".join([f"# {_escaped(page.title)}", *map(_markdown, page.parts)]) + "\n"


def _markdown(part: Part) -> str:
    match part:
        case Heading(text):
            return f"## {_escaped(text)}"
        case Code(text, language):
            return f"```{language}\n{text.rstrip()}\n```"
        case Listing(headings, rows, code_columns):
            cells = [[_cell(text, at < code_columns) for at, text in enumerate(row)] for row in rows]
            return "\n".join(f"| {' | '.join(row)} |" for row in (headings, ["---"] * len(headings), *cells))
        case Equations(entries):
            return "\n".join(f"- {_escaped(caption)}\\\n  `{equation}`" for caption, equation in entries)
    return _escaped(part)


def _cell(text: str, is_code: bool) -> str:
    return (f"`{text}`" if is_code and text else _escaped(text)).replace("|", "\\|")


def _escaped(text: str) -> str:
    return _MARKUP_OUTSIDE_CODE.sub(lambda found: found[1] or f"\\{found[2]}", text)
