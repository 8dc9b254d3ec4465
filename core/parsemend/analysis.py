"""What Parsemend knows of one text."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from parsemend import limits
from parsemend.errors import LimitError, ParsemendError
from parsemend.grammar.phrases import shown_text
from parsemend.parse.abridging import abridged
from parsemend.parse.course import Course
from parsemend.parse.parser import Parser
from parsemend.parse.recogniser import Stack
from parsemend.parse.tree import Derivation, Tree
from parsemend.repair.leftovers import Leftovers, Watch
from parsemend.repair.problems import Problem, preferred_edits
from parsemend.scan.editions import Edition
from parsemend.scan.edits import Edit, apply_edits
from parsemend.scan.reader import Stage
from parsemend.scan.tokens import INSERTED, Tokens

if TYPE_CHECKING:
    from parsemend.repair.vocabulary import Vocabulary

_NEAR_TOKENS = 2000


class _Latest:
    """What was last worked out for any version of one text. The next version starts from that, whichever it is."""

    def __init__(self) -> None:
        self.mending = Leftovers()
        self.resolved: Stage | None = None
        self.tree: Tree | None = None


class Parse:
    """Any text gives a tree and a list of problems. The tree is built when it is first asked for.

    `earlier`, the parse of a similar text, saves work and changes no result. `watch` is called often during a
    repair, and may raise an exception to end it.
    """

    def __init__(
        self,
        parser: Parser,
        vocabulary: Callable[[], Vocabulary],
        text: str | Edition,
        earlier: Parse | None = None,
        watch: Watch | None = None,
    ) -> None:
        self.parser, self.text = parser, text if isinstance(text, str) else text.text
        if len(self.text) > limits.FILE_CHARACTERS:
            raise LimitError(f"the text is longer than the limit of {limits.FILE_CHARACTERS:,} characters")
        earlier = earlier if earlier and earlier.parser is parser else None
        self._vocabulary = vocabulary
        self._latest: _Latest = earlier._latest if earlier else _Latest()
        self.written: Tokens = parser.reader.scan(text, earlier.written if earlier else None)
        self.read: Tokens = parser.reader.expand(self.written, (earlier.written, earlier.read) if earlier else None)
        """As the recogniser reads them."""
        self.stream = self.read  # the same, once the errors are repaired
        self.course: Course = earlier.course.following(self.read.kinds) if earlier else Course(self.read.kinds)
        self.problems: list[Problem] = []
        self.damage: list[tuple[int, int]] = []
        self.steps = 0
        self.is_foreign = False
        self._terminals: Tokens | None = None
        self._derivation: Derivation | None = None
        self._tree: Tree | None = None
        self._is_sentence: bool = self._recognise(earlier if parser.reader.is_local else None)
        if not self._is_sentence:
            self._mend(vocabulary(), watch)

    def _recognise(self, earlier: Parse | None) -> bool:
        """For a new text the parser is quickest. After an edit it is the recogniser, unless that meets a limit."""
        if earlier and earlier.read.kinds is self.read.kinds:
            return earlier._is_sentence
        if earlier:
            stack = self.parser.start()
            reach = self.course.run(stack, 0, len(self.read))
            if not stack.overflowed:
                return reach == len(self.read)
        self._derivation = self.parser.derive(self._resolved())
        return self._derivation is not None

    def _mend(self, vocabulary: Vocabulary, watch: Watch | None) -> None:
        from parsemend.repair.mender import mend

        mended = mend(vocabulary, (self.written, self.read), self.course, self._latest.mending, watch)
        self.stream, self.problems, self.damage, self.steps, foreign = mended
        self._terminals = None
        if foreign:
            self.set_aside(foreign)
        if not self.problems and isinstance(offset := self.written.reading, int):
            # The words are in order, but not as the rules for their characters would have them.
            what = shown_text(self.text[offset]) if offset < len(self.text) else "end of the file"
            self.problems = [Problem(offset, min(offset + 1, len(self.text)), "unexpected", f"unexpected {what}")]
            self.damage = [(offset, offset)]

    def _resolved(self) -> Tokens:
        if self._terminals is None:
            self._terminals = self.parser.reader.resolve(self.stream, self._latest.resolved)
            self._latest.resolved = (self.stream, self._terminals)
        return self._terminals

    def unrepaired_terminals(self) -> Tokens:
        """As Parser.terminals gives them for the text as it is written."""
        return self._resolved() if self.stream is self.read else self.parser.reader.resolve(self.read)

    @property
    def tokens(self) -> Tokens:
        """The leaves of the tree."""
        return self.tree.tokens

    def after(self, edits: list[Edit]) -> Parse:
        return Parse(self.parser, self._vocabulary, self.written.edition.edited(edits), self)

    def set_aside(self, cause: Problem) -> None:
        """The text is not in this language as it stands. That is its one problem, and nothing may change it."""
        self.problems, self.damage, self.is_foreign = [cause], [(0, len(self.text))], True

    @property
    def tree(self) -> Tree:
        """No cached_property: Python 3.11 would let a hook that loops here hold up the trees of all languages."""
        if self._tree is None:
            self._tree = self._latest.tree = self._build_tree()
        return self._tree

    def _build_tree(self) -> Tree:
        terminals, like = self._resolved(), self._latest.tree
        if like and not self._derivation and (tree := self.parser.tree_like(like, terminals)):
            return tree
        if not (derivation := self._derivation or self.parser.derive(terminals)):
            raise ParsemendError("the grammar's precedence and `prefer` lines leave no way to finish this text")
        return self.parser.tree(terminals, derivation)

    def beginnings(self, offset: int) -> Iterator[tuple[Tokens, int]]:
        """The tokens before an offset, as so many of a list: as written; with the earlier lines repaired; with all."""
        tokens = self.read
        yield tokens, (written := self._count_before(tokens, offset))
        lines = self.written.edition.lines
        line = lines.starts[lines.line_of(offset)]
        earlier, first = bisect_left(self.stream.starts, line), bisect_left(tokens.starts, line)
        if self.problems and first < written and earlier < len(self.stream):
            mixed = self.stream.copy()
            kinds, starts, ends, notes = (column[first:] for column in mixed.adopt(tokens))
            mixed.splice(earlier, len(mixed), kinds, starts, ends, notes)
            yield mixed, earlier + written - first
        count = self._count_before(self.stream, offset)
        while count and (origin := self.stream.origin(count - 1)) and origin.how == INSERTED:
            count -= 1
        yield self.stream, count

    def shortened(self, tokens: Tokens, count: int) -> tuple[Tokens, int]:
        """For what needs only the open constructs and the nearest tokens: a long beginning is abridged."""
        if count > _NEAR_TOKENS and self.parser.reader.is_local and self.stack_after(tokens, count):
            short = abridged(tokens, self.tree, tokens.starts[count - _NEAR_TOKENS])
            fewer = count - (len(tokens) - len(short))
            if self.parser.start().run(short.kinds, 0, fewer) == fewer:
                return short, fewer
        return tokens, count

    def _count_before(self, tokens: Tokens, offset: int) -> int:
        """The break in the gap that holds the offset is left out, since its line may not have ended yet."""
        count = min(bisect_left(tokens.starts, offset), len(tokens) - 1)
        return count - (count > 0 and tokens.kinds[count - 1] >= self.parser.reader.first_break)

    def stack_after(self, tokens: Tokens, count: int) -> Stack | None:
        """A recogniser that has read so many of some tokens like these; None if they are not correct so far."""
        stack = self.parser.start()
        return stack if self.course.following(tokens.kinds).run(stack, 0, count) == count else None

    def stack_before(self, offset: int) -> tuple[Tokens, int, Stack] | None:
        """The first of the beginnings that is correct, and a recogniser that stands at the offset."""
        for tokens, count in self.beginnings(offset):
            stack, breaks = self.stack_after(tokens, count), self.parser.reader.breaks
            margin = breaks.margin_in(self.text, tokens.ends[count - 1], offset, -1) if breaks and count else -1
            if stack and (margin < 0 or stack.feed(stack.program.width + margin)):
                return tokens, count, stack
        return None

    def repaired(self, only_sure: bool = False) -> str:
        return apply_edits(self.text, preferred_edits(self.problems, only_sure))
