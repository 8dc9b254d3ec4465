"""Reads a Lark grammar. As Lark's LALR parser does, the result takes the first terminal that can come and matches."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from glob import escape, glob
from typing import NamedTuple

from parsemend import limits
from parsemend.errors import Source, fault_at
from parsemend.grammar.model import quoted
from parsemend.importers.comments import Comments
from parsemend.importers.imported import Imported
from parsemend.importers.lark_syntax import Definition, Item, Statement, comments_in, read_statements
from parsemend.importers.lark_terminals import COMMON, counts, flags_of, rank_of, regex_of
from parsemend.importers.statements import Lexeme, Part, Rule

_BACKSLASH = r"\\"
_BRACKETS = ('"(" ")"', '"[" "]"', '"{" "}"')


class _Module(NamedTuple):
    """One file's definitions. Its own names get `prefix`, so that they cannot clash with another file's."""

    source: Source
    prefix: str
    names: dict[str, tuple[_Module, Definition]]


def read_lark(source: Source, read: Callable[[str], Source]) -> Imported:
    return _Reader(source, read).run()


class _Reader:
    def __init__(self, source: Source, read: Callable[[str], Source]) -> None:
        self.result, self.read = Imported(source), read
        self.modules: dict[str, _Module] = {}
        self.ignored: list[Statement] = []
        self.tokens: dict[str, Definition] = {}  # each with the terminals that it names written out
        self.rules: dict[str, Rule] = {}
        self.pending: list[tuple[str, _Module, Definition, dict[str, str]]] = []
        self.work = 0

    def load(self, source: Source) -> _Module:
        if source.path in self.modules:
            return self.modules[source.path]
        prefix = os.path.splitext(os.path.basename(source.path))[0] + "__" if self.modules else ""
        module = self.modules[source.path] = _Module(source, prefix, {})
        for statement in read_statements(source):
            if statement.directive == "%import":
                self.bring(module, statement)
            elif statement.directive == "%ignore":
                self.ignored += [statement] * (not prefix)
            for definition in statement.definitions if statement.directive != "%ignore" else ():
                if statement.directive == "%extend" and definition.name in module.names:
                    owner, old = module.names[definition.name]
                    definition = old._replace(body=Item("|", "", (old.body, definition.body), definition.at))
                    module.names.update({k: v for k, v in owner.names.items() if k not in module.names})
                module.names[definition.name] = (module, definition)
        return module

    def bring(self, module: _Module, statement: Statement) -> None:
        for name, alias in statement.names:
            if statement.path == "common" and name in COMMON:
                body = Item("common", name, (), statement.at)
                module.names[alias] = (module, Definition(alias, (), 0, body, statement.at))
                continue
            path = os.path.join(os.path.dirname(module.source.path), *statement.path.strip(".").split(".")) + ".lark"
            if not os.path.isfile(path):
                path = self.stand_in(path, name, statement)
            if path and name in (other := self.load(self.read(path))).names:
                module.names[alias] = other.names[name]
            else:
                self.result.note_at(statement.at, f"{name} could not be imported; define it")
                module.names[alias] = (module, Definition(alias, (), 0, Item(" ", "", (), statement.at), statement.at))

    def stand_in(self, missing: str, name: str, statement: Statement) -> str:
        """A file that was renamed: the one Lark file nearby that has the missing one's name in its own."""
        stem = os.path.splitext(os.path.basename(missing))[0]
        found = glob(os.path.join(escape(os.path.dirname(missing)), f"*{escape(stem)}*.lark"))
        if len(found) != 1:
            return ""
        message = f"there is no {stem}.lark, so {name} is taken from {os.path.basename(found[0])}"
        self.result.note_at(statement.at, message)
        return found[0]

    def run(self) -> Imported:
        result, main = self.result, self.load(self.result.source)
        rules = [name for name, (_, d) in main.names.items() if not _is_terminal(name) and not d.parameters]
        for name in sorted(rules, key=lambda name: name != "start"):
            self.symbol(main, Item("name", name, (), main.names[name][1].at), {}, 0)
        if not rules:
            result.note(1, "it has only terminals; the rule 'start' takes any of them")
            names = [self.symbol(main, Item("name", name, (), d.at), {}, 0) for name, (_, d) in main.names.items()]
            self.rules["start"] = Rule("start", [f"({' | '.join(names)})*" if names else "()"])
        for name, module, definition, arguments in self.pending:
            options = definition.body.parts if definition.body.kind == "|" else (definition.body,)
            self.rules[name].alternatives = [
                self.expression(module, option, arguments, 0) or "()" for option in options
            ]
            self.rules[name].remarks = {n: own.text for n, own in enumerate(options) if own.kind == " " and own.text}
            if definition.priority:
                result.note_at(definition.at, f"the priority of the rule {definition.name} is dropped")
        self.write_terminals(main)
        self.hand_out_comments()
        result.add_rules(list(self.rules.values()))
        return result

    def hand_out_comments(self) -> None:
        """Each goes above the definition that follows it, or stands on its line."""
        source = self.result.source
        comments, parts = Comments(source, comments_in(source)), dict[int, Part]()
        parts |= {
            own.at.start: own for own in self.result.lexemes if own.word != "fragment" and own.at.source is source
        }
        parts |= {own.at.start: self.rules[name] for name, _, own, _ in self.pending if own.at.source is source}
        for start in sorted(parts):
            parts[start].above = comments.above(start)
            parts[start].remark = comments.beside(start, len(source.text))

    def find(self, module: _Module, item: Item) -> tuple[_Module, Definition]:
        if item.text not in module.names:
            raise fault_at(item.at, f"'{item.text}' is not defined", "import")
        return module.names[item.text]

    def spend(self, item: Item, depth: int) -> None:
        self.work += 1
        if depth > limits.GRAMMAR_NESTING or self.work > 10 * limits.PRODUCTIONS or len(self.pending) > limits.SYMBOLS:
            raise fault_at(item.at, "definitions name each other without end, or too deeply", "limit")

    def symbol(self, module: _Module, item: Item, arguments: dict[str, str], depth: int) -> str:
        if item.text in arguments:
            return arguments[item.text]
        owner, definition = self.find(module, item)
        actual = [self.expression(module, part, arguments, depth + 1) for part in item.parts]
        if len(actual) != len(definition.parameters) or sum(map(len, actual)) > 2000:
            raise fault_at(
                item.at, f"'{item.text}' takes {len(definition.parameters)} arguments, of modest size", "import"
            )
        name = self.result.name(" ".join([owner.prefix + definition.name, *actual]))
        if _is_terminal(definition.name):
            if name not in self.tokens:
                self.tokens[name] = definition._replace(body=self.written_out(owner, definition.body, 0))
        elif name not in self.rules:
            self.rules[name] = Rule(name, [])
            self.pending.append((name, owner, definition, dict(zip(definition.parameters, actual, strict=True))))
        return name

    def expression(self, module: _Module, item: Item, arguments: dict[str, str], depth: int) -> str:
        self.spend(item, depth)
        if item.kind == "name":
            return self.symbol(module, item, arguments, depth)
        if item.kind == "string" and not item.flags:
            return quoted(item.text)
        if item.kind in ("string", "regex", "range"):  # it needs a name, to take its place among the tokens
            name = self.result.name(
                f"{item.text.upper() if item.kind == 'string' else 'PATTERN'} {item.text} {item.flags}"[:200]
            )
            self.tokens.setdefault(name, Definition("__ANON", (), 0, item, item.at))
            return name
        parts = [self.expression(module, part, arguments, depth + 1) for part in item.parts]
        if item.kind == " ":
            return " ".join(filter(None, parts))
        if item.kind == "|":
            return f"({' | '.join(part or '()' for part in parts)})"
        single = (
            parts[0] if item.parts[0].kind in ("name", "string", "regex", "range", "|") else f"({parts[0] or '()'})"
        )
        if item.kind != "~":
            return single + item.kind
        least, most = counts(item)
        return " ".join([single] * least + [f"({single} " * (most - least) + ")?" * (most - least)] * (most > least))

    def written_out(self, module: _Module, item: Item, depth: int) -> Item:
        self.spend(item, depth)
        if item.kind == "name":
            owner, definition = self.find(module, item)
            body = self.written_out(owner, definition.body, depth + 1)
            return Item("name", owner.prefix + definition.name, (body,), item.at) if depth else body
        return item._replace(parts=tuple(self.written_out(module, part, depth + 1) for part in item.parts))

    def patterns(self, definition: Definition) -> list[str]:
        body = definition.body
        options = body.parts if body.kind == "|" else (body,)
        if all(option.kind == "string" and not option.flags and option.text for option in options):
            return [quoted(option.text) for option in options]
        return self.result.pattern(regex_of(body, self.result), flags_of(body), definition.at, definition.name)

    def write_terminals(self, main: _Module) -> None:
        result, ranked = self.result, list[tuple[Definition, Lexeme]]()
        for own in (own for statement in self.ignored for own in statement.definitions):
            definition = self.find(main, own.body)[1] if own.body.kind == "name" else own._replace(name="an %ignore")
            definition = definition._replace(body=self.written_out(main, own.body, 0))
            ranked.append((definition, self.ignoring(definition)))
        for name, definition in self.tokens.items():
            ranked.append((definition, Lexeme("token", name, self.patterns(definition), definition.at)))
        result.parts += (lexeme for _, lexeme in sorted(ranked, key=lambda pair: rank_of(pair[0], result)))
        result.directives += ["ordered", "contextual first"]
        result.directives += ["skip none"] * all(lexeme.word != "skip" for lexeme in result.lexemes)
        supplied = self.write_indentation()
        for name, definition in self.tokens.items():
            if _is_declared(definition) and name not in supplied:
                result.note_at(definition.at, f"{name} is only declared, so no text has it; a hook can supply it")

    def ignoring(self, definition: Definition) -> Lexeme:
        regex = regex_of(definition.body, self.result)
        patterns = self.result.pattern(regex, flags_of(definition.body), definition.at, "an %ignore")
        visible = re.sub(r"\\[stnrfv ]|\\\t|\(\?:|[\[\]()|+*?\s/]", "", self.result.written_out(regex))
        return Lexeme("skip" if visible in ("", _BACKSLASH) else "comment", "", patterns, definition.at)

    def write_indentation(self) -> list[str]:
        """What Lark's Indenter does. It is Python, so its tokens are told by their names. Gives those."""
        result, declared = self.result, [name for name, own in self.tokens.items() if _is_declared(own)]
        outdent = next((name for name in declared if re.search("DEDENT|OUTDENT|UNINDENT", name.upper())), "")
        indent = next((name for name in declared if "INDENT" in name.upper() and name != outdent), "")
        named = [
            own for own in result.lexemes if own.word == "token" and re.search("NL$|NEW_?LINE|EOL", own.name.upper())
        ]
        if not (indent and outdent and named):
            return []
        line_end, rules = named[0], " ".join(own for rule in self.rules.values() for own in rule.alternatives)
        strings = rules + " ".join(own for lexeme in result.lexemes for own in lexeme.patterns)
        pairs = [pair for pair in _BRACKETS if all(mark in strings for mark in pair.split())]
        joiners = [own for own in result.lexemes if own.word == "skip" and _BACKSLASH in "".join(own.patterns)]
        clauses = [f"outside {' '.join(pairs)}"] * bool(pairs) + [f'joined "{_BACKSLASH}"'] * bool(joiners)
        result.directives.append(f"lines {line_end.name}" + f" => {', '.join(clauses)}" * bool(clauses))
        result.directives.append(f"indentation {indent} {outdent}")
        result.directives = [line for line in result.directives if line != "skip none"]
        if not any(own.word == "skip" and own not in joiners for own in result.lexemes):
            result.parts.append(Lexeme("skip", "", [r"/[ \t]+/"], line_end.at))
        gone = [
            *joiners,
            *(own for own in result.lexemes if own.word == "token" and own.name in (line_end.name, indent, outdent)),
        ]
        result.parts = [part for part in result.parts if part not in gone]
        message = f"{line_end.name}, {indent} and {outdent} are taken to be an Indenter's, and made from the lines"
        result.note_at(self.tokens[indent].at, message)
        return [indent, outdent]


def _is_declared(definition: Definition) -> bool:
    return definition.body.kind == " " and not definition.body.parts


def _is_terminal(name: str) -> bool:
    return name.lstrip("_")[:1].isupper()
