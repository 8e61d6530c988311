"""Reads the files of methods that plugins ship, and adds their kinds to those plugins."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from specengine.base.diagnostics import Diagnostic, SpecError
from specengine.base.messages import _
from specengine.engine.method_proof import prove
from specengine.plugin.registry import Registry, Vocabulary
from specengine.spec.clauses import Author
from specengine.spec.method_search import declared_methods
from specengine.spec.methods import is_a_method
from specengine.spec.spec_files import SpecFiles
from specengine.spec.syntax import nodes


def add_shipped_methods(plugin: Registry, vocabulary: Vocabulary) -> Iterator[Diagnostic]:
    """`vocabulary` has the units that they may use. Gives what is wrong with them."""
    for path, gives_way in plugin.method_files.items():
        folder = Path(path).absolute().parent
        # Named with its folder, so that a report never takes it for a file of the spec.
        name, author = f"{folder.name}/{path.name}", Author(SpecFiles(folder), vocabulary.units, plugin.name)
        try:
            statements, found, _comma = author.files.parsed(name)
            author.diagnostics += [*found, *(_stray(it) for it in statements or () if not _belongs(it))]
            methods = declared_methods(name, author, partial(prove, vocabulary)).values()
            plugin.contributions += [method._replace(gives_way=gives_way) for method in methods if method]
        except SpecError as error:
            author.diagnostics.append(error.diagnostic)
        for it in author.diagnostics:
            place = it.place and it.place._replace(file=str(author.files.path_of(it.place.file)))
            if not plugin.is_installed:
                yield it._replace(place=place, related=())
            elif it.severity == "error":  # A spec that needs the method fails for its unknown block; others should not.
                yield it._replace(severity="warning", place=place, related=())


def _belongs(statement: nodes.Statement) -> bool:
    return is_a_method(statement) or isinstance(statement, nodes.Unreadable)


def _stray(statement: nodes.Statement) -> Diagnostic:
    message = _("A plugin's file of methods holds only methods")
    return Diagnostic(
        "error", "misplaced", message, nodes.place_of(statement), _("Move it into a method, or remove it")
    )
