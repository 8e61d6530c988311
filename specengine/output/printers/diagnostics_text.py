"""Diagnostics as a compiler prints them: the message, the line underlined, and the remedy."""

from __future__ import annotations

import linecache
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import TYPE_CHECKING

from specengine.base.diagnostics import SEVERITIES, Diagnostic, Place
from specengine.base.messages import _
from specengine.maths.locale import Locale
from specengine.output.terminal import Screen, Tone

if TYPE_CHECKING:
    from specengine.engine.results import Results

_TONES: dict[str, Tone] = {"error": "bad", "warning": "doubt", "note": "accent"}
_MOST_SHOWN = 50
_CONTEXT = 90


def render_diagnostics(
    diagnostics: Iterable[Diagnostic], locale: Locale, results: Results | None = None, screen: Screen | None = None
) -> str:
    """`results` supplies the lines to quote. Past fifty, errors come first and the rest are counted."""
    found, screen = list(diagnostics), screen or Screen()
    shown = found if len(found) <= _MOST_SHOWN else sorted(found, key=lambda it: it.severity != "error")[:_MOST_SHOWN]
    parts = ["\n".join(_lines(diagnostic, locale, results, screen)) for diagnostic in shown]
    if len(found) > len(shown):
        parts.append(locale.text(_("… and {count} more", count=len(found) - len(shown))))
    return "\n\n".join(parts)


def _lines(diagnostic: Diagnostic, locale: Locale, results: Results | None, screen: Screen) -> Iterator[str]:
    severity, code, message, place, hint, related = diagnostic
    tone = _TONES[severity]
    if results is not None:
        from specengine.engine.spec_locale import spec_locale  # A usage error should not wait for the engine to load.

        locale = spec_locale(locale, results, diagnostic)
    heading = screen.paint(f"{locale.text(SEVERITIES[severity])}[{code}]", tone)
    yield from screen.line(f"{heading}: {screen.paint(locale.text(message), 'strong')}", "    ")
    marks = [(other, "^" if other == place else "-", locale.text(remark)) for other, remark in related]
    if place and (not related or related[0].place != place):
        marks.insert(0, (place, "^", ""))
    gutter = " " * max((len(str(at.line)) for at, _mark, _remark in marks), default=0)
    for at, mark, remark in marks:
        file = results.path_of(at.file) if results else at.file
        yield f"{gutter}--> {at._replace(file=file)}" + (f":{at.column}" if at.sheet is None else "")
        quoted = quote(at, results) if severity != "note" else None
        if quoted is None:
            yield from [f"{gutter} | {remark}"] * bool(remark)
            continue
        line, start, length = quoted
        yield f"{at.line:>{len(gutter)}} | {line}"
        underline = screen.paint(f"{mark * length} {remark}".rstrip(), tone if mark == "^" else "accent")
        yield f"{gutter} | {' ' * start}{underline}"
    if hint:
        yield from screen.line(f"{gutter} = {locale.text(_('hint'))}: {locale.text(hint)}", f"{gutter}   ")


def quote(place: Place, results: Results | None) -> tuple[str, int, int] | None:
    """The line, cut down if it is long, with where to underline it."""
    text = results.text_of(place.file) if results else None
    if text is not None:
        line = next(iter(_split(text)[place.line - 1 : place.line]), "")
    else:
        line = linecache.getline(place.file, place.line) if place.file.endswith(".py") else ""
    line = line.rstrip().replace("\t", " ")
    if not line:
        return None
    start = min(place.column - 1, len(line))
    length = max(1, min(place.length, len(line) - start, 2 * _CONTEXT))
    first, last = max(0, start - _CONTEXT), start + length + _CONTEXT
    return "…" * bool(first) + line[first:last] + "…" * (last < len(line)), start - first + bool(first), length


@lru_cache(maxsize=4)
def _split(text: str) -> list[str]:
    return text.split("\n")
