"""Every connected graph on 10 vertices, beside the time that geng takes to print them.

Then search: its steps on one core, beside the walk in Python; three known extremal graphs;
and a statement about neighbourhoods, beside the same as a function of the user's.
"""

import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from operator import truediv

import networkx as nx
from measuring import Row, best_seconds, shown
from refuting import hunted

from pardom.generators.families import FAMILIES
from pardom.verify.hunt.conjecture import ConjectureProperty
from pardom.verify.hunt.search import geng, walks
from pardom.verify.language.statements import as_test

CONJECTURE = "gamma_alpha(1/2) <= ceil(gamma/2)"
_LOCAL_INDEPENDENCE = "max(induced(N(v), independence) for v in V)"
_EXTREMAL = [
    (7, 20, "connected and cubic"),
    (9, 26, "connected and cubic"),
    (8, 20, "connected and min_degree >= 2"),
]


def rows() -> Iterator[Row]:
    yield from _exhausting()
    yield from _searching()
    yield _over_neighbourhoods()


def _local_independence(graph: nx.Graph) -> int:
    """By a recursion on bit sets, which is several times quicker than networkx's cliques."""
    around = {v: sum(1 << u for u in graph[v]) for v in graph}

    def independence(among: int) -> int:
        if not among:
            return 0
        v = among.bit_length() - 1
        rest = among ^ 1 << v
        taken = 1 + independence(rest & ~around[v])
        return max(taken, independence(rest)) if rest & around[v] else taken

    return max(map(independence, around.values()))


def _cases_of_six_walks(guess: ConjectureProperty, steps: int) -> int:
    """One walk may stay among sparse graphs, and another among dense ones."""
    return sum(walks.compiled_walk(guess, 16, steps, math.inf, seed).cases for seed in range(6))


def _over_neighbourhoods() -> Row:
    defined, walking = {"local_independence": _local_independence}, []
    for side, steps in (("local_independence", 3_000), (_LOCAL_INDEPENDENCE, 300_000)):
        guess = ConjectureProperty(as_test(f"{side} <= max_degree", defined), as_test("connected"))
        walking.append(partial(_cases_of_six_walks, guess, steps))
    theirs, ours = map(truediv, (walk() for walk in walking), best_seconds(*walking, repeats=2))
    measured = f"{ours / theirs:.0f} times ({ours:,.0f}; by --define {theirs:,.0f})"
    work = "steps a second, a maximum over neighbourhoods"
    return Row(work, "100 times", measured, ours >= 100 * theirs)


def _searching() -> Iterator[Row]:
    guess = ConjectureProperty(as_test("gamma <= 7"), as_test("connected and cubic"))
    slow = partial(walks.walk, guess, FAMILIES["graphs"], 20, 3_000, 0)
    fast = partial(walks.compiled_walk, guess, 20, 300_000, math.inf, 0)
    theirs, ours = map(truediv, (slow().cases, fast().cases), best_seconds(slow, fast, repeats=2))
    measured = f"{ours / theirs:.0f} times ({ours:,.0f}; in Python {theirs:,.0f})"
    yield Row("steps a second, cubic graphs on 20", "30 times", measured, ours >= 30 * theirs)
    for gamma, n, where in _EXTREMAL:
        options = ["--min-n", n, "--max-n", n, "--search", 10**9, "--time-limit", 15, "--seed"]
        runs = [hunted(f"gamma < {gamma}", where, *options, seed) for seed in range(10)]
        times = [seconds for result, seconds in runs if result["verdict"] == "refuted"]
        times = [seconds for seconds in times if seconds <= 15]
        measured = f"{len(times)} of 10, the slowest in {shown(max(times, default=15))}"
        yield Row(f"γ = {gamma} on {n}, {where}", "9 seeds in 15 s", measured, len(times) >= 9)


def _exhausting() -> Iterator[Row]:
    printing = [geng.program(), "-cq", "10"]

    def hunt(conjecture: str, *options: str, stdin: object = None) -> None:
        with tempfile.TemporaryDirectory() as out:
            command = [sys.executable, "-m", "pardom", "hunt", conjecture, "--out", out, *options]
            said = subprocess.run(command, stdin=stdin, capture_output=True, text=True, check=True)
        if "all 11,716,571" not in said.stdout:
            raise AssertionError(said.stdout)

    def piped() -> None:
        with subprocess.Popen(printing, stdout=subprocess.PIPE) as source:
            hunt(CONJECTURE, "--from", "-", stdin=source.stdout)

    alone = partial(subprocess.run, printing, stdout=subprocess.DEVNULL, check=True)
    sizes = ("--where", "connected", "--min-n", "10", "--max-n", "10")
    hunts = {
        "γ and cover(k)": partial(hunt, CONJECTURE, *sizes),
        "the same from a pipe": piped,
        "total domination": partial(hunt, "3*total_domination <= 2*n", *sizes),
        "independent domination": partial(hunt, "independent_domination + max_degree <= n", *sizes),
    }
    theirs, *ours = best_seconds(alone, *hunts.values(), repeats=1)
    for how, seconds in zip(hunts, ours, strict=True):
        measured = f"{seconds / theirs:.1f} times ({shown(seconds)}; geng {shown(theirs)})"
        yield Row(
            f"hunt 11,716,571 graphs, {how}",
            "3 times `geng -c 10`",
            measured,
            seconds <= 3 * theirs,
        )
