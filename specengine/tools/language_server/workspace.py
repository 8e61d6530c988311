"""Keeps the files that are open in the editor, finds the spec that each belongs to, and evaluates it."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from itertools import chain
from pathlib import Path

from specengine.base import limits
from specengine.base.diagnostics import Diagnostic, SpecError
from specengine.base.file_reading import read_source
from specengine.base.messages import _
from specengine.engine.results import Results
from specengine.engine.runner import Engine
from specengine.spec.model import Spec
from specengine.spec.syntax.keywords import any_spelling
from specengine.spec.syntax.nodes import spell_name
from specengine.tools.live_report.watch import Watch

_STATION = re.compile(rf"^[^\S\n]*\ufeff?{any_spelling('station')}\b(?!\s*[=.])", re.MULTILINE)


def normal(path: Path) -> Path:
    return Path(os.path.abspath(path))


class Analysis:
    """One spec, worked out without its searches.

    A `loose` file is one that no spec includes: a station is made up round it, in a `main` that does not exist.
    """

    def __init__(self, engine: Engine, main: Path, texts: Mapping[Path, str], loose: Path | None = None) -> None:
        self.engine, self.main, self.texts, self.loose = engine, main, texts, loose
        self._watch = Watch([main])
        self._scenario_errors: dict[str, list[Diagnostic]] = {}
        self.results = self._run(self.load())

    @property
    def diagnostics(self) -> list[Diagnostic]:
        return [*self.results.diagnostics, *chain.from_iterable(self._scenario_errors.values())]

    def name_of(self, path: Path) -> str | None:
        """The name that places give a file, if the spec reads it."""
        return next((name for name, file in self.results.spec.files.read.items() if normal(file.path) == path), None)

    def load(self, changed: Mapping[Path, str] | None = None) -> Spec:
        texts = {**self.texts, **(changed or {})}
        if self.loose:
            quoted = spell_name(f"./{self.loose.name}")
            texts[self.main] = f"station {spell_name(self.loose.stem)} {{ include {quoted} }}"
        return self.engine.load(self.main, unsaved=texts)

    def renew(self) -> None:
        """Scenarios wait for `check_a_scenario`, but for those that had errors: they should not blink with each key."""
        faulty = [name for name, errors in self._scenario_errors.items() if errors]
        self._watch = Watch(self._watch.files)
        self.results = self._run(self.load())
        self._scenario_errors = {name: self._errors_in(name) for name in self._scenarios if name in faulty}

    def check_a_scenario(self) -> bool:
        """False if none was left to check."""
        name = next((name for name in self._scenarios if name not in self._scenario_errors), None)
        if name is not None:
            self._scenario_errors[name] = self._errors_in(name)
        return name is not None

    def wants(self, path: Path) -> bool:
        return path in self._watch.files

    def has_changed_on_disk(self) -> bool:
        return self._watch.has_changed()

    @property
    def _scenarios(self) -> list[str]:
        """An error of the base would only be found again in each."""
        return [] if self.results.errors else list(self.results.spec.scenarios)

    def _errors_in(self, name: str) -> list[Diagnostic]:
        errors = self._run(self.results.spec, name).errors
        return [
            error._replace(message=_("In the scenario «{name}»: {problem}", name=name, problem=error.message))
            for error in errors
        ]

    def _run(self, spec: Spec, scenario: str | None = None) -> Results:
        results = self.engine.run(spec, scenario=scenario, searches=False)
        if spec.station:  # A spec that cannot be read for the moment keeps the files that it had.
            self._watch.keep_to(map(normal, spec.files.wanted))
        return results


class Workspace:
    """Nothing is worked out until `analyses` is asked for."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.texts: dict[Path, str] = {}
        self._analyses: dict[Path, Analysis] = {}
        """By open file. The files of one spec share an analysis."""
        self._outdated: set[Analysis] = set()

    def change(self, path: Path, text: str | None) -> None:
        """None closes the file."""
        if text is None:
            self.texts.pop(path, None)
            self._analyses.pop(path, None)
        else:
            self.texts[path] = text
        self._outdated.update(analysis for analysis in self._analyses.values() if analysis.wants(path))

    def notice_saves(self) -> bool:
        """Whether a file has changed on disk, as when a spreadsheet saves a table."""
        self._outdated.update(it for it in set(self._analyses.values()) if it.has_changed_on_disk())
        return bool(self._outdated)

    def analysis_of(self, path: Path) -> Analysis:
        self.analyses()
        return self._analyses[path]

    def analyses(self) -> list[Analysis]:
        for analysis in self._outdated.intersection(self._analyses.values()):
            analysis.renew()
        self._outdated.clear()
        for path in sorted(self.texts, key=lambda path: not self._is_station(path)):
            self._analyses[path] = self._own(path) if self._is_station(path) else self._including(path)
        return list(dict.fromkeys(self._analyses.values()))

    def _is_station(self, path: Path) -> bool:
        return bool(_STATION.search(self.texts[path]))

    def _own(self, main: Path) -> Analysis:
        known = (analysis for analysis in self._analyses.values() if analysis.main == main)
        return next(known, None) or Analysis(self.engine, main, self.texts)

    def _including(self, path: Path) -> Analysis:
        """A spec in hand that includes the file, or else one on disk, or else the file on its own."""
        current = self._analyses.get(path)
        for analysis in filter(None, (current, *self._analyses.values())):
            if analysis.wants(path) and analysis.main != path and not analysis.loose:
                return analysis
        if current and current.loose == path:
            return current
        for main in self._specs_above(path):
            if path in map(normal, self.engine.load(main, unsaved=self.texts).files.wanted):
                return self._own(main)
        return Analysis(self.engine, path.with_name(f"{path.name}.station"), self.texts, loose=path)

    def _specs_above(self, path: Path) -> Iterator[Path]:
        """A spec's files lie in its own folder or below, so it lies in theirs or above."""
        for folder in path.parents:
            try:
                files = sorted(set(folder.glob("*.station")) - self.texts.keys())
            except OSError:
                continue
            yield from filter(_may_include, files)


def _may_include(file: Path) -> bool:
    try:
        text = read_source(file, file.name, limits.SPEC_BYTES)[0].text or ""
    except SpecError:
        return False
    return "include" in text and bool(_STATION.search(text))
