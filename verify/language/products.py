"""The products of two graphs G and H. The vertex (g, h) has the number g · |H| + h."""

from collections.abc import Callable

import numpy as np

from pardom.core.errors import TooLarge
from pardom.core.model.exact import Ints
from pardom.core.model.graph import Graph

_MOST_EDGES = 5_000_000


def _copies(graph: Graph, count: int) -> Ints:
    return (graph.edges + graph.n * np.arange(count)[:, None, None]).reshape(-1, 2)


def _all_pairs(a: int, b: int) -> Ints:
    return np.column_stack(np.divmod(np.arange(a * b), max(1, b)))


def _across(g: Graph, h: Graph, pairs: Ints) -> Ints:
    """For each edge uv of G and each of the pairs (a, b), the edge from (u, a) to (v, b)."""
    if g.m * len(pairs) > _MOST_EDGES:
        raise TooLarge(f"the product has more than {_MOST_EDGES:,} edges")
    return (g.edges[:, None] * h.n + pairs).reshape(-1, 2)


def _graph(n: int, *edges: Ints) -> Graph:
    return Graph(n, np.concatenate(edges))


def cartesian(g: Graph, h: Graph) -> Graph:
    return _graph(
        g.n * h.n, _copies(h, g.n), _across(g, h, np.arange(h.n).repeat(2).reshape(-1, 2))
    )


def tensor(g: Graph, h: Graph) -> Graph:
    return _graph(g.n * h.n, _across(g, h, h.edges), _across(g, h, h.edges[:, ::-1]))


def strong(g: Graph, h: Graph) -> Graph:
    return _graph(g.n * h.n, cartesian(g, h).edges, tensor(g, h).edges)


def lexicographic(g: Graph, h: Graph) -> Graph:
    return _graph(g.n * h.n, _copies(h, g.n), _across(g, h, _all_pairs(h.n, h.n)))


def corona(g: Graph, h: Graph) -> Graph:
    """The vertices of G come first, and then the copy of H for each."""
    in_copies = np.arange(g.n * h.n)
    spokes = np.column_stack((in_copies // h.n, g.n + in_copies))
    return _graph(g.n + g.n * h.n, g.edges, g.n + _copies(h, g.n), spokes)


def join(g: Graph, h: Graph) -> Graph:
    return _graph(g.n + h.n, g.edges, g.n + h.edges, _all_pairs(g.n, h.n) + np.array([0, g.n]))


MADE_FROM_A_PAIR: dict[str, Callable[[Graph, Graph], Graph]] = {
    "G": lambda g, _: g,
    "H": lambda _, h: h,
    **{each.__name__: each for each in (cartesian, strong, tensor, lexicographic, corona, join)},
}
