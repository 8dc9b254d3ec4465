"""Ranks the candidates that get past the error. A score is minus the logarithm of a likelihood, and sums:

- the cost of the mistake that the candidate supposes;
- how much likelier it makes the tokens around it, by the counts of the file and of the samples;
- how much better it makes the indentation agree with the nesting;
- the cost of one more mistake, if the parser then stops sooner than it has to.
"""

from __future__ import annotations

from array import array
from bisect import bisect_left
from itertools import groupby
from math import log

from parsemend.grammar.bnf import END, ILLEGAL
from parsemend.repair.candidates import Candidate
from parsemend.repair.draft import Draft
from parsemend.repair.rank import costs
from parsemend.repair.rank.closings import Closings
from parsemend.repair.rank.counts import Counts, Model, word_of
from parsemend.repair.rank.spacing import ways
from parsemend.scan.tokens import Tokens

_LEARNED = 5000
"""How many tokens on either side of an error the file's own counts are taken from."""
_HORIZON = 1500
"""How many tokens past the error the indentation is weighed."""
_SHORTLIST = 24
_HOPELESS = 22.0
_STOPS_SOONER = 13.0
_COUNTS_WEIGHT = 0.8
_DISORDER_WEIGHT = 1.0


class Ranker:
    def __init__(self, draft: Draft, like: Ranker | None = None) -> None:
        """It can share the counts of another ranker for the same text."""
        self.draft, vocabulary = draft, draft.vocabulary
        self.learned: range = like.learned if like else range(0)  # the offsets that the model has counted
        self.model: Model = like.model if like else Model(Counts(), vocabulary.sample_counts, vocabulary.guesses)

    def learn(self) -> None:
        draft, tokens = self.draft, self.draft.tokens
        if tokens.starts[draft.error] not in self.learned:
            first = max(0, min(draft.error - _LEARNED, len(tokens) - 2 * _LEARNED))
            stop = min(len(tokens), first + 2 * _LEARNED)
            self.model = Model(
                Counts(1 << (stop - first).bit_length()), draft.vocabulary.sample_counts, draft.vocabulary.guesses
            )
            self.model.own.learn(draft.source, first, stop, 1)
            self.learned = range(tokens.starts[first], tokens.ends[stop - 1] + 1)

    def stopping(self, reach: int, best: int) -> float:
        """The sooner the parser stops again, the less likely it is that a second mistake is to blame."""
        distance = reach - self.draft.error
        if reach == len(self.draft.tokens):
            return 0.0
        as_far = reach == best or (best < len(self.draft.tokens) and distance > 30 and best - reach < 10)
        return max(0.0, 9.0 - 2.0 * log(distance)) + _STOPS_SOONER * (not as_far)

    def rank(self, candidates: list[Candidate], alone: bool = False) -> list[Candidate]:
        """The plausible ones, the best first, each with its leads. With `alone`, it does not matter where they stop."""
        if not candidates:
            return []
        self.learn()
        best = max(candidate.reach for candidate in candidates)
        closings = Closings(self.draft, candidates)
        for candidate in candidates:
            in_macro = any(map(self.draft.is_in_macro, candidate.steps))
            # A quote in the wrong place can make a whole line likelier, so stopping soon must weigh more.
            weight = (
                3.0 if candidate.code == "open-string" and candidate.reach < min(best, candidate.stop + 40) else 1.0
            )
            stopping = 0.0 if alone else weight * self.stopping(candidate.reach, best)
            candidate.score = candidate.cost + costs.IN_MACRO * in_macro + stopping
            candidate.score += closings.cost_of(candidate)
        bar = min(max(candidate.score, 6.0) for candidate in candidates) + _HOPELESS
        hopeful = sorted((c for c in candidates if c.score < bar), key=lambda c: (c.first, c.stop))
        scored = [c for _, group in groupby(hopeful, lambda c: (c.first, c.stop)) for c in self.by_counts(list(group))]
        scored.sort(key=_order)
        shortlist = [candidate for candidate in scored[:_SHORTLIST] if candidate.score < scored[0].score + _HOPELESS]
        self.by_indentation(shortlist)
        return sorted(shortlist, key=_order)

    def by_counts(self, alike: list[Candidate]) -> list[Candidate]:
        """Candidates that replace the same tokens. Those tokens are left out of the counts meanwhile."""
        draft, model, source = self.draft, self.model, self.draft.source
        first, stop = alike[0].first, min(alike[0].stop, alike[0].first + 200)
        counted = draft.tokens.starts[first] in self.learned
        model.own.learn(source, first, stop, -counted)
        old = _words(draft, draft.tokens, range(first, stop))
        before = model.cost_of_change(source, first, old, draft.leads[first : stop + 1].tolist(), source, stop)
        found = []
        for candidate in alike:
            added, tail = self.words(candidate), candidate.rescan and candidate.rescan.tail
            after = (draft.vocabulary.source(*tail), 0) if tail else (source, candidate.stop)
            score = candidate.score + self.novelty(candidate)
            for group in ways(draft, candidate):
                cost, leads = min(
                    (
                        extra + _COUNTS_WEIGHT * (model.cost_of_change(source, first, added, leads, *after) - before),
                        leads,
                    )
                    for leads, extra in group
                )
                found.append(candidate.arranged(leads, score + cost))
        model.own.learn(source, first, stop, counted)
        return found

    def words(self, candidate: Candidate) -> list[tuple[int, int]]:
        draft = self.draft
        if candidate.rescan:
            return _words(draft, candidate.rescan.tokens, range(len(candidate.kinds)))
        texts = (text for step in candidate.steps for text in step.texts or [""] * len(step.added))
        return [
            (kind, _word(draft, kind, draft.tokens.spelling(source) if source >= 0 else next(texts)))
            for kind, source in zip(candidate.kinds, candidate.sources, strict=True)
        ]

    def novelty(self, candidate: Candidate) -> float:
        """What the candidate's names and literals cost to spell out, less what those that it replaces did."""
        draft, tokens = self.draft, self.draft.tokens
        if candidate.code in ("misspelt", "run-together") or (candidate.code == "missing" and candidate.rescan):
            old = _word(draft, tokens.kinds[candidate.first], tokens.spelling(candidate.first))
            new = [word for _, word in self.words(candidate) if word]
            seen = self.model.own.has_seen
            return costs.KNOWN_NAME * bool(old and seen(old)) + sum(3.0 for word in new if not seen(word))
        if not (rescan := candidate.rescan) or candidate.code != "open-string":
            return 0.0
        limit = draft.lines.end(draft.lines.line_of(rescan.edit.start))
        spelt = self.spelt_out(rescan.tokens, range(len(candidate.kinds)), rescan.start, limit)
        spelt += costs.LONG_STRING * rescan.has_token_of_several_lines()
        return spelt - self.spelt_out(tokens, range(candidate.first, candidate.stop), rescan.start, limit)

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

        def disorder(candidate: Candidate, horizon: int) -> float:
            earlier = sum(cost for token, _, cost in surprises if token < candidate.first)
            leads = array("i", candidate.leads)
            return earlier + draft.judge.disorder(candidate.first, candidate.kinds, leads, candidate.stop, horizon)

        furthest, references = max(weighed, key=lambda candidate: candidate.reach), dict[int, float]()
        for candidate in weighed:
            horizon = min(candidate.reach, draft.error + _HORIZON)
            if horizon not in references:
                references[horizon] = disorder(furthest, horizon)
            candidate.score += _DISORDER_WEIGHT * (disorder(candidate, horizon) - references[horizon])


def _order(candidate: Candidate) -> tuple[float, int]:
    """Of two that tie, the later is first. Versions of Python add up differently, so the last digits do not count."""
    return round(candidate.score, 6), -candidate.first


def _word(draft: Draft, kind: int, text: str) -> int:
    return word_of(text, 0, len(text)) if text and draft.vocabulary.wordy[kind] and kind != ILLEGAL else 0


def _words(draft: Draft, tokens: Tokens, indices: range) -> list[tuple[int, int]]:
    return [(tokens.kinds[index], _word(draft, tokens.kinds[index], tokens.spelling(index))) for index in indices]
