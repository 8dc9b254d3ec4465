"""The meaning of a grammar's `names` lines."""

from __future__ import annotations

from typing import NamedTuple

from parsemend.errors import Fault, GrammarError, fault_at, unknown_word
from parsemend.grammar.bnf import Bnf
from parsemend.grammar.model import Action, Name, Refinement, Target
from parsemend.grammar.targets import Spot, locate

KINDS = (
    *("variable", "constant", "parameter", "function", "method", "type", "class"),
    *("field", "property", "label", "macro", "module"),
)
_FLAGS = ("scope", "opaque", "member", "mentions", "outside", "onward", "anew", "global")


class Naming(NamedTuple):
    """All that the lines say of one spot."""

    flags: frozenset[str] = frozenset()
    defines: str = ""
    lists: str = ""
    uses: str = ""  # a kind, or "any"
    after: int = 0  # the rule at whose end a definition takes effect
    within: str = ""  # the field beside a definition in which alone it holds


class NamesLines:
    """`faults` has what is wrong with the grammar's own lines. An inherited line that does not fit is left out."""

    def __init__(self, bnf: Bnf) -> None:
        self.bnf = bnf
        self.spots: dict[Spot, Naming] = {}
        self.words: dict[str, list[str]] = {"known": [], "reserved": []}
        self.warns = False
        self.faults: list[Fault] = []
        for line in bnf.grammar.refinements["names"]:
            for target in line.targets or [None]:
                try:
                    self._read(line, target)
                except GrammarError as error:
                    fresh = [fault for fault in error.faults if fault not in self.faults]
                    self.faults += fresh if bnf.grammar.is_own(line.at) else []

    def _read(self, line: Refinement, target: Target | None) -> None:
        if target is None:
            for verb, arguments in line.actions:
                if verb.text in self.words and arguments:
                    self.words[verb.text] += [argument.text for argument in arguments]
                elif verb.text == "warn" and not arguments:
                    self.warns = True
                else:
                    raise fault_at(
                        verb.at,
                        'with nothing before the \'=>\', write one of: known "name"..., reserved "name"..., warn',
                    )
            return
        spot = locate(self.bnf, target)
        naming = self.spots.get(spot, Naming())
        for action in line.actions:
            naming = self._with(naming, action, target)
        self.spots[spot] = naming

    def _with(self, naming: Naming, action: Action, target: Target) -> Naming:
        verb, arguments = action.verb.text, action.arguments
        if verb in _FLAGS and not arguments:
            return naming._replace(flags=naming.flags | {verb})
        if verb == "uses" and not arguments:
            return naming._replace(uses="any")
        valued = ("defines", "lists", "uses", "after", "within")
        if verb not in valued + _FLAGS:
            raise GrammarError([unknown_word(action.verb.at, "names action", verb, valued + _FLAGS)])
        if verb in _FLAGS or len(arguments) != 1 or not isinstance(word := arguments[0], Name):
            raise fault_at(action.verb.at, f"'{verb}' takes {'nothing more' if verb in _FLAGS else 'one word'}")
        if verb == "after":
            return naming._replace(after=int(locate(self.bnf, Target(None, word)).part))
        if verb == "within":
            locate(self.bnf, Target(target.rule, word))
            return naming._replace(within=word.text)
        if word.text not in KINDS:
            fault = unknown_word(word.at, "kind of name", word.text, KINDS)
            raise GrammarError([fault._replace(message=f"{fault.message} ({', '.join(KINDS)})")])
        kinds = {"defines": naming.defines, "lists": naming.lists, "uses": naming.uses, verb: word.text}
        return naming._replace(defines=kinds["defines"], lists=kinds["lists"], uses=kinds["uses"])
