"""The passes over all tokens that line_structure.py makes. line_tokens.pxd has the C types."""

from __future__ import annotations

from parsemend.paragraph import ways
from parsemend.paragraph.gaps import Gaps
from parsemend.paragraph.page import line_ends_in
from parsemend.scan.arrays import Ints, among, zeros
from parsemend.scan.line_breaks import LineBreaks, LineState, margin_at

ALWAYS, NEVER, AS_WRITTEN = ways.ALWAYS, ways.NEVER, ways.AS_WRITTEN


def keep_line_ends(gaps: Gaps, breaks: LineBreaks | None) -> Ints:
    """Gives for each token whether it is *free*: within brackets, where a line may end or not as it fits."""
    tokens, ends_line = gaps.tree.tokens, among(gaps.shapes.line_ends, gaps.tree.bnf.terminals)
    text, kinds, starts, ends, comment_ends = tokens.text, tokens.kinds, tokens.starts, tokens.ends, tokens.comment_ends
    state, found, done, comments = LineState(breaks) if breaks else None, zeros(len(kinds)), 0, 0
    free, hows, spaced = found, gaps.breaks, gaps.spaced
    for token in range(len(kinds) - 1):
        start = starts[token]
        if state is not None and state.depth:
            free[token] = 1
        elif breaks is not None and line_ends_in(text, done, start):
            while comments < len(comment_ends) and comment_ends[comments] <= start:
                comments += 1
            is_first = breaks.margin_in(text, done, start, comment_ends[comments - 1] if comments else -1) >= 0
            hows[token] = ALWAYS if is_first else NEVER
        else:
            hows[token] = ALWAYS if done and text[done - 1] in "\r\n" else NEVER
        if ends_line[kinds[token]]:
            spaced[token] = False
        while state is not None and state.due(kinds[token]):
            continue
        done = ends[token] if ends[token] > start else done
    return found


def indent_by_blocks(gaps: Gaps, free: Ints, breaks: LineBreaks, keeps_margins: bool) -> None:
    """Where indentation is syntax."""
    tokens, is_of_lines = gaps.tree.tokens, among(gaps.shapes.line_kinds, gaps.tree.bnf.terminals)
    kinds, anchors, levels, opened, closed = tokens.kinds, gaps.anchors, gaps.levels, list[int](), list[int]()
    placed = gaps.fixed
    for token in range(len(kinds)):
        if kinds[token] == breaks.indent:
            opened.append(_margin_of_line(tokens.text, tokens.starts[min(token + 1, len(kinds) - 1)]))
        elif kinds[token] == breaks.outdent and opened:
            closed.append(opened.pop())
        elif not free[token] and not is_of_lines[kinds[token]]:
            anchors[token], levels[token] = 0, AS_WRITTEN if keeps_margins else len(opened)
            placed[token] = True
            if closed:
                gaps.closed_margins[token], closed = closed, []
    for others in (gaps.closing, gaps.edges, gaps.siblings):
        others.difference_update([token for token in others if placed[token]])


def _margin_of_line(text: str, offset: int) -> int:
    start = offset
    while start and text[start - 1] not in "\r\n":
        start -= 1
    return margin_at(text, start, offset)
