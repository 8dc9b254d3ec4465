"""The weights of the ranking's features. benchmarks/fit.py makes weights.json."""

from __future__ import annotations

import json
import os
from functools import cache

from parsemend.repair.candidates import Features

PATH = os.path.join(os.path.dirname(__file__), "weights.json")

DECLARED, AGE = "a `repair` line says so", "later `repair` lines"
DEAD_END = "no repair for the next error"
NOT_FITTED = {DECLARED: -9.0, AGE: 0.01, DEAD_END: 3.0}
"""A grammar's author knows best, and of two lines that fit the later wins. Dead ends are too rare to fit."""

FAMILIES = ("delimited", "indented")
"""How a language marks its blocks. People go wrong otherwise in each, so a feature has a weight for each."""


class Weights:
    def __init__(self, by_name: dict[str, float]) -> None:
        self.by_name = by_name

    def weigh(self, features: Features) -> float:
        known, total = self.by_name, 0.0
        for name, value in features.items():
            weight = known.get(name, 0.0)
            total += weight * value
        return total


@cache
def weights_of(family: str) -> Weights:
    with open(PATH, encoding="utf-8") as file:
        fitted: dict[str, list[float]] = json.load(file)["weights"]
    column = FAMILIES.index(family)
    return Weights({name: row[column] for name, row in fitted.items()} | NOT_FITTED)


def added(features: Features, more: Features) -> Features:
    total = features.copy()
    for name, value in more.items():
        total[name] = total.get(name, 0.0) + value
    return total
