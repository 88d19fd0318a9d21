"""The language server, through a real client."""

import asyncio
import itertools
import sys
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types
from lsprotocol.types import Position

from indentation.editing.documents import TOKEN_TYPES, Document

pytestmark = pytest.mark.asyncio(loop_scope="module")
COMMAND = [sys.executable, "-m", "indentation", "serve", f"{Path(__file__).with_name('served.py')}:program"]
NUMBERS = itertools.count()


@pytest_lsp.fixture(config=pytest_lsp.ClientServerConfig(server_command=COMMAND), scope="module", loop_scope="module")
async def client(lsp_client: pytest_lsp.LanguageClient):
    await lsp_client.initialize_session(types.InitializeParams(types.ClientCapabilities()))
    yield
    await lsp_client.shutdown_session()


async def published(client):
    return await asyncio.wait_for(client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS), 30)


async def opened(client, text):
    uri = f"file:///{next(NUMBERS)}.say"
    client.text_document_did_open(types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "say", 0, text)))
    await published(client)
    return types.TextDocumentIdentifier(uri)


def change(client, file, version, text):
    named = types.VersionedTextDocumentIdentifier(version, file.uri)
    changes = [types.TextDocumentContentChangeWholeDocument(text)]
    client.text_document_did_change(types.DidChangeTextDocumentParams(named, changes))


async def test_diagnostics_are_placed_as_an_editor_counts(client):
    file = await opened(client, '\f\r\nif a:\r\n\tsay "😀" oops\r\n\tsay 1\r\nsay')
    assert [str(one.range) for one in client.diagnostics[file.uri]] == ["2:10-2:14", "4:3-4:3"]
    change(client, file, 1, "say 1")
    assert not (await published(client)).diagnostics


async def test_semantic_tokens(client):
    file = await opened(client, 'say "😀" 1 /* a\r\n  b */\r\nif ?')
    data = (await client.text_document_semantic_tokens_full_async(types.SemanticTokensParams(file))).data
    assert [(*data[at : at + 3], TOKEN_TYPES[data[at + 3]]) for at in range(0, len(data), 5)] == [
        *[(0, 0, 3, "keyword"), (0, 4, 4, "string"), (0, 5, 1, "number"), (0, 2, 4, "comment"), (1, 2, 4, "comment")],
        *[(1, 0, 2, "keyword"), (0, 3, 1, "operator")],
    ]


async def test_completion_replaces_the_half_typed_word(client):
    file = await opened(client, 'if a:\n  say "😀"\nel')
    found = await client.text_document_completion_async(types.CompletionParams(file, Position(2, 2)))
    assert [(item.label, str(item.text_edit.range)) for item in found.items] == [("else", "2:0-2:2")]


async def test_folding_and_selection(client):
    file = await opened(client, "# a\n# b\nif a:\n  say 1\n  if b:\n    say 2\nsay 3")
    folds = await client.text_document_folding_range_async(types.FoldingRangeParams(file))
    assert [(fold.start_line, fold.end_line) for fold in folds] == [(0, 1), (2, 5), (4, 5)]
    (selection,) = await client.text_document_selection_range_async(types.SelectionRangeParams(file, [Position(5, 5)]))
    ranges = []
    while selection:
        ranges.append(str(selection.range))
        selection = selection.parent
    assert ranges == ["5:4-5:7", "5:4-5:9", "4:2-5:9", "2:0-5:9", "0:0-6:5"]


@pytest.mark.parametrize(
    ("text", "margin"), [("if a:\n\tif b:\n", "\t\t"), ("if a:\n   say 1\n ", "   "), ("if a:\r\n", "  ")]
)
async def test_a_new_line_is_indented_as_the_file_is(client, text, margin):
    file, line, options = await opened(client, text), text.count("\n"), types.FormattingOptions(2, True)
    params = types.DocumentOnTypeFormattingParams(file, Position(line, 0), "\n", options)
    (edit,) = await client.text_document_on_type_formatting_async(params)
    assert (edit.new_text, str(edit.range)) == (margin, f"{line}:0-{line}:{len(text.rpartition(chr(10))[2])}")


async def test_a_callback_that_prints_reads_or_exits_does_no_harm(client):
    file = await opened(client, 'say "print"')
    assert not client.diagnostics[file.uri]
    for version, (action, raised) in enumerate([("read", "EOFError"), ("exit", "SystemExit: 3")], 1):
        change(client, file, version, f'say "{action}"')
        (diagnostic,) = (await published(client)).diagnostics
        assert raised in diagnostic.message and "served.py, line" in diagnostic.message
        assert await client.text_document_folding_range_async(types.FoldingRangeParams(file)) is None
    change(client, file, 3, "say 1")
    assert not (await published(client)).diagnostics


async def test_quick_edits_get_one_answer_and_closing_clears_it(client):
    file = await opened(client, "")
    for version in range(1, 201):  # to parse each would take longer than `published` waits
        change(client, file, version, f'say "slow"\nsay {version} oops')
    while (found := await published(client)).version != 200:
        pass
    assert len(found.diagnostics) == 1
    client.text_document_did_close(types.DidCloseTextDocumentParams(file))
    assert not (await published(client)).diagnostics


@pytest.mark.parametrize(("encoding", "width"), [("utf-8", 6), ("utf-16", 3), ("utf-32", 2)])
async def test_each_encoding_of_positions(encoding, width):
    document = Document(None, frozenset(), "a\ré😀b\n", encoding)
    assert document.position(4) == Position(1, width) and document.index(Position(1, width)) == 4
    assert (document.index(Position(1, 99)), document.index(Position(9, 0))) == (5, 6)
