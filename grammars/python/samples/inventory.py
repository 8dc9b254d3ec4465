"""Keeps a small stock list, and reports on it."""

from __future__ import annotations

import csv
import sys
from collections import defaultdict
from dataclasses import dataclass, field

LOW_STOCK = 5
UNITS = {"kg": 1000, "g": 1, "t": 10**6}


class StockError(Exception):
    pass


@dataclass
class Item:
    name: str
    price: float
    count: int = 0
    tags: list[str] = field(default_factory=list)

    def value(self):
        return self.price * self.count

    def is_low(self):
        return 0 < self.count <= LOW_STOCK and "spare" not in self.tags


class Inventory:
    def __init__(self, items=None):
        self.items = {}
        self.history = []
        for item in items or []:
            self.add(item)

    def add(self, item):
        if item.name in self.items:
            self.items[item.name].count += item.count
        else:
            self.items[item.name] = item
        self.history.append(("add", item.name, item.count))

    def take(self, name, count=1):
        try:
            item = self.items[name]
        except KeyError as error:
            raise StockError(f"there is no {name!r}") from error
        if count > item.count:
            raise StockError(f"only {item.count} are left")
        elif count == item.count:
            del self.items[name]
        item.count -= count
        return item

    def by_tag(self):
        groups = defaultdict(list)
        for name, item in sorted(self.items.items()):
            for tag in item.tags:
                groups[tag].append(name)
        return dict(groups)


def read_items(path):
    with open(path, newline="") as file:
        for row in csv.reader(file):
            if not row or row[0].startswith("#"):
                continue
            yield Item(row[0], float(row[1]), int(row[2]), row[3:])


def report(inventory, width=20):
    # The dearest come first.
    items = sorted(inventory.items.values(), key=lambda item: -item.value())
    lines = [f"{item.name:<{width}} {item.value():8.2f}" for item in items]
    total = sum(item.value() for item in items)
    lines.append("total: " + str(round(total, 2)))
    return "\n".join(lines)


def main(arguments):
    inventory = Inventory(read_items(arguments[0]))
    index = 1
    while index < len(arguments):
        match arguments[index].split("="):
            case [name, count]:
                inventory.take(name, int(count))
            case _:
                print("skipped", arguments[index], file=sys.stderr)
        index = index + 1
    print(report(inventory))
    return 1 if any(item.is_low() for item in inventory.items.values()) else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
