"""The largest minimal dominating sets, plain and total."""

from functools import partial
from typing import Any

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, lowest, popcount
from pardom.verify.hunt.invariants.bitsets import TOO_HARD, UNDEFINED, ZERO, degree_range, everyone
from pardom.verify.hunt.invariants.maxsat import least_cost, unit_costs
from pardom.verify.hunt.invariants.record import ISOLATED, invariant


def _by_maxsat(graph: Any, is_total: bool) -> int | None:
    n = len(graph)
    reach = [[u + 1 for u in ([*graph[v]] if is_total else [v, *graph[v]])] for v in graph]
    if not all(reach):
        return None
    hard = list(reach)
    for v in graph:
        # The variable (v + 1)·n + w says that v alone dominates w.
        hard.append([-v - 1, *((v + 1) * n + w for w in reach[v])])
        for w in reach[v]:
            hard += [[-(v + 1) * n - w, -u] for u in reach[w - 1] if u != v + 1]
    return n - least_cost(hard, unit_costs(graph, -1))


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


@invariant(
    "upper_domination",
    "the upper domination number Γ: the size of a largest minimal dominating set",
    symbol="Γ",
    reference=partial(_by_maxsat, is_total=False),
    is_hard=True,
)
def upper_domination(adjacent: Ints, n: int, stack: Ints, fuel: Ints) -> int:
    return most_in_a_minimal_set(adjacent, n, ZERO + 1, stack, fuel)


@invariant(
    "upper_total_domination",
    "the upper total domination number: the size of a largest minimal total dominating set",
    symbol="Γ_t",
    reference=partial(_by_maxsat, is_total=True),
    is_hard=True,
    unless=ISOLATED,
)
def upper_total_domination(adjacent: Ints, n: int, stack: Ints, fuel: Ints) -> int:
    if not degree_range(adjacent, n)[0]:
        return UNDEFINED
    return most_in_a_minimal_set(adjacent, n, ZERO, stack, fuel)
