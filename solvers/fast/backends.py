"""The exact solvers of the portfolio, on a kernel of the problem. Each runs in a worker."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from pardom.core.errors import Inconsistent, TooWide
from pardom.core.model.cover import Cover, as_cover
from pardom.core.model.graph import Graph
from pardom.core.runtime.deadlines import NEVER, Deadline
from pardom.problems.goals import Goal, PartialCover
from pardom.solvers.fast.kernelization import needed_part
from pardom.solvers.incumbent import Incumbent, Update
from pardom.solvers.integer_program import Infeasible, Program, Row, by_cpsat, by_mip

Backend = Callable[[Cover, Goal, Deadline], Iterator[Update]]


def _ceil_div(numerator: int, denominator: int) -> int:
    return -(-numerator // denominator)


class _Precision(NamedTuple):
    """The largest total weight at which a back end is exact, in the objective and in a row."""

    objective: int
    row: int


def reduced_program(cover: Cover, goal: Goal, unit: int = 1) -> Program:
    """Weights are rounded up to multiples of `unit`. A demand with one site needs no variable."""
    choices = dict.fromkeys(range(cover.n), 1)
    if goal.needs_all(cover.total):
        rows = [Row(dict.fromkeys(covering, 1), 1) for covering in cover.covered_by]
        return Program(cover.n, cover.n, False, choices, rows)
    coverage: dict[int, int] = {}
    rows = []
    for covering, weight in zip(cover.covered_by, cover.weight_list, strict=True):
        variable = covering[0] if len(covering) == 1 else cover.n + len(rows)
        coverage[variable] = coverage.get(variable, 0) + _ceil_div(weight, unit)
        if len(covering) > 1:
            rows.append(Row(dict.fromkeys(covering, 1) | {variable: -1}, 0))
    size = cover.n + len(rows)
    if goal.maximises:
        return Program(
            cover.n, size, True, coverage, [*rows, Row(dict.fromkeys(choices, -1), -goal.k)]
        )
    return Program(
        cover.n, size, False, choices, [*rows, Row(coverage, _ceil_div(goal.target, unit))]
    )


def _exactly(
    solve: Callable[[Program, Deadline], Iterator[Update]],
    precision: _Precision,
    cover: Cover,
    goal: Goal,
    deadline: Deadline,
) -> Iterator[Update]:
    """Beyond its precision, a back end gets weights that are rounded up, which is a relaxation.

    Each set that it gives is counted exactly. A no-good cut then rules out all sets that serve no
    other demands, until the relaxation's bound on the rest is no better than the best set.
    """
    divisor = math.gcd(*cover.weight_list)
    most = precision.objective if goal.maximises else precision.row
    unit = divisor * max(1, _ceil_div(cover.total, divisor * most))
    program, most_served = reduced_program(cover, goal, unit), 0
    while not deadline.passed:
        try:
            chosen, bound = next(solve(program, deadline), Update())
        except Infeasible:
            if not most_served:
                raise
            yield Update(bound=most_served)
            return
        if chosen is None or bound is None:
            return
        served = cover.served_weight(chosen)
        missed = np.flatnonzero(~cover.dominated_by(chosen)).tolist()
        if goal.maximises:
            most_served = max(most_served, served)
            bound = max(most_served, bound * unit) if missed else most_served
            yield Update(chosen, bound)
            if bound == most_served:
                return
        elif served >= goal.target:
            yield Update(chosen, bound)
            return
        else:
            yield Update(bound=bound)
        program.rows.append(Row({u: 1 for d in missed for u in cover.covered_by[d]}, 1))


scip: Backend = partial(_exactly, by_mip, _Precision(objective=10**8, row=10**5))
cpsat: Backend = partial(_exactly, by_cpsat, _Precision(objective=2**40, row=2**40))


def core_guided(cover: Cover, _goal: Goal, _deadline: Deadline) -> Iterator[Update]:
    """Cover everything, by RC2 with the settings that did best on the PACE 2025 files."""
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    size, formula = cover.n, WCNF()
    # Numbering the choices that cover least first was up to six times faster there.
    reach = Counter(u for covering in cover.covered_by for u in covering)
    order = sorted(range(size), key=reach.__getitem__)
    variable = {u: number for number, u in enumerate(order, 1)}
    formula.extend([variable[u] for u in covering] for covering in cover.covered_by)
    formula.extend([[-(u + 1)] for u in range(size)], weights=[1] * size)
    with RC2(formula, solver="cadical195", adapt=True, exhaust=True, minz=True) as rc2:
        if (assignment := rc2.compute()) is None:
            raise Inconsistent("RC2 found no way to cover everything")
        yield Update([order[x - 1] for x in assignment if 0 < x <= size], rc2.cost)


def sweep(cover: Cover, goal: Goal, deadline: Deadline) -> Iterator[Update]:
    """The frontier solver on the whole graph, giving up early if it is not thin after all."""
    from pardom.solvers.fast import frontier

    try:
        yield from frontier.updates(cover, goal, deadline)
    except TooWide:
        return


def tree(cover: Cover, goal: Goal, deadline: Deadline) -> Iterator[Update]:
    """The tree solver, or `TooWide`. If its set falls short of its bound, CP-SAT goes on."""
    from pardom.solvers.fast.tree import updates

    part, best = needed_part(cover).cover, Incumbent(cover, goal)
    for update in updates(part, goal):
        best.offer(update)
        yield update
        if best.proved:
            return
    yield from cpsat(part, goal, deadline)


def tree_alone(cover: Cover, goal: Goal, _deadline: Deadline) -> Iterator[Update]:
    from pardom.solvers.fast.tree import updates

    with suppress(TooWide):
        yield from updates(cover, goal)


def load_the_tree() -> Iterator[Update]:
    """By running it on one vertex."""
    return tree_alone(as_cover(Graph(1)), PartialCover(1), NEVER)
