import subprocess
import sys
from io import BytesIO
from random import Random

import pytest

from parsemend_lsp.transport import Connection
from tests.client import PATIENCE, Client, Failure, applied, span
from tests.support import ROUNDS, bundled, formatted, sample

AT_A_PLACE = ["completion", "hover", "definition", "documentHighlight", "prepareRename"]
ON_THE_WHOLE = ["documentSymbol", "foldingRange", "semanticTokens/full"]
OPTIONS = {"tabSize": 2, "insertSpaces": True}


@pytest.fixture
def client():
    with Client() as client:
        yield client
        assert client.diagnostics(client.open("last.json", "[1 2]")), "the server still works"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
def test_random_edits_leave_the_server_with_the_same_text(encoding):
    random, language, text = Random(1), bundled("lua"), "local s = 'é😀'\nif s then\f print(s) end\n"
    pieces = ["é", "😀", "\u2028", "\x85", "\f", "\n", "\r\n", "\r", " ", "x", "'", "(", "end", "--", " a = 1 "]
    with Client(capabilities={"general": {"positionEncodings": [encoding]}}) as client:
        assert client.capabilities["positionEncoding"] == encoding
        uri = client.open("a.lua", text)
        for _ in range(60 * ROUNDS):
            for _ in range(random.randint(1, 4)):
                places = [at for at in range(len(text) + 1) if text[at - 1 : at + 1] != "\r\n"]
                start = random.choice(places)
                end, new = random.choice([at for at in places if start <= at < start + 9]), random.choice(["", *pieces])
                client.change(uri, new, span(text, start, end, encoding))
                text = text[:start] + new + text[end:]
            problems = language.problems(language.parse(text))
            fresh = [(span(text, p.start, p.end, encoding), p.message) for p in problems]
            assert [(d["range"], d["message"]) for d in client.diagnostics(uri)] == fresh
            assert applied(text, client.about(uri, "formatting", options=OPTIONS), encoding) == formatted(
                language, text
            )


def test_invalid_messages(client):
    client.send_bytes(b"{not json")
    client.send_bytes(b"[]")
    client.tell("textDocument/didOpen", {"textDocument": 5})
    for method, params, code in [
        ("textDocument/hover", {"position": "x"}, -32602),
        ("parsemend/tree", None, -32602),
        ("no/such", {}, -32601),
    ]:
        with pytest.raises(Failure) as failure:
            client.ask(method, params)
        assert failure.value.code == code


def test_unknown_documents_and_languages(client):
    far = {"line": 99, "character": 99}
    client.tell(
        "textDocument/didChange", {"textDocument": {"uri": "file:///no.lua", "version": 2}, "contentChanges": []}
    )
    for uri in ("file:///no.lua", client.open("a.unknown", "?")):
        assert [client.about(uri, method, position=far) for method in AT_A_PLACE] == [None] * len(AT_A_PLACE)


@pytest.mark.parametrize("name", ["lua", "xpl", "algol68", "json", "mini-pascal", "grammar"])
def test_every_feature_answers_anywhere_in_any_text(client, name):
    random = Random(1)
    for text in ["", "\ud800 '\udfff", "(((", sample(name)[:400], sample(name)[200:500]]:
        uri = client.open(f"untitled:Untitled-{len(text)}", text, name)
        assert all(problem["code"] != "internal" for problem in client.diagnostics(uri))
        for method in ON_THE_WHOLE:
            assert client.about(uri, method) is not None
        for _ in range(12):
            at = {"line": random.choice([0, 1, 5, 9, 2**31 - 1]), "character": random.choice([0, 1, 4, 9, 2**31 - 1])}
            client.about(uri, "onTypeFormatting", position=at, ch="\n", options=OPTIONS)
            client.about(uri, "rangeFormatting", range={"start": at, "end": at}, options=OPTIONS)
            assert client.about(uri, "selectionRange", positions=[at])[0]["range"]
            for method in AT_A_PLACE:
                try:
                    client.about(uri, method, position=at)
                except Failure as failure:
                    assert (method, failure.code) == ("prepareRename", -32803), failure


def test_the_language_comes_from_the_name_and_else_from_the_id(client):
    assert client.diagnostics(client.open("a.lua", "x = 1", "json")) == []
    assert client.diagnostics(client.open("script", "x = 1", "json"))


def test_outdated_work_is_dropped_and_a_cancelled_request_is_answered(client):
    text = sample("lua") * 300
    uri = client.open("a.lua", "")
    client.diagnostics(uri)
    client.change(uri, "do " + text.replace("return M", "end do") + " end")
    requests = [
        client.start("textDocument/formatting", {"textDocument": {"uri": uri}, "options": OPTIONS}) for _ in range(8)
    ]
    for number in requests:
        client.tell("$/cancelRequest", {"id": number})
    for _ in range(50):
        client.change(uri, "x", span("", 0, 0))
    client.diagnostics(uri)
    assert sum(message.get("method") == "textDocument/publishDiagnostics" for message in client.seen) < 25
    with pytest.raises(Failure, match="cancelled"):
        client.answer(requests[-1])


def test_a_fault_in_one_feature_is_logged_and_answered(caplog):
    connection, output = Connection.make(), BytesIO()
    connection.handlers = {"bad": lambda _: 1 / 0, "good": lambda _: "fine"}
    bodies = [b'{"jsonrpc":"2.0","id":%d,"method":"%s"}' % pair for pair in [(1, b"bad"), (2, b"good")]]
    connection.listen(BytesIO(b"".join(b"Content-Length: %d\r\n\r\n%s" % (len(body), body) for body in bodies)), output)
    assert b"-32603" in output.getvalue()
    assert b'"fine"' in output.getvalue()
    assert "ZeroDivisionError" in caplog.text


def test_it_exits_when_asked_when_its_input_ends_and_when_its_client_dies():
    with Client() as client:
        client.ask("shutdown", None)
        client.tell("exit", None)
        assert client.process.wait(PATIENCE) == 0
    with Client() as client:
        client.process.stdin.close()
        assert client.process.wait(PATIENCE) == 1
    editor = subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE)
    with Client(processId=editor.pid) as client:
        editor.communicate(b"\n")
        assert client.process.wait(PATIENCE) == 1
