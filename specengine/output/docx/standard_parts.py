"""The parts that Word expects of any file: settings, a theme and a font table."""

from __future__ import annotations

from collections.abc import Iterable

from specengine.output.docx.archive import DRAWING, WordPart, element

TEXT_FONT, CODE_FONT, MATHS_FONT = "Times New Roman", "Courier New", "Cambria Math"
_COLOURS = {
    "dk1": "000000",
    "lt1": "FFFFFF",
    "dk2": "464646",
    "lt2": "F0F0F0",
    **{f"accent{at}": it for at, it in enumerate(("0B63A5", "D55E00", "00875F", "A8508A", "B8860B", "3FA0D8"), 1)},
    "hlink": "0B5394",
    "folHlink": "7B4FC9",
}


def settings(page_settings: Iterable[str] = ()) -> WordPart:
    content = "".join(f"<w:{name}/>" for name in page_settings) + (
        '<w:updateFields w:val="true"/><w:compat><w:compatSetting w:name="compatibilityMode" '
        'w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>'
        f'</w:compat><m:mathPr><m:mathFont m:val="{MATHS_FONT}"/></m:mathPr>'
    )
    return WordPart("settings", "settings", element("settings", content))


def font_table() -> WordPart:
    fonts = ((TEXT_FONT, "roman", "variable"), (CODE_FONT, "modern", "fixed"), (MATHS_FONT, "roman", "variable"))
    listed = "".join(
        f'<w:font w:name="{name}"><w:family w:val="{family}"/><w:pitch w:val="{pitch}"/></w:font>'
        for name, family, pitch in fonts
    )
    return WordPart("fontTable", "fontTable", element("fonts", listed))


def theme() -> WordPart:
    colours = "".join(f'<a:{name}><a:srgbClr val="{colour}"/></a:{name}>' for name, colour in _COLOURS.items())
    font = f'<a:latin typeface="{TEXT_FONT}"/><a:ea typeface=""/><a:cs typeface=""/>'
    fill = '<a:solidFill><a:schemeClr val="phClr"/></a:solidFill>'
    looks = {
        "fill": fill,
        "ln": f'<a:ln w="6350">{fill}</a:ln>',
        "effect": "<a:effectStyle><a:effectLst/></a:effectStyle>",
        "bgFill": fill,
    }
    formats = "".join(f"<a:{name}StyleLst>{look * 3}</a:{name}StyleLst>" for name, look in looks.items())
    xml = (
        f'<a:theme xmlns:a="{DRAWING}" name="Report"><a:themeElements>'
        f'<a:clrScheme name="Report">{colours}</a:clrScheme>'
        f'<a:fontScheme name="Report"><a:majorFont>{font}</a:majorFont><a:minorFont>{font}</a:minorFont></a:fontScheme>'
        f'<a:fmtScheme name="Report">{formats}</a:fmtScheme></a:themeElements></a:theme>'
    )
    return WordPart("theme", "theme", xml)
