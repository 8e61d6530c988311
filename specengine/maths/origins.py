"""Where a value comes from. Following `inputs` from a result leads down to the lines of the spec.

These are the origins that work nothing out. Each kind of step is beside the code that makes it: `Applied` in
formula.py, `Decided` in conditions.py, `Chosen` in contests.py and `Found` in procedures.py.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import attrs

from specengine.base.diagnostics import Place
from specengine.base.messages import Text
from specengine.maths.citations import Citation

if TYPE_CHECKING:
    from specengine.maths.values import Value


class Written(NamedTuple):
    """The statement or cell of the spec that gave a value."""

    place: Place
    source: str | None = None
    """What `source "…"` says."""
    stated: bool = False
    """A result given instead of computed."""
    assumed_unit: bool = False
    """A file's column named no unit, so it took the documented one."""


class Origin:
    """What every origin can tell. Code that asks only this needs no change for a new kind of step."""

    __slots__ = ()

    is_step: ClassVar[bool] = False
    """Whether it works something out, and so gets a number in a report."""

    @property
    def inputs(self) -> Sequence[Value]:
        return ()

    @property
    def step(self) -> object:
        """What all the values that come out of one step have in common."""
        return self

    @property
    def citation(self) -> Citation | None:
        return None

    @property
    def role(self) -> str | None:
        """A step is a plugin's `formula` or `procedure`, a `conversion` of units, or a spec's `expression`."""
        return None


@attrs.frozen
class Literal(Origin):
    """Written out in the spec. `decimals` is the place of its last digit, and `spelling` its digits as typed."""

    decimals: int = 0
    spelling: str = ""


@attrs.frozen
class Constant(Origin):
    """Fixed by a plugin: a paper's constant or, if `is_default`, what a field takes when the spec is silent."""

    citation: Citation | None = None
    is_default: bool = False
    table: Text | None = None
    """The label of the cited table that it is a cell of."""


@attrs.frozen(eq=False)
class Same(Origin):
    """Another value, under a new name. `root` is the end of the chain of such references."""

    target: Value
    root: Value

    @property
    def inputs(self) -> Sequence[Value]:
        return (self.target,)


@attrs.frozen(eq=False)
class Listed(Origin):
    """A list of values, each with its own origin. For a `range`, `ends` are its limits, each under its name."""

    items: tuple[Value, ...]
    ends: tuple[tuple[str, Value], ...] = ()

    @property
    def inputs(self) -> Sequence[Value]:
        return self.items


@attrs.frozen(eq=False)
class Tabulated(Origin):
    """A whole table, as the input of a procedure; the value is its number of rows. Each row maps column to cell."""

    columns: tuple[str, ...]
    rows: Sequence[Mapping[str, Value]]

    @property
    def inputs(self) -> Sequence[Value]:
        return list(self.cells())

    def cells(self) -> Iterator[Value]:
        return (row[column] for row in self.rows for column in self.columns if column in row)


def is_conversion(value: Value) -> bool:
    """Whether a value is its one input in another unit."""
    return value.origin.role == "conversion"
