"""One language's reader and parser: from text to tokens, and from tokens to a tree."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from parsemend.grammar.sets import Sets
from parsemend.parse.expectation import Expectations
from parsemend.parse.open_lists import OpenLists
from parsemend.parse.recogniser import Program, Stack, measure, parse
from parsemend.parse.tree import Tree
from parsemend.scan.arrays import Ints
from parsemend.scan.hook import Symbols
from parsemend.scan.reader import Reader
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
    def driver(self) -> Callable[[Tokens], Ints | None]:
        """The method's own parser."""
        if self.tables.method == "nslr":
            from parsemend.parse.noncanonical import parse_noncanonical

            return lambda tokens: (
                found if not isinstance(found := parse_noncanonical(self.program, tokens.kinds), int) else None
            )
        if self.tables.method == "precedence":
            from parsemend.parse.precedence import PrecedenceParser

            own = PrecedenceParser(self.tables.special, len(self.bnf.productions))
            return lambda tokens: own.parse(tokens.kinds) if self._settle_overlaps(tokens) else None
        return self._parse_in_prefix_form if self.tables.method == "prefix" else self._parse_by_states

    def _parse_by_states(self, tokens: Tokens) -> Ints | None:
        """Most texts meet no fork. Without `method glr` only overlaps fork, and their first terminal wins."""
        found = parse(self.program, tokens.kinds)
        if found is not True:
            return found or None
        from parsemend.parse.generalised import BY_RULES, FIRST_COME, Generalised

        order = BY_RULES if self.tables.method == "glr" else FIRST_COME
        return Generalised(self.program, self.open_lists, order).run(tokens.kinds)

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
        if outcome.flaws:
            return self._parse_by_states(tokens) if self.tables.lexicon.overlaps else None
        return outcome.productions

    def _settle_overlaps(self, tokens: Tokens) -> bool:
        """Only a parser with states can choose among overlapping tokens. False if it finds an error."""
        if self.tables.lexicon.overlaps and (productions := self._parse_by_states(tokens)):
            measure(self.program, productions, tokens.kinds)
        return not self.tables.lexicon.overlaps or max(tokens.kinds) < self.bnf.terminals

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

    def derive(self, tokens: Tokens) -> Ints | None:
        """The productions of the canonical parse of some terminals; None unless they are a sentence."""
        if tokens.reading is not None:
            return None if isinstance(tokens.reading, int) else tokens.reading
        return self.driver(tokens)

    def tree(self, tokens: Tokens, productions: Ints) -> Tree:
        return Tree(self.bnf, self.program, tokens, productions)
