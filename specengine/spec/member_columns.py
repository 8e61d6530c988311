"""Turns the fields of a block kind into the columns that a table for it may have."""

from __future__ import annotations

from itertools import product

from specengine.base.catalogue import LANGUAGES, Catalogue
from specengine.base.diagnostics import SpecError
from specengine.base.words import folded
from specengine.maths.quantities import About, Choice, Flag, ListOf, Moment, Quantity, item_of
from specengine.plugin.kinds import Kind, Member
from specengine.plugin.member_words import choice_in, member_name
from specengine.spec.syntax import nodes
from specengine.spec.syntax.parser import parse_path
from specengine.spec.tables.cells import Cell, CellKind, Column, Contents, Renaming
from specengine.spec.tables.table_sources import TABLE_SUFFIXES


def row_columns(kind: Kind, language: str = "en") -> list[Column]:
    """The columns of a table of rows. A row's result is an optional column: given, it is stated."""
    return [_column(it, not it.is_optional, language) for it in kind.visible.values() if it.shape == "value"]


def block_columns(kind: Kind, language: str = "en") -> list[Column]:
    """The columns of a table that makes one block a row. A table or a link is named in its cell."""
    return [_column(member, False, language) for member in kind.visible.values()]


def cell_statement(member: Member, cell: Cell) -> nodes.Expression | Cell:
    """What a cell states for a block's field."""
    if member.shape == "value":
        return cell
    if isinstance(cell.content, tuple):
        return nodes.Listing(cell.place, tuple(_reference(item) for item in cell.content))
    if member.shape == "table" and str(cell.content).lower().endswith(TABLE_SUFFIXES):
        return nodes.TableFile(cell.place, str(cell.content))
    return _reference(cell)


def _reference(cell: Cell) -> nodes.Path:
    text = str(cell.content)
    try:
        keys = parse_path(text).keys
    except SpecError:
        keys = (text,)  # A name that would need quotes in a spec needs none in a cell.
    steps = (nodes.Word(cell.place, key) if isinstance(key, str) else nodes.RowNumber(cell.place, key) for key in keys)
    return nodes.Path(cell.place, tuple(steps))


def _column(member: Member, required: bool, language: str) -> Column:
    about = member.about
    item = item_of(about)
    kind = _cell_kind(item)
    return Column(
        member.name,
        kind,
        (*filter(None, [member.words.of(language)]), *about.aliases),
        item.unit if kind in ("number", "moment") else None,
        is_list=isinstance(about, ListOf) or member.shape == "links",
        required=required,
        digits=getattr(item, "digits", None),
        is_log=not (about.name or getattr(item, "daily", False)),
    )


def _cell_kind(about: About) -> CellKind:
    if isinstance(about, Quantity):
        return "number"
    return "flag" if isinstance(about, Flag) else "moment" if isinstance(about, Moment) else "text"


def renamings(table: nodes.WrittenTable, kind: Kind | None, language: str) -> list[Renaming]:
    members = kind.visible if kind else {}
    return [Renaming(member_name(members, it.text, language), heading.text, it.place) for it, heading in table.headings]


def _plain(text: str) -> str:
    return folded(text.casefold().replace(" ", "_"))


def _spellings(choice: Choice) -> dict[str, str]:
    """A table's cells, like its headings, may be in any language, and may say what a report would."""
    found: dict[str, set[str]] = {}
    catalogue = Catalogue(choice.words.glossary.files if choice.words.glossary else ())
    for language, (option, meaning) in product(LANGUAGES[1:], choice.options.items()):
        for text in (choice.word(option, language), catalogue.translate(meaning.template, language)):
            found.setdefault(_plain(text), set()).add(option)
    return {text: options.pop() for text, options in found.items() if len(options) == 1 and not text.isascii()}


def with_options(contents: Contents, kind: Kind) -> Contents:
    """With each word for a choice, in any language, replaced by that choice."""
    choices = {
        name: it for name in contents.headers if name in kind.visible and (it := choice_in(kind.visible[name].about))
    }
    if not choices:
        return contents
    spellings = {name: _spellings(choice) for name, choice in choices.items()}

    def meant(cell: Cell, name: str) -> Cell:
        if isinstance(cell.content, tuple):
            return cell._replace(content=tuple(meant(item, name) for item in cell.content))
        return cell._replace(content=spellings[name].get(_plain(str(cell.content)), cell.content))

    lines = [
        line._replace(cells={name: meant(cell, name) if name in choices else cell for name, cell in line.cells.items()})
        for line in contents.lines
    ]
    return contents._replace(lines=lines)
