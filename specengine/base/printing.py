"""Lets an object print itself, as in `str(solution)` or in Jupyter, although its printer is in a higher part.

This table is the only way up from a lower part. A printer is imported when it is first used.
"""

from __future__ import annotations

from functools import cache
from importlib import import_module
from typing import Any, TypeVar

Printed = TypeVar("Printed")

PRINTERS = {
    "maths.locale": "message_text",
    "engine.results_json": "results_json",
    "document.scenario_tables": "comparison_tables comparison_notes",
    "output.printers.differences": "differences_text differences_json",
    "output.printers.explanation_text": "explanation_text",
    "output.printers.notebook": "value_latex explanation_markdown results_markdown",
    "output.printers.run_summary": "results_text",
    "output.printers.scenarios": "comparison_text comparison_json",
    "output.printers.sensitivity_ranking": "sensitivity_text sensitivity_json tornado",
    "output.printers.solver_findings": "solution_text solution_json",
    "output.printers.study_files": "save_sweep save_tornado",
    "output.printers.sweep_chart": "sweep_chart",
    "output.printers.sweep_rows": "data_rows",
    "output.printers.verification": "verification_text verification_json",
}
"""Modules, and the printing functions in each."""


def printed(function: str, *arguments: object) -> Printed:  # type: ignore[type-var]
    """What the printing function of this name returns."""
    outcome: Printed = printer(function)(*arguments)
    return outcome


@cache
def printer(function: str) -> Any:
    (module,) = (module for module, functions in PRINTERS.items() if function in functions.split())
    return getattr(import_module(f"specengine.{module}"), function)
