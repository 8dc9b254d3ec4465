"""Ranks the candidates that get past the error. A score is a weighted sum of features, which tell of:

- the mistake that the candidate supposes (features.py);
- how much likelier it makes the tokens around it, by the counts of the file and of the language;
- how much better it makes the indentation agree with the nesting;
- how soon the parser stops again.

Each of the first three is dearer to work out than the one before, so fewer candidates go on to it.
"""

from __future__ import annotations

from array import array
from bisect import bisect_left
from collections import Counter
from functools import cache
from itertools import groupby
from operator import itemgetter

from parsemend.grammar.bnf import END, ILLEGAL
from parsemend.repair.candidates import Candidate, Features
from parsemend.repair.draft import Draft
from parsemend.repair.rank.counts import Counts, Model, word_of
from parsemend.repair.rank.features import Describer, band
from parsemend.repair.rank.own_counts import Counted
from parsemend.repair.rank.spacing import ways
from parsemend.repair.rank.weights import weights_of
from parsemend.scan.tokens import Tokens

_LEARNED = 5000
"""How many tokens on either side of an error the file's own counts are taken from."""
_HORIZON = 1500
"""How many tokens past the error the indentation is weighed."""
_SHORTLIST = 24
_MOST_ALIKE = 8
"""Of candidates that differ only in which keyword they put at a place."""
_HOPELESS = 14.0
_LARGEST = 30.0
"""No feature that is a measure counts for more."""
_MOST_GROWTH, _LONGEST_COUNTED = 8, 200
_STOPS = (1, 2, 4, 10, 30)


def stopping(distance: int, is_behind: bool, is_at_end: bool) -> Features:
    """Of a parser that stops so many tokens past the error, and perhaps sooner than after another repair."""
    if is_at_end:
        return {}
    stops = f"stops {band(distance, _STOPS)}"
    return {stops: 1.0, "stops sooner": 1.0, f"sooner, and {stops}": 1.0} if is_behind else {stops: 1.0}


class Ranker:
    def __init__(self, draft: Draft, like: Ranker | None = None, breadth: int = 1) -> None:
        """It can share the counts of another ranker for the same text. `breadth` multiplies its shortlists."""
        self.breadth = breadth
        self.draft, vocabulary = draft, draft.vocabulary
        self.weigh = weights_of(vocabulary.family).weigh
        self.learned: range = like.learned if like else range(0)  # the offsets that the model has counted
        self.model: Model = like.model if like else Model(Counts(2), vocabulary.sample_counts, vocabulary.guesses)

    def learn(self) -> None:
        draft, tokens = self.draft, self.draft.tokens
        if tokens.starts[draft.error] not in self.learned:
            first = max(0, min(draft.error - _LEARNED, len(tokens) - 2 * _LEARNED))
            stop = min(len(tokens), first + 2 * _LEARNED)
            own = draft.own_counts.of(Counted(tokens.copy(), draft.leads, draft.source, range(first, stop)))
            self.model = Model(own, draft.vocabulary.sample_counts, draft.vocabulary.guesses)
            self.learned = range(tokens.starts[first], tokens.ends[stop - 1] + 1)

    def rank(self, candidates: list[Candidate]) -> list[Candidate]:
        """The plausible ones, the best first, each with its leads and its features."""
        if not candidates:
            return []
        self.learn()
        draft, describer = self.draft, Describer(self.draft, candidates)
        furthest = max(candidate.reach for candidate in candidates)
        for candidate in candidates:
            candidate.features = describer.of(candidate)
            if any(map(draft.is_in_macro, candidate.steps)):
                candidate.features["in a macro"] = 1.0
            stop = stopping(
                candidate.reach - draft.error, candidate.reach < furthest, candidate.reach == len(draft.tokens)
            )
            candidate.score = self.weigh(candidate.features | stop)
        hopeful = sorted(self.shortlist(candidates, 2 * _SHORTLIST, 2 * _HOPELESS), key=lambda c: (c.first, c.stop))
        scored = [c for _, group in groupby(hopeful, lambda c: (c.first, c.stop)) for c in self.by_counts(list(group))]
        shortlist = self.shortlist(scored, _SHORTLIST, _HOPELESS)
        self.by_indentation(shortlist)
        return sorted(shortlist, key=order)

    def shortlist(self, candidates: list[Candidate], most: int, behind: float) -> list[Candidate]:
        found, alike = list[Candidate](), Counter[tuple[float, int]]()
        for turn, candidate in sorted(zip(map(order, candidates), candidates, strict=True), key=itemgetter(0)):
            if len(found) == most * self.breadth or (
                found and candidate.score > found[0].score + behind * self.breadth
            ):
                break
            alike[turn] += 1
            found += [candidate] * (alike[turn] <= _MOST_ALIKE)
        return found

    def by_counts(self, alike: list[Candidate]) -> list[Candidate]:
        """Candidates that replace the same tokens. Those tokens are left out of the counts meanwhile."""
        draft, model, source = self.draft, self.model, self.draft.source
        first, stop = alike[0].first, min(alike[0].stop, alike[0].first + _LONGEST_COUNTED)
        counted = draft.tokens.starts[first] in self.learned
        model.own.learn(source, first, stop, -counted)
        old = _words(draft, draft.tokens, range(first, stop))
        before = model.cost_of_change(source, first, old, draft.leads[first : stop + 1].tolist(), source, stop)
        found = []
        for candidate in alike:
            added, tail = self.words(candidate), candidate.rescan and candidate.rescan.tail
            after = (draft.vocabulary.source(*tail), 0) if tail else (source, candidate.stop)
            of_counts, of_growth = self.counted(candidate)
            shared = self.novelty(candidate) | of_growth
            for group in ways(draft, candidate):
                options = []
                for leads, traits in group:
                    is_counted = stop == candidate.stop
                    change = model.cost_of_change(source, first, added, leads, *after) - before if is_counted else 0.0
                    more = shared | traits | dict.fromkeys(of_counts, _bounded(change, _LARGEST))
                    options.append((self.weigh(more), leads, more))
                score, leads, more = min(options, key=itemgetter(0))
                found.append(candidate.arranged(leads, candidate.features | more, candidate.score + score))
        model.own.learn(source, first, stop, counted)
        return found

    def counted(self, candidate: Candidate) -> tuple[tuple[str, ...], Features]:
        """The names of the features that the change of the counts is, and the features of the change of length.

        Counts favour a shorter text, and are worth more where there are more of them. The weights allow for both.
        """
        growth = 0 if candidate.is_declared else len(candidate.kinds) - (candidate.stop - candidate.first)
        is_learned = bool(self.draft.vocabulary.learned())
        evidence = "of the language" if is_learned else band(len(self.draft.tokens), (60, 400, 3000))
        of_counts = ("counts", f"counts, {evidence}", "counts, rescanned" if candidate.rescan else "counts, edited")
        of_growth = ("tokens added", f"tokens added, {evidence}", f"tokens added, {candidate.code}")
        return of_counts, dict.fromkeys(of_growth, _bounded(growth, _MOST_GROWTH))

    def words(self, candidate: Candidate) -> list[tuple[int, int]]:
        draft = self.draft
        if candidate.rescan:
            return _words(draft, candidate.rescan.tokens, range(len(candidate.kinds)))
        texts = (text for step in candidate.steps for text in step.texts or [""] * len(step.added))
        return [
            (kind, _word(draft, kind, draft.tokens.spelling(source) if source >= 0 else next(texts)))
            for kind, source in zip(candidate.kinds, candidate.sources, strict=True)
        ]

    def novelty(self, candidate: Candidate) -> Features:
        """Of the names and literals that the candidate makes, against those that it replaces."""
        draft, tokens, seen = self.draft, self.draft.tokens, self.model.own.has_seen
        if candidate.code in ("misspelt", "run-together", "unquoted") or "in a name" in candidate.traits:
            old = _word(draft, tokens.kinds[candidate.first], tokens.spelling(candidate.first))
            unknown = sum(not seen(word) for _, word in self.words(candidate) if word)
            return {
                f"{candidate.code} a known name": bool(old and seen(old)),
                f"{candidate.code}: new names": min(2, unknown),
            }
        if not (rescan := candidate.rescan) or candidate.code not in ("open-string", "inner-quotes"):
            return {}
        limit = draft.lines.end(draft.lines.line_of(rescan.edit.start))
        spelt = self.spelt_out(rescan.tokens, range(len(candidate.kinds)), rescan.start, limit)
        spelt -= self.spelt_out(tokens, range(candidate.first, candidate.stop), rescan.start, limit)
        return {
            "spelt out": _bounded(spelt, 4 * _LARGEST),
            "string of several lines": rescan.has_token_of_several_lines(),
        }

    def spelt_out(self, tokens: Tokens, indices: range, low: int, limit: int) -> float:
        """The cost of the characters of some tokens and of the comments among them, up to an offset."""
        comments = range(bisect_left(tokens.comment_starts, low), bisect_left(tokens.comment_starts, limit))
        total = sum(5.0 + 2.3 * (min(limit, tokens.comment_ends[c]) - tokens.comment_starts[c]) for c in comments)
        for index in indices:
            kind, start = tokens.kinds[index], tokens.starts[index]
            if self.draft.vocabulary.wordy[kind] and kind != END and start <= limit:
                text = tokens.spelling(index)[: limit + 1 - start]
                spelt = 2.0 + sum(2.0 if c.isalnum() or c == " " else 3.5 for c in text.strip("\"' "))
                if len(text) > 3 and not text[-1].isalnum():  # a string that ends as others do
                    spelt -= 2.5 * (self.draft.text.count(text[-3:], max(0, start - 5000), start + 5000) > 0)
                total += min(spelt, 3.5) if self.model.own.has_seen(_word(self.draft, kind, text)) else spelt
        return total

    def by_indentation(self, shortlist: list[Candidate]) -> None:
        """Each candidate is compared with the one that gets furthest, over the lines that both can parse."""
        draft = self.draft
        weighed = [c for c in shortlist if not (c.rescan and c.rescan.tail)]
        if len(weighed) < 2:
            return
        surprises = draft.judge.margins.surprises(min(candidate.first for candidate in weighed))

        @cache
        def earlier_surprise(first: int) -> float:
            return sum(cost for token, _, cost in surprises if token < first)

        def disorder(candidate: Candidate, horizon: int) -> float:
            earlier = earlier_surprise(candidate.first)
            leads = array("i", candidate.leads)
            return earlier + draft.judge.disorder(candidate.first, candidate.kinds, leads, candidate.stop, horizon)

        furthest, references = max(weighed, key=lambda candidate: candidate.reach), dict[int, float]()
        for candidate in weighed:
            horizon = min(candidate.reach, draft.error + _HORIZON)
            if horizon not in references:
                references[horizon] = disorder(furthest, horizon)
            change = _bounded(disorder(candidate, horizon) - references[horizon], _LARGEST)
            more = {"disorder": change, "disorder, at most a little": _bounded(change, 3.0)}
            candidate.features |= more
            candidate.score += self.weigh(more)


def _bounded(value: float, most: float) -> float:
    return -most if value < -most else most if value > most else value


def order(candidate: Candidate) -> tuple[float, int]:
    """Of two that tie, the later is first. Versions of Python add up differently, so the last digits do not count."""
    return round(candidate.score, 6), -candidate.first


def _word(draft: Draft, kind: int, text: str) -> int:
    return word_of(text, 0, len(text)) if text and draft.vocabulary.wordy[kind] and kind != ILLEGAL else 0


def _words(draft: Draft, tokens: Tokens, indices: range) -> list[tuple[int, int]]:
    return [(tokens.kinds[index], _word(draft, tokens.kinds[index], tokens.spelling(index))) for index in indices]
