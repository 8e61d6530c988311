"""Works out one field or result of a block: from what the spec states, by a plugin's method, or from its default."""

from __future__ import annotations

from typing import Any

from specengine.base.code_places import place_of_code
from specengine.base.diagnostics import Diagnostic, SpecError
from specengine.base.messages import _
from specengine.base.plugin_errors import PluginError, plugin_fault
from specengine.engine import block_tables, definitions, statements
from specengine.engine.input_checks import OutOfRangeError, require_in_range
from specengine.engine.on_demand import CIRCULAR, TooEarlyError
from specengine.engine.scope import FailedError, Failure, Scope
from specengine.maths.conditions import Combination, Comparison
from specengine.maths.formula import Formula, convert
from specengine.maths.grounds import Grounds, recording
from specengine.maths.origins import Constant
from specengine.maths.unit_names import unit as declared_unit
from specengine.maths.values import Absent, Lack, NotComputedError, Value, as_magnitude
from specengine.plugin.kinds import InTheLanguage, Member, Method, no_such_member
from specengine.spec.clauses import Clause

POSTPONED = Lack(reason=_("it needs a search, which was left out"), postponed=True)
_AS_COMPUTED = "?"


def as_computed(name: str) -> str:
    """The name under which a stated member is worked out all the same, to compare the two."""
    return f"{_AS_COMPUTED}{name}"


def work_out(scope: Scope, name: str) -> Any:
    """A value, a table or whatever the member holds; an `Absent` or a `Lack`; or a `Failure`."""
    member = scope.kind.members.get(name)
    is_second_opinion = member is None and name not in scope.assignments
    if is_second_opinion:
        member = scope.kind.members.get(name.removeprefix(_AS_COMPUTED))
        if member is None:
            raise no_such_member(name, scope.kind.name, scope.kind.members)
    if scope.owner and scope.parent:
        scope.evaluation.note_reading(scope.parent, scope.owner)
    grounds: Grounds[Value] = Grounds(is_choice=member is None or member.shape in ("value", "shared"))
    outer = recording.set(grounds)
    asker, scope.evaluation.running_plugin = scope.evaluation.running_plugin, None
    try:
        outcome = _outcome(scope, name, member, is_second_opinion)
    finally:
        recording.reset(outer)
        scope.evaluation.running_plugin = asker
    if (scope.grounds or type(outcome) is not Value) and name in scope.kind.members:
        scope.keep_grounds(name, None if type(outcome) is Value else grounds)
    return outcome


def _outcome(scope: Scope, name: str, member: Member | None, is_second_opinion: bool) -> Any:
    try:
        if name in scope.assignments:
            return statements.stated(scope, name, member)
        assert member is not None
        return _computed(scope, member) if is_second_opinion else _computed_or_default(scope, member)
    except NotComputedError as absence:
        if isinstance(absence, OutOfRangeError):
            hint = _("Its inputs are outside what the method covers: check them")
            scope.report(Diagnostic("warning", "out-of-range", absence.lack.explanation, scope.place, hint))
        lack = absence.lack._replace(absent=(scope.path_of(name),)) if name in scope.kind.visible else absence.lack
        return Absent(lack) if member is None or member.shape == "value" else lack
    except FailedError as failed:
        return Failure(failed.cause)
    except SpecError as error:
        place = scope.assignments[name].place if name in scope.assignments else scope.place
        is_one_of_many = member and member.shape == "value" and (scope.owner or member.clause)
        is_unplaced, diagnostic = error.diagnostic.place is None, error.at(place).diagnostic
        if is_one_of_many and is_unplaced:
            message = _(
                "`{path}`: {problem}", path=scope.path_of(name.removeprefix(_AS_COMPUTED)), problem=diagnostic.message
            )
            diagnostic = diagnostic._replace(message=message)
        scope.report(diagnostic._replace(severity="warning") if is_second_opinion else diagnostic)
        return Failure(diagnostic)


def _computed_or_default(scope: Scope, member: Member) -> Any:
    ways: tuple[tuple[str, ...], ...] = ()
    if member.methods:
        try:
            return _computed(scope, member)
        except NotComputedError as absence:
            if not member.is_field or absence.lack.postponed or absence.lack.out_of_range:
                raise
            ways = absence.lack.needs
    if member.has_a_cited_table:
        return block_tables.default_table(scope, member)
    if cells := scope.evaluation.cell_overrides.get((scope, member.name)):
        message = _("`{path}` is not stated, so it has no cell to set", path=scope.path_of(member.name))
        raise SpecError("missing-input", message, next(iter(cells.values())).place, _("State it in its block"))
    if member.default is None or member.default.magnitude is None:
        raise NotComputedError(Lack(tuple(dict.fromkeys([(scope.path_of(member.name),), *ways]))))
    magnitude, unit, citation = member.default
    about = member.about
    origin = Constant(citation, is_default=True)
    value = Value(as_magnitude(magnitude), about.unit if unit is None else declared_unit(unit), origin, about)
    return convert(value, about.unit).named(about, scope.path_of(member.name), None, recording.get() or None)


def _computed(scope: Scope, member: Member) -> Any:
    if member.shape != "validation" and not scope.evaluation.is_a_proof:
        _require_valid(scope)
    if member.is_search and not scope.evaluation.searches:
        raise NotComputedError(POSTPONED)
    lacks = []
    for method in member.methods:
        try:
            return _by_method(scope, member, method)
        except NotComputedError as absence:
            if absence.lack.postponed or absence.lack.out_of_range:
                raise
            lacks.append(absence.lack)
    raise NotComputedError(_any_of(lacks))


def _any_of(lacks: list[Lack]) -> Lack:
    if len(lacks) == 1:
        return lacks[0]
    ways = tuple(dict.fromkeys(way for lack in lacks for way in lack.needs))
    least = tuple(way for way in ways if not any(set(other) < set(way) for other in ways))
    return Lack(least) if least else next((lack for lack in lacks if lack.reason != CIRCULAR.reason), CIRCULAR)


def _require_valid(scope: Scope) -> None:
    """A block with an error in it gives no results: they would not be what its author meant."""
    if scope.owner and scope.parent:
        _require_valid(scope.parent)
    if scope.model is not None and scope.model.is_faulty:
        raise FailedError
    validations = scope.kind.validations
    if validations and not any(scope.evaluation.is_waiting(scope, member.name) for member in validations):
        for validation in validations:
            try:
                scope.get(validation.name)
            except (NotComputedError, TooEarlyError):
                continue


def _by_method(scope: Scope, member: Member, method: Method) -> Any:
    if isinstance(method.how, InTheLanguage):
        assert isinstance(method.how, Clause)
        return definitions.work_out(scope, member, method.how)
    scope.evaluation.running_plugin = method.plugin
    try:
        if isinstance(method.how, Formula):
            returned: Any = scope.apply(method.how, None, method.arguments)
        else:
            if (grounds := recording.get()) is not None:
                grounds.is_watching = True  # It stays so, since a table's rows may come from a generator.
            returned = method.how(scope.handle(method.owner))
        return _accepted(scope, member, method, returned)
    except (NotComputedError, FailedError, RecursionError):
        raise
    except Exception as error:
        if isinstance(error, SpecError) and not isinstance(error, PluginError):
            raise
        fault = plugin_fault(error, method.plugin, place_of_code(method.how) or scope.place)
        scope.report(fault._replace(related=(*fault.related, statements.while_working_on(scope))))
        raise FailedError(fault) from None


def _accepted(scope: Scope, member: Member, method: Method, returned: Any) -> Any:
    if member.shape == "value":
        return _named(scope, member, returned)
    if member.shape == "table":
        return block_tables.computed_table(scope, member, returned)
    if member.shape == "rule" and not (returned is None or isinstance(returned, Comparison | Combination)):
        raise PluginError(
            "plugin-result",
            _("A rule returns a bare {type}, which shows no sides and no margin", type=type(returned).__name__),
            _("Return a comparison of values, such as `self.load <= self.limit`; join several with `&` or `|`"),
        )
    return returned


def _named(scope: Scope, member: Member, returned: object) -> Value:
    if not isinstance(returned, Value):
        raise PluginError(
            "plugin-result",
            _(
                "`{name}` returns a bare {type}, which has no derivation",
                name=member.name,
                type=type(returned).__name__,
            ),
            _("Return a formula's value, a procedure's answer, or `paper.constant(...)`"),
        )
    try:
        value = convert(returned, member.about.unit)
    except SpecError as error:
        problem = error.diagnostic.message
        message = _("`{name}` is not in its declared unit: {problem}", name=member.name, problem=problem)
        raise PluginError("plugin-units", message, _("Check how it is declared")) from None
    return require_in_range(value.named(member.about, scope.path_of(member.name), None, recording.get() or None))
