"""Snippets for whole constructs, made from the productions that a keyword or a bracket begins."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import count

from parsemend.grammar import roles
from parsemend.grammar.bnf import SEPARATOR, Production
from parsemend.grammar.sets import members
from parsemend.paragraph.shapes import Shapes
from parsemend.parse.recogniser import Stack
from parsemend.repair.token_gaps import SPACED
from parsemend.repair.vocabulary import Vocabulary

_MOST_SNIPPETS = 4
_DEEPEST = 3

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


def _has_keyword(shapes: Shapes, symbol: int) -> bool:
    """Whether even the shortest text of a rule has a keyword that is no value."""
    words = shapes.sets.shortest_text([symbol])
    return len(words) > 1 and any(word in shapes.keywords for word in words)


def _parts(shapes: Shapes, production: Production, first: int = 0, depth: int = _DEEPEST) -> Iterator[_Part]:
    """A rule is written out in place if it has one form and holds the closing word, or cannot do without keywords."""
    bnf = shapes.bnf
    for symbol, field in list(zip(production.body, production.fields, strict=True))[first:]:
        variants = [bnf.productions[number] for number in bnf.by_head[symbol]]
        closes = variants and all(v.body and shapes.has_role(v.body[-1], roles.CLOSER) for v in variants)
        is_form = closes and len({v.at for v in variants}) == 1
        if symbol in bnf.line_tokens:
            continue
        if variants and depth and symbol not in shapes.items and (is_form or _has_keyword(shapes, symbol)):
            shortest = min(variants, key=lambda variant: shapes.sets.least_length(variant.body))
            alike = [variant for variant in variants if variant.at == shortest.at]
            yield from _parts(shapes, _plainest(shapes, alike), 0, depth - 1)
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


def _rest(vocabulary: Vocabulary, shapes: Shapes, state: int, head: int) -> Iterator[_Part]:
    """What must follow a phrase that can only be the beginning of a larger one, as a routine's heading is."""
    parser = vocabulary.parser
    for _ in range(_DEEPEST):
        following = parser.state_after(state, head)
        items = (
            [(vocabulary.bnf.productions[number], dot) for number, dot in parser.kernel(following)] if following else []
        )
        if len({own.at for own, _ in items}) != 1 or any(dot != 1 or len(own.body) == 1 for own, dot in items):
            return
        production = _plainest(shapes, [own for own, _ in items])
        if production.head == vocabulary.bnf.productions[0].head or shapes.bnf.symbols[production.head].repeats:
            return
        yield from _parts(shapes, production, 1)
        head = production.head


def snippets(
    vocabulary: Vocabulary, shapes: Shapes, stack: Stack, spelt: Callable[[int], str]
) -> list[tuple[str, str]]:
    """An outline and a text for each construct that begins with the token which a stack has just read."""
    bnf, alternatives = vocabulary.bnf, dict[object, list[Production]]()
    below, state = stack.states[stack.top - 1], stack.states[stack.top]
    for production in (bnf.productions[number] for number, dot in vocabulary.parser.kernel(state) if dot == 1):
        alternatives.setdefault(production.at, []).append(production)
    found: dict[str, str] = {}
    for variants in alternatives.values():
        production = _plainest(shapes, variants)
        parts = [*_parts(shapes, production), *(rest := list(_rest(vocabulary, shapes, below, production.head)))]
        followers = list(members(shapes.sets.follow[production.head] & shapes.sets.terminals))
        parts += [(followers[0], "")] if not rest and len(followers) == 1 and shapes.text(followers[0]) == ";" else []
        if sum(bool(shapes.text(symbol)) for symbol, _ in parts) > 1 and parts[0][0] in shapes.keywords:
            outline = " ".join(spelt(symbol) if shapes.text(symbol) else "…" for symbol, _ in parts)
            found[outline] = _text(vocabulary, shapes, parts, spelt)
    return list(found.items())[:_MOST_SNIPPETS]


def _text(vocabulary: Vocabulary, shapes: Shapes, parts: list[_Part], spelt: Callable[[int], str]) -> str:
    text, numbers, after_body, previous = "", count(1), False, 0
    first_slot = next((symbol for symbol, _ in parts if not shapes.text(symbol)), None)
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
        elif symbol == first_slot and previous in shapes.keywords and shapes.has_role(previous, roles.CLOSER):
            text += "$1"  # the name again, after the closing word
        elif not (is_body and after_body):
            text += f"${next(numbers)}" if is_body else f"${{{next(numbers)}:{escaped(name.lower())}}}"
        after_body, previous = is_body, symbol
    return text
