import re
from pathlib import Path
from random import Random

import pytest

from tests.support import WORDS, cli, formatted, from_text, sample_path, write

GRAMMAR = (
    'language tiny files "*.tiny"\n'
    + WORDS
    + """comment "//"
left "+"
left "*"
program = statement*
statement = assignment | switch | record
assignment = note? NAME "=" e ";"
note = "@" NAME
switch = "switch" "(" e ")" "{" arm* "}"
arm = "case" NUMBER ":" statement*
record = "record" NAME "{" field* "}"
field = NAME type:NAME ";"
e = e ("+" | "*") e | NAME "(" e ** "," ")" | NAME | NUMBER
"""
)
STYLES = [
    """layout => tabs, comments column
layout arm => hang 0
layout field.type => column
layout "*" => tight as operand""",
    """layout => indent 4, comments 2
layout "{" => flush before
layout "(" => spaced after
layout ")" => spaced before""",
    """layout => indent 3
layout note => flush after
layout "=" "+" => tight
layout "," => tight after""",
]


def program(random):
    def name():
        return "".join(random.choices("abxyz", k=random.randint(1, 6)))

    def expression(depth):
        if not depth:
            return random.choice([name(), "1"])
        return random.choice(["{}+{}", "{}*{}", "{}*{}+1", "f({},{})"]).format(expression(depth - 1), expression(0))

    def statement(depth):
        choice = random.randrange(4 if depth else 3)
        if choice < 2:
            return f"{'@old ' * choice}{name()}={expression(random.randrange(3))};"
        if choice == 2:
            return f"record {name()}{{{''.join(f'{name()} {name()}; // c{chr(10)}' for _ in range(3))}}}"
        arms = (f"case {number}:{statement(depth - 1)}{statement(0)}" for number in range(2))
        return f"switch({expression(1)}){{{''.join(arms)}}}"

    return "".join(statement(2) for _ in range(10))


def in_style(style, random):
    return formatted(from_text(f"{GRAMMAR}layout => habits ignore\n{style}"), program(random))


def write_files(style, count=6, prefix="f"):
    write("tiny.grammar", GRAMMAR)
    for number in range(count):
        write(f"src/{prefix}{number}.tiny", in_style(style, Random(f"{prefix}{number}")))


def learn(*arguments):
    return cli("learn", "layout", "--grammar", "tiny.grammar", *arguments)


@pytest.mark.parametrize("breaks", ["keep", "derive"])
@pytest.mark.parametrize("style", STYLES)
def test_a_style_is_learned_and_holds_for_other_texts(style, breaks):
    write_files(style)
    done = learn("src", "--breaks", breaks)
    assert "100% of" in done.stderr
    assert len(done.stdout.splitlines()) <= 14
    learned, wanted = from_text(GRAMMAR + done.stdout), in_style(style, Random(9))
    assert learned.warnings == []
    spoilt = re.sub(r"(?m)^[ \t]+", "", re.sub(r" *([(),=+*]) *", r"  \1  ", wanted))
    assert formatted(learned, spoilt) == formatted(learned, wanted) == wanted


def test_a_column_is_learned_where_two_rules_share_its_phrase():
    rules = 'program = (field | alias)*\nfield = NAME type ";"\nalias = "use" NAME type ";"\ntype = NAME\n'
    write("tiny.grammar", grammar := f'language tiny files "*.tiny"\n{WORDS}{rules}')
    write("src/a.tiny", text := "a   b;\nccc d;\n\nuse a   b;\nuse ccc d;\n\n" * 5 + "a b;\n")
    assert formatted(from_text(grammar + learn("src").stdout), re.sub(" +", " ", text)) == text


def test_write_appends_the_lines_once_with_the_files_line_ends():
    write_files(STYLES[0])
    write("tiny.grammar", GRAMMAR.rstrip().replace("\n", "\r\n"))
    assert learn("src", "--write").stdout.startswith("added ")
    written = Path("tiny.grammar").read_bytes()
    assert written.replace(b"\r\n", b"\n").startswith(f"{GRAMMAR}\nlayout => tabs".encode())
    assert written.count(b"\n") == written.count(b"\r\n")
    assert cli("format", "--check", "src").returncode == 0
    assert "has this style already" in learn("src", "--write").stderr
    assert Path("tiny.grammar").read_bytes() == written


def test_files_that_disagree_or_have_errors_are_named_and_passed_over():
    write_files(STYLES[0])
    alone = learn("src").stdout
    write_files(STYLES[1], 2, "other")
    write("src/broken.tiny", "a = ;\n")
    done = learn("src")
    assert done.stdout == alone
    assert "src/other1.tiny: passed over: its style" in done.stderr
    assert "src/broken.tiny:1:3: passed over" in done.stderr


def test_the_report_shows_the_commonest_difference_that_is_left():
    write_files("")
    write("src/z.tiny", "a = b;\nc =d;\n")
    report = learn("src").stderr
    assert "(1 time): a blank would come between '=' and a name\n  src/z.tiny:2: c =d;" in report
    assert "100%" not in report


def test_the_most_useful_lines_come_first():
    write_files(STYLES[2])
    first, second = learn("src", "--most", "2").stdout.splitlines()
    assert (first[:18], second) == ("layout => indent 3", 'layout "=" "+" => tight')


@pytest.mark.parametrize(
    ("text", "cause"),
    [("a = ;", "no file is correct tiny"), ("// nothing\n", "hold no code"), (None, "found no file")],
)
def test_nothing_to_learn_from_is_an_error(text, cause):
    write("tiny.grammar", GRAMMAR)
    write("src/a.tiny" if text else "src/a.txt", text or "")
    done = learn("src", "--write")
    assert (done.returncode, done.stdout, Path("tiny.grammar").read_text()) == (2, "", GRAMMAR)
    assert cause in done.stderr


def test_files_of_several_languages_and_a_bundled_grammar_are_refused():
    assert "several languages" in cli("learn", "layout", sample_path("lua"), sample_path("json")).stderr
    assert "extends lua" in cli("learn", "layout", sample_path("lua"), "--write").stderr


def test_init_learns_from_the_samples():
    write("S.g4", "grammar S; p: (N '=' N ';')* EOF; N: [a-z]+; W: [ \\n]+ -> skip;")
    assert cli("init", "s", "--from", "S.g4", write("a.s", "a=b ;\ncc=d ;\n")).returncode == 0
    assert cli("format", "--grammar", "s/s.grammar", "-", stdin="x = y;\n").stdout == "x=y ;\n"


def test_a_layout_that_the_rules_cannot_tell_is_left_to_the_text():
    rules = 'token NL = /\\n/\ntext = (line? NL)*\nline = NAME ":" | NAME NAME ++ ","\n'
    write("tiny.grammar", WORDS + rules)
    text = "top:\n    mov a, b\n    add a, c\n    mov c, a\nend:\n    ret a\nx:\n"
    lines = learn(write("a.s", text)).stdout
    assert formatted(from_text(WORDS + rules + lines), text.replace(", ", " ,")) == text
