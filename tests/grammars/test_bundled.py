from random import Random

import pytest

from tests.support import LANGUAGES, ROOT, accepts, bundled, cli, example, formatted, sample, write
from tests.texts import damaged


@pytest.mark.parametrize("name", LANGUAGES)
def test_cases_and_samples(name):
    done = cli("test", name)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("name", LANGUAGES)
def test_a_grammar_has_no_warning_and_few_layout_lines(name):
    assert bundled(name).warnings == []
    assert len(bundled(name).grammar.refinements["layout"]) < 30


def test_the_notation_reads_every_grammar_file_and_lays_it_out_to_the_same_grammar():
    notation, paths = bundled("grammar"), [*ROOT.glob("grammars/*/*.grammar"), *ROOT.glob("examples/*/*.grammar")]
    assert len(paths) > 15
    for path in paths:
        text = path.read_text("utf-8")
        assert notation.parse(text).problems == [], path
        once = formatted(notation, text)
        assert accepts(notation, once), path
        assert formatted(notation, once) == once, path


def test_pascal_in_characters_accepts_what_pascal_with_a_scanner_does():
    characters, scanned, random = example("iso-pascal/iso-pascal.grammar"), bundled("pascal"), Random(1)
    texts = [sample("pascal"), *(damaged(scanned, sample("pascal"), random) for _ in range(150))]
    verdicts = [accepts(scanned, text) for text in texts]
    assert [accepts(characters, text) for text in texts] == verdicts
    assert 5 < sum(verdicts) < 140


@pytest.mark.parametrize(
    "text",
    [
        "program p; type r = record case b of 1: (case c of 2: (x: t;);); end; begin end.",
        "program p; var a: array (.1..2.) of t; begin a(.1.) := (.b.c, 2..3.); a[2] := (..) end.",
    ],
)
def test_both_pascals_accept(text):
    assert accepts(bundled("pascal"), text)
    assert accepts(example("iso-pascal/iso-pascal.grammar"), text)


def test_a_label_before_an_xpl_end_is_defined_in_its_procedure():
    text = "P: PROCEDURE; DO; GO TO NEXT; NEXT: END; GO TO DONE; DONE: END P;\nGO TO DONE;\n"
    lines = cli("check", "--undefined", write("a.xpl", text)).stdout.splitlines()
    assert [line.split(": ")[0] for line in lines if line.startswith("a.xpl:")] == ["a.xpl:2:7"]


@pytest.mark.parametrize(
    "text",
    [
        "INT a := 1; print(a)",
        "BEGIN REAL long name = 1.0e 3; print(longname) END",
        "CO a CO COMMENT b COMMENT PR c PR PRAGMAT d PRAGMAT # e # ¢ f ¢ SKIP",
        "(a | b |: c | d | e)",
        'printf(($"x = "g(0)l$, x))',
        "FOR i FROM 9 DOWNTO 1 DO f(i) UNTIL a ANDF b ORF c OD",
        "X a = Y 1; MODE X = INT; OP Y = (INT i) X: i; SKIP",
        "[1:2, 1:3] REF INT m; m[, 1][@ 0] :=: NIL",
        "CASE u IN (INT i): i, (UNION (REAL, BOOL)): 0 OUT 1 ESAC",
    ],
)
def test_algol68_is_read_by_the_prefix_parser_itself(text):
    parser = bundled("algol68").parser
    assert (
        parser.prefix.parse([kind for kind, _ in parser.exact(parser.reader.expand(parser.reader.scan(text)))]).flaws
        == []
    )


@pytest.mark.parametrize(("priority", "top"), [(1, "MAX"), (9, "+")])
def test_algol68_priorities_are_those_declared(priority, top):
    from parsemend import load

    tree = load("algol68").analyse(f"1 MAX 2 + 3; PRIO MAX = {priority}; OP MAX = (INT a, b) INT: a; SKIP").tree
    outermost = next(node for node in tree.walk() if node.name.startswith("formula") and len(node.children) == 3)
    assert outermost.children[1].text == top
