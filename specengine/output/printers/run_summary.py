"""Prints what `run` shows: the verdicts and the headline results, or everything."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from specengine.base.messages import Text, _
from specengine.engine.results import Results, overall
from specengine.engine.survey import BlockResults, TableResults
from specengine.engine.traits import in_unit_of_its_step
from specengine.engine.verdicts import Verdict
from specengine.engine.wording import STATUSES, WORST_FIRST, caution, verdict_detail
from specengine.maths.locale import Locale
from specengine.maths.values import Lack, Value
from specengine.output.terminal import Screen, Tone, columns
from specengine.plugin.kinds import Kind

_TONES: dict[str, Tone] = {"pass": "good", "fail": "bad", "warn": "doubt", "disputed": "doubt", "skipped": "doubt"}
_MOST_PASSES_LISTED = 16
_MOST_ROWS_LISTED = 12
_FEWEST_BLOCKS_IN_A_GRID = 3


def summary(results: Results, locale: Locale, screen: Screen | None = None, everything: bool = False) -> str:
    if not results.blocks:
        return ""
    writer = _Writer(locale, screen or Screen(), everything)
    sections = [
        writer.heading(results),
        writer.verdicts(results.verdicts),
        writer.blocks(results.blocks),
        writer.closing(results),
    ]
    return "\n\n".join(filter(None, ("\n".join(section) for section in sections)))


class _Writer:
    def __init__(self, locale: Locale, screen: Screen, everything: bool) -> None:
        self.locale, self.screen, self.everything = locale, screen, everything
        self.text = locale.text

    def heading(self, results: Results) -> Iterator[str]:
        outcome = self.screen.paint(self.text(overall(results)), "good" if results.ok else "bad")
        yield f"{self.screen.paint(self.text(_('Station «{name}»', name=results.station)), 'strong')}: {outcome}"
        if results.scenario is not None:
            yield self.text(_("Scenario: {name}", name=results.scenario))
        if results.settings:
            yield self.text(_("Set: {settings}", settings="; ".join(results.settings)))

    def verdicts(self, verdicts: Sequence[Verdict]) -> Iterator[str]:
        passes = [verdict for verdict in verdicts if verdict.status == "pass"]
        rules = [verdict for verdict in passes if verdict.kind == "rule"]
        if len(rules) > _MOST_PASSES_LISTED:
            rules = [verdict for verdict in rules if isinstance(verdict.title, str)][:_MOST_PASSES_LISTED]
        others = sorted(
            (verdict for verdict in verdicts if verdict.status != "pass"), key=lambda it: WORST_FIRST.index(it.status)
        )
        shown = [*others, *(passes if self.everything else rules)]
        rows = [[self._status(it.status), self._name(it), verdict_detail(it, self.locale)] for it in shown]
        unlisted = Counter(verdict.kind for verdict in verdicts) - Counter(verdict.kind for verdict in shown)
        if unlisted["rule"]:
            rows.append([self._status("pass"), self.text(_("other rules: {count}", count=unlisted["rule"]))])
        if unlisted["expect"]:
            rows.append([self._status("pass"), self.text(_("`expect` lines: {count}", count=unlisted["expect"]))])
        yield from self.screen.rows(rows, "  ")

    def blocks(self, blocks: Sequence[BlockResults]) -> Iterator[str]:
        if self.everything:
            yield "\n\n".join(filter(None, ("\n".join(self._whole_block(block)) for block in blocks)))
            return
        by_kind: dict[Kind, list[BlockResults]] = {}
        for block in filter(_leading, blocks):
            by_kind.setdefault(block.kind, []).append(block)
        grids = {
            kind: alike
            for kind, alike in by_kind.items()
            if len(alike) >= _FEWEST_BLOCKS_IN_A_GRID and alike[0].headlines
        }
        rows = [self._row(value) for block in blocks for value in _leading(block, block.kind not in grids)]
        parts = [self.screen.rows(rows, "  "), *map(self._grid, grids.values())]
        parts += [self._main_table(it) for block in blocks for it in block.tables if _has_own_results(it)]
        yield "\n\n".join("\n".join(part) for part in parts if part)

    def closing(self, results: Results) -> Iterator[str]:
        if self.everything:
            return
        if results.not_computed:
            yield self.screen.paint(
                self.text(_("Results not computed: {count}", count=len(results.not_computed))), "faint"
            )
        yield self.screen.paint(
            self.text(_("`--all` shows everything; `explain SPEC PATH` shows a result's steps.")), "faint"
        )

    def _name(self, verdict: Verdict) -> str:
        return self.locale.code(self.text(verdict.name)) if verdict.kind == "expect" else self.text(verdict.name)

    def _status(self, status: str) -> str:
        return self.screen.paint(self.text(STATUSES[status]), _TONES[status])

    def _row(self, value: Value, prefix: str = "") -> list[str]:
        path = self._path(value.path or "", prefix)
        label = "" if isinstance(value.about.label, str) else self.text(value.about.label)
        return [path, self._amount(value), self.screen.paint(label, "faint")]

    def _path(self, path: str, prefix: str = "") -> str:
        return self.locale.path(path.removeprefix(prefix), prefix if path.startswith(prefix) else "")

    def _amount(self, value: Value) -> str:
        mark = _("default") if value.kind == "default" else caution(value)
        return self.text(in_unit_of_its_step(value) or value) + (f" ({self.text(mark)})" if mark else "")

    def _grid(self, blocks: Sequence[BlockResults]) -> list[str]:
        """Blocks of one kind, one a line."""
        by_name = [{(value.path or "").rpartition(".")[2]: value for value in block.headlines} for block in blocks]
        names = [name for name in blocks[0].kind.visible if any(name in values for values in by_name)]
        rows = [
            [self._path(block.path), *(self._amount(values[name]) if name in values else "—" for name in names)]
            for block, values in zip(blocks, by_name, strict=True)
        ]
        words = [self.locale.path(name, blocks[0].path) for name in names]
        header = [self.screen.paint(cell, "faint") for cell in (self.text(blocks[0].kind.label), *words)]
        lines = columns([header, *rows], "  ")
        if self.screen.is_narrow and not all(map(self.screen.fits, lines)):
            return self.screen.rows((self._row(value) for block in blocks for value in block.headlines), "  ")
        if self.locale.language != "en" and words == names:  # The names are English words, so others need them glossed.
            legend = "; ".join(f"{name} — {self.text(blocks[0].kind.visible[name].about.label)}" for name in names)
            lines += [self.screen.paint(line, "faint") for line in self.screen.paragraph(legend, "  ")]
        return lines

    def _whole_block(self, block: BlockResults) -> Iterator[str]:
        prefix = f"{block.path}." if block.path else ""
        values = [*block.inputs, *block.results]
        rows = [self._row(value, prefix) for value in values if not _is_matrix(value)]
        rows += [
            [self.locale.path(name, prefix), ", ".join(map(self._path, paths))] for name, paths in block.links.items()
        ]
        absent = [
            f"  {self._path(path, prefix)}: "
            + self.text(_("not computed: {why}", why=self._needs(lack.within(block.path), block)))
            for path, lack in block.not_computed.items()
        ]
        if rows or absent or block.tables:
            kind = self.screen.paint(self.text(block.kind.label), "faint")
            yield f"{self.screen.paint(self._path(block.path) or block.name, 'strong')}  {kind}"
        yield from self.screen.rows(rows, "  ")
        yield from (part for line in absent for part in self.screen.line(line, "    "))
        for matrix in filter(_is_matrix, values):
            yield self._caption(self._path(matrix.path or "", prefix), matrix.about.label)
            yield from columns(([self.locale.magnitude(cell) for cell in row.items] for row in matrix.items), "    ")
        for table in block.tables:
            yield from self._table(table, prefix)

    def _needs(self, lack: Lack, block: BlockResults) -> Text:
        needs = tuple(tuple(self.locale.path(path, block.path) for path in way) for way in lack.needs)
        return lack._replace(needs=needs).explanation

    def _main_table(self, table: TableResults) -> list[str]:
        lines = list(self._table(table._replace(rows=table.rows[:_MOST_ROWS_LISTED]), ""))
        more = _("… and {count} more", count=len(table.rows) - _MOST_ROWS_LISTED)
        return lines + [f"    {self.text(more)}"] * (len(table.rows) > _MOST_ROWS_LISTED)

    def _caption(self, name: str, label: Text) -> str:
        return f"  {name}" if isinstance(label, str) else f"  {name}  {self.screen.paint(self.text(label), 'faint')}"

    def _table(self, table: TableResults, prefix: str) -> Iterator[str]:
        yield self._caption(self._path(table.path, prefix), table.label)
        names = [column.name for column in table.columns]
        rows = [
            [str(number), *(self.locale.amount(row[name]) if name in row else "" for name in names)]
            for number, row in enumerate(table.rows, start=1)
        ]
        yield from columns([["#", *(self.locale.path(name, table.path) for name in names)], *rows], "    ")


def _has_own_results(table: TableResults) -> bool:
    return any(column.headline and column.clause for column in table.columns)


def _is_matrix(value: Value) -> bool:
    rows = value.magnitude
    return isinstance(rows, tuple) and bool(rows) and all(isinstance(row, tuple) for row in rows)


def _leading(block: BlockResults, results: bool = True) -> list[Value]:
    """A block's headline results; and what the spec's author worked out with `let`."""
    has_headlines = any(member.headline for member in block.kind.visible.values())
    if results and not has_headlines:
        return block.results
    return [*block.worked_lets, *(block.headlines if results else ())]


def results_text(results: Results) -> str:
    return "\n".join([summary(results, results.locale()), *map(str, results.diagnostics)])
