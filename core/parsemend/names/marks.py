"""Finds the phrases of a tree that `names` lines speak of."""

from __future__ import annotations

from threading import Lock

from parsemend.grammar.bnf import ILLEGAL
from parsemend.grammar.names_lines import NamesLines
from parsemend.grammar.naming import LINKS, OF_PATHS, OF_SCOPES, Naming
from parsemend.grammar.targets import ANYWHERE, Spot, parts_of
from parsemend.parse.tree import Tree
from parsemend.scan.arrays import doubled, zeros

NAME, KEYWORD, JOINER, DIVIDER, OTHER = 0, 1, 2, 3, 4
"""The shapes of terminals. A joiner parts a qualified name; a divider is a comma, a semicolon or an opener."""

_Context = tuple[int, str, bool]
"""A hidden node's rule and field, and whether it is in a list."""
_MOST_INNER_MARKS = 4


class Order:
    """A naming in the form that the loops read."""

    def __init__(self, naming: Naming, lines: NamesLines) -> None:
        self.naming, self.verbs = naming, naming.verbs
        verbs = naming.verbs
        self.is_scope = bool(verbs & OF_SCOPES)
        self.defines, self.is_member = bool(naming.defines), "member" in verbs
        self.may_be_plain = "uses" in verbs  # a member only where it follows a separator
        self.is_path = bool(verbs & OF_PATHS)
        self.uses = not self.defines and bool(verbs & {"uses", "member"})
        self.kinds, self.qualifiers = naming.uses or lines.any_kind, lines.qualifiers(naming)
        self.is_link = bool(verbs & LINKS) or (self.uses and "outside" in verbs) or "along" in verbs
        self.is_rare = bool(naming.lists or verbs & {"mentions", "global", "self", "enters", "colour"})
        self.is_only_scope = verbs <= OF_SCOPES
        self.is_limited = bool(naming.within or naming.after or "onward" in verbs)
        self.is_unique, self.fades, self.is_anew = "unique" in verbs, "fades" in verbs, "anew" in verbs
        self.is_outside, self.is_rooted = "outside" in verbs, "rooted" in verbs
        self.choices, self.type, self.of, self.after = naming.defines, naming.type, naming.of, naming.after


class Slot:
    """A symbol of a production, as one rule has it."""

    def __init__(self, number: int, symbol: int, name: str, field: str) -> None:
        self.number, self.symbol, self.name, self.field = number, symbol, name, field
        self.is_token, self.is_hidden, self.is_repeated = False, False, False
        self.orders: list[Order] = []
        self.own: Order | None = None  # what is said of its rule, wherever that stands
        self.context: _Context | None = None
        self.rows: dict[int, list[Slot]] = {}  # if it is hidden: the slots of each production, from the right


class Mark:
    """An order for a child of the tree. `holder` is the node of which it is a part."""

    def __init__(self, order: Order, slot: Slot, child: int, holder: int) -> None:
        self.order, self.slot, self.child, self.holder = order, slot, child, holder
        self.node = child if order is slot.own else holder  # the construct
        self.first, self.stop = 0, 0


class Plans:
    """A language's `names` lines, laid over its productions. Each production is done when a text first has it."""

    def __init__(self, lines: NamesLines) -> None:
        self.lines, self.bnf = lines, lines.bnf
        self.slots: list[Slot] = []
        self.rows: list[list[Slot] | None] = [None] * len(self.bnf.productions)
        self.heads = [production.head for production in self.bnf.productions]
        self._hidden_rows: dict[_Context, dict[int, list[Slot]]] = {}
        self.rules: dict[str, set[int]] = {}  # what `rules_with` has found
        self._lock = Lock()
        terminals = range(self.bnf.terminals)
        self.openers = zeros(len(terminals))  # of each closing bracket
        brackets = [kind for kind in terminals if not self.bnf.symbols[kind].text.isalnum()]
        for opener, closer in ((a, b) for a in brackets for b in brackets if a != b and self.bnf.mirrors(a, b)):
            self.openers[closer] = opener
        self.shapes = zeros(len(terminals))
        for kind in terminals:
            self.shapes[kind] = self._shape(kind)
        kinds = lines.kinds
        self.bits, self.rivals = kinds.bits, {kind: kinds.rivals(kind) for kind in kinds.bits}
        self.unlisted = sum(kinds.bits[kind] for kind, look in kinds.looks.items() if look in ("parameter", "label"))
        self.top = self._slot(self.bnf.start, "", (ANYWHERE, "", False))

    def _shape(self, kind: int) -> int:
        symbol = self.bnf.symbols[kind]
        if not symbol.text:
            return NAME if symbol.patterns and kind > ILLEGAL else OTHER
        if symbol.is_keyword:
            return KEYWORD
        if symbol.text in self.lines.separators:
            return JOINER
        return DIVIDER if symbol.text in (",", ";") or kind in self.openers else OTHER

    def row(self, production: int, within: Slot | None) -> list[Slot]:
        """`within` is the slot of a hidden node."""
        head, body, fields = self.bnf.productions[production][:3]
        context = within.context if within is not None and within.context else (head, "", False)
        with self._lock:
            row = [self._slot(symbol, field, context) for symbol, field in zip(body[::-1], fields[::-1], strict=True)]
        if within is None:
            self.rows[production] = row
        else:
            within.rows[production] = row
        return row

    def _slot(self, symbol: int, own_field: str, context: _Context) -> Slot:
        """A field that is a list is one scope. All else that is said of it holds for each item."""
        rule, outer_field, is_repeated = context
        spots, facts, field = self.lines.spots, self.bnf.symbols[symbol], own_field or outer_field
        slot = Slot(len(self.slots), symbol, facts.name, own_field)
        self.slots.append(slot)
        slot.is_token, slot.is_hidden, slot.is_repeated = symbol < self.bnf.terminals, facts.hidden, is_repeated
        of_field = spots.get(Spot(rule, field), Naming())
        verbs = of_field.verbs if own_field else of_field.verbs - OF_SCOPES
        if facts.hidden:
            namings = [Naming(verbs & OF_SCOPES, holds=of_field.holds)]
            slot.context = (rule, field, is_repeated or facts.repeats)
            slot.rows = self._hidden_rows.setdefault(slot.context, {})
        else:
            anywhere = spots.get(Spot(ANYWHERE, symbol), Naming())
            namings = [of_field._replace(verbs=verbs), spots.get(Spot(rule, symbol), Naming())] * (rule != ANYWHERE)
            if slot.is_token and not any(naming.verbs for naming in namings):
                namings = [anywhere]
            elif anywhere.verbs and not slot.is_token:
                slot.own = Order(anywhere, self.lines)
        slot.orders = [Order(naming, self.lines) for naming in namings if naming.verbs]
        return slot

    def rules_with(self, part: str) -> set[int]:
        """The rules that have a field or a symbol of some name."""
        if part not in self.rules:
            symbols = self.bnf.symbols
            rules = (rule for rule in range(self.bnf.terminals, len(symbols)) if not symbols[rule].hidden)
            self.rules[part] = {
                rule for rule in rules if any(part in (field, symbols[s].name) for s, field in parts_of(self.bnf, rule))
            }
        return self.rules[part]


class Walker:
    def __init__(self, plans: Plans, tree: Tree) -> None:
        self.plans, self.productions, self.shapes, self.kinds = plans, tree.productions, plans.shapes, tree.tokens.kinds
        self.firsts, self.stops, self.lows, self.parents = tree.firsts, tree.stops, tree.lows, tree.parents
        self.first, self.stop = 0, 0  # of the part that was found last

    def row(self, node: int, slot: Slot | None) -> list[Slot]:
        production = self.productions[node]
        if slot is not None and slot.is_hidden:
            row = slot.rows.get(production)
            return self.plans.row(production, slot) if row is None else row
        row = self.plans.rows[production]
        return self.plans.row(production, None) if row is None else row

    def marks(self, first: int, stop: int) -> list[Mark]:
        """Those that overlap some tokens, in the order of the text, each before those within it."""
        found: list[Mark] = []
        slots, pending = self.plans.slots, zeros(96)  # three numbers for each child: its slot, itself, its holder
        root = len(self.productions) - 1
        pending[0], pending[1], pending[2], size = self.plans.top.number, root, root, 3
        while size:
            size -= 3
            slot, node, holder = slots[pending[size]], pending[size + 1], pending[size + 2]
            for order in slot.orders:
                self.mark(found, order, slot, node, holder)
            if slot.is_token:
                continue
            if slot.own is not None:
                self.mark(found, slot.own, slot, node, holder)
            holder = holder if slot.is_hidden else node
            child, token = node - 1, self.stops[node]
            for inner in self.row(node, slot):
                if inner.is_token:
                    token -= 1
                    if not (first <= token < stop and inner.orders):
                        continue
                    node = ~token
                else:
                    node, token, child = child, self.firsts[child], self.lows[child] - 1
                    if token >= stop or self.stops[node] <= first:
                        continue
                if size == len(pending):
                    pending = doubled(pending)
                pending[size], pending[size + 1], pending[size + 2] = inner.number, node, holder
                size += 3
        return found

    def mark(self, found: list[Mark], order: Order, slot: Slot, child: int, holder: int) -> None:
        mark = Mark(order, slot, child, holder)
        mark.first = ~child if child < 0 else self.firsts[child]
        mark.stop = mark.first + 1 if child < 0 else self.stops[child]
        follows_separator = mark.first > 0 and self.shapes[self.kinds[mark.first - 1]] == JOINER
        if mark.first < mark.stop and not (order.is_path and follows_separator and self.join(found, mark)):
            found.append(mark)

    def join(self, found: list[Mark], mark: Mark) -> bool:
        """Targets of one line with separators between them are one qualified name. Whether an earlier mark took it."""
        for index in range(len(found) - 1, max(-1, len(found) - 1 - _MOST_INNER_MARKS), -1):
            other = found[index]
            is_before = other.stop == mark.first - 1 and other.holder == mark.holder
            if is_before and other.order.naming == mark.order.naming:
                other.stop = mark.stop
                return True
        return False

    def find_part(self, node: int, name: str) -> bool:
        """Whether a node has a field or a symbol of some name. If so, `first` and `stop` are set to its tokens."""
        self.first, self.stop = self.stops[node], -1
        pending = [node]
        while pending:
            node = pending.pop()
            child, stop = node - 1, self.stops[node]
            for slot in self.row(node, None):
                first = stop - 1 if slot.is_token else self.firsts[child]
                if slot.field == name or slot.name == name:
                    self.first, self.stop = min(self.first, first), max(self.stop, stop)
                elif slot.is_hidden:
                    pending.append(child)
                stop = first
                child = child if slot.is_token else self.lows[child] - 1
        return self.stop > self.first

    def find_near(self, node: int, name: str, token: int) -> bool:
        """The same for the nearest node at or round this one whose rule has such a part, other than round a token."""
        rules = self.plans.rules.get(name) or self.plans.rules_with(name)
        while node >= 0:
            if self.plans.heads[self.productions[node]] in rules:
                if not self.find_part(node, name):
                    return False
                if not self.first <= token < self.stop:
                    return True
            node = self.parents[node]
        return False
