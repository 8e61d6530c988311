"""Finds the headings that `with { }` names. They come before the columns' own names and aliases."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from specengine.base.diagnostics import Diagnostic, Place, Related, nearest, suggestion
from specengine.base.messages import _, first_few
from specengine.maths.unit_names import UnitNames
from specengine.spec.tables.cells import Column, Renaming
from specengine.spec.tables.header_tiers import TIER_MARK
from specengine.spec.tables.heading_matching import LONGEST_HEADING, Vocabulary, shape, suffixed
from specengine.spec.tables.heading_units import unit_in
from specengine.spec.tables.raw_rows import excerpt, tidy
from specengine.spec.tables.table_diagnostics import Problems

_MOST_LISTED = 20


def faulty_entries(renamings: Sequence[Renaming], names: Sequence[str] | None) -> Iterator[Diagnostic]:
    """What is wrong whatever the table holds. `names` are its columns, if it has declared ones."""
    for index, entry in enumerate(renamings):
        if names is not None and entry.column not in names:
            message = _("Unknown column `{name}`", name=entry.column)
            yield Diagnostic("error", "unknown-column", message, entry.place, suggestion(entry.column, names))
        for earlier in renamings[:index]:
            if earlier.column == entry.column:
                yield _named_twice(entry.column, entry, earlier)
            elif tidy(earlier.heading) == tidy(entry.heading):
                yield _named_twice(entry.heading, entry, earlier)


def _named_twice(name: str, entry: Renaming, earlier: Renaming) -> Diagnostic:
    message, related = _("`with` names `{name}` twice", name=name), Related(earlier.place, _("The first is here"))
    hint = _("Give each column one heading, and each heading to one column")
    return Diagnostic("error", "duplicate-column", message, entry.place, hint, (related,))


def heading_match(entry: Renaming, heading: str, vocabulary: Vocabulary) -> tuple[int, str] | None:
    """How far a heading is from the one that an entry names, and what it has after that; None if it is another."""
    wanted = tidy(entry.heading)
    if heading == wanted or len(heading) > LONGEST_HEADING:
        return (0, "") if heading and heading == wanted else None
    found = []
    for tier, text in enumerate(dict.fromkeys([heading, heading.rpartition(TIER_MARK)[2]])):
        for name, suffix in vocabulary.readings(text):
            distance = 10 * tier + (0 if not suffix else 2 if vocabulary.is_unit(suffix) else 4)
            if _shape(name) == _shape(wanted):
                found.append((distance + (name != wanted), suffix))
            elif suffix and any((_shape(name), suffix) == (_shape(it), end) for it, end in suffixed(wanted)):
                found.append((10 * tier + 1, ""))
    return min(found, default=None) if heading else None


def _shape(heading: str) -> str:
    return shape(heading.replace(TIER_MARK, "")) or heading


def chosen_headings(
    renamings: Sequence[Renaming], texts: Sequence[str], vocabulary: Vocabulary, problems: Problems
) -> dict[str, Renaming]:
    """The heading that each entry means. One that means none, or several, is an error."""
    chosen: dict[str, Renaming] = {}
    for entry in renamings:
        distances = {text: found[0] for text in texts if (found := heading_match(entry, text, vocabulary))}
        best = [text for text, distance in distances.items() if distance == min(distances.values())]
        if not best:
            problems.extend([_no_such_heading(entry, [excerpt(text) for text in texts if text])])
        elif len(best) > 1:
            message = _("`{name}` fits several headings: {names}", name=entry.heading, names=_quoted(best))
            problems.add("error", "duplicate-column", message, entry.place, _("Write one of them in full"))
        elif chosen.setdefault(best[0], entry) is not entry:
            problems.extend([_named_twice(best[0], entry, chosen[best[0]])])
    return chosen


def _no_such_heading(entry: Renaming, headings: Sequence[str]) -> Diagnostic:
    hint = _("Its headings are {names}", names=first_few(_quoted(headings), _MOST_LISTED))
    if meant := nearest(entry.heading, headings):
        hint = _("Did you mean `{name}`? {others}", name=meant, others=hint)
    message = _("The table has no heading `{name}`", name=entry.heading)
    return Diagnostic("error", "missing-column", message, entry.place, hint)


def _quoted(headings: Sequence[str]) -> list[str]:
    return [f"`{heading}`" for heading in headings]  # A heading may have a comma in it.


class RenamedVocabulary(Vocabulary):
    """While the header is looked for, an entry finds any heading like its own; then, only the likest."""

    def __init__(self, columns: Sequence[Column], units: UnitNames, renamings: Sequence[Renaming]) -> None:
        super().__init__(columns, units)
        self.renamed = frozenset(entry.column for entry in renamings)
        self._renamings, self._columns = renamings, {column.name: column for column in columns}
        self._settled: dict[str, tuple[Column, str]] | None = None

    def find(self, heading: str) -> tuple[Column, str] | None:
        if self._settled is None:
            near = [
                (found, entry.column) for entry in self._renamings if (found := heading_match(entry, heading, self))
            ]
            if near:
                (_distance, suffix), name = min(near)
                return self._columns[name], suffix
        elif heading in self._settled:
            return self._settled[heading]
        usual = super().find(heading)
        return None if usual and usual[0].name in self.renamed else usual

    def is_displaced(self, heading: str) -> bool:
        return super().find(heading) is not None

    def settle(self, texts: Sequence[str], place_of: Callable[[int], Place], problems: Problems) -> None:
        self._settled = {}
        for text, entry in chosen_headings(self._renamings, texts, self, problems).items():
            column, found = self._columns[entry.column], heading_match(entry, text, self)
            suffix, doubt = unit_in(text[:LONGEST_HEADING], column, self, place_of(texts.index(text)))
            is_left_over = found and found[1] and column.kind in ("number", "moment") and self.suits(column, found[1])
            if found and is_left_over and not (doubt and doubt.severity == "error"):
                suffix, doubt = found[1], None
            problems.extend([doubt] if doubt else [])
            self._settled[text] = (column, suffix)
