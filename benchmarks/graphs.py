"""γ of PACE files, beside the plain oracles, each with its workers' start-up included."""

import math
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from measuring import Row, shown

import pardom
from pardom.core.formats import read_one
from pardom.core.model.graph import Graph
from pardom.core.runtime.workers import end_idle_workers

_ORACLES = ("maxsat", "ilp", "cpsat", "sat")


def _seconds(graph: Graph, solver: str, limit: float) -> float:
    """Infinite unless proved. Each starts its own workers, as `pardom solve` does."""
    end_idle_workers()
    start = time.perf_counter()
    is_proved = pardom.minimum_dominating_set(graph, solver, limit).status == "optimal"
    return time.perf_counter() - start if is_proved else math.inf


def rows() -> Iterator[Row]:
    folder = Path(os.environ.get("PARDOM_PACE", Path(__file__).parents[2] / "shared/data/pace"))
    if not (files := sorted(folder.glob("*.gr"))):
        print("graphs: skipped; set PARDOM_PACE to a folder of .gr files", file=sys.stderr)
    for file in files:
        graph = read_one(file)
        ours = _seconds(graph, "auto", 60)
        # An oracle that needs longer than `auto` cannot make it miss the target.
        name, best = "no oracle in", min(60, max(5, ours))
        for oracle in _ORACLES:
            if (seconds := _seconds(graph, oracle, best)) < best:
                name, best = oracle, seconds
        measured = f"{shown(ours) if ours < math.inf else 'unproved'}; {name} {shown(best)}"
        target = "60 s, and 1.5 times the best oracle + 1 s"
        yield Row(f"γ of {file.name}", target, measured, ours <= min(60, 1.5 * best + 1))
