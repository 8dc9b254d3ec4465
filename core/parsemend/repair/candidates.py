"""A proposed repair, from its proposer through the trial and the ranking."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from parsemend.scan.arrays import Ints
from parsemend.scan.edits import Edit
from parsemend.scan.lines import has_line_end
from parsemend.scan.tokens import Tokens

Features = dict[str, float]
"""What the ranking knows of a repair. rank/weights.json has a weight for each name."""


class Step(NamedTuple):
    """Take `removed` tokens away at `at`, and put `added` there; with `texts`, spelt so."""

    at: int
    removed: int
    added: tuple[int, ...] = ()
    texts: tuple[str, ...] = ()


class Tail(NamedTuple):
    """All the rest of a text, where an edit makes it scan differently to its end."""

    tokens: Tokens
    leads: Ints


class Rescan(NamedTuple):
    """A change of characters, and the tokens and comments that the text then has from `start` up to `end`."""

    edit: Edit
    start: int
    end: int
    tokens: Tokens
    tail: Tail | None
    parts: tuple[Edit, ...]  # the same change, without what stays between them

    def has_token_of_several_lines(self) -> bool:
        return any(has_line_end(self.tokens.spelling(index)) for index in range(len(self.tokens) - 1))


class Candidate:
    """Puts `kinds` in place of the tokens from `first` up to `stop`, by steps or by a rescan."""

    __slots__ = (
        "asks",
        "code",
        "features",
        "first",
        "is_declared",
        "kinds",
        "leads",
        "message",
        "partial",
        "reach",
        "rescan",
        "score",
        "sources",
        "steps",
        "stop",
        "title",
        "traits",
    )

    def __init__(self, code: str, first: int, stop: int, kinds: Ints) -> None:
        self.code = code
        self.traits: Features = {}  # what only its proposer knows
        self.features: Features = {}  # once it is ranked: all but how far it gets
        self.first, self.stop, self.kinds = first, stop, kinds
        self.steps: tuple[Step, ...] = ()
        self.sources: list[int] = []  # for each of the kinds, the token that it is, or -1 for a new one
        self.rescan: Rescan | None = None
        self.leads: list[int] = []  # for each of the kinds, and for the token at `stop`
        self.reach = 0  # the first token that the parser then cannot take
        self.partial = False  # its reach counts on another repair, which is to follow it
        self.is_declared = False  # by a `repair` line
        self.asks = False  # its proposer knows that it may change the meaning
        self.score = 0.0  # minus the logarithm of its odds against there being no right repair
        self.message = self.title = ""  # where the proposer knows better words than the general ones

    def arranged(self, leads: list[int], features: Features, score: float) -> Candidate:
        twin = Candidate(self.code, self.first, self.stop, self.kinds)
        twin.steps, twin.sources, twin.rescan, twin.reach = self.steps, self.sources, self.rescan, self.reach
        twin.message, twin.title, twin.traits = self.message, self.title, self.traits
        twin.partial, twin.is_declared, twin.asks = self.partial, self.is_declared, self.asks
        twin.leads, twin.features, twin.score = leads, features, score
        return twin

    def having(self, traits: Mapping[str, float]) -> Candidate:
        """Itself, with more traits."""
        self.traits |= {name: float(value) for name, value in traits.items() if value}
        return self
