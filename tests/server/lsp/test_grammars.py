"""A user's own language, while its grammar is being typed."""

import os
from pathlib import Path

from tests.client import Client, applied, span
from tests.support import cli, write

GRAMMAR = 'language calc files "*.calc"\ntoken NUMBER = /\\d+/\nprogram = ("print" NUMBER ";")*\n'


def test_errors_follow_the_grammar_and_its_last_good_tables_serve():
    write("calc.grammar", GRAMMAR)
    with Client() as client:
        grammar, program = client.open("calc.grammar", GRAMMAR), client.open("a.calc", "show 1;")
        assert client.diagnostics(program)
        client.change(grammar, GRAMMAR.replace("print", "show"))
        assert client.diagnostics(program, lambda found: not found) == []

        broken = GRAMMAR.replace('" NUMBER', '" NUMBRE')
        client.change(grammar, broken)
        (fault,) = client.diagnostics(grammar, bool)
        assert fault["message"].endswith("did you mean 'NUMBER'?")
        client.change(program, "show 1")
        problem, sign = client.diagnostics(program)
        assert (problem["message"], sign["code"], sign["severity"]) == ("missing ';' after '1'", "old-grammar", 3)
        assert sign["relatedInformation"][0]["location"] == {"uri": grammar, "range": fault["range"]}

        (fix,) = client.about(grammar, "codeAction", range=span(broken, 0, len(broken)), context={"diagnostics": []})
        assert applied(broken, fix["edit"]["changes"][grammar]) == GRAMMAR


def test_a_grammar_that_is_made_changed_or_deleted_on_disk():
    with Client() as client:
        program = client.open("a.calc", "print 1")
        assert client.diagnostics(program) == []
        write("lang/calc.grammar", GRAMMAR)
        client.tell("workspace/didChangeWatchedFiles", {"changes": []})
        assert client.diagnostics(program, bool)
        os.remove("lang/calc.grammar")
        client.tell("workspace/didChangeWatchedFiles", {"changes": []})
        client.change(program, "print ;")
        assert "missing" in client.diagnostics(program)[0]["message"]


def test_each_workspace_folder_has_its_own():
    write("one/calc.grammar", GRAMMAR)
    write("two/calc.grammar", GRAMMAR.replace("print", "show"))
    folders = [{"uri": Path(name).absolute().as_uri(), "name": name} for name in ("one", "two")]
    with Client(workspaceFolders=folders) as client:
        assert [len(client.diagnostics(client.open(f"{name}/a.calc", "show 1;"))) for name in ("one", "two")] == [1, 0]


def test_a_long_build_shows_progress_and_holds_up_no_other_file():
    from tests.support import ROOT

    write("iso.grammar", (ROOT / "examples/iso-pascal/iso-pascal.grammar").read_text("utf-8") + 'files "*.iso"\n')
    with Client(capabilities={"window": {"workDoneProgress": True}}) as client:
        slow, quick = client.open("a.iso", "program"), client.open("a.json", "[1 2]")
        assert client.diagnostics(quick)
        assert not any(message.get("params", {}).get("uri") == slow for message in client.seen)
        assert client.diagnostics(slow)
        assert "iso.grammar" in client.wait_for(lambda m: m.get("method") == "$/progress")["params"]["value"]["title"]


ACTIONS = """
import pathlib
from parsemend import Actions

pathlib.Path(__file__).with_name("ran").touch()
print("this must not reach the protocol's stream", flush=True)

class Own(Actions):
    def on_program(self, node, parts):
        print("nor this", flush=True)
        self.report(node, "seen by an action")
"""


def test_opening_a_cloned_folder_never_runs_its_code():
    write("calc.grammar", GRAMMAR + 'actions "actions.py"\n')
    write("hooked.grammar", GRAMMAR.replace("calc", "hooked") + 'hook "actions.py"\n')
    write("actions.py", ACTIONS)
    write("parsemend/trusted", f"{Path.cwd()}\n")
    with Client() as client:
        assert client.diagnostics(client.open("a.calc", "print 1;")) == []
        assert "parsemend trust" in client.diagnostics(client.open("a.hooked", "print 1;"))[0]["message"]
    write("a.calc", "print 1;")
    assert "parsemend trust" in cli("run", "a.calc").stderr
    assert cli("check", ".").returncode == 1
    assert not Path("ran").exists()

    assert cli("trust", ".").returncode == 0
    with Client() as client:
        assert [p["message"] for p in client.diagnostics(client.open("a.calc", "print 1;"))] == ["seen by an action"]
    assert Path("ran").exists()
    cli("trust", ".", "--revoke")
    assert "seen by" not in cli("check", "a.calc").stdout
