"""Trying the stock of known graphs, and families that grow from small parts."""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import count, permutations

import numpy as np

from pardom.core.model.exact import Bools
from pardom.core.model.graph import Graph
from pardom.generators import matrices as m
from pardom.generators.families import seeded
from pardom.generators.graphs import every_tree
from pardom.generators.stock import stock
from pardom.solvers.kernels.bitsets import MAX_SIZE
from pardom.verify.engine.shards import Checkpointer
from pardom.verify.engine.tally import Tally
from pardom.verify.engine.verdicts import SEARCH
from pardom.verify.hunt.conjecture import ConjectureProperty
from pardom.verify.hunt.search.annealing import small_blocks
from pardom.verify.hunt.search.guidance import OUTSIDE
from pardom.verify.hunt.search.sieve import Sieve

# It yields ever larger graphs.
Growing = Callable[[], Iterator[Bools]]

STOCK_PARTS, _FAMILIES_A_SHARD = 12, 60
_FUEL_FOR_A_FAMILY = 50_000
_CORES: list[Callable[[int], Bools]] = [
    m.complete,
    m.cycle,
    lambda t: m.multipartite(1, t - 1),
    lambda t: m.multipartite(t // 2, t - t // 2),
]


def _cost_of(sieve: Sieve, matrix: Bools, fuel: int) -> float:
    """A graph whose degrees the hypothesis rules out is not looked at."""
    n, conjecture = len(matrix), sieve.conjecture
    degrees, known = matrix.sum(axis=1), sieve.restrictions(n)
    is_regular = degrees.min() == degrees.max()
    fits = degrees.min() in known.degrees and degrees.max() in known.degrees
    if n not in conjecture.sizes or not fits or (known.is_regular and not is_regular):
        return OUTSIDE
    if n > MAX_SIZE:
        return sieve.examine(m.as_graph(matrix)).cost
    return sieve.cost_of(np.bitwise_or.reduce(matrix << np.arange(n), axis=1), n, fuel)


def from_the_stock(
    conjecture: ConjectureProperty, part: int, parts: int, fuel: int | None, start: int = 0
) -> Tally:
    """Each part is a range of sizes. With `fuel`, a graph that takes more than that is left out."""
    sieve, matrices = Sieve(conjecture, SEARCH, tally := Tally(), True, fuel), stock()
    pace = Checkpointer(tally, sieve.flush)
    own = matrices[part * len(matrices) // parts : (part + 1) * len(matrices) // parts]
    for position, matrix in enumerate(own[start:], start + 1):
        if len(matrix) <= MAX_SIZE or not fuel:
            _cost_of(sieve, matrix, fuel or 20 * _FUEL_FOR_A_FAMILY)
        if tally.failures:
            return tally
        pace(position)
    sieve.flush()
    return tally


def _with_one_large_part(base: Bools, is_a_clique: bool) -> Iterator[Bools]:
    """The vertex 0 becomes a clique, or an independent set."""
    room = MAX_SIZE - len(base) + 1
    for size in (2, 4, 7, 11, 16, 24, 36, room):
        kept = [0] * size + list(range(1, len(base)))
        matrix = base[np.ix_(kept, kept)]
        matrix[:size, :size] = m.complete(size) & is_a_clique
        yield matrix


def _on_growing_cores(
    make: Callable[[Bools, Bools], Bools], core: Callable[[int], Bools], part: Bools
) -> Iterator[Bools]:
    for t in count(2):
        if len(matrix := make(core(t), part)) > MAX_SIZE:
            return
        yield matrix


def _with_terminals(blocks: list[Graph], terminals: int) -> Iterator[Bools]:
    """Yield each block with each different choice of its first vertices."""
    for block in blocks:
        matrix, seen = m.matrix_of(block), set()
        walks = np.linalg.matrix_power(matrix + np.eye(block.n, dtype=int), block.n)
        for first in permutations(range(block.n), terminals):
            mark = tuple(sorted(tuple(sorted(walks[v].tolist())) for v in first))
            if (mark := (*mark, walks[first[0], first[-1]])) not in seen:
                seen.add(mark)
                order = [*first, *(v for v in range(block.n) if v not in first)]
                yield matrix[np.ix_(order, order)]


@cache
def _families() -> list[Growing]:
    """Those whose part has the fewest edges come first, and among equals the kinds are mixed."""
    sized: list[tuple[int, Growing]] = []
    larger_trees = [tree for n in (7, 8, 9) for tree in every_tree(n)]
    for base in _with_terminals([*small_blocks(6), *larger_trees], 1):
        sized += [(base.sum(), partial(_with_one_large_part, base, kind)) for kind in (True, False)]
    for make, terminals in ((m.rooted_product, 1), (m.with_edges_replaced, 2)):
        for part in _with_terminals(small_blocks(5), terminals):
            sized += [(part.sum(), partial(_on_growing_cores, make, x, part)) for x in _CORES]
    seeded("families").shuffle(sized)
    return [family for _, family in sorted(sized, key=lambda each: each[0])]


def family_shards() -> int:
    return math.ceil(len(_families()) / _FAMILIES_A_SHARD)


def along_families(conjecture: ConjectureProperty, number: int, start: int = 0) -> Tally:
    """Follow each family for as long as its members come nearer to a counterexample."""
    sieve = Sieve(conjecture, SEARCH, tally := Tally(), True, _FUEL_FOR_A_FAMILY)
    pace = Checkpointer(tally, sieve.flush)
    own = _families()[number * _FAMILIES_A_SHARD :][:_FAMILIES_A_SHARD]
    for position, family in enumerate(own[start:], start + 1):
        costs: list[float] = []
        for matrix in family():
            costs.append(_cost_of(sieve, matrix, _FUEL_FOR_A_FAMILY))
            if tally.failures:
                return tally
            if len(costs) > 3 and costs[-1] >= costs[-3] and costs[-2] >= costs[-4]:
                break
        pace(position)
    sieve.flush()
    return tally
