"""The listings of Qureshi's analyzer (appendix A), for any grammar."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from parsemend.grammar.bnf import ILLEGAL, Bnf
from parsemend.language import Language
from parsemend.tables.grouping import find_groups
from parsemend_cli.ambiguities import ambiguities


def summary(language: Language) -> dict[str, object]:
    bnf, tables = language.bnf, language.tables
    terminals = _terminals(bnf)
    return {
        "language": language.name,
        "method": tables.method,
        "terminals": len(terminals),
        "nonterminals": len(bnf.symbols) - bnf.terminals - 1,
        "productions": len(bnf.productions) - 1,
        **tables.report,
        "scanner_states": len(tables.lexicon.results),
        "legal_pairs": sum(
            sum(tables.pairs[(row := kind * tables.automaton.width) : row + bnf.terminals]) for kind in terminals
        ),
    }


def _terminals(bnf: Bnf) -> list[int]:
    return [kind for kind in range(bnf.terminals) if kind != ILLEGAL]


def _names(bnf: Bnf, symbols: Iterable[int]) -> str:
    return " ".join(bnf.symbols[symbol].name for symbol in symbols) or "(none)"


def _vocabulary(language: Language) -> Iterator[str]:
    bnf = language.bnf
    yield f"terminals: {_names(bnf, _terminals(bnf))}"
    yield f"nonterminals: {_names(bnf, range(bnf.terminals + 1, len(bnf.symbols)))}"
    yield from (f"{number:5}  {bnf.show(number)}" for number in range(1, len(bnf.productions)))


def _by_action(language: Language, state: int) -> dict[int, list[int]]:
    found: dict[int, list[int]] = {}
    for symbol, action in enumerate(language.tables.automaton.row(state)[: len(language.parser.bnf.symbols)]):
        forks = language.parser.program.forks.get(state * language.tables.automaton.width + symbol)
        for way in forks[::2] if forks else filter(None, [action]):
            found.setdefault(way, []).append(symbol)
    return found


def _states(language: Language) -> Iterator[str]:
    bnf = language.parser.bnf
    for state in range(language.tables.automaton.states):
        yield f"state {state}"
        yield from (f"    {bnf.show(number, dot)}" for number, dot in language.parser.kernel(state))
        for action, symbols in _by_action(language, state).items():
            yield f"  on {_names(bnf, symbols)}: {f'go to {action}' if action > 0 else f'reduce {-action}'}"


def _lookaheads(language: Language) -> Iterator[str]:
    bnf = language.parser.bnf
    for state in range(language.tables.automaton.states):
        reductions = ((action, symbols) for action, symbols in _by_action(language, state).items() if action < 0)
        yield from (
            f"state {state}: {bnf.show(-action)}\n    on {_names(bnf, symbols)}" for action, symbols in reductions
        )


def _successors(language: Language) -> Iterator[str]:
    bnf, terminals = language.bnf, _terminals(language.bnf)
    for current in terminals:
        legal = [kind for kind in terminals if language.parser.is_legal_pair(current, kind)]
        yield bnf.symbols[current].name if current else "(the beginning)"
        yield f"    legal:   {_names(bnf, legal)}"
        yield f"    illegal: {_names(bnf, sorted(set(terminals) - set(legal)))}"


def _repairs(language: Language) -> Iterator[str]:
    bnf = language.bnf
    for pair, action in language.repair_lines.pairs.items():
        side = "current" if action.offset else "next"
        verb = "insert" if not action.removed else f"replace {side}" if action.added else f"skip {side}"
        yield f"{_names(bnf, pair)}: {verb} {_names(bnf, action.added) * bool(action.added)}".rstrip()
    yield "any other illegal pair: skip next"
    for group in find_groups(language.parser.sets):
        yield f"group {_names(bnf, sorted(group.openers))} ... {_names(bnf, [group.closer])}"
        yield f"    check-points: {_names(bnf, sorted(group.checkpoints))}"


def _method(language: Language) -> Iterable[str]:
    lines: list[str] = language.tables.special.get("listing", ["(this method has nothing beyond its states)"])
    return lines


LISTINGS: dict[str, Callable[[Language], Iterable[str]]] = {
    "vocabulary": _vocabulary,
    "states": _states,
    "lookaheads": _lookaheads,
    "successors": _successors,
    "repairs": _repairs,
    "method": _method,
    "ambiguities": ambiguities,
}
