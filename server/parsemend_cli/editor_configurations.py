"""The texts that set Parsemend up in Neovim, Helix and Emacs."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from parsemend.features.profile import Profile
from parsemend_cli.packaging.runtime import client_file


class Entry(NamedTuple):
    name: str
    files: list[str]
    others: list[str]  # files that match, but are not the language's
    profile: Profile
    is_known: bool  # the editor has its own settings for the language, which must stay

    @staticmethod
    def of(name: str, patterns: Sequence[str], profile: Profile) -> Entry:
        files = [pattern for pattern in patterns if not pattern.startswith("!")]
        return Entry(name, files, [pattern[1:] for pattern in patterns if pattern not in files], profile, False)

    def comment(self) -> tuple[str, str] | None:
        return (self.profile.line_comment, "") if self.profile.line_comment else self.profile.block_comment


def _string(text: str) -> str:
    """A literal that Lua, TOML and Emacs Lisp all read alike."""
    return json.dumps("".join(c for c in text if c.isprintable()), ensure_ascii=False)


def _strings(texts: list[str]) -> str:
    return ", ".join(map(_string, texts))


def _glob_as(glob: str, escape: str, special: str) -> str:
    """A pattern for the end of a path, without the anchor."""
    pieces = re.findall(r"\[!?\w[\w-]*\]|.", glob.removeprefix("./"))
    wild = {"*": "[^/]*", "?": "[^/]"}
    return "/" + "".join(wild.get(p) or escape * (p in special) + p.replace("[!", "[^") for p in pieces)


def neovim(entries: list[Entry], command: str, server: str = "parsemend") -> str:
    """`command` is a Lua expression. The code that follows these tables is the same for every configuration."""

    def pattern(glob: str) -> str:
        return _glob_as(glob.lower(), "%", "^$()%.[]+-") + "$"

    def settings(entry: Entry) -> str:
        before, after = entry.comment() or ("", "")
        comment = f"comment = {_string(f'{before} %s {after}'.strip())}, " * bool(before)
        return "{}" if entry.is_known else f"{{ {comment}indent = {entry.profile.indent} }}"

    files = sorted(((glob, e) for e in entries for glob in e.files), key=lambda pair: -len(pair[0].replace("*", "")))
    rows = "".join(f"  {{ {_strings([e.name, pattern(glob), *map(pattern, e.others)])} }},\n" for glob, e in files)
    languages = "".join(f"  [{_string(entry.name)}] = {settings(entry)},\n" for entry in entries)
    return f"""\
local name, command = {_string(server)}, {command}
-- Each row has a file type, a pattern for its files in lower case, and patterns for the exceptions.
local files = {{
{rows}}}
-- An indent of 0 is a tab. A file type with no settings here keeps Neovim's own.
local languages = {{
{languages}}}

{client_file("neovim.lua").decode()}"""


_NEOVIM_CASES = """
vim.filetype.add({ extension = { cases = "parsemend_cases" } })
vim.api.nvim_create_autocmd("Syntax", {
  pattern = "parsemend_cases",
  command = [[syntax match Title /^=== .*/ | syntax match Keyword /^--- .*/ | syntax match Number /^\\d\\+:\\d\\+/]],
})
"""


def _neovim(entries: list[Entry], command: list[str]) -> str:
    head = "-- Parsemend for Neovim 0.11 or later. Save this as plugin/parsemend.lua in your configuration folder.\n"
    return head + neovim(entries, f"{{ {_strings(command)} }}") + _NEOVIM_CASES


def _helix_language(entry: Entry, server: str) -> str:
    """Helix merges entries of one name, and drops the whole file if their keys clash. So new ones have a prefix."""
    if entry.is_known:
        note = "# This list replaces Helix's own; add the usual server's name to keep it."
        return f"name = {_string(entry.name)}\n{note}\nlanguage-servers = [{_string(server)}]\n"
    suffixes = [glob[2:] for glob in entry.files if re.fullmatch(r"\*\.\w+", glob)]
    kinds = [_string(form) for suffix in suffixes for form in dict.fromkeys([suffix, suffix.upper()])]
    kinds += [f"{{ glob = {_string(glob)} }}" for glob in entry.files if glob[2:] not in suffixes]
    unit = json.dumps(" " * entry.profile.indent or "\t")
    lines = [
        f"name = {_string('parsemend-' + entry.name)}",
        f"language-id = {_string(entry.name)}",
        f"scope = {_string('source.parsemend.' + entry.name)}",
        f"file-types = [{', '.join(kinds)}]",
        'roots = ["parsemend.toml"]',
        f"language-servers = [{_string(server)}]",
        f"indent = {{ tab-width = {entry.profile.indent or 4}, unit = {unit} }}",
    ]
    if entry.profile.line_comment:
        lines.append(f"comment-tokens = [{_string(entry.profile.line_comment)}]")
    if entry.profile.block_comment:
        start, end = map(_string, entry.profile.block_comment)
        lines.append(f"block-comment-tokens = {{ start = {start}, end = {end} }}")
    return "".join(f"{line}\n" for line in lines)


def helix(entries: list[Entry], command: list[str], server: str = "parsemend") -> str:
    head = f"""\
# Parsemend for Helix. Add this to languages.toml.
[language-server.{server}]
command = {_string(command[0])}
args = [{_strings(command[1:])}]
"""
    return head + "".join(f"\n[[language]]\n{_helix_language(entry, server)}" for entry in entries)


_EMACS_HEAD = """\
;;; Parsemend for Emacs with eglot. Add this to your init file.
(require 'eglot)

(defun parsemend-leave-alone ()
  "Choose the mode that the file would have without Parsemend."
  (let ((auto-mode-alist
         (seq-remove (lambda (entry) (string-prefix-p "parsemend-" (format "%s" (cdr entry)))) auto-mode-alist)))
    (set-auto-mode)))
"""


def emacs(entries: list[Entry], command: list[str]) -> str:
    def assign(glob: str, function: str) -> str:
        pattern = _string(_glob_as(glob, "\\", "^$.[]+\\") + "\\'")
        return f"(add-to-list 'auto-mode-alist '({pattern} . {function}))\n"

    text = _EMACS_HEAD
    modes = [f"parsemend-{re.sub(r'[^A-Za-z0-9]', '-', entry.name)}-mode" for entry in entries]
    for entry, mode in list(zip(entries, modes, strict=True))[::-1]:
        text += f"\n(define-derived-mode {mode} prog-mode {_string(entry.name)}"
        if marks := entry.comment():
            start, end = _string(marks[0] + " "), _string(marks[1] and " " + marks[1])
            text += f"\n  (setq-local comment-start {start} comment-end {end})"
        text += f")\n(add-hook '{mode}-hook #'eglot-ensure)\n"
        text += "".join(assign(glob, mode) for glob in entry.files)
        text += "".join(assign(glob, "parsemend-leave-alone") for glob in entry.others)
    listed, words = "\n                 ".join(modes), " ".join(map(_string, command))
    return f"{text}\n(add-to-list 'eglot-server-programs\n             '(({listed})\n               {words}))\n"


WRITERS: dict[str, Callable[[list[Entry], list[str]], str]] = {"neovim": _neovim, "helix": helix, "emacs": emacs}
