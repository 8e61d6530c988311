"""The SVG canvas that charts are drawn on. It has a fixed width, and grows downwards as it is drawn."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Literal, NamedTuple

from specengine.base.messages import Text
from specengine.maths.locale import Locale
from specengine.output.escaping import xml_text

WIDTH, MARGIN, FONT_SIZE, LINE_HEIGHT = 640, 8, 13, 16
INK, FAINT, ALERT = "#1c1c1c", "#dcdcdc", "#c2410c"
# Told apart by the colour-blind; curves also differ in their dashes, for black-and-white printers.
COLOURS = ("#0b63a5", "#d55e00", "#00875f", "#a8508a", "#b8860b", "#3fa0d8", "#555555", "#7b4fc9")
TINTS = ("#a9cdea", "#f6c39b", "#a5dcc6", "#e3bbd5", "#f1dd94", "#cfd4da", "#c9b8ee", "#d5e8a4", "#f3b1b1", "#b5e6ec")

_WIDTHS = dict.fromkeys(" .,:;()il", 0.3) | {"→": 1.1}
_FONTS = "'Libertinus Serif','Times New Roman','Liberation Serif',serif"
_MILLIMETRES_WIDE, _MOST_MILLIMETRES_HIGH = 168, 215
_MILLIMETRES_A_UNIT = _MILLIMETRES_WIDE / WIDTH
SHEET_WIDTH = 1016
"""What a landscape A4 sheet holds between its margins."""
Point = tuple[float, float]
Alignment = Literal["start", "middle", "end"]


class Drawing(NamedTuple):
    svg: str
    height: int
    title: str
    width: int = WIDTH

    @property
    def size_on_paper(self) -> tuple[float, float]:
        """Width and height in millimetres, within an A4 page's margins. A whole schedule is not shrunk."""
        scale = min(_MILLIMETRES_A_UNIT, math.inf if self.width > WIDTH else _MOST_MILLIMETRES_HIGH / self.height)
        return self.width * scale, self.height * scale

    def filling(self, room: tuple[float, float]) -> tuple[float, float]:
        """Its greatest size within this width and height."""
        scale = min(room[0] / self.width, room[1] / self.height)
        return self.width * scale, self.height * scale


class Key(NamedTuple):
    """An entry of a legend: a stretch of line with these dashes or, if they are None, a filled box."""

    label: str
    colour: str
    dashes: str | None = None


def text_width(text: str, size: float = FONT_SIZE) -> float:
    """A generous estimate, since a browser may set the text in any serif font."""
    return size * sum(_WIDTHS.get(char) or (0.72 if char.isupper() else 0.53) for char in text)


def wrapped(text: str, width: float, most_lines: int = 2, size: float = FONT_SIZE) -> list[str]:
    """Lines that fit a width. What does not fit in so many ends with an ellipsis."""
    lines = [""]
    for word in text.split():
        longer = f"{lines[-1]} {word}".lstrip()
        if text_width(longer, size) <= width or not lines[-1] or len(lines) == most_lines:
            lines[-1] = longer
        else:
            lines.append(word)
    return [_shortened(line, width, size) for line in lines]


def _shortened(line: str, width: float, size: float) -> str:
    if text_width(line, size) <= width:
        return line
    line = line[:WIDTH]
    while line and text_width(f"{line}…", size) > width:
        line = line[:-1]
    return f"{line}…"


class Canvas:
    """`bottom` is how far down the drawing has got. One that `is_live` is for a screen, and names its subjects."""

    def __init__(self, locale: Locale, title: Text, titled: bool, width: int = WIDTH, is_live: bool = False) -> None:
        self.width, self._is_live = width, is_live
        self.locale, self.title = locale, locale.text(title)
        self.bottom: float = MARGIN
        self._shapes: dict[str, None] = {}  # A long log draws the same speck many times over; it is kept once.
        for line in wrapped(self.title, WIDTH - 60, 3, FONT_SIZE + 2) if titled and self.title else ():
            self.text(width / 2, self.bottom + 9, line, "middle", size=FONT_SIZE + 2, bold=True)
            self.bottom += LINE_HEIGHT + 6

    def text(
        self,
        x: float,
        y: float,
        text: str,
        align: Alignment = "start",
        *,
        size: float = FONT_SIZE,
        bold: bool = False,
        upright: bool = False,
    ) -> None:
        """`y` is the middle of the line. Upright text reads from the bottom up."""
        turn = f' transform="rotate(-90 {x:.1f} {y:.1f})"' if upright else ""
        style = ' font-weight="bold"' * bold + f' font-size="{size:g}"' * (size != FONT_SIZE) + turn
        if text:
            self._add(f'<text x="{x:.1f}" y="{y + size / 3:.1f}" text-anchor="{align}"{style}>{xml_text(text)}</text>')

    def lines_of_text(
        self, x: float, y: float, lines: Sequence[str], align: Alignment, size: float = FONT_SIZE
    ) -> None:
        """Several lines, centred on `y`."""
        for number, line in enumerate(lines):
            self.text(x, y + (number - (len(lines) - 1) / 2) * (size + 1), line, align, size=size)

    def line(self, points: Iterable[Point], colour: str = INK, width: float = 1, dashes: str = "") -> None:
        path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        style = f'stroke="{colour}" stroke-width="{width:g}"' + f' stroke-dasharray="{dashes}"' * bool(dashes)
        self._add(f'<polyline points="{path}" fill="none" stroke-linejoin="round" {style}/>')

    def box(self, corner: Point, opposite: Point, fill: str, outline: str = "#555555", radius: int = 0) -> None:
        (left, right), (top, bottom) = (sorted(pair) for pair in zip(corner, opposite, strict=True))
        size = (
            f'x="{left:.1f}" y="{top:.1f}" width="{max(right - left, 0.5):.1f}" height="{max(bottom - top, 0.5):.1f}"'
        )
        self._add(f'<rect {size} rx="{radius}" fill="{fill}" stroke="{outline}" stroke-width="0.7"/>')

    def path(self, outline: str, fill: str = "none", stroke: str = INK, width: float = 0.8) -> None:
        self._add(f'<path d="{outline}" fill="{fill}" stroke="{stroke}" stroke-width="{width:g}"/>')

    @contextmanager
    def group(self, attributes: str, tip: str = "") -> Iterator[None]:
        outer, self._shapes = self._shapes, {}
        yield
        inner, self._shapes = "".join(self._shapes), outer
        self._add(f"<g {attributes}>{f'<title>{xml_text(tip)}</title>' * bool(tip)}{inner}</g>")

    def subject(self, name: str, tip: str = "") -> AbstractContextManager[None]:
        """What is drawn within belongs to this subject, and shows the tip under the pointer."""
        return self.group(f'data-subject="{xml_text(name)}"', tip) if self._is_live else nullcontext()

    def dot(self, x: float, y: float, colour: str, radius: float) -> None:
        self._add(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:g}" fill="{colour}" stroke="#ffffff"/>')

    def axis_label(self, left: float, right: float, label: Text) -> None:
        """Words under the chart."""
        for line in filter(None, wrapped(self.locale.text(label), right - left)):
            self.text((left + right) / 2, self.bottom + LINE_HEIGHT / 2, line, "middle")
            self.bottom += LINE_HEIGHT

    def legend(self, keys: Iterable[Key], left: float) -> None:
        """Keys side by side under the chart, on as many lines as they need."""
        x = math.inf
        for label, colour, dashes in (key for key in keys if key.label):
            (label,) = wrapped(label, WIDTH - left - 40, 1)
            if x + 30 + text_width(label) > WIDTH:
                x, self.bottom = left, self.bottom + LINE_HEIGHT + 4
            y = self.bottom - LINE_HEIGHT / 2
            if dashes is None:
                self.box((x + 8, y - 5), (x + 24, y + 5), colour)
            else:
                self.line([(x, y), (x + 24, y)], colour, 2, dashes)
            self.text(x + 30, y, label)
            x += 44 + text_width(label)

    def finish(self) -> Drawing:
        width, height = self.width, math.ceil(self.bottom + MARGIN)
        svg = (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}" '
            f'role="img" font-family="{_FONTS}" font-size="{FONT_SIZE}" fill="{INK}">'
            f"<title>{xml_text(self.title)}</title>"
            f'<rect width="{width}" height="{height}" fill="#ffffff"/>{"".join(self._shapes)}</svg>'
        )
        return Drawing(svg, height, self.title, width)

    def _add(self, shape: str) -> None:
        self._shapes[shape] = None
