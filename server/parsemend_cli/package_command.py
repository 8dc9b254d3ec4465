"""parsemend package"""

from __future__ import annotations

import os
import shutil
import tempfile
from argparse import Namespace
from pathlib import Path

from parsemend.errors import ParsemendError
from parsemend.features.profile import profile
from parsemend.project.catalog import Catalog
from parsemend.project.files import write_file
from parsemend_cli.editor_configurations import Entry, emacs, helix, neovim
from parsemend_cli.main import FINE
from parsemend_cli.packaging.archives import wheel
from parsemend_cli.packaging.extension import extension
from parsemend_cli.packaging.identity import Identity, identity_of
from parsemend_cli.packaging.language_files import language_files
from parsemend_cli.packaging.runtime import runtime_files
from parsemend_cli.terminal import harmless

_NEOVIM_HEAD = """\
-- For Neovim 0.11 or later. It needs Python 3.11 or later: as vim.g.parsemend_python, or else on the PATH.
local folder = vim.fs.dirname(vim.fs.dirname(vim.fs.abspath(debug.getinfo(1, "S").source:sub(2))))
local python = vim.g.parsemend_python or vim.iter({ "python3.14", "python3.13", "python3.12", "python3.11", "python3" })
  :map(vim.fn.exepath)
  :find(function(path)
    local check = { path, "-I", "-c", "import sys; sys.exit(sys.version_info < (3, 11))" }
    return path ~= "" and vim.system(check):wait().code == 0
  end)
if not python then
  return vim.notify(vim.fs.basename(folder) .. " needs Python 3.11 or later; install it", vim.log.levels.ERROR)
end
"""


def _plugin(identity: Identity, entry: Entry, runtime: dict[str, bytes]) -> dict[str, bytes]:
    command = f'{{ python, "-I", folder .. "/server/{identity.module}", "serve" }}'
    script = _NEOVIM_HEAD + neovim([entry], command, identity.id)
    return {f"plugin/{identity.id}.lua": script.encode(), **{f"server/{path}": data for path, data in runtime.items()}}


def _write_folder(path: Path, files: dict[str, bytes]) -> None:
    """It replaces an earlier one in whole, so that nothing of an older version stays."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".parsemend-") as scratch:
        for name, data in files.items():
            (own := Path(scratch, "new", name)).parent.mkdir(parents=True, exist_ok=True)
            own.write_bytes(data)
        if path.exists():
            path.rename(Path(scratch, "old"))
        shutil.move(Path(scratch, "new"), path)


def _is_earlier_plugin(path: Path, identity: Identity) -> bool:
    inside = {own.relative_to(path).as_posix() for own in (*path.glob("*"), *path.glob("plugin/*"))}
    return inside == {"plugin", "server", f"plugin/{identity.id}.lua"} and (path / "server" / identity.module).is_dir()


def run(options: Namespace) -> int:
    catalog = Catalog()
    language = catalog.load(catalog.locate(options.language))
    identity = identity_of(language.name, options.id, options.title, options.release, options.publisher)
    if fault := language.skipped_actions:  # in the package they would run unasked
        raise ParsemendError(str(fault))
    language.learned_counts()  # raises an error if their file is unsound
    out = Path(options.out)
    plugin = out / f"{identity.id}.nvim"
    if os.path.lexists(plugin) and not _is_earlier_plugin(plugin, identity):
        raise ParsemendError(f"{plugin} is there already, and has other files than this command writes")
    runtime = runtime_files(identity, language_files(language.grammar, identity.id))
    entry = Entry.of(identity.id, language.grammar.file_patterns(), profile(language.vocabulary, language.layout))
    files = {
        f"{identity.id}-{identity.version}.vsix": extension(identity, language, entry.profile, runtime),
        f"{identity.module}-{identity.version}-py3-none-any.whl": wheel(identity, runtime),
        f"{identity.id}-helix.toml": helix([entry], [identity.id, "serve"], identity.id).encode(),
        f"{identity.id}-emacs.el": emacs([entry], [identity.id, "serve"]).encode(),
    }
    out.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        write_file(str(out / name), data)
    _write_folder(plugin, _plugin(identity, entry, runtime))
    for name in (*files, plugin.name):
        print(harmless(f"wrote {out / name}"))
    return FINE
