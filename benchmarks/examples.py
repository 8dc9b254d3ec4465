"""Turns a mistake whose right text is known into an example to fit on: the repairs' features, and which are right."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz.distance import Postfix, Prefix
from rapidfuzz.distance.Levenshtein import distance

from parsemend.grammar.roles import VALUE
from parsemend.language import Language
from parsemend.repair import proposals, whole_repairs
from parsemend.repair.candidates import Features
from parsemend.repair.draft import Draft
from parsemend.repair.rank.ranking import Ranker
from parsemend.repair.text_edits import edits_of
from parsemend.scan.edits import Edit, apply_edits

_BREADTH = 2
"""More repairs are looked at than the product does, so that the fit also sees those that it wrongly passes over."""
_LARGEST_REPAIR = 2000

Verdict = tuple[bool, bool]
"""Whether some edits give the right text, and whether they lead towards it."""
Judge = Callable[[list[Edit]], Verdict]


class Example(NamedTuple):
    group: str
    family: str
    repairs: list[Features]
    right: list[bool]


def is_correct(language: Language, text: str) -> bool:
    return language.parser.accepts(text)


def _is_on_the_way(broken: Sequence[object], repaired: Sequence[object], right: Sequence[object]) -> bool:
    done = distance(broken, repaired)
    return done > 0 and done + distance(repaired, right) == distance(broken, right)


def by_characters(language: Language, broken: str, right: str) -> Judge:
    """Blanks aside. Only the stretch that differs is compared, for speed."""
    same = Prefix.similarity(broken, right)
    tail = Postfix.similarity(broken[same:], right[same:])

    def judge(edits: list[Edit]) -> Verdict:
        low, high = min(same, *(edit.start for edit in edits)), max(len(broken) - tail, *(edit.end for edit in edits))
        repaired = apply_edits(broken[low:high], (Edit(start - low, end - low, text) for start, end, text in edits))
        texts = (broken[low:high], repaired, right[low : len(right) - (len(broken) - high)])
        before, after, wanted = (language.bnf.fold("".join(text.split())) for text in texts)
        return after == wanted, _is_on_the_way(before, after, wanted)

    return judge


def by_tokens(language: Language, broken: str, right: str) -> Judge:
    """Names and literals aside, since people change those too while they mend a text."""
    reader, vocabulary = language.parser.reader, language.vocabulary

    def erased(text: str) -> tuple[list[object], list[object]]:
        written = reader.scan(text)
        both = (language.parser.terminals(written).kinds, written.kinds)
        whole, plain = (
            [vocabulary.shapes[k] if vocabulary.wordy[k] else vocabulary.plain[k] for k in own] for own in both
        )
        return list(whole), list(plain)

    before, wanted = erased(broken), erased(right)

    def judge(edits: list[Edit]) -> Verdict:
        after = erased(apply_edits(broken, edits))
        return after[0] == wanted[0], _is_on_the_way(before[1], after[1], wanted[1])

    return judge


def by_place(language: Language, broken: str, place: int) -> Judge:
    """Whatever only adds something at one place. A placeholder is better than a guess such as `true`."""
    vocabulary = language.vocabulary
    values = {word for word, kind in vocabulary.keywords.items() if vocabulary.roles[kind] == VALUE}

    def judge(edits: list[Edit]) -> Verdict:
        spans = ((min(place, edit.start), max(place, edit.end)) for edit in edits)
        words = re.findall(r"\w+", " ".join(edit.text.lower() for edit in edits))
        is_right = values.isdisjoint(words) and not any(broken[start:end].strip() for start, end in spans)
        return is_right, is_right

    return judge


def _lines(text: str) -> list[str]:
    return [own for line in text.splitlines() if (own := "".join(line.split()))]


def example(language: Language, group: str, broken: str, right: str, judge: Judge) -> Example:
    """Of the first error. A repair that leads towards the right text counts as right if it leaves an error.

    Where some of the right repairs also give the right lines, only those count.
    """
    reader = language.parser.reader
    draft = Draft(language.vocabulary, reader.expand(reader.scan(broken)))
    found, exact, wanted = Example(group, language.vocabulary.family, [], []), [], _lines(right)
    candidates = proposals.of_any_length(draft) if draft.advance(0) and not draft.judge.main.overflowed else []
    for features, whole in whole_repairs.weighed(Ranker(draft, breadth=_BREADTH), candidates):
        if sum(len(repair.kinds) + repair.stop - repair.first for _, repair in whole.repairs) > _LARGEST_REPAIR:
            continue
        edits = sorted((edit for own, repair in whole.repairs for edit in edits_of(own, repair)), key=lambda e: e[:2])
        if all(earlier.end <= later.start for earlier, later in pairwise(edits)):
            is_right, leads_there = judge(edits)
            found.repairs.append(features)
            found.right.append(is_right or (leads_there and not whole.is_finished))
            exact.append(is_right and _lines(apply_edits(broken, edits)) == wanted)
    return found._replace(right=exact) if any(exact) else found
