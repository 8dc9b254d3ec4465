"""What each symbol is to a reader, judged by the shape of the rules: a list, a body, a statement, an operator."""

from __future__ import annotations

from parsemend.grammar import roles
from parsemend.grammar.sets import members
from parsemend.parse.parser import Parser

Body = tuple[int, ...]


class Shapes:
    def __init__(self, parser: Parser) -> None:
        self.bnf, self.sets = bnf, sets = parser.bnf, parser.sets
        self.roles = roles.find_roles(bnf, parser.reader.blank_tokens)
        self.rules = range(bnf.terminals + 1, len(bnf.symbols))
        kinds = (parser.reader.kind_of(text) for text in ("\n", "\r\n"))
        self.line_ends = {own for kind in kinds if kind for own in parser.reader.terminals_of(kind)[:1]}
        """The terminals whose own text is a line end."""
        self.line_kinds = self.line_ends | bnf.line_tokens
        """Those, and the terminals that line ends and indentation give."""
        self.closers = {kind for kind, role in enumerate(self.roles) if role == roles.CLOSER}
        self.braces = self.spelt("{")
        digits = (parser.reader.kind_of(text) for text in ("1", "1.5"))
        self.numbers = {
            own
            for kind in digits
            if kind != parser.reader.kind_of("a")
            for own in parser.reader.terminals_of(kind or 0)
        }
        self.semicolons = self.spelt(";") | self.line_kinds
        self.separators = self.semicolons | self.spelt(",")
        for _ in range(2):  # also a rule that stands for a choice of separators
            self.separators |= {rule for rule in self.rules if self.is_choice_of(rule, self.separators)}
        self.semicolons |= {s for s in self.separators if not sets.first[s] & sum(1 << c for c in self.spelt(","))}
        self.marks = {
            t for t in range(bnf.terminals) if self.roles[t] in (roles.OPERATOR, roles.SEPARATOR)
        } - self.separators
        self.keywords = {t for t in range(bnf.terminals) if bnf.symbols[t].is_keyword and self.roles[t] != roles.VALUE}
        self.operators = set(self.marks)
        for _ in range(2):
            self.operators |= {rule for rule in self.rules if self.is_operator_rule(rule)}

        self.items = {rule: items for rule in self.rules if (items := [item for item in self.items_of(rule) if item])}
        self.tails = {rule for rule, items in self.items.items() if all(i[0] in self.separators for i in items)}
        self.chains = {rule for rule in self.items if self.is_chain(rule)}
        self.lists = self.items.keys() - self.chains
        self.vertical = {rule for rule in self.lists if self.is_vertical(rule)}
        self.bodies = self.wrappers_of(self.vertical - self.tails, self.vertical, alone=False)
        self.listings = self.wrappers_of(self.lists - self.tails, self.lists, alone=True)
        self.statements = self.find_statements()
        self.clauses = self.find_clauses()
        self.bodies -= self.clauses

    def spelt(self, *texts: str) -> set[int]:
        return {kind for kind in range(self.bnf.terminals) if self.bnf.symbols[kind].text in texts}

    def text(self, symbol: int) -> str:
        return self.bnf.symbols[symbol].text

    def is_rule(self, symbol: int) -> bool:
        return symbol >= self.bnf.terminals

    def is_word(self, symbol: int) -> bool:
        return not self.is_rule(symbol) and self.roles[symbol] == roles.WORD

    def has_role(self, symbol: int, *wanted: str) -> bool:
        return not self.is_rule(symbol) and self.roles[symbol] in wanted

    def starts(self, symbol: int) -> set[int]:
        return set(members(self.sets.first[symbol] & self.sets.terminals))

    def ends(self, symbol: int) -> set[int]:
        return set(members(self.sets.last[symbol] & self.sets.terminals))

    def is_choice_of(self, rule: int, symbols: set[int]) -> bool:
        return all(len(body) == 1 and body[0] in symbols for body in self.bnf.bodies(rule))

    def is_operator_rule(self, rule: int) -> bool:
        bodies = [body for body in self.bnf.bodies(rule) if body]
        plain = all(symbol in self.operators or symbol in self.keywords for body in bodies for symbol in body)
        return plain and any(body[0] in self.operators for body in bodies) and rule not in self.separators

    def items_of(self, rule: int) -> list[Body]:
        """What each step of a list adds, separator included; nothing if the rule is no list."""
        bodies = self.bnf.bodies(rule)
        steps = [b[1:] if b[0] == rule else b[:-1] for b in bodies if b and rule in (b[0], b[-1])]
        if self.bnf.symbols[rule].hidden:
            separated = [step for step in steps if step not in bodies]
            return bodies[: len(bodies) - len(steps)] if separated else steps

        def bare(step: Body) -> Body:
            return tuple(symbol for symbol in step if symbol not in self.separators)

        fits = (bare(step) == (rule,) or {(), step, bare(step), bare(step) + step} & set(bodies) for step in steps)
        if not (steps and all(fits)):
            return []
        return [bare(step) or step for step in steps] if () not in bodies and steps[0] not in bodies else steps

    def joints(self, rule: int) -> set[int]:
        """The symbols that stand between a list's items."""
        bodies = [body for body in self.bnf.bodies(rule) if len(body) > 2]
        found = {body[1] for body in bodies if body[0] == rule} | {body[-2] for body in bodies if body[-1] == rule}
        return found & (self.separators | self.operators | self.keywords)

    def is_chain(self, rule: int) -> bool:
        """A list such as ("+" term)* or term ++ "and"."""
        steps = [body[1:] for body in self.bnf.bodies(rule) if body[:1] == (rule,)] or self.items[rule]
        operands = {step[1] for step in steps if len(step) > 1}
        if not all(len(s) in (2, 3) and (s[0] in self.operators or s[0] in self.keywords) for s in steps):
            return False
        uses = (
            p.body[i - 1]
            for p in self.bnf.productions
            if p.head != rule
            for i, s in enumerate(p.body)
            if s == rule and i
        )
        return all(item[0] in operands for item in self.items[rule]) or bool(operands.intersection(uses))

    def is_vertical(self, rule: int) -> bool:
        """Whether a list's items are the kind of thing that gets a line each."""
        bnf, items = self.bnf, self.items[rule]
        if bnf.line_tokens and not any(self.sets.within[rule] >> kind & 1 for kind in bnf.line_tokens):
            return False
        if self.joints(rule) & self.separators:
            return self.joints(rule) <= self.semicolons
        alternatives = self.alternatives(items)
        if all(len(body) == 1 for body in alternatives):
            return self.is_whole_text(rule)
        if any(body[-1] in self.semicolons or body[0] in self.keywords for body in alternatives) or self.is_whole_text(
            rule
        ):
            return True
        places = ((p.body, index) for p in bnf.productions for index, s in enumerate(p.body) if s == rule and index)
        return any(
            self.text(body[index - 1]) == "{" or (body[-1] in self.keywords and self.has_role(body[-1], roles.CLOSER))
            for body, index in places
        )

    def alternatives(self, bodies: list[Body]) -> list[Body]:
        """The bodies, with each lone rule replaced by its own."""
        found, pending, seen = [], list(bodies), set()
        while pending:
            body = pending.pop()
            if len(body) != 1 or not self.is_rule(body[0]):
                found += [body] if body else []
            elif body[0] not in seen:
                seen.add(body[0])
                pending += self.bnf.bodies(body[0])
        return found

    def is_whole_text(self, rule: int) -> bool:
        reached = [self.bnf.start]
        for head in reached:
            plain = (body for body in self.bnf.bodies(head) if head not in self.items and all(map(self.is_rule, body)))
            reached += {symbol for body in plain for symbol in body if len(body) == 1 or head == reached[0]} - set(
                reached
            )
        return rule in reached

    def wrappers_of(self, known: set[int], lists: set[int], alone: bool) -> set[int]:
        """The known symbols, and the rules that add only separators to them; unless `alone`, other rules as well."""
        found = set(known)

        def wraps(body: Body) -> bool:
            inner = [symbol for symbol in body if symbol not in self.separators]
            if any(symbol in self.tails and symbol in lists for symbol in inner):
                return len(inner) == 2
            if alone:
                return bool(inner) and inner[0] in found and (len(inner) == 1 or body[1] in self.separators)
            return (
                len(inner) == len(body[: len(inner)])
                and all(map(self.is_rule, body[: len(inner)]))
                and bool(found.intersection(inner))
            )

        while fresh := {
            r for r in self.rules if r not in found | self.items.keys() and any(map(wraps, self.bnf.bodies(r)))
        }:
            found |= fresh
        return found

    def find_statements(self) -> set[int]:
        """The items of vertical lists, and the rules that they can simply be, short of expressions."""
        items = ([s for s in item if s not in self.separators] for rule in self.vertical for item in self.items[rule])
        found = [item[0] for item in items if len(item) == 1 and self.is_rule(item[0])]
        for rule in found:
            found += {b[0] for b in self.bnf.bodies(rule) if len(b) == 1 and self.is_rule(b[0])} - set(found)

        def is_statement(rule: int) -> bool:
            return any(body[0] in self.keywords or body[-1] in self.semicolons for body in self.alternatives([(rule,)]))

        operands = {s for p in self.bnf.productions for s in p.body[::2] if self.is_binary(p.head, p.body)}
        reach = 0
        for operand in operands:
            reach |= self.sets.first[operand] & self.sets.last[operand]
        expressions = {r for r in found if self.sets.first[r] & self.sets.last[r] & reach & ~self.sets.terminals}
        return {rule for rule in found if is_statement(rule) and not (rule in expressions and self.is_operand(rule))}

    def is_operand(self, rule: int) -> bool:
        """Whether a rule somewhere stands after a mark such as = or +."""
        pairs = ((p.body[i - 1], s) for p in self.bnf.productions for i, s in enumerate(p.body) if i)
        return any(symbol == rule and before in self.marks and self.text(before) != ":" for before, symbol in pairs)

    def is_binary(self, head: int, body: Body) -> bool:
        if len(body) != 3 or not (self.is_rule(body[0]) and self.is_rule(body[2])):
            return False
        if body[0] in self.operators or self.starts(body[0]) <= self.keywords:
            return False
        operator = body[1] in self.operators or self.has_role(body[1], roles.KEYWORD, roles.JOINT)
        if self.has_role(body[1], roles.SEPARATOR):  # = compares if its left side alone is a whole phrase
            return self.text(body[1]) == "=" and (body[0] == head or body[:1] in self.bnf.bodies(head))
        return operator and bool(self.sets.within[body[2]] >> head & 1)

    def find_clauses(self) -> set[int]:
        """Rules and lists such as an else part: they follow a body, start with a keyword and have a body themselves."""
        holders = self.bodies | self.statements
        followers = {
            symbol
            for production in self.bnf.productions
            if production.body and production.body[0] in self.keywords
            for before, symbol in zip(production.body, production.body[1:], strict=False)
            if before in holders and self.is_rule(symbol)
        }

        def is_clause(rule: int) -> bool:
            bodies = self.alternatives(self.items.get(rule) or [(rule,)])
            return all(body[0] in self.keywords for body in bodies) and any(body[-1] in holders for body in bodies)

        return set(filter(is_clause, followers))
