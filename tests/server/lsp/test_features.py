"""The editor's features. In a text here, ‸ marks the cursor."""

import pytest

from tests.client import Client, Failure, applied, position, span
from tests.support import write

CAPABILITIES = {
    "workspace": {"workspaceEdit": {"documentChanges": True}},
    "textDocument": {
        "completion": {"completionItem": {"snippetSupport": True}},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "hover": {"contentFormat": ["markdown"]},
    },
}
OPTIONS = {"tabSize": 2, "insertSpaces": True}


@pytest.fixture(scope="module")
def client():
    with Client(capabilities=CAPABILITIES, initializationOptions={"undefinedNames": True}, rootUri=None) as client:
        yield client


def at_cursor(client, name, marked, method, **params):
    text = marked.replace("‸", "")
    return client.about(client.open(name, text), method, position=position(text, marked.index("‸")), **params)


def covered(text, found):
    """The text with brackets around each range."""
    edits = [
        {"range": {"start": r[side], "end": r[side]}, "newText": mark}
        for r in found
        for side, mark in (("start", "⟦"), ("end", "⟧"))
    ]
    return applied(text.replace("‸", ""), edits)


def completions(client, name, marked, *kinds):
    numbers = {"keyword": 14, "symbol": 24, "snippet": 15, "variable": 6, "function": 3}
    items = at_cursor(client, name, marked, "completion")
    return {
        i["label"] + i.get("labelDetails", {}).get("detail", ""): i["textEdit"]["newText"]
        for i in items
        if i["kind"] in [numbers[kind] for kind in kinds]
    }


@pytest.mark.parametrize(
    ("name", "marked", "expected"),
    [
        ("a.json", "‸", "{ [ true false null"),
        ("a.json", '{"a": 1 ‸', ", }"),
        ("a.pas", "‸", "program"),
        ("a.pas", "PROGRAM P; BEGIN FOR I ‸", ":="),
        ("a.pas", "PROGRAM P; VAR A: PACKED ‸", "ARRAY RECORD SET FILE"),
        ("a.lua", "local ‸", "function"),
        ("a.lua", "for i ‸\nprint(1)", "= , in"),
        ("a.lua", "x = (1\nfor i ‸", "= , in"),
        ("a.lua", "-- a comment ‸", ""),
        ("a.lua", 'x = "a str‸ing"', ""),
    ],
)
def test_exactly_what_can_come_next_is_completed(client, name, marked, expected):
    assert set(completions(client, name, marked, "keyword", "symbol")) == set(expected.split())


def test_snippets_for_whole_constructs(client):
    found = completions(client, "a.lua", "whi‸", "snippet")
    assert "while ${1:condition} do\n\t$2\nend" in found.values()
    assert any(text.startswith("program ") for text in completions(client, "a.pas", "‸", "snippet").values())


def test_names_in_scope_are_completed_while_the_text_is_broken(client):
    text = "local outer = 1\nlocal function f(own)\n  do local hidden end\n  print(o‸\nend\nlocal later\n"
    found = completions(client, "a.lua", text, "variable", "function")
    assert {"outer", "own", "f", "print"} <= set(found)
    assert not {"hidden", "later"} & set(found)


def test_colours(client):
    text = '--[[ 😀\n]] local function f(p) retrun "s" .. 1 end'
    uri, legend = client.open("a.lua", text), client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]

    def decoded(data):
        line = column = 0
        for lines, columns, length, colour, _ in zip(*[iter(data)] * 5, strict=True):
            line, column = line + lines, columns + column * (not lines)
            yield (
                text.split("\n")[line].encode("utf-16-le")[2 * column : 2 * (column + length)].decode("utf-16-le"),
                legend[colour],
            )

    found = dict(decoded(client.about(uri, "semanticTokens/full")["data"]))
    wanted = {
        "--[[ 😀": "comment",
        "]]": "comment",
        "f": "function",
        "p": "parameter",
        "retrun": "keyword",
        '"s"': "string",
        "1": "number",
    }
    assert wanted.items() <= found.items()
    part = client.about(uri, "semanticTokens/range", range=span(text, text.index('"'), len(text)))
    assert [word for word, _ in decoded(part["data"])] == ['"s"', "..", "1", "end"]


def test_folds(client):
    uri = client.open("a.lua", "-- a\n-- b\nif a then\n  b()\nelse\n  t = {\n    1\n  }\nend\n")
    assert {(f["startLine"], f["endLine"]) for f in client.about(uri, "foldingRange")} == {
        (0, 1),
        (2, 3),
        (4, 7),
        (5, 6),
    }


def test_blanks_that_a_grammar_takes_for_comments_do_not_fold():
    write("a.grammar", 'language a\nskip none\ncomment /\\s|#.*/\nprogram = "a"*\n')
    with Client() as client:
        uri = client.open("a.a", "a\n\n  a\n  # one\n  # two\n  a\n")
        assert [(f["startLine"], f["endLine"]) for f in client.about(uri, "foldingRange")] == [(3, 4)]


def test_selections_grow_by_phrases(client):
    text = "x = f(a + b * c)"
    (found,) = client.about(client.open("a.lua", text), "selectionRange", positions=[position(text, 10)])
    chain = []
    while found:
        chain.append(text[found["range"]["start"]["character"] : found["range"]["end"]["character"]])
        found = found.get("parent")
    assert chain == ["b", "b * c", "a + b * c", "(a + b * c)", "f(a + b * c)", text]


def test_the_partners_of_a_bracket_word(client):
    text = "if a then if b then end el‸se c() end"
    found = [item["range"] for item in at_cursor(client, "a.lua", text, "documentHighlight")]
    assert covered(text, found) == "⟦if⟧ a ⟦then⟧ if b then end ⟦else⟧ c() ⟦end⟧"


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.json", '{"a": {"b": 1}, "c": [{"d": 2}]}', "a(b) c(d)"),
        ("a.lua", "local function f()\n  local v\nend\nfunction M.g(\nend", "f(v) M.g"),
        ("a.xpl", "DECLARE A FIXED; P: PROCEDURE; DECLARE B FIXED; END P;", "A P(B)"),
        ("a.pas", "program p; const c = 1; procedure q; var v: t; begin end; begin end.", "p(c q(v))"),
        ("a.a68", "MODE M = INT; PROC f = VOID: (INT i = 1; SKIP); f", "M f(i)"),
    ],
)
def test_outline(client, name, text, expected):
    def shown(symbols):
        return " ".join(s["name"].strip('"') + f"({shown(s['children'])})" * bool(s["children"]) for s in symbols)

    assert shown(client.about(client.open(name, text), "documentSymbol")) == expected


def test_workspace_symbols_include_files_that_are_not_open():
    write("lib/other.lua", "local function find_me() end")
    with Client() as client:
        client.open("a.lua", "local function find_too() end local unlike")
        assert [symbol["name"] for symbol in client.ask("workspace/symbol", {"query": "fnd"})] == [
            "find_me",
            "find_too",
        ]


def test_definition_references_and_hover(client):
    text = "local n = 0\n-- Counts ``` up.\nlocal n = n + 1\ndo local n end\nprint(‸n, t.n"
    (definition,) = at_cursor(client, "a.lua", text, "definition")
    assert definition["range"]["start"] == {"line": 2, "character": 6}
    found = at_cursor(client, "a.lua", text, "references", context={"includeDeclaration": True})
    assert [place["range"]["start"]["line"] for place in found] == [2, 4]
    hover = at_cursor(client, "a.lua", text, "hover")["contents"]["value"]
    assert hover == "```lua\nlocal n = n + 1\n```\n\nCounts \\`\\`\\` up.\n\nvariable, defined on line 3"


def renamed(client, name, marked, new):
    edit = at_cursor(client, name, marked, "rename", newName=new)
    return applied(marked.replace("‸", ""), edit["documentChanges"][0]["edits"])


@pytest.mark.parametrize(
    ("name", "marked", "expected"),
    [
        (
            "a.lua",
            "local ‸a = a; t = {a = a}; for a in a do f(a) end",
            "local z = a; t = {a = z}; for a in z do f(a) end",
        ),
        ("a.lua", "repeat local ‸a until a; print(a)", "repeat local z until z; print(a)"),
        ("a.xpl", "‸P: PROCEDURE(A); RETURN A; END p; CALL P(1);", "z: PROCEDURE(A); RETURN A; END z; CALL z(1);"),
        (
            "a.pas",
            "program p; function ‸f: t; begin F := r.f end; begin a := f end.",
            "program p; function z: t; begin z := r.f end; begin a := z end.",
        ),
        (
            "a.grammar",
            'language a\ns = ‸t t\nt = "x"\nlayout t => fill\n',
            'language a\ns = z z\nz = "x"\nlayout z => fill\n',
        ),
    ],
)
def test_rename(client, name, marked, expected):
    assert renamed(client, name, marked, "z") == expected


@pytest.mark.parametrize(
    ("name", "marked", "new", "reason"),
    [
        ("a.lua", "local ‸a", "end", "is a keyword"),
        ("a.lua", "local ‸a", "1 x", "not a valid name"),
        ("a.lua", "local ‸a; do local b; f(a) end", "b", "would clash"),
        ("a.lua", "local ‸a; print(a)", "print", "would clash"),
        ("a.lua", "local t = {}; t.‸x = 1", "y", "member"),
        ("a.lua", "‸g = 1", "y", "global"),
        ("a.pas", "program p; var ‸a: t; begin with r do a := 1 end.", "b", "cannot tell"),
        ("a.xpl", "DECLARE ‸A FIXED, M LITERALLY 'A + 1';", "B", "text of a macro"),
    ],
)
def test_rename_refuses_and_says_why(client, name, marked, new, reason):
    with pytest.raises(Failure, match=reason):
        renamed(client, name, marked, new)


def actions(client, uri, text, only):
    return client.about(uri, "codeAction", range=span(text, 0, len(text)), context={"diagnostics": [], "only": [only]})


def test_an_undefined_name_is_a_warning_with_a_fix(client):
    text = "local count = 1\nprint(cuont)\n"
    (warning,) = client.diagnostics(uri := client.open("undefined.lua", text))
    assert (warning["severity"], warning["message"]) == (2, "'cuont' is not defined; did you mean 'count'?")
    (fix,) = actions(client, uri, text, "quickfix")
    assert applied(text, fix["edit"]["documentChanges"][0]["edits"]) == text.replace("cuont", "count")
    assert actions(client, uri, text, "source.fixAll") == []


def test_the_alternatives_of_a_repair_are_offered_after_it(client):
    text = "x = f(1 2)\n"
    fixes = actions(client, client.open("alternatives.lua", text), text, "quickfix")
    assert [fix["isPreferred"] for fix in fixes] == [True, False, False]
    assert len({applied(text, fix["edit"]["documentChanges"][0]["edits"]) for fix in fixes}) == 3


def test_fix_all_applies_only_sure_repairs_to_the_version_that_they_were_made_for(client):
    text = '{\n  "a": 1\n  "b": 2,\n  "c": ,\n  "d": [1, 2,]\n}'
    client.change(uri := client.open("all.json", "{"), text)
    (change,) = actions(client, uri, text, "source.fixAll")[0]["edit"]["documentChanges"]
    assert change["textDocument"]["version"] == 2
    assert applied(text, change["edits"]) == '{\n  "a": 1,\n  "b": 2,\n  "c": ,\n  "d": [1, 2]\n}'


@pytest.mark.parametrize(
    ("name", "marked", "expected"),
    [
        ("a.lua", "if a then\n‸", "if a then\n  "),
        ("a.lua", "do\n  if a then\n‸\nend", "do\n  if a then\n    \nend"),
        ("a.lua", "if a then\n  b()\n  end‸", "if a then\n  b()\nend"),
        ("a.lua", "if a then\n  b()\n  else‸", "if a then\n  b()\nelse"),
        ("a.lua", "if a then\n  send‸", "if a then\n  send"),
        ("a.json", '{\n  "a": [\n‸]\n}', '{\n  "a": [\n  ]\n}'),
        ("a.xpl", "DO I = 1 TO 2;\n‸", "DO I = 1 TO 2;\n  "),
    ],
)
def test_indentation_while_typing(client, name, marked, expected):
    edits = at_cursor(client, name, marked, "onTypeFormatting", ch=marked[marked.index("‸") - 1], options=OPTIONS)
    assert applied(marked.replace("‸", ""), edits) == expected


def test_options_come_from_flags_then_editorconfig_then_the_request():
    write("set/.editorconfig", "[*.lua]\nindent_style = space\nindent_size = 3\n")

    def margin(client, name):
        edits = client.about(
            client.open(name, "do\nf()\nend\n"), "formatting", options={"tabSize": 4, "insertSpaces": False}
        )
        return edits[0]["newText"]

    with Client() as plain, Client("--indent", "5") as flagged:
        assert [margin(plain, "a.lua"), margin(plain, "set/a.lua"), margin(flagged, "set/a.lua")] == [
            "\t",
            " " * 3,
            " " * 5,
        ]


def test_range_formatting(client):
    text = "a=1\nb=2\nc=3\n"
    edits = client.about(client.open("a.lua", text), "rangeFormatting", range=span(text, 4, 7), options=OPTIONS)
    assert applied(text, edits) == "a=1\nb = 2\nc=3\n"
