"""Gives each block that names an already read table rows and cells under its own paths, made only when needed."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from specengine.engine.scope import Scope, scope_of
from specengine.maths.origins import Written
from specengine.maths.values import Value
from specengine.plugin.blocks import Row, Table
from specengine.plugin.kinds import Member

Outcome = TypeVar("Outcome")
_ROWS_AND_TABLES = (Row, Table)


class TableCopy(Table[Any]):
    """`--set b.log[1].wagons=…` changes the cell for block `b` alone, so `b` must not show another block's cells.

    The `original` is sorted and summed up once for all its copies, so thirty blocks cost little more than one.
    """

    def __init__(self, original: Table[Any], scope: Scope, member: Member, written: Written | None) -> None:
        self.original, self._scope, self._name = original, scope, member.name
        self._twins: dict[int, Any] = {}
        rows, path = _Twins(original, self._own), scope.path_of(member.name)
        super().__init__(rows, original.columns, original.declared, member.about, path, written)

    def where(self, column: str, content: str | bool) -> Table[Any]:
        part: Table[Any] = self._own(self.original.where(column, content))
        return part

    def once(self, work: Callable[[Table[Any]], Outcome]) -> Outcome:
        outcome: Outcome = self._own(self.original.once(work))
        return outcome

    def _own(self, thing: Any) -> Any:
        """The same thing, with this table's rows and cells in place of the original's."""
        if isinstance(thing, _ROWS_AND_TABLES):
            if id(thing) not in self._twins:
                twin = self._row(scope_of(thing)) if isinstance(thing, Row) else self._part(_Twins(thing, self._own))
                self._twins[id(thing)] = thing, twin
            return self._twins[id(thing)][1]
        if type(thing) is Value and (thing.path or "").startswith(f"{self.original.path}["):
            number, _dot, column = (thing.path or "").removeprefix(f"{self.original.path}[").partition("].")
            return self[int(number) - 1][column]
        if type(thing) is dict:
            return {key: self._own(item) for key, item in thing.items()}
        if type(thing) in (list, tuple) or (isinstance(thing, tuple) and hasattr(thing, "_make")):
            return getattr(thing, "_make", type(thing))(map(self._own, thing))
        return thing

    def _row(self, model: Scope) -> Any:
        path = f"{self.path}[{model.path.rpartition('[')[2]}"
        row = Scope(self._scope.evaluation, model.kind, model.name, path, model.place, self._scope, model.read)
        row.owner = self._name
        row.row_cells = {name: cell._moved_to(f"{path}.{name}") for name, cell in model.row_cells.items()}
        return row.handle(model.kind.cls)


class _Twins(Sequence[Any]):
    def __init__(self, rows: Sequence[Any], twin_of: Callable[[Any], Any]) -> None:
        self._rows, self._twin_of = rows, twin_of

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, index: Any) -> Any:
        return self._twin_of(self._rows[index])

    def __iter__(self) -> Iterator[Any]:
        return map(self._twin_of, self._rows)
