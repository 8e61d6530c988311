"""The editor's outline of one file: its chapters, blocks, methods, definitions, figures, rules and scenarios."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from lsprotocol.types import DocumentSymbol, Range, SymbolKind

from specengine.spec.methods import is_a_method
from specengine.spec.narrative import CHAPTER
from specengine.spec.syntax import nodes
from specengine.tools.language_server.positions import Lines


def symbols_of(body: Iterable[nodes.Statement], lines: Lines) -> Iterator[DocumentSymbol]:
    for statement in body:
        inner: Iterable[nodes.Statement] = ()
        detail: nodes.Word | None = None
        match statement:
            case nodes.BlockStatement(kind, name, inner):
                word, icon = name or kind, SymbolKind.Class if is_a_method(statement) else SymbolKind.Module
                icon, detail = SymbolKind.Namespace if kind.text == CHAPTER else icon, statement.title or kind
            case nodes.Figure(file, word):
                icon, detail = SymbolKind.File, file
            case nodes.Let(word, column=column):
                word = nodes.Word(column.place, f"{word.text}.{column.text}") if column else word
                icon, detail = SymbolKind.Variable, statement.caption.label
            case nodes.Input(word):
                icon, detail, inner = SymbolKind.Field, statement.caption.label, statement.columns or ()
            case nodes.Rule(word):
                icon = SymbolKind.Boolean
            case nodes.Scenario(word):
                icon = SymbolKind.Event
            case _:
                continue
        children, own = list(symbols_of(inner, lines)), lines.range_of(word.place)
        end = children[-1].range.end if children else own.end
        if isinstance(statement, nodes.BlockStatement):
            end = lines.range_of(statement.end).end
        whole = Range(lines.range_of(nodes.place_of(statement)).start, end)
        shown = word.text.strip() or '""'  # Editors refuse an empty name.
        yield DocumentSymbol(shown, icon, whole, own, detail.text if detail else None, children=children)
