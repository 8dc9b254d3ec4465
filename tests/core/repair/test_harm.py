"""What is applied unasked keeps the meaning, and a text of another kind is left alone."""

import re
from pathlib import Path
from random import Random

import pytest

from tests.client import Client, applied, span
from tests.support import LANGUAGES, ROUNDS, WORDS, bundled, cli, formatted, from_text, sample, write
from tests.texts import damaged


def pascal(body):
    return f"program p;\nbegin\n{body}\nend.\n"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("lua", "if n =< 20 then\n  f()\nend\n"),
        ("lua", "if n => 20 then f() end\n"),
        ("lua", 'log("for " .. a.."is "b.name)\n'),
        ("lua", 'p = "(%w+)\\?"\n'),
        ("lua", 'p = "C:\\temp\\"\n'),
        ("lua", "a = x²\n"),
        ("lua", "half = n //\nlocal b = 1\n"),
        ("lua", "show(add(2, add(6, 7))\n"),
        ("lua", "f(a,, b c)\n"),
        ("json", '{"mode": value}'),
        ("json", '{"size": full}'),
        ("json", '{"zip": 01234}'),
        ("json", '{"top": NaN}'),
        ("json", '{"pets": ["k": "v"]}'),
        ("json", "[1, , 2]"),
        ("json", '{"name\n'),
        ("json", "[2,}"),
        ("pascal", pascal("if a then\n  b := 1;\n  c := 2\nelse\n  d := 3")),
        ("pascal", pascal("cells(n) := top")),
        ("pascal", pascal("n := n and $FF")),
        ("pascal", pascal("a := b ** 2")),
        ("pascal", pascal("a := b = 1 && c")),
        ("pascal", pascal("for i := 1 10 do f")),
        ("pascal", pascal("a := 1; { off\nb := 2;\nc := 3")),
        ("pascal", "program p;\nprocedure show(item);\nbegin\nend;\nbegin\nend.\n"),
    ],
)
def test_a_fix_that_may_change_the_meaning_is_not_sure(name, text):
    parse = bundled(name).parse(text)
    assert parse.problems
    assert parse.repaired(only_sure=True) == text


@pytest.mark.parametrize(
    ("name", "text", "mended"),
    [
        ("json", '{\n  "a": 1\n  "b": [2,],\n}\n', '{\n  "a": 1,\n  "b": [2]\n}\n'),
        ("json", '{"a": True, "b": “x”}', '{"a": true, "b": "x"}'),
        ("json", "{a: 1,\n b: 2}", '{"a": 1,\n "b": 2}'),
        ("lua", "if a != b then\n  retrun 1\nend\n", "if a ~= b then\n  return 1\nend\n"),
        ("lua", "// why\nprint(a\n", "-- why\nprint(a)\n"),
        ("pascal", pascal("if a then b;\nelse c"), pascal("if a then b\nelse c")),
    ],
)
def test_a_fix_that_plainly_keeps_it_is(name, text, mended):
    assert bundled(name).parse(text).repaired(only_sure=True) == mended


@pytest.mark.parametrize(("between", "sure"), [(0, False), (10, True)])
def test_an_unexplained_error_near_by_casts_doubt(between, sure):
    text = '{\n"a": 1\n"b": 2,\n' + '"c": 3,\n' * between + '"d": what\n}\n'
    assert bundled("json").parse(text).problems[0].fixes[0].sure == sure


def test_a_repair_line_can_ask():
    grammar = WORDS + 's = NAME "=" NAME\nrepair "<-" => write "="'
    assert [from_text(grammar + more).parse("a <- b").repaired(True) for more in ("", ", ask")] == ["a = b", "a <- b"]


@pytest.mark.parametrize("name", LANGUAGES)
@pytest.mark.slow
def test_a_sure_fix_of_no_write_line_loses_no_operator_and_no_word(name):
    def essence(text):
        return sorted(re.sub(r"""[\s,;:)\]'"]""", "", text.lower()))

    language, random = bundled(name), Random(5)
    for _ in range(100 * ROUNDS):
        text = damaged(language, sample(name), random)
        for problem in language.parse(text).problems:
            if problem.fixes and problem.fixes[0].sure and problem.code not in ("foreign", "misspelt"):
                for start, end, new in problem.fixes[0].edits:
                    assert set(essence(text[start:end])) <= set(essence(new)), (text, problem)


UNIT = "unit U;\ninterface\nprocedure P(v: Integer);\nimplementation\nprocedure P;\nbegin v := $FF end;\nend.\n"
PYTHON = "import os\nclass A:\n  def f(self):\n    for x in y:\n      yield [x]\n\ndef g(a, *b):\n  pass\n"
FOREIGN = {
    "unit.pas": (UNIT, "Free Pascal"),
    "model.mod": ("set I;\nparam a{i in I};\nvar x{i in I} >= 0;\nminimize cost: sum{i in I} a[i]*x[i];\n", "another"),
    "library.def": ("LIBRARY SHAPES\nEXPORTS\n  Area @1\n", "linker"),
    "python.lua": (PYTHON, "another language"),
    "lua.json": (sample("lua"), "another language"),
    "lines.json": ('{"id": 1}\n{"id": 2}\n{"id": 3}\n', "a second text"),
    "jinja.json": ('{\n  "a": 1\n  {% if b %}, "b": 2{% endif %}\n}\n', "template"),
    "mustache.json": ('{"port": {{ port }},}\n', "template"),
    "shell.lua": ("port = ${PORT}\nprint(port\n", "template"),
    "merged.json": ('{\n<<<<<<< ours\n  "a": 1\n=======\n  "a": 2\n>>>>>>> theirs\n}\n', "merge conflict"),
}


@pytest.mark.parametrize("name", FOREIGN)
@pytest.mark.slow
def test_a_file_of_another_kind_gets_one_message_and_is_never_changed(name):
    text, said = FOREIGN[name]
    checked = cli("check", "--undefined", write(name, text))
    assert (checked.returncode, checked.stdout.count(f"{name}:")) == (1, 1)
    assert said in checked.stdout
    assert "fix:" not in checked.stdout
    for command in (["fix", "--write"], ["fix", "--write", "--repair", "pairs"], ["format"]):
        done = cli(*command, name)
        assert (done.returncode, Path(name).read_text("utf-8")) == (1, text)
        assert said in done.stderr


def test_on_save_only_sure_fixes_are_applied():
    texts = {"a.json": '{"id": 1}\n{"id": 2}\n', "b.lua": "if n =< 20 then f() end\n", "c.json": "[1,]"}
    with Client() as client:
        for name, text in texts.items():
            uri, context = client.open(name, text), {"diagnostics": [], "only": ["source.fixAll"]}
            for action in client.about(uri, "codeAction", range=span(text, 0, 0), context=context):
                texts[name] = applied(text, action["edit"]["changes"][uri])
    assert list(texts.values()) == ['{"id": 1}\n{"id": 2}\n', "if n =< 20 then f() end\n", "[1]"]


def test_many_slips_of_the_usual_kind_and_marks_in_a_string_are_no_other_language():
    assert len(bundled("json").parse("{\n" + '  "a": 1\n' * 30 + "}\n").problems) == 29
    text = "s = [[\n<<<<<<< ours\n]]\nt = {{ a }}\nprint(s\n"
    assert bundled("lua").parse(text).repaired() == text.replace("(s", "(s)")


@pytest.mark.parametrize("name", LANGUAGES)
@pytest.mark.slow
def test_no_message_points_to_a_token_that_a_repair_invented(name):
    language, random = bundled(name), Random(6)
    for _ in range(60 * ROUNDS):
        text = damaged(language, sample(name), random, 4)
        for problem in language.parse(text).problems:
            for start, end, message in problem.related:
                if bracket := re.fullmatch(r"this '([([{])' is not closed", message):
                    assert text[start:end] == bracket[1] or "macro" in problem.message, (text, problem)


def test_a_closer_for_an_invented_opener_names_no_opener():
    grammar = WORDS + 'file = ("[" NAME NAME NAME NAME NAME NAME NAME "]" | NUMBER)*'
    problems = from_text(grammar).parse("1\na b c\nd e f g\n2\n").problems
    assert [(problem.message[:11], problem.related) for problem in problems] == [
        ("missing '['", ()),
        ("missing ']'", ()),
    ]


@pytest.mark.parametrize(
    ("name", "data", "said"),
    [
        ("a.json", '{"a": "表", "b": "ソフト"}\n'.encode("cp932"), "Shift-JIS"),
        ("a.lua", 'print( "能" ,  "a  b" )\n'.encode("cp932"), "Shift-JIS"),
        ("a.lua", "größe = 1\n".encode("latin-1"), "Windows-1252"),
    ],
)
def test_a_guessed_encoding_is_named_as_the_cause_and_nothing_is_changed(name, data, said):
    shown = cli("check", path := write(name, data)).stdout
    assert (shown.count(f"{name}:"), "[encoding]" in shown, said in shown) == (1, True, True)
    assert cli("fix", "--write", name).returncode == cli("format", name).returncode == 1
    assert path.read_bytes() == data


def test_an_error_that_owes_nothing_to_the_guess_is_repaired():
    path = write("a.lua", "print('größe'\n".encode("latin-1"))
    assert cli("fix", "--write", path).returncode == 0
    assert path.read_bytes() == "print('größe')\n".encode("latin-1")


def test_an_editor_that_took_the_wrong_encoding():
    text = '{"a": "表", "b": 1}'.encode("cp932").decode("utf-8", "replace")
    (problem,) = bundled("json").parse(text).problems
    assert (problem.code, problem.fixes, formatted(bundled("json"), text)) == ("encoding", (), text)
