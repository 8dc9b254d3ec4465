"""parsemend editor: a configuration for the languages that are available in the current folder."""

from __future__ import annotations

import json
import os
import re
import shutil
import sys
from argparse import Namespace
from typing import NamedTuple

from parsemend.catalog import Catalog
from parsemend.errors import ParsemendError
from parsemend.features.profile import Profile, profile
from parsemend_cli.main import FINE
from parsemend_cli.terminal import complain


class _Entry(NamedTuple):
    name: str
    files: list[str]
    others: list[str]  # files that match, but are not the language's
    profile: Profile

    def comment(self) -> tuple[str, str] | None:
        return (self.profile.line_comment, "") if self.profile.line_comment else self.profile.block_comment


def _string(text: str) -> str:
    """A literal that Lua, TOML and Emacs Lisp all read alike."""
    return json.dumps("".join(c for c in text if c.isprintable()), ensure_ascii=False)


def _glob_as(pattern: str, escape: str, special: str) -> str:
    parts = ({"*": "[^/]*", "?": "[^/]"}.get(c) or escape * (c in special) + c for c in pattern)
    return "".join(parts)


def _neovim(entries: list[_Entry], command: list[str]) -> str:
    def table(kind: str, pairs: list[tuple[str, str]]) -> str:
        return (
            f"  {kind} = {{\n" + "".join(f"    [{_string(key)}] = {_string(name)},\n" for key, name in pairs) + "  },\n"
        )

    files = [(pattern, entry.name) for entry in entries[::-1] for pattern in entry.files]
    suffixes = [(pattern[2:], name) for pattern, name in files if re.fullmatch(r"\*\.\w+", pattern)]
    patterns = [(".*/" + _glob_as(p, "%", "^$()%.[]+-"), name) for p, name in files if not re.fullmatch(r"\*\.\w+", p)]
    comments = [(e.name, f"{marks[0]} %s {marks[1]}".strip()) for e in entries if (marks := e.comment())]
    return f"""\
-- Parsemend for Neovim 0.11 or later. Save this as plugin/parsemend.lua in your configuration folder.
vim.filetype.add({{
{table("extension", suffixes)}{table("pattern", patterns)}}})

vim.lsp.config("parsemend", {{
  cmd = {{ {", ".join(map(_string, command))} }},
  filetypes = {{ {", ".join(_string(entry.name) for entry in entries)} }},
  root_markers = {{ "parsemend.toml", ".git" }},
  -- Pushed diagnostics also follow a grammar that is edited in another window.
  init_options = {{ diagnostics = "push" }},
}})
vim.lsp.enable("parsemend")

local own = {{
{table("comments", comments)}}}
vim.api.nvim_create_autocmd("FileType", {{
  pattern = vim.tbl_keys(own.comments),
  callback = function(event)
    vim.bo[event.buf].commentstring = own.comments[event.match]
  end,
}})
"""


def _helix(entries: list[_Entry], command: list[str]) -> str:
    text = f"""\
# Parsemend for Helix. Add this to languages.toml.
[language-server.parsemend]
command = {_string(command[0])}
args = [{", ".join(map(_string, command[1:]))}]
"""
    for name, files, _, own in entries:
        kinds = (_string(p[2:]) if re.fullmatch(r"\*\.\w+", p) else f"{{ glob = {_string(p)} }}" for p in files)
        text += f"\n[[language]]\nname = {_string(name)}\nscope = {_string('source.' + name)}\n"
        text += f'file-types = [{", ".join(kinds)}]\nroots = ["parsemend.toml"]\nlanguage-servers = ["parsemend"]\n'
        if own.line_comment:
            text += f"comment-token = {_string(own.line_comment)}\n"
        if own.block_comment:
            start, end = map(_string, own.block_comment)
            text += f"block-comment-tokens = {{ start = {start}, end = {end} }}\n"
    return text


def _emacs(entries: list[_Entry], command: list[str]) -> str:
    def files(pattern: str) -> str:
        return _string("/" + _glob_as(pattern, "\\", "^$.[]+\\") + "\\'")

    text = ";;; Parsemend for Emacs with eglot. Add this to your init file.\n(require 'eglot)\n"
    modes = [f"parsemend-{re.sub(r'[^A-Za-z0-9]', '-', entry.name)}-mode" for entry in entries]
    for entry, mode in list(zip(entries, modes, strict=True))[::-1]:
        text += f"\n(define-derived-mode {mode} prog-mode {_string(entry.name)}"
        if marks := entry.comment():
            start, end = _string(marks[0] + " "), _string(marks[1] and " " + marks[1])
            text += f"\n  (setq-local comment-start {start} comment-end {end})"
        text += f")\n(add-hook '{mode}-hook #'eglot-ensure)\n"
        text += "".join(f"(add-to-list 'auto-mode-alist '({files(pattern)} . {mode}))\n" for pattern in entry.files)
        for other in entry.others:
            text += f"(add-to-list 'auto-mode-alist '({files(other)} . fundamental-mode))\n"
    listed, words = "\n                 ".join(modes), " ".join(map(_string, command))
    return f"{text}\n(add-to-list 'eglot-server-programs\n             '(({listed})\n               {words}))\n"


def run(options: Namespace) -> int:
    catalog, entries = Catalog(), []
    for offer in catalog.offers(os.getcwd()):
        try:
            own = profile(catalog.load(offer.path).vocabulary)
        except ParsemendError as error:
            own = Profile(None, None, [], [])
            complain(f"{offer.name} gets no comment marks: {str(error).splitlines()[0]}")
        configured = [p for p, name in catalog.project(os.getcwd()).patterns.items() if name == offer.name]
        files = [pattern for pattern in offer.files if not pattern.startswith("!")]
        entries.append(_Entry(offer.name, files + configured, [p[1:] for p in offer.files if p not in files], own))
    beside = shutil.which("parsemend", path=os.path.dirname(sys.executable))
    command = [beside] if beside else [sys.executable, "-P", "-m", "parsemend_cli"]  # -P: import nothing from a project
    print({"neovim": _neovim, "helix": _helix, "emacs": _emacs}[options.editor](entries, [*command, "serve"]), end="")
    return FINE
