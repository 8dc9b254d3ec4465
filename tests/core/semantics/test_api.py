import subprocess
import sys

import pytest

import parsemend
from parsemend import Actions, GrammarError, ParsemendError, load
from parsemend.grammar.notation import METHODS
from tests.support import WORDS, cli, tool, write

SUMS = (
    WORDS
    + """language sums
sum = term | left:sum "+" right:term
term = factor | left:term "*" right:factor
factor = digits:NUMBER | "(" inner:sum ")"
"""
)


class Calculator(Actions):
    def __init__(self):
        self.order = []

    def on_sum(self, node, parts):
        self.order += ["+"] * ("left" in parts)
        return sum(parts.values)

    def on_term(self, node, parts):
        self.order += ["*"] * ("left" in parts)
        return parts.get("left", 1) * parts.values[-1]

    def on_factor(self, node, parts):
        self.order += parts.all("digits")
        return int(parts.values[0])


def test_the_public_names():
    assert all(getattr(parsemend, name) for name in parsemend.__all__)
    with pytest.raises(AttributeError):
        parsemend.no_such_name  # noqa: B018


def test_analyse_repair_and_format():
    lua = load("lua")
    (problem,) = lua.analyse("f(1, 2").problems
    assert (problem.code, problem.fixes[0].edits) == ("missing", (parsemend.Edit(6, 6, ")"),))
    assert lua.repair("f(1, 2") == "f(1, 2)"
    assert lua.format("do f() end", indent=4) == "do\n    f()\nend\n"


def test_the_tree_by_fields_with_places():
    tree = load("json").analyse('{\n  "a": [1, 2}').tree
    (member,) = tree.children[0].all("members")
    assert (member["key"].text, member["key"].line, member["key"].column) == ('"a"', 2, 3)
    assert [item.text for item in member["value"].children[0].all("items")] == ["1", "2"]
    assert [node.text for node in tree.walk() if node.is_missing] == ["]"]
    with pytest.raises(KeyError, match="has no field 'size'"):
        member["size"]


@pytest.mark.parametrize("method", METHODS)
def test_actions_run_in_canonical_order_under_any_method_at_any_depth(method):
    language, actions = load(write("sums.grammar", SUMS), method=method), Calculator()
    assert language.analyse("1 + 2 * (3 + 4)").apply(actions) == 15
    assert " ".join(actions.order) == "1 2 3 4 + * +"
    assert language.analyse("(" * 20_000 + "7" + ")" * 20_000).apply(Calculator()) == 7


def test_a_noncanonical_parse_still_runs_its_actions_from_left_to_right():
    class Order(Actions):
        seen = ()

        def on_e(self, node, parts):
            self.seen += (node.start,)

    grammar = 'method nslr\ns = p "a" | q "b"\np = e p | e\nq = f q | f\ne = "c"\nf = "c"\n'
    load(write("g.grammar", grammar)).analyse("c c c a").apply(order := Order())
    assert order.seen == (0, 2, 4)


def test_an_action_for_no_rule_is_an_error_at_load():
    write("actions.py", "from parsemend import Actions\nclass A(Actions):\n    def on_factr(self, node, parts): ...\n")
    with pytest.raises(GrammarError, match="did you mean 'factor'"):
        load(write("sums.grammar", SUMS + 'actions "actions.py"\n'), trust=True)
    with pytest.raises(ParsemendError, match="no language 'nothing'"):
        load("nothing")


def test_an_action_that_fails_is_reported_without_a_traceback():
    write(
        "actions.py", "from parsemend import Actions\nclass A(Actions):\n    def on_factor(self, node, parts): 1 / 0\n"
    )
    write("sums.grammar", SUMS + 'actions "actions.py"\n')
    cli("trust", ".")
    done = cli("check", write("a.sums", "1"))
    assert "ZeroDivisionError: division by zero (line 3)" in done.stdout
    assert "Traceback" not in done.stdout + done.stderr


@pytest.mark.slow
def test_the_skeleton_loads_and_is_typed():
    write("actions.py", cli("tables", write("sums.grammar", SUMS), "--skeleton").stdout)
    assert load(write("sums.grammar", SUMS + 'actions "actions.py"\n'), trust=True).analyse("1 + 2").problems == []
    tool("mypy")
    checked = subprocess.run(
        [sys.executable, "-m", "mypy", "--strict", "actions.py"],
        capture_output=True,
        text=True,
        env={"MYPYPATH": parsemend.__path__[0] + "/.."},
    )
    assert "actions.py:" not in checked.stdout
    assert checked.stdout


def test_a_text_that_may_be_empty_still_has_its_rule_at_the_root():
    jsonc = load("jsonc")
    assert (jsonc.analyse("[1]").tree.name, jsonc.analyse("[1]").apply(Actions())) == ("value", "1")
    empty = jsonc.analyse("// nothing")
    assert (empty.problems, empty.tree.children, empty.apply(Actions())) == ([], [], None)
