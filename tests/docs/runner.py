"""Runs the fenced blocks of a page of the docs, top to bottom, in the working folder.

| fence | what is done |
| --- | --- |
| `station` | a whole spec or bare statements: run, for exit code 0 or the one given as `exit=N` |
| `console` | each `$ specengine …` is run, and the lines under it must occur in its output, in order |
| `sh` | the same, without prompts or output |
| `python` | executed; a page's blocks share their names |
| `… file=NAME` | saved for later commands; `from=PATH` instead requires the lines to be in that file |
| `… fragment` | only the syntax is checked |

A command must exit with 0, or with N if its line ends in `# exit N`. In output, spacing is ignored and `…` stands for
any text. `cd` is followed, and other programs are not run.
"""

import ast
import os
import re
import shlex
import textwrap
from pathlib import Path
from typing import NamedTuple

from specengine.cli import cli as command_line
from specengine.spec.formatter import syntax_errors

FENCE = re.compile(r"^( *)(`{3,})([^`\n]*)\n(.*?)^\1\2 *$", re.MULTILINE | re.DOTALL)
NEVER_END = ("serve", "lsp")
SHELL_SIGNS = ("|", ">", ">>", "2>")


class Fence(NamedTuple):
    line: int
    language: str
    options: dict
    text: str


def fences(page):
    for found in FENCE.finditer(page):
        language, *options = found[3].split() or [""]
        line = page.count("\n", 0, found.start()) + 1
        yield Fence(line, language, dict(option.partition("=")[::2] for option in options), textwrap.dedent(found[4]))


class Reader:
    """Follows a page as its reader would."""

    def __init__(self, cli, engine):
        self.cli, self.engine = cli, engine
        self.names = {"__name__": "__main__"}
        self.start = Path.cwd()

    def follow(self, page, title):
        for fence in fences(page):
            try:
                self._fence(fence)
            except Exception as error:
                error.add_note(f"in the block at {title}:{fence.line}")
                raise

    def _fence(self, fence):
        if "from" in fence.options:
            original = (self.start / fence.options["from"]).read_text("utf-8")
            assert fence.text in original, f"this is not in {fence.options['from']}"
        elif "file" in fence.options:
            file = Path(fence.options["file"])
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(fence.text, "utf-8")
        elif fence.language in ("console", "sh", "bash", "shell"):
            for line, expected in commands(fence):
                self._line(line, expected)
        elif fence.language == "station":
            self._station(fence)
        elif fence.language == "python" and "fragment" in fence.options:
            ast.parse(fence.text)
        elif fence.language == "python":
            exec(compile(fence.text, "<docs>", "exec"), self.names)

    def _station(self, fence):
        assert not (errors := syntax_errors(fence.text, "block")), "\n".join(map(str, errors))
        if "fragment" not in fence.options:
            is_whole = re.search(r"^(?:station|станция|станція)\b", fence.text, re.MULTILINE)
            text = fence.text if is_whole else f"station Example {{ {fence.text}}}"
            results = self.engine.run(self.engine.load("block.station", text=text))
            assert results.exit_code == int(fence.options.get("exit", 0)), str(results)

    def _line(self, line, expected):
        code = re.search(r"#.*\bexit (\d)", line)
        for step in line.split(" && "):
            program, *arguments = shlex.split(step, comments=True) or [""]
            if program == "cd" and Path(arguments[0]).is_dir():
                os.chdir(arguments[0])
            elif Path(program).name == "specengine":
                self._specengine(arguments, int(code[1]) if code else 0, expected)

    def _specengine(self, arguments, code, expected):
        end = next((at for at, word in enumerate(arguments) if word in SHELL_SIGNS), len(arguments))
        arguments, redirection = arguments[:end], arguments[end:]
        if arguments and arguments[0] in NEVER_END:
            command_line.get_command(None, arguments[0]).make_context(arguments[0], arguments[1:])
            return
        outcome = self.cli(*arguments)
        assert outcome.exit_code == code, f"`specengine {shlex.join(arguments)}` printed:\n{outcome.output}"
        if redirection[:1] == [">"]:
            Path(redirection[1]).write_text(outcome.stdout, "utf-8")
        elif not redirection:
            assert_shows(outcome.output, expected)


def commands(fence):
    """Each command, with the lines shown under it."""
    text = fence.text.replace("\\\n", " ")
    if fence.language != "console":
        return [(line.removeprefix("$ "), []) for line in text.splitlines()]
    entries = [entry.splitlines() for entry in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]]
    return [(line, shown) for line, *shown in entries]


def assert_shows(output, lines):
    rest = "".join(output.split())
    for line in lines:
        for piece in re.split(r"…|\.\.\.", "".join(line.split())):
            assert piece in rest, f"`{line.strip()}` is not in its place in:\n{output}"
            rest = rest[rest.index(piece) + len(piece) :]
