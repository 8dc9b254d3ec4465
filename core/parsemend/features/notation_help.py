"""Completion and hover in a grammar file. They read the words of its statements, so the grammar may be broken."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from parsemend.errors import Source
from parsemend.features import notation_words as words_of
from parsemend.features.completion import Completions
from parsemend.features.name_completion import Completion
from parsemend.grammar.name_kinds import COLOURS, KINDS
from parsemend.grammar.notation import EDITORS, FOLDERS
from parsemend.grammar.statements import Word, statements

Meanings = dict[str, tuple[str, str]]

_REFINEMENTS = ("repair", "layout", "names")
_WITH_KINDS = ("defines", "lists", "uses", "through", "scope", "members", "member", "together")
_WITH_FIELDS = ("type", "within", "of")
_WITH_SYMBOLS = ("left", "right", "nonassoc", "precedence", "order", "ranked", "start", "word", "never", "group")
_CHOICES = {
    **dict.fromkeys(("tight", "spaced", "flush", "inline", "break", "wrap"), ("before", "after")),
    "breaks": ("keep", "derive"),
    "habits": ("follow", "ignore"),
    "comments": ("keep", "column", "block"),
    "imports": ("file", "module"),
    "replace": ("current", "next"),
    "colour": COLOURS,
}


class Notation:
    """`inherited` has the grammar files that this one extends."""

    def __init__(self, text: str, inherited: Sequence[Source] = ()) -> None:
        self.text = text
        self.own = [statement.words[:-1] for statement in statements(Source("", text))]
        self.all = [statement.words[:-1] for source in inherited for statement in statements(source)] + self.own

    def _before(self, offset: int) -> list[Word]:
        """The words of the statement at an offset that end before it. None in the first column."""
        if offset == 0 or self.text[offset - 1] in "\r\n":
            return []
        statement = next((words for words in reversed(self.own) if words[0].at.start < offset), [])
        return [word for word in statement if word.at.end <= offset]

    def _word_at(self, offset: int) -> Word | None:
        touching = [word for words in self.own for word in words if word.at.start <= offset <= word.at.end]
        return next((word for word in touching if word.kind == "name"), touching[-1] if touching else None)

    def _verbs(self, before: list[Word]) -> Meanings:
        """Those that can begin an action of a statement."""
        is_setting = before[1].text == "=>"
        return {
            "repair": words_of.REPAIRS,
            "layout": words_of.LAYOUT_SETTINGS if is_setting else words_of.LAYOUTS,
            "names": words_of.NAMES_SETTINGS if is_setting else words_of.NAMES,
            "lines": {word: words_of.CLAUSES[word] for word in ("outside", "joined", "after")},
        }.get(before[0].text) or {word: words_of.CLAUSES[word] for word in ("push", "pop", "switch")}

    def meaning(self, offset: int) -> tuple[str, str] | None:
        """The form and the meaning of the notation's own word at an offset."""
        if (word := self._word_at(offset)) is None:
            return None
        before = self._before(word.at.start)
        if word.kind == "mark":
            return words_of.MARKS.get(word.text)
        if not before:
            own = next(words for words in self.own if words[0] is word)
            return None if _is_rule(own) else words_of.STATEMENTS.get(word.text)
        if _is_rule([*before, word]) or word.kind != "name":
            return None
        if _begins_action(before):
            return self._verbs(before).get(word.text)
        if before[0].text in ("method", "language"):
            return (words_of.METHODS if before[0].text == "method" else words_of.STATEMENTS).get(word.text)
        return None if before[0].text in _REFINEMENTS else words_of.CLAUSES.get(word.text)

    def completions(self, offset: int) -> Completions | None:
        """None where the notation's own grammar knows as much."""
        word = self._word_at(offset)
        if word and word.kind in ("literal", "regex", "stray") and word.at.start < offset <= word.at.end:
            return Completions(offset, [])
        start = word.at.start if word and word.kind == "name" and word.at.start < offset else offset
        before = self._before(start)
        gap = self.text[before[-1].at.end if before else self.text.rfind("\n", 0, start) + 1 : start]
        if "#" in gap.rpartition("\n")[2]:
            return Completions(offset, [])
        found = self._after(before) if before else _explained(words_of.STATEMENTS)
        return None if found is None else Completions(start, found)

    def _after(self, before: list[Word]) -> list[Completion] | None:
        first, last = before[0].text, before[-1]
        if _is_rule(before):
            return self._symbols()
        if _begins_action(before):
            return _explained(self._verbs(before))
        if any(word.text == "=>" for word in before):
            return self._arguments(before)
        if first in _REFINEMENTS:
            return self._parts(before[-2].text) if last.text == "." else self._symbols()
        if first == "method":
            return _explained(words_of.METHODS) if len(before) == 1 else []
        if first == "defers":
            return _plain(("editors", FOLDERS, *EDITORS), "keyword")
        if first == "prefer":
            return _plain(("shift on", "reduce"), "keyword") if len(before) == 1 else self._symbols()
        return self._symbols() if first in _WITH_SYMBOLS else None

    def _arguments(self, before: list[Word]) -> list[Completion]:
        start = max(index for index, word in enumerate(before) if word.text in ("=>", ","))
        said = [word.text for word in before[start + 1 :]]
        if before[0].text == "names" and (said[0] in _WITH_FIELDS or "of" in said):
            return _plain((w.text[:-1] for words in self.all for w in words if w.kind == "field"), "field")
        if before[0].text == "names" and (said[0] in _WITH_KINDS or said[-1] == "as"):
            return _plain((*KINDS, *self._own_kinds()), "constant")
        if said[0] in ("push", "switch"):
            return _plain(("main", *(words[1].text for words in self.all if _declares(words, "mode"))), "constant")
        if said[0] in ("insert", "after") or said[-1] in ("to", "in", "current", "next"):
            return self._symbols()
        return _plain(_CHOICES.get(said[0], ()) if len(said) == 1 else (), "keyword")

    def _own_kinds(self) -> list[str]:
        found, is_kind = [], False
        for word in (word for words in self.all if _declares(words, "names") for word in words):
            is_kind = is_kind and word.kind == "name" and word.text not in ("as", "names")
            found += [word.text] * is_kind
            is_kind |= word.text == "kind"
        return found

    def _symbols(self) -> list[Completion]:
        rules = (words[0].text for words in self.all if _is_rule(words))
        tokens = (words[1].text for words in self.all if _declares(words, "token", "lines") and words[1].kind == "name")
        levels = (word.text for words in self.all if _declares(words, "indentation", "inserts") for word in words[1:])
        return _plain(rules, "function") + _plain((*tokens, *levels), "constant")

    def _parts(self, rule: str) -> list[Completion]:
        words = [word for words in self.all if _is_rule(words) and words[0].text == rule for word in words[2:]]
        fields = _plain((word.text[:-1] for word in words if word.kind == "field"), "field")
        return fields + _plain((word.text for word in words if word.kind in ("name", "literal")), "constant")


def _is_rule(words: list[Word]) -> bool:
    return len(words) > 1 and words[1].text in ("=", "+=", "<")


def _declares(words: list[Word], *statements: str) -> bool:
    return len(words) > 1 and words[0].text in statements and not _is_rule(words)


def _begins_action(before: list[Word]) -> bool:
    return before[-1].text in ("=>", ",") and any(word.text == "=>" for word in before)


def _plain(words: Iterable[str], kind: str) -> list[Completion]:
    return [Completion(word, kind, word, word) for word in dict.fromkeys(words)]


def _explained(meanings: Meanings) -> list[Completion]:
    return [Completion(word, "keyword", word, word, form, meaning) for word, (form, meaning) in meanings.items()]
