"""Lists the formulas, citations and links that a block kind declares."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from specengine.maths.citations import Citation
from specengine.maths.formula import Formula
from specengine.plugin.kinds import Kind, Member
from specengine.plugin.registry import Vocabulary
from specengine.spec.clauses import Clause
from specengine.tools.reference.formulas_used import formulas_used


def with_rows(members: Iterable[Member]) -> Iterator[Member]:
    """The members, each table followed by those of its rows."""
    for member in members:
        yield member
        yield from with_rows(member.row.members.values()) if member.row else ()


def default_rows(table: Member) -> tuple[Mapping[str, Any], ...]:
    lines = table.default.magnitude if table.default and table.has_a_cited_table else ()
    return lines if isinstance(lines, tuple) else ()


def formulas_of(members: Iterable[Member]) -> list[Formula]:
    """Each once. Charts and validations give no result, so theirs are left out."""
    working = (member for member in with_rows(members) if member.shape not in ("chart", "validation"))
    methods = (method for member in working for method in member.methods)
    return list(dict.fromkeys(formula for method in methods for formula in formulas_used(method)))


def citations_of(members: Iterable[Member]) -> list[Citation]:
    found = list(with_rows(members))
    cited = [formula.citation for formula in formulas_of(found)]
    cited += [member.citation or (member.default and member.default.citation) for member in found]
    cited += [member.clause.head.citation for member in found if isinstance(member.clause, Clause)]
    return [citation for citation in cited if citation]


def extenders_of(kind: Kind, vocabulary: Vocabulary) -> list[str]:
    """The plugins, other than its owner, that add to a kind."""
    parts = (part for part in vocabulary.contributions if part.info.name == kind.name)
    return list(dict.fromkeys(part.plugin for part in parts if part.info.label is None and part.plugin != kind.plugin))


def targets_of(link: Member, vocabulary: Vocabulary) -> list[Kind]:
    """The kinds of block that a link may point at."""
    return [kind for kind in vocabulary.kinds.values() if link.target and issubclass(kind.cls, link.target)]
