"""The names of one parsed text, as the features ask for them: by token and by offset."""

from __future__ import annotations

from bisect import bisect_right

from parsemend.analysis import Parse
from parsemend.names.graph import File, Scope, Symbol
from parsemend.names.index import Index
from parsemend.names.occurrences import Name, files_for, occurrences
from parsemend.names.resolver import Resolver, is_found
from parsemend.scan.tokens import EXPANDED


class Names:
    """Like its resolver, it serves one task on one thread."""

    def __init__(self, parse: Parse, file: File, index: Index, resolver: Resolver | None = None) -> None:
        self.parse, self.file, self.index, self.lines = parse, file, index, index.lines
        self.tree, self.tokens, self.resolver = parse.tree, parse.tokens, resolver or Resolver(index)

    def at(self, token: int) -> Name | None:
        return self.file.names_between(token, token + 1, self.tokens.ends)[0]

    def symbol_of(self, token: int) -> Symbol | None:
        """The definition that a token is or stands for."""
        name = self.at(token)
        return self.resolver.meaning_of(name) if name else None

    def origin_of(self, symbol: Symbol) -> Symbol:
        """What an imported name or an alias stands for, if that is at hand; or else the symbol itself."""
        origin = self.resolver.origin(symbol)
        return origin if is_found(origin) else symbol

    def scope_at(self, token: int) -> Scope:
        scopes = self.file.scopes
        scope = scopes[max(0, bisect_right(scopes, token, key=lambda scope: scope.first) - 1)]
        while scope.parent and scope.stop <= token:
            scope = scope.parent
        return scope

    def token_at(self, offset: int) -> int | None:
        """The name that the cursor is on or just after. Of the tokens from a macro, the first."""
        starts, ends = self.tokens.starts, self.tokens.ends
        last = bisect_right(starts, offset) - 1
        for token in (token for token in (last, last - 1) if token >= 0 and offset <= ends[token] > starts[token]):
            if self.is_expanded(token) or self.at(token) or not self.tree.bnf.symbols[self.tokens.kinds[token]].text:
                return token
        return None

    def is_expanded(self, token: int) -> bool:
        origin = self.tokens.origin(token)
        return origin is not None and origin.how == EXPANDED

    def written(self, token: int) -> str:
        return self.parse.text[self.tokens.starts[token] : self.tokens.ends[token]]

    def symbol_at(self, offset: int) -> Symbol | None:
        token = self.token_at(offset)
        if token is None or not self.is_expanded(token):
            return None if token is None else self.symbol_of(token)
        key = self.lines.key(self.written(token))
        macros = [s for s in self.file.symbols if s.kind == "macro" and s.token < token and s.key == key]
        return macros[-1].first or macros[-1] if macros else None

    def places(
        self, symbol: Symbol, everywhere: bool = True, with_definitions: bool = True
    ) -> list[tuple[File, int, int]]:
        """Each a file, a start and an end; those of this file first."""
        files = files_for(self.resolver, symbol, self.file) if everywhere else [self.file]
        found = list(occurrences(self.resolver, symbol, files))
        defining = {(name.file, name.start, name.end) for name in found if isinstance(name, Symbol)}
        spans = {(name.file, name.start, name.end) for name in found if name.start < name.end}
        if symbol.kind == "macro" and symbol.file is self.file:
            spans |= {(self.file, *span) for span in self._macro_uses(symbol)}
        wanted = spans if with_definitions else spans - defining
        return sorted(wanted, key=lambda place: (place[0] is not self.file, place[0].path, place[1]))

    def _macro_uses(self, macro: Symbol) -> list[tuple[int, int]]:
        written, kind, after = self.parse.written, self.tokens.kinds[macro.token], self.tokens.ends[macro.token]
        later = (token for token, other in enumerate(written.kinds) if other == kind and written.starts[token] >= after)
        return [(written.starts[t], written.ends[t]) for t in later if self.lines.key(written.spelling(t)) == macro.key]
