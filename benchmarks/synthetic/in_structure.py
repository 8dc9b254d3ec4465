"""Mistakes in brackets, separators, operators, keywords and names. The functions are like those of in_text.py."""

from __future__ import annotations

import re
from bisect import bisect_right
from itertools import pairwise

from benchmarks.mistakes import Mistaker
from benchmarks.synthetic.in_text import strings_of
from parsemend.grammar.roles import CLOSER, JOINT, OPENER, OPERATOR, SEPARATOR, WORD
from parsemend.scan.edits import Edit

_OTHER_OPERATORS = {
    "==": "= = ===",
    "=": "== :",
    ":=": "= :",
    "<=": "=<",
    ">=": "=>",
    "and": "&&",
    "or": "||",
    "not": "!",
    "!=": "<> =! !==",
    "~=": "!= <>",
    "<>": "!=",
    "&&": "and",
    "||": "or",
    "+=": "=+",
    ":": "= .",
    ".": ": ,",
    "..": "... + .",
}


def _any_pair(m: Mistaker) -> tuple[int, int] | None:
    if (opener := m.pick(OPENER)) is None:
        return None
    depth, roles = 0, m.vocabulary.roles
    for index in range(opener, min(opener + 100, len(m.tokens))):
        if not (depth := depth + {OPENER: 1, CLOSER: -1}.get(roles[m.tokens.kinds[index]], 0)):
            return opener, index
    return None


def no_pair(m: Mistaker) -> list[Edit]:
    if not (pair := _any_pair(m)) or pair[1] == pair[0] + 1:
        return []
    if m.tokens.spelling(pair[0]) == "[" and pair[1] == pair[0] + 2 and pair[0] + 1 in strings_of(m, r"[\w-]+"):
        return [Edit(m.tokens.starts[pair[0]], m.tokens.ends[pair[1]], m.tokens.spelling(pair[0] + 1)[1:-1])]
    return [m.without(index) for index in pair]


def other_pair(m: Mistaker) -> list[Edit]:
    pair = _any_pair(m)
    is_brackets = pair and m.tokens.spelling(pair[0]) in "([{"
    return list(map(m.written_as, pair, m.random.choice(["()", "[]", "{}"]))) if pair and is_brackets else []


def extra_pair(m: Mistaker) -> list[Edit]:
    """Round what stands between two keywords of one line."""
    words = m.by_role.get("keyword+", [])
    for first, last in m.random.sample(list(pairwise(words)), min(1, max(0, len(words) - 1))):
        start, end = m.tokens.starts[first + 1], m.tokens.ends[last - 1]
        if start < end and "\n" not in m.text[start:end]:
            return [Edit(start, start, "("), Edit(end, end, ")")]
    return []


def braces(m: Mistaker) -> list[Edit]:
    """For the word that closes an indented block, and for any that opens it."""
    tokens, lines = m.tokens, m.lines
    for closer in m.one_of([i for i in m.by_role.get(CLOSER, []) if m.vocabulary.is_keyword(tokens.kinds[i])]):
        line, margin = lines.line_of(tokens.starts[closer]), lines.indentation(tokens.starts[closer])
        earlier = (i for i in range(line - 1, max(-1, line - 12), -1) if lines.content(i).strip())
        heading = next((i for i in earlier if len(lines.indentation(lines.starts[i])) <= len(margin)), line)
        if heading + 1 < line:
            last = bisect_right(tokens.ends, lines.end(heading)) - 1
            is_word = m.vocabulary.is_keyword(tokens.kinds[last])
            return [m.written_as(last, "{" if is_word else tokens.spelling(last) + " {"), m.written_as(closer, "}")]
    return []


def no_closing_line(m: Mistaker) -> list[Edit]:
    closers = (
        (m.tokens.spelling(index), m.lines.line_of(m.tokens.starts[index])) for index in m.by_role.get(CLOSER, [])
    )
    lines = [line for text, line in closers if m.lines.content(line).strip().rstrip(",;") == text]
    return list(map(m.whole_line, m.one_of(lines)))


def extra_closing_line(m: Mistaker) -> list[Edit]:
    return [Edit(start, start, m.random.choice(["", "  "]) + m.text[start:end]) for start, end, _ in no_closing_line(m)]


def bare_key(m: Mistaker) -> tuple[list[Edit], str] | None:
    spelling = m.tokens.spelling
    keys = [i for i in m.where(str.isidentifier) if i and spelling(i + 1) == "=" and spelling(i - 1) in ("{", ",")]
    for index in m.one_of(keys):
        name, start, end = spelling(index), m.tokens.starts[index], m.tokens.ends[index + 1]
        key = m.random.choice([f"{name}-bar", f"{name}-AT", f"{name}.x-y", f"<{name}>", name, name, "end"])
        wrong = m.random.choice([f'"{key}" =', f'"{key}":'] + [f"{key} ="] * 4 * (key != name))
        return [Edit(start, end, wrong)], f'{m.text[:start]}["{key}"] ={m.text[end:]}'
    return None


def _keywords(m: Mistaker, *roles: str) -> list[int]:
    return [i for i in m.by_role.get("keyword+", []) if not roles or m.vocabulary.roles[m.tokens.kinds[i]] in roles]


def _of_any_kind(m: Mistaker, indices: list[int]) -> list[int]:
    """One of them, with each kind of token as likely as any other."""
    kinds = m.one_of(sorted({m.tokens.kinds[index] for index in indices}))
    return m.one_of([index for index in indices if m.tokens.kinds[index] in kinds])


def no_keyword(m: Mistaker) -> list[Edit]:
    return [m.without(index) for index in _of_any_kind(m, _keywords(m))]


def extra_keyword(m: Mistaker) -> list[Edit]:
    """One that begins a line elsewhere, or that ends one."""
    starts = [i for i in range(1, len(m.tokens) - 1) if "\n" in m.text[m.tokens.ends[i - 1] : m.tokens.starts[i]]]
    is_first = m.random.random() < 0.6
    places = starts if is_first else [index - 1 for index in starts]
    if not (models := sorted(set(places) & set(_keywords(m)) - set(_keywords(m, CLOSER)))):
        return []
    word = m.tokens.spelling(m.random.choice(models))
    return m.one_rewritten(places, lambda text: f"{word} {text}" if is_first else f"{text} {word}")


def other_keyword(m: Mistaker) -> list[Edit]:
    """One that joins the parts of another construct."""
    words = sorted({m.tokens.spelling(index) for index in _keywords(m, JOINT)})
    return m.one_rewritten(_keywords(m, JOINT), lambda _: m.random.choice([*words, ":"]))


def split_keyword(m: Mistaker) -> list[Edit]:
    examples = m.vocabulary.examples
    cuts = {(examples[a] + examples[b]).lower(): len(examples[a]) for a, b in m.vocabulary.keyword_halves}
    words = [(index, m.tokens.spelling(index)) for index in m.run_of(m.where(lambda t: t.lower() in cuts), [1, 1, 2])]
    return [m.written_as(i, f"{word[: cuts[word.lower()]]} {word[cuts[word.lower()] :]}") for i, word in words]


def keyword_in_two(m: Mistaker) -> list[Edit]:
    return m.one_rewritten([i for i in _keywords(m) if len(m.tokens.spelling(i)) > 3], lambda w: f"{w[:-2]} {w[-2:]}")


def split_name(m: Mistaker) -> list[Edit]:
    joint = re.compile(r"(?<=[a-z])(?:_(?=[a-z])|(?=[A-Z]))")
    names = m.where(lambda text: text.isidentifier() and joint.search(text))
    return m.one_rewritten(names, lambda text: joint.sub(" ", text, 1))


def swapped(m: Mistaker) -> list[Edit]:
    """Two neighbours; or two words, as `name: type`."""
    tokens = m.tokens
    pairs = [i for i in range(len(tokens) - 2) if m.text[tokens.ends[i] : tokens.starts[i + 1]] in ("", " ")]
    typed = [
        i for i in pairs if tokens.spelling(i).isidentifier() and m.vocabulary.shapes[tokens.kinds[i + 1]] == "name"
    ]
    is_typed = m.random.random() < 0.85
    for index in m.one_of([i for i in typed if tokens.spelling(i + 2) in "=;,)"] if is_typed else pairs):
        gap = ": " if is_typed else m.text[tokens.ends[index] : tokens.starts[index + 1]]
        return [
            Edit(
                tokens.starts[index], tokens.ends[index + 1], tokens.spelling(index + 1) + gap + tokens.spelling(index)
            )
        ]
    return []


def no_operator(m: Mistaker) -> list[Edit]:
    """Mostly beside a string, or after a number."""
    shapes, kinds, operators = m.vocabulary.shapes, m.tokens.kinds, m.by_role.get(OPERATOR, [])
    joining = [
        i
        for i in operators
        if "string" in (shapes[kinds[i - 1]], shapes[kinds[i + 1]]) and m.tokens.spelling(i) in ("..", "+", "||", "&")
    ]
    times = [i for i in operators if shapes[kinds[i - 1]] == "number" and m.tokens.spelling(i) == "*"]
    if times and m.random.random() < 0.4:
        return [Edit(m.tokens.ends[index - 1], m.tokens.starts[index + 1], "") for index in m.one_of(times)]
    return [m.without(index) for index in m.one_of(joining if m.random.random() < 0.85 else operators)]


def no_last_bracket(m: Mistaker) -> list[Edit]:
    """The last of its line."""
    tokens = m.tokens
    rests = ((i, m.text[tokens.ends[i] : m.lines.end(m.lines.line_of(tokens.ends[i]))]) for i in m.where(")".__eq__))
    return [m.without(index) for index in m.one_of([i for i, rest in rests if not re.search(r"[()]", rest)])]


def no_block_words(m: Mistaker) -> list[Edit]:
    """Such as the `begin` and `end` before an `else`."""
    kinds, opened, pairs = m.tokens.kinds, list[int](), list[tuple[int, int]]()
    words = [pair for pair in m.vocabulary.block_pairs if m.vocabulary.is_keyword(pair[0])]
    for index, kind in enumerate(kinds):
        if any(kind == opener for opener, _ in words):
            opened.append(index)
        elif opened and (kinds[opened[-1]], kind) in words:
            pairs.append((opened.pop(), index))
    before_word = [pair for pair in pairs if m.vocabulary.is_keyword(kinds[pair[1] + 1])]
    return [m.without(index) for index in m.random.choice(before_word)] if before_word else []


def half_a_mark(m: Mistaker) -> list[Edit]:
    marks = _of_any_kind(m, m.where(re.compile(r"[^\w\s\"']{2}").fullmatch))
    return m.one_rewritten(marks, m.random.choice)


def no_word(m: Mistaker) -> Edit | None:
    return m.dropped(WORD)


def blank_for_mark(m: Mistaker) -> list[Edit]:
    return m.one_rewritten(m.where(re.compile(r"[^\w\s]{1,2}").fullmatch), lambda _: " ")


def keyword_in_other_case(m: Mistaker) -> list[Edit]:
    return m.one_rewritten(_keywords(m), m.random.choice([str.capitalize, str.upper]))


def separator_after_line(m: Mistaker) -> list[Edit]:
    ends = [i for i in m.where(str.strip) if m.text.startswith(("\n", "\r"), m.tokens.ends[i])]
    after_values = [i for i in ends if m.tokens.spelling(i)[-1] in "\"'}])" or m.tokens.spelling(i).isdigit()]
    places = m.random.choice([ends, after_values])
    return m.one_rewritten(places, lambda text: text.rstrip(",;") + m.random.choice(",,;"))


def reserved(m: Mistaker) -> tuple[list[Edit], str] | None:
    names = [index for index in m.where(str.isidentifier) if m.vocabulary.wordy[m.tokens.kinds[index]]]
    words = [m.vocabulary.examples[kind] for word, kind in m.vocabulary.keywords.items() if word.isalpha()]
    if not (names and words):
        return None
    start, end, word = wrong = m.written_as(m.random.choice(names), m.random.choice(words))
    return [wrong], f"{m.text[:start]}{word}_{m.text[end:]}"


def no_separators(m: Mistaker) -> list[Edit]:
    """The same separator is forgotten at the ends of lines that are near each other."""
    ends = [
        i for i in m.by_role.get(SEPARATOR, []) if m.tokens.ends[i] == m.lines.end(m.lines.line_of(m.tokens.ends[i]))
    ]
    some = m.run_of(ends, [1, 2, 2, 3, 5])
    return [m.without(index) for index in some if m.tokens.kinds[index] == m.tokens.kinds[some[0]]]


def cut_short(m: Mistaker) -> list[Edit]:
    """Only closers are lost, so the right text can be known."""
    index, roles = len(m.tokens) - 1, m.vocabulary.roles
    while index > 1 and roles[m.tokens.kinds[index - 1]] == CLOSER:
        index -= 1
    return [Edit(m.tokens.ends[index - 1], len(m.text), m.random.choice(["", "\n", ","]))] * (index < len(m.tokens) - 2)


def trailing_separator(m: Mistaker) -> list[Edit]:
    index = m.pick(CLOSER)
    return [Edit(m.tokens.ends[index - 1], m.tokens.ends[index - 1], m.random.choice(",,;"))] if index else []


def other_operator(m: Mistaker) -> list[Edit]:
    """Once, or as a habit."""
    for first in _of_any_kind(m, m.where(lambda text: text.lower() in _OTHER_OPERATORS)):
        text = m.tokens.spelling(first)
        other = m.random.choice(_OTHER_OPERATORS[text.lower()].split())
        return [m.written_as(index, other) for index in m.run_of(m.where(text.__eq__), [1, 1, 1, 2, 4])]
    return []
