"""A rename changes every use of one thing, or is refused with the reason."""

import pytest

from parsemend.errors import ParsemendError
from tests.projects import Project

QUEUES = {
    "Queues.def": "DEFINITION MODULE Queues; TYPE Queue; Order = (first, last); PROCEDURE Put(q: Queue); END Queues.",
    "Queues.mod": "IMPLEMENTATION MODULE Queues; TYPE Queue = POINTER TO RECORD size: INTEGER END;\n"
    "PROCEDURE Put(q: Queue); BEGIN WITH q^ DO size := q^.size + ORD(last) END END Put; END Queues.",
    "Main.mod": "MODULE Main; IMPORT Queues; FROM Queues IMPORT Put, Order; VAR q: Queues.Queue; size: Order;\n"
    "MODULE Inner; IMPORT size; EXPORT n; VAR n: Order; BEGIN n := size END Inner;\n"
    "BEGIN Put(q); Queues.Put(q); size := last; n := first END Main.",
}


def at(files, name, marked):
    return {**files, name: files[name].replace(marked.replace("‸", ""), marked, 1)}


@pytest.mark.parametrize(
    ("name", "marked", "counts"),
    [
        ("Main.mod", "BEGIN ‸Put", {"Main.mod": 3, "Queues.def": 1, "Queues.mod": 2}),
        ("Queues.mod", "TYPE ‸Queue", {"Main.mod": 1, "Queues.def": 2, "Queues.mod": 2}),
        ("Queues.def", "‸last", {"Main.mod": 1, "Queues.def": 1, "Queues.mod": 1}),
        ("Queues.mod", "‸size", {"Queues.mod": 3}),
        ("Main.mod", "‸size", {"Main.mod": 4}),
        ("Main.mod", "EXPORT ‸n", {"Main.mod": 4}),
        ("Queues.def", "Put(‸q", {"Queues.def": 1}),
        ("Main.mod", "IMPORT ‸Queues", {"Main.mod": 4, "Zed.def": 2, "Zed.mod": 2}),
    ],
)
def test_in_modula2(name, marked, counts):
    project = Project(at(QUEUES, name, marked))
    assert project.problems(undefined=True) == []
    assert {name: text.count("Zed") for name, text in project.renamed("Zed").items()} == counts


@pytest.mark.parametrize(
    ("name", "marked", "expected"),
    [
        (
            "a.pas",
            "program p; type n = ^r; r = record ‸x: n; y: record x: n end end; var x: array [1..2] of r;"
            " begin x[1].x^.X := nil; with x[2], y do x := nil; with x[2] do x := y.x end.",
            "program p; type n = ^r; r = record z: n; y: record x: n end end; var x: array [1..2] of r;"
            " begin x[1].z^.z := nil; with x[2], y do x := nil; with x[2] do z := y.x end.",
        ),
        (
            "a.pas",
            "program p; type r = record t: (‸a, b); case t2 of a: (x: r) end; var v: r; begin with v do t := a end.",
            "program p; type r = record t: (z, b); case t2 of z: (x: r) end; var v: r; begin with v do t := z end.",
        ),
        (
            "a.pas",
            "program p; procedure q(‸a: t); forward; procedure q; begin a := 1 end; begin end.",
            "program p; procedure q(z: t); forward; procedure q; begin z := 1 end; begin end.",
        ),
        (
            "a.a68",
            "MODE N = STRUCT (INT ‸the v, REF N to); N n; INT thev = thev OF to OF n; STRUCT (INT thev) m; thev OF m",
            "MODE N = STRUCT (INT z, REF N to); N n; INT thev = z OF to OF n; STRUCT (INT thev) m; thev OF m",
        ),
        (
            "a.a68",
            "INT ‸i = 1; PROC f = (INT i) INT: i; FOR i TO i DO f(i) OD; IF INT i = 2; i > 0 THEN i ELSE i FI; (i | i)",
            "INT z = 1; PROC f = (INT i) INT: i; FOR i TO z DO f(i) OD; IF INT i = 2; i > 0 THEN i ELSE i FI; (z | z)",
        ),
        (
            "a.proto",
            "message Order { message ‸Line { } Line a = 1; } message B { Order.Line a = 1; .Order.Line b = 2; }",
            "message Order { message z { } z a = 1; } message B { Order.z a = 1; .Order.z b = 2; }",
        ),
        (
            "a.proto",
            "enum E { ‸A = 0; } message M { E e = 1 [default = A, (m) = { e: A }]; } extend M { M m = 2; }",
            "enum E { z = 0; } message M { E e = 1 [default = z, (m) = { e: z }]; } extend M { M m = 2; }",
        ),
    ],
)
def test_in_one_file(name, marked, expected):
    assert Project({name: marked}).renamed("z") == {name: expected}


def test_an_alias_and_its_original_are_two_names():
    files = {"a.bp": "export const one = 1;", "b.bp": 'import { one as uno } from "./a"; const b = uno;'}
    assert Project(at(files, "b.bp", "= ‸uno"), "by-path").renamed("z") == {"b.bp": files["b.bp"].replace("uno", "z")}
    renamed = Project(at(files, "b.bp", "‸one"), "by-path").renamed("z")
    assert renamed == {name: text.replace("one", "z") for name, text in files.items()}


def test_a_package_is_renamed_wherever_it_is_declared():
    files = {"a.pk": "package p.q; class A { }", "b.pk": "package p.‸q.r; import p.q.A; class q { }"}
    assert Project(files, "packages").renamed("z") == {
        "a.pk": "package p.z; class A { }",
        "b.pk": "package p.z.r; import p.z.A; class q { }",
    }


@pytest.mark.parametrize(
    ("grammar", "files", "new", "reason"),
    [
        (
            "by-path",
            {"a.bp": "export const ‸a = 1;", "b.bp": 'import * from "./a";\nfunction f(b: int) { return a; }'},
            "b",
            "'b' would clash with the 'b' on line 2 of b.bp",
        ),
        (
            "by-path",
            {"a.bp": "export const ‸a = 1;", "b.bp": 'import * from "./a"; export const b = 1;'},
            "b",
            "would clash",
        ),
        (
            "by-path",
            {"a.bp": "export const ‸a = 1;", "b.bp": 'import { a } from "./a"; const b = 1;'},
            "b",
            "would clash",
        ),
        ("by-path", {"a.bp": "record ‸R { a: int; }"}, "int", "would clash"),
        ("by-path", {"a.bp": "record R { ‸a: int; }", "b.bp": "const b = 1.a;"}, "b", "line 1 of b.bp may or may not"),
        ("by-path", {"a.bp": "export const ‸a = 1;", "b.bp": "const const a a ("}, "z", "error on line 1 of b.bp"),
        ("by-path", {"a.bp": 'import { a } from "./gone"; const b = ‸a;'}, "z", "not defined in this project"),
        (
            "packages",
            {
                "a.pk": "class A { int ‸x; int y() { } }",
                "b.pk": "class B extends A { int z; int f(B b) { return b.x; } }",
            },
            "z",
            "clash",
        ),
        ("machines", {"a.sm": "events ‸a;", "b.sm": "events b;"}, "b", "line 1 of b.sm"),
        ("modules", {"a.ms": "import ‸b\n", "b.ms": ""}, "c", "name of a file"),
        (None, {"a.proto": 'message M { int32 ‸a = 1; reserved "b"; }'}, "b", "would clash"),
        (None, {"a.proto": "message ‸M { } message N { M m = 1; }"}, "string", "a meaning of its own"),
        (None, {"a.proto": "message M { message ‸A { } B b = 1; } message B { }"}, "B", "would clash"),
        (None, {"google/protobuf/descriptor.proto": "message ‸FileOptions { }"}, "Z", "relies on"),
        (None, {"A.mod": "IMPLEMENTATION MODULE A; PROCEDURE ‸P; END P; END A."}, "Q", "was not found"),
        (None, {"A.def": "DEFINITION MODULE ‸A; END A.", "B.def": ""}, "B", "there already"),
        (None, {"a.a68": "STRUCT (INT ‸a, b) s; STRUCT (INT a, b) t := s; t"}, "z", "the same as the one on line 1"),
        ("packages", {"a.pk": "class A { int ‸f() { } }", "b.pk": "class B extends A { int g() { } }"}, "g", "b.pk"),
        (None, {"a.a68": "INT ‸k = 2; printf(($n(k)d$, 1))"}, "z", "may or may not"),
    ],
)
def test_a_refusal_says_why(grammar, files, new, reason):
    with pytest.raises(ParsemendError, match=reason):
        Project(files, grammar).renamed(new)


def test_an_error_in_a_file_without_the_name_is_no_obstacle():
    project = Project({"a.bp": "export const ‸one = 1;", "b.bp": "const const ("}, "by-path")
    assert project.renamed("z") == {"a.bp": "export const z = 1;"}


def test_a_method_is_renamed_with_those_that_it_overrides_and_that_override_those():
    files = {
        "a.pk": "class A { int f() { } } class Apart { int f() { } }",
        "b.pk": "class B extends A { int ‸f() { } } class C extends A { int f() { return this.f(); } }",
    }
    assert Project(files, "packages").renamed("z") == {
        "a.pk": "class A { int z() { } } class Apart { int f() { } }",
        "b.pk": "class B extends A { int z() { } } class C extends A { int z() { return this.z(); } }",
    }


def test_with_rules_as_another_tool_would_have_them():
    """Qualified names are spelt out, calls are the same rule with and without a value, and bases are one phrase."""
    grammar = """language other
token ID = /[a-zA-Z]+/
unit = "namespace" id ("." id)* ";" class*
class = "class" id (":" bases)? "{" method* "}"
bases = type ("," type)*
type = id ("." id)*
method = "def" id "{" value? "}"
value = call | value "." call
call = id "(" ")"
id = ID | "namespace"
names unit.id => package
names class => members
names class.id => defines class
names class.bases => inherits
names type.id => uses class
names method.id => defines method
names call.id => uses method, member
names => warn
"""
    files = {
        "a.other": "namespace n.namespace; class A { def ‸f { } } class B { def g { } }",
        "b.other": "namespace m; class C : n.namespace.A, n.namespace.B { def h { f() } def i { g() } }",
        "other.grammar": grammar,
    }
    assert Project(files).problems() == []
    assert Project(files).renamed("z")["b.other"] == files["b.other"].replace("f()", "z()")
