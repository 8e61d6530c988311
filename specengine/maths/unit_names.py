"""The units that every spec knows, and the reading of a written unit."""

from __future__ import annotations

import re
from collections.abc import Iterable
from fractions import Fraction

import attrs

from specengine.base import limits
from specengine.base.diagnostics import Diagnostic, SpecError, nearest, suggestion
from specengine.base.messages import _
from specengine.maths.units import MONEY, MONEY_DIMENSION, ONE, BaseUnit, Unit


def _base(name: str, dimension: str | None, scale: int | Fraction, ru: str, uk: str, aliases: str) -> BaseUnit:
    counting = dimension == name
    plural = f"{name}s" if counting or name in ("day", "year") else None
    return BaseUnit(name, dimension, Fraction(scale), tuple(aliases.split()), {"ru": ru, "uk": uk}, plural, counting)


def _currency(name: str, ru: str, uk: str, aliases: str) -> BaseUnit:
    return _base(name, f"{MONEY_DIMENSION}:{name}", 1, ru, uk, aliases)


BUILT_IN = (
    _base("%", None, Fraction(1, 100), "%", "%", "percent"),
    _base("m", "length", 1, "м", "м", "metre metres meter meters метр метра метров метри метрів"),
    _base(
        "km", "length", 1000, "км", "км",
        "kilometre kilometres kilometer kilometers километр километра километров кілометр кілометри кілометрів",
    ),
    _base("s", "time", 1, "с", "с", "sec second seconds сек секунда секунды секунд секунди"),
    _base("min", "time", 60, "мин", "хв", "mins minute minutes минута минуты минут хвилина хвилини хвилин"),
    _base("h", "time", 3600, "ч", "год", "hr hrs hour hours час часа часов часы година години годин"),
    _base("day", "time", 86400, "сут", "доб", "d сутки суток день дня дней дні днів доба доби добу діб"),
    attrs.evolve(
        _base("year", "time", 365 * 86400, "лет", "років", "yr г года годы рік року роки"),
        names_as_divisor={"ru": "г.", "uk": "рік"},
    ),
    _base("kg", "mass", 1, "кг", "кг", "kilogram kilograms"),
    _base("t", "mass", 1000, "т", "т", "tonne tonnes тонна тонны тонн тонни"),
    _base("wagon", "wagon", 1, "ваг", "ваг", "car cars вагон вагона вагонов вагоны вагони вагонів вагоно"),
    _base(
        "train", "train", 1, "поезд", "поїзд",
        "поезда поездов поїзди поїзда поїздів состав состава составов составы состави составів",
    ),
    _base("cut", "cut", 1, "отцеп", "відчеп", "отцепа отцепов отцепы відчепи відчепів"),
    _base("group", "group", 1, "групп", "груп", "группа группы група групи"),
    _base("track", "track", 1, "путей", "колій", "путь пути колія колії"),
    _currency("rub", "руб", "руб", "₽ ruble rubles rouble roubles рубль рубля рублей рублі рублів"),
    _currency("UAH", "грн", "грн", "₴ гривна гривны гривен гривня гривні гривень"),
    _currency("BYN", "BYN", "BYN", "Br"),
    _currency("KZT", "тенге", "тенге", "₸ тг"),
    _currency("EUR", "евро", "євро", "€ euro euros"),
    _currency("USD", "долл", "дол", "$ dollar dollars доллар доллара долларов долар долари доларів"),
)  # fmt: skip

_USUAL_COMPOUNDS = ("km/h", "км/ч", "км/год", "m/s", "trains/day", "wagons/day")
_TOKEN = re.compile(r"([^\W\d_²³]+|[%₽₴₸€$]|1(?=/))\.?(?:\^(-?\d{1,2})|([²³]|⁻¹))?|([*·⋅×/()-])")


class UnitNames:
    """The spellings that one engine accepts: the built-in units and those that its plugins bring."""

    def __init__(self, extra: Iterable[BaseUnit] = ()) -> None:
        self.bases = tuple(dict.fromkeys((*BUILT_IN, *extra)))
        self._by_spelling = {spelling.casefold(): base for base in self.bases for spelling in spellings(base)}
        self._read: dict[str, Unit | Diagnostic] = {"": ONE}

    def read(self, text: str) -> Unit:
        """Read `km/h`, `руб/(ваг*км)` or `ваг-ч`. The error has no place: the caller knows it."""
        if text not in self._read:
            try:
                self._read[text] = self._parse(text)
            except SpecError as error:
                self._read[text] = error.diagnostic  # Its suggestion took a search, and a slip may recur in every row.
        found = self._read[text]
        if isinstance(found, Diagnostic):
            raise SpecError.of(found)
        return found

    def knows(self, word: str) -> bool:
        return word.casefold() in self._by_spelling

    def _parse(self, text: str) -> Unit:
        malformed = SpecError(
            "unknown-unit",
            _("`{unit}` is not a unit", unit=text),
            hint=_("Write a unit without spaces, such as `km/h` or `rub/(wagon*h)`"),
        )
        factors: list[tuple[BaseUnit, int]] = []
        groups, sign, wants_name, position = [1], 1, True, 0
        while position < len(text):
            token = _TOKEN.match(text, position)
            if token is None or (token[4] in (None, "(")) != wants_name or len(factors) > limits.NESTING:
                raise malformed
            position = token.end()
            word, operator = token[1], token[4]
            if word:
                power = int(token[2]) if token[2] else {"²": 2, "³": 3, "⁻¹": -1}.get(token[3], 1)
                if word != "1":
                    factors.append((self._base(word, text), groups[-1] * sign * power))
            elif operator == "(":
                groups.append(groups[-1] * sign)
                sign = 1
            elif operator == ")":
                if len(groups) == 1:
                    raise malformed
                sign = groups.pop() * groups[-1]
            elif operator == "/":
                sign = -1
            elif operator != "-" and sign == -1:  # A hyphen binds tighter: руб/ваг-ч is per wagon-hour.
                raise SpecError(
                    "unknown-unit",
                    _("`{unit}` can be read in two ways", unit=text),
                    hint=_("Put brackets round all that divides, as in `rub/(wagon*h)`"),
                )
            wants_name = word is None and operator != ")"
        if wants_name or len(groups) > 1:
            raise malformed
        return Unit(factors)

    def _base(self, word: str, text: str) -> BaseUnit:
        if base := self._by_spelling.get(word.casefold()):
            return base
        known = [spelling for spelling in (*self._by_spelling, *_USUAL_COMPOUNDS) if len(spelling) > 1]
        if len(word) > 1 and nearest(word, known):
            hint = suggestion(word, known)
        elif word != text:
            hint = _("If `{name}` is a name, put spaces round the sign before it", name=word)
        else:
            hint = _("Choose from: {names}", names=[base.name for base in self.bases])
        raise SpecError("unknown-unit", _("Unknown unit `{unit}`", unit=word), hint=hint)


def spellings(base: BaseUnit) -> tuple[str, ...]:
    return (base.name, base.plural or base.name, *base.aliases, *base.names.values())


_DECLARED = UnitNames([MONEY])


def unit(text: str, *own: BaseUnit) -> Unit:
    """A unit for a declaration. `money` stands for any currency; `own` are the plugin's own base units."""
    return (UnitNames([MONEY, *own]) if own else _DECLARED).read(text)
