"""Which definition each name in a text stands for, by the grammar's `names` lines."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field

from parsemend.analysis import Parse
from parsemend.errors import nearest_word
from parsemend.grammar.names_lines import NamesLines, Naming
from parsemend.grammar.phrases import shown_text
from parsemend.grammar.targets import ANYWHERE, Spot
from parsemend.repair.problems import Fix, Problem
from parsemend.scan.edits import Edit
from parsemend.scan.tokens import EXPANDED

_MOST_WARNINGS = 100


@dataclass(eq=False)
class Scope:
    first: int
    stop: int
    parent: Scope | None = None
    table: dict[str, list[Symbol]] = field(default_factory=dict)


@dataclass(eq=False)
class Symbol:
    kind: str
    token: int  # its first definition
    node: int  # the construct that defines it
    scope: Scope
    visible: range  # the tokens that can see it, within its scope
    is_global: bool = False
    occurrences: list[int] = field(default_factory=list)  # definitions and uses
    definitions: list[int] = field(default_factory=list)


@dataclass
class Listed:
    """An entry of the outline."""

    kind: str
    name: int  # a child in the tree
    node: int


class Names:
    def __init__(self, lines: NamesLines, parse: Parse) -> None:
        self.lines, self.parse, self.tree, self.tokens = lines, parse, parse.tree, parse.tokens
        self.bound: dict[int, Symbol] = {}
        self.undefined: list[int] = []
        self.members: dict[int, str] = {}  # names that belong to a value, each with its kind
        self.mentions: list[int] = []  # words that may or may not stand for a definition
        self.opaque: list[range] = []
        self.listed: list[Listed] = []
        self.scopes = [Scope(0, len(self.tokens))]
        self._definitions: list[tuple[int, int, Naming]] = []
        self._uses: dict[int, str] = {}
        self._globals: dict[int, tuple[str, int]] = {}
        for node, child, naming in self._named_children():
            self._note(node, child, naming)
        self._nest()
        self._define()
        self._resolve()

    def key(self, token: int) -> str:
        return self.tree.bnf.fold(self.tokens.spelling(token))

    def _named_children(self) -> Iterator[tuple[int, int, Naming]]:
        tree, spots, bnf = self.tree, self.lines.spots, self.tree.bnf
        anywhere = {spot.part: naming for spot, naming in spots.items() if spot.rule == ANYWHERE}
        owners = {spot.rule for spot in spots}
        wanted = [production.head in owners or production.head in anywhere for production in bnf.productions]
        claimed = set()
        for node in (node for node, production in enumerate(tree.productions) if wanted[production]):
            rule = tree.head(node)
            if rule in anywhere:
                yield node, node, anywhere[rule]
            for child, name in tree.parts(node) if rule in owners else ():
                for naming in filter(None, (spots.get(Spot(rule, name)), spots.get(Spot(rule, tree.symbol(child))))):
                    claimed.add(child)
                    yield node, child, naming
        if any(isinstance(part, int) and part < bnf.terminals for part in anywhere):
            for token, kind in enumerate(self.tokens.kinds):
                if kind in anywhere and ~token not in claimed:
                    yield self._holder(token), ~token, anywhere[kind]

    def _holder(self, token: int) -> int:
        return next((node for node in self.tree.around(token) if not self.tree.is_hidden(node)), self.tree.root)

    def _note(self, node: int, child: int, naming: Naming) -> None:
        first, stop = self.tree.extent(child)
        if first == stop:
            return
        if "scope" in naming.flags:
            self.scopes.append(Scope(first, stop))
        if "opaque" in naming.flags:
            self.opaque.append(range(first, stop))
        if naming.after:
            node = next((outer for outer in self.tree.around(first) if self.tree.head(outer) == naming.after), node)
        if naming.lists or naming.defines not in ("", "parameter", "label"):
            self.listed.append(Listed(naming.lists or naming.defines, child, node))
        if stop - first > 1:
            return
        if "member" in naming.flags or (naming.lists and not naming.defines and "global" not in naming.flags):
            self.members[first] = naming.lists or "property"
        if "mentions" in naming.flags:
            self.mentions.append(first)
        if "global" in naming.flags:
            self._globals[first] = (naming.lists or "variable", node)
        if naming.defines:
            self._definitions.append((first, node, naming))
        elif naming.uses:
            self._uses[first] = naming.uses

    def _nest(self) -> None:
        self.scopes.sort(key=lambda scope: (scope.first, -scope.stop))
        self._firsts = [scope.first for scope in self.scopes]
        open_scopes = [self.scopes[0]]
        for scope in self.scopes[1:]:
            while open_scopes[-1].stop <= scope.first:
                open_scopes.pop()
            scope.parent = open_scopes[-1]
            open_scopes.append(scope)

    def scope_at(self, token: int) -> Scope:
        scope = self.scopes[bisect_right(self._firsts, token) - 1]
        while scope.parent and scope.stop <= token:
            scope = scope.parent
        return scope

    def _visibility(self, token: int, node: int, naming: Naming) -> range:
        if naming.within:
            inside = [self.tree.extent(child) for child, name in self.tree.parts(node) if name == naming.within]
            return range(inside[0][0], inside[-1][1] + 1) if inside else range(0)
        first = self.tree.stops[node] if naming.after else token if "onward" in naming.flags else 0
        return range(first, len(self.tokens))

    def _define(self) -> None:
        bodies: dict[Symbol, Scope] = {}
        for token, node, naming in sorted(self._definitions, key=lambda definition: definition[0]):
            own = self.scope_at(token)
            scope = own.parent if "outside" in naming.flags and own.parent else own
            namesakes = scope.table.setdefault(self.key(token), [])
            symbol = next((s for s in namesakes if (s.kind == "label") == (naming.defines == "label")), None)
            if symbol is None or "anew" in naming.flags:
                namesakes.append(
                    symbol := Symbol(naming.defines, token, node, scope, self._visibility(token, node, naming))
                )
            if scope is not own:  # a routine that was declared ahead: its body sees the parameters given there
                own.table = bodies.setdefault(symbol, own).table
            symbol.definitions.append(token)
            self._bind(token, symbol)

    def _bind(self, token: int, symbol: Symbol) -> None:
        self.bound[token] = symbol
        symbol.occurrences.append(token)

    def _resolve(self) -> None:
        """One sweep through the text, with each name's definitions in the open scopes at hand."""
        label_uses = any(naming.uses == "label" for naming in self.lines.spots.values())
        active: dict[str, list[list[Symbol]]] = {}
        open_scopes: list[Scope] = []
        waiting = self.scopes[::-1]
        for token, kind in sorted(self._uses.items()):
            while open_scopes and open_scopes[-1].stop <= token:
                for name in open_scopes.pop().table:
                    active[name].pop()
            while waiting and waiting[-1].first <= token:
                if (scope := waiting.pop()).stop > token:
                    open_scopes.append(scope)
                    for name, symbols in scope.table.items():
                        active.setdefault(name, []).append(symbols)
            seen = (
                s
                for symbols in reversed(active.get(self.key(token), ()))
                for s in reversed(symbols)
                if token in s.visible
            )
            fitting = (s for s in seen if s.kind == kind or (kind == "any" and not (label_uses and s.kind == "label")))
            if token not in self.bound and (symbol := next(fitting, None)):
                self._bind(token, symbol)
        self._resolve_globals([token for token in sorted(self._uses) if token not in self.bound])

    def _resolve_globals(self, unbound: list[int]) -> None:
        found: dict[str, Symbol] = {}
        root = self.scopes[0]
        for token in (token for token in unbound if token in self._globals):
            if (name := self.key(token)) not in found:
                kind, node = self._globals[token]
                found[name] = Symbol(kind, token, node, root, range(len(self.tokens)), is_global=True)
                root.table.setdefault(name, []).insert(0, found[name])
            found[name].definitions.append(token)
        for token in unbound:
            if symbol := found.get(self.key(token)):
                self._bind(token, symbol)
            else:
                self.undefined.append(token)

    def token_at(self, offset: int) -> int | None:
        """The name that the cursor is on or just after. Of the tokens from a macro, the first."""
        starts, ends = self.tokens.starts, self.tokens.ends
        last = bisect_right(starts, offset) - 1
        for token in (token for token in (last, last - 1) if token >= 0 and offset <= ends[token] > starts[token]):
            if self.is_expanded(token) or not self.tree.bnf.symbols[self.tokens.kinds[token]].text:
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
            return self.bound.get(-1 if token is None else token)
        name = self.tree.bnf.fold(self.written(token))
        macros = (s for s in self.bound.values() if s.kind == "macro" and s.token < token and self.key(s.token) == name)
        return max(macros, key=lambda symbol: symbol.token, default=None)

    def span(self, token: int) -> tuple[int, int]:
        """Where a name is written; for one from a macro, in the macro's text."""
        origin = self.tokens.origin(token)
        return (origin.start, origin.end) if origin and origin.how == EXPANDED else self.tree.span(~token)

    def places(self, symbol: Symbol, with_definitions: bool = True) -> list[tuple[int, int]]:
        found = {self.span(t) for t in symbol.occurrences if with_definitions or t not in symbol.definitions}
        if symbol.kind == "macro":
            written, name = self.parse.written, self.key(symbol.token)
            kind, after = self.tokens.kinds[symbol.token], self.tokens.ends[symbol.token]
            uses = (t for t, k in enumerate(written.kinds) if k == kind and written.starts[t] >= after)
            found |= {
                (written.starts[t], written.ends[t]) for t in uses if self.tree.bnf.fold(written.spelling(t)) == name
            }
        return sorted(span for span in found if span[0] < span[1])

    def in_scope(self, token: int) -> dict[str, Symbol]:
        """The names that can be seen at a token, the innermost first."""
        found: dict[str, Symbol] = {}
        # Between two tokens, the scope that has just ended may be the one that is being added to.
        scope: Scope | None = max(self.scope_at(token), self.scope_at(max(0, token - 1)), key=lambda s: s.first)
        while scope:
            for symbol in (s for symbols in scope.table.values() for s in reversed(symbols) if token in s.visible):
                found.setdefault(self.key(symbol.token), symbol)
            scope = scope.parent
        return found

    def warnings(self) -> list[Problem]:
        """For each name that nothing defines. Where it could be a member, nothing can be said."""
        predefined = self.lines.words["known"] + self.lines.words["reserved"]
        known = {self.tree.bnf.fold(word) for word in predefined}
        found = []
        for token in self.undefined:
            if self.key(token) in known or not self.tokens.is_written(token) or any(token in r for r in self.opaque):
                continue
            name, (start, end) = self.written(token), self.span(token)
            nearest = nearest_word(
                name, [*(self.tokens.spelling(s.token) for s in self.in_scope(token).values()), *predefined]
            )
            hint = f"; did you mean {shown_text(nearest)}?" if nearest else ""
            fixes = (Fix(f"Change to {shown_text(nearest)}", (Edit(start, end, nearest),)),) if nearest else ()
            found.append(
                Problem(start, end, "undefined", f"{shown_text(name)} is not defined{hint}", fixes, (), "warning")
            )
            if len(found) == _MOST_WARNINGS:
                break
        return found
