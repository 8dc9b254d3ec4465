"""Describes a repair's edits by what any grammar has: sorts of token, their neighbours, lines and distances."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from functools import cached_property, lru_cache
from math import log
from typing import NamedTuple

from parsemend.grammar.bnf import END, ILLEGAL, MIRRORS
from parsemend.repair.candidates import Candidate, Features, Step
from parsemend.repair.draft import Draft
from parsemend.repair.rank.weights import DECLARED
from parsemend.repair.sites import LONG_LINE
from parsemend.repair.token_gaps import TIGHT
from parsemend.scan.arrays import Ints, looked_up, tallies

_NEIGHBOURHOOD = 3000
_MOST_DESCRIBED = 4
"""Of the tokens that one step drops, only so many are described, and the others counted."""
_DISTANCES = (0, 1, 2, 5, 14, 60)
_OPENER_OF = {closer: opener for opener, closer in MIRRORS.items()}
_RESPELLINGS = ("misspelt", "run-together", "split", "reserved", "swapped")


@lru_cache(1024)
def band(number: float, bounds: tuple[int, ...]) -> str:
    """The least of some bounds that a number is within."""
    index = bisect_left(bounds, number)
    return f"within {bounds[index]}" if index < len(bounds) else f"beyond {bounds[-1]}"


def _has_word(text: str, word: str, start: int, end: int) -> bool:
    while word and (found := text.find(word, start, end)) >= 0:
        start = found + len(word)
        if not (text[found - 1 : found].isalnum() or text[start : start + 1].isalnum()):
            return True
    return False


class _Setting(NamedTuple):
    """Of an edit at some place: the ends of its features' names, which begin with its token's shape or sort."""

    of_shape: list[str]
    of_sort: list[str]
    in_line: int  # a token of its line


class Describer:
    """For the candidates of one error."""

    def __init__(self, draft: Draft, candidates: list[Candidate]) -> None:
        self.draft, self.tokens, self.vocabulary = draft, draft.tokens, draft.vocabulary
        self.shapes, self.sorts, self.learned = self.vocabulary.shapes, self.vocabulary.sorts, self.vocabulary.learned()
        self.places: dict[tuple[object, ...], list[int]] = {}  # at which the same edit gets equally far
        for own in candidates:
            if len(own.steps) == 1:
                self.places.setdefault(self._edit_of(own), []).append(own.first)
        self._balances: dict[int, Counter[str]] = {}
        self._settings: dict[tuple[int, int], _Setting] = {}
        self._name_uses: dict[int, str] = {}

    @cached_property
    def uses(self) -> Ints:
        """Of each plain kind, near the error."""
        error, plain = self.draft.error, self.vocabulary.plain
        kinds = self.tokens.kinds[max(0, error - _NEIGHBOURHOOD) : error + _NEIGHBOURHOOD]
        return tallies(looked_up(kinds, plain), len(plain))

    def _edit_of(self, candidate: Candidate) -> tuple[object, ...]:
        return (candidate.reach, candidate.steps[0].added, *self.tokens.kinds[candidate.first : candidate.stop][:3])

    def of(self, candidate: Candidate) -> Features:
        code, error = candidate.code, self.draft.error
        if candidate.is_declared:
            return candidate.traits | {DECLARED: 1.0}
        names = [f"proposed as {code}", *["half typed as well"] * candidate.partial]
        features = candidate.traits.copy()
        if candidate.rescan:
            distance = 0 if candidate.first <= error < candidate.stop else error - candidate.stop + 1
            names.append(f"{code} {band(distance, _DISTANCES)}")
        elif code == "unfinished":
            names += self.finishing(candidate.steps[0])
        elif code in _RESPELLINGS:
            names += self.respelling(code, candidate.steps[0])
        else:
            for step in candidate.steps:
                names += self.step(step, candidate)
            names += self.among_like(candidate) if len(candidate.steps) == 1 else []
        if code == "misspelt" and "strange letters" in features:
            names.append(f"strange letters in {self.sorts[candidate.kinds[0]]}")
        for name in names:
            features[name] = features.get(name, 0.0) + 1.0
        if dropped := sum(max(0, step.removed - _MOST_DESCRIBED) for step in candidate.steps):
            features["tokens dropped"] = dropped
        for step in candidate.steps if self.learned and code != "unfinished" else ():
            self.count(step, features)
        return features

    def before(self, site: int) -> int:
        """The kind before a site; END at the start of a line, where lines are syntax."""
        return END if not site or self.draft.is_break(site - 1) else self.tokens.kinds[site - 1]

    def after(self, site: int) -> int:
        """The kind at a site; END at the end of a line."""
        is_at_end = self.draft.is_break(site) or (self.draft.starts_line(site) and not self.draft.is_break(site - 1))
        return END if is_at_end and site else self.tokens.kinds[site]

    def setting(self, first: int, stop: int) -> _Setting:
        draft = self.draft
        left, right = END if stop > first and draft.starts_line(first) else self.before(first), self.after(stop)
        breaks = sum(map(draft.is_break, range(first, min(draft.error, first + 3))))
        lines = sum(lead & 1 for lead in draft.leads[first + 1 : min(draft.error, first + LONG_LINE) + 1])
        leader = self.tokens.kinds[draft.line_start(max(0, first - (first == stop)), LONG_LINE)]
        shapes, sorts = self.shapes, self.sorts
        of_shape = [
            f" after {shapes[left]}",
            f" before {shapes[right]}",
            f" between {shapes[left]} and {shapes[right]}",
            f" in a line that begins with {sorts[leader]}",
        ]
        of_sort = [
            "",
            f" between {sorts[left]} and {sorts[right]}",
            f" after {sorts[self.before(max(0, first - 1))]} and {sorts[left]}",
            f" {band(draft.error - first - breaks, _DISTANCES)}",
            f" {band(lines, (0, 1))} lines",
        ]
        if left != END and shapes[left] == "name":
            of_shape.append(f" after a name {self.use_of(first - 1)}")
        if right == END:
            following = self.tokens.kinds[min(stop + draft.is_break(stop), len(self.tokens) - 1)]
            of_sort.append(f" before a line with {sorts[following]}")
            of_shape.append(f" before a line {self.indented(first, stop)}")
        elif left != END:
            gaps = ("tight" if draft.leads[site] & 3 == TIGHT else "spaced" for site in dict.fromkeys((first, stop)))
            of_shape.append(f" {' '.join(gaps)}")
        return _Setting(of_shape, of_sort, first - (first == stop and right == END))

    def surroundings(self, verb: str, kind: int, first: int, stop: int) -> list[str]:
        """Of a token that comes or goes in place of those from `first` up to `stop`."""
        if (first, stop) not in self._settings:
            self._settings[first, stop] = self.setting(first, stop)
        of_shape, of_sort, in_line = self._settings[first, stop]
        shape, sort = f"{verb} {self.shapes[kind]}", f"{verb} {self.sorts[kind]}"
        names = [*map(sort.__add__, of_sort), *map(shape.__add__, of_shape), *[shape] * (shape != sort)]
        if shape == "delete name":
            names.append(f"delete a name {self.use_of(first)}")
        if (text := self.vocabulary.symbols[kind].text) in MIRRORS or text in _OPENER_OF:
            balance = self.balance(in_line, _OPENER_OF.get(text, text))
            names.append(
                f"{sort} in a line with {'more' if balance > 0 else 'fewer' if balance else 'as many'} openers"
            )
        return names

    def use_of(self, index: int) -> str:
        """Where else a name is near by."""
        text, start, end = self.draft.text, self.tokens.starts[index], self.tokens.ends[index]
        if index not in self._name_uses:
            near = ((max(0, start - _NEIGHBOURHOOD), start), (end, end + _NEIGHBOURHOOD))
            is_earlier, is_later = (_has_word(text, text[start:end], *span) for span in near)
            self._name_uses[index] = "used earlier" if is_earlier else "used later" if is_later else "used once"
        return self._name_uses[index]

    def indented(self, first: int, stop: int) -> str:
        """How the line after some tokens is indented, against theirs."""
        leads = self.draft.leads
        own = leads[first if stop > first else max(0, first - 1)] >> 2
        following = leads[min(stop + self.draft.is_break(stop), len(leads) - 1)] >> 2
        return "further in" if following > own else "further out" if following < own else "at the same margin"

    def balance(self, index: int, opener: str) -> int:
        """How many more of an opener than of its closer the line of a token has."""
        first = self.draft.line_start(max(0, index), LONG_LINE)
        if first not in self._balances:
            line = range(first, self.draft.next_line(first, 2 * LONG_LINE))
            self._balances[first] = Counter(self.vocabulary.symbols[self.tokens.kinds[own]].text for own in line)
        return self._balances[first][opener] - self._balances[first][MIRRORS[opener]]

    def familiarity(self, verb: str, kind: int) -> str:
        return f"{verb} {self.sorts[kind]} used {band(self.uses[self.vocabulary.plain[kind]], (0, 2, 20))}"

    def step(self, step: Step, candidate: Candidate) -> list[str]:
        tokens, (site, removed, added, _) = self.tokens, step
        if removed == len(added) == 1:
            return self.replacement(site, added[0])
        names = []
        for index in range(site, site + min(removed, _MOST_DESCRIBED)):
            kind, text = tokens.kinds[index], tokens.spelling(index)
            names += ["edit", "delete", *self.surroundings("delete", kind, index, index + 1)]
            names += [f"delete a doubled {self.sorts[kind]}"] * (index > 0 and text == tokens.spelling(index - 1))
            names += [f"delete characters {band(len(text), (1, 3, 8))}"] * (
                self.vocabulary.wordy[kind] or kind == ILLEGAL
            )
        for kind in added:
            names += ["edit", self.familiarity("insert", kind), *self.surroundings("insert", kind, site, site)]
        names += ["invent a word"] * sum(self.vocabulary.wordy[kind] for kind in added)
        return names + ["several tokens at one place"] * (removed + len(added) > 1)

    def replacement(self, site: int, new: int) -> list[str]:
        old, shapes, sorts = self.tokens.kinds[site], self.shapes, self.sorts
        text, new_text = self.tokens.spelling(site), self.vocabulary.symbols[new].text
        names = ["edit", "replace", f"replace {sorts[old]} by {sorts[new]}", f"put {shapes[new]} for {shapes[old]}"]
        names += [
            f"replace {shapes[old]}",
            self.familiarity("put", new),
            *self.surroundings("put", new, site, site + 1),
        ]
        if new_text and not text.isalnum():
            names += ["lengthen a mark"] * (text in new_text) + ["shorten a mark"] * (new_text in text)
        names += [f"replace characters {band(len(text), (1, 3, 8))}"] * (self.vocabulary.wordy[old] or old == ILLEGAL)
        return names + ["replace a blank"] * text.isspace()

    def among_like(self, candidate: Candidate) -> list[str]:
        """Where the same edit serves as well at several places: whether this is the first or the last."""
        places, (step,) = self.places[self._edit_of(candidate)], candidate.steps
        verb, kind = (
            ("put" if step.removed else "insert", step.added[0])
            if step.added
            else ("delete", self.tokens.kinds[step.at])
        )
        if len(places) == 1:
            return []
        line = self.draft.line_start(max(0, step.at - 1), LONG_LINE)
        on_line = [place for place in places if place <= self.draft.next_line(line, LONG_LINE)]
        which = (
            "last"
            if step.at == max(places)
            else "last in its line"
            if step.at == max(on_line, default=0)
            else "first"
            if step.at == min(places)
            else "middle"
        )
        return [f"{verb} {self.sorts[kind]} at the {which} place"]

    def respelling(self, code: str, step: Step) -> list[str]:
        old, new = self.tokens.kinds[step.at], step.added[0]
        left = END if self.draft.starts_line(step.at) else self.before(step.at)
        return [
            f"{code} {self.shapes[old]}",
            f"{code} for {self.sorts[new]}",
            f"{code} after {self.shapes[left]}",
            f"{code} before {self.shapes[self.after(step.at + step.removed)]}",
            f"{code} {band(self.draft.error - step.at, _DISTANCES)}",
            self.familiarity(code, new),
        ]

    def finishing(self, step: Step) -> list[str]:
        names = [f"finish with {self.sorts[kind]}" for kind in step.added] + ["tokens to finish"] * len(step.added)
        names += ["invented words"] * sum(map(self.vocabulary.is_content, step.added))
        names += [
            f"finish after {self.shapes[self.before(step.at)]}",
            f"finish {band(self.draft.error - step.at, _DISTANCES)}",
        ]
        names += ["finish with one token"] * (len(step.added) == 1) + ["finish in place of a comma"] * step.removed
        return names + ["finish the text"] * (step.at + step.removed + 2 >= len(self.tokens))

    def count(self, step: Step, features: Features) -> None:
        """How often the language's own pairs had each edit: at all, and beside these neighbours."""
        assert self.learned
        old, symbols = self.tokens.kinds[step.at : step.at + step.removed][:_MOST_DESCRIBED], self.vocabulary.symbols
        edits = (
            [(old[0], step.added[0])]
            if len(old) == len(step.added) == 1
            else [(k, -1) for k in old] + [(-1, k) for k in step.added]
        )
        left, right = symbols[self.before(step.at)].name, symbols[self.after(step.at + step.removed)].name
        for edit in edits:
            removed, added = (symbols[kind].name if kind >= 0 else "" for kind in edit)
            for name, share in self.learned.shares(removed, added, left, right).items():
                features[name] = features.get(name, 0.0) - log(share)
