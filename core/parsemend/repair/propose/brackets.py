"""Proposes both halves of a pair at once: put round a phrase or an indented block, exchanged, or dropped."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from itertools import accumulate, product
from operator import indexOf

from parsemend.grammar.bnf import MIRRORS
from parsemend.grammar.phrases import shown_text
from parsemend.grammar.roles import CLOSER, SEPARATOR
from parsemend.repair.candidates import Candidate, Step
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.repair.messages import brief
from parsemend.repair.sites import FAR_ENOUGH, LONG_LINE
from parsemend.repair.token_gaps import line_before
from parsemend.scan.edits import Edit
from parsemend.scan.lines import line_end_of

_TOKENS_BACK, _FURTHEST, _MOST_ENDS, _MOST_OPENERS, _LONGEST_BLOCK = 10, 150, 6, 4, 1500
_MOST_WORDS = 6


def propose(draft: Draft) -> Iterator[Candidate]:
    inserting = (own for own in draft.found if own.code == "missing" and draft.is_slip(own))
    is_mended = any(own.reach >= draft.past_error(FAR_ENOUGH) for own in inserting)
    yield from _exchanged(draft)
    if not is_mended:
        yield from _round_phrase(draft)
        yield from _round_block(draft)


def _depth_change(draft: Draft, index: int) -> int:
    return draft.vocabulary.depth_changes[draft.tokens.kinds[index]]


def _closer_of(draft: Draft, opener: int) -> int:
    changes = map(draft.vocabulary.depth_changes.__getitem__, draft.tokens.kinds[opener : opener + _FURTHEST])
    try:
        return opener + indexOf(accumulate(changes), 0)
    except ValueError:
        return -1


def _exchanged(draft: Draft) -> Iterator[Candidate]:
    tokens, error = draft.tokens, draft.error
    openers = (index for index in range(error, max(-1, error - LONG_LINE), -1) if _depth_change(draft, index) > 0)
    pairs = [(opener, closer) for opener in openers if (closer := _closer_of(draft, opener)) >= max(0, error - 2)]
    for opener, closer in pairs[:_MOST_OPENERS]:
        if MIRRORS.get(tokens.spelling(opener)) != tokens.spelling(closer):
            continue
        old = shown_text(f"{tokens.spelling(opener)} {tokens.spelling(closer)}")
        for left, right in draft.vocabulary.brackets:
            if draft.vocabulary.examples[left] != tokens.spelling(opener):
                found = draft.candidate("brackets", Step(opener, 1, (left,)), Step(closer, 1, (right,)))
                new = shown_text(" ".join(draft.vocabulary.examples[kind] for kind in (left, right)))
                found.message, found.title = f"expected {new}, not {old}", f"Replace {old} with {new}"
                yield found.having({"pair exchanged": 1})
        found = draft.candidate("brackets", Step(opener, 1), Step(closer, 1))
        found.message, found.title = f"there is no {old} here", f"Delete the {old}"
        yield found.having({"pair dropped": 1, "empty pair dropped": closer == opener + 1})
        if tokens.spelling(opener) == "{":
            yield from _words_for_braces(draft, opener, closer)


def _words_for_braces(draft: Draft, opener: int, closer: int) -> Iterator[Candidate]:
    """A block may need a word at only one of its ends."""
    vocabulary, stack = draft.vocabulary, draft.judge.stack_at(opener).copy()
    words = [kind for kind in vocabulary.structural if vocabulary.is_keyword(kind)]
    lefts = [(kind,) for kind in words if vocabulary.roles[kind] != CLOSER and stack.copy().feed(kind)]
    rights = [(kind,) for kind in words if vocabulary.roles[kind] == CLOSER]
    for left, right in product([(), *lefts[:_MOST_WORDS]], [(), *rights[:_MOST_WORDS]]):
        kinds = array("i", [*left, *draft.tokens.kinds[opener + 1 : closer], *right])
        if (left or right) and (reach := draft.judge.reach(opener, kinds, closer + 1)) > closer + 1:
            found = draft.candidate("brackets", Step(opener, 1, left), Step(closer, 1, right), reach=reach)
            texts = ("".join(draft.spelling_for(kind, opener) for kind in side) for side in (left, right))
            new = shown_text(" … ".join(texts).strip())
            found.message, found.title = f"this block is written {new}, with no braces", f"Write {new} for the braces"
            yield found.having({"words for braces": 1, "words for braces: only the first": not right})


def _ends(draft: Draft, site: int) -> Iterator[int]:
    """The places on its line where a phrase that starts at a site can end."""
    depth, roles = 0, draft.vocabulary.roles
    for index in range(site + 1, min(len(draft.tokens), site + LONG_LINE)):
        depth += _depth_change(draft, index - 1)
        is_last = draft.is_past_line(index) or _depth_change(draft, index) < 0
        kind = draft.tokens.kinds[index]
        if depth == 0 and (
            is_last or roles[kind] == SEPARATOR or draft.vocabulary.is_keyword(kind) or index == site + 1
        ):
            yield index
        if depth < 0 or (depth == 0 and is_last):
            return


def _round_phrase(draft: Draft) -> Iterator[Candidate]:
    tokens, vocabulary, error = draft.tokens, draft.vocabulary, draft.error
    for site in range(draft.line_start(error, _TOKENS_BACK), min(error + 1, len(tokens) - 1)):
        ends = [end for end in _ends(draft, site) if end >= error][:_MOST_ENDS]
        for left, right in vocabulary.brackets if not draft.is_break(site) else ():
            for end in ends:
                kinds = array("i", [left, *tokens.kinds[site:end], right])
                if (reach := draft.judge.reach(site, kinds, end)) > max(error, end):
                    found = draft.candidate("brackets", Step(site, 0, (left,)), Step(end, 0, (right,)), reach=reach)
                    pair = shown_text(f"{vocabulary.examples[left]} {vocabulary.examples[right]}")
                    phrase = brief(" ".join(draft.text[tokens.starts[site] : tokens.ends[end - 1]].split()))
                    found.message, found.title = f"missing {pair} round {phrase}", f"Put {pair} round {phrase}"
                    yield found.having({"pair put round": 1, "round a pair": _closer_of(draft, site) == end - 1 > site})


def _round_block(draft: Draft) -> Iterator[Candidate]:
    """Lines that are indented under a heading, and that hold the error or end just before it."""
    tokens, leads = draft.tokens, draft.leads
    if draft.reader.breaks:
        return
    line = draft.line_start(draft.error, LONG_LINE)
    for inner in {line, draft.line_start(max(0, line - 1), LONG_LINE)}:
        if (heading := line_before(leads, inner, (leads[inner] >> 2) - 1, _LONGEST_BLOCK)) < 0:
            continue
        first, margin = draft.next_line(heading, LONG_LINE), leads[heading] >> 2
        following = range(first, min(len(tokens), first + _LONGEST_BLOCK))
        stop = next((index for index in following if leads[index] & 1 and leads[index] >> 2 <= margin), 0)
        if stop >= draft.error and stop > first and tokens.is_written(first - 1) and tokens.is_written(stop - 1):
            yield from _enclosed(draft, heading, first, stop)


def _enclosed(draft: Draft, heading: int, first: int, stop: int) -> Iterator[Candidate]:
    tokens, vocabulary, lines = draft.tokens, draft.vocabulary, draft.lines
    top, bottom = tokens.ends[first - 1], lines.end(lines.line_of(tokens.ends[stop - 1]))
    new_line = line_end_of(draft.text, top) + lines.indentation(tokens.starts[heading])
    semicolon = draft.reader.kind_of(";")
    for left, right in vocabulary.block_pairs:
        for extra in [(), (semicolon,)] if semicolon else [()]:
            kinds = array("i", [left, *tokens.kinds[first:stop], right, *extra])
            if draft.judge.reach(first, kinds, stop) > max(draft.error, stop):
                opener, closer = (draft.spelling_for(kind, first) for kind in (left, right))
                edits = [Edit(top, top, f" {opener}"), Edit(bottom, bottom, new_line + closer + ";" * len(extra))]
                pair = shown_text(f"{opener} … {closer}")
                message, title = f"missing {pair} round these indented lines", f"Put {pair} round the lines"
                yield from rescanned(draft, "brackets", edits, message, title, {"pair round a block": 1})
                break
