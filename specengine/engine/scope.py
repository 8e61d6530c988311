"""One block or row during a run: what is stated for it, and what has been worked out so far."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from specengine.base.diagnostics import Diagnostic, Place
from specengine.base.messages import Text
from specengine.maths.formula import Argument, Formula
from specengine.maths.grounds import Grounds
from specengine.maths.values import Absent, NotComputedError, Value
from specengine.plugin.blocks import Block, Table
from specengine.plugin.kinds import Kind
from specengine.spec.model import Assignment, BlockModel, Keys
from specengine.spec.syntax.nodes import below

if TYPE_CHECKING:
    from specengine.engine.on_demand import OnDemand

BlockT = TypeVar("BlockT", bound=Block)
_NOTHING: dict[str, Any] = {}
"""Shared by all rows, and never written to."""


class Failure(NamedTuple):
    """The outcome of what ended in an error. `cause` is None where that was found in reading the spec."""

    cause: Diagnostic | None


class FailedError(Exception):
    """Something that is needed has failed, and its error has been reported."""

    def __init__(self, cause: Diagnostic | None = None) -> None:
        super().__init__()
        self.cause = cause


class Scope:
    """A row has `row_cells` and no model; `owner` is then the block's member that holds it."""

    __slots__ = (
        "_handles",
        "assignments",
        "children",
        "evaluation",
        "grounds",
        "kind",
        "model",
        "name",
        "outcomes",
        "owner",
        "parent",
        "path",
        "place",
        "read",
        "row_cells",
    )

    def __init__(
        self, evaluation: OnDemand, kind: Kind, name: str, path: str, place: Place, parent: Scope | None, read: set[str]
    ) -> None:
        self.evaluation, self.kind, self.name, self.path, self.place = evaluation, kind, name, path, place
        self.parent = parent
        self.model: BlockModel | None = None
        self.assignments: dict[str, Assignment] = _NOTHING
        self.children: Mapping[str, Scope] = _NOTHING
        self.row_cells: Mapping[str, Value] = _NOTHING
        self.owner: str | None = None
        self.outcomes: dict[str, Any] = {}
        self.grounds: dict[str, Grounds[Value]] = _NOTHING
        """Those of the outcomes that are no values, and so cannot carry their own."""
        self.read = read
        """The members that something has asked for. The rows of a table share one set."""
        self._handles: dict[type[Block], Any] | None = None

    @classmethod
    def of_block(cls, evaluation: OnDemand, model: BlockModel, parent: Scope | None = None) -> Scope:
        path = below(parent.path, model.name) if parent else ""
        scope = cls(evaluation, model.kind, model.name, path, model.place, parent, set())
        scope.model = model
        scope.assignments = {**model.lets, **model.assignments}
        scope.children = {name: cls.of_block(evaluation, child, scope) for name, child in model.children.items()}
        return scope

    @property
    def kind_name(self) -> str:
        return self.kind.name

    @property
    def keys(self) -> Keys:
        """A block's path, taken apart."""
        return (*self.parent.keys, self.name) if self.parent else ()

    @property
    def lets(self) -> Mapping[str, Assignment]:
        return self.model.lets if self.model else _NOTHING

    def get(self, name: str) -> Any:
        """A member's outcome, worked out if need be. What cannot be had is an `Absent` if a value, and else raises."""
        if self.kind.renamed:
            name = self.kind.renamed.get((self.evaluation.running_plugin, name), name)
        self.read.add(name)
        outcome = self.row_cells.get(name)
        return self.evaluation.outcome(self, name) if outcome is None else outcome

    def keep_grounds(self, name: str, grounds: Grounds[Value] | None) -> None:
        if grounds or name in self.grounds:
            self.grounds = {**self.grounds, name: grounds or Grounds()}

    def changes_table(self, name: str) -> bool:
        """Whether the table in this `let` has computed columns, or cells that are overridden."""
        return (self.model is not None and name in self.model.columns) or (self, name) in self.evaluation.cell_overrides

    def is_given(self, name: str) -> bool:
        if self.kind.renamed:
            name = self.kind.renamed.get((self.evaluation.running_plugin, name), name)
        self.evaluation.note_reading(self, name, only_whether_given=True)
        return name in self.row_cells or name in self.assignments

    def apply(self, formula: Formula, rows: Table[Any] | None, arguments: Mapping[str, Argument | str]) -> Value:
        chosen = {**formula.names, **arguments}
        if len(chosen) > len(formula.names):
            raise formula.wrong_arguments()
        return formula(*[self._argument(given, rows) if isinstance(given, str) else given for given in chosen.values()])

    def _argument(self, name: str, rows: Table[Any] | None = None) -> Argument:
        """A member of this block or, for a row, of its table's block. `table.column` and `link.member` go a step on."""
        if rows is not None and name in rows.declared:
            return rows.column(name)
        first, _dot, rest = name.partition(".")
        holder = self.parent if first not in self.kind.members and self.owner and self.parent else self
        try:
            found = holder.get(first)
        except NotComputedError as absence:
            return Absent(absence.lack)
        if not rest:
            return found  # type: ignore[no-any-return]
        if isinstance(found, Table | list):
            return [scope_of(block).get(rest) for block in found]
        return scope_of(found)._argument(rest)

    def path_of(self, name: str) -> str:
        return below(self.path, name)

    def handle(self, cls: type[BlockT]) -> BlockT:
        """This block as an instance of its kind's class, or of a class that extends the kind."""
        if self._handles is None:
            self._handles = {}
        handle: BlockT | None = self._handles.get(cls)
        if handle is None:
            handle = self._handles[cls] = cls(self)
        return handle

    def parent_block(self) -> Block | None:
        return self.parent.handle(self.parent.kind.cls) if self.parent else None

    def row_above(self) -> Scope | None:
        assert self.parent and self.owner
        number = int(self.path.rpartition("[")[2].removesuffix("]"))
        return scope_of(self.parent.get(self.owner)[number - 2]) if number > 1 else None

    def cells(self) -> Mapping[str, Value]:
        return self.row_cells

    def report(self, diagnostic: Diagnostic) -> None:
        self.evaluation.report(diagnostic)

    def report_all(self, diagnostics: Iterable[Diagnostic]) -> None:
        for diagnostic in diagnostics:
            self.evaluation.report(diagnostic)

    def progress(self, label: Text, done: int, total: int | None) -> None:
        if self.evaluation.on_progress:
            self.evaluation.on_progress(label, done, total)

    def blocks(self) -> Iterator[Scope]:
        """This block and all inside it, in the order written."""
        yield self
        for child in self.children.values():
            yield from child.blocks()

    def outward(self) -> Iterator[Scope]:
        scope: Scope | None = self
        while scope:
            yield scope
            scope = scope.parent


def scope_of(block: Block) -> Scope:
    home = block._home
    assert isinstance(home, Scope)
    return home
