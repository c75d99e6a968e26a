"""Counting dominating sets."""

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, lowest, popcount
from pardom.solvers.kernels.bitsets import TOO_HARD, everyone
from pardom.solvers.kernels.calls import Call, accelerator
from pardom.solvers.kernels.domination import COUNTED, count_sets, fewest

_MOST = 1 << 40


@compiled
def _count_optimal_sets(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    k = fewest(adjacent, n, argument, stack, fuel)
    count = count_sets(adjacent, n, argument, k, _MOST, stack, fuel) if k > 0 else k
    return TOO_HARD if fuel[0] < 0 else count


# For `count(x)`, by the name of x.
COUNTERS = {name: Call(_count_optimal_sets, int(kind)) for name, kind in COUNTED.items()}


@compiled
def _binomial(n: int, k: int) -> int:
    """Or `_MOST`, if it is more."""
    ways = 1
    for i in range(min(k, n - k)):
        ways = ways * (n - i) // (i + 1)
        if ways > _MOST:
            return _MOST
    return ways


@accelerator("dominating_sets")
def dominating_sets(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """Take a dominator of the first missed vertex, or never. Once all is dominated, any will do."""
    found, top = 0, 1
    stack[0, 0], stack[1, 0], stack[2, 0] = everyone(n), everyone(n), argument
    while top:
        top -= 1
        missed, free, left = stack[0, top], stack[1, top], stack[2, top]
        if left > popcount(free):
            continue
        options = (adjacent[lowest(missed)] | missed & -missed) & free if missed and left else 0
        if options:
            u = lowest(options)
            stack[1, top] = stack[1, top + 1] = free & ~(1 << u)
            stack[0, top + 1], stack[2, top + 1] = missed & ~adjacent[u] & ~(1 << u), left - 1
            top += 2
        elif not missed:
            found += _binomial(popcount(free), left)
        fuel[0] -= 1
        if fuel[0] < 0 or found >= _MOST:
            return TOO_HARD
    return found
