"""Puts help pages and usage errors into the language that the user asked for, from the usual catalogues."""

from __future__ import annotations

import copy
import os
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

import click

from specengine.base import limits
from specengine.base.catalogue import LANGUAGES, Catalogue
from specengine.base.diagnostics import SpecError
from specengine.base.messages import _

AnyCommand = TypeVar("AnyCommand", bound=click.Command)

CLICK_WORDINGS = (
    *(_("Usage:"), _("Options"), _("Commands"), _("required"), _("default: {default}")),
    *(_("Show this message and exit."), _("Try '{command} {option}' for help."), _("Error: {message}")),
    *(_("Missing command."), _("Missing argument"), _("Missing option"), _("No such option {name}.")),
    *(_("No such command {name}."), _("Did you mean {possibility}?"), _("(Did you mean one of: {possibilities}?)")),
    *(_("Got unexpected extra argument ({args})"), _("Got unexpected extra arguments ({args})")),
    *(_("Option {name} does not take a value."), _("Option {name} requires an argument.")),
    *(_("Invalid value for {param_hint}: {message}"), _("{value} is not one of {choices}.")),
    *(_("{value} is not a valid {number_type}."), _("integer range"), _("{value} is not in the range {range}.")),
)
"""What click can say about our commands. Its `{name!r}` is `{name}` here, so each language has its own quotes."""
PLACEHOLDERS = (
    *(_("OPTIONS"), _("COMMAND"), _("ARGS"), _("SPEC"), _("PATH"), _("VALUE"), _("VALUES"), _("NAME"), _("KIND")),
    *(_("FILE"), _("FOLDER"), _("FOLDER_OR_FILE"), _("SPEC_OR_FOLDER"), _("CONDITION"), _("LOW"), _("HIGH")),
)
"""The words in capitals that stand for what the user types."""

_CATALOGUE = Catalogue()


def language_asked(arguments: Sequence[str]) -> str:
    """The last `--lang`, or else SPECENGINE_LANG, which may be no language of ours; or else empty.

    It is found ahead of click, which prints help and errors before it has read the whole line.
    """
    words = arguments[: arguments.index("--")] if "--" in arguments else arguments
    named = [
        word if before == "--lang" else word.removeprefix("--lang=")
        for before, word in zip(("", *words), words, strict=False)
        if before == "--lang" or word.startswith("--lang=")
    ]
    # `set` in cmd.exe keeps quotes and a trailing space in the value.
    default = os.environ.get("SPECENGINE_LANG", "").strip(" \"'")
    return next((name for name in reversed(named) if name in LANGUAGES), default)


def language_of_the_spec(arguments: Sequence[str]) -> str:
    """That of the first spec on the command line; with none, English."""
    name = next((word for word in arguments if word.lower().endswith(".station") and os.path.isfile(word)), None)
    if name is None:
        return "en"
    from specengine.base.file_reading import read_source
    from specengine.spec.syntax.keywords import language_of

    try:
        return language_of(read_source(Path(name), name, limits.SPEC_BYTES)[0].text or "")
    except SpecError:  # The command reports it.
        return "en"


def translated(command: AnyCommand, language: str) -> AnyCommand:
    """A copy of a command, with its help, its options' help and its placeholders in a language."""

    def text(english: str) -> str:
        return _CATALOGUE.translate(" ".join(english.split()), language)

    def placeholders(english: str) -> str:
        return re.sub(r"[A-Z_]{2,}", lambda word: text(word[0]), english)

    twin, context = copy.copy(command), click.Context(command)
    twin.help = "\n\n".join(map(text, re.split(r"\n\s*\n", command.help or "")))
    twin.short_help = re.split(r"(?<=\.)\s", twin.help)[0]  # Left to itself, click cuts a long sentence off.
    twin.options_metavar = placeholders(command.options_metavar or "")
    twin.params = [copy.copy(parameter) for parameter in command.params]
    for parameter in twin.params if language != "en" else ():
        if isinstance(parameter, click.Option):
            parameter.help = text(parameter.help or "")
            parameter.metavar = parameter.metavar and placeholders(parameter.metavar)
        else:
            metavar = placeholders(parameter.make_metavar(context))
            parameter.make_metavar = lambda ctx, metavar=metavar: metavar  # type: ignore[method-assign,misc]
        if isinstance(parameter.type, click.IntRange):  # Its errors quote its name.
            parameter.type = copy.copy(parameter.type)
            parameter.type.name = text(parameter.type.name)
    if isinstance(twin, click.Group):
        twin.subcommand_metavar = placeholders(twin.subcommand_metavar)
        twin.commands = {name: translated(inner, language) for name, inner in twin.commands.items()}
    return twin


@contextmanager
def click_speaking(language: str) -> Iterator[None]:
    """Click marks its words for gettext, which reads only compiled files; so our catalogue stands in for gettext."""

    def gettext(english: str) -> str:
        wording = _(english.replace("!r}", "}"))
        return _CATALOGUE.translate(wording.template, language) if wording in CLICK_WORDINGS else english

    def ngettext(one: str, many: str, count: int) -> str:
        return gettext(one if count == 1 else many)

    is_translated = language != "en" and language in LANGUAGES
    modules = [module for name, module in list(sys.modules.items()) if is_translated and name.startswith("click.")]
    ours = {"_": gettext, "ngettext": ngettext}
    originals = [(module, name, vars(module)[name]) for module in modules for name in ours if name in vars(module)]
    for module, name, _original in originals:
        setattr(module, name, ours[name])
    try:
        yield
    finally:
        for module, name, original in originals:
            setattr(module, name, original)
