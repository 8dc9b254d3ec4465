"""Reads a Lark grammar. The result scans in context, as Lark's LALR parser does."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from glob import escape, glob
from typing import NamedTuple

from parsemend import limits
from parsemend.errors import Place, Source, fault_at
from parsemend.grammar.model import quoted
from parsemend.grammar.regex import as_pattern
from parsemend.importers.imported import Imported, line_list, line_of
from parsemend.importers.lark_syntax import Definition, Item, Statement, read_statements

_EXPONENT = r"[eE][+-]?[0-9]+"
_DECIMAL = r"[0-9]+\.[0-9]*|\.[0-9]+"
_FLOAT = rf"[0-9]+{_EXPONENT}|(?:{_DECIMAL})(?:{_EXPONENT})?"
_COMMON = {
    "DIGIT": "[0-9]",
    "HEXDIGIT": "[0-9a-fA-F]",
    "INT": "[0-9]+",
    "SIGNED_INT": "[+-]?[0-9]+",
    "DECIMAL": _DECIMAL,
    "FLOAT": _FLOAT,
    "SIGNED_FLOAT": f"[+-]?(?:{_FLOAT})",
    "NUMBER": f"{_FLOAT}|[0-9]+",
    "SIGNED_NUMBER": f"[+-]?(?:{_FLOAT}|[0-9]+)",
    "ESCAPED_STRING": r'"(?:[^"\\\n]|\\.)*"',
    "_EXP": _EXPONENT,
    "LCASE_LETTER": "[a-z]",
    "UCASE_LETTER": "[A-Z]",
    "LETTER": "[A-Za-z]",
    "WORD": "[A-Za-z]+",
    "CNAME": "[A-Za-z_][A-Za-z0-9_]*",
    "WS_INLINE": r"[ \t]+",
    "WS": r"[ \t\f\r\n]+",
    "CR": r"\r",
    "LF": r"\n",
    "NEWLINE": r"(?:\r?\n)+",
    "SH_COMMENT": r"#[^\n]*",
    "CPP_COMMENT": r"//[^\n]*",
    "SQL_COMMENT": r"--[^\n]*",
    "C_COMMENT": r"/\*(?s:.*?)\*/",
}
"""What the terminals of Lark's `common` match."""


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
        self.tokens: dict[str, tuple[int, _Module, Definition]] = {}
        self.pending: list[tuple[str, _Module, Definition, dict[str, str]]] = []
        self.dropped: dict[str, list[int]] = {}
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
            if statement.path == "common" and name in _COMMON:
                body = Item("regex", _COMMON[name], (), statement.at)
                module.names[alias] = (module, Definition(alias, (), 0, body, statement.at))
                continue
            path = os.path.join(os.path.dirname(module.source.path), *statement.path.strip(".").split(".")) + ".lark"
            if not os.path.isfile(path):
                path = self.stand_in(path, name, statement)
            if path and name in (other := self.load(self.read(path))).names:
                module.names[alias] = other.names[name]
            else:
                self.result.note(
                    self.line(statement.at), f"{name} could not be imported; define it", module.source.path
                )
                module.names[alias] = (module, Definition(alias, (), 0, Item(" ", "", (), statement.at), statement.at))

    def stand_in(self, missing: str, name: str, statement: Statement) -> str:
        """A file that was renamed: the one Lark file nearby that has the missing one's name in its own."""
        stem = os.path.splitext(os.path.basename(missing))[0]
        found = glob(os.path.join(escape(os.path.dirname(missing)), f"*{escape(stem)}*.lark"))
        if len(found) != 1:
            return ""
        message = f"there is no {stem}.lark, so {name} is taken from {os.path.basename(found[0])}"
        self.result.note(self.line(statement.at), message, statement.at.source.path)
        return found[0]

    def run(self) -> Imported:
        result, main = self.result, self.load(self.result.source)
        rules = [name for name, (_, d) in main.names.items() if not _is_terminal(name) and not d.parameters]
        for name in sorted(rules, key=lambda name: name != "start"):
            self.symbol(main, Item("name", name, (), main.names[name][1].at), {}, 0)
        if not rules:
            result.note(1, "it has only terminals; the rule 'start' takes any of them")
            names = [self.symbol(main, Item("name", name, (), d.at), {}, 0) for name, (_, d) in main.names.items()]
            result.rules["start"] = [f"({' | '.join(names)})*" if names else "()"]
        for name, module, definition, arguments in self.pending:
            options = definition.body.parts if definition.body.kind == "|" else (definition.body,)
            result.rules[name] = [self.expression(module, option, arguments, 0) or "()" for option in options]
            if definition.priority:
                result.note(
                    self.line(definition.at),
                    f"the priority of the rule {definition.name} is dropped",
                    module.source.path,
                )
        self.write_ignored(main)
        self.write_tokens()
        for what, lines in self.dropped.items():
            result.note(lines[0], f"{what} dropped (lines {line_list(lines)})")
        return result

    def line(self, at: Place) -> int:
        return line_of(at.source.text, at.start)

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
            self.tokens.setdefault(name, (len(self.tokens), owner, definition))
        elif name not in self.result.rules:
            self.result.rules[name] = []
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
            self.tokens.setdefault(name, (len(self.tokens), module, Definition(name, (), 0, item, item.at)))
            return name
        parts = [self.expression(module, part, arguments, depth + 1) for part in item.parts]
        if item.kind == " ":
            if item.text:
                self.dropped.setdefault("names for alternatives (->)", []).append(self.line(item.at))
            return " ".join(filter(None, parts))
        if item.kind == "|":
            return f"({' | '.join(part or '()' for part in parts)})"
        single = (
            parts[0] if item.parts[0].kind in ("name", "string", "regex", "range", "|") else f"({parts[0] or '()'})"
        )
        if item.kind != "~":
            return single + item.kind
        least, most = _counts(item)
        return " ".join([single] * least + [f"({single} " * (most - least) + ")?" * (most - least)] * (most > least))

    def regex(self, module: _Module, item: Item, depth: int) -> str:
        self.spend(item, depth)
        if item.kind == "name":
            owner, definition = self.find(module, item)
            return self.regex(owner, definition.body, depth + 1)
        if item.kind == "range":
            return f"[{as_pattern(item.text[0])}-{as_pattern(item.text[-1])}]"
        if item.kind in ("string", "regex"):
            text = as_pattern(item.text) if item.kind == "string" else item.text
            text = re.sub(r"(\\.|\[(?:[^\]\\]|\\.)*\])|\s+|#[^\n]*", r"\1", text) if "x" in item.flags else text
            flags = "".join(sorted(set(item.flags) & set("is")))
            return f"(?{flags}:{text})" if flags and depth else text
        parts = [self.regex(module, part, depth + 1) for part in item.parts]
        if item.kind == "|":
            return "|".join(parts)
        joined = "".join(f"(?:{part})" if "|" in part and len(parts) > 1 else part for part in parts)
        if len(joined) > limits.PATTERN_CHARACTERS:
            raise fault_at(item.at, "this terminal's pattern grows too long", "limit")
        return (
            joined
            if item.kind == " "
            else f"(?:{joined})" + (item.kind if item.kind != "~" else "{{{},{}}}".format(*_counts(item)))
        )

    def patterns(self, module: _Module, definition: Definition) -> list[str]:
        body = definition.body
        options = body.parts if body.kind == "|" else (body,)
        if all(option.kind == "string" and not option.flags and option.text for option in options):
            return [quoted(option.text) for option in options]
        flags = "".join(sorted(set(body.flags) & set("is")))
        line = self.line(definition.at)
        return self.result.pattern(self.regex(module, body, 0), flags, line, definition.name, module.source.path)

    def write_ignored(self, main: _Module) -> None:
        skips = []
        for definition in (definition for statement in self.ignored for definition in statement.definitions):
            for pattern in self.patterns(main, definition._replace(name="an %ignore")):
                blank = not re.sub(r"\\[stnrfv ]|\\\t|\(\?:|[\[\]()|+*?\s/\"]", "", pattern)
                pattern = f"/{as_pattern(definition.body.text)}/" if pattern[0] == '"' and not blank else pattern
                skips += [pattern] * blank
                self.result.directives += [f"comment {pattern}"] * (not blank)
        self.result.directives += [f"skip {' | '.join(skips) or 'none'}", "contextual"]

    def write_tokens(self) -> None:
        """Where matches are equally long, the earlier token wins; so those of a higher priority come first."""

        def rank(name: str) -> tuple[int, bool, int]:
            order, _, definition = self.tokens[name]
            return -definition.priority, definition.body.kind != "string", order

        for name in sorted(self.tokens, key=rank):
            _, module, definition = self.tokens[name]
            declared = definition.body.kind == " " and not definition.body.parts
            self.result.tokens[name] = ("", [] if declared else self.patterns(module, definition))
            self.result.token_lines[name] = line = self.line(definition.at)
            if declared:
                self.result.note(line, f"{name} is only declared, so no text has it; a hook can supply it")
            elif definition.priority:
                self.result.note(
                    line, f"the priority of {name} now decides only between matches of equal length", module.source.path
                )


def _is_terminal(name: str) -> bool:
    return name.lstrip("_")[:1].isupper()


def _counts(item: Item) -> tuple[int, int]:
    least, _, most = item.text.partition("..")
    if not int(least) <= int(most or least) <= limits.GRAMMAR_NESTING - 4:
        raise fault_at(item.at, f"cannot repeat {item.text} times", "import")
    return int(least), int(most or least)
