"""Writes answers of thousands of like entries, a column at a time. Editors ask for some of those after each key."""

from __future__ import annotations

from collections.abc import Iterable

from parsemend_lsp.transport import Encoded

_MOST_KEPT = 20_000


class _Decimals(dict[int, str]):
    def __missing__(self, number: int) -> str:
        return self.setdefault(number, str(number)) if number < _MOST_KEPT else str(number)


_DECIMALS = _Decimals()


def decimals(numbers: Iterable[int]) -> Iterable[str]:
    return map(_DECIMALS.__getitem__, numbers)


def array_of(count: int, form: str, columns: Iterable[Iterable[str]]) -> Encoded:
    """Each entry is the form, with the next text of each column in place of a `$`. The last comma is dropped."""
    entry = [piece for fixed in form.split("$") for piece in (fixed, "")][:-1]
    pieces = entry * count
    if not pieces:
        return Encoded("[]")
    for place, column in enumerate(columns):
        pieces[2 * place + 1 :: len(entry)] = column
    pieces[0], pieces[-2:] = "[" + pieces[0], ["".join(pieces[-2:]).removesuffix(","), "]"]
    return Encoded("".join(pieces))
