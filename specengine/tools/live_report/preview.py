"""Runs a spec again whenever one of its files is saved, and replaces the page that is being served."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from specengine.base.diagnostics import Diagnostic, SpecError, distinct, own_fault
from specengine.engine.on_demand import Progress
from specengine.engine.results import Results
from specengine.maths.locale import Locale
from specengine.output.reports import render_report
from specengine.tools.live_report.page_server import PageServer
from specengine.tools.live_report.preview_pages import problems_page, report_page
from specengine.tools.live_report.watch import Watch

_PAUSE_SECONDS = 0.1


class Outcome(NamedTuple):
    """`results` is None after a fault of our own."""

    results: Results | None
    diagnostics: list[Diagnostic]


class _Outdated(BaseException):
    """Ends a search whose input has changed. Not an Exception, so that no plugin catches it."""


class Preview:
    """`run` works the spec out, and reports the progress of its searches."""

    def __init__(
        self,
        spec: Path,
        run: Callable[[Progress], Results],
        server: PageServer,
        locale: Locale,
        style: str | None = None,
    ) -> None:
        self._style = style
        self._spec, self._run, self._server, self._locale = spec, run, server, locale
        self._watch = Watch([spec])
        self._next_look = 0.0

    def outcomes(self) -> Iterator[Outcome]:
        """One for the files as they are, and one after each save, for ever."""
        while True:
            self._watch = Watch(self._watch.files)
            with suppress(_Outdated):
                yield self._renew()
                while not self._watch.has_changed():
                    time.sleep(_PAUSE_SECONDS)
            self._server.page = self._server.page._replace(is_outdated=True)
            time.sleep(_PAUSE_SECONDS / 2)  # An editor may empty a file, or remove it, before it writes.

    def _renew(self) -> Outcome:
        results, report, failures = None, None, []
        try:
            results = self._run(self._stop_if_outdated)
            report = render_report(results, ".html", lang=self._locale.language, style=self._style)
        except SpecError as error:
            failures.append(error.diagnostic)
        except Exception as error:
            if os.environ.get("SPECENGINE_DEBUG"):
                raise
            failures.append(own_fault(error))
        if results:  # Only now, since the report runs the scenarios, and they may have tables of their own.
            self._watch.keep_to(results.spec.files.wanted)
        diagnostics = distinct([*(results.diagnostics if results else ()), *failures])
        if report is None:
            self._server.page = problems_page(self._spec.name, diagnostics, results, self._locale)
        else:
            self._server.page = report_page(report, self._locale)
        return Outcome(results, diagnostics)

    def _stop_if_outdated(self, *_progress: object) -> None:
        if time.monotonic() >= self._next_look:
            self._next_look = time.monotonic() + _PAUSE_SECONDS
            if self._watch.has_changed():
                raise _Outdated
