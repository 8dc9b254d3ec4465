# cython: wraparound=False
"""How well the indentation agrees with the nesting. indentation.pxd has the C types.

Each token that starts a line is compared with an anchor on the parser's stack: a closing word with its
opener, an item with the item before it, anything else with the construct that it stands in. Whether it is
indented less, equally or more is its outcome. The file teaches which outcome is usual where, so any steady
style is at home here, and a file without indentation says nothing either way.
"""

from __future__ import annotations

from array import array
from math import log

from parsemend.parse.recogniser import Stack
from parsemend.scan.arrays import Ints, copied, doubled, spliced, zeros

CLOSING, SIBLING, BODY, LOOSE = 0, 1, 2, 3
"""The classes of place. Each has a twin, 4 higher, for an anchor that does not start its line."""

EXPECTED = (
    (0.01, 0.95, 0.04),
    (0.01, 0.98, 0.01),
    (0.01, 0.06, 0.93),
    (0.03, 0.32, 0.65),
    (0.01, 0.95, 0.04),
    (0.02, 0.58, 0.40),
    (0.01, 0.06, 0.93),
    (0.03, 0.32, 0.65),
)
"""For each class, how likely the three outcomes are before the file has taught anything."""

SLOTS = 4093
TRUST = 6.0
"""How many lines the wider context's judgement counts for."""


class Margins:
    """`reaches` and `classes` have two entries for each state: for its own token, and for a phrase begun in it.

    A reach says how far down the stack the anchor is; 0 for a token that begins a phrase.
    """

    def __init__(self, reaches: Ints, classes: Ints) -> None:
        self.reaches, self.classes = reaches, classes
        self.expected = array("d", [share for row in EXPECTED for share in row])
        self.counts = zeros(3 * (8 + 2 * SLOTS))  # by class, by state, and by state and token
        self.lines, self.count = zeros(6 * 64), 0  # the token, its anchor, three contexts, the outcome
        self.wide = self.middle = self.narrow = self.outcome = self.anchor = 0

    def copy(self) -> Margins:
        twin = Margins(self.reaches, self.classes)
        twin.counts, twin.count = copied(self.counts), self.count
        twin.lines = spliced(self.lines, 6 * self.count, len(self.lines), zeros(6 * 64))
        return twin

    def look(self, stack: Stack, kind: int) -> None:
        """Find the context and the outcome of the token that the stack has just shifted."""
        slot = stack.top
        place = 2 * stack.states[slot]
        if self.reaches[place] == 0:
            slot = max(0, slot - 1)
            place = 2 * stack.states[slot] + 1
        slot = max(0, slot - self.reaches[place] + 1)
        mark, margin = stack.marks[slot], stack.lead >> 2
        inner = 1 - (mark & 1)
        self.anchor = stack.anchors[slot]
        self.outcome = 0 if margin < mark >> 2 else 1 if margin == mark >> 2 else 2
        self.wide = self.classes[place] + 4 * inner
        self.middle = 8 + (2 * place + inner) % SLOTS
        self.narrow = 8 + SLOTS + ((2 * place + inner) * 131 + kind) % SLOTS

    def learn(self, stack: Stack, kind: int) -> None:
        self.look(stack, kind)
        if 6 * self.count == len(self.lines):
            self.lines = doubled(self.lines)
        at = 6 * self.count
        self.lines[at], self.lines[at + 1], self.lines[at + 5] = stack.token, self.anchor, self.outcome
        self.lines[at + 2], self.lines[at + 3], self.lines[at + 4] = self.wide, self.middle, self.narrow
        self.count += 1
        self.tally(1)

    def tally(self, change: int) -> None:
        self.counts[3 * self.wide + self.outcome] += change
        self.counts[3 * self.middle + self.outcome] += change
        self.counts[3 * self.narrow + self.outcome] += change

    def recall(self, line: int) -> None:
        at = 6 * line
        self.anchor, self.outcome = self.lines[at + 1], self.lines[at + 5]
        self.wide, self.middle, self.narrow = self.lines[at + 2], self.lines[at + 3], self.lines[at + 4]

    def forget(self, token: int) -> None:
        """Unlearn the lines from a token on."""
        while self.count and self.lines[6 * (self.count - 1)] >= token:
            self.count -= 1
            self.recall(self.count)
            self.tally(-1)

    def blend(self, context: int, outcome: int, wider: float) -> float:
        """Each count is taken less one, so that no line vouches for itself."""
        total = 0
        for other in range(3):
            total += max(0, self.counts[3 * context + other] - 1)
        return (max(0, self.counts[3 * context + outcome] - 1) + TRUST * wider) / (total + TRUST)

    def share(self, outcome: int) -> float:
        wide = self.blend(self.wide, outcome, self.expected[3 * self.wide + outcome])
        return 0.001 + self.blend(self.narrow, outcome, self.blend(self.middle, outcome, wide))

    def surprise(self) -> float:
        """How much less likely the outcome is than the usual one, as a logarithm."""
        own = self.share(self.outcome)
        if own > 0.5:
            return 0.0
        return log(max(own, self.share((self.outcome + 1) % 3), self.share((self.outcome + 2) % 3)) / own)

    def surprises(self, first: int) -> list[tuple[int, int, float]]:
        """The unusual lines from a token on, the last first: each one's token, anchor and surprise."""
        found, line = [], self.count - 1
        usual = zeros(SLOTS)  # for a narrow context: the wider ones and the outcome of a line that was no surprise
        while line >= 0 and self.lines[6 * line] >= first:
            self.recall(line)
            slot, rest = self.narrow - 8 - SLOTS, (self.middle * 8 + self.wide) * 3 + self.outcome
            cost = 0.0 if usual[slot] == rest else self.surprise()
            if cost > 0:
                found.append((self.lines[6 * line], self.anchor, cost))
            else:
                usual[slot] = rest
            line -= 1
        return found
