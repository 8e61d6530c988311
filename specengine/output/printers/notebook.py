"""Values, explanations and results as Jupyter renders them: Markdown, with maths."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction

from specengine.base.messages import _
from specengine.base.text_tables import markdown_table
from specengine.engine import wording
from specengine.engine.explanation import MOST_ITEMS, Explanation
from specengine.engine.results import Results, overall
from specengine.engine.step_remarks import remarks
from specengine.maths.formula import Applied
from specengine.maths.layout import Layout, Name, Numeral, Run, Sign
from specengine.maths.locale import ENGLISH, Locale
from specengine.maths.origins import is_conversion
from specengine.maths.procedures import Found
from specengine.maths.substitution import Working, formula_layout, symbol_of
from specengine.maths.values import Value
from specengine.output.latex import latex

_MARKUP = re.compile(r"[\\`*_\[\]<>|#$&~!]")
_MOST_TERMS = 8


def value_latex(value: Value, locale: Locale = ENGLISH) -> str:
    sides: list[Layout] = [symbol_of(value.about, locale)]
    root = value.root
    if isinstance(root.origin, Applied):
        if not is_conversion(root):
            sides.append(formula_layout(root.origin.formula, locale, stacked=True))
        sides.append(Working(root).substitution(stacked=True, most_terms=_MOST_TERMS, locale=locale))
    is_number = isinstance(value.magnitude, Fraction)
    sides.append(Numeral(value.digits, value.unit) if is_number else Name(locale.amount(value)))
    equation = Run(tuple(item for side in sides for item in (Sign("="), side))[1:])
    return rf"$\displaystyle {latex(equation, locale)}$"


def explanation_markdown(explanation: Explanation) -> str:
    locale, value = explanation.locale, explanation.value
    parts = [f"**{_escaped(f'{value.path} = {locale.amount(value)}')}** ({_escaped(explanation.provenance(value))})"]
    for number, step in enumerate(explanation.steps, start=1):
        parts += _step(explanation, number, step)
    return "\n\n".join(parts)


def results_markdown(results: Results) -> str:
    text = ENGLISH.text
    parts = [f"**{_escaped(text(_('Station «{name}»', name=results.station)))}**: {_escaped(text(overall(results)))}"]
    parts += [f"- {diagnostic.severity}: {_escaped(str(diagnostic))}" for diagnostic in results.diagnostics]
    parts += [
        f"- **{text(wording.STATUSES[verdict.status])}** "
        + _escaped(f"{text(verdict.name)}: {wording.verdict_detail(verdict, ENGLISH)}")
        for verdict in results.verdicts
        if verdict.kind == "rule" or verdict.status != "pass"
    ]
    parts += [
        f"{_escaped(value.path or '')}: {value_latex(value)}" for block in results.blocks for value in block.headlines
    ]
    return "\n\n".join(parts)


def _step(explanation: Explanation, number: int, step: Value) -> Iterator[str]:
    locale, origin = explanation.locale, step.origin
    title, citation = wording.step_title(step), origin.citation
    cited = _escaped(f"[{locale.citation(citation)}]") if citation else ""
    yield f"**{number}\\. {_escaped(locale.text(title))}** {cited}"
    yield from [_escaped(locale.text(why))] if (why := wording.since(step, locale)) else []
    yield value_latex(step, locale)
    yield from (_escaped(locale.text(remark)) for remark in remarks(step))
    yield "\n".join(
        f"- {_escaped(f'{locale.text(given.about.label)}: {locale.amount(given)} ({explanation.provenance(given)})')}"
        for given in explanation.shown(origin.inputs)
    )
    if isinstance(origin, Found):
        procedure = origin.procedure
        yield from (
            _escaped(locale.text(note)) for note in (wording.procedure_status(procedure), *procedure.notes) if note
        )
        for evidence in procedure.evidence:
            yield _escaped(locale.text(evidence.title))
            rows = (evidence.columns, *evidence.rows[:MOST_ITEMS])
            yield markdown_table([[_escaped(locale.text(cell)) for cell in row] for row in rows])


def _escaped(text: str) -> str:
    return _MARKUP.sub(lambda mark: f"&#{ord(mark[0])};" if mark[0] != "$" else "\\$", " ".join(text.split()))
