"""Error, quick-fix and format, with the capabilities of real editors."""

from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

from tests.client import applied
from tests.support import PARSEMEND

STORIES = {
    "a.lua": ('s="😀" if s print(s) end', "missing 'then' after 's'", 's = "😀"\nif s then\n  print(s)\nend\n'),
    "a.json": ('{"é":1 "b":2}', "missing ',' after '1'", '{ "é": 1, "b": 2 }\n'),
    "a.xpl": ("DO;A=B+C\nEND;", "missing ';' after 'C'", "DO;\n  A = B + C;\nEND;\n"),
    "a.mpas": (
        "program p;bgein a:=1 end.",
        "unexpected 'bgein'; did you mean 'begin'?",
        "program p;\nbegin\n  a := 1\nend.\n",
    ),
    "a.krn": ("{new a,a←(1+2,out←a}", "missing ')' to close the '(' on line 1", "{new a, a ← (1 + 2), out ← a}\n"),
    "a.a68": ("IF a THEN print(1) IF", None, "IF a THEN\n  print(1)\nFI\n"),
}


@pytest_lsp.fixture(
    params=["neovim@v0.11.0", "visual-studio-code", "emacs"],
    config=ClientServerConfig(server_command=[*PARSEMEND, "serve"]),
)
async def editor(request, lsp_client: LanguageClient):
    @lsp_client.feature(types.CLIENT_REGISTER_CAPABILITY)
    def register(params):
        return None

    params = types.InitializeParams(capabilities=client_capabilities(request.param))
    lsp_client.server = (await lsp_client.initialize_session(params)).capabilities
    yield
    await lsp_client.shutdown_session()


def edited(client, text, edits):
    def plain(at):
        return {"line": at.line, "character": at.character}

    listed = [
        {"range": {"start": plain(e.range.start), "end": plain(e.range.end)}, "newText": e.new_text} for e in edits
    ]
    return applied(text, listed, client.server.position_encoding)


async def problems(client, uri):
    if client.server.diagnostic_provider:
        params = types.DocumentDiagnosticParams(types.TextDocumentIdentifier(uri))
        return list((await client.text_document_diagnostic_async(params)).items)
    await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    return list(client.diagnostics[uri])


@pytest.mark.asyncio
async def test_error_quick_fix_and_format(editor):
    for name, (text, message, wanted) in STORIES.items():
        uri = Path(name).absolute().as_uri()
        document = types.TextDocumentIdentifier(uri)
        editor.text_document_did_open(types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "text", 1, text)))
        (problem,) = await problems(editor, uri)
        assert problem.code
        assert message in (None, problem.message)

        params = types.CodeActionParams(document, problem.range, types.CodeActionContext([problem]))
        (fix,) = (action for action in await editor.text_document_code_action_async(params) if action.is_preferred)
        text = edited(editor, text, fix.edit.changes[uri] if fix.edit.changes else fix.edit.document_changes[0].edits)
        change = types.TextDocumentContentChangeWholeDocument(text)
        editor.text_document_did_change(
            types.DidChangeTextDocumentParams(types.VersionedTextDocumentIdentifier(2, uri), [change])
        )
        assert await problems(editor, uri) == []

        params = types.DocumentFormattingParams(document, types.FormattingOptions(2, True))
        assert edited(editor, text, await editor.text_document_formatting_async(params)) == wanted
    assert bool(editor.diagnostics) != bool(editor.server.diagnostic_provider), "it pushes or answers pulls, never both"
