"""The frame and the title blocks of GOST 2.104, forms 2 and 2а, as cells that PDF and Word both draw."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Literal, NamedTuple

from specengine.base.messages import Text, _
from specengine.document import Document
from specengine.document.page_layouts import MILLIMETRES_A_POINT
from specengine.engine.document_details import Details
from specengine.output.escaping import visible

FRAME_LEFT, FRAME_EDGE = 20, 5
"""From the paper's left edge, and from its other edges. All lengths are in millimetres."""
BLOCK_WIDTH, FIRST_HEIGHT, LATER_HEIGHT = 185, 40, 15
THICK, THIN = 0.5, 0.18
LINE_PITCH = 1.1
"""In ems."""
_ROW, _PADDING = 5, 0.6
_SMALL_POINTS, _LEAST_POINTS = 8.0, 4.0
_CHANGES = (_("Rev."), _("Sheet"), _("Doc. No."), _("Sign."), _("Date"))
_ROLES = (_("Prepared"), _("Checked"), "", _("Std. check"), _("Approved"))


class BlockCell(NamedTuple):
    """`x` and `y` count from the block's top left corner. Its `lines` fit it in type of `points`."""

    x: int
    y: int
    width: int
    height: int
    lines: Sequence[str] = ()
    points: float = _SMALL_POINTS
    is_centred: bool = True
    has_thin_top: bool = False
    counter: Literal["", "page", "pages"] = ""
    """The number that it shows, which only the typesetter knows."""


def first_block(document: Document) -> list[BlockCell]:
    """Form 2, for the first sheet of text."""
    text, details = document.locale.text, document.details or Details()
    cells = list(_changes(document))
    for row, (role, name) in enumerate(zip(_ROLES, (*details.signers, "", "", ""), strict=True)):
        line = _row(0, 15 + row * _ROW, (17, 23, 15, 10), (text(role), name, "", ""))
        cells += (cell._replace(is_centred=False, has_thin_top=row > 0) for cell in line)
    stage, sheet, sheets = _row(135, 20, (15, 15, 20), ("", "", ""))
    return [
        *cells,
        _filled(BlockCell(65, 0, 120, 15, points=16), details.designation),
        _filled(BlockCell(65, 15, 70, 25, points=12), document.cover.title),
        *_row(135, 15, (15, 15, 20), [text(it) for it in (_("Stage"), _("Sheet no."), _("Sheets"))]),
        stage,
        sheet._replace(counter="page"),
        sheets._replace(counter="pages"),
        _filled(BlockCell(135, 25, 50, 15, points=11), details.organisation),
    ]


def later_block(document: Document) -> list[BlockCell]:
    """Form 2а."""
    return [
        *_changes(document),
        _filled(BlockCell(65, 0, 110, 15, points=16), (document.details or Details()).designation),
        _filled(BlockCell(175, 0, 10, 7), document.locale.text(_CHANGES[1])),
        BlockCell(175, 7, 10, 8, points=10, counter="page"),
    ]


def title_points(title: str) -> float:
    """The size of type at which a title leaves room on the title page for the rest."""
    return 20 if len(title) <= 120 else 16 if len(title) <= 300 else 12


def _changes(document: Document) -> Iterator[BlockCell]:
    blank: Sequence[Text] = [""] * len(_CHANGES)
    for row, captions in enumerate((blank, blank, _CHANGES)):
        line = _row(0, row * _ROW, (7, 10, 23, 15, 10), [document.locale.text(it) for it in captions])
        yield from (cell._replace(has_thin_top=row == 1) for cell in line)


def _row(x: int, y: int, widths: Sequence[int], texts: Sequence[str]) -> Iterator[BlockCell]:
    for left, width, text in zip(accumulate(widths, initial=x), widths, texts, strict=False):
        yield _filled(BlockCell(left, y, width, _ROW), text)


def _filled(cell: BlockCell, text: str) -> BlockCell:
    """In the largest type that fits with its words whole. In the least, words are broken, and then the end is cut."""
    text, points = " ".join(visible(text).split()), cell.points
    while True:
        em = points * MILLIMETRES_A_POINT
        most = max(1, int((cell.height - THICK) / (em * LINE_PITCH)))
        room, is_least = (cell.width - 2 * _PADDING) / em, points <= _LEAST_POINTS
        for letters in range(min(len(text), int(room * 3)) or 1, 0, -1):
            lines = textwrap.wrap(text[: letters * (most + 2)], letters, break_long_words=is_least)
            if all(_ems(line) <= room for line in lines):
                if len(lines) <= most and len(text) <= letters * (most + 2):
                    return cell._replace(lines=lines, points=points)
                if is_least:
                    return cell._replace(lines=[*lines[: most - 1], lines[most - 1][:-3] + "…"], points=points)
                break
        points -= 0.5


def _ems(text: str) -> float:
    """No less than in Times New Roman or in Libertinus Serif."""
    widths = {" .,:;ijlt/іїI-()": 0.33, "mwмжшщюыф": 0.8, "MWМЖШЩЮЫ№—…@%&": 1.05}
    return sum(
        next((size for letters, size in widths.items() if char in letters), None)
        or (1.05 if char > "\u052f" else 0.76 if char.isupper() else 0.53)
        for char in text
    )
