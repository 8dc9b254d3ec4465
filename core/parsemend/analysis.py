"""What Parsemend knows of one text."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from parsemend import limits
from parsemend.errors import LimitError, ParsemendError
from parsemend.grammar.expand import shown_text
from parsemend.parse.parser import Parser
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
        self.written: Tokens = parser.scan(
            text, earlier.written if earlier else None
        )  # with macros as their names, and errors as they are
        self.tokens = parser.expand(self.written)  # with macros expanded and errors repaired
        self.problems: list[Problem] = []
        self.damage: list[tuple[int, int]] = []
        self.steps = 0
        self.is_foreign = False
        self._tree: Tree | None = None
        # A text that follows a broken one is probably broken too, and the judge can start near the change.
        suspect = earlier and earlier.problems and self._judges and not (parser.hook or parser.characters)
        self._productions = None if suspect else parser.derive(self.tokens)
        if self._productions is None:
            from parsemend.repair.mender import mend

            self.tokens, self.problems, self.damage, self.steps, foreign = mend(
                vocabulary(), self.written, self.tokens, self._judges
            )
            if foreign:
                self.set_aside(foreign)
            if not self.problems and isinstance(offset := self.written.reading, int):
                # The words are in order, but not as the rules for their characters would have them.
                what = shown_text(text[offset]) if offset < len(text) else "end of the file"
                self.problems = [Problem(offset, min(offset + 1, len(text)), "unexpected", f"unexpected {what}")]
                self.damage = [(offset, offset)]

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
        tokens = self.parser.expand(self.written) if self.problems else self.tokens
        yield tokens, (written := min(bisect_left(tokens.starts, offset), len(tokens) - 1))
        line = max(self.text.rfind(line_end, 0, offset) for line_end in "\r\n") + 1
        earlier, first = bisect_left(self.tokens.starts, line), bisect_left(tokens.starts, line)
        if self.problems and first < written and earlier < len(self.tokens):
            mixed = self.tokens.copy()
            kinds, starts, ends, notes = (column[first:] for column in mixed.adopt(tokens))
            mixed.splice(earlier, len(mixed), kinds, starts, ends, notes)
            yield mixed, earlier + written - first
        count = min(bisect_left(self.tokens.starts, offset), len(self.tokens) - 1)
        while count and (origin := self.tokens.origin(count - 1)) and origin.how == INSERTED:
            count -= 1
        yield self.tokens, count

    def repaired(self, only_sure: bool = False) -> str:
        return apply_edits(self.text, preferred_edits(self.problems, only_sure))
