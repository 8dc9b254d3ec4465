"""Writes the skeleton of a grammar's actions, as Qureshi's analyzer wrote the frame of the synthesis procedures."""

from __future__ import annotations

from keyword import iskeyword

from parsemend.grammar.bnf import SEPARATOR, Bnf
from parsemend.grammar.model import written
from parsemend.grammar.targets import parts_of
from parsemend.semantics.actions import PREFIX


def _fields(bnf: Bnf, rule: int) -> dict[str, tuple[str, str]]:
    """For each field: its type, and how to get it from the parts."""
    productions = [bnf.productions[number] for number in bnf.by_head[rule]]
    found = {}
    for field in dict.fromkeys(field for _, field in parts_of(bnf, rule) if field not in ("", SEPARATOR)):
        symbols = [symbol for symbol, name in parts_of(bnf, rule) if name == field]
        kind = "str" if all(s < bnf.terminals or bnf.symbols[s].hidden for s in symbols) else "Value"
        counts = [production.fields.count(field) for production in productions]
        if max(counts) != 1 or any(bnf.symbols[symbol].hidden for symbol in symbols):
            found[field] = (f"list[{kind}]", f'parts.all("{field}")')
        else:
            found[field] = (kind, f'parts["{field}"]') if min(counts) else (f"{kind} | None", f'parts.get("{field}")')
    return found


def skeleton(bnf: Bnf) -> str:
    name = "".join(filter(str.isalnum, bnf.grammar.name.title())).lstrip("0123456789") + "Actions"
    lines = ["from typing import Any", "", "from parsemend import Actions, Node, Parts", ""]
    lines += [
        "Value = Any  # what your actions return",
        "",
        "",
        f"class {name if name != 'Actions' else 'OwnActions'}(Actions):",
    ]
    for rule in (rule for rule in bnf.grammar.rules.values() if rule.name.text in bnf.numbers):
        fields = _fields(bnf, bnf.numbers[rule.name.text])
        local = {
            field: field + "_" * (iskeyword(field) or field in ("self", "node", "parts", "list", "str"))
            for field in fields
        }
        lines.append(f"    def {PREFIX}{rule.name.text}(self, node: Node, parts: Parts) -> Value:")
        lines += (f"        # {'|' if n else '='} {written(option)}" for n, option in enumerate(rule.options))
        lines += (f"        {local[field]}: {kind} = {getter}" for field, (kind, getter) in fields.items())
        lines += [f"        return {', '.join(local.values()) or 'parts.values'}", ""]
    return "\n".join(lines)
