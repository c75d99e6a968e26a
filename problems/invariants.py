"""The names in statements that are no optimum of a problem, each with its plain definition."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import lru_cache
from itertools import accumulate, combinations
from typing import Any, Literal

import networkx as nx

from pardom.core.errors import Undefined
from pardom.problems.counting import labellings_by_cost
from pardom.problems.domination import DOMINATION

ISOLATED = "a graph with an isolated vertex: add `min_degree >= 1` to --where"
DISCONNECTED = "a disconnected graph: add `connected` to --where"


@dataclass(frozen=True)
class Invariant:
    """`reference` takes a networkx graph on 0 … n − 1 and any parameters. None means undefined."""

    name: str
    definition: str
    reference: Callable[..., Any] | None = None
    _: KW_ONLY
    kind: Literal["number", "statement", "sequence", "real"] = "number"
    symbol: str = ""
    # Whether it counts something, and so is 0 on the graph with no vertex.
    is_a_count: bool = False
    # Where it is undefined, and how to exclude that.
    unless: str = "some graph"
    parameter_names: tuple[str, ...] = ()
    # In place of a reference: a function of one that gives other values, and of the parameters.
    derived: Callable[..., Any] | None = None
    # Or for an invariant of shapes, the module that has `by_enumeration` and `by_an_oracle`.
    module: str = ""


def _degrees(graph: Any) -> list[int]:
    return sorted((degree for _, degree in graph.degree), reverse=True)


def _annihilation(graph: Any) -> int:
    size = graph.size()
    return sum(total <= size for total in accumulate(_degrees(graph)[::-1]))


def _residue(graph: Any) -> int:
    left = _degrees(graph)
    while first := left[0]:
        left = sorted([d - 1 for d in left[1 : first + 1]] + left[first + 1 :], reverse=True)
    return len(left)


def _triangles(graph: Any) -> int:
    return sum(len({*graph[u]} & {*graph[v]}) for u, v in graph.edges) // 3


def _is_claw_free(graph: Any) -> bool:
    trios = (trio for v in graph for trio in combinations(graph[v], 3))
    return all(any(graph.has_edge(*pair) for pair in combinations(trio, 2)) for trio in trios)


def _is_outerplanar(graph: Any) -> bool:
    """A graph is outerplanar if it stays planar with a new vertex that is joined to all."""
    return bool(nx.is_planar(nx.Graph([*graph.edges, *(("apex", v) for v in graph)])))


def _blocks(graph: Any) -> list[tuple[int, int]]:
    """Return the order and the size of each."""
    blocks = map(graph.subgraph, nx.biconnected_components(graph))
    return [(len(block), block.size()) for block in blocks]


@lru_cache(16)
def _domination_polynomial(n: int, edges: tuple[tuple[int, int], ...]) -> Counter[Any]:
    graph: Any = nx.empty_graph(n)
    graph.add_edges_from(edges)
    return labellings_by_cost(graph, DOMINATION)


def _dominating_sets(graph: Any, k: Any) -> int:
    return _domination_polynomial(len(graph), tuple(graph.edges))[k]


def _girth(graph: Any) -> int | None:
    return None if (length := nx.girth(graph)) == math.inf else int(length)


def _defect(value_of: Callable[..., Any], r: Any) -> Any:
    if not 0 <= r <= (gamma := value_of("gamma")) or r != int(r):
        raise Undefined(f"defect({r}) is undefined when γ = {gamma}: r is whole, from 0 to γ")
    return value_of("n") - value_of("cover", gamma - int(r))


def _count(
    name: str, definition: str, reference: Callable[[Any], int], symbol: str = ""
) -> Invariant:
    return Invariant(name, definition, reference, symbol=symbol, is_a_count=True)


def _class(name: str, definition: str, reference: Callable[[Any], bool]) -> Invariant:
    return Invariant(name, definition, reference, kind="statement")


def _distance(name: str, definition: str, of_connected: Callable[[Any], Any]) -> Invariant:
    def reference(graph: Any) -> Any:
        return of_connected(graph) if nx.is_connected(graph) else None

    return Invariant(name, definition, reference, unless=DISCONNECTED)


_ALL = (
    Invariant(
        "defect",
        "the domination defect: the fewest vertices that γ − r vertices miss",
        derived=_defect,
        parameter_names=("r",),
    ),
    _count("n", "the order: the number of vertices", len),
    _count("m", "the size: the number of edges", nx.number_of_edges),
    Invariant("min_degree", "the minimum degree", lambda graph: _degrees(graph)[-1], symbol="δ"),
    Invariant("max_degree", "the maximum degree", lambda graph: _degrees(graph)[0], symbol="Δ"),
    Invariant("degrees", "the degree sequence, greatest first", _degrees, kind="sequence"),
    _count("leaves", "the number of vertices of degree 1", lambda graph: _degrees(graph).count(1)),
    _count(
        "supports",
        "the number of vertices that have a leaf as a neighbour",
        lambda graph: len({u for v, degree in graph.degree if degree == 1 for u in graph[v]}),
    ),
    _count(
        "annihilation",
        "the annihilation number: the most degrees that add up to at most m",
        _annihilation,
    ),
    _count("residue", "the number of zeros that the Havel–Hakimi process leaves", _residue),
    _count("triangles", "the number of triangles", _triangles),
    Invariant(
        "girth",
        "the length of a shortest cycle",
        _girth,
        unless="a forest: add `not forest` to --where",
    ),
    Invariant(
        "connectivity",
        "the connectivity: the fewest vertices whose removal disconnects it, or leaves one vertex",
        lambda graph: nx.node_connectivity(graph) if len(graph) > 1 else 0,
        symbol="κ",
    ),
    Invariant(
        "edge_connectivity",
        "the edge connectivity: the fewest edges whose removal disconnects it; 0 for one vertex",
        lambda graph: nx.edge_connectivity(graph) if len(graph) > 1 else 0,
        symbol="κ′",
    ),
    Invariant(
        "dominating_sets",
        "the number of dominating sets of k vertices: a coefficient of the domination polynomial",
        _dominating_sets,
        symbol="d_k",
        parameter_names=("k",),
    ),
    _distance("radius", "the least eccentricity", nx.radius),
    _distance("diameter", "the greatest distance", nx.diameter),
    # Each evaluator has its own arithmetic for irrational numbers, and so its own method.
    Invariant(
        "spectral_radius",
        "the spectral radius: the largest eigenvalue of the adjacency matrix",
        symbol="λ_1",
        kind="real",
    ),
    Invariant(
        "box_load",
        "how much of Lemma 3's cap a layout of shapes needs",
        module="pardom.verify.paper.box_load",
    ),
    _class("regular", "all degrees are equal", nx.is_regular),
    _class("cubic", "all degrees are 3", lambda graph: set(_degrees(graph)) == {3}),
    _class("connected", "a path joins each two vertices", nx.is_connected),
    _class("tree", "it is connected and has no cycle", nx.is_tree),
    _class("forest", "it has no cycle", nx.is_forest),
    _class(
        "unicyclic",
        "it is connected and has exactly one cycle",
        lambda graph: graph.size() == len(graph) and nx.is_connected(graph),
    ),
    _class(
        "maximal_outerplanar",
        "it is a triangulated polygon, an edge or a single vertex",
        lambda graph: graph.size() == max(0, 2 * len(graph) - 3) and _is_outerplanar(graph),
    ),
    _class("outerplanar", "it is planar, with all vertices on the outer face", _is_outerplanar),
    _class(
        "cactus",
        "it is connected, and no edge is on two cycles",
        lambda graph: nx.is_connected(graph) and all(m <= n for n, m in _blocks(graph)),
    ),
    _class(
        "block_graph",
        "each of its blocks is a clique; it need not be connected",
        lambda graph: all(m == math.comb(n, 2) for n, m in _blocks(graph)),
    ),
    _class("bipartite", "it has no odd cycle", nx.is_bipartite),
    _class("chordal", "each cycle of four or more vertices has a chord", nx.is_chordal),
    _class(
        "split",
        "a clique and an independent set hold all vertices",
        lambda graph: nx.is_chordal(graph) and nx.is_chordal(nx.complement(graph)),
    ),
    _class(
        "interval",
        "it is the intersection graph of some intervals",
        lambda graph: nx.is_chordal(graph) and nx.is_at_free(graph),
    ),
    _class("planar", "it can be drawn with no crossing", nx.is_planar),
    _class("claw_free", "no vertex has three independent neighbours", _is_claw_free),
    _class("triangle_free", "it has no triangle", lambda graph: not _triangles(graph)),
)
INVARIANTS = {each.name: each for each in _ALL}
