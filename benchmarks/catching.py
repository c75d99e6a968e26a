"""The catalogue of wrong solvers, and the right ones, each on ten seeds at the default settings."""

from collections.abc import Iterator
from functools import partial

from measuring import Row
from wrong_solvers import CATALOGUE, exact, exact_k, exact_partial

import pardom
from pardom.core.runtime.cores import available_cores
from pardom.core.runtime.workers import in_order

SEEDS = range(10)


def _caught(name: str) -> Row:
    solver, problem, options, smallest = CATALOGUE[name]
    results = [pardom.judge(solver, problem, seed=seed, **options) for seed in SEEDS]
    caught = [result.findings for result in results if result.verdict == "refuted"]
    needed = max((min(f.found_at for f in findings) for findings in caught), default=0)
    size = max((min(f.n for f in findings) for findings in caught), default=0)
    measured = f"{len(caught)} of {len(SEEDS)}, by case {needed:,}, shrunk to {size}"
    is_met = len(caught) == len(SEEDS) and size <= smallest
    return Row(f"wrong solver: {name}", f"all seeds, n ≤ {smallest}", measured, is_met)


def _cleared(problem: str, solver: object) -> Row:
    passed = sum(bool(pardom.judge(solver, problem, seed=seed)) for seed in SEEDS)
    return Row(
        f"right solver for {problem}",
        "no alarm",
        f"{passed} of {len(SEEDS)} seeds pass",
        passed == len(SEEDS),
    )


def rows() -> Iterator[Row]:
    right = {"gamma": exact, "k-set": exact_k, "partial": exact_partial}
    calls = [partial(_caught, name) for name in CATALOGUE]
    calls += [partial(_cleared, *entry) for entry in right.items()]
    return in_order(calls, available_cores())
