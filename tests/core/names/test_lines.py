"""The `names` lines themselves, and what the command line and actions make of them."""

import json

import pytest

import parsemend
from tests.projects import lay_out
from tests.support import WORDS, cli, faults_of, from_text, write

RULES = WORDS + 's = (let | loop)*\nlet = "let" name:NAME "=" value:NAME\nloop = "do" body:let* "end"\n'


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("names let.name => defines", "'defines' takes a kind of name"),
        ("names let.name => defines state", "`names => kind state` would add it"),
        ("names let.name => unique", "'unique' needs 'defines' for the same target"),
        ("names let.name => defines variable, type valeu", "did you mean 'value'?"),
        ("names let.name => imports folder", "'imports' takes 'file' or 'module'"),
        ("names let.name => member of", "after 'of' the name of a field"),
        ("names let.name => alias", "needs a line with 'imports'"),
        ("names let.name => inherit", "did you mean 'inherits'?"),
        ("names => share", "did you mean 'shared'?"),
        ("names => kind type", "there is a kind 'type' already"),
        ('names => import "use {file}"', "{path}, {module}, {name}"),
        (f"names => kind {' '.join(f'k{n}' for n in range(49))}", "limit of 48"),
    ],
)
def test_a_wrong_line_says_why(line, message):
    (fault,) = faults_of(RULES + line)
    assert message in fault.message


def test_a_field_that_is_a_list_is_one_scope():
    lines = "names loop.body => scope\nnames let.name => defines variable\nnames let.value => uses\nnames => warn"
    language, text = from_text(RULES + lines), "do let a = a let b = a end let c = b"
    assert [problem.start for problem in language.problems(language.parse(text))] == [len(text) - 1]


def test_check_follows_imports_and_points_to_the_first_of_two():
    lay_out({"a.sm": "events e, idle;", "sub/b.sm": "\nevents e; machine m { state s { on e goto s; } }"}, "machines")
    done = cli("check", "sub/b.sm")
    assert (done.returncode, "note: a.sm:1: the first definition" in done.stdout) == (1, True)
    assert cli("check", "a.sm").returncode == 0
    *_, found = json.loads(cli("check", "--unused", "--output", "json", "a.sm").stdout)
    assert (found["code"], found["severity"], found["column"]) == ("unused", "warning", 11)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_folder_that_is_named_is_a_project(jobs, tmp_path_factory):
    top = tmp_path_factory.mktemp("loose")
    write(top / "a/a.proto", 'import "b/b.proto"; message A { B b = 1; C c = 2; }')
    write(top / "b/b.proto", "message B { }")
    found = json.loads(cli("check", "--language", "protobuf", "--jobs", jobs, "--output", "json", top).stdout)
    assert [problem["message"] for problem in found] == ["'C' is not defined"]
    assert "no file of a known language" in cli("check", top).stderr


def test_a_missing_module_may_be_a_librarys_until_there_is_a_configuration():
    write("A.mod", "MODULE A; FROM InOut IMPORT Write; IMPORT Vendor; BEGIN Write(Vendor.x) END A.")
    done = cli("check", "A.mod")
    assert (done.returncode, done.stdout.count(": note: there is no module 'Vendor'")) == (0, 1)
    write("parsemend.toml", "")
    done = cli("check", "--undefined", "A.mod")
    assert (done.returncode, done.stdout.count("A.mod:1:"), "error: there is no module 'Vendor'" in done.stdout) == (
        1,
        1,
        True,
    )


@pytest.mark.parametrize(
    ("roots", "message"), [('"lib"', "a list of paths"), ('["no"]', "does not exist"), ('["a.sm"]', "no folder")]
)
def test_wrong_roots_say_why(roots, message):
    lay_out({"a.sm": "", "parsemend.toml": f"roots = {roots}"}, "machines")
    assert message in cli("check", "a.sm").stderr


LINT = """from parsemend import Actions


class Lint(Actions):
    def on_move(self, node, parts):
        event = self.definition_of(node["event"])
        if event and "deprecated" in event.documentation:
            self.report(node["event"], f"see {event.path[-4:]}:{event.line}", warning=True)

    def on_state(self, node, parts):
        if not self.uses_of(node["name"]):
            self.report(node["name"], f"nothing leads to this {self.definition_of(node['name']).node.name}")
"""


def test_actions_ask_what_a_name_refers_to():
    text = "machine m { state s { on old goto s; on new goto s; } state t { } }"
    lay_out({"a.sm": text, "b.sm": "events new;\n# It is deprecated.\nevents old;", "lint.py": LINT}, "machines")
    with open("machines.grammar", "a") as grammar:
        grammar.write('actions "lint.py"\n')
    cli("trust", ".")
    expected = ["see b.sm:3", "nothing leads to this state"]
    assert [problem["message"] for problem in json.loads(cli("check", "--output", "json", "a.sm").stdout)] == expected
    assert [problem.message for problem in parsemend.load("machines").analyse(text, path="a.sm").problems] == expected
