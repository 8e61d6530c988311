"""The language server: answers an editor's requests, and sends it diagnostics after each edit."""

from __future__ import annotations

import asyncio
import gc
import re
import traceback
from collections.abc import Callable
from pathlib import Path
from urllib.parse import quote

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from specengine.base.catalogue import LANGUAGES
from specengine.base.diagnostics import Place, own_fault
from specengine.base.version import __version__
from specengine.engine.runner import Engine
from specengine.engine.spec_locale import spec_locale
from specengine.maths.locale import Locale
from specengine.spec.formatter import format_spec
from specengine.spec.syntax.parser import parse
from specengine.tools.language_server.completion import Completer
from specengine.tools.language_server.completion_items import Offer
from specengine.tools.language_server.document_symbols import symbols_of
from specengine.tools.language_server.file_diagnostics import Problems
from specengine.tools.language_server.hover import hover_text
from specengine.tools.language_server.locations import Locations
from specengine.tools.language_server.name_lookup import definition_at, file_at, mention_at
from specengine.tools.language_server.positions import Lines
from specengine.tools.language_server.unfinished_text import surroundings
from specengine.tools.language_server.workspace import Analysis, Workspace, normal

_SECONDS_FOR_QUEUED_KEYS = 0.005
_SECONDS_BEFORE_SCENARIOS = 0.4
_SECONDS_BETWEEN_LOOKS = 0.5

_Where = types.HoverParams | types.DefinitionParams | types.CompletionParams


class SpecServer(LanguageServer):
    """All work is done on the event loop, so an answer always belongs to the latest text."""

    def __init__(self, engine: Engine, lang: str | None) -> None:
        """With no `lang`, it speaks each spec's own language."""
        # Whole texts, because pygls applies edits by Python's idea of a line, which is not the protocol's.
        super().__init__("specengine", __version__, text_document_sync_kind=types.TextDocumentSyncKind.Full)
        self._specs, self._lang = Workspace(engine), lang
        self._locales = {language: engine.locale(language) for language in LANGUAGES}
        self._uris: dict[Path, str] = {}
        self._edited: set[str] = set()
        self._published: dict[str, list[types.Diagnostic]] = {}
        self._next: asyncio.TimerHandle | None = None
        self._answer(types.TEXT_DOCUMENT_DID_OPEN, self._changed)
        self._answer(types.TEXT_DOCUMENT_DID_CHANGE, self._changed)
        self._answer(types.TEXT_DOCUMENT_DID_CLOSE, self._closed)
        self._answer(types.TEXT_DOCUMENT_HOVER, self._hover)
        self._answer(types.TEXT_DOCUMENT_DEFINITION, self._definition)
        self._answer(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, self._outline)
        self._answer(types.TEXT_DOCUMENT_FORMATTING, self._formatting)
        self._answer(
            types.TEXT_DOCUMENT_COMPLETION, self._completion, types.CompletionOptions(trigger_characters=["."])
        )

    def _locale(self, analysis: Analysis) -> Locale:
        files = analysis.results.spec.files
        shown = Place(analysis.loose.name) if analysis.loose else None
        return self._locales[self._lang or files.language_at(shown)]

    def _answer(self, method: str, handler: Callable[..., object], options: object = None) -> None:
        self.feature(method, options)(lambda params: handler(params))  # pygls sets attributes, which a method refuses.

    def _changed(self, params: types.DidOpenTextDocumentParams | types.DidChangeTextDocumentParams) -> None:
        uri = params.text_document.uri
        self._uris[_path(uri)] = uri
        self._edited.add(uri)
        self._specs.change(_path(uri), self.workspace.get_text_document(uri).source)
        self._after(_SECONDS_FOR_QUEUED_KEYS, self._check)

    def _closed(self, params: types.DidCloseTextDocumentParams) -> None:
        path = _path(params.text_document.uri)
        self._uris.pop(path, None)
        self._edited.add(params.text_document.uri)  # Its diagnostics now belong to the disk, and to no version.
        self._specs.change(path, None)
        self._after(_SECONDS_FOR_QUEUED_KEYS, self._check)

    def _after(self, seconds: float, work: Callable[[], None]) -> None:
        """One piece of work waits at a time, so a key puts off whatever was due."""
        if self._next:
            self._next.cancel()
        self._next = asyncio.get_running_loop().call_later(seconds, self._surviving, work)

    def _surviving(self, work: Callable[[], None]) -> None:
        try:
            work()
        except Exception as error:
            traceback.print_exc()  # Editors keep standard error as the server's log.
            start, fault = types.Position(0, 0), own_fault(error)
            shown = types.Diagnostic(
                types.Range(start, start), self._locales[self._lang or "en"].text(fault.message), code=fault.code
            )
            self._send({uri: [shown] for uri in self._uris.values()})

    def _check(self) -> None:
        self._publish()
        self._after(_SECONDS_BEFORE_SCENARIOS, self._check_scenarios)

    def _check_scenarios(self) -> None:
        """One at a time, so that a key never waits for them all."""
        if any(analysis.check_a_scenario() for analysis in self._specs.analyses()):
            self._publish()
            self._after(_SECONDS_FOR_QUEUED_KEYS, self._check_scenarios)
        else:
            self._look_at_the_disk()

    def _look_at_the_disk(self) -> None:
        if self._specs.notice_saves():
            self._check()
        else:
            self._after(_SECONDS_BETWEEN_LOOKS, self._look_at_the_disk)

    def _publish(self) -> None:
        found: dict[str, list[types.Diagnostic]] = {}
        for analysis in self._specs.analyses():
            for uri, diagnostic in Problems(analysis, self._locations(analysis), self._locale(analysis)):
                if diagnostic not in found.setdefault(uri, []):
                    found[uri].append(diagnostic)
        self._send(found)
        gc.collect()  # Each run leaves cycles. Left to pile up, they would stall one key in twenty.

    def _send(self, found: dict[str, list[types.Diagnostic]]) -> None:
        for uri in sorted({*found, *self._published, *self._edited}):
            if uri in self._edited or found.get(uri) != self._published.get(uri):
                version = self.workspace.get_text_document(uri).version
                self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, found.get(uri, []), version))
        self._published, self._edited = found, set()

    def _hover(self, params: types.HoverParams) -> types.Hover | None:
        analysis, lines, cursor = self._at(params)
        mention = mention_at(analysis.results, cursor)
        if mention is None:
            return None
        locale = spec_locale(self._locale(analysis), analysis.results, file=cursor.file)
        text = hover_text(mention, analysis.results, locale)
        abilities = self.client_capabilities.text_document
        if types.MarkupKind.Markdown in ((abilities and abilities.hover and abilities.hover.content_format) or ()):
            fence = "``" + max(["`", *re.findall("`+", text)], key=len)  # No label of the user's can close it.
            content = types.MarkupContent(types.MarkupKind.Markdown, f"{fence}text\n{text}\n{fence}")
        else:
            content = types.MarkupContent(types.MarkupKind.PlainText, text)
        return types.Hover(content, lines.range_of(mention.place))

    def _definition(self, params: types.DefinitionParams) -> types.Location | None:
        analysis, _lines, cursor = self._at(params)
        if file := file_at(analysis.results, cursor):
            return self._locations(analysis).of(Place(file, length=0))
        defined = definition_at(analysis.results, cursor)
        return self._locations(analysis).of(defined) if defined else None

    def _outline(self, params: types.DocumentSymbolParams) -> list[types.DocumentSymbol]:
        lines = self._lines(_path(params.text_document.uri))
        return list(symbols_of(parse(lines.text, "").statements or (), lines))

    def _completion(self, params: types.CompletionParams) -> list[types.CompletionItem]:
        path = _path(params.text_document.uri)
        lines = self._lines(path)
        cursor = lines.place_at(params.position, "")
        around = surroundings(lines.text, lines.offset_of(cursor))
        locale = self._locales[self._lang or around.language]
        typed, offers = Completer(self._specs.analysis_of(path), path, around, locale).complete()
        closing = typed.startswith('"') and around.text.startswith('"', around.cursor)  # Editors add it unasked.
        replaced = lines.range_of(cursor._replace(column=cursor.column - len(typed), length=len(typed) + closing))
        by_label: dict[str, Offer] = {}
        abilities = self.client_capabilities.text_document
        items = abilities.completion.completion_item if abilities and abilities.completion else None
        for offer in (it for it in offers if not it.snippet or (items and items.snippet_support)):
            by_label.setdefault(offer.label, offer)
        return [
            types.CompletionItem(
                label,
                kind=icon,
                detail=locale.text(detail) or None,
                sort_text=f"{rank:05}",
                text_edit=types.TextEdit(replaced, snippet or label + ending),
                insert_text_format=types.InsertTextFormat.Snippet if snippet else None,
            )
            for rank, (label, icon, detail, ending, snippet, _words) in enumerate(by_label.values())
        ]

    def _formatting(self, params: types.DocumentFormattingParams) -> list[types.TextEdit]:
        path = _path(params.text_document.uri)
        text = self._specs.texts[path]
        formatted = format_spec(text)
        return [] if formatted == text else [types.TextEdit(self._lines(path).whole, formatted)]

    def _at(self, params: _Where) -> tuple[Analysis, Lines, Place]:
        path = _path(params.text_document.uri)
        analysis, lines = self._specs.analysis_of(path), self._lines(path)
        return analysis, lines, lines.place_at(params.position, analysis.name_of(path) or "")

    def _lines(self, path: Path) -> Lines:
        return Lines(self._specs.texts[path], self.workspace.position_codec)

    def _locations(self, analysis: Analysis) -> Locations:
        return Locations(analysis, self._uris, self.workspace.position_codec)


def _path(uri: str) -> Path:
    """A text that was never saved is taken to lie in the working folder."""
    return normal(Path((uri.startswith("file:") and to_fs_path(uri)) or quote(uri, safe="")))
