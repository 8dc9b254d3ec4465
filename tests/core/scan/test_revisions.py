from array import array
from random import Random

import pytest

from parsemend.scan.revisions import common_end, common_start, revised


def counted(old, new, distance=0):
    return next(
        (n for n, (a, b) in enumerate(zip(old, new, strict=False)) if a + distance != b), min(len(old), len(new))
    )


@pytest.mark.parametrize("seed", range(5))
def test_relatives_compare_as_strangers_do(seed):
    random = Random(seed)
    family = [array("i", random.choices(range(3), k=40))]
    for _ in range(600):
        parent = random.choice(family[-3:])
        first = random.randint(0, len(parent))
        stop, distance = first + random.randint(0, 2), random.choice([0, 0, 1, -1])
        new, before = array("i", random.choices(range(3), k=random.randint(0, 2))), parent.tolist()
        child = revised(parent, first, stop, new, distance)
        assert child.tolist() == [*before[:first], *new, *(number + distance for number in before[stop:])]
        assert parent.tolist() == before
        family.append(child)
        other, distance = random.choice(family[-6:]), random.choice([0, distance, -distance])
        assert common_start(other, child, 1000) == counted(other, child)
        assert common_end(other, child, 1000, distance) == counted(other[::-1], child[::-1], distance)


def test_an_array_that_does_not_change_is_shared():
    numbers = array("i", [1, 2, 3])
    assert revised(numbers, 1, 2, array("i", [2])) is numbers
    assert revised(numbers, 1, 2, array("i", [2]), 1).tolist() == [1, 2, 4]
