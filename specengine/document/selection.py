"""Cuts the blocks down to what a report shows: for an extract, and again for a note."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from specengine.document.step_plan import let_paths
from specengine.document.subject import Subject, is_within
from specengine.engine.document_details import is_document_block
from specengine.engine.results import Results
from specengine.engine.survey import BlockResults, TableResults
from specengine.maths.derivation import derivation
from specengine.maths.origins import Tabulated
from specengine.maths.values import Value
from specengine.plugin.chart_descriptions import BarChart


def select(results: Results, only: Sequence[str]) -> list[BlockResults]:
    """The blocks, cut down to these paths and to what those need. Raises SpecError for a path that names nothing."""
    if not only:
        return _without_details(results.blocks)
    paths = [results.english_path(path) for path in only]
    whole = {block.path for block in results.blocks if any(is_within(block.path, path) for path in paths)}
    tables = {table.path: table for block in results.blocks for table in block.tables}
    asked = [
        results[given] for given, path in zip(only, paths, strict=True) if path not in whole and path not in tables
    ]
    roots = [*asked, *(value for path in paths if path in tables for value in _cells(tables[path]))]
    roots += [value for block in results.blocks if block.path in whole for value in _everything_in(block)]
    needed = {*paths, *(path for value in derivation(*roots, with_grounds=True) for path in _paths_of(value))}
    blocks = (_cut_down(block, needed, asked, block.path in whole) for block in results.blocks)
    return _without_details(it for it in blocks if it.path in whole or it.inputs or it.results or it.tables)


def essential(subject: Subject) -> list[BlockResults]:
    """The blocks, cut down to what a note holds: the headline results, the rules, the text, and what those rest on."""
    asked = set(map(subject.results.english_path, subject.only))
    blocks = [
        it._replace(verdicts=[v for v in it.verdicts if v.kind == "rule" or v.status != "pass"])
        for it in subject.blocks
    ]
    roots = [value for block in blocks for value in _findings(block, subject.is_whole(block), asked)]
    needed: set[str] = set()
    while roots:  # A column that is needed in one row is shown in all, and the other rows have needs of their own.
        needed.update(path for value in derivation(*roots, with_grounds=True) for path in _paths_of(value))
        tables = {table.path: _needed_columns(table, needed) for block in blocks for table in block.tables}
        roots = [
            it for path in needed & set(tables) for it in _cells(tables[path]) if it.path and it.path not in needed
        ]
    return [
        block._replace(
            inputs=[it for it in block.inputs if it.path in needed],
            results=[it for it in block.results if it.path in needed],
            tables=[tables[it.path] for it in block.tables if it.path in needed],
            links={},
        )
        for block in blocks
    ]


def _findings(block: BlockResults, is_whole: bool, asked: set[str]) -> Iterator[Value]:
    """What a note shows of a block for its own sake."""
    yield from block.headlines
    yield from (cell for table in block.tables if table.path in asked for cell in _cells(table))
    if not is_whole:
        return
    lets = let_paths(block)
    yield from (
        *block.worked_lets,
        *block.quoted.values(),
        *(it for verdict in block.verdicts for it in verdict.values),
    )
    yield from (it for it in block.inputs if it.path in lets and not isinstance(it.about.label, str))
    if not any(member.headline for member in block.kind.visible.values()):
        yield from block.results
    bars = (bar for chart in block.charts() if isinstance(chart, BarChart) for bar in chart.bars)
    yield from (bar.value for bar in bars if isinstance(bar.value, Value))  # The chart prints their figures.
    for table in block.tables:
        names = [column.name for column in table.columns if column.headline]
        yield from (row[name] for row in table.rows for name in names if name in row)


def _needed_columns(table: TableResults, needed: set[str]) -> TableResults:
    idle = {name for name in table.results if not any(name in row and row[name].path in needed for row in table.rows)}
    if not idle:
        return table
    rows = [{name: cell for name, cell in row.items() if name not in idle} for row in table.rows]
    return table._replace(columns=[it for it in table.columns if it.name not in idle], rows=rows)


def _without_details(blocks: Iterable[BlockResults]) -> list[BlockResults]:
    """The fields of `document` are no part of the calculation. A `let` or a rule that is written in it is."""
    kept = []
    for block in blocks:
        if is_document_block(block):
            lets = let_paths(block)
            block = block._replace(inputs=[it for it in block.inputs if it.path in lets])
            if not (
                block.inputs or block.results or block.verdicts or (block.scope.model and block.scope.model.contents)
            ):
                continue
        kept.append(block)
    return kept


def _cells(table: TableResults) -> Iterator[Value]:
    return (cell for row in table.rows for cell in row.values())


def _everything_in(block: BlockResults) -> Iterator[Value]:
    yield from (*block.inputs, *block.results)
    yield from (cell for table in block.tables for cell in _cells(table))
    yield from (value for verdict in block.verdicts for value in verdict.values)
    yield from block.quoted.values()


def _paths_of(value: Value) -> Iterator[str]:
    """Its own path and, for a cell, its table's."""
    if value.path is not None:
        yield value.path
        if not isinstance(value.origin, Tabulated) and "]." in value.path:
            yield value.path.rpartition("[")[0]


def _cut_down(block: BlockResults, needed: set[str], asked: Sequence[Value], is_whole: bool) -> BlockResults:
    if is_whole:
        return block
    own = [value.path for value in (*block.inputs, *block.results)] + [table.path for table in block.tables]
    return block._replace(
        inputs=[value for value in block.inputs if value.path in needed],
        results=[value for value in block.results if value.path in needed],
        headlines=[value for value in asked if any(path in own for path in _paths_of(value))],
        tables=[table for table in block.tables if table.path in needed],
        links={},
        not_computed={},
        verdicts=[],
    )
