"""The zero forcing number, by the wavefront search."""

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, lowest, popcount
from pardom.solvers.kernels.bitsets import TOO_HARD, everyone
from pardom.solvers.kernels.calls import accelerator

_REMEMBERED = 1 << 10


@compiled
def _forced(adjacent: Ints, blue: int) -> int:
    rest = blue
    while rest:
        white, rest = adjacent[lowest(rest)] & ~blue, rest & (rest - 1)
        if white and not white & (white - 1):
            blue |= white
            rest |= (white | adjacent[lowest(white)]) & blue
    return blue


@accelerator("zero_forcing")
def zero_forcing(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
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
