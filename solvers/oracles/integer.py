"""The textbook integer program, for the ILP and CP-SAT oracles.

x_u says that u is chosen, and z_v that v is dominated: z_v ≤ Σ_{u ∈ N[v]} x_u.

    cover(k):  maximise Σ w_v z_v  subject to  Σ x_u ≤ k
    γ_α:       minimise Σ x_u  subject to  Σ w_v z_v ≥ α Σ w_v
    γ:         minimise Σ x_u  subject to  Σ_{u ∈ N[v]} x_u ≥ 1
"""

from collections.abc import Iterator
from contextlib import suppress

from pardom.core.errors import InputError
from pardom.core.model.cover import Cover
from pardom.core.runtime.deadlines import NEVER, Deadline
from pardom.problems.goals import Goal, PartialCover
from pardom.solvers.incumbent import Update
from pardom.solvers.integer_program import (
    Infeasible,
    Program,
    Row,
    by_cpsat,
    by_lp_relaxation,
    by_mip,
)

MOST_WEIGHT = 2**40  # that CP-SAT is trusted with
_SMALL = 100


def textbook_program(cover: Cover, goal: Goal) -> Program:
    """Variable u is x_u, and variable n + v is z_v. Row v is about vertex v."""
    n, size = cover.n, cover.n + cover.demands
    chosen, dominated = dict.fromkeys(range(n), 1), dict(enumerate(cover.weight_list, n))
    dominators = [dict.fromkeys(sites, 1) for sites in cover.covered_by]
    rows = [Row({u: 1}, 1) for u in cover.fixed]
    if goal.needs_all(cover.demands) and cover.weights is None:
        return Program(n, n, False, chosen, [*(Row(terms, 1) for terms in dominators), *rows])
    rows[:0] = [Row({**terms, n + v: -1}, 0) for v, terms in enumerate(dominators)]
    if goal.maximises:
        for group, most in [(range(n), goal.k), *goal.caps]:
            rows.append(Row(dict.fromkeys(group, -1), -most))
        return Program(n, size, True, dominated, rows)
    return Program(n, size, False, chosen, [*rows, Row(dominated, goal.target)])


def _require_exact(cover: Cover, solver: str, most: int) -> None:
    if cover.weights is not None and cover.total > most:
        raise InputError(
            f"these weights are too fine for the solver {solver} to be exact: use auto"
        )


def ilp_updates(cover: Cover, goal: Goal, deadline: Deadline) -> Iterator[Update]:
    _require_exact(cover, "ilp", 10**8 if goal.maximises else 10**5)
    program, is_small = textbook_program(cover, goal), cover.n <= _SMALL
    # Most small relaxations are integral, and are solved in less time than SCIP takes to start.
    # Without weights, the objective is too small for a tolerance to hide a better set.
    tries_relaxation = is_small and cover.demands <= _SMALL and cover.weights is None
    if tries_relaxation and (optimum := by_lp_relaxation(program)):
        yield optimum
    else:
        yield from by_mip(program, deadline, is_small=is_small)


def cpsat_updates(cover: Cover, goal: Goal, deadline: Deadline) -> Iterator[Update]:
    _require_exact(cover, "cpsat", MOST_WEIGHT)
    return by_cpsat(textbook_program(cover, goal), deadline)


def every_set(cover: Cover, size: int, target: int) -> Iterator[tuple[int, ...]]:
    """Every set of `size` sites that serves at least `target`. Each is ruled out once found."""
    program = textbook_program(cover, PartialCover(target))
    chosen, program.objective = program.objective, {}
    program.rows += [Row(chosen, size), Row(dict.fromkeys(chosen, -1), -size)]
    with suppress(Infeasible):
        while True:
            (found,) = by_cpsat(program, NEVER)
            assert found.vertices is not None
            yield tuple(found.vertices)
            program.rows.append(Row(dict.fromkeys(found.vertices, -1), 1 - size))
