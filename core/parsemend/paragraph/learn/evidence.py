"""For each thing that a line can say of a gap: what the layout so far does there, and what the author did."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator

from parsemend.grammar.targets import ANYWHERE, Spot
from parsemend.paragraph.gaps import Gaps
from parsemend.paragraph.learn.addresses import Addresses, Map, Side
from parsemend.paragraph.learn.rules import Case
from parsemend.paragraph.learn.samples import Sample
from parsemend.paragraph.page import SKIPPED_MARKS
from parsemend.paragraph.stated import Stated
from parsemend.paragraph.ways import ALIGNED, ALWAYS, NEVER, OUTDENTED
from parsemend.scan.lines import split_lines

NOTHING = ""
_MOST_LEVELS = 3

_Seen = tuple[int, int, frozenset[int], str, tuple[str, ...]]
"""A case, with the chains on either side in place of its sides."""


class Evidence:
    def __init__(self, addresses: Addresses, samples: list[Sample]) -> None:
        self.addresses, self.shapes, self.samples = addresses, addresses.shapes, samples
        self.maps = {sample: addresses.map_of(sample.tree) for sample in samples}

    def _seen(self, sample: Sample, token: int, now: str, *right: str) -> _Seen:
        own: Map = self.maps[sample]
        return own.ending[sample.gaps[token][0]], own.starting[token], own.around[token], now, right

    def _cases(self, seen: Counter[_Seen], between_alike: bool = False) -> Counter[Case]:
        sides, found = self.addresses.between_alike if between_alike else self.addresses.sides, Counter[Case]()
        named: dict[frozenset[int], frozenset[int]] = {}
        for (ending, starting, around, now, right), count in seen.items():
            if around not in named:
                named[around] = frozenset(
                    rule for rule in around if rule < 0 or self.addresses.target(Spot(ANYWHERE, rule))
                )
            found[Case(sides(ending, starting), named[around], now, right)] += count
        return found

    def within_lines(self, sample: Sample) -> Iterator[tuple[int, str]]:
        """The gaps that hold only blanks."""
        for token, (previous, gap) in sample.gaps.items():
            if previous == token - 1 and not gap.strip(" \t") and token not in sample.firsts:
                yield token, gap

    def blanks(self, all_gaps: dict[Sample, Gaps]) -> Counter[Case]:
        """Between two words there is always one, so they tell nothing."""
        seen: Counter[_Seen] = Counter()
        for sample, gaps in all_gaps.items():
            text, tokens = sample.text, sample.tokens
            for token, gap in self.within_lines(sample):
                if not (gap and re.fullmatch(r"\w\s+\w", text[tokens.ends[token - 1] - 1 : tokens.starts[token] + 1])):
                    now = "spaced" if gaps.spaced[token] else "tight"
                    seen[self._seen(sample, token, now, "spaced" if gap else "tight")] += 1
        return _only(self._cases(seen), self._is_telling)

    def _is_telling(self, side: Side) -> bool:
        """Not a name or a literal wherever it stands: such a rule fits only by chance."""
        spot = side.spot
        return spot.rule != ANYWHERE or self.addresses.is_mark(spot) or not self.addresses.is_token(spot)

    def margins(self, all_gaps: dict[Sample, Gaps], step: str) -> Counter[Case]:
        seen: Counter[_Seen] = Counter()
        for sample, gaps in all_gaps.items():
            stated = Stated(gaps)
            stated.hang({})
            for token in sample.firsts:
                if gaps.fixed[token] or gaps.breaks[token] == NEVER:
                    continue
                margin, base = sample.margin(token), sample.margin(gaps.anchors[token])
                right = [f"hang {levels}" for levels in range(_MOST_LEVELS + 1) if margin == base + step * levels]
                right += ["hang out"] * (margin + step == base)
                under = stated.inner_start(token)
                right += ["hang aligned"] * (0 < under < token and sample.column(under) == sample.column(token))
                levels = gaps.levels[token]
                now = {ALIGNED: "hang aligned", OUTDENTED: "hang out"}.get(levels, f"hang {levels}")
                seen[self._seen(sample, token, now, *right)] += 1
        is_mark = self.addresses.is_mark
        return _only(self._cases(seen), lambda side: side.to == ANYWHERE and (side.is_before or is_mark(side.spot)))

    def breaks(self, all_gaps: dict[Sample, Gaps]) -> Counter[Case]:
        """Where lines are kept, only the line ends that the layout leaves to the author."""
        seen: Counter[_Seen] = Counter()
        for sample, gaps in all_gaps.items():
            is_derived = not gaps.planner.lines.keep_breaks
            for token in sample.gaps.keys() - (set() if is_derived else gaps.forced | gaps.stated_breaks):
                if sample.gaps[token][1].strip(" \t\r\n,"):
                    continue
                now = "break" if is_derived and gaps.breaks[token] == ALWAYS else NOTHING
                right = ("break",) if token in sample.firsts else ("inline",) if now else (NOTHING,)
                seen[self._seen(sample, token, now, *right)] += 1
        return _only(self._cases(seen), lambda side: side.to == ANYWHERE and self._is_telling(side))

    def braces(self, all_gaps: dict[Sample, Gaps]) -> Counter[Case]:
        """Whether they stay on the line before them."""
        seen: Counter[_Seen] = Counter()
        for sample, gaps in all_gaps.items():
            for token in sample.gaps.keys() - gaps.stated_breaks:
                if gaps.kinds[token] in self.shapes.braces and self.maps[sample].owners[token] not in self.shapes.lists:
                    seen[self._seen(sample, token, NOTHING, NOTHING if token in sample.firsts else "inline")] += 1
        return _only(self._cases(seen), lambda side: side.is_before and side.spot.part in self.shapes.braces)

    def blank_lines(self, all_gaps: dict[Sample, Gaps], between_alike: bool) -> Counter[Case]:
        """`apart` gives the least number, so any up to the author's is right."""
        seen: Counter[_Seen] = Counter()
        for sample, gaps in all_gaps.items():
            for token in sample.firsts - gaps.edges:
                lines = split_lines(sample.gaps[token][1])[1:-1]
                count = min(2, next((number for number, line in enumerate(lines) if line.strip()), len(lines)))
                right = tuple(f"apart {number}" for number in range(count, 0, -1)) or (NOTHING,)
                if token not in gaps.blank_lines and gaps.kinds[token] not in self.shapes.closers:
                    seen[
                        self._item_before(sample, token), self.maps[sample].starting[token], frozenset(), NOTHING, right
                    ] += 1
        cases = self._cases(seen, between_alike)
        return _only(cases, lambda side: side.is_before and not self.addresses.is_token(side.spot))

    def _item_before(self, sample: Sample, token: int) -> int:
        """The chain that ends before a token; or before a ';' there, unless that is a part of the item."""
        own, is_after_mark = self.maps[sample], sample.tokens.kinds[token - 1] in self.shapes.semicolons
        is_outside = is_after_mark and not self.addresses.between_alike(own.ending[token - 1], own.starting[token])
        return own.ending[token - 1 - is_outside]

    def skipped_marks(self, all_gaps: dict[Sample, Gaps]) -> Counter[Case]:
        seen: Counter[_Seen] = Counter()
        marks = {gap.strip() for sample in all_gaps for _, gap in sample.gaps.values()}.intersection(SKIPPED_MARKS)
        for sample, gaps in all_gaps.items() if marks else ():
            for token, (_, gap) in sample.gaps.items():
                mark, ends_line = gap.strip(), token in sample.firsts
                if token in gaps.marks or mark not in ("", *marks):
                    continue
                if mark:
                    right = [f'skipped "{mark}" always'] + [f'skipped "{mark}"'] * (not ends_line)
                else:
                    right = [NOTHING] + [f'skipped "{own}"' for own in sorted(marks) if ends_line]
                seen[self._seen(sample, token, NOTHING, *right)] += 1
        return _only(self._cases(seen, between_alike=True), self._is_telling)

    def columns(self, samples: list[Sample]) -> Iterator[Side]:
        """Targets that have several blanks before them, each at other gaps; the likeliest first.

        What begins its construct is never a column, so only the outermost part that starts at a gap is a target.
        """
        seen: Counter[_Seen] = Counter()
        for sample in samples:
            for token, gap in self.within_lines(sample):
                wanted = "column" if len(gap) > 1 else NOTHING
                ending, starting, around, now, right = self._seen(sample, token, NOTHING, wanted)
                seen[ending, self.addresses.outermost(starting), around, now, right] += 1
        cases = _only(self._cases(seen), lambda side: side.is_before and side.spot.rule != ANYWHERE)
        every, wide = (
            _by_side(cases),
            Counter({case: count for case, count in cases.items() if case.right != (NOTHING,)}),
        )
        while counts := _by_side(wide):
            yield (best := max(counts, key=lambda side: (counts[side], -every[side], isinstance(side.spot.part, str))))
            wide = Counter({case: count for case, count in wide.items() if best not in case.sides})


def _by_side(cases: Counter[Case]) -> Counter[Side]:
    found: Counter[Side] = Counter()
    for case, count in cases.items():
        found.update(dict.fromkeys(case.sides, count))
    return found


def _only(cases: Counter[Case], is_wanted: Callable[[Side], bool]) -> Counter[Case]:
    found: Counter[Case] = Counter()
    for case, count in cases.items():
        found[case._replace(sides=tuple(filter(is_wanted, case.sides)))] += count
    return found
