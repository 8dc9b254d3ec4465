"""The names of real .proto files, against protoc. The files come with grpcio-tools and googleapis-common-protos."""

import shutil
from importlib.metadata import files
from pathlib import Path
from random import Random

import pytest

from benchmarks.protoc import Tree
from tests.support import ROUNDS, write

HARD = """syntax = "proto2";
package outer.inner;
import public "google/protobuf/descriptor.proto";
import "google/protobuf/any.proto";
message inner { message Kind { } }
message Kind {
  enum Level { LOW = 0; HIGH = 2; }
  optional int32 outer = 1;
  optional outer.inner.Kind next = 2 [(rule) = { level: HIGH, Part { size: 1 } [outer.inner.more]: 2 }];
  optional inner.Kind other = 3 [(rule).Kind = 1, (.outer.inner.rule).level = LOW];
  optional Level level = 4 [default = HIGH];
  map<string, Level> levels = 5 [(rule).any = { [type.googleapis.com/outer.inner.Rule] { level: LOW } }];
}
message Rule {
  optional Kind.Level level = 1;
  optional group Part = 2 { optional int32 size = 1; }
  optional int32 Kind = 3;
  optional google.protobuf.Any any = 4;
  extensions 10 to 20;
}
extend Rule { optional int32 more = 10; }
extend google.protobuf.FieldOptions { optional Rule rule = 50000; }
"""


def gathered(wanted):
    for package in ("grpcio-tools", "googleapis-common-protos"):
        for file in (file for file in files(package) if file.suffix == ".proto" and wanted(file.name)):
            shutil.copy(file.locate(), write(Path("tree", *file.parts[file.parts.index("google") :]), ""))
    write("tree/hard.proto", HARD)
    return Tree(Path("tree").absolute())


def test_each_type_name_stands_for_what_protoc_says():
    tree = gathered(lambda _: True)
    found = list(tree.type_names())
    assert "hard.proto" in tree.names
    assert len(found) > 300
    assert [(place, ours) for place, _, ours in found] == [(place, theirs) for place, theirs, _ in found]
    assert tree.problems() == []


@pytest.mark.parametrize("is_hard", [False, True])
def test_the_tree_compiles_after_each_rename(is_hard):
    tree, random = gathered(lambda name: not is_hard or name in ("descriptor.proto", "any.proto")), Random(1)
    among = ["hard.proto"] if is_hard else tree.names
    outcomes = [tree.rename_at_random(random, number, among) for number in range(30 * ROUNDS)]
    assert [outcome for outcome in outcomes if outcome != "compiles" and "relies on" not in outcome] == []
    assert outcomes.count("compiles") >= 20
