"""Mistakes in margins and line ends, for a language in which those are syntax."""

from __future__ import annotations

from itertools import takewhile

from benchmarks.mistakes import Mistaker
from parsemend.scan.edits import Edit


def _line_starts(m: Mistaker) -> list[int]:
    """The offsets of the first tokens of all lines but the first."""
    starts = (m.tokens.starts[index] for index in m.where(str.strip)[1:])
    return [start for start in starts if not m.text[m.lines.starts[m.lines.line_of(start)] : start].strip()]


def other_margin(m: Mistaker) -> list[Edit]:
    """Of one line, or of a few with the same margin."""
    run = m.run_of(_line_starts(m), [1, 1, 1, 2, 3])
    run = list(takewhile(lambda start: m.lines.indentation(start) == m.lines.indentation(run[0]), run))
    change = m.random.choice([-4, -4, -4, -2, -1, 1, 2, 4])
    if not run or len(m.lines.indentation(run[0])) + change < 0:
        return []
    return [Edit(start + min(0, change), start, " " * change) for start in run]


def lines_joined(m: Mistaker) -> list[Edit]:
    ends = ((len(m.text[:start].rstrip()), start) for start in m.one_of(_line_starts(m)))
    return [Edit(end, start, " ") for end, start in ends if end in m.tokens.ends]


def line_split(m: Mistaker) -> list[Edit]:
    """Before a keyword or after a mark."""
    tokens, vocabulary = m.tokens, m.vocabulary
    spaced = (i for i in range(1, len(tokens) - 1) if m.text[tokens.ends[i - 1] : tokens.starts[i]] == " ")
    places = [i for i in spaced if vocabulary.is_keyword(tokens.kinds[i]) or not tokens.spelling(i - 1)[-1:].isalnum()]
    starts = (tokens.starts[index] for index in m.one_of(places))
    return [Edit(start - 1, start, "\n" + m.lines.indentation(start)) for start in starts]
