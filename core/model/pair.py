"""Two graphs, as one case of a statement about their products."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from pardom.core.model.graph import Graph, Instance


class Pair(Instance):
    """The vertices of the first factor, G, come before those of the second, H."""

    kind = "pair"

    def __init__(self, first: Graph, second: Graph) -> None:
        self.factors, self.n = (first, second), first.n + second.n

    @cached_property
    def graph(self) -> Graph:
        return Graph.disjoint_union(self.factors)

    def restricted(self, kept: Sequence[int]) -> Pair:
        first, second = self.factors
        of_the_second = [v - first.n for v in kept if v >= first.n]
        return Pair(
            first.restricted([v for v in kept if v < first.n]), second.restricted(of_the_second)
        )

    def __repr__(self) -> str:
        return f"Pair{self.factors!r}"
