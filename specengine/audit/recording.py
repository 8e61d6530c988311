"""Makes the record of a run."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction

from specengine.audit.entries import Entries, Entry, place_entry
from specengine.audit.storage import Record, digest_of
from specengine.base.version import __version__
from specengine.engine.printed_figures import figure_test, paired
from specengine.engine.results import Results
from specengine.engine.results_json import diagnostic_json, plain_data
from specengine.engine.verdicts import Expectation, Verdict
from specengine.maths.numbers import show_fixed
from specengine.maths.values import Value

_OF_FORMAT_1 = {"+", "*", "/", "^", "neg", "min", "max", "abs", "sqrt", "round", "ceil", "floor", "erf", "exp", "ln"}
_OF_FORMAT_1 |= {"least", "greatest", "sum", "mean"}
_HUGE = re.compile(r"[0-9]e[0-9]")


def record(results: Results, lang: str = "en") -> Record:
    """Every input, step and verdict of a run, as JSON data. Raises SpecError if the spec has an error."""
    locale, files = results.raise_for_errors().locale(lang), results.spec.files
    entries = Entries(_roots(results), results.values, locale)
    verdicts = [_verdict(verdict, entries) for verdict in results.verdicts]
    made = {
        **results.to_json(lang),
        "format": _format(entries),
        # Named from the spec's folder, so that the record is the same wherever it is made.
        "diagnostics": [diagnostic_json(diagnostic, locale) for diagnostic in results.diagnostics],
        "specengine": __version__,
        "plugins": {plugin.name: plugin.version for plugin in results.vocabulary.plugins},
        "spec": files.main,
        "files": {name: files.read[name].sha256 for name in sorted(files.read)},
        "settings": list(results.settings),
        "strict": results.strict,
        "language": lang,
        "sources": {locale.text(source.name): locale.reference(source) for source in entries.sources},
        "links": {block.scope.path_of(name): paths for block in results.blocks for name, paths in block.links.items()},
        "methods": entries.methods,
        "inputs": entries.inputs,
        "steps": entries.steps,
        "verdicts": verdicts,
        **({"grounds": entries.grounds} if entries.grounds else {}),
    }
    return {**made, "digest": digest_of(made)}


def _format(entries: Entries) -> int:
    """1 if it can be, so that an auditor's earlier release verifies the record."""
    steps = (step for step in (*entries.steps, *(entries.grounds or ())) if step["kind"] == "formula")
    has_exponents = any(_HUGE.search(step[key]) for step in steps for key in ("substitution", "shown"))
    return 1 if entries.operators <= _OF_FORMAT_1 and not has_exponents else 2


def _roots(results: Results) -> Iterator[Value]:
    for block in results.blocks:
        yield from (*block.lets, *block.inputs)
        yield from (table.as_value for table in block.tables if not table.is_computed)
    yield from results.values.values()
    for verdict in results.verdicts:
        yield from verdict.values


def _verdict(verdict: Verdict, entries: Entries) -> Entry:
    entry = {
        "kind": verdict.kind,
        "title": str(verdict.name),
        "binding": verdict.binding,
        "place": place_entry(verdict.place),
        **entries.citation(verdict.citation),
    }
    if verdict.condition is not None:
        entry["condition"] = entries.condition(verdict.condition)
    elif verdict.expectation is not None:
        entry["expectation"] = _expectation(verdict.expectation, entries)
    return entry


def _expectation(expectation: Expectation, entries: Entries) -> Entry:
    actual, printed, tolerance, disputed = expectation
    return {
        "actual": entries.id_of(actual),
        "printed": entries.id_of(printed),
        **({} if tolerance is None else {"tolerance": entries.id_of(tolerance)}),
        **({} if disputed is None else {"disputed": disputed}),
        "figures": list(_figures(actual, printed, tolerance)),
    }


def _figures(actual: Value, printed: Value, tolerance: Value | None) -> Iterator[Entry]:
    """How each number is compared with its printed figure."""
    for number, figure in paired(actual, printed):
        if not isinstance(number.magnitude, Fraction):
            continue
        test = figure_test(number, figure, tolerance)
        entry = {"factor": str(test.factor), "computed": plain_data(number.number * test.factor)}
        if tolerance is not None:
            entry |= {"tolerance_factor": str(test.tolerance_factor), "relative": test.relative}
        elif test.decimals is not None and test.decimals >= 0:
            entry["digits"] = show_fixed(figure.number, test.decimals)
        elif test.decimals is not None:
            entry["digits"] = f"{figure.number / 10**-test.decimals}e{-test.decimals}"
        yield entry
