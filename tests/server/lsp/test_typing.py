"""What happens under the fingers. In a text here, ‸ marks the cursor."""

import re
import string

import pytest

from parsemend.features.completion import completions
from tests.client import Client, applied, position
from tests.support import ROOT, WORDS, accepts, bundled, formatted, sample, write

CAPABILITIES = {"textDocument": {"completion": {"completionItem": {"snippetSupport": True}}}}
OPTIONS = {"tabSize": 2, "insertSpaces": True}


@pytest.fixture(scope="module")
def client():
    with Client(capabilities=CAPABILITIES, rootUri=None) as client:
        yield client


def typed(client, name, keys, ignored=""):
    """As a plain editor would have it. The answers to the keys in `ignored` come too late."""
    uri, text = client.open(name, ""), ""
    triggers = client.capabilities["documentOnTypeFormattingProvider"]["moreTriggerCharacter"]
    for key in keys:
        text += key + (re.match(" *", text.rpartition("\n")[2])[0] if key == "\n" else "")
        if key == "\n" or (key in triggers and key not in ignored):
            client.change(uri, text)
            edits = client.about(uri, "onTypeFormatting", position=position(text, len(text)), ch=key, options=OPTIONS)
            text = applied(text, edits) if edits else text
    return re.sub(" +$", "", text, flags=re.MULTILINE)


TEXTS = {
    ("pascal", "a.pas"): (ROOT / "tests/editors/typed.pas").read_text(),
    ("lua", "a.lua"): "if a then endpos = {\n1 } elseif b then elsewhere() end",
    ("modula2", "a.mod"): "MODULE M; VAR ENDS: CHAR; BEGIN CASE a OF 1: b | 2: c END END M.",
    ("xpl", "a.xpl"): "P: PROCEDURE; IF A THEN RETURN; DO; ENDS = 1; END; END P;",
}


@pytest.mark.parametrize(("language", "name"), TEXTS)
@pytest.mark.parametrize("ignored", ["", string.ascii_letters + "|}"], ids=["calm", "hurried"])
def test_a_text_that_is_typed_gets_its_margins(client, language, name, ignored):
    wanted = formatted(bundled(language), TEXTS[language, name], indent=2)
    assert typed(client, name, re.sub("(?m)^ +", "", wanted), ignored) == wanted


def test_a_margin_that_the_author_chose_stays(client):
    text = "if a then\n       b()\n"
    assert typed(client, "a.lua", text.replace("\n  ", "\n")) == text


BEGUN = "program p;\nbegin\n"


@pytest.mark.parametrize(
    ("name", "text", "messages"),
    [
        ("a.pas", "", []),
        ("a.json", " \n", []),
        ("a.pas", "{ To do. }", []),
        ("a.pas", "program p;\nvar\n", ["unfinished: the 'var' on line 2 is not complete"]),
        ("a.pas", BEGUN + "  while a do\n  begin\n    b := 1;\n", ["unfinished: the 'begin' on line 4 is still open"]),
        ("a.pas", BEGUN + "  f(a,\n", ["unfinished: the '(' on line 3 is still open"]),
        ("a.pas", BEGUN + "  a :=", ["unfinished: the text breaks off in an assignment"]),
        ("a.pas", BEGUN + "  if a th", ["unfinished: the 'if' on line 3 is not complete"]),
        (
            "a.pas",
            BEGUN + "  a := 1\n  b := 2;\n  repeat\n",
            ["missing ';' after '1'", "unfinished: the 'repeat' on line 5 is not complete"],
        ),
        ("a.lua", "if a then\n  b()\n", ["missing 'end' to close the 'if' on line 1"]),
    ],
)
def test_an_unfinished_text_is_calm(client, name, text, messages):
    uri = client.open(f"calm{abs(hash(text))}{name}", text)
    assert [found["message"] for found in client.diagnostics(uri)] == messages


@pytest.mark.parametrize("name", ["pascal", "modula2", "xpl", "lua", "json", "protobuf", "kernel"])
def test_any_beginning_of_a_correct_text_has_at_most_one_short_error(name):
    language, text = bundled(name), sample(name)
    for end in language.parse(text).written.ends[:200:3]:
        found = language.problems(language.parse(text[:end]))
        errors = [p.message for p in found if p.severity == "error" and p.code != "semantic"]
        assert len(errors) <= 1 and len("".join(errors)) < 80, (text[:end][-40:], errors)


@pytest.mark.parametrize(
    ("text", "label", "result"),
    [
        ("program p; var count: integer; begin count := ", "count", "count := count"),
        ("program p; var a: array", "[", "array["),
        ("program p; var a: array ", "[", "array ["),
    ],
)
def test_completion_at_the_unfinished_end(client, text, label, result):
    found = client.about(client.open("a.pas", text), "completion", position=position(text, len(text)))
    (item,) = [item for item in found if item["label"] == label]
    assert applied(text, [item["textEdit"]]).endswith(result)


@pytest.mark.parametrize(
    ("name", "before", "word", "after"),
    [
        ("pascal", "", "program", ""),
        ("pascal", "program p; ", "procedure", " begin end."),
        ("pascal", "program p; ", "function", " begin end."),
        ("modula2", "", "MODULE", ""),
        ("modula2", "", "IMPLEMENTATION", ""),
        ("modula2", "MODULE m; ", "PROCEDURE", " END m."),
        ("modula2", "DEFINITION MODULE m; ", "PROCEDURE", " END m."),
        ("xpl", "", "DO", ""),
        ("protobuf", "", "message", ""),
    ],
)
def test_a_snippet_is_a_whole_construct_and_its_label_is_its_first_word(name, before, word, after):
    language = bundled(name)
    found = completions(language, language.parse(before), language.names_in, len(before)).found
    snippets = [completion.text for completion in found if (completion.kind, completion.label) == ("snippet", word)]
    filled = [re.sub(r"\$\d|\\", "", re.sub(r"\$\{\d:\w+\}|(?<=END )\$1", "x", text)) for text in snippets]
    assert filled and all(accepts(language, before + text + after) for text in filled), filled


def test_a_line_sets_a_fields_colour():
    write("c.grammar", f"language c\n{WORDS}s = tag:NAME NAME\nnames s.tag => colour decorator\n")
    with Client() as client:
        legend = client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]
        data = client.about(client.open("a.c", "a b"), "semanticTokens/full")["data"]
        assert [legend[colour] for colour in data[3::5]] == ["decorator", "variable"]
