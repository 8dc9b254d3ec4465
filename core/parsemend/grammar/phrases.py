"""How messages speak of rules, tokens and pieces of text."""

from __future__ import annotations

import re

_WORD = re.compile(r"[^\W\d_][a-z]+|[A-Z]+(?![a-z])|[^\W\d_]+")
_ABBREVIATIONS = """
    id:name ident:name int:integer num:number str:string char:character lit:literal op:operator var:variable
    expr:expression exp:expression stmt:statement stat:statement decl:declaration def:definition arg:argument
    args:arguments param:parameter params:parameters func:function attr:attribute val:value spec:specification
    exprs:expressions stmts:statements decls:declarations
"""
_IN_FULL = dict(re.findall(r"(\w+):(\w+)", _ABBREVIATIONS))
_RUN_TOGETHER = re.compile(
    r"(?<=\w{3})(?=(?:literal|identifier|operator|separator|constant|comment|char|statement)s?$)"
)
_SPELT_OUT = re.compile(r"[^aeiouy]+|.|u?uid|ur[il]|iri|ip|api|utf")
_LETTERS_LIKE_VOWELS = "AEFHILMNORSX"


def with_article(name: str) -> str:
    """A rule's or a token's name as a phrase of English: `typeName2` is "a type name", and `html_id` "an HTML name"."""
    parts = [part for word in _WORD.findall(name) for part in _RUN_TOGETHER.split(word.lower())] or [name]
    parts = parts[1:] if len(parts) > 1 and parts[0] in ("t", "tk", "tok", "kw") else parts
    words = [_IN_FULL.get(part) or (part.upper() if _SPELT_OUT.fullmatch(part) else part) for part in parts]
    if (
        words[-1] == "expression" and not name.isupper()
    ):  # the levels of precedence mean nothing to someone who writes one
        words = words[-1:]
    phrase = " ".join(words)
    if phrase.endswith("s") and not phrase.endswith(("ss", "us", "is", "as")):
        return phrase
    if words[0].isupper():
        return f"{'an' if phrase[0] in _LETTERS_LIKE_VOWELS else 'a'} {phrase}"
    sounds_like_vowel = re.match(r"(?!uni|us[aeu]|una|one|eu)[aeiou]|hour", phrase)
    return f"{'an' if sounds_like_vowel else 'a'} {phrase}"


def shown_text(text: str) -> str:
    """A piece of program text as a message quotes it."""
    text = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
    return f'"{text}"' if "'" in text and '"' not in text else f"'{text}'"
