"""A schedule chart in a page: whole and live on the screen, and as landscape sheets in print."""

from __future__ import annotations

import json

from specengine.base.messages import _
from specengine.document.page_layouts import PageLayout
from specengine.maths.locale import Locale
from specengine.output.charts import draw, sheets
from specengine.output.escaping import xml_text
from specengine.plugin.chart_descriptions import ScheduleChart


def schedule_figure(chart: ScheduleChart, caption: str, anchor: str, locale: Locale) -> str:
    words = {"out": "−", "in": "+", "whole": locale.text(_("Fit the width")), "screen": locale.text(_("Full screen"))}
    buttons = "".join(f'<button value="{action}">{xml_text(word)}</button>' for action, word in words.items())
    hint = xml_text(locale.text(_("Click a sign to light up its way. Ctrl and the wheel zoom.")))
    printed = "".join(
        drawing.svg for drawing, _caption in sheets(chart, caption, locale, PageLayout("plain").turned.room_for_a_sheet)
    )
    return (
        f'<figure class="schedule" id="{anchor}" data-links="{xml_text(json.dumps(list(chart.links)))}">'
        f'<div class="tools" hidden>{buttons} <span class="hint">{hint}</span></div>'
        f'<div class="frame" tabindex="0">{draw(chart, locale).svg}</div><div class="sheets">{printed}</div>'
        f"<figcaption>{xml_text(caption)}</figcaption></figure>"
    )
