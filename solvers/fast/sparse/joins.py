"""The table of a node, from those of its two children.

A state says which demands of the boundary are served, and at what least cost. Sites are bought
lazily: when a demand leaves unserved, its penalty is paid or one of its sites is bought. All else
that this site serves is then gone, or in the bag.

The *reduced cost* of a state is explained in `prices`. That of a joined state is the sum of those
of its three parts, plus the price of what they serve twice. It is never less than that of a part.
"""

from typing import Any

import numpy as np

from pardom.core.model.exact import Ints, SmallInts
from pardom.core.runtime.compiled import compiled, compiled_borrowing
from pardom.solvers.fast.sparse.bags import (
    COLUMNS,
    COST,
    LINK,
    REDUCED,
    SECOND_LINK,
    THIRD_LINK,
    Bag,
)
from pardom.solvers.fast.sparse.dominance import order_by, unbeaten
from pardom.solvers.fast.sparse.masks import (
    Mask,
    but_the_first,
    common,
    empty,
    first_of,
    has_any,
    mask_at,
    only,
    put,
    sum_over,
    union,
    without,
)

UNLIMITED = 1 << 61
_MOST_CANDIDATES = 1 << 22  # which take 270 MB
_PAIRS_OF_GROUPS_A_UNIT = 5


@compiled_borrowing
def _row_for(mask: Mask, rows: Ints, slots: SmallInts) -> int:
    """`slots` is a hash table of row numbers from 1, whose last entry counts them.

    A new mask gets a row of unlimited cost, for which there must be room.
    """
    last, mixed = len(slots) - 2, mask[0] * 0x1E3779B97F4A7C15 + mask[1] * 0x42B2AE3D27D4EB4F
    slot = (mixed ^ mixed >> 32) * 0x1E3779B97F4A7C15 >> 36 & last
    while slots[slot] and mask_at(rows, slots[slot] - 1) != mask:
        slot = (slot + 1) & last
    if not slots[slot]:
        put(rows, slots[-1], mask)
        rows[slots[-1], COST] = UNLIMITED
        slots[-1] += 1
        slots[slot] = slots[-1]
    return int(slots[slot] - 1)


@compiled
def _hashed(rows: Ints, room: int) -> tuple[Ints, SmallInts]:
    """These rows, with room for so many more, and their hash table."""
    size = 8
    while size < len(rows) + room:
        size *= 2
    larger, slots = np.empty((size, COLUMNS), np.int64), np.zeros(2 * size + 1, np.int32)
    for i in range(len(rows)):
        _row_for(mask_at(rows, i), larger, slots)
        for column in range(COLUMNS):
            larger[i, column] = rows[i, column]
    return larger, slots


@compiled
def _picked(rows: Ints, order: Ints) -> Ints:
    picked = np.empty((len(order), COLUMNS), np.int64)
    for i in range(len(order)):
        for column in range(COLUMNS):
            picked[i, column] = rows[order[i], column]
    return picked


@compiled
def _linked(first: int, second: int, trail: list[Any]) -> int:
    if not (first and second):
        return first + second
    trail.append(np.int32(first))
    trail.append(np.int32(second))
    return len(trail) - 2


@compiled
def grouped(table: Ints, old_bag: SmallInts, bit_of: Ints, bag: Bag) -> tuple[Ints, Ints]:
    """A child's table in the bits of this bag, by what it serves of the leaving demands.

    Gives the states, each group still by rising reduced cost, and where the groups start.
    """
    masks, keys = np.empty((len(table), 2), np.int64), np.empty(len(table), np.int64)
    for i in range(len(table)):
        old, new = mask_at(table, i), empty()
        while has_any(old):
            old, new = but_the_first(old), union(new, only(bit_of[old_bag[first_of(old)]]))
        put(masks, i, new)
        keys[i] = common(new, bag.leaving)[0]
    order = order_by(keys)
    states, starts, count = _picked(table, order), np.empty(len(table) + 1, np.int64), 0
    for i in range(len(table)):
        put(states, i, mask_at(masks, order[i]))
        starts[count], count = i, count + (i == 0 or keys[order[i]] != keys[order[i - 1]])
    starts[count] = len(table)
    return states, starts[: count + 1]


@compiled
def _ways(missing: Mask, bag: Bag, slack: int, work: int, trail: list[Any]) -> tuple[Ints, int]:
    """The unbeaten ways to deal with these leaving demands, and the work that is left.

    On the way, a mask has the leaving demands that are still missing, and the others if served.
    """
    rows, slots = _hashed(np.empty((0, COLUMNS), np.int64), len(bag.starts))
    _row_for(missing, rows, slots)
    rows[0, COST] = rows[0, LINK] = rows[0, REDUCED] = 0
    while has_any(missing) and work >= 0:
        bit, missing = first_of(missing), but_the_first(missing)
        options = bag.options[bag.starts[bit] : bag.starts[bit + 1]]
        for i in range(slots[-1]):
            before = mask_at(rows, i)
            if not has_any(before) or first_of(before) != bit or work < 0:
                continue
            if slots[-1] + len(options) > len(rows):
                rows, slots = _hashed(rows[: slots[-1]], len(options))
            work = work - len(options) if len(rows) < _MOST_CANDIDATES else -1
            for k in range(len(options)):
                own = mask_at(options, k)
                extra = without(without(own, bag.leaving), before)
                met = common(common(own, bag.leaving), before)
                cost = rows[i, COST] + options[k, COST]
                gain = sum_over(union(extra, met), bag.prices)
                reduced = rows[i, REDUCED] + options[k, COST] - gain
                if reduced <= slack:
                    j = _row_for(union(without(before, met), extra), rows, slots)
                    if cost < rows[j, COST]:
                        rows[j, COST], rows[j, REDUCED] = cost, reduced
                        rows[j, LINK] = _linked(rows[i, LINK], options[k, LINK], trail)
    complete, count = np.empty(slots[-1], np.int64), 0
    for i in range(slots[-1] if work >= 0 else 0):
        complete[count], count = i, count + (not has_any(common(mask_at(rows, i), bag.leaving)))
    ways = _picked(rows, complete[:count])
    return _picked(ways, unbeaten(ways, bag)), work


@compiled_borrowing
def _partners(second: Ints, end: int, slack: int) -> int:
    """How many of the first `end` states of this group are within the slack."""
    while end and second[end - 1, REDUCED] > slack:
        end -= 1
    return end


@compiled
def _plan(left: Any, right: Any, bag: Bag, slack: int, work: int, trail: list[Any]) -> Any:
    """List the pairs of groups that are within the slack, and count what joining them takes.

    Gives for each pair its groups, the place of its ways, and its slack; the ways; and the work
    that is left.
    """
    (first, first_starts), (second, second_starts) = left, right
    work -= (len(first_starts) - 1) * (len(second_starts) - 1) // _PAIRS_OF_GROUPS_A_UNIT
    # `ways[row]` is for the mask in that row of `known`. The comprehensions give numba the types.
    known, slots = _hashed(first[:0], len(first_starts))
    ways, pairs = [first for _ in range(0)], [(0, 0, 0, 0) for _ in range(0)]
    for p in range(len(first_starts) - 1):
        for q in range(len(second_starts) - 1 if work >= 0 else 0):
            i, j = first_starts[p], second_starts[q]
            own, other = common(mask_at(first, i), bag.leaving), mask_at(second, j)
            left_over = slack - sum_over(common(own, other), bag.prices)
            if first[i, REDUCED] + second[j, REDUCED] > left_over:
                continue
            if slots[-1] == len(known):
                known, slots = _hashed(known, len(known))
            missing = without(bag.leaving, union(own, other))
            row = _row_for(missing, known, slots)
            if row == len(ways):
                found, work = _ways(missing, bag, slack, work, trail)
                ways.append(found)
            pairs.append((p, q, row, left_over))
            work -= _triples(
                first[i : first_starts[p + 1]],
                second[j : second_starts[q + 1]],
                ways[row],
                left_over,
            )
            work = work if len(pairs) < _MOST_CANDIDATES else -1
    return pairs, ways, work


@compiled_borrowing
def _triples(first: Ints, second: Ints, ways: Ints, slack: int) -> int:
    count = 0
    for w in range(len(ways)):
        end = len(second)
        for i in range(len(first)):
            end = _partners(second, end, slack - ways[w, REDUCED] - first[i, REDUCED])
            if not end:
                break
            count += end
    return count


@compiled_borrowing
def _offer(a: Ints, way: Ints, second: Ints, bag: Bag, slack: int, twice: int, found: Any) -> None:
    """Join one state and one way with each state of the second group."""
    (rows, slots), served, extra = found, (a[0], a[1]), (way[0], way[1])
    base = a[REDUCED] + way[REDUCED] + twice + sum_over(common(served, extra), bag.prices)
    own = without(union(served, extra), bag.leaving)
    for j in range(len(second)):
        other, reduced = mask_at(second, j), base + second[j, REDUCED]
        shared = common(own, other) if slack < UNLIMITED // 2 else empty()
        while has_any(shared) and reduced <= slack:
            reduced, shared = reduced + bag.prices[first_of(shared)], but_the_first(shared)
        if reduced <= slack:
            row = _row_for(union(own, without(other, bag.leaving)), rows, slots)
            cost = a[COST] + way[COST] + second[j, COST]
            if cost < rows[row, COST]:
                rows[row, COST], rows[row, REDUCED], rows[row, LINK] = cost, reduced, a[LINK]
                rows[row, SECOND_LINK], rows[row, THIRD_LINK] = second[j, LINK], way[LINK]


@compiled
def joined(left: Any, right: Any, bag: Bag, slack: int, work: int, trail: list[Any]) -> Any:
    """From two `grouped` tables: the unbeaten states whose reduced cost is within the slack.

    Gives them by rising reduced cost, and whether that could be done with so much work. With an
    unlimited slack, all prices must be 0.
    """
    (first, first_starts), (second, second_starts) = left, right
    pairs, all_ways, work = _plan(left, right, bag, slack, work, trail)
    if work < 0:
        return first[:0], False
    rows, slots = _hashed(first[:0], len(first) + len(second))
    for p, q, place, left_over in pairs:
        ways, group = all_ways[place], second[second_starts[q] : second_starts[q + 1]]
        for w in range(len(ways)):
            end = len(group)
            for i in range(first_starts[p], first_starts[p + 1]):
                end = _partners(group, end, left_over - ways[w, REDUCED] - first[i, REDUCED])
                if not end:
                    break
                if slots[-1] + end > len(rows):
                    if slots[-1] + end > _MOST_CANDIDATES:
                        return first[:0], False
                    rows, slots = _hashed(rows[: slots[-1]], end)
                _offer(first[i], ways[w], group[:end], bag, slack, slack - left_over, (rows, slots))
    table = _picked(rows, unbeaten(rows[: slots[-1]], bag))
    keys = np.empty(len(table), np.int64)
    for i in range(len(table)):
        link = _linked(table[i, LINK], table[i, SECOND_LINK], trail)
        table[i, LINK], keys[i] = _linked(link, table[i, THIRD_LINK], trail), table[i, REDUCED]
    return _picked(table, order_by(keys)), True
