"""Cuts a user's SVG down to a still drawing that runs no script and loads nothing."""

from __future__ import annotations

import base64
import re
from collections.abc import Callable
from xml.dom.minidom import Element, Text

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.base.xml_reading import descendants, read_xml, remove

_SVG = "http://www.w3.org/2000/svg"
_ACTIVE = re.compile(r"script|handler|listener|foreignobject|animate.*|set|discard|audio|video|iframe|font-face.*")
_EMBEDDED = re.compile(r"\s*data:image/(?:png|jpe?g);base64,(.*)", re.DOTALL)
_LOADING_STYLE = re.compile(r"""@import[^;]*;?|(?:url|image-set)\((?!\s*["']?#)[^)]*\)?""", re.IGNORECASE)


def cleaned_svg(data: bytes, name: str, check_embedded: Callable[[bytes], object]) -> bytes:
    """In UTF-8. Raises ValueError if it is no SVG, and SpecError if part of the drawing is in another file."""
    root = read_xml(data)
    if root.localName != "svg":
        raise ValueError("not an SVG")
    namespace = root.namespaceURI
    for element in descendants(root):
        tag = (element.localName or "").lower()
        if element.namespaceURI != namespace or _ACTIVE.fullmatch(tag):
            remove(element)
            continue
        for node in list(element.childNodes):
            if not isinstance(node, Element | Text) or (tag == "style" and isinstance(node, Element)):
                element.removeChild(node)
        if tag == "style":
            texts = [it for it in element.childNodes if isinstance(it, Text)]
            style = _without_loads("".join(it.data for it in texts)).replace("]]>", "")
            for at, text in enumerate(texts):
                text.data = "" if at else style
        for key, value in list(element.attributes.items()):
            word = key.rpartition(":")[2].lower()
            if word.startswith("on") or word == "base" or (word == "href" and tag == "a"):
                element.removeAttribute(key)
            elif word != "href":
                element.setAttribute(key, _without_loads(value))
            elif embedded := _EMBEDDED.match(value):
                check_embedded(base64.b64decode(embedded[1]))
            elif not value.startswith("#"):
                message = _("`{name}` takes part of its drawing from `{other}`", name=name, other=value[:60])
                hint = _("Embed that part as PNG or JPEG, or save the whole picture as PNG")
                raise SpecError("bad-picture", message, hint=hint)
    if namespace is None:
        root.setAttribute("xmlns", _SVG)
    return root.toxml().encode()


def _without_loads(style: str) -> str:
    """A backslash could spell `url` in another way."""
    return _LOADING_STYLE.sub(lambda found: "" if found[0][0] == "@" else "none", style.replace("\\", ""))
