"""Keeps the parameters of a spec's expression while it is being turned into a formula."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from typing import Any

from specengine.base.diagnostics import Diagnostic, Place, SpecError
from specengine.base.messages import _
from specengine.engine import doubts
from specengine.engine.call_forms import name_of
from specengine.engine.condition_reader import ConditionReader
from specengine.engine.doubts import Operand
from specengine.engine.lists import require_one_length
from specengine.engine.terms import Term, in_one_unit, together
from specengine.engine.traits import Traits
from specengine.maths.evaluator import Evaluator
from specengine.maths.expression import (
    BINDERS,
    TABLE_READERS,
    Node,
    Slot,
    operations_in,
    single_slots,
)
from specengine.maths.functions import SERIES
from specengine.maths.quantities import KINDS, Parameter, parameter_about, what_it_is_good_for
from specengine.maths.units import Unit
from specengine.maths.values import Value
from specengine.spec.syntax.nodes import Expression, parts_of
from specengine.spec.syntax.spelling import spelt


class FormulaBuilder(ABC):
    """Each value that the expression refers to becomes a parameter, named as it was written."""

    def __init__(self, reader: ConditionReader, is_empirical: bool = False) -> None:
        self.reader, self.report = reader, reader.scope.report_all
        self.takes_bare_numbers = self.is_empirical = is_empirical
        self.values: list[Value] = []
        """By slot."""
        self.lacks: list[SpecError] = []
        """Why cases have no value, which matters only if they are taken."""
        self.extremes: list[Place] = []
        """Where a `min` or a `max` takes a list together with something else."""
        self.slots: dict[str, Slot] = {}
        self.sources: dict[int, Expression] = {}
        """By slot, what gives its value."""
        self.stated_units: dict[int, Unit] = {}
        """By the identity of an `empirical` call, the unit that it gives."""
        self.suits_every_row = True
        """Whether, in a computed column, other cells would give the same formula."""
        self.parameters: list[Parameter] = []
        self._whole: Expression | None = None
        self._is_within_a_list = False

    @abstractmethod
    def term(self, expression: Expression) -> Term: ...

    @property
    def has_cases(self) -> bool:
        whole = self.reader.whole or self._whole
        return whole is not None and any(name_of(part) == "if" for part in parts_of(whole))

    def item_by_item(self, expression: Expression, is_summed: bool = False) -> Term:
        """A sum or a look-up within what is worked for each item becomes a step of its own, and is worked once."""
        known = len(self.extremes)
        term = self.term(expression)
        lists = self.lists_in(term.node, term.place)
        self.report(map(_doubtful_extreme, self.extremes[known:] if lists or is_summed else ()))
        if lists and operations_in(term.node, (*SERIES, *TABLE_READERS, *BINDERS)):
            with self.within_a_list():
                return self.term(expression)
        return term

    @contextmanager
    def within_a_list(self) -> Iterator[None]:
        outer, self._is_within_a_list = self._is_within_a_list, True
        try:
            yield
        finally:
            self._is_within_a_list = outer

    def lists_in(self, node: Node, place: Place) -> list[int]:
        """The slots of the lists that it takes item by item."""
        lists = [at for at in dict.fromkeys(single_slots(node)) if isinstance(self.values[at].magnitude, tuple)]
        require_one_length([(self.parameters[at].name, self.values[at].items) for at in lists], place)
        return lists

    def slot(self, source: Expression | str, value: Value, place: Place, kind: type = Fraction) -> Slot:
        """`kind` is what the value, or each of its items, has to be."""
        for item in value.items if isinstance(value.magnitude, tuple) else (value,):
            if not isinstance(item.magnitude, kind):
                message = _("This should be {wanted}, and is `{value}`", wanted=KINDS[kind], value=item)
                raise SpecError("wrong-type", message, place, what_it_is_good_for(item.magnitude))
        name = source if isinstance(source, str) else spelt(source)
        if name not in self.slots:
            self.slots[name] = Slot(len(self.values))
            if not isinstance(source, str):
                self.sources[len(self.values)] = source
            self.values.append(value)
            about = parameter_about(kind, name, value.unit)
            taken = {parameter.name for parameter in self.parameters}
            self.parameters.append(Parameter(f"{name} {len(taken)}" if name in taken else name, about))
        return self.slots[name]

    def matched(self, terms: list[Term], are_added: bool = False) -> tuple[list[Term], Traits]:
        """Terms that are added or compared, in one unit; and the traits of what they come to."""
        matched, measured = in_one_unit(terms), [term for term in terms if not term.is_zero] or terms
        if len(measured) > 1:
            vocabulary = self.reader.scope.evaluation.vocabulary
            self.report(doubts.about_matching(list(map(self.operand, measured)), vocabulary, are_added))
        first = measured[0].traits if measured[0].unit == matched[0].unit else Traits(raw_unit=matched[0].unit)
        return matched, together(first, measured)._replace(factors=())

    def operand(self, term: Term) -> Operand:
        number = term.traits.literal
        if number is None and term.traits.is_bare and not self.lists_in(term.node, term.place):
            with suppress(ArithmeticError, SpecError):  # Reported when the whole is worked out.
                number = Evaluator(term.node)(self._numbers())[0]
        return Operand(term.unit, term.traits, term.place, number)

    def _numbers(self) -> list[Any]:
        return [value.magnitude for value in self.values]


def _doubtful_extreme(place: Place) -> Diagnostic:
    message = _("`min` and `max` give one number for a whole list, and not one for each item")
    return Diagnostic("warning", "doubtful-list", message, place, _("Item by item, write `if(x > 0; x; 0)`"))
