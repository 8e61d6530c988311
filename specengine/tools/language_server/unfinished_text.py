"""Finds the statement and blocks round the cursor in a half-typed spec, and patches the text so that it parses."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from specengine.spec.syntax.definition_hints import QUOTED
from specengine.spec.syntax.keywords import PROSE, STATEMENT_WORDS, any_spelling, keywords_in_english, language_of

MARK = "__cursor__"
"""The name that stands, in a mended text, where the statement being typed was."""

_KEYWORD = any_spelling(*STATEMENT_WORDS)
_PASTED = rf"[^\n\t{{}}=]*+\t(?!\s*=\s)[^\n{{}}]*+|(?!{_KEYWORD}\b)[^\n{{}}=]++(?=\n)"
"""A row with tabs, or one that has lost them and is no statement."""
_TOKEN = re.compile(
    rf"""(?P<comment>\#[^\n]*+)
    |(?P<prose>{PROSE})
    |(?P<quoted>{QUOTED}|["“„«][^\n]*+)
    |(?P<rows>\b{any_spelling("table")}\s*+\{{(?:\s*+(?:\#[^\n]*+|\|(?:[^\n]*\|)?[^\n}}]*+|{_PASTED}))*+(?:\s*+\}})?)
    |:[^\S\n]*+\n|[{{}}()\[\];\n]""",
    re.VERBOSE,
)
_NEW_STATEMENT = re.compile(rf'\s*+(?:{_KEYWORD}\b|{any_spelling("input", "result")} +\w|[\w."]++\s*+=|[^\n#{{]*+\{{)')


class Surroundings(NamedTuple):
    """The statement at the cursor runs from `start` to `end`; `blocks` has the first word of each block round it."""

    text: str
    start: int
    cursor: int
    end: int
    blocks: tuple[str, ...]
    unclosed: int
    inside: str | None
    """`comment`, `quoted`, `prose` or `rows`."""
    heading: str = ""
    """What stands before the brace of the innermost block."""
    language: str = "en"
    """The file's. The keywords in `blocks`, `heading` and `typed` are put into English."""

    @property
    def typed(self) -> str:
        """The statement as far as the cursor. Rows, and the word being typed, are as written."""
        typed = self.text[self.start : self.cursor].lstrip()
        if self.inside == "prose":
            return typed
        head = (
            typed.partition("{")[0] if self.inside == "rows" else typed[: len(typed) - len(re.split(r"\W", typed)[-1])]
        )
        return keywords_in_english(head, self.language) + typed[len(head) :]

    @property
    def in_scenario(self) -> bool:
        return self.blocks[-1:] == ("scenario",)

    def mended(self) -> Iterator[str]:
        """The text with a mark for the statement. A brace may be missing here or at the end, so both are tried."""
        before, after = self.text[: self.start], self.text[self.end :]
        before += f"{MARK} = 0" if self.in_scenario else f"let {MARK} = 0"
        opener = f"input {MARK}_table columns" if self.typed.startswith("input ") else f"system {MARK}_block"
        after = f"; {opener} {after}" if after.startswith("{") else after
        before = f"{before[: self.start]};{before[self.start :]}" if self.text[: self.start].endswith("}") else before
        for closed_here in range(min(self.unclosed, 1) + 1):
            yield before + "}\n" * closed_here + after + "\n}" * (self.unclosed - closed_here)
        yield before + "\n}" * len(self.blocks)


def surroundings(text: str, cursor: int) -> Surroundings:
    blocks: list[str] = []
    start, heading, found = 0, "", None
    for end, sign in _statement_ends(text):
        if found is None and cursor <= end:
            found = start, end, tuple(blocks)
        heading = text[start:end].partition("#")[0].strip() or heading  # A brace may stand on the next line.
        if sign == "{":
            blocks.append(heading)
        elif sign == "}":
            del blocks[-1:]
        start = end + 1
    assert found is not None
    start, end, written = found
    language = language_of(text)
    around = [keywords_in_english(heading, language) for heading in written]
    words = tuple(re.split(r"\W", heading, maxsplit=1)[0] for heading in around)
    return Surroundings(
        text, start, cursor, end, words, len(blocks), _inside(text, start, cursor), "".join(around[-1:]), language
    )


def _statement_ends(text: str) -> Iterator[tuple[int, str]]:
    """A bracket that is never closed holds its statement open only until another plainly begins."""
    depth = 0
    for token in _TOKEN.finditer(text):
        sign = token[0]
        if sign in ("(", "[", ")", "]"):
            depth = depth + 1 if sign in "([" else max(0, depth - 1)
        elif (
            sign in ("{", "}")
            or (sign in (";", "\n") and not depth)
            or (sign[-1] == "\n" and _NEW_STATEMENT.match(text, token.end()))
        ):
            depth = 0
            yield token.end() - 1, sign
    yield len(text), ""


def _inside(text: str, start: int, cursor: int) -> str | None:
    for token in _TOKEN.finditer(text, start):
        if token.start() >= cursor:
            break
        is_closed = re.fullmatch(f"{PROSE}|{QUOTED}", token[0]) or (
            token.lastgroup == "rows" and token[0].endswith("}")
        )
        if token.lastgroup and cursor < token.end() + (not is_closed):
            return token.lastgroup
    return None
