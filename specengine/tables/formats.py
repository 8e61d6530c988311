"""What a workbook's number means under its format: a date, a time, a share, a padded code or just a number."""

from __future__ import annotations

import re
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache

from specengine.tables.rows import Stored

_DECORATION = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|e[-+]')
_SECONDS_A_DAY = 86_400
_FIRST_SURE_DAY = 61
"""Earlier days lie before the 29 February 1900 that Excel counts, and are times that were given a date's format."""
_LAST_DAY = 2_950_000


def stored_number(written: str, number_format: str, counts_from_1904: bool) -> Stored:
    meaning, number = _meaning(number_format), float(written)
    if meaning in ("date", "minutes", "seconds") and 0 <= number < _LAST_DAY:
        seconds = round(number * _SECONDS_A_DAY)
        # A date's format may hide its day or its time; 10,000 days is longer than any duration.
        if number >= (_FIRST_SURE_DAY if meaning == "date" else 10_000):
            epoch = datetime(1904, 1, 1) if counts_from_1904 else datetime(1899, 12, 30)
            return Stored("date", str(epoch + timedelta(0, seconds)))
        if meaning == "date" and number >= 1:
            return Stored("error", "#" * 5)
        clock = f"{seconds // 3600}:{seconds // 60 % 60:02}"
        return Stored("time", f"{clock}:{seconds % 60:02}" if meaning == "seconds" or seconds % 60 else clock)
    text = f"{number:.15g}"  # A spreadsheet shows and compares 15 digits; the rest is binary noise.
    if meaning == "percent":
        return Stored("number", f"{Decimal(text).scaleb(2):f} %")
    return Stored("number", text.zfill(len(meaning)) if meaning.isdigit() and text.isdigit() else text)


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
