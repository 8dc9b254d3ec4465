"""Reads the scopes, definitions and uses of a text off its tree."""

from __future__ import annotations

from sys import intern

from parsemend.names.findings import NOWHERE, Findings
from parsemend.names.graph import MEMBER, ROOTED, Edge, File, Reference, Scope, Symbol
from parsemend.names.marks import JOINER, KEYWORD, NAME, Mark, Plans, Walker
from parsemend.names.members import Members
from parsemend.parse.tree import Tree
from parsemend.scan.tokens import EXPANDED, INSERTED


class Collector:
    """It may be given just a *window* of the tokens, and the scope round that; see live_graph.py."""

    def __init__(self, plans: Plans, tree: Tree, file: File, window: range, scope: Scope) -> None:
        self.plans, self.tree, self.file, self.walker = plans, tree, file, Walker(plans, tree)
        tokens = self.tokens = tree.tokens
        self.kinds, self.starts, self.ends, self.notes = tokens.kinds, tokens.starts, tokens.ends, tokens.notes
        self.firsts, self.stops, self.shapes = tree.firsts, tree.stops, plans.shapes
        self.folds = plans.lines.key("A a") != "A a"
        self.exports_all = "exported" not in plans.lines.verbs
        self.scope, self.first, self.stop, self.found = scope, window.start, window.stop, Findings(window)
        self.members = Members(plans, tree, self.walker, self.found)
        self._links: dict[str, list[tuple[Mark, Scope]]] = {}
        self._entered: list[tuple[Mark, Scope]] = []  # each from an `enters`
        self._waiting: list[Scope] = []  # those of them that have not begun
        self._globals: list[Mark] = []
        self._bodies: dict[Symbol, Scope] = {}

    def collect(self) -> None:
        for mark in self.walker.marks(self.first, self.stop):
            order = mark.order
            if mark.first < self.first or mark.stop > self.stop:
                if not order.is_only_scope:
                    self.found.tie(self.first, NOWHERE)
                continue
            self.advance(mark.first)
            if order.is_scope:
                self.open_scope(mark)
            if order.defines and mark.stop - mark.first == 1:
                self.define(mark)
            elif order.uses:
                self.path(mark, self.scope)
            if order.is_rare or (order.defines and mark.stop - mark.first > 1):
                self.note_rare(mark)
            if order.is_link:
                self.found.tie(mark.first, NOWHERE)
                for verb in order.verbs:
                    self._links.setdefault(verb, []).append((mark, self.scope))
        self.advance(self.stop)
        self.give_bodies()
        self.members.give_types()
        for mark, scope in self._entered:
            scope.edges = (Edge(self.members.head(mark.first, mark.stop, False, mark.first), 0, False),)
        for mark in self._globals:
            self.note_assignment(mark)

    def marked(self, verb: str) -> list[tuple[Mark, Scope]]:
        """The marks with an action that is left to linking.py, each with the scope that it is in."""
        return self._links.get(verb, [])

    # Scopes

    def advance(self, token: int) -> None:
        """Leave and enter scopes, up to a token."""
        while self._waiting and self._waiting[-1].first <= token:
            scope = self._waiting.pop()
            self.leave(scope.first)
            scope.parent, self.scope = self.scope, scope
            self.file.scopes.append(scope)
        self.leave(token)

    def leave(self, token: int) -> None:
        while self.scope.stop <= token and self.scope.parent is not None:
            self.scope = self.scope.parent

    def open_scope(self, mark: Mark) -> None:
        verbs = mark.order.verbs
        is_onward = "onward" in verbs and not mark.order.defines
        scope = Scope(mark.first, self.stops[mark.holder] if is_onward else mark.stop, self.scope)
        if is_onward:
            self.found.tie(mark.first, scope.stop - 1)
        scope.node, scope.holder = mark.child, -1 if mark.slot.is_repeated else mark.holder
        scope.has_members, scope.is_qualified, scope.is_open = "members" in verbs, "qualified" in verbs, "open" in verbs
        scope.is_structural = "structural" in verbs
        scope.holds = mark.order.naming.holds if scope.has_members or "scope" in verbs else 0
        if "opaque" in verbs:
            scope.edges = (Edge(None, 0, False),)
        self.scope = scope
        self.file.scopes.append(scope)

    def give_bodies(self) -> None:
        """Members with no name of their own are those of the name beside them, or else of the phrase."""
        nameless = [scope for scope in self.file.scopes if scope.has_members and scope.owner is None]
        named = {symbol.node: symbol for symbol in reversed(self.file.symbols)} if nameless else {}
        for scope in nameless:
            self.members.add_phrase(scope.first, scope.stop, scope)
            symbol = named.get(scope.holder) if scope.holder >= 0 else None
            if symbol is not None and symbol.body is None:
                self.give_body(symbol, scope)
            elif scope.holder >= 0 and self.stops[scope.holder] == scope.stop + 1:  # a closing word follows
                self.members.add_phrase(self.firsts[scope.holder], scope.stop + 1, scope)

    def give_body(self, symbol: Symbol, scope: Scope) -> None:
        symbol.body, scope.owner = scope, symbol
        first = symbol.first
        if first is not None and first.body is None:
            first.body = scope
        elif first is not None and first.body is not None and first.body.table is not scope.table:
            first.body.edges += (Edge(scope, 0, True),)
            scope.edges += (Edge(first.body, 0, True),)

    # Names

    def key(self, token: int) -> str:
        word = (
            self.tokens.spelling(token) if self.notes[token] else self.file.text[self.starts[token] : self.ends[token]]
        )
        return intern(self.plans.lines.key(word) if self.folds else word)

    def is_missing(self, token: int) -> bool:
        """Whether a repair made a token up."""
        return self.notes[token] != 0 and self.tokens.origins[self.notes[token] - 1].how == INSERTED

    def span(self, token: int) -> tuple[int, int]:
        """Where a name is written; for one from a macro, in the macro's text."""
        if self.notes[token]:
            origin = self.tokens.origins[self.notes[token] - 1]
            if origin.how == EXPANDED:
                return origin.start, origin.end
        return self.starts[token], self.ends[token]

    def symbol(self, token: int, kind: str, node: int, scope: Scope) -> Symbol:
        symbol = Symbol(self.file, scope, self.key(token), token)
        symbol.kind, symbol.bit, symbol.node = kind, self.plans.bits[kind], node
        symbol.start, symbol.end = self.span(token)
        self.place(symbol, node)
        symbol.is_listed = not symbol.bit & self.plans.unlisted
        return symbol

    def place(self, symbol: Symbol, node: int) -> None:
        symbol.shown, symbol.low = node, self.starts[self.firsts[node]]
        symbol.high = max(symbol.low, self.ends[self.stops[node] - 1])

    def construct(self, mark: Mark) -> int:
        if mark.order.after:
            for node in self.tree.around(mark.first):
                if self.plans.heads[self.tree.productions[node]] == mark.order.after:
                    return node
        return mark.node

    def define(self, mark: Mark) -> None:
        order, token, own = mark.order, mark.first, self.scope
        if self.is_missing(token) or isinstance(self.found.at(token), Symbol):
            return
        kind = order.choices[0]
        if len(order.choices) > 1:
            kind = self.held_kind(order.choices)
        names_scope = own.has_members and own.owner is None and own.node == mark.node and not mark.slot.is_repeated
        is_outside = names_scope or order.is_outside
        scope = own.parent if is_outside and own.parent is not None else own
        symbol = self.symbol(token, kind, self.construct(mark), scope)
        while scope.parent is not None and not scope.holds & symbol.bit:
            scope = scope.parent
        while scope.parent is not None and scope.is_open:
            scope.enter(symbol)
            scope = scope.parent
        symbol.scope, symbol.is_unique, symbol.fades = scope, order.is_unique, order.fades
        symbol.is_exported = self.exports_all or scope.has_members
        if order.is_limited:
            self.limit(symbol, mark)
        self.enter(symbol, order.is_anew)
        if is_outside and own.parent is not None:
            self.name_scope(symbol, own)
        if order.type:
            self.members.typed.append((mark, symbol))
        self.found.put(token, symbol)
        self.file.symbols.append(symbol)

    def held_kind(self, kinds: tuple[str, ...]) -> str:
        return next((kind for kind in kinds if self.plans.bits[kind] & self.scope.holds), kinds[0])

    def limit(self, symbol: Symbol, mark: Mark) -> None:
        within = mark.order.naming.within
        if not within:
            symbol.seen_from = self.stops[symbol.node] if mark.order.after else symbol.token
            return
        symbol.seen_from, symbol.seen_to = len(self.kinds), 0
        for part in within:
            if self.walker.find_part(symbol.node, part):
                symbol.seen_from = min(symbol.seen_from, self.walker.first)
                symbol.seen_to = max(symbol.seen_to, self.walker.stop + 1)

    def enter(self, symbol: Symbol, is_anew: bool) -> None:
        """A second definition of a name is the same thing again, unless it is made anew or must be unique."""
        namesakes = symbol.scope.table.get(symbol.key)
        if namesakes is not None and (symbol.is_unique or not is_anew):
            for other in namesakes:
                if other.bit & self.plans.rivals[symbol.kind]:
                    self.found.tie(symbol.token, other.token)
                    if symbol.is_unique or other.is_unique:
                        symbol.clashes_with = other
                    else:
                        symbol.first = other
                    return
        symbol.scope.enter(symbol)

    def name_scope(self, symbol: Symbol, own: Scope) -> None:
        """The body of a routine that was declared ahead sees the parameters that were given there."""
        self.found.tie(symbol.token, own.first)
        self.found.tie(symbol.token, own.stop - 1)
        if symbol.first is None:
            self._bodies[symbol] = own
        elif not own.table:
            own.table = self._bodies.setdefault(symbol.first, own).table
        if own.has_members:
            self.give_body(symbol, own)
        if own.node >= 0 and own.first == self.firsts[symbol.node] and own.stop > self.stops[symbol.node]:
            self.place(symbol, own.node)

    def reference(self, token: int, kinds: int, scope: Scope) -> Reference:
        reference = Reference(self.file, scope, self.key(token), token)
        reference.kinds = kinds
        reference.start, reference.end = self.span(token)
        reference.is_plain = not self.notes[token] and self.shapes[self.kinds[token]] != KEYWORD
        self.found.put(token, reference)
        self.file.references.append(reference)
        return reference

    def words(self, first: int, stop: int) -> range:
        """The names in a phrase that is one name with its qualifiers. For any other phrase, none."""
        return range(self.first_word(first, stop), stop, 2)

    def first_word(self, first: int, stop: int) -> int:
        if stop - first == 1:
            return first
        first += self.shapes[self.kinds[first]] == JOINER
        for token in range(first, stop):
            shape, is_word = self.shapes[self.kinds[token]], (token - first) % 2 == 0
            if shape not in (NAME, KEYWORD) if is_word else shape != JOINER:
                return stop
        return first

    def path(self, mark: Mark, scope: Scope) -> Reference | None:
        """Make a reference of each name of a qualified one, and give the last."""
        order, last = mark.order, None
        for token in range(self.first_word(mark.first, mark.stop), mark.stop, 2):
            if self.found.at(token) is not None or self.is_missing(token):
                return None
            reference = self.reference(token, order.kinds if token + 1 == mark.stop else order.qualifiers, scope)
            reference.is_continued = token + 1 < mark.stop
            if last is not None:
                reference.how, reference.qualifier = MEMBER, last
            elif token > mark.first or order.is_rooted:
                reference.how = ROOTED
            elif order.is_member and (not order.may_be_plain or self.follows_separator(token)):
                reference.how = MEMBER
                self.members.typed.append((mark, reference))
            last = reference
        return last

    def follows_separator(self, token: int) -> bool:
        return token > 0 and self.shapes[self.kinds[token - 1]] == JOINER

    def stretch(self, mark: Mark) -> tuple[int, int]:
        """Where a target starts and ends in the text."""
        return self.starts[mark.first], max(self.starts[mark.first], self.ends[mark.stop - 1])

    def note_rare(self, mark: Mark) -> None:
        verbs, naming = mark.order.verbs, mark.order.naming
        if naming.lists or (naming.defines and mark.stop - mark.first > 1):
            self.list_only(mark, naming.lists or naming.defines[0])
        if "mentions" in verbs and mark.stop - mark.first == 1:
            start, end = self.span(mark.first)
            self.file.mentions.append((mark.first, start, end))
        if "global" in verbs and mark.stop - mark.first == 1:
            self._globals.append(mark)
        if naming.colour:
            self.file.colours.update(dict.fromkeys(range(mark.first, mark.stop), naming.colour))
        if "self" in verbs:
            scope = self.scope
            while scope.parent is not None and not scope.has_members:
                scope = scope.parent
            self.members.add_phrase(mark.first, mark.stop, scope if scope.has_members else None)
        if "enters" in verbs:
            scope = Scope(mark.stop, self.stops[mark.holder], None)
            self.found.tie(mark.first, scope.first)
            self.found.tie(mark.first, scope.stop - 1)
            self._entered.append((mark, scope))
            self._waiting.append(scope)

    def list_only(self, mark: Mark, kind: str) -> None:
        """Put a phrase in the outline."""
        known = self.found.at(mark.first)
        if isinstance(known, Symbol) and known.is_defined and mark.stop - mark.first == 1:
            known.is_listed = True
            return
        symbol = self.symbol(mark.first, kind, self.construct(mark), self.scope)
        symbol.start, symbol.end = self.stretch(mark)
        symbol.is_defined, symbol.is_listed, symbol.is_one_token = False, True, mark.stop - mark.first == 1
        self.file.symbols.append(symbol)

    def note_assignment(self, mark: Mark) -> None:
        use = self.found.at(mark.first)
        if isinstance(use, Reference) and use.how != MEMBER:
            symbol = self.symbol(mark.first, mark.order.naming.lists or "variable", mark.node, self.file.top)
            symbol.is_global, symbol.is_listed, symbol.use = True, False, use
            self.file.assignments.append(symbol)
