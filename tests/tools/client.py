"""An editor for the tests: a real client, with a real `specengine lsp` at the other end of its pipes."""

import asyncio
import re
import sys
from contextlib import asynccontextmanager
from itertools import count

from lsprotocol import types
from pygls.protocol import default_converter
from pytest_lsp import LanguageClient, client_capabilities

CURSOR = "‸"
PATIENCE_SECONDS = 60


@asynccontextmanager
async def started(*options, encoding="utf-16", client_name="visual-studio-code"):
    client = LanguageClient(converter_factory=default_converter)
    editor = Editor(client, encoding)
    client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda params: editor.receive(params))
    await client.start_io(sys.executable, "-m", "specengine", "lsp", *map(str, options))
    capabilities = client_capabilities(client_name)
    capabilities.general = types.GeneralClientCapabilities(position_encodings=[encoding])
    await client.initialize_session(types.InitializeParams(capabilities))
    try:
        yield editor
    finally:
        await client.shutdown_session()
        await client.stop()


class Editor:
    """A text that is given to it may mark the cursor."""

    def __init__(self, client, encoding):
        self.client, self.texts, self.versions = client, {}, {}
        self.published = {}
        """By URI, all that has come since the file was last typed in or closed."""
        self._counter = count(1)
        self._codec, self._unit = {"utf-16": ("utf-16-le", 2), "utf-8": ("utf-8", 1)}[encoding]

    def type(self, file, text):
        """Returns the cursor's position."""
        uri, clean, version = _uri(file), text.replace(CURSOR, ""), next(self._counter)
        self.published.pop(uri, None)
        if uri in self.texts:
            change = types.TextDocumentContentChangeWholeDocument(clean)
            document = types.VersionedTextDocumentIdentifier(version, uri)
            self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))
        else:
            item = types.TextDocumentItem(uri, "station", version, clean)
            self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        self.texts[uri], self.versions[uri] = clean, version
        lines = re.split(r"\r\n|\n", text.partition(CURSOR)[0])
        return types.Position(len(lines) - 1, len(lines[-1].encode(self._codec)) // self._unit)

    def close(self, file):
        del self.texts[_uri(file)], self.versions[_uri(file)]
        self.published.pop(_uri(file), None)
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(_document(file)))

    def receive(self, params):
        self.published.setdefault(params.uri, []).append(params)

    async def problems(self, file, until=None):
        """The first diagnostics of the file's present version, or the latest once they satisfy `until`.

        A save, a scenario or an edit of another file leaves the version as it is, so only `until` can wait for those.
        """
        uri, version = _uri(file), self.versions.get(_uri(file))
        async with asyncio.timeout(PATIENCE_SECONDS):
            while True:
                # Those of an earlier text may still have been on their way. A file that is not open has no version.
                own = [list(it.diagnostics) for it in self.published.get(uri, ()) if it.version == version]
                if own and (until is None or until(own[-1])):
                    return own[-1 if until else 0]
                await self.client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)

    async def check(self, file, text):
        self.type(file, text)
        return await self.problems(file)

    async def complete(self, file, text):
        params = types.CompletionParams(_document(file), self.type(file, text))
        return {item.label: item for item in await self.client.text_document_completion_async(params)}

    async def hover(self, file, text):
        return await self.client.text_document_hover_async(types.HoverParams(_document(file), self.type(file, text)))

    async def definition(self, file, text):
        params = types.DefinitionParams(_document(file), self.type(file, text))
        return await self.client.text_document_definition_async(params)

    async def outline(self, file):
        return await self.client.text_document_document_symbol_async(types.DocumentSymbolParams(_document(file)))

    async def format(self, file, text):
        self.type(file, text)
        params = types.DocumentFormattingParams(_document(file), types.FormattingOptions(2, True))
        return await self.client.text_document_formatting_async(params)

    def cut(self, text, span):
        """What lies before a range, in it and after it, counted as the protocol counts."""
        data, lines = text.encode(self._codec), re.split(r"(?<=\n)", text)
        start, end = (
            len("".join(lines[: at.line]).encode(self._codec)) + at.character * self._unit
            for at in (span.start, span.end)
        )
        return [part.decode(self._codec) for part in (data[:start], data[start:end], data[end:])]

    def marked(self, file, span):
        return self.cut(self.texts.get(_uri(file)) or file.read_text("utf-8"), span)[1]

    def applied(self, file, edit):
        before, _old, after = self.cut(self.texts[_uri(file)], edit.range)
        return before + edit.new_text + after


def _uri(file):
    return file if isinstance(file, str) else file.as_uri()


def _document(file):
    return types.TextDocumentIdentifier(_uri(file))
