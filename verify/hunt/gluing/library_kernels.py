"""Gluing the pieces of a library in all ways, and keeping only those that no other beats.

`tables[p, i]` is the table of piece p for invariant i. `facts[p]` has the fields below, and then
the distances between the starts of its legs. The last row of both is for the piece at hand.
"""

from itertools import permutations
from typing import Any

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled
from pardom.verify.hunt.gluing.pieces import IMPOSSIBLE, MOST_LEGS

# GAIN is what its vertices and edges add to the form. It is made of FIRST and SECOND, whose legs
# are put into an order each, and the first JOINTS of them joined. A seed has its number as FIRST.
N, LEGS, GAIN, FIRST, FIRST_ORDER, SECOND, SECOND_ORDER, JOINTS, IS_BEATEN, DISTANCES = range(10)
FIELDS = DISTANCES + MOST_LEGS**2
# The entries of the settings, and of the counters.
GIRTH, IS_BIPARTITE, THRESHOLD, MOST_WITH_ALL_LEGS, FEWEST_LEGS = range(5)
COUNT, OF_THIS_SIZE, WORK, WITH_ALL_LEGS = range(4)

ORDERS = [list(permutations(range(legs))) for legs in range(MOST_LEGS + 1)]
_ORDERS = np.array([[[*order, 0, 0, 0][:MOST_LEGS] for order in (own * 6)[:6]] for own in ORDERS])
_ORDER_COUNTS = np.array(list(map(len, ORDERS)))
_FAR = 999


@compiled
def _distance(facts: Ints, piece: int, order: int, i: int, j: int) -> int:
    legs = _ORDERS[facts[piece, LEGS], order]
    return int(facts[piece, DISTANCES + MOST_LEGS * legs[i] + legs[j]])


@compiled
def _beats(library: Any, x: int, y: int) -> bool:
    """Whether x, in some order of its legs, adds no less to the form than y, wherever y fits."""
    tables, facts, weights, states, reordered, _, settings = library
    legs = facts[x, LEGS]
    for order in range(_ORDER_COUNTS[legs]):
        advantage, fits = facts[x, GAIN] - facts[y, GAIN], True
        for i in range(legs):
            for j in range(i):
                ours, theirs = (
                    _distance(facts, x, order, i, j),
                    facts[y, DISTANCES + MOST_LEGS * i + j],
                )
                fits &= ours >= min(theirs, settings[GIRTH] - 2)
                fits &= not (settings[IS_BIPARTITE] and (ours - theirs) % 2)
        for i in range(len(weights) if fits else 0):
            least = IMPOSSIBLE
            for state in range(states[i] ** legs):
                higher, lower = tables[x, i, reordered[i, legs, order, state]], tables[y, i, state]
                if weights[i] < 0:
                    higher, lower = lower, higher
                if higher < IMPOSSIBLE:
                    least = min(least, higher - lower)
            fits &= least > -IMPOSSIBLE // 2
            advantage += abs(weights[i]) * least
        if fits and advantage >= 0:
            return True
    return False


@compiled
def _is_new(library: Any, seen: Ints) -> bool:
    """By a hash of its tables, less their least entries. A collision merely loses a piece."""
    tables, facts, weights, states, _, _, settings = library
    legs, worth = facts[-1, LEGS], facts[-1, GAIN]
    mark = legs
    for i in range(len(weights)):
        least = tables[-1, i, : states[i] ** legs].min()
        worth += weights[i] * least
        for state in range(states[i] ** legs):
            mark = mark * 1000003 + min(99, tables[-1, i, state] - least)
    for i in range(legs):
        for j in range(i):
            distance = facts[-1, DISTANCES + MOST_LEGS * i + j]
            mark = (
                mark * 131
                + 2 * min(distance, settings[GIRTH] - 2)
                + distance % 2 * settings[IS_BIPARTITE]
            )
    mark = (mark * 1000003 + worth) * 0x1E3779B97F4A7C15
    slot = mark >> 32 & (len(seen) - 1)
    is_new, seen[slot] = seen[slot] != mark, mark
    return bool(is_new)


@compiled
def offer(library: Any, counters: Ints, seen: Ints) -> None:
    """Keep the piece at hand, unless another beats it. It may beat others of its size."""
    tables, facts = library[0], library[1]
    last = len(facts) - 1
    if counters[COUNT] == last or not _is_new(library, seen):
        return
    for other in range(counters[COUNT] - 1, -1, -1):
        if facts[other, LEGS] == facts[last, LEGS] and not facts[other, IS_BEATEN]:
            counters[WORK] += 1
            if _beats(library, other, last):
                return
    for other in range(counters[OF_THIS_SIZE], counters[COUNT]):
        is_a_rival = facts[other, LEGS] == facts[last, LEGS] and not facts[other, IS_BEATEN]
        if is_a_rival and _beats(library, last, other):
            facts[other, IS_BEATEN] = 1
            counters[WITH_ALL_LEGS] -= facts[last, LEGS] == MOST_LEGS
    _copy(tables, facts, last, tables, facts, counters[COUNT])
    counters[COUNT] += 1
    counters[WITH_ALL_LEGS] += facts[last, LEGS] == MOST_LEGS


@compiled
def _copy(tables: Ints, facts: Ints, piece: int, to_tables: Ints, to_facts: Ints, row: int) -> None:
    for field in range(FIELDS):
        to_facts[row, field] = facts[piece, field]
    for i in range(tables.shape[1]):
        for state in range(tables.shape[2]):
            to_tables[row, i, state] = tables[piece, i, state]


@compiled
def _join_distances(facts: Ints, settings: Ints) -> bool:
    """False, if the joints would close a cycle that is too short, or that is odd and may not be."""
    x, x_order, y, y_order = (
        facts[-1, FIRST],
        facts[-1, FIRST_ORDER],
        facts[-1, SECOND],
        facts[-1, SECOND_ORDER],
    )
    joints, from_x = facts[-1, JOINTS], facts[x, LEGS] - facts[-1, JOINTS]
    for i in range(joints):
        for j in range(i):
            cycle = _distance(facts, x, x_order, i, j) + _distance(facts, y, y_order, i, j) + 2
            if cycle < settings[GIRTH] or (settings[IS_BIPARTITE] and cycle % 2):
                return False
    for a in range(facts[-1, LEGS]):
        for b in range(a):
            least = _FAR
            if a < from_x:
                least = _distance(facts, x, x_order, joints + a, joints + b)
            elif b >= from_x:
                least = _distance(facts, y, y_order, joints + a - from_x, joints + b - from_x)
            for i in range(joints if b < from_x <= a else 0):
                there = _distance(facts, y, y_order, i, joints + a - from_x)
                least = min(least, _distance(facts, x, x_order, joints + b, i) + 1 + there)
            facts[-1, DISTANCES + MOST_LEGS * a + b] = facts[-1, DISTANCES + MOST_LEGS * b + a] = (
                least
            )
    return True


@compiled
def _join_tables(library: Any) -> int:
    """A min-plus product, in which each state at a joint meets its partner.

    Gives what the tables' first entries add to the form, which of a whole graph are its values.
    """
    tables, facts, weights, states, reordered, partnered, _ = library
    x, y, joints, worth = facts[-1, FIRST], facts[-1, SECOND], facts[-1, JOINTS], facts[-1, GAIN]
    for i in range(len(weights)):
        of_x = reordered[i, facts[x, LEGS], facts[-1, FIRST_ORDER]]
        of_y = reordered[i, facts[y, LEGS], facts[-1, SECOND_ORDER]]
        shared, rest_of_x = states[i] ** joints, states[i] ** (facts[x, LEGS] - joints)
        for s in range(rest_of_x):
            for t in range(states[i] ** (facts[y, LEGS] - joints)):
                least = IMPOSSIBLE
                for joint in range(shared):
                    other = partnered[i, joints, joint]
                    least = min(
                        least,
                        tables[x, i, of_x[joint + shared * s]]
                        + tables[y, i, of_y[other + shared * t]],
                    )
                tables[-1, i, s + rest_of_x * t] = least if least < IMPOSSIBLE // 2 else IMPOSSIBLE
        worth += weights[i] * tables[-1, i, 0]
    return int(worth)


@compiled
def _is_needed(legs: int, order: int, joints: int, has_any_joints: bool) -> bool:
    """The legs that stay keep their order, and on one side so do those that are joined."""
    own = _ORDERS[legs, order]
    for i in range(1, legs):
        if own[i - 1] > own[i] and (i > joints or (i < joints and not has_any_joints)):
            return False
    return True


@compiled
def _glue_pair(library: Any, x: int, y: int, counters: Ints, seen: Ints, whole: Any) -> None:
    tables, facts, settings = library[0], library[1], library[6]
    best_tables, best_facts, margins = whole
    x_legs, y_legs = facts[x, LEGS], facts[y, LEGS]
    for joints in range(1, min(x_legs, y_legs) + 1):
        legs = x_legs + y_legs - 2 * joints
        if legs > MOST_LEGS - int(counters[WITH_ALL_LEGS] > settings[MOST_WITH_ALL_LEGS]):
            continue
        if 0 < legs < settings[FEWEST_LEGS]:
            continue
        for x_order in range(_ORDER_COUNTS[x_legs]):
            for y_order in range(
                _ORDER_COUNTS[y_legs] * _is_needed(x_legs, x_order, joints, False)
            ):
                facts[-1, N], facts[-1, LEGS] = facts[x, N] + facts[y, N], legs
                facts[-1, GAIN], facts[-1, JOINTS] = facts[x, GAIN] + facts[y, GAIN], joints
                facts[-1, FIRST], facts[-1, FIRST_ORDER] = x, x_order
                facts[-1, SECOND], facts[-1, SECOND_ORDER] = y, y_order
                if _is_needed(y_legs, y_order, joints, True) and _join_distances(facts, settings):
                    worth = _join_tables(library)
                    counters[WORK] += 1
                    if legs:
                        offer(library, counters, seen)
                    elif worth >= settings[THRESHOLD] and worth > margins.min():
                        row = margins.argmin()
                        margins[row] = worth
                        _copy(tables, facts, len(facts) - 1, best_tables, best_facts, row)


@compiled
def glue_to_size(
    library: Any, n: int, starts: Ints, counters: Ints, seen: Ints, whole: Any
) -> None:
    """The pieces of each smaller size begin at `starts`. `whole` gets the best with no leg."""
    facts = library[1]
    for size in range(1, n // 2 + 1):
        for x in range(starts[size], starts[size + 1]):
            for y in range(max(x, starts[n - size]), starts[n - size + 1]):
                if not facts[x, IS_BEATEN] and not facts[y, IS_BEATEN]:
                    _glue_pair(library, x, y, counters, seen, whole)
