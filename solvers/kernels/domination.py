"""The domination number, its total and independent variants, and partial domination."""

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, lowest, popcount
from pardom.solvers.kernels.bitsets import (
    TOO_HARD,
    UNDEFINED,
    ZERO,
    degree_range,
    everyone,
)
from pardom.solvers.kernels.calls import accelerator

PLAIN, TOTAL, INDEPENDENT = ZERO, ZERO + 1, ZERO + 2
# The names whose optimal sets `count_sets` counts, which tells a search how near the next value is.
COUNTED = {"gamma": PLAIN, "total_domination": TOTAL, "independent_domination": INDEPENDENT}
_BY_GAINS = 22  # from so many vertices, a dearer bound pays


@compiled
def _options(adjacent: Ints, own: int, missed: int, allowed: int, left: int, stack: Ints) -> int:
    """The dominators of the scarcest vertex; or none, if `left` choices cannot be enough."""
    best, fewest, used, apart, shares = 0, 99, 0, 0, 0.0
    by_gains = left > 3 and stack[3, 64] >= _BY_GAINS
    rest = allowed if by_gains else 0
    while rest:
        u = lowest(rest)
        stack[3, u], rest = popcount((adjacent[u] | own << u) & missed), rest & (rest - 1)
    while missed:
        v = lowest(missed)
        missed &= missed - 1
        options = (adjacent[v] | own << v) & allowed
        if popcount(options) < fewest:
            best, fewest = options, popcount(options)
        if not options & used:
            used, apart = used | options, apart + 1
        gain, rest = 1, options if by_gains else 0
        while rest:
            gain, rest = max(gain, stack[3, lowest(rest)]), rest & (rest - 1)
        shares += by_gains / gain
    return best if apart <= left and shares <= left + 1e-9 else 0


@compiled
def count_sets(
    adjacent: Ints, n: int, kind: int, k: int, most: int, stack: Ints, fuel: Ints
) -> int:
    """The dominating sets of k vertices, up to `most`, given that none is smaller."""
    own, found, depth, widest = int(kind != TOTAL), 0, 0, degree_range(adjacent, n)[1]
    missed = allowed = everyone(n)
    stack[3, 64] = n
    while True:
        options, left = 0, k - depth
        if not missed:
            found += 1
        elif left == 1:
            while missed and allowed:
                allowed &= adjacent[lowest(missed)] | own << lowest(missed)
                missed &= missed - 1
            found += popcount(allowed)
        elif popcount(missed) <= left * (widest + own):
            options = _options(adjacent, own, missed, allowed, left, stack)
        fuel[0] -= 1
        if found >= most or fuel[0] < 0:
            return found if found else TOO_HARD
        stack[0, depth], stack[1, depth], stack[2, depth] = missed, allowed, options
        while not stack[2, depth]:
            depth -= 1
            if depth < 0:
                return found
        u = lowest(stack[2, depth])
        stack[2, depth] &= stack[2, depth] - 1
        stack[1, depth] &= ~(1 << u)
        missed = stack[0, depth] & ~(adjacent[u] | own << u)
        allowed = stack[1, depth] & ~(adjacent[u] if kind == INDEPENDENT else 0)
        depth += 1


@compiled
def fewest(adjacent: Ints, n: int, kind: int, stack: Ints, fuel: Ints) -> int:
    least, most, _ = degree_range(adjacent, n)
    if kind == TOTAL and not least:
        return UNDEFINED
    k, found = (n - 1) // (most + (kind != TOTAL)), 0
    while not found:
        k += 1
        found = count_sets(adjacent, n, kind, k, 1, stack, fuel)
    return k if found > 0 else TOO_HARD


@compiled
def most_dominated(adjacent: Ints, n: int, k: int, stack: Ints, fuel: Ints) -> int:
    """Take the vertex with the best gain, or never."""
    best, top = 0, 1
    stack[0, 0], stack[1, 0], stack[2, 0] = 0, everyone(n), k
    while top and best < n:
        top -= 1
        dominated, allowed, left = stack[0, top], stack[1, top], stack[2, top]
        choice, gain, rest = 0, 0, allowed if left else 0
        while rest:
            u, rest = lowest(rest), rest & (rest - 1)
            own = popcount((adjacent[u] | 1 << u) & ~dominated)
            if own > gain:
                choice, gain = u, own
        best = max(best, popcount(dominated) + gain)
        if popcount(dominated) + left * gain > best:
            stack[1, top] = stack[1, top + 1] = allowed & ~(1 << choice)
            stack[0, top + 1], stack[2, top + 1] = (
                dominated | adjacent[choice] | 1 << choice,
                left - 1,
            )
            top += 2
        fuel[0] -= 1
        if fuel[0] < 0:
            return TOO_HARD
    return best


@accelerator("gamma")
def gamma(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return fewest(adjacent, n, PLAIN, stack, fuel)


@accelerator("cover")
def cover(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return most_dominated(adjacent, n, argument, stack, fuel) if argument <= n else UNDEFINED


@accelerator("gamma_alpha")
def gamma_alpha(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """The argument is the share p/q, as p·2³¹ + q."""
    for k in range(1, n):
        dominated = most_dominated(adjacent, n, k, stack, fuel)
        if dominated == TOO_HARD:
            return TOO_HARD
        if dominated * (argument % 2**31) >= n * (argument >> 31):
            return k
    return n


@accelerator("total_domination")
def total_domination(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return fewest(adjacent, n, TOTAL, stack, fuel)


@accelerator("independent_domination")
def independent_domination(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return fewest(adjacent, n, INDEPENDENT, stack, fuel)
