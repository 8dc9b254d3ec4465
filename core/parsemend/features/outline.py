"""The outline of a text. outline.pxd has the C types."""

from __future__ import annotations

from parsemend.names.graph import File, Symbol
from parsemend.scan.arrays import Growing

DEEPEST = 50
MOST_ENTRIES = 50_000
LONGEST_NAME = 200


class Outline:
    """Its entries as columns, each entry before those within it.

    `offsets` has four for each: the start and the end of its construct, and of its name. `kinds` has the number that
    `numbers` gives its kind of name. `closings` says how many entries end before the next begins, itself among them.
    """

    def __init__(self, file: File, numbers: dict[str, int]) -> None:
        self.names: list[str] = []
        self.fill(listed(file), numbers)

    def fill(self, symbols: list[Symbol], numbers: dict[str, int]) -> None:
        kinds, closings, offsets = Growing(), Growing(), Growing()
        path: list[Symbol] = []
        for symbol in symbols[:MOST_ENTRIES]:
            depth = len(path)
            while path and not holds(path[len(path) - 1], symbol):
                path.pop()
            if len(path) < DEEPEST:
                if self.names:
                    closings.add(depth - len(path))
                path.append(symbol)
                self.names.append(symbol.label or "")
                kinds.add(numbers[symbol.kind])
                offsets.add(symbol.low)
                offsets.add(symbol.high)
                offsets.add(symbol.start if has_own_name(symbol) else symbol.low)
                offsets.add(symbol.end if has_own_name(symbol) else symbol.low)
        if self.names:
            closings.add(len(path))
        self.kinds, self.closings, self.offsets = kinds.finished(), closings.finished(), offsets.finished()


def holds(outer: Symbol, inner: Symbol) -> bool:
    """Of two in the order of the outline."""
    return outer.high >= inner.high and (outer.low != inner.low or outer.high != inner.high)


def has_own_name(symbol: Symbol) -> bool:
    """Or else its name is in a macro's text."""
    return symbol.low <= symbol.start <= symbol.end <= symbol.high


def listed(file: File) -> list[Symbol]:
    """The symbols that have an entry, in order, each with its label."""
    found: list[Symbol] = []
    last, is_in_order = None, True
    for symbol in file.symbols:
        if symbol.is_listed and symbol.label is None:
            symbol.label = _label(symbol)
        if symbol.is_listed and symbol.label:
            if last is not None and symbol.low <= last.low and _turn(symbol) < _turn(last):
                is_in_order = False
            found.append(symbol)
            last = symbol
    return found if is_in_order else sorted(found, key=_turn)


def _turn(symbol: Symbol) -> tuple[int, ...]:
    name = (symbol.start, symbol.end) if has_own_name(symbol) else (symbol.low, symbol.low)
    return symbol.low, -symbol.high, *name


def _label(symbol: Symbol) -> str:
    """Its name on one line, and without quotes."""
    written = symbol.file.text[symbol.start : min(symbol.end, symbol.start + LONGEST_NAME)]
    name = " ".join((written if written and has_own_name(symbol) else symbol.name).split())
    is_quoted = len(name) > 2 and name[0] == name[-1] and name[0] in "\"'"
    return name[1:-1].strip() or name if is_quoted else name
