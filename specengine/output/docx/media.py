"""The pictures of a Word file: the runs that show them, and their files."""

from __future__ import annotations

import re

from specengine.base.pictures import Picture
from specengine.document.page_layouts import PageLayout
from specengine.output.charts import Drawing
from specengine.output.charts.typst_runner import as_png, svg_image
from specengine.output.escaping import xml_text

FIRST_ID_OF_STATIONERY = 1_000_000
"""Drawings in headers and footers take ids above those of the report's pictures."""
# The Exif tag that turns a photograph, in either order of bytes. Word processors disagree about obeying it.
_TURNED = re.compile(rb"\x01\x12\0\x03\0\0\0\x01\0[\x02-\x08]|\x12\x01\x03\0\x01\0\0\0[\x02-\x08]\0")


def emus(millimetres: float) -> int:
    return max(1, round(millimetres * 36000))


class Media:
    def __init__(self, page: PageLayout) -> None:
        self._page = page
        self._ready: dict[str, bytes] = {}
        self._to_draw: dict[str, str] = {}
        """Typst expressions, by the name of the PNG that each will be."""
        self._sources: dict[str, bytes] = {}

    def chart(self, drawing: Drawing) -> str:
        self._to_draw[name := self._name("png")] = svg_image(drawing)
        return _shown(name, self._page.fitted(drawing.size_on_paper), drawing.title)

    def sheet(self, drawing: Drawing, room: tuple[float, float], is_sideways: bool) -> str:
        """`room` is as the drawing is read."""
        width, height = drawing.filling(room)
        image = svg_image(drawing)
        self._to_draw[name := self._name("png")] = f"rotate(-90deg,reflow:true,{image})" if is_sideways else image
        return _shown(name, (height, width) if is_sideways else (width, height), drawing.title)

    def picture(self, picture: Picture, description: str) -> str:
        width, height = self._page.fitted(picture.millimetres)
        if picture.format == "svg" or _TURNED.search(picture.data):
            self._sources[source := self._name(picture.format)] = picture.data
            size = f"width:{max(width, 1):.3f}mm,height:{max(height, 1):.3f}mm"
            self._to_draw[name := self._name("png")] = f'image("{source}",{size},fit:"stretch")'
        else:
            self._ready[name := self._name(picture.format)] = picture.data
        return _shown(name, (width, height), description)

    def files(self) -> dict[str, tuple[str, bytes]]:
        """Each one's ending and content, by the id that its run gives it."""
        files = self._ready | dict(zip(self._to_draw, as_png(self._to_draw.values(), self._sources), strict=True))
        return {name.partition(".")[0]: (name.partition(".")[2], data) for name, data in files.items()}

    def _name(self, ending: str) -> str:
        return f"image{len(self._ready) + len(self._to_draw) + 1}.{ending}"


def _shown(file: str, millimetres: tuple[float, float], description: str) -> str:
    key = file.partition(".")[0]
    size = 'cx="{}" cy="{}"'.format(*map(emus, millimetres))
    name = f'id="{key.removeprefix("image")}" name="{file}"'
    return (
        f'<w:r><w:drawing><wp:inline><wp:extent {size}/><wp:docPr {name} descr="{xml_text(description)}"/>'
        '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>'
        f"<pic:nvPicPr><pic:cNvPr {name}/><pic:cNvPicPr/></pic:nvPicPr>"
        f'<pic:blipFill><a:blip r:embed="{key}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
        f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom>'
        "</pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )
