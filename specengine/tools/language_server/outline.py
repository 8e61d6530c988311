"""Lists a spec's statements, each with its enclosing block, and the includes and table files that they name."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from specengine.base.diagnostics import Place, SpecError
from specengine.engine.results import Results
from specengine.engine.scope import Scope
from specengine.plugin.kinds import Kind
from specengine.plugin.member_words import kinds_called
from specengine.spec.narrative import is_a_chapter
from specengine.spec.spec_files import SpecFiles
from specengine.spec.syntax import nodes
from specengine.tools.language_server.method_names import methods_of


class Placed(NamedTuple):
    statement: nodes.Statement
    scope: Scope
    in_scenario: bool = False


def statements_of(results: Results) -> Iterator[Placed]:
    """In the order written, through the includes. The body of `kind from "file"` stands in its first block."""
    if results.evaluation is None:
        return
    files, station = results.spec.files, results.evaluation.station
    for statement in files.parsed(files.main).statements or ():
        if isinstance(statement, nodes.BlockStatement) and statement.kind.place == station.place:
            yield Placed(statement, station)
            yield from _walk(statement.body, station, files, {files.main})
        elif isinstance(statement, nodes.Include):
            yield from _walk([statement], station, files, {files.main})


def files_named(results: Results) -> Iterator[nodes.Word]:
    """The includes and the table files, those of methods' defaults too."""
    of_methods = (statement for names in methods_of(results.spec) for statement in names.method.body)
    return filter(None, map(_file_in, (*(placed.statement for placed in statements_of(results)), *of_methods)))


def named_file(files: SpecFiles, written: str, place: Place) -> str | None:
    """The name of a file that is mentioned at a place, if it could be read."""
    try:
        name = files.name_of(written, place)
    except SpecError:
        return None
    return name if name in files.read else None


def _file_in(statement: nodes.Statement) -> nodes.Word | None:
    """The include or the table file that a statement names."""
    match statement:
        case nodes.Include(file):
            return file
        case (
            nodes.BlocksFromTable(table=table)
            | nodes.Setting(value=table)
            | nodes.Let(value=table)
            | nodes.Input(default=table)
        ):
            return nodes.Word(table.place, table.file) if isinstance(table, nodes.TableFile) else None
    return None


def mentions(results: Results) -> dict[str, Place]:
    """Where each file is first named."""
    found: dict[str, Place] = {}
    for file in files_named(results):
        if name := named_file(results.spec.files, file.text, file.place):
            found.setdefault(name, file.place)
    return found


def _kinds(scope: Scope) -> dict[str, Kind]:
    return scope.evaluation.spec.kinds(scope.evaluation.vocabulary)


def _walk(body: Iterable[nodes.Statement], scope: Scope, files: SpecFiles, seen: set[str]) -> Iterator[Placed]:
    for statement in body:
        match statement:
            case nodes.BlockStatement(body=inner) if is_a_chapter(statement, _kinds(scope)):
                yield from _walk(inner, scope, files, seen)
                continue
            case nodes.BlockStatement(kind, name, inner):
                names = [name.text] if name else kinds_called(_kinds(scope), kind.text, files.language_at(kind.place))
                child = scope.children.get(names[0]) if names else None
                if child and child.place == (name or kind).place:
                    yield Placed(statement, child)
                    yield from _walk(inner, child, files, seen)
                continue
            case nodes.BlocksFromTable(_kind, table, inner):
                source = named_file(files, table.file, table.place)
                if first := next((it for it in scope.children.values() if it.place.file == source), None):
                    yield from _walk(inner, first, files, seen)
            case nodes.Scenario(_name, inner):
                yield from (Placed(setting, scope, in_scenario=True) for setting in inner)
            case nodes.Include(file):
                included = named_file(files, file.text, file.place)
                if included and included not in seen:
                    seen.add(included)
                    yield from _walk(files.parsed(included).statements or (), scope, files, seen)
        yield Placed(statement, scope)
