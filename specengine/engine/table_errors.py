"""Limits the errors of one table, so that a fault in every row stays readable."""

from __future__ import annotations

from specengine.base.diagnostics import Diagnostic, Place
from specengine.base.messages import _
from specengine.engine.scope import FailedError, Scope

MOST_ERRORS = 20


def more_errors(place: Place | None) -> Diagnostic:
    return Diagnostic("note", "too-many", _("This table has more errors, not shown"), place)


class TableErrors:
    """Reports a table's errors, though not thousands of them."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._failure: FailedError | None = None
        self._seen: set[Diagnostic] = set()

    def fail(self, failure: FailedError) -> None:
        self._failure = self._failure or failure

    def add(self, found: Diagnostic) -> None:
        self.fail(FailedError(found))
        if found not in self._seen and len(self._seen) <= MOST_ERRORS:
            self._seen.add(found)
            self._scope.report(more_errors(found.place) if len(self._seen) > MOST_ERRORS else found)

    def stop_if_any(self) -> None:
        if self._failure:
            raise self._failure
