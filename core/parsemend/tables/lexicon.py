"""The scanner's tables: one automaton for all tokens, comments and blanks, and what each match means."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from parsemend.errors import Fault, GrammarError, LimitError, Place, fault_at
from parsemend.grammar.bnf import Bnf
from parsemend.grammar.line_rules import joiners_of
from parsemend.grammar.model import Literal, Pattern, Regex
from parsemend.grammar.patterns import modes_of
from parsemend.grammar.regex import Branch, Chain, Chars, Node, as_pattern, branches, checked_for_re, fixed_text, for_re
from parsemend.tables.nfa import Dfa, determinise

# A match's result is a kind of token, or one of these.
NOTHING = -1
BLANK = -2
COMMENT = -3
LINE_COMMENT = -4  # only the opener has matched; the comment runs to the end of the line
CHECKED = -5  # the state's entries have conditions or closers, which the automaton cannot judge
MORE = -6  # the match is the beginning of the next token

BLANKS = " \t\r\n\f\v"
_LAST_TURN = 1 << 30


class Entry(NamedTuple):
    """The meaning of one branch of one pattern. The texts are patterns in the syntax of `re`, or empty."""

    result: int
    before: str = ""
    after: str = ""
    opener: str = ""
    closer: str = ""  # \1 to \9 stand for the opener's groups
    nested: bool = False
    moves: int = 0  # an index into the lexicon's `mode_moves`
    opening: int = 0  # for a comment, how many characters its opener has
    turn: int = 0  # in which a pattern is tried, the first being 1; 0 for a string

    @property
    def is_plain(self) -> bool:
        return not (self.before or self.after or self.closer or self.moves or self.result == MORE)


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
    mode_moves: list[list[tuple[str, int]]]  # each a series of verbs with their modes; the first is empty
    has_blanks: list[bool]  # for each mode; its automaton starts in the state one past its number


class _Source(NamedTuple):
    entry: Entry
    branch: Branch
    at: Place
    modes: frozenset[str]  # in which it is read, those that extend its own included
    rank: tuple[int, ...]  # of two equally long matches, the lower wins; a mode's own pattern beats an inherited one


class _Sources:
    """Gathers the branches of all patterns."""

    def __init__(self, bnf: Bnf) -> None:
        self.bnf, self.modes = bnf, bnf.grammar.modes
        self.mode_moves: dict[tuple[tuple[str, int], ...], int] = {(): 0}
        self.order = [bnf.find(token) for token in bnf.grammar.order]

    def lineage(self, mode: str) -> list[str]:
        parent = self.modes[mode]
        return [mode, *(self.lineage(parent.text) if parent else ())]

    def rank(self, result: int, pattern: Pattern) -> tuple[int, ...]:
        """First strings, then the tokens of `order`, then the rest. `ordered` puts declared strings among the rest."""
        grammar, opener = self.bnf.grammar, pattern.opener
        if result in self.order:
            return (self.order.index(result),)
        if "ordered" not in grammar.switches:
            return (-1 if isinstance(opener, Literal) else len(self.order),)
        if pattern.closer:  # it will be the longer
            return (-2,)
        if result >= 0 and self.bnf.symbols[result].name not in grammar.tokens:
            return (-1,)
        is_implied = opener.at == grammar.top
        return len(self.order), is_implied, grammar.sources.index(opener.at.source), opener.at.start

    def of(self, result: int, pattern: Pattern) -> Iterator[_Source]:
        opener, closer, caseless = pattern.opener, pattern.closer, self.bnf.caseless
        literal = isinstance(opener, Literal)
        entry = Entry(LINE_COMMENT if result == COMMENT and literal and not closer else result)
        if closer:
            if not closer.text:
                raise fault_at(closer.at, "a closer cannot be empty", "empty-token")
            entry = Entry(result, "", "", for_re(opener, caseless), for_re(closer, caseless), pattern.nested)
            checked_for_re(opener, entry.opener)
            checked_for_re(closer, f"{entry.opener}|{entry.closer}")
        numbers = list(self.modes)
        moves = tuple((verb.text, numbers.index(to[0].text) if to else 0) for verb, to in pattern.moves)
        entry = entry._replace(moves=self.mode_moves.setdefault(moves, len(self.mode_moves)))
        own = modes_of(pattern)
        modes = frozenset(mode for mode in self.modes if set(own).intersection(self.lineage(mode)))
        rank = (-max(len(self.lineage(mode)) for mode in own), *self.rank(result, pattern))
        turn = 0 if result >= 0 and fixed_text(opener) else _LAST_TURN
        for branch in branches(opener, caseless):
            opening = _fixed_length(branch.node) if result == COMMENT else 0
            conditions = entry._replace(before=branch.before, after=branch.after, opening=opening, turn=turn)
            yield _Source(conditions, branch, opener.at, modes, rank)

    def blanks(self, pattern: str) -> list[_Source]:
        return list(self.of(BLANK, Pattern(Regex(pattern, "", self.bnf.grammar.top))))

    def declared(self) -> list[_Source]:
        """Of equal rank, a comment comes first, and then the earlier token."""
        bnf, grammar = self.bnf, self.bnf.grammar
        patterns = [(COMMENT, pattern) for pattern in grammar.comments]
        patterns += [(kind, pattern) for pattern in grammar.literals if (kind := bnf.find(pattern.opener))]
        patterns += [(kind, pattern) for kind in range(bnf.terminals) for pattern in bnf.symbols[kind].patterns]
        patterns += [(MORE, pattern) for pattern in grammar.pieces]
        patterns += [(BLANK, pattern) for pattern in grammar.skips]
        sources = [source for result, pattern in patterns for source in self.of(result, pattern)]
        if grammar.line_end or grammar.indentation:
            sources += self.blanks(r"\r?\n")
        for joiner in joiners_of(grammar):
            sources += self.blanks(as_pattern(joiner.text) + r"(\r\n?|\n)")
        sources.sort(key=lambda source: source.rank)
        turns = {at: turn for turn, at in enumerate(dict.fromkeys(source.at for source in sources), 1)}
        return [s._replace(entry=s.entry._replace(turn=turns[s.at])) if s.entry.turn else s for s in sources]

    def automaton(self, sources: list[_Source]) -> Dfa:
        starts = [[number for number, source in enumerate(sources) if mode in source.modes] for mode in self.modes]
        return determinise([source.branch for source in sources], starts)

    def with_automaton(self) -> tuple[list[_Source], Dfa]:
        declared = self.declared()
        if "skip" in self.bnf.grammar.switches:
            return declared, self.automaton(declared)
        sources = declared + self.blanks(f"[{as_pattern(BLANKS)}]+")
        dfa = self.automaton(sources)

        def readers(character: str) -> set[int]:
            part = dfa.classes[sum(bound <= ord(character) for bound in dfa.bounds) - 1]
            accepted = dfa.accepted[dfa.moves[max(dfa.classes) + 1 + part]]
            return {sources[number].entry.result for number in accepted} - {BLANK}

        if not readers("\n"):
            return sources, dfa
        # A token reads line ends, so they are no blanks, unless it is for any text and only read where it can come.
        is_for_text = "contextual" in self.bnf.grammar.switches and readers("\n") <= readers("a")
        sources = declared + self.blanks(r"[ \t\r\f\v]+|\n" if is_for_text else r"[ \t\r\f\v]+")
        return sources, self.automaton(sources)


def _fixed_length(node: Node) -> int:
    """How many characters a pattern begins with before its first choice or repetition; at least one."""
    items = node.items if isinstance(node, Chain) else (node,)
    return max(1, len(list(takewhile(lambda item: isinstance(item, Chars), items))))


def build_lexicon(bnf: Bnf) -> Lexicon:
    gathered = _Sources(bnf)
    try:
        sources, dfa = gathered.with_automaton()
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
            if len(kinds) > 1 and entry.result >= 0 and not entry.moves and (contextual or entry.result in soft):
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
    has_blanks = [any(s.entry.result == BLANK and mode in s.modes for s in sources) for mode in bnf.grammar.modes]
    moves = [list(series) for series in gathered.mode_moves]
    choices = [list(kinds) for kinds in overlaps]
    return Lexicon(*dfa[:3], results, indices, list(menus.values()), choices, variants, moves, has_blanks)


def _check(bnf: Bnf, sources: list[_Source], dfa: Dfa, chosen_by_parser: set[int]) -> None:
    def name(result: int) -> str:
        if result >= 0:
            return f"the token {bnf.symbols[result].name}"
        return {BLANK: "a skip pattern", MORE: "a `more` pattern"}.get(result, "a comment")

    faults = [
        Fault(sources[number].at, f"{name(sources[number].entry.result)} matches the empty text", "empty-token")
        for number in sorted({number for start in dfa.accepted[1 : 1 + len(bnf.grammar.modes)] for number in start})
    ]
    winners, rivals = set(chosen_by_parser), dict[int, int]()
    for accepted in set(dfa.accepted):
        entries = [sources[number].entry for number in accepted]
        for index, entry in enumerate(entries):
            if certain := [e for e in entries[:index] if not (e.before or e.after)]:
                rivals[entry.result] = max(certain[0].result, rivals.get(entry.result, certain[0].result))
            else:
                winners.add(entry.result)
    if "contextual" in bnf.grammar.switches:
        winners.update(source.entry.result for source in sources if source.entry.moves)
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
