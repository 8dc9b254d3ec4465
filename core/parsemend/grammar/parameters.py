"""Writes out the uses of rules with parameters.

A use stands for the rule's alternatives in brackets, so it leaves no node in the tree. A rule that uses itself becomes
a hidden rule for each set of arguments.
"""

from __future__ import annotations

from parsemend import limits
from parsemend.errors import GrammarError, fault_at, unknown_word
from parsemend.grammar.model import (
    AnyToken,
    Call,
    Choice,
    Expression,
    Field,
    Grammar,
    Literal,
    Name,
    Option,
    Repeat,
    Rule,
    Sequence,
    written,
)

_LONGEST_USE = 2000

Arguments = dict[str, Expression]


def is_instance(name: str) -> bool:
    return name.endswith(">")


def instantiate(grammar: Grammar) -> None:
    writer = _Writer(grammar)
    try:
        for name, rule in list(grammar.rules.items()):
            if writer.may_have_calls(rule):
                grammar.rules[name] = rule._replace(options=writer.options(rule.options, {}))
    except RecursionError:
        raise fault_at(grammar.top, "rules with parameters nest too deeply", "limit") from None


class _Writer:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.open: list[str] = []  # the uses that are being written out
        self.recursive: set[str] = set()
        self.count = 0

    def may_have_calls(self, rule: Rule) -> bool:
        texts = (source.text[start:end] for source, start, end in (option.at for option in rule.options))
        return bool(self.grammar.templates) or any("<" in text for text in texts)

    def options(self, options: tuple[Sequence, ...], arguments: Arguments) -> tuple[Sequence, ...]:
        return tuple(self.sequence(option, arguments) for option in options)

    def sequence(self, sequence: Sequence, arguments: Arguments) -> Sequence:
        marker = sequence.precedence and self.token(sequence.precedence, arguments, "stands for a precedence")
        items = tuple(self.expression(item, arguments) for item in sequence.items)
        return Sequence(items, marker or None, sequence.at)

    def token(self, atom: Name | Literal, arguments: Arguments, use: str) -> Name | Literal:
        token = self.expression(atom, arguments)
        if not isinstance(token, Name | Literal):
            raise fault_at(token.at, f"what {use} must be a token")
        return token

    def expression(self, expression: Expression, arguments: Arguments) -> Expression:
        match expression:
            case Name(text) if text in arguments:
                return arguments[text]
            case Name(text) if text in self.grammar.templates and text not in self.grammar.rules:
                return self.call(Call(expression, (), expression.at), arguments)
            case Sequence():
                return self.sequence(expression, arguments)
            case Choice(options, at):
                return Choice(self.options(options, arguments), at)
            case Repeat(item, separator, at, lazy):
                separator = separator and self.expression(separator, arguments)
                return Repeat(self.expression(item, arguments), separator, at, lazy)
            case AnyToken(but, at):
                return AnyToken(tuple(self.token(atom, arguments, "follows a '~'") for atom in but), at)
            case Option() | Field():
                return expression._replace(item=self.expression(expression.item, arguments))
            case Call():
                return self.call(expression, arguments)
        return expression

    def call(self, call: Call, outer: Arguments) -> Expression:
        templates, name = self.grammar.templates, call.name
        if name.text not in templates:
            raise GrammarError([unknown_word(name.at, "rule with parameters", name.text, templates)])
        parameters = [parameter.text for parameter in templates[name.text].parameters]
        if len(parameters) != len(call.arguments):
            raise fault_at(call.at, f"the rule is {name.text}<{', '.join(parameters)}>; give an argument for each")
        arguments = tuple(self.expression(argument, outer) for argument in call.arguments)
        key = written(call._replace(arguments=arguments))
        if key in self.open:
            self.recursive.add(key)
        if key in self.recursive:
            return Name(key, call.at)
        self.count += 1
        if self.count > limits.INSTANCES or len(self.open) > limits.GRAMMAR_NESTING or len(key) > _LONGEST_USE:
            raise fault_at(call.at, f"the uses of '{name.text}' grow without end, or past the limit", "limit")
        self.open.append(key)
        options = self.options(templates[name.text].options, dict(zip(parameters, arguments, strict=True)))
        self.open.pop()
        if key not in self.recursive:
            return Choice(options, call.at)
        self.grammar.rules[key] = Rule(Name(key, call.at), options)
        return Name(key, call.at)
