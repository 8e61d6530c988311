"""Writes the editor's tooltip for a name: its value and the last step of its derivation."""

from __future__ import annotations

from collections.abc import Iterator

from specengine.base.messages import _
from specengine.engine.explanation import Explanation
from specengine.engine.results import Results
from specengine.engine.scope import Scope, scope_of
from specengine.maths.locale import Locale
from specengine.maths.values import Lack, Value
from specengine.output.terminal import Screen, columns, printable
from specengine.plugin.blocks import Table
from specengine.spec.methods import expression_of
from specengine.spec.syntax import nodes
from specengine.spec.syntax.spelling import spelt
from specengine.tools.language_server.method_names import Declaration
from specengine.tools.language_server.name_lookup import Mention, Referent

_SCREEN = Screen(90)
_MOST_LINES = 30


def hover_text(mention: Mention, results: Results, locale: Locale) -> str:
    """Plain text, for a fixed-width font."""
    lines = list(_about(mention.referent, results, locale))
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES:] = ["…"]
    if mention.in_scenario:
        lines[:0] = [locale.text(_("Without the scenario:"))]
    return printable("\n".join(lines))


def _about(referent: Referent, results: Results, locale: Locale) -> Iterator[str]:
    thing, path, _defined, member = referent
    if isinstance(thing, Value):
        shown = thing if thing.path else thing.named(thing.about, path)
        yield from Explanation(shown, locale, depth=1).text(_SCREEN).split("\n")
        return
    if isinstance(thing, Declaration):
        yield from _declaration(thing, locale)
        return
    if isinstance(thing, Scope):
        yield from _block(thing, results, locale)
        return
    yield f"{locale.path(path)}: {locale.text(member.about.label)}" if member else locale.path(path)
    if isinstance(thing, Table):
        yield locale.text(_("rows: {count}", count=len(thing)))
        yield ", ".join(locale.path(name, path) for name in thing.declared)
    elif isinstance(thing, list):
        yield ", ".join(locale.path((block if isinstance(block, Scope) else scope_of(block)).path) for block in thing)
    elif isinstance(thing, Lack):
        yield from _SCREEN.paragraph(locale.text(_("No value here: {why}", why=thing.explanation)))
    elif thing is None:
        yield locale.text(_("No value here: {why}", why=_("it depends on something that has an error")))


def _declaration(declared: Declaration, locale: Locale) -> Iterator[str]:
    """A name inside a method, which has no value until a block gives it inputs."""
    name, statement, member = declared
    label, symbol, unit = (word.text if word else "" for word in statement.caption[:3])
    if member:
        symbol, unit = locale.symbol(member.about), locale.unit(member.about.unit) or unit
    yield ": ".join(filter(None, (nodes.spell_path(name), label)))
    yield from columns(
        [[locale.text(it), text] for it, text in ((_("symbol"), symbol), (_("unit"), unit)) if text], "  "
    )
    if member and member.row:
        yield ", ".join(member.row.visible)
    if isinstance(statement, nodes.Input) and statement.condition:
        yield locale.code(f"where {spelt(statement.condition)}")
    value = expression_of(statement)
    if value and not isinstance(value, nodes.WrittenTable | nodes.Unreadable):
        yield from _SCREEN.paragraph(f"= {locale.code(spelt(value))}")


def _block(scope: Scope, results: Results, locale: Locale) -> Iterator[str]:
    """A block with its headline results, or a row with its cells."""
    path = locale.path(scope.path)
    yield path if scope.owner else f"{path or scope.name}: {locale.text(scope.kind.label)}"
    found = next((block for block in results.blocks if block.scope is scope), None)
    values = found.headlines if found else scope.row_cells.values()
    rows = [
        [locale.path(it.path or "").rpartition(".")[2], locale.amount(it), locale.text(it.about.label)] for it in values
    ]
    for member in scope.kind.visible.values():
        if member.headline and found and (lack := found.not_computed.get(scope.path_of(member.name))):
            rows.append([locale.path(member.name, scope.path), "—", locale.text(lack.within(scope.path).explanation)])
    yield from columns(rows, "  ")
