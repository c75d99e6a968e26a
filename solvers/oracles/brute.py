"""Try every set."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations

from pardom.core.model.cover import Cover
from pardom.core.runtime.deadlines import NEVER, Deadline
from pardom.problems.goals import Cap, Goal
from pardom.solvers.incumbent import Update

# Checks ask about one small graph many times; these sizes take milliseconds, so need no clock.
_REMEMBERED_SIZE = 32
_REMEMBERED_K = 4


def updates(cover: Cover, goal: Goal, deadline: Deadline) -> Iterator[Update]:
    if goal.caps:
        yield _best_capped(cover.masks, goal.k, goal.caps, deadline)
        return
    for k in goal.sizes(cover.n):
        if cover.weights is None:
            served, chosen = _best(cover.masks, k, deadline)
        else:
            served, chosen = _best_weighted(cover, k, deadline)
        if served >= goal.target:
            yield Update(chosen, goal.value(k, served))
            return
        yield Update(bound=k + 1)


def _weight(cover: Cover, weights: list[int], chosen: tuple[int, ...]) -> int:
    return sum(weights[d] for d in {d for u in chosen for d in cover.neighbourhoods[u]})


def _best_weighted(cover: Cover, k: int, deadline: Deadline) -> tuple[int, tuple[int, ...]]:
    weights = cover.weight_list
    best: tuple[int, tuple[int, ...]] = (-1, ())
    for chosen in combinations(range(cover.n), k):
        deadline.enforce()
        best = max(best, (_weight(cover, weights, chosen), chosen))
    return best


def _best(masks: tuple[int, ...], k: int, deadline: Deadline) -> tuple[int, tuple[int, ...]]:
    if len(masks) <= _REMEMBERED_SIZE and k <= _REMEMBERED_K:
        return _remembered(masks, k, NEVER)
    return _best_k_set(masks, k, deadline)


def _best_k_set(masks: tuple[int, ...], k: int, deadline: Deadline) -> tuple[int, tuple[int, ...]]:
    """Each choice of the first k − 1 vertices, completed by each later vertex."""
    best: tuple[int, tuple[int, ...]] = (0, ())
    everything = _union(masks, tuple(range(len(masks)))).bit_count()
    for first in combinations(range(len(masks) - 1), k - 1) if k else ():
        deadline.enforce()
        dominated, start = _union(masks, first), first[-1] + 1 if first else 0
        counts = [(dominated | mask).bit_count() for mask in masks[start:]]
        if (most := max(counts)) > best[0]:
            best = most, (*first, start + counts.index(most))
        if most == everything:
            break
    return best


_remembered = lru_cache(maxsize=64)(_best_k_set)


def _best_capped(
    masks: tuple[int, ...], k: int, caps: tuple[Cap, ...], deadline: Deadline
) -> Update:
    groups = [(set(cap.vertices), cap.most) for cap in caps]
    best: tuple[int, tuple[int, ...]] = (0, ())
    allowed = [u for u in range(len(masks)) if not any(u in g for g, c in groups if c == 0)]
    for size in range(1, k + 1):
        for chosen in combinations(allowed, size):
            deadline.enforce()
            dominated = _union(masks, chosen).bit_count()
            if dominated > best[0] and all(len(g.intersection(chosen)) <= c for g, c in groups):
                best = dominated, chosen
    return Update(best[1], best[0])


def _union(masks: tuple[int, ...], chosen: tuple[int, ...]) -> int:
    dominated = 0
    for v in chosen:
        dominated |= masks[v]
    return dominated


def every_set(cover: Cover, size: int, target: int) -> Iterator[tuple[int, ...]]:
    """Every set of `size` vertices that dominates at least `target`."""
    sets = combinations(range(cover.n), size)
    if cover.weights is None:
        masks = cover.masks
        return (chosen for chosen in sets if _union(masks, chosen).bit_count() >= target)
    weights = cover.weight_list
    return (chosen for chosen in sets if _weight(cover, weights, chosen) >= target)
