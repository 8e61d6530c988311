"""`Study`: a spec under one scenario and one set of overrides, which a what-if study evaluates again and again."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from specengine.base.messages import Text
from specengine.engine import overrides
from specengine.engine.evaluation import Evaluation
from specengine.engine.on_demand import Progress
from specengine.engine.results import Results
from specengine.engine.runner import Engine
from specengine.spec.model import Spec

MISTAKES = frozenset({"syntax", "unknown-name", "unknown-field", "unknown-unit", "missing-unit", "wrong-type", "cycle"})
"""Codes of errors that another value of an input would not mend."""


class Study(NamedTuple):
    """A spec under one scenario and one set of `PATH=VALUE` settings."""

    engine: Engine
    spec: Spec
    scenario: str | None = None
    settings: overrides.Settings = ()
    on_progress: Progress | None = None

    def evaluation(self) -> Evaluation:
        return self.engine.evaluate(self.spec, scenario=self.scenario, set=self.settings, on_progress=self.on_progress)

    def unworked(self) -> Results:
        """What is known before anything is worked out: the files, and what is wrong with them or the settings."""
        vocabulary, evaluation = self.engine.vocabulary, None
        if self.spec.station is not None:
            evaluation = Evaluation(self.spec, vocabulary)
            overrides.apply(evaluation, self.scenario, self.settings)
        found = (*self.engine.diagnostics, *self.spec.diagnostics)
        return Results(self.spec, vocabulary, evaluation, [], found, self.scenario)

    def run(self, more_settings: Iterable[str] = (), searches: bool = True) -> Results:
        settings = (*self.unworked().settings, *more_settings)
        return self.engine.run(
            self.spec, scenario=self.scenario, set=settings, searches=searches, on_progress=self.on_progress
        )

    def progress(self, label: Text, done: int, total: int | None = None) -> None:
        if self.on_progress:
            self.on_progress(label, done, total)
