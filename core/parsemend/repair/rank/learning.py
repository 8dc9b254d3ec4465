"""Counts what a language's own pairs of broken and mended texts have: runs of tokens, and edits."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from rapidfuzz.distance import Levenshtein

from parsemend.grammar.bnf import END
from parsemend.repair.rank.counts import Counts
from parsemend.repair.rank.learned import Learned
from parsemend.repair.token_gaps import find_leads
from parsemend.repair.vocabulary import Vocabulary
from parsemend.scan.tokens import Tokens

_MOST_EDITS = 6
"""A pair that differs in more tokens was rewritten, and tells nothing of mistakes."""
_RUNS_TO_KEEP = 20_000


def learn(vocabulary: Vocabulary, pairs: Iterable[tuple[str, str]], source: str = "") -> Learned:
    """Each pair is a broken text and a correct one."""
    reader, counts, edits = vocabulary.parser.reader, Counts(), Counter[str]()
    for broken, mended in pairs:
        right = reader.expand(reader.scan(mended))
        counts.learn(vocabulary.source(right, find_leads(mended, right.starts, right.ends, -1, 0)), 0, len(right), 1)
        for removed, added, left, after in _edits(vocabulary, reader.expand(reader.scan(broken)), right):
            edits.update(Learned.key(removed, added, one, other) for one in (left, "*") for other in (after, "*"))
            edits[Learned.key("*", "*")] += 1
    least = 1
    while len(rows := counts.rows(least)) > 5 * _RUNS_TO_KEEP:
        least += 1 + least // 4
    names = [symbol.name for symbol in vocabulary.symbols[: vocabulary.bnf.terminals]]
    return Learned(names, rows, dict(sorted(edits.items())), source)


def _edits(vocabulary: Vocabulary, broken: Tokens, right: Tokens) -> Iterator[tuple[str, str, str, str]]:
    """Each as the names of the token that goes and of the one that comes, and of its neighbours in the line."""
    first_break, plain = vocabulary.parser.reader.first_break, vocabulary.plain
    old = [index for index, kind in enumerate(broken.kinds) if kind < first_break]
    kinds, new = (
        [plain[broken.kinds[index]] for index in old],
        [plain[kind] for kind in right.kinds if kind < first_break],
    )
    leads = find_leads(broken.text, broken.starts, broken.ends, -1, 0)
    changes = Levenshtein.editops(kinds, new)

    def name(kind: int) -> str:
        return vocabulary.symbols[kind].name

    for change in changes if len(changes) <= _MOST_EDITS else ():
        place, following = change.src_pos, min(len(old) - 1, change.src_pos + (change.tag != "insert"))
        removed = name(kinds[place]) if change.tag != "insert" else ""
        added = name(new[change.dest_pos]) if change.tag != "delete" else ""
        left = kinds[place - 1] if place and not (removed and leads[old[place]] & 1) else END
        yield removed, added, name(left), name(END if leads[old[following]] & 1 and following else kinds[following])
