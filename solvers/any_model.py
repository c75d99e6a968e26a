"""Solving a problem's model: as a cover if it is one, and else by a race of the back ends."""

import math
from collections.abc import Callable, Generator, Iterator
from functools import partial
from typing import TypeAlias

from pardom.core.errors import InputError
from pardom.core.model.cover import Cover, cover_of_sets
from pardom.core.runtime.deadlines import GRACE_SECONDS, Deadline
from pardom.core.runtime.workers import streamed
from pardom.problems.goals import PartialCover
from pardom.problems.model import Model
from pardom.solvers.oracles.constraint_program import by_cpsat_model, flaw_for_cpsat
from pardom.solvers.oracles.models import Progress, by_maxsat, by_scip, suits_scip
from pardom.solvers.solve import solve

Backend: TypeAlias = Callable[[Model, Deadline], Iterator[Progress]]

# For a verdict, which should not rest on the fast solvers.
ORACLES = "oracles"
_HEAD_START = 0.5


def backends_for(model: Model, reports: bool = False) -> dict[str, Backend]:
    """Those that are exact on the model, the usually quickest first."""
    backends: dict[str, Backend] = {}
    if model.clauses() is not None:
        backends["maxsat"] = by_maxsat
    if not flaw_for_cpsat(model):
        backends["cpsat"] = partial(by_cpsat_model, reports=reports)
        if model.costs and suits_scip(model):
            backends["ilp"] = by_scip
        backends["cpsat with presolve"] = partial(by_cpsat_model, is_thorough=True, reports=reports)
    if suits_scip(model):
        backends["ilp"] = by_scip
    return backends


def _named(
    name: str, backend: Backend, model: Model, deadline: Deadline
) -> Iterator[tuple[str, Progress]]:
    return ((name, progress) for progress in backend(model, deadline))


def progress_on(
    model: Model, solver: str, deadline: Deadline, reports: bool
) -> Generator[tuple[str, Progress], None, None]:
    """Each report comes with the name of the solver that made it."""
    if solver in ("auto", "general") and (cover := _as_cover(model)):
        yield _by_the_fast_solver(model, cover, deadline)
        return
    backends = backends_for(model, reports)
    if not backends:
        raise InputError(f"cannot be solved: {flaw_for_cpsat(model)}")
    if solver not in ("auto", ORACLES, *backends):
        raise InputError(f"cannot be given to the solver {solver}: use auto")
    names = list(backends)[:2] if solver in ("auto", ORACLES) else [solver]
    tasks = [partial(_named, name, backends[name], model, deadline) for name in names]
    # RC2 has nothing to show before its end, so under a time limit the other must start.
    head_start = min(_HEAD_START, (deadline.remaining or math.inf) / 10)
    yield from streamed(tasks, deadline.extended(GRACE_SECONDS), head_start, None, bool(model.cut))


def _as_cover(model: Model) -> Cover | None:
    """Set cover asks for the fewest that meet each clause. So does a packing, of those left out."""
    costs = set(model.costs.values())
    if costs not in ({1}, {-1}) or len(model.costs) < model.size or model.cut:
        return None
    clauses, (sign,) = model.clauses(), costs
    if not clauses or not all(clause and all(x * sign > 0 for x in clause) for clause in clauses):
        return None
    return cover_of_sets(model.size, [[abs(x) - 1 for x in clause] for clause in clauses])


def _by_the_fast_solver(model: Model, cover: Cover, deadline: Deadline) -> tuple[str, Progress]:
    found = solve(cover, PartialCover(cover.demands), "auto", deadline)
    if model.costs[0] > 0:
        return found.solver, Progress(list(found.vertices), found.bound)
    others = sorted(set(range(model.size)).difference(found.vertices))
    return found.solver, Progress(others, found.bound - model.size)
