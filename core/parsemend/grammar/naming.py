"""What the actions of `names` lines say of a target. docs/names.md describes each."""

from __future__ import annotations

from typing import NamedTuple

from parsemend.errors import GrammarError, fault_at, unknown_word
from parsemend.grammar.bnf import Bnf
from parsemend.grammar.model import Action, Literal, Name, Target
from parsemend.grammar.name_kinds import COLOURS, EVERY, Kinds
from parsemend.grammar.targets import locate

OF_SCOPES = frozenset(("scope", "members", "opaque", "open", "qualified", "structural"))
OF_DEFINITIONS = frozenset(("unique", "along"))
MODIFIERS = frozenset(("exported", "private", "reexported", "implements"))
"""They speak of the definitions and imports beside the target."""
LINKS = MODIFIERS | {"imports", "selects", "alias", "package", "module", "inherits", "opens", "documents"}
"""They are carried out once all the names of a text are known."""
OF_PATHS = frozenset(("uses", "imports", "selects", "package", "module", "inherits", "opens"))
"""A name with its qualifiers is one target of these."""

_WITH_ARGUMENTS = ("defines", "lists", "through", "after", "within", "type", "imports", "colour")
_OTHERS = ("uses", "member", "mentions", "outside", "onward", "anew", "global", "rooted", "enters", "self", "fades")
ACTIONS = tuple(sorted({*_WITH_ARGUMENTS, *_OTHERS, *OF_SCOPES, *OF_DEFINITIONS, *LINKS}))

_Words = tuple[Name | Literal, ...]


class Naming(NamedTuple):
    """All that the lines say of one spot."""

    verbs: frozenset[str] = frozenset()
    defines: tuple[str, ...] = ()  # the first of these kinds that the scope holds
    lists: str = ""
    uses: int = 0  # kinds; none for any
    through: int = 0  # the kinds of its qualifiers
    holds: int = EVERY  # the kinds that are defined in this scope, and not in the next one out
    after: int = 0  # the rule at whose end a definition takes effect
    within: tuple[str, ...] = ()  # the parts beside a definition in which alone it holds
    type: tuple[str, ...] = ()  # the first of these parts that is there gives a definition its members
    of: tuple[str, ...] = ()  # the same for the value that a member belongs to
    imports: str = ""  # "file" or "module"
    colour: str = ""


def with_action(naming: Naming, action: Action, target: Target, bnf: Bnf, kinds: Kinds) -> Naming:
    verb, words = action.verb.text, action.arguments
    if verb not in ACTIONS:
        raise GrammarError([unknown_word(action.verb.at, "names action", verb, ACTIONS)])
    naming = naming._replace(verbs=naming.verbs | {verb})
    match verb, words:
        case _, () if verb not in _WITH_ARGUMENTS:
            return naming
        case "defines", (_, *_):
            return naming._replace(defines=tuple(map(kinds.checked, words)))
        case "lists", (word,):
            return naming._replace(lists=kinds.checked(word))
        case "uses", _:
            return naming._replace(uses=kinds.of(words))
        case "through", (_, *_):
            return naming._replace(through=kinds.of(words))
        case "scope" | "members", _:
            return naming._replace(holds=kinds.of(words))
        case "after", (Name() as word,):
            return naming._replace(after=int(locate(bnf, Target(None, word)).part))
        case "within", (_, *_):
            for word in words:
                locate(bnf, Target(target.rule, word))
            return naming._replace(within=_parts(words, bnf))
        case "type", (_, *_):
            return naming._replace(type=_parts(words, bnf))
        case "member", _ if (written := [word.text for word in words])[-1] != "of":
            count = written.index("of") if "of" in written else len(words)
            return naming._replace(uses=kinds.of(words[:count]) or naming.uses, of=_parts(words[count + 1 :], bnf))
        case "colour", (word,):
            if word.text not in COLOURS:
                fault = unknown_word(word.at, "colour", word.text, COLOURS)
                raise GrammarError([fault._replace(message=f"{fault.message} ({', '.join(COLOURS)})")])
            return naming._replace(colour=word.text)
        case "imports", (Name("file" | "module" as source),):
            return naming._replace(imports=source)
    raise fault_at(action.verb.at, f"'{verb}' takes {_WANTED.get(verb, 'nothing more')}")


_WANTED = {
    **dict.fromkeys(("defines", "through"), "a kind of name"),
    **dict.fromkeys(("lists", "after", "colour"), "one word"),
    **dict.fromkeys(("within", "type"), "the name of a field"),
    "member": "kinds of name, and after 'of' the name of a field",
    "imports": "'file' or 'module'",
}


def _parts(words: _Words, bnf: Bnf) -> tuple[str, ...]:
    known = {field for production in bnf.productions for field in production.fields if field.isidentifier()}
    known |= {symbol.name for symbol in bnf.symbols if not symbol.hidden}
    for word in (word for word in words if word.text not in known):
        raise GrammarError([unknown_word(word.at, "field or rule", word.text, known)])
    return tuple(word.text for word in words)
