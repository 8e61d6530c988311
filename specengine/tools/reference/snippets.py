"""Writes a block to paste into a spec: the fields that it needs, and the others as comments."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import compress
from string import ascii_uppercase
from typing import NamedTuple

from specengine.base.messages import _
from specengine.engine.runner import Engine
from specengine.maths.locale import ENGLISH, Locale
from specengine.maths.numbers import exact_decimals, show
from specengine.maths.quantities import About, Choice, Flag, Label, ListOf, Moment, Quantity, item_of
from specengine.maths.unit_names import unit as declared_unit
from specengine.maths.units import ONE, Unit, conversion, in_currency
from specengine.maths.values import as_magnitude
from specengine.plugin.core_blocks import Station
from specengine.plugin.document_block import DocumentBlock
from specengine.plugin.kinds import Kind, Member
from specengine.spec.formatter import format_spec
from specengine.spec.syntax.keywords import KEYWORDS, translated
from specengine.spec.syntax.nodes import spell_name
from specengine.tools.reference.declarations import default_rows, targets_of, with_rows

_ROWS = 2
_EXAMPLE_CURRENCY = declared_unit("rub").currency

_OTHER_NUMBERS = tuple(map(Fraction, ("10", "0.5", "100", "1000", "0.1")))
_MOST_TRIALS = 100

Stated = dict[Kind, list[Member]]
Samples = dict[int, object]
"""Values to write in place of the usual placeholders, by the `id` of a field's description."""


def snippet(kind: Kind, engine: Engine, locale: Locale = ENGLISH, spec_language: str = "en") -> str:
    """The block, after those that it refers to. What it can do without is found by running it.

    `spec_language` is that of the spec that it is to be pasted into.
    """
    if kind.cls is Station:
        return f'{kind.word(spec_language)} "{_name(kind, spec_language)}" {{}}\n'
    stated: Stated = {}
    _choose_fields(kind, stated, engine)
    remark = locale.text(_("The values are placeholders: put in your own."))
    blocks = _Writer(engine, locale, stated, _samples(kind, stated, engine), kind, spec_language).blocks(kind)
    return _formatted(f"# {remark}\n" * bool(stated[kind]) + blocks, spec_language)


def _name(kind: Kind, spec_language: str) -> str:
    if kind.cls is DocumentBlock:
        return ""
    return f"{word}_1" if (word := kind.words.of(spec_language)) else f"my_{kind.name}"


def _formatted(text: str, spec_language: str) -> str:
    line = f"language {spec_language}\n"
    return format_spec(line + text).removeprefix(line)


def _choose_fields(kind: Kind, stated: Stated, engine: Engine) -> None:
    """Start with all that have no default, and leave each out that is not missed."""
    stated[kind] = [field for field in _fields(kind) if field.default is None or field.default.magnitude is None]
    for target in [target for field in _fields(kind) for target in targets_of(field, engine.vocabulary)[:1]]:
        if target not in stated:
            _choose_fields(target, stated, engine)
    best = _merit(kind, stated, engine)
    for field in sorted(stated[kind], key=lambda field: field.default is not None)[::-1]:
        fewer = [other for other in stated[kind] if other is not field]
        merit = _merit(kind, {**stated, kind: fewer}, engine)
        if merit > best or (merit == best and (merit.runs or field.default or field.target)):
            stated[kind], best = fewer, merit


def _samples(kind: Kind, stated: Stated, engine: Engine) -> Samples:
    """A method's `where` or look-up may refuse the placeholders. Others are tried, one field at a time."""
    samples: Samples = {}
    cells = [cell for table in _fields(kind) for line in default_rows(table)[:2] for cell in line.values()]
    trials = [
        (field.about, value)
        for value in dict.fromkeys((*cells, *_OTHER_NUMBERS) if kind.text else ())
        for field in with_rows(stated[kind])
        if field.is_field and _suits(value, field.about)
    ]
    best = _merit(kind, stated, engine) if trials else None
    for about, value in trials[:_MOST_TRIALS] * 2:  # One refusal may have hidden another.
        if best is None or best.runs:
            break
        if (merit := _merit(kind, stated, engine, {**samples, id(about): value})) > best:
            samples[id(about)], best = value, merit
    return samples


def _suits(value: object, about: About) -> bool:
    if isinstance(about, Quantity):
        return isinstance(value, Fraction) and about.admits(value)
    return isinstance(about, Label) and isinstance(value, str)


class _Merit(NamedTuple):
    is_complete: bool
    runs: bool
    headlines: int
    """If it does not run, minus the number of values that are refused."""
    calm: int
    """Minus the number of diagnostics."""


def _merit(kind: Kind, stated: Stated, engine: Engine, samples: Samples | None = None) -> _Merit:
    text = f"station snippet {{\n{_Writer(engine, ENGLISH, stated, samples or {}).blocks(kind)}}}"
    results = engine.run(engine.load("snippet.station", text=text))
    if codes := [error.code for error in results.errors if error not in engine.diagnostics]:
        return _Merit("missing-input" not in codes, False, -codes.count("out-of-range"), -len(results.diagnostics))
    block = next(block for block in results.blocks if block.kind is kind)
    has_headlines = any(member.headline for member in kind.visible.values())
    found = block.headlines if has_headlines else [*block.results, *block.tables]
    return _Merit(True, True, len(found), -len(results.diagnostics))


def _fields(kind: Kind) -> list[Member]:
    return [member for member in kind.visible.values() if member.is_field]


class _Writer:
    """Only the `explained` kind gets its other fields, as comments."""

    def __init__(
        self,
        engine: Engine,
        locale: Locale,
        stated: Stated,
        samples: Samples,
        explained: Kind | None = None,
        spec_language: str = "en",
    ) -> None:
        self._samples, self._spec_language = samples, spec_language
        self._engine, self._locale, self._stated, self._explained = engine, locale, stated, explained

    def blocks(self, last: Kind) -> str:
        kinds = [last]
        for kind in kinds:
            for field in self._stated[kind]:
                kinds += [target for target in targets_of(field, self._engine.vocabulary)[:1] if target not in kinds]
        return "\n".join("".join(self._block(kind)) for kind in reversed(kinds))

    def _block(self, kind: Kind) -> Iterator[str]:
        yield f"{kind.word(self._spec_language)} {_name(kind, self._spec_language)} {{\n"
        yield from map(self._setting, self._stated[kind])
        others = [field for field in _fields(kind) if field not in self._stated[kind] and kind is self._explained]
        if others:
            yield f"\n# {self._locale.text(_('Other fields:'))}\n"
            yield from (
                f"# {line}\n"
                for line in _formatted("".join(map(self._setting, others)), self._spec_language).splitlines()
            )
        yield "}\n"

    def _setting(self, field: Member) -> str:
        label = " ".join(self._locale.text(field.about.label).split())
        name, table = spell_name(field.word(self._spec_language)), translated("table", self._spec_language, KEYWORDS)
        if field.row:
            rows = self._default_rows(field, field.row) or self._rows(field.row)
            return f"{name} = {table} {{  # {label}\n{rows}}}\n"
        return f"{name} = {self._value(field)}  # {label}\n"

    def _value(self, field: Member) -> str:
        if field.target:
            name = next(
                (_name(it, self._spec_language) for it in targets_of(field, self._engine.vocabulary)), "other_block"
            )
            return name if field.shape == "link" else f"[{name}]"
        magnitude, unit = _sample(field)
        magnitude = self._samples.get(id(field.about), magnitude)
        return f"{_written(magnitude, field.about, self._spec_language)} {self._unit(unit)}"

    def _default_rows(self, table: Member, row: Kind) -> str:
        given = default_rows(table)
        columns = [it for it in _fields(row) if any(it.name in line for line in given)]
        lines = [[self._heading(column) for column in columns]] if given else []
        for line in given:
            lines.append(
                [
                    _written(as_magnitude(line.get(it.name, "")), it.about, self._spec_language).strip('"')
                    for it in columns
                ]
            )
        return "".join(f"| {' | '.join(line)} |\n" for line in lines)

    def _rows(self, row: Kind) -> str:
        fields = _fields(row)
        needed = [it.default is None or not it.is_optional for it in fields]
        if False in needed and any(needed[needed.index(False) :]):
            needed[needed.index(False)] = True  # Standing among the required ones, it is seldom left out.
        columns = list(compress(fields, needed))
        lines = [[self._heading(column) for column in columns]]
        for first in range(1 if any(it.clause for it in row.validations) else _ROWS):  # Its `where` may refuse a twin.
            labelled = zip(columns, ascii_uppercase[first:] * len(columns), strict=False)
            values = [(self._samples.get(id(it.about), _placeholder(it.about, label)), it) for it, label in labelled]
            lines.append([_written(value, it.about, self._spec_language).strip('[]"') for value, it in values])
        return "".join(f"| {' | '.join(line)} |\n" for line in lines)

    def _heading(self, column: Member) -> str:
        name, unit = column.word(self._spec_language), column.about.unit
        return name if conversion(ONE, unit) == 1 else f"{name}, {self._unit(unit)}"

    def _unit(self, unit: Unit) -> str:
        spelt = in_currency(unit, _EXAMPLE_CURRENCY).spelt(
            self._locale.language if self._spec_language == "en" else self._spec_language
        )
        return "" if spelt.startswith("1/") and conversion(ONE, unit) == 1 else spelt


def _sample(field: Member) -> tuple[object, Unit]:
    default = field.default
    if default is None or default.magnitude is None or field.has_a_cited_table:
        return _placeholder(field.about, "A"), field.about.unit
    return as_magnitude(default.magnitude), field.about.unit if default.unit is None else declared_unit(default.unit)


def _placeholder(about: About, label: str) -> object:
    if isinstance(about, ListOf):
        return (_placeholder(about.item, label),)
    if isinstance(about, Quantity):
        low, high = (about.minimum or about.above or Fraction(0)), about.maximum or about.below or Fraction(0)
        first = Fraction(
            1 if about.admits(Fraction(0)) else 2
        )  # What may be nothing tends to be a part of what may not.
        candidates = (first, (low + high) / 2, low, low + 1, high - 1)
        admitted = [number for number in candidates if about.admits(number)]
        return next((number for number in admitted if number not in (0, high)), admitted[0] if admitted else low)
    if isinstance(about, Choice):
        return next(iter(about.options))
    if isinstance(about, Label) and about.digits:
        return "0" * about.digits
    return False if isinstance(about, Flag) else Fraction(1) if isinstance(about, Moment) else label


def _written(magnitude: object, about: About, spec_language: str) -> str:
    if isinstance(magnitude, tuple):
        item = item_of(about)
        return f"[{', '.join(_written(part, item, spec_language) for part in magnitude)}]"
    if isinstance(magnitude, bool):
        return translated("yes" if magnitude else "no", spec_language, KEYWORDS)
    if isinstance(magnitude, Fraction):
        return show(magnitude, exact_decimals(magnitude))
    return about.word(str(magnitude), spec_language) if isinstance(about, Choice) else f'"{magnitude}"'
