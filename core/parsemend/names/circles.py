"""Finds the files that import each other in a circle."""

from __future__ import annotations

from collections import deque

from parsemend.names.graph import File, Import
from parsemend.names.resolver import Resolver


def target_of(resolver: Resolver, statement: Import) -> File | None:
    """The file that an import leads to. A package is none."""
    if statement.module is None:
        return resolver.index.imported(statement)
    module = resolver.resolve(statement.module)
    return module.file if module.body is module.file.top else None


def _targets(resolver: Resolver, path: str) -> list[str]:
    file = resolver.index.files.get(path)
    targets = (target_of(resolver, statement) for statement in (file.imports if file else ()))
    return [target.path for target in targets if target]


def _circle_of(resolver: Resolver, start: str) -> frozenset[str]:
    """The files that lead to a file and back, by Tarjan's method. The index keeps them until an import changes."""
    done = resolver.index.circles
    if start in done:
        return done[start]
    numbers, lows, unfinished = {start: 0}, {start: 0}, {start: None}
    calls = [(start, iter(_targets(resolver, start)))]
    while calls:
        path, targets = calls[-1]
        for target in targets:
            if target in unfinished:
                lows[path] = min(lows[path], numbers[target])
            elif target not in done:
                numbers[target] = lows[target] = len(numbers)
                unfinished[target] = None
                calls.append((target, iter(_targets(resolver, target))))
                break
        else:
            calls.pop()
            if calls:
                lows[calls[-1][0]] = min(lows[calls[-1][0]], lows[path])
            if lows[path] == numbers[path]:
                members = [unfinished.popitem()[0]]
                while members[-1] != path:
                    members.append(unfinished.popitem()[0])
                done.update(dict.fromkeys(members, frozenset(members)))
    return done[start]


def way_back(resolver: Resolver, statement: Import) -> list[str]:
    """The shortest chain of imports from the file that one leads to, to the file that it stands in; if there is any."""
    home, target = statement.file.path, target_of(resolver, statement)
    if target is None or target.path not in (circle := _circle_of(resolver, home)):
        return []
    came_from, waiting = {target.path: ""}, deque([target.path])
    while waiting and home not in came_from:
        path = waiting.popleft()
        for following in _targets(resolver, path):
            if following in circle and following not in came_from:
                came_from[following] = path
                waiting.append(following)
    way = [home] if home in came_from else []
    while way and came_from[way[-1]]:
        way.append(came_from[way[-1]])
    return way[::-1]
