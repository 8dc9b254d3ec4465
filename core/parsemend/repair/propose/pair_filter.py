"""Qureshi's symbol-pair filter (sections 3.3.2 and 3.3.4), which repairs a text without a parser."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from parsemend.grammar.bnf import END
from parsemend.repair.candidates import Candidate, Step
from parsemend.repair.draft import Draft
from parsemend.tables.grouping import Group

_MOST_INSERTS = 6
"""How many tokens `repair` lines may put before one token of the text, lest they chase each other for ever."""


def propose(draft: Draft) -> Iterator[Candidate]:
    """What the grammar's `repair` lines say of the pair at the error, for the parser to judge."""
    error, kinds = draft.error, draft.tokens.kinds
    if error and (action := draft.vocabulary.lines.pairs.get((kinds[error - 1], kinds[error]))):
        step = Step(error + action.offset, action.removed, action.added)
        code = "unexpected" if not action.added else "wrong" if action.removed else "missing"
        found = draft.candidate(code, step)
        found.message, found.is_declared, found.asks = action.message, True, action.asks
        yield found


class Passed(NamedTuple):
    """A token that the filter hands on."""

    kind: int
    source: int  # its index among the text's tokens; -1 for one that the filter made
    opener: int = -1  # for a closer that was supplied: the index of its opener


class PairFilter:
    def __init__(self, draft: Draft, groups: list[Group]) -> None:
        self.draft, self.groups = draft, groups
        self.actions, self.is_legal = draft.vocabulary.lines.pairs, draft.parser.is_legal_pair
        self.open: list[list[int]] = [[] for _ in groups]  # for each group, where its open elements stand
        self.passed: list[Passed] = []

    def run(self) -> list[Passed]:
        for index, kind in enumerate(self.draft.tokens.kinds):
            pending, inserts = [Passed(kind, index)], 0
            while pending:
                inserts += self.check(pending, index, inserts < _MOST_INSERTS)
        return self.passed

    def unclosed(self, kind: int) -> Passed | None:
        """The closer that must be supplied before a check-point, the innermost first."""
        due = [(o[-1], g.closer) for g, o in zip(self.groups, self.open, strict=True) if o and kind in g.checkpoints]
        return Passed(max(due)[1], -1, max(due)[0]) if due else None

    def check(self, pending: list[Passed], index: int, may_insert: bool) -> int:
        """Deal with the next token. Gives the number of tokens that a `repair` line put in."""
        token = pending[-1]
        current = self.passed[-1].kind if self.passed else END
        closer = self.unclosed(token.kind)
        legal = self.is_legal(current, token.kind)
        action = None if legal or not may_insert else self.actions.get((current, token.kind))
        if action:
            if action.offset:
                self.count(self.passed.pop().kind, index, -1)
            elif action.removed:
                pending.pop()
            pending += [Passed(kind, -1) for kind in reversed(action.added)]
            return 1
        if closer and (legal or token.kind == END or self.is_legal(current, closer.kind)):
            pending.append(closer)
        elif legal or token.kind == END or token.opener >= 0:
            if not any(token.kind == g.closer and not o for g, o in zip(self.groups, self.open, strict=True)):
                self.count(token.kind, index, 1)
                self.passed.append(token)
            pending.pop()
        else:
            pending.pop()  # the default action is to skip
        return 0

    def count(self, kind: int, index: int, change: int) -> None:
        for group, opened in zip(self.groups, self.open, strict=True):
            direction = change * ((kind in group.openers) - (kind == group.closer))
            if direction > 0:
                opened.append(index)
            elif direction < 0 and opened:
                opened.pop()


def filtered(draft: Draft, groups: list[Group]) -> Iterator[tuple[Step, list[int]]]:
    """The filter's changes to the whole text, each with the opener of each token that it adds, or -1."""
    done, made = 0, list[Passed]()
    for token in PairFilter(draft, groups).run():
        if token.source < 0:
            made.append(token)
            continue
        if made or token.source > done:
            yield Step(done, token.source - done, tuple(t.kind for t in made)), [t.opener for t in made]
        done, made = token.source + 1, []
