"""The meaning of a grammar's `layout` lines."""

from __future__ import annotations

from typing import NamedTuple

from parsemend.errors import Fault, GrammarError, fault_at, unknown_word
from parsemend.grammar.bnf import Bnf
from parsemend.grammar.model import Action, Refinement
from parsemend.grammar.targets import ANYWHERE, Spot, locate

SIDED = ("tight", "spaced", "inline", "indent", "flush")
STYLES = ("lines", "group", "fill", "align")
FLAGS = ("keep", "rows", "enclosed")
ALL_BLANKS = 1000


class Override(NamedTuple):
    verb: str
    before: bool = True
    after: bool = True
    blank_lines: int = 0


class LayoutLines:
    """`faults` has what is wrong with the grammar's own lines. An inherited line that does not fit is left out."""

    def __init__(self, bnf: Bnf) -> None:
        self.bnf = bnf
        self.width, self.indent, self.tabs, self.blanks, self.keep_comments = 100, 2, False, 1, False
        self.keep_breaks = False
        self.overrides: dict[Spot, list[tuple[int, Override]]] = {}  # each with its line's number, since later ones win
        self.faults: list[Fault] = []
        for number, line in enumerate(bnf.grammar.refinements["layout"]):
            try:
                self._read(number, line)
            except GrammarError as error:
                self.faults += error.faults if bnf.grammar.is_own(line.at) else []

    def at(self, rule: int, symbol: int, field: str) -> list[Override]:
        spots = (Spot(ANYWHERE, symbol), Spot(rule, symbol), Spot(rule, field))
        found = [entry for spot in spots for entry in self.overrides.get(spot, ())]
        return [override for _, override in sorted(found, key=lambda entry: entry[0])]

    def _read(self, number: int, line: Refinement) -> None:
        if not line.targets:
            for action in line.actions:
                self._setting(action)
            return
        overrides = [_override(action) for action in line.actions]
        for target in line.targets:
            spot = locate(self.bnf, target)
            token = spot.rule == ANYWHERE and isinstance(spot.part, int) and spot.part < self.bnf.terminals
            if token and (listy := [o.verb for o in overrides if o.verb in STYLES + FLAGS]):
                message = f"this line can never apply: '{listy[0]}' is for a list or a rule, and this is a token"
                raise GrammarError([Fault(target.at, message, "never-applies", fatal=False)])
            self.overrides.setdefault(spot, []).extend((number, override) for override in overrides)

    def _setting(self, action: Action) -> None:
        words = [argument.text for argument in action.arguments]
        match action.verb.text, words:
            case "width", _:
                self.width = _number(action, 1, 10_000)
            case "indent", _:
                self.indent = _number(action, 1, 16)
            case "blanks", _:
                self.blanks = ALL_BLANKS if words == ["all"] else _number(action, 0, ALL_BLANKS - 1)
            case "tabs", []:
                self.tabs = True
            case "comments", ["keep"]:
                self.keep_comments = True
            case "breaks", ["keep" | "derive" as way]:
                self.keep_breaks = way == "keep"
            case _:
                settings = "width N, indent N, tabs, blanks N, blanks all, comments keep, breaks keep, breaks derive"
                raise fault_at(action.verb.at, f"with nothing before the '=>', write one of: {settings}")


def _number(action: Action, least: int, most: int) -> int:
    text = action.arguments[0].text if len(action.arguments) == 1 else ""
    if not (text.isascii() and text.isdigit() and len(text) < 9 and least <= int(text) <= most):
        raise fault_at(action.verb.at, f"'{action.verb.text}' takes one number from {least} to {most}")
    return int(text)


def _override(action: Action) -> Override:
    verb, words = action.verb.text, [argument.text for argument in action.arguments]
    if verb == "apart":
        return Override(verb, blank_lines=_number(action, 1, 9))
    if verb not in SIDED + STYLES + FLAGS:
        raise GrammarError([unknown_word(action.verb.at, "layout", verb, (*SIDED, *STYLES, *FLAGS, "apart"))])
    if words and (verb not in SIDED or words not in (["before"], ["after"])):
        allowed = "only 'before' or 'after'" if verb in SIDED else "nothing more"
        raise fault_at(action.arguments[0].at, f"'{verb}' takes {allowed}")
    return Override(verb, words != ["after"], words != ["before"])
