"""The compiled loops and the same files interpreted give equal results."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest

import parsemend
from parsemend.scan.matcher import is_compiled
from tests.support import LANGUAGES, bundled, sample, write
from tests.texts import damaged

ANALYSE = """
import json, sys
from parsemend.project.catalog import Catalog
from parsemend.paragraph.options import Options
from parsemend.scan.matcher import is_compiled

catalog, results = Catalog(), []
for name, texts in json.load(open("texts.json")).items():
    language = catalog.load(catalog.locate(name))
    for parse in map(language.parse, texts):
        layout = language.paragrapher.edits(parse, Options(width=40))
        results.append([parse.problems, parse.steps, list(parse.tree.productions), list(parse.tree.firsts), layout])
print(json.dumps([is_compiled(), results]))
"""


@pytest.mark.slow
def test_equal_results(tmp_path):
    if not is_compiled():
        assert not os.environ.get("PARSEMEND_TEST_ALL")
        pytest.skip("this install is interpreted")
    random = Random(1)
    texts = {name: [damaged(bundled(name), sample(name), random, n) for n in (0, 1, 1, 2, 4)] for name in LANGUAGES}
    write("texts.json", json.dumps(texts))
    shutil.copytree(Path(parsemend.__file__).parent, "plain/parsemend", ignore=shutil.ignore_patterns("*.so", "*.pyd"))

    def run(folder):
        done = subprocess.run([sys.executable, "-c", ANALYSE], env=os.environ | folder, capture_output=True, check=True)
        return json.loads(done.stdout)

    (compiled, fast), (also_compiled, slow) = run({}), run({"PYTHONPATH": str(tmp_path / "plain")})
    assert (compiled, also_compiled) == (True, False)
    assert fast == slow
