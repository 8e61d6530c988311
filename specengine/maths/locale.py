"""Everything that differs with the reader's language: words, decimal marks, unit names and symbols."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import datetime
from fractions import Fraction

from specengine.base.catalogue import Catalogue
from specengine.base.diagnostics import Place
from specengine.base.messages import GAP, Message, _
from specengine.maths.citations import Citation, Publication
from specengine.maths.layout import Numeral
from specengine.maths.numbers import exact_number, show
from specengine.maths.quantities import About, Choice, Moment, Quantity
from specengine.maths.units import Unit
from specengine.maths.values import Value

_PLACES_IN_A_PAPER = {
    message.template: message for message in (_("eq."), _("table"), _("row"), _("section"), _("fig."), _("text"))
}
_PLACE_IN_A_PAPER = re.compile("|".join(rf"\b{re.escape(word)}(?!\w)" for word in _PLACES_IN_A_PAPER))


class Locale:
    def __init__(self, language: str = "en", catalogue: Catalogue | None = None) -> None:
        self.language = language
        self.catalogue = catalogue or Catalogue()
        self.has_decimal_comma = language != "en"
        self.separator = "; " if self.has_decimal_comma else ", "
        """Between numbers in a list or a call."""

    def text(self, thing: object) -> str:
        """Anything that a message or a table of evidence may hold. A plain string comes back as it is."""
        if type(thing) is str:
            return thing
        if isinstance(thing, Message):
            return self._message(thing)
        if isinstance(thing, Value):
            return self.amount(thing)
        if isinstance(thing, bool):
            return self._message(_("yes") if thing else _("no"))
        if isinstance(thing, int | float | Fraction):
            return self.number(show(exact_number(thing)))
        if isinstance(thing, Numeral):
            return self.with_unit(self.number(thing.digits), thing.unit)
        if isinstance(thing, Unit):
            return self.unit(thing)
        if isinstance(thing, About):
            return self.symbol(thing) or thing.name or self.text(thing.label)
        if isinstance(thing, datetime):
            day = "%d.%m.%Y" if self.has_decimal_comma else "%Y-%m-%d"
            return thing.strftime(f"{day} %H:%M" + ":%S" * bool(thing.second))
        if isinstance(thing, Iterable) and not isinstance(thing, Place | str):
            return self._joined(list(thing))
        return "" if thing is None else str(thing)

    def number(self, digits: str) -> str:
        """ASCII digits in the reader's notation."""
        return digits.replace(".", ",") if self.has_decimal_comma else digits

    def unit(self, unit: Unit, after: str = "") -> str:
        """`after` is the number that it follows, since English has one wagon and two wagons."""
        text = unit.spelt(self.language, "·", plural=after != "1", raised=True)
        if after and len(unit.factors) == 1:
            base, power = unit.factors[0]
            if power == -1:  # `24 1/day` looks like a mixed fraction.
                return f"{text.removeprefix('1/')}⁻¹"
            if power == 1 and base.name == "train" and self.language != "en":  # An abbreviation needs no declining.
                return f"{text}."
        return text

    def path(self, path: str, within: str = "") -> str:
        """A path, from the station or from the block or table `within`. Only a spec's own locale changes it."""
        return path

    def code(self, code: str) -> str:
        """A piece of the station language. Only a spec's own locale changes it."""
        return code

    def symbol(self, about: About) -> str:
        return about.symbol_in(self.language)

    def magnitude(self, value: Value) -> str:
        """A value without its unit."""
        magnitude, about = value.magnitude, value.about
        if isinstance(magnitude, Fraction) and isinstance(about, Moment) and about.daily and 0 <= magnitude <= 24:
            minutes, seconds = divmod(round(magnitude * 3600), 60)
            return f"{minutes // 60:02}:{minutes % 60:02}" + f":{seconds:02}" * bool(seconds)
        if isinstance(magnitude, Fraction):
            return self.number(value.digits)
        if isinstance(about, Choice) and self.language != "en" and isinstance(magnitude, str):
            return self.text(about.options.get(magnitude, magnitude))
        return self._joined([magnitude]) if isinstance(magnitude, tuple) else self.text(magnitude)

    def amount(self, value: Value) -> str:
        """A value with its unit; a share that is declared so, as a percentage."""
        if is_percentage(value):
            return self.percentage(value.number)
        return self.with_unit(self.magnitude(value), value.unit)

    def percentage(self, share: Fraction) -> str:
        return f"{self.number(show(share * 100))} %"

    def with_unit(self, magnitude: str, unit: Unit) -> str:
        text = self.unit(unit, magnitude)
        return f"{magnitude} {text}" if text not in ("", "°") else magnitude + text

    def citation(self, citation: Citation) -> str:
        """The short form: `Tereshchenko, eq. 6`."""
        return ", ".join(filter(None, (self.text(citation.source.name), self.place_in_paper(citation.where))))

    def place_in_paper(self, where: str) -> str:
        return _PLACE_IN_A_PAPER.sub(lambda word: self._message(_PLACES_IN_A_PAPER[word[0]]), where)

    def reference(self, source: Publication) -> str:
        """The long form, for a list of the papers cited."""
        title = f"«{source.title}»" if isinstance(source.title, str) else self.text(source.title)
        parts = (source.authors, title, source.year and str(source.year), source.doi and f"doi {source.doi}")
        return ", ".join(part for part in parts if part)

    def _message(self, message: Message) -> str:
        template = self.catalogue.translate(message.template, self.language)
        if not message.arguments:
            return template
        fillers = dict(message.arguments)
        return GAP.sub(lambda gap: self.text(fillers[gap[1]]) if gap[1] in fillers else gap[0], template)

    def _joined(self, items: list[object]) -> str:
        has_numbers = any(isinstance(item, Fraction | float | Value) for item in items)
        texts = (f"[{self._joined(list(item))}]" if type(item) in (tuple, list) else self.text(item) for item in items)  # type: ignore[call-overload]
        return (self.separator if has_numbers else ", ").join(texts)


def is_percentage(value: Value) -> bool:
    """Whether a value is a share that reads best as a percentage."""
    about = value.about
    return (
        isinstance(about, Quantity) and about.percent and not value.unit.factors and type(value.magnitude) is Fraction
    )


ENGLISH = Locale()


def message_text(message: Message) -> str:
    return ENGLISH.text(message)
