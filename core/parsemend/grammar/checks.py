"""Faults in a grammar's rules and directives that can be found before any table is built."""

from __future__ import annotations

from collections.abc import Iterator

from parsemend.errors import Fault, GrammarError, unknown_word
from parsemend.grammar.bnf import Bnf
from parsemend.grammar.expand import start_name
from parsemend.grammar.model import Atom
from parsemend.grammar.parameters import is_instance
from parsemend.grammar.repair_lines import terminal
from parsemend.grammar.sets import Sets, spread


def check(sets: Sets) -> list[Fault]:
    return [*_endless(sets), *circular(sets), *_unused(sets), *_directives(sets.bnf), *_modes(sets.bnf)]


def _endless(sets: Sets) -> Iterator[Fault]:
    """Only the rules at the root of the trouble: those that need themselves."""
    bnf = sets.bnf
    stuck = [symbol for symbol in range(bnf.terminals, len(bnf.symbols)) if not sets.terminates(symbol)]
    for symbol in stuck:
        needed = {s for body in bnf.bodies(symbol) for s in body if not sets.terminates(s)}
        name = bnf.symbols[symbol].name
        if name in bnf.grammar.rules and any(sets.within[other] >> symbol & 1 for other in needed):
            message = f"the rule '{name}' never ends: each alternative needs a rule that never ends; add a way out"
            yield Fault(bnf.symbols[symbol].at, message, "non-terminating")


def circular(sets: Sets) -> Iterator[Fault]:
    bnf = sets.bnf
    becomes: list[list[int]] = [[] for _ in bnf.symbols]
    for head, body, *_ in bnf.productions:
        solid = [symbol for symbol in body if not sets.nullable[symbol]]
        becomes[head] += (solid or body) if len(solid) <= 1 else ()
    reached = spread([sum({1 << symbol for symbol in row}) for row in becomes], becomes)
    for number, symbol in enumerate(bnf.symbols):
        if reached[number] >> number & 1 and sets.terminates(number):
            cause = f"the rule '{symbol.name}' can stand for just itself"
            if symbol.name not in bnf.grammar.rules:
                cause = f"the list {symbol.name} repeats something that can be empty"
            yield Fault(symbol.at, f"{cause}, so a text has endlessly many readings", "circular")


def hidden_left_recursion(sets: Sets) -> Iterator[Fault]:
    """A parser that follows every reading would have to suppose empty phrases before such a rule without end."""
    bnf, seen = sets.bnf, set()
    for production in bnf.productions:
        head, leading = production.head, sets.leading(production.body)
        if production.at not in seen and any(sets.first[symbol] >> head & 1 for symbol in leading[1:]):
            seen.add(production.at)
            name, empty = bnf.symbols[head].name, bnf.symbols[leading[0]].name
            message = f"'{name}' can begin with itself after an empty '{empty}', which `method glr` cannot follow"
            yield Fault(production.at, f"{message}; let '{empty}' never be empty, and write it with a '?'", "circular")


def _unused(sets: Sets) -> Iterator[Fault]:
    bnf, grammar = sets.bnf, sets.bnf.grammar
    for name, rule in grammar.rules.items():
        if name not in bnf.numbers and not is_instance(name) and grammar.is_own(rule.name.at):
            message = f"the rule '{name}' cannot be reached from '{start_name(grammar)}'"
            yield Fault(rule.name.at, message, "unreachable", fatal=False)
    if grammar.inserts and not grammar.python["hook"] and grammar.is_own(grammar.inserts[0].at):
        message = "only a `hook` can insert a token; without one, the rules are read as if these were not in them"
        yield Fault(grammar.inserts[0].at, message, "never-applies", fatal=False)
    for name, token in grammar.tokens.items():
        has_source = token.patterns or grammar.python["hook"] or bnf.numbers[name] in bnf.line_tokens
        if not has_source and sets.within[bnf.start] >> bnf.numbers[name] & 1:
            message = f"the token {name} has no pattern, so no text can contain it"
            yield Fault(token.name.at, message, "empty-token", fatal=False)


def _directives(bnf: Bnf) -> Iterator[Fault]:
    grammar = bnf.grammar
    tokens: list[Atom] = [
        *grammar.soft,
        *grammar.macro,
        *grammar.order,
        *(pattern.opener for pattern in grammar.literals),
        *grammar.inserts,
        *(atom for line in grammar.variants for atom in line),
    ]
    for group in grammar.groups:
        tokens += (*group.openers, group.closer, *group.checkpoints)
    for rule, preferred in grammar.preferences:
        tokens += preferred
        if rule and rule.text not in grammar.rules and grammar.is_own(rule.at):
            yield unknown_word(rule.at, "rule", rule.text, grammar.rules)
    for atom in tokens:
        try:
            terminal(bnf, atom)
        except GrammarError as error:
            yield from error.faults if grammar.is_own(atom.at) else ()


def _modes(bnf: Bnf) -> Iterator[Fault]:
    grammar = bnf.grammar
    patterns = [*grammar.comments, *grammar.skips, *grammar.pieces, *grammar.literals]
    patterns += [pattern for token in grammar.tokens.values() for pattern in token.patterns]
    named = [mode for p in patterns for mode in (*p.modes, *(mode for move in p.moves for mode in move.arguments))]
    for mode in dict.fromkeys(named):
        if mode.text not in grammar.modes:
            yield unknown_word(mode.at, "mode", mode.text, grammar.modes)
