"""Mistakes in strings and comments, and marks that were pasted in.

Each function gives edits; or, where the original is not what was meant, edits and a right text of their own.
"""

from __future__ import annotations

import re

from benchmarks.mistakes import Mistaker
from parsemend.scan.edits import Edit

_COMMENTS = ("// {}", "// {}", "# {}", "# {}", "-- {}", "/* {} */", "; {}", "//{}", "(* {} *)", "<!-- {} -->")
_LOOKALIKES = {"-": "\u2212", "*": "\xd7", ",": "\uff0c", ":": "\uff1a", ";": "\uff1b", "(": "\uff08", "<=": "\u2264"}
_PHRASES = ("Enter a number", "hello world", "example.org/my/shop", "v1.2.0", "New York", "src/main.c")
_WORDS = ("full", "tree", "fast", "dull", "blue", "nine", "mail")
_REMARKS = ("settings", "see below", "TODO: check this", "An example.", "the size, in bytes", "old value was 3")
_IN_STRINGS = (
    ' "so" ',
    ' a="b" c="d"',
    "\\'",
    "\\.",
    "\\/",
    "\\-",
    "C:\\Users\\me",
    "\\d+",
    "D:\\data\\new",
    "C:\\games\\temp",
)


def strings_of(m: Mistaker, inside: str = r"[^\"'\\\r\n]+") -> list[int]:
    return m.where(re.compile(rf"([\"']){inside}\1").fullmatch)


def other_quotes(m: Mistaker) -> list[Edit]:
    strings, (left, right) = strings_of(m), m.random.choice([("'", "'"), ('"', '"'), ("“", "”")])
    some = m.run_of(strings, [1, 1, 4])
    return [m.written_as(index, left + m.tokens.spelling(index)[1:-1] + right) for index in some]


def other_closing_quote(m: Mistaker) -> list[Edit]:
    return m.one_rewritten(strings_of(m), lambda text: text[:-1] + m.random.choice("\"'”".replace(text[0], "")))


def bare(m: Mistaker) -> list[Edit]:
    return [
        m.written_as(index, m.tokens.spelling(index)[1:-1]) for index in m.run_of(strings_of(m), [1, 1, 1, 2, 3, 5])
    ]


def bare_words(m: Mistaker) -> tuple[list[Edit], str] | None:
    """A few words, in place of a string that may be too odd to tell."""
    words = m.random.choice(m.random.choice([_PHRASES, _WORDS]))
    for index in m.one_of(strings_of(m)):
        start, end, _ = wrong = m.written_as(index, words)
        return [wrong], m.text[: start + 1] + words + m.text[end - 1 :]
    return None


def doubled_quotes(m: Mistaker) -> list[Edit]:
    return m.one_rewritten(strings_of(m), lambda text: text[0] + text + text[0])


def needless_quotes(m: Mistaker) -> list[Edit]:
    names = [index for index in m.where(str.isidentifier) if m.vocabulary.wordy[m.tokens.kinds[index]]]
    return m.one_rewritten(
        names if m.vocabulary.quotes else [], lambda text: text.center(len(text) + 2, m.vocabulary.quotes[0])
    )


def no_opening_quote(m: Mistaker) -> list[Edit]:
    return m.one_rewritten(strings_of(m), lambda text: text[1:])


def escaped_quotes(m: Mistaker) -> list[Edit]:
    ends = ((m.tokens.starts[index], m.tokens.ends[index] - 1) for index in m.run_of(strings_of(m), [1, 4]))
    return [Edit(place, place, "\\") for both in ends for place in both]


def line_end_in_string(m: Mistaker) -> tuple[list[Edit], str] | None:
    for index in m.one_of(strings_of(m) if m.vocabulary.has_backslash_escapes else []):
        place = m.tokens.ends[index] - 1
        return [Edit(place, place, "\nand so on")], f"{m.text[:place]}\\nand so on{m.text[place:]}"
    return None


def in_string(m: Mistaker) -> tuple[list[Edit], str] | None:
    """The mistake, and a right text of its own: the original has none of this."""
    if not (strings := strings_of(m)):
        return None
    index, extra = m.random.choice(strings), m.random.choice(_IN_STRINGS)
    place, quote = m.tokens.ends[index] - 1 - m.random.randrange(2), m.tokens.spelling(index)[0]
    if re.fullmatch(r"\\\W", extra):
        right = extra[1]
    else:
        doubles = not m.vocabulary.parser.reader.kind_of(f"{quote}\\{quote}{quote}")
        right = extra.replace("\\", "\\\\").replace(quote, (quote if doubles else "\\") + quote)
    return [Edit(place, place, extra)], m.text[:place] + right + m.text[place:]


def apostrophe(m: Mistaker) -> tuple[list[Edit], str] | None:
    """In a string between single quotes."""
    before, after = m.random.choice([("it", "s late"), ("Don", "t go"), ("Ann", "s"), ("I", "m here now!")])
    escaped = "\\'" if m.vocabulary.has_backslash_escapes else "''"
    for index in m.one_of(strings_of(m) if "'" in m.vocabulary.quotes else []):
        start, end, _ = wrong = m.written_as(index, f"'{before}'{after}'")
        return [wrong], f"{m.text[:start]}'{before}{escaped}{after}'{m.text[end:]}"
    return None


def lookalike(m: Mistaker) -> list[Edit]:
    tokens = m.tokens
    blanks = [end for end, start in zip(tokens.ends, tokens.starts[1:], strict=False) if m.text[end:start] == " "]
    if m.random.random() < 0.4:
        return [Edit(place, place + 1, "\xa0") for place in m.one_of(blanks)]
    return m.one_rewritten(m.where(_LOOKALIKES.__contains__), _LOOKALIKES.__getitem__)


def open_comment(m: Mistaker) -> list[Edit]:
    closers = tuple(closer for _, closer in m.vocabulary.comment_marks if closer)
    ends = m.one_of([end for end in m.tokens.comment_ends if m.text.endswith(closers, 0, end)])
    lengths = [max(len(closer) for closer in closers if m.text.endswith(closer, 0, end)) for end in ends]
    return [Edit(len(m.text[: end - length].rstrip(" ")), end, "") for end, length in zip(ends, lengths, strict=True)]


def comment(m: Mistaker) -> tuple[list[Edit], str] | None:
    line, remark = m.random.randrange(len(m.lines)), m.random.choice(_REMARKS)
    style, is_beside = m.random.choice(_COMMENTS), m.random.random() < 0.4
    marks = sorted(m.vocabulary.comment_marks, key=lambda pair: bool(pair[1]) == style.endswith("{}"))
    place, margin = m.lines.end(line), m.lines.indentation(m.lines.starts[line])
    wrong, right = style.format(remark), f"{marks[0][0]} {remark} {marks[0][1]}" if marks else ""
    gap = " " if is_beside else f"\n{margin}"
    return [Edit(place, place, gap + wrong)], m.text[:place] + gap + right + m.text[place:]


def pasted(m: Mistaker) -> list[Edit]:
    if m.random.random() < 0.6:
        return [Edit(0, 0, m.random.choice(["```\n", "```text\n"])), Edit(len(m.text), len(m.text), "\n```\n")]
    prompt, first = m.random.choice([">>> ", "> ", "$ "]), m.random.randrange(len(m.lines))
    return [Edit(start, start, prompt) for start in m.lines.starts[first : first + 2]]


def moved_quote(m: Mistaker) -> list[Edit]:
    keys = [i for i in strings_of(m) if m.tokens.spelling(i + 1) in (":", "=") and m.tokens.spelling(i + 2).isalnum()]
    ends = ((m.tokens.ends[key], m.tokens.ends[key + 2]) for key in m.one_of(keys))
    return [edit for old, new in ends for edit in (Edit(old - 1, old, ""), Edit(new, new, m.text[old - 1]))]
