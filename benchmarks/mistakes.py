"""Makes mistakes in a correct text. Which tokens are separators, openers and closers, the grammar tells."""

from __future__ import annotations

from collections.abc import Callable
from random import Random

from parsemend.grammar.roles import CLOSER, JOINT, OPENER, SEPARATOR
from parsemend.language import Language
from parsemend.scan.edits import Edit, apply_edits
from parsemend.scan.lines import Lines


class Mistaker:
    """Each method gives one mistake as an edit, or None if the place that it picked does not suit."""

    def __init__(self, language: Language, text: str, random: Random) -> None:
        self.language, self.text, self.random, self.lines = language, text, random, Lines(text)
        self.tokens, self.vocabulary = language.parser.reader.scan(text), language.vocabulary
        self.by_role: dict[str, list[int]] = {}
        for index, kind in enumerate(self.tokens.kinds[:-1]):
            self.by_role.setdefault(self.vocabulary.roles[kind], []).append(index)
            self.by_role.setdefault("keyword+", []).extend([index] * self.vocabulary.is_keyword(kind))

    def pick(self, *roles: str) -> int | None:
        found = [index for role in roles for index in self.by_role.get(role, ())]
        return self.random.choice(found) if found else None

    def written_as(self, index: int, text: str) -> Edit:
        return Edit(self.tokens.starts[index], self.tokens.ends[index], text)

    def where(self, test: Callable[[str], object]) -> list[int]:
        return [index for index in range(len(self.tokens) - 1) if test(self.tokens.spelling(index))]

    def one_of(self, indices: list[int]) -> list[int]:
        """Or none, if there is none."""
        return self.random.sample(indices, min(1, len(indices)))

    def run_of(self, indices: list[int], lengths: list[int]) -> list[int]:
        return indices[self.random.randrange(len(indices)) :][: self.random.choice(lengths)] if indices else []

    def one_rewritten(self, indices: list[int], new: Callable[[str], str]) -> list[Edit]:
        return [self.written_as(index, new(self.tokens.spelling(index))) for index in self.one_of(indices)]

    def dropped(self, *roles: str) -> Edit | None:
        return None if (index := self.pick(*roles)) is None else self.without(index)

    def without(self, index: int) -> Edit:
        """No blank is left behind to give the place away."""
        start, end, _ = self.written_as(index, "")
        line = self.lines.line_of(start)
        before, after = self.text[self.lines.starts[line] : start], self.text[end : self.lines.end(line)]
        if not (before + after).strip():
            return self.whole_line(line)
        if not after.strip() or (before[-1:].isspace() and after[0].isspace() and before.strip()):
            return Edit(start - len(before) + len(before.rstrip()), end, "")
        if not before.strip():
            return Edit(start, end + len(after) - len(after.lstrip()), "")
        return Edit(start, end, " " * self.language.parser.reader.would_merge(before[-1:], after[:1]))

    def whole_line(self, line: int) -> Edit:
        end = self.lines.starts[line + 1] if line + 1 < len(self.lines) else len(self.text)
        return Edit(self.lines.starts[line], end, "")

    def marks(self, *roles: str) -> list[str]:
        used = {self.tokens.spelling(index) for role in roles for index in self.by_role.get(role, ())}
        return sorted(text for text in used if not text.isalpha())

    def stray(self) -> Edit | None:
        index, marks = self.pick(SEPARATOR, CLOSER), self.marks(SEPARATOR, CLOSER)
        if index is None or not marks:
            return None
        return self.written_as(index, self.tokens.spelling(index) + self.random.choice(marks))

    def confused(self) -> Edit | None:
        role = self.random.choice([SEPARATOR, OPENER, CLOSER])
        index, marks = self.pick(role), self.marks(role)
        if index is None or len(marks) < 2 or (old := self.tokens.spelling(index)) not in marks:
            return None
        return self.written_as(index, self.random.choice([mark for mark in marks if mark != old]))

    def misspelt(self) -> Edit | None:
        if (index := self.pick("keyword+")) is None or len(word := self.tokens.spelling(index)) < 2:
            return None
        at = self.random.randrange(len(word) - 1)
        middle = self.random.choice([word[at + 1] + word[at], word[at], word[at] + word[at : at + 2]])
        return self.written_as(index, word[:at] + middle + word[at + 2 :])

    def unquoted(self) -> Edit | None:
        strings = [i for i in self.by_role.get("word", ()) if self.text[self.tokens.ends[i] - 1] in "\"'"]
        return Edit((end := self.tokens.ends[self.random.choice(strings)]) - 1, end, "") if strings else None

    def closing_line(self) -> Edit | None:
        """A line such as `END;` or `},` is forgotten."""
        if (index := self.pick(CLOSER)) is None:
            return None
        line, word = self.lines.line_of(self.tokens.starts[index]), self.tokens.spelling(index)
        return self.whole_line(line) if self.lines.content(line).strip() in (f"{word};", f"{word},") else None

    def run_together(self) -> Edit | None:
        if (index := self.pick("keyword+")) is None or not self.tokens.spelling(index + 1)[:1].isalnum():
            return None
        end = self.tokens.ends[index]
        return Edit(end, end + 1, "") if self.text[end : self.tokens.starts[index + 1]] == " " else None

    def half_typed(self) -> Edit | None:
        """The rest of a line is still to be typed."""
        index = self.random.randrange(len(self.tokens) - 1)
        end = self.lines.end(self.lines.line_of(start := self.tokens.ends[index]))
        spans = zip(self.tokens.starts[index + 1 :], self.tokens.ends[index + 1 :], strict=True)
        rest = [span for span, _ in zip(spans, range(40), strict=False) if span[0] < end]
        return Edit(start, rest[-1][1], "") if 0 < len(rest) < 40 and rest[-1][1] <= end else None

    def make(self, kind: str) -> Edit | None:
        """A mistake that makes the text wrong."""
        edit = KINDS[kind](self)
        parser = self.language.parser
        wrong = edit and not parser.accepts(apply_edits(self.text, [edit]))
        return edit if wrong else None


KINDS: dict[str, Callable[[Mistaker], Edit | None]] = {
    "no separator": lambda mistaker: mistaker.dropped(SEPARATOR, JOINT),
    "no closer": lambda mistaker: mistaker.dropped(CLOSER),
    "no opener": lambda mistaker: mistaker.dropped(OPENER),
    "stray symbol": Mistaker.stray,
    "wrong symbol": Mistaker.confused,
    "misspelt keyword": Mistaker.misspelt,
    "no quote": Mistaker.unquoted,
    "no closing line": Mistaker.closing_line,
    "run together": Mistaker.run_together,
    "half-typed line": Mistaker.half_typed,
}
SLIPS = list(KINDS)[:7]
"""The mistakes of one symbol."""


def broken_texts(
    language: Language, texts: list[str], kinds: list[str], each: int, count: int, seed: int
) -> list[tuple[str, list[Edit]]]:
    """Correct texts, each with so many mistakes on different lines. A text is drawn by the root of its length."""
    random, found, made = Random(seed), list[tuple[str, list[Edit]]](), 0
    mistakers = [Mistaker(language, text, random) for text in texts if text.count("\n") >= 10 * (each - 1)]
    weights = [len(mistaker.tokens) ** 0.5 for mistaker in mistakers]
    for _ in range(50 * count):
        (mistaker,), edits = random.choices(mistakers, weights), dict[int, Edit]()
        for _ in range(10 * each):
            if len(edits) < each and (edit := mistaker.make(kinds[made % len(kinds)])):
                line = mistaker.lines.line_of(edit.start)
                if all(edit.end < other.start or other.end < edit.start for other in edits.values()):
                    edits.setdefault(line, edit)
                    made += 1
        if len(edits) == each:
            found.append((mistaker.text, sorted(edits.values())))
        else:
            made += random.random() < 0.2  # some languages have no place for some kinds
        if len(found) == count:
            break
    return found
