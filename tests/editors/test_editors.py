"""Real editors, each with the configuration that `parsemend editor` prints."""

import os
import subprocess
import tomllib
from pathlib import Path

from tests.support import cli, tool, write

HERE = Path(__file__).parent


def run(*command):
    home = dict.fromkeys(["HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME"], str(Path.cwd()))
    done = subprocess.run(command, env=os.environ | home, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_neovim_mends_formats_renames_and_completes():
    cli("init", "calc")
    write("parsemend.lua", cli("editor", "neovim", "--also", "lua", "json").stdout)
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


def test_neovim_works_across_the_files_of_a_project():
    write("parsemend.toml", "")
    write("parsemend.lua", cli("editor", "neovim", "--also", "protobuf").stdout)
    write("shop/order.proto", "package shop;\nmessage Order { message Line {} }\n")
    write("bill.proto", "message Bill { Order.Line line = 1; }\n")
    write(
        "broken.proto",
        'import "gone.proto";\nimport "shop/order.proto";\nmessage B { shop.Order.Line a = 1; Gone b = 2; }\n',
    )
    run(tool("nvim"), "--clean", "--headless", "-n", "-l", HERE / "neovim_project.lua")
    assert Path("bill.proto").read_text() == 'import "shop/order.proto";\nmessage Bill { shop.Order.Item line = 1; }\n'
    assert all("Item" in Path(name).read_text() for name in ("shop/order.proto", "broken.proto"))


def typed_in_neovim(name, text, *configurations):
    write(f"{name}.wanted", text)
    run(tool("nvim"), "--clean", "--headless", "-n", "-l", HERE / "neovim_typing.lua", *configurations, name)
    return Path(name).read_text()


def test_neovim_indents_what_is_typed():
    write("parsemend.lua", cli("editor", "neovim").stdout)
    text = (HERE / "typed.pas").read_text()
    assert typed_in_neovim("a.pas", text, "parsemend.lua") == text


def test_neovim_serves_a_packaged_language_once_beside_parsemend():
    cli("init", "calc")
    with open("calc/calc.grammar", "a") as grammar:
        grammar.write('statement += "repeat" expression "times" statement* "end" | NAME ";"\nlayout => indent 3\n')
    assert cli("package", "calc/calc.grammar", "--out", "out").returncode == 0
    write("parsemend.lua", cli("editor", "neovim").stdout)
    text = "repeat 2 times\n   repeat 3 times\n      endpos;\n   end\nend\n"
    assert typed_in_neovim("a.calc", text, "out/calc.nvim/plugin/calc.lua", "parsemend.lua") == text


def test_emacs_connects():
    write("parsemend.el", cli("editor", "emacs").stdout)
    write("a.xpl", "A = 1\nB = 2;\n")
    assert "missing ';' after '1'" in run(tool("emacs"), "--batch", "-l", HERE / "emacs.el")


def test_neovim_gives_each_file_its_type_and_leaves_other_servers_their_languages():
    write("parsemend.toml", '[files]\n"*.cfg" = "json"\n')
    write("parsemend.lua", cli("editor", "neovim").stdout)
    wanted = {
        "go.mod": "gomod",
        "sub/go.mod": "gomod",
        "Stack.mod": "modula2 served",
        "HELLO.PAS": "pascal served",
        "a.json": "json",
        "a.lua": "lua",
        "a.cfg": "parsemend_json served",
    }
    script = """
vim.cmd("filetype on")
dofile("parsemend.lua")
for _, name in ipairs(arg) do
  vim.cmd.edit(name)
  local served = vim.list_contains(vim.lsp.config.parsemend.filetypes, vim.bo.filetype)
  io.write(vim.bo.filetype, served and " served" or "", "\\n")
end
"""
    found = run(tool("nvim"), "--clean", "--headless", "-n", "-l", write("types.lua", script), *wanted)
    assert found.splitlines() == list(wanted.values())


def test_emacs_leaves_other_files_their_modes():
    own = """(package-initialize) (add-to-list 'auto-mode-alist '("/go\\\\.mod\\\\'" . text-mode))\n"""
    show = """(dolist (name '("go.mod" "a.mod" "HELLO.PAS" "a.json")) (find-file name) (print major-mode))"""
    script = write("modes.el", own + cli("editor", "emacs").stdout + show)
    *modes, of_json = run(tool("emacs"), "--batch", "-l", script.absolute()).split()
    assert modes == ["text-mode", "parsemend-modula2-mode", "parsemend-pascal-mode"]
    assert "parsemend" not in of_json


def test_the_configuration_for_helix_touches_none_of_its_own_entries_unless_asked():
    cli("init", "sql")
    found = tomllib.loads(cli("editor", "helix", "--also", "lua").stdout)
    assert found["language-server"]["parsemend"]["args"][-1] == "serve"
    languages = {language.pop("name"): language for language in found["language"]}
    assert languages.pop("lua") == {"language-servers": ["parsemend"]}
    assert all(name.startswith("parsemend-") for name in languages)
    assert languages["parsemend-sql"]["comment-tokens"] == ["#"]
    assert not any(kind in ("json", "lua", "pas") for own in languages.values() for kind in own["file-types"])
