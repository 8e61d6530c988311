"""Reads an author's picture: PNG, JPEG or SVG, known by its content."""

from __future__ import annotations

import json
import struct
from fractions import Fraction
from typing import Literal, NamedTuple

from specengine.base import limits
from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.base.typst_projects import typst_project

Format = Literal["png", "jpeg", "svg"]
_PNG, _JPEG = b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff"
_JPEG_FRAMES = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}
_JPEG_SCAN, _JPEG_END = b"\xff\xda", b"\xff\xd9"
_SCREEN_DOTS_AN_INCH = 96
_SAVE_AGAIN = _("Open it in a drawing program, and save it again as PNG, JPEG or SVG")
# Typst measures the picture and then draws it, so what passes here cannot fail in a report.
_TRIAL = """#set page(width: 20pt, height: 20pt, margin: 0pt)
#context [#metadata(measure(image("{file}")).values().map(it => it.mm()))<size>]
#image("{file}", width: 20pt, height: 20pt)"""


class Picture(NamedTuple):
    """`data` is the file's content; an SVG's is without its scripts and links."""

    name: str
    format: Format
    data: bytes
    millimetres: tuple[float, float]
    """Its own width and height: an SVG's as it states them, and otherwise as on a screen."""

    @property
    def media_type(self) -> str:
        return "image/svg+xml" if self.format == "svg" else f"image/{self.format}"


def read_picture(data: bytes, name: str) -> Picture:
    """Raises SpecError, with no place, for a file that is damaged, too large or of another format."""
    form = _format(data, name)
    limit = limits.SVG_BYTES if form == "svg" else limits.PICTURE_BYTES
    if len(data) > limit:
        message = _("`{name}` is larger than the limit of {limit} MB", name=name, limit=Fraction(limit, 10**6))
        raise SpecError("limit", message, hint=_("Save it at a lower resolution, or as JPEG"))
    try:
        if form == "svg":
            from specengine.base.svg_cleaning import cleaned_svg

            data = cleaned_svg(data, name, lambda embedded: _pixels(embedded, name))
            return Picture(name, form, data, _measured(data, form))
        pixels = _pixels(data, name)
        width, height = _measured(data, form)  # A photograph may say that it lies on its side.
        scale = max(pixels) / _SCREEN_DOTS_AN_INCH * 25.4 / max(width, height)
        return Picture(name, form, data, (width * scale, height * scale))
    except (ValueError, IndexError, struct.error):
        message = _("`{name}` is damaged, and cannot be read as {format}", name=name, format=form.upper())
        raise SpecError("bad-picture", message, hint=_SAVE_AGAIN) from None


def _format(data: bytes, name: str) -> Format:
    if data.startswith((_PNG, _JPEG)):
        return "png" if data.startswith(_PNG) else "jpeg"
    start = data[:20_000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if start.startswith(b"<") and (b"<svg" in start or b":svg" in start) and b"<html" not in start[:200].lower():
        return "svg"
    message = _("`{name}` is not a PNG, JPEG or SVG picture", name=name)
    raise SpecError("bad-picture", message, hint=_SAVE_AGAIN)


def _pixels(data: bytes, name: str) -> tuple[int, int]:
    """From the header alone: a small file may unpack into more than the memory holds."""
    width, height = struct.unpack_from(">II", data, 16) if data.startswith(_PNG) else _jpeg_pixels(data)
    if width * height > limits.PICTURE_PIXELS:
        message = _(
            "`{name}` has {width} × {height} pixels, more than the limit of {limit} million",
            name=name,
            width=width,
            height=height,
            limit=limits.PICTURE_PIXELS // 10**6,
        )
        raise SpecError("limit", message, hint=_("Save it at a lower resolution"))
    return width, height


def _jpeg_pixels(data: bytes) -> tuple[int, int]:
    at = 2
    while data[at] == 0xFF and data[at + 1] not in _JPEG_FRAMES:
        at += 1 if data[at + 1] == 0xFF else 2 + struct.unpack_from(">H", data, at + 2)[0]
    if data[at] != 0xFF or _JPEG_END not in data[data.index(_JPEG_SCAN, at) :]:  # A decoder would make the rest up.
        raise ValueError("cut short")
    height, width = struct.unpack_from(">HH", data, at + 5)
    return width, height


def _measured(data: bytes, form: Format) -> tuple[float, float]:
    import typst

    file = f"picture.{form}"
    with typst_project(_TRIAL.format(file=file), {file: data}) as source:
        try:
            compiler = typst.Compiler(source, root=source.parent, ignore_system_fonts=True)
            width, height = json.loads(compiler.query("<size>", field="value", one=True))
            compiler.compile(format="png", ppi=72)
        except (RuntimeError, typst.TypstError) as error:
            raise ValueError(str(error)) from None
    if not (width and height):
        raise ValueError("no size")
    return width, height
