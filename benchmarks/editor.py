"""The language server on a Python file of 2,000 lines, as an editor sees it. Needs the `server` extra."""

import ast
import asyncio
import os
import re
import statistics
import sys
import sysconfig
import time
from collections.abc import Awaitable, Callable
from pathlib import Path

from lsprotocol import types
from pygls.lsp.client import LanguageClient

_LINES = 2000
_EDITS = 15
_FILE = types.TextDocumentIdentifier("file:///sample.py")
_DEMOS = Path(__file__).parents[1] / "demos"


def _sample() -> list[str]:
    """The standard library's argparse, up to the first function that ends on line 2,000 or later."""
    lines = Path(sysconfig.get_path("stdlib"), "argparse.py").read_text(encoding="utf-8").splitlines(keepends=True)
    functions = (node for node in ast.walk(ast.parse("".join(lines))) if isinstance(node, ast.FunctionDef))
    return lines[: min(end for node in functions if (end := node.end_lineno or 0) >= _LINES)]


class _Session:
    def __init__(self) -> None:
        self.client = LanguageClient("benchmark", "1")
        self.version = 0
        self.published: asyncio.Queue[types.PublishDiagnosticsParams] = asyncio.Queue()

        @self.client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        def publish(params: types.PublishDiagnosticsParams) -> None:
            self.published.put_nowait(params)

    async def open(self, text: str) -> None:
        environment = {**os.environ, "PYTHONPATH": os.pathsep.join([str(_DEMOS.parent), str(_DEMOS)])}
        await self.client.start_io(
            sys.executable, "-m", "indentation", "serve", "python_syntax:module", env=environment
        )
        await self.client.initialize_async(types.InitializeParams(types.ClientCapabilities()))
        item = types.TextDocumentItem(_FILE.uri, "python", self.version, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        await self.published.get()

    async def edit(self, text: str, errors: int) -> None:
        self.version += 1
        named = types.VersionedTextDocumentIdentifier(self.version, _FILE.uri)
        changes = [types.TextDocumentContentChangeWholeDocument(text)]
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(named, changes))
        if len((await self.published.get()).diagnostics) != errors:
            sys.exit(f"the server did not report {errors} errors")

    async def close(self) -> None:
        await self.client.shutdown_async(None)
        self.client.exit(None)
        await self.client.stop()  # type: ignore[no-untyped-call]


async def _measure(lines: list[str]) -> dict[str, list[float]]:
    session, times = _Session(), dict[str, list[float]]()

    async def timed(name: str, job: Callable[[], Awaitable[object]]) -> None:
        start = time.perf_counter()
        await job()
        times.setdefault(name, []).append(time.perf_counter() - start)

    async def edit_line(row: int) -> None:
        def with_ending(ending: str) -> str:
            return "".join([*lines[:row], lines[row].rstrip() + ending, *lines[row + 1 :]])

        client, sound = session.client, with_ending(" + 1\n")
        place = types.Position(row, len(lines[row].rstrip()) + len(" + "))
        await timed("an edit that breaks a line, to diagnostics", lambda: session.edit(with_ending(" +\n"), errors=1))
        await timed("an edit that mends it, to diagnostics", lambda: session.edit(sound, errors=0))
        await timed("completion", lambda: client.text_document_completion_async(types.CompletionParams(_FILE, place)))
        await timed(
            "colours", lambda: client.text_document_semantic_tokens_full_async(types.SemanticTokensParams(_FILE))
        )
        start = time.perf_counter()
        ast.parse(sound)
        times.setdefault("ast.parse", []).append(time.perf_counter() - start)

    await timed("starting, to the first diagnostics", lambda: session.open("".join(lines)))
    try:
        rows = [row for row, line in enumerate(lines) if re.fullmatch(r" +return \w+\n", line)]
        for row in rows[:: max(1, len(rows) // _EDITS)]:
            await edit_line(row)
    finally:
        await session.close()
    return times


def editor() -> None:
    lines = _sample()
    medians = {name: statistics.median(times) for name, times in asyncio.run(_measure(lines)).items()}
    peer = medians.pop("ast.parse")
    print(f"\nThe language server on {len(lines):,} lines of Python: medians, and as a ratio to ast.parse")
    for name, seconds in medians.items():
        print(f"  {name:46}{seconds * 1000:8.0f} ms{seconds / peer:8.1f}")
