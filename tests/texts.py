"""Seeded makers of texts: sentences of a grammar, and damaged copies of a text."""

import re

from parsemend.grammar.model import Literal
from tests.support import accepts


def sentence(language, random, size=60):
    """The kinds of a random sentence. Once it is long enough, each open phrase takes its shortest way out."""
    bnf, found, pending, room = language.bnf, [], [language.bnf.start], 8 * size
    while pending:
        symbol = pending.pop()
        if symbol < bnf.terminals:
            found.append(symbol)
        elif len(found) + len(pending) > size or (room := room - 1) < 0:
            found += language.sets.shortest_text([symbol])
        else:
            bodies = bnf.bodies(symbol)
            pending += reversed(random.choices(bodies, [0.3 + min(len(body), 3) for body in bodies])[0])
    return found


def comments_of(language):
    found = ["{ note }"] if language.grammar.in_characters or language.grammar.words else []
    for pattern in language.grammar.comments:
        if isinstance(pattern.opener, Literal) and not pattern.closer:
            found.append(f"{pattern.opener.text} größe\n")
        elif isinstance(pattern.opener, Literal):
            closer = pattern.closer.text if isinstance(pattern.closer, Literal) else "}"
            found += [f"{pattern.opener.text} {body} {closer}" for body in ("note", "two\n   lines")]
    return found


def correct_texts(language, random, count, needs_all=True):
    """Sentences with blanks and comments dropped in anywhere. Those that the scanner reads otherwise are left out."""
    comments, examples = comments_of(language), language.vocabulary.examples
    first_column = {
        kind
        for kind, symbol in enumerate(language.bnf.symbols)
        if "/^" in language.grammar.sources[-1].text[symbol.at.start :].partition("\n")[0]
    }

    def gap(kind):
        if comments and random.random() < 0.1:
            comment = random.choice(["\n", " "]) + random.choice(comments)
            return comment + ("\n" if kind in first_column else random.choice([" ", "\n "]))
        return "\n" if kind in first_column else random.choice([" ", " ", " ", "  ", "\n ", "\n\n\n\t"])

    def with_lines(kinds):
        """Where lines matter, they end just where the sentence says."""
        text, depth, breaks, is_fresh = "", 0, language.parser.reader.breaks, True
        line_ends = language.shapes.line_ends | {breaks and breaks.line_end}
        for kind in kinds:
            if kind in line_ends:
                text += random.choice(["\n", "\n", *(f" {comment}" for comment in comments if "\n" in comment[-1])])
                is_fresh = True
            elif breaks and kind in (breaks.indent, breaks.outdent):
                depth += 1 if kind == breaks.indent else -1
            else:
                text += ("   " * depth if is_fresh else random.choice([" ", "  "])) + examples[kind]
                is_fresh = False
        return text

    def spelt(kinds):
        if language.paragrapher.line_structure:
            return with_lines(kinds)
        return "".join(gap(kind) + examples.get(kind, "rule") for kind in kinds)

    made = 0
    for _ in range(40 * count):
        text = spelt(sentence(language, random))
        if accepts(language, text):
            yield text
            if (made := made + 1) == count:
                return
    assert not needs_all, f"only {made} sentences of {language.name} were correct"


def damaged(language, text, random, mistakes=1):
    """A copy in which tokens or characters are dropped, doubled, moved or replaced."""
    for _ in range(mistakes):
        tokens = language.parser.reader.scan(text)
        index, other = random.randrange(len(tokens)), tokens.spelling(random.randrange(len(tokens)))
        start, end = tokens.starts[index], tokens.ends[index]
        if random.random() < 0.25 and start < end:
            start = random.randrange(start, end)
            end, other = start + 1, random.choice("\"'\\([{}]).,;:=-+*/#e0x \n")
        old = text[start:end]
        text = text[:start] + random.choice(["", other, f"{old} {other}", f"{old}{old}", f"{other}{old}"]) + text[end:]
    return text


def edits(language, original, random, count):
    """What a person does to a text, each as a start, an end and the new characters. Now and then all is undone."""
    text, pending = original, []
    for _ in range(count):
        pending = pending or _next_edits(language, original, text, random)
        start, end, new = pending.pop(0)
        text = text[:start] + new + text[end:]
        yield start, end, new


def _next_edits(language, original, text, random):
    bounds = [0, *(index + 1 for index, character in enumerate(text) if character == "\n"), len(text)]
    line, other = (random.randrange(len(bounds) - 1) for _ in range(2))
    start, end = bounds[line : line + 2]
    way = random.choice(["undo", "undo", "retype", "retype", "copy", "drop", "damage", "rename", "rename", "wide"])
    if way == "undo":
        return [(0, len(text), original)]
    if way == "retype":
        end = start + len(text[start:end].rstrip())
        start = max(start, end - 25)
        keys = [(at, at, text[at : min(end, at + 4)]) for at in range(start, end, 4)]
        return [(start, end, ""), *keys]
    if way == "copy":
        return [(start, start, text[bounds[other] : bounds[other + 1]])]
    if way == "drop":
        return [(start, end, ""), (start, start, text[start:end])]
    if way == "wide":
        return [(at := random.randint(start, end), at, random.choice(["é", "𝄞", "\r", "\r\n", "\n", " ", "\t"]))]
    words = list(re.finditer(r"[^\W\d]\w*", text))
    if way == "rename" and words:
        return [(*random.choice(words).span(), random.choice(words)[0])]
    return [(start, end, damaged(language, text[start:end], random))]
