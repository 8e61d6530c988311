"""Reads a record's formulas and substitutions. It shares no code with the station language or with the engine."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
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
_QUOTED = re.compile(r'"(?:[^"\\]|\\.)*+"')
_TOKEN = re.compile(rf"[0-9]+(?:\.[0-9]+)?(?:e-?[0-9]+)?|{NAME.pattern}|[<>!]=|{_QUOTED.pattern}|[^ ]")
_ARGUMENTS: dict[str, Sequence[int]] = {
    **dict.fromkeys(("abs", "sqrt", "erf", "exp", "ln", "lg", "factorial", "mean", "count"), (1,)),
    **dict.fromkeys(("sin", "cos", "tan", "asin", "acos", "atan"), (1,)),
    **dict.fromkeys(("round", "ceil", "floor"), (1, 2)),
    **dict.fromkeys(("min", "max"), range(1, 1 << 62)),
    "pi": (0,),
    "log": (2,),
    "elapsed": (2,),
    "lookup": (2,),
    "interpolate": (3, 5),
    "if": range(1 << 62),
    "sum": (1, 4),
    "product": (4,),
    "root": (4,),
}
"""How many each function takes."""
RELATIONS = ("<", "<=", ">", ">=", "=", "!=")


class Figure(NamedTuple):
    """A number as printed. `decimals` is the place of its last digit."""

    number: Fraction
    decimals: int


class Chain(NamedTuple):
    """Operands joined from left to right by `+ -`, by `* /`, by `and`, by `or`, or by one `^` or comparison."""

    signs: tuple[str, ...]
    operands: tuple[Term, ...]


class Call(NamedTuple):
    """A function, `not`, or `-` for a leading minus."""

    function: str
    operands: tuple[Term, ...]


class Series(NamedTuple):
    """`sum`, `mean`, `count`, `min` or `max` of one term, worked for each item of the lists among `names`."""

    function: str
    term: Term
    names: tuple[str, ...]


class Bound(NamedTuple):
    """A `sum` or a `product` of `body`, or its `root`, as `variable` runs between the two `ends`."""

    function: str
    body: Term
    variable: str
    ends: tuple[Term, Term]


class Word(NamedTuple):
    """A label, as it is written: a JSON string."""

    quoted: str


Term = Fraction | str | Chain | Call | Series | Bound | Word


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
    term = parser.either(0)
    parser.expect("")
    return term


def names_in(term: Term) -> Iterator[str]:
    if isinstance(term, str):
        yield term
    elif isinstance(term, Series):
        yield from term.names
    elif isinstance(term, Bound):
        yield from (name for name in names_in(term.body) if name != term.variable)
        yield from (name for end in term.ends for name in names_in(end))
    elif isinstance(term, Chain | Call):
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

    def either(self, depth: int, word: str = "or") -> Term:
        operands: list[Term] = []
        while not operands or (self._next == word and self._take()):
            operands.append(self.either(depth, "and") if word == "or" else self._relation(depth))
        return Chain((word,) * (len(operands) - 1), tuple(operands)) if len(operands) > 1 else operands[0]

    def _relation(self, depth: int) -> Term:
        if self._next == "not":
            return Call(self._take(), (self._factor(depth + 1),))
        left = self.sum(depth)
        return Chain((self._take(),), (left, self.sum(depth))) if self._next in RELATIONS else left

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
            inner = self.either(depth + 1)
            self.expect(")")
            return inner
        if number := figure(word):
            return number.number
        if _QUOTED.fullmatch(word):
            return Word(word)
        if not NAME.fullmatch(word) or (self._next == "(" and word not in _ARGUMENTS):
            raise self._stumble(word)
        if self._next != "(":
            return word
        self._take()
        operands = [] if self._next == ")" else [self.either(depth + 1)]
        while self._next == "," and len(operands) < _ARGUMENTS[word][-1]:
            self._take()
            operands.append(self.either(depth + 1))
        if len(operands) not in _ARGUMENTS[word]:
            raise self._stumble(self._next)
        self.expect(")")
        if word in ("sum", "product", "root") and len(operands) > 1:
            if not isinstance(operands[1], str):
                raise self._stumble(word)
            return Bound(word, operands[0], operands[1], (operands[2], operands[3]))
        if word in ("sum", "mean", "count", "min", "max") and len(operands) == 1:
            return Series(word, operands[0], tuple(dict.fromkeys(names_in(operands[0]))))
        return Call(word, tuple(operands))

    def _take(self) -> str:
        word, self._next = self._next, next(self._words, "")
        return word

    def _stumble(self, word: str) -> WrongError:
        if not word:
            return WrongError(_("its formula or substitution ends too soon"))
        return WrongError(_("its formula or substitution cannot be read at `{word}`", word=excerpt(word)))
