"""How unlikely each kind of mistake is, as minus a natural logarithm: 2.3 more is ten times rarer."""

from __future__ import annotations

from parsemend.grammar.bnf import ILLEGAL
from parsemend.grammar.roles import BLANK, CLOSER, JOINT, KEYWORD, OPENER, OPERATOR, SEPARATOR, VALUE, WORD
from parsemend.repair.candidates import Step
from parsemend.repair.draft import Draft
from parsemend.scan.lines import has_line_end

DECLARED_PAIR = -10.0
DECLARED_REWRITE = -11.0
LOOKALIKE = 1.0
NO_QUOTE = 1.0
NO_OPENING_QUOTE = 4.0
ODD_BLANKS = 5.0
"""Extra, for a quote that leaves two blanks after it, or one at the end of the line."""
IN_PATH = 12.0
"""Extra, for a quote within a dotted name or a path."""
LONG_STRING = 18.0
"""Extra, for a quote that leaves a string of several lines."""
MISSPELT = -1.5
SPLIT_OR_JOINED = 4.0
KNOWN_NAME = 7.0
"""Extra, for taking a name that the file uses elsewhere to be a slip."""
SWAPPED = 7.0
UNFINISHED = 6.0
"""For a line that was left half typed; each token that it lacks adds UNFINISHED_TOKEN."""
UNFINISHED_TOKEN = 0.25
UNFINISHED_STRING = 16.0
"""Extra, for a quote after which its line is still unfinished. The counts do not see what that line lacks."""
FORGOTTEN_LINE = 3.5
"""For a whole line such as `END;`."""
REWRITTEN_TOKEN = -4.0
"""For each token more that a `write` line leaves, since the counts favour a shorter text."""
IN_MACRO = 4.0
STRAY_MODE_CHANGE = 26.0
"""To drop such a token turns code into text, which the counts always find likelier."""
SWALLOWED_TOKEN = 4.0
"""For each token fewer that a new token leaves by changing the mode, for the same reason."""
CLOSED_EARLY = 3.0
CLOSED_IN_LIST = 5.0
MOVED_LINE = 3.0
"""For a line that is indented wrongly; each further line that moves with it adds MOVED_WITH_IT."""
MOVED_WITH_IT = 2.5
MOVED_LEVEL = 1.5
ODD_STEP = 3.0
"""Extra, for a new margin that is no usual step from the open blocks; and less, where the old one was none."""
ABRUPT_OUTDENT = 1.0
"""Extra, for ending a block with no blank line."""
LINES_JOINED = 9.0
LINE_CONTINUED = 4.0
"""For joining a line that starts as no line can to the one before."""
LINE_SPLIT = 8.0

_LEFT_OUT = {SEPARATOR: 4.5, OPENER: 3.0, CLOSER: 2.5, JOINT: 4.5, OPERATOR: 6.5, KEYWORD: 8.0, WORD: 9.0, VALUE: 11.0}
_STRAY = {SEPARATOR: 7.0, OPENER: 13.0, CLOSER: 7.0, JOINT: 12.5, OPERATOR: 9.0, KEYWORD: 17.0, WORD: 16.0, VALUE: 16.0}
_LEFT_OUT[BLANK], _STRAY[BLANK] = 7.0, 8.0
_BLANK_IN_ITS_PLACE = 2.0
_STRAY_KEYWORD = 3.0
_DANGLING = 10.0
_POINTLESS = 4.0
_ODD_ITEM = 12.0
_DOUBLED = 6.0
_CONFUSED = 6.5
_REPLACED = 13.0
_CONTENT_REPLACED = 6.0


def left_out(draft: Draft, kind: int) -> float:
    return _LEFT_OUT[draft.vocabulary.roles[kind]]


def dangles(draft: Draft, index: int) -> bool:
    """Whether a token is an operator that ends its line."""
    is_operator = draft.vocabulary.roles[draft.tokens.kinds[index]] == OPERATOR
    return is_operator and (draft.is_past_line(index + 1) or index + 2 == len(draft.tokens))


def stray(draft: Draft, index: int) -> float:
    tokens, vocabulary = draft.tokens, draft.vocabulary
    kind = tokens.kinds[index]
    if kind == ILLEGAL:
        return min(40.0, 5.0 + 2.0 * len(tokens.spelling(index)))
    role = vocabulary.roles[kind]
    cost = _STRAY[role] + _STRAY_KEYWORD * (role in (OPENER, CLOSER) and vocabulary.is_keyword(kind))
    cost += _DANGLING * dangles(draft, index)
    if index and tokens.kinds[index - 1] == kind and tokens.spelling(index - 1) == tokens.spelling(index):
        return min(cost, _DOUBLED + 3.0 * (role == WORD) + 2.0 * (draft.leads[index] & 1))
    return cost


def replaced(draft: Draft, index: int, new: int) -> float:
    vocabulary, old = draft.vocabulary, draft.tokens.kinds[index]
    role, text, new_text = vocabulary.roles[new], draft.tokens.spelling(index), vocabulary.examples.get(new, "")
    if text.isspace() and not has_line_end(text) and role not in (WORD, VALUE):
        return left_out(draft, new) + _BLANK_IN_ITS_PLACE
    if old == ILLEGAL and len(text) <= 2 and not text[0].isalnum():
        return _CONFUSED + (0 if role in (SEPARATOR, CLOSER, OPENER, OPERATOR) else _CONTENT_REPLACED)
    if dangles(draft, index) and role != OPERATOR:
        return _REPLACED + _DANGLING / 2
    content = vocabulary.is_content(old) + vocabulary.is_content(new)
    if content:
        return _REPLACED + _CONTENT_REPLACED * content + (stray(draft, index) if old == ILLEGAL else 0)
    if vocabulary.is_keyword(old) != vocabulary.is_keyword(new):
        return _REPLACED + 2.0
    if role == vocabulary.roles[old] and role not in (OPERATOR, KEYWORD):
        return _CONFUSED
    if not vocabulary.is_keyword(old) and (text in new_text or new_text in text):
        return _CONFUSED
    if role in (OPENER, CLOSER) and vocabulary.roles[old] == OPERATOR:
        return _REPLACED + 4.0
    return _REPLACED + (5.0 if role == KEYWORD else -2.0 * (role == vocabulary.roles[old]))


def _is_pointless(draft: Draft, step: Step) -> bool:
    """Whether a new bracket closes one that is no call's around a single token, or around nothing before one."""
    vocabulary, kinds, site = draft.vocabulary, draft.tokens.kinds, step.at
    if len(step.added) != 1 or site < 3 or site >= draft.error or vocabulary.symbols[step.added[0]].text != ")":
        return False
    if vocabulary.roles[kinds[site - 1]] == OPENER:
        return vocabulary.is_content(kinds[site]) and not draft.starts_line(site)
    return vocabulary.roles[kinds[site - 2]] == OPENER and vocabulary.roles[kinds[site - 3]] not in (WORD, CLOSER)


def _splits_list(draft: Draft, step: Step) -> bool:
    """Whether a new opener starts an item of another sort in a line of like items."""
    vocabulary, kinds, site = draft.vocabulary, draft.tokens.kinds, step.at
    if step.removed or len(step.added) != 1 or site < 4 or vocabulary.roles[step.added[0]] != OPENER:
        return False
    alike = kinds[site - 4] == kinds[site - 2] and kinds[site - 3] == kinds[site - 1]
    item = kinds[site] == kinds[site - 2] or vocabulary.roles[kinds[site]] == CLOSER
    return alike and item and vocabulary.is_content(kinds[site - 2]) and not draft.starts_line(site)


def of_step(draft: Draft, step: Step) -> float:
    apart = sum(stray(draft, index) for index in range(step.at, step.at + step.removed))
    apart += sum(left_out(draft, kind) for kind in step.added)
    apart += _POINTLESS * _is_pointless(draft, step) + _ODD_ITEM * _splits_list(draft, step)
    return replaced(draft, step.at, step.added[0]) if step.removed == len(step.added) == 1 else apart
