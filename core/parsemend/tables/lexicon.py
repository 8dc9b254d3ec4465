"""The scanner's tables: one automaton for all tokens, comments and blanks, and what each match means."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from typing import NamedTuple

from parsemend.errors import Fault, GrammarError, LimitError, Place, fault_at
from parsemend.grammar import charsets
from parsemend.grammar.bnf import Bnf
from parsemend.grammar.model import Literal, Pattern
from parsemend.grammar.regex import Branch, Chars, Times, branches, checked_for_re, for_re
from parsemend.tables.nfa import Dfa, determinise

# A match's result is a kind of token, or one of these.
NOTHING = -1
BLANK = -2
COMMENT = -3
LINE_COMMENT = -4  # only the opener has matched; the comment runs to the end of the line
CHECKED = -5  # the state's entries have conditions or closers, which the automaton cannot judge

BLANKS = " \t\r\n\f\v"


class Entry(NamedTuple):
    """The meaning of one branch of one pattern. The texts are patterns in the syntax of `re`, or empty."""

    result: int
    before: str = ""
    after: str = ""
    opener: str = ""
    closer: str = ""  # \1 to \9 stand for the opener's groups
    nested: bool = False

    @property
    def is_plain(self) -> bool:
        return not (self.before or self.after or self.closer)


class Lexicon(NamedTuple):
    """A kind past the grammar's symbols is one of `overlaps`: terminals for the parser to choose among."""

    bounds: array[int]
    classes: array[int]
    moves: array[int]
    results: array[int]  # for each state
    menus: array[int]  # for each state, an index into `entries`
    entries: list[list[Entry]]  # what can end in a state, the winner first
    overlaps: list[list[int]]
    variants: list[list[int]]  # a token, one of its variants, and the overlap that tries that variant first


class _Source(NamedTuple):
    entry: Entry
    branch: Branch
    at: Place
    literal: bool


def _sources(result: int, pattern: Pattern, caseless: bool) -> Iterator[_Source]:
    opener, closer = pattern.opener, pattern.closer
    literal = isinstance(opener, Literal)
    entry = Entry(LINE_COMMENT if result == COMMENT and literal and not closer else result)
    if closer:
        if not closer.text:
            raise fault_at(closer.at, "a closer cannot be empty", "empty-token")
        entry = Entry(result, "", "", for_re(opener, caseless), for_re(closer, caseless), pattern.nested)
        checked_for_re(opener, entry.opener)
        checked_for_re(closer, f"{entry.opener}|{entry.closer}")
    for branch in branches(opener, caseless):
        yield _Source(entry._replace(before=branch.before, after=branch.after), branch, opener.at, literal)


def _blanks(chars: str, at: Place) -> _Source:
    return _Source(Entry(BLANK), Branch(Times(Chars(charsets.of(chars)), 1, None)), at, False)


def _automaton(bnf: Bnf) -> tuple[list[_Source], Dfa]:
    """Where matches are equally long, a literal wins, then a comment, then the earlier token."""
    grammar = bnf.grammar
    patterns = [(COMMENT, pattern) for pattern in grammar.comments]
    patterns += [(kind, pattern) for kind in range(bnf.terminals) for pattern in bnf.symbols[kind].patterns]
    patterns += [(BLANK, pattern) for pattern in grammar.skips]
    sources = [source for result, pattern in patterns for source in _sources(result, pattern, bnf.caseless)]
    sources.sort(key=lambda source: not source.literal)
    if "skip" in grammar.switches:
        return sources, determinise([source.branch for source in sources])
    dfa = determinise([source.branch for source in [*sources, _blanks(BLANKS, grammar.top)]])
    line_feed = dfa.classes[sum(bound <= ord("\n") for bound in dfa.bounds) - 1]
    if len(dfa.accepted[dfa.moves[max(dfa.classes) + 1 + line_feed]]) == 1:
        return [*sources, _blanks(BLANKS, grammar.top)], dfa
    sources.append(_blanks(" \t\r\f\v", grammar.top))  # a token reads line ends, so they are no blanks
    return sources, determinise([source.branch for source in sources])


def build_lexicon(bnf: Bnf) -> Lexicon:
    try:
        sources, dfa = _automaton(bnf)
    except LimitError as error:
        raise fault_at(bnf.grammar.top, str(error), "limit") from None
    contextual = "contextual" in bnf.grammar.switches
    soft = {bnf.find(keyword) for keyword in bnf.grammar.soft}
    overlaps: dict[tuple[int, ...], int] = {}

    def entries(accepted: tuple[int, ...]) -> Iterator[Entry]:
        found = [sources[number].entry for number in accepted]
        for index, entry in enumerate(found):
            later = (e.result for e in found[index + 1 :] if e.is_plain and e.result >= 0)
            kinds = tuple(dict.fromkeys([entry.result, *later]))
            if len(kinds) > 1 and entry.result >= 0 and (contextual or entry.result in soft):
                yield entry._replace(result=len(bnf.symbols) + overlaps.setdefault(kinds, len(overlaps)))
            else:
                yield entry

    menus = {accepted: list(entries(accepted)) for accepted in dict.fromkeys(dfa.accepted)}
    _check(bnf, sources, dfa, {kind for kinds in overlaps for kind in kinds})
    numbers = {accepted: number for number, accepted in enumerate(menus)}
    winners = (menus[accepted][:1] for accepted in dfa.accepted)
    results = array("i", (NOTHING if not w else w[0].result if w[0].is_plain else CHECKED for w in winners))
    indices = array("i", (numbers[accepted] for accepted in dfa.accepted))
    lines = ([kind for atom in line if (kind := bnf.find(atom)) is not None] for line in bnf.grammar.variants)
    variants = [
        [line[0], kind, len(bnf.symbols) + overlaps.setdefault(tuple(dict.fromkeys([kind, *line])), len(overlaps))]
        for line in lines
        for kind in line
    ]
    return Lexicon(*dfa[:3], results, indices, list(menus.values()), [list(kinds) for kinds in overlaps], variants)


def _check(bnf: Bnf, sources: list[_Source], dfa: Dfa, chosen_by_parser: set[int]) -> None:
    def name(result: int) -> str:
        if result >= 0:
            return f"the token {bnf.symbols[result].name}"
        return "a skip pattern" if result == BLANK else "a comment"

    faults = [
        Fault(sources[number].at, f"{name(sources[number].entry.result)} matches the empty text", "empty-token")
        for number in dfa.accepted[1]
    ]
    winners, rivals = set(chosen_by_parser), dict[int, int]()
    for accepted in set(dfa.accepted):
        entries = [sources[number].entry for number in accepted]
        for index, entry in enumerate(entries):
            if certain := [e for e in entries[:index] if not (e.before or e.after)]:
                rivals[entry.result] = max(certain[0].result, rivals.get(entry.result, certain[0].result))
            else:
                winners.add(entry.result)
    for kind, symbol in enumerate(bnf.symbols[: bnf.terminals]):
        if symbol.patterns and kind not in winners:
            message = f"{name(kind)} matches no text"
            if kind in rivals:
                message = (
                    f"{name(kind)} is hidden: {name(rivals[kind])} matches its text and wins. Declare it "
                    "earlier, or write 'contextual' to let the parser's state choose"
                )
            faults.append(Fault(symbol.at, message, "hidden-token" if kind in rivals else "empty-token"))
    if faults:
        raise GrammarError(faults)
