"""Where the rules give no reason for a blank or against one, the text's own habit decides."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping

from parsemend.paragraph.gaps import Gaps
from parsemend.scan.tokens import Tokens

_CLEAR_MAJORITY = 4
"""So many times as many gaps of a kind decide for the others."""
_TOKENS_LOOKED_AT = 2000


def count(gaps: Gaps) -> bool:
    """A text with a blank before most of its commas, or inside most of its brackets, has no habits worth following."""
    if not gaps.planner.lines.follows_habits:
        return False
    tokens, hugging = gaps.tree.tokens, gaps.shapes.spelt(",", ";", ")", "]")
    marks = [token for token in range(1, min(len(tokens), _TOKENS_LOOKED_AT)) if tokens.kinds[token] in hugging]
    groups = ([t for t in marks if (tokens.spelling(t) in ",;") == is_separator] for is_separator in (True, False))
    loose = [sum(tokens.text.endswith(" ", 0, tokens.starts[t]) for t in own) / len(own) for own in groups if own]
    return not loose or min(loose) <= 0.5


def by_majority(tokens: Tokens, kinds: Mapping[int, Hashable]) -> dict[int, bool]:
    """For each of some gaps whose kind has a clear majority, whether it is spaced."""
    votes: Counter[tuple[Hashable, bool]] = Counter()
    for token, kind in kinds.items():
        if not (gap := tokens.text[tokens.ends[token - 1] : tokens.starts[token]]).strip(" \t"):
            votes[kind, bool(gap)] += 1
    clear = {
        kind: spaced
        for (kind, spaced), number in votes.items()
        if number >= _CLEAR_MAJORITY * max(1, votes[kind, not spaced])
    }
    return {token: clear[kind] for token, kind in kinds.items() if kind in clear}


def follow(gaps: Gaps) -> bool:
    """True if that overrules a guess."""
    texts, kinds = gaps.shapes.text, gaps.kinds
    doubtful = {token: (*place, texts(kinds[token - 1]), texts(kinds[token])) for token, place in gaps.doubtful.items()}
    changed = [
        token for token, spaced in by_majority(gaps.tree.tokens, doubtful).items() if gaps.spaced[token] != spaced
    ]
    for token in changed:
        gaps.spaced[token] = not gaps.spaced[token]
    return bool(changed)
