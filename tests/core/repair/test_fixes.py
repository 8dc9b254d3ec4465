"""What the cases beside the grammars cannot say: how sure a fix is, where a problem points, and line ends."""

import pytest

from parsemend import Fix, load
from parsemend.repair.problems import with_alternatives
from tests.support import WORDS, bundled, from_text


def only_problem(name, text):
    (problem,) = bundled(name).parse(text).problems
    return problem


def test_related_information_points_to_the_opener():
    text = "function f()\n  if a then\n    b()\n  c()\nend\n"
    problem = only_problem("lua", text)
    assert problem.message == "missing 'end' to close the 'if' on line 2"
    assert (problem.related[0].start, problem.related[0].end) == (text.index("if"), text.index("if") + 2)


def test_an_error_in_a_macro_points_to_its_definition():
    text = "DECLARE TWICE LITERALLY '2 * * ';\nA = TWICE B;\n"
    problem = only_problem("xpl", text)
    assert text[problem.start : problem.end] == "TWICE"
    assert problem.start > text.index("\n") > problem.related[0].start > text.index("'")


def test_a_missing_end_is_placed_hundreds_of_lines_before_the_parser_stops():
    body = "".join(f"function f{n}()\n  if a then\n    b({n})\n  end\n  c()\nend\n\n" for n in range(100))
    assert bundled("lua").parse(body.replace("    b(3)\n  end\n", "    b(3)\n")).repaired() == body


@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_a_fix_has_the_files_line_ends_and_tabs(line_end):
    text = "do\n\tif a then\n\t\tb()\n\tend\n\tc()\nend\n".replace("\n", line_end)
    assert bundled("lua").parse(text.replace(f"\tend{line_end}", "")).repaired() == text


@pytest.mark.parametrize(
    ("name", "text", "sure"),
    [
        ("lua", "if a then\n  retrun 1\nend\n", True),
        ("json", '{\n  "a": 1\n  "b": 2\n}\n', True),
        ("json", '{ "a": , "b": 2 }', False),
        ("json", '{ "a": 1 // why\n}', False),
        ("lua", "local a = b +\nlocal c = 1\n", False),
        ("lua", "x = f(a + b * c\n", False),
    ],
)
def test_only_a_clear_fix_that_keeps_names_and_literals_is_sure(name, text, sure):
    assert only_problem(name, text).fixes[0].sure == sure


def test_a_new_language_gets_repairs_from_its_grammar_alone():
    language = from_text(
        WORDS + 'p = s*\ns = "let" NAME "=" e ";" | "while" e "do" s* "end"\ne = NUMBER | "(" e "," e ")"\n'
    )
    parse = language.parse("let a = (1, 2;\nwhile 1 do\n  let b = 2;\n  whiel 2 do\n    let c = 3\n  end\nlet d = 4;\n")
    assert (
        parse.repaired()
        == "let a = (1, 2);\nwhile 1 do\n  let b = 2;\n  while 2 do\n    let c = 3;\n  end\nend\nlet d = 4;\n"
    )


def test_a_mark_that_would_begin_a_comment_there_is_no_fix():
    language = from_text(WORDS + 'comment /; .*/\nprogram = (NAME "=" NUMBER ";")*\n')
    (problem,) = language.parse("a = 1 b = 2;\n").problems
    assert (problem.message, problem.fixes) == ("missing ';' after '1'", ())


def test_mistakes_on_neighbouring_lines_of_a_language_in_which_lines_matter():
    rules = 'skip /[ \\t]+/\ntoken EOL = /\\n/\nfile = (("[" NAME "]" | NAME "=" NUMBER)? EOL)*\n'
    problems = from_text(WORDS + rules).parse("[main\na 1\nb = 2\n").problems
    assert [problem.fixes[0].title for problem in problems] == ["Insert ']'", "Insert '='"]


def test_each_half_typed_state_of_a_line_disturbs_nothing_below_it():
    before, line, after = (
        "function f(t)\n  local n = 0\n  ",
        'n = n + g(t[1], { key = "text" })',
        "\n  if n then\n    h(n)\n  end\nend\n",
    )
    for length in range(1, len(line)):
        text = before + line[:length] + after
        problems = bundled("lua").parse(text).problems
        assert [text.count("\n", 0, problem.start) for problem in problems] in ([], [1], [2]), line[:length]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("name", "before", "lost", "after"),
    [
        ("python", 'def f():\n    """One line.', '"""', '\n\n\ndef g():\n    """And some more."""\n'),
        ("python", "def f():\n    r'''Two\n    lines of it.", "\n    '''", "\n    pass\nx = '''\n  a b\n'''\n"),
        ("python", 'x = 1\n"""The last of all.', '"""', "\ny = 2\n"),
        ("toml", 'a = """\nsome words', '\n"""', '\nb = 1\nc = """\nmore words\n"""\n'),
    ],
)
def test_a_string_in_three_quotes_is_closed_where_its_words_end(name, before, lost, after, line_end):
    text, meant = (whole.replace("\n", line_end) for whole in (before + after, before + lost + after))
    problem = only_problem(name, text)
    assert problem.message.endswith("to close this string")
    assert not problem.fixes[0].sure
    assert bundled(name).parse(text).repaired() == meant


def test_an_indented_line_begins_no_second_text():
    text = '"""Of all."""\nclass A:\n    """Of A."""\n    de\n        """Of it."""\n        pass\n'
    assert only_problem("python", text).code != "other-language"


@pytest.mark.parametrize(
    ("name", "first", "mended", "second"),
    [("lua", "x = f(1 2)\n", "x = f(1,2)\n", "w = {a b}\n"), ("toml", "x = [1 2]\n", "x = [1,2]\n", "w = [3 4]\n")],
)
def test_alternatives_come_when_asked_for_and_do_not_depend_on_earlier_errors(name, first, mended, second):
    between = "".join(f"y{n} = {n}\n" for n in range(20))
    _, later = bundled(name).parse(first + between + second).problems
    alone = only_problem(name, mended + between + second)
    assert len(later.fixes) == 1 < len(with_alternatives(later).fixes)
    assert with_alternatives(later).fixes[1:] == with_alternatives(alone).fixes[1:]


def test_the_api_gives_every_fix_as_plain_data():
    (problem,) = load("lua").analyse("x = f(1 2)\n").problems
    assert [type(fix) for fix in problem.fixes] == [Fix] * 3
