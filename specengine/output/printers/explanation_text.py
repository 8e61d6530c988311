"""An explanation as plain text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from specengine.base.diagnostics import Place
from specengine.base.messages import Text, _
from specengine.engine import step_remarks, wording
from specengine.engine.explanation import MOST_ITEMS, Explanation, shown_step_key
from specengine.engine.traits import in_unit_of_its_step
from specengine.maths.citations import Citation
from specengine.maths.conditions import Decided
from specengine.maths.contests import Chosen, contenders
from specengine.maths.expression import Operation
from specengine.maths.formula import Applied
from specengine.maths.locale import is_percentage
from specengine.maths.numbers import show, show_in_full
from specengine.maths.origins import Listed, Tabulated, is_conversion
from specengine.maths.plain_text import plain
from specengine.maths.procedures import Evidence, Found, Procedure
from specengine.maths.quantities import About
from specengine.maths.substitution import Working, constants_of, formula_layout, premise_layout, symbol_of
from specengine.maths.values import Value
from specengine.output.terminal import Screen, columns

_INDENT = "     "
_MOST_LISTED_IN_A_LEGEND = 8


def explanation_text(explanation: Explanation, screen: Screen | None) -> str:
    return "\n".join(_Writer(explanation, screen or Screen()).lines())


class _Writer:
    def __init__(self, explanation: Explanation, screen: Screen) -> None:
        self.explanation, self.screen, self.locale = explanation, screen, explanation.locale
        self.text = explanation.locale.text
        self._worked_for_a_row: set[int] = set()
        self._citations: list[Citation] = []

    def lines(self) -> Iterator[str]:
        value = self.explanation.value
        title = f"{self._path(value) or self.text(value.about.label)} = {self.locale.amount(value)}"
        yield from self.screen.line(self.screen.paint(title, "strong"), "  ")
        about = [self.text(value.about.label)] * (self.text(value.about.label) != (value.path or "").rpartition(".")[2])
        yield from self.screen.paragraph("; ".join(filter(None, [*about, self.explanation.provenance(value)])))
        was_brief = False
        for number, step in enumerate(self.explanation.steps, start=1):
            is_brief = self._repeats_a_row(step)
            yield from [""] * (not (is_brief and was_brief))
            yield from self._brief(number, step) if is_brief else self._step(number, step)
            was_brief = is_brief
        cited = (citation.source for citation in self._citations)
        if sources := dict.fromkeys(it for it in cited if self.text(it.name) != self.locale.reference(it)):
            yield ""
            for source in sources:
                yield from self.screen.paragraph(
                    f"[{self.text(source.name)}] {self.locale.reference(source)}", "", "  "
                )

    def _path(self, value: Value) -> str:
        return self.locale.path(value.path or "")

    def _repeats_a_row(self, step: Value) -> bool:
        origin = step.origin
        if self.explanation.full or not isinstance(origin, Applied) or "]." not in (step.path or ""):
            return False
        is_repeat = id(origin.formula) in self._worked_for_a_row
        self._worked_for_a_row.add(id(origin.formula))
        return is_repeat

    def _brief(self, number: int, step: Value) -> Iterator[str]:
        """The same formula for another row: its numbers, and where those that are the row's own stand."""
        substitution = plain(
            Working(step).substitution(stacked=False, most_terms=MOST_ITEMS, locale=self.locale), self.locale
        )
        table = (step.path or "").rpartition("[")[0]
        own = [
            value for value in step.origin.inputs if "]." in (value.path or "") or not value.path or table in value.path
        ]
        remarks = [self._origins(own), self.text(wording.since(step, self.locale))]
        where = f"  ({'; '.join(filter(None, remarks))})" if any(remarks) else ""
        working = "" if substitution == self.locale.magnitude(step) else f"{substitution} = "
        yield from self.screen.formula(f"{working}{self._result(step)}{where}", f"{number:>3}. {self._path(step)} =")

    def _step(self, number: int, step: Value) -> Iterator[str]:
        origin = step.origin
        path, place = (None, None) if isinstance(origin, Found) else (self._path(step), step.place)
        yield from self._heading(number, wording.step_title(step), path, origin.citation, place)
        if why := wording.since(step, self.locale):
            yield from self._said(self.text(why))
        if isinstance(origin, Found):
            yield from self._procedure(origin.procedure, self.explanation.answers[shown_step_key(step)])
        elif isinstance(origin, Applied):
            yield from self._conversion(step) if is_conversion(step) else self._formula(step, origin)
        elif isinstance(origin, Chosen):
            how = wording.choice_wording(origin, self.explanation.step_of(origin.contest))
            yield from self._said(f"{self.text(how)}: {self._result(step)}")
            yield from self._legend(("", option.about, option) for option in origin.options[origin.position :][:1])
        elif isinstance(origin, Decided):
            condition = wording.condition_wording(origin.condition, self.locale, margins=False)
            yield from self._said(f"{condition}: {self._result(step)}")
            yield from self._inputs(origin.inputs)
        elif isinstance(origin, Listed | Tabulated):
            yield from self._inputs(origin.inputs)

    def _heading(
        self, number: int, title: Text, path: str | None, citation: Citation | None, place: Place | None = None
    ) -> Iterator[str]:
        self._citations += [citation] if citation else []
        label = self.text(title)
        name = f" ({path})" if path and path != label else ""
        where = self.locale.citation(citation) if citation else place
        heading = f"{number:>3}. {self.screen.paint(label, 'strong')}{name}"
        yield from self._remarked(heading, f"[{where}]" if where else "")

    def _remarked(self, line: str, remark: str) -> list[str]:
        return self.screen.rows([[line, self.screen.paint(remark, "faint")]])

    def _said(self, text: str) -> list[str]:
        return self.screen.line(_INDENT + text, _INDENT + "  ")

    def _conversion(self, step: Value) -> Iterator[str]:
        (given,) = step.origin.inputs
        substitution = plain(Working(step).substitution(stacked=False), self.locale)
        line = f"{_INDENT}{self._exactly(given)} = {substitution} = {self._exactly(step)}"
        where = self.explanation.provenance(given)
        yield from self._remarked(line, f"({where})" if where else "")

    def _formula(self, step: Value, origin: Applied) -> Iterator[str]:
        formula, working, locale = origin.formula, Working(step), self.locale
        if formula.note:
            yield from self.screen.paragraph(self.text(formula.note), _INDENT)
        if premise := formula.definition.premise:
            lead = f"{_INDENT}{self.text(premise.how)}"
            yield from self.screen.formula(plain(premise_layout(premise, locale, stacked=False), locale), lead)
        name = locale.symbol(step.about) or self._path(step).rpartition(".")[2]
        most = None if self.explanation.full else MOST_ITEMS
        forms = [
            formula_layout(formula, locale, stacked=False),
            working.substitution(stacked=False, most_terms=most, locale=locale),
        ]
        forms = forms[:1] if formula.has_cases and not isinstance(working.tree, Operation) else forms
        for position, form in enumerate(dict.fromkeys(plain(form, locale) for form in forms)):
            yield from self.screen.formula(form, f"{_INDENT}{' ' * len(name) if position else name} =")
        yield f"{_INDENT}{' ' * len(name)} = {self.screen.paint(self._result(step), 'accent')}"
        for remark in step_remarks.remarks(step):
            yield from self.screen.paragraph(self.text(remark), _INDENT)
        if origin.names:
            yield from self._candidates(step, origin)
            return
        if contest := contenders(step):
            terms = [locale.number(show(term)) for term in contest[0][:MOST_ITEMS]]
            outcome = _(
                "The terms come to {terms}; number {winner} wins",
                terms=locale.separator.join(terms),
                winner=contest[1] + 1,
            )
            yield from self._said(self.text(outcome))
        symbols = (plain(symbol_of(parameter.about, locale), locale) for parameter in formula.parameters)
        legend = zip(symbols, (parameter.about for parameter in formula.parameters), origin.arguments, strict=True)
        constants = [
            ["", locale.with_unit(locale.number(show_in_full(number.value)), number.unit), self.text(number.label), ""]
            for number in constants_of(formula)
        ]
        yield from self._legend(legend, constants)

    def _candidates(self, step: Value, origin: Applied) -> Iterator[str]:
        _terms, winner = contenders(step) or ([], 0)
        rows = [
            [
                "→" if position == winner else " ",
                self.locale.path(name),
                self.locale.amount(value),
                self._origin_of(value),
            ]
            for position, (name, value) in enumerate(zip(origin.names, origin.inputs, strict=True))
            if self.explanation.full or position < MOST_ITEMS or position == winner
        ]
        yield from self.screen.rows(rows, _INDENT)
        yield from self._left_out(len(origin.names) - len(rows))

    def _legend(
        self, entries: Iterable[tuple[str, About, Value | tuple[Value, ...]]], more: Iterable[list[str]] = ()
    ) -> Iterator[str]:
        rows = []
        for name, about, argument in entries:
            label = self.text(about.label)
            if isinstance(argument, tuple):
                amount, origin = self._series(argument, about), self._origins(argument)
            else:
                amount, origin = self._amount(argument), self._origin_of(argument)
            rows.append([name, amount, "" if label == name or (about.name and about.label == label) else label, origin])
        rows += more
        lines = columns(rows, _INDENT + "  ")
        if all(map(self.screen.fits, lines)):
            yield from lines
            return
        for line, (*_cells, origin) in zip(columns((row[:3] for row in rows), _INDENT + "  "), rows, strict=True):
            if self.screen.fits(whole := f"{line}  ({origin})" if origin else line):
                yield whole
            else:
                yield from self.screen.line(line, _INDENT + " " * 8)
                yield from self.screen.paragraph(origin, _INDENT + " " * 8)

    def _inputs(self, values: Sequence[Value]) -> Iterator[str]:
        shown = self.explanation.shown(values)
        yield from self._legend((self._path(value), value.about, value) for value in shown)
        yield from self._left_out(len(values) - len(shown))

    def _procedure(self, procedure: Procedure, answers: Sequence[Value]) -> Iterator[str]:
        for remark in filter(None, (wording.procedure_status(procedure), *procedure.notes)):
            yield from self.screen.paragraph(self.text(remark), _INDENT)
        yield from self._inputs(procedure.inputs)
        for evidence in procedure.evidence:
            yield from self._evidence(evidence)
        alike: dict[object, list[Value]] = {}
        for answer in answers:
            is_named = answer.path is not None and "]." not in answer.path
            alike.setdefault(answer.path if is_named else answer.about, []).append(answer)
        for name, (first, *others) in alike.items():
            lead = (
                _INDENT
                + self.text(first.about.label)
                + (f" ({self.locale.path(name)})" if isinstance(name, str) else "")
            )
            amounts = self.locale.separator.join(map(self._result, self.explanation.shown([first, *others])))
            yield from self.screen.formula(amounts, f"{lead} =")

    def _evidence(self, evidence: Evidence) -> Iterator[str]:
        rows = evidence.rows if self.explanation.full else evidence.rows[:MOST_ITEMS]
        yield from self._said(f"{self.text(evidence.title)}:")
        yield from columns(([self.text(cell) for cell in row] for row in (evidence.columns, *rows)), _INDENT + "  ")
        yield from self._left_out(len(evidence.rows) - len(rows))

    def _left_out(self, count: int) -> Iterator[str]:
        if count:
            yield f"{_INDENT}  {self.text(_('… and {count} more; `--full` shows them', count=count))}"

    def _origin_of(self, value: Value) -> str:
        citation = None if value.root.origin.is_step else value.root.origin.citation
        self._citations += [citation] if citation else []
        return self.explanation.provenance(value)

    def _origins(self, values: Sequence[Value]) -> str:
        origins = list(
            dict.fromkeys(
                self._origin_of(value) for value in (values if len(values) < 9 else (*values[:3], values[-1]))
            )
        )
        if len(values) > _MOST_LISTED_IN_A_LEGEND and len(origins) > 1:
            return f"{origins[0]} … {origins[-1]}"
        return "; ".join(origins)

    def _series(self, values: Sequence[Value], about: About) -> str:
        shown = [self.locale.magnitude(value) for value in values[:_MOST_LISTED_IN_A_LEGEND]]
        if len(values) > len(shown):
            shown[3:] = ["…"]
        unit = values[0].unit if values else about.unit
        return self.locale.with_unit(f"[{self.locale.separator.join(shown)}]", unit)

    def _amount(self, value: Value) -> str:
        if isinstance(value.origin, Tabulated):
            return self.text(_("rows: {count}", count=value.magnitude))
        return self._result(value)

    def _exactly(self, value: Value) -> str:
        return self.locale.with_unit(self.locale.magnitude(value), value.unit)

    def _result(self, value: Value) -> str:
        if also := in_unit_of_its_step(value):
            return f"{self._exactly(value)} ({self.text(also)})"
        return f"{self._exactly(value)} ({self.locale.amount(value)})" if is_percentage(value) else self._exactly(value)
