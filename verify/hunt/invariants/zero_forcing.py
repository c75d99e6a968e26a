"""The zero forcing number, by the wavefront search."""

from typing import Any

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, lowest, popcount
from pardom.verify.hunt.invariants.bitsets import TOO_HARD, everyone
from pardom.verify.hunt.invariants.maxsat import Clause, least_cost, unit_costs
from pardom.verify.hunt.invariants.record import invariant

_REMEMBERED = 1 << 10


def _plain_zero_forcing(graph: Any) -> int:
    def left_white(blue: set[int]) -> set[int]:
        white = set(graph) - blue
        while forced := [w for v in graph if v not in white and len(w := white & {*graph[v]}) == 1]:
            white.difference_update(*forced)
        return white

    def one_of_the_white(blue: set[int]) -> Clause:
        """Nothing outside can force into them, even when as few as possible are left."""
        white = left_white(blue)
        for v in sorted(white):
            white = left_white(set(graph) - white | {v}) or white
        return [v + 1 for v in white]

    return least_cost([], unit_costs(graph), one_of_the_white)


@compiled
def _forced(adjacent: Ints, blue: int) -> int:
    rest = blue
    while rest:
        white, rest = adjacent[lowest(rest)] & ~blue, rest & (rest - 1)
        if white and not white & (white - 1):
            blue |= white
            rest |= (white | adjacent[lowest(white)]) & blue
    return blue


@invariant(
    "zero_forcing",
    "the zero forcing number: the fewest blue vertices that colour all, "
    "if a blue vertex with one white neighbour colours it",
    symbol="Z",
    reference=_plain_zero_forcing,
    is_hard=True,
)
def zero_forcing(adjacent: Ints, n: int, stack: Ints, fuel: Ints) -> int:
    """Pay to let some vertex force: for itself, and for all but one of its white neighbours."""
    size = min(_REMEMBERED << (4 * (n > 16)), 1 << min(n, 20))
    seen, paid = np.zeros(size, np.int64), np.zeros(size, np.int64)
    best, depth = n, 0
    stack[0, 0], stack[1, 0], stack[2, 0] = 0, 0, everyone(n)
    while depth >= 0:
        if not stack[2, depth]:
            depth -= 1
            continue
        v, blue = lowest(stack[2, depth]), stack[0, depth]
        stack[2, depth] &= stack[2, depth] - 1
        white = popcount(adjacent[v] & ~blue)
        cost = stack[1, depth] + (~blue >> v & 1) + max(0, white - 1)
        if cost == stack[1, depth] or cost >= best:
            continue
        blue = _forced(adjacent, blue | adjacent[v] | 1 << v)
        slot = (blue % 1_000_003) & (size - 1)
        if blue == everyone(n):
            best = cost
        elif cost + 1 < best and (seen[slot] != blue or cost < paid[slot]):
            seen[slot], paid[slot], depth = blue, cost, depth + 1
            stack[0, depth], stack[1, depth], stack[2, depth] = blue, cost, everyone(n)
        fuel[0] -= 1
        if fuel[0] < 0:
            return TOO_HARD
    return best
