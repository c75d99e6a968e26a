"""Theorem 1: domination reduces to α-partial domination, by adding isolated vertices."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import count, islice
from typing import TYPE_CHECKING, Any

import numpy as np

from pardom.core.errors import InputError
from pardom.core.model.exact import Number, exact_alpha
from pardom.core.model.graph import Graph, InstanceLike, as_instance
from pardom.core.model.limits import MAX_VERTICES, require_within
from pardom.reductions.reduction import Reduction

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class Padding:
    """G′ is G, as V1, and ⌊n/α⌋ − n isolated vertices after it, as V2."""

    graph: Graph
    alpha: Fraction

    @property
    def size(self) -> int:
        return math.floor(self.graph.n / self.alpha)

    def forward(self) -> Graph:
        require_within(self.size, MAX_VERTICES, "vertices in the padded graph")
        return Graph(self.size, self.graph.edges)

    def lift(self, partial: Sequence[int]) -> list[int]:
        """A dominating set of G no larger than an α-partial dominating set of G′.

        The proof's three cases are one step: keep the part in V1, and add what it misses.
        """
        n = self.graph.n
        inside = [v for v in partial if v < n]
        missed: list[int] = np.flatnonzero(~self.graph.dominated_by(inside)).tolist()
        if len(missed) > len(partial) - len(inside):
            dominated = n - len(missed) + len(partial) - len(inside)
            raise InputError(
                f"the set dominates {dominated} vertices of the padded graph, and {n} are needed"
            )
        return sorted(inside + missed)


def padding(alpha: Fraction) -> Reduction:
    """Theorem 1, at one α."""

    @lru_cache(maxsize=1)
    def of(graph: Any) -> Padding:
        return Padding(Graph.from_networkx(graph), alpha)

    padded = lru_cache(maxsize=1)(lambda graph: pad(graph, alpha))

    def lift(graph: Any, _bound: int, chosen: set[Any]) -> list[Any]:
        labels = list(graph)
        number = {label: v for v, label in enumerate(labels)}
        return [labels[v] for v in of(graph).lift([number.get(x, len(labels)) for x in chosen])]

    return Reduction(
        "dominating-set",
        "partial-domination",
        lambda graph, bound: (padded(graph), bound, {"alpha": alpha}),
        lift,
        push=lambda _graph, _, dominating: dominating,
        size=lambda graph, _: len(graph) // alpha,
        name="theorem-1",
    )


def pad(graph: InstanceLike, alpha: Number) -> nx.Graph[Any]:
    """Add isolated vertices to a graph, so that its domination number becomes that of a share α.

    This is Theorem 1: the padded graph G′ has ⌊n/α⌋ vertices, and γ_α(G′) = γ(G).

    Parameters
    ----------
    graph : networkx graph, intervals or shapes
    alpha : number or str

    Returns
    -------
    networkx graph
        G's vertices keep their labels. The padding is labelled with the least unused integers.

    Raises
    ------
    InputError
        If α is not above 0 and at most 1.

    Examples
    --------
    >>> list(pardom.reductions.pad(nx.path_graph("ab"), "1/2"))
    ['a', 'b', 0, 1]
    """
    instance = as_instance(graph)
    plain = instance.graph
    padded = Padding(plain, exact_alpha(alpha)).forward()
    labels: list[Hashable] = list(instance.labels)
    taken = set(labels)
    labels += islice((i for i in count() if i not in taken), padded.n - plain.n)
    return padded.to_networkx(labels)
