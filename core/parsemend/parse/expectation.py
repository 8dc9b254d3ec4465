"""What a recogniser can take next, for a contextual scan and for completion."""

from __future__ import annotations

from functools import cache

from parsemend.grammar.bnf import END
from parsemend.parse.recogniser import Program, Stack
from parsemend.tables.build import Tables

_ANYTHING = -1


def _bits(row: memoryview) -> int:
    return sum(1 << kind for kind, entry in enumerate(row) if entry)


class Expectations:
    def __init__(self, program: Program, tables: Tables) -> None:
        self.program, width = program, program.width
        actions, pairs = memoryview(tables.automaton.actions), memoryview(tables.pairs)
        self.in_state = cache(lambda state: _bits(actions[state * width : (state + 1) * width]))
        self.after_kind = cache(lambda kind: _bits(pairs[kind * width : (kind + 1) * width]))

    def after(self, stack: Stack) -> Expectation:
        return Expectation(self, stack.copy())


class Expectation:
    """After an error, the last token alone says what can come next."""

    def __init__(self, sets: Expectations, stack: Stack) -> None:
        self.sets, self.stack, self.trial = sets, stack, Stack(sets.program)
        self.is_sound, self.previous = True, END

    def hopes(self) -> int:
        stack, sets = self.stack, self.sets
        if not self.is_sound:
            return self._after_previous()
        if stack.lines is not None and stack.lines.pending >= 0:  # the state is not known until the indentation is read
            return _ANYTHING
        kinds = sets.in_state(stack.states[stack.top])
        for rival in stack.rivals:
            kinds |= sets.in_state(rival.states[rival.top])
        return kinds

    def _after_previous(self) -> int:
        return self.sets.after_kind(self.previous) if self.previous < self.sets.program.width else _ANYTHING

    def accepts(self, kind: int) -> bool:
        if not self.is_sound:
            return bool(self._after_previous() >> kind & 1)
        self.trial.take(self.stack)
        return self.trial.feed(kind)

    def feed(self, kind: int) -> None:
        self.is_sound, self.previous = self.is_sound and self.stack.feed(kind), kind

    def copy(self) -> Expectation:
        twin = self.sets.after(self.stack)
        twin.is_sound, twin.previous = self.is_sound, self.previous
        return twin
