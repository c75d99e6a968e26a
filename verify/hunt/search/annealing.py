"""The compiled search on graphs: walks on a whole graph or on a block, and lists of blocks."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import combinations_with_replacement, islice
from random import Random
from typing import NamedTuple

import networkx as nx
import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.model.graph import Graph
from pardom.generators import graphs
from pardom.generators.classes import DRAWN_BY
from pardom.generators.families import seeded
from pardom.solvers.kernels.bitsets import MAX_SIZE, words_of
from pardom.verify.engine.shards import Checkpointer
from pardom.verify.engine.tally import Tally
from pardom.verify.hunt.conjecture import ConjectureProperty
from pardom.verify.hunt.search import annealing_kernels as kernels
from pardom.verify.hunt.search import geng
from pardom.verify.hunt.search.annealing_kernels import (
    COPIES,
    IS_PENDING,
    SPENT,
    STEPS,
    TEMPERATURE,
    THERE,
    N,
)
from pardom.verify.hunt.search.guidance import OUTSIDE, has_a_soft_hypothesis
from pardom.verify.hunt.search.sieve import Sieve, graph_of
from pardom.verify.language.restrictions import Restrictions
from pardom.verify.language.statements import statement_of

# The best temperature lies in a narrow band that depends on the conjecture, so each walk draws one.
_TEMPERATURES = (0.03, 0.04, 0.05, 0.1, 0.25)
_ASKING_COSTS = 3_000  # in nodes of a search, what a call of Python is worth
_FUEL = 100_000
# A walk would hardly ever come upon a member of these, so it starts from one.
NARROW_CLASSES = DRAWN_BY.keys() - {"tree", "forest", "planar", "bipartite", "triangle_free"}
BLOCKS = 995  # as many as there are connected graphs on 2 to 7 vertices
_LARGEST_TIE = 30  # copies that only keep the gap are followed up to here


class Design(NamedTuple):
    """A graph as copies of a block: see `annealing_kernels`."""

    size: int
    join: int = kernels.PATH
    copies: int = 1
    port: int = 0

    @property
    def n(self) -> int:
        n = self.size * self.copies
        if self.copies == 1:
            return n
        if self.join == kernels.HUB:
            return n + 1
        if self.join == kernels.SHARED_CYCLE:
            return n - self.copies
        return n if self.join < kernels.SHARED_PATH else n - (self.copies - 1)


def designs_on(n: int, is_regular: bool) -> list[Design]:
    """Those of several copies with just n vertices."""
    joins = [kernels.CYCLE] if is_regular else range(kernels.SHARED_HUB + 1)
    shapes = ((size, copies) for size in range(4, 21) for copies in range(2, 13))
    designs = (Design(size, join, copies, 1) for size, copies in shapes for join in joins)
    return [design for design in designs if design.n == n]


def _words(graph: Graph) -> Ints:
    words = np.zeros(MAX_SIZE, np.int64)
    words[: graph.n] = words_of(graph)
    return words


def _start(rng: Random, design: Design, known: Restrictions) -> tuple[Graph, int] | None:
    """A block, and the moves that keep it in the class; None if there is none of this size."""
    size, degrees = design.size, known.degrees
    if known.is_regular:
        if not (fitting := [d for d in degrees if d < size and d * size % 2 == 0]):
            return None
        fitting = [d for d in fitting if d > 2] or fitting
        block = graphs.regular(rng, size, rng.choice([*fitting[:1] * 3, *fitting[:4]]))
        if design.copies > 1 and block.m:  # open an edge, between the two ports
            ends = block.edges[0].tolist()
            order = [*ends, *(v for v in range(size) if v not in ends)]
            block = Graph(size, block.edges[1:]).restricted(order)
        return block, kernels.KEEP_DEGREES
    if known.class_ in NARROW_CLASSES and (member := known.member(rng, size)):
        return member, kernels.KEEP_A_CLASS
    keeps_a_tree = "tree" in known.flags or (0 <= degrees.start <= 1 and rng.random() < 0.25)
    moves = kernels.KEEP_A_TREE if keeps_a_tree else kernels.ANY_EDIT
    is_sparse = keeps_a_tree or known.flags & {"bipartite", "planar"} or rng.random() < 0.6
    if is_sparse:
        return graphs.tree(rng, size), moves
    return graphs.sparse(rng, size, rng.uniform(2, 6)), moves


def _plan(design: Design, moves: int, known: Restrictions, fuel: int) -> Ints:
    flags = ("connected" in known.flags, "bipartite" in known.flags)
    return np.array([*design, moves, known.degrees.start, known.degrees.stop - 1, *flags, fuel])


def walk(
    conjecture: ConjectureProperty,
    stage: str,
    design: Design,
    steps: int,
    work: float,
    key: object,
    start: int = 0,
) -> Tally:
    """So many steps, or less if they take more than `work` nodes."""
    rng, tally = seeded(key, start), Tally()
    is_lenient = has_a_soft_hypothesis(conjecture) and rng.random() < 0.6
    known = conjecture.restrictions(design.n)
    sieve = Sieve(conjecture, stage, tally, True, is_lenient=is_lenient)
    sieve.looks_closely = True
    if (begun := _start(rng, design, known)) is None and design.copies > 1:
        begun = _start(rng, design := Design(design.n), known)
    if begun is None:
        return tally
    plan, rows = _plan(design, begun[1], known, 20 * _FUEL), np.array([_words(begun[0])] * 3)
    counters = np.array([rng.getrandbits(62), start, 0, 0, 0, 0])
    temperature = rng.choice(_TEMPERATURES)
    costs, pace = np.array([math.inf, 0, temperature]), Checkpointer(tally, sieve.flush)
    while counters[STEPS] < steps and counters[SPENT] < work and not tally.failures:
        kernels.walk(sieve.tree, plan, rows, counters, costs, sieve.stack, steps)
        if counters[kernels.PASSED_OVER]:
            tally.left_out[stage] += int(counters[kernels.PASSED_OVER])
            counters[kernels.PASSED_OVER] = 0
        if counters[IS_PENDING]:
            guide = sieve.examine(graph_of(rows[2], counters[N]))
            costs[THERE] = guide.cost + 3 * guide.pull
            costs[TEMPERATURE] = temperature * (sieve.unit or 1)
            counters[SPENT] += _ASKING_COSTS
        pace(int(counters[STEPS]))
    sieve.flush()
    return tally


@cache
def small_blocks(most: int = graphs.ATLAS_SIZE) -> list[Graph]:
    """The connected graphs, sparse ones first."""
    every = (graph for n in range(2, most + 1) for graph in graphs.every_graph(n))
    connected = (graph for graph in every if nx.is_connected(graph.to_networkx()))
    return sorted(connected, key=lambda graph: graph.m + graph.n / 2)


def _joinings(block: Graph) -> Iterator[tuple[Graph, Design]]:
    """Each choice of ports that colour refinement can tell from the others, with each join."""
    seen, whole = set(), block.to_networkx()
    for first, second in combinations_with_replacement(range(block.n), 2):
        colours = [2 * (v == first) + (v == second) for v in whole]
        for _ in range(3):
            colours = [hash((colours[v], *sorted(colours[u] for u in whole[v]))) for v in whole]
        if (mark := tuple(sorted(colours))) not in seen:
            seen.add(mark)
            ported = block.restricted([*dict.fromkeys([first, second, *whole])])
            alone = (kernels.CLIQUE, kernels.SHARED_HUB)
            paired = (kernels.SHARED_PATH, kernels.SHARED_CYCLE)
            for join in (
                kernels.PATH,
                kernels.CYCLE,
                kernels.HUB,
                *(alone if first == second else paired),
            ):
                yield ported, Design(block.n, join, 2, int(first != second))


@cache
def _blocks_within(most_degree: int) -> list[Graph]:
    """With a small degree, the blocks are few enough to be listed beyond the atlas."""
    blocks = [block for block in small_blocks() if block.degrees.max() <= most_degree]
    n, where = graphs.ATLAS_SIZE, statement_of(f"connected and max_degree <= {most_degree}")
    while len(blocks) < BLOCKS and most_degree > 2 and geng.is_installed():
        n += 1
        listed = islice(geng.graphs_on(n, Restrictions.of(where, n)), 2 * BLOCKS)
        blocks += sorted(listed, key=lambda graph: graph.m)
    return blocks[:BLOCKS]


def constructions(
    conjecture: ConjectureProperty, stage: str, places: range, start: int = 0
) -> Tally:
    """Copies of each block are added for as long as that narrows the gap."""
    blocks = _blocks_within(conjecture.restrictions(MAX_SIZE).degrees.stop - 1)
    blocks = blocks[places.start : places.stop]
    sieve, whole = Sieve(conjecture, stage, tally := Tally(), True), np.zeros(MAX_SIZE, np.int64)
    pace, plan = Checkpointer(tally, sieve.flush), np.zeros(kernels.FUEL + 1, np.int64)
    for position in range(start, len(blocks)):
        for block, design in _joinings(blocks[position]):
            words, costs, plan[: len(design)] = _words(block), [math.inf] * 2, design
            while (n := design._replace(copies=int(plan[COPIES])).n) <= MAX_SIZE:
                kernels.assemble(words, plan, whole)
                sieve.fuel = 10 * _FUEL if n > _LARGEST_TIE or costs[-1] <= 0 else _FUEL
                cost = sieve.cost_of(whole, n, sieve.fuel)
                if tally.failures:
                    return tally
                is_worse = cost > min(costs[-1] + 0.6, costs[-2]) or cost == math.inf
                is_stuck = cost >= costs[-2] and (n > _LARGEST_TIE or cost > 1)
                if is_worse or is_stuck or (cost >= OUTSIDE and len(costs) > 2):
                    break
                costs.append(cost)
                plan[COPIES] += 1
            pace(position)
    sieve.flush()
    return tally
