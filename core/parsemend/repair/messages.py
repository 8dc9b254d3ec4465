"""Says what is wrong and what a fix does, in the language's own words."""

from __future__ import annotations

import re
import unicodedata

from parsemend.grammar.bnf import END, ILLEGAL, Bnf
from parsemend.grammar.phrases import shown_text
from parsemend.grammar.roles import CLOSER, OPENER, SEPARATOR
from parsemend.repair.candidates import Candidate, Step
from parsemend.repair.draft import Draft
from parsemend.repair.problems import Problem, Related
from parsemend.repair.text_edits import texts_of
from parsemend.scan.lines import has_line_end
from parsemend.scan.macros import ENDLESS
from parsemend.scan.tokens import EXPANDED, REPLACED

_MOST_EXPECTED = 4


def brief(text: str) -> str:
    return shown_text(text if len(text) <= 24 else text[:21] + "...")


def character_name(character: str) -> str:
    if "!" <= character <= "~":
        return shown_text(character)
    name = unicodedata.name(character, "").lower()
    code = f"U+{ord(character):04X}" + (f", {name}" if name else "")
    return f"'{character}' ({code})" if character.isprintable() else code


def listed(words: list[str], conjunction: str) -> str:
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}" if len(words) > 1 else "".join(words)


def _token(draft: Draft, index: int) -> str:
    if draft.tokens.kinds[index] == END:
        return "the end of the file"
    if draft.is_break(index):
        return "the end of the line"
    if not (text := draft.tokens.spelling(index)):
        return re.sub("^an? ", "the ", draft.vocabulary.symbols[draft.tokens.kinds[index]].shown)
    if text.strip(" \t\r\n"):
        return brief(text)
    return "the end of the line" if has_line_end(text) else "the blank"


def _is_invented(draft: Draft, index: int) -> bool:
    """Whether an earlier repair made a token up. A keyword that was only misspelt is the author's own."""
    origin = draft.tokens.origin(index)
    is_respelt = origin and origin.how == REPLACED and draft.text[draft.tokens.starts[index] :][:1].isalpha()
    return draft.is_mended(index) and not (is_respelt and draft.vocabulary.is_keyword(draft.tokens.kinds[index]))


def _visible(draft: Draft, index: int) -> int:
    """The last token, up to this one, that takes up room in the text."""
    while index and draft.tokens.starts[index] == draft.tokens.ends[index]:
        index -= 1
    return index


def _as_written(draft: Draft, index: int) -> str:
    written = draft.text[draft.tokens.starts[index] : draft.tokens.ends[index]]
    return brief(written) if written and _is_invented(draft, index) else _token(draft, index)


def _removed(draft: Draft, step: Step) -> str:
    tokens, last = draft.tokens, step.at + step.removed - 1
    if step.removed == 1 or draft.is_in_macro(step):
        return _token(draft, step.at)
    return brief(" ".join(draft.text[tokens.starts[step.at] : tokens.ends[last]][:200].split()))


def _added(draft: Draft, step: Step) -> str:
    if step.texts:
        return brief(" ".join(step.texts))
    vocabulary = draft.vocabulary
    step = step._replace(added=tuple(kind for kind in step.added if kind < draft.reader.first_break))
    if step.added in vocabulary.short_lines and vocabulary.roles[step.added[1]] == SEPARATOR:
        return shown_text("".join(texts_of(draft, step)))
    words = zip(step.added, texts_of(draft, step), strict=True)
    shown = (
        shown_text(text) if text.strip() and not vocabulary.wordy[k] else vocabulary.symbols[k].shown
        for k, text in words
    )
    return listed(list(shown), "and")


def title(draft: Draft, candidate: Candidate, placed: bool = False) -> str:
    """With `placed`, the title also says where, to tell it from another fix's."""
    if candidate.rescan:
        start = candidate.rescan.edit.start
        before = draft.text[max(draft.lines.starts[draft.lines.line_of(start)], start - 12) : start].lstrip()
        return candidate.title + (f" after {shown_text(before)}" if placed and before else "")
    if candidate.title:
        return candidate.title
    parts = []
    for step in candidate.steps:
        if candidate.code == "swapped":
            parts.append(f"swap {_token(draft, step.at)} and {_token(draft, step.at + 1)}")
        elif step.removed:
            removed = _removed(draft, step)
            parts.append(f"replace {removed} with {_added(draft, step)}" if step.added else f"delete {removed}")
        else:
            parts.append(f"insert {_added(draft, step)}")
        invented = (draft.vocabulary.examples.get(k, "") for k in step.added if draft.vocabulary.wordy[k])
        if not step.texts and any(map(str.strip, invented)):
            parts[-1] += " (a placeholder)"
    text = listed(parts, "and")
    if placed and candidate.first:
        beside = _visible(draft, candidate.first - 1)
        text += f" after {_as_written(draft, beside)} on line {_line(draft, beside)}"
    return text[0].upper() + text[1:]


def _line(draft: Draft, index: int) -> int:
    return draft.lines.line_of(draft.tokens.starts[index]) + 1


def _span(draft: Draft, first: int, last: int) -> tuple[int, int]:
    return draft.tokens.starts[first], draft.tokens.ends[last]


def _opener(draft: Draft, closer: int, anchor: int) -> int:
    """The token to name as a closer's partner: its mirror image, or the keyword nearest to its construct's start."""
    vocabulary, kinds = draft.vocabulary, draft.tokens.kinds
    if vocabulary.is_keyword(closer):
        nearby = [anchor, *range(anchor - 1, draft.line_start(anchor, 12) - 1, -1), *range(anchor, draft.error)[:12]]
        return next((index for index in nearby if vocabulary.is_keyword(kinds[index])), anchor)
    return anchor


def _bracket(draft: Draft, candidate: Candidate, count: int) -> int:
    """The mirror image of the closing bracket that a candidate's first tokens end with."""
    stack, closer = draft.judge.stack_at(candidate.first).copy(), candidate.kinds[count - 1]
    stack.token = -1
    stack.run(candidate.kinds, 0, count)
    accessing, mirrors = draft.parser.program.accessing, draft.vocabulary.bnf.mirrors
    slots = range(stack.top - 1, max(0, stack.top - 12), -1)
    return next((stack.anchors[slot] for slot in slots if mirrors(accessing[stack.states[slot]], closer)), -1)


def _closer(draft: Draft, candidate: Candidate) -> int:
    """The token that closes the opener which a candidate inserts, or -1."""
    stack, kinds = draft.judge.stack_at(candidate.first).copy(), draft.tokens.kinds
    stack.feed(candidate.kinds[0])
    depth = stack.top
    for index in range(candidate.stop, min(candidate.reach, len(kinds) - 1, candidate.stop + 20_000)):
        stack.feed(kinds[index])
        if stack.top <= depth:
            break
        reach = draft.vocabulary.places[0][2 * stack.states[stack.top]]
        if draft.vocabulary.roles[kinds[index]] == CLOSER and stack.top - reach < depth:
            return index
    return -1


def _phrase(draft: Draft, site: int) -> str:
    """The rule that must come at a site, if it is one: "an expression" says more than "a name"."""
    bnf, stack = draft.parser.bnf, draft.judge.stack_at(site)
    bodies = ((bnf.productions[number].body, dot) for number, dot in draft.parser.kernel(stack.states[stack.top]))
    wanted = {body[dot] if dot < len(body) else END for body, dot in bodies}
    symbol = bnf.symbols[max(wanted)]
    is_phrase = max(wanted) >= bnf.terminals and not _is_unhelpful(bnf, max(wanted))
    return symbol.shown if len(wanted) == 1 and is_phrase else ""


def _is_unhelpful(bnf: Bnf, symbol: int) -> bool:
    """Whether a rule has no name, or is only ever the whole text: no one is helped by "expected a file"."""
    is_whole_text = symbol == bnf.start and not any(symbol in own.body[1:] for own in bnf.productions[1:])
    return is_whole_text or bnf.symbols[symbol].hidden


def _beginnings(bnf: Bnf, symbols: list[int]) -> list[int]:
    """The symbols, but in place of an unhelpful one, what that begins with."""
    found, pending, seen = [], symbols[::-1], set[int]()
    while pending:
        if (symbol := pending.pop()) in seen:
            continue
        seen.add(symbol)
        if symbol > 0 and _is_unhelpful(bnf, symbol):
            pending += (body[0] if body else -1 for body in reversed(bnf.bodies(symbol)))
        else:
            found.append(symbol)
    return found


def _missing(draft: Draft, candidate: Candidate) -> Problem:
    step, vocabulary = candidate.steps[0], draft.vocabulary
    leading = not step.at or (candidate.leads[0] & 1 and not candidate.leads[-1] & 1)
    beside = _visible(draft, step.at if leading else step.at - 1)
    leading = leading and beside == step.at
    where = f"{'before' if leading else 'after'} {_as_written(draft, beside)}"
    related: tuple[Related, ...] = ()
    count = len(step.added) - (len(step.added) > 1 and vocabulary.roles[step.added[-1]] == SEPARATOR)
    last, what = step.added[count - 1], _added(draft, step)
    if len(step.added) == 1 and vocabulary.is_content(last):
        what = _phrase(draft, step.at) or what
    elif vocabulary.roles[last] == CLOSER:
        is_word = vocabulary.is_keyword(last)
        anchor = draft.anchors(candidate)[count - 1] if is_word else _bracket(draft, candidate, count)
        if anchor >= 0 and not _is_invented(draft, opener := _opener(draft, last, anchor)):
            where = f"to close the {_token(draft, opener)} on line {_line(draft, opener)}"
            related = (Related(*_span(draft, opener, opener), f"this {_token(draft, opener)} is not closed"),)
    elif len(step.added) == 1 and vocabulary.roles[last] == OPENER and (closer := _closer(draft, candidate)) >= 0:
        where = f"to match the {_token(draft, closer)} on line {_line(draft, closer)}"
        related = (Related(*_span(draft, closer, closer), f"this {_token(draft, closer)} has no opener"),)
    return Problem(*_span(draft, beside, beside), "missing", f"missing {what} {where}", (), related)


def _unexpected(draft: Draft, index: int) -> tuple[str, str]:
    tokens, origin = draft.tokens, draft.tokens.origin(index)
    text = tokens.spelling(index)
    if origin and origin.how == ENDLESS:
        return "macro", origin.text
    if tokens.kinds[index] == ILLEGAL and len(text) == 1:
        return "illegal-character", f"illegal character {character_name(text)}"
    return "unexpected", f"unexpected {_token(draft, index).removeprefix('the ')}"


def expectation(draft: Draft) -> str:
    """What could have come at the error: a few tokens, or failing that a few of the grammar's phrases."""
    parser, stack = draft.parser, draft.judge.stack_at(draft.error)
    symbols = parser.acceptable(stack)
    if len(symbols) > _MOST_EXPECTED:
        bodies = ((parser.bnf.productions[number].body, dot) for number, dot in parser.kernel(stack.states[stack.top]))
        symbols = _beginnings(parser.bnf, [body[dot] if dot < len(body) else -1 for body, dot in bodies])
    shown = list(dict.fromkeys(draft.vocabulary.symbols[symbol].shown for symbol in symbols))
    plain = shown and min(symbols) >= 0
    return f"; expected {listed(shown, 'or')}" if plain and len(shown) <= _MOST_EXPECTED else ""


def _of_steps(draft: Draft, candidate: Candidate, fixable: bool) -> Problem:
    step, code = candidate.steps[0], candidate.code
    last = max(candidate.first, min(candidate.stop, draft.next_line(candidate.first, 200)) - 1)
    if len(candidate.steps) > 1 or (step.removed and code == "several") or not fixable:
        code, message = _unexpected(draft, draft.error)
        first = min(candidate.first, len(draft.tokens) - 2) if len(draft.tokens) > 1 else 0
        return Problem(*_span(draft, first, max(first, last)), code, message + expectation(draft) * (code != "macro"))
    if not step.removed:
        return _missing(draft, candidate)
    old = _removed(draft, step)
    if not step.added:
        code, message = _unexpected(draft, step.at)
        if draft.vocabulary.roles[draft.tokens.kinds[step.at]] == CLOSER:
            message = f"extra {old}: it has no opener"
    elif code == "misspelt":
        message = f"unexpected {old}; did you mean {_added(draft, step)}?"
    elif code == "swapped":
        message = f"{_token(draft, step.at)} and {_token(draft, step.at + 1)} are the wrong way round"
    else:
        message = f"expected {_added(draft, step)}, not {old}"
    return Problem(*_span(draft, step.at, last), code, message)


def describe(draft: Draft, candidate: Candidate, fixable: bool) -> Problem:
    """The problem that a candidate mends, without its fixes. The squiggle goes where the edit goes."""
    if candidate.rescan and not fixable:
        code, message = _unexpected(draft, draft.error)
        problem = Problem(*_span(draft, *[_visible(draft, draft.error)] * 2), code, message + expectation(draft))
    elif rescan := candidate.rescan:
        start, end, _ = rescan.edit
        if candidate.code in ("indentation", "line-end"):
            start, end = _span(draft, *[draft.token_at(start + 1 if candidate.code == "line-end" else start)] * 2)
        elif candidate.code == "missing" and start < end:
            start, end = _span(draft, *[max(0, draft.token_at(start) - 1)] * 2)
        elif len(rescan.parts) > 1 and candidate.code not in ("unquoted", "needless-quotes", "bare-key"):
            start = rescan.parts[0].start
            end = max(
                rescan.parts[0].end, draft.tokens.ends[draft.token_at(start)] if rescan.parts[0].end == start else 0
            )
        elif start == end:  # the string or comment that gets its quote or closer
            spans = [
                *zip(rescan.tokens.starts, rescan.tokens.ends, strict=True),
                *zip(rescan.tokens.comment_starts, rescan.tokens.comment_ends, strict=True),
            ]
            start, end = max(
                ((a, b) for a, b in spans if a <= start <= b), key=lambda s: s[1] - s[0], default=(start, end)
            )
        problem = Problem(start, end, candidate.code, candidate.message)
    else:
        problem = _of_steps(draft, candidate, fixable)
        if fixable and candidate.message:
            code = candidate.code if len(candidate.steps) > 1 else problem.code
            problem = problem._replace(code=code, message=candidate.message)
    places = [step.at - (not step.removed) for step in candidate.steps if draft.is_in_macro(step)]
    for index in [*places, draft.error]:
        origin, (start, end) = draft.tokens.origin(index), _span(draft, index, index)
        if origin and origin.how == EXPANDED and problem.start <= start < problem.end:
            name = shown_text(draft.text[start:end])
            note = Related(origin.start, origin.end, f"{name} is defined here")
            return problem._replace(
                message=f"{problem.message} (in the macro {name})", related=(note, *problem.related)
            )
    return problem
