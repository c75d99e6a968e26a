"""How much of Lemma 3's cap an instance needs.

For one k, that is the least, over the optimal sets of at most k, of the choices in the fullest
box. The invariant `box_load` is the most that any k needs.
"""

import numpy as np

from pardom.core.errors import InputError
from pardom.core.model.graph import Instance
from pardom.core.model.shapes import Shapes
from pardom.problems.goals import Cap, MaxCoverage
from pardom.solvers.paper.boxes import boxes_of
from pardom.verify.engine.oracles import Oracles

MAX_SHAPES = 20


def _boxes(instance: Instance) -> list[list[int]]:
    if not isinstance(instance, Shapes) or instance.n > MAX_SHAPES:
        raise InputError(f"box_load needs a family of squares or disks, of at most {MAX_SHAPES}")
    return list(boxes_of(instance).values())


def by_enumeration(instance: Instance) -> tuple[int, float]:
    """The load; and from 0 to 1, how many optimal sets of some k already go over it.

    Entry s of each array is about the subset that has the bits of s.
    """
    boxes, n = _boxes(instance), instance.n
    subsets, dominated = np.arange(1 << n, dtype=np.uint32), np.zeros(1 << n, dtype=np.uint32)
    for v, mask in enumerate(instance.graph.masks):
        dominated[1 << v : 2 << v] = dominated[: 1 << v] | mask
    fullest = np.max(
        [np.bitwise_count(subsets & sum(1 << v for v in box)) for box in boxes], axis=0
    )
    sizes, counts = np.bitwise_count(subsets), np.bitwise_count(dominated)
    best = (0, 0.0)
    for k in range(n + 1):
        # Up to γ, every optimal set of at most k has exactly k.
        of_size = np.flatnonzero(sizes == k)
        cover = counts[of_size].max()
        loads = fullest[of_size[counts[of_size] == cover]]
        best = max(best, (int(loads.min()), float(np.mean(loads > loads.min()))))
        if cover == n:
            break
    return best


def by_an_oracle(instance: Instance, oracles: Oracles) -> int:
    """The least cap that lowers no cover(k)."""
    boxes, cap = _boxes(instance), 0
    for k in range(oracles.gamma(instance) + 1):
        while True:
            capped = MaxCoverage(k, tuple(Cap(tuple(box), cap) for box in boxes))
            if oracles.best(instance, capped).value == oracles.cover(instance, k):
                break
            cap += 1
    return cap
