"""A character-level grammar as its parser sees it: the terminals are classes of characters.

As in Salomon and Cormack's grammars, each word may be followed by white space. The phrase productions keep
their numbers, so a parse of the characters holds the parse of the words.
"""

from __future__ import annotations

from array import array
from copy import copy
from typing import NamedTuple

from parsemend.errors import Place, fault_at
from parsemend.grammar import charsets
from parsemend.grammar.bnf import END, ILLEGAL, Bnf, Production, Symbol
from parsemend.grammar.charsets import CharSet
from parsemend.grammar.expand import expand
from parsemend.grammar.model import Atom, Grammar, Literal, Name, Regex, Rule, Sequence, quoted, written
from parsemend.grammar.regex import Chain, Chars, branches
from parsemend.grammar.word_view import KEYWORDS, spelling_rules

IS_COMMENT = -1


class Spelt(NamedTuple):
    bnf: Bnf
    bounds: array[int]  # characters from bounds[i] on are the terminal kinds[i]
    kinds: array[int]
    marks: dict[int, int]  # for a nonterminal that is a word, its terminal among the words; or IS_COMMENT


def _characters(atom: Literal | Regex, caseless: bool) -> list[CharSet]:
    first, *others = branches(atom, caseless)
    nodes = first.node.items if isinstance(first.node, Chain) else (first.node,)
    sets = [node.chars for node in nodes if isinstance(node, Chars)]
    if others or first.before or first.after or len(sets) < len(nodes) or not sets:
        raise fault_at(atom.at, "in a character-level grammar a pattern is a class of characters, such as /[a-z]/")
    return sets


def spell(grammar: Grammar, words: Bnf) -> Spelt:
    """`words` has the productions of the grammar's view in words."""
    return _Speller(grammar, words).run()


class _Speller:
    def __init__(self, grammar: Grammar, words: Bnf) -> None:
        self.grammar, self.words, self.parts = grammar, words, self.expand_parts(grammar)
        atoms = [
            s.patterns[0].opener for bnf in (words, self.parts) for s in bnf.symbols if s.patterns and s.name[0] in '"/'
        ]
        atoms += [other for line in grammar.restrictions for other in line.others if not isinstance(other, Name)]
        sets = list(dict.fromkeys(chars for atom in atoms for chars in _characters(atom, words.caseless)))
        self.bounds, classes, members = charsets.partition(sets)
        self.kinds = array("i", [2 + number for number in classes])
        self.members = {chars: [2 + number for number in own] for chars, own in zip(sets, members, strict=True)}
        firsts = dict(zip(self.kinds[::-1], self.bounds[::-1], strict=True))
        terminals = [Symbol(name := quoted(chr(firsts[kind])), name, grammar.top) for kind in sorted(firsts)]
        self.bnf = Bnf(grammar, [*words.symbols[: ILLEGAL + 1], *terminals], 2 + len(terminals))
        self.productions: list[Production] = []
        self.made: dict[object, int] = {}

    @staticmethod
    def expand_parts(grammar: Grammar) -> Bnf:
        """The productions of the rules that spell."""
        parts, names, at = copy(grammar), sorted(spelling_rules(grammar)), grammar.top
        everything = Rule(Name("<all>", at), (Sequence(tuple(Name(name, at) for name in names), None, at),))
        parts.rules = {"<all>": everything} | {name: grammar.rules[name] for name in names}
        parts.start, parts.levels, parts.restrictions = None, [], []
        return expand(parts)

    def rule(self, key: object, name: str, at: Place, hidden: bool = False) -> int:
        self.made[key] = self.bnf.numbers[name] = len(self.bnf.symbols)
        self.bnf.symbols.append(Symbol(name, name, at, hidden=hidden))
        return self.made[key]

    def add(self, head: int, *body: int) -> None:
        self.productions.append(Production(head, body, ("",) * len(body), 0, self.bnf.symbols[head].at))

    def one_of(self, chars: CharSet, atom: Atom) -> int:
        if len(self.members[chars]) == 1 and isinstance(atom, Literal):
            return self.members[chars][0]
        if chars not in self.made:
            self.rule(chars, written(atom) + " " * isinstance(atom, Literal), atom.at, hidden=True)
            for kind in self.members[chars]:
                self.add(self.made[chars], kind)
        return self.made[chars]

    def letters(self, atom: Literal | Regex) -> list[int]:
        return [self.one_of(chars, atom) for chars in _characters(atom, self.words.caseless)]

    def word(self, atom: Atom) -> int:
        """The nonterminal for a word, without its white space."""
        if isinstance(atom, Name):
            return self.made[atom.text]
        key = (self.words.fold(written(atom)), "bare")
        if key not in self.made:
            self.add(self.rule(key, f"<{written(atom)}>", atom.at), *self.letters(atom))
        return self.made[key]

    def atom_of(self, kind: int) -> Atom:
        symbol = self.words.symbols[kind]
        return symbol.patterns[0].opener if symbol.name[0] in '"/' else Name(symbol.name, symbol.at)

    def run(self) -> Spelt:
        words, parts, bnf = self.words, self.parts, self.bnf
        place = {
            n: self.rule(n, words.symbols[n].name, words.symbols[n].at)
            for n in range(words.terminals, len(words.symbols))
        }
        for symbol in parts.symbols[parts.terminals + 2 :]:
            self.rule(symbol.name, f"<{symbol.name}>", symbol.at, symbol.hidden)
        for head, body, *_ in parts.productions:
            if head >= parts.terminals + 2:
                symbols = (parts.symbols[symbol] for symbol in body)
                pieces = (self.letters(s.patterns[0].opener) if s.patterns else [self.made[s.name]] for s in symbols)
                self.add(self.made[parts.symbols[head].name], *(symbol for piece in pieces for symbol in piece))
        white, marks = self.white_space(), {self.word(name): IS_COMMENT for name in self.grammar.between["comment"]}
        place[END] = END
        for kind in range(ILLEGAL + 1, words.terminals):
            bare = self.word(self.atom_of(kind))
            whole = place[kind] = self.rule(kind, words.symbols[kind].name, words.symbols[kind].at)
            marks[bare] = kind
            for body in dict.fromkeys([(bare,), (bare, *white)]):
                self.add(whole, *body)
        phrases = [
            p._replace(head=place[p.head], body=tuple(place[symbol] for symbol in p.body)) for p in words.productions
        ]
        text = self.rule("text", "<text>", self.grammar.top)
        for body in dict.fromkeys([phrases[0].body[:1], (*white, phrases[0].body[0])]):
            self.add(text, *body)
        phrases[0] = phrases[0]._replace(body=(text, END))
        bnf.levels = {place[kind]: level for kind, level in words.levels.items()}
        bnf.spelt = {spelling: place[kind] for spelling, kind in words.spelt.items()}
        self.restrict(place, len(phrases))
        bnf.productions = phrases + self.productions
        return Spelt(bnf, self.bounds, self.kinds, marks)

    def white_space(self) -> tuple[int, ...]:
        pieces = [self.word(name) for names in self.grammar.between.values() for name in names]
        if not pieces:
            return ()
        white = self.rule("white", "<white space>", self.grammar.top, hidden=True)
        for piece in pieces:
            self.add(white, piece)
            self.add(white, white, piece)
        return (white,)

    def restrict(self, place: dict[int, int], phrases: int) -> None:
        """What a word never is cannot stand before what the word cannot: `ifx` is no `if`."""
        bnf, words = self.bnf, self.words
        for subject, _, others in (line for line in self.grammar.restrictions if line.relation == "before"):
            if subject.text in self.made:
                sets = [_characters(o, words.caseless) for o in others if not isinstance(o, Name)]
                if any(len(chars) > 1 for chars in sets):
                    raise fault_at(subject.at, "what a word is never before is a single character, or a class of them")
                banned = {kind for (chars,) in sets for kind in self.members[chars]}
                banned |= {
                    self.made[other.text] for other in others if isinstance(other, Name) and other.text in self.made
                }
                number = self.made[subject.text]
                bnf.never_before[number] = bnf.never_before.get(number, 0) | sum(1 << symbol for symbol in banned)
        for number, banned_words in words.never_before.items():
            bnf.never_before[place[number]] = sum(1 << place[symbol] for symbol in place if banned_words >> symbol & 1)
        keywords = [self.atom_of(kind) for kind in range(words.terminals) if words.symbols[kind].is_keyword]
        for subject, _, others in (line for line in self.grammar.restrictions if line.relation == "is"):
            for other in (atom for o in others for atom in (keywords if written(o) == KEYWORDS else [o])):
                if isinstance(other, Name) and other.text not in self.made:
                    raise fault_at(other.at, f"'{other.text}' is no word")
                excluded, word = self.word(other), self.made[subject.text]
                bnf.never_before[excluded] = bnf.never_before.get(excluded, 0) | bnf.never_before.get(word, 0)
                bnf.exclusions.append(phrases + len(self.productions))
                self.add(word, excluded)
