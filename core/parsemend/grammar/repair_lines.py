"""The meaning of a grammar's `repair` lines."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from parsemend.errors import Fault, GrammarError, fault_at, unknown_word
from parsemend.grammar.bnf import Bnf
from parsemend.grammar.model import Action, Atom, Literal, Name, Refinement, written
from parsemend.grammar.regex import checked_for_re, for_re
from parsemend.grammar.sets import Sets


class PairAction(NamedTuple):
    """What to do at an illegal pair: take `removed` tokens away at `offset` from the next, and put `added` there."""

    offset: int
    removed: int
    added: tuple[int, ...]
    message: str = ""
    asks: bool = False  # it may change the meaning, so it is never applied unasked


class Dialect(NamedTuple):
    pattern: str  # in the syntax of `re`
    name: str


class Rewrite(NamedTuple):
    pattern: str  # in the syntax of `re`
    template: str
    message: str
    asks: bool

    def result(self, groups: Sequence[str | None]) -> str:
        """The first of the groups is the whole match."""
        return re.sub(r"\\([0-9])", lambda group: groups[int(group[1])] or "", self.template)


class RepairLines:
    """`faults` has what is wrong with the grammar's own lines. An inherited line that does not fit is left out."""

    def __init__(self, sets: Sets) -> None:
        self.sets, self.bnf = sets, sets.bnf
        self.pairs: dict[tuple[int, int], PairAction] = {}
        self.rewrites: list[Rewrite] = []
        self.dialects: list[Dialect] = []
        self.faults: list[Fault] = []
        for line in self.bnf.grammar.refinements["repair"]:
            try:
                self._read(line)
            except GrammarError as error:
                self.faults += error.faults if self.bnf.grammar.is_own(line.at) else []

    def _read(self, line: Refinement) -> None:
        action, *rest = line.actions
        extras = {extra.verb.text: extra for extra in rest}
        if len(extras) < len(rest) or extras.keys() - {"say", "ask"} or ("ask" in extras and extras["ask"].arguments):
            raise fault_at(rest[-1].verb.at, 'a repair has one action, and may end with: , say "a message", ask')
        message, asks = _string(extras["say"]) if "say" in extras else "", "ask" in extras
        if any(target.rule for target in line.targets):
            raise fault_at(line.at, "a repair line speaks of tokens, not of parts of rules")
        parts = [target.part for target in line.targets]
        if action.verb.text in ("write", "dialect"):
            if len(parts) != 1 or isinstance(parts[0], Name):
                raise fault_at(line.at, f"'{action.verb.text}' needs one string or /pattern/ before the '=>'")
            pattern = checked_for_re(parts[0], for_re(parts[0], self.bnf.caseless))
            if action.verb.text == "dialect":
                self.dialects.append(Dialect(pattern.pattern, _string(action)))
                return
            if any(int(group) > pattern.groups for group in re.findall(r"\\([0-9])", _string(action))):
                raise fault_at(action.arguments[0].at, f"the pattern has only {pattern.groups} groups")
            self.rewrites.append(Rewrite(pattern.pattern, _string(action), message, asks))
            return
        found = self._pair_action(action)._replace(message=message, asks=asks)
        if len(parts) != 2:
            raise fault_at(line.at, f"'{action.verb.text}' needs two tokens before the '=>': the current and the next")
        current, following = (terminal(self.bnf, part) for part in parts)
        self._check(line, current, following, found)
        self.pairs[current, following] = found

    def _pair_action(self, action: Action) -> PairAction:
        verb, arguments = action.verb, list(action.arguments)
        if verb.text not in ("skip", "insert", "replace"):
            verbs = ("skip", "insert", "replace", "write", "dialect")
            raise GrammarError([unknown_word(verb.at, "repair", verb.text, verbs)])
        sided = verb.text != "insert" and arguments and written(arguments[0]) in ("current", "next")
        offset = -(arguments.pop(0).text == "current") if sided else 0
        if (verb.text == "skip") == bool(arguments) or (verb.text == "replace" and not sided):
            forms = "skip, skip current, insert TOKEN, replace current TOKEN, replace next TOKEN"
            raise fault_at(verb.at, f"write one of: {forms}")
        return PairAction(offset, int(verb.text != "insert"), tuple(terminal(self.bnf, a) for a in arguments))

    def _check(self, line: Refinement, current: int, following: int, action: PairAction) -> None:
        def legal(left: int, right: int) -> bool:
            return bool(self.sets.follow[left] >> right & 1)

        names = [self.bnf.symbols[kind].name for kind in (current, following)]
        if legal(current, following):
            message = f"this repair can never apply: {names[1]} may follow {names[0]}, so the pair is no error"
            raise GrammarError([Fault(line.at, message, "never-applies", fatal=False)])
        if action.added and action.offset == 0 and not legal(current, action.added[0]):
            added = self.bnf.symbols[action.added[0]].name
            message = f"this repair can never succeed: {added} cannot follow {names[0]} either"
            raise GrammarError([Fault(line.at, message, "never-applies", fatal=False)])


def _string(action: Action) -> str:
    if len(action.arguments) != 1 or not isinstance(action.arguments[0], Literal):
        raise fault_at(action.verb.at, f"'{action.verb.text}' takes one string")
    return action.arguments[0].text


def terminal(bnf: Bnf, atom: Atom) -> int:
    """The terminal that a directive names."""
    found = bnf.find(atom)
    if found is not None and found < bnf.terminals:
        return found
    if found is not None:
        raise fault_at(atom.at, f"'{atom.text}' is a rule, but a token is needed here")
    if isinstance(atom, Name):
        raise GrammarError([unknown_word(atom.at, "token", atom.text, bnf.grammar.tokens)])
    raise GrammarError([Fault(atom.at, f"no rule uses {written(atom)}", "never-applies", fatal=False)])
