"""Dense graphs as blow-ups: each vertex of a small graph becomes a clique or an independent set."""

import math
from random import Random
from typing import NamedTuple

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled
from pardom.generators.families import seeded
from pardom.solvers.kernels.bitsets import MAX_SIZE, everyone, words_of
from pardom.verify.engine.shards import Checkpointer
from pardom.verify.engine.tally import Tally
from pardom.verify.hunt.conjecture import ConjectureProperty
from pardom.verify.hunt.search.annealing import small_blocks
from pardom.verify.hunt.search.guidance import has_a_soft_hypothesis
from pardom.verify.hunt.search.sieve import Sieve

_BASES_A_SHARD, _STEPS_A_VERTEX, _FUEL, _TEMPERATURE = 24, 40, 20_000, 0.05
# With equal gaps, a smaller graph is quicker to try.
_COST_OF_A_VERTEX = 0.002


@compiled
def blown_up(base: Ints, sizes: Ints, is_a_clique: Ints, graph: Ints) -> int:
    """Gives n, which the caller must keep to 64."""
    parts, n = np.zeros(len(sizes), np.int64), 0
    for v in range(len(sizes)):
        parts[v], n = everyone(sizes[v]) << n, n + sizes[v]
    n = 0
    for v in range(len(sizes)):
        around = parts[v] * is_a_clique[v]
        for u in range(len(sizes)):
            around |= parts[u] * (base[v] >> u & 1)
        for _ in range(sizes[v]):
            graph[n], n = around & ~(1 << n), n + 1
    return n


class _Parts(NamedTuple):
    """For each vertex of the small graph, what it becomes."""

    sizes: list[int]
    is_a_clique: list[int]


def _changed(parts: _Parts, rng: Random) -> _Parts:
    """With another kind, or more often another size, for one part or two."""
    sizes, is_a_clique = parts.sizes.copy(), parts.is_a_clique.copy()
    chosen = rng.sample(range(len(sizes)), rng.choice([1, 1, 2]))
    changes_kind = rng.random() < 0.15
    for part in chosen:
        if changes_kind:
            is_a_clique[part] ^= 1
        else:
            sizes[part] += rng.choice([-2, -1, 1, 1, 2])
    return _Parts(sizes, is_a_clique)


def anneal(
    conjecture: ConjectureProperty, stage: str, largest: int, key: object, start: int = 0
) -> Tally:
    """On the sizes and kinds of the parts, for each of some small graphs."""
    tally, graph = Tally(), np.zeros(MAX_SIZE, np.int64)
    sieve = Sieve(conjecture, stage, tally, True, _FUEL, has_a_soft_hypothesis(conjecture))
    pace, blocks = Checkpointer(tally, sieve.flush), small_blocks()
    for position in range(start, _BASES_A_SHARD):
        rng = seeded(key, position)
        order = rng.choice([3, 4, 4, 5, 5, 5, 6, 6, 7])
        fitting = [block for block in blocks if block.n == order]
        base = words_of(fitting[min(rng.randrange(len(fitting)) for _ in range(2))])
        held = _Parts(rng.choices([1, 1, 2, 3], k=order), rng.choices([0, 1], k=order))
        cost = math.inf
        for _ in range(_STEPS_A_VERTEX * order):
            tried = _changed(held, rng)
            if min(tried.sizes) < 1 or sum(tried.sizes) > largest:
                continue
            n = blown_up(base, np.array(tried.sizes), np.array(tried.is_a_clique), graph)
            own = sieve.cost_of(graph, n, _FUEL) + _COST_OF_A_VERTEX * n
            if tally.failures:
                return tally
            if own <= cost - _TEMPERATURE * math.log(1 - rng.random()):
                held, cost = tried, own
        pace(position + 1)
    sieve.flush()
    return tally
