"""The meaning of a grammar's `names` lines."""

from __future__ import annotations

import re
from functools import cached_property

from parsemend.errors import Fault, GrammarError, fault_at, unknown_word
from parsemend.grammar.bnf import Bnf
from parsemend.grammar.model import Action, Literal, Name, Refinement, Target
from parsemend.grammar.name_kinds import EVERY, Kinds
from parsemend.grammar.naming import OF_DEFINITIONS, Naming, with_action
from parsemend.grammar.targets import ANYWHERE, Spot, locate, parts_of

SWITCHES = ("warn", "shared", "cycles", "library", "unspaced")
WORD_LISTS = ("reserved", "provided", "fixed", "import", "separator")
OTHER_SETTINGS = ("known", "kind", "together")
_SEPARATORS = (".", "::")
_PLACEHOLDERS = ("{path}", "{module}", "{name}")


class NamesLines:
    """`faults` has what is wrong with the grammar's own lines. An inherited line that does not fit is left out."""

    def __init__(self, bnf: Bnf) -> None:
        self.bnf, self.kinds = bnf, Kinds()
        self.spots: dict[Spot, Naming] = {}
        self.switches: set[str] = set()
        self.words: dict[str, list[str]] = {verb: [] for verb in WORD_LISTS}
        self.known: dict[str, int] = {}  # each with the kinds that it can stand for
        self.faults: list[Fault] = []
        self._targets: dict[Spot, Target] = {}
        lines = bnf.grammar.refinements["names"]
        for line in sorted(lines, key=lambda line: all(action.verb.text != "kind" for action in line.actions)):
            for target in line.targets or [None]:
                try:
                    self._read(line, target)
                except GrammarError as error:
                    self._note(error.faults)
        self.verbs = {verb for naming in self.spots.values() for verb in naming.verbs}
        self.separators = self.words["separator"] or list(_SEPARATORS)
        label = self.kinds.bits["label"]
        self.any_kind = EVERY & ~label if any(naming.uses == label for naming in self.spots.values()) else EVERY
        for spot, naming in self.spots.items():
            self._note(self._idle(self._targets[spot], naming))
            if naming.uses or "uses" in naming.verbs:
                self.kinds.join(naming.uses or self.any_kind)

    def _note(self, faults: list[Fault]) -> None:
        self.faults += [fault for fault in faults if fault not in self.faults and self.bnf.grammar.is_own(fault.at)]

    def _read(self, line: Refinement, target: Target | None) -> None:
        if target is None:
            for action in line.actions:
                self._set(action)
            return
        spot = locate(self.bnf, target)
        naming = self.spots.get(spot, Naming())
        for action in line.actions:
            naming = with_action(naming, action, target, self.bnf, self.kinds)
        self.spots[spot], self._targets[spot] = naming, target

    def _set(self, action: Action) -> None:
        verb, words = action.verb.text, action.arguments
        match verb, words:
            case _, () if verb in SWITCHES:
                self.switches.add(verb)
            case "known" | "reserved", (*names, Name("as"), Name() as kind) if names:
                self.known |= dict.fromkeys((name.text for name in names), self.kinds.of([kind]))
                self.words["reserved"] += [name.text for name in names if verb == "reserved"]
            case _, (_, *_) if verb in WORD_LISTS:
                self.words[verb] += map(_template, words) if verb == "import" else (word.text for word in words)
            case "known", (_, *_):
                self.known |= dict.fromkeys((word.text for word in words), EVERY)
            case "kind", (*names, Name("as"), look) if names:
                for name in names:
                    self.kinds.add(name, look)
            case "kind", (_, *_):
                for name in words:
                    self.kinds.add(name, None)
            case "together", (_, _, *_):
                self.kinds.join(self.kinds.of(words))
            case _ if verb in SWITCHES + WORD_LISTS + OTHER_SETTINGS:
                wanted = "nothing more" if verb in SWITCHES else "kinds" if verb in ("kind", "together") else "strings"
                raise fault_at(action.verb.at, f"'{verb}' takes {wanted}")
            case _:
                settings = sorted(SWITCHES + WORD_LISTS + OTHER_SETTINGS)
                fault = unknown_word(action.verb.at, "names setting", verb, settings)
                advice = f"With nothing before the '=>', write one of: {', '.join(settings)}"
                raise GrammarError([fault._replace(message=f"{fault.message}\n{advice}")])

    def _idle(self, target: Target, naming: Naming) -> list[Fault]:
        """An action that needs another one beside it."""
        needs = {verb: {"defines"} for verb in (*OF_DEFINITIONS, "type")}
        needs |= {
            "open": {"scope", "members"},
            "qualified": {"members"},
            "structural": {"members"},
            "through": {"uses"},
        }
        needs |= {"fades": {"defines", "imports", "selects", "alias"}, "rooted": {"uses", "imports"}}
        reasons = [
            f"'{verb}' needs {' or '.join(map(repr, sorted(others)))} for the same target"
            for verb, others in needs.items()
            if verb in naming.verbs and not others & naming.verbs
        ]
        if "alias" in naming.verbs and not self.verbs & {"imports", "selects"}:
            reasons.append("'alias' needs a line with 'imports'")
        return [Fault(target.at, f"this line can never apply: {why}", "never-applies", fatal=False) for why in reasons]

    def key(self, word: str) -> str:
        """What two spellings of one name have in common."""
        return self.bnf.fold("".join(word.split()) if "unspaced" in self.switches else word)

    @cached_property
    def predefined(self) -> dict[str, tuple[str, int]]:
        """By its key, the spelling and the kinds of each name that is defined everywhere."""
        words = dict.fromkeys(self.words["reserved"], EVERY) | self.known
        return {self.key(word): (word, kinds) for word, kinds in words.items()}

    def qualifiers(self, naming: Naming) -> int:
        """The kinds of name that can stand before a separator in a target. Only a container has types."""
        containers = self.kinds.containers
        return naming.through or (containers if naming.uses and not naming.uses & ~containers else self.any_kind)

    @cached_property
    def rules_with_members(self) -> set[int]:
        """Those of which a part is a scope of members with no name of its own."""
        spots = [spot for spot, naming in self.spots.items() if "members" in naming.verbs]
        named = {spot.rule for spot, naming in self.spots.items() if naming.defines or "package" in naming.verbs}
        bodies = {spot.part for spot in spots if spot.rule == ANYWHERE} - named
        owners = {spot.rule for spot in self.spots if spot.rule != ANYWHERE}
        with_bodies = {rule for rule in owners if any(symbol in bodies for symbol, _ in parts_of(self.bnf, rule))}
        return {spot.rule for spot in spots} | with_bodies

    @cached_property
    def imports_files(self) -> bool:
        return any(naming.imports == "file" for naming in self.spots.values())

    @cached_property
    def imports_modules(self) -> bool:
        by_name = any(naming.imports == "module" for naming in self.spots.values())
        return by_name or "implements" in self.verbs or ("selects" in self.verbs and not self.imports_files)

    @cached_property
    def is_shared(self) -> bool:
        """Whether a file sees the others without importing them."""
        return "shared" in self.switches or ("package" in self.verbs and not self.imports_files)

    @property
    def needs_all_files(self) -> bool:
        """Whether a name can lead to a file whose path is not written."""
        return self.is_shared or self.imports_modules

    @property
    def spans_files(self) -> bool:
        return self.needs_all_files or self.imports_files

    @property
    def has_errors(self) -> bool:
        """Whether names can be at fault in a text, even if no one asks for the undefined ones."""
        return "warn" in self.switches or "unique" in self.verbs or self.imports_files or self.imports_modules


def _template(word: Name | Literal) -> str:
    found = re.findall(r"\{\w+\}", word.text)
    if not found or not set(found) <= set(_PLACEHOLDERS):
        raise fault_at(word.at, f"write an import as the language does, with some of {', '.join(_PLACEHOLDERS)}")
    return word.text
