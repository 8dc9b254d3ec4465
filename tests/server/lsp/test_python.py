"""The Python beside a grammar: who may run it, and what it can and cannot do to the rest."""

import json
import os
import subprocess
import time
from pathlib import Path

import pytest

from tests.client import PATIENCE, Client
from tests.support import PARSEMEND, cli, write

GRAMMAR = 'language calc files "*.calc"\ntoken NAME = /[a-z]+/\nprogram = let*\nlet = "let" name:NAME ";"\n'
NAMES = "names let.name => defines variable\n"
MISDEEDS = {
    "loops": ("while True: pass", "did not finish in time"),
    "loops in C": ("sum(range(10**15))", "did not finish in time"),
    "raises": ("raise ValueError('no')", "ValueError: no"),
    "exits": ("import sys; sys.exit()", "SystemExit"),
    "dies": ("import os; os._exit(0)", "ended its process"),
}


def language_with(place, code):
    """A trusted language whose Python does something in a hook, in an action or when it is loaded."""
    action = "from parsemend import Actions\nclass Own(Actions):\n    def on_let(self, node, parts):\n        "
    bodies = {"hook": f"def scan(symbols):\n    {code}\n", "action": f"{action}{code}\n", "load": f"{code}\n"}
    write("own.py", bodies[place])
    write("calc.grammar", GRAMMAR + NAMES + ("hook" if place == "hook" else "actions") + ' "own.py"\n')
    cli("trust", ".")


@pytest.fixture(params=["hook", "action", "load"])
def place(request):
    return request.param


@pytest.fixture(params=MISDEEDS)
def told(request, place, monkeypatch):
    """What the user should be told of a language whose Python misbehaves."""
    code, message = MISDEEDS[request.param]
    if "loops" in request.param:
        monkeypatch.setenv("PARSEMEND_PYTHON_SECONDS", "2")
    language_with(place, code)
    return message


def messages(client, uri, such_that=lambda found: True):
    return [item["message"] for item in client.diagnostics(uri, lambda found: such_that(str(found)))]


def test_check_tells_of_it_and_goes_on(told):
    done = cli("check", write("a.calc", "let a;"), write("broken.json", "[1 2]"))
    assert done.returncode in (1, 2)
    assert told in done.stdout + done.stderr
    assert "broken.json:1:2" in done.stdout
    assert "Traceback" not in done.stderr


def test_the_server_tells_of_it_and_goes_on(told):
    write("b.calc", "let b;")
    with Client() as client:
        program, other = client.open("a.calc", "let a;"), client.open("a.lua", "function found() end")
        assert "found" in [symbol["name"] for symbol in client.ask("workspace/symbol", {"query": ""})]
        assert client.diagnostics(other) == []
        assert told in messages(client, program)[0]
        assert client.ask("shutdown", None) is None


def test_other_languages_do_not_wait_for_a_loop(place, monkeypatch):
    monkeypatch.setenv("PARSEMEND_PYTHON_SECONDS", str(10 * PATIENCE))
    language_with(place, "import os, time; open('pid', 'w').write(str(os.getpid())); time.sleep(10**6)")
    with Client() as client:
        program = client.open("a.calc", "let a;")
        for _ in range(5):
            client.start("textDocument/documentSymbol", {"textDocument": {"uri": program}})
        while not (Path("pid").exists() and Path("pid").read_text()):
            time.sleep(0.05)
        other = client.open("a.lua", "function found() f(1 end")
        assert len(client.diagnostics(other)) == len(client.about(other, "documentSymbol")) == 1
        assert "found" in [symbol["name"] for symbol in client.ask("workspace/symbol", {"query": ""})]
        client.ask("shutdown", None)
        client.tell("exit", None)
        assert client.process.wait(PATIENCE) == 0
    status = Path(f"/proc/{Path('pid').read_text()}/stat")
    subprocess.run(f"while grep -qs ') [RS] ' {status}; do sleep 0.1; done", shell=True, timeout=PATIENCE)


def test_actions_that_fail_hide_no_syntax_error_and_serve_the_next_text():
    language_with("action", "import os; 'bad' in node.text and os._exit(3)")
    done = cli("check", write("a.calc", "let bad; let b"), write("b.calc", "let b;"), "--output", "json")
    assert [(p["path"], p["code"]) for p in json.loads(done.stdout)] == [("a.calc", "semantic"), ("a.calc", "missing")]


@pytest.mark.parametrize("place", ["hook", "action"])
def test_what_it_prints_is_no_part_of_the_output(place):
    language_with(place, "import os; print('noise'); os.write(1, b'more noise')")
    done = cli("check", "--output", "json", write("a.calc", "let a"))
    assert [problem["code"] for problem in json.loads(done.stdout)] == ["missing"]
    assert "noise" in done.stderr
    assert cli("format", "--language", "calc", "-", stdin="let  a;").stdout == "let a;\n"


def test_a_program_that_is_run_has_the_real_streams():
    language_with("action", "print(parts['name'])\n    def run(self, value, source, output): raise SystemExit(7)")
    done = subprocess.run([*PARSEMEND, "run", write("a.calc", "let a;")], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (7, "a\n")


def test_check_says_that_it_skipped_untrusted_actions():
    language_with("action", "self.report(node, 'seen')")
    cli("trust", ".", "--revoke")
    done = cli("check", write("a.calc", "let a;"), write("b.calc", "let b;"))
    assert (done.returncode, done.stdout) == (0, "")
    assert done.stderr.count("the actions of calc were skipped") == done.stderr.count("parsemend trust") == 1


def test_trust_its_end_and_an_edited_module_reach_a_running_server():
    language_with("action", "from .helper import WORD; self.report(node, WORD)")
    write("helper.py", "WORD = 'one'\n")
    cli("trust", ".", "--revoke")
    with Client() as client:
        program = client.open("a.calc", "let a;")
        assert messages(client, program) == []
        cli("trust", ".")
        assert messages(client, program, lambda found: "one" in found) == ["one"]
        for text, expected in (("WORD = 'two'\n", "two"), ("WORD = (\n", "SyntaxError"), ("WORD = 'six'\n", "six")):
            write("helper.py", text)
            assert len(messages(client, program, lambda found, expected=expected: expected in found)) == 1
        cli("trust", ".", "--revoke")
        client.change(program, "let b;")
        assert messages(client, program) == []


def test_a_hook_ends_with_its_trust():
    language_with("hook", "open('ran', 'w')")
    with Client() as client:
        program = client.open("a.calc", "let a;")
        assert messages(client, program) == []
        cli("trust", ".", "--revoke")
        os.remove("ran")
        client.change(program, "let b;")
        assert "parsemend trust" in messages(client, program)[0]
    assert not Path("ran").exists()


def test_links_cannot_pair_a_trusted_grammar_with_another_trusted_script():
    write("trusted/calc.grammar", GRAMMAR + 'actions "actions.py"\n')
    write("trusted/any.py", "open('ran', 'w')\n")
    write("clone/a.calc", "let a;")
    os.symlink("../trusted/calc.grammar", "clone/calc.grammar")
    os.symlink("../trusted/any.py", "clone/actions.py")
    cli("trust", "trusted")
    for command in ("check", "run", "graph"):
        assert "parsemend trust" in cli(command, "a.calc", cwd="clone").stderr
    assert not Path("clone/ran").exists()
    cli("trust", "clone")
    cli("check", "a.calc", cwd="clone")
    assert Path("clone/ran").exists()
