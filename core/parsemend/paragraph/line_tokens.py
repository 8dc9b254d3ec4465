"""The passes over all tokens that line_structure.py makes. line_tokens.pxd has the C types."""

from __future__ import annotations

from parsemend.paragraph.gaps import ALWAYS, AS_WRITTEN, NEVER, Gaps
from parsemend.scan.arrays import Ints, zeros
from parsemend.scan.line_breaks import LineBreaks, LineState, margin_at


def has_line_end(text: str, start: int, end: int) -> bool:
    while start < end and text[start] not in "\r\n":
        start += 1
    return start < end


def keep_line_ends(gaps: Gaps, breaks: LineBreaks | None) -> Ints:
    """Gives for each token whether it is *free*: within brackets, where a line may end or not as it fits."""
    tokens, line_ends = gaps.tree.tokens, gaps.shapes.line_ends
    text, kinds, starts, ends, comment_ends = tokens.text, tokens.kinds, tokens.starts, tokens.ends, tokens.comment_ends
    state, found, done, comments = LineState(breaks) if breaks else None, zeros(len(kinds)), 0, 0
    free = found
    for token in range(len(kinds) - 1):
        start = starts[token]
        if state is not None and state.depth:
            free[token] = 1
        elif breaks is not None and has_line_end(text, done, start):
            while comments < len(comment_ends) and comment_ends[comments] <= start:
                comments += 1
            is_first = breaks.margin_in(text, done, start, comment_ends[comments - 1] if comments else -1) >= 0
            gaps.breaks[token] = ALWAYS if is_first else NEVER
        else:
            gaps.breaks[token] = ALWAYS if done and text[done - 1] in "\r\n" else NEVER
        if kinds[token] in line_ends:
            gaps.spaced[token] = False
        while state is not None and state.due(kinds[token]):
            continue
        done = ends[token] if ends[token] > start else done
    return found


def indent_by_blocks(gaps: Gaps, free: Ints, breaks: LineBreaks, keeps_margins: bool) -> None:
    """Where indentation is syntax."""
    tokens, lines, line_kinds = gaps.tree.tokens, gaps.tree.lines, gaps.shapes.line_kinds
    kinds, opened, closed = tokens.kinds, list[int](), list[int]()
    placed: set[int] = set()
    for token in range(len(kinds)):
        if kinds[token] == breaks.indent:
            start = tokens.starts[min(token + 1, len(kinds) - 1)]
            opened.append(margin_at(tokens.text, lines.starts[lines.line_of(start)], start))
        elif kinds[token] == breaks.outdent:
            closed += opened[-1:]
            del opened[-1:]
        elif not free[token] and kinds[token] not in line_kinds:
            gaps.anchors[token], gaps.levels[token] = 0, AS_WRITTEN if keeps_margins else len(opened)
            placed.add(token)
            if closed:
                gaps.closed_margins[token], closed = closed, []
    for others in (gaps.closing, gaps.edges, gaps.siblings):
        others.difference_update(others & placed)
    gaps.fixed.update(placed)
