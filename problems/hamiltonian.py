"""Cycles and paths through every vertex. The models see each edge as two arcs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from pardom.problems.answers import ORDERS
from pardom.problems.defining import Flawless, Helper, networkx
from pardom.problems.graph_constraints import Tour
from pardom.problems.problem import Problem

# Joined both ways to every vertex, it closes a path into a cycle.
_APEX = Helper("apex")


def _flaws_of_a_path(graph: Any, order: list[Any], back: Sequence[Any] = ()) -> Iterator[str]:
    if not len(order) == len(set(order)) == len(graph):
        yield "it does not list each vertex once"
    for u, v in pairwise([*order, *back]):
        if not graph.has_edge(u, v):
            yield f"no edge leads from {u} to {v}"


def _flaws_of_a_cycle(graph: Any, order: list[Any]) -> Iterator[str]:
    if len(order) < (2 if graph.is_directed() else 3):
        yield "it is too short for a cycle"
    yield from _flaws_of_a_path(graph, order, back=order[:1])


def _arcs(graph: Any) -> Any:
    digraph = networkx().empty_graph(graph, networkx().DiGraph)
    digraph.add_edges_from((u, v) for u in graph for v in graph[u])
    return digraph


def _with_an_apex(graph: Any) -> Any:
    digraph = _arcs(graph)
    digraph.add_edges_from(arc for v in graph for arc in ((_APEX, v), (v, _APEX)))
    return digraph


def _tour_of(digraph: Any, x: Any) -> Tour:
    """With the vertices numbered, so that no label can be taken for an arc."""
    number = {v: i for i, v in enumerate(digraph)}
    arcs = {(number[u], number[v]): value for (u, v), value in x.items()}
    return Tour(networkx().relabel_nodes(digraph, number), arcs)


def _in_order(start: Any, arcs: set[Any]) -> list[Any]:
    order, following = [start], dict(arcs)
    while len(order) < len(following):
        order.append(following[order[-1]])
    return order


_CYCLE = Problem(
    "hamiltonian-cycle",
    "graphs",
    in_statements="hamiltonian",
    definition="the vertices in the order of a cycle through all of them",
    ignores_loops=True,
    takes_digraphs_too=True,
    form=ORDERS,
    feasible=Flawless(_flaws_of_a_cycle),
    goal=None,
    variables=lambda graph: _arcs(graph).edges,
    constraints=lambda graph, x: [_tour_of(_arcs(graph), x), graph.is_directed() or len(graph) > 2],
    decode=lambda graph, arcs: _in_order(next(iter(graph)), arcs),
)
_PATH = replace(
    _CYCLE,
    name="hamiltonian-path",
    in_statements="traceable",
    definition="the vertices in the order of a path through all of them",
    feasible=Flawless(_flaws_of_a_path),
    variables=lambda graph: _with_an_apex(graph).edges,
    constraints=lambda graph, x: [not graph or _tour_of(_with_an_apex(graph), x)],
    decode=lambda graph, arcs: _in_order(_APEX, arcs)[1:],
)
# As the source of a reduction, or for the judge, a problem needs one kind of instance.
PROBLEMS = (
    _CYCLE,
    _PATH,
    *(
        replace(each, name=f"directed-{each.name}", instances="digraphs", in_statements="")
        for each in (_CYCLE, _PATH)
    ),
)
