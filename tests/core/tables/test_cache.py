from random import Random

import pytest

from parsemend.tables import cache, methods
from tests.support import WORDS, accepts, from_text, write

GRAMMAR = WORDS + 'list = NAME ++ ","\n'


@pytest.fixture
def builds(tmp_path, monkeypatch):
    """One entry for each time that a parser is built."""
    seen, build = [], methods.build_parser
    monkeypatch.setenv("PARSEMEND_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(methods, "build_parser", lambda *arguments: seen.append(1) or build(*arguments))
    return seen


def test_tables_are_built_once_for_each_text_and_method(builds):
    first, second = from_text(GRAMMAR), from_text(GRAMMAR)
    assert len(builds) == 1
    assert first.tables.pairs == second.tables.pairs
    assert accepts(from_text(GRAMMAR.replace(",", ";")), "a; b")
    from_text(GRAMMAR, "slr")
    assert len(builds) == 3


def test_a_damaged_entry_is_rebuilt(builds, tmp_path):
    from_text(GRAMMAR)
    (entry,) = (tmp_path / "cache").iterdir()
    sound, random = entry.read_bytes(), Random(1)
    for count in range(2, 60):
        cut = random.randrange(len(sound))
        rest = random.choice([b"", bytes([sound[cut] ^ 1]) + sound[cut + 1 :], random.randbytes(50)])
        entry.write_bytes(sound[:cut] + rest)
        assert accepts(from_text(GRAMMAR), "a, b")
        assert len(builds) == count


def test_an_entry_of_another_version_is_not_used(builds, monkeypatch):
    from_text(GRAMMAR)
    monkeypatch.setattr(cache, "_builder", lambda: b"another")
    from_text(GRAMMAR)
    assert len(builds) == 2


def test_a_cache_that_cannot_be_written_is_no_error(builds):
    write("cache", "a file where the folder should be")
    assert accepts(from_text(GRAMMAR), "a, b")
