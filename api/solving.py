"""The problems, as functions."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from pardom.core.model.cover import Cover, as_cover, with_fixed
from pardom.core.model.exact import Number, exact_alpha, whole
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Instance, InstanceLike, as_instance
from pardom.core.runtime.deadlines import Deadline
from pardom.problems.definitions import Definitions, definitions_in
from pardom.problems.goals import goal_from_options
from pardom.problems.instance import ProblemInstance
from pardom.problems.problem import Problem
from pardom.problems.registry import problem_named
from pardom.solution import Solution
from pardom.solvers import solve as covering
from pardom.solvers.any_problem import ProblemSolution, solve_problem

Fixed: TypeAlias = Iterable[Hashable] | None


def cover_of(given: InstanceLike, fixed: Fixed) -> Cover:
    cover = as_cover(as_instance(given))
    return with_fixed(cover, fixed, cover.labels)


def _solved(
    given: Cover, k: int | None, alpha: Number | None, solver: str, time_limit: float | None
) -> Solution:
    deadline = Deadline.after(time_limit)
    cover, goal = goal_from_options(given, k, alpha)
    found = covering.solve(cover, goal, solver, deadline)
    return Solution._of(cover, found, is_a_weight=goal.maximises)


def max_dominating_k_set(
    instance: InstanceLike,
    k: int,
    solver: str = "auto",
    time_limit: float | None = None,
    *,
    fixed: Fixed = None,
) -> Solution:
    """Find k vertices that dominate the most: the maximum coverage problem.

    A vertex dominates itself and its neighbours. With weights, the most weight is dominated.

    Parameters
    ----------
    instance : networkx graph, Intervals, Squares, Rectangles, Disks or Cover
    k : int
        The number of vertices to choose.
    solver : str, default "auto"
        "auto", a fast solver ("intervals", "frontier", "tree", "general"), "paper", or an oracle
        ("brute", "ilp", "cpsat", "maxsat", "sat").
    time_limit : float, optional
        In seconds. When it runs out, the best set so far has the status "feasible".
    fixed : iterable, optional
        Vertices that must be chosen. They count towards the size of the set.

    Returns
    -------
    Solution
        Exactly k vertices. Its value is cover(k), the number that they dominate.

    Raises
    ------
    InputError
        If k is not from 0 to the number of vertices, or the solver does not take the instance.

    Examples
    --------
    >>> pardom.max_dominating_k_set(nx.petersen_graph(), 2).value
    7
    """
    return _solved(cover_of(instance, fixed), whole(k, "k"), None, solver, time_limit)


def partial_dominating_set(
    instance: InstanceLike,
    alpha: Number,
    solver: str = "auto",
    time_limit: float | None = None,
    *,
    fixed: Fixed = None,
) -> Solution:
    """Find the fewest vertices that dominate a share α of all vertices, or of their weight.

    Parameters
    ----------
    instance : networkx graph, Intervals, Squares, Rectangles, Disks or Cover
    alpha : number or str
        Above 0 and at most 1. It is exact: 0.28 means 28/100, and 2/3 and "2/3" two thirds.
    solver, time_limit, fixed : optional
        As for `max_dominating_k_set`.

    Returns
    -------
    Solution
        Its value is the α-partial domination number γ_α.

    Raises
    ------
    InputError
        If α is out of range, or all the sites together serve less than that share.

    Examples
    --------
    >>> pardom.partial_dominating_set(nx.cycle_graph(12), "1/2").value
    2
    """
    return _solved(cover_of(instance, fixed), None, exact_alpha(alpha), solver, time_limit)


def minimum_dominating_set(
    instance: InstanceLike,
    solver: str = "auto",
    time_limit: float | None = None,
    *,
    fixed: Fixed = None,
) -> Solution:
    """Find a smallest dominating set: one that holds each vertex or one of its neighbours.

    For a `Cover`, this is a minimum set cover. Weights play no part.

    Parameters
    ----------
    instance : networkx graph, Intervals, Squares, Rectangles, Disks or Cover
    solver, time_limit, fixed : optional
        As for `max_dominating_k_set`.

    Returns
    -------
    Solution
        Its value is the domination number γ.

    Raises
    ------
    InputError
        If some demand has no site, or the graph is directed.

    Examples
    --------
    >>> best = pardom.minimum_dominating_set(nx.petersen_graph())
    >>> best.value, best.status
    (3, 'optimal')
    """
    return _solved(cover_of(instance, fixed), None, None, solver, time_limit)


def domination_defect(
    instance: InstanceLike,
    r: int,
    solver: str = "auto",
    time_limit: float | None = None,
    *,
    fixed: Fixed = None,
) -> Solution:
    """Find the γ − r vertices that leave the fewest undominated, where γ is the domination number.

    Parameters
    ----------
    instance : networkx graph, Intervals, Squares, Rectangles, Disks or Cover
    r : int
        How many vertices fewer than γ are chosen.
    solver, time_limit, fixed : optional
        As for `max_dominating_k_set`.

    Returns
    -------
    Solution
        Its value is the r-domination defect: the number, or weight, left undominated.

    Raises
    ------
    InputError
        If r is not from 0 to γ.
    Undecided
        If γ is not proved within the time limit.

    Examples
    --------
    >>> pardom.domination_defect(nx.petersen_graph(), 1).value
    3
    """
    cover = cover_of(instance, fixed)
    found = covering.defect(cover, r, solver, Deadline.after(time_limit))
    return Solution._of(cover, found, is_a_weight=True)


def coverage_profile(
    instance: InstanceLike,
    solver: str = "auto",
    time_limit: float | None = None,
    *,
    fixed: Fixed = None,
) -> tuple[int | Fraction, ...]:
    """Compute the maximum coverage cover(k) for each k from 0 to the domination number.

    Parameters
    ----------
    instance : networkx graph, Intervals, Squares, Rectangles, Disks or Cover
    solver, time_limit, fixed : optional
        As for `max_dominating_k_set`. The profile starts at the number of fixed vertices.

    Returns
    -------
    tuple of int
        With weights that are not whole, of Fraction.

    Raises
    ------
    Undecided
        If some entry is not proved within the time limit.

    Examples
    --------
    >>> pardom.coverage_profile(nx.petersen_graph())
    (0, 4, 7, 10)
    """
    cover = cover_of(instance, fixed)
    profile = covering.profile(cover, solver, Deadline.after(time_limit))
    return profile if cover.scale == 1 else tuple(map(cover.true_weight, profile))


def optimal_sets(
    instance: InstanceLike,
    *,
    k: int | None = None,
    alpha: Number | None = None,
    solver: str = "auto",
    time_limit: float | None = None,
    fixed: Fixed = None,
) -> Iterator[tuple[Hashable, ...]]:
    """List every optimal set: by default, every minimum dominating set.

    Parameters
    ----------
    instance : networkx graph, Intervals, Squares, Rectangles, Disks or Cover
    k : int, optional
        List the k-sets of maximum coverage.
    alpha : number or str, optional
        List the smallest sets that dominate this share.
    solver, time_limit, fixed : optional
        As for `max_dominating_k_set`.

    Returns
    -------
    iterator of tuples of vertices

    Raises
    ------
    InputError
        If both k and alpha are given.
    Undecided
        If the time limit cuts the list short.

    Examples
    --------
    >>> sorted(pardom.optimal_sets(nx.cycle_graph(6)))
    [(0, 3), (1, 4), (2, 5)]
    """
    deadline = Deadline.after(time_limit)
    cover, goal = goal_from_options(cover_of(instance, fixed), k, alpha)
    optimum, labels = covering.proved(cover, goal, solver, deadline), cover.labels
    found = covering.all_optimal_sets(cover, goal, optimum, deadline)
    return (tuple(labels[v] for v in vertices) for vertices in found)


def solve(
    problem: str | Problem,
    instance: InstanceLike | Formula | Sequence[Any],
    *,
    solver: str = "auto",
    time_limit: float | None = None,
    define: Definitions = None,
    **parameters: Number,
) -> ProblemSolution:
    """Solve any problem. The answer is checked against the problem's plain definition.

    Parameters
    ----------
    problem : str or Problem
        A name that `pardom problems` lists, or a problem of your own.
    instance : networkx graph or digraph, or list of sets, clauses or numbers
        As the problem takes it.
    solver : str, default "auto"
        Or "brute", "cpsat", "maxsat" or "ilp", where that can take the problem.
    time_limit : float, optional
        In seconds.
    define : dict or path, optional
        More names for problems, as for `hunt`.
    **parameters
        Such as `k`, `alpha` or `target`.

    Returns
    -------
    ProblemSolution
        With the attributes `value`, `answer`, `bound`, `solver`, and `status`, which is "optimal",
        "feasible", "infeasible" or "unknown".

    Raises
    ------
    InputError
        If the instance or the parameters are not those of the problem.
    Undecided
        If the problem has no model, and too many answers to try.

    Examples
    --------
    >>> best = pardom.solve("vertex-cover", nx.petersen_graph())
    >>> best.value, best.status
    (6, 'optimal')
    """
    chosen = problem_named(problem, definitions_in(define))
    if chosen.is_domination and isinstance(instance, Instance):
        # Intervals and shapes are solved as they are: their graph may be too large to build.
        checked = chosen.checked_parameters(parameters)
        best = _solved(
            as_cover(instance), checked.get("k"), checked.get("alpha"), solver, time_limit
        )
        return ProblemSolution(best.value, set(best.vertices), best.status, best.bound, best.solver)
    given = ProblemInstance.checked(chosen, instance, parameters)
    return solve_problem(given, solver, Deadline.after(time_limit))
