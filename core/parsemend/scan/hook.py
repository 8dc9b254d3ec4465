"""A language's own scan: Python that tells tokens apart, and inserts others, where patterns cannot."""

from __future__ import annotations

from collections.abc import Callable

from parsemend.errors import ParsemendError
from parsemend.grammar.bnf import Bnf
from parsemend.scan.scanner import Scanner
from parsemend.scan.tokens import SUPPLIED, Origin, Tokens


class Symbols:
    """The tokens of a text, as a hook's `scan` function gets them. They may hold any errors.

    A token's name is that of its declaration; a literal's is its text. The last token is the end, named "".
    """

    def __init__(self, text: str, names: list[str], texts: list[str], starts: list[int]) -> None:
        self.text, self.names, self.texts, self.starts = text, names, texts, starts
        self._retagged: dict[int, str] = {}
        self._inserted: dict[int, list[str]] = {}

    def __len__(self) -> int:
        return len(self.names)

    def retag(self, index: int, name: str) -> None:
        """Make a token another. For a variant this is a preference, which the parser overrules if it must."""
        self._retagged[index] = name

    def insert(self, index: int, name: str) -> None:
        """Put a token with no text before the one at `index`."""
        self._inserted.setdefault(index, []).append(name)


class Hook:
    def __init__(self, bnf: Bnf, scanner: Scanner, scan: Callable[[Symbols], None]) -> None:
        self.bnf, self.scanner, self.scan = bnf, scanner, scan
        self.names = ["", *(s.text if s.name.startswith('"') else s.name for s in bnf.symbols[1 : bnf.terminals])]
        self.numbers = {name: kind for kind, name in enumerate(self.names)}
        self.overlaps: dict[tuple[int, int], int] = {}  # by the token as written and its variant; -1 for any token
        for written, variant, overlap in scanner.lexicon.variants:
            self.overlaps[written, variant] = overlap
            self.overlaps.setdefault((-1, variant), overlap)

    def _number(self, name: str) -> int:
        if not self.numbers.get(name):
            raise ParsemendError(f"the language's hook asks for the token {name!r}, which its grammar does not have")
        return self.numbers[name]

    def _as_scanned(self, tokens: Tokens, index: int, known: dict[str, int]) -> int:
        """The tokens may have been through here before."""
        text, kind, symbols = tokens.spelling(index), tokens.kinds[index], len(self.bnf.symbols)
        if not text or text not in known:
            known[text] = self.scanner.kind_of(text) or kind
        return known[text] if known[text] < symbols else self.scanner.lexicon.overlaps[known[text] - symbols][0]

    def apply(self, tokens: Tokens, again: bool = False) -> Tokens:
        """The tokens as the hook would have them. `exact` also has its very choices and the grammar's inserts.

        The hook does not see the tokens that have no text. With `again` it adds none either, since it has had its say.
        """
        indices = [i for i in range(len(tokens)) if tokens.is_written(i) or tokens.spelling(i)]
        known: dict[str, int] = {}
        kinds = [self._as_scanned(tokens, index, known) for index in indices]
        symbols = Symbols(
            tokens.text,
            [self.names[k] for k in kinds],
            [tokens.spelling(i) for i in indices],
            [tokens.starts[i] for i in indices],
        )
        self.scan(symbols)
        result = tokens.emptied()
        result.exact = []
        supplied, inserts = result.note(Origin(SUPPLIED, "")), self.bnf.inserts
        for place, (index, kind) in enumerate(zip(indices, kinds, strict=True)):
            for kept in range(indices[place - 1] + 1 if place else 0, index):
                result.exact.append((tokens.kinds[kept], len(result.kinds)))
                result.append(tokens.kinds[kept], tokens.starts[kept], tokens.ends[kept], tokens.notes[kept])
            for extra in map(self._number, symbols._inserted.get(place, ())):
                if extra in inserts or not again:
                    result.exact.append((extra, len(result.kinds)))
                if extra not in inserts and not again:
                    result.append(extra, tokens.starts[index], tokens.starts[index], supplied)
            chosen = self._number(symbols._retagged[place]) if place in symbols._retagged and kind else kind
            result.exact += [(chosen, len(result.kinds))] * bool(kind)
            judged = self.overlaps.get((kind, chosen)) or self.overlaps.get((-1, chosen), chosen)
            result.append(judged, tokens.starts[index], tokens.ends[index], tokens.notes[index])
        return result
