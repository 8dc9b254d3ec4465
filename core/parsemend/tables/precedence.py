"""McKeeman's parsing functions. P1 says whether a handle ends before the next token, P2 whether it begins at a
symbol of the stack, and P3 which production it is. P1 and P2 look at pairs of symbols if that is enough, and at
three, as his (2,1)(1,2) functions, if it is not."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from graphlib import CycleError, TopologicalSorter
from typing import Any

from parsemend.errors import Fault, GrammarError
from parsemend.grammar.bnf import END, Bnf, Production, Symbol
from parsemend.grammar.sets import Sets, members, spread

_MOST_FAULTS = 20

Pairs = set[tuple[int, int]]


class Function:
    """A parsing function's values, each with a production that calls for it."""

    def __init__(self) -> None:
        self.values: dict[tuple[int, ...], bool] = {}
        self.reasons: dict[tuple[int, ...], int] = {}
        self.clashes: dict[tuple[int, int], tuple[int, ...]] = {}  # (production for true, for false) -> arguments

    def enter(self, arguments: tuple[int, ...], value: bool, reason: int) -> None:
        if self.values.setdefault(arguments, value) != value:
            other = self.reasons[arguments]
            self.clashes.setdefault((reason, other) if value else (other, reason), arguments)
        self.reasons.setdefault(arguments, reason)


class Analysis:
    def __init__(self, bnf: Bnf) -> None:
        self.bnf, self.sets = bnf, Sets(bnf)
        self.bodies = [(END, *p.body) if number == 0 else p.body for number, p in enumerate(bnf.productions)]
        self.heads, self.tails = self._below(lambda body: body[:1]), self._below(lambda body: body[-1:])
        self.singles = self._below(lambda body: body if len(body) == 1 else ())

    def _below(self, step: Callable[[tuple[int, ...]], tuple[int, ...]]) -> list[int]:
        """What each symbol derives by one or more of some steps."""
        edges = [[s for body in self.bnf.bodies(head) for s in step(body)] for head in range(len(self.bnf.symbols))]
        return spread([sum({1 << symbol for symbol in row}) for row in edges], edges)

    def terminal_heads(self, symbol: int) -> list[int]:
        return list(members((self.heads[symbol] | 1 << symbol) & self.sets.terminals))

    def neighbours(self) -> Iterator[tuple[int, int, int, int]]:
        """Each production's number, with each position in it that has another after it, and those two symbols."""
        return ((n, i, body[i], body[i + 1]) for n, body in enumerate(self.bodies) for i in range(len(body) - 1))

    def pair_functions(self) -> tuple[Function, Function]:
        ends, begins = Function(), Function()
        for number, _, left, right in self.neighbours():
            begins.enter((left, right), False, number)
            for head in members(self.heads[right]):
                begins.enter((left, head), True, number)
            for following in self.terminal_heads(right):
                ends.enter((left, following), False, number)
                for tail in members(self.tails[left]):
                    ends.enter((tail, following), True, number)
        return ends, begins

    def _two_symbols(self, at_head: bool) -> list[Pairs]:
        """The first two, or the last two, symbols that each symbol can show in a canonical parse."""
        own: list[Pairs] = [set() for _ in self.bnf.symbols]
        for head, body, *_ in (p for p in self.bnf.productions[1:] if len(p.body) > 1):
            if at_head:
                own[head] |= {(body[0], second) for second in members(self.heads[body[1]] | 1 << body[1])}
                own[head] |= {(a, b) for a in members(self.singles[body[0]]) for b in self.terminal_heads(body[1])}
            else:
                own[head] |= {(body[-2], last) for last in members(self.singles[body[-1]] | 1 << body[-1])}
        below = self.heads if at_head else self.tails
        return [set().union(*(own[inner] for inner in members(below[s] | 1 << s))) for s in range(len(own))]

    def triple_functions(self) -> tuple[Function, Function]:
        ends, begins = Function(), Function()
        before, after = [set[int]() for _ in self.bnf.symbols], [set[int]() for _ in self.bnf.symbols]
        for _, _, left, right in self.neighbours():
            for symbol in members(self.heads[right] | 1 << right):
                before[symbol].add(left)
            for symbol in members(self.tails[left] | 1 << left):
                after[symbol].update(self.terminal_heads(right))
        first_two, last_two = self._two_symbols(at_head=True), self._two_symbols(at_head=False)
        for number, index, left, right in self.neighbours():
            head, body = self.bnf.productions[number].head, self.bodies[number]
            earlier = body[index - 1 : index] if index else before[head]
            for following in self.terminal_heads(right):
                for outer in earlier:
                    ends.enter((outer, left, following), False, number)
                    for single in members(self.singles[left]):
                        ends.enter((outer, single, following), True, number)
                for pair in last_two[left]:
                    ends.enter((*pair, following), True, number)
            rest = body[index + 2 : index + 3]
            for third in rest or after[head]:
                begins.enter((left, right, third), False, number)
            for third in self.terminal_heads(rest[0]) if rest else after[head]:
                for single in members(self.singles[right]):
                    begins.enter((left, single, third), True, number)
            for pair in first_two[right]:
                begins.enter((left, *pair), True, number)
        return ends, begins

    def with_dummies(self) -> Bnf:
        """A recursion inside a production always clashes. A dummy production, `x' = x`, moves it to an end."""
        bnf, dummies = self.bnf, dict[int, int]()

        def is_internal(symbol: int, index: int, size: int) -> bool:
            return bool(
                (index > 0 and self.heads[symbol] >> symbol & 1)
                or (index < size - 1 and self.tails[symbol] >> symbol & 1)
            )

        for body in self.bodies:
            for symbol in (s for index, s in enumerate(body) if is_internal(s, index, len(body))):
                dummies.setdefault(symbol, len(bnf.symbols) + len(dummies))

        def routed(production: Production) -> Production:
            head, body = production[:2]
            recursive = [
                i for i, ends in ((0, self.heads), (len(body) - 1, self.tails)) if body and ends[body[i]] >> head & 1
            ]
            return production._replace(
                body=tuple(s if i in recursive else dummies.get(s, s) for i, s in enumerate(body))
            )

        added = [Production(dummy, (symbol,), ("",), 0, bnf.symbols[symbol].at) for symbol, dummy in dummies.items()]
        names = (Symbol(bnf.symbols[symbol].name + "'", "", bnf.symbols[symbol].at, hidden=True) for symbol in dummies)
        return bnf.with_productions([*map(routed, bnf.productions), *added], names)


def grammar_faults(bnf: Bnf) -> Iterator[Fault]:
    """His checks: P3 needs right parts that are distinct and not empty. The whole text may be empty."""
    seen: dict[tuple[int, ...], int] = {}
    inner = any(bnf.start in production.body for production in bnf.productions[1:])
    for number, (head, body, _, _, at, *_) in enumerate(bnf.productions):
        if not body and (head != bnf.start or inner):
            name = bnf.symbols[head].name
            yield Fault(
                at,
                f"method precedence takes no empty right part, and '{name}' can be empty; "
                f"write {name}? where it is used",
                "conflict",
            )
        elif seen.setdefault(body, number) != number:
            message = (
                f"method precedence needs distinct right parts, and these are alike:"
                f"\n  {bnf.show(seen[body])}\n  {bnf.show(number)}"
            )
            yield Fault(at, message, "conflict")


def linearised(function: Function, bnf: Bnf) -> tuple[list[int], list[int]] | str:
    """Floyd's f and g, such that the value is f(x) > g(z); or else the cycle that rules them out."""
    above: dict[tuple[str, int], list[tuple[str, int]]] = {}
    for (left, right), value in function.values.items():
        larger, smaller = (("f", left), ("g", right))[:: 1 if value else -1]
        above.setdefault(larger, []).append(smaller)
    levels: dict[tuple[str, int], int] = {}
    try:
        for node in TopologicalSorter(above).static_order():
            levels[node] = max((levels[lower] + (node[0] == "f") for lower in above.get(node, ())), default=0)
    except CycleError as error:
        steps = [f"{side}({bnf.symbols[symbol].name}) {'≤' if side == 'f' else '<'}" for side, symbol in error.args[1]]
        return " ".join(steps)[:-2]
    f, g = ([levels.get((side, symbol), 0) for symbol in range(len(bnf.symbols))] for side in "fg")
    return f, g


def _clashes(bnf: Bnf, ends: Function, begins: Function) -> Iterator[Fault]:
    for name, function, what in (("P1", ends, "end before the last"), ("P2", begins, "begin at the second")):
        for (yes, no), arguments in function.clashes.items():
            symbols = " ".join(bnf.symbols[symbol].name for symbol in arguments)
            message = (
                f"conflict in {name} on {symbols}: does a phrase {what} of these?"
                f"\n  yes, by {bnf.show(yes)}\n  no, by {bnf.show(no)}"
            )
            yield Fault(bnf.productions[no or yes].at, message, "conflict")


def build_precedence(bnf: Bnf) -> tuple[dict[str, Any], dict[str, Any]]:
    """The tables of syntax/precedence.py, and the report."""
    if faults := list(grammar_faults(bnf))[:_MOST_FAULTS]:
        raise GrammarError(faults, {"conflicts": len(faults)})
    plain = Analysis(bnf)
    for analysis in (Analysis(other) for other in (bnf, plain.with_dummies()) if not any(grammar_faults(other))):
        ends, begins = analysis.pair_functions()
        if not (ends.clashes or begins.clashes):
            break
    else:
        analysis, (ends, begins) = plain, plain.triple_functions()
    if faults := list(_clashes(bnf, ends, begins)):
        raise GrammarError(faults[:_MOST_FAULTS], {"conflicts": len(faults)})
    used, arity = analysis.bnf, len(next(iter(ends.values)))
    report: dict[str, Any] = {
        "functions": "(1,1)(1,1)" if arity == 2 else "(2,1)(1,2)",
        "dummy_productions": len(used.productions) - len(bnf.productions),
        "values": {"P1": len(ends.values), "P2": len(begins.values)},
    }
    special: dict[str, Any] = {
        "arity": arity,
        "productions": [(p.head, p.body) for p in used.productions],
        "listing": [],
    }
    special["listing"] += (f"dummy: {used.show(n)}" for n in range(len(bnf.productions), len(used.productions)))
    for name, function in (("P1", ends), ("P2", begins)):
        linear = linearised(function, used) if arity == 2 else "not tried for triples"
        report[f"{name}_as_f_and_g"] = "yes" if isinstance(linear, tuple) else f"no: {linear}" if arity == 2 else linear
        special[name] = (
            {"f": linear[0], "g": linear[1]}
            if isinstance(linear, tuple)
            else {"true": [a for a, v in function.values.items() if v]}
        )
        names = [symbol.name for symbol in used.symbols]
        special["listing"] += (
            f"{name}({' '.join(names[s] for s in a)}) = {str(v).lower()}" for a, v in sorted(function.values.items())
        )
        special["listing"] += (
            (f"{name}: f({n}) = {f}, g({n}) = {g}" for n, f, g in zip(names, *linear, strict=True))
            if isinstance(linear, tuple)
            else ()
        )
    return special, report
