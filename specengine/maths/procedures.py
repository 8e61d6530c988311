"""Records a search or a replay, which no formula can show, as one step with its inputs, evidence and status."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar, Literal, NamedTuple

import attrs

from specengine.base.messages import Text
from specengine.maths.citations import Citation
from specengine.maths.origins import Origin
from specengine.maths.quantities import About, about_of
from specengine.maths.values import Value, as_magnitude

Status = Literal["optimal", "feasible", "infeasible"]
AS_ITS_COLUMN = About("")
"""Describes a cell until the engine puts it in its column."""


class Evidence(NamedTuple):
    """A table by which a reader can check a procedure. A cell is text, a message, a number, a value, a list or None.

    Wrap the title and the headings in `_()`: a plain string is the user's own text, and is not translated.
    """

    title: Text
    columns: Sequence[Text]
    rows: Sequence[Sequence[object]]


@attrs.frozen(eq=False)
class Procedure:
    """Made by `Source.procedure`. A replay has no `status`; a `feasible` search has a `bound` on its `objective`."""

    label: Text
    citation: Citation
    inputs: tuple[Value, ...]
    evidence: tuple[Evidence, ...] = ()
    notes: tuple[Text, ...] = ()
    status: Status | None = None
    bound: Value | None = None

    def answer(self, annotation: object, magnitude: object, *, exact: bool = True) -> Value:
        """One of the procedure's findings, as a value: `replay.answer(TrainsFormed, 2)`."""
        about = about_of(annotation)
        return Value(as_magnitude(magnitude), about.unit, Found(self), about, exact=exact)

    def row(self, **cells: object) -> dict[str, Value]:
        """A row of a computed table. A cell that is not yet a value is a finding, in its column's unit."""
        return {
            name: cell if isinstance(cell, Value) else self.answer(AS_ITS_COLUMN, cell) for name, cell in cells.items()
        }


@attrs.frozen(eq=False)
class Found(Origin):
    """An answer of a search or a replay."""

    procedure: Procedure
    is_step: ClassVar[bool] = True

    @property
    def inputs(self) -> Sequence[Value]:
        return self.procedure.inputs

    @property
    def step(self) -> object:
        return self.procedure

    @property
    def citation(self) -> Citation:
        return self.procedure.citation

    @property
    def role(self) -> str:
        return "procedure"
