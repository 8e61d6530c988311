"""Turns values and their derivations into a record's inputs, steps and methods."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from specengine.audit.checker.formula_reader import NAME, is_cell
from specengine.base.diagnostics import Place
from specengine.engine.results_json import plain_data
from specengine.maths.citations import Citation, Publication
from specengine.maths.conditions import Comparison, Condition, Decided
from specengine.maths.contests import Chosen
from specengine.maths.derivation import derivation, reasons
from specengine.maths.expression import Operation, walk
from specengine.maths.formula import Applied, Formula
from specengine.maths.layout import Name, lay_out
from specengine.maths.locale import Locale
from specengine.maths.numbers import exact_decimals, show_fixed
from specengine.maths.origins import Constant, Listed, Literal, Same, Tabulated
from specengine.maths.plain_text import plain
from specengine.maths.procedures import Found, Procedure
from specengine.maths.substitution import Working
from specengine.maths.values import Magnitude, Value

Entry = dict[str, Any]


class Entries:
    """`named` says which value a path stands for: no two entries have the same path."""

    def __init__(self, roots: Iterable[Value], named: Mapping[str, Value], locale: Locale) -> None:
        self.inputs: list[Entry] = []
        self.steps: list[Entry] = []
        self.methods: list[Entry] = []
        self.sources: dict[Publication, None] = {}
        self.operators: set[str] = set()
        """Those that the methods use."""
        self._locale = locale
        self._named = dict(named)
        self._ids: dict[int, str] = {}
        self._method_by_use: dict[object, Entry] = {}
        self._method_by_content: dict[str, Entry] = {}
        self.grounds: list[Entry] | None = None
        """Why plugins chose their formulas, with the values that only those reasons use."""
        values = list(derivation(*roots))
        for value in values:
            self._ids[id(value)] = self._enter(value)
        self.grounds = []
        for value in values:
            if found := reasons(value):
                self._enter_reasons(value, found)

    def id_of(self, value: Value) -> str:
        return self._ids[id(value)]

    def condition(self, condition: Condition) -> Entry:
        if isinstance(condition, Comparison):
            left, right = self._ids_of(condition.values)
            return {"left": left, "operator": condition.operator, "right": right}
        return {"operator": condition.operator, "parts": [self.condition(part) for part in condition.parts]}

    def citation(self, citation: Citation | None) -> Entry:
        if citation is None:
            return {}
        self.sources[citation.source] = None
        return {"citation": self._locale.citation(citation)}

    def _ids_of(self, values: Iterable[Value]) -> list[str]:
        return [self._ids[id(value)] for value in values]

    def _enter(self, value: Value) -> str:
        kind, own = self._origin(value)
        is_owner = value.path is not None and self._named.setdefault(value.path, value) is value
        entry = {"kind": kind, "path": value.path if is_owner else None, **_amount(value), **own, **_written(value)}
        if value.about.label and not is_cell(value.path):
            entry["label"] = self._locale.text(value.about.label)
        return self._add(entry)

    def _enter_reasons(self, value: Value, found: Sequence[Value]) -> None:
        for ground in derivation(*found, stop_at=lambda it: id(it) in self._ids):
            if id(ground) not in self._ids:
                self._ids[id(ground)] = self._enter(ground)
        tests = [it for it in found if it.path is None]
        reads = [it for it in found if it.path is not None]
        entry = {"kind": "since", "path": None, "step": self.id_of(value)}
        self._add({**entry, "holds": self._ids_of(tests), "read": self._ids_of(reads)})

    def _add(self, entry: Entry) -> str:
        letter, entries = ("i", self.inputs) if entry["kind"] in ("input", "default", "constant") else ("s", self.steps)
        if self.grounds is not None:
            letter, entries = "g", self.grounds
        name = f"{letter}{len(entries) + 1}"
        entries.append({"id": name, **entry})
        return name

    def _origin(self, value: Value) -> tuple[str, Entry]:
        match origin := value.origin:
            case Literal():
                return "input", {}
            case Constant():
                return "default" if origin.is_default else "constant", self.citation(origin.citation)
            case Applied():
                return "formula", self._formula(value, origin)
            case Same(target):
                unit = {} if str(target.unit) == str(value.unit) else {"target_unit": str(target.unit)}
                return "reference", {"target": self.id_of(target), **unit}
            case Chosen():
                return "choice", self._choice(value, origin)
            case Decided():
                return "decision", {"condition": self.condition(origin.condition)}
            case Found():
                return "answer", {"procedure": self._procedure(origin.procedure)}
            case Listed():
                return "list", {"items": self._ids_of(origin.items)}
            case Tabulated(columns, rows):
                cells = [[self.id_of(row[name]) if name in row else None for name in columns] for row in rows]
                return "table", {"columns": list(columns), "rows": cells}
        raise TypeError(f"a record has no form for {type(origin).__name__}")

    def _formula(self, value: Value, origin: Applied) -> Entry:
        method, working = self._method(value, origin), Working(value)
        arguments = (self._ids_of(it) if isinstance(it, tuple) else self.id_of(it) for it in origin.arguments)
        return {
            "formula": method["formula"],
            "substitution": working.ascii,
            "shown": working.shown,
            "arguments": dict(zip(method["parameters"], arguments, strict=True)),
            "method": method["id"],
            **({"candidates": list(origin.names)} if origin.names else {}),
        }

    def _method(self, value: Value, origin: Applied) -> Entry:
        """Units are those in use, so that `money` is the spec's currency."""
        formula = origin.formula
        firsts = (
            next(iter(it), parameter.about) if isinstance(it, tuple) else it
            for it, parameter in zip(origin.arguments, formula.parameters, strict=True)
        )
        use = (formula, str(value.unit), tuple(str(first.unit) for first in firsts))
        if use not in self._method_by_use:
            method = self._described(*use)
            known = self._method_by_content.setdefault(repr(method), {"id": f"m{len(self.methods) + 1}", **method})
            self.methods += [known] * (len(self._method_by_content) > len(self.methods))
            self._method_by_use[use] = known
        return self._method_by_use[use]

    def _described(self, formula: Formula, unit: str, units: Sequence[str]) -> Entry:
        names = _readable([parameter.name for parameter in formula.parameters])
        self.operators.update(part.operator for part in walk(formula.tree) if isinstance(part, Operation))
        labels = (self._locale.text(parameter.about.label) for parameter in formula.parameters)
        return {
            "role": formula.role,
            "label": self._locale.text(formula.result.label),
            "formula": plain(lay_out(formula.tree, [Name(name) for name in names], stacked=False, say=None)),
            "unit": unit,
            "parameters": {
                name: {"unit": own, "label": label} for name, own, label in zip(names, units, labels, strict=True)
            },
            **self.citation(formula.citation),
            **({"empirical": True} if formula.is_empirical else {}),
        }

    def _choice(self, value: Value, origin: Chosen) -> Entry:
        entry: Entry = {"contest": self.id_of(origin.contest), "winner": origin.position + 1}
        if origin.options:
            entry["options"] = self._ids_of(origin.options)
            if item := _position_in(origin.options[origin.position].magnitude, value.magnitude):
                entry["item"] = item
        return entry

    def _procedure(self, procedure: Procedure) -> str:
        if id(procedure) not in self._ids:
            text, bound = self._locale.text, procedure.bound
            evidence = [
                {
                    "title": text(title),
                    "columns": list(map(text, columns)),
                    "rows": [list(map(text, row)) for row in rows],
                }
                for title, columns, rows in procedure.evidence
            ]
            entry = {
                "kind": "procedure",
                "path": None,
                "label": text(procedure.label),
                **self.citation(procedure.citation),
                "inputs": self._ids_of(procedure.inputs),
                "status": procedure.status,
                **({} if bound is None else {"bound": {"label": text(bound.about.label), **_amount(bound)}}),
                "notes": list(map(text, procedure.notes)),
                "evidence": evidence,
            }
            self._ids[id(procedure)] = self._add(entry)
        return self._ids[id(procedure)]


def place_entry(place: Place) -> Entry:
    entry = {"file": place.file, "line": place.line, "column": place.column}
    return entry if place.sheet is None else {**entry, "sheet": place.sheet}


def _amount(value: Value) -> Entry:
    magnitude = value.magnitude
    entry = {"value": plain_data(magnitude)}
    if isinstance(magnitude, Fraction | tuple):
        entry["exact_items" if isinstance(magnitude, tuple) else "exact"] = _exactly(magnitude, value.exact)
    if not value.exact:
        entry["approximate"] = True
    return {**entry, "unit": str(value.unit)}


def _exactly(magnitude: Magnitude, exact: bool) -> Any:
    if isinstance(magnitude, tuple):
        return [_exactly(item, exact) for item in magnitude]
    if not isinstance(magnitude, Fraction):
        return None
    decimals = None if exact else exact_decimals(magnitude)
    return str(magnitude) if decimals is None else show_fixed(magnitude, decimals)


def _written(value: Value) -> Entry:
    if (written := value.written) is None:
        return {}
    remarks = {"source": written.source, "stated": written.stated, "unit_assumed": written.assumed_unit}
    return {"place": place_entry(written.place), **{key: remark for key, remark in remarks.items() if remark}}


def _readable(names: list[str]) -> list[str]:
    """A path that a formula's notation cannot spell, such as one with quotes, gives way to a numbered name."""
    taken = set(names)
    spare = (name for number in range(1, 2 * len(names) + 1) if (name := f"x{number}") not in taken)
    return [name if NAME.fullmatch(name) else next(spare) for name in names]


def _position_in(whole: Magnitude, part: Magnitude) -> list[int] | None:
    """Where in a list, or a list of lists, an item stands; empty if it is the whole."""
    if whole == part:
        return []
    for position, item in enumerate(whole if isinstance(whole, tuple) else (), start=1):
        if (rest := _position_in(item, part)) is not None:
            return [position, *rest]
    return None
