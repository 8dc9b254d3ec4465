"""The two-stack automaton, giving its reductions in canonical order. noncanonical.pxd has the C types.

It reduces a phrase on the right before one on the left. So each symbol, on either stack, carries the chain of the
reductions that made it, and a reduction links the chains of its parts from left to right.
"""

from __future__ import annotations

from parsemend import limits
from parsemend.parse.recogniser import Program
from parsemend.scan.arrays import Ints, doubled, zeros

MOST_DEPTH = limits.PARSER_DEPTH


def parse_noncanonical(program: Program, kinds: Ints) -> Ints | int:
    """The productions of the canonical parse, or the index of the token at which the parser stops."""
    # An entry of either stack is three numbers: a state or a symbol, and the first and the last link of its chain.
    stack, waiting, links = zeros(192), zeros(192), zeros(2 * len(kinds) + 64)
    top, count, first, last = 0, 0, 0, 0
    for position in range(len(kinds)):
        symbol, first, last, held = kinds[position], 0, 0, 0
        while True:
            if top + held + 6 >= len(stack):
                if len(stack) > 3 * MOST_DEPTH:
                    return position
                stack, waiting = doubled(stack), doubled(waiting)
            action = program.actions[stack[top] * program.width + symbol]
            if action == 0:
                return position
            if action > 0:
                top += 3
                stack[top], stack[top + 1], stack[top + 2] = action, first, last
                if held == 0:
                    break
                held -= 3
                symbol, first, last = waiting[held], waiting[held + 1], waiting[held + 2]
                continue
            waiting[held], waiting[held + 1], waiting[held + 2] = symbol, first, last
            held += 3
            count += 1
            if 2 * count + 1 >= len(links):
                links = doubled(links)
            links[2 * count] = -action  # and at 2 * count + 1, the next link
            symbol, first, last = program.heads[-action], count, count
            for _ in range(program.lengths[-action]):
                if stack[top + 1]:
                    links[2 * stack[top + 2] + 1], first = first, stack[top + 1]
                top -= 3
    found = zeros(count)
    ordered, first = found, stack[4]
    for position in range(count):
        ordered[position], first = links[2 * first], links[2 * first + 1]
    return found
