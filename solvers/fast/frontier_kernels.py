"""The compiled loops of the frontier solver. Vertices here are numbered in sweep order."""

import numpy as np

from pardom.core.model.exact import Bools, Ints, SmallInts
from pardom.core.runtime.compiled import compiled, popcount

# A state is a row of int64: its value, its count of choices, its place in the trail, then its bits.
VALUE, COUNT, TRAIL, BITS = range(4)
TOO_MANY_STATES = -1


@compiled
def closed_neighbourhoods(edges: Ints, rank: SmallInts) -> tuple[Ints, SmallInts]:
    """N[v] is members[starts[v] : starts[v + 1]]."""
    n = len(rank)
    starts = np.zeros(n + 1, np.int64)
    for e in range(len(edges)):
        starts[rank[edges[e, 0]]] += 1
        starts[rank[edges[e, 1]]] += 1
    members = np.empty(n + 2 * len(edges), np.int32)
    total = 0
    for v in range(n):
        total += starts[v] + 1
        starts[v] = total - 1
        members[total - 1] = v
    starts[n] = total
    for e in range(len(edges)):
        u, v = rank[edges[e, 0]], rank[edges[e, 1]]
        starts[u] -= 1
        starts[v] -= 1
        members[starts[u]], members[starts[v]] = v, u
    return starts, members


@compiled
def undominated(starts: Ints, members: SmallInts) -> Bools:
    """False for u when N[u] ⊂ N[v] for some v, and for all but one of each set of twins."""
    n = len(starts) - 1
    kept = np.ones(n, np.bool_)
    lowest, highest = np.empty(n, np.int32), np.empty(n, np.int32)
    for v in range(n):
        low = high = members[starts[v]]
        for e in range(starts[v], starts[v + 1]):
            low, high = min(low, members[e]), max(high, members[e])
        lowest[v], highest[v] = low, high
    marked_for = np.full(n, -1, np.int32)
    for v in range(n):
        if not kept[v]:
            continue
        for e in range(starts[v], starts[v + 1]):
            marked_for[members[e]] = v
        for e in range(starts[v], starts[v + 1]):
            u = members[e]
            if kept[u] & (u != v) & (lowest[u] >= lowest[v]) & (highest[u] <= highest[v]):
                f = starts[u]
                while f < starts[u + 1] and marked_for[members[f]] == v:
                    f += 1
                kept[u] = f < starts[u + 1]
    return kept


@compiled
def assign_slots(
    starts: Ints, members: SmallInts, choices: Ints
) -> tuple[SmallInts, SmallInts, int]:
    """Lend each vertex a bit, from its first dominator to its last. Returns both, and the width."""
    n = len(starts) - 1
    last, slot = np.empty(n, np.int32), np.full(n, -1, np.int32)
    for j, u in enumerate(choices):
        for e in range(starts[u], starts[u + 1]):
            last[members[e]] = j
    free, free_count, width = np.empty(n + 1, np.int32), 0, 0
    for j, u in enumerate(choices):
        for e in range(starts[u], starts[u + 1]):
            if slot[members[e]] < 0 and free_count:
                free_count -= 1
                slot[members[e]] = free[free_count]
            elif slot[members[e]] < 0:
                slot[members[e]] = width
                width += 1
        for e in range(starts[u], starts[u + 1]):
            free[free_count] = slot[members[e]]
            free_count += last[members[e]] == j
    return slot, last, width


@compiled
def choice_masks(
    starts: Ints, members: SmallInts, choices: Ints, slot: SmallInts, last: SmallInts, words: int
) -> tuple[Ints, Ints]:
    """For each choice, the bits that it dominates, and those that no later choice reaches."""
    reach = np.zeros((len(choices), words), np.int64)
    expire = np.zeros((len(choices), words), np.int64)
    for j, u in enumerate(choices):
        for e in range(starts[u], starts[u + 1]):
            v = members[e]
            reach[j, slot[v] >> 6] |= np.int64(1) << (slot[v] & 63)
            expire[j, slot[v] >> 6] |= np.int64(last[v] == j) << (slot[v] & 63)
    return reach, expire


@compiled
def advance(
    reach: Ints,
    expire: Ints,
    weighing: tuple[Ints, SmallInts, Ints, SmallInts, Ints, Ints],
    rules: tuple[int, int, int, int, int],
    states: Ints,
    trail: SmallInts,
    progress: tuple[int, int, int],
) -> tuple[int, int, int]:
    """Sweep on for a fraction of a second, or until the trail is nearly full.

    `progress` and the result are: the next choice, the number of states, the trail's length.
    `rules` are: a vertex's worth, a choice's price, 1 to keep counts apart or else 0, the most
    choices, and how far a state may lag behind the leader. States are in order of count.
    `weighing` keeps `by_bit` at the weight of the vertex that has each bit, or is empty.
    """
    worth, price, step, most, slack = rules
    starts, members, choices, slot, weights, by_bit = weighing
    position, size, trail_size = progress
    words, room = reach.shape[1], len(states)
    fresh = np.empty((2 * room + 1, BITS + words), np.int64)
    work = 0
    while position < len(reach) and work < 20_000_000 and trail_size + size <= len(trail):
        made = peers = skipped = taken = 0
        if len(by_bit):
            for e in range(starts[choices[position]], starts[choices[position] + 1]):
                by_bit[slot[members[e]]] = weights[members[e]]
        while taken < size:
            # Merge the states that skip this choice with those that take it, by count.
            takes = skipped == size or states[taken, COUNT] + step < states[skipped, COUNT]
            source = taken if takes else skipped
            taken, skipped = taken + takes, skipped + (not takes)
            value, count = states[source, VALUE], states[source, COUNT] + step * takes
            if takes:
                gain = 0
                for w in range(words):
                    gain += _weight(reach[position, w] & ~states[source, BITS + w], w, by_bit)
                if count > most or worth * gain <= price * (1 - step):
                    continue
                value += worth * gain - price
            if made and fresh[made - 1, COUNT] != count:
                peers = made
            fresh[made, VALUE], fresh[made, COUNT] = value, count
            # A state that takes the choice gets its place in the trail only if it survives.
            fresh[made, TRAIL] = ~states[source, TRAIL] if takes else states[source, TRAIL]
            for w in range(words):
                bits = states[source, BITS + w] | (reach[position, w] if takes else 0)
                fresh[made, BITS + w] = bits & ~expire[position, w]
            work += (made - peers + 1) * words
            made = _admit(fresh, peers, made, worth, by_bit)

        leader, size = int(np.argmax(fresh[:made, VALUE])) if step else 0, 0
        for i in range(made):
            if step and _lead(fresh, leader, i, worth, by_bit) > slack:
                continue
            if size == room:
                return position, TOO_MANY_STATES, trail_size
            for column in range(BITS + words):
                states[size, column] = fresh[i, column]
            if fresh[i, TRAIL] < 0:
                trail[trail_size, 0], trail[trail_size, 1] = position, ~fresh[i, TRAIL]
                states[size, TRAIL] = trail_size
                trail_size += 1
            size += 1
        position += 1
    return position, size, trail_size


@compiled
def _weight(bits: int, word: int, by_bit: Ints) -> int:
    if not len(by_bit):
        return popcount(bits)
    weight = 0
    while bits:
        weight += by_bit[64 * word + popcount((bits & -bits) - 1)]
        bits &= bits - 1
    return weight


@compiled
def _lead(states: Ints, a: int, b: int, worth: int, by_bit: Ints) -> int:
    """How far state a stays ahead of b, whatever both choose next."""
    spent = 0
    for column in range(BITS, states.shape[1]):
        spent += _weight(states[a, column] & ~states[b, column], column - BITS, by_bit)
    return int(states[a, VALUE] - worth * spent - states[b, VALUE])


@compiled
def _admit(states: Ints, first: int, new: int, worth: int, by_bit: Ints) -> int:
    """Keep row `new` unless one of its peers makes it useless; drop those that it does."""
    for peer in range(first, new):
        if (
            states[peer, VALUE] >= states[new, VALUE]
            and _lead(states, peer, new, worth, by_bit) >= 0
        ):
            return new
    size = first
    for peer in range(first, new + 1):
        is_ahead = peer == new or states[peer, VALUE] > states[new, VALUE]
        if is_ahead or _lead(states, new, peer, worth, by_bit) < 0:
            if peer != size:
                for column in range(states.shape[1]):
                    states[size, column] = states[peer, column]
            size += 1
    return size


@compiled
def trace(trail: SmallInts, place: int, room: int) -> Ints:
    """The choices that led to a place in the trail. Place 0 is the start."""
    path = np.empty(room, np.int64)
    while place:
        room -= 1
        path[room] = trail[place, 0]
        place = trail[place, 1]
    return path[room:].copy()


@compiled
def crossings(
    starts: Ints, members: SmallInts, choices: Ints, weights: Ints, head: Ints, tail: Ints
) -> tuple[Ints, Ints]:
    """For each cut c, the size and coverage of: `head` before c, then `tail` from c on."""
    n, m = len(starts) - 1, len(choices)
    first_in_head, last_in_tail = np.full(n, m, np.int32), np.full(n, -1, np.int32)
    sizes, dominated = np.zeros(m + 2, np.int64), np.zeros(m + 2, np.int64)
    sizes[0], dominated[0] = len(tail), weights.sum()
    for j in head:
        sizes[j + 1] += 1
        for e in range(starts[choices[j]], starts[choices[j] + 1]):
            first_in_head[members[e]] = min(first_in_head[members[e]], j)
    for j in tail:
        sizes[j + 1] -= 1
        for e in range(starts[choices[j]], starts[choices[j] + 1]):
            last_in_tail[members[e]] = j
    for v in range(n):
        if last_in_tail[v] < first_in_head[v]:
            dominated[last_in_tail[v] + 1] -= weights[v]
            dominated[first_in_head[v] + 1] += weights[v]
    for cut in range(m):
        sizes[cut + 1] += sizes[cut]
        dominated[cut + 1] += dominated[cut]
    return sizes[: m + 1], dominated[: m + 1]
