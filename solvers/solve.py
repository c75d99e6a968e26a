"""Covering problems, on any instance with any solver. Every answer is recounted from its set."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from pardom.core.errors import OutOfTime, RunWarning, TooWide, Undecided, WorkerDied
from pardom.core.model.cover import Cover, as_cover, residual_cover
from pardom.core.model.exact import whole
from pardom.core.model.graph import Instance
from pardom.core.model.intervals import Intervals
from pardom.core.runtime.deadlines import NEVER, Deadline
from pardom.core.runtime.workers import streamed
from pardom.problems.goals import Goal, MaxCoverage, goal_from_options
from pardom.solvers.incumbent import Incumbent, Solution, Update
from pardom.solvers.oracles import brute
from pardom.solvers.registry import Solver, solvers_for
from pardom.solvers.small_weights import SmallWeights

_BRUTE_FORCE_SIZE = 14

Watch = Callable[[int, int], None]


def _unwatched(_value: int, _bound: int) -> None:
    pass


def solve(
    instance: Instance,
    goal: Goal,
    solver: str = "auto",
    deadline: Deadline = NEVER,
    to_beat: int | None = None,
    needs_a_set: bool = True,
    watch: Watch = _unwatched,
) -> Solution[int]:
    """The best set found by the deadline, or the first whose value is better than `to_beat`.

    Its vertices are numbered from 0. Only with `needs_a_set` is an unproved set a good one.
    `watch` is told the best value and the bound as they move.
    """
    cover = as_cover(instance)
    if cover.fixed:
        return _solve_with_fixed(cover, goal, solver, deadline, to_beat, needs_a_set, watch)
    best = Incumbent(cover, goal)
    if small := _worth_shrinking(cover, solver):
        large = small.large_bound if goal.maximises else int
        found = solve(
            small.cover,
            small.goal_for(goal),
            solver,
            deadline,
            None,
            needs_a_set,
            lambda value, bound: watch(large(value), large(bound)),
        )
        best.offer(Update(found.vertices, large(found.bound)))
        return best.solution(found.solver)
    *first_tries, last = solvers_for(cover, solver)
    if _is_trivial(cover, goal):
        return best.solution((*first_tries, last)[0].name)

    def run(candidate: Solver) -> Solution[int]:
        try:
            for update in candidate.updates(cover, goal, deadline, needs_a_set):
                best.offer(update)
                if best.value is not None:
                    watch(best.value, best.bound)
                # An oracle is heard out even if the greedy set is provably best.
                if (best.proved and not candidate.library) or best.beats(to_beat):
                    break
        except OutOfTime:
            pass
        except WorkerDied as error:
            if best.value is None:
                raise
            warnings.warn(f"{error}: this is the best that it had found", RunWarning, stacklevel=3)
        return best.solution(candidate.name)

    for candidate in first_tries:
        with suppress(TooWide):
            return run(candidate)
    return run(last)


def _worth_shrinking(cover: Cover, solver: str) -> SmallWeights | None:
    """Oracles preprocess nothing, and the solver for intervals is as quick with any weights."""
    if solver == "general" or (solver == "auto" and not isinstance(cover.base, Intervals)):
        return SmallWeights.of(cover)
    return None


def _is_trivial(cover: Cover, goal: Goal) -> bool:
    """Plain domination goes to its solver even so, since the paper's recurrences start at k = 0."""
    if cover.is_plain:
        return not cover.n
    return not cover.n or not cover.total or goal.is_reached(0, 0)


def _solve_with_fixed(
    cover: Cover,
    goal: Goal,
    solver: str,
    deadline: Deadline,
    to_beat: int | None,
    needs_a_set: bool,
    watch: Watch,
) -> Solution[int]:
    size, served = len(cover.fixed), cover.served_weight(cover.fixed)
    head_start = goal.value(size, served)
    left_to_beat = None if to_beat is None else to_beat - head_start
    left = goal.after(size, served)
    rest = solve(
        residual_cover(cover),
        left,
        solver,
        deadline,
        left_to_beat,
        needs_a_set,
        lambda value, bound: watch(head_start + value, head_start + bound),
    )
    best = Incumbent(cover, goal)
    best.offer(Update(sorted({*cover.fixed, *rest.vertices}), head_start + rest.bound))
    return best.solution(rest.solver)


def proved(
    instance: Instance, goal: Goal, solver: str = "auto", deadline: Deadline = NEVER
) -> Solution[int]:
    """An optimal solution, or `Undecided`."""
    cover = as_cover(instance)
    solution = solve(cover, goal, solver, deadline, needs_a_set=False)
    if solution.status != "optimal":
        low, high = sorted((solution.value, solution.bound))
        raise Undecided(
            f"{goal.symbol(cover)} was not proved in the time allowed: it is from {low} to {high}"
        )
    return solution


def defect(cover: Cover, r: int, solver: str = "auto", deadline: Deadline = NEVER) -> Solution[int]:
    """The least weight that γ − r sites miss."""
    r = whole(r, "r")
    gamma = proved(*goal_from_options(cover, None, None), solver, deadline)
    most = "γ less the fixed sites" if cover.fixed else "γ"
    whole(r, f"r, which is at most {most},", 0, gamma.value - len(cover.fixed))
    if r == 0:
        return replace(gamma, value=0, bound=0)
    best = solve(cover, MaxCoverage(gamma.value - r), solver, deadline)
    return replace(best, value=cover.total - best.value, bound=cover.total - best.bound)


def profile(cover: Cover, solver: str = "auto", deadline: Deadline = NEVER) -> tuple[int, ...]:
    """The maximum coverage for each k, from the fixed sites up to where nothing is gained."""
    if cover.fixed:
        served = cover.served_weight(cover.fixed)
        return tuple(served + more for more in profile(residual_cover(cover), solver, deadline))
    if small := _worth_shrinking(cover, solver):
        return tuple(map(small.large_bound, profile(small.cover, solver, deadline)))
    *first_tries, last = solvers_for(cover, solver)
    if cover.n and cover.total and last.has_profile:
        for candidate in (each for each in first_tries if each.has_profile):
            with suppress(TooWide):
                return tuple(candidate.profile(cover, deadline))
        return tuple(last.profile(cover, deadline))
    covers = [0]
    while covers[-1] < cover.servable_weight:
        covers.append(proved(cover, MaxCoverage(len(covers)), solver, deadline).value)
    return tuple(covers)


def all_optimal_sets(
    cover: Cover, goal: Goal, optimum: Solution[int], deadline: Deadline = NEVER
) -> Iterator[tuple[int, ...]]:
    """Every set that is as good as `optimum`. Undecided if time cuts the list short."""
    size = len(optimum.vertices)
    target = cover.served_weight(optimum.vertices) if goal.maximises else goal.target
    if cover.n <= _BRUTE_FORCE_SIZE:
        yield from filter(set(cover.fixed).issubset, brute.every_set(cover, size, target))
        return
    for found in streamed([partial(_listed_sets, cover, size, target)], deadline):
        if found is None:
            return
        if len(found) != size or cover.served_weight(found) < target:
            raise Undecided("a solver listed a set that is not optimal")
        yield found
    raise Undecided("the time limit ran out before every optimal set was listed")


def _listed_sets(cover: Cover, size: int, target: int) -> Iterator[tuple[int, ...] | None]:
    """By the quickest method that is exact on these weights. None says that the list is whole."""
    from pardom.solvers.oracles import clauses, integer

    if small := SmallWeights.of(cover):
        cover, target = small.cover, small.small_target(target)
    if cover.weights is None or cover.total <= clauses.MOST_WEIGHT:
        yield from clauses.every_set(cover, size, target)
    elif cover.total <= integer.MOST_WEIGHT:
        yield from integer.every_set(cover, size, target)
    else:
        yield from filter(set(cover.fixed).issubset, brute.every_set(cover, size, target))
    yield None
