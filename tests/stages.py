"""What must hold of any text under any grammar."""

from parsemend.features.completion import completions
from parsemend.features.folds import Folds
from parsemend.features.listing import tree_text
from parsemend.features.signature import signature_help
from parsemend.paragraph.on_type import Indenter
from parsemend.paragraph.options import Options
from parsemend.scan.lines import Lines
from tests.colours import highlights
from tests.support import formatted, words


def run_every_stage(language, text, random):
    parse = language.parse(text)
    assert all(0 <= problem.start <= problem.end <= len(text) for problem in parse.problems), text
    assert tree_text(parse.tree), text
    if parse.problems and all(problem.fixes for problem in parse.problems):
        assert language.parse(parse.repaired()).problems == [], text

    width = random.choice([1, 20, 80])
    once = formatted(language, text, width=width)
    assert words(language, once) == words(language, text), text
    if not parse.problems:
        assert language.parse(once).tree.productions == parse.tree.productions, text
        assert formatted(language, once, width=width) == once, text

    names, offset = language.names_in(parse), random.randint(0, len(text))
    assert completions(language, parse, language.names_in, offset).start <= offset
    signature_help(names, offset)
    assert all(problem.end <= len(text) for problem in language.problems(parse, undefined=True, unused=True)), text
    colours = highlights(language.vocabulary, names)
    assert all(0 <= colour.start < colour.end <= len(text) for colour in colours), text
    folds = Folds(parse.tree, language.shapes)
    assert all(first < last for first, last in zip(folds.firsts, folds.lasts, strict=True)), text
    indenter, lines = Indenter(language.paragrapher, Options()), Lines(text)
    of_line_end = indenter.after_line_end(parse, lines, lines.line_of(offset), was_begun=True)
    for edit in of_line_end + indenter.after_key(parse, lines, offset):
        assert not (text[edit.start : edit.end] + edit.text).strip(), text
    return parse
