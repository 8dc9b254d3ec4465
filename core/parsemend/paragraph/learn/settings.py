"""The settings that some files have: their indentation, their width and their blank lines."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from parsemend.grammar.layout_lines import LayoutLines
from parsemend.paragraph.gaps import Gaps
from parsemend.paragraph.learn.samples import TAB, Sample, commonest
from parsemend.paragraph.options import display_width

_USUAL_WIDTHS = (80, 88, 100, 120, 140, 160)
_NO_WIDTH = 1000
_SHARE_TOO_LONG, _SHARE_WRAPPED = 0.02, 0.0005
_SHARE_OF_BLANK_RUNS = 0.03
_BLANK_RUN = re.compile(r"(?<=\n)(?:[ \t]*\r?\n)+")


def step_of(samples: list[Sample]) -> int | None:
    return commonest(sum((sample.steps for sample in samples), Counter[int]()))


def indentation(samples: list[Sample], present: LayoutLines) -> list[str]:
    if (step := step_of(samples)) == TAB:
        return ["tabs"]
    return ["spaces"] * (present.tabs and step is not None) + [f"indent {step}"] * (step is not None)


def blank_lines(samples: list[Sample]) -> list[str]:
    runs = Counter(min(3, run.count("\n")) for sample in samples for run in _BLANK_RUN.findall(sample.text))
    usual = [length for length, count in runs.items() if count > _SHARE_OF_BLANK_RUNS * runs.total()]
    return [f"blanks {max(usual, default=1)}"]


def width(samples: list[Sample], all_gaps: list[Gaps], present: LayoutLines) -> list[str]:
    """The least usual width that few lines are beyond, and hardly any with a list that would then be broken."""
    lengths, with_lists = list[int](), list[int]()
    for sample, gaps in zip(samples, all_gaps, strict=True):
        own = {line: display_width(sample.lines.content(line).expandtabs(present.indent)) for line in sample.code_lines}
        lengths += own.values()
        with_lists += _ends_of_lists(sample, gaps, present.indent)

    def holds(width: int) -> bool:
        shares = ((lengths, _SHARE_TOO_LONG), (with_lists, _SHARE_WRAPPED))
        return all(sum(length > width for length in own) <= share * len(lengths) for own, share in shares)

    if max(lengths) < _USUAL_WIDTHS[0] * 3 // 4:
        return []
    return [f"width {next(filter(holds, _USUAL_WIDTHS), _NO_WIDTH)}"]


def _ends_of_lists(sample: Sample, gaps: Gaps, tab: int) -> Iterator[int]:
    for group in gaps.groups:
        end = sample.tokens.ends[group.stop - 1]
        yield display_width(sample.text[sample.lines.starts[sample.lines.line_of(end)] : end].expandtabs(tab))
