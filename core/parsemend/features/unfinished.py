"""One short message for a text that is only not finished yet."""

from __future__ import annotations

from itertools import starmap

from parsemend.analysis import Parse
from parsemend.grammar.phrases import shown_text
from parsemend.grammar.roles import CLOSER, SEPARATOR
from parsemend.parse.shortest_ending import finished
from parsemend.parse.tree import Tree
from parsemend.repair.problems import Fix, Problem, Related, preferred_edits
from parsemend.repair.vocabulary import Vocabulary
from parsemend.scan.tokens import Tokens


def calmed(parse: Parse, vocabulary: Vocabulary) -> list[Problem]:
    """The problems of a parse, with one in place of those that come from its breaking off."""
    last = _last_token(parse.written)
    if last < 0 or parse.problems[-1].code == "limit":
        return parse.problems
    start = parse.written.starts[last]
    at_end = [p for p in parse.problems if p.end >= start or any(e.end >= start for f in p.fixes[:1] for e in f.edits)]
    if not at_end or not (found := _finished(parse, vocabulary, len(parse.text.rstrip()))):
        return parse.problems
    tree, count, is_whole_word = found
    added = [t for t in range(count, len(tree.tokens) - 1) if tree.tokens.kinds[t] not in tree.bnf.line_tokens]
    is_one = all(vocabulary.roles[tree.tokens.kinds[token]] == SEPARATOR for token in added[1:]) and len(added) < 3
    is_named = len(at_end) == 1 and at_end[0].fixes and (is_one or at_end[0].code == "misspelt")
    if (is_named and is_whole_word) or not added:  # the repair says it in few words
        return parse.problems
    opener, message = _open_construct(tree, vocabulary, count, added[0])
    where = tree.span(~opener)
    edits = preferred_edits(at_end) if all(problem.fixes for problem in at_end) else []
    fixes = at_end[0].fixes if len(at_end) == 1 else (Fix("Finish the text", tuple(edits)),) * bool(edits)
    related = (Related(*where, "it begins here"),) * (where[0] < start)
    own = Problem(start, parse.written.ends[last], "unfinished", message, fixes, related)
    return [*(problem for problem in parse.problems if problem not in at_end), own]


def _last_token(tokens: Tokens) -> int:
    return next((index for index in range(len(tokens) - 2, -1, -1) if tokens.spelling(index).strip()), -1)


def _finished(parse: Parse, vocabulary: Vocabulary, end: int) -> tuple[Tree, int, bool] | None:
    """The tree of the text with an ending, if its last line is right so far, or but for a keyword that is half typed.

    With it, the first token that is added, and whether the last word was whole.
    """
    *last_line_as_written, _ = parse.beginnings(end)
    for tokens, count in starmap(parse.shortened, reversed(last_line_as_written)):
        if tree := finished(parse.parser, tokens, count):
            return tree, _first_added(tree), True
        word = parse.parser.bnf.fold(tokens.spelling(count - 1))
        if count and tokens.ends[count - 1] == len(parse.text) and (stack := parse.stack_after(tokens, count - 1)):
            spelt = ((kind, vocabulary.symbols[kind].text) for kind in parse.parser.acceptable(stack))
            begun = [kind for kind, text in spelt if word and parse.parser.bnf.fold(text).startswith(word)]
            if begun and (tree := finished(parse.parser, tokens, count - 1, begun[:1])):
                return tree, _first_added(tree), False
    return None


def _first_added(tree: Tree) -> int:
    starts, ends, count = tree.tokens.starts, tree.tokens.ends, len(tree.tokens)
    while count and starts[count - 1] == ends[count - 1]:
        count -= 1
    return count


def _open_construct(tree: Tree, vocabulary: Vocabulary, count: int, added: int) -> tuple[int, str]:
    """The token that begins what is open, and the message. That is the innermost bracket or keyword that is not yet
    answered, unless a phrase without one breaks off on the last line."""
    kinds, line_of = tree.tokens.kinds, tree.lines.line_of
    last_line = line_of(tree.tokens.starts[count - 1])
    for node in (node for node in tree.around(added) if tree.firsts[node] < count):
        marks = [~child for child in tree.children(node) if child < 0 and vocabulary.symbols[kinds[~child]].text]
        written, lacking = [t for t in marks if t < count], [t for t in marks if t >= count]
        brackets = [a for a in written for b in lacking if tree.bnf.mirrors(kinds[a], kinds[b])]
        words = [token for token in written if vocabulary.is_keyword(kinds[token])]
        if brackets or words:
            opener = brackets[-1] if brackets else words[0]
            state = (
                "still open"
                if brackets or (added in lacking and vocabulary.roles[kinds[added]] == CLOSER)
                else "not complete"
            )
            line = line_of(tree.tokens.starts[opener]) + 1
            return opener, f"unfinished: the {shown_text(tree.tokens.spelling(opener))} on line {line} is {state}"
        if not tree.is_hidden(node) and line_of(tree.span(node)[0]) == last_line:
            phrase = tree.bnf.symbols[tree.head(node)].shown
            return tree.firsts[node], f"unfinished: the text breaks off in {phrase}"
    return count - 1, "unfinished: the text breaks off here"
