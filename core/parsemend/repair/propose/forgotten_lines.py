"""Proposes a whole line of two marks, such as `END;`, `},` or `end)`."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from functools import lru_cache

from parsemend.grammar.bnf import END
from parsemend.repair.candidates import Candidate, Step
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.repair.sites import all_sites
from parsemend.repair.vocabulary import Vocabulary
from parsemend.scan.arrays import Ints
from parsemend.scan.edits import Edit
from parsemend.scan.lines import line_end_of


def propose(draft: Draft) -> Iterator[Candidate]:
    for site in all_sites(draft):
        yield from _before(draft, site)
    if draft.reader.contextual:
        yield from _before_misread_line(draft)


def _before_misread_line(draft: Draft) -> Iterator[Candidate]:
    """For want of a closer, the error's line was scanned as if it were inside. So it must be scanned again."""
    tokens, vocabulary, lines = draft.tokens, draft.vocabulary, draft.lines
    line = lines.line_of(tokens.starts[draft.error])
    site, end = draft.token_at(lines.starts[line]), lines.end(line)
    while site and not tokens.spelling(site - 1).strip():
        site -= 1
    for _, closer in vocabulary.brackets if site and tokens.is_written(site - 1) else ():
        if not draft.judge.stack_at(site).copy().feed(closer):
            continue
        opener = tokens.starts[max(0, draft.anchors(draft.candidate("", Step(site, 0, (closer,))))[0])]
        place, text = tokens.ends[site - 1], vocabulary.examples[closer]
        if lines.line_of(opener) < lines.line_of(place):
            place = lines.end(lines.line_of(place))
            text = line_end_of(draft.text, place) + lines.indentation(opener) + text
        shown = vocabulary.symbols[closer].shown
        message = f"missing {shown} to close the bracket on line {lines.line_of(opener) + 1}"
        traits = {"closer before a misread line": 1}
        edit = Edit(place, end, text + draft.text[place:end])
        yield from rescanned(draft, "missing", edit, message, f"Insert {shown}", traits)


def _before(draft: Draft, site: int) -> Iterator[Candidate]:
    if not site or not (draft.starts_line(site) or site + 1 == len(draft.tokens)):
        return
    before, after = draft.tokens.kinds[site - 1], draft.tokens.kinds[site]
    lines = draft.judge.stack_at(site).lines if draft.reader.breaks else None
    for pair in _lines_between(draft.vocabulary, before, after, lines is not None and lines.depth == 1):
        if (reach := draft.judge.reach(site, pair, site)) > draft.error:
            yield draft.candidate("missing", Step(site, 0, tuple(pair)), reach=reach).having({"whole line": 1})


@lru_cache(4096)
def _lines_between(vocabulary: Vocabulary, before: int, after: int, ends_logical_line: bool) -> list[Ints]:
    """The short lines that the table of pairs allows between two kinds."""
    fits, first_break, found = vocabulary.parser.is_legal_pair, vocabulary.parser.reader.first_break, []
    for first, second in vocabulary.short_lines:
        if ends_logical_line and second < first_break:
            continue
        if second >= first_break:  # the new line ends as the one before it does
            second = before if before >= first_break else END
        if second and fits(before, first) and fits(second, after):
            found.append(array("i", (first, second)))
    return found
