"""Texts that have two readings under `method glr`, for `parsemend tables --list ambiguities`."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from itertools import islice

from parsemend.grammar.bnf import END
from parsemend.language import Language
from parsemend.parse.generalised import AGAINST_RULES, BY_RULES, Generalised
from parsemend.parse.knots import Knots
from parsemend.parse.shortest_ending import Completer
from parsemend.parse.tree import Derivation, Tree
from parsemend.scan.arrays import Ints, zeros
from parsemend.scan.tokens import Tokens
from parsemend.tables.actions import fill_rows
from parsemend.tables.ambiguity import Explorer
from parsemend.tables.lalr import build_lalr

_MOST_EXPLORED = 200


def ambiguities(language: Language) -> Iterator[str]:
    if language.tables.method != "glr":
        yield "(under this method no text has two readings)"
        return
    states, lookaheads = build_lalr(language.sets)
    rows = fill_rows(states, lookaheads)
    explorer, shown = Explorer(language.sets, states, rows), set[tuple[int, ...]]()
    kinds = {(c.shift, *c.reductions): c for c in reversed(rows.conflicts) if not c.declared}
    for conflict in islice(reversed(kinds.values()), _MOST_EXPLORED):
        path, witness, _ = explorer.explore(conflict)
        text = _finished(language, [*language.sets.shortest_text(path), *witness]) if witness else None
        if text and tuple(text) not in shown:
            shown.add(tuple(text))
            yield from _readings(language, text)
    yield f"{len(shown)} found, from {min(len(kinds), _MOST_EXPLORED)} of {len(kinds)} kinds of conflict"


def _finished(language: Language, beginning: list[int]) -> Ints | None:
    kinds, stack = array("i", [kind for kind in beginning if kind != END]), language.parser.start()
    if stack.run(kinds, 0, len(kinds)) < len(kinds):
        return None
    return kinds + array("i", [*Completer(language.parser).terminals(stack), END])


def _readings(language: Language, kinds: Ints) -> Iterator[str]:
    parser, symbols = language.parser, language.bnf.symbols
    tokens = Tokens("", kinds, zeros(len(kinds)), zeros(len(kinds)), array("i"), array("i"))
    yield " ".join(symbols[kind].text or symbols[kind].name for kind in kinds[:-1])
    for label, order in (("is read as:", BY_RULES), ("and not as:", AGAINST_RULES)):
        if productions := Generalised(parser.program, parser.open_lists, order).run(kinds):
            tree = parser.tree(tokens, Derivation(productions, Knots()))
            yield f"  {label} {_bracketed(tree, tree.root)}"


def _bracketed(tree: Tree, child: int) -> str:
    symbol = tree.bnf.symbols[tree.symbol(child)]
    if child < 0:
        return symbol.text or symbol.name
    return f"{symbol.name}[{' '.join(_bracketed(tree, part) for part, _ in tree.parts(child))}]"
