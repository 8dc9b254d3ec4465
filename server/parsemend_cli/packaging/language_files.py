"""The files that make up a language: its grammars, the Python that they name, and what repairs learn from."""

from __future__ import annotations

import ast
import os
from collections.abc import Iterator
from pathlib import Path

from parsemend.errors import ParsemendError, Source
from parsemend.grammar.model import Grammar, beside, quoted
from parsemend.grammar.statements import statements
from parsemend.project.discovery import BUNDLED, SUFFIX
from parsemend.project.files import read_file
from parsemend.project.walking import leads_out
from parsemend.repair.rank.learned import FILE_NAME
from parsemend.scan.edits import Edit, apply_edits

GRAMMAR = f"language{SUFFIX}"


def language_files(grammar: Grammar, name: str) -> dict[str, bytes]:
    """A grammar that it extends goes in a hidden folder, so as to be no language itself; unless it is bundled."""
    found: dict[str, bytes] = {}
    folder = ""
    for source, parent in zip(grammar.sources[::-1], [*grammar.sources[-2::-1], None], strict=True):
        is_bundled = parent is not None and parent.path.startswith(BUNDLED + os.sep)
        extends = Path(parent.path).stem if parent and is_bundled else f".base/{GRAMMAR}"
        found[folder + GRAMMAR] = _rewritten(source, extends, None if folder else (name, grammar)).encode()
        top = os.path.dirname(source.path)
        for path in _beside(grammar, source):
            found[folder + os.path.relpath(path, top).replace(os.sep, "/")] = Path(path).read_bytes()
        if is_bundled:
            break
        folder += ".base/"
    return found


def _rewritten(source: Source, extends: str, own: tuple[str, Grammar] | None) -> str:
    """With the new place of its parent. The packaged grammar itself gets its id for a name, and defers to no one."""
    replaced = {"extends": f"extends {quoted(extends)}"}
    replaced |= dict.fromkeys(("language", "files", "defers"), "") if own else {}
    old = (s for s in statements(source) if s.words[0].text in replaced and not s.defines_rule)
    text = apply_edits(source.text, [Edit(s.at.start, s.at.end, replaced[s.words[0].text]) for s in old])
    if own:
        patterns = " ".join(map(quoted, own[1].file_patterns()))
        text += f"\nlanguage {quoted(own[0])} files {patterns}\n"
    return text


def _beside(grammar: Grammar, source: Source) -> Iterator[str]:
    top = os.path.dirname(source.path)
    extras = [*sorted(map(str, Path(top, "samples").glob("*"))), os.path.join(top, FILE_NAME)]
    yield from (path for path in extras if os.path.isfile(path) and not leads_out(path, top))
    named = (beside(own) for files in grammar.python.values() for own in files if own.at.source is source)
    modules = [os.path.normpath(path) for path in named]
    for path in modules:
        if leads_out(path, top):
            raise ParsemendError(f"{path} cannot be packaged, since it is not in or below the folder of {source.path}")
        modules += [other for other in dict.fromkeys(_imported_by(path)) if other not in modules]
        yield path


def _imported_by(path: str) -> Iterator[str]:
    """The files that a module imports as `from . import x` or `from .x import y`, with their packages."""
    for node in ast.walk(ast.parse(read_file(path).text)):
        if isinstance(node, ast.ImportFrom) and node.level:
            words = node.module.split(".") if node.module else []
            base = Path(path).parents[node.level - 1]
            wanted = [*(words[: count + 1] for count in range(len(words))), *([*words, a.name] for a in node.names)]
            for module in (base.joinpath(*parts) for parts in wanted):
                yield from (str(own) for own in (module.with_suffix(".py"), module / "__init__.py") if own.is_file())
