"""Where lines or indentation are syntax, proposes another margin for a line, and that lines be split or joined."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise

from parsemend.repair.candidates import Candidate, Features
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.repair.messages import brief
from parsemend.scan.edits import Edit
from parsemend.scan.lines import line_end_of

_LINES_BACK = 3
_OUTDENTS_BACK = 8
_MOST_MOVED = 60
_NEIGHBOURHOOD = 400
"""How many tokens on either side show which margins the file uses."""


def propose(draft: Draft) -> Iterator[Candidate]:
    if not (breaks := draft.reader.breaks):
        return
    if breaks.indent and (suspects := _suspects(draft)):
        around = _breaks(draft, suspects[0] - _NEIGHBOURHOOD, draft.error + _NEIGHBOURHOOD)
        further = range(draft.error + _NEIGHBOURHOOD, len(draft.tokens) - 2)
        around += islice((index for index in further if draft.tokens.kinds[index] >= breaks.first), _MOST_MOVED)
        for site in suspects:
            yield from _moved(draft, site, around)
    yield from _joined(draft, breaks.line_end)
    yield from _split(draft)


def _breaks(draft: Draft, first: int, stop: int) -> list[int]:
    """Those among some tokens that have a line after them."""
    first, least = max(0, first), draft.reader.first_break
    kinds = draft.tokens.kinds[first : max(0, min(stop, len(draft.tokens) - 2))]
    return [index for index, kind in enumerate(kinds, first) if kind >= least]


def _suspects(draft: Draft) -> list[int]:
    """The breaks before the last few lines, earlier lines that end a block, and the last line of each open block."""
    sites = [index for index in _breaks(draft, draft.error - _NEIGHBOURHOOD, draft.error) if _counts(draft, index)]
    outdents = [later for earlier, later in pairwise(sites) if _margin(draft, later) < _margin(draft, earlier)]
    enclosing = sites[-2:-1]
    for site in reversed(sites[:-2]):
        if _margin(draft, site) < _margin(draft, enclosing[-1]):
            enclosing.append(site)
    return sorted({*sites[-_LINES_BACK:], *outdents[-_OUTDENTS_BACK:], *enclosing[:_OUTDENTS_BACK]})


def _counts(draft: Draft, site: int) -> bool:
    """Whether a break is outside brackets, and its line is as it was written."""
    lines = draft.judge.stack_at(site).lines
    return lines is not None and not lines.depth and not draft.is_mended(site + 1)


def _margin(draft: Draft, site: int) -> int:
    return draft.tokens.kinds[site] - draft.reader.first_break


def _margins_near(draft: Draft, site: int, around: list[int]) -> list[int]:
    """Without that of the error's line, which is in doubt."""
    breaks = around[bisect_left(around, site - _NEIGHBOURHOOD) : bisect_left(around, site + _NEIGHBOURHOOD)]
    del breaks[bisect_right(breaks, draft.error) - 1]
    kinds, least = draft.tokens.kinds, draft.reader.first_break
    return [0, *[kinds[index] - least for index in breaks]]


def _moved(draft: Draft, site: int, around: list[int]) -> Iterator[Candidate]:
    """The line after a break gets another margin: alone, with the lines that are deeper, or with its siblings too.

    `around` has the breaks near the error.
    """
    own, near, lines = _margin(draft, site), _margins_near(draft, site, around), draft.judge.stack_at(site).lines
    assert lines is not None
    opened = lines.open_margins()
    steps = Counter(later - earlier for earlier, later in pairwise(near) if later > earlier)
    usual = opened[-1] + (steps.most_common(1)[0][0] if steps else 4)
    later = around[bisect_right(around, site) :][:_MOST_MOVED]
    deeper, siblings = _run(draft, later, own + 1), _run(draft, later, own)
    is_settled = own in (usual, *opened) and site + 1 < draft.error  # then it follows no odd line after it
    for margin in sorted({*opened, usual, *(_margin(draft, index) for index in later[: not is_settled])} - {own}):
        for count in dict.fromkeys([0, deeper, siblings]):
            sites = [site, *later[:count]]
            if not _gets_past(draft, sites, margin - own):
                continue
            traits: Features = {
                "indent" if margin > own else "outdent": 1,
                "levels moved": min(3, abs(margin - own) / (usual - opened[-1])),
                "to an odd margin": margin not in (usual, *opened),
                "from a usual margin": own in (usual, *opened),
                "to the margin of the line before": margin == opened[-1],
                "abrupt outdent": margin < opened[-1] and not _follows_blank_line(draft, site),
                "the line of the error moves": site + 1 >= draft.error,
                "lines moved with it": min(count, 5),
                "leaves its block": count < deeper,
                "leaves its siblings": count < siblings,
            }
            yield from _as_edit(draft, sites, margin - own, traits)


def _follows_blank_line(draft: Draft, site: int) -> bool:
    return draft.lines.line_of(draft.tokens.starts[site + 1]) > draft.lines.line_of(draft.tokens.starts[site]) + 1


def _run(draft: Draft, sites: list[int], least: int) -> int:
    """How many of the first lines have at least a margin."""
    return next((count for count, site in enumerate(sites) if _margin(draft, site) < least), len(sites))


def _gets_past(draft: Draft, sites: list[int], distance: int) -> bool:
    kinds = draft.tokens.kinds[sites[0] : sites[-1] + 1]
    for site in sites:
        kinds[site - sites[0]] += distance
        if kinds[site - sites[0]] >= len(draft.vocabulary.roles):
            return False
    return draft.judge.reach(sites[0], kinds, sites[-1] + 1) > draft.error


def _as_edit(draft: Draft, sites: list[int], distance: int, traits: Features) -> Iterator[Candidate]:
    """An earlier repair may have split a line. Only the first part has a margin in the text."""
    lines, edits = draft.lines, list[Edit]()
    for site in sites:
        start = lines.starts[lines.line_of(draft.tokens.starts[site + 1])]
        if edits and edits[-1].start == start:
            return
        edits.append(Edit(start, start + len(lines.indentation(start)), _blanks(draft, site, distance)))
    what = "this line" if len(sites) == 1 else f"these {len(sites)} lines"
    columns = f"{abs(distance)} column{'s' * (abs(distance) > 1)}"
    message = f"this line is indented {columns} too {'little' if distance > 0 else 'far'}"
    title = f"{'Indent' if distance > 0 else 'Outdent'} {what} by {columns}"
    yield from rescanned(draft, "indentation", edits, message, title, traits)


def _blanks(draft: Draft, site: int, distance: int) -> str:
    """Tabs, if the lines around have them."""
    margin, here = _margin(draft, site) + distance, draft.tokens.starts[site]
    has_tabs = "\n\t" in draft.text[max(0, here - 2000) : here + 2000]
    return "\t" * (margin // 8) if has_tabs and not margin % 8 else " " * margin


def _joined(draft: Draft, line_end: int) -> Iterator[Candidate]:
    tokens = draft.tokens
    for site in (draft.error - 1, draft.error):
        if site > 0 and draft.is_break(site) and site + 2 < len(tokens):
            start, end = tokens.starts[site], tokens.starts[site + 1]
            if draft.text[start:end].isspace() and draft.lines.line_of(end) == draft.lines.line_of(start) + 1:
                message = f"a line cannot end before {brief(tokens.spelling(site + 1))}"
                edit = Edit(start, end, " ")
                can_start = not line_end or draft.parser.is_legal_pair(line_end, tokens.kinds[site + 1])
                traits = {"lines joined": 1, "the second cannot start a line": not can_start}
                yield from rescanned(draft, "line-end", edit, message, "Join the two lines", traits)


def _split(draft: Draft) -> Iterator[Candidate]:
    tokens = draft.tokens
    for site in range(max(1, draft.error - 2), draft.error + 1):
        start, end = tokens.ends[site - 1], tokens.starts[site]
        if start < end and not draft.is_past_line(site) and draft.text[start:end].isspace():
            edit = Edit(start, end, line_end_of(draft.text, start) + draft.lines.indentation(start))
            message = f"missing a line end before {brief(tokens.spelling(site))}"
            yield from rescanned(draft, "line-end", edit, message, "Start a new line", {"line split": 1})
