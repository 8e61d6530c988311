"""The files that make a .docx, zipped with no dates, so that the same report gives the same bytes."""

from __future__ import annotations

import hashlib
import io
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from specengine.output.escaping import xml_text
from specengine.spec.word_packages import PICTURE_TYPES, RELATIONS, WORD

_SCHEMAS = "http://schemas.openxmlformats.org"
DRAWING = f"{_SCHEMAS}/drawingml/2006/main"
_NAMESPACES = (
    f'xmlns:w="{WORD}" xmlns:m="{_SCHEMAS}/officeDocument/2006/math" '
    f'xmlns:r="{RELATIONS}" xmlns:wp="{_SCHEMAS}/drawingml/2006/wordprocessingDrawing" '
    f'xmlns:a="{DRAWING}" xmlns:pic="{_SCHEMAS}/drawingml/2006/picture"'
)
_OFFICE_TYPE = "application/vnd.openxmlformats-officedocument"
_TYPES = {"document": "wordprocessingml.document.main", "theme": "theme"}
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'


class WordPart(NamedTuple):
    """An XML file. `name` is also the id by which the document refers to it; `kind` is its relationship's type."""

    name: str
    kind: str
    xml: str
    pictures: Mapping[str, tuple[str, bytes]] = {}
    """By id: the file's ending, and its content."""
    links: Mapping[str, str] = {}

    @property
    def file(self) -> str:
        return "theme/theme1.xml" if self.kind == "theme" else f"{self.name}.xml"


def element(name: str, content: str) -> str:
    """The root of a part."""
    return f"<w:{name} {_NAMESPACES}>{content}</w:{name}>"


def package(main: WordPart, others: Sequence[WordPart], title: str) -> bytes:
    core = f"{_SCHEMAS}/package/2006/relationships/metadata/core-properties"
    texts = {
        "[Content_Types].xml": _content_types([main, *others]),
        "_rels/.rels": _relationships(
            [("main", f"{RELATIONS}/officeDocument", f"word/{main.file}"), ("core", core, "docProps/core.xml")]
        ),
        "docProps/core.xml": (
            f'<cp:coreProperties xmlns:cp="{_SCHEMAS}/package/2006/metadata/core-properties" '
            f'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{xml_text(title[:255])}</dc:title></cp:coreProperties>'
        ),
    }
    pictures = {}
    for part in (main, *others):
        texts[f"word/{part.file}"] = part.xml
        related = [(it.name, f"{RELATIONS}/{it.kind}", it.file) for it in others if part is main]
        related += [(key, f"{RELATIONS}/hyperlink", address) for key, address in part.links.items()]
        for key, (ending, data) in part.pictures.items():
            file = f"media/{hashlib.sha256(data).hexdigest()[:16]}.{ending}"
            pictures[f"word/{file}"] = data
            related.append((key, f"{RELATIONS}/image", "../" * part.file.count("/") + file))
        if related:
            folder, _stroke, name = f"word/{part.file}".rpartition("/")
            texts[f"{folder}/_rels/{name}.rels"] = _relationships(related)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in ({name: (_DECLARATION + text).encode() for name, text in texts.items()} | pictures).items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _relationships(entries: Iterable[tuple[str, str, str]]) -> str:
    listed = "".join(
        f'<Relationship Id="{xml_text(key)}" Type="{kind}" Target="{xml_text(target)}"'
        + ' TargetMode="External"' * kind.endswith("/hyperlink")
        + "/>"
        for key, kind, target in entries
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'


def _content_types(parts: Sequence[WordPart]) -> str:
    by_ending = {"rels": "application/vnd.openxmlformats-package.relationships+xml", "xml": "application/xml"}
    by_ending |= {ending: PICTURE_TYPES[ending] for part in parts for ending, _data in part.pictures.values()}
    by_name = {
        f"/word/{part.file}": f"{_OFFICE_TYPE}.{_TYPES.get(part.kind, f'wordprocessingml.{part.kind}')}+xml"
        for part in parts
    }
    by_name["/docProps/core.xml"] = "application/vnd.openxmlformats-package.core-properties+xml"
    defaults = "".join(f'<Default Extension="{ending}" ContentType="{kind}"/>' for ending, kind in by_ending.items())
    overrides = "".join(f'<Override PartName="{name}" ContentType="{kind}"/>' for name, kind in by_name.items())
    return f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">{defaults}{overrides}</Types>'
