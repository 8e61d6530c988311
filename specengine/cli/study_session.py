"""What the commands `sweep`, `solve` and `sensitivity` share: opening the spec, and their exit codes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from specengine.base.diagnostics import FAILS, HOLDS, WRONG_INPUT, Diagnostic, SpecError
from specengine.cli.session import Session
from specengine.engine.results_json import diagnostic_json, results_json
from specengine.whatif.study import Study


def open_study(session: Session, spec: Path) -> Study:
    """Read a spec under the common options, and print what is wrong with it. An error ends the command."""
    study = Study(session.engine, session.engine.load(spec), session.scenario, session.settings)
    session.results = study.unworked()
    session.complain(session.results.diagnostics)
    if session.results.errors:
        session.exit(WRONG_INPUT)
    return study


@contextmanager
def failures_as_json(session: Session, is_wanted: bool) -> Iterator[None]:
    """A program that asked for JSON gets it for wrong input too, in the form that `run` gives."""
    try:
        yield
    except (SpecError, click.exceptions.Exit) as failure:
        if is_wanted and session.results is not None:
            printed = results_json(session.results, session.locale)
            printed["ok"] = False
            if isinstance(failure, SpecError):
                printed["diagnostics"].append(diagnostic_json(failure.diagnostic, session.locale, session.results))
            session.say_json(printed)
        raise


def exit_code(session: Session, diagnostics: Iterable[Diagnostic]) -> int:
    """A study judges no rules: only its errors count and, under `--strict`, its warnings."""
    severities = {found.severity for found in (*diagnostics, *(session.results.diagnostics if session.results else ()))}
    if "error" in severities:
        return WRONG_INPUT
    return FAILS if session.strict and "warning" in severities else HOLDS
