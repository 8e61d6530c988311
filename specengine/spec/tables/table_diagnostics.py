"""Collects a table's errors and warnings, capped so that a fault in every row of a long log stays readable."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from specengine.base.diagnostics import Diagnostic, Place, Severity
from specengine.base.messages import Text, _

MOST_OF_A_KIND = 20


class Problems:
    def __init__(self) -> None:
        self._kept: list[Diagnostic] = []
        self._counts: Counter[tuple[Severity, str, str]] = Counter()
        self._first_left_out: dict[tuple[Severity, str, str], Place | None] = {}

    def add(self, severity: Severity, code: str, message: Text, place: Place, hint: Text | None = None) -> None:
        self.extend([Diagnostic(severity, code, message, place, hint)])

    def extend(self, diagnostics: Iterable[Diagnostic], column: str = "") -> None:
        for diagnostic in diagnostics:
            kind = (diagnostic.severity, diagnostic.code, column)
            self._counts[kind] += 1
            if self._counts[kind] <= MOST_OF_A_KIND:
                self._kept.append(diagnostic)
            else:
                self._first_left_out.setdefault(kind, diagnostic.place)

    def is_flooded(self, column: str) -> bool:
        """Whether a column has so many bad cells that reading on would tell the user nothing new."""
        return any(
            self._counts["error", code, column] > MOST_OF_A_KIND for code in ("bad-cell", "unknown-unit", "limit")
        )

    def listed(self) -> list[Diagnostic]:
        """In the order of the file."""
        more = _("There is more of the same from here on; only the first {count} are listed", count=MOST_OF_A_KIND)
        left_out = [Diagnostic(kind[0], kind[1], more, place) for kind, place in self._first_left_out.items()]
        return sorted(self._kept + left_out, key=lambda problem: problem.place[1:3] if problem.place else (0, 0))
