import os
from collections.abc import Callable
from pathlib import Path

import click

from specengine.base.catalogue import LANGUAGES
from specengine.base.diagnostics import FAILS, WRONG_INPUT, SpecError
from specengine.base.messages import _
from specengine.cli.session import FILE, Session, common_options


@click.command("fmt")
@click.argument("paths", type=FILE, nargs=-1, required=True, metavar="SPEC_OR_FOLDER...")
@click.option("--check", "only_check", is_flag=True, help="Change nothing; exit with 1 if a spec would change.")
@click.option("--to", "language", type=click.Choice(LANGUAGES), help="Also translate the words into this language.")
@common_options("plugin", "lang", "outside")
def command(session: Session, paths: tuple[Path, ...], only_check: bool, language: str | None) -> None:
    """Even out the indents, spaces and table columns of specs, in place."""
    worst = 0
    specs = list(dict.fromkeys(spec for given in paths for spec in _specs_in(given) or [given]))
    for path in specs:
        try:
            worst = max(worst, _format(session, path, only_check, _translator(session, path, language, specs)))
        except SpecError as error:
            session.complain([error.diagnostic])
            worst = WRONG_INPUT
    session.exit(worst)


def _specs_in(folder: Path) -> list[Path]:
    found = sorted(folder.rglob("*.station")) if os.path.isdir(folder) else []
    return [spec for spec in found if not any(part.startswith(".") for part in spec.relative_to(folder).parts)]


def _translator(session: Session, path: Path, language: str | None, specs: list[Path]) -> Callable[[str], str]:
    """With no `language`, it leaves the text as it is."""

    def reword(text: str) -> str:
        from specengine.tools.translator.translation import FaultySpecError, translate

        try:
            return translate(session.engine, path, text, language or "en", specs)
        except FaultySpecError as error:
            session.results = error.results
            session.complain(error.results.errors)
            message = _("{spec}: left as it is. Only a spec without errors can be translated", spec=str(path))
            raise SpecError("untranslatable", message) from None

    return reword if language else str


def _format(session: Session, path: Path, only_check: bool, reword: Callable[[str], str]) -> int:
    from specengine.base.file_writing import write_atomically
    from specengine.spec.formatter import format_file

    if os.path.isdir(path):
        message = _("There is no .station file in `{folder}`", folder=str(path))
        raise SpecError("missing-file", message, hint=_("Check the name and the folder"))
    before, after, errors = format_file(path, reword)
    if errors:
        session.results = session.engine.check(path)  # It has the lines to quote.
        session.complain(errors)
        session.say(_("{spec}: left as it is, for its syntax errors", spec=str(path)))
        return WRONG_INPUT
    if after == before:
        session.say(_("{spec}: already formatted", spec=str(path)))
    elif only_check:
        session.say(_("{spec}: needs formatting", spec=str(path)))
        return FAILS
    else:
        write_atomically(path, after)
        session.say(_("{spec}: formatted", spec=str(path)))
    return 0
