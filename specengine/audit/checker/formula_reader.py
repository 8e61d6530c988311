"""Reads a record's formulas and substitutions. It shares no code with the station language or with the engine."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from specengine.audit.faults import DEEPEST, WrongError, beyond_limit, excerpt
from specengine.base import limits
from specengine.base.messages import _

NAME = re.compile(r"[^\W\d]\w*(?:\.\w+|\[[0-9]+\])*")
LONGEST_NUMBER = 2 * limits.EXACT_DIGITS + 100
_LARGEST_EXPONENT = 2 * limits.MAGNITUDE_DIGITS

_NUMBER = re.compile(r"([0-9]+)(?:\.([0-9]+))?(?:e(-?[0-9]+))?")
_TOKEN = re.compile(rf"[0-9]+(?:\.[0-9]+)?(?:e-?[0-9]+)?|{NAME.pattern}|[^ ]")
_ARGUMENTS = {
    **dict.fromkeys(("abs", "sqrt", "erf", "exp", "ln", "sum", "mean"), 1),
    **dict.fromkeys(("round", "ceil", "floor"), 2),
    **dict.fromkeys(("min", "max"), None),
}
"""The most that each function takes."""


class Figure(NamedTuple):
    """A number as printed. `decimals` is the place of its last digit."""

    number: Fraction
    decimals: int


class Chain(NamedTuple):
    """Operands joined from left to right by `+ -`, by `* /`, or by one `^`."""

    signs: tuple[str, ...]
    operands: tuple[Term, ...]


class Call(NamedTuple):
    """A function, or `-` for a leading minus."""

    function: str
    operands: tuple[Term, ...]


class Series(NamedTuple):
    """`sum`, `mean`, `min` or `max` of one term, worked for each item of the lists among `names`."""

    function: str
    term: Term
    names: tuple[str, ...]


Term = Fraction | str | Chain | Call | Series


def is_cell(path: str | None) -> bool:
    """Whether a path is like `hump.operations[2].duration`."""
    return path is not None and path.rpartition(".")[0].endswith("]")


def tokens(text: str) -> list[str]:
    return _TOKEN.findall(text)


@lru_cache(maxsize=4096)
def figure(text: str) -> Figure | None:
    """`12`, `-0.250` or `1.5e-12`; None for anything else."""
    match = _NUMBER.fullmatch(text.removeprefix("-"))
    if match is None:
        return None
    whole, fraction, exponent = match.groups("")
    if len(text) > LONGEST_NUMBER or abs(int(exponent or 0)) > _LARGEST_EXPONENT:
        raise beyond_limit(_("the number {number} is too long or too large", number=excerpt(text)))
    decimals = len(fraction) - int(exponent or 0)
    digits = int(whole + fraction) * (-1 if text[0] == "-" else 1)
    return Figure(Fraction(digits, 10**decimals) if decimals > 0 else Fraction(digits * 10**-decimals), decimals)


def parse(words: list[str]) -> Term:
    parser = _Parser(words)
    term = parser.sum(0)
    parser.expect("")
    return term


def names_in(term: Term) -> Iterator[str]:
    if isinstance(term, str):
        yield term
    elif isinstance(term, Series):
        yield from term.names
    elif not isinstance(term, Fraction):
        for operand in term.operands:
            yield from names_in(operand)


class _Parser:
    def __init__(self, words: list[str]) -> None:
        self._words = iter(words)
        self._next = next(self._words, "")

    def expect(self, word: str) -> None:
        if self._next != word:
            raise self._stumble(self._next)
        self._take()

    def sum(self, depth: int) -> Term:
        signs, operands = [], [self._product(depth)]
        while self._next in ("+", "-"):
            signs.append(self._take())
            operands.append(self._product(depth))
        return Chain(tuple(signs), tuple(operands)) if signs else operands[0]

    def _product(self, depth: int) -> Term:
        signs, operands = [], [self._factor(depth)]
        while self._next in ("*", "/"):
            signs.append(self._take())
            operands.append(self._factor(depth))
        return Chain(tuple(signs), tuple(operands)) if signs else operands[0]

    def _factor(self, depth: int) -> Term:
        if depth > DEEPEST:
            raise beyond_limit(_("it is nested more than {limit} deep", limit=DEEPEST))
        if self._next == "-":
            return Call(self._take(), (self._factor(depth + 1),))
        base = self._atom(depth)
        return Chain((self._take(),), (base, self._factor(depth + 1))) if self._next == "^" else base

    def _atom(self, depth: int) -> Term:
        word = self._take()
        if word == "(":
            inner = self.sum(depth + 1)
            self.expect(")")
            return inner
        if number := figure(word):
            return number.number
        if not NAME.fullmatch(word) or (self._next == "(" and word not in _ARGUMENTS):
            raise self._stumble(word)
        if self._next != "(":
            return word
        operands: list[Term] = []
        while not operands or (self._next == "," and len(operands) != _ARGUMENTS[word]):
            self._take()
            operands.append(self.sum(depth + 1))
        self.expect(")")
        if word in ("sum", "mean", "min", "max") and len(operands) == 1:
            return Series(word, operands[0], tuple(dict.fromkeys(names_in(operands[0]))))
        return Call(word, tuple(operands))

    def _take(self) -> str:
        word, self._next = self._next, next(self._words, "")
        return word

    def _stumble(self, word: str) -> WrongError:
        if not word:
            return WrongError(_("its formula or substitution ends too soon"))
        return WrongError(_("its formula or substitution cannot be read at `{word}`", word=excerpt(word)))
