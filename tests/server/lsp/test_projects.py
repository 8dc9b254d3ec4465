"""Names across files, open or not. In a text here, ‸ marks the cursor."""

import os
import shutil
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.client import Client, Failure, applied, position, span
from tests.projects import lay_out
from tests.support import write

CAPABILITIES = {
    "workspace": {
        "workspaceEdit": {"documentChanges": True, "resourceOperations": ["rename"]},
        "didChangeWatchedFiles": {"dynamicRegistration": True},
    },
    "textDocument": {"hover": {"contentFormat": ["markdown"]}, "publishDiagnostics": {"tagSupport": {"valueSet": [1]}}},
}
ORDER = "package shop;\n// What was <b>bought</b>.\nmessage Order { message Line { } }\n"
BILL = 'import "shop/order.proto";\nmessage Bill { /* 😀 */ shop.Order.‸Line line = 1; }\n'
OTHER = 'import "shop/order.proto";\r\nmessage Other { /* 😀 */ .shop.Order.Line line = 1; }\r\n'
FILES = {"bill.proto": BILL, "shop/order.proto": ORDER, "other.proto": OTHER}


def uri_of(name):
    return Path(name).absolute().as_uri()


def saved(name):
    return Path(name).read_bytes().decode()


class Editor(Client):
    def __init__(self, files, grammar=None, capabilities=CAPABILITIES, **more):
        name, offset = lay_out(files, grammar)
        super().__init__(capabilities=capabilities, **more)
        if name:
            self.text = saved(name)
            self.uri, self.cursor = self.open(name, self.text), position(self.text, offset)

    def here(self, method, **params):
        return self.about(self.uri, method, position=self.cursor, **params)

    def until(self, name, *messages):
        """Wait until a file has just these problems."""

        def fits(message):
            params = message.get("params") or {}
            shown = [found["message"] for found in params.get("diagnostics", ())]
            is_alike = len(shown) == len(messages) and all(map(str.__contains__, shown, messages))
            return params.get("uri") == uri_of(name) and is_alike

        found = self.wait_for(fits)["params"]["diagnostics"]
        self.seen = [message for message in self.seen if (message.get("params") or {}).get("uri") != uri_of(name)]
        return found

    @contextmanager
    def on_disk(self, name):
        yield
        self.tell("workspace/didChangeWatchedFiles", {"changes": [{"uri": uri_of(name), "type": 2}]})


def test_definition_references_hover_links_and_symbols():
    with Editor(FILES) as editor:
        line = span(ORDER, ORDER.index("Line"), ORDER.index("Line") + 4)
        assert editor.here("definition") == [{"uri": uri_of("shop/order.proto"), "range": line}]
        found = editor.here("references", context={"includeDeclaration": False})
        assert [place["uri"] for place in found] == [uri_of("bill.proto"), uri_of("other.proto")]
        editor.cursor = position(editor.text, editor.text.index("Order"))
        assert editor.here("hover")["contents"]["value"].split("\n\n")[1:] == [
            r"What was \<b\>bought\</b\>.",
            "type, defined on line 3 of shop/order.proto",
        ]
        link = {"range": span(BILL, 8, 24), "target": uri_of("shop/order.proto")}
        assert editor.about(editor.uri, "documentLink") == [link]
        symbols = editor.ask("workspace/symbol", {"query": "Line"})
        assert sorted((s["name"], s["containerName"]) for s in symbols) == [
            ("Line", "Order"),
            ("line", "Bill"),
            ("line", "Other"),
        ]


def test_a_rename_edits_unsaved_texts_and_files_that_no_one_told_of():
    with Editor(FILES) as editor:
        editor.here("prepareRename")
        unsaved = "\n" + ORDER.replace("{ } }", "{ } Line first = 1; }")
        editor.open("shop/order.proto", unsaved)
        write("new.proto", OTHER.replace("Other", "New"))
        changes = {
            change["textDocument"]["uri"]: change for change in editor.here("rename", newName="Item")["documentChanges"]
        }
        texts = {name: saved(name) for name in ("bill.proto", "other.proto", "new.proto")} | {
            "shop/order.proto": unsaved
        }
        assert len(changes) == len(texts)
        for name, text in texts.items():
            assert applied(text, changes[uri_of(name)]["edits"]) == text.replace("Line", "Item")
        assert [changes[uri_of(name)]["textDocument"]["version"] for name in texts] == [1, None, None, 1]


def test_a_modules_files_are_renamed_with_it_if_the_client_can():
    files = {"M.mod": "MODULE M; IMPORT ‸A; END M.", "A.def": "DEFINITION MODULE A; END A."}
    with Editor(files) as editor:
        move = {"kind": "rename", "oldUri": uri_of("A.def"), "newUri": uri_of("B.def")}
        assert editor.here("rename", newName="B")["documentChanges"][-1] == move
    with Editor(files, capabilities={}) as editor, pytest.raises(Failure, match="this editor cannot"):
        editor.here("rename", newName="B")


def test_from_a_call_to_the_declaration_and_to_the_implementation():
    files = {
        "M.mod": "MODULE M; FROM A IMPORT P; BEGIN P‸(1, 2) END M.",
        "A.def": "DEFINITION MODULE A;\n(* Does it. *)\nPROCEDURE P(a: CHAR; b: CHAR); END A.",
        "A.mod": "IMPLEMENTATION MODULE A; PROCEDURE P(a: CHAR; b: CHAR); END P; END A.",
    }
    with Editor(files) as editor:
        assert [editor.here(way)[0]["uri"] for way in ("definition", "implementation")] == [
            uri_of("A.def"),
            uri_of("A.mod"),
        ]
        editor.cursor["character"] += 3
        found = editor.here("signatureHelp")
        parameters = [{"label": "a: CHAR"}, {"label": "b: CHAR"}]
        assert found["signatures"] == [
            {"label": "P(a: CHAR; b: CHAR)", "parameters": parameters, "documentation": "Does it."}
        ]
        assert found["activeParameter"] == 1


def test_an_edit_reaches_the_files_that_depend_on_it_open_or_not():
    with Editor(FILES) as editor:
        uri = editor.open("shop/order.proto", ORDER)
        editor.change(uri, ORDER.replace("Line", "Lime"))
        for name in ("bill.proto", "other.proto"):
            editor.until(name, "'Order' has no 'Line'; did you mean 'Lime'?")
        editor.tell("textDocument/didClose", {"textDocument": {"uri": uri}})
        for name in ("bill.proto", "other.proto"):
            editor.until(name)


def test_files_that_are_deleted_made_moved_and_switched():
    with Editor(FILES) as editor:
        with editor.on_disk("shop"):
            os.rename("shop", "store")
        editor.until("other.proto", "did you mean 'store/order.proto'?")
        with editor.on_disk("other.proto"):
            os.remove("other.proto")
        editor.until("other.proto")
        with editor.on_disk("shop"):
            shutil.rmtree("store")
            write("shop/order.proto", 'import "bill.proto";\n' + ORDER + "message M {")
        editor.until("bill.proto", "leads back here")
        editor.until("shop/order.proto", "leads back here", "missing '}'")


def test_a_client_that_tells_of_no_file_and_pulls_is_served_too():
    with Editor(FILES, capabilities={"textDocument": {"diagnostic": {}}}) as editor:
        assert editor.about(editor.uri, "diagnostic")["items"] == []
        write("shop/order.proto", "package shop;")
        editor.until("other.proto", "has no 'Order'")
        assert len(editor.about(editor.uri, "diagnostic")["items"]) == 1
        editor.open("other.proto", OTHER)
        editor.until("other.proto")


def test_a_workspaces_own_language_is_checked_before_any_file_is_opened_and_follows_its_grammar():
    with Editor({"a.sm": "events e;", "b.sm": "events f, e;"}, "machines") as editor:
        (found,) = editor.until("b.sm", "already defined")
        assert (found["code"], found["severity"]) == ("duplicate", 1)
        assert found["relatedInformation"][0]["location"] == {"uri": uri_of("a.sm"), "range": span("events e", 7, 8)}
        with editor.on_disk("machines.grammar"):
            write("machines.grammar", saved("machines.grammar").replace("event, unique", "event"))
        editor.until("b.sm")


def test_roots_are_followed_when_the_configuration_changes():
    with Editor({"a.proto": '‸import "b.proto"; message A { B b = 1; }', "lib/b.proto": "message B { }"}) as editor:
        editor.until("a.proto", "there is no file")
        with editor.on_disk("parsemend.toml"):
            write("parsemend.toml", 'roots = ["lib"]')
        editor.until("a.proto")


def test_an_unused_name_is_faded_until_another_file_uses_it():
    with Editor({"a.sm": "events ‸e;"}, "machines") as editor:
        (found,) = editor.until("a.sm", "never used")
        assert (found["severity"], found["tags"]) == (4, [1])
        editor.open("b.sm", "machine m { state s { on e goto s; } }")
        editor.until("a.sm")


def test_a_quick_fix_and_a_completion_add_the_import():
    with Editor({**FILES, "bill.proto": "message Bill { Order‸ order = 1; }\n"}) as editor:
        expected = 'import "shop/order.proto";\nmessage Bill { shop.Order order = 1; }\n'
        editor.until("bill.proto", "not imported")
        where = {"start": editor.cursor, "end": editor.cursor}
        (fix,) = editor.about(editor.uri, "codeAction", range=where, context={"diagnostics": []})
        assert applied(editor.text, fix["edit"]["documentChanges"][0]["edits"]) == expected
        (item,) = [item for item in editor.here("completion")["items"] if item["label"] == "Order"]
        assert applied(editor.text, [item["textEdit"], *item["additionalTextEdits"]]) == expected
        assert item["documentation"] == "What was <b>bought</b>."


@pytest.mark.parametrize(("marked", "labels"), [("v.‸", ["x"]), ("v.x := 1.‸", []), ("1:‸", []), ("end.‸", [])])
def test_a_sign_brings_up_only_members(marked, labels):
    with Editor({"a.pas": f"program p; var v: record x: real end; begin {marked}"}) as editor:
        found = editor.here("completion", context={"triggerKind": 2, "triggerCharacter": marked[-2]})
        assert [item["label"] for item in found] == labels


SLOW_DISK = """
import os, sys, time
from parsemend_cli.main import main
from parsemend_lsp import indexer

def read_slowly(language, path, read=indexer.read_saved):
    while path.endswith("slow.sm") and not os.path.exists("go"):
        time.sleep(0.01)
    return read(language, path)

indexer.read_saved = read_slowly
sys.exit(main())
"""


def test_keys_are_answered_while_files_are_indexed_and_names_are_judged_afterwards():
    files = {"a.sm": "‸machine a { state s { run slow; run gone; } }", "slow.sm": "machine slow { }"}
    capabilities = {**CAPABILITIES, "window": {"workDoneProgress": True}}
    with Editor(files, "machines", capabilities, command=[sys.executable, "-P", "-c", SLOW_DISK]) as editor:
        editor.wait_for(lambda message: "Indexing the machines files" in str(message))
        assert "of" in editor.wait_for(lambda message: "'report'" in str(message))["params"]["value"]["message"]
        editor.change(editor.uri, editor.text.replace("slow;", "slow"))
        editor.until("a.sm", "missing ';'")
        write("go", "")
        editor.until("a.sm", "missing ';'", "'gone' is not defined")


def test_a_file_that_is_closed_unsaved_is_gone_at_once():
    with Editor({}) as editor:
        editor.diagnostics(uri := editor.open("A.def", "DEFINITION MODULE A; END A."))
        editor.tell("textDocument/didClose", {"textDocument": {"uri": uri}})
        found, *_ = editor.diagnostics(editor.open("M.mod", "MODULE M; FROM A IMPORT b; END M."))
        assert found["message"].startswith("there is no module 'A'")
