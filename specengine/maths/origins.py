"""Where a value comes from. Following `inputs` from a result leads down to the lines of the spec."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from specengine.base.diagnostics import Place

if TYPE_CHECKING:
    from specengine.maths.conditions import Condition
    from specengine.maths.formula import Formula
    from specengine.maths.procedures import Procedure
    from specengine.maths.values import Value
    from specengine.plugin.sources import Citation


class Written(NamedTuple):
    """The statement or cell of the spec that gave a value."""

    place: Place
    source: str | None = None
    """What `source "…"` says."""
    stated: bool = False
    """A result given instead of computed."""
    assumed_unit: bool = False
    """A file's column named no unit, so it took the documented one."""


class Literal(NamedTuple):
    """Written out in the spec. `decimals` is the place of its last digit, and `spelling` its digits as typed."""

    decimals: int = 0
    spelling: str = ""

    @property
    def inputs(self) -> Sequence[Value]:
        return ()


class Constant(NamedTuple):
    """Fixed by a plugin: a paper's constant or, if `is_default`, what a field takes when the spec is silent."""

    citation: Citation | None = None
    is_default: bool = False

    @property
    def inputs(self) -> Sequence[Value]:
        return ()


class Applied(NamedTuple):
    """A formula on its arguments. A parameter that a series runs over has a tuple; `names` names those items."""

    formula: Formula
    arguments: tuple[Value | tuple[Value, ...], ...]
    names: tuple[str, ...] = ()

    @property
    def inputs(self) -> Sequence[Value]:
        return [value for given in self.arguments for value in (given if isinstance(given, tuple) else (given,))]


class Same(NamedTuple):
    """Another value, under a new name. `root` is the end of the chain of such references."""

    target: Value
    root: Value

    @property
    def inputs(self) -> Sequence[Value]:
        return (self.target,)


class Chosen(NamedTuple):
    """The option at `position`, which is that of the item that won `contest` (a least or a greatest).

    With no `options`, the value is the winner's name.
    """

    contest: Value
    position: int
    options: tuple[Value, ...] = ()

    @property
    def inputs(self) -> Sequence[Value]:
        return (self.contest, *self.options)


class Decided(NamedTuple):
    """Yes or no, as a condition holds or not."""

    condition: Condition

    @property
    def inputs(self) -> Sequence[Value]:
        return self.condition.values


class Found(NamedTuple):
    """An answer of a search or a replay."""

    procedure: Procedure

    @property
    def inputs(self) -> Sequence[Value]:
        return self.procedure.inputs


class Listed(NamedTuple):
    """A list of values, each with its own origin."""

    items: tuple[Value, ...]

    @property
    def inputs(self) -> Sequence[Value]:
        return self.items


class Tabulated(NamedTuple):
    """A whole table, as the input of a procedure; the value is its number of rows. Each row maps column to cell."""

    columns: tuple[str, ...]
    rows: Sequence[Mapping[str, Value]]

    @property
    def inputs(self) -> Sequence[Value]:
        return list(self.cells())

    def cells(self) -> Iterator[Value]:
        return (row[column] for row in self.rows for column in self.columns if column in row)


Origin = Literal | Constant | Applied | Same | Chosen | Decided | Found | Listed | Tabulated


def is_conversion(value: Value) -> bool:
    """Whether a value is its one input in another unit."""
    return isinstance(value.origin, Applied) and value.origin.formula.role == "conversion"


def magnitudes(arguments: Sequence[Value | tuple[Value, ...]]) -> list[Fraction | list[Fraction]]:
    """A formula's arguments as its evaluator takes them."""
    return [
        [item.number for item in argument] if isinstance(argument, tuple) else argument.number for argument in arguments
    ]
