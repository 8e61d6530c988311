"""What the commands share: their common options, the engine that those ask for, and the two output streams."""

from __future__ import annotations

import errno
import json
import os
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property, wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

import click

from specengine.base.catalogue import LANGUAGES
from specengine.base.diagnostics import WRONG_INPUT, Diagnostic, SpecError, own_fault
from specengine.base.messages import Message, Text, _
from specengine.cli.console import screen_of
from specengine.output.terminal import Screen, printable

if TYPE_CHECKING:
    from specengine.engine.on_demand import Progress
    from specengine.engine.results import Results
    from specengine.engine.runner import Engine
    from specengine.maths.locale import Locale

FILE = click.Path(path_type=Path, readable=False)
"""Not checked here: a file that is missing gets a diagnostic like any other wrong input."""


class _NewFile(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        """Nothing else would fail: the quotes would become part of the file's name."""
        if re.fullmatch("'.*'", str(value)) and not os.path.lexists(value):
            self.fail(str(value), param, ctx)
        return super().convert(value, param, ctx)


NEW_FILE = _NewFile(path_type=Path, readable=False)
"""A file or a folder that a command writes."""

language_option = click.option(
    "--lang", type=click.Choice(LANGUAGES), expose_value=False, help="Language: English, Русский, Українська."
)
"""Click only checks it. Its value is found by `language_asked`, wherever it stands on the line."""
style_option = click.option(
    "--style",
    type=click.Choice(["note", "audit"]),
    help="A note to sign, or every step; by default a note if the spec has a `document` block.",
)

_SECONDS_BETWEEN_PROGRESS = 0.2
_OPTIONS = {
    "set": click.option("--set", "settings", multiple=True, metavar="PATH=VALUE", help="Override a field; repeatable."),
    "scenario": click.option("--scenario", metavar="NAME", help="Apply one of the spec's scenarios."),
    "plugin": click.option(
        "--plugin",
        "plugins",
        multiple=True,
        type=FILE,
        metavar="FOLDER_OR_FILE",
        help="Load a plugin's file or folder.",
    ),
    "lang": language_option,
    "strict": click.option("--strict", is_flag=True, help="Let warnings fail, with exit code 1."),
    "outside": click.option("--allow-outside", is_flag=True, help="Allow files from outside the spec's folder."),
}
_PARAMETERS = ("settings", "scenario", "plugins", "strict", "allow_outside")


class CommandLine(NamedTuple):
    """What is known from the words as they were typed."""

    language: str = "en"
    stray_quotes: Diagnostic | None = None
    is_language_chosen: bool = False
    """Otherwise it is that of the spec, or English."""


def format_option(*forms: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """`--format`: text, or one of these."""
    choice = click.Choice(["text", *forms])
    if "excel-csv" not in forms:
        return click.option("--format", "form", type=choice, help="Form of the output.")
    return click.option(
        "--format",
        "form",
        type=choice,
        help="Form of the output. With -o, excel-csv writes a CSV file for Russian or Ukrainian Excel.",
    )


def common_options(*names: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Add the named options, or all: set, scenario, plugin, lang, strict, outside. The command gets a `Session`."""

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(command)
        def with_session(**arguments: Any) -> Any:
            session = Session(**{name: arguments.pop(name) for name in _PARAMETERS if name in arguments})
            click.get_current_context().meta[__name__] = session
            if session.line.language not in LANGUAGES:
                wrong = session.line.language
                session.refuse(_("SPECENGINE_LANG is `{name}`. Set it to one of: {names}", name=wrong, names=LANGUAGES))
            return command(session, **arguments)

        decorated: Callable[..., Any] = with_session
        for name in reversed(names or tuple(_OPTIONS)):
            decorated = _OPTIONS[name](decorated)
        return decorated

    return decorate


class Session:
    """A SpecError that a command lets through is printed as a diagnostic, with exit code 2."""

    def __init__(
        self,
        settings: Iterable[str] = (),
        scenario: str | None = None,
        plugins: Iterable[Path] = (),
        strict: bool = False,
        allow_outside: bool = False,
    ) -> None:
        self.settings, self.scenario, self.plugins = tuple(settings), scenario, tuple(plugins)
        self.strict, self.allow_outside = strict, allow_outside
        self.line = click.get_current_context().find_object(CommandLine) or CommandLine()
        self.lang = self.line.language if self.line.language in LANGUAGES else "en"
        self.results: Results | None = None
        """The latest run, whose lines diagnostics quote."""

    @cached_property
    def engine(self) -> Engine:
        from specengine.engine.runner import Engine

        return Engine(self.plugins, allow_outside=self.allow_outside)

    @property
    def locale(self) -> Locale:
        from specengine.maths.locale import Locale

        return self.engine.locale(self.lang) if "engine" in vars(self) else Locale(self.lang)

    @property
    def spec_locale(self) -> Locale:
        """For text on the screen, where paths are in the words of the latest spec. JSON and CSV have English ones."""
        from specengine.engine.spec_locale import spec_locale

        return spec_locale(self.locale, self.results)

    @property
    def screen(self) -> Screen:
        return screen_of(sys.stdout)

    def run(self, spec: Path) -> Results:
        """Run a spec under the common options, and print its diagnostics."""
        with self.progress() as on_progress:
            self.results = self.run_quietly(spec, on_progress)
        self.complain(self.results.diagnostics)
        return self.results

    def run_quietly(self, spec: Path, on_progress: Progress | None) -> Results:
        scenario, settings = self.scenario, self.settings
        return self.engine.run(spec, scenario=scenario, set=settings, strict=self.strict, on_progress=on_progress)

    def say(self, text: Text, end: str = "\n") -> None:
        """Print a result."""
        if shown := printable(text if isinstance(text, str) else self.locale.text(text)):
            click.echo(shown + end, nl=False, color=self.screen.colour)

    def say_json(self, data: object) -> None:
        click.echo(json.dumps(data, ensure_ascii=False, indent=2))

    def say_data(self, text: str) -> None:
        """Print what is meant for a program: as it is, unless a terminal gets it."""
        click.echo(printable(text) if sys.stdout.isatty() else text, nl=False, color=False)

    def complain(self, diagnostics: Iterable[Diagnostic]) -> None:
        from specengine.output.printers.diagnostics_text import render_diagnostics

        screen = screen_of(sys.stderr)
        if quotes := self.line.stray_quotes:
            diagnostics = dict.fromkeys(quotes if _is_about_an_argument(it) else it for it in diagnostics)
        if text := render_diagnostics(diagnostics, self.locale, self.results, screen):
            click.echo(printable(text) + "\n", err=True, color=screen.colour)

    def refuse(self, message: Message) -> NoReturn:
        """End with a usage error."""
        raise click.UsageError(self.locale.text(message).rstrip(), click.get_current_context())

    def exit(self, code: int) -> NoReturn:
        raise click.exceptions.Exit(code)

    @contextmanager
    def progress(self) -> Iterator[Progress | None]:
        """What to report progress to: one line on a terminal, cleared afterwards; None where there is no terminal."""
        due, shown = time.monotonic() + 2 * _SECONDS_BETWEEN_PROGRESS, 0

        def show(label: Text, done: int, total: int | None) -> None:
            nonlocal due, shown
            if time.monotonic() >= due:
                due = time.monotonic() + _SECONDS_BETWEEN_PROGRESS
                line = f"{self.locale.text(label)}: {f'{min(100, 100 * done // total)} %' if total else done}"
                # Spaces wipe the last line on any console, as an escape code would not.
                line = printable(line).ljust(shown)[: screen_of(sys.stderr).width - 1]
                shown = len(line)
                click.echo(f"\r{line}", nl=False, err=True, color=False)

        try:
            yield show if sys.stderr.isatty() else None
        finally:
            if shown:
                click.echo(f"\r{' ' * shown}\r", nl=False, err=True)


def report_failure(context: click.Context, error: Exception) -> int:
    """Print what a command raised. SPECENGINE_DEBUG=1 gives the traceback of a fault of our own."""
    session = context.meta.get(__name__) or Session()
    if isinstance(error, SpecError):
        session.complain([error.diagnostic])
    elif isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT):
        message = _("Cannot write `{name}`: {reason}", name=error.filename or "stdout", reason=error.strerror)
        session.complain([Diagnostic("error", "cannot-write", message)])
    elif os.environ.get("SPECENGINE_DEBUG"):
        raise error
    else:
        session.complain([own_fault(error)])
    return WRONG_INPUT


def _is_about_an_argument(problem: Diagnostic) -> bool:
    return problem.severity == "error" and (problem.place is None or problem.place.file in ("", "--set"))
