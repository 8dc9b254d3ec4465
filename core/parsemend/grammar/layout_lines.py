"""The meaning of a grammar's `layout` lines."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from parsemend.errors import Fault, GrammarError, fault_at, unknown_word
from parsemend.grammar.bnf import Bnf
from parsemend.grammar.model import Action, Literal, Name, Refinement, Target
from parsemend.grammar.targets import ANYWHERE, Spot, locate

BLANKS = ("tight", "spaced")
BREAKS = ("inline", "indent", "flush", "break", "wrap")
SIDED = (*BLANKS, *BREAKS, "hang", "column", "apart", "skipped")
"""The verbs that speak of the gaps beside a target."""
STYLES = ("lines", "group", "fill", "align")
FLAGS = ("keep", "rows", "enclosed")
OPERAND, ARGUMENT = "operand", "argument"
ALL_BLANKS = 1000

_FORMS = {
    "hang": "a number from 0 to 9, 'out' or 'aligned'",
    "apart": "a number from 1 to 9, and perhaps 'before', 'after' or 'unlike'",
    "column": "nothing more, or 'single'",
    "skipped": "a string or 'none', and perhaps 'always'",
    "wrap": "'before' or 'after'",
}
_CONDITIONS = "'to TOKEN', 'in RULE', 'as operand' or 'as argument'"
_MANNERS = {"hang": ("out", "aligned"), "apart": ("unlike",), "column": ("single",), "skipped": ("always",)}
_SETTINGS = (
    "width N, indent N, tabs, spaces, blanks N, blanks all, comments N, comments keep, comments column, "
    "comments block, breaks keep, breaks derive, habits follow, habits ignore"
)


class Override(NamedTuple):
    verb: str
    line: int  # its number among the layout lines, since later ones win
    before: bool = True
    after: bool = True
    number: int = 0  # of blank lines, or of levels
    manner: str = ""
    mark: str = ""  # of `skipped`
    to: int = ANYWHERE  # it holds only if this token follows
    within: int = ANYWHERE  # and only somewhere inside this rule
    standing: str = ""  # and only where the target is the operator of an operation that is an OPERAND or an ARGUMENT


class Statement(NamedTuple):
    """What one line says of one of its targets."""

    target: Target
    spot: Spot
    overrides: list[Override]


class LayoutLines:
    """`faults` has what is wrong with the grammar's own lines. An inherited line that does not fit is left out."""

    def __init__(self, bnf: Bnf, lines: Sequence[Refinement] | None = None) -> None:
        """By default, the grammar's lines."""
        self.bnf = bnf
        self.width, self.indent, self.tabs, self.blanks = 100, 2, False, 1
        self.keep_breaks, self.follows_habits = False, True
        self.comments, self.comment_blanks = "", 1  # keep, column or block; the least distance from the code
        self.statements: list[Statement] = []
        self.overrides: dict[Spot, list[Override]] = {}
        self.faults: list[Fault] = []
        for number, line in enumerate(bnf.grammar.refinements["layout"] if lines is None else lines):
            try:
                self._read(number, line)
            except GrammarError as error:
                self.faults += error.faults if bnf.grammar.is_own(line.at) else []

    @property
    def settings(self) -> tuple[object, ...]:
        spacing = (self.width, self.indent, self.tabs, self.blanks, self.comments, self.comment_blanks)
        return (*spacing, self.keep_breaks, self.follows_habits)

    def at(self, rule: int, symbol: int, field: str) -> list[Override]:
        spots = (Spot(ANYWHERE, symbol), Spot(rule, symbol), Spot(rule, field))
        found = [override for spot in spots for override in self.overrides.get(spot, ())]
        return sorted(found, key=lambda override: override.line)

    def _read(self, number: int, line: Refinement) -> None:
        if not line.targets:
            for action in line.actions:
                self._setting(action)
            return
        overrides = [self._override(action, number) for action in line.actions]
        for target in line.targets:
            spot = locate(self.bnf, target)
            token = spot.rule == ANYWHERE and isinstance(spot.part, int) and spot.part < self.bnf.terminals
            if token and (listy := [o.verb for o in overrides if o.verb in STYLES + FLAGS]):
                message = f"this line can never apply: '{listy[0]}' is for a list or a rule, and this is a token"
                raise GrammarError([Fault(target.at, message, "never-applies", fatal=False)])
            self.overrides.setdefault(spot, []).extend(overrides)
            self.statements.append(Statement(target, spot, overrides))

    def _setting(self, action: Action) -> None:
        words = [argument.text for argument in action.arguments]
        match action.verb.text, words:
            case "width", _:
                self.width = _number(action, 1, 10_000)
            case "indent", _:
                self.indent = _number(action, 1, 16)
            case "blanks", _:
                self.blanks = ALL_BLANKS if words == ["all"] else _number(action, 0, ALL_BLANKS - 1)
            case "tabs" | "spaces" as kind, []:
                self.tabs = kind == "tabs"
            case "comments", ["keep" | "column" | "block" as way]:
                self.comments = way
            case "comments", [word] if word.isdigit():
                self.comments, self.comment_blanks = "", _number(action, 1, 16)
            case "breaks", ["keep" | "derive" as way]:
                self.keep_breaks = way == "keep"
            case "habits", ["follow" | "ignore" as way]:
                self.follows_habits = way == "follow"
            case _:
                raise fault_at(action.verb.at, f"with nothing before the '=>', write one of: {_SETTINGS}")

    def _override(self, action: Action, line: int) -> Override:
        verb, rest = action.verb.text, list(action.arguments)
        if verb not in SIDED + STYLES + FLAGS:
            raise GrammarError([unknown_word(action.verb.at, "layout", verb, (*SIDED, *STYLES, *FLAGS))])
        if verb not in SIDED:
            if rest:
                raise fault_at(rest[0].at, f"'{verb}' takes nothing more")
            return Override(verb, line)
        override = _with_value(action, Override(verb, line), rest)
        while rest:
            word = rest.pop(0)
            keyword = word.text if isinstance(word, Name) else ""
            if keyword in ("before", "after") and verb != "skipped" and override.before == override.after:
                override = override._replace(before=keyword == "before", after=keyword == "after")
            elif keyword in _MANNERS.get(verb, ()) and verb != "hang":
                override = override._replace(manner=keyword)
            elif keyword == "to" and rest:
                override = override._replace(before=False, after=True, to=self._symbol(rest.pop(0), is_rule=False))
            elif keyword == "as" and rest and rest[0].text in (OPERAND, ARGUMENT):
                override = override._replace(standing=rest.pop(0).text)
            elif keyword == "in" and rest:
                override = override._replace(within=self._symbol(rest.pop(0), is_rule=True))
            else:
                form = _FORMS.get(verb, "only 'before' or 'after'")
                raise fault_at(word.at, f"'{verb}' takes {form}; then perhaps {_CONDITIONS}")
        if verb in ("hang", "column", "wrap") and override.before and override.after:
            return override._replace(after=False)
        return override

    def _symbol(self, named: Name | Literal, is_rule: bool) -> int:
        symbol = locate(self.bnf, Target(None, named)).part
        if not isinstance(symbol, int) or (symbol >= self.bnf.terminals) != is_rule:
            raise fault_at(named.at, "'in' takes a rule" if is_rule else "'to' takes a token")
        return symbol


def _with_value(action: Action, override: Override, rest: list[Name | Literal]) -> Override:
    """Takes the first of the arguments, if the verb needs one."""
    verb = override.verb
    if verb not in ("hang", "apart", "skipped"):
        return override
    value = rest.pop(0) if rest else action.verb
    if verb == "skipped" and (isinstance(value, Literal) or value.text == "none"):
        return override._replace(mark=value.text if isinstance(value, Literal) else "")
    if verb == "hang" and value.text in _MANNERS[verb]:
        return override._replace(manner=value.text)
    if verb != "skipped" and value.text in map(str, range(verb == "apart", 10)):
        return override._replace(number=int(value.text))
    raise fault_at(action.verb.at, f"'{verb}' takes {_FORMS[verb]}")


def _number(action: Action, least: int, most: int) -> int:
    text = action.arguments[0].text if len(action.arguments) == 1 else ""
    if not (text.isascii() and text.isdigit() and len(text) < 9 and least <= int(text) <= most):
        raise fault_at(action.verb.at, f"'{action.verb.text}' takes one number from {least} to {most}")
    return int(text)
