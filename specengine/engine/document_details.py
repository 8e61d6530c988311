"""What a run's `document` block states, and the Word template that it names."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from specengine.base.diagnostics import Diagnostic, Place, SpecError
from specengine.engine.results import Results
from specengine.engine.survey import BlockResults
from specengine.maths.values import Value
from specengine.plugin.document_block import DocumentBlock

if TYPE_CHECKING:
    from specengine.spec.word_templates import WordTemplate


class Details(NamedTuple):
    """What is not stated is empty."""

    title: str = ""
    designation: str = ""
    organisation: str = ""
    author: str = ""
    checker: str = ""
    place: str = ""
    year: str = ""
    layout: str = ""
    template: str = ""

    @property
    def signers(self) -> tuple[str, str]:
        """In the order of a cover's signatures."""
        return self.author, self.checker

    @property
    def imprint(self) -> str:
        return " ".join(filter(None, (self.place, self.year)))


def is_document_block(block: BlockResults) -> bool:
    """A plugin's own kind of that name is not."""
    return block.kind.cls is DocumentBlock


def details_of(results: Results) -> Details | None:
    stated = _stated(results)
    return None if stated is None else Details(**{name: value.text.strip() for name, value in stated.items()})


def template_of(results: Results) -> WordTemplate | None:
    """Raises SpecError, at the line that names it, if it cannot be used."""
    named = _named_template(results)
    if named is None:
        return None
    from specengine.spec.word_templates import read_template

    name, place = named
    try:
        return read_template(results.spec.files.path_of(name), name)
    except SpecError as error:
        raise error.at(place) from None


def template_path(results: Results) -> Path | None:
    """None also where the spec may not name that file."""
    with suppress(SpecError):
        if named := _named_template(results):
            return results.spec.files.path_of(named[0])
    return None


def template_errors(results: Results) -> list[Diagnostic]:
    try:
        template_of(results)
    except SpecError as error:
        return [error.diagnostic]
    return []


def _named_template(results: Results) -> tuple[str, Place] | None:
    value = (_stated(results) or {}).get("template")
    if value is None or not value.text.strip():
        return None
    place = value.root.place or value.place or Place(results.spec.files.main)
    return results.spec.files.name_of(value.text, place), place


def _stated(results: Results) -> dict[str, Value] | None:
    block = next(filter(is_document_block, results.blocks), None)
    if block is None:
        return None
    values = {value.path: value for value in block.inputs}
    return {name: values[path] for name in Details._fields if (path := block.scope.path_of(name)) in values}
