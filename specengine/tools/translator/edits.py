"""The changes to one file's words, and those words that need no context: keywords, functions and units."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise

from lark import Token

from specengine.base.diagnostics import Place, SpecError
from specengine.maths.unit_names import UnitNames
from specengine.spec.syntax import nodes
from specengine.spec.syntax.keywords import FUNCTION_WORDS, KEYWORDS, in_english, language_of, translated
from specengine.spec.syntax.parser import parse_setting
from specengine.spec.syntax.year_word import HOUR_OR_YEAR

_LANGUAGE_LINE = re.compile(r"^([^\S\n]*language[^\S\n]+)\w+([^\S\n]*;?[^\S\n]*\n?)", re.MULTILINE)


_YEAR_AFTER_ANY_NUMBER = {"лет": "г."}


class Edits:
    """New words by their places in a file, which is in the language `old` and is to be in `new`."""

    def __init__(self, old: str, new: str, units: UnitNames) -> None:
        self.old, self.new, self.units = old, new, units
        self._words: dict[tuple[int, int], tuple[int, str | None]] = {}

    def put(self, place: Place, word: str | None, in_doubt: str | None = None) -> None:
        """None keeps what is written. A statement may serve several blocks: if they disagree, `in_doubt` is taken."""
        entry = (place.length, word)
        if self._words.setdefault((place.line, place.column), entry) != entry:
            self._words[place.line, place.column] = (place.length, in_doubt)

    def put_tokens(self, stream: Iterable[Token], line: int = 1) -> None:
        """Keywords, functions and units, unless something else has been decided for them."""
        for token, following in pairwise([*stream, None]):
            assert token is not None and token.line and token.column
            word = None
            if token.type == "UNIT":
                word = self.unit(token)
            elif token.type == "NAME" and following is not None and following.type == "LPAR":
                word = translated(in_english(token, self.old, FUNCTION_WORDS), self.new, FUNCTION_WORDS)
            elif token.type == "TRUTH" or token.type.strip("_").lower() in KEYWORDS:
                word = translated(in_english(token, self.old, KEYWORDS), self.new, KEYWORDS)
            if word:
                self._words.setdefault((line + token.line - 1, token.column), (len(token), word))

    def unit(self, text: str) -> str:
        """The same unit as the new language spells it; if that cannot be, as it is but for `год`."""
        if self.old == self.new and text.isascii() == (self.new == "en"):
            return text
        plain = HOUR_OR_YEAR.sub("г." if self.old == "ru" else "ч", text)
        with suppress(SpecError):
            unit = self.units.read(plain)
            spelt = unit.spelt(self.new, "*" if self.new == "en" else "·", plural=True, raised="^" not in text)
            spelt = _YEAR_AFTER_ANY_NUMBER.get(spelt, spelt)
            setting, _errors = parse_setting(f"x = 1 {spelt}", "", 1, self.new)
            read = setting.value.unit if setting and isinstance(setting.value, nodes.NumberLiteral) else None
            if read and self.units.read(read.text) == unit:
                return spelt
        return plain

    def applied(self, text: str) -> str:
        lines = text.split("\n")
        for (line, column), (length, word) in sorted(self._words.items(), reverse=True):
            if word is not None:
                lines[line - 1] = lines[line - 1][: column - 1] + word + lines[line - 1][column - 1 + length :]
        return _declaring(self.new, "\n".join(lines))


def _declaring(language: str, text: str) -> str:
    """With a `language` line if it had one or needs one. English needs none."""
    first = re.match(r"(?:\s|#[^\n]*)*", text)
    assert first is not None
    if line := _LANGUAGE_LINE.match(text, text.rfind("\n", 0, first.end()) + 1):
        return text[: line.start()] + ("" if language == "en" else line[1] + language + line[2]) + text[line.end() :]
    return text if language_of(text) == language else f"language {language}\n\n{text}"
