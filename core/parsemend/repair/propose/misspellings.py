"""Proposes a keyword for a near miss, and words split where they ran together or joined where they fell apart."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from functools import lru_cache

from parsemend.grammar.bnf import END, ILLEGAL
from parsemend.grammar.phrases import shown_text
from parsemend.repair.candidates import Candidate, Step
from parsemend.repair.draft import Draft, in_case_of
from parsemend.repair.rank import costs
from parsemend.repair.sites import all_sites
from parsemend.repair.vocabulary import Vocabulary

_LONGEST_WORD = 40


def propose(draft: Draft) -> Iterator[Candidate]:
    for site in all_sites(draft):
        yield from _at(draft, site)


def slips(typed: str, meant: str, most: int) -> int:
    """How many letters were dropped, added, changed or swapped with a neighbour; `most` + 1 for any more."""
    if abs(len(typed) - len(meant)) > most:
        return most + 1
    same = next((i for i, (a, b) in enumerate(zip(typed, meant, strict=False)) if a != b), None)
    if same is None or most == 0:
        return abs(len(typed) - len(meant)) if same is None else 1
    typed, meant = typed[same:], meant[same:]
    rests = [(typed[1:], meant), (typed, meant[1:]), (typed[1:], meant[1:])]
    rests += [(typed[2:], meant[2:])] * (typed[:2] == meant[1::-1])
    return 1 + min(slips(a, b, most - 1) for a, b in rests)


@lru_cache(4096)
def _near_keywords(vocabulary: Vocabulary, word: str) -> list[tuple[int, float]]:
    """Keywords, each with what it costs to have typed this word for it."""
    found = []
    for keyword, kind in vocabulary.keywords.items():
        most = 2 if min(len(word) + 1, len(keyword)) >= 5 else 1
        if len(set(word) ^ set(keyword)) <= 2 * most and (distance := slips(word, keyword, most)) <= most:
            strange_letters = len(set(word) - set(keyword))
            found.append((kind, costs.MISSPELT + (0, 0, 4)[distance] + 2 * strange_letters))
    return found


def _at(draft: Draft, site: int) -> Iterator[Candidate]:
    tokens, vocabulary = draft.tokens, draft.vocabulary
    if (
        tokens.kinds[site] == END
        or not tokens.is_written(site)
        or tokens.ends[site] - tokens.starts[site] > _LONGEST_WORD
    ):
        return
    word, old = tokens.spelling(site), tokens.kinds[site]
    yield from _joined(draft, site, word)
    if not (word[0].isalnum() or word[0] == "_"):
        return
    for kind, cost in _near_keywords(vocabulary, word.lower()):
        if kind not in draft.reader.terminals_of(old):
            text = vocabulary.examples[kind]
            text = in_case_of(word, text) if vocabulary.bnf.caseless else text
            cost += costs.KNOWN_NAME * vocabulary.is_keyword(old)
            reach = draft.judge.reach(site, array("i", [kind]), site + 1)
            if reach > draft.error:
                yield draft.candidate("misspelt", cost, Step(site, 1, (kind,), (text,)), reach=reach)
            elif site == draft.error and draft.starts_line(site):
                yield from _after_no_separator(draft, site, kind, cost)
    if not vocabulary.is_keyword(old):
        yield from _split(draft, site, word)


def _after_no_separator(draft: Draft, site: int, keyword: int, cost: float) -> Iterator[Candidate]:
    """The line before a misspelt keyword lacks its separator. The keyword is left to the next repair."""
    for mark in draft.vocabulary.separators:
        if (reach := draft.judge.reach(site, array("i", [mark, keyword]), site + 1)) > site + 1:
            # The counts charge enough for the second mistake, since they still see the misspelt word.
            found = draft.candidate("missing", cost, Step(site, 0, (mark,)), reach=reach)
            found.partial = True
            yield found


def _split(draft: Draft, site: int, word: str) -> Iterator[Candidate]:
    keywords, kind_of = draft.vocabulary.keywords, draft.reader.kind_of
    for cut in range(1, len(word)):
        parts = (word[:cut], word[cut:])
        if (parts[0].lower() in keywords or parts[1].lower() in keywords) and all(kinds := [kind_of(p) for p in parts]):
            step = Step(site, 1, tuple(kind or ILLEGAL for kind in kinds), parts)
            found = draft.candidate("run-together", costs.SPLIT_OR_JOINED, step)
            found.message = f"{shown_text(word)} should be two words: {shown_text(' '.join(parts))}"
            yield found


def _joined(draft: Draft, site: int, word: str) -> Iterator[Candidate]:
    tokens = draft.tokens
    if (
        draft.starts_line(site + 1)
        or not tokens.is_written(site + 1)
        or tokens.starts[site + 1] - tokens.ends[site] != 1
    ):
        return
    whole = word + tokens.spelling(site + 1)
    fixed = draft.vocabulary.bnf.spelt.get(draft.vocabulary.bnf.fold(whole))
    near = max(0, tokens.starts[site] - 20_000), tokens.starts[site] + 20_000
    known = whole.isidentifier() and draft.vocabulary.wordy[tokens.kinds[site]] and site >= draft.error - 2
    if (fixed or (known and draft.text.find(whole, *near) >= 0)) and (kind := draft.reader.kind_of(whole)):
        found = draft.candidate("split", costs.SPLIT_OR_JOINED + 2.0 * (not fixed), Step(site, 2, (kind,), (whole,)))
        found.message = f"{shown_text(whole)} is written without a blank"
        yield found
