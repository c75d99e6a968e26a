"""A named family of graphs as copies of one slice, in a row or in a ring."""

import ast
from itertools import product
from typing import NamedTuple

from pardom.core.errors import Undecided
from pardom.core.model.graph import Graph
from pardom.generators.named_graphs import PRODUCTS, graph_named, letters_in

_WIDEST = 1_000


class Slices(NamedTuple):
    """The arc (i, j, d) joins vertex i of each slice to vertex j of the slice d later.

    Each edge has both of its arcs. A fixed graph is one slice, with no arc that leaves it.
    """

    width: int
    arcs: frozenset[tuple[int, int, int]]
    is_a_ring: bool = False
    # With fewer slices than this, a ring would have loops or double edges.
    least: int = 1

    def member(self, t: int) -> Graph:
        edges = [
            (s * self.width + i, (s + d) % t * self.width + j)
            for s, (i, j, d) in product(range(t), self.arcs)
            if (d, j) > (0, i) and (self.is_a_ring or s + d < t)
        ]
        return Graph.simple(t * self.width, edges)


def _of_edges(width: int, edges: list[tuple[int, int, int]], is_a_ring: bool) -> Slices:
    arcs = frozenset([*edges, *((j, i, -d) for i, j, d in edges)])
    return Slices(width, arcs, is_a_ring, 1 + 2 * max(d for *_, d in arcs) if is_a_ring else 1)


def _product(name: str, g: Slices, h: Slices) -> Slices:
    if g.width * h.width > _WIDEST:
        raise Undecided(f"a slice has more than {_WIDEST:,} vertices")
    in_g, in_h = ([(v, v, 0) for v in range(x.width)] for x in (g, h))
    pairs = [] if name == "tensor" else [*product(g.arcs, in_h), *product(in_g, h.arcs)]
    pairs += [] if name == "cartesian" else product(g.arcs, h.arcs)
    arcs = frozenset((i * h.width + x, j * h.width + y, d + e) for (i, j, d), (x, y, e) in pairs)
    return Slices(g.width * h.width, arcs, g.is_a_ring or h.is_a_ring, max(g.least, h.least))


def slices_of(text: str) -> Slices:
    """Read a family whose letter stands once, for the length of a path, a cycle or a ring."""
    if not letters_in(text):
        graph = graph_named(text)
        return _of_edges(graph.n, [(u, v, 0) for u, v in graph.edges.tolist()], False)
    call = ast.parse(text.strip(), mode="eval").body
    assert isinstance(call, ast.Call)
    name, arguments = ast.unparse(call.func), list(map(ast.unparse, call.args))
    if name in ("grid", "torus"):
        factor = "path" if name == "grid" else "cycle"
        name, arguments = "cartesian", [f"{factor}({x})" for x in arguments]
    varying = [x for x in arguments if x.isidentifier() and letters_in(f"path({x})")]
    if name in PRODUCTS and sum(bool(letters_in(x)) for x in arguments) == 1:
        made, *others = map(slices_of, arguments)
        for other in others:
            made = _product(name, made, other)
        return made
    if varying == arguments[:1] and not letters_in(f"path({', '.join(arguments[1:])})"):
        if name in ("path", "cycle"):
            return _of_edges(1, [(0, 0, 1)], name == "cycle")
        if name == "circulant":
            return _of_edges(1, [(0, 0, d) for d in ast.literal_eval(call.args[1])], True)
        if name == "generalized_petersen":
            return _of_edges(2, [(0, 1, 0), (0, 0, 1), (1, 1, int(arguments[1]))], True)
    raise Undecided(f"{text} does not grow by repeating one slice")
