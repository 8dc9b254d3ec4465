"""Carries out what `layout` lines say of single gaps. Of two lines for one gap, the later wins."""

from __future__ import annotations

from itertools import accumulate
from operator import attrgetter

from parsemend.grammar import roles
from parsemend.grammar.layout_lines import BLANKS, BREAKS
from parsemend.grammar.targets import ANYWHERE
from parsemend.paragraph.gaps import Gaps, Said
from parsemend.paragraph.operations import Operations
from parsemend.paragraph.place import Place
from parsemend.paragraph.ways import ALIGNED, ALWAYS, IF_LONG, NEVER, OUTDENTED
from parsemend.parse.tree import Tree


class Stated:
    def __init__(self, gaps: Gaps) -> None:
        self.gaps, self.tree = gaps, gaps.tree
        self.operations = Operations(gaps.shapes, gaps.tree)
        self.by_verb: dict[str, list[Said]] = {}
        self.in_order = sorted(gaps.said, key=attrgetter("override.line"))
        for said in self.in_order:
            self.by_verb.setdefault(said.override.verb, []).append(said)
        self._kinds, self._separators = gaps.kinds, gaps.shapes.separators
        self._depths: dict[int, list[int]] = {}
        self._inner_starts: list[int] = []

    def sides(self, said: Said) -> list[int]:
        """The gaps that it holds for."""
        found = []
        if said.override.before and self._holds_at(said, said.first):
            found.append(said.first)
        if said.override.after and self._holds_at(said, said.stop):
            found.append(said.stop)
        return found

    def _holds_at(self, said: Said, token: int) -> bool:
        override = said.override
        if not (0 < token < len(self._kinds) - 1 and override.to in (ANYWHERE, self._kinds[token])):
            return False
        is_within = override.within == ANYWHERE or self._depths_in(override.within)[token] > 0
        return is_within and (not override.standing or override.standing in self._standing(said, token))

    def _standing(self, said: Said, token: int) -> frozenset[str]:
        """Of the operation that a gap is directly in. The operator may be all of a rule of its own."""
        node, tree = said.parent, self.tree
        while node != tree.root and tree.extent(node) == (said.first, said.stop):
            node = tree.parents[node]
        return self.operations.standing(node) if tree.firsts[node] < token < tree.stops[node] else frozenset()

    def _depths_in(self, rule: int) -> list[int]:
        """For each gap, how many nodes of a rule it lies within."""
        if rule not in self._depths:
            tree, changes = self.tree, [0] * (len(self.gaps.kinds) + 1)
            for node, production in enumerate(tree.productions):
                if self.gaps.planner.heads[production] == rule and tree.firsts[node] < tree.stops[node]:
                    changes[tree.firsts[node] + 1] += 1
                    changes[tree.stops[node]] -= 1
            self._depths[rule] = list(accumulate(changes))
        return self._depths[rule]

    def solid(self, token: int, step: int = 1) -> int:
        """The next token from one on that is more than a line end or a margin."""
        tokens, line_kinds = self.tree.tokens, self.gaps.shapes.line_kinds
        while 0 <= token + step < len(self._kinds) and (self._kinds[token] in line_kinds or not tokens.spelling(token)):
            token += step
        return token

    def set_blanks_and_breaks(self) -> None:
        gaps = self.gaps
        for said in self.in_order:
            verb = said.override.verb
            for token in self.sides(said) if verb in BLANKS or verb in BREAKS else ():
                if self._is_for_separator(said, token):
                    continue
                if verb in BLANKS:
                    gaps.spaced[token] = verb == "spaced"
                    gaps.stated_blanks.add(token)
                elif verb != "wrap":
                    self._set_break(said, token)

    def _is_for_separator(self, said: Said, token: int) -> bool:
        """A separator hugs what is before it, and a comma has a blank after it, unless a line speaks of that mark."""
        shapes, kind = self.gaps.shapes, self._kinds[token]
        if kind in self._separators:
            return said.child != ~token and said.override.to == ANYWHERE
        is_tight_before = token == said.first and said.override.verb == "tight"
        return is_tight_before and shapes.text(self._kinds[token - 1]) == "," and kind not in shapes.closers

    def _set_break(self, said: Said, token: int) -> None:
        gaps, override = self.gaps, said.override
        if override.verb == "break":
            gaps.breaks[token] = gaps.breaks[token] if gaps.planner.lines.keep_breaks else ALWAYS
            gaps.forced.add(token)
            gaps.stated_breaks.discard(token)
            return
        gaps.stated_breaks.add(token)
        if override.verb == "inline":
            gaps.breaks[token] = NEVER
            gaps.forced.discard(token)
            return
        is_deeper = override.verb == "indent" and token == said.first
        if said.outer.start < token < said.outer.stop:
            gaps.set_break(
                token, ALWAYS, said.outer.start, int(is_deeper or (override.verb == "indent" and not override.before))
            )
        elif gaps.breaks[token] != ALWAYS:
            gaps.set_break(token, ALWAYS, gaps.anchors[token], int(is_deeper))
        gaps.stated_levels[token] = gaps.levels[token]

    def set_wraps(self) -> None:
        """If the other side of the target could break, that moves to this side. A prefix is passed over."""
        gaps = self.gaps
        for said in self.by_verb.get("wrap", ()):
            is_prefix = said.first == said.outer.start and not self.tree.is_hidden(said.parent)
            for token in () if is_prefix else self.sides(said):
                other = said.first + said.stop - token
                gaps.wraps.pop(token, None)
                gaps.wraps[other] = token
                if (owner := gaps.owners[other]) and other in owner.joints and gaps.breaks[token] != ALWAYS:
                    gaps.set_break(token, gaps.breaks[other], gaps.anchors[other], gaps.levels[other])
                    gaps.breaks[other], gaps.owners[other], gaps.owners[token] = NEVER, None, owner
                    owner.joints[owner.joints.index(other)] = token
                elif gaps.breaks[token] == NEVER and token not in gaps.stated_breaks:
                    gaps.breaks[token], gaps.value_ends[token] = IF_LONG, max(said.outer.stop, token + 1)

    def set_the_rest(self) -> None:
        """What holds wherever the lines end and whatever their margins are."""
        gaps = self.gaps
        widest_last = sorted(self.by_verb.get("hang", ()), key=attrgetter("override.line", "stop"))
        if hangs := {self.solid(token): said for said in widest_last for token in self.sides(said)}:
            self.hang(hangs)
        cells = [(token, said) for said in self.by_verb.get("column", ()) for token in self.sides(said)]
        gaps.cells = {token: said for token, said in cells if token > said.outer.start}
        for token in gaps.cells:
            gaps.spaced[token] = True
        for token, said in self._neighbours("skipped"):
            gaps.marks[token] = (said.override.mark, said.override.manner == "always")
            gaps.spaced[token] = True
        for token, said in self._neighbours("apart"):
            is_first = gaps.shapes.has_role(gaps.kinds[self.solid(token - 1, -1)], roles.OPENER)
            is_at_edge = is_first or token in gaps.edges or gaps.kinds[token] in gaps.shapes.closers
            if not is_at_edge or said.override.before == said.override.after:
                gaps.blank_lines[token] = said.override.number

    def _neighbours(self, verb: str) -> list[tuple[int, Said]]:
        """With no side, the gaps between two of the target."""
        targets, found = self.by_verb.get(verb, []), []
        ending = {(self.after(said), self.tree.symbol(said.child)): said for said in targets}
        for said in targets:
            override, first = said.override, self.solid(said.first)
            earlier = ending.get((first, self.tree.symbol(said.child)))
            for token in self.sides(said):
                if override.before != override.after:
                    found.append((first if override.before else self.after(said), said))
                elif token == said.first and earlier and not self._are_too_alike(earlier, said):
                    found.append((first, said))
        return found

    def _are_too_alike(self, earlier: Said, later: Said) -> bool:
        return later.override.manner == "unlike" and _kind(self.tree, earlier.child) == _kind(self.tree, later.child)

    def after(self, said: Said) -> int:
        """The gap that follows a target and its ';'."""
        return self.solid(said.stop + (self.gaps.kinds[said.stop] in self.gaps.shapes.semicolons))

    def hang(self, hangs: dict[int, Said]) -> None:
        """A hang moves its target alone, so what comes after that counts from where the target would have been.

        An item of a list counts from what the first item counts from; those of a list that begins the text stay.
        """
        gaps, usual = self.gaps, dict[int, Place]()
        top, outermost = self.solid(0), set[int]()
        for token in range(1, len(gaps.kinds) - 1):
            anchor, levels = gaps.anchors[token], gaps.levels[token]
            is_past_hang = anchor in hangs and token >= self._end_of(hangs[anchor], anchor)
            if anchor in usual and gaps.breaks[anchor] == ALWAYS and (is_past_hang or token in gaps.siblings):
                base = usual[anchor] if is_past_hang else Place(gaps.anchors[anchor], gaps.levels[anchor])
                if levels == 0 or min(levels, base.levels) >= 0:
                    gaps.anchors[token], gaps.levels[token] = base.anchor, base.levels + levels
            if token in gaps.siblings and (anchor == top or anchor in outermost):
                outermost.add(token)
            usual[token] = Place(gaps.anchors[token], gaps.levels[token])
            if token in hangs and token not in outermost:
                self._set_hang(token, hangs[token])
        for token in outermost:
            gaps.fixed[token] = True
        gaps.siblings.clear()

    def _end_of(self, said: Said, token: int) -> int:
        """A word that begins a construct takes that with it."""
        begins_construct = said.child < 0 and said.first == said.outer.start and not self.tree.is_hidden(said.parent)
        return said.stop if token < said.stop and not begins_construct else said.outer.stop

    def _set_hang(self, token: int, said: Said) -> None:
        gaps, manner = self.gaps, said.override.manner
        if gaps.fixed[token]:
            return
        if manner != "aligned":
            gaps.levels[token] = OUTDENTED if manner == "out" else said.override.number
        elif (under := self.inner_start(token) or said.outer.start) < token:
            gaps.anchors[token], gaps.levels[token] = under, ALIGNED

    def inner_start(self, token: int) -> int:
        """The first token inside the bracket around one; 0 if there is none."""
        self._inner_starts = self._inner_starts or self._find_inner_starts()
        return self._inner_starts[token]

    def _find_inner_starts(self) -> list[int]:
        found, opened, texts = [], [0], self.gaps.shapes.text
        for token, kind in enumerate(self.gaps.kinds):
            if texts(kind) in (")", "]", "}") and len(opened) > 1:
                opened.pop()
            found.append(opened[-1])
            if texts(kind) in ("(", "[", "{"):
                opened.append(self.solid(token + 1))
        return found


def _kind(tree: Tree, child: int) -> int:
    """The innermost rule or token that a node simply is."""
    while child >= 0 and len(children := tree.children(child)) == 1:
        child = children[0]
    return tree.symbol(child)
