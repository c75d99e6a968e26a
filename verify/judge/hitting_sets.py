"""Hitting set cases, made from those for γ."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from pardom.core.model.cover import cover_of_sets
from pardom.generators.families import seeded
from pardom.problems.problem import Problem
from pardom.verify.engine.cases import Case

_VARIED_TO = 30  # beyond, only the neighbourhoods keep an optimum that is quick to prove


def takes_hitting_sets(problem: Problem) -> bool:
    """PACE has a format for these, so they are sent as covers, whose elements are numbered."""
    return problem.name == "hitting-set" and problem.is_built_in


def case_from(case: Case, number: int) -> Case:
    """A graph's closed neighbourhoods; or its edges; or parts of its neighbourhoods, some twice."""
    graph = case.instance.graph
    rng, sets = seeded(number, graph.n, graph.m), list(map(sorted, graph.neighbourhoods))
    variant = rng.randrange(3) if graph.m and graph.n <= _VARIED_TO else 0
    if variant == 1:
        sets = list(map(list, graph.sorted_edges()))
    elif variant == 2:
        picked = rng.choices(sets, k=rng.randint(1, 3 * graph.n))
        sets = [rng.sample(each, max(1, len(each) - rng.randrange(3))) for each in picked]
    return replace(
        case, subject=cover_of_sets(graph.n, sets), known=None if variant else case.known
    )


def cases_from(batch: Callable[[], Iterable[Case]]) -> Iterator[Case]:
    return (case_from(case, number) for number, case in enumerate(batch()))
