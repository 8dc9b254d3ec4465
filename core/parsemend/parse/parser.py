"""All that turns one language's text into tokens, and its tokens into a tree."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from parsemend.grammar.bnf import ILLEGAL
from parsemend.grammar.sets import Sets
from parsemend.parse.recogniser import Program, Stack, measure, parse
from parsemend.parse.tree import Tree
from parsemend.scan.arrays import Ints
from parsemend.scan.contextual import scan_in_context
from parsemend.scan.hook import Hook, Symbols
from parsemend.scan.incremental import scanned_again
from parsemend.scan.macros import Macros
from parsemend.scan.matcher import Matcher
from parsemend.scan.scanner import Run, Scanner
from parsemend.scan.tokens import Tokens
from parsemend.tables.build import Tables
from parsemend.tables.lr0 import Items

if TYPE_CHECKING:
    from parsemend.parse.characters import CharacterParser
    from parsemend.parse.prefix import PrefixParser


class Parser:
    def __init__(self, sets: Sets, tables: Tables, scan: Callable[[Symbols], None] | None = None) -> None:
        self.sets, self.bnf, self.tables = sets, sets.bnf, tables
        self.scanner = Scanner(tables.lexicon, self.bnf.grammar.first_line)
        hidden = {number for number, symbol in enumerate(self.bnf.symbols) if symbol.hidden}
        self.program = Program(
            tables.automaton, self.bnf.terminals, [(p.head, p.body) for p in self.bnf.productions], hidden
        )
        self.hook = Hook(self.bnf, self.scanner, scan) if scan else None
        self.is_contextual = "contextual" in self.bnf.grammar.switches
        self.macros = Macros(self.bnf, self.scanner) if self.bnf.grammar.macro else None

    @cached_property
    def supplied(self) -> list[int]:
        """The tokens with no text that a hook inserts. A repair that adds or drops one has no fix."""
        used = self.sets.within[self.bnf.start] if self.hook else 0
        variants = {variant for _, variant, _ in self.tables.lexicon.variants}
        kinds = (kind for kind in range(ILLEGAL + 1, self.bnf.terminals) if used >> kind & 1)
        return [kind for kind in kinds if not self.bnf.symbols[kind].patterns and kind not in variants]

    @cached_property
    def characters(self) -> CharacterParser | None:
        if not self.bnf.grammar.in_characters:
            return None
        from parsemend.parse.characters import CharacterParser

        return CharacterParser(self.tables.special, len(self.bnf.productions))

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
        if self.tables.method == "prefix":
            return self._parse_in_prefix_form
        return lambda tokens: parse(self.program, tokens.kinds)

    @cached_property
    def prefix(self) -> PrefixParser:
        from parsemend.parse.prefix import PrefixParser

        return PrefixParser(self.tables.special, self.bnf.with_inserts)

    def exact(self, tokens: Tokens) -> list[tuple[int, int]]:
        """What the prefix parser reads: terminals, each with the index of its token."""
        if tokens.exact is not None:
            return tokens.exact
        return (
            self.hook.apply(tokens, again=True).exact or []
            if self.hook
            else [(self.terminals_of(k)[0], i) for i, k in enumerate(tokens.kinds[:-1])]
        )

    def _parse_in_prefix_form(self, tokens: Tokens) -> Ints | None:
        """A hook decides by what is near. Where it chose the wrong variant, the parser with states can still go on."""
        outcome = self.prefix.parse([kind for kind, _ in self.exact(tokens)])
        if outcome.flaws:
            return parse(self.program, tokens.kinds) if self.tables.lexicon.overlaps else None
        return outcome.productions

    def _settle_overlaps(self, tokens: Tokens) -> bool:
        """Only a parser with states can choose among overlapping tokens. False if it finds an error."""
        if self.tables.lexicon.overlaps and (productions := parse(self.program, tokens.kinds)):
            measure(self.program, productions, tokens.kinds)
        return not self.tables.lexicon.overlaps or max(tokens.kinds) < self.bnf.terminals

    @cached_property
    def items(self) -> Items:
        return Items(self.bnf)

    def kernel(self, state: int) -> list[tuple[int, int]]:
        """A state's items, each as a production and the position of its dot."""
        return [(self.items.production[item], self.items.dot(item)) for item in self.tables.automaton.kernel(state)]

    def terminals_of(self, kind: int) -> list[int]:
        """The terminals that a kind of token can be: one, unless it is an overlap."""
        return [kind] if kind < self.bnf.terminals else self.tables.lexicon.overlaps[kind - len(self.bnf.symbols)]

    def is_legal_pair(self, current: int, following: int) -> bool:
        return bool(self.tables.pairs[current * self.program.width + following])

    def acceptable(self, stack: Stack) -> list[int]:
        """The terminals that can come next."""
        row = self.tables.automaton.row(stack.states[stack.top])
        return [kind for kind in range(self.bnf.terminals) if row[kind] and stack.copy().feed(kind)]

    def scan(self, text: str, like: Tokens | None = None) -> Tokens:
        """The tokens as they are written. `like` is this method's result for a similar text, to save work."""
        if like is not None and not (self.is_contextual or self.characters):
            return scanned_again(self.scanner, like, text)
        run = self.reading(Stack(self.program))
        return self.characters.scan(self.scanner, text, run) if self.characters else self.scanner.scan(text, run)

    def reading(self, stack: Stack) -> Run:
        """How to scan on from where a parser stands."""
        if not self.is_contextual:
            return Matcher.run
        return lambda matcher, start, limit: scan_in_context(
            self.scanner, self.tables.pairs, stack, matcher, start, limit
        )

    def expand(self, tokens: Tokens) -> Tokens:
        """The tokens as the parser reads them. A parse settles overlaps in these, and leaves the written ones."""
        expanded = self.hooked(self.macros.expand(tokens, {}) if self.macros else tokens)
        if expanded.kinds is tokens.kinds and self.tables.lexicon.overlaps:
            expanded = tokens.copy()
            expanded.kinds = tokens.kinds[:]
        return expanded

    def hooked(self, tokens: Tokens, again: bool = False) -> Tokens:
        return self.hook.apply(tokens, again) if self.hook else tokens

    def derive(self, tokens: Tokens) -> Ints | None:
        """The productions of the canonical parse; None unless the tokens are a sentence."""
        if tokens.reading is not None:
            return None if isinstance(tokens.reading, int) else tokens.reading
        return self.driver(tokens)

    def tree(self, tokens: Tokens, productions: Ints) -> Tree:
        return Tree(self.bnf, self.program, tokens, productions)
