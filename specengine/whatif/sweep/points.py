"""`Sweep`: works results out over a grid of inputs, one point at a time."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, islice
from typing import Any, NamedTuple

from specengine.base.diagnostics import Diagnostic, SpecError
from specengine.base.messages import Text, _
from specengine.base.printing import printed
from specengine.engine.evaluation import Evaluation
from specengine.maths.origins import Literal
from specengine.maths.quantities import NAMELESS
from specengine.maths.units import ONE
from specengine.maths.values import Value
from specengine.plugin.chart_descriptions import Chart
from specengine.whatif.derivation_inputs import is_unproved, searches_behind
from specengine.whatif.study import MISTAKES, Study
from specengine.whatif.sweep.levels import Axis, Levels, read_axis, require_within_limit
from specengine.whatif.varied_input import Input

_SWEEPING = _("Points")
_MOST_LOOKED_AHEAD = 1000
_MOST_WARNINGS = 20


class Point(NamedTuple):
    """A result that cannot be computed here is None, and has its reason in the same place among `reasons`."""

    varied: tuple[Value, ...]
    shown: tuple[Value | None, ...]
    reasons: tuple[Text | None, ...]

    @property
    def reason(self) -> Text | None:
        """All the reasons together; None if every result is there."""
        return _joined(filter(None, self.reasons)) if any(self.reasons) else None


class Sweep:
    """Iterate over it for the points, the last varied input changing fastest. No point is kept."""

    def __init__(self, study: Study, vary: Iterable[tuple[str, Levels]], show: Iterable[str]) -> None:
        self.study = study
        self._unused: Evaluation | None = study.evaluation()
        self.axes = [read_axis(Input(self._unused, path), levels) for path, levels in vary]
        self.varied = [axis.input.path for axis in self.axes]
        self.shown = [self._unused.english_path(path) for path in show]
        if not self.varied or not self.shown:
            raise SpecError("missing-input", _("A sweep needs an input to vary and a result to show"))
        if twice := next((path for path in self.varied if self.varied.count(path) > 1), None):
            raise SpecError("duplicate", _("`{path}` is varied twice", path=twice), hint=_("Join the two lists"))
        require_within_limit(math.prod(axis.size for axis in self.axes))
        self._findings = _Findings(self.shown)

    def __len__(self) -> int:
        return math.prod(axis.size for axis in self.axes)

    def __iter__(self) -> Iterator[Point]:
        evaluation, self._unused = self._unused or self.study.evaluation(), None
        findings = self._findings = _Findings(self.shown)
        size, progress = len(self), self.study.on_progress
        for done, varied in enumerate(_visits(evaluation, self.axes)):
            if progress:
                progress(_SWEEPING, done, size)
            point = self._point(evaluation, varied, is_first=done == 0)
            findings.add(point, evaluation.diagnostics)
            yield point

    @property
    def failures(self) -> int:
        """How many of the points so far lack a result."""
        return self._findings.failures

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """What the points so far have to be warned of, each kind once. It is an error if none has any result."""
        doubts = dict.fromkeys(doubt for axis in self.axes for doubt in axis.input.doubts)
        return [*doubts, *self._findings.diagnostics(self.varied)]

    def with_examples(self) -> tuple[list[Value | None], Iterator[Point]]:
        """The points, and a value of each shown column to take its unit from."""
        points, ahead = iter(self), list[Point]()
        examples: list[Value | None] = [None] * len(self.shown)
        for point in islice(points, _MOST_LOOKED_AHEAD):
            ahead.append(point)
            examples = [new if old is None else old for old, new in zip(examples, point.shown, strict=True)]
            if all(example is not None for example in examples):
                break
        else:
            pairs = zip(examples, self.shown, strict=True)
            examples = [self._as_stated(path) if example is None else example for example, path in pairs]
        return examples, chain(ahead, points)

    def rows(self, lang: str = "en") -> Iterator[list[Any]]:
        """What `--format json` prints: the header, and then each point in plain numbers."""
        return printed("data_rows", self, self.study.engine.locale(lang))

    def chart(self) -> Chart:
        """The results against the first varied input that is a number."""
        return printed("sweep_chart", self)

    def save(self, path: str | os.PathLike[str], lang: str = "en", *, format: str | None = None) -> None:
        """Write a .csv, .json, .xlsx, .svg or .png file. `format="excel-csv"` suits Russian or Ukrainian Excel."""
        printed("save_sweep", self, path, self.study.engine.locale(lang), format)

    def __repr__(self) -> str:
        return f"<Sweep of {', '.join(self.shown)} over {', '.join(self.varied)}: {len(self)} points>"

    @cached_property
    def _untouched(self) -> Evaluation:
        return self.study.evaluation()

    def _as_stated(self, path: str) -> Value | None:
        try:
            return self._untouched[path]
        except SpecError:
            return None

    def _point(self, evaluation: Evaluation, varied: Sequence[Value | str], is_first: bool) -> Point:
        reasons: list[Text] = []
        values = tuple(
            _accepted(evaluation, axis, level, reasons) for axis, level in zip(self.axes, varied, strict=True)
        )
        if reasons:
            return Point(values, (None,) * len(self.shown), (_joined(reasons),) * len(self.shown))
        shown: list[Value | None] = []
        why: list[Text | None] = []
        for path in self.shown:
            try:
                shown.append(evaluation[path])
                why.append(None)
            except SpecError as error:
                if is_first and error.diagnostic.code in MISTAKES:
                    raise
                shown.append(None)
                why.append(error.diagnostic.message)
        return Point(values, tuple(shown), tuple(why))


def _visits(evaluation: Evaluation, axes: Sequence[Axis]) -> Iterator[tuple[Value | str, ...]]:
    """Assign each point of the grid in turn, touching only the inputs that change."""
    if not axes:
        yield ()
        return
    last = axes[-1]
    for before in _visits(evaluation, axes[:-1]):
        for position in range(last.size):
            level = last.level(position)
            if isinstance(level, str):
                evaluation.assign(last.input.path, level)
            else:
                last.input.assign(*level, evaluation)
            yield (*before, level if isinstance(level, str) else last.input.value(level[0]))


def _accepted(evaluation: Evaluation, axis: Axis, level: Value | str, reasons: list[Text]) -> Value:
    """A level as a value. One that its field refuses spoils the point, even for results that do not use it."""
    if axis.input.holds_a_value:
        try:
            found = evaluation[axis.input.path]
        except SpecError as error:
            reasons.append(error.diagnostic.message)
        else:
            return found if isinstance(level, str) else level
    return Value(level, ONE, Literal(), NAMELESS) if isinstance(level, str) else level


def _joined(reasons: Iterable[Text]) -> Text:
    joined, *rest = dict.fromkeys(reasons)
    for reason in rest:
        joined = _("{first}; {second}", first=joined, second=reason)
    return joined


class _Findings:
    """What is worth saying about the points so far, in constant memory."""

    def __init__(self, shown: Sequence[str]) -> None:
        self.points = self.failures = self._unproved = 0
        self._shown = shown
        self._first_reason: Text | None = None
        self._firsts: list[Value | None] = [None] * len(shown)
        self._has_changed = [False] * len(shown)
        self._has_searches = False
        self._warnings: dict[object, tuple[Diagnostic, Point, int]] = {}

    def add(self, point: Point, diagnostics: Sequence[Diagnostic]) -> None:
        self.points += 1
        if point.reason is not None:
            self.failures += 1
            self._first_reason = self._first_reason or point.reason
        for position, value in enumerate(point.shown):
            if self._firsts[position] is None and value is not None:
                self._firsts[position] = value
                self._has_searches = self._has_searches or bool(searches_behind(value))
            elif value is not self._firsts[position]:
                self._has_changed[position] = True
        if self._has_searches:
            self._unproved += is_unproved(*(value for value in point.shown if value is not None))
        if diagnostics:
            for key, found in {(it.code, it.place): it for it in diagnostics if it.severity != "error"}.items():
                if key in self._warnings or len(self._warnings) < _MOST_WARNINGS:
                    first, where, count = self._warnings.get(key, (found, point, 0))
                    self._warnings[key] = (first, where, count + 1)

    def diagnostics(self, varied: Sequence[str]) -> Iterator[Diagnostic]:
        for found, point, count in self._warnings.values():
            where = [_("{path} = {value}", path=it[0], value=it[1]) for it in zip(varied, point.varied, strict=True)]
            message = _(
                "{problem} (first at {point}; points in all: {count})", problem=found.message, point=where, count=count
            )
            yield found if found.severity == "note" and count == self.points else found._replace(message=message)
        if self._unproved:
            message = _("A search's answer is not proved best; points: {count}", count=self._unproved)
            yield Diagnostic("warning", "not-proved", message)
        if self.points and all(first is None for first in self._firsts):
            yield Diagnostic("error", "no-result", _("No point can be computed: {why}", why=self._first_reason))
        elif self.failures:
            message = _("Points that cannot be computed: {count} of {all}", count=self.failures, all=self.points)
            yield Diagnostic("warning", "not-computed", message, hint=_("The first: {why}", why=self._first_reason))
        elif self.points > 1:
            for path in (path for path, changed in zip(self._shown, self._has_changed, strict=True) if not changed):
                message = _("`{path}` does not depend on {others}", path=path, others=[f"`{it}`" for it in varied])
                hint = _("`specengine sensitivity SPEC {path}` lists what it depends on", path=path)
                yield Diagnostic("warning", "independent", message, hint=hint)
