"""An instance of any problem with an answer in it, as a graph that a finding can store."""

from itertools import pairwise
from typing import Any

import networkx as nx

from pardom.core.model.graph import Graph
from pardom.core.model.network import Network
from pardom.core.model.serialisation import Json, to_json
from pardom.problems.answers import ORDERS
from pardom.problems.instance import ProblemInstance
from pardom.problems.kinds import CUSTOM, FORMULAS, NUMBERS

_MOST_DRAWN = 150


def _as_a_graph(given: ProblemInstance, answer: Any, first_set: int) -> tuple[Any, Any]:
    """Sets and clauses are joined to their elements and literals. Numbers stand alone."""
    kind, instance = given.problem.kind, given.instance
    if kind.is_a_graph:
        return instance, answer
    chosen = answer if isinstance(answer, set) else set()
    if kind is NUMBERS:
        return nx.empty_graph(len(instance)), chosen
    letter, first = ("c", 1) if kind is FORMULAS else ("S", first_set)
    parts = enumerate(instance, first)
    graph = nx.Graph((f"{letter}{i}", x) for i, part in parts for x in sorted(part, key=repr))
    if kind is FORMULAS and answer is not None:
        return graph, {x for x in graph if type(x) is int and (abs(x) in chosen) == (x > 0)}
    return graph, chosen if given.problem.items else {f"S{i}" for i in chosen}


def _name(given: ProblemInstance, vertex: Any) -> str:
    if given.problem.kind is NUMBERS:
        return str(given.instance[vertex])
    if given.problem.kind.attribute == "cost":
        return f"{vertex} ({given.instance.nodes[vertex]['cost']})"
    return str(vertex)


def of(given: ProblemInstance, answer: Any, title: str, first_set: int = 0) -> Json | None:
    problem = given.problem
    if problem.kind is CUSTOM:
        return None
    graph, answer = _as_a_graph(given, answer, first_set)
    if not 0 < len(graph) <= _MOST_DRAWN:
        return None
    place = {v: i for i, v in enumerate(graph)}
    chosen = [v for v in graph if isinstance(answer, set) and v in answer]
    marked = [edge for edge in graph.edges if isinstance(answer, set) and edge in answer]
    if isinstance(answer, dict):
        chosen = [v for v in graph if answer.get(v)]
    elif problem.form is ORDERS and answer:
        steps = pairwise([*answer, *answer[:1]] if "cycle" in problem.name else answer)
        marked = [step for step in steps if graph.has_edge(*step)]
    elif problem.kind.attribute == "terminal":
        chosen = [v for v, is_terminal in graph.nodes(data="terminal") if is_terminal]
    return {
        "graph": to_json(Network.of(graph) if graph.is_directed() else Graph.from_networkx(graph)),
        "names": [_name(given, v) for v in graph],
        "chosen": [place[v] for v in chosen],
        "marked": [[place[u], place[v]] for u, v in marked],
        "caption": f"{title}: {problem.name}",
        **({"labels": [str(answer.get(v)) for v in graph]} if isinstance(answer, dict) else {}),
    }
