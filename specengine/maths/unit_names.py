"""The units that every spec knows, and the reading of a written unit."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction

import attrs

from specengine.base import limits
from specengine.base.diagnostics import Diagnostic, SpecError, nearest, suggestion
from specengine.base.messages import Message, _
from specengine.base.plugin_errors import PluginError
from specengine.maths.numbers import exact_number
from specengine.maths.units import (
    ANGLE,
    CELSIUS,
    FROM_SUPERSCRIPTS,
    KELVIN,
    MONEY,
    MONEY_DIMENSION,
    ONE,
    PI,
    SUPERSCRIPTS,
    BaseUnit,
    Unit,
)


def _base(name: str, dimension: str | None, scale: int | Fraction, ru: str, uk: str, aliases: str) -> BaseUnit:
    counting = dimension == name
    plural = f"{name}s" if counting or name in ("day", "year") else None
    return BaseUnit(name, dimension, Fraction(scale), tuple(aliases.split()), {"ru": ru, "uk": uk}, plural, counting)


def _currency(name: str, ru: str, uk: str, aliases: str) -> BaseUnit:
    return _base(name, f"{MONEY_DIMENSION}:{name}", 1, ru, uk, aliases)


RESERVED = (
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
"""Read in any letter case. No plugin may take their names."""

FORCE, PRESSURE, ENERGY, POWER, PER_MILLE = "force:N", "pressure:Pa", "energy:J", "power:W", "share:‰"


def _family(dimension: str, definition: Unit, *members: tuple[str, int | str, str, str, str]) -> list[BaseUnit]:
    return [
        attrs.evolve(_base(name, dimension, Fraction(size) * definition.scale, ru, uk, aliases), definition=definition)
        for name, size, ru, uk, aliases in members
    ]


def _si(**powers: int) -> Unit:
    return Unit((base, powers[base.name]) for base in RESERVED if base.name in powers)


GENERAL = (
    *_family(
        "length", _si(m=1),
        ("mm", "0.001", "мм", "мм", "millimetre millimetres millimeter millimeters миллиметр миллиметра миллиметров "
            "міліметр міліметри міліметрів"),
        ("cm", "0.01", "см", "см", "centimetre centimetres centimeter centimeters сантиметр сантиметра сантиметров "
            "сантиметри сантиметрів"),
    ),
    *_family("volume:L", _si(m=3), ("L", "0.001", "л", "л", "l litre litres liter liters литр литра литров літр "
        "літри літрів")),
    *_family(
        FORCE, _si(kg=1, m=1, s=-2),
        ("N", 1, "Н", "Н", "newton newtons ньютон ньютона ньютонов ньютони ньютонів"),
        ("kN", 1000, "кН", "кН", "kilonewton kilonewtons"),
        ("kgf", "9.80665", "кгс", "кгс", ""),
        ("tf", "9806.65", "тс", "тс", ""),
    ),
    *_family(
        PRESSURE, _si(kg=1, m=-1, s=-2),
        ("Pa", 1, "Па", "Па", "pascal pascals паскаль"),
        ("kPa", 10**3, "кПа", "кПа", ""),
        ("MPa", 10**6, "МПа", "МПа", ""),
        ("GPa", 10**9, "ГПа", "ГПа", ""),
    ),
    *_family(
        ENERGY, _si(kg=1, m=2, s=-2),
        ("J", 1, "Дж", "Дж", "joule joules джоуль"),
        ("kWh", 3_600_000, "кВтч", "кВтгод", ""),
    ),
    *_family(
        POWER, _si(kg=1, m=2, s=-3),
        ("W", 1, "Вт", "Вт", "watt watts ватт ват"),
        ("kW", 1000, "кВт", "кВт", "kilowatt kilowatts киловатт кіловат"),
    ),
    *_family(PER_MILLE, ONE, ("‰", "0.001", "‰", "‰", "permille промилле проміле")),
    *_family(ANGLE, ONE, ("rad", 1, "рад", "рад", "radian radians радиан радіан")),
    attrs.evolve(
        _base("°", ANGLE, PI / 180, "°", "°", "deg degree degrees град градус градуса градусов градуси градусів"),
        definition=ONE, pi_power=1,
    ),
    _base("°C", CELSIUS, 1, "°C", "°C", "°С ℃ degC celsius"),  # The first alias has a Cyrillic letter.
    _base("K", KELVIN, 1, "К", "К", "kelvin kelvins кельвин кельвін"),
    attrs.evolve(
        _base("axle", "axle", 1, "осей", "осей", "ось оси вісь осі"), names_as_divisor={"ru": "ось", "uk": "вісь"},
    ),
    _base(
        "locomotive", "locomotive", 1, "лок", "лок",
        "loco locos локомотив локомотива локомотивов локомотивы локомотиви локомотивів локомотиво",
    ),
)  # fmt: skip
"""Letter case matters in their symbols, and a plugin's own unit of the same spelling wins."""
BUILT_IN = (*RESERVED, *GENERAL)

_USUAL_COMPOUNDS = ("km/h", "км/ч", "км/год", "m/s", "trains/day", "wagons/day")
_TOKEN = re.compile(
    rf"(°?[^\W\d_{SUPERSCRIPTS}]+|[%‰°℃₽₴₸€$]|1(?=/))\.?(?:\^(-?\d{{1,2}})|(⁻?[{SUPERSCRIPTS[:-1]}]{{1,2}}))?|([*·⋅×/()-])"
)
_LONGEST_SYMBOL = 3


class UnitNames:
    """The spellings that one engine accepts: the built-in units and those that its plugins bring."""

    def __init__(self, extra: Iterable[BaseUnit] = ()) -> None:
        self.bases = tuple(dict.fromkeys((*BUILT_IN, *extra)))
        self._any_case = {
            spelling.casefold(): base for base in self.bases if not minds_case(base) for spelling in spellings(base)
        }
        self._exact = {spelling: base for base in self.bases if minds_case(base) for spelling in spellings(base)}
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
        return self._named(word) is not None

    def _named(self, word: str) -> BaseUnit | None:
        """A whole word, such as `Осей`, may have capitals where a symbol may not."""
        whole_word = word.casefold() if len(word) > _LONGEST_SYMBOL else word
        return self._any_case.get(word.casefold()) or self._exact.get(word) or self._exact.get(whole_word)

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
                power = int(token[2] or (token[3] or "1").translate(FROM_SUPERSCRIPTS))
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
        if base := self._named(word):
            return base
        known = [spelling for spelling in (*self._any_case, *self._exact, *_USUAL_COMPOUNDS) if len(spelling) > 1]
        hint: Message | None
        twin = next((spelling for spelling in self._exact if spelling.casefold() == word.casefold()), None)
        if twin and (len(word) > 1 or word == text):
            hint = _("Letter case matters here: `{known}` is known, and `{unit}` is not", known=twin, unit=word)
        elif len(word) > 1 and nearest(word, known):
            hint = suggestion(word, known)
        elif word != text:
            hint = _("If `{name}` is a name, put spaces round the sign before it", name=word)
        else:
            hint = _("Choose from: {names}", names=[Unit([(base, 1)]) for base in self.bases])
        hint = _(
            "{hint} (for a unit of your own, name its size in the spec, as in `let daN = 10 N` and `5 * daN`, "
            "or declare it in a plugin with `derived_unit` or `BaseUnit`)",
            hint=hint,
        )
        raise SpecError("unknown-unit", _("Unknown unit `{unit}`", unit=word), hint=hint)


def minds_case(base: BaseUnit) -> bool:
    """Units that take prefixes do: mPa is not MPa."""
    return base.definition is not None or base in GENERAL


def built_in_twin(base: BaseUnit) -> BaseUnit | None:
    """The built-in unit whose spelling a plugin's own has taken."""
    return next((other for other in GENERAL if other is not base and base.name in spellings(other)), None)


def spellings(base: BaseUnit) -> tuple[str, ...]:
    return (base.name, base.plural or base.name, *base.aliases, *base.names.values())


_DECLARED = UnitNames([MONEY])


def unit(text: str, *own: BaseUnit) -> Unit:
    """A unit for a declaration. `money` stands for any currency; `own` are the plugin's own base units."""
    return (UnitNames([MONEY, *own]) if own else _DECLARED).read(text)


def derived_unit(
    name: str,
    size: int | float | Fraction,
    of: str | Unit,
    *,
    aliases: Iterable[str] = (),
    names: Mapping[str, str] | None = None,
    plural: str | None = None,
) -> BaseUnit:
    """A unit that is so many of another: `derived_unit("bar", 100, "kPa")`. Letter case matters in its name."""
    definition, amount = unit(of) if isinstance(of, str) else of, exact_number(size)
    if amount <= 0 or definition.has_money or definition.dimensions == {(CELSIUS, 1)}:
        raise PluginError(
            "plugin-units",
            _("`{name}` cannot be {size} of `{unit}`", name=name, size=amount, unit=str(definition)),
            _("Give a size above 0, and a unit that has no money in it and is not a temperature in °C"),
        )
    own = [base for base, power in definition.factors if power == 1 and len(definition.factors) == 1]
    like = (base.dimension for base in (*own, *GENERAL) if base.dimensions == definition.dimensions)
    return BaseUnit(
        name,
        next(like, "derived:" + " ".join(f"{it}^{power}" for it, power in sorted(definition.dimensions))),
        amount * definition.scale,
        tuple(aliases.split() if isinstance(aliases, str) else aliases),
        names or {},
        plural,
        definition=definition,
        pi_power=definition.pi_power,
    )
