"""Paths and cycles through every vertex, and the fewest paths that cover them."""

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, lowest, popcount
from pardom.solvers.kernels.bitsets import TOO_HARD, component, everyone
from pardom.solvers.kernels.calls import accelerator

_MOST_TABLED = 16


@compiled
def _has_a_path(adjacent: Ints, left: int, starts: int, ends: int, stack: Ints, fuel: Ints) -> int:
    """Through all of `left`, from one of `starts` to one of `ends`."""
    depth = 0
    stack[0, 0], stack[1, 0] = left, starts & left
    while depth >= 0:
        if not stack[1, depth]:
            depth -= 1
            continue
        v = lowest(stack[1, depth])
        stack[1, depth] &= stack[1, depth] - 1
        left = stack[0, depth] & ~(1 << v)
        if not left and ends >> v & 1:
            return 1
        fuel[0] -= 1
        if fuel[0] < 0:
            return TOO_HARD
        # What is left must be connected, and only its last vertex can be a dead end.
        dead_ends, rest = 0, left
        while rest:
            u, rest = lowest(rest), rest & (rest - 1)
            dead_ends |= int(popcount(adjacent[u] & (left | 1 << v)) < 2) << u
        is_open = left & ends != 0 and popcount(dead_ends) < 2 and not dead_ends & ~ends
        if is_open and component(adjacent, left & -left, left) == left:
            depth += 1
            stack[0, depth], stack[1, depth] = left, adjacent[v] & left
    return 0


@accelerator("traceable")
def traceable(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return _has_a_path(adjacent, everyone(n), everyone(n), everyone(n), stack, fuel)


@accelerator("hamiltonian")
def hamiltonian(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    if n < 3:
        return 0
    return _has_a_path(adjacent, everyone(n) & ~1, adjacent[0], adjacent[0], stack, fuel)


@accelerator("path_cover")
def path_cover(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """For each set of vertices: the fewest paths that cover it, and where one of them can end."""
    if n > _MOST_TABLED:
        return 1 if _has_a_path(adjacent, everyone(n), -1, -1, stack, fuel) == 1 else TOO_HARD
    paths, ends = np.zeros((2, 1 << n), np.int64)
    for covered in range(1, 1 << n):
        paths[covered], rest = n + 1, covered
        while rest:
            last, rest = rest & -rest, rest & (rest - 1)
            count = paths[covered ^ last] + (not adjacent[lowest(last)] & ends[covered ^ last])
            if count < paths[covered]:
                paths[covered], ends[covered] = count, 0
            ends[covered] |= last * (count == paths[covered])
    fuel[0] -= 1 << n
    return int(paths[-1])
