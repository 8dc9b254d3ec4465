"""Proposes a keyword for a near miss, and words split where they ran together or joined where they fell apart."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from functools import lru_cache

from parsemend.grammar.bnf import END, ILLEGAL
from parsemend.grammar.phrases import shown_text
from parsemend.repair.candidates import Candidate, Features, Step
from parsemend.repair.draft import Draft, in_case_of
from parsemend.repair.sites import all_sites
from parsemend.repair.vocabulary import Vocabulary
from parsemend.scan.arrays import places_of_pair

_LONGEST_WORD, _TOKENS_BACK, _MOST_JOINED = 40, 3000, 6


def propose(draft: Draft) -> Iterator[Candidate]:
    for site in all_sites(draft):
        yield from _at(draft, site)
    yield from _halves_joined(draft)
    yield from _separator_before_misspelling(draft)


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
def _near_keywords(vocabulary: Vocabulary, word: str) -> list[tuple[int, Features]]:
    """Keywords, each with how this word differs from it."""
    found = []
    for keyword, kind in vocabulary.keywords.items():
        most = 2 if min(len(word) + 1, len(keyword)) >= 5 else 1
        if len(set(word) ^ set(keyword)) <= 2 * most and (distance := slips(word, keyword, most)) <= most:
            traits = {f"{distance} letters misspelt": 1.0, "strange letters": len(set(word) - set(keyword))}
            traits["another first letter"] = word[0] not in keyword[:2]
            found.append((kind, traits | {f"misspelt word of {min(len(keyword), 6)} letters": 1.0}))
        elif len(keyword) > 2 and word.startswith(keyword) and word.isalpha():
            found.append((kind, {"longer form of a keyword": 1.0}))
    return found


def respellings(draft: Draft, site: int) -> Iterator[tuple[Step, Features]]:
    word, vocabulary = draft.tokens.spelling(site), draft.vocabulary
    is_word = word[:1].isalnum() or word.startswith("_")
    for kind, traits in _near_keywords(vocabulary, word.lower()) if is_word and len(word) <= _LONGEST_WORD else ():
        if kind not in draft.reader.terminals_of(draft.tokens.kinds[site]):
            text = vocabulary.examples[kind]
            yield Step(site, 1, (kind,), (in_case_of(word, text) if vocabulary.bnf.caseless else text,)), traits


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
    for step, traits in respellings(draft, site):
        if (reach := draft.judge.reach(site, array("i", step.added), site + 1)) > draft.error:
            yield draft.candidate("misspelt", step, reach=reach).having(traits)
    if not vocabulary.is_keyword(old):
        yield from _split(draft, site, word)


@lru_cache(4096)
def _halves(vocabulary: Vocabulary, word: str) -> list[tuple[tuple[int, ...], tuple[str, str]]]:
    """The ways to cut a word into a keyword and another token: the kinds of those, and their texts."""
    keywords, kind_of, found = vocabulary.keywords, vocabulary.parser.reader.kind_of, []
    for cut in range(1, len(word)):
        parts = (word[:cut], word[cut:])
        if (parts[0].lower() in keywords or parts[1].lower() in keywords) and all(kinds := [kind_of(p) for p in parts]):
            found.append((tuple(kind or ILLEGAL for kind in kinds), parts))
    return found


def _split(draft: Draft, site: int, word: str) -> Iterator[Candidate]:
    for kinds, parts in _halves(draft.vocabulary, word):
        if (reach := draft.judge.reach(site, array("i", kinds), site + 1)) > draft.error:
            found = draft.candidate("run-together", Step(site, 1, kinds, parts), reach=reach)
            found.message = f"{shown_text(word)} should be two words: {shown_text(' '.join(parts))}"
            yield found


def _is_one_blank_after(draft: Draft, site: int) -> bool:
    tokens = draft.tokens
    is_on_line = tokens.is_written(site) and tokens.is_written(site + 1) and not draft.starts_line(site + 1)
    return is_on_line and tokens.starts[site + 1] - tokens.ends[site] == 1


def _joined(draft: Draft, site: int, word: str) -> Iterator[Candidate]:
    """A keyword or a mark; near the error, also a name."""
    tokens, vocabulary = draft.tokens, draft.vocabulary
    if not _is_one_blank_after(draft, site) or tuple(tokens.kinds[site : site + 2]) in vocabulary.keyword_halves:
        return
    second = tokens.spelling(site + 1)
    whole, trait = word + second, ""
    if not vocabulary.bnf.spelt.get(vocabulary.bnf.fold(whole)):
        if not (whole.isidentifier() and vocabulary.wordy[tokens.kinds[site]] and site >= draft.error - 2):
            return
        near = draft.text[max(0, tokens.starts[site] - 20_000) : tokens.starts[site] + 20_000]
        names = [whole, f"{word}_{second}"][:: -1 if second.islower() else 1]
        names = [name for name in names if draft.reader.kind_of(name)]
        known = [name for name in names if name in near]
        whole, trait = next(iter(known + names), ""), "split name" if known else "split name, used nowhere else"
    if kind := draft.reader.kind_of(whole):
        found = draft.candidate("split", Step(site, 2, (kind,), (whole,))).having({trait: bool(trait)})
        found.message = f"{shown_text(whole)} is written without a blank"
        yield found


def _halves_joined(draft: Draft) -> Iterator[Candidate]:
    """Two keywords for one can be correct where they stand, and cause an error far below. Each, and then all."""
    tokens, halves = draft.tokens, draft.vocabulary.keyword_halves
    first, steps = max(0, draft.error - _TOKENS_BACK), list[Step]()
    kinds = tokens.kinds[first : draft.error + 2]
    sites = sorted(first + place for pair in halves for place in places_of_pair(kinds, *pair))
    for site in [site for site in sites if _is_one_blank_after(draft, site)][-_MOST_JOINED:]:
        whole = tokens.spelling(site) + tokens.spelling(site + 1)
        if (kind := draft.reader.kind_of(whole)) and not (steps and steps[-1].at + 1 == site):
            steps.append(Step(site, 2, (kind,), (whole,)))
    for some in [[step] for step in steps] + [steps] * (len(steps) > 1):
        found, word = draft.candidate("split", *some), shown_text(some[0].texts[0])
        found.message = f"{word} is written without a blank"
        found.title = f"Write {word} throughout" if len(some) > 1 else ""
        yield found.having({"two keywords for one": 1, "keywords left apart": len(some) < len(steps)})


def _separator_before_misspelling(draft: Draft) -> Iterator[Candidate]:
    """Neither of two mistakes on either side of a line end can be mended alone. The first counts on the second."""
    site = draft.error
    if not (draft.starts_line(site) and draft.tokens.is_written(site)):
        return
    keywords = [step.added[0] for step, _ in respellings(draft, site)]
    for kind in draft.vocabulary.separators:
        if any(draft.judge.reach(site, array("i", [kind, keyword]), site + 1) > site + 1 for keyword in keywords):
            found = draft.candidate("missing", Step(site, 0, (kind,)))
            if found.reach <= site:
                found.reach = site + 1
                yield found
