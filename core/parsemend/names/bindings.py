"""What the names of a text stand for, as plain data that can be sent to the process in which actions run."""

from __future__ import annotations

from typing import NamedTuple

from parsemend.names.documentation import documentation
from parsemend.names.names import Names


class Defined(NamedTuple):
    name: str
    kind: str
    path: str
    line: int
    column: int
    documentation: str
    node: int  # its construct; -1 if that is in another text


class Bindings(NamedTuple):
    by_token: dict[int, Defined]
    uses: dict[Defined, list[int]]  # tokens, other than those of definitions


def bindings_of(names: Names) -> Bindings:
    found, described = Bindings({}, {}), {}
    definitions = {symbol.token for symbol in names.file.symbols if symbol.is_defined}
    for token in sorted(names.at):
        if (symbol := names.symbol_of(token)) is None:
            continue
        symbol = origin if (origin := names.resolver.origin(symbol)).kind else symbol
        if symbol not in described:
            line, column = symbol.file.lines.place(symbol.start)
            place = (symbol.file.path, line + 1, column + 1)
            node = symbol.node if symbol.file is names.file else -1
            described[symbol] = Defined(symbol.name, symbol.kind, *place, documentation(symbol), node)
        found.by_token[token] = described[symbol]
        if token not in definitions:
            found.uses.setdefault(described[symbol], []).append(token)
    return found
