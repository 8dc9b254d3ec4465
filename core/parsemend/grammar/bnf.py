"""A grammar as the table builders see it: numbered symbols and plain productions.

Symbols are numbered with the terminals first. Production 0 is `goal -> start END`.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from parsemend.errors import Place
from parsemend.grammar.model import Atom, Grammar, Literal, Pattern, written

END = 0
"""The terminal at the end of every text. In the table of pairs it also stands for the beginning."""
END_NAME = "_END"
"""What the notation calls END."""
AT_END = "(_END)"
"""The nonterminal for that name in a rule. It is empty, and is reduced only before END."""
ILLEGAL = 1
"""The terminal for text that is no token of the language."""
SEPARATOR = ","
"""The field of the separators in a `++` or `**` list. No name can be spelt so."""

MIRRORS = {"(": ")", "[": "]", "{": "}", "<": ">", "«": "»", "⟨": "⟩", "‹": "›", "⟦": "⟧"}


class Symbol(NamedTuple):
    name: str  # as the grammar writes it
    shown: str  # as messages write it
    at: Place
    spellings: tuple[str, ...] = ()  # a keyword's or a mark's; a name or a number has none
    patterns: tuple[Pattern, ...] = ()
    hidden: bool = False  # a nonterminal made for a list or a group: the tree shows only its children
    repeats: bool = False  # it is made for a list, or is a `ranked` rule: a first operand and a list of operations

    @property
    def text(self) -> str:
        return self.spellings[0] if self.spellings else ""

    @property
    def is_keyword(self) -> bool:
        return self.text[:1].isalpha() or (len(self.text) > 1 and self.text[-1].isalpha())


class Production(NamedTuple):
    head: int
    body: tuple[int, ...]
    fields: tuple[str, ...]  # one for each symbol of the body; "" where it has none
    precedence: int  # a level counted from 1, or 0
    at: Place
    choices: tuple[tuple[int, int], ...] = ()
    """How it comes from its rule: a place in the body, and which of the ways there it takes, the first being 0."""
    rank: int = 0  # in a `ranked` rule, of a production that begins with its head; a higher one binds more tightly
    operand_rank: int = 0  # the least rank that its last symbol may have


class Bnf:
    def __init__(self, grammar: Grammar, symbols: list[Symbol], terminals: int) -> None:
        self.grammar = grammar
        self.symbols = symbols
        self.terminals = terminals
        self.productions: list[Production] = []
        self.levels: dict[int, int] = {}  # a terminal's precedence
        self.caseless = "caseless" in grammar.switches
        self.numbers = {symbol.name: number for number, symbol in enumerate(symbols)}
        self.spelt = {
            self.fold(text): n for n in range(terminals) if symbols[n].patterns for text in symbols[n].spellings
        }
        self.never_before: dict[int, int] = {}  # for a nonterminal, the set of symbols that cannot directly follow it
        self.unseen: set[int] = set()  # terminals that no tree shows
        self.inserts: set[int] = set()  # terminals that only the prefix parser sees
        self.with_inserts = self  # the same productions, before those were taken out
        self.exclusions: list[int] = []  # productions that say what their heads never are

    def with_productions(self, productions: list[Production], more: Iterable[Symbol] = ()) -> Bnf:
        twin = Bnf(self.grammar, [*self.symbols, *more], self.terminals)
        twin.productions, twin.levels, twin.never_before = productions, self.levels, self.never_before
        return twin

    def fold(self, text: str) -> str:
        return text.lower() if self.caseless else text

    def find(self, atom: Atom) -> int | None:
        """The symbol that a name, a literal or a pattern stands for."""
        if isinstance(atom, Literal):
            return self.spelt.get(self.fold(atom.text))
        return self.numbers.get(written(atom))

    @cached_property
    def line_tokens(self) -> set[int]:
        """The terminals that only line ends and indentation give."""
        named = (self.find(atom) for atom in (self.grammar.line_end, *self.grammar.indentation) if atom)
        return {kind for kind in named if kind is not None and not self.symbols[kind].patterns}

    @property
    def start(self) -> int:
        return self.productions[0].body[0]

    @cached_property
    def by_head(self) -> list[list[int]]:
        """The numbers of each symbol's productions."""
        found: list[list[int]] = [[] for _ in self.symbols]
        for number, production in enumerate(self.productions):
            found[production.head].append(number)
        return found

    def bodies(self, symbol: int) -> list[tuple[int, ...]]:
        return [self.productions[number].body for number in self.by_head[symbol]]

    def mirrors(self, opener: int, closer: int) -> bool:
        """Whether two terminals are spelt as a pair of brackets, such as ( and ), or (. and .)."""
        left, right = self.symbols[opener].text, self.symbols[closer].text
        return any(c in MIRRORS for c in left) and "".join(MIRRORS.get(c, c) for c in left[::-1]) == right

    def show(self, number: int, dot: int | None = None) -> str:
        """A production as the notation writes it, with a mark at position `dot`."""
        production = self.productions[number]
        words = [self.symbols[symbol].name for symbol in production.body]
        if dot is not None:
            words.insert(dot, "·")
        return f"{self.symbols[production.head].name} = {' '.join(words) or '()'}"
