import ast
import re
import subprocess
import sys
from pathlib import Path

import click
import pytest

import specengine.cli
from specengine.cli import cli as command_line


def all_commands(command=command_line, path=()):
    yield path, command
    for name in command.list_commands(None) if isinstance(command, click.Group) else ():
        yield from all_commands(command.get_command(None, name), (*path, name))


COMMANDS = dict(all_commands())
NAMES = {
    *(name for path in COMMANDS for name in path),
    *("specengine", "text", "json", "csv", "excel", "svg", "png", "xlsx", "html", "pdf", "docx", "schema"),
    *("plain", "gost", "frame", "dstu", "word", "note", "audit"),
}


def english_in(text):
    """The Latin words that are no name of ours, no option, and not quoted as something to type."""
    prose = re.sub(r'`[^`]*`|"[^"]*"|--[a-z-]+|\w*\.[a-z]+', "", text)
    return set(re.findall(r"[a-z]{3,}", prose.lower())) - NAMES


@pytest.mark.parametrize("lang", ["ru", "uk"])
@pytest.mark.parametrize("path", COMMANDS, ids=" ".join)
def test_no_english_is_left_in_a_help_page(cli, path, lang):
    page = cli(*path, "--help", "--lang", lang)
    assert (page.exit_code, english_in(page.stdout)) == (0, set())
    assert "usage" in english_in(cli(*path, "--help").stdout)


def test_every_option_has_help_that_needs_no_single_quotes():
    options = [it for command in COMMANDS.values() for it in command.params if isinstance(it, click.Option)]
    texts = [it.help for it in (*options, *COMMANDS.values())]
    assert all(texts)
    assert [text for text in texts if re.search(r"(?<!\w)'", text)] == []


@pytest.mark.parametrize("lang", ["ru", "uk"])
@pytest.mark.parametrize(
    "line",
    [
        "", "zz", "--zz", "plugin", "plugin zz", "plugin test", "run", "run a b", "run a b c", "run a --set",
        "run a --al", "run a --stret", "run a --all=1", "run a --format zz", "run a --format excel-csv",
        "run a -o a.zz", "solve a", "explain a b --depth zz", "explain a b --depth -1", "init", "describe --snippet",
        "diff a.json b.json --set x=1", "sweep a --vary x=1 --show x --format json -o a.csv",
    ],
)  # fmt: skip
def test_no_english_is_left_in_a_usage_error(cli, line, lang):
    outcome = cli("--lang", lang, *line.split())
    assert (outcome.exit_code, english_in(outcome.stderr)) == (2, set())
    assert re.search("[а-я]", outcome.stderr)


def test_usage_errors_are_raised_in_the_one_place_that_translates():
    files = Path(specengine.cli.__file__).parent.rglob("*.py")
    calls = [(file.name, node) for file in files for node in ast.walk(ast.parse(file.read_text("utf-8")))]
    raising = re.compile(r"click\.(UsageError|Bad\w+|ClickException)|(ctx|context)\.fail")
    found = [name for name, node in calls if isinstance(node, ast.Call) and raising.fullmatch(ast.unparse(node.func))]
    assert found == ["session.py"]


@pytest.mark.parametrize(
    ("variable", "line", "word"),
    [
        ("", "--lang ru run absent", "ошибка"),
        ("", "--lang ru run absent --lang=uk", "помилка"),
        ("", "--lang ru plugin test absent", "ошибка"),
        ("", "plugin --lang uk new 1", "помилка"),
        ("", "run -- --lang=ru", "error"),
        ("uk", "run absent", "помилка"),
        ("uk", "", "Виклик"),
        ("uk", "--lang en run absent", "error"),
        ('"ru" ', "run absent", "ошибка"),
        ("de", "--lang ru run absent", "ошибка"),
        ("de", "run absent", "SPECENGINE_LANG is `de`"),
        ("de", "--help", "Usage"),
        ("", "--lang de run absent", "'de' is not one of"),
    ],
)
def test_where_the_language_comes_from(cli, monkeypatch, tmp_path, variable, line, word):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SPECENGINE_LANG", variable)
    assert word in cli(*line.split()).output


def test_click_is_left_as_it_was(cli):
    cli("--lang", "ru", "zz")
    other = click.Command("other")
    assert "Show this message" in other.get_help(click.Context(other))


def test_translated_help_does_not_import_sympy():
    line = [sys.executable, "-X", "importtime", "-m", "specengine", "--help", "--lang", "ru"]
    done = subprocess.run(line, capture_output=True, encoding="utf-8", check=True)
    assert "Команды" in done.stdout
    assert "sympy" not in done.stderr
