# cython: wraparound=False
"""Counts of runs of symbols, and the likelihood of a stretch of tokens by them. counts.pxd has the C types.

A text is read as gap, kind, gap, kind and so on. A gap is none, blank, new line, indent or outdent.
Each name and literal is also counted with the kinds on either side of it, so that a name which the file
always calls is expected to be called again.
"""

from __future__ import annotations

from array import array
from math import log

from parsemend.scan.arrays import Ints, copied, doubled, zeros

ORDER = 8
"""The longest run that is counted."""
SPAN = ORDER // 2
"""How many tokens on either side of a change its likelihood depends on."""
GAPS = 5
CAUTION = 2.0
"""How much weight a context leaves to the next shorter one, for each distinct symbol seen after it."""
SAMPLE_WEIGHT = 0.5
WORD_TRUST = 1.5
WORD_WEIGHT = 0.7
RIGHT = 1 << 14
LEFT = 1 << 15
WORDS = 1 << 16
"""Symbols from here on stand for the texts of names and literals."""


def span() -> int:
    """For code that is not compiled."""
    return SPAN


def gap_of(before: int, lead: int) -> int:
    if lead & 1 == 0:
        return lead >> 1 & 1
    return 2 if lead >> 2 == before >> 2 else 3 if lead >> 2 > before >> 2 else 4


def word_of(text: str, start: int, end: int) -> int:
    value = 0
    for position in range(start, min(end, start + 32)):
        value = (value * 131 + ord(text[position])) & 0x3FFFFF
    return WORDS + value


class Stretch:
    """Tokens in the form that is counted. A word is 0 for a keyword or a mark."""

    def __init__(self, room: int) -> None:
        self.kinds, self.leads, self.words, self.size = zeros(room), zeros(room), zeros(room), 0

    def add(self, kind: int, lead: int, word: int) -> None:
        if self.size == len(self.kinds):
            self.kinds, self.leads, self.words = doubled(self.kinds), doubled(self.leads), doubled(self.words)
        self.kinds[self.size], self.leads[self.size], self.words[self.size] = kind, lead, word
        self.size += 1

    def extend(self, source: Source, first: int, stop: int) -> None:
        for index in range(max(0, first), min(stop, len(source.kinds))):
            kind, word = source.plain[source.kinds[index]], 0
            if source.wordy[kind]:
                word = word_of(source.text, source.starts[index], source.ends[index])
            self.add(kind, source.leads[index], word)

    def gap(self, index: int) -> int:
        return gap_of(self.leads[index - 1] if index else self.leads[0], self.leads[index])


class Source:
    """A text's tokens, to take stretches from. `plain` gives the kind that each one is counted as, and `wordy` says
    which kinds have a text of the author's own."""

    def __init__(self, text: str, kinds: Ints, starts: Ints, ends: Ints, leads: Ints, plain: Ints, wordy: Ints) -> None:
        self.text, self.kinds, self.starts, self.ends, self.leads = text, kinds, starts, ends, leads
        self.plain, self.wordy = plain, wordy


class Counts:
    """A trie in flat arrays, with a hash table from (node, symbol) to node. Node 0 is none; node 1 is the root."""

    def __init__(self, room: int = 1024) -> None:
        """`room` is a power of two. It grows as needed."""
        self.slots = zeros(2 * room)
        self.parents, self.symbols = zeros(room), zeros(room)
        self.counts, self.totals, self.distinct = zeros(room), zeros(room), zeros(room)
        self.size = 2

    def copy(self) -> Counts:
        twin = Counts(1)
        twin.slots, twin.parents, twin.symbols = copied(self.slots), copied(self.parents), copied(self.symbols)
        twin.counts, twin.totals, twin.distinct = copied(self.counts), copied(self.totals), copied(self.distinct)
        twin.size = self.size
        return twin

    def slot(self, node: int, symbol: int) -> int:
        mask, mixed = len(self.slots) - 1, node
        mixed = mixed * 40503 + symbol
        slot = (mixed * 9973 >> 5) & mask
        while self.slots[slot]:
            if self.parents[self.slots[slot]] == node and self.symbols[self.slots[slot]] == symbol:
                break
            slot = (slot + 1) & mask
        return slot

    def child(self, node: int, symbol: int) -> int:
        return self.slots[self.slot(node, symbol)] if node else 0

    def grow(self) -> None:
        self.parents, self.symbols = doubled(self.parents), doubled(self.symbols)
        self.counts, self.totals, self.distinct = doubled(self.counts), doubled(self.totals), doubled(self.distinct)
        self.slots = zeros(2 * len(self.parents))
        for node in range(2, self.size):
            self.slots[self.slot(self.parents[node], self.symbols[node])] = node

    def count(self, node: int, symbol: int, change: int) -> int:
        """Change the count of a node's child, and give that child. No count falls below 0."""
        if self.size == len(self.parents):
            self.grow()
        slot = self.slot(node, symbol)
        child = self.slots[slot]
        if child == 0:
            child = self.slots[slot] = self.size
            self.parents[child], self.symbols[child] = node, symbol
            self.size += 1
        old = self.counts[child]
        if change and old + change >= 0:
            self.counts[child] += change
            self.totals[node] += change
            self.distinct[node] += 1 if old == 0 else -1 if old + change == 0 else 0
        return child

    def learn(self, source: Source, first: int, stop: int, change: int) -> None:
        """Count the runs that the tokens from `first` up to `stop` are part of; with a change of -1, uncount them."""
        stretch = Stretch(stop - first + 2 * SPAN)
        stretch.extend(source, first - SPAN, stop + SPAN)
        first = min(first, SPAN)
        path, depth = zeros(ORDER + 1), 0
        path[0] = 1
        for place in range(2 * stretch.size):
            index = place >> 1
            symbol = GAPS + stretch.kinds[index] if place & 1 else stretch.gap(index)
            depth = min(depth + 1, ORDER)
            for order in range(depth, 0, -1):
                path[order] = self.count(path[order - 1], symbol, change if index >= first else 0)
        for index in range(max(1, first), stretch.size):
            self.pair(RIGHT, stretch.kinds[index - 1], stretch.words[index - 1], stretch.kinds[index], change)
            self.pair(LEFT, stretch.kinds[index], stretch.words[index], stretch.kinds[index - 1], change)

    def learn_ending(self, source: Source, first: int, stop: int, change: int) -> None:
        """The same for just the runs that end with one of those tokens."""
        if first < stop:
            self.learn(source, first, stop - SPAN, change)

    def pair(self, side: int, kind: int, word: int, neighbour: int, change: int) -> None:
        if word:
            root = self.count(1, side, 0)
            self.count(self.count(root, kind, 0), neighbour, change)
            self.count(self.count(root, word, 0), neighbour, change)

    def rows(self, least: int) -> list[int]:
        """The runs that are counted so often, five numbers each: how many rows back the run without its last symbol
        is (0 for none), that symbol, its count, and how often and by how many distinct symbols it is followed."""
        found, rows = list[int](), {1: -1}
        for node in range(2, self.size):
            parent = self.parents[node]
            if self.counts[node] >= least and parent in rows and self.symbols[node] < RIGHT:
                rows[node] = len(found) // 5
                back = rows[node] - rows[parent] if parent > 1 else 0
                found += [back, self.symbols[node], self.counts[node], self.totals[node], self.distinct[node]]
        return found

    def add_rows(self, rows: list[int], symbols: list[int]) -> None:
        """The same, with each symbol as an index into a list. Those that are -1 there are left out."""
        nodes = zeros(len(rows) // 5 + 1)
        for row in range(len(rows) // 5):
            back, symbol = rows[5 * row], symbols[rows[5 * row + 1]]
            parent = nodes[row - back] if back else 1
            if parent and symbol >= 0:
                node = nodes[row] = self.count(parent, symbol, 0 if back else rows[5 * row + 2])
                self.counts[node], self.totals[node] = rows[5 * row + 2], rows[5 * row + 3]
                self.distinct[node] = max(1, rows[5 * row + 4])

    def has_seen(self, word: int) -> bool:
        return self.totals[self.child(self.child(1, RIGHT), word)] > 0

    def affinity(self, side: int, kind: int, word: int, neighbour: int) -> float:
        """The logarithm of how much likelier a neighbour is beside this word than beside any of its kind."""
        root = self.child(1, side)
        own = self.child(root, word) if word else 0
        if self.totals[own] == 0:
            return 0.0
        general = self.child(root, kind)
        usual = (self.counts[self.child(general, neighbour)] + 0.2) / (self.totals[general] + 5.0)
        trust = WORD_TRUST * self.distinct[own]
        return log((self.counts[self.child(own, neighbour)] + trust * usual) / (self.totals[own] + trust) / usual)


class Model:
    """Witten-Bell interpolation over the counts of the file and of the samples, down to `guesses`.

    guesses[GAPS * kind + gap] is the likelihood of a kind after a gap where nothing has been counted.
    """

    def __init__(self, own: Counts, samples: Counts, guesses: array[float]) -> None:
        self.own, self.samples, self.guesses = own, samples, guesses
        self.gap_guesses = array("d", [0.35, 0.4, 0.15, 0.05, 0.05])
        self.own_path, self.sample_path = zeros(ORDER + 1), zeros(ORDER + 1)
        self.scratch = Stretch(32)

    def predict(self, symbol: int, depth: int, share: float) -> float:
        """The likelihood of the next symbol, which then joins the context."""
        own_last, sample_last = self.own.child(1, symbol), self.samples.child(1, symbol)
        for order in range(1, depth + 1):
            own, sample = self.own_path[order], self.sample_path[order]
            self.own_path[order], self.sample_path[order] = own_last, sample_last
            own_last, sample_last = self.own.child(own, symbol), self.samples.child(sample, symbol)
            total = self.own.totals[own] + SAMPLE_WEIGHT * self.samples.totals[sample]
            if total > 0:
                spare = CAUTION * max(self.own.distinct[own], self.samples.distinct[sample])
                seen = self.own.counts[own_last] + SAMPLE_WEIGHT * self.samples.counts[sample_last]
                share = (seen + spare * share) / (total + spare)
        self.own_path[depth + 1], self.sample_path[depth + 1] = own_last, sample_last
        return share

    def cost(self, stretch: Stretch, first: int) -> float:
        """Minus the logarithm of the likelihood of the tokens from `first` on, given those before."""
        total = 0.0
        for index in range(stretch.size):
            kind, gap = stretch.kinds[index], stretch.gap(index)
            share = self.predict(gap, min(2 * index, ORDER - 1), self.gap_guesses[gap])
            share *= self.predict(GAPS + kind, min(2 * index + 1, ORDER - 1), self.guesses[GAPS * kind + gap])
            if index >= first:
                total -= log(share)
            if index >= first and index:
                before = stretch.kinds[index - 1]
                total -= WORD_WEIGHT * self.own.affinity(RIGHT, before, stretch.words[index - 1], kind)
                total -= WORD_WEIGHT * self.own.affinity(LEFT, kind, stretch.words[index], before)
        return total

    def cost_of_change(
        self, source: Source, first: int, added: list[tuple[int, int]], leads: list[int], after: Source, stop: int
    ) -> float:
        """The cost around a place, with kinds and words added between the tokens before `first` and from `stop` on."""
        stretch = self.scratch
        stretch.size = 0
        stretch.extend(source, first - SPAN, first)
        context = stretch.size
        for index in range(len(added)):
            kind = added[index][0]
            stretch.add(source.plain[kind], leads[index], added[index][1])
        index = stretch.size
        stretch.extend(after, stop, stop + SPAN)
        if index < stretch.size:
            stretch.leads[index] = leads[len(added)]
        return self.cost(stretch, context)
