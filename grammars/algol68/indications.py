"""Tells operators from mode indications, and finds their priorities. A declaration holds in all of its range."""

from __future__ import annotations

from parsemend import Symbols

from .prelude import OPERATORS, PRIORITIES

OPENERS = {"(", "[", "BEGIN", "IF", "CASE", "DO"}
CLOSERS = {")", "]", "END", "FI", "ESAC", "OD"}

_MODE, _OPERATOR, _PRIORITY = "MODE", "OP", "PRIO"
_NEVER_BEFORE_DEFINED = {"NAME", "LOC", "HEAP", "REF"}


def partners(names: list[str]) -> dict[int, int]:
    """For each opener, where its closer is; the end of the text if it has none."""
    found, opened = {}, []
    for index, name in enumerate(names):
        if name in OPENERS:
            opened.append(index)
        elif name in CLOSERS and opened:
            found[opened.pop()] = index
    return found | dict.fromkeys(opened, len(names) - 1)


def _digit(text: str) -> int:
    return int(text) if text in set("123456789") else 0


def _declarations(symbols: Symbols) -> tuple[dict[int, dict[tuple[str, str], int]], set[int]]:
    """For each range, by its opener: what it declares. Also the places where an operator is defined."""
    names, texts = symbols.names, symbols.texts
    ranges: dict[int, dict[tuple[str, str], int]] = {-1: {}}
    opened, sorts, defining = [-1], [""], set()
    headings = set()  # the ranges, by their openers, in which an OP still waits for its operator
    for index, name in enumerate(names[:-1]):
        before = names[index - 1] if index else ""
        starts_definition = before in (sorts[-1], ",") or opened[-1] in headings
        if name in OPENERS:
            opened.append(index)
            sorts.append("")
        elif name in CLOSERS and len(opened) > 1:
            del opened[-1], sorts[-1]
        elif name in (_MODE, _OPERATOR, _PRIORITY, ";"):
            sorts[-1] = name
            if name == _OPERATOR:
                headings.add(opened[-1])
        elif name in ("INDICANT", "OPERATOR", "=") and names[index + 1] == "=" and before not in _NEVER_BEFORE_DEFINED:
            sort = sorts[-1] if sorts[-1] in (_MODE, _PRIORITY) and before in (sorts[-1], ",") else _OPERATOR
            ranges.setdefault(opened[-1], {})[sort, texts[index]] = _digit(texts[index + 2]) if sort == _PRIORITY else 0
            defining.update([index] * (sort != _MODE))
            headings.discard(opened[-1])
        elif sorts[-1] in (_OPERATOR, _PRIORITY) and starts_definition and texts[index][1:].endswith("="):
            # The scanner has joined the operator and the = of its definition.
            ranges.setdefault(opened[-1], {})[sorts[-1], texts[index][:-1]] = _digit(texts[index + 1])
            defining.add(index)
            headings.discard(opened[-1])
    return ranges, defining


def priorities(symbols: Symbols) -> tuple[dict[int, int], set[int]]:
    """The priority of each token that is an operator, and those of them that are being defined."""
    ranges, defining = _declarations(symbols)
    meanings: dict[
        tuple[str, str], list[int]
    ] = {}  # the innermost last; under MODE, 1 for a mode and 0 for an operator
    entered: list[list[tuple[str, str]]] = []
    anywhere = {key: number for declared in ranges.values() for key, number in declared.items()}

    def enter(opener: int) -> None:
        entered.append([])
        for (sort, text), number in ranges.get(opener, {}).items():
            for key, value in [((_MODE, text), int(sort == _MODE)), *[((sort, text), number)] * bool(number)]:
                meanings.setdefault(key, []).append(value)
                entered[-1].append(key)

    enter(-1)
    found = {}
    for index, (name, text) in enumerate(zip(symbols.names, symbols.texts, strict=True)):
        if name in OPENERS:
            enter(index)
        elif name in CLOSERS and len(entered) > 1:
            for key in entered.pop():
                meanings[key].pop()
        elif name in ("OPERATOR", "=", "INDICANT"):
            # Where brackets are amiss, a declaration may seem to be out of reach.
            is_mode = meanings.get((_MODE, text)) or [
                (_MODE, text) in anywhere or not (text in OPERATORS or (_OPERATOR, text) in anywhere)
            ]
            if name != "INDICANT" or index in defining or not is_mode[-1]:
                found[index] = (meanings.get((_PRIORITY, text)) or [PRIORITIES.get(text, 1)])[-1]
    return found, defining
