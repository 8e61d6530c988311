"""Writes the changes between degrees and radians into a plugin's formula."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from specengine.base.messages import _
from specengine.base.plugin_errors import PluginError
from specengine.maths.conversions import scaled
from specengine.maths.expression import CHANGE_OF_UNIT, Node, Number, Operation, Slot, operations_in
from specengine.maths.functions import FUNCTIONS
from specengine.maths.unit_names import unit as declared_unit
from specengine.maths.unit_proof import unit_of
from specengine.maths.units import PI, Unit

_DEGREE, _PI, _HALF_TURN = declared_unit("°"), Operation("pi", ()), Number(Fraction(180))
_GIVE_ANGLES, _TAKE_ANGLES = (
    [name for name, it in FUNCTIONS.items() if it.units == rule] for rule in ("an angle", "of an angle")
)


def gives_angles(tree: Node, units: Sequence[Unit]) -> bool:
    """Whether it has an `atan` or the like, and some of these units are degrees."""
    return _DEGREE in units and bool(operations_in(tree, _GIVE_ANGLES))


def with_degrees(tree: Node, is_empirical: bool) -> Node:
    """Each `atan` or the like then gives degrees."""

    def converted(node: Node) -> Node:
        if not isinstance(node, Operation):
            return node
        node = node._replace(operands=tuple(map(converted, node.operands)))
        if node.operator not in _GIVE_ANGLES:
            return node
        bare = Operation("/", (Operation("*", (node, _HALF_TURN)), _PI))
        return bare if is_empirical else scaled(node, 1 / _DEGREE.scale, _DEGREE, CHANGE_OF_UNIT)

    _refuse_converting_twice(tree)
    return converted(tree)


def in_radians(angle: Node, units: Sequence[Unit], is_empirical: bool) -> Node:
    """What `sin` or the like takes. In an empirical formula, all that has degrees in it is a number of degrees."""
    parts = list(_outside_functions(angle))
    if is_empirical:
        is_in_degrees = _has_inverse(parts) or any(
            isinstance(it, Slot) and units[it.position] == _DEGREE for it in parts
        )
    else:
        given = unit_of(angle, units)
        is_in_degrees = bool(given.pi_power) and not given.dimensions
    if not is_in_degrees:
        return angle
    if not _has_inverse(parts):
        _refuse_converting_twice(angle)
    if is_empirical:
        return Operation("/", (Operation("*", (angle, _PI)), _HALF_TURN))
    return scaled(angle, given.scale, given**-1, CHANGE_OF_UNIT)


def _has_inverse(parts: Sequence[Node]) -> bool:
    """If so, `with_degrees` has written a π of its own, and has looked for the author's."""
    return any(isinstance(part, Operation) and part.operator in _GIVE_ANGLES for part in parts) and _PI in parts


def _outside_functions(node: Node) -> Iterator[Node]:
    yield node
    if isinstance(node, Operation) and node.operator not in (*_TAKE_ANGLES, *_GIVE_ANGLES):
        for operand in node.operands:
            yield from _outside_functions(operand)


def _refuse_converting_twice(tree: Node) -> None:
    """By π, or by a number within a thousandth of 57.3 or of its inverse."""
    for part in _outside_functions(tree):
        sizes = (part.value * PI / 180, part.value * 180 / PI) if isinstance(part, Number) else ()
        if part == _PI or any(abs(size - 1) * 1000 < 1 for size in sizes):
            message = _("An angle in degrees is converted for you, so π here would convert it twice")
            raise PluginError("plugin-units", message, _("Leave out the π and the 180"))
