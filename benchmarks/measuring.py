"""Clocks, scales and baselines that the benchmarks share."""

import math
import os
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from pardom.core.model.cover import as_cover
from pardom.core.model.graph import Graph
from pardom.core.runtime.cores import available_cores
from pardom.core.runtime.deadlines import Deadline
from pardom.core.runtime.workers import streamed
from pardom.problems.goals import Goal, MaxCoverage
from pardom.solvers.integer_program import by_cpsat, by_mip
from pardom.solvers.oracles.integer import textbook_program

DATA = Path(os.environ.get("PARDOM_DATA", Path(__file__).parents[2] / "shared/data"))
_BASELINE_SECONDS = 120.0


class Row(NamedTuple):
    work: str
    target: str
    measured: str
    met: bool


def best_seconds(*works: Callable[[], object], repeats: int = 5) -> list[float]:
    """The least wall time of each, taken in turns so that all meet the same load."""
    best = [math.inf] * len(works)
    for _ in range(repeats):
        for i, work in enumerate(works):
            start = time.perf_counter()
            work()
            best[i] = min(best[i], time.perf_counter() - start)
    return best


def shown(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


def _timed(
    backend: Callable, graph: Graph, goal: Goal, limit: float
) -> Iterator[tuple[float, int]]:
    """Only the back end is timed: not its import, the graph, or the listing of the model."""
    list(backend(textbook_program(as_cover(Graph(2)), MaxCoverage(1)), Deadline.after(None)))
    program, start = textbook_program(as_cover(graph), goal), time.perf_counter()
    for chosen, bound in backend(program, Deadline.after(limit)):
        if goal.value(len(chosen), graph.coverage(chosen)) == bound:
            yield time.perf_counter() - start, bound


def best_baseline(graph: Graph, goal: Goal, value: int) -> tuple[str, float]:
    """The quickest general solver to prove `value`. Each has only as long as the best so far."""
    backends = {
        "SCIP": by_mip,
        "HiGHS": partial(by_mip, backend="HIGHS"),
        "CP-SAT": by_cpsat,
        "CP-SAT on all cores": partial(by_cpsat, workers=available_cores()),
    }
    best = ("none finished", _BASELINE_SECONDS)
    for name, backend in backends.items():
        task = partial(_timed, backend, graph, goal, best[1])
        for seconds, proved in streamed([task], Deadline.after(best[1] + 10)):
            if proved != value:
                raise AssertionError(f"{name} proves {proved}, and pardom says {value}")
            best = min(best, (name, seconds), key=lambda entry: entry[1])
    return best


def against_baselines(work: str, target: int, make: Callable, k: int) -> Row:
    import pardom

    def solve() -> int:
        return pardom.max_dominating_k_set(make(), k).value

    value = solve()
    (ours,) = best_seconds(solve, repeats=20)
    name, theirs = best_baseline(make().graph, MaxCoverage(k), value)
    measured = f"{theirs / ours:,.0f} times ({shown(ours)}; {name} {shown(theirs)})"
    return Row(
        work, f"{target:,} times the best of SCIP, HiGHS, CP-SAT", measured, theirs >= target * ours
    )
