"""Imports by path and by name, packages, and files that share a scope."""

import os

import pytest

from parsemend.errors import ParsemendError
from tests.projects import Project
from tests.support import write

SHOP = {
    "lib/model.bp": "export record Customer { name: text; }\n"
    "export record Order { customer: Customer; lines: Line[]; }\n"
    "export record Line { count: int; }\nrecord Secret { }\nexport const limit = 3;\n",
    "lib/all.bp": 'export * from "./model";\nexport { Order as Sale } from "./model";\n',
}


def shop(text):
    return Project({"main.bp": text, **SHOP}, "by-path")


@pytest.mark.parametrize(
    ("text", "defined"),
    [
        ('import { Order } from "./lib/model"; const a: ‸Order = 1;', "‸Order {"),
        ('import { Order as O } from "lib/model.bp"; const a: ‸O = 1;', "‸Order {"),
        ('import * as m from "./lib/model"; const a: m.‸Line = m.limit;', "‸Line {"),
        ('import * from "./lib/model"; const a = ‸limit;', "‸limit"),
        ('import { Line } from "./lib/all"; const a: ‸Line = 1;', "‸Line {"),
        ('import * from "./lib/all"; const a: Sale = 1; const b = a.customer.‸name;', "‸name: text"),
        ('import * as m from "./lib/all"; function f(o: m.Sale): m.Order { return f(o).lines[0].‸count; }', "‸count"),
        ('import * from "./lib/model"; const a = new Order { ‸customer: 1 };', "‸customer"),
        ('import * from "./lib/model"; const a = new Order { }; const b = (a.customer).‸name;', "‸name"),
    ],
)
def test_a_name_is_followed_through_imports_by_path(text, defined):
    project = shop(text)
    assert project.problems() == []
    path, line = project.definition()
    assert path == "lib/model.bp"
    assert defined in line


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ('import { Secret } from "./lib/model"; const a: Secret = 1;', "'Secret' is not exported [import]"),
        ('import { Ordre } from "./lib/model";', "'./lib/model' has no 'Ordre'; did you mean 'Order'? [import]"),
        ('import * from "./lib/modle"; const a = b;', "there is no file './lib/modle'; did you mean './lib/model'?"),
        ('import * from "./main";', "this file imports itself [circular]"),
        ('import * from "../other";', "'../other' is outside the project, and is not read"),
        ('import * from "/etc/passwd";', "'/etc/passwd' is outside the project, and is not read"),
        ('import * from "";', "there is no file ''"),
        ('import * from "./lib/model"; const a: limit = 1;', "'limit' is a constant, and not a type [undefined]"),
        ('import * from "./lib/model"; const a: Line = a.cuont;', "'a' has no 'cuont'; did you mean 'count'?"),
        ('import * from "./lib/model"; const a: Lmit = 1;', "'Lmit' is not defined [undefined]"),
        ('import * from "./lib/model"; export record Line { }', "'Line' is already defined on line 3 of lib/model.bp"),
        ("record A { b: int;\nb: int; }", "'b' is already defined on line 1 [duplicate]"),
        ("const a = limit;", "'limit' is not imported [undefined]"),
    ],
)
def test_one_clear_problem(text, problem):
    (found,) = shop(text).problems()
    assert found.startswith(f"main.bp: {problem}")


def test_a_circle_is_shown_in_each_of_its_files():
    files = {f"{a}.bp": f'import * from "./{b}";' for a, b in ("ab", "bc", "ca", "da")}
    assert Project(files, "by-path").problems() == [
        "a.bp: this import leads back here: a.bp -> b.bp -> c.bp -> a.bp [circular]",
        "b.bp: this import leads back here: b.bp -> c.bp -> a.bp -> b.bp [circular]",
        "c.bp: this import leads back here: c.bp -> a.bp -> b.bp -> c.bp [circular]",
    ]


def test_a_long_chain_of_imports_and_of_types_is_no_trouble():
    files = {f"f{n}.bp": f'export * from "./f{n + 1}"; export const c{n} = c{n + 1};' for n in range(1500)}
    project = Project(
        {**files, "f1500.bp": "export const c1500 = 1;", "a.bp": 'import * from "./f0"; const a = c0.x;'}, "by-path"
    )
    assert project.problems_of("a.bp") == []


def test_an_import_reads_only_the_project_and_its_roots(tmp_path_factory):
    outside = tmp_path_factory.mktemp("outside")
    write(outside / "far.bp", "export const far = 1;")
    os.symlink(outside, "link")
    project = Project(
        {"a.bp": 'import * from "link/far"; const a = far;', "b.bp": 'import * from "far"; const a = ‸far;'}, "by-path"
    )
    assert ["outside the project" in problem for problem in project.problems()] == [True, False]
    write("parsemend.toml", f'roots = ["{outside}"]')
    assert project.problems() == []
    with pytest.raises(ParsemendError, match="outside the project"):
        project.renamed("near")


def test_an_import_that_cannot_be_read_says_why():
    write("data.bp", b"\0\1\2\xff" * 9)
    assert Project({"a.bp": 'import * from "./data";'}, "by-path").problems() == [
        "a.bp: './data' cannot be imported: a binary file, not text [import]"
    ]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("const a = limit;", 'import { limit } from "lib/model.bp";\nconst a = limit;'),
        (
            "// Mine.\r\n\r\n// A.\r\nconst a = limit;",
            '// Mine.\r\n\r\nimport { limit } from "lib/model.bp";\r\n// A.\r\nconst a = limit;',
        ),
        (
            'import { Line } from "./lib/model";\nconst a: Line = limit;',
            'import { Line } from "./lib/model";\nimport { limit } from "./lib/model";\nconst a: Line = limit;',
        ),
    ],
)
def test_a_fix_adds_the_import_in_the_manner_of_the_others(before, after):
    assert shop(before).fixed("main.bp") == after
    assert shop(after).problems() == []


def test_what_no_file_uses_is_faded():
    project = Project(
        {
            "a.bp": 'import { b, c } from "./b"; import * from "./c";\n'
            "export function f() { const x = b; return f(); }",
            "b.bp": "export const b = 1; export const c = 2; export const d = 3;",
            "c.bp": "",
        },
        "by-path",
    )
    assert project.problems() == []
    assert project.problems(unused=True) == [
        "a.bp: 'c' is imported, but never used [unused]",
        "a.bp: nothing from './c' is used [unused]",
        "a.bp: 'f' is never used [unused]",
        "a.bp: 'x' is never used [unused]",
        "b.bp: 'd' is never used [unused]",
    ]


ZOO = {
    "zoo/Animal.pk": "package zoo.life;\nclass Animal { int legs; private int age; Animal mother() { } }",
    "zoo/Bird.pk": "package zoo.life;\nclass Bird extends Animal { class Wing { int span; } Wing left; }",
}


@pytest.mark.parametrize(
    ("text", "path", "defined"),
    [
        ("package zoo.life; class A { ‸Bird b; }", "Bird", "‸Bird"),
        ("package app; import zoo.life.Bird; class A { Bird.‸Wing w; }", "Bird", "‸Wing {"),
        ("package app; import zoo.life.*; class A extends Bird { int f() { return ‸legs; } }", "Animal", "‸legs"),
        ("class A extends zoo.life.Bird { int f() { return this.mother().mother().‸legs; } }", "Animal", "‸legs"),
        ("package zoo; class A { int f(life.Bird left) { return left.left.‸span; } }", "Bird", "‸span"),
    ],
)
def test_packages_span_files_and_classes_inherit(text, path, defined):
    project = Project({"A.pk": text, **ZOO}, "packages")
    assert project.problems() == []
    assert project.definition()[0] == f"zoo/{path}.pk"
    assert defined in project.definition()[1]


@pytest.mark.parametrize(
    ("text", "problems"),
    [
        ("package zoo.life; class A { int f(Bird b) { return b.age; } }", ["z.pk: 'age' is not exported [undefined]"]),
        ("package zoo.life; class Bird { }", ["zoo/Bird.pk: 'Bird' is already defined on line 1 of z.pk [duplicate]"]),
        ("import zoo.live.Bird; class A { Bird b; }", ["z.pk: 'zoo' has no 'live'; did you mean 'life'? [import]"]),
        ("class A extends B { int f() { return x; } } class B extends A { }", ["z.pk: 'x' is not defined [undefined]"]),
        ("class A extends Far { int f() { return x; } }", ["z.pk: 'Far' is not defined [undefined]"]),
    ],
)
def test_problems_among_packages(text, problems):
    assert Project({"z.pk": text, **ZOO}, "packages").problems() == problems


def test_a_fix_imports_from_a_package():
    project = Project({"A.pk": "package app;\nclass A { Bird b; }", **ZOO}, "packages")
    assert project.fixed("A.pk") == "package app;\nimport zoo.life.Bird;\nclass A { Bird b; }"


@pytest.mark.parametrize(
    "text",
    [
        "import lib.units\na = lib.units.‸metre",
        "import lib.units as u, main\na = u.‸metre",
        "from lib import units\na = units.‸metre",
        "from lib.units import metre as m\na = ‸m",
        "from lib.all import *\na = ‸metre",
        "from lib.all import metre\na = ‸metre",
    ],
)
@pytest.mark.parametrize("top", ["", "src/"])
def test_modules_are_named_by_their_paths(text, top):
    files = {"main.ms": text, "lib/units.ms": "metre = 1\n", "lib/all.ms": "from units import *\n"}
    project = Project({top + name: text for name, text in files.items()}, "modules")
    assert project.problems() == []
    assert project.definition() == (f"{top}lib/units.ms", "‸metre = 1")


def test_a_module_that_is_missing_is_one_error():
    project = Project({"a.ms": "from unit import metre\na = metre\n", "units.ms": ""}, "modules")
    assert project.problems() == [
        "a.ms: there is no module 'unit' in the project or its roots; did you mean 'units'? [import]"
    ]


def test_a_fix_imports_a_name_or_a_module():
    project = Project({"a.ms": "a = metre\n", "b.ms": "a = units.metre\n", "lib/units.ms": "metre = 1\n"}, "modules")
    assert project.fixed("a.ms") == "from lib.units import metre\na = metre\n"
    assert project.fixed("b.ms") == "import lib.units\na = units.metre\n"


def test_files_share_one_scope_in_which_kinds_are_apart():
    files = {
        "a.sm": "events open, idle;\nmachine open { state open { on open goto open; on shut goto shut; } }",
        "b.sm": "events shut, idle;\nmachine door { state s { run open.open; run door.t; } }",
    }
    assert Project(files, "machines").problems(unused=True) == [
        "a.sm: 'idle' is never used [unused]",
        "a.sm: 'shut' is an event, and not a state [undefined]",
        "b.sm: 'idle' is already defined on line 1 of a.sm [duplicate]",
        "b.sm: 'door' has no 't' [undefined]",
    ]


def test_a_project_within_another_is_apart():
    files = {"a.sm": "events e;", "inner/parsemend.toml": 'grammars = [".."]', "inner/a.sm": "events e;"}
    assert Project(files, "machines").problems() == []
