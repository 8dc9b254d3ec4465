"""Model-written mistakes of the kinds that people make, mostly in grammars with no samples and no `repair` lines."""

import pytest

from tests.support import bundled, from_text

SETTINGS = from_text(r"""
contextual
skip /[ \t]+/
comment "#"
token EOL "a line end" = /\r?\n/
token KEY = /[\w-]+/
token NUMBER = /\d+/
token STRING = /"([^"\\\n]|\\["\\n])*"/
file = line? (EOL line?)*
line = "[" KEY "]" | "[[" KEY "]]" | (KEY | STRING) "=" value
value = STRING | NUMBER | "true" | "false" | "[" EOL* (value EOL* ("," EOL* value EOL*)* ("," EOL*)?)? "]"
""")
SCRIPT = from_text(r"""
comment "--"
token NAME = /[A-Za-z_]\w*/
token NUMBER = /\d+/
token STRING = /"([^"\\\n]|\\["\\n])*"/
left "and"
left "==" "<=" "<"
left "+"
program = statement*
statement = place "=" e ";" | call ";" | "while" e "do" statement* "end"
  | "if" e "then" statement* ("elseif" e "then" statement*)* ("else" statement*)? "end"
place = NAME | NAME "[" e "]"
call = NAME "(" e ** "," ")"
e = e ("and" | "==" | "<=" | "<" | "+") e | place | call | NUMBER | STRING | "{" field ** "," "}"
field = (NAME | "[" e "]") "=" e
""")
SCHEMA = from_text(r"""
comment "//"
token NAME = /[A-Za-z_]\w*/
token NUMBER = /\d+/
soft "package" "record" "repeated"
file = ("package" NAME ";")? record*
record = "record" NAME "{" ("repeated"? NAME NAME "=" NUMBER ";")* "}"
""")
JSON, LUA, PASCAL = map(bundled, ("json", "lua", "pascal"))

MISTAKES = [
    (SETTINGS, "name = demo\nsize = 1\n", 'name = "demo"\nsize = 1\n', "unquoted"),
    (SETTINGS, "version = 0.1.0\n", 'version = "0.1.0"\n', "unquoted"),
    (SETTINGS, "title = My first site\n", 'title = "My first site"\n', "unquoted"),
    (SETTINGS, '// the name\nname = "a"\n', '# the name\nname = "a"\n', "foreign-comment"),
    (SETTINGS, "size = 1 // in bytes\n", "size = 1 # in bytes\n", "foreign-comment"),
    (SETTINGS, 'a = [\n  "x",\n\n[[b]]\nc = 1\n', 'a = [\n  "x",\n]\n\n[[b]]\nc = 1\n', "missing"),
    (SETTINGS, "a = 'x'\nb = 'y'\n", 'a = "x"\nb = "y"\n', "wrong-quotes"),
    (SETTINGS, 'a = "x”\nb = 1\n', 'a = "x"\nb = 1\n', "open-string"),
    (SCRIPT, 'show("a "big" one");\n', 'show("a \\"big\\" one");\n', "inner-quotes"),
    (SCRIPT, 'show(""big"");\n', 'show("big");\n', "inner-quotes"),
    (SCRIPT, 'show("it\\\'s");\n', 'show("it\'s");\n', "bad-escape"),
    (SCRIPT, 'show("C:\\Users\\me");\n', 'show("C:\\\\Users\\\\me");\n', "bad-escape"),
    (SCRIPT, 'show(\\"a\\", \\"b\\");\n', 'show("a", "b");\n', "bad-escape"),
    (SCRIPT, "/* add one */\nn = n + 1;\n", "-- add one\nn = n + 1;\n", "foreign-comment"),
    (SCRIPT, "t = {\n  de-AT = 1,\n  en = 2\n};\n", 't = {\n  ["de-AT"] = 1,\n  en = 2\n};\n', "bare-key"),
    (SCRIPT, 't = { "a": 1 };\n', 't = { ["a"] = 1 };\n', "bare-key"),
    (SCRIPT, "a(i) = 1;\n", "a[i] = 1;\n", "brackets"),
    (SCRIPT, "while n < 3 {\n  show(n);\n}\n", "while n < 3 do\n  show(n);\nend\n", "brackets"),
    (SCRIPT, "if n =< 20 then\n  show(n);\nend\n", "if n <= 20 then\n  show(n);\nend\n", "operator"),
    (SCRIPT, "if a && b then\n  show(a);\nend\n", "if a and b then\n  show(a);\nend\n", "operator"),
    (SCRIPT, "if n = 20 then\n  show(n);\nend\n", "if n == 20 then\n  show(n);\nend\n", "wrong"),
    (
        SCRIPT,
        "if a then\n  f();\nelse if b then\n  g();\nelse\n  h();\nend\nk();\n",
        "if a then\n  f();\nelseif b then\n  g();\nelse\n  h();\nend\nk();\n",
        "split",
    ),
    (SCRIPT, "n = 0;\nthen = n + 1;\n", "n = 0;\nthen_ = n + 1;\n", "reserved"),
    (SCRIPT, "```\nshow(1);\n```\n", "show(1);\n", "pasted"),
    (SCRIPT, ">>> a = 1;\n>>> show(a);\n", "a = 1;\nshow(a);\n", "pasted"),
    (SCRIPT, "show(add(2, add(6, 7));\n", "show(add(2, add(6, 7)));\n", "missing"),
    (SCHEMA, "record A {\n  repeted Item items = 1;\n}\n", "record A {\n  repeated Item items = 1;\n}\n", "misspelt"),
    (SCHEMA, "record A {\n  id: text = 1;\n}\n", "record A {\n  text id = 1;\n}\n", "swapped"),
    (SCRIPT, "first_name = 1;\nshow(first name);\n", "first_name = 1;\nshow(first_name);\n", "split"),
    (JSON, '{"city": Paris}', '{"city": "Paris"}', "unquoted"),
    (JSON, "{'name': 'Ann', 'town': 'Rye'}", '{"name": "Ann", "town": "Rye"}', "wrong-quotes"),
    (JSON, '{"text": "one\ntwo"}', '{"text": "one\\ntwo"}', "bad-escape"),
    (JSON, '{"a": [1, {"b": 2,', '{"a": [1, {"b": 2}]}', "unfinished"),
    (
        PASCAL,
        "program p;\nbegin\n  if a then\n    b;\n    c\n  else\n    d\nend.\n",
        "program p;\nbegin\n  if a then begin\n    b;\n    c\n  end\n  else\n    d\nend.\n",
        "brackets",
    ),
]


@pytest.mark.parametrize(("language", "broken", "meant", "code"), MISTAKES, ids=[row[1] for row in MISTAKES])
def test_one_mistake_gets_one_error_and_the_fix_that_was_meant(language, broken, meant, code):
    parse = language.parse(broken)
    assert parse.repaired() == meant
    assert [problem.code for problem in parse.problems] == [code]


def test_two_likely_mistakes_win_against_one_that_gets_further():
    meant = "local t = {\n  a = {\n    x = 1,\n  },\n  b = {},\n  c = {\n    y = 2,\n  },\n  d = {},\n}\nreturn t\n"
    broken = meant.replace("b = {},", "b = {}").replace("2,\n  },", "2,\n  }")
    parse = LUA.parse(broken)
    assert parse.repaired() == meant
    assert [problem.fixes[0].title for problem in parse.problems] == ["Insert ','", "Insert ','"]


def test_a_forgotten_line_leaves_the_separator_above_it_where_it_is():
    meant = 'setup({\n  view = {\n    side = "left",\n  },\n  git = {\n    on = true,\n  },\n})\n'
    assert LUA.parse(meant.replace("  },\n", "", 1)).repaired() == meant


def test_where_no_repair_is_likely_the_error_says_what_was_expected():
    (problem,) = SCHEMA.parse("record A {\n  text id = ? 1 ? 2 ? 3 ?;\n}\n").problems
    assert problem.fixes == ()
    assert "expected a number" in problem.message
