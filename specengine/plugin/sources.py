"""`Source`: a paper, through which a plugin declares the formulas, constants and procedures that cite it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, Protocol

import attrs

from specengine.base.messages import Text, _, as_message, as_messages
from specengine.base.plugin_errors import PluginError
from specengine.maths.citations import Citation, Publication
from specengine.maths.formula import Formula
from specengine.maths.grounds import recording
from specengine.maths.origins import Constant
from specengine.maths.procedures import Evidence, Procedure, Status
from specengine.maths.quantities import about_of
from specengine.maths.unit_names import unit as declared_unit
from specengine.maths.values import Value, as_magnitude, require
from specengine.plugin import formula_declaration


class Default(NamedTuple):
    """What a field takes when the spec is silent. None leaves an optional column without a value."""

    magnitude: object
    unit: str | None = None
    citation: Citation | None = None


class HasValue(Protocol):
    """A table, which a procedure takes whole."""

    @property
    def as_value(self) -> Value: ...


@attrs.frozen(eq=False)
class Source(Publication):
    """A paper, with the means to declare what a plugin takes from it. `name` is the short form that steps cite."""

    def cite(self, where: str = "") -> Citation:
        return Citation(self, where)

    def formula(self, where: str = "", *, empirical: bool = False) -> Callable[[Callable[..., Value]], Formula]:
        """Declare a formula. Its body is called once, on sympy symbols, and its units are proved there and then.

        An `empirical` one takes bare numbers in its parameters' units, and its units are stated instead of proved.
        """
        return lambda body: formula_declaration.declare_formula(body, self.cite(where), empirical)

    def equation(
        self, where: str = "", *, solve_for: str, empirical: bool = False
    ) -> Callable[[Callable[..., tuple[Value, Value]]], Formula]:
        """Declare a formula for one parameter by an equation, whose two sides the body returns.

        sympy solves it if it can. Otherwise it is solved numerically, within the bounds of that parameter's quantity.
        """
        return lambda body: formula_declaration.declare_equation(body, self.cite(where), solve_for, empirical)

    def slope(self, formula: Formula, parameter: str, result: object, where: str = "") -> Formula:
        """The coefficient of a parameter in a formula, derived by sympy."""
        return formula_declaration.declare_slope(formula, parameter, result, self.cite(where))

    def intercept(self, formula: Formula, parameters: Sequence[str], result: object, where: str = "") -> Formula:
        """The part of a formula that is free of these parameters, derived by sympy."""
        return formula_declaration.declare_intercept(formula, parameters, result, self.cite(where))

    def constant(self, annotation: object, magnitude: object, where: str = "", *, unit: str | None = None) -> Value:
        """A figure printed in the source, as a value. `unit` names the currency of a sum of money."""
        about = about_of(annotation)
        value_unit = about.unit if unit is None else declared_unit(unit)
        return Value(as_magnitude(magnitude), value_unit, Constant(self.cite(where)), about)

    def default(self, magnitude: object, where: str = "", *, unit: str | None = None) -> Any:
        """A field's default that is printed in the source."""
        return Default(magnitude, unit, self.cite(where))

    def table(self, columns: Sequence[str], rows: Iterable[Sequence[object]], where: str = "") -> Any:
        """A table field's default that is printed in the source. Its numbers are in the columns' declared units."""
        lines = [tuple(row) for row in rows]
        if not lines or any(len(line) != len(columns) for line in lines):
            message = _("A table needs rows, each with a cell for every column")
            raise PluginError("plugin-declaration", message, _("Its columns are {names}", names=list(columns)))
        return Default(tuple(dict(zip(columns, line, strict=True)) for line in lines), None, self.cite(where))

    def procedure(
        self,
        label: Text,
        where: str = "",
        *,
        inputs: Iterable[Value | HasValue],
        evidence: Iterable[Evidence] = (),
        notes: Iterable[Text] = (),
        status: Status | None = None,
        bound: tuple[object, int | Fraction] | None = None,
    ) -> Procedure:
        """Record a search, a replay or a count. `bound` is what is bounded and its bound: `(Cuts, 27)`."""
        values = tuple(given if isinstance(given, Value) else given.as_value for given in inputs)
        require(*values)
        if (grounds := recording.get()) is not None:
            grounds.is_choice = False  # The step lists its inputs itself.
        if status == "feasible" and bound is None:
            raise PluginError(
                "plugin-call",
                _("An answer that is not proved best needs a bound"),
                _("Pass `bound=(quantity, number)`"),
            )
        limit = None if bound is None else self.constant(*bound, where)
        return Procedure(
            as_message(label), self.cite(where), values, tuple(evidence), as_messages(notes), status, limit
        )


def default(magnitude: object, *, unit: str | None = None) -> Any:
    """A field's documented default, in the field's unit."""
    return Default(magnitude, unit)


def optional() -> Any:
    """A field or column that may be left out, and then has no value."""
    return Default(None)


OWN = Source(_("specengine's own"), _("Added by specengine; from no paper"))
"""Cite this for what a bundled plugin adds to its paper."""
