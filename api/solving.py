"""The problems, as functions. An instance is a networkx graph, or Intervals, Squares and so on."""

from collections.abc import Hashable, Iterator

from pardom.core.exact import Number, exact_alpha, whole
from pardom.core.graph import as_instance
from pardom.core.limits import Deadline
from pardom.core.problems import goal_for
from pardom.solution import Solution
from pardom.solvers import solve


def _solved(
    given: object, k: int | None, alpha: Number | None, solver: str, time_limit: float | None
) -> Solution:
    deadline, instance = Deadline.after(time_limit), as_instance(given)
    return Solution._of(
        instance, solve.solve(instance, goal_for(instance.n, k, alpha), solver, deadline)
    )


def max_dominating_k_set(
    instance: object, k: int, solver: str = "auto", time_limit: float | None = None
) -> Solution:
    """Exactly k vertices that dominate the most. The value is cover(k)."""
    return _solved(instance, whole(k, "k"), None, solver, time_limit)


def partial_dominating_set(
    instance: object, alpha: Number, solver: str = "auto", time_limit: float | None = None
) -> Solution:
    """The fewest vertices that dominate at least αn. The value is γ_α; 0.28 means 28/100."""
    return _solved(instance, None, exact_alpha(alpha), solver, time_limit)


def minimum_dominating_set(
    instance: object, solver: str = "auto", time_limit: float | None = None
) -> Solution:
    """The fewest vertices that dominate all. The value is γ."""
    return _solved(instance, None, None, solver, time_limit)


def domination_defect(
    instance: object, r: int, solver: str = "auto", time_limit: float | None = None
) -> Solution:
    """The γ − r vertices that miss fewest. The value is how many; `Undecided` if γ is unproved."""
    deadline, given = Deadline.after(time_limit), as_instance(instance)
    return Solution._of(given, solve.defect(given, r, solver, deadline))


def coverage_profile(
    instance: object, solver: str = "auto", time_limit: float | None = None
) -> tuple[int, ...]:
    """cover(0), …, cover(γ). Raises `Undecided` if time runs out."""
    deadline = Deadline.after(time_limit)
    return solve.profile(as_instance(instance), solver, deadline)


def optimal_sets(
    instance: object,
    *,
    k: int | None = None,
    alpha: Number | None = None,
    solver: str = "auto",
    time_limit: float | None = None,
) -> Iterator[tuple[Hashable, ...]]:
    """Every optimal set for k, for α, or with neither for γ. `Undecided` if time cuts it short."""
    deadline, given = Deadline.after(time_limit), as_instance(instance)
    goal = goal_for(given.n, k, alpha)
    found = solve.sets_like(given, goal, solve.proved(given, goal, solver, deadline), deadline)
    labels = given.labels
    return (tuple(labels[v] for v in vertices) for vertices in found)
