"""One language's reader and parser: from text to tokens, and from tokens to a tree."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from parsemend.grammar.sets import Sets
from parsemend.parse.deriving import derived, regrown
from parsemend.parse.expectation import Expectations
from parsemend.parse.extents import measure
from parsemend.parse.generalised import BY_RULES, FIRST_COME, Generalised
from parsemend.parse.knots import Knots
from parsemend.parse.open_lists import OpenLists
from parsemend.parse.recogniser import Program, Stack, parse
from parsemend.parse.tree import Derivation, Tree
from parsemend.scan.arrays import Ints
from parsemend.scan.hook import Symbols
from parsemend.scan.reader import Reader
from parsemend.scan.revisions import common_start
from parsemend.scan.scanner import Run, Scanner
from parsemend.scan.tokens import Tokens
from parsemend.tables.actions import FORK
from parsemend.tables.build import Tables
from parsemend.tables.lr0 import Items

if TYPE_CHECKING:
    from parsemend.parse.prefix import PrefixParser


class Parser:
    def __init__(self, sets: Sets, tables: Tables, hook: Callable[[Symbols], None] | None = None) -> None:
        self.sets, self.bnf, self.tables = sets, sets.bnf, tables
        self.reader = Reader(sets, tables.lexicon, lambda: self.expectations.after(self.start()), hook, self._words())
        hidden = {number for number, symbol in enumerate(self.bnf.symbols) if symbol.hidden}
        productions = [(production.head, production.body) for production in self.bnf.productions]
        breaks, keeps_rivals = self.reader.breaks, tables.method == "glr"
        self.program = Program(tables.automaton, self.bnf.terminals, productions, hidden, breaks, keeps_rivals)
        self.expectations: Expectations = Expectations(self.program, tables)

    def _words(self) -> Callable[[Scanner, str, Run], Tokens] | None:
        if not self.bnf.grammar.in_characters:
            return None
        from parsemend.parse.characters import CharacterParser

        return CharacterParser(self.tables.special, len(self.bnf.productions)).scan

    def accepts(self, text: str) -> bool:
        return self.derive(self.terminals(self.reader.scan(text))) is not None

    def start(self) -> Stack:
        """A recogniser at the start of a text."""
        return Stack(self.program)

    @cached_property
    def driver(self) -> Callable[[Tokens], Ints | None] | None:
        """The method's own parser, unless that is the one with states."""
        if self.tables.method == "nslr":
            from parsemend.parse.noncanonical import parse_noncanonical

            return lambda tokens: (
                found if not isinstance(found := parse_noncanonical(self.program, tokens.kinds), int) else None
            )
        if self.tables.method == "precedence":
            from parsemend.parse.precedence import PrecedenceParser

            own = PrecedenceParser(self.tables.special, len(self.bnf.productions))
            return lambda tokens: own.parse(kinds) if (kinds := self._without_overlaps(tokens)) else None
        return self._parse_in_prefix_form if self.tables.method == "prefix" else None

    def _parse_by_states(self, tokens: Tokens) -> Derivation | None:
        if not self.program.forks:
            found = parse(self.program, tokens.kinds)
            return Derivation(found, Knots()) if found else None
        return derived(self.generalised, tokens.kinds)

    def generalised(self) -> Generalised:
        """Without `method glr` only overlaps fork, and their first terminal wins."""
        return Generalised(self.program, self.open_lists, BY_RULES if self.tables.method == "glr" else FIRST_COME)

    @cached_property
    def open_lists(self) -> OpenLists:
        return OpenLists(self.sets, self.kernel)

    @cached_property
    def prefix(self) -> PrefixParser:
        from parsemend.parse.prefix import PrefixParser

        return PrefixParser(self.tables.special, self.bnf.with_inserts)

    def exact(self, tokens: Tokens) -> list[tuple[int, int]]:
        """What the prefix parser reads: terminals, each with the index of its token."""
        exact = tokens.exact if tokens.exact is not None else self.reader.retagged(tokens).exact
        if exact is not None:
            return exact
        return [(self.reader.terminals_of(kind)[0], index) for index, kind in enumerate(tokens.kinds[:-1])]

    def _parse_in_prefix_form(self, tokens: Tokens) -> Ints | None:
        """A hook decides by what is near. Where it chose the wrong variant, the parser with states can still go on."""
        outcome = self.prefix.parse([kind for kind, _ in self.exact(tokens)])
        if not outcome.flaws:
            return outcome.productions
        found = self._parse_by_states(tokens) if self.tables.lexicon.overlaps else None
        return found.productions if found else None

    def _without_overlaps(self, tokens: Tokens) -> Ints | None:
        """Only a parser with states can choose among overlapping tokens. None if it finds an error."""
        if not self.tables.lexicon.overlaps:
            return tokens.kinds
        found = self._parse_by_states(tokens)
        return self.tree(tokens, found).tokens.kinds if found else None

    @cached_property
    def items(self) -> Items:
        return Items(self.bnf)

    def kernel(self, state: int) -> list[tuple[int, int]]:
        """A state's items, each as a production and the position of its dot."""
        return [(self.items.production[item], self.items.dot(item)) for item in self.tables.automaton.kernel(state)]

    def state_after(self, state: int, rule: int) -> int:
        """The state that a whole phrase leads to; 0 for none."""
        action = self.program.actions[state * self.program.width + rule]
        return action if 0 < action < FORK else 0

    def is_legal_pair(self, current: int, following: int) -> bool:
        """What a break means is not known from its neighbours, so it can stand beside anything."""
        width = self.program.width
        return current >= width or following >= width or bool(self.tables.pairs[current * width + following])

    def acceptable(self, stack: Stack) -> list[int]:
        """The terminals that can come next."""
        expectation = self.expectations.after(stack)
        hopes = expectation.hopes()
        return [kind for kind in range(self.bnf.terminals) if hopes >> kind & 1 and expectation.accepts(kind)]

    def terminals(self, written: Tokens) -> Tokens:
        """What the parser makes a tree of."""
        return self.reader.resolve(self.reader.expand(written))

    def derive(self, tokens: Tokens) -> Derivation | None:
        """The canonical parse of some terminals; None unless they are a sentence."""
        if tokens.reading is not None:
            productions = None if isinstance(tokens.reading, int) else tokens.reading
        elif self.driver:
            productions = self.driver(tokens)
        else:
            return self._parse_by_states(tokens)
        return None if productions is None else Derivation(productions, Knots())

    def tree(self, tokens: Tokens, derivation: Derivation) -> Tree:
        kinds = tokens.kinds[:] if self.tables.lexicon.overlaps else tokens.kinds
        extents = measure(self.program, derivation.productions, kinds)
        return Tree(self.bnf, self.program, tokens, kinds, derivation, extents)

    def tree_like(self, old: Tree, tokens: Tokens) -> Tree | None:
        """The tree of some terminals, if that of a similar text can save work on it."""
        if not self.reader.is_local:
            return None
        if common_start(old.read, tokens.kinds, len(tokens)) == len(tokens) == len(old.read):
            return old.over(tokens)
        return None if self.driver else regrown(self.generalised, old, tokens)
