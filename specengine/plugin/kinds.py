"""A block kind as the engine sees it: the members that its owner and its extensions declare."""

from __future__ import annotations

import inspect
import typing
from collections.abc import Callable, Container, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, NamedTuple

import attrs

from specengine.base.code_places import place_in_class, place_of_code
from specengine.base.diagnostics import Place, suggestion
from specengine.base.messages import Text, _
from specengine.base.plugin_errors import PluginError
from specengine.base.words import Words
from specengine.maths.citations import Citation
from specengine.maths.formula import Formula
from specengine.maths.quantities import About, Quantity, about_of, kind_of
from specengine.maths.values import Value, as_magnitude
from specengine.plugin.blocks import Block, Field, Row, Table
from specengine.plugin.decorators import KEY, Declared, KindInfo
from specengine.plugin.sources import Default

Shape = Literal["value", "table", "link", "links", "shared", "rule", "validation", "chart"]
_VISIBLE = ("value", "table", "link", "links")


class InTheLanguage:
    """A way to work a member out that is written in the station language."""

    place: Place
    formulas: dict[object, Formula]
    """Those that it has been turned into. Blocks and rows that come to the same formula share it."""


class Method(NamedTuple):
    """One way to work a member out: a method of `owner`, or a formula on the members that `arguments` renames."""

    how: Callable[..., Any] | Formula | InTheLanguage
    owner: type[Block]
    plugin: str
    arguments: Mapping[str, str] = {}


class Member(NamedTuple):
    """A field, a result, or something of a plugin's own that is worked out once."""

    name: str
    shape: Shape
    about: About
    plugin: str
    is_field: bool = False
    default: Default | None = None
    methods: tuple[Method, ...] = ()
    headline: bool = False
    row: Kind | None = None
    """The kind of a table's rows."""
    target: type[Block] | None = None
    """What a link may point at."""
    is_search: bool = False
    binding: bool = True
    citation: Citation | None = None
    gives_way: bool = False
    """Whether a spec or another plugin may have its name for something else."""
    gave_up: str | None = None
    """The name that it has lost in that way. Only its own plugin's code still reaches it by that name."""
    words: Words = Words()

    def word(self, language: str) -> str:
        """What a spec in this language calls it."""
        return self.words.of(language) or self.name

    def set_aside(self) -> Member:
        """The member once it has given way, under a name that no spec can write."""
        return self._replace(name=f"{self.name} ({self.plugin})", gave_up=self.name, gives_way=False)

    @property
    def has_a_cited_table(self) -> bool:
        return self.shape == "table" and self.default is not None and self.default.magnitude is not None

    @property
    def clause(self) -> InTheLanguage | None:
        """What works it out, if that is written in the station language."""
        return how if self.methods and isinstance(how := self.methods[0].how, InTheLanguage) else None

    @property
    def is_optional(self) -> bool:
        return not self.is_field or bool(self.methods) or (self.default is not None and self.default is not KEY)


@attrs.frozen(eq=False, slots=False)
class Kind:
    name: str
    label: Text
    plugin: str
    cls: type[Block]
    members: Mapping[str, Member]
    assumptions: tuple[Text, ...] = ()
    text: str = ""
    """The `method` that declares it, as it is written; empty if Python does."""
    words: Words = attrs.Factory(Words)

    @cached_property
    def visible(self) -> Mapping[str, Member]:
        """The fields and results, which specs can name."""
        return {name: it for name, it in self.members.items() if it.shape in _VISIBLE and not it.gave_up}

    @cached_property
    def renamed(self) -> Mapping[tuple[str | None, str], str]:
        """Where the members that gave way are now, by their plugin and the name that it knows them by."""
        return _renamed(self.members)

    def word(self, language: str) -> str:
        """What a spec in this language calls it."""
        return self.words.of(language) or self.name

    def giving_way_to(self, names: Container[str]) -> Kind:
        """The kind as it is in a block that has these names for things of its own."""
        if not any(member.gives_way and name in names for name, member in self.members.items()):
            return self
        members = (it.set_aside() if it.gives_way and it.name in names else it for it in self.members.values())
        return attrs.evolve(self, members={member.name: member for member in members})

    @cached_property
    def validations(self) -> tuple[Member, ...]:
        return self.of_shape("validation")

    @cached_property
    def key(self) -> str | None:
        return next((name for name, member in self.members.items() if member.default is KEY), None)

    @cached_property
    def is_plain_data(self) -> bool:
        """Whether nothing in it is worked out, as in a log."""
        return not any(member.methods for member in self.members.values())

    def of_shape(self, shape: Shape) -> tuple[Member, ...]:
        return tuple(member for member in self.members.values() if member.shape == shape)


class Contribution(NamedTuple):
    """What one class declares. `alternatives` pairs the name of a member, possibly another's, with a way to get it."""

    cls: type[Block]
    info: KindInfo
    plugin: str
    members: tuple[Member, ...]
    alternatives: tuple[tuple[str, Method], ...]
    gives_way: bool = False
    """Whether this kind is left out when another plugin has one of its name."""


def read_class(cls: type[Block], plugin: str, info: KindInfo) -> Contribution:
    attributes: dict[str, object] = {}
    for base in reversed(cls.__mro__):
        attributes.update(
            (name, vars(base)[name]) for name in (*inspect.get_annotations(base), *vars(base)) if name in vars(base)
        )
    members, alternatives = [], []
    for name, declared in attributes.items():
        if isinstance(declared, Field):
            try:
                members.append(_field(declared, _annotation(cls, name), plugin))
            except PluginError as error:
                raise error.at(place_in_class(cls, name)) from None
        elif isinstance(declared, Declared):
            method = Method(declared.how, cls, plugin, declared.options.get("arguments", {}))
            if declared.role == "alternative":
                alternatives.append((declared.options["of"], method))
            else:
                members.append(_computed(declared, method))
    visible = {member.name: member for member in members if member.shape in _VISIBLE}
    for name in info.gives_way:
        if name not in visible:
            raise no_such_member(name, info.name, visible).at(place_in_class(cls))
    inherited = (vars(base)["_kind_info"] for base in cls.__mro__ if "_kind_info" in vars(base))
    late = {name for it in (info, *inherited) for name in it.gives_way}
    members = [member._replace(gives_way=True) if member.name in late else member for member in members]
    return Contribution(cls, info, plugin, tuple(members), tuple(alternatives))


def assemble(own: Contribution, extensions: Sequence[Contribution] = ()) -> Kind:
    parts = (own, *extensions)
    members: dict[str, Member] = {}
    for member in (member for part in parts for member in part.members):
        rival = members.pop(member.name, None)
        if rival is None:
            members[member.name] = member
        elif rival.plugin != member.plugin and (rival.gives_way or member.gives_way):
            pair = (rival.set_aside(), member) if rival.gives_way else (rival, member.set_aside())
            members.update((it.name, it) for it in pair)
        else:
            raise clash(f"{own.info.name}.{member.name}", rival.plugin, member.plugin)
    renamed = _renamed(members)
    for declared, method in (pair for part in parts for pair in part.alternatives):
        name = renamed.get((method.plugin, declared), declared)
        if name not in members:
            raise no_such_member(name, own.info.name, members).at(place_of_code(method.how))
        members[name] = members[name]._replace(methods=(*members[name].methods, method))
    assumptions = tuple(text for part in parts for text in part.info.assumptions)
    return Kind(
        own.info.name, own.info.label or own.info.name, own.plugin, own.cls, members, assumptions, own.info.text
    )


def _renamed(members: Mapping[str, Member]) -> dict[tuple[str | None, str], str]:
    return {(member.plugin, member.gave_up): name for name, member in members.items() if member.gave_up}


def clash(name: str, first: str, second: str) -> PluginError:
    message = _("`{name}` is provided by both `{first}` and `{second}`", name=name, first=first, second=second)
    return PluginError("plugin-clash", message, _("Rename it in one of them, or remove one"))


def no_such_member(name: str, kind: str, members: Mapping[str, Member]) -> PluginError:
    message = _("`{kind}` has no field or result `{name}`", kind=kind, name=name)
    known = [member.name for member in members.values() if member.shape in _VISIBLE]
    return PluginError("plugin-declaration", message, suggestion(name, known))


def _annotation(cls: type, name: str) -> Any:
    """One attribute's annotation. Resolving them all at once would trip over a row's `parent`, declared later."""
    base = next(base for base in cls.__mro__ if name in vars(base))
    holder = type(
        base.__name__,
        (),
        {"__annotations__": {name: inspect.get_annotations(base)[name]}, "__module__": base.__module__},
    )
    return typing.get_type_hints(holder, include_extras=True)[name]


def _field(field: Field, annotation: Any, plugin: str) -> Member:
    described = typing.get_origin(annotation) is typing.Annotated
    bare = typing.get_args(annotation)[0] if described else annotation
    container, (item, *_rest) = typing.get_origin(bare), typing.get_args(bare) or (bare,)
    member = Member(field.name, "value", About(field.name), plugin, is_field=True, default=field.default)
    if described or bare is Value:
        member = member._replace(about=about_of(annotation))
    if bare is Value:
        return member
    if isinstance(item, type) and container is Table and issubclass(item, Row):
        member = member._replace(shape="table", row=_row_kind(item, plugin))
        if member.has_a_cited_table:
            _check_cited_table(member)
        return member
    if isinstance(item, type) and container in (None, list, Sequence) and issubclass(item, Block):
        return member._replace(shape="link" if container is None else "links", target=item)
    raise PluginError(
        "plugin-declaration",
        _("The field `{name}` is not a value, a table or a block", name=field.name),
        _('Annotate with a described value, such as `Annotated[Value, Quantity("L", "m", "Length")]`'),
    )


def _check_cited_table(member: Member) -> None:
    assert member.row is not None and member.default is not None
    columns, lines = member.row.visible, member.default.magnitude
    if not isinstance(lines, tuple) or not all(isinstance(line, dict) for line in lines):
        message = _("The default of `{name}` is not a table", name=member.name)
        raise PluginError("plugin-declaration", message, _("Make it with `paper.table(columns, rows)`"))
    for name, content in (cell for line in lines for cell in line.items()):
        if name not in columns:
            raise no_such_member(name, member.row.name, columns)
        about, magnitude = columns[name].about, as_magnitude(content)
        if isinstance(about, Quantity):
            suits = isinstance(magnitude, Fraction) and about.admits(magnitude) and not about.unit.has_money
        else:
            suits = isinstance(magnitude, kind_of(about)) and magnitude in getattr(about, "options", [magnitude])
        if not suits:
            message = _("{value} does not suit the column `{name}`", value=repr(content), name=name)
            raise PluginError("plugin-declaration", message, _("Check how it is declared"))


def _computed(declared: Declared[Any], method: Method) -> Member:
    options = declared.options
    member = Member(
        declared.name,
        "value" if declared.role == "result" else declared.role,  # type: ignore[arg-type]
        options.get("about") or About(declared.name),
        method.plugin,
        methods=(method,),
        headline=options.get("headline", False),
        is_search=options.get("is_search", False),
        binding=options.get("binding", True),
        citation=options.get("citation"),
    )
    if "row" in options:
        return member._replace(shape="table", row=_row_kind(options["row"], method.plugin))
    return member._replace(about=_result_about(method.how)) if declared.role == "result" else member


def _result_about(how: Any) -> About:
    if isinstance(how, Formula):
        return how.result
    try:
        return about_of(typing.get_type_hints(how, include_extras=True).get("return"))
    except PluginError:
        place: Place | None = place_of_code(how)
        raise PluginError(
            "plugin-declaration",
            _("The result `{name}` does not say what it measures", name=how.__name__),
            _("Annotate what it returns with a described value, as its formula's result is"),
            place,
        ) from None


def _row_kind(cls: type[Row], plugin: str) -> Kind:
    return assemble(read_class(cls, plugin, KindInfo(cls.__name__, cls.__name__)))
