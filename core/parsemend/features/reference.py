"""A language's reference page, with a railroad diagram for each rule."""

from __future__ import annotations

from html import escape
from typing import Any
from urllib.parse import quote

import railroad

from parsemend.grammar.bnf import Bnf
from parsemend.grammar.model import (
    Choice,
    Expression,
    Field,
    Grammar,
    Literal,
    Name,
    Option,
    Pattern,
    Repeat,
    Sequence,
    written,
)

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; margin: 2rem auto; max-width: 70rem; padding: 0 1rem; color: #222;
  background: #fff }
h3 { margin-bottom: 0 } pre, code { white-space: pre-wrap } td { padding-right: 2rem; vertical-align: top }
svg { max-width: 100%; height: auto } svg path { stroke: #555; stroke-width: 1.5; fill: none }
svg text { font: 14px monospace; text-anchor: middle; white-space: pre }
svg rect { stroke: #555; stroke-width: 1.5; fill: #e8f0fe } svg .terminal rect { fill: #fff6dd }
"""


def _link(name: str) -> str:
    return f"#{quote(name)}"


def _track(expression: Expression, grammar: Grammar) -> Any:
    match expression:
        case Name(text):
            return (railroad.NonTerminal if text in grammar.rules else railroad.Terminal)(text, href=_link(text))
        case Sequence(items):
            return railroad.Sequence(*(_track(item, grammar) for item in items)) if items else railroad.Skip()
        case Choice(options):
            return railroad.Choice(0, *(_track(option, grammar) for option in options))
        case Option(item):
            return railroad.Optional(_track(item, grammar))
        case Repeat(item, separator):
            return railroad.OneOrMore(_track(item, grammar), separator and _track(separator, grammar))
        case Field(_, item):
            return _track(item, grammar)
        case Literal(text) if text.isprintable():
            return railroad.Terminal(text)
    return railroad.Terminal(written(expression))


def _pattern(pattern: Pattern) -> str:
    text = (
        written(pattern.opener)
        + (f" ... {written(pattern.closer)}" if pattern.closer else "")
        + " nested" * pattern.nested
    )
    return f"<code>{escape(text)}</code>"


def reference_page(bnf: Bnf) -> str:
    grammar, title = bnf.grammar, escape(f"The {bnf.grammar.name} language")
    parts = [
        f'<!doctype html>\n<html lang="en"><meta charset="utf-8">'
        f"<title>{title}</title><style>{_STYLE}</style><h1>{title}</h1>"
    ]
    parts.append(
        "<p>" + " ".join(f'<a href="{_link(name)}">{escape(name)}</a>' for name in grammar.rules) + "</p><h2>Rules</h2>"
    )
    for name, rule in grammar.rules.items():
        parts.append(f'<h3 id="{escape(name)}">{escape(name)}</h3>')
        railroad.Diagram(_track(Choice(rule.options, rule.name.at), grammar)).writeSvg(parts.append)
        parts.append(f"<pre>{escape(name)} = {escape(' | '.join(map(written, rule.options)))}</pre>")
    parts.append("<h2>Tokens</h2><table>")
    for name, token in grammar.tokens.items():
        parts.append(f'<tr id="{escape(name)}"><td>{escape(name)}<td>{"<br>".join(map(_pattern, token.patterns))}')
    parts += (f"<tr><td>a comment<td>{_pattern(comment)}" for comment in grammar.comments)
    keywords = sorted(text for symbol in bnf.symbols if symbol.is_keyword for text in symbol.spellings)
    parts.append(f"</table><h2>Keywords</h2><p><code>{escape(' '.join(keywords))}</code>")
    parts.append("<p>Keywords can be written in any letter case." * bnf.caseless)
    if grammar.levels:
        rows = (
            f"<li>{level.associativity}: <code>{escape(' '.join(map(written, level.symbols)))}</code>"
            for level in grammar.levels
        )
        parts.append(f"<h2>Precedence, from the loosest</h2><ol>{''.join(rows)}</ol>")
    return "".join(parts) + "</html>\n"
