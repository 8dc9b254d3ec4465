"""The one way from a text to tokens. No later stage knows how a language is scanned.

`scan` gives the tokens as they are written. `expand` makes of those the stream that the parser reads, and that repairs
are made on. `resolve` makes of a stream the grammar's terminals, which are the leaves of the tree.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, lru_cache, partial
from itertools import product

from parsemend.grammar.bnf import ILLEGAL
from parsemend.grammar.line_rules import line_rules
from parsemend.grammar.sets import Sets
from parsemend.scan import modes
from parsemend.scan.contextual import Contextual, Expectation
from parsemend.scan.editions import Edition
from parsemend.scan.hook import Hook, Symbols
from parsemend.scan.incremental import marked_again, resolved_again, scanned_again
from parsemend.scan.line_breaks import LineBreaks
from parsemend.scan.macros import Macros
from parsemend.scan.matcher import Matcher
from parsemend.scan.scanner import Run, Scanner
from parsemend.scan.tokens import Tokens
from parsemend.tables.lexicon import BLANK, Lexicon

Stage = tuple[Tokens, Tokens]
"""What `expand` or `resolve` was given for a similar text, and what it gave. That saves work and changes no result."""


class Reader:
    def __init__(
        self,
        sets: Sets,
        lexicon: Lexicon,
        expecting: Callable[[], Expectation],
        hook: Callable[[Symbols], None] | None = None,
        whole_text: Callable[[Scanner, str, Run], Tokens] | None = None,
    ) -> None:
        """`expecting` gives a parser at the start of a text. `whole_text` finds the words where there is no scanner."""
        bnf, grammar = sets.bnf, sets.bnf.grammar
        self.bnf, self.lexicon, self.expecting, self.whole_text = bnf, lexicon, expecting, whole_text
        self.scanner = Scanner(lexicon, grammar.first_line)
        self.macros = Macros(bnf, self.scanner) if grammar.macro else None
        self.hook = Hook(bnf, self.scanner, hook) if hook else None
        self._terminals = [*([symbol] for symbol in range(len(bnf.symbols))), *lexicon.overlaps]
        self.first_break = len(self._terminals)
        """The kinds from here on are breaks; see line_breaks.py."""
        rules = line_rules(bnf)
        self.breaks = LineBreaks(rules, self._terminals, bnf.line_tokens) if rules else None
        self.contextual = Contextual(bnf, self.scanner, self.breaks) if "contextual" in grammar.switches else None
        self.changes_context: Callable[[str, int], bool] = lru_cache(1024)(self._changes_context)
        self.supplied = self._supplied(sets) if hook else []
        """The tokens with no text that a hook inserts. A repair that adds or drops one has no fix."""

    def _supplied(self, sets: Sets) -> list[int]:
        bnf, variants = sets.bnf, {variant for _, variant, _ in self.lexicon.variants}
        used = (kind for kind in range(ILLEGAL + 1, bnf.terminals) if sets.within[bnf.start] >> kind & 1)
        return [kind for kind in used if not bnf.symbols[kind].patterns and kind not in variants | bnf.line_tokens]

    @property
    def is_local(self) -> bool:
        """Whether a change of one token leaves the kinds of the tokens before it as they are."""
        return not (self.hook or self.whole_text)

    @cached_property
    def minds_gaps(self) -> bool:
        """Whether blanks do more than keep tokens apart."""
        return bool(self.breaks or self.supplied or self.contextual or any(map(self.kind_of, (" ", "\n"))))

    def terminals_of(self, kind: int) -> list[int]:
        """The terminals that a kind of token can be: one, unless it is an overlap."""
        if kind < self.first_break:
            return self._terminals[kind]
        return [self.breaks.line_end or self.breaks.indent] if self.breaks else []

    def kind_of(self, text: str, context: int = 0) -> int | None:
        return self.scanner.kind_of(text, context)

    def would_merge(self, left: str, right: str, context: int = 0) -> bool:
        return self.scanner.would_merge(left, right, context)

    def is_verbatim(self, tokens: Tokens, offset: int) -> bool:
        """Whether blanks are text at an offset, as in a string that is made of several tokens."""
        context = tokens.context_at(offset)
        return modes.is_verbatim(self.lexicon, context) if context else not self.has_blanks

    def is_blank(self, text: str, context: int = 0) -> bool:
        matcher = self.scanner.matcher(text, context)
        return matcher.match(0, len(text)) == BLANK and matcher.end == len(text)

    @cached_property
    def has_blanks(self) -> bool:
        """Whether a space can stand between tokens. A contextual scan may skip what another would not."""
        return self.is_blank(" ") or (bool(self.contextual) and self.lexicon.has_blanks[0])

    @cached_property
    def blank_tokens(self) -> dict[int, str]:
        """The terminals that are white space and nothing else, each with a text."""
        found: dict[int, str] = {}
        for mode, text in product(range(len(self.lexicon.has_blanks)), (" ", "\t", "\n", "\r\n")):
            kind = self.kind_of(text, mode)
            if kind and not any(self.kind_of(visible, mode) == kind for visible in ("a", "1", " a", "~", "\x7f")):
                found.setdefault(self.terminals_of(kind)[0], text)
        return found

    def is_part_of_string(self, kind: int) -> bool:
        """Whether a terminal is read in a mode, other than the main one, in which blanks are text."""
        has_blanks = dict(zip(self.bnf.grammar.modes, self.lexicon.has_blanks, strict=True))
        return any(not has_blanks[mode.text] for pattern in self.bnf.symbols[kind].patterns for mode in pattern.modes)

    def _changes_context(self, text: str, context: int) -> bool:
        """Whether what follows a token with this text is read otherwise than what precedes it."""
        return len(self.lexicon.mode_moves) > 1 and bool(self.scanner.scan_part(text, context=context).contexts)

    def scan(self, text: str | Edition, like: Tokens | None = None) -> Tokens:
        """`like` is this method's result for a similar text, to save work."""
        if isinstance(text, str):
            text = like.edition.followed_by(text) if like else Edition(text)
        if like and not (self.contextual or self.whole_text):
            tokens = scanned_again(self.scanner, like, text)
        elif self.whole_text:
            tokens = self.whole_text(self.scanner, text.text, self.run_for(self.expecting))
        else:
            tokens = self.scanner.scan(text.text, self.run_for(self.expecting))
        tokens.edition = text
        return tokens

    def run_for(self, expecting: Callable[[], Expectation]) -> Run:
        """How to scan on from where a parser stands."""
        return partial(self.contextual.run, expecting()) if self.contextual else Matcher.run

    def expand(self, written: Tokens, like: Stage | None = None) -> Tokens:
        like = None if self.macros or self.hook else like
        if self.breaks and like and (marked := marked_again(self.breaks, *like, written)):
            return marked
        tokens = self.with_breaks(written, int(written.text.startswith("\ufeff")), is_top=True)
        tokens = self.macros.expand(tokens, {}) if self.macros else tokens
        return self.hook.apply(tokens) if self.hook else tokens

    def with_breaks(self, tokens: Tokens, start: int, is_top: bool = False) -> Tokens:
        return self.breaks.marked(tokens, start, is_top) if self.breaks else tokens

    def retagged(self, tokens: Tokens) -> Tokens:
        """Part of a stream after a change, with the kinds that its tokens now have."""
        return self.hook.apply(tokens, again=True) if self.hook else tokens

    def resolve(self, stream: Tokens, like: Stage | None = None) -> Tokens:
        if not self.breaks:
            return stream
        return resolved_again(self.breaks, *like, stream) if like else self.breaks.resolved(stream)
