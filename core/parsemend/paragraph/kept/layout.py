"""Sets the gaps of a text whose lines stay."""

from __future__ import annotations

from bisect import bisect_right

from parsemend.paragraph import habits
from parsemend.paragraph.gaps import Gaps, Group
from parsemend.paragraph.kept.blanks import Blanks
from parsemend.paragraph.kept.breaks import Breaks
from parsemend.paragraph.kept.margins import Margins
from parsemend.paragraph.kept.view import View
from parsemend.paragraph.place import Place
from parsemend.paragraph.plans import STATED
from parsemend.paragraph.ways import ALWAYS, AS_NEEDED, NEVER, TOGETHER
from parsemend.scan.lines import has_line_end

_SHORTEST_WRAPPED = 50


def keep_lines(gaps: Gaps, may_break: bool, may_wrap: bool, typed: int = -1) -> None:
    """What `layout` lines have said of a gap holds. The token `typed` begins a line that has no margin yet."""
    view = View(gaps.shapes, gaps.tree)
    breaks, stated = Breaks(view), _stated_breaks(gaps)
    typed = view.next_solid[typed] if typed >= 0 else len(gaps.kinds)
    shown = {token for token in view.written_firsts if token < typed}
    gaps.forced = gaps.forced | breaks.added() if may_break else set()
    firsts = (shown | gaps.forced | {typed} & view.previous.keys()) - stated
    firsts |= {token for token in stated if gaps.breaks[token] == ALWAYS}
    if may_wrap:
        firsts = {token if token == typed else gaps.wraps.get(token, token) for token in firsts} & view.previous.keys()
    derived = {} if gaps.planner.lines.follows_habits else _derived_places(gaps, view, firsts)
    blanks, follows_habits = Blanks(breaks), habits.count(gaps)
    for token, spaced in blanks.spaced(follows_habits).items():
        if token not in gaps.stated_blanks:
            gaps.spaced[token] = spaced
    ordered = sorted(firsts)
    gaps.groups = [g for g in gaps.groups if STATED in g.flags or (may_wrap and _is_long_list(view, g, ordered))]
    wrapping = {id(group) for group in gaps.groups}
    for token in set(range(len(gaps.kinds) - 1)) - stated:
        if gaps.breaks[token] not in (TOGETHER, AS_NEEDED) or id(gaps.owners[token]) not in wrapping:
            gaps.breaks[token], gaps.owners[token] = NEVER, None
            gaps.spaced[token] &= token in view.previous and view.previous[token] == token - 1
    gaps.edges.clear()
    gaps.closing.clear()
    margins = Margins(blanks, firsts | set(view.solid[:1]), shown if gaps.planner.lines.follows_habits else set())
    gaps.siblings = margins.siblings
    for token, place in margins.places(derived).items():
        if token not in stated:
            _begin_line(gaps, view, token, *place)


def _derived_places(gaps: Gaps, view: View, firsts: set[int]) -> dict[int, Place]:
    """Of the lines that the shapes of the rules also begin, as before a body and after it."""
    lines = (token for token in firsts - gaps.siblings if gaps.breaks[token] == ALWAYS)
    places = ((token, view.next_solid[gaps.anchors[token]]) for token in lines if not gaps.owners[token])
    return {token: Place(anchor, gaps.levels[token]) for token, anchor in places if anchor < token}


def _stated_breaks(gaps: Gaps) -> set[int]:
    owned = (token for token, owner in enumerate(gaps.owners) if owner and STATED in owner.flags)
    return {*gaps.stated_breaks, *owned}


def _is_long_list(view: View, group: Group, firsts: list[int]) -> bool:
    """A long list in brackets, with commas, that is all on one line may be broken to fit."""
    following = bisect_right(firsts, group.first)
    is_one_line = following == len(firsts) or firsts[following] >= group.stop
    has_commas = bool(group.joints) and view.texts[group.joints[0] - 1] == ","
    is_long = view.tokens.ends[group.stop - 1] - view.tokens.starts[group.first] >= _SHORTEST_WRAPPED
    return (
        is_long
        and group.bracketed
        and view.is_opener(group.first)
        and has_commas
        and is_one_line
        and group.style != "lines"
    )


def _begin_line(gaps: Gaps, view: View, token: int, anchor: int, levels: int) -> None:
    previous = view.previous[token]
    closes = view.is_closer(token) or (
        not levels and anchor < previous and view.is_keyword(token) and not view.begins_item(token)
    )
    is_edge = view.is_closer(token) or view.is_opener(previous)
    gaps.anchors[token], gaps.levels[token] = anchor, levels
    gaps.closing.update([token] * closes)
    gaps.edges.update([token] * is_edge)
    tokens = view.tokens
    has_margin_token = previous < token - 1 and not has_line_end(
        tokens.text[tokens.ends[token - 1] - 1 : tokens.starts[token]]
    )
    gaps.breaks[token] = NEVER if has_margin_token and token in view.written_firsts else ALWAYS
    for blank in range(previous + 1, token):  # a comment on a line of its own stands before a line end, or is one
        is_inside = levels >= 0 and closes and (view.is_closer(token) or view.margin(blank) > view.margin(token))
        gaps.anchors[blank], gaps.levels[blank] = anchor, levels + is_inside
        if tokens.spelling(blank).strip() and tokens.spelling(blank - 1)[-1:] in ("\n", "\r"):
            gaps.breaks[blank] = ALWAYS
