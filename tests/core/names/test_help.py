"""Completion of names, documentation and signatures."""

import pytest

from parsemend.names.documentation import documentation
from parsemend.scan.edits import apply_edits
from tests.projects import Project

MODEL = {
    "model.bp": "export record Customer { name: text; }\nexport record Order { customer: Customer; all: Order[]; }\n"
    "export const limit = 3;\nconst hidden = 4;\nexport function total(order: Order, /* net */ tax: int): int { }"
}
OPEN = 'import * from "./model";\n'
PASCAL = "program p; const c = 1; type r = record x: real; next: ^r end; var v: r;\n"


@pytest.mark.parametrize(
    ("text", "offered"),
    [
        (OPEN + "const a: ‸", "Customer Order int text"),
        (OPEN + "function f(o: Order) { return ‸ }", "f limit o total"),
        (OPEN + "function f(o: Order) { return o.‸ }", "all customer"),
        (OPEN + "function f(o: Order) { return o.all[o.x].customer.n‸", "name"),
        (OPEN + "function f(o: Order) { const a = (o).‸\nreturn 1; }", "all customer"),
        (OPEN + "const a = new Order { ‸ };", "all customer"),
        (OPEN + "const ‸", ""),
        ('import * as m from "./model"; const a: m.‸ = 1;', "Customer Order"),
        ('import { ‸ } from "./model";', "Customer Order limit total"),
        ('import { a } from "‸";', "model.bp"),
    ],
)
def test_only_what_can_stand_there_is_offered(text, offered):
    assert Project({"a.bp": text, **MODEL}, "by-path").offered() == offered


@pytest.mark.parametrize(
    ("grammar", "files", "offered"),
    [
        ("machines", {"a.sm": "machine m { state s { on ‸", "b.sm": "events e, f;"}, "e f"),
        ("machines", {"a.sm": "machine m { state s { on e goto ‸ } state t { } } machine n { state u { } }"}, "s t"),
        ("machines", {"a.sm": "machine m { state s { run n.‸ } }", "b.sm": "machine n { state u { } }"}, "u"),
        (
            "packages",
            {"a.pk": "class A extends B { int a() { return this.‸ } }", "b.pk": "class B { int b; private int c; }"},
            "a b",
        ),
        ("packages", {"a.pk": "import p.‸", "b.pk": "package p; class B { }", "c.pk": "package p.q;"}, "B q"),
        ("modules", {"a.ms": "import lib.‸", "lib/b.ms": "", "lib/c.ms": ""}, "b c"),
        (None, {"a.pas": PASCAL + "begin v.next^.‸\n v.x := 1 end."}, "next x"),
        (None, {"a.pas": PASCAL + "w: ‸"}, "boolean c char false integer maxint r real text true"),
        (
            None,
            {"A.mod": "MODULE A; FROM B IMPORT ‸; END A.", "B.def": "DEFINITION MODULE B; VAR x: CHAR; END B."},
            "x",
        ),
        (
            None,
            {"A.mod": "MODULE A; IMPORT B; BEGIN B.‸ END A.", "B.def": "DEFINITION MODULE B; VAR x: CHAR; END B."},
            "x",
        ),
        (None, {"a.proto": "package p; message A { message B { } int32 c = 1; } message D { repeated p.A.‸ }"}, "B"),
        (None, {"a.proto": "package p; message A { int32 c = 1; } message D { .p.‸ }"}, "A D"),
        (None, {"a.a68": "STRUCT (INT a, b) s; print(a‸ OF s)"}, None),
        (None, {"a.lua": "t.one = 1; u.‸"}, "one"),
    ],
)
def test_in_other_languages(grammar, files, offered):
    found = Project(files, grammar).offered()
    assert found == offered if offered else {"a", "b", "s"} <= set(found.split())


def test_the_fields_of_a_with_are_offered_at_the_unfinished_end():
    assert {"x", "next", "v", "c"} <= set(Project({"a.pas": PASCAL + "begin with v do x := ‸"}).offered().split())


@pytest.mark.parametrize(
    ("grammar", "files", "expected"),
    [
        (
            "by-path",
            {"a.bp": "// A.\nconst a: Cus‸", **MODEL},
            'import { Customer } from "model.bp";\n// A.\nconst a: Customer',
        ),
        (
            None,
            {"a.proto": 'syntax = "proto3";\nmessage A { Tim‸ }', "t/time.proto": "package t.v1; message Time { }"},
            'syntax = "proto3";\nimport "t/time.proto";\nmessage A { t.v1.Time }',
        ),
        (
            None,
            {"A.mod": "MODULE A;\nBEGIN Pu‸ END A.", "B.def": "DEFINITION MODULE B; PROCEDURE Put; END B."},
            "MODULE A;\nFROM B IMPORT Put;\nBEGIN Put END A.",
        ),
    ],
)
def test_a_completion_brings_its_import(grammar, files, expected):
    project = Project(files, grammar)
    (found,) = [completion for completion in project.completions() if completion.also]
    text = files[project.name]
    start = text.rindex(" ", 0, project.offset) + 1
    assert apply_edits(text, [found.also, (start, project.offset + 1, found.text)]) == expected


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.bp", "// Apart.\n\n// One.\n//   Two.\nexport const ‸a = 1;", "One.\n  Two."),
        ("a.bp", "/**\n * One.\n *\n * Two.\n */\nrecord ‸R { }", "One.\n\nTwo."),
        ("a.bp", "record R {\n  a: int; // Of a.\n  ‸b: int; // Of b.\n}", "Of b."),
        ("a.bp", "record R {\n  a: int; // Of a.\n  ‸b: int;\n}", ""),
        ("a.bp", '// Not this.\nfunction ‸f() { "A string." }', "A string."),
        ("a.bp", "// Of f.\nfunction f(‸a: int) { }", ""),
        ("a.pas", "program p;\r\n{ One,\r\n  two. }\r\nprocedure ‸q; begin end; begin end.", "One,\ntwo."),
        ("a.def", "DEFINITION MODULE A;\n(*\n  One.\n*)\n\nPROCEDURE ‸P; END A.", "One."),
        ("a.a68", "# One. #\nINT ‸i = 1; i", "One."),
        ("a.lua", "--- One (really).\nlocal function ‸f() end", "One (really)."),
    ],
)
def test_documentation(name, text, expected):
    project = Project({name: text}, "by-path")
    assert documentation(project.names().symbol_at(project.offset)) == expected


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.bp", OPEN + "const a = total(‸", "total(⟦order: Order⟧, tax: int): int"),
        (
            "a.bp",
            'import * as m from "./model"; const a = m.total(f(1, 2)[3], (‸4));',
            "total(order: Order, ⟦tax: int⟧): int",
        ),
        ("a.bp", OPEN + "const a = total(1, 2)‸;", None),
        ("a.bp", OPEN + "const a = limit(‸", None),
        ("a.bp", "function f(a: int, ‸b: int) { }", None),
        (
            "a.pas",
            "program p; procedure q(a, b: t;\n var c: t); procedure r(d: t); begin end; begin end; begin q(1, ‸ end.",
            "q(a, ⟦b⟧: t; var c: t)",
        ),
        ("a.pas", "program p; procedure q; procedure r(d: t); begin end; begin end; begin q(‸ end.", "⟦⟧q"),
        ("a.lua", "local function f(a, b) end\nf({1, 2}, ‸", "f(a, ⟦b⟧)"),
    ],
)
def test_signature_help(name, text, expected):
    assert Project({name: text, **MODEL}, "by-path").signature() == expected
