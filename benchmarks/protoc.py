"""Holds the names of .proto files against protoc: python -m benchmarks.protoc FOLDER [RENAMES [SEED]]"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import Any

from google.protobuf import descriptor_pb2

from benchmarks.corpus import language_named, print_table
from parsemend.errors import ParsemendError
from parsemend.names.graph import File, Symbol
from parsemend.names.names import Names
from parsemend.names.rename import rename
from parsemend.project.catalog import Catalog
from parsemend.project.files import read_file
from parsemend.project.indexes import Indexes
from parsemend.scan.edits import apply_edits

_TYPE_FIELDS = ("type_name", "extendee", "input_type", "output_type")
_RUN_PROTOC = "import sys; from grpc_tools import protoc; sys.exit(protoc.main(sys.argv))"


def compiled(folder: Path, names: list[str]) -> tuple[Any, str]:
    """The descriptors of some files, or None; and what protoc said."""
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "descriptors")
        flags = ["-I.", "--include_source_info", "--retain_options", f"--descriptor_set_out={out}"]
        command = [sys.executable, "-P", "-c", _RUN_PROTOC, *flags, *names]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        found = None if done.returncode else descriptor_pb2.FileDescriptorSet.FromString(out.read_bytes())
    return found, done.stderr


class Tree:
    """A folder of files, of which `names` are those that protoc compiles."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.language = folder, language_named("protobuf")
        self.indexes = Indexes(Catalog(), [str(folder)])
        self.names = sorted(str(path.relative_to(folder)) for path in folder.rglob("*.proto"))
        while not (result := compiled(folder, self.names))[0]:
            failed = {line.partition(":")[0] for line in result[1].splitlines() if "warning" not in line}
            if not failed.intersection(self.names):
                raise SystemExit(result[1])
            for name in failed.intersection(self.names):
                self.names.remove(name)
                (folder / name).unlink()
        self.descriptors = result[0]

    def names_of(self, name: str) -> Names:
        path = str(self.folder / name)
        return self.indexes.names(self.language, self.language.parse(read_file(path).text), path)

    def problems(self) -> list[str]:
        each = ((name, self.names_of(name)) for name in self.names)
        found = ((name, self.language.problems(own.parse, names=lambda own=own: own)) for name, own in each)  # type: ignore[misc]
        return [f"{name}: {problem.message}" for name, problems in found for problem in problems]

    def type_names(self) -> Iterator[tuple[str, str, str]]:
        """For each that is written: where, what protoc takes it for, and what Parsemend does."""
        for descriptor in self.descriptors.file:
            names = self.names_of(descriptor.name)
            for location in descriptor.source_code_info.location:
                if theirs := _type_at(descriptor, list(location.path)):
                    span = location.span
                    end = _offset(names.file, span[2] if len(span) == 4 else span[0], span[-1])
                    symbol = names.symbol_at(len(names.file.text[:end].rstrip("> \t")))
                    yield f"{descriptor.name}:{span[0] + 1}", theirs, _full_name(symbol) if symbol else ""

    def rename_at_random(self, random: Random, number: int, among: list[str]) -> str:
        """What came of it: "compiles", a refusal, or protoc's errors."""
        names = self.names_of(random.choice(among))
        symbols = [symbol for symbol in names.file.symbols if symbol.is_defined]
        kind = random.choice(sorted({symbol.kind for symbol in symbols}))
        symbol = random.choice([symbol for symbol in symbols if symbol.kind == kind])
        try:
            renaming = rename(names, symbol.start, f"{symbol.name}R{number}", self.language.parse)
        except ParsemendError as error:
            return f"refused: {error}"
        for file, edits in renaming.edits.items():
            Path(file.path).write_bytes(read_file(file.path).encode(apply_edits(file.text, edits)))
            self.names_of(os.path.relpath(file.path, self.folder))
        descriptors, said = compiled(self.folder, self.names)
        return "compiles" if descriptors else f"{symbol.name}: {said}"


def _type_at(descriptor: Any, path: list[int]) -> str:
    """The full name of a type, if a path into a descriptor leads to one. For a map it is that of the values."""
    owners, found, field = [], descriptor, None
    for step in path:
        if hasattr(found, "DESCRIPTOR"):
            if (field := found.DESCRIPTOR.fields_by_number.get(step)) is None or field.name == "options":
                return ""
            owners.append(found)
            found = getattr(found, field.name)
        else:
            found = found[step]
    if not (field and field.name in _TYPE_FIELDS):
        return ""
    nested = getattr(owners[-2], "nested_type", ())
    entry = next((own for own in nested if own.options.map_entry and found.endswith(f".{own.name}")), None)
    return str(entry.field[1].type_name if entry else found)


def _offset(file: File, line: int, column: int) -> int:
    """protoc counts bytes, and a tab to the next multiple of 8."""
    text = file.lines.content(line)
    count = next(n for n in range(len(text) + 1) if len(text[:n].encode().expandtabs(8)) >= column)
    return file.lines.starts[line] + count


def _full_name(symbol: Symbol) -> str:
    return (_full_name(symbol.scope.owner) if symbol.scope.owner else "") + f".{symbol.name}"


def main(source: str, renames: str = "200", seed: str = "1") -> None:
    with tempfile.TemporaryDirectory() as scratch:
        tree = Tree(Path(shutil.copytree(source, Path(scratch, "tree"))))
        types, problems, random = list(tree.type_names()), tree.problems(), Random(int(seed))
        wrong = [found for found in types if found[1] != found[2]]
        outcomes = Counter[str]()
        while outcomes["compiles"] < int(renames):
            outcome = tree.rename_at_random(random, outcomes.total(), tree.names)
            outcomes["refused" if outcome.startswith("refused") else outcome] += 1
            if outcome != "compiles":
                print(outcome, file=sys.stderr)
            if len(outcomes.keys() - {"compiles", "refused"}):
                break
    figures = {
        "files": len(tree.names),
        "type names": len(types),
        "resolved otherwise": len(wrong),
        "problems": len(problems),
        "renames that compile": outcomes.pop("compiles", 0),
        "refused": outcomes.pop("refused", 0),
        "that break the tree": outcomes.total(),
    }
    print_table(list(figures), [[f"{figure:,}" for figure in figures.values()]])
    sys.stderr.writelines(f"{line}\n" for line in [*wrong, *problems])


if __name__ == "__main__":
    main(*sys.argv[1:])
