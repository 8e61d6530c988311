"""Describes a field, a column, a result or a formula's parameter: its label, and its unit or its allowed words."""

from __future__ import annotations

import typing
from collections.abc import Iterable, Mapping
from fractions import Fraction
from operator import ge, gt, le, lt
from typing import NamedTuple

from specengine.base.messages import Text, _, as_message
from specengine.base.plugin_errors import PluginError
from specengine.maths.numbers import exact_number
from specengine.maths.unit_names import unit as declared_unit
from specengine.maths.units import ONE, Unit

Bound = int | float | Fraction | None


class About:
    """A label, and the other headings that a table's column may go by. On its own it describes a table or a link."""

    symbol = ""
    symbols: Mapping[str, str] = {}
    unit = ONE

    def __init__(self, label: Text, *, aliases: Iterable[str] = ()) -> None:
        self.label: Text = as_message(label)
        self.aliases = tuple(map(str.strip, aliases.split(";")) if isinstance(aliases, str) else aliases)


class Quantity(About):
    """A number with a unit.

    `symbol` takes its subscript after an underscore (`T_c`); `symbols` gives it by language, or once for both Russian
    and Ukrainian. The bounds and `whole` apply to what a spec states. `percent` shows a share as a percentage too.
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
        aliases: Iterable[str] = (),
    ) -> None:
        super().__init__(label, aliases=aliases)
        self.symbol = symbol
        self.symbols = {"ru": symbols, "uk": symbols} if isinstance(symbols, str) else symbols or {}
        self.unit = declared_unit(unit) if isinstance(unit, str) else unit
        self.also_in = tuple(map(declared_unit, [also_in] if isinstance(also_in, str) else also_in))
        self.minimum, self.above, self.maximum, self.below = (
            None if bound is None else exact_number(bound) for bound in (minimum, above, maximum, below)
        )
        self.whole, self.percent = whole, percent
        bounds = ((ge, self.minimum), (gt, self.above), (le, self.maximum), (lt, self.below))
        self._bounds = [(holds, *bound.as_integer_ratio()) for holds, bound in bounds if bound is not None]

    def admits(self, number: Fraction) -> bool:
        top, bottom = number.as_integer_ratio()
        for holds, bound_top, bound_bottom in self._bounds:  # In whole numbers: this runs for every cell of a log.
            if not holds(top * bound_bottom, bound_top * bottom):
                return False
        return bottom == 1 or not self.whole


class Label(About):
    """A name or a remark, kept as written: `007` keeps its zeros. `digits` marks a code of so many digits."""

    def __init__(self, label: Text, *, digits: int | None = None, aliases: Iterable[str] = ()) -> None:
        super().__init__(label, aliases=aliases)
        self.digits = digits


class Choice(About):
    """One of a few words. `options` maps each word to what it means."""

    def __init__(self, label: Text, options: Mapping[str, Text], *, aliases: Iterable[str] = ()) -> None:
        super().__init__(label, aliases=aliases)
        self.options = {word: as_message(meaning) for word, meaning in options.items()}


class Flag(About):
    """`yes` or `no`."""


class Moment(About):
    """A date and time, or hours from the start."""

    unit = declared_unit("h")


class ListOf(About):
    """A list of quantities or labels. A result may be a list of such lists: a matrix."""

    def __init__(self, item: About) -> None:
        super().__init__(item.label, aliases=item.aliases)
        self.item = item
        self.symbol, self.symbols, self.unit = item.symbol, item.symbols, item.unit


class Parameter(NamedTuple):
    name: str
    about: About


def own_words(name: str, unit: Unit = ONE) -> Quantity:
    """Describes what a spec's author named: the name is its label, and is never translated."""
    about = Quantity("", unit, "")
    about.label = name
    return about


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
