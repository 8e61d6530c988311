"""The decorators that say what a plugin's classes and methods are."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Generic, Literal, NamedTuple, TypeVar, overload

from specengine.base.messages import Text, _, as_message, as_messages
from specengine.base.plugin_errors import PluginError
from specengine.maths.citations import Citation
from specengine.maths.conditions import Condition
from specengine.maths.formula import Formula
from specengine.maths.quantities import About
from specengine.maths.values import Value
from specengine.plugin.blocks import Block, Row, Table
from specengine.plugin.chart_descriptions import Chart
from specengine.plugin.sources import Default

T = TypeVar("T")
BlockT = TypeVar("BlockT", bound=Block)
RowT = TypeVar("RowT", bound=Row)

Role = Literal["result", "alternative", "shared", "rule", "validation", "chart"]
Rows = Iterable[Mapping[str, Value]]
"""What a method that makes a table returns: for each row, its cells by column."""

KEY = Default(None, "key")


class KindInfo(NamedTuple):
    name: str
    label: Text | None
    """None for an extension."""
    assumptions: tuple[Text, ...] = ()
    gives_way: tuple[str, ...] = ()
    """The members that were added after the class was released."""
    text: str = ""


class Declared(Generic[T]):
    """A decorated method. Reading it from a block gives its outcome, which is worked out on demand and once."""

    def __init__(self, role: Role, how: Callable[..., Any] | Formula, **options: Any) -> None:
        # In a class body, `x = result(x)` hides the formula behind its result.
        self.how: Callable[..., Any] | Formula = how.how if isinstance(how, Declared) else how
        self.role, self.options = role, options
        self.name = ""

    def __set_name__(self, owner: type, name: str) -> None:
        # Only results are visible in specs, so only their names can clash with another plugin's.
        self.name = name if self.role == "result" else f"{owner.__module__}.{owner.__qualname__}.{name}"

    @overload
    def __get__(self, block: None, owner: type) -> Declared[T]: ...
    @overload
    def __get__(self, block: Block, owner: type) -> T: ...
    def __get__(self, block: Block | None, owner: type) -> Any:
        return self if block is None else block._home.get(self.name)


def block(
    kind: str, label: Text | None = None, *, assumptions: Iterable[Text] = (), gives_way: Iterable[str] = ()
) -> Callable[[type[BlockT]], type[BlockT]]:
    """Make a class a block kind. `assumptions` are what it takes for granted; reports list them.

    A note leaves out one that names `members` in backquotes, unless some block has them all.
    `gives_way` names fields and results added since its release: a spec or an extension that has such a name keeps it.
    """
    return _marker(kind, as_message(label or kind), assumptions, gives_way)


def extend(
    kind: str, *, assumptions: Iterable[Text] = (), gives_way: Iterable[str] = ()
) -> Callable[[type[BlockT]], type[BlockT]]:
    """Add a class's fields, results, alternatives, rules and charts to a kind that it does not own."""
    return _marker(kind, None, assumptions, gives_way)


def _marker(
    kind: str, label: Text | None, assumptions: Iterable[Text], gives_way: Iterable[str]
) -> Callable[[type[BlockT]], type[BlockT]]:
    if not isinstance(kind, str) or not kind.isidentifier():
        raise PluginError(
            "plugin-declaration",
            _("A block kind needs a name that is one word"),
            _('Write `@block("section")` above `class Section(Block)`'),
        )

    def mark(cls: type[BlockT]) -> type[BlockT]:
        if not issubclass(cls, Block):
            raise PluginError(
                "plugin-declaration",
                _("`{name}` does not derive from `Block`", name=cls.__name__),
                _('Write `@block("section")` above `class Section(Block)`'),
            )
        names = (gives_way,) if isinstance(gives_way, str) else tuple(gives_way)
        setattr(cls, "_kind_info", KindInfo(kind, label, as_messages(assumptions), names))  # noqa: B010
        return cls

    return mark


@overload
def result(how: Formula, /, *, headline: bool = False, **arguments: str) -> Declared[Value]: ...
@overload
def result(how: Callable[[Any], Value], /) -> Declared[Value]: ...
@overload
def result(*, headline: bool = False) -> Callable[[Callable[[Any], Value]], Declared[Value]]: ...
def result(how: Any = None, /, *, headline: bool = False, **arguments: str) -> Any:
    """A result: a method annotated with its quantity, or just a formula.

    A formula takes the fields and results that have its parameters' names; `arguments` renames those that differ.
    In a row, a name that is not the row's own is the block's. `headline` results are those that `run` leads with.
    """
    if how is None:
        return lambda method: Declared("result", method, headline=headline)
    return Declared("result", how, headline=headline, arguments=arguments)


def result_table(row: type[RowT], label: Text) -> Callable[[Callable[[Any], Rows]], Declared[Table[RowT]]]:
    """A result that is a table. The method gives the cells, and the row class may add results of its own."""
    return lambda method: Declared("result", method, row=row, about=About(label))


@overload
def alternative(name: str, /) -> Callable[[Callable[[Any], Value | Rows]], Declared[None]]: ...
@overload
def alternative(name: str, formula: Formula, /, **arguments: str) -> Declared[None]: ...
def alternative(name: str, formula: Formula | None = None, /, **arguments: str) -> Any:
    """Another way to get a field or a result that the spec does not state. The first that has its inputs is used."""
    if formula is None:
        return lambda method: Declared("alternative", method, of=name)
    return Declared("alternative", formula, of=name, arguments=arguments)


def shared(method: Callable[[Any], T]) -> Declared[T]:
    """Work that several results draw on, done once. It may return anything, and specs cannot see it."""
    return Declared("shared", method)


def search(method: Callable[[Any], T]) -> Declared[T]:
    """Like `shared`, for work that may take seconds: `check` and the editor leave it out."""
    return Declared("shared", method, is_search=True)


def rule(
    title: Text, *, binding: bool = True, citation: Citation | None = None
) -> Callable[[Callable[[Any], Condition | None]], Declared[Condition | None]]:
    """A requirement: the method returns a comparison, or None where it does not apply. An advisory one only warns."""
    if callable(title):
        raise PluginError(
            "plugin-declaration", _("A rule needs a title"), _('Write `@rule("The load is within its limit")`')
        )
    return lambda method: Declared("rule", method, about=About(title), binding=binding, citation=citation)


def validation(method: Callable[[Any], None]) -> Declared[None]:
    """Checks inputs against each other. After it raises `self.error(...)`, the block has no results."""
    return Declared("validation", method)


def chart(method: Callable[[Any], Chart | None]) -> Declared[Chart | None]:
    """A chart for reports. One whose inputs are absent is left out."""
    return Declared("chart", method)


def key() -> Any:
    """Marks the column that names a table's rows. Its labels must differ."""
    return KEY
