"""γ of road-like graphs of 10⁵ and 10⁶ vertices; and certificates for weighted intervals.

A road is a tree of towns, each a 7 × 7 grid that has lost a third of its streets. Each size is
solved in a process of its own, and its memory is the sum of the peaks of all its processes.
"""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import networkx as nx
import numpy as np
from measuring import Row, best_seconds, shown

import pardom
from pardom.core.model.graph import Graph

_SIDE = 7


def road(n: int) -> Graph:
    rng, towns = np.random.default_rng(0), n // _SIDE**2
    streets = Graph.from_networkx(nx.grid_2d_graph(_SIDE, _SIDE)).edges
    firsts = np.arange(towns) * _SIDE**2
    inside = (streets + firsts[:, None, None]).reshape(-1, 2)
    ends = np.column_stack([firsts[1:], firsts[rng.integers(np.arange(1, towns))]])
    highways = np.concatenate([ends + rng.integers(_SIDE**2, size=ends.shape) for _ in range(2)])
    return Graph.simple(n, np.concatenate([inside[rng.random(len(inside)) < 2 / 3], highways]))


def peak_bytes(process: str) -> int:
    folder = Path("/proc", process)
    own = int((folder / "status").read_text().partition("VmHWM:")[2].split()[0]) * 1024
    children = " ".join(path.read_text() for path in folder.glob("task/*/children"))
    return own + sum(map(peak_bytes, children.split()))


def _solved(n: int) -> tuple[float, int]:
    graph, start = road(n), time.perf_counter()
    if pardom.minimum_dominating_set(graph, time_limit=300).status != "optimal":
        raise AssertionError("the answer is not proved")
    return time.perf_counter() - start, peak_bytes("self")


def rows() -> Iterator[Row]:
    commands = ([sys.executable, __file__, str(n)] for n in (10**5, 10**6))
    small, large = (json.loads(subprocess.check_output(command)) for command in commands)
    seconds, memory = large[0] / small[0], large[1] / small[1]
    measured = (
        f"time {seconds:.1f} ({shown(large[0])}), memory {memory:.1f} ({large[1] / 1e9:.1f} GB)"
    )
    yield Row("10⁵ to 10⁶ vertices", "15 times", measured, max(seconds, memory) <= 15)

    rng = np.random.default_rng(0)
    starts = rng.random(10**5) * 2e4
    layout = pardom.Intervals(starts, starts + 2 * rng.random(10**5))
    weighted = pardom.Cover.of(layout, rng.integers(1, 1000, 10**5))
    plain, ours = best_seconds(
        *(lambda x=x: pardom.make_certificate(x, k=2_500) for x in (layout, weighted)), repeats=2
    )
    measured = f"{ours / plain:.1f} times ({shown(ours)})"
    yield Row(
        "certifying 10⁵ weighted intervals", "3 times unweighted", measured, ours <= 3 * plain
    )


if __name__ == "__main__":
    print(json.dumps(_solved(int(sys.argv[1]))))
