"""What several test files need."""

import contextlib
import ctypes
import shutil
import time
from itertools import combinations
from pathlib import Path

import ortools
import pytest

from pardom.generators import graphs

ROOT = Path(__file__).parents[1]
needs_geng = pytest.mark.skipif(
    not (shutil.which("geng") or shutil.which("nauty-geng")), reason="nauty is not installed"
)


def atlas(up_to=7):
    return [graph for n in range(1, up_to + 1) for graph in graphs.every_graph(n)]


def naive_covers(graph):
    """cover(0) … cover(n), from the definition and with nothing of pardom's but the edges."""
    closed = [{v} for v in range(graph.n)]
    for u, v in graph.edges.tolist():
        closed[u].add(v)
        closed[v].add(u)
    covers = [0]
    while covers[-1] < graph.n:
        covers.append(max(len(set().union(*sets)) for sets in combinations(closed, len(covers))))
    return covers + [graph.n] * (graph.n + 1 - len(covers))


def wait_until(is_so, seconds=60):
    end = time.monotonic() + seconds
    while not is_so():
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.02)


def processes_in(folder):
    """The live processes whose working folder this is."""
    found = []
    for link in Path("/proc").glob("[0-9]*/cwd"):
        with contextlib.suppress(OSError):
            if link.readlink() == folder:
                found.append(int(link.parent.name))
    return found


def optimum_by_highs(path):
    """OR-Tools' own reader takes another dialect, but the HiGHS that it bundles reads this one."""
    highs = ctypes.CDLL(str(next(Path(ortools.__file__).parent.glob(".libs/libhighs*"))))
    highs.Highs_create.restype = ctypes.c_void_p
    highs.Highs_getObjectiveValue.restype = ctypes.c_double
    model = ctypes.c_void_p(highs.Highs_create())
    assert highs.Highs_readModel(model, path.encode()) == highs.Highs_run(model) == 0
    return highs.Highs_getObjectiveValue(model)
