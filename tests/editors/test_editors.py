"""Real editors, each with the configuration that `parsemend editor` prints."""

import os
import subprocess
import tomllib
from pathlib import Path

from tests.support import LANGUAGES, cli, tool, write

HERE = Path(__file__).parent


def run(*command):
    home = dict.fromkeys(["HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME"], str(Path.cwd()))
    done = subprocess.run(command, env=os.environ | home, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_neovim_mends_formats_renames_and_completes():
    cli("init", "calc")
    write("parsemend.lua", cli("editor", "neovim").stdout)
    files = {
        "a.lua": (
            'local word="hi"\n\f\nif word then\f print("😀", word end\n',
            'local greeting = "hi"\n\f\nif greeting then\n  print("😀", greeting)\nend\ngreeting\n',
        ),
        "a.json": ('{"😀":1 "b":2}\n', '{ "😀": 1, "b": 2 }\n'),
        "a.xpl": ("DO;A=1\nEND;\n", "DO;\n  A = 1;\nEND;\n"),
        "calc/a.calc": ("lte a=1;print a;\n", "let a = 1;\nprint a;\n"),
    }
    for name, (before, _) in files.items():
        write(name, before)
    run(tool("nvim"), "--clean", "--headless", "-n", "-l", HERE / "neovim.lua")
    assert {name: Path(name).read_text("utf-8") for name in files} == {
        name: after for name, (_, after) in files.items()
    }


def test_emacs_connects():
    write("parsemend.el", cli("editor", "emacs").stdout)
    write("a.xpl", "A = 1\nB = 2;\n")
    assert "missing ';' after '1'" in run(tool("emacs"), "--batch", "-l", HERE / "emacs.el")


def test_the_configuration_for_helix_is_toml_with_every_language():
    found = tomllib.loads(cli("editor", "helix").stdout)
    assert sorted(language["name"] for language in found["language"]) == sorted(LANGUAGES)
    assert found["language-server"]["parsemend"]["args"][-1] == "serve"
