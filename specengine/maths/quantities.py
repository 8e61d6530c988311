"""Describes a field, a column, a result or a formula's parameter: its label, and its unit or its allowed words."""

from __future__ import annotations

import sys
import typing
from collections.abc import Iterable, Mapping
from datetime import datetime
from fractions import Fraction
from functools import cached_property
from operator import ge, gt, le, lt
from pathlib import Path
from typing import Any, NamedTuple, Self

from specengine.base.catalogue import BESIDE_MODULE, notation_of
from specengine.base.messages import Text, _, as_message
from specengine.base.plugin_errors import PluginError
from specengine.base.words import Glossary, Words
from specengine.maths.numbers import exact_number
from specengine.maths.unit_names import unit as declared_unit
from specengine.maths.units import ONE, Unit

Bound = int | float | Fraction | None
_HOLDS = {">=": ge, ">": gt, "<=": le, "<": lt}
DECLARED: set[tuple[str, str]] = set()
"""Each module's file with the keys that its descriptions go by, for `plugin test` to find entries that match none."""


class About:
    """A label, and the other headings that a table's column may go by. On its own it describes a table or a link.

    `aliases` and `symbols` that are not given come, on first use, from the catalogue beside the declaring module.
    """

    symbol = ""
    unit = ONE
    name = ""
    """Its name in the station language, if it is declared there. Formulas print that where there is no symbol."""
    _module: str

    def __new__(cls, *_arguments: object, **_options: object) -> Self:
        about, caller = super().__new__(cls), sys._getframe(1)
        # A class's postponed annotations are evaluated with its module as the locals.
        about._module = caller.f_globals.get("__file__") or caller.f_locals.get("__file__") or ""
        return about

    def __init__(self, label: Text, *, aliases: Iterable[str] | None = None) -> None:
        message = as_message(label)
        self.label: Text = message
        self._keys = (f"{self.symbol}: {message.template}", message.template)
        DECLARED.update((self._module, key) for key in self._keys)
        if aliases is not None:
            self.aliases = tuple(map(str.strip, aliases.split(";")) if isinstance(aliases, str) else aliases)

    @cached_property
    def aliases(self) -> tuple[str, ...]:
        return tuple(self._notation().get("aliases", ()))

    @cached_property
    def symbols(self) -> Mapping[str, str]:
        return dict(self._notation().get("symbols", {})) if self.symbol else {}

    def symbol_in(self, language: str) -> str:
        symbols = vars(self).get("symbols", {}) if language == "en" else self.symbols  # English reads no catalogue.
        return str(symbols.get(language, self.symbol))

    def worded_as(self, other: About) -> Self:
        """This description, with the other's name, label, symbols and aliases in place of its own."""
        self.name, self.label, self.symbol = other.name, other.label, other.symbol
        vars(self).update(pair for pair in vars(other).items() if pair[0] in ("aliases", "symbols", "_module", "_keys"))
        return self

    def catalogued_beside(self, file: Path) -> Self:
        """Have its symbols and aliases come from the catalogue beside a file of methods."""
        self._module = str(file)
        DECLARED.update((self._module, key) for key in self._keys)
        return self

    def _notation(self) -> Mapping[str, Any]:
        return notation_of(Path(self._module), *self._keys) if self._module else {}


class Quantity(About):
    """A number with a unit.

    `symbol` takes its subscript after an underscore (`T_c`); `symbols` gives it by language, or once for both Russian
    and Ukrainian. The bounds hold for computed values too, and `whole` only for what a spec states. `percent` shows
    a share as a percentage too.
    `also_in` lists other units in which a spec may write the same number, such as `min/cut` for `min`.
    """

    def __init__(
        self,
        symbol: str,
        unit: str | Unit,
        label: Text,
        *,
        minimum: Bound = None,
        above: Bound = None,
        maximum: Bound = None,
        below: Bound = None,
        whole: bool = False,
        percent: bool = False,
        also_in: Iterable[str] = (),
        symbols: Mapping[str, str] | str | None = None,
        aliases: Iterable[str] | None = None,
    ) -> None:
        self.symbol = symbol
        super().__init__(label, aliases=aliases)
        if symbols is not None:
            self.symbols = {"ru": symbols, "uk": symbols} if isinstance(symbols, str) else symbols or {}
        self.unit = declared_unit(unit) if isinstance(unit, str) else unit
        self.also_in = tuple(map(declared_unit, [also_in] if isinstance(also_in, str) else also_in))
        self.minimum, self.above, self.maximum, self.below = (
            None if bound is None else exact_number(bound) for bound in (minimum, above, maximum, below)
        )
        self.whole, self.percent = whole, percent
        bounds = {">=": self.minimum, ">": self.above, "<=": self.maximum, "<": self.below}
        self.bounds = {sign: bound for sign, bound in bounds.items() if bound is not None}
        self._bounds = [(_HOLDS[sign], *bound.as_integer_ratio()) for sign, bound in self.bounds.items()]

    def admits(self, number: Fraction) -> bool:
        return self.is_within_bounds(number) and (not self.whole or number.denominator == 1)

    def is_within_bounds(self, number: Fraction) -> bool:
        top, bottom = number.as_integer_ratio()
        # In whole numbers, and with no generator: this runs for every cell of a log.
        for holds, bound_top, bound_bottom in self._bounds:  # noqa: SIM110
            if not holds(top * bound_bottom, bound_top * bottom):
                return False
        return True


class Label(About):
    """A name or a remark, kept as written: `007` keeps its zeros. `digits` marks a code of so many digits."""

    def __init__(self, label: Text, *, digits: int | None = None, aliases: Iterable[str] | None = None) -> None:
        super().__init__(label, aliases=aliases)
        self.digits = digits


class Choice(About):
    """One of a few words. `options` maps each word to what it means. `or_list` is a list that may stand instead."""

    def __init__(
        self,
        label: Text,
        options: Mapping[str, Text],
        *,
        or_list: ListOf | None = None,
        aliases: Iterable[str] | None = None,
    ) -> None:
        super().__init__(label, aliases=aliases)
        self.or_list = or_list
        self.options = {word: as_message(meaning) for word, meaning in options.items()}

    @cached_property
    def words(self) -> Words:
        """From the catalogue beside the declaring module. Each option's lie below these."""
        return Words(Glossary([Path(self._module).with_name(BESIDE_MODULE)] if self._module else ()))

    def option(self, word: str, language: str) -> str:
        """The option that a word of a spec in this language stands for; otherwise the word itself."""
        if language == "en" or word in self.options:
            return word
        return next((option for option in self.options if self.words.below(option).has(word, language)), word)

    def word(self, option: str, language: str) -> str:
        return self.words.below(option).of(language) or option


class Flag(About):
    """`yes` or `no`."""


class Moment(About):
    """A date and time, or hours from the start. `daily` times recur: they come in any order, and show as 14:30."""

    unit = declared_unit("h")

    def __init__(self, label: Text, *, daily: bool = False, aliases: Iterable[str] | None = None) -> None:
        super().__init__(label, aliases=aliases)
        self.daily = daily


class CrossTable(About):
    """A table that may also be written with a column for each label of `headings`, which holds the `cells`."""

    def __init__(self, label: Text, *, headings: str, cells: str, aliases: Iterable[str] | None = None) -> None:
        super().__init__(label, aliases=aliases)
        self.headings, self.cells = headings, cells


class ListOf(About):
    """A list of quantities or labels. A result may be a list of such lists: a matrix."""

    def __init__(self, item: About) -> None:
        self.item, self.unit = item, item.unit
        self.worded_as(item)


def item_of(about: About) -> About:
    """What describes each item, if this describes a list; otherwise itself."""
    return about.item if isinstance(about, ListOf) else about


class Parameter(NamedTuple):
    name: str
    about: About


def own_words(name: str, unit: Unit = ONE) -> Quantity:
    """Describes what a spec's author named: the name is its label, and is never translated."""
    about = Quantity("", unit, "")
    about.label = name
    return about


NAMELESS = own_words("")
"""Describes a literal, a condition or a list that has no name of its own."""


def about_of(annotation: object) -> About:
    """The description in `Annotated[Value, Quantity(...)]`."""
    if isinstance(annotation, About):
        return annotation
    for extra in reversed(typing.get_args(annotation)):
        if isinstance(extra, About):
            return extra
    raise PluginError(
        "plugin-declaration",
        _("`{annotation}` does not say what it measures", annotation=getattr(annotation, "__name__", str(annotation))),
        _('Annotate with a described value, such as `Annotated[Value, Quantity("L", "m", "Length")]`'),
    )


KINDS = {Fraction: _("a number"), str: _("text"), bool: _("yes or no"), datetime: _("a date and time")}


def kind_of(about: About) -> type:
    """Which of `KINDS` a formula's parameter takes."""
    if isinstance(about, _Date):
        return datetime
    return str if isinstance(about, Label | Choice) else bool if isinstance(about, Flag) else Fraction


class _Date(About):
    """A moment that has a date, and so is no number of hours."""


def parameter_about(kind: type, name: str, unit: Unit) -> About:
    """Describes a parameter of a spec's expression that takes one of `KINDS`."""
    if kind is Fraction:
        return own_words(name, unit)
    about = Label("") if kind is str else Flag("") if kind is bool else _Date("")
    about.label = name
    return about


def what_it_is_good_for(magnitude: object) -> Text:
    """The hint where arithmetic is given something that it cannot take."""
    if isinstance(magnitude, datetime):
        return _("A date and time can only be taken from another, as in `end - start`, or compared with another")
    return _("Arithmetic takes numbers only")
