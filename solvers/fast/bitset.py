"""Branch and bound on bit sets, for graphs so small that any set-up would cost more."""

import math
from collections.abc import Sequence

from pardom.core.model.cover import Cover
from pardom.problems.goals import Goal
from pardom.solvers.incumbent import Update

TINY = 24
_MOST_BITS = 10_000  # a demand takes one bit for each unit of its weight


def best_k_set(masks: Sequence[int], k: int, beat: int = -1) -> tuple[int, list[int]]:
    """The most bits in a union of at most k masks, and which; (beat, []) if it is no more."""
    best: tuple[int, list[int]] = (beat, [])
    everything = 0
    for mask in masks:
        everything |= mask
    total = everything.bit_count()

    def extend(chosen: list[int], dominated: int, allowed: Sequence[int]) -> None:
        nonlocal best
        count, left = dominated.bit_count(), k - len(chosen)
        if count > best[0]:
            best = count, chosen
        if left == 1 and allowed:
            count, last = max([((dominated | masks[u]).bit_count(), u) for u in allowed])
            if count > best[0]:
                best = count, [*chosen, last]
        if left <= 1:
            return
        ranked = sorted([((masks[u] & ~dominated).bit_count(), u) for u in allowed], reverse=True)
        gains, order = [gain for gain, _ in ranked], [u for gain, u in ranked if gain]
        for place, u in enumerate(order):
            # Gains only shrink as more is dominated, so their sum bounds what is left to win.
            if min(total, count + sum(gains[place : place + left])) <= best[0]:
                return
            extend([*chosen, u], dominated | masks[u], order[place + 1 :])

    extend([], 0, range(len(masks)))
    return best


def fewest_reaching(masks: Sequence[int], target: int) -> list[int]:
    """The fewest masks whose union has `target` bits."""
    least = math.ceil(target / max([1, *map(int.bit_count, masks)]))
    sets = (best_k_set(masks, k, beat=target - 1) for k in range(least, len(masks) + 1))
    return next(chosen for count, chosen in sets if count >= target)


def accepts(cover: Cover) -> bool:
    return cover.n <= TINY and cover.total <= _MOST_BITS


def best_set(masks: Sequence[int], goal: Goal) -> list[int]:
    if goal.maximises:
        return best_k_set(masks, goal.k)[1]
    return fewest_reaching(masks, goal.target)


def optimum(cover: Cover, goal: Goal) -> Update:
    if goal.maximises:
        served, chosen = best_k_set(cover.masks, goal.k)
        return Update(chosen, served)
    chosen = fewest_reaching(cover.masks, goal.target)
    return Update(chosen, len(chosen))


def profile(neighbourhoods: Sequence[int]) -> list[int]:
    covers = [0]
    while covers[-1] < len(neighbourhoods):
        covers.append(best_k_set(neighbourhoods, len(covers), beat=covers[-1])[0])
    return covers
