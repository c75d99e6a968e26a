"""What solvers report, and the best of it. No solver's word is taken: each set is recounted."""

from dataclasses import dataclass, replace
from typing import Any, Generic, Literal, NamedTuple, TypeAlias, TypeVar

import numpy as np

from pardom.core.errors import Inconsistent
from pardom.core.model.cover import Cover
from pardom.core.model.exact import Ints
from pardom.core.model.graph import Vertices
from pardom.problems.goals import Goal, padded

Vertex = TypeVar("Vertex")
Status: TypeAlias = Literal["optimal", "feasible"]


class Update(NamedTuple):
    """What a solver knows so far: its best set, a proved bound on the optimum, or both."""

    vertices: Vertices | None = None
    bound: int | None = None


@dataclass(frozen=True)
class Solution(Generic[Vertex]):
    """A set of `vertices`, how many demands it has `dominated`, and its `value` in the problem.

    The optimum lies between `value` and `bound`; `status` is "optimal" just when they are equal.
    """

    value: int
    vertices: tuple[Vertex, ...]
    dominated: int
    status: Status
    bound: int
    solver: str


def in_true_weights(cover: Cover, found: Solution[int]) -> Solution[int]:
    """For a user. The value and the bound are Fractions where they are not whole."""
    value: Any = cover.true_weight(found.value)
    bound: Any = cover.true_weight(found.bound)
    return replace(found, value=value, bound=bound)


class Incumbent:
    """The best set and the best bound that have been offered."""

    def __init__(self, cover: Cover, goal: Goal) -> None:
        self.cover, self.goal = cover, goal
        self.vertices: Ints = np.empty(0, dtype=np.int64)
        self.served = 0
        self.value: int | None = None
        self.bound = goal.trivial_bound(cover)

    def offer(self, update: Update) -> None:
        """Raises `Inconsistent` at a set that is not feasible, or that beats a bound."""
        goal = self.goal
        if update.vertices is not None:
            vertices = self._checked(update.vertices)
            served = self.cover.served_weight(vertices)
            if not goal.allows(vertices, served):
                raise Inconsistent(f"a solver's set is not feasible for {goal}")
            value = goal.value(len(vertices), served)
            if self.value is None or not goal.is_better(self.value, value):
                self.vertices, self.served, self.value = vertices, served, value
        if update.bound is not None and goal.is_better(self.bound, update.bound):
            self.bound = int(update.bound)
        if self.beats(self.bound):
            raise Inconsistent(f"a set of value {self.value} beats the proved bound {self.bound}")

    def _checked(self, given: Vertices) -> Ints:
        if self.goal.maximises and not self.goal.caps:
            given = padded(given, min(self.goal.k, self.cover.n))
        vertices = np.array(given, dtype=np.int64)
        vertices.sort()
        in_range = len(vertices) == 0 or 0 <= vertices[0] <= vertices[-1] < self.cover.n
        if not in_range or np.count_nonzero(vertices[1:] == vertices[:-1]):
            raise Inconsistent("a solver's set has a repeated or unknown vertex")
        return vertices

    def beats(self, value: int | None) -> bool:
        if value is None or self.value is None:
            return False
        return self.goal.is_better(self.value, value)

    @property
    def proved(self) -> bool:
        return self.value == self.bound

    def solution(self, solver: str) -> Solution[int]:
        """If no set has been offered, a trivial one stands in."""
        if self.value is None:
            self.offer(Update(self.goal.trivial_set(self.cover)))
        assert self.value is not None
        is_weighted = self.cover.weights is not None
        return Solution(
            value=self.value,
            vertices=tuple(self.vertices.tolist()),
            dominated=self.cover.coverage(self.vertices) if is_weighted else self.served,
            status="optimal" if self.proved else "feasible",
            bound=self.bound,
            solver=solver,
        )
