"""What a workbook's number means under its format: a date, a time, a share, a padded code or just a number."""

from __future__ import annotations

import re
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache

from specengine.spec.tables.raw_rows import Stored

_DECORATION = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|e[-+]')
_SECONDS_A_DAY = 86_400
_LONGEST_DURATION = 10_000
"""In days. A larger number under a time's format is a date whose day is hidden."""
_LAST_DAY = 2_950_000


def stored_number(written: str, number_format: str, counts_from_1904: bool) -> Stored:
    meaning, number = _meaning(number_format), float(written)
    if meaning in ("date", "minutes", "seconds") and 0 <= number < _LAST_DAY:
        seconds = round(number * _SECONDS_A_DAY)
        if meaning == "date" or number > _LONGEST_DURATION:
            epoch = datetime(1904, 1, 1) if counts_from_1904 else datetime(1899, 12, 30)
            return Stored("date", str(epoch + timedelta(0, seconds)))
        clock = f"{seconds // 3600}:{seconds // 60 % 60:02}"
        return Stored("time", f"{clock}:{seconds % 60:02}" if meaning == "seconds" or seconds % 60 else clock)
    text = f"{number:.15g}"  # A spreadsheet shows and compares 15 digits; the rest is binary noise.
    if meaning == "percent":
        return Stored("number", f"{Decimal(text).scaleb(2):f} %")
    if meaning.isdigit() and text.isdigit():
        text = text.zfill(len(meaning))
    return Stored("number", text, _suffix(number_format), "#,#" in number_format and abs(number) >= 1000)


@lru_cache(maxsize=256)
def _suffix(number_format: str) -> str:
    literals = re.findall(r'[_*].|"([^"]*)"|\\(.)|\[\$([^\]-]*)|\[[^\]]*|([₽₴₸€$])', number_format.partition(";")[0])
    return "".join(map("".join, literals)).strip()


@lru_cache(maxsize=256)
def _meaning(number_format: str) -> str:
    code = _DECORATION.sub("", number_format.lower()).partition(";")[0]
    if "d" in code or "y" in code or "mmm" in code:
        return "date"
    if "h" in code or "s" in code or "[m" in code:
        return "seconds" if "s" in code or "[m" in code else "minutes"
    if "%" in code:
        return "percent"
    return code if code.isdigit() else ""
