import json
from array import array
from random import Random

from parsemend_lsp.bulk_json import Form, Table, decimal
from tests.support import ROUNDS

FORM = Form('{"name":$,"size":$},', [decimal])


def table_of(rows):
    return Table([array("i", [size for _, size in rows])], [name for name, _ in rows])


def test_an_answer_that_follows_another_says_what_its_table_does():
    random, rows, written = Random(1), [], None
    for _ in range(300 * ROUNDS):
        at = random.randint(0, len(rows))
        new = [(random.choice(["a", 'b"\n', "é$"]), random.choice([1, 2, 10**6])) for _ in range(random.randrange(3))]
        rows[at : at + random.randrange(4)] = new
        written = FORM.written(table_of(rows), written)
        assert json.loads(written.encoded().json) == [{"name": name, "size": size} for name, size in rows]


def test_only_the_entries_that_differ_are_written_again():
    sizes = []
    form = Form(FORM.text, [lambda size: sizes.append(size) or str(size)])
    rows = [("a", size) for size in range(100)]
    earlier = FORM.written(table_of(rows), None)
    rows[40:42] = [("b", 40), ("a", 7), ("a", 8)]
    form.written(table_of(rows), earlier)
    assert sizes == [40, 7, 8]
