"""Builds the live report's HTML pages (the report, the errors, "Calculating…"), each with a reloading script."""

from __future__ import annotations

import secrets
from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from specengine.base.diagnostics import SEVERITIES, Diagnostic, Place
from specengine.base.messages import Text, _
from specengine.maths.locale import Locale
from specengine.output.printers.diagnostics_text import quote
from specengine.output.terminal import printable
from specengine.tools.live_report.page_server import Page

if TYPE_CHECKING:
    from specengine.engine.results import Results

_HERE = Path(__file__).parent
_MOST_SHOWN = 50
_LINES_AROUND = 2
_WIDEST_NEIGHBOUR = 200


def report_page(report: bytes, locale: Locale) -> Page:
    return _live(report, locale, is_report=True)


def waiting_page(name: str, locale: Locale) -> Page:
    return _plain_page(name, _("Calculating…"), "", locale)


def problems_page(name: str, diagnostics: Sequence[Diagnostic], results: Results | None, locale: Locale) -> Page:
    """No figure is left on the screen beside an error: it would be the figure of an earlier text."""
    shown = sorted(diagnostics, key=lambda it: it.severity != "error")[:_MOST_SHOWN]
    parts = [f"<p>{_text(_('The report comes back when they are mended and the file is saved.'), locale)}</p>"]
    parts += ["".join(_problem(diagnostic, results, locale)) for diagnostic in shown]
    if len(diagnostics) > len(shown):
        parts.append(f"<p>{_text(_('… and {count} more', count=len(diagnostics) - len(shown)), locale)}</p>")
    return _plain_page(name, _("The input has errors"), "\n".join(parts), locale)


def _plain_page(name: str, heading: Text, body: str, locale: Locale) -> Page:
    title = f"{_text(name, locale)}: {_text(heading, locale)}"
    html = (
        f'<!DOCTYPE html>\n<html lang="{locale.language}">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n<link rel="icon" href="data:,">\n'
        f"<title>{title}</title>\n<style>\n{(_HERE / 'problems.css').read_text('utf-8')}</style>\n</head>\n"
        f"<body>\n<h1>{title}</h1>\n{body}\n</body>\n</html>\n"
    )
    return _live(html.encode(errors="replace"), locale, is_report=False)


def _live(html: bytes, locale: Locale, is_report: bool) -> Page:
    version = secrets.token_hex(8)
    data = {
        "version": version,
        "shows": "report" if is_report else "message",
        "outdated": _("The files have changed. Calculating again…"),
        "stopped": _("The server has stopped, so this page may be out of date"),
    }
    attributes = "".join(f' data-{name}="{_text(value, locale)}"' for name, value in data.items())
    script = f"<script{attributes}>\n{(_HERE / 'refresh.js').read_text('utf-8')}</script>\n"
    before, closing, after = html.rpartition(b"</body>")
    return Page(before + script.encode() + closing + after, version)


def _problem(diagnostic: Diagnostic, results: Results | None, locale: Locale) -> Iterator[str]:
    severity, code, message, place, hint, related = diagnostic
    yield f'<section class="{severity}"><h2><span>{_text(SEVERITIES[severity], locale)}[{escape(code)}]</span> '
    yield f"{_prose(message, locale)}</h2>"
    for at, remark in [*([(place, "")] if place and (not related or related[0].place != place) else []), *related]:
        yield f'<p class="place">{_text(str(at), locale)} {_prose(remark, locale)}</p>'
        yield from _excerpt(at, results, locale)
    if hint:
        yield f'<p class="hint">{_prose(hint, locale)}</p>'
    yield "</section>"


def _excerpt(place: Place, results: Results | None, locale: Locale) -> Iterator[str]:
    quoted = quote(place, results)
    if quoted is None:
        return
    lines = ((results and results.text_of(place.file)) or "").split("\n", place.line + _LINES_AROUND)
    numbers = range(max(1, place.line - _LINES_AROUND), min(len(lines), place.line + _LINES_AROUND) + 1)
    shown = {number: _text(lines[number - 1][:_WIDEST_NEIGHBOUR].replace("\t", " "), locale) for number in numbers}
    line, start, length = quoted
    before, marked, after = (_text(it, locale) for it in (line[:start], line[start:][:length], line[start + length :]))
    shown[place.line] = f"{before}<mark>{marked or ' '}</mark>{after}"
    yield "<pre>"
    yield from (f'<span data-line="{number}">{text}\n</span>' for number, text in shown.items())
    yield "</pre>"


def _text(text: Text, locale: Locale) -> str:
    return escape(printable(locale.text(text)))


def _prose(text: Text, locale: Locale) -> str:
    parts = _text(text, locale).split("`")
    if len(parts) % 2 == 0:
        return "`".join(parts)
    return "".join(f"<code>{part}</code>" if position % 2 else part for position, part in enumerate(parts))
