"""What the names of a text stand for, as plain data that can be sent to the process in which actions run."""

from __future__ import annotations

from typing import NamedTuple

from parsemend.names.definition import Definition
from parsemend.names.documentation import documentation
from parsemend.names.names import Names


class Defined(NamedTuple):
    definition: Definition  # without its node, which would bring the tree along
    construct: int  # that node's number; -1 if it is in another text


class Bindings(NamedTuple):
    by_token: dict[int, Defined]
    uses: dict[Defined, list[int]]  # tokens, other than those of definitions


def bindings_of(names: Names) -> Bindings:
    found, described = Bindings({}, {}), {}
    definitions = {symbol.token for symbol in names.file.symbols if symbol.is_defined}
    for token, name in enumerate(names.file.names_between(0, len(names.tokens), names.tokens.ends)):
        if name is None or (symbol := names.resolver.meaning_of(name)) is None:
            continue
        symbol = names.origin_of(symbol)
        if symbol not in described:
            line, column = symbol.file.lines.place(symbol.start)
            place = (symbol.file.path, line + 1, column + 1)
            definition = Definition(symbol.name, symbol.kind, *place, documentation(symbol), None)
            described[symbol] = Defined(definition, symbol.node if symbol.file is names.file else -1)
        found.by_token[token] = described[symbol]
        if token not in definitions:
            found.uses.setdefault(described[symbol], []).append(token)
    return found
