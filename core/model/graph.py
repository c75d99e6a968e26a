"""Instances, and the plain graph that each of them stands for."""

from __future__ import annotations

import warnings
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any, ClassVar, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pardom.core.errors import InputError, InputWarning
from pardom.core.model.exact import Bools, Ints
from pardom.core.model.limits import MAX_VERTICES, require_within
from pardom.core.model.matrices import Adjacency, is_matrix
from pardom.core.model.other_libraries import as_networkx

if TYPE_CHECKING:
    import networkx as nx


Vertices: TypeAlias = Sequence[int] | Ints
Names: TypeAlias = Sequence[Hashable]

# What the public functions take as an instance.
InstanceLike: TypeAlias = "nx.Graph[Any] | Instance | NDArray[Any]"

# In a networkx graph's `graph` dict, how many loops its file had.
DROPPED_LOOPS = "dropped_loops"

_MANY_EDGES = 100_000  # from here, sorting beats a loop
_FEW_VERTICES = 64  # up to here, a loop beats numpy


class Instance(ABC):
    """Something to dominate. Its vertices are 0 … n − 1; `names` is what a file called them."""

    kind: ClassVar[str]
    n: int
    names: Names | None = None
    # The index of the pandas object that it was made from, by which weights find their rows.
    row_index: Any = None

    @property
    @abstractmethod
    def graph(self) -> Graph:
        """The graph with the same vertices."""

    @abstractmethod
    def restricted(self, kept: Sequence[int]) -> Instance:
        """The instance whose vertex i is this one's `kept[i]`."""

    def dominated_by(self, vertices: Vertices) -> Bools:
        """For each vertex, whether it is in N[vertices]."""
        chosen = np.zeros(self.n, dtype=np.bool_)
        chosen[np.asarray(vertices, dtype=np.int64)] = True
        tails, heads = self.graph.edges.T
        dominated = chosen.copy()
        dominated[heads[chosen[tails]]] = True
        dominated[tails[chosen[heads]]] = True
        return dominated

    def coverage(self, vertices: Vertices) -> int:
        """|N[vertices]|. Every value that pardom reports is recounted here."""
        return int(np.count_nonzero(self.dominated_by(vertices)))

    @property
    def edge_count(self) -> int:
        return self.graph.m

    @property
    def labels(self) -> Names:
        """The vertices as Python sees them."""
        return range(self.n)

    def name_of(self, vertex: int) -> Hashable:
        """The vertex as a file names it: by its id, else by its number from 1."""
        return vertex + 1 if self.names is None else self.names[vertex]

    def __len__(self) -> int:
        return self.n


class Graph(Instance):
    """A simple undirected graph. `edges` has one row an edge, with no loop and no repeat."""

    kind = "graph"

    def __init__(
        self, n: int, edges: Sequence[Sequence[int]] | Ints = (), names: Names | None = None
    ) -> None:
        self.n = n
        self.edges: Ints = np.asarray(edges, dtype=np.int64).reshape(-1, 2)
        self.names = names

    @staticmethod
    def simple(n: int, pairs: Sequence[Sequence[int]] | Ints, names: Names | None = None) -> Graph:
        """The graph of `pairs` without their loops and repeats, its edges in sorted order."""
        require_within(n, MAX_VERTICES, "vertices")
        tails, heads = np.asarray(pairs, dtype=np.int64).reshape(-1, 2).T
        codes = np.sort((np.minimum(tails, heads) * n + np.maximum(tails, heads))[tails != heads])
        first = np.ones(len(codes), dtype=np.bool_)
        first[1:] = codes[1:] != codes[:-1]
        return Graph(n, np.column_stack(np.divmod(codes[first], max(n, 1))), names)

    @staticmethod
    def from_networkx(graph: nx.Graph[Any]) -> Graph:
        if graph.is_directed():
            raise InputError(
                "the graph is directed: pass graph.to_undirected(), or Cover.of(graph)"
            )
        index = {label: i for i, label in enumerate(graph)}
        ends = (index[end] for edge in graph.edges() for end in edge)
        pairs = np.fromiter(ends, dtype=np.int64).reshape(-1, 2)
        return _without_loops(len(index), pairs, list(index))

    @staticmethod
    def disjoint_union(parts: Iterable[Graph]) -> Graph:
        n, edges = 0, [np.empty((0, 2), dtype=np.int64)]
        for part in parts:
            edges.append(part.edges + n)
            n += part.n
        return Graph(n, np.concatenate(edges))

    def to_networkx(self, labels: Names | None = None) -> nx.Graph[Any]:
        """A new networkx graph on `labels`, by default 0 … n − 1."""
        import networkx as nx

        graph: nx.Graph[Any] = nx.Graph()
        names = list(range(self.n) if labels is None else labels)
        # Filling its dicts takes a third of the time of `add_edges_from`.
        near: list[dict[Any, Any]] = [{} for _ in names]
        for u, v in zip(*self.edges.T.tolist(), strict=True):
            near[u][names[v]] = near[v][names[u]] = {}
        vars(graph)["_node"].update((name, {}) for name in names)
        vars(graph)["_adj"].update(zip(names, near, strict=True))
        return graph

    @property
    def graph(self) -> Graph:
        return self

    @property
    def labels(self) -> Names:
        return range(self.n) if self.names is None else self.names

    def coverage(self, vertices: Vertices) -> int:
        if self.n > _FEW_VERTICES:
            return super().coverage(vertices)
        return len({u for v in vertices for u in self.neighbourhoods[v]})

    @property
    def m(self) -> int:
        return len(self.edges)

    @property
    def degrees(self) -> Ints:
        return np.bincount(self.edges.ravel(), minlength=self.n)

    def sorted_edges(self) -> list[list[int]]:
        """The edges as pairs u < v in increasing order: equal graphs give equal lists."""
        edges: list[list[int]] = Graph.simple(self.n, self.edges).edges.tolist()
        return edges

    @cached_property
    def neighbourhoods(self) -> list[list[int]]:
        """The closed neighbourhood N[v] of each vertex, v first."""
        if self.m > _MANY_EDGES:
            own = np.arange(self.n)
            tails, heads = (np.concatenate((own, *self.edges.T[::way])) for way in (1, -1))
            listed = heads[np.argsort(tails, kind="stable")].tolist()
            ends = np.cumsum(self.degrees + 1)
            return [listed[start:end] for start, end in pairwise([0, *ends.tolist()])]
        closed = [[v] for v in range(self.n)]
        for u, v in self.edges.tolist():
            closed[u].append(v)
            closed[v].append(u)
        return closed

    @cached_property
    def masks(self) -> tuple[int, ...]:
        """The closed neighbourhoods as bit sets."""
        return tuple(sum(1 << u for u in closed) for closed in self.neighbourhoods)

    def restricted(self, kept: Sequence[int]) -> Graph:
        position = np.full(self.n, -1, dtype=np.int64)
        position[list(kept)] = np.arange(len(kept))
        edges = position[self.edges]
        return Graph.simple(len(kept), edges[(edges >= 0).all(axis=1)])

    def __repr__(self) -> str:
        return f"Graph({self.n}, {self.edges.tolist() if self.m <= 60 else f'<{self.m} edges>'})"


def as_instance(given: object) -> Instance:
    """`given` itself, or another library's graph or matrix, with its labels as names."""
    if isinstance(given, Instance):
        return given
    if is_matrix(given):
        n, pairs, names, row_index = Adjacency.of(given)
        graph = _without_loops(n, pairs, names)
        graph.row_index = row_index
        return graph
    import networkx as nx

    if isinstance(given := as_networkx(given), nx.Graph):
        return Graph.from_networkx(given)
    raise InputError(
        "an instance is a networkx graph, an adjacency matrix as an array, a Cover, Intervals, "
        f"Squares, Rectangles or Disks, not {type(given).__name__}"
    )


def has_parallel_edges(graph: nx.Graph[Any]) -> bool:
    return len(set(graph.edges())) < graph.number_of_edges()


def require_no_loops(given: Any, question: str) -> None:
    """For a question whose answer depends on loops, which `read` and `as_instance` leave out."""
    has_some = hasattr(given, "adj") and any(v in near for v, near in given.adjacency())
    if has_some or (hasattr(given, "adj") and given.graph.get(DROPPED_LOOPS)):
        how = "remove them" if has_some else "read the file with drop_loops=True"
        raise InputError(f"loops may change the answer to {question}: to leave them out, {how}")
    if is_matrix(given) and len(set(given.shape)) == 1 and Adjacency.of(given).has_loops:
        raise InputError(f"loops may change the answer to {question}: clear the diagonal")


def _without_loops(n: int, pairs: Ints, names: Names | None) -> Graph:
    if (pairs[:, 0] == pairs[:, 1]).any():
        warnings.warn("self-loops were ignored", InputWarning, stacklevel=3)
    return Graph.simple(n, pairs, names)
