"""What a plugin's classes are made from: blocks, rows and tables."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Protocol, TypeVar, overload

import attrs

from specengine.base.diagnostics import Diagnostic, Place, Related, SpecError
from specengine.base.messages import Text
from specengine.maths.formula import Argument, Formula
from specengine.maths.grounds import remembered
from specengine.maths.origins import Tabulated, Written
from specengine.maths.quantities import About
from specengine.maths.units import ONE
from specengine.maths.values import Absent, NotComputedError, Value, as_magnitude
from specengine.plugin.sources import Default

if TYPE_CHECKING:
    from specengine.plugin.kinds import Member

Revision = Callable[[Any, Sequence[dict[str, Value]]], None]
"""Replaces cells in the rows of a table that a block has just read."""


class Home(Protocol):
    """What the engine keeps behind one block or row."""

    name: str
    path: str
    place: Place

    @property
    def kind_name(self) -> str: ...
    def get(self, name: str) -> Any: ...
    def is_given(self, name: str) -> bool: ...
    def apply(self, formula: Formula, rows: Table[Any] | None, arguments: Mapping[str, Argument | str]) -> Value: ...
    def parent_block(self) -> Any: ...
    def row_above(self) -> Home | None: ...
    def cells(self) -> Mapping[str, Value]: ...
    def report(self, diagnostic: Diagnostic) -> None: ...
    def progress(self, label: Text, done: int, total: int | None) -> None: ...


class Field:
    """Reads a field when it is asked for, since it may refer to a result that is not yet known."""

    def __init__(self, name: str, default: object) -> None:
        self.name = name.removesuffix("_")  # So that a column can be called `from`.
        self.default = default if default is None or isinstance(default, Default) else Default(default)

    def __get__(self, block: Block | None, owner: type) -> Any:
        return self if block is None else block._home.get(self.name)


@attrs.frozen(eq=False, repr=False)
class Block:
    """The base of every block kind. Annotated attributes are its fields, and decorated methods its results."""

    _home: Home
    _revisions: ClassVar[Mapping[str, tuple[str, Revision]]] = {}
    """By table, a field that changes its cells when stated. For the core's blocks, whose tables plugins read."""

    def __init_subclass__(cls) -> None:
        for name in inspect.get_annotations(cls):
            stated = vars(cls).get(name)
            if not name.startswith("_") and name != "parent" and not hasattr(stated, "__get__"):
                setattr(cls, name, Field(name, stated))

    @property
    def name(self) -> str:
        """A block's name; a row's key, or else its number."""
        return self._home.name

    @property
    def path(self) -> str:
        return self._home.path

    @property
    def place(self) -> Place:
        return self._home.place

    @property
    def kind(self) -> str:
        return self._home.kind_name

    def __repr__(self) -> str:
        return f"<{self._home.kind_name} {self._home.path}>"

    def __getitem__(self, name: str) -> Value:
        """Any field or result of this block by name, whichever plugin declares it."""
        value: Value = self._home.get(name)
        return value

    if not TYPE_CHECKING:  # Type checkers should go on catching misspelt names.

        def __getattr__(self, name):
            if name.startswith("_"):
                raise AttributeError(name)
            return self._home.parent_block() if name == "parent" else self._home.get(name)

    def is_given(self, name: str) -> bool:
        """Whether the spec states this field or result."""
        return self._home.is_given(name)

    def given(self, *names: str) -> list[Any]:
        """Those of the named fields that the spec states: for a procedure's inputs."""
        return [self._home.get(name) for name in names if self._home.is_given(name)]

    def apply(self, formula: Formula, rows: Table[Any] | None = None, /, **arguments: Argument | str) -> Value:
        """Work a formula as `result(formula)` would, matching its parameters by name: first to the columns of `rows`,
        then to this block's members. `arguments` gives the others, each as a value or as a member's name."""
        return self._home.apply(formula, rows, arguments)

    def has(self, name: str) -> bool:
        """Whether this field or result has a value: stated, computed or by default."""
        try:
            return not isinstance(self._home.get(name), Absent)
        except NotComputedError:
            return False

    def error(
        self,
        code: str,
        message: Text,
        *,
        at: Located | None = None,
        hint: Text | None = None,
        see: Sequence[tuple[Located, Text]] = (),
    ) -> SpecError:
        """An error in the user's input, to raise. It points `at` a value, row or table, or else at this block."""
        related = [Related(other.place, remark) for other, remark in see if other.place]
        return SpecError(code, message, self._place_of(at), hint, related)

    def warn(self, code: str, message: Text, *, at: Located | None = None, hint: Text | None = None) -> None:
        self._home.report(Diagnostic("warning", code, message, self._place_of(at), hint))

    def note(self, code: str, message: Text, *, at: Located | None = None) -> None:
        """Something that the reader should know, and need not act on."""
        self._home.report(Diagnostic("note", code, message, self._place_of(at)))

    def progress(self, label: Text, done: int, total: int | None = None) -> None:
        """Tell a terminal, if there is one, how far a long search has got. Call it often: it is throttled."""
        self._home.progress(label, done, total)

    def _place_of(self, thing: Located | None) -> Place:
        return (None if thing is None or isinstance(thing, Absent) else thing.place) or self._home.place


class Located(Protocol):
    @property
    def place(self) -> Place | None: ...


class Row(Block):
    """The base of a table's rows: its fields are the columns. `parent` is the block that holds the table."""

    if TYPE_CHECKING:
        parent: Any

    def previous(self, column: str, first: Value) -> Value:
        """A column's or a result's value in the row above; in the first row, `first`."""
        above = self._home.row_above()
        value: Value = first if above is None else above.get(column)
        return value


T = TypeVar("T")
RowT = TypeVar("RowT", bound=Row, covariant=True)


class Table(Sequence[RowT], Generic[RowT]):
    """Rows in the order written."""

    def __init__(
        self,
        rows: Sequence[RowT],
        columns: Sequence[str],
        declared: Mapping[str, Member],
        about: About,
        path: str | None,
        written: Written | None,
    ) -> None:
        self._rows, self._written = rows, written
        self.columns = tuple(columns)
        """The columns that were given."""
        self.declared = declared
        """Every column and result that its rows may have."""
        self.about, self.path = about, path
        self._worked: dict[object, Any] = {}

    @property
    def place(self) -> Place | None:
        return self._written.place if self._written else None

    @overload
    def __getitem__(self, index: int) -> RowT: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[RowT]: ...
    def __getitem__(self, index: int | slice) -> RowT | Sequence[RowT]:
        return self._rows[index]

    def __iter__(self) -> Iterator[RowT]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def column(self, name: str) -> list[Value]:
        """A column or a row result, as a formula's series takes it."""
        return [row._home.get(name) for row in self._rows]

    def where(self, column: str, content: str | bool) -> Table[RowT]:
        """The rows with this label or flag in a column. They keep their numbers; the table is sorted out only once."""
        if self.declared[column].methods:  # A row's result may change with an input.
            self._worked.pop(column, None)
        return remembered(self._worked, column, lambda: self._parts_by(column)).get(content) or self._part([])

    def filter(self, keep: Callable[[RowT], object]) -> Table[RowT]:
        return self._part([row for row in self._rows if keep(row)])

    def once(self, work: Callable[[Table[RowT]], T]) -> T:
        """What a function of this table alone gives, worked out once however many blocks share the table."""
        return remembered(self._worked, work, lambda: work(self))

    @cached_property
    def as_value(self) -> Value:
        """The whole table as one input of a procedure."""
        origin = Tabulated(self.columns, [row._home.cells() for row in self._rows])
        return Value(as_magnitude(len(self)), ONE, origin, self.about, self.path, self._written)

    def _parts_by(self, column: str) -> dict[object, Table[RowT]]:
        groups: dict[object, list[RowT]] = {}
        for row, cell in zip(self._rows, self.column(column), strict=True):
            groups.setdefault(None if isinstance(cell, Absent) else cell.magnitude, []).append(row)
        return {label: self._part(rows) for label, rows in groups.items()}

    def _part(self, rows: Sequence[RowT]) -> Table[RowT]:
        return Table(rows, self.columns, self.declared, self.about, None, self._written)
