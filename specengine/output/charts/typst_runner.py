"""Runs Typst, with only the fonts that its wheel bundles, so that the bytes are the same on every machine."""

from __future__ import annotations

from typing import Literal

from specengine.output.charts.canvas import Drawing
from specengine.output.escaping import typst_string

_DOTS_AN_INCH = 220


def typeset(source: str, form: Literal["pdf", "png"]) -> list[bytes]:
    """One PDF, or one PNG a page."""
    import typst

    made = typst.compile(source.encode(), format=form, ppi=_DOTS_AN_INCH, ignore_system_fonts=True)
    return made if isinstance(made, list) else [made]


def svg_image(drawing: Drawing) -> str:
    """The Typst expression that shows a drawing at its size on paper."""
    width, _height = drawing.size_on_paper
    source, title = typst_string(drawing.svg), typst_string(drawing.title)
    return f'image(bytes({source}), format: "svg", width: {width:.1f}mm, alt: {title})'
