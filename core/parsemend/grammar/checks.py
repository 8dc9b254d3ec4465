"""Faults in a grammar's rules and directives that can be found before any table is built."""

from __future__ import annotations

from collections.abc import Iterator

from parsemend.errors import Fault, GrammarError, unknown_word
from parsemend.grammar.bnf import Bnf
from parsemend.grammar.expand import start_name
from parsemend.grammar.model import Atom
from parsemend.grammar.repair_lines import terminal
from parsemend.grammar.sets import Sets, spread


def check(sets: Sets) -> list[Fault]:
    return [*_endless(sets), *circular(sets), *_unused(sets), *_directives(sets.bnf)]


def _endless(sets: Sets) -> Iterator[Fault]:
    """Only the rules at the root of the trouble: those that need themselves."""
    bnf = sets.bnf
    stuck = [symbol for symbol in range(bnf.terminals, len(bnf.symbols)) if not sets.terminates(symbol)]
    for symbol in stuck:
        needed = {s for body in bnf.bodies(symbol) for s in body if not sets.terminates(s)}
        if not bnf.symbols[symbol].hidden and any(sets.within[other] >> symbol & 1 for other in needed):
            name = bnf.symbols[symbol].name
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
            if symbol.hidden:
                cause = f"the list {symbol.name} repeats something that can be empty"
            yield Fault(symbol.at, f"{cause}, so a text has endlessly many readings", "circular")


def _unused(sets: Sets) -> Iterator[Fault]:
    bnf, grammar = sets.bnf, sets.bnf.grammar
    for name, rule in grammar.rules.items():
        if name not in bnf.numbers and grammar.is_own(rule.name.at):
            message = f"the rule '{name}' cannot be reached from '{start_name(grammar)}'"
            yield Fault(rule.name.at, message, "unreachable", fatal=False)
    if grammar.inserts and not grammar.python["hook"] and grammar.is_own(grammar.inserts[0].at):
        message = "only a `hook` can insert a token; without one, the rules are read as if these were not in them"
        yield Fault(grammar.inserts[0].at, message, "never-applies", fatal=False)
    for name, token in grammar.tokens.items():
        if not token.patterns and not grammar.python["hook"] and sets.within[bnf.start] >> bnf.numbers[name] & 1:
            message = f"the token {name} has no pattern, so no text can contain it"
            yield Fault(token.name.at, message, "empty-token", fatal=False)


def _directives(bnf: Bnf) -> Iterator[Fault]:
    grammar = bnf.grammar
    tokens: list[Atom] = [
        *grammar.soft,
        *grammar.macro,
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
