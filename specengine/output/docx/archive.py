"""The files that make a .docx, zipped with no dates, so that the same report gives the same bytes."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterable, Mapping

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


def package(body: str, pictures: Mapping[str, bytes], title: str, language: str) -> bytes:
    images = {name.partition(".")[0]: f"media/{name}" for name in pictures}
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
        "word/document.xml": _element("document", f"<w:body>{body}{_page(language != 'en')}</w:body>"),
        "word/_rels/document.xml.rels": _relationships(related),
        "word/styles.xml": _element("styles", styles(language)),
        "word/settings.xml": _element("settings", _SETTINGS),
        "word/footer.xml": _element("ftr", _FOOTER),
    }
    files = {
        name: f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{text}'.encode()
        for name, text in texts.items()
    }
    files.update(
        (f"word/{target}", picture) for target, picture in zip(images.values(), pictures.values(), strict=True)
    )
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _element(name: str, content: str) -> str:
    return f"<w:{name} {_NAMESPACES}>{content}</w:{name}>"


def _page(has_title_sheet: bool) -> str:
    margins = {"top": 20, "right": 15, "bottom": 20, "left": 25, "header": 10, "footer": 10, "gutter": 0}
    return (
        f'<w:sectPr><w:footerReference w:type="default" r:id="footer"/><w:pgSz w:w="{twips(210)}" w:h="{twips(297)}"/>'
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
        "jpeg": "image/jpeg",
    }
    by_name = {f"/word/{name}.xml": f"{_WORD_TYPE}.{name}+xml" for name in _SIDE_PARTS}
    by_name["/word/document.xml"] = f"{_WORD_TYPE}.document.main+xml"
    by_name["/docProps/core.xml"] = "application/vnd.openxmlformats-package.core-properties+xml"
    defaults = "".join(f'<Default Extension="{ending}" ContentType="{kind}"/>' for ending, kind in by_ending.items())
    overrides = "".join(f'<Override PartName="{name}" ContentType="{kind}"/>' for name, kind in by_name.items())
    return f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">{defaults}{overrides}</Types>'
