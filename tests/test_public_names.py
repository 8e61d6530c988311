"""What has been released keeps working. A new name is added to public_names.txt on purpose; none is ever taken out."""

import importlib
import inspect
from pathlib import Path

import click

import specengine
from specengine.cli import cli
from specengine.plugin.member_words import choice_in
from specengine.spec.syntax.keywords import CORE_KINDS, FUNCTION_WORDS, INPUT_TYPES, KEYWORDS

PINNED = Path(__file__).with_name("public_names.txt")


def python_names():
    for name in specengine.__all__:
        thing = getattr(specengine, name)
        yield f"python {name}"
        if inspect.isfunction(thing):
            yield from (f"python {name}({argument})" for argument in inspect.signature(thing).parameters)


def command_names(command, path="specengine"):
    yield from (f"{path} {flag}" for parameter in command.params for flag in parameter.opts if flag.startswith("-"))
    context = click.Context(command)
    for name in command.list_commands(context) if isinstance(command, click.Group) else ():
        yield f"{path} {name}"
        yield from command_names(command.get_command(context, name), f"{path} {name}")


def spec_names(kind, path):
    yield f"spec {path}"
    for name, member in kind.visible.items():
        yield from (
            spec_names(member.row, f"{path}.{name}")
            if member.row
            else [f"spec {path}.{name} {member.about.unit}".strip()]
        )


def words_of(words, path):
    return f"words {path} {words.of('ru')} {words.of('uk')}"


def spec_words(kind, path):
    for name, member in kind.visible.items():
        yield words_of(member.words, f"{path}.{name}")
        if member.row:
            yield from spec_words(member.row, f"{path}.{name}")
        elif choice := choice_in(member.about):
            yield from (words_of(choice.words.below(it), f"{path}.{name}={it}") for it in choice.options)


def language_words():
    tables = {"keyword": KEYWORDS | CORE_KINDS, "type": INPUT_TYPES, "function": FUNCTION_WORDS}
    return (f"{what} {name} {ru} {uk}" for what, table in tables.items() for name, (ru, uk) in table.items())


def public_names():
    kinds = specengine.Engine().vocabulary.kinds
    return {
        *python_names(),
        *command_names(cli),
        *(name for kind in kinds.values() for name in spec_names(kind, kind.name)),
        *(words_of(kind.words, kind.name) for kind in kinds.values()),
        *(line for kind in kinds.values() for line in spec_words(kind, kind.name)),
        *language_words(),
    }


def test_the_public_names_are_the_pinned_ones():
    pinned, present = set(PINNED.read_text(encoding="utf-8").splitlines()), public_names()
    assert not pinned - present, "released names are gone"
    assert not present - pinned, f"add the new names to {PINNED.name}"


def test_no_module_hides_a_public_name():
    assert not [name for name in specengine.__all__ if inspect.ismodule(getattr(specengine, name))]


def test_the_parts_of_a_report_stay_where_the_manual_says():
    parts = importlib.import_module("specengine.document.parts")
    names = "Amount Code Cover Equation Figure Grid Heading Items Legend Link Listing Maths Paragraph Part SourceLine"
    names += " Span Spans Step Strong TableRow Tone Verbatim ended_with flattened joined punctuated"
    assert set(names.split()) <= set(vars(parts))
