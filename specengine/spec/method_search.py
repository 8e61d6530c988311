"""Finds the methods that a file and its includes declare, so that a block may stand before its method."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from specengine.base import limits
from specengine.base.diagnostics import SpecError, stated_twice
from specengine.base.messages import _
from specengine.plugin.kinds import Contribution
from specengine.spec.clauses import Author
from specengine.spec.methods import draft, is_a_method
from specengine.spec.model import CONTAINERS
from specengine.spec.narrative import CHAPTER
from specengine.spec.spec_files import SpecFiles
from specengine.spec.syntax import nodes

Prover = Callable[[Contribution, Author], Contribution | None]
"""Proves a method's units, which takes the engine. None if it has errors, which go to the author's diagnostics."""
ONLY_METHODS = "only-methods"
"""The code of the error that a file of methods gives where a station is needed."""


def declared_methods(file: str, author: Author, prove: Prover) -> dict[str, Contribution | None]:
    """By name; None for one that has an error."""
    found: dict[str, Contribution | None] = {}
    firsts: dict[str, nodes.BlockStatement] = {}
    for method in methods_in(author.files, file):
        place, name = method.name or method.kind
        try:
            if name in CONTAINERS:
                message = _("A method cannot be called `{name}`", name=name)
                raise SpecError("duplicate", message, place, _("Give each its own name"))
            if (first := firsts.setdefault(name, method)) is not method:
                raise stated_twice(name, place, first.kind.place, _("Give each its own name"))
            found[name] = None
            if not _has_a_syntax_error(method.body):
                found[name] = prove(draft(method, author), author)
        except SpecError as error:
            author.diagnostics.append(error.diagnostic)
    return found


def holds_only_methods(statements: Sequence[nodes.Statement]) -> bool:
    others = (it for it in statements if not is_a_method(it))
    return any(map(is_a_method, statements)) and all(isinstance(it, nodes.Include) for it in others)


def methods_in(files: SpecFiles, file: str) -> Iterator[nodes.BlockStatement]:
    seen, pending = {file}, list(reversed(files.parsed(file).statements or ()))
    while pending:
        statement = pending.pop()
        if isinstance(statement, nodes.BlockStatement) and statement.kind.text in (*CONTAINERS, CHAPTER):
            pending += reversed(statement.body)
        elif isinstance(statement, nodes.Include) and len(seen) <= limits.INCLUDES:
            with suppress(SpecError):  # Reported when the model is built.
                if (name := files.name_of(statement.file.text, statement.file.place)) not in seen:
                    seen.add(name)
                    pending += reversed(files.parsed(name).statements or ())
        elif is_a_method(statement):
            yield statement


def _has_a_syntax_error(body: tuple[nodes.Statement, ...]) -> bool:
    inner = (it.columns or () for it in body if isinstance(it, nodes.Input))
    return any(isinstance(it, nodes.Unreadable) for it in body) or any(map(_has_a_syntax_error, inner))
