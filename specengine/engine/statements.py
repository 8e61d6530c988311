"""Reads what the spec states for a field, a result or a `let`, as a value, a table or a link to a block."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from specengine.base.diagnostics import Place, Related, SpecError
from specengine.base.messages import _
from specengine.engine import block_tables, definitions, doubts
from specengine.engine.expression_reader import Reader
from specengine.engine.input_checks import lacks_its_ratio
from specengine.engine.own_tables import own_table
from specengine.engine.references import block_not_taken
from specengine.engine.referred_tables import kinds_stacked, stacked_table
from specengine.engine.scope import Scope
from specengine.engine.traits import SpecQuantity, traits_of
from specengine.maths.conversions import wrong_dimension
from specengine.maths.origins import Literal, Written
from specengine.maths.quantities import NAMELESS
from specengine.maths.units import ONE, SUPERSCRIPTS, conversion
from specengine.maths.values import Value
from specengine.plugin.blocks import Block, Table
from specengine.plugin.kinds import Member
from specengine.spec.model import Assignment
from specengine.spec.syntax import nodes
from specengine.spec.tables.cells import Cell


def stated(scope: Scope, name: str, member: Member | None) -> Any:
    """`member` is None for a `let`."""
    assignment = scope.assignments[name]
    reader = Reader(scope, name, assignment.written_in)
    given = assignment.value
    if member is None:
        return _let(scope, name, assignment, reader)
    if member.shape == "value":
        return reader.stated(member, assignment, scope.path_of(name))
    if isinstance(given, Value | Cell):
        raise SpecError("wrong-type", _("`{name}` is not a number", name=name), hint=_("Vary a number instead"))
    if member.shape == "table":
        if kinds_stacked(scope, member) and reader.is_a_list(given):
            return stacked_table(scope, member, reader.blocks(given), assignment.written(member))
        return block_tables.stated_table(scope, member, reader.table(given), assignment.written(member))
    blocks = reader.blocks(given)
    if member.shape == "link" and len(blocks) != 1:
        raise SpecError(
            "wrong-type", _("`{name}` takes one block", name=name), given.place, _("Leave the brackets out")
        )
    links = [_link(scope, member, block, place) for block, place in blocks]
    return links[0] if member.shape == "link" else links


def while_working_on(scope: Scope) -> Related:
    return Related(scope.place, _("while working on `{path}`", path=scope.path or scope.name))


def _let(scope: Scope, name: str, assignment: Assignment, reader: Reader) -> Any:
    stem, head, given = name.rstrip(SUPERSCRIPTS), scope.lets[name].head, assignment.value
    assert head is not None and not isinstance(given, Cell)
    if stem != name and any(stem in home.lets or stem in home.kind.visible for home in scope.outward()):
        scope.report_all([doubts.about_raised_name(name, stem, assignment.place)])
    head = head if assignment.head else head._replace(citation=None)
    thing = given if isinstance(given, Value) else definitions.right_side(reader, head, given)
    written = Written(assignment.place, assignment.source)
    if head.unit is not None and not isinstance(thing, Value):
        raise SpecError(
            "wrong-type", _("A value is needed here, and this is a block or a table"), hint=_("Leave the unit out")
        )
    if isinstance(thing, nodes.WrittenTable) or (isinstance(thing, Table) and scope.changes_table(name)):
        return own_table(scope, name, head, thing, written)
    if scope.changes_table(name):
        raise SpecError(
            "wrong-type", _("`{name}` is not a table", name=name), hint=_("Only a table has columns and cells")
        )
    if not isinstance(thing, Value):
        return thing
    if assignment.written_in is not None and isinstance(thing.magnitude, Fraction) and head.unit is None:
        thing = _like_what_it_replaces(scope, name, thing, assignment.place)
    return definitions.defined(scope, head, thing, name, written)


def _like_what_it_replaces(scope: Scope, name: str, value: Value, place: Place) -> Value:
    """An override may leave out what it could for a field: 50 is so many wagons, and 0.6 is 60 %."""
    original = scope.lets[name].value
    original = original if isinstance(original, Value | Cell) else nodes.unbracketed(original)
    if not isinstance(original, nodes.NumberLiteral) or original.unit is None or value.path is not None:
        return value
    try:
        unit = scope.evaluation.vocabulary.units.read(original.unit.text)
    except SpecError:
        return value
    if lacks_its_ratio(value, unit):
        raise wrong_dimension(ONE, unit).at(place)
    if unit.is_percent and not value.unit.factors:
        share = SpecQuantity("", ONE, traits_of(Value(value.magnitude, unit, Literal(), NAMELESS)))
        scope.report_all(doubts.about_stating(value, share, place, scope.evaluation.vocabulary))
        return value.named(share, None)
    if unit.dimensions != value.unit.dimensions and conversion(value.unit, unit) == 1 and type(value.origin) is Literal:
        return Value(value.magnitude, unit, value.origin, value.about, None, value.written)
    return value


def _link(scope: Scope, member: Member, block: Scope, place: Place) -> Block:
    target = member.target or Block
    if block is scope:
        message = _("`{path}` refers to its own block", path=scope.path_of(member.name))
        raise SpecError("cycle", message, place, _("Name another block"))
    if not issubclass(block.kind.cls, target):
        kinds = [kind.name for kind in scope.evaluation.vocabulary.kinds.values() if issubclass(kind.cls, target)]
        raise block_not_taken(block, member, kinds, place)
    return block.handle(block.kind.cls)
