"""The largest minimal dominating sets, plain and total."""

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, lowest, popcount
from pardom.solvers.kernels.bitsets import TOO_HARD, UNDEFINED, ZERO, degree_range, everyone
from pardom.solvers.kernels.calls import accelerator


@compiled
def most_in_a_minimal_set(adjacent: Ints, n: int, own: int, stack: Ints, fuel: Ints) -> int:
    """Each chosen vertex must keep one that it alone dominates. If `own`, that may be itself."""
    best, top, full = 0, 1, everyone(n)
    stack[0, 0], stack[1, 0], stack[2, 0], stack[3, 0] = 0, full, 0, 0
    while top:
        top -= 1
        inside, allowed, once, twice = stack[0, top], stack[1, top], stack[2, top], stack[3, top]
        fuel[0] -= 1
        if fuel[0] < 0:
            return TOO_HARD
        rest = inside
        while rest and (adjacent[lowest(rest)] | own << lowest(rest)) & ~twice:
            rest &= rest - 1
        if rest or popcount(inside) + popcount(full & ~once) <= best:
            continue
        if once == full:
            best = popcount(inside)
            continue
        v = lowest(full & ~once)
        options = (adjacent[v] | own << v) & allowed
        if options:
            u = lowest(options)
            reach = adjacent[u] | own << u
            stack[1, top] = stack[1, top + 1] = allowed & ~(1 << u)
            stack[0, top + 1], stack[2, top + 1] = inside | 1 << u, once | reach
            stack[3, top + 1], top = twice | once & reach, top + 2
    return best


@accelerator("upper_domination")
def upper_domination(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return most_in_a_minimal_set(adjacent, n, ZERO + 1, stack, fuel)


@accelerator("upper_total_domination")
def upper_total_domination(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    if not degree_range(adjacent, n)[0]:
        return UNDEFINED
    return most_in_a_minimal_set(adjacent, n, ZERO, stack, fuel)
