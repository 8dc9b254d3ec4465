"""The outline of a text, and what a hover shows for a name."""

from __future__ import annotations

from bisect import bisect_left
from typing import NamedTuple

from parsemend.names.scopes import Names, Symbol
from parsemend.scan.lines import split_lines

_DEEPEST = 50
_MOST_ENTRIES = 50_000
_MOST_HOVER_LINES = 20


class Entry(NamedTuple):
    name: str
    kind: str
    span: tuple[int, int]
    name_span: tuple[int, int]
    children: list[Entry]


def outline(names: Names) -> list[Entry]:
    tree, text = names.tree, names.parse.text
    entries = []
    for listed in names.listed:
        start, end = tree.span(listed.name)
        if name := " ".join(text[start : min(end, start + 200)].split()):
            bare = name[1:-1] if len(name) > 2 and name[0] == name[-1] and name[0] in "\"'" else name
            entries.append(Entry(bare.strip() or name, listed.kind, tree.span(listed.node), (start, end), []))
    entries.sort(key=lambda entry: (entry.span[0], -entry.span[1], entry.name_span))
    top: list[Entry] = []
    path: list[Entry] = []
    for entry in entries[:_MOST_ENTRIES]:
        while path and (path[-1].span[1] < entry.span[1] or path[-1].span == entry.span):
            path.pop()
        if len(path) < _DEEPEST:
            (path[-1].children if path else top).append(entry)
            path.append(entry)
    return top


def definition_text(names: Names, symbol: Symbol) -> str:
    """The line that defines a symbol, with the comments directly above it."""
    tokens, lines = names.tokens, names.tree.lines
    first = last = lines.line_of(tokens.starts[symbol.token])
    comment = bisect_left(tokens.comment_starts, lines.starts[first]) - 1
    while comment >= 0 and lines.line_of(tokens.comment_ends[comment] - 1) == first - 1:
        start = tokens.comment_starts[comment]
        if lines.place(start)[1] != len(lines.indentation(start)):
            break
        first, comment = lines.line_of(start), comment - 1
    if lines.content(last).rstrip().endswith(":") and last + 1 < len(lines):  # a label names what follows it
        last += 1
    margin = lines.indentation(tokens.starts[symbol.token])
    shown = split_lines(lines.text[lines.starts[first] : min(lines.end(last), lines.starts[last] + 300)])
    return "\n".join(line.removeprefix(margin).rstrip() for line in shown[-_MOST_HOVER_LINES:])
