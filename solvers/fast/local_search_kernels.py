"""The compiled loops of the local searches and of the Lagrangian bound.

`serves` lists each site's demands, and `servers` each demand's sites: a pair of arrays each.
A search's state is rows of two tables, one with a column a site and one with a column a demand.
"""

from typing import Any

import numpy as np

from pardom.core.model.exact import Floats, Ints
from pardom.core.runtime.compiled import compiled

# The rows about sites. CHOSEN lists them, and PLACE is where in that list, or −1.
CHOSEN, PLACE, IN_BEST, CHANGED, IS_CHANGED, STAMP = range(6)
# The rows about demands. SOLE is the exclusive or of its chosen sites, so one alone shows.
COUNT, SOLE, MISSED, MISSED_PLACE = range(4)
# The scalars.
SIZE, MISSING, CHANGES, BEST_SIZE, CLOCK, SEED = range(6)
_SAMPLED = 50


# numba gives a literal −1 a type of its own, and would compile `_cheapest` once more for it.
_NO_SITE: Any = np.int64(-1)


@compiled
def _random(scalars: Ints, below: int) -> int:
    scalars[SEED] = scalars[SEED] * 6364136223846793005 + 1442695040888963407
    return int((scalars[SEED] >> 33 & 0x7FFFFFFF) * below >> 31)


@compiled
def _flip(serves: Any, servers: Any, state: Any, u: int, keeps_gains: bool) -> None:
    """Choose u or give it up. A site's score is what it alone serves, or would serve."""
    sites, demands, scalars, weights, score = state
    adds = sites[PLACE, u] < 0
    if adds:
        sites[CHOSEN, scalars[SIZE]], sites[PLACE, u] = u, scalars[SIZE]
    else:
        last = sites[CHOSEN, scalars[SIZE] - 1]
        sites[CHOSEN, sites[PLACE, u]], sites[PLACE, last] = last, sites[PLACE, u]
        sites[PLACE, u] = -1
    step, own = 1 if adds else -1, 0.0
    scalars[SIZE] += step
    if not sites[IS_CHANGED, u]:
        sites[CHANGED, scalars[CHANGES]], sites[IS_CHANGED, u] = u, 1
        scalars[CHANGES] += 1
    for e in range(serves[0][u], serves[0][u + 1]):
        d = serves[1][e]
        others = demands[COUNT, d] - (not adds)
        demands[COUNT, d] += step
        demands[SOLE, d] ^= u
        if others == 1:
            score[demands[SOLE, d] ^ u if adds else demands[SOLE, d]] -= step * weights[d]
        elif others == 0:
            own += weights[d]
            scalars[MISSING] -= step
            if adds:
                last = demands[MISSED, scalars[MISSING]]
                demands[MISSED, demands[MISSED_PLACE, d]] = last
                demands[MISSED_PLACE, last] = demands[MISSED_PLACE, d]
            else:
                demands[MISSED, scalars[MISSING] - 1] = d
                demands[MISSED_PLACE, d] = scalars[MISSING] - 1
            if keeps_gains:
                for f in range(servers[0][d], servers[0][d + 1]):
                    score[servers[1][f]] -= step * weights[d]
    score[u] = own


@compiled
def keep_as_best(state: Any) -> None:
    """In the time that the changes since the last best took."""
    sites, _, scalars, _, _ = state
    for i in range(scalars[CHANGES]):
        u = sites[CHANGED, i]
        sites[IN_BEST, u], sites[IS_CHANGED, u] = sites[PLACE, u] >= 0, 0
    scalars[CHANGES], scalars[BEST_SIZE] = 0, scalars[SIZE]


@compiled
def fill(serves: Any, servers: Any, state: Any, most: int, target: float) -> float:
    """Greedily, in passes that each take the sites near the best gain. Gives the weight served."""
    sites, _, scalars, _, score = state
    served, least = 0.0, np.inf
    while scalars[SIZE] < most and scalars[MISSING] and served < target:
        best = -1.0
        for u in range(len(score)):
            if (
                sites[PLACE, u] < 0
                and score[u] >= least
                and scalars[SIZE] < most
                and served < target
            ):
                _flip(serves, servers, state, u, most >= 0)
                served += score[u]
            elif sites[PLACE, u] < 0:
                best = max(best, score[u])
        if best <= 0:
            break
        least = 0.97 * best
    keep_as_best(state)
    return served


@compiled
def _cheapest(state: Any, tries: int, barred: int) -> int:
    """Of a sample of the chosen sites, the one least missed; of equals, the oldest."""
    sites, _, scalars, _, score = state
    best, size = -1, scalars[SIZE]
    for i in range(min(tries, size)):
        u = sites[CHOSEN, i if size <= tries else _random(scalars, size)]
        is_older = best >= 0 and score[u] == score[best] and sites[STAMP, u] < sites[STAMP, best]
        if best < 0 or best == barred or (u != barred and (score[u] < score[best] or is_older)):
            best = u
    return int(best)


@compiled
def shrink(serves: Any, servers: Any, state: Any, steps: int) -> None:
    """Hold one site fewer than the best cover, and raise the weight of what stays unserved."""
    sites, demands, scalars, weights, score = state
    added, keeps_gains = -1, steps > 0
    for _ in range(steps):
        if scalars[MISSING] == 0:
            keep_as_best(state)
        if scalars[SIZE] <= 1 and scalars[BEST_SIZE] <= 1:
            return
        scalars[CLOCK] = (scalars[CLOCK] + 1) & 0x3FFFFFFF
        dropped = _cheapest(state, _SAMPLED, added)
        _flip(serves, servers, state, dropped, keeps_gains)
        sites[STAMP, dropped] = scalars[CLOCK]
        while scalars[MISSING] and scalars[SIZE] + 1 < scalars[BEST_SIZE]:
            d, added = demands[MISSED, _random(scalars, scalars[MISSING])], dropped
            for e in range(servers[0][d], servers[0][d + 1]):
                u = servers[1][e]
                is_older = score[u] == score[added] and sites[STAMP, u] < sites[STAMP, added]
                if u != dropped and (added == dropped or score[u] > score[added] or is_older):
                    added = u
            _flip(serves, servers, state, added, keeps_gains)
            sites[STAMP, added] = scalars[CLOCK]
        for i in range(scalars[MISSING]):
            d = demands[MISSED, i]
            weights[d] += 1
            for e in range(servers[0][d], servers[0][d + 1]):
                score[servers[1][e]] += 1


@compiled
def anneal(
    serves: Any, servers: Any, state: Any, values: Floats, most: int, steps: int, heat: float
) -> None:
    """Swap sites, at most `most` being chosen. `values` are the weight served now, and at best."""
    sites, demands, scalars, weights, score = state
    keeps_gains = steps < 0
    while scalars[SIZE] > most:
        u = _cheapest(state, _SAMPLED, _NO_SITE)
        values[0] -= score[u]
        _flip(serves, servers, state, u, keeps_gains)
    for _ in range(steps if scalars[SIZE] else 0):
        if values[0] > values[1]:
            values[1] = values[0]
            keep_as_best(state)
        if scalars[MISSING] == 0:
            return
        # Out goes a site, and in comes one near it, or one for a demand that is missed.
        trick = _random(scalars, 8)
        u = _cheapest(state, 1 if trick < 4 else 8, _NO_SITE)
        d = demands[MISSED, _random(scalars, scalars[MISSING])]
        if trick < 4 and serves[0][u] < serves[0][u + 1]:
            d = serves[1][serves[0][u] + _random(scalars, serves[0][u + 1] - serves[0][u])]
        v = servers[1][servers[0][d] + _random(scalars, servers[0][d + 1] - servers[0][d])]
        if sites[PLACE, v] >= 0:
            continue
        if trick >= 6:
            d = serves[1][serves[0][v] + _random(scalars, serves[0][v + 1] - serves[0][v])]
            u = demands[SOLE, d] if demands[COUNT, d] == 1 else u
        change = -score[u]
        for e in range(serves[0][v], serves[0][v + 1]):
            d = serves[1][e]
            is_freed = (demands[COUNT, d] == 1) & (demands[SOLE, d] == u)
            change += weights[d] * ((demands[COUNT, d] == 0) | is_freed)
        if change >= 0 or change > heat * np.log((_random(scalars, 1 << 30) + 1) / (1 << 30)):
            _flip(serves, servers, state, u, keeps_gains)
            _flip(serves, servers, state, v, keeps_gains)
            values[0] += change


@compiled
def sums(lists: Any, values: Floats) -> Floats:
    """For each list, the values of its members in all."""
    totals = np.empty(len(lists[0]) - 1)
    for i in range(len(totals)):
        total = 0.0
        for e in range(lists[0][i], lists[0][i + 1]):
            total += values[lists[1][e]]
        totals[i] = total
    return totals


@compiled
def counts(serves: Any, chosen: Ints, demands: int) -> Floats:
    """For each demand, how many of the chosen sites serve it."""
    counted = np.zeros(demands)
    for u in chosen:
        for e in range(serves[0][u], serves[0][u + 1]):
            counted[serves[1][e]] += 1
    return counted
