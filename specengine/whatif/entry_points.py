"""The functions that start the four studies from Python. Wrong input raises SpecError."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TypedDict, Unpack

from specengine.engine import overrides
from specengine.engine.on_demand import Progress
from specengine.engine.runner import Engine, SpecPath
from specengine.whatif.compare.comparison import ScenarioComparison, compare_results
from specengine.whatif.sensitivity.influences import Sensitivity
from specengine.whatif.solve.solution import Solution
from specengine.whatif.study import Study
from specengine.whatif.sweep.levels import Levels, split_path
from specengine.whatif.sweep.points import Sweep


class Options(TypedDict, total=False):
    """As `run` takes them. An `engine` is used in place of one made from `plugins` and `allow_outside`."""

    text: str
    set: overrides.Settings
    plugins: Iterable[object]
    allow_outside: bool
    engine: Engine
    on_progress: Progress


def compare(
    spec: SpecPath,
    *,
    scenarios: str | Iterable[str] | None = None,
    show: str | Iterable[str] = (),
    everything: bool = False,
    **options: Unpack[Options],
) -> ScenarioComparison:
    """The base beside its scenarios, or beside those named."""
    study = _study(spec, None, options)
    names = None if scenarios is None else _each(scenarios)
    base = study.run().raise_for_errors()
    return compare_results(
        base, scenarios=names, show=_each(show), everything=everything, on_progress=study.on_progress
    )


def sweep(
    spec: SpecPath,
    *,
    vary: Mapping[str, Levels] | str | Iterable[str],
    show: str | Iterable[str],
    scenario: str | None = None,
    **options: Unpack[Options],
) -> Sweep:
    """Results over a grid: `vary={"hump.trains": range(20, 41), "cycle.humping_speed": "4..8:0.5 km/h"}`."""
    axes = vary.items() if isinstance(vary, Mapping) else map(split_path, _each(vary))
    return Sweep(_study(spec, scenario, options), axes, _each(show))


def solve(
    spec: SpecPath,
    path: str,
    *,
    so_that: str,
    between: str | None = None,
    scenario: str | None = None,
    **options: Unpack[Options],
) -> Solution:
    """The value of the input at `path` that meets a condition, such as `"hump.capacity = 90 trains/day"`."""
    return Solution(_study(spec, scenario, options), path, so_that, between)


def sensitivity(spec: SpecPath, path: str, *, scenario: str | None = None, **options: Unpack[Options]) -> Sensitivity:
    """The inputs of the result at `path`, ranked by elasticity."""
    return Sensitivity(_study(spec, scenario, options), path)


def _study(spec: SpecPath, scenario: str | None, options: Options) -> Study:
    if unknown := options.keys() - Options.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    engine = options.get("engine") or Engine(
        options.get("plugins", ()), allow_outside=options.get("allow_outside", False)
    )
    settings = options.get("set", ())
    if not isinstance(settings, Mapping):
        settings = _each(settings)  # A study reads them more than once.
    return Study(engine, engine.load(spec, text=options.get("text")), scenario, settings, options.get("on_progress"))


def _each(texts: str | Iterable[str]) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)
