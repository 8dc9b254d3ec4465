"""What Parsemend knows of one text."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from parsemend import limits
from parsemend.errors import LimitError, ParsemendError
from parsemend.grammar.phrases import shown_text
from parsemend.parse.parser import Parser
from parsemend.parse.recogniser import Stack
from parsemend.parse.tree import Tree
from parsemend.repair.problems import Problem, preferred_edits
from parsemend.scan.edits import apply_edits
from parsemend.scan.tokens import INSERTED, Tokens

if TYPE_CHECKING:
    from parsemend.repair.judge import Judge
    from parsemend.repair.vocabulary import Vocabulary


class Parse:
    """Any text gives a tree and a list of problems. The tree is built when it is first asked for.

    `earlier`, the parse of a similar text, saves work and changes no result.
    """

    def __init__(
        self, parser: Parser, vocabulary: Callable[[], Vocabulary], text: str, earlier: Parse | None = None
    ) -> None:
        if len(text) > limits.FILE_CHARACTERS:
            raise LimitError(f"the text is longer than the limit of {limits.FILE_CHARACTERS:,} characters")
        self.parser, self.text = parser, text
        earlier = earlier if earlier and earlier.parser is parser else None
        self._judges: list[Judge] = earlier._judges if earlier else []  # at most one, which has read a similar text
        self.written: Tokens = parser.reader.scan(text, earlier.written if earlier else None)
        self.stream = parser.reader.expand(self.written)  # as the recogniser reads it, once the errors are repaired
        self._tokens: Tokens | None = None
        self.problems: list[Problem] = []
        self.damage: list[tuple[int, int]] = []
        self.steps = 0
        self.is_foreign = False
        self._tree: Tree | None = None
        # A text that follows a broken one is probably broken too, and the judge can start near the change.
        suspect = earlier and earlier.problems and self._judges and parser.reader.is_local
        self._productions = None if suspect else parser.derive(self.tokens)
        if self._productions is None:
            from parsemend.repair.mender import mend

            mended = mend(vocabulary(), self.written, self.stream, self._judges)
            if suspect and not self._judges and (productions := parser.derive(self.tokens)):
                self._productions = productions  # the judge met a limit that the parser does not
                return
            self.stream, self.problems, self.damage, self.steps, foreign = mended
            self._tokens = None
            if foreign:
                self.set_aside(foreign)
            if not self.problems and isinstance(offset := self.written.reading, int):
                # The words are in order, but not as the rules for their characters would have them.
                what = shown_text(text[offset]) if offset < len(text) else "end of the file"
                self.problems = [Problem(offset, min(offset + 1, len(text)), "unexpected", f"unexpected {what}")]
                self.damage = [(offset, offset)]

    @property
    def tokens(self) -> Tokens:
        """The leaves of the tree."""
        self._tokens = self._tokens or self.parser.reader.resolve(self.stream)
        return self._tokens

    def set_aside(self, cause: Problem) -> None:
        """The text is not in this language as it stands. That is its one problem, and nothing may change it."""
        self.problems, self.damage, self.is_foreign = [cause], [(0, len(self.text))], True

    @property
    def tree(self) -> Tree:
        """No cached_property: Python 3.11 would let a hook that loops here hold up the trees of all languages."""
        self._tree = self._tree or self._build_tree()
        return self._tree

    def _build_tree(self) -> Tree:
        productions = self._productions or self.parser.derive(self.tokens)
        if productions is None:
            raise ParsemendError("the grammar's precedence and `prefer` lines leave no way to finish this text")
        return self.parser.tree(self.tokens, productions)

    def beginnings(self, offset: int) -> Iterator[tuple[Tokens, int]]:
        """The tokens before an offset, as so many of a list: as written; with the earlier lines repaired; with all."""
        tokens = self.parser.reader.expand(self.written) if self.problems else self.stream
        yield tokens, (written := self._count_before(tokens, offset))
        line = max(self.text.rfind(line_end, 0, offset) for line_end in "\r\n") + 1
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

    def _count_before(self, tokens: Tokens, offset: int) -> int:
        """The break in the gap that holds the offset is left out, since its line may not have ended yet."""
        count = min(bisect_left(tokens.starts, offset), len(tokens) - 1)
        return count - (count > 0 and tokens.kinds[count - 1] >= self.parser.reader.first_break)

    def stack_before(self, offset: int) -> tuple[Tokens, int, Stack] | None:
        """The first of the beginnings that is correct, and a recogniser that stands at the offset."""
        for tokens, count in self.beginnings(offset):
            stack, breaks = self.parser.start(), self.parser.reader.breaks
            margin = breaks.margin_in(self.text, tokens.ends[count - 1], offset, -1) if breaks and count else -1
            if stack.run(tokens.kinds, 0, count) == count and (margin < 0 or stack.feed(stack.program.width + margin)):
                return tokens, count, stack
        return None

    def repaired(self, only_sure: bool = False) -> str:
        return apply_edits(self.text, preferred_edits(self.problems, only_sure))
