"""Reads XML from a user's file, keeping its prefixes. Nothing is fetched, and nothing may expand without bound."""

from __future__ import annotations

from collections.abc import Iterator
from xml.dom import minidom
from xml.dom.minidom import Element
from xml.parsers import expat

_LONGEST_ENTITY, _DEEPEST = 100, 150


def read_xml(data: bytes) -> Element:
    """The root element. Raises ValueError for what is not well formed."""
    depth = 0

    def declared(_name: str, _is_parameter: bool, value: str | None, *_rest: object) -> None:
        if value is None or "&" in value or len(value) > _LONGEST_ENTITY:  # Drawing programs declare short ones.
            raise ValueError("entity")

    def nested(step: int) -> None:
        nonlocal depth
        depth += step
        if depth > _DEEPEST:
            raise ValueError("nesting")

    trial = expat.ParserCreate()
    trial.EntityDeclHandler = declared
    trial.StartElementHandler = lambda _name, _attributes: nested(1)
    trial.EndElementHandler = lambda _name: nested(-1)
    try:
        trial.Parse(data, True)
        root = minidom.parseString(data).documentElement
    except (expat.ExpatError, LookupError) as error:
        raise ValueError(str(error)) from None
    assert root is not None
    return root


def children(element: Element, name: str | None = None) -> list[Element]:
    """Those with this name, whatever its prefix; or all."""
    return [it for it in element.childNodes if isinstance(it, Element) and name in (None, it.localName)]


def descendants(element: Element) -> Iterator[Element]:
    """The element and all within it, but for what is removed on the way."""
    yield element
    for child in children(element) if element.parentNode else ():
        yield from descendants(child)


def remove(element: Element) -> None:
    if element.parentNode:
        element.parentNode.removeChild(element)
