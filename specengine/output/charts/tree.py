"""Draws a tree, with its root at the left and one leaf on each line."""

from __future__ import annotations

from typing import NamedTuple

from specengine.output.charts.canvas import INK, MARGIN, TINTS, WIDTH, Canvas, text_width, wrapped
from specengine.plugin.chart_descriptions import Branch, TreeChart

_GAP, _PADDING, _WIDEST_BOX = 22, 5, 210
_MOST_LINES = 3


class _Node(NamedTuple):
    branch: Branch
    depth: int
    parent: int | None


def draw_tree(chart: TreeChart, canvas: Canvas) -> None:
    nodes = _in_order(chart.root)
    columns = 1 + max(node.depth for node in nodes)
    gap = min(_GAP, WIDTH / columns / 5)
    room = min(_WIDEST_BOX, (WIDTH - 2 * MARGIN + gap) / columns - gap)
    size = 12 if room > 80 else 9
    labels = [wrapped(canvas.locale.text(node.branch.label), room - 2 * _PADDING, _MOST_LINES, size) for node in nodes]
    width = min(room, max(text_width(line, size) for lines in labels for line in lines) + 4 * _PADDING)
    heights = [len(lines) * (size + 1) + 2 * _PADDING for lines in labels]
    middles = _middles(nodes, max(heights) + 6, canvas)
    left = (WIDTH - columns * (width + gap) + gap) / 2
    for node, lines, height, y in zip(nodes, labels, heights, middles, strict=True):
        x = left + node.depth * (width + gap)
        if node.parent is not None:
            above = middles[node.parent]
            canvas.line([(x - gap, above), (x - gap / 2, above), (x - gap / 2, y), (x, y)], INK)
        fill = TINTS[1] if node.branch.highlighted else "#eef3f8"
        canvas.box((x, y - height / 2), (x + width, y + height / 2), fill, radius=4)
        canvas.lines_of_text(x + width / 2, y, lines, "middle", size)


def _in_order(root: Branch) -> list[_Node]:
    """Each node before what hangs from it."""
    nodes: list[_Node] = []
    pending = [_Node(root, 0, None)]
    while pending:
        nodes.append(node := pending.pop())
        pending += [_Node(child, node.depth + 1, len(nodes) - 1) for child in reversed(node.branch.children)]
    return nodes


def _middles(nodes: list[_Node], pitch: float, canvas: Canvas) -> list[float]:
    """Leaves follow one another down the page, and any other node is midway between its children."""
    below: list[list[float]] = [[] for _node in nodes]
    for node, found in zip(nodes, below, strict=True):
        if not node.branch.children:
            found.append(canvas.bottom + pitch / 2)
            canvas.bottom += pitch
    middles = [0.0] * len(nodes)
    for number in reversed(range(len(nodes))):
        middles[number] = (min(below[number]) + max(below[number])) / 2
        if (parent := nodes[number].parent) is not None:
            below[parent].append(middles[number])
    return middles
