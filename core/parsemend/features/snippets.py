"""Snippets for whole constructs, made from the productions that a keyword or a bracket begins."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import count

from parsemend.grammar import roles
from parsemend.grammar.bnf import SEPARATOR, Production
from parsemend.grammar.sets import members
from parsemend.paragraph.shapes import Shapes
from parsemend.repair.token_gaps import SPACED
from parsemend.repair.vocabulary import Vocabulary

_MOST_SNIPPETS = 4

_Part = tuple[int, str]


def escaped(text: str) -> str:
    return re.sub(r"[\\$}]", r"\\\g<0>", text)


def _plainest(shapes: Shapes, variants: list[Production]) -> Production:
    """Of one alternative's variants, the one with the fewest words of its own, and of those the fullest."""

    def fixed(production: Production) -> int:
        return sum(
            bool(shapes.text(s)) or s in shapes.clauses or s in shapes.tails or _is_clause_list(shapes, s)
            for s in production.body
        )

    def useful(production: Production) -> int:
        return sum(s in shapes.bodies or s in shapes.listings for s in production.body)

    return min(variants, key=lambda production: (fixed(production), -useful(production), len(production.body)))


def _is_clause_list(shapes: Shapes, symbol: int) -> bool:
    return symbol in shapes.items and all(len(item) > 1 and shapes.text(item[0]) for item in shapes.items[symbol])


def _parts(shapes: Shapes, production: Production, depth: int = 2) -> Iterator[_Part]:
    """A rule that has one form, and holds the construct's closing word, is written out in place."""
    bnf = shapes.bnf
    for symbol, field in zip(production.body, production.fields, strict=True):
        variants = [bnf.productions[number] for number in bnf.by_head[symbol]]
        closes = variants and all(v.body and shapes.has_role(v.body[-1], roles.CLOSER) for v in variants)
        if closes and depth and len({v.at for v in variants}) == 1 and symbol not in shapes.items:
            yield from _parts(shapes, _plainest(shapes, variants), depth - 1)
        else:
            seen = set()
            while bnf.symbols[symbol].hidden and symbol not in seen and any(bnf.bodies(symbol)):
                seen.add(symbol)
                item = next(filter(None, bnf.bodies(symbol)))
                symbol_of_item = next((s for s in item if not shapes.text(s)), item[0])
                field, is_body = field or bnf.symbols[symbol_of_item].name, symbol in shapes.bodies
                if is_body or not bnf.symbols[symbol_of_item].hidden:
                    break
                symbol = symbol_of_item
            yield symbol, field if field not in ("", SEPARATOR) else bnf.symbols[symbol].name


def snippets(vocabulary: Vocabulary, shapes: Shapes, state: int, spelt: Callable[[int], str]) -> list[tuple[str, str]]:
    """A label and a text for each construct that begins with the token which led to a state."""
    bnf, alternatives = vocabulary.bnf, dict[object, list[Production]]()
    for production in (bnf.productions[number] for number, dot in vocabulary.parser.kernel(state) if dot == 1):
        alternatives.setdefault(production.at, []).append(production)
    found: dict[str, str] = {}
    for variants in alternatives.values():
        production = _plainest(shapes, variants)
        parts = list(_parts(shapes, production))
        followers = list(members(shapes.sets.follow[production.head] & shapes.sets.terminals))
        parts += [(followers[0], "")] if len(followers) == 1 and shapes.text(followers[0]) == ";" else []
        if sum(bool(shapes.text(symbol)) for symbol, _ in parts) > 1 and parts[0][0] in shapes.keywords:
            label = " ".join(spelt(symbol) if shapes.text(symbol) else "…" for symbol, _ in parts)
            found[label] = _text(vocabulary, shapes, parts, spelt)
    return list(found.items())[:_MOST_SNIPPETS]


def _text(vocabulary: Vocabulary, shapes: Shapes, parts: list[_Part], spelt: Callable[[int], str]) -> str:
    text, numbers, after_body, previous = "", count(1), False, 0
    for symbol, name in parts:
        is_body = symbol in shapes.bodies or symbol in shapes.statements
        if is_body:
            text += "\n\t" if not after_body else ""
        elif after_body and symbol not in shapes.separators:
            text += "\n"
        elif text and vocabulary.usual_gap(previous, symbol) == SPACED:
            text += " "
        if shapes.text(symbol):
            text += escaped(spelt(symbol))
        elif not (is_body and after_body):
            text += f"${next(numbers)}" if is_body else f"${{{next(numbers)}:{escaped(name.lower())}}}"
        after_body, previous = is_body, symbol
    return text
