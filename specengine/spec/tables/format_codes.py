"""Reads a spreadsheet's number format, such as `0.0," km"`, and writes a number as that format shows it.

The marks that follow a computer's language are left out of it: thousands are not grouped, and decimals take a point.
"""

from __future__ import annotations

import operator
import re
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache

_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]?|general|standard|основной|e[-+][0#]*|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<[=>]?|>=?|=) *(-?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?)\]")
_ELAPSED = re.compile(r"\[[hmsHMS]+\]")
_TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "<>": operator.ne}
_GENERAL = ("general", "standard", "основной", "@")
_PLACES = ("0", "#", "?")
_WIDE = Context(prec=1000, rounding=ROUND_HALF_UP)


class Section:
    """One of a format's parts between semicolons."""

    def __init__(self, tokens: list[str]) -> None:
        self.condition = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
        codes = (it.lower() for it in tokens if it[0] not in '"\\_*[' or _ELAPSED.fullmatch(it))
        self.code = "".join("#" if it in _GENERAL else it for it in codes)
        """Without its words, colours and conditions."""
        is_exponent = [bool(re.match("[eE][-+]", it)) for it in tokens]
        self.is_general = any(is_exponent) or any(it.lower() in _GENERAL for it in tokens)
        places = [at for at, it in enumerate(tokens) if it in _PLACES or it.lower() in _GENERAL or is_exponent[at]]
        start, end = (places[0], places[-1] + 1) if places else (len(tokens), len(tokens))
        start -= bool(places) and tokens[start - 1 : start] == ["."]
        if "/" in tokens[start : end + 1]:
            while end < len(tokens) and (tokens[end].isdigit() or (tokens[end] == "/" and _has_digit(tokens, end + 1))):
                end += 1
        while tokens[end : end + 1] == [","] or (tokens[end : end + 1] == ["."] and "." not in tokens[start:end]):
            end += 1
        self.before, self.after = "".join(map(_literal, tokens[:start])), "".join(map(_literal, tokens[end:]))
        self._body = tokens[start:end]
        digits = "".join(it for it in self._body if it in (*_PLACES, ".", ","))
        self.scale = 3 * sum(map(len, re.findall(r",+(?=\.|$)", digits)))
        """The number is shown divided by ten to this power."""
        self.is_grouped = bool(re.search("[0#?],[0#?]", digits))
        self._denominator = re.search(r"/([0-9#?]+)$", "".join(self._body))
        inner = "" if self._denominator or self.is_general else "".join(map(_literal, self._inner()))
        self.disguises = bool(inner.strip() or (places and re.search(r"^[.,]?0*[1-9]|^0", self.after)))
        """Whether signs among the digits make them another number: `00":"00` shows 130 as 01:30."""

    @property
    def words(self) -> str:
        """What stands beside the digits: perhaps a unit."""
        return (self.before + self.after).strip(" \xa0()+-−") if self._body else ""

    def shown(self, number: Decimal) -> str:
        """Without the minus sign."""
        number = abs(number).scaleb(2 * self.code.count("%") - self.scale)
        if self.is_general:
            digits = f"{number.normalize():f}"
        elif self._denominator:
            digits = self._fraction(Fraction(number), self._denominator[1])
        else:
            digits = self._digits(number) if self._body else ""
        return f"{self.before}{digits}{self.after}".strip()

    def _inner(self) -> list[str]:
        return [it for it in self._body if it not in (*_PLACES, ".", ",")]

    def _digits(self, number: Decimal) -> str:
        body = [it for it in self._body if it != ","]
        point = body.index(".") if "." in body else len(body)
        left, right = body[:point], body[point + 1 :]
        decimals = sum(it in _PLACES for it in right)
        whole, _point, fraction = f"{_WIDE.quantize(number, Decimal(1).scaleb(-decimals)):f}".partition(".")
        whole, fraction = _filled(left, whole.lstrip("0"), -1), _filled(right, fraction.rstrip("0"), 1)
        return f"{whole}.{fraction}" if fraction else whole

    def _fraction(self, number: Fraction, denominator: str) -> str:
        has_whole = re.search(r"[0#?][^0#?/]+[0#?]+/", "".join(self._body))
        whole, part = divmod(number, 1) if has_whole else (0, number)
        if denominator.isdigit() and int(denominator):
            below = int(denominator)
        else:
            below = part.limit_denominator(10 ** len(denominator) - 1).denominator
        above = round(part * below)
        if has_whole and above in (0, below):
            return str(whole + above // below)
        return f"{whole or ''} {above}/{below}".strip()


def section_for(number: float, number_format: str) -> tuple[Section, bool]:
    """The section that shows a number, and whether a minus sign is put before it."""
    sections = _sections(number_format)
    for index, section in enumerate(sections):
        if section.condition:
            applies = _TESTS[section.condition[1]](number, float(section.condition[2]))
        elif index == 0:
            applies = number > 0 or (number == 0 and len(sections) < 3) or len(sections) == 1
        else:
            applies = number < 0 or index == len(sections) - 1
        if applies:
            return section, number < 0 and (index != 1 or bool(sections[0].condition)) and "-" not in section.before
    return _sections("")[0], number < 0


def words_for(number: float, number_format: str) -> str:
    """A unit that only the first section spells out holds for negative numbers and zero too."""
    first = _sections(number_format)[0]
    section = section_for(number, number_format)[0]
    return section.words or ("" if first.condition or first.scale != section.scale else first.words)


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[Section]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format[:255] or "General"):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    if len(parts) > 1 and "@" in parts[-1]:  # The section for text.
        parts.pop()
    if all(token[0] == "[" and not _ELAPSED.fullmatch(token) for token in parts[0]) and parts[0]:
        parts[0].append("General")
    return [Section(tokens) for tokens in parts[:3]]


def _has_digit(tokens: list[str], at: int) -> bool:
    return "".join(tokens[at : at + 1]).isdigit()


def _literal(token: str) -> str:
    if token[0] == "[":
        return re.split(r"[-\]]", token[2:])[0] if token.startswith("[$") else ""
    return "" if token[0] in "_*" else token.strip('"') if token[0] == '"' else token[-1]


def _filled(tokens: list[str], digits: str, step: int) -> str:
    """The digits in their places, going by `step` away from the point. The last place takes all that are left."""
    pieces, digits = [], digits[::step]
    for token in tokens[::step]:
        if token in _PLACES:
            pieces.append(digits[:1] or "0" * (token == "0"))
            digits = digits[1:]
        else:
            pieces.append(_literal(token).strip())
    return "".join([*pieces, *digits][::step])
