"""Writes answers of thousands of like entries, a column at a time. Editors ask for some of those after each key."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import compress, count
from json.encoder import encode_basestring_ascii
from operator import ne
from typing import NamedTuple

from parsemend.scan.arrays import Ints
from parsemend.scan.editions import Ends
from parsemend.scan.revisions import common_ends
from parsemend_lsp.transport import Encoded

_MOST_KEPT = 20_000


class _Decimals(dict[int, str]):
    def __missing__(self, number: int) -> str:
        return self.setdefault(number, str(number)) if number < _MOST_KEPT else str(number)


decimal = _Decimals().__getitem__


class Table(NamedTuple):
    """One row for each entry. If the entries have names, those are its first column."""

    numbers: Sequence[Ints]
    names: Sequence[str] = ()

    def ends_like(self, old: Table) -> Ends:
        rows = len(self.numbers[0])
        head = _first_unlike(old.names, self.names, rows)
        tail = _first_unlike(reversed(old.names), reversed(self.names), rows)
        return common_ends([(*pair, 0) for pair in zip(old.numbers, self.numbers, strict=True)], Ends(head, tail))


def _first_unlike(old: Iterable[str], new: Iterable[str], otherwise: int) -> int:
    return next(compress(count(), map(ne, old, new)), otherwise)


class Written(NamedTuple):
    """The next version of an answer keeps the entries before the first that differs, and after the last."""

    table: Table
    entries: list[str]

    def encoded(self) -> Encoded:
        entries = self.entries or [""]
        return Encoded("".join(["[", *entries[:-1], entries[-1].removesuffix(","), "]"]))


class Form(NamedTuple):
    """An entry is the text, with its name and then each of its numbers in place of a `$`."""

    text: str
    writers: Sequence[Callable[[int], str]]  # one for each column of numbers

    def written(self, table: Table, earlier: Written | None) -> Written:
        (head, tail), old = (table.ends_like(earlier.table), earlier.entries) if earlier else (Ends(0, 0), [])
        new = self._entries(table, slice(head, len(table.numbers[0]) - tail))
        return Written(table, old[:head] + new + old[len(old) - tail :])

    def _entries(self, table: Table, rows: slice) -> list[str]:
        columns: list[Iterable[str]] = [map(encode_basestring_ascii, table.names[rows])] if table.names else []
        columns += (map(write, numbers[rows]) for write, numbers in zip(self.writers, table.numbers, strict=True))
        entry = [piece for fixed in self.text.split("$") for piece in (fixed, "")]
        entry[-1] = "\n"  # which no JSON string holds
        pieces = entry * (rows.stop - rows.start)
        for place, column in enumerate(columns):
            pieces[2 * place + 1 :: len(entry)] = column
        return "".join(pieces).split("\n")[:-1]
