"""A colour for each token and comment. The classes are LSP's names for semantic tokens."""

from __future__ import annotations

from array import array
from bisect import bisect_left
from functools import lru_cache

from parsemend.grammar import roles
from parsemend.grammar.bnf import ILLEGAL
from parsemend.grammar.name_kinds import COLOURS, EVERY
from parsemend.names.graph import MEMBER, Reference, Symbol
from parsemend.names.names import Names
from parsemend.names.occurrences import Name
from parsemend.repair.vocabulary import QUOTES, Vocabulary
from parsemend.scan.arrays import Growing, Ints

_OF_NAME = {"constant": "variable", "field": "property", "module": "namespace"}
NONE, DECLARATION, READONLY = -1, 1, 2
_CODES = {"": NONE} | {colour: 4 * index for index, colour in enumerate(COLOURS)}
COMMENT, FUNCTION, MACRO, PROPERTY = _CODES["comment"], _CODES["function"], _CODES["macro"], _CODES["property"]
STRING, TYPE, VARIABLE = _CODES["string"], _CODES["type"], _CODES["variable"]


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


@lru_cache(16)
def _palette(vocabulary: Vocabulary) -> Ints:
    """The code of each terminal."""
    return array("i", [_CODES[colour_of(vocabulary, kind)] for kind in range(vocabulary.bnf.terminals)])


class Painter:
    """Finds the *patches* of colour in a text: the start, the end and the code of each. None has a line end in it.

    A code is 4 times an index into COLOURS, with DECLARATION and READONLY added.
    """

    def __init__(self, vocabulary: Vocabulary, names: Names) -> None:
        tokens = self.tokens = names.tokens
        self.names, self.file, self.resolver, self.text = names, names.file, names.resolver, tokens.text
        self.kinds, self.starts, self.ends, self.notes = tokens.kinds, tokens.starts, tokens.ends, tokens.notes
        self.palette, self.lines = _palette(vocabulary), names.tree.lines
        self.line_starts, self.line = self.lines.starts, 0
        looks, self.predefined = names.lines.kinds.looks, names.lines.predefined
        self.of_kind = {kind: _CODES[_OF_NAME.get(look, look)] for kind, look in looks.items()}
        self.values = EVERY & ~names.lines.kinds.containers
        self.constants = {kind for kind, look in looks.items() if look == "constant"}
        self.found_starts, self.found_ends, self.found_codes = Growing(), Growing(), Growing()

    def paint(self, first: int, stop: int) -> tuple[Ints, Ints, Ints]:
        """Those of some tokens, and of the comments before each."""
        comment_starts, comment_ends = self.tokens.comment_starts, self.tokens.comment_ends
        done = self.ends[first - 1] if first else 0
        comment, named = bisect_left(self.tokens.comment_starts, done), self.file.names_between(first, stop, self.ends)
        self.line = self.lines.line_of(done)
        for token in range(first, stop):
            start, end = self.starts[token], self.ends[token]
            while comment < len(comment_starts) and comment_starts[comment] < start:
                self.add(comment_starts[comment], comment_ends[comment], COMMENT)
                comment += 1
            if done <= start < end:
                done = end
                self.add(start, end, self.code_of(token, named[token - first]))
        return self.found_starts.finished(), self.found_ends.finished(), self.found_codes.finished()

    def add(self, start: int, end: int, code: int) -> None:
        while code != NONE and start < end:
            while self.line + 1 < len(self.line_starts) and self.line_starts[self.line + 1] <= start:
                self.line += 1
            following = stop = end
            if self.line + 1 < len(self.line_starts):
                following = self.line_starts[self.line + 1]
                is_crlf = following > 1 and self.text[following - 2] == "\r" and self.text[following - 1] == "\n"
                stop = min(end, following - 1 - is_crlf)
            if start < stop:
                self.found_starts.add(start)
                self.found_ends.add(stop)
                self.found_codes.add(code)
            start = following

    def code_of(self, token: int, name: Name | None) -> int:
        if self.notes[token] and self.names.is_expanded(token):
            return MACRO
        if self.file.colours and token in self.file.colours:
            return _CODES[self.file.colours[token]]
        code = self.palette[self.kinds[token]]
        if name is not None:
            symbol = self.resolver.meaning_of(name)
            if symbol is not None:
                return self.code_of_symbol(symbol, token)
        if code == VARIABLE and self.ends[token] < len(self.text) and self.text[self.ends[token]] == "(":
            return FUNCTION
        return self.guessed(name, code) if name is not None and code in (VARIABLE, STRING) else code

    def code_of_symbol(self, symbol: Symbol, token: int) -> int:
        origin = symbol if symbol.source is None else self.names.origin_of(symbol)
        code = self.of_kind[origin.kind]
        code += DECLARATION if symbol.token == token and symbol.file is self.file else 0
        return code + READONLY if origin.kind in self.constants else code

    def guessed(self, name: Name, code: int) -> int:
        """Of a name with no definition: what its place, or the grammar's list of known names, allows."""
        if not isinstance(name, Reference):
            return self.of_kind[name.kind]
        reference = name
        known = self.predefined.get(reference.key)
        kinds = reference.kinds if known is None else known[1] & reference.kinds
        if kinds and not kinds & self.values:
            return TYPE
        return PROPERTY if reference.how == MEMBER and not reference.is_imported else code
