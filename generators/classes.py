"""Random members of the classes that a hypothesis can name, each built by its own operations."""

from collections.abc import Callable
from functools import partial
from itertools import combinations, pairwise
from random import Random

import networkx as nx

from pardom.core.model.graph import Graph
from pardom.generators import graphs, intervals


def unicyclic(rng: Random, n: int) -> Graph:
    """Hang vertices on a cycle."""
    length = rng.randint(min(3, n), n)
    cycle = pairwise([*range(length), 0])
    return Graph.simple(n, [*cycle, *((rng.randrange(v), v) for v in range(length, n))])


def _from_blocks(rng: Random, n: int, are_cliques: bool) -> Graph:
    """Hang cliques, or else edges and cycles, each on one earlier vertex."""
    edges, made, largest = list[tuple[int, int]](), 1, rng.choice([2, 3, 5, 8])
    while made < n:
        new = min(rng.randint(1, largest), n - made)
        block = [rng.randrange(made), *range(made, made + new)]
        edges += combinations(block, 2) if are_cliques else pairwise([*block, block[0]])
        made += new
    return Graph.simple(n, edges)


def _triangulated(rng: Random, n: int, corners: int) -> Graph:
    """Join each new vertex to the `corners` of an outer edge, or of a face."""
    faces = [tuple(range(min(corners, n)))] * 2
    edges = list(combinations(faces[0], 2))
    for v in range(corners, n):
        face = faces.pop(rng.choice([-1, rng.randrange(len(faces))]))
        edges += [(u, v) for u in face]
        faces += [(*rest, v) for rest in combinations(face, corners - 1)]
    return Graph.simple(n, edges)


def _thinned(rng: Random, n: int, corners: int) -> Graph:
    kept = rng.choice([0.6, 0.8, 0.9, 1])
    return Graph(
        n, [x for x in _triangulated(rng, n, corners).sorted_edges() if rng.random() < kept]
    )


def chordal(rng: Random, n: int) -> Graph:
    """Join each new vertex to a part of a clique."""
    cliques, kept = [[0]], rng.uniform(0.3, 0.95)
    for v in range(1, n):
        *others, last = rng.choice(cliques)
        cliques.append([*(u for u in others if rng.random() < kept), last, v])
    return Graph.simple(n, [(u, clique[-1]) for clique in cliques for u in clique])


def _two_sided(rng: Random, n: int, has_a_clique: bool) -> Graph:
    side = rng.randint(max(1, n // 4), max(1, n // 2))
    edges = list(combinations(range(side), 2)) if has_a_clique else []
    most = rng.choice([2, 3, 4, side])
    for v in range(side, n):
        edges += [(u, v) for u in rng.sample(range(side), rng.randint(1, min(most, side)))]
    return Graph.simple(n, edges)


def line_graph(rng: Random, n: int) -> Graph:
    order = rng.randint(next(k for k in range(2, n + 2) if k * (k - 1) // 2 >= n), n + 1)
    root = nx.gnm_random_graph(order, n, seed=rng)
    return Graph(n, Graph.from_networkx(nx.line_graph(root)).edges)


def _interval_graph(rng: Random, n: int) -> Graph:
    return intervals.intervals(rng, n).graph


# The narrowest come first. A class that has no such operations is drawn from a subclass.
DRAWN_BY: dict[str, Callable[[Random, int], Graph]] = {
    "tree": graphs.tree,
    "forest": graphs.tree,
    "unicyclic": unicyclic,
    "maximal_outerplanar": partial(_triangulated, corners=2),
    "cactus": partial(_from_blocks, are_cliques=False),
    "block_graph": partial(_from_blocks, are_cliques=True),
    "outerplanar": partial(_thinned, corners=2),
    "split": partial(_two_sided, has_a_clique=True),
    "interval": _interval_graph,
    "chordal": chordal,
    "claw_free": line_graph,
    "planar": partial(_thinned, corners=3),
    "bipartite": partial(_two_sided, has_a_clique=False),
    "triangle_free": partial(_two_sided, has_a_clique=False),
}


def with_degrees_in(rng: Random, n: int, degrees: range) -> Graph:
    """Add edges to a tree, at each vertex that has too few, and to others that have room."""
    graph = (graphs.path(n) if degrees.stop < n else graphs.tree(rng, n)).to_networkx()
    for v in rng.sample(range(n), n):
        while len(graph[v]) < degrees.start:
            free = [u for u in nx.non_neighbors(graph, v) if len(graph[u]) + 1 < degrees.stop]
            if not free:
                break
            graph.add_edge(v, min(rng.choices(sorted(free), k=3), key=graph.degree))
    return Graph(n, Graph.from_networkx(graph).edges)
