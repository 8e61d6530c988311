"""Reports as files. Each built-in format is a module beside this one, with `write(document) -> bytes`."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from importlib import import_module
from pathlib import Path

import attrs

from specengine.base.code_places import place_of_code
from specengine.base.diagnostics import SpecError, suggestion
from specengine.base.file_writing import write_atomically
from specengine.base.messages import _
from specengine.base.plugin_errors import plugin_fault
from specengine.document import Document, build_document
from specengine.engine.document_details import template_of, template_path
from specengine.engine.results import Results
from specengine.plugin.kinds import clash
from specengine.plugin.registry import CORE, ReportFormat, Vocabulary

BUILT_IN_FORMATS = {".md": "markdown", ".html": "html", ".pdf": "pdf", ".docx": "docx", ".xlsx": "xlsx"}
Writer = Callable[[Document], bytes]


def render_report(
    results: Results,
    suffix: str,
    *,
    lang: str = "en",
    only: str | Iterable[str] = (),
    full: bool = False,
    layout: str | None = None,
    template: str | os.PathLike[str] | None = None,
    style: str | None = None,
) -> bytes:
    """The bytes of a report in the format of `suffix`, such as `.pdf`. Raises SpecError if the input has errors."""
    write = writer_for(suffix, results.vocabulary)
    document = build_document(results, lang=lang, only=only, full=full, layout=layout, style=style)
    if _dotted(suffix) == ".docx":
        from specengine.spec.word_templates import read_template

        found = template_of(results) if template is None else read_template(Path(template), os.fspath(template))
        document = attrs.evolve(document, template=found)
    elif template is not None:
        message = _("A Word template cannot be used for a `{suffix}` report", suffix=_dotted(suffix))
        raise SpecError("bad-template", message, hint=_("Write a `.docx` file, or leave the template out"))
    data = write(document)
    results.raise_for_errors()  # Charts are worked out only now, and one may have failed.
    return data


def write_report(
    results: Results,
    path: str | os.PathLike[str],
    *,
    lang: str = "en",
    only: str | Iterable[str] = (),
    full: bool = False,
    layout: str | None = None,
    template: str | os.PathLike[str] | None = None,
    style: str | None = None,
) -> None:
    """Write a report in the format of the file's suffix: whole, or not at all."""
    file = Path(path)
    results.spec.files.refuse_to_overwrite(file)
    stated = template_path(results)
    if any(
        it and os.path.exists(it) and os.path.exists(file) and os.path.samefile(it, file) for it in (template, stated)
    ):
        message = _("`{name}` is the report's template", name=str(file))
        raise SpecError("overwrites-input", message, hint=_("Give the output another name"))
    write_atomically(
        file,
        render_report(
            results, file.suffix, lang=lang, only=only, full=full, layout=layout, template=template, style=style
        ),
    )


def writer_for(suffix: str, vocabulary: Vocabulary) -> Writer:
    """Raises SpecError if nothing writes this format, or if a plugin claims a built-in one."""
    wanted = _dotted(suffix)
    plugins = {_dotted(claimed): provider for claimed, provider in vocabulary.formats.items()}
    if wanted in plugins and wanted in BUILT_IN_FORMATS:
        raise clash(wanted, CORE, plugins[wanted][0])
    if wanted in plugins:
        return lambda document: _by_plugin(document, *plugins[wanted])
    if wanted in BUILT_IN_FORMATS:
        write: Writer = import_module(f"{__package__}.{BUILT_IN_FORMATS[wanted]}").write
        return write
    known = [*BUILT_IN_FORMATS, *plugins]
    if wanted == ".":
        message = _("The report's file name has no ending to tell its format")
        raise SpecError("unknown-format", message, hint=suggestion("", known))
    raise SpecError(
        "unknown-format", _("There is no report format `{suffix}`", suffix=wanted), hint=suggestion(wanted, known)
    )


def _dotted(suffix: str) -> str:
    return "." + suffix.lower().removeprefix(".")


def _by_plugin(document: Document, plugin: str, report_format: ReportFormat) -> bytes:
    try:
        data: object = report_format.write(document)
        if not isinstance(data, bytes | bytearray):
            raise TypeError(f"a report format returns bytes, not {type(data).__name__}")
    except Exception as error:
        raise SpecError.of(plugin_fault(error, plugin, place_of_code(report_format.write))) from error
    return bytes(data)
