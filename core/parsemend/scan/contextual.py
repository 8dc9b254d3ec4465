"""Scanning in which the parser's state chooses among overlapping tokens, for grammars that say `contextual`."""

from __future__ import annotations

import re
from array import array
from typing import Any

from parsemend.grammar.bnf import END
from parsemend.scan.arrays import Ints
from parsemend.scan.matcher import Matcher
from parsemend.scan.scanner import Scanner
from parsemend.tables.lexicon import COMMENT, LINE_COMMENT

_MOST_TRIED = 256
_LINE_END = re.compile(r"[\r\n]")


def scan_in_context(
    scanner: Scanner, pairs: Ints, stack: Any, matcher: Matcher, start: int, limit: int
) -> tuple[Ints, Ints, Ints, Ints, Ints]:
    """Takes the longest token that can come next. After an error, the last token alone says what can."""
    kinds, starts, ends, comment_starts, comment_ends = (array("i") for _ in range(5))
    text, actions, width = matcher.text, stack.program.actions, stack.program.width
    sound, previous = True, END

    def fits(kind: int) -> bool:
        return bool(actions[stack.states[stack.top] * width + kind] if sound else pairs[previous * width + kind])

    def shorter_fit() -> tuple[int, int] | None:
        for state, end in matcher.matches(start, limit)[: -_MOST_TRIED - 1 : -1]:
            for entry in scanner.entries(state):
                if (entry.result >= 0 and not fits(entry.result)) or not matcher.conditions.hold(entry, start, end):
                    continue
                if entry.result == LINE_COMMENT:
                    return COMMENT, found.start() if (found := _LINE_END.search(text, start, limit)) else limit
                if (closed := matcher.conditions.closed_at(entry, start, end)) is not None:
                    return entry.result, closed
        return None

    while start < limit:
        result, end = matcher.match(start, limit), matcher.end
        if result >= 0 and not fits(result):
            result, end = shorter_fit() or (result, end)
        if result >= 0:
            kinds.append(result)
            starts.append(start)
            ends.append(end)
            sound, previous = sound and stack.feed(result), result
        elif result == COMMENT:
            comment_starts.append(start)
            comment_ends.append(end)
        start = end
    return kinds, starts, ends, comment_starts, comment_ends
