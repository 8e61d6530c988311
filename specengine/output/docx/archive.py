"""The files that make a .docx, zipped with no dates, so that the same report gives the same bytes."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterable, Sequence

from specengine.output.docx.styles import styles, twips
from specengine.output.escaping import xml_text

_SCHEMAS = "http://schemas.openxmlformats.org"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_NAMESPACES = (
    f'xmlns:w="{_SCHEMAS}/wordprocessingml/2006/main" xmlns:m="{_SCHEMAS}/officeDocument/2006/math" '
    f'xmlns:r="{_RELATIONS}" xmlns:wp="{_SCHEMAS}/drawingml/2006/wordprocessingDrawing" '
    f'xmlns:a="{_SCHEMAS}/drawingml/2006/main" xmlns:pic="{_SCHEMAS}/drawingml/2006/picture"'
)
_WORD_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml"
_SIDE_PARTS = ("styles", "settings", "footer")
_SETTINGS = (
    '<w:updateFields w:val="true"/><w:compat><w:compatSetting w:name="compatibilityMode" '
    'w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>'
    '</w:compat><m:mathPr><m:mathFont m:val="Cambria Math"/></m:mathPr>'
)
_FOOTER = (
    '<w:p><w:pPr><w:pStyle w:val="Footer"/></w:pPr>'
    '<w:fldSimple w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple></w:p>'
)
_EMUS_A_MILLIMETRE = 36000


def package(body: str, pictures: Sequence[bytes], title: str, language: str) -> bytes:
    images = {f"image{number}": f"media/image{number}.png" for number in range(1, len(pictures) + 1)}
    related = [(name, f"{_RELATIONS}/{name}", f"{name}.xml") for name in _SIDE_PARTS]
    related += [(name, f"{_RELATIONS}/image", target) for name, target in images.items()]
    core = f"{_SCHEMAS}/package/2006/relationships/metadata/core-properties"
    texts = {
        "[Content_Types].xml": _content_types(),
        "_rels/.rels": _relationships(
            [("main", f"{_RELATIONS}/officeDocument", "word/document.xml"), ("core", core, "docProps/core.xml")]
        ),
        "docProps/core.xml": (
            f'<cp:coreProperties xmlns:cp="{_SCHEMAS}/package/2006/metadata/core-properties" '
            f'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{xml_text(title[:255])}</dc:title></cp:coreProperties>'
        ),
        "word/document.xml": _element(
            "document", f"<w:body>{body}{section(language != 'en' and '<w:sectPr>' not in body)}</w:body>"
        ),
        "word/_rels/document.xml.rels": _relationships(related),
        "word/styles.xml": _element("styles", styles(language)),
        "word/settings.xml": _element("settings", _SETTINGS),
        "word/footer.xml": _element("ftr", _FOOTER),
    }
    files = {
        name: f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{text}'.encode()
        for name, text in texts.items()
    }
    files.update((f"word/{target}", picture) for target, picture in zip(images.values(), pictures, strict=True))
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def picture_run(number: int, millimetres: tuple[float, float], description: str) -> str:
    """Shows the picture of this number, counting from 1 among those given to `package`."""
    width, height = (round(size * _EMUS_A_MILLIMETRE) for size in millimetres)
    size, name = f'cx="{width}" cy="{height}"', f'id="{number}" name="image{number}.png"'
    return (
        f'<w:r><w:drawing><wp:inline><wp:extent {size}/><wp:docPr {name} descr="{xml_text(description)}"/>'
        f'<a:graphic><a:graphicData uri="{_SCHEMAS}/drawingml/2006/picture"><pic:pic>'
        f"<pic:nvPicPr><pic:cNvPr {name}/><pic:cNvPicPr/></pic:nvPicPr>"
        f'<pic:blipFill><a:blip r:embed="image{number}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
        f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom>'
        "</pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )


def _element(name: str, content: str) -> str:
    return f"<w:{name} {_NAMESPACES}>{content}</w:{name}>"


def section(has_title_sheet: bool, is_landscape: bool = False) -> str:
    margins = {"top": 20, "right": 15, "bottom": 20, "left": 25, "header": 10, "footer": 10, "gutter": 0}
    size = f'w:w="{twips(210)}" w:h="{twips(297)}"'
    if is_landscape:
        size = f'w:w="{twips(297)}" w:h="{twips(210)}" w:orient="landscape"'
        margins |= {"top": 18, "bottom": 13, "left": 15, "footer": 6}
    return (
        f'<w:sectPr><w:footerReference w:type="default" r:id="footer"/><w:pgSz {size}/>'
        + "<w:pgMar{}/>".format("".join(f' w:{side}="{twips(size)}"' for side, size in margins.items()))
        + "<w:titlePg/>" * has_title_sheet
        + "</w:sectPr>"
    )


def _relationships(entries: Iterable[tuple[str, str, str]]) -> str:
    listed = "".join(f'<Relationship Id="{key}" Type="{kind}" Target="{target}"/>' for key, kind, target in entries)
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'


def _content_types() -> str:
    by_ending = {
        "rels": "application/vnd.openxmlformats-package.relationships+xml",
        "xml": "application/xml",
        "png": "image/png",
    }
    by_name = {f"/word/{name}.xml": f"{_WORD_TYPE}.{name}+xml" for name in _SIDE_PARTS}
    by_name["/word/document.xml"] = f"{_WORD_TYPE}.document.main+xml"
    by_name["/docProps/core.xml"] = "application/vnd.openxmlformats-package.core-properties+xml"
    defaults = "".join(f'<Default Extension="{ending}" ContentType="{kind}"/>' for ending, kind in by_ending.items())
    overrides = "".join(f'<Override PartName="{name}" ContentType="{kind}"/>' for name, kind in by_name.items())
    return f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">{defaults}{overrides}</Types>'
