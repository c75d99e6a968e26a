"""A piece is a connected graph with up to three dangling edges, its legs. Its table says what an
invariant costs inside it, for each choice of the states at its legs."""

from collections.abc import Iterator
from contextlib import closing
from functools import cache, lru_cache, partial
from itertools import chain, combinations_with_replacement, islice, product
from typing import NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from pardom.core.formats.graphs import graph6
from pardom.core.model.graph import Graph
from pardom.generators import graphs
from pardom.solvers.local.half_edges import HalfEdgeRule
from pardom.verify.hunt.search import geng

MOST_LEGS = 3
IMPOSSIBLE = 10_000
_MOST_ENTRIES = 4_000_000
_ENOUGH_SEEDS, _ENOUGH_IRREGULAR_SEEDS, _MOST_LISTED, _LARGEST_SEED = 50, 250, 3_000, 16


class GraphClass(NamedTuple):
    """What every piece, and so every graph that is glued from them, keeps to."""

    degrees: range
    girth: int = 3
    is_bipartite: bool = False
    # With 2, no piece has one leg and none hangs on a bridge, so a glued graph has no bridge.
    fewest_legs: int = 1

    def allows(self, graph: Graph) -> bool:
        plain = graph.to_networkx()
        if self.girth > 3 and nx.girth(plain) < self.girth:
            return False
        return nx.is_connected(plain) and (not self.is_bipartite or nx.is_bipartite(plain))


def is_well_attached(piece: "Piece", wanted: GraphClass) -> bool:
    """Say whether it has no bridge, and no cut vertex, once its legs meet outside."""
    if wanted.fewest_legs == 1:
        return True
    closed = piece.graph.to_networkx()
    for place, v in enumerate(piece.legs):
        nx.add_path(closed, [v, ("leg", place), "outside"])
    return bool(nx.is_biconnected(closed))


class Piece(NamedTuple):
    """`legs` has the vertex at which each dangling edge starts."""

    graph: Graph
    legs: tuple[int, ...]


@lru_cache(256)
def _at_a_vertex(rule: HalfEdgeRule, degree: int) -> NDArray[np.int16]:
    costs = map(rule.cost, product(range(len(rule.partners)), repeat=degree))
    listed = [IMPOSSIBLE if cost is None else cost for cost in costs]
    return np.array(listed, np.int16).reshape([len(rule.partners)] * degree)


def table_of(piece: Piece, rule: HalfEdgeRule) -> NDArray[np.int16] | None:
    """Add vertex after vertex, by min-plus products. None, if too many edges are open at once.

    The first leg's state is the last digit of a position in the table.
    """
    graph, states = piece.graph.to_networkx(), len(rule.partners)
    table, added = np.zeros((), np.int16), set[int]()
    # The open ends, one for each axis of the table: an edge as (inner, outer), or a leg's number.
    axes: list[object] = []
    while len(added) < len(graph):
        v = min(
            graph.nodes - added,
            key=lambda v: (
                len(graph[v]) - 2 * len(added & {*graph[v]}) + 99 * added.isdisjoint(graph[v])
            ),
        )
        closing_now = [(u, v) for u in graph[v] if u in added]
        opening: list[object] = [(v, u) for u in graph[v] if u not in added]
        opening += [number for number, start in enumerate(piece.legs) if start == v]
        staying = [end for end in axes if end not in closing_now]
        if states ** (len(axes) + len(opening)) > _MOST_ENTRIES:
            return None
        own = _at_a_vertex(rule, len(closing_now) + len(opening))
        for axis in range(len(closing_now)):
            own = own.take(rule.partners, axis)
        table = table.transpose([axes.index(end) for end in [*closing_now, *staying]])
        shared = states ** len(closing_now)
        sums = table.reshape(shared, -1, 1) + own.reshape(shared, 1, -1)
        axes = [*staying, *opening]
        table = sums.min(axis=0).reshape([states] * len(axes))
        table = np.where(table > IMPOSSIBLE // 2, np.int16(IMPOSSIBLE), table)
        added.add(v)
    ordered = table.transpose([axes.index(leg) for leg in range(len(piece.legs))][::-1])
    return ordered.ravel()


def _connected_graphs(n: int, degrees: range, girth: int, is_bipartite: bool) -> Iterator[Graph]:
    """With few enough edges missing that legs can make up for them."""
    least = max(n - 1, (degrees[0] * n - MOST_LEGS + 1) // 2)
    if n <= graphs.ATLAS_SIZE:
        yield from (
            x for x in graphs.every_graph(n) if x.m >= least and max(x.degrees) <= degrees[-1]
        )
    elif geng.is_installed() and least <= (most := (degrees[-1] * n - 1) // 2):
        switches = "-cq" + "t" * (girth > 3) + "f" * (girth > 4) + "b" * is_bipartite
        bounds = [f"-d{max(1, degrees[0] - 2)}", f"-D{degrees[-1]}", str(n), f"{least}:{most}"]
        with closing(geng.blocks([switches, *bounds])) as blocks:
            lines = chain.from_iterable(map(bytes.splitlines, blocks))
            yield from map(graph6.decode, islice(lines, _MOST_LISTED))


@cache
def seeds_in(wanted: GraphClass) -> list[Piece]:
    """All of the smallest pieces."""
    degrees, seeds = wanted.degrees, list[Piece]()
    fits = partial(is_well_attached, wanted=wanted)
    enough = _ENOUGH_SEEDS if len(degrees) == 1 else _ENOUGH_IRREGULAR_SEEDS
    for n in range(1, _LARGEST_SEED + 1):
        for graph in filter(wanted.allows, _connected_graphs(n, *wanted[:3])):
            own = graph.degrees.tolist()
            with_room = [v for v in range(n) if own[v] < degrees[-1]]
            for count in range(1, MOST_LEGS + 1):
                for legs in combinations_with_replacement(with_room, count):
                    if all(own[v] + legs.count(v) in degrees for v in range(n)):
                        seeds += filter(fits, [Piece(graph, legs)])
        if len(seeds) >= enough:
            break
    return seeds[: 4 * enough]
