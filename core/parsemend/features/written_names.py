"""Reads the name before the cursor off the tokens as they are written, since a repair may have made it another."""

from __future__ import annotations

from bisect import bisect_left

from parsemend.grammar.name_kinds import EVERY
from parsemend.grammar.targets import ANYWHERE
from parsemend.names.graph import MEMBER, MODULE, ROOTED, Holder, Reference, Scope
from parsemend.names.marks import DIVIDER, JOINER, KEYWORD, NAME, OTHER
from parsemend.names.names import Names
from parsemend.scan.tokens import Tokens

_LONGEST_CHAIN = 50


class Written:
    """The first `count` of some tokens, which end at `offset` or before."""

    def __init__(self, names: Names, tokens: Tokens, count: int, offset: int) -> None:
        self.names, self.tokens, self.count, self.offset = names, tokens, count, offset
        self.plans, self.terminals_of = names.index.plans, names.parse.parser.reader.terminals_of
        self.token = bisect_left(names.tokens.starts, offset)  # in the repaired text
        self.scope = self._scope()

    def _scope(self) -> Scope:
        """That of the last token that was written, unless that closes it; or one that begins after it."""
        names, last = self.names, self.token - 1
        while last > 0 and names.tokens.starts[last] == names.tokens.ends[last]:
            last -= 1
        before, after = names.scope_at(max(0, last)), names.scope_at(last + 1)
        kind = names.tokens.kinds[max(0, last)]
        is_closer = self.plans.openers[kind] or self.plans.shapes[kind] == KEYWORD
        if before.stop == last + 1 and is_closer and before.parent and before is not names.file.top:
            return after
        return after if after.first > before.first else before

    def terminal(self, token: int) -> int:
        """A soft keyword counts as a name."""
        terminals = self.terminals_of(self.tokens.kinds[token]) or [0]
        return min(terminals, key=lambda kind: self.plans.shapes[kind])

    def shape(self, token: int) -> int:
        return self.plans.shapes[self.terminal(token)] if token >= 0 else DIVIDER

    @property
    def follows_separator(self) -> bool:
        return self.shape(self.count - 1) == JOINER

    def reference(self, key: str, kinds: int) -> Reference:
        reference = Reference(self.names.file, self.scope, key, self.token)
        reference.kinds = kinds
        return reference

    def member(self, kinds: int, is_module: bool) -> Reference:
        """A nameless member of what stands before the last token, which is the sign for that."""
        qualifiers = EVERY if is_module else kinds if not kinds & ~self.names.lines.kinds.containers else EVERY
        return self._name("", kinds, self.count, qualifiers, is_module, _LONGEST_CHAIN)

    def value_before(self, stop: int) -> Holder:
        return self._value(stop, EVERY, False, _LONGEST_CHAIN)

    def _name(self, key: str, kinds: int, token: int, qualifiers: int, is_module: bool, room: int) -> Reference:
        reference = self.reference(key, kinds)
        reference.is_imported = is_module
        if self.shape(token - 1) == JOINER or not key:
            reference.how, reference.qualifier = MEMBER, self._value(token - 1, qualifiers, is_module, room - 1)
            is_first = token < 2 or self.tokens.ends[token - 2] < self.tokens.starts[token - 1]
            if self.shape(token - 2) == DIVIDER or (is_first and not self._is_found(reference.qualifier)):
                reference.how, reference.qualifier = ROOTED, None
        elif is_module:
            reference.how = MODULE
        return reference

    def _is_found(self, holder: Holder) -> bool:
        return holder is not None and (
            not isinstance(holder, Reference) or bool(self.names.resolver.resolve(holder).kind)
        )

    def _value(self, stop: int, kinds: int, is_module: bool, room: int) -> Holder:
        """What the tokens before one have as members; compare `Collector.head`."""
        token = stop - 1
        while token >= 0 and room:
            terminal = self.terminal(token)
            if self._is_self(terminal):
                return self._enclosing_members()
            if self.shape(token) == NAME:
                return self._name(
                    self.names.lines.key(self.tokens.spelling(token)), kinds, token, kinds, is_module, room
                )
            if self.shape(token) != OTHER:
                return None
            opener = self.opener(token) if self.plans.openers[terminal] else token
            is_grouping = (
                opener < token
                and self.shape(opener - 1) != NAME
                and not self.plans.openers[self.terminal(max(0, opener - 1))]
            )
            token = token - 1 if is_grouping else opener - 1
        return None

    def opener(self, closer: int) -> int:
        depth, closing = 0, self.terminal(closer)
        for token in range(closer, -1, -1):
            depth += (self.terminal(token) == closing) - (self.terminal(token) == self.plans.openers[closing])
            if depth == 0:
                return token
        return 0

    def _is_self(self, terminal: int) -> bool:
        spots = self.names.lines.spots
        own = (spot for spot, naming in spots.items() if "self" in naming.verbs)
        bodies = self.plans.bnf.bodies
        return any(s.part == terminal or (s.rule == ANYWHERE and (terminal,) in bodies(int(s.part))) for s in own)

    def _enclosing_members(self) -> Scope | None:
        scope: Scope | None = self.scope
        while scope and not scope.has_members:
            scope = scope.parent
        return scope
