"""The paper's graph G_C of a 2-CNF formula C, in which each vertex has a role."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from pardom.core.model.exact import Ints
from pardom.core.model.graph import Graph


class Role(NamedTuple):
    """What a vertex of G_C stands for.

    `number` is the signed literal, the j of c_j, or the i of the guard d_{i,j}; the hub d has 0.
    """

    part: Literal["literal", "clause", "guard", "hub"]
    number: int


class ClauseGraph(Graph):
    """The paper's G_C: a graph in which each vertex has a role."""

    def __init__(self, roles: Sequence[Role], edges: Sequence[Sequence[int]] | Ints) -> None:
        super().__init__(len(roles), edges)
        self.roles = roles

    @property
    def literal_vertices(self) -> dict[int, int]:
        """The vertex of each literal."""
        return {role.number: v for v, role in enumerate(self.roles) if role.part == "literal"}
