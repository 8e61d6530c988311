"""What the parser makes of a spec: statements and expressions, each with its place."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple, TypeGuard

from specengine.base.diagnostics import Place
from specengine.maths.numbers import WrittenNumber
from specengine.spec.syntax.keywords import STATEMENT_WORDS

_PLAIN_NAME = re.compile(r"[^\W\d]\w*|[0-9]+")
_KEYWORDS = frozenset({*STATEMENT_WORDS, "table", "not"})


class NumberLiteral(NamedTuple):
    place: Place
    text: str
    number: WrittenNumber
    unit: Word | None = None


class Word(NamedTuple):
    """A name, a unit, or the text between quotes."""

    place: Place
    text: str


class StringLiteral(NamedTuple):
    place: Place
    text: str


class Truth(NamedTuple):
    place: Place
    holds: bool
    word: str | None = None
    """As written, if not in English. Such a word may also be a label, or a name of the spec's own."""


class RowNumber(NamedTuple):
    place: Place
    number: int


class Path(NamedTuple):
    """A reference, or a bare word."""

    place: Place
    steps: tuple[Word | RowNumber, ...]

    @property
    def keys(self) -> tuple[str | int, ...]:
        return tuple(step.text if isinstance(step, Word) else step.number for step in self.steps)

    def __str__(self) -> str:
        return spell_path(self.keys)


class Unary(NamedTuple):
    place: Place
    operator: str
    operand: Expression


class Chain(NamedTuple):
    """Operands joined by operators of one precedence, left to right; `operators[i]` follows `operands[i]`."""

    place: Place
    operators: list[str]
    operands: list[Expression]


class Relation(NamedTuple):
    """A comparison, or a run of them such as `0 < x < 1`."""

    place: Place
    operators: list[str]
    operands: list[Expression]


class Group(NamedTuple):
    place: Place
    inner: Expression


class Call(NamedTuple):
    place: Place
    function: Word
    arguments: tuple[Expression, ...]


class Listing(NamedTuple):
    place: Place
    items: tuple[Expression, ...]


Headings = tuple[tuple[Word, Word], ...]
"""What `with` gives: for each column, the heading that the table has for it."""


class InlineTable(NamedTuple):
    """`text` is what lies between the braces, and starts at `start`."""

    place: Place
    text: str
    start: Place
    headings: Headings = ()


class TableFile(NamedTuple):
    place: Place
    file: str
    sheet: str | None = None
    headings: Headings = ()


WrittenTable = InlineTable | TableFile


class Unreadable(NamedTuple):
    """Stands where an error was reported, so that the rest of the file is still checked."""

    place: Place


Expression = (
    NumberLiteral
    | Unreadable
    | StringLiteral
    | Truth
    | Path
    | Unary
    | Chain
    | Relation
    | Group
    | Call
    | Listing
    | InlineTable
    | TableFile
)


class Setting(NamedTuple):
    """`field = value`; in a scenario or `--set`, the field may be a whole path."""

    target: Path
    value: Expression
    source: str | None = None


class Caption(NamedTuple):
    """What may follow the name of a `let`, a `result` or an `input`."""

    label: Word | None = None
    symbol: Word | None = None
    unit: Word | None = None
    also_in: tuple[Word, ...] = ()


class Let(NamedTuple):
    """Or a method's `result`. With a `column`, `name` is that of its table."""

    name: Word
    value: Expression
    source: str | None = None
    caption: Caption = Caption()
    column: Word | None = None
    is_result: bool = False

    @property
    def keys(self) -> tuple[str, ...]:
        """Its name or, for a column, its table's and its own."""
        return (self.name.text, self.column.text) if self.column else (self.name.text,)


class Input(NamedTuple):
    """A method's field or, with `columns`, its table."""

    name: Word
    caption: Caption
    condition: Expression | None
    default: Expression | None
    source: str | None
    columns: tuple[Statement, ...] | None = None


class Include(NamedTuple):
    file: Word


class Rule(NamedTuple):
    title: Word
    condition: Expression


class Expect(NamedTuple):
    target: Path
    value: Expression
    tolerance: Expression | None = None
    disputed: str | None = None
    source: str | None = None


class Scenario(NamedTuple):
    name: Word
    body: tuple[Statement, ...]


class Prose(NamedTuple):
    """`text` is what lies between the triple quotes, and starts at `start`."""

    place: Place
    text: str
    start: Place


class Figure(NamedTuple):
    file: Word
    caption: Word


class BlockStatement(NamedTuple):
    """Or a `method` or a `chapter`. `end` is the place of the closing brace."""

    kind: Word
    name: Word | None
    body: tuple[Statement, ...]
    end: Place
    title: Word | None = None
    source: str | None = None


class BlocksFromTable(NamedTuple):
    """One block a row; `body` is stated for each of them."""

    kind: Word
    table: TableFile
    body: tuple[Statement, ...] = ()


Statement = (
    Setting
    | Let
    | Input
    | Include
    | Rule
    | Expect
    | Scenario
    | BlockStatement
    | BlocksFromTable
    | Prose
    | Figure
    | Unreadable
)


@lru_cache(maxsize=4096)
def spell_name(name: str) -> str:
    """A name as a path writes it: in quotes, unless it is an identifier or a whole number."""
    if _PLAIN_NAME.fullmatch(name) and name not in _KEYWORDS:
        return name
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'


def spell_path(keys: Iterable[str | int]) -> str:
    return "".join(f"[{key}]" if isinstance(key, int) else f".{spell_name(key)}" for key in keys).removeprefix(".")


def below(path: str, name: str) -> str:
    """The path of something inside a block; the station's own path is empty."""
    return f"{path}.{spell_name(name)}" if path else spell_name(name)


def operands_of(expression: Expression) -> Iterable[Expression]:
    match expression:
        case Unary(operand=inner) | Group(inner=inner):
            return (inner,)
        case Chain(operands=parts) | Relation(operands=parts):
            return parts
        case Call(arguments=items) | Listing(items=items):
            return items
    return ()


def parts_of(expression: Expression) -> Iterator[Expression]:
    """The expression, and all that is within it."""
    yield expression
    for operand in operands_of(expression):
        yield from parts_of(operand)


def place_of(statement: Statement) -> Place:
    """The place of a statement's name, path or title."""
    head = statement[0]
    return head if isinstance(head, Place) else head.place


def unbracketed(expression: Expression) -> Expression:
    return unbracketed(expression.inner) if isinstance(expression, Group) else expression


def is_logical(expression: Expression) -> bool:
    if isinstance(expression, Chain):
        return expression.operators[0] in ("and", "or")
    return isinstance(expression, Relation) or (isinstance(expression, Unary) and expression.operator == "not")


def is_a_station(statement: Statement) -> TypeGuard[BlockStatement]:
    return isinstance(statement, BlockStatement) and statement.kind.text == "station"


def bare_name(place: Place, name: str) -> Path:
    """A path of one step."""
    return Path(place, (Word(place, name),))


def span(first: Place, last: Place) -> Place:
    """From the one to the other; only the first, if they are on different lines."""
    return first._replace(length=last.column + last.length - first.column) if first.line == last.line else first
