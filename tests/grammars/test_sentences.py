"""No `prefer` or precedence line of a bundled grammar drops a sentence of its rules, but for Lua's own."""

from array import array
from functools import cache
from random import Random
from types import SimpleNamespace

import pytest

from parsemend.grammar.bnf import END
from parsemend.parse.precedence import PrecedenceParser
from parsemend.parse.recogniser import Stack
from tests.support import LANGUAGES, ROUNDS, bundled, example, from_text
from tests.texts import sentence

FROM_THE_START = 1000 * ROUNDS
FOR_EACH_PRODUCTION = 10 * ROUNDS


def surroundings(bnf):
    """For each nonterminal, the symbols before and after it in one of the shallowest places where it can stand."""
    found = {bnf.start: ((), ())}
    reached = [bnf.start]
    for head in reached:
        before, after = found[head]
        for body in bnf.bodies(head):
            for place, symbol in enumerate(body):
                if symbol >= bnf.terminals and symbol not in found:
                    found[symbol] = (before + body[:place], body[place + 1 :] + after)
                    reached.append(symbol)
    return found


def sentences(bnf, sets):
    """Random sentences, and then some through each production, however deep it lies."""
    random = Random(1)

    @cache
    def starting_at(symbol):
        goal = bnf.productions[0]._replace(body=(symbol, END))
        return SimpleNamespace(bnf=bnf.with_productions([goal, *bnf.productions[1:]]), sets=sets)

    for _ in range(FROM_THE_START):
        yield sentence(starting_at(bnf.start), random)
    for head, (before, after) in surroundings(bnf).items():
        for body in bnf.bodies(head) * FOR_EACH_PRODUCTION:
            phrases = [sentence(starting_at(symbol), random, size=12) for symbol in before + body + after]
            yield [kind for phrase in phrases for kind in phrase]


def is_accepted(language, kinds):
    stack = Stack(language.parser.program)
    return all(stack.feed(kind) for kind in [*kinds, END])


def dropped(language):
    return [kinds for kinds in sentences(language.bnf, language.sets) if not is_accepted(language, kinds)]


def shown(language, found):
    """The shortest few, for a failure's message."""
    return [" ".join(language.bnf.symbols[kind].name for kind in kinds) for kinds in sorted(found, key=len)[:3]]


@pytest.mark.parametrize("name", [name for name in LANGUAGES if name != "lua"])
def test_the_tables_accept_every_sentence(name):
    assert shown(bundled(name), dropped(bundled(name))) == []


def test_the_tables_of_pascal_in_characters_accept_every_sentence():
    language = example("iso-pascal/iso-pascal.grammar")
    assert shown(language, dropped(language)) == []


def test_lua_drops_only_sentences_that_lack_a_semicolon_before_a_parenthesis():
    lua = bundled("lua")
    opener, semicolon = lua.bnf.numbers['"("'], lua.bnf.numbers['";"']

    def is_accepted_with_semicolons(kinds):
        stacks = [Stack(lua.parser.program)]
        for kind in [*kinds, END]:
            if kind == opener:
                copies = [stack.copy() for stack in stacks]
                stacks += [stack for stack in copies if stack.feed(semicolon)]
            stacks = [stack for stack in stacks if stack.feed(kind)]
        return bool(stacks)

    run_together = list(lua.parser.reader.scan("a = b (c).d = 1").kinds[:-1])
    assert not is_accepted(lua, run_together)
    assert is_accepted_with_semicolons(run_together)
    assert shown(lua, [kinds for kinds in dropped(lua) if not is_accepted_with_semicolons(kinds)]) == []


def test_the_symbol_pair_parser_accepts_every_sentence_of_the_kernel():
    kernel = bundled("kernel")
    parser = PrecedenceParser(kernel.parser.tables.special, len(kernel.bnf.productions))
    found = [kinds for kinds in sentences(kernel.bnf, kernel.sets) if not parser.parse(array("i", [*kinds, END]))]
    assert shown(kernel, found) == []


def test_the_prefix_parser_accepts_every_sentence_of_algol68():
    algol68 = bundled("algol68")
    parser = algol68.parser.prefix
    found = [kinds for kinds in sentences(algol68.bnf.with_inserts, parser.sets) if parser.parse(kinds).flaws]
    assert shown(algol68, found) == []


def test_a_line_that_drops_sentences_deep_in_a_grammar_is_noticed():
    rules = """
fields = (section ++ ";" (";" variant_part)? | variant_part) ";"?
variant_part = "case" name:NAME "of" variant ++ ";"
"""
    assert dropped(from_text(f'extends pascal\nprefer shift on ";"{rules}'))
