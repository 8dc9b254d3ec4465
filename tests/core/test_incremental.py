"""Whatever is kept from an earlier version of a text, each result is what a fresh start gives."""

from array import array
from random import Random

import pytest

from parsemend.errors import GrammarError
from parsemend.features.colouring import LiveColouring, colouring_of
from parsemend.features.folds import Folds
from parsemend.features.outline import Outline
from parsemend.language import Language
from parsemend.names.graph import Edge, File, Import, Reference, Scope, Symbol
from parsemend.names.live_graph import LiveGraph
from parsemend.names.names import Names
from parsemend.paragraph.on_type import Indenter
from parsemend.paragraph.options import Options
from parsemend.parse.course import Course
from parsemend.parse.deriving import derived
from parsemend.parse.likeness import same_phrases
from parsemend.project.catalog import Catalog
from parsemend.repair.problems import with_alternatives
from parsemend.scan.edits import Edit
from parsemend.scan.lines import Lines
from tests.features import TRIALS
from tests.generated import SETTINGS, grammar
from tests.support import LANGUAGES, ROUNDS, WORDS, bundled, from_text, sample, write
from tests.texts import correct_texts, edits, sentence

NAMED = (
    WORDS
    + """token TEXT = /"[^"\\n]*"/
comment "#"
program = statement*
statement = class | function | variable | assignment | with | group | loop | note | use ";"
class = "class" name:NAME (":" base:path)? doc:TEXT? body:members
members = "{" statement* "}"
function = "fun" heading block
heading = name:NAME "(" parameters:(NAME ** ",") ")"
variable = "var" name:NAME (":" kind:type)? ("=" use)? ";"
type = path | "record" members
assignment = "set" target:NAME "=" use ";"
with = "with" holder:use block
group = "group" block
loop = "for" name:NAME "in" use body:block
note = "note" title:TEXT word:NAME ";"
block = "do" statement* "end"
path = NAME ++ "."
use = name:NAME | "self" | "(" use ")" | use "." field:NAME | use "[" use "]" | NUMBER
names block function loop => scope
names members => members
names group => open
names class.name => defines class, unique
names class.base => inherits
names class.doc => documents
names heading.name => defines function, outside
names heading.parameters => defines parameter, anew
names variable.name => defines variable, type kind, after variable, anew
names loop.name => defines variable, within body, anew
names type.path use.name assignment.target => uses
names assignment.target => global
names use.field => member
names use."self" => self
names with.holder => enters
names note.title => lists property, colour comment
names note.word => mentions
"""
)
NAMED_TEXT = """class a "first" {
  var x: record { var y; };
  fun f(p, q) do
    var y: a = p;
    self.x.y;
    set g = (y).x[q].y;
  end
}
class b : a { var z: b; }
var y: b;
group do var p; set q = 1; end
fun f(x) do
  # a comment
  with y.z do
    x.y;
    z;
  end
  for p in y do p.x; var z = p; end
  note "later" x;
  set q = g;
end
"""
CHOICES = (
    "method glr\n"
    + WORDS
    + """program = statement*
statement = sum ";"? | "if" sum statement ("else" statement)? | "{" statement* "}"
sum = sum "*" sum | sum "+" sum | "-" sum | sum "(" sum ")" | "(" sum ")" | NAME | NUMBER
"""
)
CHOICES_TEXT = "a + b * c\nif a if b - c + 1 * d else e (f);\n{ a * b + c + d; { if a b; else c } }\n(a) (b) * 2;\n"


def columns(tokens):
    spans = (tokens.starts, tokens.ends, tokens.comment_starts, tokens.comment_ends, tokens.context_starts)
    return tokens.kinds, *spans, tokens.contexts, [tokens.origin(index) for index in range(len(tokens))]


def nodes(tree):
    return tree.productions, tree.firsts, tree.stops, tree.parents, tree.lows, columns(tree.tokens)


def described(file):
    """All of a graph as plain data, with each of its objects as its place in the file's lists."""
    lists = (file.scopes, file.symbols, file.references, file.assignments, file.bindings, file.imports)
    places = {id(item): (kind, index) for kind, items in enumerate(lists) for index, item in enumerate(items)}

    def fields(item):
        names = (name for name in dir(item) if name[0] != "_" and name not in ("label", "edition", "lines"))
        return {name: plain(value) for name in names if not callable(value := getattr(item, name))}

    def plain(value):
        if isinstance(value, File):
            return value is file
        if isinstance(value, Edge):
            return fields(value)
        if isinstance(value, Scope) and id(value) not in places:
            return plain(value.edges), plain(value.table)
        if isinstance(value, Scope | Symbol | Reference | Import):
            return places.get(id(value), type(value))
        if isinstance(value, dict):
            return [(key, plain(item)) for key, item in value.items()] if value is not file.colours else dict(value)
        return [plain(item) for item in value] if isinstance(value, list | tuple) else value

    idle = [symbol for symbol in file.assignments if symbol not in file.symbols]
    return fields(file), [fields(item) | ({"first": None} if item in idle else {}) for items in lists for item in items]


def entries(language, file):
    outline = Outline(file, {kind: number for number, kind in enumerate(language.names.kinds.looks)})
    return outline.names, outline.kinds, outline.closings, outline.offsets


def follow_edits(language, text, seed, count):
    """Some versions are not asked for everything. Gives the share of those for which the graph was patched."""
    random, parse, graph = Random(seed), language.parse(text), LiveGraph(language.plans, "")
    colouring, folds, file, patched = LiveColouring(graph), None, None, []
    for start, end, new in edits(language, text, random, count):
        parse = language.parse(parse.written.edition.edited([Edit(start, end, new)]), parse)
        fresh = language.parse(text := parse.text)
        assert parse.written.edition.lines.starts == Lines(text).starts, text
        assert [columns(parse.written), columns(parse.read)] == [columns(fresh.written), columns(fresh.read)], text
        assert (parse.problems, parse.damage, parse.steps) == (fresh.problems, fresh.damage, fresh.steps), text
        assert list(map(with_alternatives, parse.problems)) == list(map(with_alternatives, fresh.problems)), text
        if random.random() < 0.85:
            assert nodes(parse.tree) == nodes(fresh.tree), text
            folds = Folds(parse.tree, language.shapes, folds)
            assert folds.of_constructs == Folds(fresh.tree, language.shapes).of_constructs, text
        if random.random() < 0.8 and not language.names.spans_files:
            patched.append(file is (file := graph.of(parse)))
            names = language.names_in(fresh)
            assert described(file) == described(names.file), text
            assert entries(language, file) == entries(language, names.file), text
            if random.random() < 0.8:
                colours = colouring.of(language.vocabulary, Names(parse, file, language.alone))
                assert colours[1:] == colouring_of(language.vocabulary, names)[1:], text
    return sum(patched) / max(1, len(patched))


@pytest.mark.parametrize("name", LANGUAGES)
def test_the_bundled_languages(name):
    share = follow_edits(bundled(name), sample(name), name, (15 if name == "algol68" else 50) * ROUNDS)
    assert share > 0.3 or name not in ("json", "lua", "pascal", "python")


@pytest.mark.slow
@pytest.mark.parametrize(("name", "form"), [("lua", "do\n{}\nend\n"), ("python", "{}")])
def test_texts_of_many_legs(name, form):
    text = form.format(sample(name)) * 6
    assert len(bundled(name).parse(text).read) > 2000
    follow_edits(bundled(name), text, name, 40 * ROUNDS)


@pytest.mark.parametrize("feature", TRIALS)
def test_each_feature_of_the_notation(feature):
    write("scan.py", (trial := TRIALS[feature]).hook)
    catalog = Catalog()
    language = Language(
        catalog.grammar(catalog.source(str(write("a.grammar", trial.grammar).absolute()))), trusted=True
    )
    follow_edits(language, trial.tidy * 3, feature, 30 * ROUNDS)


@pytest.mark.parametrize("seed", range(3))
def test_each_action_on_names(seed):
    language = from_text(NAMED)
    assert language.parse(NAMED_TEXT).problems == []
    assert follow_edits(language, NAMED_TEXT * (1 + seed), seed, 150 * ROUNDS) > 0.2


@pytest.mark.parametrize("seed", range(2))
def test_choices_between_readings(seed):
    language = from_text(CHOICES)
    assert language.parse(CHOICES_TEXT).tree.knots.firsts
    follow_edits(language, CHOICES_TEXT * 4, seed, 150 * ROUNDS)


def generated_languages(setting, count):
    random = Random(setting)
    while count:
        try:
            language = from_text(grammar(random, setting))
        except GrammarError:
            continue
        count -= 1
        yield language, random


@pytest.mark.parametrize("setting", SETTINGS)
def test_generated_grammars(setting):
    for language, random in generated_languages(setting, 5 * ROUNDS):
        if texts := list(correct_texts(language, random, 4, needs_all=False)):
            follow_edits(language, max(texts, key=len), setting, 15)


def test_a_text_that_is_parsed_in_parts_gets_the_same_tree():
    languages = [(from_text(CHOICES), Random(1))] * 10 + list(generated_languages("soft", 20 * ROUNDS))
    for language, random in languages:
        kinds = array("i", [*sentence(language, random, 100), 0])
        in_parts = derived(language.parser.generalised, kinds, random.randint(1, 6))
        assert (in_parts and in_parts.productions) == language.parser.generalised().run(kinds)


@pytest.mark.parametrize("name", ["lua", "python", "kernel", "choices"])
def test_a_course_takes_a_stack_where_reading_would(name):
    language, text = (from_text(CHOICES), CHOICES_TEXT * 4) if name == "choices" else (bundled(name), sample(name))
    random, reader, course = Random(name), language.parser.reader, Course(array("i"), leg=8)
    for start, end, new in edits(language, text, random, 150 * ROUNDS):
        text = text[:start] + new + text[end:]
        kinds = reader.expand(reader.scan(text)).kinds
        course, stop = course.following(kinds), random.choice([len(kinds), random.randrange(len(kinds))])
        led, plain = language.parser.start(), language.parser.start()
        reach = plain.run(kinds, 0, stop)
        assert course.run(led, 0, stop) == reach, text
        assert reach < stop or led.fingerprint() == plain.fingerprint(), text


@pytest.mark.parametrize(("name", "form"), [("lua", "do\n{}\nend\n"), ("python", "{}")])
def test_a_line_far_down_is_indented_as_it_is_near_the_top(name, form):
    language, part = bundled(name), form.format(sample(name))
    short, long = language.parse(part), language.parse(part * 20)
    indenter, count = Indenter(language.paragrapher, Options()), part.count("\n")
    tokens, kept = long.shortened(*next(long.beginnings(len(long.text))))
    assert kept < len(tokens) < len(long.read) // 2
    for line in range(1, count):
        near = indenter.margin(short, Lines(short.text), line)
        assert indenter.margin(long, long.written.edition.lines, 19 * count + line) == near, line


def test_only_the_phrases_round_an_edit_are_new():
    language, part = bundled("lua"), "do\n  x = {\n    1,\n  }\nend\n"
    old = language.parse(part * 100)
    new = old.after([Edit(at := old.text.index("1", len(part) * 50), at, "f(\n2),\n")])
    same = same_phrases(old.tree, new.tree)
    assert same.nodes_before > 0.49 * new.tree.root and same.later_node < 0.52 * new.tree.root
    assert same.later_token < 0.52 * len(new.tokens)


def test_a_token_is_scanned_again_when_a_far_edit_completes_it():
    """The second '<' fails only because the first has been seen to, and that one is then deleted."""
    language = from_text(WORDS + 'token LONG = /<[^>]*>/\nprogram = (NAME | LONG | "<")*\n')
    rest = "a " * 400 + "< " + "b " * 400
    parse = language.parse(rest, language.parse("< " + rest))
    assert columns(language.parse(rest + ">", parse).written) == columns(language.parse(rest + ">").written)
