"""Translates what is written of a table in a spec: its `with`, its headings, and its cells of choices and units."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from specengine.base.diagnostics import Place
from specengine.base.words import folded
from specengine.maths.quantities import Flag, Moment, Quantity, item_of
from specengine.plugin.kinds import Kind, Member
from specengine.plugin.member_words import choice_in, member_name
from specengine.spec.member_columns import row_columns
from specengine.spec.syntax import nodes
from specengine.spec.syntax.keywords import KEYWORDS, in_english, translated
from specengine.spec.syntax.parser import cell_as_a_setting, parse_cell, tokens
from specengine.spec.syntax.year_word import HOUR_OR_YEAR
from specengine.spec.tables.heading_matching import Vocabulary
from specengine.spec.tables.table_sources import split_rows
from specengine.tools.translator.edits import Edits

_Cell = tuple[Place, str]
_UNIT_OF_A_HEADING = re.compile(r"(?:, ?|[(\[]| in | в )([^\s,]+?)[)\]]?$")
_UNIT_OF_A_NUMBER = re.compile(r"(?<=\d) ?([^\W\d][^\s,;|\]]*)")
_AN_AMOUNT = re.compile(r"[-−+]?\d[\d\s.,]*(?:\s[^\W\d]\S*)?|=.*")


def cell_expressions(table: nodes.WrittenTable, language: str) -> Iterator[nodes.Expression]:
    for place, text in (cell for row in _rows(table)[1:] for cell in row):
        if text.startswith("=") and (found := parse_cell(text, place, language)[0]):
            yield found.value


def translate_table(table: nodes.WrittenTable, kinds: Sequence[Kind], edits: Edits) -> None:
    """`kinds` are those whose columns it is read by. With none, its headings are names of the spec's own."""
    for kind in kinds:
        for column, _heading in table.headings:
            name = member_name(kind.visible, column.text, edits.old)
            if name in kind.visible:
                edits.put(column.place, nodes.spell_name(kind.visible[name].word(edits.new)), name)
    header, *rows = _rows(table) or [[]]
    for at, heading in enumerate(header):
        cells = [row[at] for row in rows if at < len(row) and row[at][1]]
        for member in [_heading_of(table, heading, kind, edits) for kind in kinds] or [None]:
            is_of_numbers = (
                isinstance(item_of(member.about), Quantity | Moment)
                if member
                else all(_AN_AMOUNT.fullmatch(text) for _place, text in cells)
            )
            _units(heading, _UNIT_OF_A_HEADING, edits, is_of_numbers and not table.headings)
            for cell in cells:
                _cell(cell, member, is_of_numbers, edits)


def _heading_of(table: nodes.WrittenTable, heading: _Cell, kind: Kind, edits: Edits) -> Member | None:
    """A heading that is a column's name or word is translated. One in the author's own words is not."""
    place, text = heading
    for column, own in table.headings:
        if text.startswith(own.text):
            return kind.visible.get(member_name(kind.visible, column.text, edits.old))
    found = Vocabulary(row_columns(kind, edits.old), edits.units).find(text)
    if found is None:
        return None
    member, written = kind.visible[found[0].name], re.split(r" ?[,(\[]| in | в ", text)[0]
    spellings = (folded(it) for it in (member.name, member.words.of(edits.old)) if it)
    if folded(written.casefold().replace(" ", "_")) in spellings and member.words.glossary:
        word = member.word(edits.new)
        again = Vocabulary(row_columns(kind, edits.new), edits.units).find(word)
        edits.put(
            place._replace(length=len(written)),
            word if again and again[0].name == member.name else member.name,
            member.name,
        )
    return member


def _cell(cell: _Cell, member: Member | None, is_of_numbers: bool, edits: Edits) -> None:
    place, text = cell
    choice = choice_in(member.about) if member else None
    if text.startswith("=") and is_of_numbers:
        if parse_cell(text, place, edits.old)[0]:
            edits.put_tokens(tokens(cell_as_a_setting(text, place), edits.old), place.line)
    elif choice and (option := choice.option(text, edits.old)) in choice.options:
        edits.put(place, choice.word(option, edits.new), option)
    elif member and isinstance(member.about, Flag) and (flag := in_english(text, edits.old, KEYWORDS)) in ("yes", "no"):
        edits.put(place, translated(flag, edits.new, KEYWORDS))
    elif is_of_numbers or member is None:
        _units(cell, _UNIT_OF_A_NUMBER, edits, is_of_numbers and not (member and isinstance(member.about, Moment)))


def _units(cell: _Cell, pattern: re.Pattern[str], edits: Edits, is_sure: bool) -> None:
    """Where it is not sure that these are units, only `год` is changed, since it must be."""
    place, text = cell
    for found in pattern.finditer(text):
        if is_sure or (HOUR_OR_YEAR.search(found[1]) and "ru" in (edits.old, edits.new)):
            edits.put(place._replace(column=place.column + found.start(1), length=len(found[1])), edits.unit(found[1]))


def _rows(table: nodes.WrittenTable) -> list[list[_Cell]]:
    if isinstance(table, nodes.TableFile):
        return []
    rows = []
    for offset, row in enumerate(split_rows(table.text)):
        if row and row.cells and not row.is_rule:
            column, cells = (1 if offset else table.start.column) + row.start, []
            for cell in row.cells:
                start = column + len(cell) - len(cell.lstrip())
                cells.append(
                    (Place(table.start.file, table.start.line + offset, start, len(cell.strip())), cell.strip())
                )
                column += len(cell) + 1
            rows.append(cells)
    return rows
