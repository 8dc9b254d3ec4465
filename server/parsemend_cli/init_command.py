"""parsemend init"""

from __future__ import annotations

import os
import re
from argparse import Namespace

from parsemend.errors import ParsemendError
from parsemend_cli.main import FINE

_GRAMMAR = """\
# Edit this file, and the errors in your programs follow as you type.
language {name} files "*.{suffix}"

token NAME = /[A-Za-z_]\\w*/
token NUMBER = /\\d+(\\.\\d+)?/
comment "#"

# Operators: a later line binds more tightly.
left "+" "-"
left "*" "/"

program = statement*
statement = let | print
let = "let" name:NAME "=" value:expression ";"
print = "print" value:expression ";"
expression = left:expression operator:("+" | "-" | "*" | "/") right:expression
  | "(" inner:expression ")"
  | name:NAME
  | number:NUMBER
"""
_SAMPLE = """\
# A correct program. Repairs learn from the samples what is usual.
let width = 6;
let height = width + 1;
print width * (height - 2);
"""
_CASES = """\
=== a missing semicolon
let a = 1
print a;
--- errors
1:9 missing ';' after '1'
--- repair
let a = 1;
print a;

=== one statement a line
let a=1;print(a+2)*3;
--- layout
let a = 1;
print (a + 2) * 3;
"""


def run(options: Namespace) -> int:
    folder = os.path.normpath(options.name)
    name = os.path.basename(os.path.abspath(folder))
    if not re.fullmatch(r"[^\W\d][\w-]*", name):
        raise ParsemendError(f"'{name}' cannot be a language's name; use letters, digits, '_' and '-'")
    files = {
        os.path.join(folder, f"{name}.grammar"): _GRAMMAR.format(
            name=f'"{name}"' if "-" in name else name, suffix=name
        ),
        os.path.join(folder, "samples", f"example.{name}"): _SAMPLE,
        os.path.join(folder, "cases", "basics.cases"): _CASES,
    }
    if existing := next(filter(os.path.lexists, files), None):
        raise ParsemendError(f"{existing} exists already; nothing was written")
    for path, text in files.items():
        os.makedirs(os.path.dirname(path), exist_ok=True)
        with open(path, "x", encoding="utf-8") as file:
            file.write(text)
        print(f"wrote {path}")
    print(f"Open the folder {folder} in your editor, or try: parsemend check {folder}; parsemend test")
    return FINE
