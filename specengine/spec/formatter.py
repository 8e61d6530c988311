"""Lays a spec out in one style. Only the space between tokens and cells changes, and pasted rows get bars."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from inspect import cleandoc
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import attrs
from lark import Token

from specengine.base import limits
from specengine.base.diagnostics import Diagnostic, Place
from specengine.base.encodings import CODE_PAGES, decode
from specengine.base.file_reading import read_bytes
from specengine.base.text_tables import between_bars
from specengine.spec.syntax.keywords import any_spelling
from specengine.spec.syntax.parser import parse, tokens
from specengine.spec.table_formatter import aligned, width_of
from specengine.spec.tables.table_sources import InlineRow, inline_grid, split_row, split_rows

_INDENT = "  "
_BOM = "\ufeff"
_LAST_COMMENT_COLUMN = 72
_LINE_END = re.compile(r"\r{0,2}\n|\r")
_TARGET = re.compile(rf"(?:{any_spelling('let', 'expect')} )?[\w.\[\]]+")
_DEFINITIONS = ("_LET", "_RESULT", "_INPUT")
_ENCODINGS = ("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", *CODE_PAGES)

_OPENING, _CLOSING = ("LPAR", "LSQB", "LBRACE"), ("RPAR", "RSQB", "RBRACE")
_NO_SPACE_BEFORE = ("RPAR", "RSQB", "COMMA", "SPACED_COMMA", "SEMICOLON", "COLON")
_OPERANDS = ("NAME", "NUMBER", "WHOLE", "UNIT", "STRING", "TRUTH", "ROWS", "RPAR", "RSQB", "SUPERSCRIPT")
# Closing these up could make one token of two: `2 m ^ 2` is not `2 m^2`, nor `1 . 5` a number.
_SPACED_AS_WRITTEN = ("POWER", "DOT")


class Reformatted(NamedTuple):
    """A file's bytes before and after. With `errors` they are the same."""

    before: bytes
    after: bytes
    errors: list[Diagnostic]


def format_spec(text: str) -> str:
    """The spec with even indents, spaces and table columns. One with syntax errors comes back as it is."""
    plain = _LINE_END.sub("\n", text.removeprefix(_BOM))
    return text if syntax_errors(plain, "") else _in_the_manner_of(text, _formatted(plain))


def format_file(path: Path, reword: Callable[[str], str] = str) -> Reformatted:
    """What a file should hold, in the encoding and with the line ends that it has. Nothing is written."""
    before = read_bytes(path, str(path), limits.SPEC_BYTES)
    text, _notes = decode(before, str(path))
    if errors := syntax_errors(text, path.name):
        return Reformatted(before, before, errors)
    encoding = next(name for name in _ENCODINGS if _reads_as(before, name, text))
    after = _in_the_manner_of(before.decode(encoding), _formatted(reword(text)))
    if encoding in CODE_PAGES and decode(after.encode(encoding, "replace"), str(path))[0] != _LINE_END.sub("\n", after):
        encoding = "UTF-8"  # New words may have letters that the old code page lacks.
    return Reformatted(before, after.encode(encoding), [])


def syntax_errors(text: str, file: str) -> list[Diagnostic]:
    errors = [diagnostic for diagnostic in parse(text, file).diagnostics if diagnostic.severity == "error"]
    for table in () if errors else (token for token in tokens(text) if token.type == "ROWS"):
        grid = inline_grid(table[1:-1], Place(file, table.line or 1, (table.column or 1) + 1))
        errors += [diagnostic for diagnostic in grid.diagnostics if diagnostic.severity == "error"]
    return errors


def _reads_as(data: bytes, encoding: str, text: str) -> bool:
    try:
        return _LINE_END.sub("\n", data.decode(encoding).replace(_BOM, "").rstrip("\x1a\0")) == text
    except UnicodeDecodeError:
        return False


def _in_the_manner_of(original: str, text: str) -> str:
    ends = [end[-2:] for end in _LINE_END.findall(original)]
    line_end = max(("\n", "\r\n", "\r"), key=ends.count)
    return _BOM * original.startswith(_BOM) + text.replace("\n", line_end)


def _formatted(text: str) -> str:
    before = tokens(text)
    formatted = "".join(f"{line}\n" for line in _rendered(_Layout(text, before).lines))
    # The last defence: whatever the rules above overlook, a spec must go on meaning what it meant.
    is_faithful = not syntax_errors(formatted, "") and _meaning(tokens(formatted)) == _meaning(before)
    return formatted if is_faithful else text


def _meaning(stream: Sequence[Token]) -> list[object]:
    return [
        [[cell.strip() for cell in row.cells] for row in _rows(token) if row.cells and not row.is_rule]
        if token.type == "ROWS"
        else cleandoc(token[3:-3]).rstrip()
        if token.type == "PROSE"
        else str(token)
        for token in stream
    ]


def _indented(prose: Token, indent: str) -> str:
    """A text of several lines stands one level in, between its quotes. Its own lines and indents stay as they are."""
    lines = cleandoc(prose[3:-3]).rstrip().split("\n")
    return "\n".join(['"""', *(f"{indent}{_INDENT}{line}" if line else "" for line in lines), f'{indent}"""'])


def _rows(table: Token) -> list[InlineRow]:
    return [row for row in split_rows(table[1:-1]) if row is not None]


def _fits_between_bars(row: InlineRow) -> bool:
    """Quotes round a cell with `#` or `|` would make one item of a list, and bars would hide that a row is short."""
    cells = [cell.strip() for cell in row.cells]
    again = split_row(between_bars(cells))
    return not row.missing and again is not None and [cell.strip() for cell in again.cells] == cells


@attrs.define
class _Line:
    depth: int
    code: str = ""
    comment: str = ""
    target: str = ""
    """In a setting, the code before its `=`."""
    padding: int = 0
    """How many spare spaces its author put there."""
    awaits_a_value: bool = False
    """It is a definition whose `=` has not come yet."""

    @property
    def is_blank(self) -> bool:
        return not (self.code or self.comment)


class _Layout:
    """The author's line breaks stay, except that a block of several lines has its braces on lines of their own."""

    def __init__(self, text: str, stream: Sequence[Token]) -> None:
        self.lines = [_Line(0)]
        self._depth = 0
        self._tall = set(_tall_braces(stream))
        self._in_headings = {
            it.start_pos for it, later in zip(stream, stream[2:], strict=False) if later.type == "LBRACE"
        }
        self._previous: Token | None = None
        self._after_a_sign = False
        position = 0
        for token in stream:
            self._add(token, text[position : token.start_pos])
            position = token.end_pos or 0
        self._comments_and_breaks(text[position:], 0)

    def _add(self, token: Token, gap: str) -> None:
        previous = self._previous
        depth = self._depth + (previous is not None and previous.type == "COLON")
        if token.type == "LBRACE" and "#" not in gap:
            gap = " "
        elif "\n" not in gap and (token.type == "RBRACE" or (previous is not None and previous.type == "LBRACE")):
            brace = token if token.type == "RBRACE" or previous is None else previous
            gap += "\n" * (brace.start_pos in self._tall)
        self._comments_and_breaks(gap, depth)
        self._depth += (token.type in _OPENING) - (token.type in _CLOSING)
        line = self.lines[-1]
        if not line.code or previous is None:
            line.depth, line.awaits_a_value = depth - (token.type in _CLOSING), token.type in _DEFINITIONS
        else:
            if token.type == "EQUALS" and (line.awaits_a_value or _TARGET.fullmatch(line.code)):
                line.target, line.padding = line.code, max(0, len(gap) - 1)
            line.awaits_a_value &= token.type not in ("EQUALS", "_WHERE", "_COLUMNS", "SEMICOLON")
            line.code += self._space(previous, token, gap)
        if token.type == "ROWS" and all(_fits_between_bars(row) for row in _rows(token) if row.is_pasted):
            self._table(_rows(token), line.depth)
        elif token.type == "PROSE" and "\n" in token:
            line.code += _indented(token, _INDENT * line.depth)
        else:
            line.code += token
        self._after_a_sign = token.type in ("PLUS", "MINUS") and (previous is None or previous.type not in _OPERANDS)
        self._previous = token

    def _comments_and_breaks(self, gap: str, depth: int) -> None:
        for number, part in enumerate(gap.split("\n")):
            if number:
                self.lines.append(_Line(depth))
            if "#" in part:
                self.lines[-1].comment = part[part.index("#") :].rstrip()

    def _space(self, previous: Token, token: Token, gap: str) -> str:
        if token.type in _NO_SPACE_BEFORE or previous.type in ("LPAR", "LSQB") or self._after_a_sign:
            return ""
        if token == "°" and previous.type in _OPERANDS:
            return ""
        if token.type in (*_SPACED_AS_WRITTEN, "SUPERSCRIPT") or previous.type in _SPACED_AS_WRITTEN:
            return " " if gap else ""
        if token.type in ("LPAR", "LSQB") and previous.type in _OPERANDS:
            return ""
        if (previous.type, token.type) == ("LBRACE", "RBRACE"):
            return ""
        return "  " if token.type == "_SOURCE" and token.start_pos not in self._in_headings else " "

    def _table(self, rows: Sequence[InlineRow], depth: int) -> None:
        self.lines[-1].code += "{"
        if any(row.cells or row.comment for row in rows):
            if not rows[0].cells:
                self.lines[-1].comment, rows = rows[0].comment, rows[1:]
            self.lines += [_Line(depth + 1, code, row.comment) for code, row in zip(aligned(rows), rows, strict=True)]
            self.lines.append(_Line(depth))
        self.lines[-1].code += "}"


def _tall_braces(stream: Sequence[Token]) -> Iterator[int | None]:
    """Where the braces stand of those blocks that take more than one line."""
    opened: list[tuple[Token, int]] = []
    tables = 0
    for token in stream:
        tables += token.type == "ROWS"
        if token.type == "LBRACE":
            opened.append((token, tables))
        elif token.type == "RBRACE":
            opening, tables_before = opened.pop()
            if opening.line != token.line or tables > tables_before:
                yield from (opening.start_pos, token.start_pos)


def _rendered(lines: Sequence[_Line]) -> Iterator[str]:
    """Comments at the ends of neighbouring lines start in one column."""
    for (depth, _is_blank), neighbours in groupby(_without_spare_blanks(lines), lambda it: (it.depth, it.is_blank)):
        group, indent = list(neighbours), _INDENT * depth
        settings = [line for line in group if line.target and not line.code.endswith("{")]
        for is_short in (True, False):  # One long label should not push its neighbours' values across the page.
            _align_settings([line for line in settings if bool(_TARGET.fullmatch(line.target)) == is_short])
        widths = [width_of(line.code) if line.comment else 0 for line in group]
        column = max((width for width in widths if len(indent) + width <= _LAST_COMMENT_COLUMN), default=0)
        for line, width in zip(group, widths, strict=True):
            gap = " " * (max(0, column - width) + 2) if line.code and line.comment else ""
            yield "" if line.is_blank else f"{indent}{line.code}{gap}{line.comment}"


def _align_settings(settings: Sequence[_Line]) -> None:
    """Where the author has lined some `=` signs up, all their neighbours join them."""
    columns = Counter(width_of(line.target) + line.padding for line in settings)
    if any(line.padding and columns[width_of(line.target) + line.padding] > 1 for line in settings):
        widest = max(width_of(line.target) for line in settings)
        for line in settings:
            line.code = line.target + " " * (widest - width_of(line.target)) + line.code.removeprefix(line.target)


def _without_spare_blanks(lines: Sequence[_Line]) -> Iterator[_Line]:
    """At most one blank line in a row, and none just inside a pair of brackets."""
    previous: _Line | None = None
    blank: _Line | None = None
    for line in lines:
        if line.is_blank:
            blank = line
            continue
        if blank and previous and previous.depth == line.depth:
            yield blank
        yield line
        previous, blank = line, None
