"""The last two or three sites, by counting on bit sets.

`bits[w, u]` is word w of what site u serves. A site's *gain* is how many missed demands it serves.
"""

from typing import Any, NamedTuple

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, compiled_borrowing, popcount

NONE, FOUND, GIVEN_UP = range(3)
_MOST_SCANS = 100


class Counts(NamedTuple):
    """Arrays that every count reuses: to sort the sites by gain, and then to find a pair."""

    sorted_bits: Ints
    gains: Ints
    order: Ints
    ends: Ints
    after_one: Ints
    pair_gains: Ints
    lacking: Ints
    after_two: Ints


@compiled
def new_counts(size: int) -> Counts:
    numbers, missed = np.zeros((5, size + 1), np.int64), np.zeros((2, size // 64 + 1), np.int64)
    sorted_bits = np.zeros((size // 64 + 1, size), np.int64)
    gains, order, ends = numbers[0], numbers[1], numbers[2]
    return Counts(sorted_bits, gains, order, ends, missed[0], numbers[3], numbers[4], missed[1])


@compiled_borrowing
def leave_missed(bits: Ints, u: int, missed: Ints, rest: Ints) -> None:
    for w in range(len(missed)):
        rest[w] = missed[w] & ~bits[w, u]


@compiled_borrowing
def _size_of(words: Ints) -> int:
    size = 0
    for word in words:
        size += popcount(word)
    return size


@compiled_borrowing
def _count_gains(bits: Ints, start: int, stop: int, missed: Ints, gains: Ints) -> int:
    """Of the sites in this range. Gives the greatest."""
    sites, most = range(np.uint64(start), np.uint64(stop)), 0
    for u in sites:
        gains[u] = 0
    for w, word in enumerate(missed):
        for u in sites:
            gains[u] += popcount(word & bits[w, u])
    for u in sites:
        most = max(most, gains[u])
    return most


@compiled_borrowing
def _serving(bits: Ints, count: int, missed: Ints, lacking: Ints) -> int:
    """A site that serves all that is missed, or −1. Mostly the first word rules out every site."""
    for w, word in enumerate(missed):
        is_any_left = False
        for u in range(count):
            lacking[u] = (lacking[u] if w else 0) | word & ~bits[w, u]
            is_any_left |= lacking[u] == 0
        if not is_any_left:
            return -1
    u = 0
    while lacking[u]:
        u += 1
    return u


@compiled_borrowing
def _by_falling_gain(gains: Ints, least: int, top: int, order: Ints, ends: Ints) -> None:
    """A counting sort of the sites that gain at least so much. Then `ends[g]` gain g or more."""
    for gain in range(least, top + 1):
        ends[gain] = 0
    for gain in gains:
        ends[np.uint64(gain)] += 1
    before = 0
    for gain in range(top, least - 1, -1):
        ends[gain], before = before, before + ends[gain]
    for u, gain in enumerate(gains):
        if gain >= least:
            order[ends[gain]], ends[gain] = u, ends[gain] + 1


@compiled_borrowing
def _pair(likely: Any, bits: Ints, count: int, missed: Ints, counts: Counts, chosen: Ints) -> int:
    """Find a likely site that serves half of what is missed, and scan for one that serves the rest.

    `likely` has some bit sets, and a range of them. Gives −1 if two are `chosen`, or else how many
    scans it took.
    """
    (own_bits, start, stop), gains, lacking = likely, counts.pair_gains, counts.lacking
    half, rest, scans = (_size_of(missed) + 1) // 2, counts.after_two[: len(missed)], 0
    if _count_gains(own_bits, start, stop, missed, gains) >= half:
        for u in range(start, stop):
            if gains[u] >= half:
                leave_missed(own_bits, u, missed, rest)
                chosen[0], chosen[1], scans = u, _serving(bits, count, rest, lacking), scans + 1
                if chosen[1] >= 0:
                    return -1
    return scans


@compiled_borrowing
def two_more(bits: Ints, count: int, missed: Ints, counts: Counts, chosen: Ints) -> int:
    """Do two of the first `count` sites, or one twice, serve what is missed?"""
    if not _size_of(missed):  # fewer will do
        return GIVEN_UP
    return FOUND if _pair((bits, 0, count), bits, count, missed, counts, chosen) < 0 else NONE


@compiled_borrowing
def three_more(bits: Ints, count: int, missed: Ints, counts: Counts, chosen: Ints) -> int:
    """The best of three serves a third of what is missed, and the others come after it by gain.

    After too many scans it gives up, since weights then do better.
    """
    sorted_bits, gains, order, ends = counts.sorted_bits, counts.gains, counts.order, counts.ends
    rest, wanted, scans = counts.after_one[: len(missed)], _size_of(missed), 0
    if not wanted:
        return GIVEN_UP
    top = _count_gains(bits, 0, count, missed, gains)
    if 3 * top < wanted:
        return NONE
    least, third = (wanted - top + 1) // 2, (wanted + 2) // 3
    _by_falling_gain(gains[:count], least, top, order, ends)
    for w in range(len(missed)):
        for i in range(ends[least]):
            sorted_bits[w, i] = bits[w, np.uint64(order[i])]
    for first in range(ends[third]):
        leave_missed(sorted_bits, first, missed, rest)
        likely = sorted_bits, first, ends[(_size_of(rest) + 1) // 2]
        more = _pair(likely, bits, count, rest, counts, chosen)
        if more < 0:
            chosen[0], chosen[2] = order[chosen[0]], order[first]
            return FOUND
        scans += more
        if scans > _MOST_SCANS:
            return GIVEN_UP
    return NONE
