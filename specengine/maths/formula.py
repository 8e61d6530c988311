"""A formula: one expression, which gives the number, the printed forms and the symbolic one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any, ClassVar, Literal, NamedTuple

import attrs

from specengine.base.diagnostics import Related, SpecError
from specengine.base.messages import Text, _
from specengine.base.plugin_errors import PluginError
from specengine.maths.cases import CaseTaken
from specengine.maths.citations import Citation
from specengine.maths.conversions import mixed_currencies, scaled, wrong_dimension
from specengine.maths.evaluator import Evaluator, ZeroDivisorError
from specengine.maths.expression import (
    BINDERS,
    CASES,
    CHANGE_OF_UNIT,
    Node,
    Operation,
    Slot,
    operations_in,
    series_in,
    single_slots,
    slots_in,
    walk,
)
from specengine.maths.interpolation import OutsideTableError
from specengine.maths.layout import Name, lay_out
from specengine.maths.origins import Origin
from specengine.maths.plain_text import plain
from specengine.maths.quantities import KINDS, About, Parameter, Quantity, item_of, kind_of
from specengine.maths.root_checks import confirm_root
from specengine.maths.table_misses import outside_table
from specengine.maths.unit_names import unit as declared_unit
from specengine.maths.units import BaseUnit, Unit, conversion, in_currency
from specengine.maths.values import Absent, Value, listed, require

Role = Literal["formula", "conversion", "expression"]
"""A plugin's formula, a change of unit, or an expression that a spec's author wrote."""
Argument = Value | Iterable[Value]


class Premise(NamedTuple):
    """What sympy obtained a formula from: `sides` is an expression, or the two sides of an equation."""

    how: Text
    sides: tuple[Node, ...]
    parameters: tuple[Parameter, ...]


class Definition(NamedTuple):
    tree: Node
    parameters: tuple[Parameter, ...]
    premise: Premise | None = None
    gap: Node | None = None
    """What must come to 0, on the arguments and then the result, for a solution to be a root of its equation."""


@attrs.frozen(eq=False)
class Applied(Origin):
    """A formula on its arguments. A parameter that a series runs over has a tuple; `names` names those items."""

    formula: Formula
    arguments: tuple[Value | tuple[Value, ...], ...]
    names: tuple[str, ...] = ()
    is_step: ClassVar[bool] = True

    @property
    def inputs(self) -> Sequence[Value]:
        return [value for given in self.arguments for value in (given if isinstance(given, tuple) else (given,))]

    @property
    def citation(self) -> Citation | None:
        return self.formula.citation

    @property
    def role(self) -> str:
        return self.formula.role

    def case_taken(self) -> CaseTaken:
        return CaseTaken(self.formula.tree, magnitudes(self.arguments), all(value.exact for value in self.inputs))


class Formula:
    """Call it on values to get a value with its derivation, or on symbols, inside another formula, to reuse it.

    `define` is called on first use, so that a formula which sympy has to work for costs nothing until then.
    """

    def __init__(
        self,
        name: str,
        result: About,
        define: Callable[[], Definition],
        citation: Citation | None = None,
        note: Text | None = None,
        role: Role = "formula",
        is_empirical: bool = False,
    ) -> None:
        self.name, self.result, self.citation, self.note, self.role = name, result, citation, note, role
        self.is_empirical, self._define = is_empirical, define

    @cached_property
    def definition(self) -> Definition:
        return self._define()

    @cached_property
    def tree(self) -> Node:
        return self.definition.tree

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        return self.definition.parameters

    @cached_property
    def evaluator(self) -> Evaluator:
        return Evaluator(self.tree)

    @cached_property
    def expression(self) -> Any:
        """The formula as an ordinary sympy expression, in real symbols named after the parameters."""
        from specengine.maths.sympy_bridge import symbols_of, to_sympy

        return to_sympy(self.tree, symbols_of(self.parameters))

    @cached_property
    def series_slots(self) -> frozenset[int]:
        """The parameters that may be given a list: those used only within a series."""
        return frozenset(slots_in(self.tree)) - frozenset(single_slots(self.tree))

    @cached_property
    def has_cases(self) -> bool:
        return bool(operations_in(self.tree, CASES))

    @cached_property
    def is_implicit(self) -> bool:
        """Whether it is the numeric root of an equation."""
        return isinstance(self.tree, Operation) and self.tree.operator == "root"

    @cached_property
    def names(self) -> Mapping[str, str]:
        """Each parameter's name for itself: where `Block.apply` looks unless told otherwise."""
        return {parameter.name: parameter.name for parameter in self.parameters}

    @cached_property
    def _units(self) -> tuple[Unit, ...]:
        return tuple(parameter.about.unit for parameter in self.parameters)

    def __repr__(self) -> str:
        return f"<Formula {self.name}>"

    def __call__(self, *arguments: Argument, **by_name: Argument) -> Value:
        if by_name or len(arguments) != len(self._units):
            arguments = self._in_order(arguments, by_name)
        numbers: list[Fraction] = []
        for argument, unit in zip(arguments, self._units, strict=True):
            if type(argument) is not Value or unit.has_money:
                return self.apply(arguments)
            magnitude, given, _origin, _about, _path, _written, exact = argument._state
            if type(magnitude) is not Fraction or not exact or not (given is unit or given == unit):
                return self.apply(arguments)
            numbers.append(magnitude)
        return self._work(arguments, numbers, self.result.unit, True, ())  # type: ignore[arg-type]

    def apply(self, arguments: Sequence[Any], names: tuple[str, ...] = ()) -> Value:
        """The general case of a call: lists, absent values, conversions, currencies and symbols."""
        if any(hasattr(argument, "free_symbols") for argument in arguments):
            from specengine.maths.sympy_bridge import inlined

            return inlined(self, arguments)  # type: ignore[no-any-return]
        given = [self._gathered(position, argument) for position, argument in enumerate(arguments)]
        values = Applied(self, tuple(given)).inputs
        require(*values)
        self._check_lengths(given)
        self._check_kinds(given)
        currency = _one_currency(values) if self.role != "expression" else None
        converted = tuple(
            tuple(convert(item, unit) for item in argument) if isinstance(argument, tuple) else convert(argument, unit)
            for argument, unit in zip(given, self._units, strict=True)
        )
        exact = all(value.exact for value in values)
        return self._work(converted, magnitudes(converted), in_currency(self.result.unit, currency), exact, names)

    def _work(
        self,
        arguments: tuple[Value | tuple[Value, ...], ...],
        numbers: Sequence[Any],
        unit: Unit,
        exact: bool,
        names: tuple[str, ...],
    ) -> Value:
        try:
            number, exact = self.evaluator(numbers, exact)
            if self.definition.gap is not None:
                confirm_root(self.definition.gap, numbers, number, exact)
        except ZeroDivisorError as error:
            raise self._labelled(self._division_by_zero(error.divisor, arguments)) from None
        except OutsideTableError as error:
            raise self._labelled(self._outside_table(error.reader, arguments)) from None
        except SpecError as error:
            raise self._labelled(error) from None
        return Value(number, unit, Applied(self, arguments, names), self.result, None, None, exact)

    def wrong_arguments(self) -> PluginError:
        message = _("`{formula}` is called with the wrong arguments", formula=self.name)
        return PluginError(
            "plugin-call", message, _("It takes {names}", names=[name for name, _about in self.parameters])
        )

    def _in_order(self, arguments: tuple[Argument, ...], by_name: Mapping[str, Argument]) -> tuple[Argument, ...]:
        names = [parameter.name for parameter in self.parameters]
        if len(arguments) > len(names) or set(by_name) != set(names[len(arguments) :]):
            raise self.wrong_arguments()
        return (*arguments, *(by_name[name] for name in names[len(arguments) :]))

    def _gathered(self, position: int, argument: object) -> Value | tuple[Value, ...]:
        name = self.parameters[position].name
        if isinstance(argument, Value):
            if isinstance(argument, Absent) or not isinstance(argument.magnitude, tuple):
                return argument
            argument = argument.items
        items = tuple(argument) if isinstance(argument, Iterable) else (argument,)
        if not all(isinstance(item, Value) for item in items):
            raise PluginError(
                "plugin-call",
                _("`{name}` of `{formula}` gets something that is not a value", name=name, formula=self.name),
                _("Pass a field, a result, or a cited constant made with `paper.constant(...)`"),
            )
        if position not in self.series_slots:
            raise PluginError(
                "plugin-call",
                _("`{name}` of `{formula}` gets a list", name=name, formula=self.name),
                _("Only a parameter inside `total`, `mean`, `minimum` or `maximum` takes a list"),
            )
        return items

    def _check_kinds(self, arguments: Sequence[Value | tuple[Value, ...]]) -> None:
        for (_name, about), given in zip(self.parameters, arguments, strict=True):
            for value in given if isinstance(given, tuple) else (given,):
                if not isinstance(value.magnitude, wanted := kind_of(about)):
                    value._not_a(KINDS[wanted])

    def _check_lengths(self, arguments: Sequence[Value | tuple[Value, ...]]) -> None:
        for series in series_in(self.tree) if self.series_slots else ():
            lists = [argument for slot in slots_in(series) if isinstance(argument := arguments[slot], tuple)]
            if len({len(items) for items in lists}) > 1:
                raise PluginError(
                    "plugin-call",
                    _("The lists given to `{formula}` differ in length", formula=self.name),
                    _("Take them from the same rows"),
                )

    def _labelled(self, error: SpecError) -> SpecError:
        found, label = error.diagnostic, self.result.label
        message = _("{label}: {problem}", label=label, problem=found.message) if label else found.message
        return SpecError.of(found._replace(message=message))

    def _outside_table(self, reader: Operation, arguments: Sequence[Value | tuple[Value, ...]]) -> SpecError:
        used = {self.parameters[at].name: arguments[at] for at in slots_in(Operation("+", reader.operands[1:]))}
        sought = {name: given for name, given in used.items() if isinstance(given, Value)}
        columns = {name: given for name, given in used.items() if isinstance(given, tuple)}
        return outside_table(sought, columns, _pointed_at(sought.values()))

    def _division_by_zero(self, divisor: Node, arguments: Sequence[Value | tuple[Value, ...]]) -> SpecError:
        around = (it for it in operations_in(self.tree, BINDERS) if divisor in walk(it.operands[0]))
        names = [Name(name) for name in (*self.names, *(it.name for it in around))]
        culprits = [argument for slot in slots_in(divisor) if isinstance(argument := arguments[slot], Value)]
        message = _(
            "Division by zero: `{divisor}` is 0", divisor=plain(lay_out(divisor, names, stacked=False, units=True))
        )
        return SpecError(
            "division-by-zero",
            message,
            hint=_("Change the inputs so that the divisor is not 0"),
            related=_pointed_at(culprits),
        )


def _pointed_at(values: Iterable[Value]) -> list[Related]:
    return [Related(value.place, _("this is {value}", value=value)) for value in values if value.place]


def magnitudes(arguments: Sequence[Value | tuple[Value, ...]]) -> list[Any]:
    """A formula's arguments as its evaluator takes them."""
    return [[item.magnitude for item in given] if isinstance(given, tuple) else given.magnitude for given in arguments]


def convert(value: Value, unit: Unit | str) -> Value:
    """The value in another unit. `money` in that unit is the value's own currency."""
    if value.unit is unit:
        return value
    wanted = in_currency(declared_unit(unit) if isinstance(unit, str) else unit, value.unit.currency)
    if value.unit == wanted:
        return value
    factor = conversion(value.unit, wanted)
    if factor is None:
        raise wrong_dimension(value.unit, wanted)
    if isinstance(value.magnitude, tuple):
        return listed((convert(item, wanted) for item in value.items), value.about)
    if factor == 1:  # Only counting parts were left out: there is nothing to show.
        twin = value.named(value.about, None)
        return Value(twin.magnitude, wanted, twin.origin, twin.about, exact=twin.exact)
    about = item_of(value.about)
    formula = _conversion(value.unit, wanted, factor)
    number, exact = formula.evaluator([value.number], value.exact)
    return Value(number, wanted, Applied(formula, (value,)), about, exact=exact)


@lru_cache(maxsize=256)
def _conversion(given: Unit, wanted: Unit, factor: Fraction) -> Formula:
    definition = Definition(
        scaled(Slot(0), factor, wanted / given, CHANGE_OF_UNIT), (Parameter("x", Quantity("x", given, CHANGE_OF_UNIT)),)
    )
    return Formula("conversion", Quantity("x", wanted, CHANGE_OF_UNIT), lambda: definition, role="conversion")


def _one_currency(values: Iterable[Value]) -> BaseUnit | None:
    priced = {value.unit.currency: value for value in values if value.unit.currency is not None}
    if len(priced) > 1:
        first, second = sorted(priced, key=lambda currency: currency.name)[:2]
        raise mixed_currencies(first, second, _pointed_at(_first_priced(priced[it]) for it in (first, second)))
    return next(iter(priced), None)


def _first_priced(value: Value) -> Value:
    """The input that brought a sum its currency."""
    while value.written is None and (priced := [given for given in value.origin.inputs if given.unit.currency]):
        value = priced[0]
    return value
