"""Branch and bound on bit sets, for a few hundred sites of which a handful serve everything."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from pardom.core.model.cover import Cover
from pardom.core.model.csr import CsrAdjacency
from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, lowest, popcount

NONE, FOUND, UNFINISHED = range(3)
# With so many sites left to choose, a subtree takes longer than weighting the demands does.
_WEIGHTED_FROM, _ROUNDS, _SHARPNESS, _STEP = 5, 60, 24, 0.15
_MARGIN = 1e-9  # for the rounding of floats


def _bit_rows(lists: CsrAdjacency, width: int) -> Ints:
    rows = np.zeros((len(lists.starts) - 1, -(-width // 64) * 64), dtype=np.bool_)
    rows[lists.owners, lists.members] = True
    return np.packbits(rows, axis=1, bitorder="little").view(np.int64)


def smaller_covers(
    cover: Cover, fewer_than: int, share: int, shares: int, nodes: int = 2**62
) -> Iterator[list[int] | int]:
    """Ever smaller covers in one share of the tree; then a size that none there is below.

    The shares are the same whatever the size. After so many `nodes` it gives up, with no size.
    """
    serves, servers = _bit_rows(cover.serves, cover.demands), _bit_rows(cover.servers, cover.n)
    outcome, chosen = FOUND, np.zeros(fewer_than, np.int64)
    while outcome == FOUND and fewer_than > 1:
        outcome, size = _search(serves, servers, fewer_than - 1, share, shares, nodes, chosen)
        if outcome == FOUND:
            yield chosen[:size].tolist()
            fewer_than = size
    if outcome != UNFINISHED:
        yield fewer_than


@compiled
def _last_site(servers: Ints, missed: Ints, served: Ints, allowed: Ints, common: Ints) -> int:
    """One that serves all of `missed` that is not in `served`, or −1."""
    for w in range(len(allowed)):
        common[w] = allowed[w]
    for block in range(len(missed)):
        word = missed[block] & ~served[block]
        while word:
            d, left = 64 * block + lowest(word), 0
            word &= word - 1
            for w in range(len(common)):
                common[w] &= servers[d, w]
                left |= common[w]
            if not left:
                return -1
    for w in range(len(common)):
        if common[w]:
            return 64 * w + lowest(common[w])
    return -1


@compiled
def _open_pairs(serves: Ints, missed: Ints, allowed: Ints) -> tuple[Ints, Ints, Ints]:
    """The allowed sites, and the missed demands of each as compressed lists."""
    sites, starts = np.empty(len(serves), np.int64), np.zeros(len(serves) + 1, np.int64)
    count = 0
    for u in range(len(serves)):
        if allowed[u >> 6] >> (u & 63) & 1:
            sites[count], starts[count + 1] = u, starts[count]
            for w in range(len(missed)):
                starts[count + 1] += popcount(serves[u, w] & missed[w])
            count += 1
    demands, place = np.empty(starts[count], np.uint64), 0
    for u in sites[:count]:
        for w in range(len(missed)):
            word = serves[u, w] & missed[w]
            while word:
                demands[place], place, word = 64 * w + lowest(word), place + 1, word & (word - 1)
    return sites[:count], starts, demands.view(np.int64)


@compiled
def _survives_weighting(serves: Ints, missed: Ints, allowed: Ints, left: int) -> bool:
    """The bound on gains holds with any weights on the demands, and the best are far stronger.

    Weight moves to the demands that the heaviest sites neglect. Sites that fall short go.
    """
    sites, starts, signed = _open_pairs(serves, missed, allowed)
    demands, weights = signed.view(np.uint64), np.zeros(64 * len(missed))
    for d in range(len(weights)):
        weights[d] = missed[d >> 6] >> (d & 63) & 1
    loads, top, attention = np.ones(len(sites)), np.zeros(left + 1), np.zeros(len(weights))
    for _ in range(_ROUNDS):
        wanted, top[:], attention[:] = weights.sum() * (1 - _MARGIN), 0, 0
        for i in range(len(sites)):
            load, place = 0.0, left
            for j in range(starts[i], starts[i + 1] if loads[i] else 0):
                load += weights[demands[j]]
            while place and top[place - 1] < load:
                top[place], place = top[place - 1], place - 1
            loads[i] = top[place] = load
        least = wanted - top[: left - 1].sum()
        if top[left - 1] < least:
            return False
        for i, u in enumerate(sites):
            if loads[i] < least:
                loads[i], allowed[u >> 6] = 0, allowed[u >> 6] & ~(1 << (u & 63))
            share = (loads[i] / top[0]) ** _SHARPNESS
            for j in range(starts[i], starts[i + 1] if share > 0.01 else 0):
                attention[demands[j]] += share
        usual = (attention * weights).sum() / wanted
        for d in range(len(weights)):
            weights[d] *= 1 + _STEP * max(-1.0, 1 - attention[d] / usual)
    return True


@compiled
def _branches(
    serves: Ints, servers: Ints, missed: Ints, allowed: Ints, left: int, is_root: bool, room: Any
) -> int:
    """List the allowed sites of the scarcest demand, best last, and say how many there are.

    A site whose gain falls short even beside the best others is no longer allowed.
    """
    listed, gains, top = room
    wanted, count = 0, 0
    for w in range(len(missed)):
        wanted += popcount(missed[w])
    top[:left] = 0
    for block in range(len(allowed)):
        word = allowed[block]
        while word:
            u, gain = 64 * block + lowest(word), 0
            word &= word - 1
            for w in range(len(missed)):
                gain += popcount(serves[u, w] & missed[w])
            gains[u], listed[count], count, place = gain, u, count + 1, left
            while place and top[place - 1] < gain:
                top[place], place = top[place - 1], place - 1
            top[place] = gain
    least = wanted - top[: left - 1].sum()
    if top[left - 1] < least:
        return 0
    if (
        left >= _WEIGHTED_FROM
        and not is_root
        and not _survives_weighting(serves, missed, allowed, left)
    ):
        return 0
    for i in range(0 if is_root else count):
        u = listed[i]
        allowed[u >> 6] &= ~(np.int64(gains[u] < max(least, 1)) << (u & 63))
    scarcest, fewest = -1, 1 << 30
    for block in range(len(missed)):
        word = missed[block]
        while word:
            d, sites = 64 * block + lowest(word), 0
            word &= word - 1
            for w in range(len(allowed)):
                sites += popcount(servers[d, w] & allowed[w])
            if sites < fewest:
                scarcest, fewest = d, sites
    count = 0
    for block in range(len(allowed)):
        word = servers[scarcest, block] & allowed[block]
        while word:
            u, place = 64 * block + lowest(word), count
            word &= word - 1
            while left > 2 - is_root and place and gains[listed[place - 1]] > gains[u]:
                listed[place], place = listed[place - 1], place - 1
            listed[place], count = u, count + 1
    return count


@compiled
def _search(
    serves: Ints, servers: Ints, k: int, share: int, shares: int, nodes: int, chosen: Ints
) -> tuple[int, int]:
    """Each site is tried for the scarcest demand, and then is not allowed any more."""
    n, words = serves.shape
    missed, allowed = (
        np.zeros((k + 1, words), np.int64),
        np.zeros((k + 1, servers.shape[1]), np.int64),
    )
    listed, counts = np.zeros((k + 1, n), np.int64), np.zeros(k + 1, np.int64)
    gains, top, common = np.zeros(n, np.int64), np.zeros(k + 2, np.int64), allowed[0].copy()
    for u in range(n):
        missed[0] |= serves[u]
        allowed[0, u >> 6] |= np.int64(1) << (u & 63)
    if k == 1:
        chosen[0] = _last_site(servers, missed[0], missed[1], allowed[0], common)
        return (FOUND if chosen[0] >= 0 else NONE), 1
    depth = 0
    counts[0] = _branches(
        serves, servers, missed[0], allowed[0], k, depth == 0, (listed[0], gains, top)
    )
    while depth >= 0:
        if not counts[depth]:
            depth -= 1
            continue
        counts[depth] -= 1
        chosen[depth] = u = listed[depth, counts[depth]]
        allowed[depth, u >> 6] &= ~(np.int64(1) << (u & 63))
        if depth == 0 and counts[0] % shares != share:
            continue
        left = 0
        for w in range(words):
            missed[depth + 1, w] = missed[depth, w] & ~serves[u, w]
            left |= missed[depth + 1, w]
        if not left:
            return FOUND, depth + 1
        if k - depth == 2:
            chosen[depth + 1] = _last_site(
                servers, missed[depth], serves[u], allowed[depth], common
            )
            if chosen[depth + 1] >= 0:
                return FOUND, k
            continue
        if (nodes := nodes - 1) < 0:
            return UNFINISHED, 0
        depth += 1
        for w in range(len(common)):
            allowed[depth, w] = allowed[depth - 1, w]
        room = listed[depth], gains, top
        counts[depth] = _branches(
            serves, servers, missed[depth], allowed[depth], k - depth, depth == 0, room
        )
    return NONE, 0
