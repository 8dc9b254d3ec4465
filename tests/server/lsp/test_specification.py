"""Rules of LSP 3.17 that the common editors do not exercise."""

from pathlib import Path

import pytest

from tests.client import Client, Failure, applied, span
from tests.support import write

LITERALS = {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}}


def test_an_unknown_value_of_an_enumeration_fails_nothing():
    abilities = {
        "documentSymbol": {"symbolKind": {"valueSet": [1, 27]}},
        "publishDiagnostics": {"tagSupport": {"valueSet": [1, 3]}},
        "hover": {"contentFormat": ["html", "markdown"]},
        "codeAction": LITERALS,
    }
    with Client(capabilities={"textDocument": abilities}, trace="compact") as client:
        uri = client.open("a.json", "[1 2]")
        (problem,) = client.diagnostics(uri)
        context = {"diagnostics": [problem | {"tags": [3], "severity": 5}], "triggerKind": 9}
        assert client.about(uri, "codeAction", range=problem["range"], context=context)[0]["title"] == "Insert ','"


def test_only_initialize_can_come_first_and_only_once():
    with Client(initialize=False) as client:
        client.open("a.json", "[1 2]")
        for method in ("workspace/symbol", "shutdown", "no/such"):
            with pytest.raises(Failure) as failure:
                client.ask(method, {"query": ""})
            assert failure.value.code == -32002
        client.ask("initialize", {"processId": None, "capabilities": {}})
        assert client.ask("workspace/symbol", {"query": ""}) == client.seen == []
        with pytest.raises(Failure) as failure:
            client.ask("initialize", {"processId": None, "capabilities": {}})
        assert failure.value.code == -32600


def test_a_client_without_literal_actions_gets_commands():
    with Client(capabilities={"workspace": {"applyEdit": True}}) as client:
        assert client.capabilities["codeActionProvider"] is True
        uri = client.open("a.json", "[1 2]")
        command = client.about(uri, "codeAction", range=span("[1 2]", 0, 5), context={"diagnostics": []})[0]
        assert (command.pop("title"), set(command)) == ("Insert ','", {"command", "arguments"})
        assert command["command"] in client.capabilities["executeCommandProvider"]["commands"]
        client.ask("workspace/executeCommand", command)
        asked = client.wait_for(lambda message: message.get("method") == "workspace/applyEdit")
        assert applied("[1 2]", asked["params"]["edit"]["changes"][uri]) == "[1, 2]"


@pytest.mark.parametrize("kinds", [["plaintext", "markdown"], ["markdown", "plaintext"]])
def test_hover_has_the_kind_of_markup_that_the_client_lists_first(kinds):
    with Client(capabilities={"textDocument": {"hover": {"contentFormat": kinds}}}) as client:
        found = client.about(client.open("a.lua", "local a"), "hover", position={"line": 0, "character": 6})
        assert found["contents"]["kind"] == kinds[0]


def test_localhost_is_this_machine():
    def local(path):
        return Path(path).absolute().as_uri().replace("file://", "file://localhost")

    write("lang/calc.grammar", 'language calc\ns = "a"\n')
    with Client(rootUri=local(".")) as client:
        assert len(client.diagnostics(client.open(local("a.calc"), "a a"))) == 1


@pytest.mark.parametrize(
    ("name", "language_id", "errors"),
    [
        ("settings.json", "jsonc", 0),
        ("tsconfig.base.json", "json", 0),
        (".vscode/tasks.json", "json", 0),
        ("settings.json", "json", 1),
        ("settings.json", "lua", 1),
    ],
)
def test_a_language_id_can_name_a_dialect_of_the_files_language(name, language_id, errors):
    with Client() as client:
        assert len(client.diagnostics(client.open(name, '{\n  // why\n  "a": 1\n}\n', language_id))) == errors
