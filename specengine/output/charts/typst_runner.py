"""Runs Typst, with only the fonts that its wheel bundles, so that the bytes are the same on every machine."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Literal

from specengine.base.typst_projects import typst_project
from specengine.output.charts.canvas import Drawing
from specengine.output.escaping import typst_string

_DOTS_AN_INCH = 220


def typeset(source: str, form: Literal["pdf", "png"], files: Mapping[str, bytes] | None = None) -> list[bytes]:
    """One PDF, or one PNG a page. `files` are the pictures that the source names."""
    import typst

    with typst_project(source, files or {}) as main:
        made = typst.compile(main, root=main.parent, format=form, ppi=_DOTS_AN_INCH, ignore_system_fonts=True)
    return made if isinstance(made, list) else [made]


def as_png(images: Iterable[str], files: Mapping[str, bytes] | None = None) -> list[bytes]:
    """A PNG of each of these Typst expressions."""
    pages = "\n".join(f"#page({image})" for image in images)
    setting = "#set page(width: auto, height: auto, margin: 0pt, fill: white)"
    return typeset(f"{setting}\n{pages}", "png", files) if pages else []


def svg_image(drawing: Drawing, millimetres_wide: float | None = None) -> str:
    """The Typst expression that shows a drawing: by default, at its size on paper."""
    width = millimetres_wide or drawing.size_on_paper[0]
    source, title = typst_string(drawing.svg), typst_string(drawing.title)
    return f'image(bytes({source}), format: "svg", width: {width:.1f}mm, alt: {title})'
