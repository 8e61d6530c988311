"""A paper, and a place in it that a formula, a constant or a procedure is taken from."""

from __future__ import annotations

from typing import NamedTuple

import attrs

from specengine.base.messages import Text, as_message


@attrs.frozen(eq=False)
class Publication:
    """`name` is the short form that steps cite; `title` is as published, and is not translated unless it is `_()`."""

    name: Text = attrs.field(converter=as_message)
    title: Text
    authors: str = ""
    year: int | None = None
    doi: str = ""
    entry: str = ""
    """Its whole bibliographic entry, for a note's list of sources, where the fields above do not say enough."""


class Citation(NamedTuple):
    """`where` is a place in the source, such as `eq. 6` or `table 3, row 1`; it may be empty."""

    source: Publication
    where: str = ""
