"""What each loaded plugin brings."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from specengine.base.messages import _
from specengine.maths.locale import Locale
from specengine.output.terminal import Screen
from specengine.plugin.registry import Registry, Vocabulary
from specengine.tools.reference.declarations import citations_of


class PluginSummary(NamedTuple):
    """Its fields are the keys of `plugins --format json`."""

    name: str
    version: str
    location: str
    kinds: list[str]
    extends: list[str]
    units: list[str]
    formats: list[str]
    sources: list[str]


def summaries(vocabulary: Vocabulary, locale: Locale) -> list[PluginSummary]:
    return [summary_of(plugin, locale) for plugin in vocabulary.plugins]


def summary_of(plugin: Registry, locale: Locale) -> PluginSummary:
    parts = plugin.contributions
    citations = citations_of([member for part in parts for member in part.members])
    return PluginSummary(
        plugin.name,
        plugin.version,
        plugin.location,
        [part.info.name for part in parts if part.info.label is not None],
        list(dict.fromkeys(part.info.name for part in parts if part.info.label is None)),
        [unit.name for unit in plugin.units],
        [report_format.suffix for report_format in plugin.formats],
        list(dict.fromkeys(locale.reference(citation.source) for citation in citations)),
    )


def summary_lines(plugin: PluginSummary, locale: Locale, screen: Screen) -> Iterator[str]:
    yield f"{screen.paint(plugin.name, 'strong')} {plugin.version}  {screen.paint(plugin.location, 'faint')}"
    entries = [
        (_("kinds"), ", ".join(plugin.kinds)),
        (_("extends"), ", ".join(plugin.extends)),
        (_("units"), ", ".join(plugin.units)),
        (_("reports"), ", ".join(plugin.formats)),
        *((_("cites"), source) for source in plugin.sources),
    ]
    margin = max(len(locale.text(label)) for label, _items in entries) + 4
    for label, items in entries:
        yield from screen.paragraph(items, f"  {locale.text(label)}".ljust(margin), " " * margin)
