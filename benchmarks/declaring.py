"""Problems that are declared by constraints: as targets, on real graphs, and in reductions."""

import runpy
import statistics
import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice
from random import Random

from measuring import DATA, Row, shown

import pardom
from pardom.core.formats import read_all
from pardom.problems.instance import ProblemInstance
from pardom.reductions.textbook import CATALOGUE
from pardom.verify.engine.oracles import Oracles

_TARGETS_EACH = 21
_BUILT_IN = {
    "ham-cycle": "hamiltonian-cycle",
    "roman": "roman-domination",
    **{
        name: name for name in ("independent-domination", "paired-domination", "3-colouring", "x3c")
    },
}


def _formula(rng: Random, n: int) -> list[list[int]]:
    variables = range(1, max(3, n // 4) + 1)
    return [
        [x * rng.choice([1, -1]) for x in rng.sample(variables, rng.randint(2, 3))]
        for _ in range(n)
    ]


def _sets(rng: Random, n: int) -> list[set[int]]:
    return [set(rng.sample(range(n + 3), 3)) for _ in range(n)]


def _triples(rng: Random, n: int) -> list[set[int]]:
    """Each element is in some set, so that it is an instance of X3C."""
    universe = rng.sample(range(3 * n), 3 * n)
    sets = [set(universe[i : i + 3]) for i in range(0, 3 * n, 3)]
    sets[0] = (
        {*list(sets[0])[:2], universe[3 * rng.randrange(n)]} if rng.random() < 0.5 else sets[0]
    )
    sets += [set(universe[:3:2]) | {universe[-1]}, {universe[1], *universe[-3:-1]}]
    return [s for s in sets if len(s) == 3] + [set(rng.sample(universe, 3)) for _ in range(2 * n)]


def _graph(rng: Random, n: int):
    import networkx as nx

    return nx.gnm_random_graph(n, 3 * n // 2, rng.randrange(10**6))


def _targets(reduction: pardom.Reduction) -> Iterator[ProblemInstance]:
    """Of random sources, each grown until its target has 100 vertices. The bound is the optimum."""
    source, target = reduction.problems
    draw = {"formulas": _formula, "sets": _sets, "graphs": _graph}[source.kind.name]
    draw = _triples if source.name == "x3c" else draw
    for seed in count():
        for n in count(3):
            instance = draw(Random(seed), n)
            if ProblemInstance(source, instance, {}).why_invalid():
                continue
            bound = source.goal and pardom.solve(source, instance).value
            graph, _, *parameters = reduction.forward(instance, bound)
            if len(graph) >= 100:
                yield ProblemInstance(target, graph, parameters[0] if parameters else {})
                break


def _decided() -> Iterator[Row]:
    everything = []
    for name, reduction in CATALOGUE.items():
        source, target = reduction.problems
        if target.cover or not target.kind.is_a_graph or source.kind.name == "digraphs":
            continue
        seconds = []
        for given in islice(_targets(reduction), _TARGETS_EACH):
            start = time.perf_counter()
            try:
                Oracles(seconds=5).optimum(given)
            except pardom.Undecided:
                seconds.append(float("inf"))
            else:
                seconds.append(time.perf_counter() - start)
        everything += seconds
        median, misses = statistics.median(seconds), seconds.count(float("inf"))
        measured = f"{shown(median)}; {misses} of {len(seconds)} took over 5 s"
        yield Row(f"targets of {name}", "a median of 50 ms", measured, median <= 0.05)
    median = statistics.median(everything)
    yield Row(f"all {len(everything)} targets", "a median of 50 ms", shown(median), median <= 0.05)


def _connected() -> Iterator[Row]:
    for path in sorted((DATA / "graphs").iterdir()):
        graphs = [each.graph for each in read_all(path) if each.n <= 100]
        if not graphs:
            continue
        seconds, found = [], []
        for graph in graphs:
            start = time.perf_counter()
            found.append(pardom.solve("connected-domination", graph, time_limit=20))
            seconds.append(time.perf_counter() - start)
        is_met = all(each.status in ("optimal", "infeasible") for each in found)
        measured = shown(max(seconds)) if is_met else f"{found[0].bound} to {found[0].value}"
        yield Row(f"connected domination of {path.name}", "proved in 20 s", measured, is_met)


def _restated() -> Iterator[Row]:
    for path in sorted((DATA / "reductions").glob("*.py")):
        reduction = runpy.run_path(str(path))["r"]
        source, target = (_BUILT_IN.get(each.name, each) for each in reduction.problems)
        if (source, target) == reduction.problems:
            continue
        start = time.perf_counter()
        result = pardom.check(replace(reduction, source=source, target=target), budget="quick")
        seconds, limit = time.perf_counter() - start, 30 if target == "hamiltonian-cycle" else 10
        left_out = sum(each.left_out for claim in result.claims for each in claim.evidence)
        is_right = f"expected: {result.verdict}" in path.read_text() and not left_out
        measured = f"{result.verdict} in {shown(seconds)}, {left_out} left out"
        yield Row(path.name, f"right in {limit} s", measured, is_right and seconds <= limit)


def rows() -> Iterator[Row]:
    yield from _restated()
    yield from _connected()
    yield from _decided()
