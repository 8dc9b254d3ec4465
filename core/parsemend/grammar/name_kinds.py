"""The kinds of name that a language has. A set of kinds is a number with a bit for each."""

from __future__ import annotations

from collections.abc import Iterable

from parsemend import limits
from parsemend.errors import GrammarError, fault_at, unknown_word
from parsemend.grammar.model import Literal, Name

KINDS = (
    *("variable", "constant", "parameter", "function", "method", "type", "class"),
    *("field", "property", "label", "macro", "module"),
)
COLOURS = (
    *("keyword", "operator", "string", "number", "comment", "variable", "parameter", "function"),
    *("method", "type", "class", "property", "label", "macro", "namespace"),
    *("enumMember", "decorator", "regexp", "event", "interface", "struct", "enum", "typeParameter", "modifier"),
)
"""LSP's classes of semantic tokens, and one for labels."""
EVERY = (1 << 62) - 1
_CONTAINERS = ("type", "class", "module")


class Kinds:
    def __init__(self) -> None:
        self.bits = {kind: 1 << number for number, kind in enumerate(KINDS)}
        self.looks = {kind: kind for kind in KINDS}  # which of KINDS an editor shows each as
        self._together: list[int] = []

    def add(self, name: Name | Literal, look: Name | Literal | None) -> None:
        if name.text in self.bits:
            raise fault_at(name.at, f"there is a kind '{name.text}' already")
        if len(self.bits) - len(KINDS) == limits.KINDS_OF_NAME:
            raise fault_at(name.at, f"the grammar has more than the limit of {limits.KINDS_OF_NAME} kinds of its own")
        self.looks[name.text] = self.looks[self.checked(look)] if look else "variable"
        self.bits[name.text] = 1 << len(self.bits)

    def checked(self, word: Name | Literal) -> str:
        if word.text not in self.bits:
            fault = unknown_word(word.at, "kind of name", word.text, self.bits)
            advice = f"({', '.join(self.bits)}). `names => kind {word.text}` would add it"
            raise GrammarError([fault._replace(message=f"{fault.message} {advice}")])
        return word.text

    def of(self, words: Iterable[Name | Literal]) -> int:
        return sum({self.bits[self.checked(word)] for word in words})

    def listed(self, kinds: int) -> list[str]:
        return [kind for kind, bit in self.bits.items() if kinds & bit]

    @property
    def containers(self) -> int:
        """Those that a type can be a member of."""
        return sum(bit for kind, bit in self.bits.items() if self.looks[kind] in _CONTAINERS)

    def join(self, kinds: int) -> None:
        """Names of these kinds could be taken for each other."""
        self._together.append(kinds)

    def rivals(self, kind: str) -> int:
        """The kinds with which a kind shares its names: two definitions of one name are the same, or clash."""
        bit, label = self.bits[kind], self.bits["label"]
        found = bit
        for kinds in (kinds for kinds in self._together if kinds & bit):
            found |= kinds
        return label if bit == label else found & ~label
