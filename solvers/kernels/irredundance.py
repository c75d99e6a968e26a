"""The smallest maximal irredundant set."""

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, lowest
from pardom.solvers.kernels.bitsets import TOO_HARD
from pardom.solvers.kernels.calls import accelerator
from pardom.solvers.kernels.edits import as_a_word, next_subset


@compiled
def _is_irredundant(adjacent: Ints, chosen: int) -> bool:
    once, twice, rest = 0, 0, chosen
    while rest:
        reach = adjacent[lowest(rest)] | rest & -rest
        once, twice, rest = once | reach, twice | once & reach, rest & (rest - 1)
    while chosen and (adjacent[lowest(chosen)] | chosen & -chosen) & ~twice:
        chosen &= chosen - 1
    return not chosen


@accelerator("irredundance")
def irredundance(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    for size in range(1, n):
        places, has_more = np.arange(size), True
        while has_more:
            chosen = as_a_word(places)
            is_maximal = _is_irredundant(adjacent, chosen)
            for v in range(n):
                if is_maximal and not chosen >> v & 1:
                    is_maximal = not _is_irredundant(adjacent, chosen | 1 << v)
            if is_maximal:
                return size
            fuel[0] -= 1
            if fuel[0] < 0:
                return TOO_HARD
            has_more = next_subset(places, n)
    return n
