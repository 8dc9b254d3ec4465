"""The benchmarks' corpus is gathered from clones, or from where they can be cloned."""

import subprocess
from pathlib import Path

from benchmarks.gather import gather
from tests.support import tool, write


def repository(folder):
    write(f"{folder}/src/a/one.p", "1")
    write(f"{folder}/src/two.g4", "2")
    git = [tool("git"), "-C", folder, "-c", "user.name=test", "-c", "user.email=test@example.com"]
    for command in (["init"], ["add", "."], ["commit", "-m", "Files"]):
        subprocess.run([*git, *command], check=True, capture_output=True)
    return subprocess.check_output([*git, "rev-parse", "HEAD"], text=True).strip()


def test_files_are_renamed_or_keep_their_paths_and_failures_are_named():
    source = {"repository": "owner/name", "commit": repository("remote/owner/name"), "under": "src"}
    sources = [
        source | {"folder": "pascal", "suffix": ".pas", "files": ["*.p"]},
        source | {"folder": "antlr", "files": ["two.g4"]},
        source | {"folder": "gone", "files": ["three.g4"]},
        source | {"folder": "lost", "repository": "owner/other", "files": ["*"]},
    ]
    failures = gather(Path("corpus"), Path("clones"), Path("remote").absolute().as_uri(), sources)
    found = {path.as_posix(): path.read_text() for path in Path("corpus").rglob("*.*")}
    assert found == {"corpus/pascal/src-a-one.pas": "1", "corpus/antlr/two.g4": "2"}
    assert [failure.partition(":")[0] for failure in failures] == ["owner/name", "owner/other"]
