"""The domination number, its total and independent variants, and partial domination."""

import math
from typing import Any

from pardom.core.errors import Undefined
from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, lowest, popcount
from pardom.verify.hunt.invariants import local_rules
from pardom.verify.hunt.invariants.bitsets import (
    TOO_HARD,
    UNDEFINED,
    ZERO,
    degree_range,
    everyone,
)
from pardom.verify.hunt.invariants.record import (
    ISOLATED,
    Invariant,
    InvariantValues,
    invariant,
    whole_argument,
)

PLAIN, TOTAL, INDEPENDENT = ZERO, ZERO + 1, ZERO + 2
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


@invariant(
    "gamma",
    "the domination number γ: the fewest vertices that dominate all",
    local_rule=local_rules.domination,
    symbol="γ",
    problem="dominating-set",
    is_hard=True,
    counted_as=PLAIN,
)
def gamma(adjacent: Ints, n: int, stack: Ints, fuel: Ints) -> int:
    return fewest(adjacent, n, PLAIN, stack, fuel)


@invariant(
    "cover",
    "the maximum coverage: the most vertices that k vertices dominate",
    problem="k-set",
    is_hard=True,
    parameter="k",
    argument=lambda n, k: whole_argument("cover", k, n, "n"),
)
def cover(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return most_dominated(adjacent, n, argument, stack, fuel)


def _target(n: int, alpha: Any) -> int:
    if not 0 < alpha <= 1:
        raise Undefined(f"gamma_alpha({alpha}) is undefined: α must be above 0, at most 1")
    target: int = math.ceil(alpha * n)
    return target


@invariant(
    "gamma_alpha",
    "the partial domination number: the fewest vertices that dominate a share a of all",
    symbol="γ_{#}",
    problem="partial-domination",
    is_hard=True,
    parameter="a",
    argument=_target,
)
def gamma_alpha(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    for k in range(1, n):
        dominated = most_dominated(adjacent, n, k, stack, fuel)
        if dominated == TOO_HARD:
            return TOO_HARD
        if dominated >= argument:
            return k
    return n


def _defect(values: InvariantValues, r: Any) -> Any:
    gamma = values.value("gamma")
    return values.n - values.value("cover", gamma - whole_argument("defect", r, gamma, "γ"))


defect = Invariant(
    "defect",
    "the domination defect: the fewest vertices that γ − r vertices miss",
    derived=_defect,
    is_hard=True,
    parameter="r",
)


@invariant(
    "total_domination",
    "the total domination number: the fewest vertices among which every vertex has a neighbour",
    local_rule=local_rules.total_domination,
    symbol="γ_t",
    problem="total-dominating-set",
    is_hard=True,
    unless=ISOLATED,
    counted_as=TOTAL,
)
def total_domination(adjacent: Ints, n: int, stack: Ints, fuel: Ints) -> int:
    return fewest(adjacent, n, TOTAL, stack, fuel)


@invariant(
    "independent_domination",
    "the independent domination number: the size of a smallest independent dominating set",
    local_rule=local_rules.independent_domination,
    symbol="i",
    problem="independent-domination",
    is_hard=True,
    counted_as=INDEPENDENT,
)
def independent_domination(adjacent: Ints, n: int, stack: Ints, fuel: Ints) -> int:
    return fewest(adjacent, n, INDEPENDENT, stack, fuel)
