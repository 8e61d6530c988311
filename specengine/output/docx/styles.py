"""The report's Word styles. All formatting is theirs, so a firm's own template can restyle it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from specengine.document.page_layouts import PageLayout
from specengine.document.parts import DEEPEST_HEADING
from specengine.output.docx.markup import KEEP, twips, type_size
from specengine.output.docx.standard_parts import CODE_FONT, TEXT_FONT

TONES = {"plain": "Strong", "good": "Holds", "bad": "Fails", "doubt": "Doubt"}
_LANGUAGES = {"en": "en-GB", "ru": "ru-RU", "uk": "uk-UA"}
_BOLD, _ITALIC, _CAPITALS, _WHOLE = "<w:b/>", "<w:i/>", "<w:caps/>", "<w:keepLines/>"
_GOST_INDENT = 12.5
_SINGLE, _ONE_AND_A_HALF = 240, 360


class _Style(NamedTuple):
    """A paragraph's style. Spaces are in points, and indents in millimetres; what is None is inherited."""

    key: str
    name: str
    spaces: tuple[float, float] | None = (0, 0)
    look: str = ""
    side: str | None = "left"
    left: float = 0
    first_line: float | None = 0
    line: int | None = _SINGLE
    opening: str = ""
    """Its keeps and its tabs."""
    outline: int | None = None
    based_on: str = "Normal"


def styles(page: PageLayout, language: str, inherits: bool = False) -> str:
    """The content of `w:styles`. With `inherits`, running text keeps the spacing and indent of a template's."""
    look = _font(TEXT_FONT) + type_size(page.points) + f'<w:lang w:val="{_LANGUAGES.get(language, language)}"/>'
    sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    rules = "".join(f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="auto"/>' for side in sides)
    paragraphs = (*_front(page), *_headings(page), *_prose(page, language, inherits), *_displays(page))
    return "".join(
        [
            f"<w:docDefaults><w:rPrDefault><w:rPr>{look}</w:rPr></w:rPrDefault></w:docDefaults>",
            _style("paragraph", "Normal", "Normal", "<w:pPr><w:widowControl/></w:pPr>"),
            *map(_paragraph_style, paragraphs),
            *(_style("character", key, key, f"<w:rPr>{look}</w:rPr>") for key, look in _characters(page).items()),
            _style("table", "TableGrid", "Table Grid", f"<w:tblPr><w:tblBorders>{rules}</w:tblBorders></w:tblPr>"),
        ]
    )


def _front(page: PageLayout) -> Iterator[_Style]:
    yield _Style("Title", "Title", (6, 14), _BOLD + type_size(20), "center")
    yield _Style("Subtitle", "Subtitle", (0, 0), _CAPITALS + type_size(14), "center")
    yield _Style("Designation", "Designation", (0, 30), type_size(14), "center")
    yield _Style("Cover", "Cover", (0, 6), side="center")
    yield _Style("Signature", "Signature Line", (20, 0), opening=_tab("left", 100, "underscore"))
    yield _Style("Signer", "Signer", (18, 0))
    for level in range(1, DEEPEST_HEADING + 1):
        entry = _Style(f"TOC{level}", f"toc {level}", (3 * (level == 1), 0), left=5 * (level - 1), line=_line(page))
        yield entry._replace(opening=_tab("right", page.width, "dot"))
    yield _Style("Header", "header", side="right")
    yield _Style("Footer", "footer", look=type_size(10), side="center")
    yield _Style("TitleBlock", "Title Block", look="<w:noProof/>" + type_size(8))


def _headings(page: PageLayout) -> Iterator[_Style]:
    large = _BOLD + _CAPITALS * page.follows_dstu + type_size(14)
    looks = [large, _BOLD + type_size(max(12.5, page.points)), _BOLD, _BOLD + _ITALIC, _BOLD + _ITALIC]
    heading = _Style("", "", (18, 10), large, first_line=_indent(page), line=_line(page), opening=KEEP + _WHOLE)
    apart = heading._replace(side="center" if page.follows_gost else "left", first_line=0)
    for level, look in enumerate(looks, start=1):
        style = apart if level == 1 and page.follows_dstu else heading
        spaces = (18, 10) if level == 1 else (16, 8) if level == 2 else (12, 6)
        yield style._replace(
            key=f"Heading{level}", name=f"heading {level}", spaces=spaces, look=look, outline=level - 1
        )
    yield apart._replace(key="Unnumbered", name="Unnumbered Heading", look="", based_on="Heading1")
    yield apart._replace(key="TOCHeading", name="TOC Heading", spaces=(24, 8), look="", based_on="Heading1", outline=9)


def _prose(page: PageLayout, language: str, inherits: bool) -> Iterator[_Style]:
    indent, side = _indent(page), "both" if page.follows_dstu else "left"
    inherited = _Style("BodyText", "Body Text", None, side=None, first_line=None, line=None)
    own = _Style("BodyText", "Body Text", (0, 6), side=side, first_line=indent, line=_line(page))
    yield inherited if inherits else own
    text = inherited._replace(based_on="BodyText")
    yield text._replace(key="Lead", name="Lead", spaces=(10, 4), opening=KEEP)
    yield text._replace(key="Item", name="Item", spaces=(0, 2), left=indent + 5, first_line=-5)
    yield text._replace(key="NumberedItem", name="Numbered Item", spaces=(0, 2), left=indent + 8, first_line=-8)
    opening = _WHOLE + _tab("left", (12 if language == "en" else 8) * max(1, page.points / 12))
    yield text._replace(
        key="Legend", name="Legend", spaces=(0, 1), side="left", left=22, first_line=-22, opening=opening
    )


def _displays(page: PageLayout) -> Iterator[_Style]:
    in_a_table = type_size(page.table_points)
    yield _Style("Note", "Note", (4, 8), type_size(page.table_points - 0.5))
    yield _Style("Formula", "Formula", (4, 4), side="center")
    yield _Style("Caption", "caption", (6, 4), opening=KEEP)
    yield _Style("Figure", "Figure", (4, 8), side="center")
    yield _Style("TableText", "Table Text", (1, 1), in_a_table)
    yield _Style("TableHeading", "Table Heading", (1, 1), _BOLD + in_a_table, "center", opening=KEEP)
    yield _Style("Listing", "Listing", look=_font(CODE_FONT) + "<w:noProof/>" + type_size(6.5), left=10, first_line=-10)


def _characters(page: PageLayout) -> dict[str, str]:
    colours = {"Holds": "17683A", "Fails": "B3261E", "Doubt": "8A5A00"}
    code = f'{_font(CODE_FONT)}<w:noProof/><w:color w:val="464646"/>{type_size(page.table_points - 1.5)}'
    looks = {"Strong": _BOLD, "Emphasis": _ITALIC, "StrongEmphasis": _BOLD + _ITALIC, "Code": code}
    return looks | {key: f'{_BOLD}<w:color w:val="{it}"/>' for key, it in colours.items()}


def _paragraph_style(style: _Style) -> str:
    layout = style.opening
    if style.spaces is not None:
        before, after = (round(points * 20) for points in style.spaces)
        line = f' w:line="{style.line}" w:lineRule="auto"' if style.line else ""
        layout += f'<w:spacing w:before="{before}" w:after="{after}"{line}/>'
    if style.first_line is not None:
        first = "hanging" if style.first_line < 0 else "firstLine"
        layout += f'<w:ind w:left="{twips(style.left)}" w:{first}="{twips(abs(style.first_line))}"/>'
    layout += f'<w:jc w:val="{style.side}"/>' * bool(style.side)
    layout += f'<w:outlineLvl w:val="{style.outline}"/>' * (style.outline is not None)
    properties = f'<w:basedOn w:val="{style.based_on}"/><w:qFormat/><w:pPr>{layout}</w:pPr><w:rPr>{style.look}</w:rPr>'
    return _style("paragraph", style.key, style.name, properties)


def _style(kind: str, key: str, name: str, properties: str) -> str:
    default = ' w:default="1"' * (key == "Normal")
    return f'<w:style w:type="{kind}"{default} w:styleId="{key}"><w:name w:val="{name}"/>{properties}</w:style>'


def _indent(page: PageLayout) -> float:
    return _GOST_INDENT * page.follows_gost


def _line(page: PageLayout) -> int:
    return _ONE_AND_A_HALF if page.follows_dstu else _SINGLE


def _font(name: str) -> str:
    return f'<w:rFonts w:ascii="{name}" w:hAnsi="{name}" w:cs="{name}"/>'


def _tab(alignment: str, millimetres: float, leader: str = "none") -> str:
    return f'<w:tabs><w:tab w:val="{alignment}" w:leader="{leader}" w:pos="{twips(millimetres)}"/></w:tabs>'
