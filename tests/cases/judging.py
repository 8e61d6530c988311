"""Runs one case, and says where it differs from what it expects."""

import json
import re
import shlex
from fractions import Fraction
from pathlib import Path

import specengine as se
from specengine.engine.spec_locale import spec_locale
from specengine.engine.wording import STATUSES, verdict_detail
from specengine.output.printers.diagnostics_text import render_diagnostics
from tests.cases.reading import SPEC

VALUE = re.compile(r'((?:"[^"]*"|[^\s"])+) ([=~]) (.+)')
TEXT_OR_NUMBER = re.compile(r'"[^"]*"|(\d+(?:\.\d+)?(?:e-?\d+)?(?:/\d+)?)')
SEVERITIES = ("error", "warning", "note")
_engines = {}


def faults_of(case, folder):
    """Each fault with its line in the `.cases` file."""
    results = _run(case, folder)
    judge = _Judge(results, case.options.get("lang", ["en"])[-1])
    faults = [] if case.expectations else [(case.line, "the case expects nothing")]
    for line, directive, about in case.expectations:
        try:
            actual = judge.instead_of(directive, about)
        except (se.SpecError, ValueError) as error:
            actual = str(error)
        faults += [] if actual is None else [(line, f"expected {directive}\n    but got {actual}")]
    faults += [(case.line, f"unexpected {found}") for found in judge.unexpected()]
    for lang in ("ru", "uk"):
        render_diagnostics(results.diagnostics, results.locale(lang), results)
        results.to_json(lang)
    if not results.errors and "check" not in case.options:
        verification = se.verify(json.loads(json.dumps(se.record(results))))
        faults += [] if verification.ok else [(case.line, f"the record does not verify: {verification.text()}")]
    return faults


def _run(case, folder):
    for name, (lines, encoding) in case.files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes("\n".join(lines).encode(encoding))
    plugins = tuple((name, *lines) for name, (lines, _) in case.files.items() if name.endswith(".py"))
    if plugins not in _engines:
        _engines[plugins] = se.Engine([folder / name for name, *_ in plugins])
    options, engine = case.options, _engines[plugins]
    run, scenario = engine.check if "check" in options else engine.run, options.get("scenario", [None])[-1]
    return run(folder / SPEC, scenario=scenario, set=options.get("set", ()), strict="strict" in options)


class _Judge:
    def __init__(self, results, lang):
        self.results, self.lang, self.locale = results, lang, results.locale(lang)
        self.diagnostics = [self._diagnostic(found) for found in results.diagnostics]
        self.verdicts = [self._verdict(verdict) for verdict in results.verdicts]
        self.kinds, self.exit_code = set(), None

    def instead_of(self, directive, about):
        """What there is in place of what is expected; None if that is so."""
        if value := VALUE.fullmatch(directive):
            return _other_value(self.results[value[1]], value[2], value[3])
        match shlex.split(directive):
            case [kind, code, *clauses] if kind in SEVERITIES:
                return self._claim(self.diagnostics, kind, ["code", code, *clauses], about)
            case [kind, *clauses] if kind in STATUSES:
                return self._claim(self.verdicts, kind, clauses, None if "title" in clauses[::2] else about)
            case ["no", path, *words]:
                return self._other_than_absent(path, words)
            case ["explain", path, *words] if words:
                text = str(self.results.explain(path, lang=self.lang))
                return None if all(_has(text, part) for part in words) else f"\n{text}"
            case ["exit", code]:
                self.exit_code = int(code)
                return None if self.results.exit_code == self.exit_code else f"exit {self.results.exit_code}"
        return "an unknown directive"

    def unexpected(self):
        names_verdicts = self.kinds & STATUSES.keys()
        yield from self.diagnostics
        yield from (verdict for verdict in self.verdicts if names_verdicts or verdict["kind"] == "fail")
        implied = 2 if "error" in self.kinds else 1 if "fail" in self.kinds else 0
        if self.exit_code is None and self.results.exit_code != implied:
            yield f"exit {self.results.exit_code}"

    def _claim(self, unclaimed, kind, clauses, about):
        self.kinds.add(kind)
        wanted = [("kind", kind), *zip(clauses[::2], clauses[1::2], strict=True)]
        wanted += [] if "title" in clauses[::2] else [("line", about)]
        for found in unclaimed:
            if all(key in found and _agrees(key, found[key], value) for key, value in wanted):
                return unclaimed.remove(found)
        return f"none such at {about}" if about else "none such"

    def _other_than_absent(self, path, words):
        try:
            return f"{path} = {_spelt(self.results[path])}"
        except se.SpecError as error:
            lack, cause = self.results.not_computed.get(path), error.diagnostic
        # A misspelt path has no value either.
        is_real = cause.code == "missing-input" or cause.message in [found.message for found in self.results.errors]
        reason = self.locale.text(lack.explanation if lack else cause.message)
        if path in self.results.values:
            return f"{path} among the values"
        return None if is_real and all(_has(reason, part) for part in words) else reason

    def _diagnostic(self, found):
        text, place = spec_locale(self.locale, self.results, found).text, found.place
        facts = {"kind": found.severity, "code": found.code, "line": place and _line(place)}
        if place and (source := self.results.text_of(place.file)) is not None:
            line = source.split("\n")[place.line - 1].partition("#:")[0].rstrip()
            facts |= {"at": line[place.column - 1 :][: place.length], "column": str(place.column)}
        related = "\n".join(text(remark) for _place, remark in found.related)
        return facts | {"says": text(found.message), "hint": text(found.hint), "see": related}

    def _verdict(self, verdict):
        title, detail = self.locale.text(verdict.name), verdict_detail(verdict, self.locale)
        return {"kind": verdict.status, "line": _line(verdict.place), "title": title, "says": detail}


def _line(place):
    return Path(place.file).name if place.file.endswith(".py") else place.file, place.line


def _agrees(key, actual, wanted):
    return _has(actual, wanted) if key in ("says", "hint", "see", "title") else actual == wanted


def _has(text, words):
    return bool(words) and any(words in f"^{' '.join(line.split())}$" for line in text.split("\n"))


def _other_value(value, sign, wanted):
    if sign == "~":
        digits, _, unit = wanted.partition(" ")
        is_near = round(value.number, len(digits.partition(".")[2])) == Fraction(digits)
        return None if is_near and not value.exact and unit == str(value.unit) else f"{_spelt(value)}, {value.exact=}"
    lowest_terms = TEXT_OR_NUMBER.sub(lambda part: str(Fraction(part[1])) if part[1] else part[0], wanted)
    return None if _spelt(value) == lowest_terms else _spelt(value)


def _spelt(value):
    def spelt(item):
        if isinstance(item, tuple):
            return f"[{', '.join(map(spelt, item))}]"
        if isinstance(item, bool):
            return "yes" if item else "no"
        return str(item) if isinstance(item, Fraction) else f'"{item}"'

    return f"{spelt(value.magnitude)} {value.unit}".strip()
