"""Turns a spec's errors, warnings and failing rules into editor diagnostics, each for the file that shows it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from lsprotocol import types

from specengine.base.diagnostics import Diagnostic, Place, Related, distinct
from specengine.base.messages import _
from specengine.engine.spec_locale import spec_locale
from specengine.engine.wording import STATUSES, verdict_detail
from specengine.maths.locale import Locale
from specengine.spec.method_search import holds_only_methods
from specengine.tools.language_server.locations import Locations
from specengine.tools.language_server.outline import mentions
from specengine.tools.language_server.workspace import Analysis

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}
_MOST_PUBLISHED = 200


class Problems:
    def __init__(self, analysis: Analysis, locations: Locations, locale: Locale) -> None:
        self._analysis, self._results = analysis, analysis.results
        self._locations, self._locale = locations, locale

    def __iter__(self) -> Iterator[tuple[str, types.Diagnostic]]:
        """Each with its file's URI."""
        found = distinct([*self._analysis.diagnostics, *self._verdicts(), *self._looseness()])
        for diagnostic in sorted(found, key=lambda it: it.severity != "error")[:_MOST_PUBLISHED]:
            place = diagnostic.place
            if location := place and self._locations.of(place):
                yield location.uri, self._converted(diagnostic, location.range)
            if not (place and location and (self._is_in_sight(place) or diagnostic.severity == "note")):
                yield from self._echo(diagnostic)

    def _verdicts(self) -> Iterator[Diagnostic]:
        for verdict in self._results.verdicts:
            if verdict.status in ("fail", "warn"):
                detail = verdict_detail(verdict, self._locale)
                text = f"{self._locale.text(STATUSES[verdict.status])}: {self._locale.text(verdict.name)}. {detail}"
                yield Diagnostic("warning" if verdict.status == "fail" else "note", verdict.kind, text, verdict.place)

    def _looseness(self) -> Iterator[Diagnostic]:
        name = self._analysis.loose and self._analysis.name_of(self._analysis.loose)
        statements = self._results.spec.files.parsed(name).statements if name else ()
        if self._analysis.loose and not holds_only_methods(statements or ()):
            message = _("This file describes no station, and no spec in its folder or above includes it")
            hint = _("It is checked as if it stood between a station's braces")
            yield Diagnostic("warning", "no-station", message, self._top, hint)

    def _is_in_sight(self, place: Place) -> bool:
        return place.file == self._top.file or self._locations.is_open(place.file)

    def _echo(self, diagnostic: Diagnostic) -> Iterator[tuple[str, types.Diagnostic]]:
        """A problem that would go unseen, on the line that leads to its file, or else on the station's."""
        place = diagnostic.place
        shown = self._mentions.get(place.file, self._top) if place else self._top
        for _step in self._mentions:  # Bounded, since files may include each other.
            if not self._is_in_sight(shown):
                shown = self._mentions.get(shown.file, self._top)
        if place:
            message = f"{place}: {self._locale.text(diagnostic.message)}"
            related = (Related(place, diagnostic.message), *diagnostic.related)
            diagnostic = diagnostic._replace(message=message, related=related)
        if location := self._locations.of(shown):
            yield location.uri, self._converted(diagnostic, location.range)

    @cached_property
    def _mentions(self) -> dict[str, Place]:
        return mentions(self._results)

    @cached_property
    def _top(self) -> Place:
        spec, loose = self._results.spec, self._analysis.loose
        if loose:
            return Place(loose.name)
        return spec.station.place if spec.station else Place(spec.files.main)

    def _converted(self, diagnostic: Diagnostic, range: types.Range) -> types.Diagnostic:
        text = spec_locale(self._locale, self._results, diagnostic).text
        related = [
            types.DiagnosticRelatedInformation(location, text(remark))
            for place, remark in diagnostic.related
            if (location := self._locations.of(place))
        ]
        return types.Diagnostic(
            range,
            "\n".join(map(text, filter(None, (diagnostic.message, diagnostic.hint)))),
            severity=_SEVERITIES[diagnostic.severity],
            code=diagnostic.code,
            source="specengine",
            related_information=related or None,
        )
