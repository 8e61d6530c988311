"""The report's Word styles. All formatting is theirs, so a firm's own template can restyle it."""

from __future__ import annotations

from specengine.document.widths import PAGE_MILLIMETRES

TONES = {"plain": "Strong", "good": "Holds", "bad": "Fails", "doubt": "Doubt"}
_LANGUAGES = {"en": "en-GB", "ru": "ru-RU", "uk": "uk-UA"}
_MONOSPACE = '<w:rFonts w:ascii="Courier New" w:hAnsi="Courier New" w:cs="Courier New"/>'
_CENTRED, _KEEP = '<w:jc w:val="center"/>', "<w:keepNext/>"


def twips(millimetres: float) -> int:
    return round(millimetres * 1440 / 25.4)


def styles(language: str) -> str:
    """The content of `w:styles`."""
    gost = language != "en"
    first_line = twips(12.5) if gost else 0
    indent, aligned = f'<w:ind w:firstLine="{first_line}"/>', _CENTRED * gost
    heading, page = "<w:keepNext/><w:keepLines/>", twips(PAGE_MILLIMETRES)
    contents_tab = f'<w:tabs><w:tab w:val="right" w:pos="{page}"/></w:tabs>'
    paragraphs = [
        ("BodyText", "Body Text", _spacing(0, 6) + indent, ""),
        ("Lead", "Lead", _KEEP + _spacing(10, 4) + indent, ""),
        ("Note", "Note", _spacing(4, 8), _size(9.5)),
        ("Title", "Title", _spacing(6, 14) + _CENTRED, "<w:b/>" + _size(20)),
        ("Subtitle", "Subtitle", _spacing(200 if gost else 0, 0) + _CENTRED, "<w:caps/>" + _size(14)),
        ("Cover", "Cover", _spacing(0, 6) + _CENTRED, ""),
        (
            "Signature",
            "Signature",
            f'<w:tabs><w:tab w:val="left" w:leader="underscore" w:pos="{twips(100)}"/></w:tabs>' + _spacing(20, 0),
            "",
        ),
        ("Heading1", "heading 1", heading + _spacing(18, 10) + indent + _outline(0), "<w:b/>" + _size(14)),
        ("Heading2", "heading 2", heading + _spacing(16, 8) + indent + _outline(1), "<w:b/>" + _size(12.5)),
        ("Unnumbered", "Unnumbered Heading", heading + _spacing(18, 10) + aligned + _outline(0), "<w:b/>" + _size(14)),
        (
            "TOCHeading",
            "TOC Heading",
            _KEEP + "<w:pageBreakBefore/>" * gost + _spacing(24, 8) + aligned,
            "<w:b/>" + _size(14),
        ),
        ("TOC1", "toc 1", contents_tab + _spacing(3, 0), ""),
        ("TOC2", "toc 2", contents_tab + f'<w:ind w:left="{twips(5)}"/>', ""),
        ("Item", "Item", _spacing(0, 2) + f'<w:ind w:left="{first_line + twips(5)}" w:hanging="{twips(5)}"/>', ""),
        ("Formula", "Formula", _spacing(3, 3) + _CENTRED, ""),
        (
            "Legend",
            "Legend",
            f'<w:keepLines/><w:tabs><w:tab w:val="left" w:pos="{twips(8 if gost else 12)}"/></w:tabs>'
            + _spacing(0, 1)
            + f'<w:ind w:left="{twips(22)}" w:hanging="{twips(22)}"/>',
            "",
        ),
        ("Caption", "caption", _KEEP + _spacing(6, 4), ""),
        ("Figure", "Figure", _spacing(4, 8) + _CENTRED, ""),
        ("TableText", "Table Text", _spacing(1, 1), _size(10)),
        ("TableHeading", "Table Heading", _KEEP + _spacing(1, 1) + _CENTRED, "<w:b/>" + _size(10)),
        (
            "Listing",
            "Listing",
            f'<w:ind w:left="{twips(10)}" w:hanging="{twips(10)}"/>',
            _MONOSPACE + "<w:noProof/>" + _size(7.5),
        ),
        ("Footer", "footer", _CENTRED, _size(10)),
    ]
    characters = [
        ("Strong", "<w:b/>"),
        ("Holds", '<w:b/><w:color w:val="17683A"/>'),
        ("Fails", '<w:b/><w:color w:val="B3261E"/>'),
        ("Doubt", '<w:b/><w:color w:val="8A5A00"/>'),
        ("Code", f'{_MONOSPACE}<w:noProof/><w:color w:val="464646"/>{_size(8.5)}'),
    ]
    font = '<w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman" w:cs="Times New Roman"/>'
    rules = "".join(
        f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="auto"/>'
        for side in ("top", "left", "bottom", "right", "insideH", "insideV")
    )
    return "".join(
        [
            f'<w:docDefaults><w:rPrDefault><w:rPr>{font}{_size(12 if gost else 11)}<w:lang w:val="{_LANGUAGES.get(language, language)}"/></w:rPr></w:rPrDefault></w:docDefaults>',
            '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:pPr><w:widowControl/></w:pPr></w:style>',
            *(
                f'<w:style w:type="paragraph" w:styleId="{key}"><w:name w:val="{name}"/><w:basedOn w:val="Normal"/><w:qFormat/>'
                f"<w:pPr>{layout}</w:pPr><w:rPr>{look}</w:rPr></w:style>"
                for key, name, layout, look in paragraphs
            ),
            *(
                f'<w:style w:type="character" w:styleId="{key}"><w:name w:val="{key}"/><w:rPr>{look}</w:rPr></w:style>'
                for key, look in characters
            ),
            f'<w:style w:type="table" w:styleId="TableGrid"><w:name w:val="Table Grid"/><w:tblPr><w:tblBorders>{rules}</w:tblBorders></w:tblPr></w:style>',
        ]
    )


def _spacing(before: float, after: float) -> str:
    return f'<w:spacing w:before="{round(before * 20)}" w:after="{round(after * 20)}"/>'


def _size(points: float) -> str:
    return f'<w:sz w:val="{round(points * 2)}"/>'


def _outline(level: int) -> str:
    return f'<w:outlineLvl w:val="{level}"/>'
