"""Repairs where lines are syntax. In a case, the text between « and » is left out, and must be restored."""

import re

import pytest

from tests.support import WORDS, bundled, from_text


def restores(language, case):
    parse = language.parse(re.sub("«.*?»", "", case, flags=re.DOTALL))
    return len(parse.problems) == 1 and parse.repaired() == re.sub("[«»]", "", case)


@pytest.mark.parametrize(
    "case",
    [
        "x = [1, 2«]»\ny = 3\n",
        "x = (a + b«)»\ny = 2\n",
        "total = sum([1, 2, 3«]»)\n",
        'print(f"{a} {b}"«)»\nx = 1\n',
        'names = [\n    "a",\n    "b",\n«]\n»print(names)\n',
        "if a«:»\n    pass\n",
        "for a in b:\n«    »print(a)\n",
        "class A:\n    x = 1\n« »   def f():\n" + "        a = 1\n" * 5 + "    y = 2\n",
    ],
)
def test_python(case):
    assert restores(bundled("python"), case)


def test_a_line_that_cannot_start_so_is_joined_to_the_one_before():
    rules = 'p = (s ";")*\ns = NAME | "if" NAME "{" p "}" ("else" s)?'
    language = from_text(f'{WORDS}lines ";" => after NAME "}}"\n{rules}')
    assert language.parse("if a {\n  b\n}\nelse c\n").repaired() == "if a {\n  b\n} else c\n"


def test_a_closer_put_before_a_line_is_not_sure_if_it_could_come_later():
    text = "options = base + [\n        ('a', None,\n         'b'),\n        ('c', None,\n         'd')\nother = 1\n"
    assert "](" not in bundled("python").parse(text).repaired(True)
