"""An instance of any problem with an answer in it, as a graph that a finding can store."""

from typing import Any

import networkx as nx

from pardom.core.model.graph import Graph
from pardom.core.model.serialisation import Json, to_json
from pardom.problems.instance import ProblemInstance
from pardom.problems.kinds import CUSTOM, FORMULAS, GRAPHS

_MOST_DRAWN = 150


def of(given: ProblemInstance, answer: Any, title: str) -> Json | None:
    """Sets and clauses are joined to their elements and literals."""
    problem, instance = given.problem, given.instance
    if problem.kind is CUSTOM:
        return None
    graph, chosen = instance, answer if isinstance(answer, set) else set()
    if problem.kind is not GRAPHS:
        is_formula = problem.kind is FORMULAS
        letter, first = ("c", 1) if is_formula else ("S", 0)
        parts = enumerate(instance, first)
        graph = nx.Graph((f"{letter}{i}", x) for i, part in parts for x in sorted(part, key=repr))
        if is_formula and answer is not None:
            chosen = {x for x in graph if type(x) is int and (abs(x) in chosen) == (x > 0)}
        elif not is_formula and not problem.items:
            chosen = {f"S{i}" for i in chosen}
    if not 0 < len(graph) <= _MOST_DRAWN:
        return None
    return {
        "graph": to_json(Graph.from_networkx(graph)),
        "names": list(map(str, graph)),
        "chosen": [place for place, v in enumerate(graph) if v in chosen],
        "caption": f"{title}: {problem.name}",
    }
