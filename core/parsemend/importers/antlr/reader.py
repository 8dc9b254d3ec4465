"""Reads an ANTLR 4 grammar. The result parses as ANTLR does: `method glr` takes the earlier alternative, `ranked`
rules have its precedence, and `ordered` is its choice among tokens."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress

from parsemend.errors import GrammarError, Source, unknown_word
from parsemend.grammar.model import MAIN, quoted
from parsemend.importers.antlr.files import Files
from parsemend.importers.antlr.model import EOF, Definition, File, Text, is_token_name, references
from parsemend.importers.antlr.rules import Rules, ends_in_eof
from parsemend.importers.antlr.tokens import Tokens, mode_name, strings_in
from parsemend.importers.comments import Comments
from parsemend.importers.imported import GLR, Imported, unknown_start
from parsemend.importers.soundness import made_sound
from parsemend.importers.statements import Directive, Lexeme, Part, Rule, spelling_of, spellings

_CONSEQUENCES = {"predicates": "; they count as true"}


def read_antlr(source: Source, read: Callable[[str], Source], start: str | None) -> Imported:
    return _Reader(Files(source, read), source, start).run()


class _Reader:
    def __init__(self, files: Files, source: Source, start: str | None) -> None:
        self.files, self.definitions, self.result = files, files.definitions, Imported(source)
        self.parser_rules = {name: rule for name, rule in self.definitions.items() if not rule.is_lexical}
        self.check_names()
        self.start = self.start_rule(start)
        self.rules = Rules(self.definitions, self.aliases())
        strings = {own.text: own for rule in self.parser_rules.values() for own in strings_in(rule)}
        self.strings = [string for text, string in strings.items() if text not in self.rules.aliases]
        self.tokens = Tokens(self.definitions, files.is_caseless, self.strings, self.result)
        self.modes = {MAIN}

    def check_names(self) -> None:
        """A parser may name a token that no rule defines."""
        lexical = {name for name, rule in self.definitions.items() if rule.is_lexical} | {EOF}
        faults = [
            unknown_word(at, "lexer rule" if rule.is_lexical else "rule", name, known)
            for rule in self.definitions.values()
            for known in [lexical if rule.is_lexical else self.parser_rules]
            for name, at in references(rule.body)
            if name not in known and (rule.is_lexical or not is_token_name(name))
        ]
        if faults:
            raise GrammarError(faults)

    def start_rule(self, named: str | None) -> str:
        """By default the first rule that ends in EOF, or else the one that reaches the most others."""
        rules = self.parser_rules
        if named and named not in rules:
            raise unknown_start(self.files.parser.source, named, rules)
        used = {own.name for rule in rules.values() for own in references(rule.body) if own.name != rule.name}
        roots = [name for name in rules if name not in used or name == next(iter(rules))]
        whole = [name for name in roots if any(map(ends_in_eof, rules[name].alternatives))]
        return named or next(iter(whole), "") or max(roots, key=lambda name: len(self.reached(name)), default="")

    def reached(self, start: str) -> list[Definition]:
        found = {start: self.parser_rules[start]}
        for rule in (pending := list(found.values())):
            for name in (own.name for own in references(rule.body) if own.name in self.parser_rules):
                if name not in found:
                    pending.append(found.setdefault(name, self.parser_rules[name]))
        return pending

    def aliases(self) -> dict[str, str]:
        found: dict[str, str] = {}
        for rule in self.definitions.values():
            items = rule.alternatives[0].items
            if rule.is_lexical and not rule.is_fragment and len(rule.alternatives) == len(items) == 1:
                found |= {items[0].text: rule.name} if isinstance(items[0], Text) and items[0].text not in found else {}
        return found

    def run(self) -> Imported:
        result = self.result
        result.language = re.sub(r"(?<=.)_?(Parser|Lexer)$", "", self.files.parser.name).lower()
        for file in self.files.files:
            self.write_file(file)
        if not self.parser_rules:
            result.note(1, "it has only a lexer; the rule 'text' takes any tokens")
            result.parts.insert(0, Rule("text", [".*"]))
        self.add_missing_fragments()
        self.add_missing_tokens()
        self.write_directives()
        self.write_rules()
        with suppress(GrammarError):  # what is left is reported when the result is checked
            made_sound(result)
        self.rules.spellings = spellings(result.lexemes, {quoted(own.text) for own in self.strings}, self.tokens.fold)
        self.write_rules()
        return result

    def write_file(self, file: File) -> None:
        comments, result = Comments(file.source, file.comments), self.result
        preface = _paragraphs(comments.above(file.header))
        if file is self.files.parser:
            result.preface = "\n\n".join(preface).splitlines()
        else:
            own = [paragraph for paragraph in preface if paragraph not in "\n".join(result.preface)]
            result.parts.append(Part(above="\n\n".join(["", f"# From {file.name}.g4", *own, ""]).split("\n")))
        for rule in file.definitions:
            above = comments.above(rule.at.start)
            if self.definitions[rule.name] is not rule:
                comments.take(rule.at.end)
                continue
            if rule.is_lexical:
                above += comments.on_earlier_lines(rule.alternatives[-1].at.end)
            parts: list[Part] = [*self.tokens.lexemes(rule)] if rule.is_lexical else self.parser_rule(rule, comments)
            parts[0].above = above
            parts[-1].remark = comments.beside(rule.at.end, len(file.source.text))
            if (mode := mode_name(rule.mode)) not in self.modes:
                self.modes.add(mode)
                heading = len(above) - above[::-1].index("") if "" in above else 0
                parts[0].above = above[heading:]
                parts.insert(
                    0, Directive(f"mode {mode}", above=["", *"\n".join(above[:heading]).rstrip().splitlines()])
                )
            result.parts += parts
        if last := _paragraphs(comments.above(len(file.source.text))):
            result.parts.append(Part(above="\n\n".join(["", *last]).split("\n")))
        for what, places in file.code.items():
            result.note_all(f"{what} are not carried over{_CONSEQUENCES.get(what, '')}", places)
        if base := file.options.get("superClass"):
            result.note_at(base.at, f"what the class {base.name} does is not carried over")

    def parser_rule(self, rule: Definition, comments: Comments) -> list[Part]:
        written = Rule(rule.name, [])
        places, labels = [own.at for own in rule.alternatives], [own.label for own in rule.alternatives]
        comments.hand_to(written, places, labels, rule.at.end)
        return [Directive(f"ranked {rule.name}"), written] if self.rules.is_ranked(rule) else [written]

    def write_rules(self) -> None:
        reached = self.reached(self.start) if self.start else []
        is_outermost = not any(own.name == self.start for rule in reached for own in references(rule.body))
        for part in self.result.parts:
            if isinstance(part, Rule) and (rule := self.parser_rules.get(part.name)):
                part.alternatives = self.rules.alternatives(rule, is_outermost and rule.name == self.start)

    def add_missing_fragments(self) -> None:
        """A token that a pattern names is also a fragment."""
        result, done = self.result, set[str]()
        while pending := sorted(self.tokens.patterns.used - done):
            done.update(pending)
            for rule in (self.definitions[name] for name in pending if not self.definitions[name].is_fragment):
                fragment = self.tokens.fragment(rule)
                own = [lexeme for lexeme in result.lexemes if lexeme.at == rule.at or lexeme.name == rule.name]
                index = next(
                    i for i, part in enumerate(result.parts) if isinstance(part, Lexeme) and part.at == rule.at
                )
                fragment.above, result.parts[index].above = result.parts[index].above, []
                result.parts.insert(index, fragment)
                if len(own) == 1 and own[0].patterns == fragment.patterns and not spelling_of(fragment.patterns[0]):
                    own[0].patterns = [f"/{{{rule.name}}}/"]

    def add_missing_tokens(self) -> None:
        """Those that the parser names and no rule gives; and strings of unused rules, which are still reserved."""
        result, rules = self.result, self.parser_rules.values()
        known = {lexeme.name for lexeme in result.lexemes if lexeme.word == "token"} | {EOF}
        named = [(own.name, own.at) for rule in rules for own in references(rule.body) if is_token_name(own.name)]
        aliases = self.rules.aliases
        named += [(aliases[own.text], own.at) for rule in rules for own in strings_in(rule) if own.text in aliases]
        for name, at in named:
            if name not in known:
                known.add(name)
                result.parts.append(Lexeme("token", name, [], at))
                result.note_at(at, f"no lexer rule hands the parser a {name}, so no text has one")
        used = (
            {self.tokens.fold(own.text) for rule in self.reached(self.start) for own in strings_in(rule)}
            if rules
            else set()
        )
        reserved = {self.tokens.fold(own.text): own for own in self.strings if self.tokens.fold(own.text) not in used}
        if reserved:
            patterns = [quoted(own.text) for own in reserved.values()]
            name = next(name for count in range(len(known) + 1) if (name := "RESERVED" + "_" * count) not in known)
            above = ["# The strings that only unused rules have."]
            result.parts.insert(0, Lexeme("token", name, patterns, self.strings[0].at, above=above))
            result.parts[1].above.insert(0, "")

    def write_directives(self) -> None:
        result = self.result
        result.directives += [GLR, *[f"start {self.start}"] * bool(self.start), "ordered"]
        result.directives += ["caseless"] * self.tokens.caseless
        if not any(lexeme.word == "skip" and MAIN in lexeme.modes for lexeme in result.lexemes):
            result.directives.append("skip none")
        if self.tokens.can_read("#!"):
            result.directives.append("comment first none")


def _paragraphs(lines: list[str]) -> list[str]:
    return [paragraph.strip("\n") for paragraph in "\n".join(lines).split("\n\n") if paragraph.strip()]
