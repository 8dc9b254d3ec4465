"""The view that messages, repairs and layout have of a character-level grammar: its words are tokens."""

from __future__ import annotations

from copy import copy

from parsemend import limits
from parsemend.errors import GrammarError, fault_at, unknown_word
from parsemend.grammar.model import (
    AnyToken,
    Choice,
    Expression,
    Field,
    Grammar,
    Literal,
    Name,
    Option,
    Pattern,
    Regex,
    Repeat,
    Sequence,
    Token,
    atoms,
)
from parsemend.grammar.regex import as_pattern

KEYWORDS = "keywords"
"""In `never name is keywords`: every literal of the phrase rules that starts with a letter."""


def spelling_rules(grammar: Grammar) -> set[str]:
    """The words, the rules for what stands between them, and all that these use."""
    found = [name.text for name in (*grammar.words, *grammar.between["skip"], *grammar.between["comment"])]
    for name in found:
        used = {atom.text for option in grammar.rules[name].options for atom in atoms(option) if isinstance(atom, Name)}
        found += sorted(used.intersection(grammar.rules).difference(found))
    return set(found)


def _check(grammar: Grammar) -> None:
    marked = [*grammar.words, *grammar.between["skip"], *grammar.between["comment"]]
    restricted = [line.subject for line in grammar.restrictions]
    if restricted and not (grammar.method and grammar.method.text == "nslr"):
        raise fault_at(restricted[0].at, "a `never` line needs 'method nslr'")
    named = [o for line in grammar.restrictions for o in line.others if isinstance(o, Name) and o.text != KEYWORDS]
    for name in (*marked, *restricted, *named):
        if name.text not in grammar.rules and not (name in named and name.text in grammar.tokens):
            raise GrammarError([unknown_word(name.at, "rule", name.text, grammar.rules)])
    if "characters" not in grammar.switches:
        if lonely := marked + [line.subject for line in grammar.restrictions if line.relation == "is"]:
            raise fault_at(lonely[0].at, "this line is for a character-level grammar; write 'characters' as well")
        return
    if not grammar.method or grammar.method.text != "nslr":
        raise fault_at(grammar.method.at if grammar.method else grammar.top, "'characters' needs 'method nslr'")
    scanning = [*(t.name.at for t in grammar.tokens.values()), *(p.opener.at for p in grammar.comments + grammar.skips)]
    scanning += [pattern.opener.at for pattern in grammar.pieces + grammar.literals]
    if scanning := scanning + [part.at for part in (*grammar.macro, *grammar.order, grammar.line_end) if part]:
        raise fault_at(scanning[0], "a character-level grammar has no scanner; write this as a rule, and mark that")
    for line in grammar.restrictions:
        if line.relation == "is" and line.subject.text not in (word.text for word in grammar.words):
            raise fault_at(line.subject.at, f"'never ... is' speaks of a word, and '{line.subject.text}' is none")


def in_words(grammar: Grammar) -> Grammar:
    """A grammar with a scanner is its own view. The scanner that is made here serves only texts with errors."""
    _check(grammar)
    if "characters" not in grammar.switches:
        return grammar
    view, spelling = copy(grammar), spelling_rules(grammar)
    view.in_characters = grammar
    view.rules = {name: rule for name, rule in grammar.rules.items() if name not in spelling}
    view.restrictions = [line for line in grammar.restrictions if line.subject.text not in spelling]
    reserved = any(line.relation == "is" for line in grammar.restrictions)
    view.switches = grammar.switches | {"skip"} | (set() if reserved else {"contextual"})

    def pattern(name: Name) -> Pattern:
        lines = (line for line in grammar.restrictions if line.subject.text == name.text and line.relation == "before")
        after = "".join(f"(?!{_regex(grammar, other, ())})" for line in lines for other in line.others)
        return Pattern(Regex(_regex(grammar, name, ()) + after, "", grammar.rules[name.text].name.at))

    view.tokens = {word.text: Token(grammar.rules[word.text].name, None, (pattern(word),)) for word in grammar.words}
    view.skips, view.comments = (list(map(pattern, grammar.between[kind])) for kind in ("skip", "comment"))
    for atom in (atom for rule in view.rules.values() for option in rule.options for atom in atoms(option)):
        if isinstance(atom, Name) and atom.text in spelling and atom.text not in view.tokens:
            raise fault_at(atom.at, f"'{atom.text}' is a part of words; to use it by itself, mark it with 'word'")
    return view


def _regex(grammar: Grammar, expression: Expression, within: tuple[str, ...]) -> str:
    match expression:
        case Literal(text):
            return f"(?{'i' * ('caseless' in grammar.switches)}:{as_pattern(text)})"
        case Regex(text, flags):
            return f"(?{flags}:{text})"
        case Sequence(items):
            return "".join(_regex(grammar, item, within) for item in items)
        case Choice(options):
            return f"(?:{'|'.join(_regex(grammar, option, within) for option in options)})"
        case Option(item):
            return f"(?:{_regex(grammar, item, within)})?"
        case Repeat(item, separator):
            text = _regex(grammar, item, within)
            return f"{text}(?:{_regex(grammar, separator, within)}{text})*" if separator else f"(?:{text})+"
        case Field(_, item):
            return _regex(grammar, item, within)
        case AnyToken():
            raise fault_at(expression.at, "a word is made of characters, not of tokens; write a /pattern/ here")
    assert isinstance(expression, Name)
    return _of_rule(grammar, expression, within)


def _of_rule(grammar: Grammar, name: Name, within: tuple[str, ...]) -> str:
    """A rule may use itself at either end of an alternative, since that is only a repetition."""
    if name.text not in grammar.rules:
        raise GrammarError([unknown_word(name.at, "rule", name.text, grammar.rules)])
    if name.text in within or len(within) > limits.GRAMMAR_NESTING // 4:
        raise fault_at(name.at, f"'{name.text}' nests here, and a word, a blank or a comment cannot nest")
    parts: dict[str, list[Sequence]] = {"before": [], "core": [], "after": []}
    for option in grammar.rules[name.text].options:
        ends = [isinstance(item, Name) and item.text == name.text for item in (option.items[0], option.items[-1])]
        side = "after" if ends[0] else "before" if ends[1] else "core"
        parts[side].append(option._replace(items=option.items[ends[0] : len(option.items) - (side == "before")]))
    before, core, after = (_regex(grammar, Choice(tuple(p), name.at), (*within, name.text)) for p in parts.values())
    text = f"{before}*" * bool(parts["before"]) + core + f"{after}*" * bool(parts["after"])
    if len(text) > limits.PATTERN_CHARACTERS:
        raise fault_at(name.at, f"the word '{name.text}' has too many forms", "limit")
    return text
