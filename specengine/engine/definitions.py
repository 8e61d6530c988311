"""Works out what is defined in the station language: a `let`, a computed column, or a part of a method."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any

from specengine.base.diagnostics import Related, SpecError
from specengine.base.messages import _
from specengine.engine import doubts
from specengine.engine.arithmetic import Arithmetic
from specengine.engine.expression_reader import Reader
from specengine.engine.input_checks import bare_zero_as, fit, require_in_range
from specengine.engine.references import MissingInputError
from specengine.engine.scope import FailedError, Scope
from specengine.engine.spec_cases import OF_THE_NUMBERS
from specengine.engine.traits import SpecQuantity, traits_of
from specengine.maths.conditions import ground
from specengine.maths.formula import convert
from specengine.maths.grounds import recording
from specengine.maths.origins import Constant, Literal, Written
from specengine.maths.quantities import ListOf
from specengine.maths.units import ONE
from specengine.maths.values import Lack, NotComputedError, Value, all_of
from specengine.plugin.kinds import Member
from specengine.spec.clauses import Clause, Head
from specengine.spec.syntax import nodes
from specengine.spec.syntax.nodes import Expression
from specengine.spec.syntax.spelling import spelt


def right_side(reader: Reader, head: Head, expression: Expression) -> Any:
    """What the expression gives. A change to the unit after `in` is written into its formula, where it has one."""
    reader.defines(head, expression)
    found = reader.thing(expression)
    if head.unit is None or not isinstance(found, Value) or found.unit == head.unit or found.path is None:
        return found
    is_worked_out = found.root.origin.role in ("formula", "expression", "procedure")
    return Arithmetic(reader).value(expression) if is_worked_out and type(found.magnitude) is Fraction else found


def defined(scope: Scope, head: Head, value: Value, name: str, written: Written) -> Value:
    """The value under its name, in the unit that is declared for it."""
    if head.unit is None:
        traits = traits_of(value)
        if value.unit.is_percent:  # A share is a fraction of one, however it is written.
            value = convert(value, ONE)
        return value.named(SpecQuantity(name, value.unit, traits).worded_as(head.about), scope.path_of(name), written)
    about = ListOf(head.about) if isinstance(value.magnitude, tuple) else head.about
    scope.report_all(doubts.about_stating(value, about, written.place, scope.evaluation.vocabulary))
    return fit(bare_zero_as(value, about), about, name, written.place).named(about, scope.path_of(name), written)


def work_out(scope: Scope, member: Member, clause: Clause) -> Any:
    """A value; for a rule its condition; for a `where`, nothing."""
    reader = Reader(scope, member.name if scope.owner else None, None, clause)
    try:
        if member.shape == "value":
            return _value(reader, member, clause)
        condition = reader.condition(clause.expression)
    except MissingInputError as error:
        lack = all_of([*_lacks(reader, clause.expression), error.lack])
        is_of_the_table = all(path.startswith(scope.path.rpartition("[")[0]) for way in lack.needs for path in way)
        if scope.evaluation.is_a_proof or not (clause.is_in_a_method or is_of_the_table):
            raise
        raise NotComputedError(lack) from None
    except SpecError as error:
        raise _for_this_use(error, scope, clause) from None
    if member.shape == "rule":
        return condition
    if not condition and not scope.evaluation.is_a_proof:
        raise _refusal(scope, clause)
    if (grounds := recording.get()) is not None:
        grounds.tests.append(ground(condition, True))
    return None


def _value(reader: Reader, member: Member, clause: Clause) -> Value:
    scope, head, expression = reader.scope, clause.head, clause.expression
    if member.is_field and head.unit is None:
        value = fit(reader.value_for(expression, member.about), member.about, member.name, expression.place)
        return value.named(member.about, scope.path_of(member.name))
    value = right_side(reader, head, expression)
    value = value if isinstance(value, Value) else reader.value(expression)  # Which raises.
    if isinstance(value.magnitude, tuple) and (scope.owner or member.is_field):
        hint = _("Name a column without its table for this row's cell, or use `sum`, `lookup` or the like")
        raise SpecError("wrong-type", _("One value is needed here, and this is a list"), expression.place, hint)
    if member.is_field and not scope.evaluation.is_a_proof and type(value.magnitude) is Fraction:
        return require_in_range(convert(value, member.about.unit).named(member.about, scope.path_of(member.name)))
    if member.is_field:
        return convert(value, member.about.unit)
    value = defined(scope, head, value, member.name, Written(clause.place))
    if not clause.is_a_plugins:
        return value
    origin = Constant(head.citation) if type(value.origin) is Literal else value.origin
    return Value(value.magnitude, value.unit, origin, value.about, value.path, None, value.exact)


def _lacks(reader: Reader, expression: Expression) -> Iterator[Lack]:
    """So that all that is missing is named at once. What a case needs is missing only if that case is taken."""
    if isinstance(expression, nodes.Path):
        with suppress(SpecError, FailedError):
            try:
                reader.thing(expression)
            except MissingInputError as error:
                yield error.lack
    elif not isinstance(expression, nodes.Call) or expression.function.text != "if":
        for operand in nodes.operands_of(expression):
            yield from _lacks(reader, operand)


def _for_this_use(error: SpecError, scope: Scope, clause: Clause) -> SpecError:
    """An error that only some numbers bring belongs to the block or the row that has them."""
    found = error.at(clause.place).diagnostic
    if scope.evaluation.is_a_proof or not (clause.is_in_a_method or found.code in OF_THE_NUMBERS):
        return error
    in_the_spec = (it for it in found.related if it.place.file in scope.evaluation.spec.files.read)
    formula = [] if clause.is_a_plugins else [Related(found.place or clause.place, _("in this formula"))]
    return SpecError(found.code, found.message, None, found.hint, [*formula, *in_the_spec])


def _refusal(scope: Scope, clause: Clause) -> SpecError:
    value: Value = scope.get(clause.head.about.name)
    message = _(
        "`{name}` is {value}, and does not meet `{condition}`",
        name=clause.head.about.name,
        value=value,
        condition=spelt(clause.expression),
    )
    place = value.place if value.place and value.place != clause.place else scope.place
    return SpecError("out-of-range", message, place, _("Correct the value, or check its unit"))
