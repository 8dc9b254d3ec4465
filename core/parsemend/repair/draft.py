"""A text's tokens while they are being repaired. Their places stay those of the original text."""

from __future__ import annotations

from array import array
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cached_property

from parsemend.grammar.bnf import ILLEGAL
from parsemend.grammar.roles import CLOSER, JOINT, KEYWORD, OPENER, SEPARATOR, VALUE, WORD
from parsemend.repair.candidates import Candidate, Step, Tail
from parsemend.repair.judge import Judge
from parsemend.repair.leftovers import Watch
from parsemend.repair.rank.indentation import Margins
from parsemend.repair.rank.own_counts import OwnCounts
from parsemend.repair.token_gaps import NEW_LINE, lead, leads_of
from parsemend.repair.vocabulary import Vocabulary
from parsemend.scan.arrays import Ints
from parsemend.scan.contextual import Expectation
from parsemend.scan.edits import Edit
from parsemend.scan.rereading import Rereader
from parsemend.scan.revisions import common_start, revised
from parsemend.scan.tokens import EXPANDED, SUPPLIED, Tokens

BUDGET = 12_000_000
"""Steps for one text's trials, and BUDGET_PER_TOKEN more for each token. After that, errors are only skipped."""
BUDGET_PER_TOKEN = 40

_NO_SLIPS = ("unquoted", "needless-quotes", "bare-key", "line-end", "brackets", "reserved")
_NEARBY = 300
"""How many tokens on either side show how the file spells its keywords."""
_CANDIDATE_STEPS = 200
"""What making and weighing one candidate counts for in the budget."""


def budget_for(tokens: Tokens) -> int:
    return BUDGET + BUDGET_PER_TOKEN * len(tokens)


class Draft:
    def __init__(
        self, vocabulary: Vocabulary, tokens: Tokens, leads: Ints | None = None, judge: Judge | None = None
    ) -> None:
        """The judge may have read a similar text."""
        self.vocabulary, self.parser, self.reader = vocabulary, vocabulary.parser, vocabulary.parser.reader
        self.text, self.tokens = tokens.text, tokens.copy()
        self.leads = leads or leads_of(tokens)
        self.source = vocabulary.source(self.tokens, self.leads)
        self.judge = judge or Judge(self.parser.program, self.parser.tables.pairs, Margins(*vocabulary.places))
        self.lines, self.budget = tokens.edition.lines, budget_for(tokens)
        self.watch: Watch | None = None
        self.own_counts = OwnCounts()
        self.error = 0  # the first token that the parser cannot take
        self.sites: list[int] = []  # where a repair of that error may lie, once someone has asked
        self.found: list[Candidate] = []  # for that error, so far
        self.edits: list[Edit] = []  # of the repairs so far
        self.tails: dict[int, Tail] = {}  # by the identity of their tokens

    @cached_property
    def rereader(self) -> Rereader:
        return Rereader(self.reader, self.tokens.copy())

    def expectation_at(self, index: int, kinds: Sequence[int] = ()) -> Expectation:
        """Of a parser that has read the tokens before one, and then some kinds."""
        expectation = self.parser.expectations.after(self.judge.stack_at(index))
        for kind in kinds:
            expectation.feed(kind)
        return expectation

    def pay_for_reading(self) -> None:
        self.judge.steps, self.rereader.steps = self.judge.steps + self.rereader.steps, 0

    def twin(self) -> Draft:
        """A copy to try a repair on. Its steps go on from ours."""
        twin = Draft(self.vocabulary, self.tokens, self.leads, self.judge.copy())
        twin.edits, twin.judge.steps = self.edits[:], self.judge.steps + len(self.tokens)
        twin.budget, twin.watch = self.budget, self.watch
        twin.advance(self.error)
        return twin

    def known_to_judge(self) -> int:
        """How many of the first tokens the judge has read already, in an earlier text."""
        if not self.judge.read:
            return 0
        kinds, leads = self.judge.read
        return common_start(leads, self.leads, common_start(kinds, self.tokens.kinds, len(kinds)))

    def advance(self, changed: int) -> bool:
        """Parse on after a change at a token. True if there is another error."""
        self.source = self.vocabulary.source(self.tokens, self.leads)
        self.error = self.judge.advance(self.tokens.kinds, self.leads, changed)
        self.sites, self.found = [], []
        return self.error < len(self.tokens)

    def past_error(self, count: int) -> int:
        return min(len(self.tokens), self.error + count)

    def furthest(self, only_slips: bool = False) -> int:
        """How far the candidates so far get."""
        return max((own.reach for own in self.found if not only_slips or self.is_slip(own)), default=0)

    def is_slip(self, candidate: Candidate) -> bool:
        """Whether a repair supposes one of the small mistakes that anyone makes in a language that they know."""
        if candidate.rescan or candidate.is_declared or candidate.code in ("misspelt", "run-together", "split"):
            return candidate.code not in _NO_SLIPS
        step, roles = candidate.steps[0], self.vocabulary.roles
        if len(candidate.steps) > 1 or candidate.code == "several" or step.removed > 1:
            return False
        if not step.removed:
            return all(roles[kind] not in (WORD, VALUE, KEYWORD) for kind in step.added)
        old, text = self.tokens.kinds[step.at], self.tokens.spelling(step.at)
        if old == ILLEGAL:
            return len(text) == 1
        if step.added:
            return roles[old] == roles[step.added[0]] and roles[old] in (SEPARATOR, OPENER, CLOSER, JOINT)
        return roles[old] in (SEPARATOR, CLOSER) or text == self.tokens.spelling(step.at - 1)

    def splice(self, first: int, stop: int, columns: Iterable[Ints], leads: Iterable[int]) -> None:
        """`columns` are the new tokens' kinds, starts, ends and notes; `leads` has one more, for the next token."""
        self.tokens.splice(first, stop, *columns)
        self.leads = revised(self.leads, first, stop + 1, array("i", leads)[: len(self.tokens) - first])

    def starts_line(self, index: int) -> bool:
        return bool(self.leads[index] & 1)

    def is_break(self, index: int) -> bool:
        return index >= 0 and self.tokens.kinds[index] >= self.reader.first_break

    def is_past_line(self, index: int) -> bool:
        """Whether a line ends before a token, or in its place."""
        return self.starts_line(index) or self.is_break(index)

    def line_start(self, index: int, most: int) -> int:
        """The first token on a token's line, but no more than `most` back."""
        least = max(0, index - most)
        while index > least and not self.leads[index] & 1:
            index -= 1
        return index

    def next_line(self, index: int, most: int) -> int:
        """The first token on a later line, but no more than `most` ahead."""
        last = min(len(self.tokens) - 1, index + most)
        index = min(last, index + 1)
        while index < last and not self.leads[index] & 1:
            index += 1
        return index

    def token_at(self, offset: int) -> int:
        """The first token that starts at or after an offset."""
        return min(bisect_left(self.tokens.starts, offset), len(self.tokens) - 1)

    def is_mended(self, index: int) -> bool:
        origin = self.tokens.origin(index)
        return origin is not None and origin.how not in (EXPANDED, SUPPLIED)

    def splits_macro(self, index: int) -> bool:
        """Whether a token and the one before it come from one use of a macro."""
        tokens = self.tokens
        return index > 0 and not tokens.is_written(index) and tokens.ends[index - 1] > tokens.starts[index]

    def is_in_macro(self, step: Step) -> bool:
        """Whether a step changes the text of a macro, and not the place where it is used."""
        return self.splits_macro(step.at) or self.splits_macro(step.at + step.removed)

    def allows(self, step: Step) -> bool:
        """An earlier repair is final, a step stays within one macro's text or outside all, and a line starter first."""
        starters = self.vocabulary.line_starters
        if starters and starters.intersection(step.added[self.leads[step.at] == lead(0, NEW_LINE) :]):
            return False
        if not self._leaves_gaps_alone(step):
            return False
        touched = range(step.at, step.at + max(1, step.removed))
        if not any(self.tokens.notes[touched.start : touched.stop + 1]):
            return True
        if any(map(self.is_mended, touched)):
            return False
        if not self.is_in_macro(step):
            return True
        return step.removed <= 1 and not any(self.vocabulary.is_content(kind) for kind in step.added)

    def _leaves_gaps_alone(self, step: Step) -> bool:
        """A change of the lines or of the scanner's mode takes an edit of characters, which is scanned again."""
        tokens, removed = self.tokens, range(step.at, step.at + step.removed)
        is_past_end = self.is_break(step.at - 1) and step.at + 1 == len(tokens)
        if any(map(self.is_break, removed)) or (is_past_end and step.added[-1:] < (self.reader.first_break,)):
            return False
        if len(self.reader.lexicon.mode_moves) == 1:
            return True
        context = tokens.context_at(tokens.ends[step.at - 1] if step.at else 0)
        texts = (*map(tokens.spelling, removed), *(self.vocabulary.examples.get(kind, "") for kind in step.added))
        is_readable = all(self.vocabulary.is_read_in(kind, context) for kind in step.added)
        return is_readable and not any(self.reader.changes_context(text, context) for text in texts)

    def candidate(self, code: str, *steps: Step, reach: int | None = None) -> Candidate:
        """A candidate made of steps in the order of the text, tried by the parser unless its reach is known."""
        first, stop = steps[0].at, steps[-1].at + steps[-1].removed
        kinds, sources, done = array("i"), list[int](), first
        for step in steps:
            kinds += self.tokens.kinds[done : step.at]
            kinds.extend(step.added)
            sources += [*range(done, step.at), *[-1] * len(step.added)]
            done = step.at + step.removed
        found = Candidate(code, first, stop, kinds)
        found.steps, found.sources = steps, sources
        found.reach = self.judge.reach(first, kinds, stop) if reach is None else reach
        self.judge.steps += _CANDIDATE_STEPS
        return found

    def anchors(self, candidate: Candidate) -> list[int]:
        """For each of a candidate's kinds: the token that opens the construct which it continues, or -1."""
        stack, margins, found = self.judge.stack_at(candidate.first).copy(), self.judge.margins, []
        reaches = self.vocabulary.places[0]
        for index, (kind, source) in enumerate(zip(candidate.kinds, candidate.sources, strict=True)):
            stack.token, stack.lead = source if source >= 0 else -1 - index, 1
            stack.feed(kind)
            margins.look(stack, kind)
            found.append(max(-1, margins.anchor) if reaches[2 * stack.states[stack.top]] else -1)
        return found

    def spelling_for(self, kind: int, near: int) -> str:
        """A new token's text, as the file spells that token or, failing that, other keywords."""
        vocabulary, tokens = self.vocabulary, self.tokens
        if kind not in vocabulary.examples:
            return ""
        text, symbol = vocabulary.examples[kind], vocabulary.symbols[kind]
        caseless = vocabulary.bnf.caseless and symbol.is_keyword
        if not caseless and len(symbol.spellings) < 2:
            return text
        low, high = max(0, near - _NEARBY + 1), near + _NEARBY
        nearby = tokens.kinds[low:near][::-1] + tokens.kinds[near:high]  # the earlier ones first, and from the nearest

        def spelling(place: int) -> str:
            return tokens.spelling(near - 1 - place if place < near - low else low + place)

        if kind in nearby:
            return spelling(nearby.index(kind))
        model = next((spelling(place) for place, other in enumerate(nearby) if vocabulary.is_keyword(other)), "")
        return in_case_of(model, text) if caseless else text


def in_case_of(model: str, word: str) -> str:
    if model.isupper():
        return word.upper()
    return word.lower() if model.islower() else word.capitalize() if model.istitle() else word
