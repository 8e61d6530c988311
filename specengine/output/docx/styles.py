"""The report's Word styles. All formatting is theirs, so a firm's own template can restyle it."""

from __future__ import annotations

from collections.abc import Iterator

from specengine.document.column_widths import PAGE_MILLIMETRES
from specengine.document.parts import DEEPEST_HEADING

TONES = {"plain": "Strong", "good": "Holds", "bad": "Fails", "doubt": "Doubt"}
_LANGUAGES = {"en": "en-GB", "ru": "ru-RU", "uk": "uk-UA"}
_CENTRED, _KEEP, _BOLD = '<w:jc w:val="center"/>', "<w:keepNext/>", "<w:b/>"
_GOST_INDENT = 12.5
_Style = tuple[str, str, str, str]
"""Its id, its name, the layout of its paragraphs and the look of its text."""


def twips(millimetres: float) -> int:
    return round(millimetres * 1440 / 25.4)


def styles(language: str) -> str:
    """The content of `w:styles`."""
    gost = language != "en"
    look = (
        _font("Times New Roman") + _size(12 if gost else 11) + f'<w:lang w:val="{_LANGUAGES.get(language, language)}"/>'
    )
    sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    rules = "".join(f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="auto"/>' for side in sides)
    based = '<w:basedOn w:val="Normal"/><w:qFormat/>'
    return "".join(
        [
            f"<w:docDefaults><w:rPrDefault><w:rPr>{look}</w:rPr></w:rPrDefault></w:docDefaults>",
            _style("paragraph", "Normal", "Normal", "<w:pPr><w:widowControl/></w:pPr>"),
            *(
                _style("paragraph", key, name, f"{based}<w:pPr>{layout}</w:pPr><w:rPr>{look}</w:rPr>")
                for key, name, layout, look in (*_headings(gost), *_texts(gost))
            ),
            *(_style("character", key, key, f"<w:rPr>{look}</w:rPr>") for key, look in _characters().items()),
            _style("table", "TableGrid", "Table Grid", f"<w:tblPr><w:tblBorders>{rules}</w:tblBorders></w:tblPr>"),
        ]
    )


def _headings(gost: bool) -> Iterator[_Style]:
    kept, aligned, indent = _KEEP + "<w:keepLines/>", _CENTRED * gost, _first_line(gost)
    large, page_number = _BOLD + _size(14), _tab("right", PAGE_MILLIMETRES, "dot")
    yield "Title", "Title", _spacing(6, 14) + _CENTRED, _BOLD + _size(20)
    yield "Subtitle", "Subtitle", _spacing(200 * gost, 0) + _CENTRED, "<w:caps/>" + _size(14)
    yield "Cover", "Cover", _spacing(0, 6) + _CENTRED, ""
    yield "Signature", "Signature", _tab("left", 100, "underscore") + _spacing(20, 0), ""
    yield "TOCHeading", "TOC Heading", _KEEP + "<w:pageBreakBefore/>" * gost + _spacing(24, 8) + aligned, large
    yield "TOC1", "toc 1", page_number + _spacing(3, 0), ""
    for level in range(2, DEEPEST_HEADING + 1):
        yield f"TOC{level}", f"toc {level}", page_number + _hanging(5 * (level - 1), 0), ""
    yield "Heading1", "heading 1", kept + _spacing(18, 10) + indent + _outline(0), large
    yield "Heading2", "heading 2", kept + _spacing(16, 8) + indent + _outline(1), _BOLD + _size(12.5)
    for level in range(3, DEEPEST_HEADING + 1):
        layout = kept + _spacing(12, 6) + indent + _outline(level - 1)
        yield f"Heading{level}", f"heading {level}", layout, _BOLD + "<w:i/>" * (level > 3)
    yield "Unnumbered", "Unnumbered Heading", kept + _spacing(18, 10) + aligned + _outline(0), large


def _texts(gost: bool) -> Iterator[_Style]:
    yield "BodyText", "Body Text", _spacing(0, 6) + _first_line(gost), ""
    yield "Lead", "Lead", _KEEP + _spacing(10, 4) + _first_line(gost), ""
    yield "Note", "Note", _spacing(4, 8), _size(9.5)
    yield "Item", "Item", _spacing(0, 2) + _hanging(_GOST_INDENT * gost + 5, 5), ""
    yield "NumberedItem", "Numbered Item", _spacing(0, 2) + _hanging(_GOST_INDENT * gost + 8, 8), ""
    yield "Formula", "Formula", _spacing(4, 4) + _CENTRED, ""
    yield "Legend", "Legend", "<w:keepLines/>" + _tab("left", 8 if gost else 12) + _spacing(0, 1) + _hanging(22, 22), ""
    yield "Caption", "caption", _KEEP + _spacing(6, 4), ""
    yield "Figure", "Figure", _spacing(4, 8) + _CENTRED, ""
    yield "TableText", "Table Text", _spacing(1, 1), _size(10)
    yield "TableHeading", "Table Heading", _KEEP + _spacing(1, 1) + _CENTRED, _BOLD + _size(10)
    yield "Listing", "Listing", _hanging(10, 10), _font("Courier New") + "<w:noProof/>" + _size(6.5)
    yield "Footer", "footer", _CENTRED, _size(10)


def _characters() -> dict[str, str]:
    colours = {"Holds": "17683A", "Fails": "B3261E", "Doubt": "8A5A00"}
    code = f'{_font("Courier New")}<w:noProof/><w:color w:val="464646"/>{_size(8.5)}'
    return {"Strong": _BOLD, "Emphasis": "<w:i/>", "StrongEmphasis": _BOLD + "<w:i/>", "Code": code} | {
        key: f'{_BOLD}<w:color w:val="{it}"/>' for key, it in colours.items()
    }


def _style(kind: str, key: str, name: str, properties: str) -> str:
    default = ' w:default="1"' * (key == "Normal")
    return f'<w:style w:type="{kind}"{default} w:styleId="{key}"><w:name w:val="{name}"/>{properties}</w:style>'


def _font(name: str) -> str:
    return f'<w:rFonts w:ascii="{name}" w:hAnsi="{name}" w:cs="{name}"/>'


def _tab(alignment: str, millimetres: float, leader: str = "none") -> str:
    return f'<w:tabs><w:tab w:val="{alignment}" w:leader="{leader}" w:pos="{twips(millimetres)}"/></w:tabs>'


def _first_line(gost: bool) -> str:
    return f'<w:ind w:firstLine="{twips(_GOST_INDENT * gost)}"/>'


def _hanging(left: float, hanging: float) -> str:
    return f'<w:ind w:left="{twips(left)}" w:hanging="{twips(hanging)}"/>'


def _spacing(before: float, after: float) -> str:
    return f'<w:spacing w:before="{round(before * 20)}" w:after="{round(after * 20)}"/>'


def _size(points: float) -> str:
    return f'<w:sz w:val="{round(points * 2)}"/>'


def _outline(level: int) -> str:
    return f'<w:outlineLvl w:val="{level}"/>'
