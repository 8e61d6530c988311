"""What a report closes with: the papers cited, the versions and digests, and the spec's own text."""

from __future__ import annotations

from collections.abc import Iterator

from specengine.base.messages import _
from specengine.base.version import __version__
from specengine.document.context import Context
from specengine.document.parts import Code, Listing, Paragraph, Part, SourceLine, TableRow, ended_with
from specengine.document.row_limits import MOST_ROWS, MOST_ROWS_IN_FULL
from specengine.engine.overrides import SETTINGS_FILE
from specengine.maths.citations import Publication
from specengine.plugin.registry import CORE
from specengine.spec.tables.table_sources import TABLE_SUFFIXES

_FIRST_LINES = 30
_LONGEST_LINE = 2000
_SOURCES_WITH_THE_DIGEST = 8
"""So that a note's digest is never alone on a page."""


def references(context: Context) -> Iterator[Part]:
    for number, (source, anchor) in enumerate(context.sources.items(), start=1):
        name, whole = context.text(source.name), context.locale.reference(source)
        entry = f"{number} {whole}" if name == whole else f"{number} [{name}] {whole}"
        entry = f"{number} {_described(context, source)}" if context.document.is_note else entry
        is_kept = context.document.is_note and len(context.sources) - number < _SOURCES_WITH_THE_DIGEST
        yield Paragraph(ended_with([entry], "."), "lead" if is_kept else "text", anchor)


def _described(context: Context, source: Publication) -> str:
    """As a list of sources has it."""
    head = " / ".join(filter(None, (context.text(source.title), source.authors)))
    return source.entry or ". — ".join(filter(None, (head, str(source.year or ""), source.doi and f"DOI {source.doi}")))


def versions(context: Context) -> Iterator[Part]:
    results = context.results
    used = {member.plugin for block in context.document.blocks for member in block.kind.members.values()}
    programs = [
        (CORE, __version__),
        *sorted((it.name, it.version) for it in results.vocabulary.plugins if it.name in used),
    ]
    rows = [TableRow([[name], [version or "—"]]) for name, version in programs]
    lead = context.pointer(_("The program and the plugins that made this report are given in table {number}."))
    yield from context.table(lead, _("Versions"), [_("Program or plugin"), _("Version")], rows)
    read = results.spec.files.read
    rows = [TableRow([[name], [Code(read[name].sha256)]], context.anchors.of_file(name)) for name in context.files]
    lead = _("The digests in table {number} identify the input files, byte for byte.")
    yield from context.table(lead, _("Input files"), [_("File"), "SHA-256"], rows)


def listings(context: Context) -> Iterator[Part]:
    """A long file shows its start and the lines that the report leads to."""
    files = context.results.spec.files
    for name in (*context.files, SETTINGS_FILE):
        text = context.results.text_of(name)
        if not text:
            continue
        lines = text.rstrip("\n").split("\n")
        is_table = name not in (files.main, SETTINGS_FILE) and name.lower().endswith(TABLE_SUFFIXES)
        is_whole = len(lines) <= (MOST_ROWS if is_table else MOST_ROWS_IN_FULL)
        cited = context.anchors.lines[name]
        numbers = sorted({*range(1, (len(lines) if is_whole else _FIRST_LINES) + 1), *cited})
        shown: list[SourceLine] = []
        for before, number in zip([0, *numbers], [*numbers, max(len(lines), numbers[-1]) + 1], strict=True):
            shown += [SourceLine(None, "…")] * (number > before + 1)
            if number <= len(lines):
                line = lines[number - 1].expandtabs(4).rstrip()
                cut = line[:_LONGEST_LINE] + "…" * (len(line) > _LONGEST_LINE)
                shown.append(SourceLine(number, cut, context.anchors.of_line(name, number)))
        yield Listing(name, shown, is_table)
