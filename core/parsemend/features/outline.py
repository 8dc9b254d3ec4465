"""The outline of a text."""

from __future__ import annotations

from typing import NamedTuple

from parsemend.names.graph import File

_DEEPEST = 50
_MOST_ENTRIES = 50_000


class Entry(NamedTuple):
    name: str
    kind: str
    span: tuple[int, int]
    name_span: tuple[int, int]
    children: list[Entry]


def outline(file: File, looks: dict[str, str]) -> list[Entry]:
    """`looks` has the usual kind that each kind of name is shown as."""
    entries = []
    for symbol in (symbol for symbol in file.symbols if symbol.is_listed):
        start, end = symbol.start, symbol.end
        if not symbol.low <= start <= end <= symbol.high:  # the name is in a macro's text
            start, end = symbol.low, symbol.low
        if name := " ".join((file.text[start : min(end, start + 200)] or symbol.name).split()):
            bare = name[1:-1] if len(name) > 2 and name[0] == name[-1] and name[0] in "\"'" else name
            entries.append(Entry(bare.strip() or name, looks[symbol.kind], (symbol.low, symbol.high), (start, end), []))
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
