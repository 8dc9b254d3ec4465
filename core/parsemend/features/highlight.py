"""A colour for each token and comment. The classes are LSP's names for semantic tokens."""

from __future__ import annotations

import heapq
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from parsemend.grammar import roles
from parsemend.grammar.bnf import ILLEGAL
from parsemend.names.graph import MEMBER, Reference
from parsemend.names.names import Names
from parsemend.repair.vocabulary import QUOTES, Vocabulary

_OF_NAME = {"constant": "variable", "field": "property", "module": "namespace"}


class Highlight(NamedTuple):
    start: int
    end: int
    colour: str
    declaration: bool = False
    readonly: bool = False


def colour_of(vocabulary: Vocabulary, kind: int) -> str:
    """A terminal's class; empty for punctuation. A pattern is judged by a text that it matches."""
    symbol, example = vocabulary.symbols[kind], vocabulary.examples.get(kind, "")
    if symbol.is_keyword:
        return "keyword"
    if kind <= ILLEGAL or not example.strip():
        return ""
    if not symbol.text and "comment" in symbol.name.lower():
        return "comment"
    if vocabulary.parser.reader.is_part_of_string(kind) and symbol.text in ("", *QUOTES):
        return "string"
    if symbol.text:
        return "operator" if vocabulary.roles[kind] == roles.OPERATOR or symbol.text in ("=", ":=") else ""
    is_quoted = len(example) > 1 and any(quote in example for quote in QUOTES + "/")
    reader = vocabulary.parser.reader
    is_quoted |= len(example) == 2 and not example.isalnum() and reader.kind_of("a b".join(example)) == kind
    if is_quoted or any(pattern.closer for pattern in symbol.patterns):
        return "string"
    if example.lstrip("+-.#$")[:1].isdigit():
        return "number"
    is_open_ended = any(reader.kind_of(example + more) == reader.kind_of(example) for more in ("a", "A", "1", example))
    if is_open_ended or (len(example) == 1 and example.isalpha()) or not example[-1].isascii():
        return "variable"
    return "keyword" if example[0].isalpha() else "variable" if any(map(str.isalnum, example)) else "operator"


def highlights(vocabulary: Vocabulary, names: Names, start: int, end: int) -> Iterator[Highlight]:
    """Those that touch a stretch of the text, in order."""
    tokens = names.tokens
    indices = range(bisect_right(tokens.comment_ends, start), bisect_left(tokens.comment_starts, end))
    comments = (Highlight(tokens.comment_starts[i], tokens.comment_ends[i], "comment") for i in indices)
    return heapq.merge(comments, _of_tokens(vocabulary, names, start, end))


def _of_tokens(vocabulary: Vocabulary, names: Names, start: int, end: int) -> Iterator[Highlight]:
    tokens, done, named, looks = names.tokens, 0, names.at, names.lines.kinds.looks
    stated = names.file.colours
    colours = [colour_of(vocabulary, kind) for kind in range(vocabulary.bnf.terminals)]
    for token in range(bisect_right(tokens.ends, start), bisect_left(tokens.starts, end)):
        first, stop, colour = tokens.starts[token], tokens.ends[token], colours[tokens.kinds[token]]
        if first < done or first == stop:
            continue
        done = stop
        if tokens.notes[token] and names.is_expanded(token):
            yield Highlight(first, stop, "macro")
        elif token in stated:
            yield Highlight(first, stop, stated[token])
        elif token in named and (symbol := names.symbol_of(token)):
            kind = looks[names.origin_of(symbol).kind]
            is_first = symbol.token == token and symbol.file is names.file
            yield Highlight(first, stop, _OF_NAME.get(kind, kind), is_first, kind == "constant")
        elif colour in ("variable", "string"):
            kind = _guessed_kind(names, token) or colour if token in named else colour
            called = colour == "variable" and tokens.text.startswith("(", stop)
            yield Highlight(first, stop, "function" if called else _OF_NAME.get(kind, kind))
        elif colour:
            yield Highlight(first, stop, colour)


def _guessed_kind(names: Names, token: int) -> str:
    """Of a name with no definition: what its place, or the grammar's list of known names, allows."""
    name, kinds = names.at[token], names.lines.kinds
    if not isinstance(name, Reference):
        return kinds.looks[name.kind]
    known = names.lines.predefined.get(name.key, ("", name.kinds))[1]
    if known & name.kinds and not known & name.kinds & ~kinds.containers:
        return "type"
    return "property" if name.how == MEMBER and not name.is_imported else ""
