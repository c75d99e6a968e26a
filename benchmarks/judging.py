"""What the judge itself costs on each graph of up to 12 vertices."""

import subprocess
import sys
import time
from collections.abc import Iterator
from functools import partial

from measuring import Row, best_seconds, shown

import pardom
from pardom.core.model.cover import as_cover
from pardom.core.runtime.deadlines import NEVER
from pardom.generators.families import FAMILIES
from pardom.problems.goals import PartialCover
from pardom.problems.registry import problem_named
from pardom.solvers.oracles.integer import cpsat_updates
from pardom.verify.judge.cases import Schedule

# Every vertex is a valid answer, and costs next to nothing to give.
_OPTIONS = {"max_n": 12, "ratio": 12, "jobs": 1}
_SHELL_SOLVER = [
    "sh",
    "-c",
    "read p ds n m; echo $n; while [ $n -gt 0 ]; do echo $n; n=$((n-1)); done",
]


def _seconds_a_case(solver: object) -> float:
    start = time.perf_counter()
    result = pardom.judge(solver, **_OPTIONS)
    if not result:
        raise AssertionError(result.findings)
    return (time.perf_counter() - start) / result.cases


def rows() -> Iterator[Row]:
    (python,) = best_seconds(partial(subprocess.run, [sys.executable, "-c", "pass"]), repeats=50)
    ours = min(_seconds_a_case(_SHELL_SOLVER) for _ in range(3))
    measured = f"{ours / python:.2f} ({shown(ours)} with a shell solver; Python {shown(python)})"
    yield Row("judge a command", "0.25 of starting Python", measured, ours <= python / 4)

    stages = Schedule(problem_named("gamma"), FAMILIES["graphs"], 0, 12).groups(None)
    graphs = [case.instance for stage in stages for batch in stage.batches for case in batch()]
    (theirs,) = best_seconds(
        lambda: [[*cpsat_updates(as_cover(g), PartialCover(g.n), NEVER)] for g in graphs], repeats=2
    )
    theirs, ours = theirs / len(graphs), min(_seconds_a_case(list) for _ in range(3))
    measured = (
        f"{theirs / ours:.1f} times ({1 / ours:,.0f} cases a second; CP-SAT {1 / theirs:,.0f})"
    )
    yield Row("judge a function", "10 times CP-SAT on each case", measured, theirs >= 10 * ours)
