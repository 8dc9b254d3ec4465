"""Turns the rules into plain productions.

Options and groups are multiplied out in place, so that they cause no conflict of their own and each operator
in `a ("+" | "*") a` gets its own precedence. A list becomes a hidden left-recursive nonterminal, shared by
every place that writes the same list.
"""

from __future__ import annotations

from typing import NamedTuple

from parsemend import limits
from parsemend.errors import Fault, GrammarError, fault_at, unknown_word
from parsemend.grammar.bnf import AT_END, END, END_NAME, SEPARATOR, Bnf, Production, Symbol
from parsemend.grammar.model import (
    AnyToken,
    Choice,
    Expression,
    Field,
    Grammar,
    Literal,
    Name,
    Option,
    Pattern,
    Regex,
    Repeat,
    Rule,
    Sequence,
    Token,
    atoms,
    written,
)
from parsemend.grammar.parameters import is_instance
from parsemend.grammar.phrases import shown_text, with_article
from parsemend.grammar.regex import fixed_text

_MOST_VARIANTS = (512, 32, 8)
"""Past so many ways to read one alternative, its remaining options become hidden nonterminals. The later numbers are
for a grammar that grows too large with the earlier."""
_ROOMY_PRODUCTIONS, _ROOMY_SIZE = 4000, 12_000
"""`method glr` minds no conflict that hidden nonterminals bring, and prefers them to more productions than this, or
more symbols in them."""

_RIGHT = "right"
"""After an @ in a `ranked` rule: the alternative groups to the right."""
_TAKE, _LEAVE, _TAKE_IF_NEEDED = 0, 1, 2
"""The ways at an option, or between two items of a list."""


class _Variant(NamedTuple):
    body: tuple[int, ...] = ()
    fields: tuple[str, ...] = ()
    precedence: int = 0
    choices: tuple[tuple[int, int], ...] = ()

    def then(self, other: _Variant) -> _Variant:
        later = tuple((len(self.body) + place, way) for place, way in other.choices) if other.choices else ()
        precedence = other.precedence or self.precedence
        return _Variant(self.body + other.body, self.fields + other.fields, precedence, self.choices + later)

    def named(self, name: str) -> _Variant:
        return self._replace(fields=tuple(field or name for field in self.fields))

    def chosen(self, way: int) -> _Variant:
        return _Variant(self.body, self.fields, self.precedence, ((0, way), *self.choices))


def expand(grammar: Grammar, method: str | None = None) -> Bnf:
    """The productions of the rules that the start rule can reach."""
    _check_names(grammar)
    forks = (method or (grammar.method and grammar.method.text)) == "glr"
    for most_variants in _MOST_VARIANTS[:-1]:
        try:
            bnf = _expanded(grammar, most_variants, _ROOMY_PRODUCTIONS if forks else limits.PRODUCTIONS)
        except GrammarError as error:
            if error.faults[0].code != "limit":
                raise
            continue
        size = sum(len(production.body) for production in bnf.productions)
        if forks and size <= _ROOMY_SIZE:
            return bnf
        if not forks and (size <= limits.PARSER_STATES or most_variants == _MOST_VARIANTS[0]):
            return bnf
    return _expanded(grammar, _MOST_VARIANTS[-1], limits.PRODUCTIONS)


def _expanded(grammar: Grammar, most_variants: int, most_productions: int) -> Bnf:
    rules = reachable_rules(grammar)
    terminals = _terminals(grammar, rules)
    goal = Symbol("<goal>", "a whole text", grammar.top, hidden=True)
    heads = [Symbol(r.name.text, with_article(r.name.text), r.name.at, hidden=is_instance(r.name.text)) for r in rules]
    bnf = Bnf(grammar, [*terminals, goal, *heads], len(terminals))
    start = bnf.numbers[start_name(grammar)]
    bnf.productions.append(Production(len(terminals), (start, END), ("", ""), 0, grammar.top))
    expander = _Expander(bnf, most_variants, most_productions)
    for rule in rules:
        expander.rule(rule)
    if grammar.start and grammar.may_be_empty:
        (optional,) = expander.hidden(Option(grammar.start, grammar.start.at))
        bnf.productions[0] = bnf.productions[0]._replace(body=(*optional.body, END))
    for subject, relation, others in grammar.restrictions:
        if relation == "before" and (number := bnf.find(subject)) is not None:
            known = {symbol for other in others if (symbol := bnf.find(other)) is not None}
            bnf.never_before[number] = bnf.never_before.get(number, 0) | sum(1 << symbol for symbol in known)
    bnf.unseen = {symbol for atom in grammar.inserts if (symbol := bnf.find(atom)) is not None}
    is_prefix = grammar.method is not None and grammar.method.text == "prefix"
    return _without_inserts(bnf) if bnf.unseen and (is_prefix or not grammar.python["hook"]) else bnf


def _without_inserts(whole: Bnf) -> Bnf:
    """Under `method prefix`, inserts are for its own parser alone. With no hook, nothing could supply them."""
    inserts, productions = whole.unseen, []
    for production in whole.productions:
        kept = [index for index, symbol in enumerate(production.body) if symbol not in inserts]
        body, fields = tuple(production.body[i] for i in kept), tuple(production.fields[i] for i in kept)
        productions.append(production._replace(body=body, fields=fields))
    bnf = whole.with_productions(productions)
    bnf.inserts, bnf.with_inserts = inserts, whole
    return bnf


def start_name(grammar: Grammar) -> str:
    return grammar.start.text if grammar.start else next(iter(grammar.rules))


def reachable_rules(grammar: Grammar) -> list[Rule]:
    reached, pending = {start_name(grammar)}, [start_name(grammar)]
    while pending:
        for option in grammar.rules[pending.pop()].options:
            for atom in atoms(option):
                if isinstance(atom, Name) and atom.text in grammar.rules and atom.text not in reached:
                    reached.add(atom.text)
                    pending.append(atom.text)
    return [rule for name, rule in grammar.rules.items() if name in reached]


def _check_names(grammar: Grammar) -> None:
    if not grammar.rules:
        raise fault_at(grammar.top, "the grammar has no rule; write one such as: program = statement*")
    faults: list[Fault] = []
    if grammar.start and grammar.start.text not in grammar.rules:
        faults.append(unknown_word(grammar.start.at, "rule", grammar.start.text, grammar.rules))
    unknown = (name for name in grammar.ranked if name.text not in grammar.rules and grammar.is_own(name.at))
    faults += (unknown_word(name.at, "rule", name.text, grammar.rules) for name in unknown)
    known = grammar.rules.keys() | grammar.tokens.keys() | {END_NAME}
    for rule in grammar.rules.values():
        for atom in (atom for option in rule.options for atom in atoms(option)):
            if isinstance(atom, Name) and atom.text not in known and len(faults) < limits.PROBLEMS:
                faults.append(unknown_word(atom.at, "rule or token", atom.text, known))
    if faults:
        raise GrammarError(faults)


def _token_symbol(token: Token) -> Symbol:
    texts = [None if p.closer else fixed_text(p.opener) for p in token.patterns]
    spellings = tuple(dict.fromkeys(text for text in texts if text)) if texts and texts[0] else ()
    shown = token.shown or (shown_text(spellings[0]) if spellings else with_article(token.name.text))
    return Symbol(token.name.text, shown, token.name.at, spellings, token.patterns)


def _terminals(grammar: Grammar, rules: list[Rule]) -> list[Symbol]:
    found = [
        Symbol(END_NAME, "the end of the file", grammar.top),
        Symbol("<illegal>", "illegal text", grammar.top),
        *map(_token_symbol, grammar.tokens.values()),
    ]
    fold = str.lower if "caseless" in grammar.switches else str
    seen = {("literal", fold(text)) for symbol in found for text in symbol.spellings}
    used = [atom for rule in rules for option in rule.options for atom in atoms(option)]
    for atom in (*used, *(line[0] for line in grammar.variants), *filter(None, [grammar.line_end])):
        if isinstance(atom, Name):
            continue
        key = ("literal", fold(atom.text)) if isinstance(atom, Literal) else ("regex", written(atom))
        if not atom.text:
            raise fault_at(atom.at, "a token cannot be empty; write an empty alternative as ()", "empty-token")
        if key not in seen:
            seen.add(key)
            shown = None if isinstance(atom, Literal) else f"text that matches {written(atom)}"
            found.append(_token_symbol(Token(Name(written(atom), atom.at), shown, (Pattern(atom),))))
    # A variant reads like the token that it is a variant of.
    models = {symbol.name: symbol for symbol in found}
    bases = {
        written(variant): models.get(written(base))
        for base, *variants in grammar.variants[::-1]
        for variant in variants
    }
    return [
        s._replace(shown=base.shown, spellings=base.spellings) if (base := bases.get(s.name)) and not s.patterns else s
        for s in found
    ]


class _Expander:
    def __init__(self, bnf: Bnf, most_variants: int, most_productions: int) -> None:
        self.bnf, self.most_variants, self.most_productions = bnf, most_variants, most_productions
        self.markers: dict[str, int] = {}  # levels that belong to no terminal, for use after @
        for number, level in enumerate(bnf.grammar.levels, 1):
            for atom in level.symbols:
                symbol = bnf.find(atom)
                if symbol is not None and symbol >= bnf.terminals:
                    raise fault_at(atom.at, f"'{atom.text}' is a rule; only tokens and @ markers have precedence")
                if symbol is None:
                    self.markers[written(atom)] = number
                else:
                    bnf.levels[symbol] = number

    def rule(self, rule: Rule) -> None:
        head = self.bnf.numbers[rule.name.text]
        if any(name.text == rule.name.text for name in self.bnf.grammar.ranked):
            self.bnf.symbols[head] = self.bnf.symbols[head]._replace(repeats=True)
            for way, option in enumerate(rule.options):
                self.add_ranked(head, option, way, len(rule.options) - way)
        else:
            for way, option in enumerate(rule.options):
                self.add(head, [variant.chosen(way) for variant in self.variants(option)], option)

    def add_ranked(self, head: int, option: Sequence, way: int, rank: int) -> None:
        """An alternative that begins with its rule is a choice after that first operand, as a list's next item is."""
        productions, name = self.bnf.productions, self.bnf.symbols[head].name
        groups_right = isinstance(option.precedence, Name) and option.precedence.text == _RIGHT
        variants = self.variants(option._replace(precedence=None) if groups_right else option)
        last = option.items[-1].item if isinstance(option.items[-1], Field) else option.items[-1]
        ends_in_operand, count = isinstance(last, Name) and last.text == name, len(productions)
        self.add(head, variants, option)
        for number, production in enumerate(productions[count:], count):
            goes_on = production.body[:1] == (head,)
            chosen = ((1, _TAKE), (1, way)) if goes_on else ((0, way),)
            productions[number] = production._replace(
                choices=tuple(sorted(chosen + production.choices, key=lambda choice: choice[0])),
                rank=rank if goes_on else 0,
                operand_rank=rank + (goes_on and not groups_right) if ends_in_operand else 0,
            )

    def add(self, head: int, variants: list[_Variant], origin: Expression) -> None:
        bnf = self.bnf
        distinct: dict[tuple[int, ...], _Variant] = {}
        for variant in variants:
            distinct.setdefault(variant.body, variant)
        for body, fields, precedence, choices in distinct.values():
            last = next((symbol for symbol in reversed(body) if symbol < bnf.terminals), END)
            level = bnf.levels.get(last, 0) if precedence == 0 else max(precedence, 0)
            bnf.productions.append(Production(head, body, fields, level, origin.at, choices))
        if len(bnf.productions) > self.most_productions or len(bnf.symbols) > limits.SYMBOLS:
            most = f"{limits.PRODUCTIONS:,} productions or {limits.SYMBOLS:,} symbols"
            raise fault_at(origin.at, f"the grammar needs more than {most}", "limit")

    def variants(self, expression: Expression) -> list[_Variant]:
        match expression:
            case Name() | Literal() | Regex():
                symbol = self.bnf.find(expression)
                assert symbol is not None
                return [_Variant((self.at_end(expression) if symbol == END else symbol,), ("",))]
            case Sequence():
                return self.sequence(expression)
            case Choice(options):
                return [v.chosen(way) for way, option in enumerate(options) for v in self.sequence(option)]
            case Option(item, _, lazy):
                taken = (variant.chosen(_TAKE_IF_NEEDED if lazy else _TAKE) for variant in self.variants(item))
                return [_Variant().chosen(_LEAVE), *taken]
            case Field(name, item):
                return [variant.named(name) for variant in self.variants(item)]
        assert isinstance(expression, Repeat | AnyToken)
        return self.hidden(expression)

    def are_operators(self, variants: list[_Variant]) -> bool:
        """A choice of tokens with a precedence must stay in place to keep it."""
        return all(len(variant.body) == 1 and variant.body[0] in self.bnf.levels for variant in variants)

    def sequence(self, sequence: Sequence) -> list[_Variant]:
        found = [_Variant()]
        for item in sequence.items:
            following = self.variants(item)
            most = _MOST_VARIANTS[0] if self.are_operators(following) else self.most_variants
            if len(found) * len(following) > most and len(following) > 1:
                following = self.hidden(item)
            found = [before.then(after) for before in found for after in following]
        if sequence.precedence:
            return [variant._replace(precedence=self.level(sequence.precedence)) for variant in found]
        return found

    def level(self, marker: Name | Literal) -> int:
        """The level that an @ marker names; -1 for a token that has none."""
        symbol = self.bnf.find(marker)
        if symbol is not None and symbol < self.bnf.terminals:
            return self.bnf.levels.get(symbol, -1)
        if written(marker) not in self.markers:
            raise GrammarError([unknown_word(marker.at, "precedence for", marker.text, self.markers)])
        return self.markers[written(marker)]

    def hidden(self, expression: Expression) -> list[_Variant]:
        bnf, name = self.bnf, written(expression)
        if name not in bnf.numbers:
            head = bnf.numbers[name] = len(bnf.symbols)
            bnf.symbols.append(Symbol(name, name, expression.at, hidden=True, repeats=isinstance(expression, Repeat)))
            self.add(head, self.hidden_variants(head, expression), expression)
        return [_Variant((bnf.numbers[name],), ("",))]

    def hidden_variants(self, head: int, expression: Expression) -> list[_Variant]:
        if isinstance(expression, Repeat):
            return self.listed(head, expression)
        if not isinstance(expression, AnyToken):
            return self.variants(expression)
        bnf, excepted = self.bnf, {self.bnf.find(atom) or END: atom for atom in expression.but}
        if rule := next((atom for symbol, atom in excepted.items() if symbol >= bnf.terminals), None):
            raise fault_at(rule.at, f"'{rule.text}' is a rule; only tokens can follow a '~'")
        kinds = (kind for kind in range(bnf.terminals) if bnf.symbols[kind].patterns or kind in bnf.line_tokens)
        return [_Variant((kind,), ("",)) for kind in kinds if kind not in excepted]

    def at_end(self, use: Expression) -> int:
        bnf = self.bnf
        if AT_END not in bnf.numbers:
            bnf.numbers[AT_END] = len(bnf.symbols)
            bnf.symbols.append(Symbol(AT_END, bnf.symbols[END].shown, use.at, hidden=True))
            self.add(bnf.numbers[AT_END], [_Variant()], use)
        return bnf.numbers[AT_END]

    def listed(self, head: int, repeat: Repeat) -> list[_Variant]:
        items = self.variants(repeat.item)
        joints = [v.named(SEPARATOR) for v in self.variants(repeat.separator)] if repeat.separator else [_Variant()]
        if len(items) * len(joints) > self.most_variants:
            items = self.hidden(Choice((Sequence((repeat.item,), None, repeat.at),), repeat.at))
        earlier, way = _Variant((head,), ("",)), _TAKE_IF_NEEDED if repeat.lazy else _TAKE
        return [*items, *(earlier.then(joint.chosen(way)).then(item) for joint in joints for item in items)]
