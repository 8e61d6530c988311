"""A value: its magnitude, its unit and where it came from."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import datetime
from fractions import Fraction
from numbers import Integral
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

from specengine.base.diagnostics import Place
from specengine.base.messages import Message, Text, _
from specengine.base.plugin_errors import PluginError
from specengine.base.printing import printed
from specengine.maths.grounds import Grounds, is_asked_by_a_plugin, recording
from specengine.maths.numbers import exact_number, show, show_in_full
from specengine.maths.origins import (
    Constant,
    Listed,
    Literal,
    Origin,
    Same,
    Tabulated,
    Written,
    is_conversion,
)
from specengine.maths.quantities import About, item_of
from specengine.maths.units import ONE, Unit

if TYPE_CHECKING:
    from specengine.maths.conditions import Comparison

Magnitude = Fraction | str | bool | datetime | tuple["Magnitude", ...]
_recording = recording.get


class Value:
    """Immutable. `path` is its name in the station (None for an intermediate); `written` is the spec's statement.

    `grounds` are what a plugin's method looked at in deciding how to work this result out.

    Comparing a value gives a `Comparison`, which a rule returns and an `if` accepts. Arithmetic belongs in formulas.
    """

    __slots__ = ("_state", "grounds")

    def __init__(
        self,
        magnitude: Magnitude,
        unit: Unit,
        origin: Origin,
        about: About,
        path: str | None = None,
        written: Written | None = None,
        exact: bool = True,
        grounds: Grounds[Value] | None = None,
    ) -> None:
        self.grounds = grounds
        self._state = (magnitude, unit, origin, about, path, written, exact)

    @property
    def magnitude(self) -> Magnitude:
        if (grounds := _recording()) is not None and grounds.is_watching:
            self._note_reading()
        return self._state[0]

    @property
    def unit(self) -> Unit:
        return self._state[1]

    @property
    def origin(self) -> Origin:
        return self._state[2]

    @property
    def about(self) -> About:
        return self._state[3]

    @property
    def path(self) -> str | None:
        return self._state[4]

    @property
    def written(self) -> Written | None:
        return self._state[5]

    @property
    def exact(self) -> bool:
        """False after a root or the like, which is worked to 40 digits."""
        return self._state[6]

    @property
    def number(self) -> Fraction:
        if (grounds := _recording()) is not None and grounds.is_watching:
            self._note_reading()
        magnitude = self._state[0]
        return magnitude if type(magnitude) is Fraction else self._not_a(_("a number"))

    @property
    def whole(self) -> int:
        self._note_reading()
        number = self.number
        return number.numerator if number.denominator == 1 else self._not_a(_("a whole number"))

    @property
    def text(self) -> str:
        self._note_reading()
        magnitude = self._state[0]
        return magnitude if isinstance(magnitude, str) else self._not_a(_("text"))

    @property
    def items(self) -> tuple[Value, ...]:
        """The items of a list, each a value."""
        magnitude, origin = self.magnitude, self.root.origin
        if not isinstance(magnitude, tuple):
            self._not_a(_("a list"))
        if isinstance(origin, Listed):
            return origin.items
        about = item_of(self.about)
        return tuple(Value(item, self.unit, origin, about) for item in magnitude)

    @property
    def root(self) -> Value:
        """The value that this one merely refers to, or itself."""
        origin = self._state[2]
        return origin.root if type(origin) is Same else self

    @property
    def place(self) -> Place | None:
        return self.written.place if self.written else None

    @property
    def kind(self) -> str:
        """`input`, `stated`, `default`, `constant`, `reference`, `procedure` or `formula`."""
        origin, written = self.origin, self.written
        if written and written.stated:
            return "stated"
        if isinstance(origin, Constant):
            return "default" if origin.is_default else "constant"
        if origin.role == "procedure":
            return "procedure"
        if isinstance(origin, Same):
            return "reference"
        if isinstance(origin, Literal) or (written and (is_conversion(self) or isinstance(origin, Listed | Tabulated))):
            return "input"
        return "formula"

    @property
    def digits(self) -> str:
        """The number as reports show it, in ASCII: an input in full, a result to its usual digits."""
        return (show_in_full if type(self.root.origin) in (Literal, Constant) else show)(self.number)

    def to(self, unit: Unit | str) -> Value:
        """The same amount in another unit; the conversion is a step of its derivation."""
        from specengine.maths.formula import convert

        return convert(self, unit)

    def named(
        self, about: About, path: str | None, written: Written | None = None, grounds: Grounds[Value] | None = None
    ) -> Value:
        """This value under a name. One that has a name or a statement already is referred to, not copied."""
        magnitude, unit, origin, _about, own_path, own_written, exact = self._state
        if own_path is not None or own_written is not None:
            origin = Same(self, self.root)
        return Value(magnitude, unit, origin, about, path, written, exact, grounds)

    def _moved_to(self, path: str) -> Value:
        """A cell's twin in another block's copy of its table."""
        magnitude, unit, origin, about, _path, written, exact = self._state
        return Value(magnitude, unit, origin, about, path, written, exact)

    def __bool__(self) -> bool:
        self._note_reading()
        magnitude = self._state[0]
        return magnitude if isinstance(magnitude, bool) else self._not_a(_("yes or no"))

    def __float__(self) -> float:
        self._note_reading()
        return float(self.number)

    def __hash__(self) -> int:
        return id(self)

    def __str__(self) -> str:
        return str(_("{value}", value=self))

    def __repr__(self) -> str:
        return f"<{self.path or self.about.label} = {self}>"

    def _repr_latex_(self) -> str:
        return printed("value_latex", self)

    def _compare(self, operator: str, other: object) -> Comparison:
        from specengine.maths.conditions import compare

        return compare(self, operator, other)

    def __lt__(self, other: Value | float | Fraction) -> Comparison:
        return self._compare("<", other)

    def __le__(self, other: Value | float | Fraction) -> Comparison:
        return self._compare("<=", other)

    def __gt__(self, other: Value | float | Fraction) -> Comparison:
        return self._compare(">", other)

    def __ge__(self, other: Value | float | Fraction) -> Comparison:
        return self._compare(">=", other)

    def __eq__(self, other: object) -> Comparison:  # type: ignore[override]
        return self._compare("=", other) if isinstance(other, _COMPARABLE) else NotImplemented

    def __ne__(self, other: object) -> Comparison:  # type: ignore[override]
        return self._compare("!=", other) if isinstance(other, _COMPARABLE) else NotImplemented

    def _arithmetic(self, other: Value | float | Fraction = 0) -> Value:
        """In a formula's body the arguments are symbols, and these operators are sympy's. Elsewhere they refuse."""
        raise PluginError(
            "plugin-arithmetic",
            _("Arithmetic on values outside a formula would leave no derivation"),
            _("Move it into a function under `@paper.formula(...)`, and call that"),
        )

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _arithmetic
    __truediv__ = __rtruediv__ = __pow__ = __rpow__ = __neg__ = __abs__ = _arithmetic

    def _note_reading(self) -> None:
        if (grounds := _recording()) is not None and is_asked_by_a_plugin(depth=3) and type(self) is Value:
            grounds.reads[id(self)] = self

    def _not_a(self, wanted: Message) -> NoReturn:
        raise PluginError(
            "plugin-value",
            _("`{name}` is not {wanted}", name=self.path or self.about.label, wanted=wanted),
            _("Check how it is declared"),
        )


_COMPARABLE = (Value, int, float, Fraction, str, tuple, datetime)


class Lack(NamedTuple):
    """Why there is no value. `needs` lists the ways to get one, each a set of absent inputs' paths."""

    needs: tuple[tuple[str, ...], ...] = ()
    reason: Text | None = None
    """Set where no input would help: the result does not apply."""
    postponed: bool = False
    """It waits for a search, and searches are switched off."""
    absent: tuple[str, ...] = ()
    """The paths that were asked for and are not there. Stating those would do as well as stating their inputs."""
    out_of_range: bool = False
    """A value that it rests on came out outside its declared range. No other way is then tried, nor a default."""

    def within(self, path: str) -> Lack:
        """With a block's own fields named as its author writes them."""

        def short(paths: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(each.removeprefix(f"{path}.") for each in paths)

        return self._replace(needs=tuple(map(short, self.needs)), absent=short(self.absent))

    @property
    def explanation(self) -> Text:
        if self.reason is not None or not self.needs:
            return self.reason or _("nothing gives it")
        ways = [_("{names}", names=way) for way in self.needs]
        wording = _("needs {names}", names=ways[0])
        for way in ways[1:]:
            wording = _("{first}; or {second}", first=wording, second=way)
        return wording


def all_of(lacks: Iterable[Lack]) -> Lack:
    """What is lacking when every one of these is needed. Where their ways differ, the first of each is named."""
    lacks = list(dict.fromkeys(lacks))
    settled = [lack for lack in lacks if lack.reason is not None and not lack.postponed]
    decisive = max(settled, key=lambda lack: lack.out_of_range, default=None)
    wanting = [lack for lack in lacks if lack.needs]
    if decisive or len(wanting) < 2:
        return decisive or (wanting or lacks)[0]
    needs = wanting[0].needs
    if any(lack.needs != needs for lack in wanting):
        needs = (tuple(dict.fromkeys(path for lack in wanting for path in lack.needs[0])),)
    return Lack(needs, absent=tuple(dict.fromkeys(path for lack in wanting for path in lack.absent)))


class NotComputedError(Exception):
    """A result cannot be had, and that need not be an error: its inputs are absent, or it does not apply."""

    def __init__(self, lack: Lack | Text) -> None:
        super().__init__()
        self.lack = lack if isinstance(lack, Lack) else Lack(reason=lack)

    def __str__(self) -> str:
        return str(self.lack.explanation)


class Absent(Value):
    """Stands for a value that cannot be had, so that one formula can report all the inputs that it lacks."""

    __slots__ = ("lack",)

    def __init__(self, lack: Lack) -> None:
        self.lack, self.grounds = lack, None

    @property
    def _state(self) -> Any:  # type: ignore[override]
        raise NotComputedError(self.lack)

    def __repr__(self) -> str:
        return f"<absent: {self.lack.explanation}>"


def require(*values: Value) -> None:
    """Stop, naming all that is absent, unless every one of these values is there."""
    if lacks := [value.lack for value in values if isinstance(value, Absent)]:
        raise NotComputedError(all_of(lacks))


def listed(items: Iterable[Value], about: About) -> Value:
    """A list made of values, which share a unit."""
    values = tuple(items)
    require(*values)
    unit = values[0].unit if values else about.unit if not about.unit.has_money else ONE
    exact = all(value.exact for value in values)
    return Value(tuple(value.magnitude for value in values), unit, Listed(values), about, exact=exact)


def as_magnitude(thing: object) -> Magnitude:
    if type(thing) is int:
        return Fraction(thing)
    if isinstance(thing, Fraction | bool | str | datetime):
        return thing
    if isinstance(thing, Integral):
        return Fraction(int(thing))
    if isinstance(thing, float):
        return exact_number(float(thing))
    if isinstance(thing, Iterable):
        return tuple(as_magnitude(item) for item in thing)
    raise PluginError(
        "plugin-value",
        _("A value cannot hold a {type}", type=type(thing).__name__),
        _("Give a number, a string, a boolean or a list of these"),
    )
