"""What a workbook's number means under its format: a date, a time, a share, an amount in a unit or just a number."""

from __future__ import annotations

import re
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from math import isfinite

from specengine.spec.tables.format_codes import section_for, words_for
from specengine.spec.tables.raw_rows import Stored, tidy

_SECONDS_A_DAY = 86_400
_LONGEST_DURATION = 10_000
"""In days. A larger number under a time's format is a date whose day is hidden."""
_LAST_DAY = 2_950_000
_DAY_ZERO, _DAY_ZERO_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)
_ISO_MOMENT = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2})?[T ]?(?:([0-9]{2}):([0-9]{2})(?::([0-9]{2}(?:\.[0-9]+)?))?Z?)?")
_ISO_DURATION = re.compile(r"(-?)P(?:0Y)?(?:0M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?")
_SHOWN_NUMBER = re.compile(r"([^0-9]*?)([0-9](?:[0-9 .,'’]*[0-9])?)(?:[eE]([-+][0-9]{1,3}))?([^0-9]*)")


def stored_number(written: str, number_format: str, counts_from_1904: bool = False) -> Stored:
    number = float(written)
    if not isfinite(number):
        return Stored("error", "#NUM!")
    has_conditions = "[<" in number_format or "[>" in number_format
    meaning = _time_meaning(number_format, number if has_conditions else 1)
    if meaning and (time := _time(number, meaning, counts_from_1904)):
        return time
    text = f"{number:.15g}"  # A spreadsheet shows and compares 15 digits; the rest is binary noise.
    if meaning or number_format in ("", "General"):
        return Stored("number", text)
    section, has_minus = section_for(number, number_format)
    shown = "-" * has_minus + section.shown(Decimal(text))
    if "%" in section.code:
        return Stored("number", _percentage(text), shown=shown)
    is_grouped = section.is_grouped and abs(number) >= 1000
    scale = None if section.disguises else section.scale
    return Stored("number", text, words_for(number, number_format), is_grouped, shown, scale)


def stored_iso(written: str, number_format: str, counts_from_1904: bool = False) -> Stored:
    """A date, time or duration that is kept in ISO 8601, and not as a count of days."""
    meaning = _time_meaning(number_format)
    if length := _ISO_DURATION.fullmatch(written):
        days = _days(*length.groups("0")[1:]) * (-1 if length[1] else 1)
        meaning = meaning if meaning not in ("", "date") else "seconds"
    elif (moment := _ISO_MOMENT.fullmatch(written)) and not moment[1]:
        days, meaning = _days("0", *moment.groups("0")[1:]), meaning if meaning not in ("", "date") else "seconds"
    elif moment:
        try:
            day = (datetime.fromisoformat(moment[1]) - _DAY_ZERO).days
        except ValueError:
            return Stored("date", written)
        if meaning not in ("", "date"):
            # Excel counts a 29 February 1900, so its earliest days have numbers one lower.
            day -= 1462 if counts_from_1904 and 1462 <= day < _LONGEST_DURATION else 0 < day < 61
        days, meaning = _days(str(day), *moment.groups("0")[1:]), meaning if day >= 0 and meaning else "date"
    else:
        return Stored("date", written.replace("T", " "))
    return _time(days, meaning, False) or Stored("date", written.replace("T", " "))


def stored_as_shown(number: float, shown: str) -> Stored:
    """A number from a file that keeps the text shown in place of the format."""
    text, shown = f"{number:.15g}", tidy(shown)
    parts = _SHOWN_NUMBER.fullmatch(shown)
    if parts is None:
        is_plain = not re.search("[0-9]", shown) or re.fullmatch("-?[0-9 ]+/[0-9]+", shown)
        return Stored("number", text, shown=shown.strip("#"), scale=0 if is_plain else None)
    words = (parts[1] + parts[4]).strip(" ()+-−")
    if parts[3]:
        return Stored("number", text, words)
    if "%" in words and _scale(number * 100, parts[2]) == 0:
        return Stored("number", _percentage(text), shown=shown)
    scale = _scale(number, parts[2])
    if words and scale == 0 and re.fullmatch("[0-9]+[.,][0-9]{3}", parts[2]) and abs(number) >= 1000:
        scale = None  # 1500 shown as `1,500 km` may be grouped or scaled.
    is_grouped = scale == 0 and abs(number) >= 1000 and not re.match("[0-9]{4}", parts[2])
    digits = re.sub(r"[ .,'’](?=[0-9]{3}(?![0-9]))", "", parts[2]) if is_grouped else parts[2]
    shown = parts[1] + digits.replace(",", ".") + parts[4] if scale == 0 else shown
    return Stored("number", text, words, is_grouped, shown, scale)


def _readings(digits: str) -> list[Decimal]:
    """The last comma or point may be decimal, or group thousands."""
    whole, fraction = re.fullmatch(r"(.*?)(?:[.,]([0-9]+))?", digits).groups("")  # type: ignore[union-attr]
    whole = re.sub("[^0-9]", "", whole)
    return [Decimal(f"{whole}.{fraction}"), *[Decimal(whole + fraction)] * (len(fraction) == 3)]


def _scale(number: float, digits: str) -> int | None:
    """The power of ten by which a number was divided to be shown so."""
    for scale in (0, 3, 6, 9):
        for reading in _readings(digits[:100]):
            rounding = 0.501 * 10.0 ** int(reading.as_tuple().exponent) + float(reading) * 1e-14
            if abs(abs(number) / 10**scale - float(reading)) <= rounding:
                return scale if reading or not scale else None
    return None


def _percentage(text: str) -> str:
    return f"{Decimal(text).scaleb(2):f} %"


def _days(days: str, hours: str, minutes: str, seconds: str) -> float:
    return float(days) + (float(hours) * 3600 + float(minutes) * 60 + float(seconds)) / _SECONDS_A_DAY


def _time(days: float, meaning: str, counts_from_1904: bool) -> Stored | None:
    if not abs(days) < _LAST_DAY or (days < 0 and meaning == "date"):
        return None
    seconds = round(abs(days) * _SECONDS_A_DAY)
    if meaning == "date" or days > _LONGEST_DURATION:
        moment = (_DAY_ZERO_1904 if counts_from_1904 else _DAY_ZERO) + timedelta(0, seconds)
        return tuple.__new__(Stored, ("date", moment.isoformat(" "), "", False, "", 0))  # Once a row in a long log.
    thousandths = 0
    if meaning == "fractions":
        seconds, thousandths = divmod(round(abs(days) * _SECONDS_A_DAY * 1000), 1000)
    clock = f"{'-' * (days < 0 < seconds)}{seconds // 3600}:{seconds // 60 % 60:02}"
    if meaning != "minutes" or seconds % 60:
        clock += f":{seconds % 60:02}" + f".{thousandths:03}" * bool(thousandths)
    return Stored("time", clock)


@lru_cache(maxsize=256)
def _time_meaning(number_format: str, number: float = 1) -> str:
    """`date`; or, for a time, the smallest part shown; or nothing."""
    code = section_for(number, number_format)[0].code
    if re.match("[^a-z]*[0#?]", code) and not re.search(":[ms]", code):  # In `0 days` the letters are a word.
        return ""
    if "d" in code or "y" in code or "mmm" in code or code in ("m", "mm"):
        return "date"
    if "s" in code or "[m" in code:
        return "fractions" if "0" in code else "seconds"
    return "minutes" if "h" in code else ""
