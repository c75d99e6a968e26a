"""Branch and bound for any local rule, on up to 64 vertices. The rule is data for one kernel.

Every vertex starts with the cheapest label, the base. A *move* gives a vertex that still has the
base another label. Where the rule fails at v, a move at v or next to it is a whole repair, half of
one, or none. Each labelling below must make one whole repair for v, or two halves. The search
branches on a move for the vertex that has the fewest. Its bound is a solution of the dual of that
covering program: v pays the least price for each repair at which one of its moves is on offer.
"""

from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from pardom.core.model.exact import Bools, Ints
from pardom.core.runtime.compiled import compiled_borrowing, lowest, popcount
from pardom.problems.local import Rule
from pardom.solvers.kernels.bitsets import MAX_SIZE, TOO_HARD, UNDEFINED, everyone
from pardom.solvers.kernels.calls import Call, words_at

_MOST_LABELS, _MOST_COST, _MOST_WORK = 15, 10**6, 10**8
# The kernel's data starts with the number of labels and the stride of the own label. Then come
# rows with a word for each label: its cost, its cap and its stride in the table; and for the node
# at hand, the vertices to which it gives at least half a repair, and a whole one, as their own
# label and as a neighbour's.
_ROW = 16
COSTS, CAPS, STRIDES, OWN_SOME, OWN_WHOLE, NEAR_SOME, NEAR_WHOLE = range(_ROW, 8 * _ROW, _ROW)
GAINS = 8 * _ROW
# A frame of the search has each label's vertices, the moves that are left, where the rule
# fails, and the cost so far.
FRAMES, _FRAME = GAINS + _ROW * MAX_SIZE, 3 * _ROW
HAS, MAY, BROKEN, SPENT = 0, _ROW, 2 * _ROW, 2 * _ROW + 1
# A word of the table is 0 where the rule holds. Else it has FAILS, and 4 bits for each label.
TABLE, FAILS = FRAMES + _FRAME * (MAX_SIZE + 1), 1 << 62


class Search(NamedTuple):
    """On n vertices, the optimum is n · `per_vertex` + `unit` · what the `call` returns."""

    call: Call
    per_vertex: Fraction
    unit: Fraction


def _with_least_caps(table: Bools) -> Bools:
    """Cut each axis of counts where it stops mattering. That of the base gets one more entry."""
    for axis in range(1, table.ndim):
        while table.shape[axis] > 1 and (table.take(-1, axis) == table.take(-2, axis)).all():
            table = table.take(range(table.shape[axis] - 1), axis)
    counted = table.shape[1]
    return table.take([*range(counted), counted - 1], 1) if counted > 1 else table


def _halves(cell: Ints, allowed: Ints, labels: int) -> Ints:
    """For each label, the halves of a repair that it gives at the vertex, and next to it."""
    more, leaving = allowed[:, 2:] - cell[2:], cell[1] - allowed[:, 1]
    may_change = (allowed[:, 0] == cell[0]) | (cell[0] == 0)
    own = (allowed[:, :1] == np.arange(1, labels)) & (cell[0] == 0)
    is_reached = may_change & (more >= 0).all(axis=1) & (leaving >= 0)
    moves, leaving = np.hstack((own, more))[is_reached], leaving[is_reached]
    sizes, halves = moves.sum(axis=1), np.zeros(2 * labels - 2, np.int64)
    if (sizes == 0).any():  # it is enough that neighbours give up the base, for whatever label
        halves[labels - 1 :] = 2 if leaving[sizes == 0].min() == 1 else 1
    while (is_short := (sizes > 0) & (moves @ halves < 2)).any():
        row = np.flatnonzero(is_short)[sizes[is_short].argmin()]
        halves = np.maximum(halves, (moves[row] > 0) * (2 if sizes[row] == 1 else 1))
    return halves.reshape(2, -1)


@lru_cache(256)
def search_for(rule: Rule, goal: str | None) -> Search | None:
    """Return None if the rule is beyond the kernel."""
    costs, unit = rule.whole_costs(goal)
    order, labels = np.argsort(costs, kind="stable"), len(costs)
    if rule.paired or labels > _MOST_LABELS or np.ptp(costs) > _MOST_COST:
        return None
    table = _with_least_caps(rule.table[order].transpose(0, *(1 + order)))
    allowed, failing = np.argwhere(table), np.argwhere(~table)
    if len(allowed) * len(failing) > _MOST_WORK:
        return None
    data = np.zeros(TABLE + table.size, np.int64)
    data[0], data[COSTS : COSTS + labels] = labels, costs[order] - costs.min()
    data[CAPS : CAPS + labels] = np.array(table.shape[1:]) - 1
    words = data[TABLE:].reshape(table.shape)
    data[STRIDES : STRIDES + labels], data[1] = np.array(words.strides[1:]) // 8, table[0].size
    for cell in failing:
        own, near = (1 << _halves(cell, allowed, labels)) - 1
        words[*cell] = FAILS | int(((own | near << 2) << 4 * np.arange(labels - 1)).sum())
    return Search(Call(least_cost, data), unit * int(costs.min()), unit)


@compiled_borrowing
def _note_repairs(data: Any, frame: int, adjacent: Ints, suspects: int) -> int:
    """Return the suspects at which the rule fails, and fill in what each label does for them."""
    labels, broken = data[0], 0
    for label in range(1, labels):
        data[OWN_SOME + label] = data[OWN_WHOLE + label] = 0
        data[NEAR_SOME + label] = data[NEAR_WHOLE + label] = 0
    while suspects:
        v, suspects, cell = lowest(suspects), suspects & (suspects - 1), TABLE
        for label in range(labels):
            has = data[frame + HAS + label]
            count = min(data[CAPS + label], popcount(adjacent[v] & has))
            cell += count * data[STRIDES + label] + (has >> v & 1) * label * data[1]
        word = data[cell]
        broken |= (word >> 62) << v
        for label in range(1, labels):
            for bit in range(4):
                data[OWN_SOME + bit * _ROW + label] |= (word >> bit & 1) << v
            word >>= 4
    return broken


@compiled_borrowing
def _best_move(data: Any, frame: int, adjacent: Ints, room: int) -> int:
    """Return 64 · label + vertex; or −1, if no labelling below costs less than `room` more."""
    labels, broken = data[0], data[frame + BROKEN]
    for label in range(1, labels):
        some, whole, rest = (
            data[NEAR_SOME + label],
            data[NEAR_WHOLE + label],
            data[frame + MAY + label],
        )
        while rest:
            u, rest = lowest(rest), rest & (rest - 1)
            own = (data[OWN_SOME + label] >> u & 1) + (data[OWN_WHOLE + label] >> u & 1)
            gain = own + popcount(adjacent[u] & some) + popcount(adjacent[u] & whole)
            data[GAINS + 64 * label + u] = gain << 6 | u
    bound, move, fewest = 0.0, -1, np.inf
    while broken:
        v, broken = lowest(broken), broken & (broken - 1)
        price, cheapest, count = np.inf, -1, 0
        for label in range(1, labels):
            rest = (
                adjacent[v] * (data[NEAR_SOME + label] >> v & 1) | data[OWN_SOME + label] & 1 << v
            )
            rest, best = rest & data[frame + MAY + label], 0
            count += popcount(rest)
            while rest:
                best, rest = max(best, data[GAINS + 64 * label + lowest(rest)]), rest & (rest - 1)
            if best and 2 * data[COSTS + label] < price * (best >> 6):
                price, cheapest = 2 * data[COSTS + label] / (best >> 6), 64 * label + (best & 63)
        bound += price
        # The prices are floats below 10⁸, so their errors stay far below this margin.
        if bound > room - 1 + 1e-3:
            return -1
        if count + 1e-9 * price < fewest:
            move, fewest = cheapest, count + 1e-9 * price
    return move


@compiled_borrowing
def least_cost(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """Make the best move or, afterwards, never make it."""
    data, best, frame = words_at(argument), FAILS, FRAMES
    labels, suspects = data[0], everyone(n)
    for label in range(labels):
        data[frame + HAS + label], data[frame + MAY + label] = (
            everyone(n) * (label == 0),
            everyone(n),
        )
    data[frame + SPENT] = 0
    while True:
        fuel[0] -= 3
        if fuel[0] < 0:
            return TOO_HARD
        move, spent = -1, data[frame + SPENT]
        if spent < best:
            data[frame + BROKEN] = _note_repairs(data, frame, adjacent, suspects)
            if data[frame + BROKEN]:
                move = _best_move(data, frame, adjacent, best - spent)
            else:
                best = spent
        if move >= 0:
            taken, u, below = move >> 6, move & 63, frame + _FRAME
            data[frame + MAY + taken] &= ~(1 << u)
            for label in range(labels):
                data[below + HAS + label] = data[frame + HAS + label] & ~(1 << u)
                data[below + MAY + label] = data[frame + MAY + label] & ~(1 << u)
            data[below + HAS + taken] |= 1 << u
            data[below + SPENT] = spent + data[COSTS + taken]
            frame, suspects = below, data[frame + BROKEN] | adjacent[u] | 1 << u
        elif frame == FRAMES:
            return UNDEFINED if best == FAILS else best
        else:
            frame -= _FRAME
            suspects = data[frame + BROKEN]
