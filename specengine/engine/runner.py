"""`Engine`: loads the plugins, and takes a spec from its file to its results."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path

from specengine.base.diagnostics import Diagnostic, raise_first_error
from specengine.engine import overrides
from specengine.engine.document_details import template_errors
from specengine.engine.evaluation import Evaluation
from specengine.engine.method_proof import prove
from specengine.engine.on_demand import Progress
from specengine.engine.overrides import Settings
from specengine.engine.results import Results
from specengine.engine.shipped_methods import add_shipped_methods
from specengine.engine.survey import survey
from specengine.maths.locale import Locale
from specengine.plugin.hosting import load_plugins
from specengine.plugin.registry import Vocabulary
from specengine.spec.method_search import ONLY_METHODS
from specengine.spec.model import Spec
from specengine.spec.model_builder import read_spec
from specengine.spec.spec_files import SpecFiles

SpecPath = str | os.PathLike[str]


class Engine:
    """`plugins` are files, folders, modules, or objects with the hook; `installed` adds those with entry points.

    `allow_outside` lets a spec include files and tables from outside its own folder.
    """

    def __init__(self, plugins: Iterable[object] = (), *, installed: bool = True, allow_outside: bool = False) -> None:
        registries, failures = load_plugins(plugins, installed)
        if shipping := [plugin for plugin in registries if plugin.method_files]:
            so_far = Vocabulary(registries)
            failures += [found for plugin in shipping for found in add_shipped_methods(plugin, so_far)]
        self.vocabulary = Vocabulary(registries)
        self.diagnostics: tuple[Diagnostic, ...] = (*failures, *self.vocabulary.diagnostics)
        """What went wrong in loading the plugins."""
        self.allow_outside = allow_outside

    def locale(self, lang: str = "en") -> Locale:
        return Locale(lang, self.vocabulary.catalogue)

    def load(self, path: SpecPath, *, text: str | None = None, unsaved: Mapping[Path, str] | None = None) -> Spec:
        """Read a spec. `text` is used in place of its file, and `unsaved` in place of files that it includes."""
        texts = {**(unsaved or {}), **({} if text is None else {Path(path): text})}
        files = SpecFiles(Path(path), self.allow_outside, texts)
        return read_spec(files, self.vocabulary, partial(prove, self.vocabulary))

    def run(
        self,
        spec: Spec | SpecPath,
        *,
        scenario: str | None = None,
        set: Settings = (),
        strict: bool = False,
        searches: bool = True,
        on_progress: Progress | None = None,
    ) -> Results:
        """Work everything out. `set` overrides fields: `{"hump.trains": 30}` or `["hump.trains=30"]`."""
        spec = spec if isinstance(spec, Spec) else self.load(spec)
        before = (*self.diagnostics, *spec.diagnostics)
        if spec.station is None:
            return Results(spec, self.vocabulary, None, [], before, scenario, strict)
        tracking = bool(spec.scenarios)  # So that a comparison need not repeat what a scenario leaves alone.
        evaluation = Evaluation(spec, self.vocabulary, searches=searches, tracking=tracking, on_progress=on_progress)
        blocks = survey(evaluation.station) if overrides.apply(evaluation, scenario, set) else []
        return Results(spec, self.vocabulary, evaluation, blocks, before, scenario, strict)

    def check(
        self, spec: Spec | SpecPath, *, scenario: str | None = None, set: Settings = (), strict: bool = False
    ) -> Results:
        """Validate a spec and its scenarios, or a file of methods, without searches. It gives diagnostics only."""
        base = self.run(spec, scenario=scenario, set=set, searches=False)
        found = [it for it in base.diagnostics if it.code != ONLY_METHODS] + template_errors(base)
        for name in () if scenario is not None or base.errors else base.spec.scenarios:
            changed = self.run(base.spec, scenario=name, set=set, searches=False)
            found += changed.errors + template_errors(changed)
        return Results(base.spec, self.vocabulary, base.evaluation, [], found, scenario, strict)

    def evaluate(
        self,
        spec: Spec | SpecPath,
        *,
        scenario: str | None = None,
        set: Settings = (),
        on_progress: Progress | None = None,
    ) -> Evaluation:
        """A station to put questions to: nothing is worked out until asked for, and `assign` changes an input.

        Raises SpecError if the spec cannot be read.
        """
        spec = spec if isinstance(spec, Spec) else self.load(spec)
        raise_first_error((*self.diagnostics, *spec.diagnostics))
        evaluation = Evaluation(spec, self.vocabulary, tracking=True, on_progress=on_progress)
        overrides.apply(evaluation, scenario, set)
        raise_first_error(evaluation.diagnostics)
        return evaluation


def run(
    spec: SpecPath,
    *,
    text: str | None = None,
    scenario: str | None = None,
    set: Settings = (),
    strict: bool = False,
    plugins: Iterable[object] = (),
    allow_outside: bool = False,
) -> Results:
    """Run a spec with the installed plugins and any others. `text` is used in place of the file's contents."""
    engine = Engine(plugins, allow_outside=allow_outside)
    return engine.run(engine.load(spec, text=text), scenario=scenario, set=set, strict=strict)


def check(spec: SpecPath, *, plugins: Iterable[object] = (), allow_outside: bool = False) -> list[Diagnostic]:
    """What is wrong with a spec or its scenarios."""
    return Engine(plugins, allow_outside=allow_outside).check(spec).diagnostics
