"""The commands and their flags. Each command is a module with a `run`, imported only when it is used."""

from __future__ import annotations

import argparse
import gc
import os
import sys
from functools import partial
from importlib import import_module
from typing import NamedTuple

from parsemend.errors import ParsemendError
from parsemend.grammar.notation import METHODS
from parsemend_cli.terminal import complain

FINE, PROBLEMS, FAILED = 0, 1, 2

_OBJECTS_BETWEEN_COLLECTIONS = 50_000
_LAST_LISTS = {"init": "samples", "learn": "paths"}
"""Arguments that may also follow the flags, where argparse takes no more of them."""


class Packaged(NamedTuple):
    """A language with a command of its own. That has only the commands that read its files."""

    command: str
    version: str
    grammar: str


def _positive(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 0 < int(text) <= 1_000_000):
        raise argparse.ArgumentTypeError(f"'{text}' is not a number from 1 to 1000000")
    return int(text)


def _parser(only: str, packaged: Packaged | None) -> argparse.ArgumentParser:
    """With just one command, if `only` names one, and with a fixed width: both make for a quicker start."""
    formatter = partial(argparse.HelpFormatter, width=100)
    parser = argparse.ArgumentParser(
        prog=packaged.command if packaged else "parsemend",
        formatter_class=formatter,
        description=f"The tools of {packaged.command}." if packaged else "One grammar file in, a language server out.",
        epilog="Exit status: 0 fine; 1 problems found, or changes needed; 2 could not run.",
    )
    parser.add_argument("--version", action="store_true", help="print the version, and whether it runs compiled")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    def command(name: str, summary: str, reads: str = "") -> argparse.ArgumentParser | None:
        if only not in (name, "") or (packaged and reads not in ("documents", "paths", "file")):
            return None
        sub = commands.add_parser(name, help=summary, description=summary, formatter_class=formatter)
        if packaged:
            sub.set_defaults(language=None, grammar=packaged.grammar)
        elif reads:
            choice = sub.add_mutually_exclusive_group()
            choice.add_argument("--language", metavar="NAME", help="the language; by default the file's name tells")
            choice.add_argument("--grammar", metavar="FILE", help="a grammar file to use instead")
        if reads == "paths":
            sub.add_argument("paths", nargs="+", metavar="PATH", help="files, folders, or - for standard input")
            sub.add_argument("--skip-unknown", action="store_true", help="pass over named files of no known language")
            sub.add_argument("--jobs", type=_positive, metavar="N", help="processes to use (default: one a core)")
        elif reads == "file":
            sub.add_argument("file", metavar="FILE", help="a file, or - for standard input")
        return sub

    def layout_flags(sub: argparse.ArgumentParser) -> None:
        sub.add_argument("--indent", type=_positive, metavar="N", help="blanks for each level")
        sub.add_argument("--width", type=_positive, metavar="N", help="columns to fit lines in")

    if sub := command("serve", "speak the Language Server Protocol on standard input and output", "documents"):
        sub.add_argument("--stdio", action="store_true", help="changes nothing; some editors pass it")
        layout_flags(sub)

    if sub := command("check", "report problems", "paths"):
        sub.add_argument("--output", choices=("text", "json", "github"), default="text")
        sub.add_argument("--undefined", action="store_true", help="also warn of names that are not defined")
        sub.add_argument("--unused", action="store_true", help="also warn of the names that an editor fades as unused")

    if sub := command("fix", "show the preferred repairs as a diff", "paths"):
        sub.add_argument("--write", action="store_true", help="apply them")
        sub.add_argument(
            "--repair", choices=("full", "pairs"), default="full", help="pairs: the symbol-pair filter alone"
        )

    if sub := command("format", "lay files out, in place", "paths"):
        sub.add_argument("--check", action="store_true", help="change nothing; name the files that would change")
        sub.add_argument("--diff", action="store_true", help="change nothing; show what would change")
        layout_flags(sub)

    if sub := command("tables", "build a language's tables and report on them"):
        sub.add_argument("language", metavar="LANGUAGE-OR-GRAMMAR")
        sub.add_argument("--method", choices=METHODS, help="instead of the grammar's own")
        sub.add_argument("--output", choices=("text", "json"), default="text")
        listings = ("all", "vocabulary", "states", "lookaheads", "successors", "repairs", "method", "ambiguities")
        sub.add_argument("--list", nargs="*", choices=listings, metavar="WHAT", help=f"listings: {', '.join(listings)}")
        sub.add_argument("--html", action="store_true", help="print a language reference with railroad diagrams")
        sub.add_argument("--skeleton", action="store_true", help="print a typed skeleton of the semantic actions")

    if sub := command("tree", "show a file's syntax tree", "file"):
        sub.add_argument(
            "--prefix", action="store_true", help="the prefix parser's own tree, with missing and error nodes"
        )
    if sub := command("graph", "draw a program's control structure", "file"):
        sub.add_argument("--output", choices=("dot", "svg"), default="dot", help="svg needs Graphviz")
    if sub := command("run", "run a program", "file"):
        sub.add_argument("--repair", action="store_true", help="run it in spite of syntax errors, as repaired")

    def import_flags(sub: argparse.ArgumentParser) -> None:
        sub.add_argument("--start", metavar="RULE", help="the rule for a whole text")
        sub.add_argument("--flex", metavar="FILE", help="take a Bison grammar's tokens from this Flex file")

    if sub := command("init", "start a language: a folder with a grammar, samples and cases"):
        sub.add_argument("name", metavar="NAME")
        sub.add_argument("samples", nargs="*", metavar="SAMPLE", help="with --from: correct files of the language")
        sub.add_argument("--from", dest="original", metavar="FILE", help="an ANTLR, Bison, Lark or BNF grammar")
        import_flags(sub)

    if sub := command("import", "print an ANTLR, Bison, Lark or BNF grammar in Parsemend's notation"):
        sub.add_argument("file", metavar="FILE")
        forms = ("antlr", "bison", "lark", "bnf")
        sub.add_argument("--from", dest="source", choices=forms, help="by default the suffix tells")
        import_flags(sub)

    if sub := command("learn", "learn a layout, or counts for repairs, from a language's files", "pairs"):
        sub.add_argument("what", choices=("layout", "repairs"))
        paths = "for layout, files or folders in the style; for repairs, a broken one, the mended one, and so on"
        sub.add_argument("paths", nargs="*", metavar="PATH", help=paths)
        sub.add_argument("--write", action="store_true", help="add the result to the grammar, and do not print it")
        sub.add_argument("--breaks", choices=("keep", "derive"), help="by default derive, if that does as well")
        sub.add_argument("--most", type=_positive, metavar="N", help="the most layout lines to give; by default 30")

    if sub := command("test", "run grammars' cases"):
        sub.add_argument("languages", nargs="*", metavar="LANGUAGE-OR-GRAMMAR", help="by default the project's own")
        sub.add_argument("--update", action="store_true", help="rewrite the cases to expect what happens now")

    if sub := command("languages", "list the languages that are available here"):
        sub.add_argument("--output", choices=("text", "json"), default="text")

    if sub := command("editor", "print an editor's configuration"):
        sub.add_argument("editor", choices=("neovim", "helix", "emacs"))
        sub.add_argument(
            "--also", nargs="+", default=[], metavar="LANGUAGE", help="serve these too, though they have other servers"
        )

    if sub := command("package", "make a VS Code extension, a wheel and a Neovim plugin of one language"):
        sub.add_argument("language", metavar="LANGUAGE-OR-GRAMMAR")
        sub.add_argument("--out", required=True, metavar="FOLDER", help="where to write them")
        sub.add_argument("--id", help="of the language in editors, and its command; by default its name")
        sub.add_argument("--name", dest="title", help="as people see it; by default the language's")
        sub.add_argument("--version", dest="release", default="0.1.0", metavar="X.Y.Z", help="by default 0.1.0")
        sub.add_argument("--publisher", default="local", help="of the extension; by default 'local'")

    if sub := command("trust", "allow the Python beside the grammars in a folder to run"):
        sub.add_argument("folder", nargs="?", metavar="FOLDER", help="without one, list the trusted folders")
        sub.add_argument("--revoke", action="store_true")
    return parser if commands.choices else _parser("", packaged)


def _version() -> str:
    from parsemend import __version__
    from parsemend.scan.matcher import is_compiled

    return f"parsemend {__version__} ({'compiled' if is_compiled() else 'interpreted'})"


def main(arguments: list[str] | None = None, packaged: Packaged | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    parser = _parser(arguments[0] if arguments else "", packaged)
    options, rest = parser.parse_known_args(arguments)
    if options.command in _LAST_LISTS and not any(word.startswith("-") for word in rest):
        getattr(options, _LAST_LISTS[options.command]).extend(rest)
    elif rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if options.version:
        print(f"{packaged.command} {packaged.version}, on {_version()}" if packaged else _version())
        return FINE
    if not options.command:
        parser.print_help(sys.stderr)
        return FAILED
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        status: int = import_module(f"parsemend_cli.{options.command}_command").run(options)
        sys.stdout.flush()
        gc.freeze()  # spares the collections at exit
        return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (ParsemendError, OSError) as error:
        complain(str(error))
    except MemoryError:
        complain("out of memory")
    except KeyboardInterrupt:
        return 130
    return FAILED
