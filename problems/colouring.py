"""Colouring the vertices, so that no two neighbours have one colour."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import islice, product
from typing import Any

from pardom.problems.answers import Labellings
from pardom.problems.defining import Flawless, Helper, networkx
from pardom.problems.problem import Problem


def _flaws(graph: Any, colour: dict[Any, int], most: float = math.inf) -> Iterator[str]:
    for v in graph:
        if not 0 <= colour.get(v, -1) < most:
            yield f"vertex {v} has none of the colours"
    for u, v in graph.edges:
        if colour.get(u) == colour.get(v):
            yield f"the neighbours {u} and {v} have the same colour"


def _proper_model(graph: Any, x: Any, colours: range) -> Iterator[Any]:
    """A vertex may get several colours, of which it keeps any one."""
    yield from (sum(x[v, c] for c in colours) >= 1 for v in graph)
    yield from (x[u, c] + x[v, c] <= 1 for u, v in graph.edges for c in colours)


def _enough_colours(graph: Any) -> range:
    return range(len(set(networkx().greedy_color(graph, "smallest_last").values())))


def _fewest_model(graph: Any, x: Any) -> Iterator[Any]:
    """Colours are used in order, and a clique takes the first, which breaks their symmetry."""
    colours = _enough_colours(graph)
    yield _proper_model(graph, x, colours)
    yield from (x[v, c] <= x[Helper(c)] for v in graph for c in colours)
    yield from (x[Helper(c + 1)] <= x[Helper(c)] for c in colours[:-1])
    clique: list[Any] = max(islice(networkx().find_cliques(graph), 1000), key=len, default=[])
    yield from (x[v, c] >= 1 for c, v in enumerate(clique))


def _decoded(_graph: Any, chosen: set[Any]) -> dict[Any, int]:
    pairs = (pair for pair in chosen if not isinstance(pair, Helper))
    return dict(sorted(pairs, key=lambda pair: -pair[1]))


PROBLEMS = (
    Problem(
        "colouring",
        "graphs",
        aliases=("coloring", "chromatic-number"),
        in_statements="chromatic",
        symbol="χ",
        definition="the chromatic number: the fewest colours 0, 1, … that differ on neighbours",
        form=Labellings(),
        feasible=Flawless(_flaws),
        value=lambda graph, colour: len(set(colour.values())),
        variables=lambda graph: [*product(graph, c := _enough_colours(graph)), *map(Helper, c)],
        constraints=_fewest_model,
        objective=lambda graph, x: sum(x[key] for key in x if isinstance(key, Helper)),
        decode=_decoded,
        most=len,
    ),
    Problem(
        "3-colouring",
        "graphs",
        aliases=("3-coloring",),
        in_statements="three_colourable",
        definition="colours 0, 1 and 2 that differ on neighbours",
        form=Labellings((0, 1, 2)),
        feasible=Flawless(partial(_flaws, most=3)),
        goal=None,
        variables=lambda graph: product(graph, range(3)),
        constraints=partial(_proper_model, colours=range(3)),
        decode=_decoded,
    ),
)
