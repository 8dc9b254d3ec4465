"""What the repair knows of one language before it has seen a text: all of it from the grammar and its samples."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable
from functools import cache, cached_property, lru_cache
from itertools import product

from parsemend import limits
from parsemend.grammar import roles
from parsemend.grammar.bnf import ILLEGAL
from parsemend.grammar.model import Literal, Regex
from parsemend.grammar.repair_lines import RepairLines
from parsemend.parse.examples import example_texts, shortest_matches
from parsemend.parse.parser import Parser
from parsemend.parse.shortest_ending import Completer
from parsemend.repair.rank import indentation
from parsemend.repair.rank.counts import Counts, Source
from parsemend.repair.rank.learned import Learned
from parsemend.repair.rank.sorts import shapes_and_sorts
from parsemend.repair.token_gaps import SPACED, TIGHT, leads_of
from parsemend.scan.arrays import Ints, zeros
from parsemend.scan.modes import mode_of
from parsemend.scan.tokens import Tokens

QUOTES = "\"'`"
LINE_MARKS = ("//", "#", "--", ";", "%")
BLOCK_MARKS = (("/*", "*/"), ("(*", "*)"), ("<!--", "-->"))
"""How most languages mark a comment."""
_MOST_KEYWORDS = 40
"""In a language with more, they share the likelihood that so many would have."""
_HUGS_LEFT = (",", ";", ")", "]", ".", ":")
_HUGS_RIGHT = ("(", "[", ".")


class Vocabulary:
    def __init__(
        self,
        parser: Parser,
        lines: RepairLines,
        samples: Callable[[], Iterable[str]],
        learned: Callable[[], Learned | None],
    ) -> None:
        self.parser, self.bnf, self.lines, self._samples = parser, parser.bnf, lines, samples
        self.learned: Callable[[], Learned | None] = cache(learned)
        self._sample_counts: Counts | None = None
        self._ways_out: dict[int, list[str]] = {}
        self._mode_changers: dict[int, list[int]] = {}
        self.completer = Completer(parser)
        own = roles.find_roles(self.bnf, parser.reader.blank_tokens)
        kinds = [parser.reader.terminals_of(kind)[0] for kind in self.kinds]
        self.roles = [own[kind] if kind < len(own) else roles.WORD for kind in kinds]
        self.symbols = [self.bnf.symbols[kind] for kind in kinds]
        for kind, text in parser.reader.blank_tokens.items():
            declared = self.bnf.grammar.tokens.get(self.symbols[kind].name)
            if not (declared and declared.shown):
                self.symbols[kind] = self.symbols[kind]._replace(shown="a line end" if "\n" in text else "a blank")
        self.is_keyword: Callable[[int], bool] = [symbol.is_keyword for symbol in self.symbols].__getitem__
        self.is_read_in: Callable[[int, int], bool] = lru_cache(4096)(self._is_read_in)
        written = {variant: base for base, variant, _ in parser.tables.lexicon.variants[::-1]}
        self.plain = array("i", [written.get(kind, kind) for kind in kinds])
        self.wordy = array("i", [role == roles.WORD for role in self.roles])
        self.examples = example_texts(parser)
        self.insertable = array("i", [*self.examples, *parser.reader.supplied])
        structure = (roles.OPENER, roles.CLOSER, roles.JOINT)
        self.structural = array("i", [kind for kind in self.examples if own[kind] in structure])
        self.separators = array("i", [kind for kind in self.examples if own[kind] == roles.SEPARATOR])
        self.keywords = {
            self.symbols[kind].text.lower(): kind for kind in reversed(self.examples) if self.is_keyword(kind)
        }
        self.shapes, self.sorts = shapes_and_sorts(self.symbols, self.roles, self.examples, self.plain)
        self.family = "indented" if self.bnf.grammar.indentation else "delimited"
        self.quotes = [quote for quote in QUOTES if self._encloses(quote)]
        self.long_quotes = [3 * quote for quote in QUOTES if parser.reader.kind_of(f"{3 * quote}\n{quote}1{3 * quote}")]

    @property
    def kinds(self) -> range:
        return range(self.parser.program.width + (limits.INDENTATION + 2) * bool(self.parser.reader.breaks))

    def _encloses(self, quote: str) -> bool:
        """Whether a quote makes a string: one token, or several that are read in a mode of their own."""
        tokens = self.parser.reader.scan(f"{quote}1{quote}")
        is_whole = ILLEGAL not in tokens.kinds and tokens.contexts[-1:] == [0]
        return is_whole or bool(self.parser.reader.kind_of(tokens.text))

    def is_writable(self, kind: int) -> bool:
        return kind in self.examples or kind >= self.parser.reader.first_break

    def _is_read_in(self, kind: int, context: int) -> bool:
        """Whether a token's example is that token in one of the scanner's contexts."""
        reader = self.parser.reader
        example = self.examples.get(kind)
        return not example or kind in reader.terminals_of(reader.kind_of(example, context) or ILLEGAL)

    def ways_out(self, context: int) -> list[str]:
        """The shortest texts that take the scanner out of a context."""
        reader = self.parser.reader
        if context not in self._ways_out:
            texts = shortest_matches(self.parser, [mode_of(reader.lexicon, context)])
            after = ((text, reader.scanner.scan_part(text, context=context).contexts) for text in texts)
            self._ways_out[context] = [text for text, contexts in after if contexts and contexts[-1] < context]
        return self._ways_out[context]

    def mode_changers(self, context: int) -> list[int]:
        """The keywords and marks that change the scanner's mode in a context."""
        if context not in self._mode_changers:
            moving = (kind for kind in self.examples if any(own.moves for own in self.symbols[kind].patterns))
            spelt = (kind for kind in moving if self.symbols[kind].text.strip() and self.is_read_in(kind, context))
            self._mode_changers[context] = list(spelt)
        return self._mode_changers[context]

    def is_content(self, kind: int) -> bool:
        """Whether a token is a name or a literal, which no repair should lightly invent or drop."""
        return self.roles[kind] in (roles.WORD, roles.VALUE)

    def usual_gap(self, left: int, right: int) -> int:
        """The gap between two kinds by the habits of print."""
        before, after = self.symbols[left].text, self.symbols[right].text
        call = after in ("(", "[") and self.roles[left] in (roles.WORD, roles.CLOSER)
        return TIGHT if after in _HUGS_LEFT or before in _HUGS_RIGHT or call or before + after == "{}" else SPACED

    @cached_property
    def brackets(self) -> list[tuple[int, int]]:
        openers = (kind for kind in self.structural if self.roles[kind] == roles.OPENER)
        return [(left, right) for left in openers for right in self.structural if self.bnf.mirrors(left, right)]

    @cached_property
    def depth_changes(self) -> list[int]:
        """For each kind: 1 for an opening bracket, -1 for a closing one, and 0 for any other."""
        changes = {roles.OPENER: 1, roles.CLOSER: -1}
        return [0 if self.is_keyword(kind) else changes.get(role, 0) for kind, role in enumerate(self.roles)]

    @cached_property
    def block_pairs(self) -> list[tuple[int, int]]:
        """Braces, and the keywords that do no more than enclose something."""
        ends = {
            (p.body[0], p.body[-1])
            for p in self.bnf.productions
            if len(p.body) == 3 and p.body[1] >= self.bnf.terminals
        }
        words = [pair for pair in sorted(ends) if all(kind in self.examples and self.is_keyword(kind) for kind in pair)]
        return [pair for pair in self.brackets if self.examples[pair[0]] == "{"] + words[:4]

    @cached_property
    def keyword_halves(self) -> set[tuple[int, int]]:
        """The pairs of keywords that make another when they are written together."""
        words = self.keywords
        cuts = ((word[:cut], word[cut:]) for word in words for cut in range(1, len(word)))
        return {(words[left], words[right]) for left, right in cuts if left in words and right in words}

    @cached_property
    def has_backslash_escapes(self) -> bool:
        return any(self.parser.reader.kind_of(f"{quote}\\{quote}{quote}") for quote in self.quotes)

    @cached_property
    def comment_marks(self) -> list[tuple[str, str]]:
        """Openers with their closers, which are empty for the end of the line."""
        plain = ((own.opener, own.closer) for own in self.bnf.grammar.comments if isinstance(own.opener, Literal))
        found = [
            (opener.text, closer.text if closer else "") for opener, closer in plain if not isinstance(closer, Regex)
        ]
        for opener, closer in (*((mark, "") for mark in LINE_MARKS), *BLOCK_MARKS):
            tokens = self.parser.reader.scanner.scan_part(f"{opener} a, 1 {closer}")
            if len(tokens) == len(tokens.comment_starts) == 1 and (opener, closer) not in found:
                found.append((opener, closer))
        return found

    @cached_property
    def line_starters(self) -> set[int]:
        """The tokens that are such only in the first column."""
        scan = self.parser.reader.scanner.scan_part
        examples = self.examples if self.parser.reader.has_blanks else {}
        return {k for k, text in examples.items() if scan(f" {text}").kinds[0] != scan(text).kinds[0] == k}

    @cached_property
    def short_lines(self) -> list[tuple[int, int]]:
        """The pairs of tokens that may well be a line by themselves."""
        closers = [kind for kind in self.structural if self.roles[kind] == roles.CLOSER]
        openers = [kind for kind in self.structural if self.roles[kind] == roles.OPENER and self.is_keyword(kind)]
        separators = [kind for kind in self.separators if self.symbols[kind].text in (",", ";")]
        brackets = [kind for kind in closers if not self.is_keyword(kind)]
        pairs = [*product(closers, separators + brackets), *product(openers, separators)]
        pairs += [(closer, self.parser.reader.first_break) for closer in closers if self.parser.reader.breaks]
        return [pair for pair in pairs if self.parser.is_legal_pair(*pair)]

    @cached_property
    def guesses(self) -> array[float]:
        """For each kind and gap, a likelihood to fall back on: a comma hugs what it follows, a keyword does not."""
        weights: list[tuple[float, ...]] = []
        for symbol, role in zip(self.symbols[: self.parser.program.width], self.roles, strict=False):
            if symbol.text in _HUGS_LEFT and role != roles.CLOSER:
                weights.append((8, 0.3, 0.1, 0.1, 0.1))
            elif role == roles.CLOSER:
                weights.append((0.2, 1, 0.5, 0.1, 20) if symbol.is_keyword else (6, 0.7, 0.2, 0.1, 6))
            elif role == roles.WORD:
                weights.append((6, 8, 8, 8, 2))
            elif role == roles.OPERATOR:
                weights.append((0.4, 0.7, 0.1, 0.2, 0.05))
            else:
                weights.append((0.2, 1, 2, 2, 1) if symbol.is_keyword else (3, 3, 0.7, 0.7, 0.3))
        is_keyword = [symbol.is_keyword for symbol in self.symbols[: len(weights)]]
        share = min(1.0, _MOST_KEYWORDS / max(1, sum(is_keyword[: self.bnf.terminals])))
        weights = [tuple(share * own for own in row) if is_keyword[kind] else row for kind, row in enumerate(weights)]
        totals = [sum(row[gap] for row in weights[: self.bnf.terminals]) for gap in range(5)]
        return array("d", [weight / total for row in weights for weight, total in zip(row, totals, strict=True)])

    def source(self, tokens: Tokens, leads: Ints) -> Source:
        return Source(tokens.text, tokens.kinds, tokens.starts, tokens.ends, leads, self.plain, self.wordy)

    @property
    def sample_counts(self) -> Counts:
        """No cached_property, for the same reason as Parse.tree."""
        self._sample_counts = self._sample_counts or self._count_samples()
        return self._sample_counts

    def _count_samples(self) -> Counts:
        counts = Counts()
        if learned := self.learned():
            learned.add_runs(counts, self.bnf)
        for text in self._samples():
            tokens = self.parser.reader.expand(self.parser.reader.scan(text))
            if ILLEGAL not in tokens.kinds:
                counts.learn(self.source(tokens, leads_of(tokens)), 0, len(tokens), 1)
        return counts

    @cached_property
    def places(self) -> tuple[Ints, Ints]:
        """The `reaches` and `classes` of indentation.Margins."""
        productions, lists = self.bnf.productions, self.parser.program.lists
        states = self.parser.tables.automaton.states
        reaches, classes = zeros(2 * states), zeros(2 * states)
        for state in range(states):
            kernel = self.parser.kernel(state)
            dot = max(dot for _, dot in kernel)
            role = self.roles[self.parser.program.accessing[state]]
            reaches[2 * state] = dot if dot > 1 else 0
            classes[2 * state] = indentation.CLOSING if role in (roles.CLOSER, roles.JOINT) else indentation.LOOSE
            dot, number = min([(d, n) for n, d in kernel if d < len(productions[n].body)] or [(1, 0)])
            head, body = productions[number][:2]
            reaches[2 * state + 1] = max(dot, 1)
            operator = dot > 1 and self.roles[body[dot - 1]] in (roles.OPERATOR, roles.KEYWORD)
            if state == 0 or (lists[number] and (body[0] == head or dot == 1) and not operator):
                classes[2 * state + 1] = indentation.SIBLING
            else:
                opened = self.roles[body[dot - 1]] in (roles.OPENER, roles.JOINT, roles.CLOSER, roles.SEPARATOR)
                classes[2 * state + 1] = indentation.BODY if opened else indentation.LOOSE
        return reaches, classes
