"""Projects on disk, for the tests of names. In a text, ‸ marks the cursor."""

import os
import shutil
from pathlib import Path

from parsemend.features.completion import completions
from parsemend.features.signature import signature_help
from parsemend.names.names import Names
from parsemend.names.rename import rename
from parsemend.project.catalog import Catalog
from parsemend.project.indexes import Indexes
from parsemend.scan.edits import apply_edits
from tests.support import ROOT, write


def lay_out(files, grammar=None):
    """Write the files of a project, with one of the examples' grammars. Gives the file and the offset of the cursor."""
    if grammar:
        shutil.copy(ROOT / "examples/imports" / f"{grammar}.grammar", ".")
    for name, text in {"parsemend.toml": "", **files}.items():
        write(name, text.replace("‸", ""))
    return next(((name, text.index("‸")) for name, text in files.items() if "‸" in text), (None, 0))


class Project:
    def __init__(self, files, grammar=None):
        self.name, self.offset = lay_out(files, grammar)
        catalog = Catalog()
        self.files = [name for name in files if not name.endswith((".toml", ".grammar"))]
        self.language = catalog.load(catalog.for_file(self.files[0]).path)

    def names(self, name=None):
        text = Path(name or self.name).read_bytes().decode()
        return Indexes(Catalog()).names(self.language, self.language.parse(text), name or self.name)

    def problems_of(self, name, **asked):
        names = self.names(name)
        return self.language.problems(names.parse, names=lambda: names, **asked)

    def problems(self, **asked):
        return [f"{name}: {p.message} [{p.code}]" for name in self.files for p in self.problems_of(name, **asked)]

    def fixed(self, name):
        return apply_edits(Path(name).read_bytes().decode(), self.problems_of(name)[0].fixes[0].edits)

    def definition(self):
        """Its file, and its line with the cursor before the name."""
        names = self.names()
        symbol = names.resolver.origin(names.symbol_at(self.offset))
        line, column = symbol.file.lines.place(symbol.start)
        text = symbol.file.lines.content(line)
        return os.path.relpath(symbol.file.path), f"{text[:column]}‸{text[column:]}"

    def renamed(self, new):
        """The files that change."""
        found = rename(self.names(), self.offset, new, self.language.parse)
        return {
            os.path.relpath(found.moves.get(file.path, file.path)): apply_edits(file.text, edits)
            for file, edits in found.edits.items()
        }

    def completions(self):
        own = self.names()

        def names(parse):
            return Names(parse, own.index.graph(own.file.path, parse), own.index)

        found = completions(self.language, own.parse, names, self.offset).found
        return [completion for completion in found if completion.kind not in ("keyword", "symbol", "snippet")]

    def offered(self):
        return " ".join(sorted(completion.text for completion in self.completions()))

    def signature(self):
        """With the parameter at the cursor in brackets."""
        if not (found := signature_help(self.names(), self.offset)):
            return None
        label, spans = found.signature
        start, end = spans[found.argument] if found.argument < len(spans) else (0, 0)
        return f"{label[:start]}⟦{label[start:end]}⟧{label[end:]}"
