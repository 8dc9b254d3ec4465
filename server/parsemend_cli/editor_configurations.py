"""The texts that set Parsemend up in Neovim, Helix and Emacs."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from typing import NamedTuple

from parsemend.features.profile import Profile


class Entry(NamedTuple):
    name: str
    files: list[str]
    others: list[str]  # files that match, but are not the language's
    profile: Profile
    is_known: bool  # the editor has its own settings for the language, which must stay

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


def _neovim(entries: list[Entry], command: list[str]) -> str:
    def pattern(glob: str) -> str:
        return _glob_as(glob.lower(), "%", "^$()%.[]+-") + "$"

    files = sorted(((glob, e) for e in entries for glob in e.files), key=lambda pair: -len(pair[0].replace("*", "")))
    rows = "".join(f"  {{ {_strings([e.name, pattern(glob), *map(pattern, e.others)])} }},\n" for glob, e in files)
    marks = {entry.name: found for entry in entries if not entry.is_known and (found := entry.comment())}
    comments = "".join(f"  [{_string(n)}] = {_string(f'{a} %s {b}'.strip())},\n" for n, (a, b) in marks.items())
    return f"""\
-- Parsemend for Neovim 0.11 or later. Save this as plugin/parsemend.lua in your configuration folder.
-- Each row has a file type, a pattern for its files in lower case, and patterns for the exceptions.
local files = {{
{rows}}}
local function type_of(path)
  local function fits(pattern)
    return ("/" .. path):lower():find(pattern) ~= nil
  end
  for _, row in ipairs(files) do
    if fits(row[2]) and not vim.iter(row):skip(2):any(fits) then
      return row[1]
    end
  end
end
vim.filetype.add({{ pattern = {{ ["..*"] = type_of }} }})

vim.lsp.config("parsemend", {{
  cmd = {{ {_strings(command)} }},
  filetypes = {{ {_strings([entry.name for entry in entries])} }},
  root_markers = {{ "parsemend.toml", ".git" }},
  -- Pushed diagnostics also follow a grammar that is edited in another window.
  init_options = {{ diagnostics = "push" }},
}})
vim.lsp.enable("parsemend")

local comments = {{
{comments}}}
vim.api.nvim_create_autocmd("FileType", {{
  pattern = vim.tbl_keys(comments),
  callback = function(event)
    vim.bo[event.buf].commentstring = comments[event.match]
  end,
}})
"""


def _helix_language(entry: Entry) -> str:
    """Helix merges entries of one name, and drops the whole file if their keys clash. So new ones have a prefix."""
    if entry.is_known:
        note = "# This list replaces Helix's own; add the usual server's name to keep it."
        return f'name = {_string(entry.name)}\n{note}\nlanguage-servers = ["parsemend"]\n'
    suffixes = [glob[2:] for glob in entry.files if re.fullmatch(r"\*\.\w+", glob)]
    kinds = [_string(form) for suffix in suffixes for form in dict.fromkeys([suffix, suffix.upper()])]
    kinds += [f"{{ glob = {_string(glob)} }}" for glob in entry.files if glob[2:] not in suffixes]
    lines = [
        f"name = {_string('parsemend-' + entry.name)}",
        f"language-id = {_string(entry.name)}",
        f"scope = {_string('source.parsemend.' + entry.name)}",
        f"file-types = [{', '.join(kinds)}]",
        'roots = ["parsemend.toml"]',
        'language-servers = ["parsemend"]',
    ]
    if entry.profile.line_comment:
        lines.append(f"comment-tokens = [{_string(entry.profile.line_comment)}]")
    if entry.profile.block_comment:
        start, end = map(_string, entry.profile.block_comment)
        lines.append(f"block-comment-tokens = {{ start = {start}, end = {end} }}")
    return "".join(f"{line}\n" for line in lines)


def _helix(entries: list[Entry], command: list[str]) -> str:
    head = f"""\
# Parsemend for Helix. Add this to languages.toml.
[language-server.parsemend]
command = {_string(command[0])}
args = [{_strings(command[1:])}]
"""
    return head + "".join(f"\n[[language]]\n{_helix_language(entry)}" for entry in entries)


_EMACS_HEAD = """\
;;; Parsemend for Emacs with eglot. Add this to your init file.
(require 'eglot)

(defun parsemend-leave-alone ()
  "Choose the mode that the file would have without Parsemend."
  (let ((auto-mode-alist
         (seq-remove (lambda (entry) (string-prefix-p "parsemend-" (format "%s" (cdr entry)))) auto-mode-alist)))
    (set-auto-mode)))
"""


def _emacs(entries: list[Entry], command: list[str]) -> str:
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


WRITERS: dict[str, Callable[[list[Entry], list[str]], str]] = {"neovim": _neovim, "helix": _helix, "emacs": _emacs}
