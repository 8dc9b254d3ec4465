"""The stretches of a text that the paragrapher must leave as they are."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise

from parsemend.analysis import Parse
from parsemend.paragraph.page import Spans
from parsemend.paragraph.shapes import Shapes
from parsemend.scan.tokens import EXPANDED, SUPPLIED, Tokens

_SWITCH = re.compile(r"\bparsemend:\s*(off|on)\b")


def switched_off(parse: Parse) -> Iterator[tuple[int, int]]:
    """From a comment that says `parsemend: off` to one that says `parsemend: on`, or to the end."""
    tokens, off = parse.tokens, None
    for found in _SWITCH.finditer(parse.text) if "parsemend:" in parse.text else ():
        index = bisect_right(tokens.comment_starts, found.start()) - 1
        if index < 0 or found.end() > tokens.comment_ends[index]:
            continue
        if found[1] == "off" and off is None:
            off = tokens.comment_ends[index]
        elif found[1] == "on" and off is not None:
            yield off, tokens.comment_starts[index]
            off = None
    if off is not None:
        yield off, len(parse.text)


def verbatim(parse: Parse) -> Iterator[tuple[int, int]]:
    """Where blanks are text, as inside a string that is made of several tokens."""
    tokens, reader = parse.written, parse.parser.reader
    for start, end in pairwise([0, *tokens.context_starts, len(parse.text) + 1]):
        if reader.is_verbatim(tokens, start):
            yield start, end - 1


def pair_around(tokens: Tokens, gap: int) -> tuple[int, int]:
    """The kinds of the tokens on either side of the gap before a token. END also stands for the beginning."""
    return tokens.kinds[gap - 1], tokens.kinds[gap]


def between(tokens: Tokens, pairs: set[tuple[int, int]]) -> Spans:
    """The gaps between these pairs of kinds."""
    gaps = (gap for gap in range(len(tokens) if pairs else 0) if pair_around(tokens, gap) in pairs)
    return [(tokens.ends[gap - 1] if gap else 0, tokens.starts[gap]) for gap in gaps]


def broken(parse: Parse, shapes: Shapes) -> Spans:
    """Tokens that a repair reads otherwise, and the lines of each repair and of the innermost item around it."""
    tree, tokens, written = parse.tree, parse.tokens, parse.written
    kept = set(zip(tokens.starts, tokens.ends, strict=True)) if parse.damage else None
    found = [span for span in zip(written.starts, written.ends, strict=True) if span not in kept] if kept else []
    for start, end in parse.damage:
        for token in range(
            bisect_left(tokens.starts, start), min(bisect_left(tokens.starts, end) + 2, len(tokens) - 1)
        ):
            origin = tokens.origin(token)
            if origin and origin.how not in (EXPANDED, SUPPLIED) and tokens.kinds[token] not in shapes.separators:
                nodes = (node for node in tree.around(token) if node != tree.root)
                item = next((node for node in nodes if tree.head(tree.parents[node]) in shapes.lists), tree.root)
                start, end = min(start, tree.span(item)[0]), max(end, tree.span(item)[1])
                break
        lines = tree.lines
        found.append((lines.starts[lines.line_of(start)], lines.end(lines.line_of(end))))
    return found
