"""A language server for a parser, on pygls."""

import asyncio
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import BinaryIO, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified
from pygls.lsp.server import LanguageServer

from .. import __version__
from ..parser import Parser
from .crashes import describe_crash
from .documents import TOKEN_TYPES, Document

T = TypeVar("T")


class _Crash(Exception):
    """The grammar's own code raised something."""


class _Server(LanguageServer):
    """All parsing is done in one other thread, so that edits keep arriving, and outdate the work that waits."""

    def __init__(self, parser: Parser[object], switches: frozenset[str]) -> None:
        super().__init__("indentation", __version__, text_document_sync_kind=types.TextDocumentSyncKind.Full)
        self.parser, self.switches = parser, switches
        self.documents: dict[str, Document] = {}
        self.worker = ThreadPoolExecutor(max_workers=1)
        self.checks: set[asyncio.Task[None]] = set()  # the loop itself holds tasks only weakly

    def update(self, uri: str, version: int) -> None:
        text = self.workspace.get_text_document(uri).source
        encoding = types.PositionEncodingKind(self.workspace.position_encoding or "utf-16").value
        document = self.documents[uri] = Document(self.parser, self.switches, text, encoding)
        task = asyncio.create_task(self.check(uri, document, version))
        self.checks.add(task)
        task.add_done_callback(self.checks.discard)

    async def check(self, uri: str, document: Document, version: int) -> None:
        try:
            found = await self.work(uri, document, Document.diagnostics)
        except JsonRpcContentModified:
            return
        except _Crash as crash:
            found = [types.Diagnostic(document.range(0, 0), str(crash), types.DiagnosticSeverity.Error)]
        if self.documents.get(uri) is document:
            self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, found, version))

    async def work(self, uri: str, document: Document, job: Callable[[Document], T]) -> T:
        def unless_stale() -> T:
            if self.documents.get(uri) is not document:
                raise JsonRpcContentModified
            try:
                return job(document)
            except BaseException as error:  # a callback may even call `sys.exit`
                traceback.print_exc()
                raise _Crash(describe_crash(error)) from None

        return await asyncio.get_running_loop().run_in_executor(self.worker, unless_stale)

    async def answer(self, named: types.TextDocumentIdentifier, job: Callable[[Document], T]) -> T | None:
        document = self.documents.get(named.uri)
        try:
            return await self.work(named.uri, document, job) if document else None
        except _Crash:  # the diagnostics say so
            return None


def serve(parser: Parser[object], switches: frozenset[str], requests: BinaryIO, answers: BinaryIO) -> None:
    server = _Server(parser, switches)

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: types.DidOpenTextDocumentParams) -> None:
        server.update(params.text_document.uri, params.text_document.version)

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: types.DidChangeTextDocumentParams) -> None:
        server.update(params.text_document.uri, params.text_document.version)

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        server.documents.pop(params.text_document.uri, None)
        server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(params.text_document.uri, []))

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, types.SemanticTokensLegend(TOKEN_TYPES, []))
    async def colours(params: types.SemanticTokensParams) -> types.SemanticTokens | None:
        return await server.answer(params.text_document, Document.semantic_tokens)

    @server.feature(types.TEXT_DOCUMENT_COMPLETION)
    async def completion(params: types.CompletionParams) -> types.CompletionList | None:
        return await server.answer(params.text_document, lambda document: document.completions(params.position))

    @server.feature(types.TEXT_DOCUMENT_FOLDING_RANGE)
    async def folds(params: types.FoldingRangeParams) -> list[types.FoldingRange] | None:
        return await server.answer(params.text_document, Document.folding_ranges)

    @server.feature(types.TEXT_DOCUMENT_SELECTION_RANGE)
    async def selections(params: types.SelectionRangeParams) -> list[types.SelectionRange] | None:
        places = params.positions
        return await server.answer(params.text_document, lambda document: [*map(document.selection_range, places)])

    @server.feature(types.TEXT_DOCUMENT_ON_TYPE_FORMATTING, types.DocumentOnTypeFormattingOptions("\n"))
    async def new_line(params: types.DocumentOnTypeFormattingParams) -> list[types.TextEdit] | None:
        line = params.position.line
        return await server.answer(params.text_document, lambda document: document.indentation(line, params.options))

    try:
        server.start_io(requests, answers)
    finally:
        server.worker.shutdown(wait=False, cancel_futures=True)
