"""Tells from a label's first word whether a Russian or Ukrainian verb after it is singular or plural."""

from __future__ import annotations

import re
from typing import NamedTuple

from specengine.base.messages import Message

_NO_SUBJECT = re.compile(
    r"[^а-яёіїєґ].*|.{0,2}|что|для|при|без|после|після|сколько|скільки|всего|итого|усього|разом"
    r"|.*(?:[оеёії]в|ей|ся|[иаяуш]ло|[еая]но)"
)
_PLURAL = re.compile(r"поезда|.*(?:[ыиії]|ые|[кгхжшщ]ие|[дншх]ние|(?<!ли)ния|(?<!пар)тия|вия)")


class Sentence(NamedTuple):
    """One sentence about `{what}`: for one thing, for several, and with no verb, for a label that may be no subject."""

    one: Message
    several: Message
    bare: Message

    def about(self, label: str, language: str) -> Message:
        first = label.lower().partition(" ")[0].rstrip(",:")
        if first in ("", "what", "how", "which") or (language != "en" and _NO_SUBJECT.fullmatch(first)):
            return self.bare
        is_plural = first.endswith("s") if language == "en" else _PLURAL.fullmatch(first)
        return self.several if is_plural else self.one
