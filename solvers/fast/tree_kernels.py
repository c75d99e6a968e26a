"""Dynamic programming on a tree decomposition, with a price on sites and penalties on demands.

Each demand has a table for the subtree below it. A state says which demands of the boundary are
served, at what least cost. Sites are bought lazily: when a demand leaves the boundary unserved,
either its penalty is paid or one of its sites is bought. All that this site serves is then either
gone or on the boundary. So any site can still be bought when it is needed, and a state may be
dropped if another state, with such repairs, is no dearer.

A table that is still too large also drops the states that are better by no more than a tolerance.
The result then exceeds the optimum by at most the sum of those tolerances.
"""

from typing import Any

import numpy as np

from pardom.core.model.exact import Bools, Ints
from pardom.core.runtime.compiled import compiled, lowest, popcount
from pardom.solvers.fast.min_fill import SIZE, START

# The columns of a table. The sites of a state are those of two links: 0 has none, a negative link
# is the site ~link, and a positive one is the place of two more links in the trail.
SERVED, COST, LEFT, RIGHT = range(4)
# The entries of `limits`: how many states a table may keep, how many more tables may be truncated
# by a tolerance, and the sum of those tolerances so far.
MOST_STATES, TRUNCATIONS_LEFT, ERROR = range(3)
# These cap the memory, at about a gigabyte.
_MOST_CANDIDATES, _MOST_LINKS = 1 << 22, 100_000_000
# A repair is not looked for if each site would have to serve more than this. That is only slower.
_SERVED_BY_A_REPAIR = 3


@compiled
def _repairs(bag: Ints, bit_of: Ints, serves: Any, servers: Any) -> tuple[Ints, Ints]:
    """For each demand of the bag, its best sites as rows of what they serve, and the site."""
    starts, count = np.zeros(len(bag) + 1, np.int64), 0
    for d in bag:
        count += servers[0][d + 1] - servers[0][d]
    rows, count = np.empty((count, 2), np.int64), 0
    for bit, d in enumerate(bag):
        for i in range(servers[0][d], servers[0][d + 1]):
            site, served = servers[1][i], 0
            for j in range(serves[0][site], serves[0][site + 1]):
                served |= bit_of[serves[1][j]]
            kept, is_needed = starts[bit], True
            for j in range(starts[bit], count):
                is_needed &= served & ~rows[j, 0] != 0
                if not is_needed or rows[j, 0] & ~served:
                    rows[kept, 0], rows[kept, 1], kept = rows[j, 0], rows[j, 1], kept + 1
            rows[kept, 0], rows[kept, 1], count = served, site, kept + is_needed
        starts[bit + 1] = count
    return starts, rows


@compiled
def _can_repair(
    lacking: int, budget: int, price: int, penalties: Ints, starts: Ints, rows: Ints
) -> bool:
    """Greedily: for the first demand that is lacking, its best site or else the penalties."""
    while lacking and budget > 0:
        bit, best = lowest(lacking), lacking & -lacking
        most = 1
        for i in range(starts[bit], starts[bit + 1]):
            served = rows[i, 0] & lacking
            best, most = served if popcount(served) > most else best, max(most, popcount(served))
        lacking, due = lacking & ~best, 0
        while best and due < price:
            due, best = due + penalties[lowest(best)], best & (best - 1)
        budget -= min(due, price)
    return not lacking and budget >= 0


@compiled
def _unbeaten(table: Ints, prices: Any, repairs: Any, most: int, tolerance: int) -> Ints:
    """The states that no other beats, given the tolerance; or none, if they are too many."""
    (price, penalties), (starts, rows) = prices, repairs
    keys = np.empty(len(table), np.int64)
    for i in range(len(table)):
        keys[i] = table[i, COST] * 64 - popcount(table[i, SERVED])
    kept, count = np.empty((min(len(table), most), 4), np.int64), 0
    cheapest_repair, last_winner = min(price, _SERVED_BY_A_REPAIR * penalties.min()), 0
    for i in np.argsort(keys):
        served, cost, is_beaten = table[i, SERVED], table[i, COST] + tolerance, False
        # The winner is most often the last one again, or else a state of nearly the same cost.
        for turn in range(count + (count > 0)):
            j = count - turn if turn else last_winner
            lacking, budget = served & ~kept[j, SERVED], cost - kept[j, COST]
            if popcount(lacking) * cheapest_repair > budget * _SERVED_BY_A_REPAIR:
                continue
            if _can_repair(lacking, budget, price, penalties, starts, rows):
                is_beaten, last_winner = True, j
                break
        if not is_beaten:
            if count == most:
                return kept[:0]
            for column in range(4):
                kept[count, column] = table[i, column]
            count += 1
    return kept[:count].copy()


@compiled
def _pruned(table: Ints, prices: Any, repairs: Any, trail: Any, limits: Ints) -> Ints:
    """With the least tolerance that leaves few enough states, each of which gets one link."""
    kept, tolerance = _unbeaten(table, prices, repairs, limits[MOST_STATES], 0), 0
    while len(table) and not len(kept):
        tolerance = max(1, prices[0] // 4, 2 * tolerance)
        kept = _unbeaten(table, prices, repairs, limits[MOST_STATES], tolerance)
    limits[ERROR] += tolerance
    limits[TRUNCATIONS_LEFT] -= tolerance > 0
    for i in range(len(kept)):
        left, right = kept[i, LEFT], kept[i, RIGHT]
        kept[i, LEFT], kept[i, RIGHT] = len(trail) if left and right else left + right, 0
        if left and right:
            trail.append(np.int32(left))
            trail.append(np.int32(right))
    return kept


@compiled
def _new_candidates(most: int) -> tuple[Ints, Ints]:
    """Rows, and a hash table of their numbers from 1, whose last entry counts them."""
    most, slots = min(most, _MOST_CANDIDATES), 2
    while slots < 2 * most:
        slots *= 2
    return np.empty((most, 4), np.int64), np.zeros(slots + 1, np.int32)


@compiled
def _offer(rows: Ints, slots: Ints, served: int, cost: int, left: int, right: int) -> bool:
    """Keep the cheapest state that serves just these. False, if there is no room."""
    last = len(slots) - 2
    slot = (served ^ served >> 29) * 0x1E3779B97F4A7C15 >> 36 & last
    while slots[slot] and rows[slots[slot] - 1, SERVED] != served:
        slot = (slot + 1) & last
    if not slots[slot]:
        if slots[-1] == len(rows):
            return False
        slots[-1] += 1
        slots[slot] = slots[-1]
    elif rows[slots[slot] - 1, COST] <= cost:
        return True
    i = slots[slot] - 1
    rows[i, SERVED], rows[i, COST], rows[i, LEFT], rows[i, RIGHT] = served, cost, left, right
    return True


@compiled
def _joined(first: Ints, second: Ints) -> Ints:
    rows, slots = _new_candidates(len(first) * len(second))
    for i in range(len(first)):
        for j in range(len(second)):
            served, cost = first[i, SERVED] | second[j, SERVED], first[i, COST] + second[j, COST]
            if not _offer(rows, slots, served, cost, first[i, LEFT], second[j, LEFT]):
                return rows[:0]
    return rows[: slots[-1]]


@compiled
def _without_the_last(table: Ints, prices: Any, repairs: Any) -> Ints:
    """The last demand of the bag leaves it: served already, by its penalty, or by a new site."""
    (price, penalties), (starts, sites) = prices, repairs
    leaving, has_room = 1 << (len(penalties) - 1), True
    rows, slots = _new_candidates(len(table) * (1 + starts[-1] - starts[-2]))
    for i in range(len(table)):
        served, cost, link = table[i, SERVED], table[i, COST], table[i, LEFT]
        if served & leaving:
            has_room &= _offer(rows, slots, served ^ leaving, cost, link, 0)
            continue
        if penalties[-1] < price:
            has_room &= _offer(rows, slots, served, cost + penalties[-1], link, 0)
        for j in range(starts[-2], starts[-1]):
            more = sites[j, 0] ^ leaving
            has_room &= _offer(rows, slots, served | more, cost + price, link, ~sites[j, 1])
    return rows[: slots[-1] * has_room]


@compiled
def _renumber(table: Ints, boundary: Ints, bit_of: Ints) -> None:
    """From the bits of a child's boundary to those of its parent's bag."""
    for i in range(len(table)):
        old, table[i, SERVED] = table[i, SERVED], 0
        while old:
            table[i, SERVED] |= bit_of[boundary[lowest(old)]]
            old &= old - 1


@compiled
def _children(order: Ints, lists: Ints, pool: Ints) -> tuple[Ints, Ints]:
    """Each demand's first child and next sibling. Its parent is the first of its boundary to go."""
    place = np.empty(len(order), np.int64)
    for i, d in enumerate(order):
        place[d] = i
    first, sibling = np.full(len(order), -1), np.full(len(order), -1)
    for d in order:
        if lists[d, SIZE]:
            earliest = len(order)
            for i in range(lists[d, START], lists[d, START] + lists[d, SIZE]):
                earliest = min(earliest, place[pool[i]])
            sibling[d], first[order[earliest]] = first[order[earliest]], d
    return first, sibling


@compiled
def cheapest(
    serves: Any,
    servers: Any,
    decomposition: Any,
    price: int,
    penalties: Ints,
    limits: Ints,
    is_chosen: Bools,
) -> int:
    """The least cost but for the error, with its sites marked; or −1, if it is beyond the limits.

    Every demand must have a site.
    """
    order, lists, pool = decomposition
    first_child, sibling = _children(order, lists, pool)
    nothing, bit_of = np.zeros((1, 4), np.int64), np.zeros(len(order), np.int64)
    tables, trail, links, total = [nothing for _ in order], [np.int32(0)], [0], 0
    for d in order:
        bag, due = np.empty(lists[d, SIZE] + 1, np.int64), np.empty(lists[d, SIZE] + 1, np.int64)
        for bit in range(len(bag)):
            bag[bit] = pool[lists[d, START] + bit] if bit < len(bag) - 1 else d
            bit_of[bag[bit]], due[bit] = 1 << bit, penalties[bag[bit]]
        prices, repairs = (price, due), _repairs(bag, bit_of, serves, servers)
        table, child = nothing, first_child[d]
        while child >= 0:
            own, tables[child] = tables[child], nothing
            _renumber(own, pool[lists[child, START] :], bit_of)
            table = (
                own
                if child == first_child[d]
                else _pruned(_joined(table, own), prices, repairs, trail, limits)
            )
            child = sibling[child]
        tables[d] = table = _pruned(
            _without_the_last(table, prices, repairs), prices, repairs, trail, limits
        )
        if not len(table) or len(trail) > _MOST_LINKS or limits[TRUNCATIONS_LEFT] < 0:
            return -1
        if len(bag) == 1:
            total += table[0, COST]
            links.append(table[0, LEFT])
        for other in bag:
            bit_of[other] = 0
    while links:
        link = links.pop()
        if link < 0:
            is_chosen[~link] = True
        elif link:
            links.append(int(trail[link]))
            links.append(int(trail[link + 1]))
    return total
