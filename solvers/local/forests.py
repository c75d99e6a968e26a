"""Any local rule on a forest in linear time, by dynamic programming from the leaves up."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from pardom.core.errors import TooWide
from pardom.core.model.cover import Cover
from pardom.core.model.exact import Bools, Ints, plainest
from pardom.core.model.graph import Graph
from pardom.core.runtime.compiled import Kernel
from pardom.core.runtime.deadlines import Deadline
from pardom.problems.domination import DOMINATION
from pardom.problems.goals import Goal
from pardom.problems.local import Rule
from pardom.solvers.incumbent import Update
from pardom.solvers.local.automaton import DEAD, automaton_of

_INFINITY = 1 << 61
# Up to so many steps, Python is done before compiled code has loaded.
_FEW_STEPS = 300_000
_MOST_STATES, _MOST_ENTRIES = 1_000, 200_000_000


class Labelling(NamedTuple):
    """`labels` are places among those of the rule. `pairs` are the edges that pair two vertices."""

    value: int | Fraction
    labels: Ints
    pairs: Ints


@Kernel
def _peel(edges: Ints, degree: Ints, parent: Ints, order: Ints) -> int:
    """Remove leaf after leaf, and return how many. A vertex keeps the XOR of its neighbours."""
    for i in range(len(edges)):
        parent[edges[i, 0]] ^= edges[i, 1]
        parent[edges[i, 1]] ^= edges[i, 0]
    removed = 0
    for first in range(len(degree)):
        v = first
        while degree[v] == 1:
            order[removed], degree[v] = v, -1
            removed += 1
            parent[parent[v]] ^= v
            v = parent[v]
            degree[v] -= 1
    return removed


@Kernel
def _best_states(
    order: Ints, parent: Ints, joins: Ints, accepts: Bools, cost: Ints, chosen: Any, state: Ints
) -> bool:
    """`cost[v, s]` is the least in v's subtree so far, with v in state s. It starts at v alone.

    Afterwards `state` has each vertex's first state, and `chosen[v, 0]` the join to its parent.
    """
    merged = np.empty(len(accepts), np.int64)
    for v in order:
        merged[:] = _INFINITY
        for row in range(len(joins)):
            above, below = cost[parent[v], joins[row, 0]], cost[v, joins[row, 1]]
            if max(above, below) < _INFINITY and above + below < merged[joins[row, 2]]:
                merged[joins[row, 2]], chosen[v, joins[row, 2]] = above + below, row
        for s in range(len(accepts)):
            cost[parent[v], s] = merged[s]
        state[v] = 0
    for root in range(len(state)):
        if state[root] == DEAD:
            least = _INFINITY
            for s in range(len(accepts)):
                if accepts[s] and cost[root, s] < least:
                    least, state[root] = cost[root, s], s
            if least == _INFINITY:
                return False
    for v in order[::-1]:
        chosen[v, 0] = row = chosen[v, state[parent[v]]]
        state[parent[v]], state[v] = joins[row, 0], joins[row, 1]
    return True


def best_labelling(graph: Graph, rule: Rule, goal: str | None) -> Labelling | None:
    """Return None if there is no labelling. Raise `TooWide` if the graph has a cycle."""

    def run(kernel: Kernel, steps: int, *arguments: Any) -> Any:
        return (kernel.py_func if steps < _FEW_STEPS else kernel)(*arguments)

    parent, order = np.zeros(graph.n, np.int64), np.zeros(graph.m, np.int64)
    edges = np.ascontiguousarray(graph.edges)
    if run(_peel, 3 * graph.n, edges, graph.degrees, parent, order) < graph.m:
        raise TooWide("the solver forest takes only graphs with no cycle")
    automaton = automaton_of(rule, goal)
    starts, _, accepts, label_of, costs, unit, _ = automaton
    if len(accepts) > _MOST_STATES or graph.n * len(accepts) > _MOST_ENTRIES:
        raise TooWide("the rule has too many states for the solver forest")
    joins = automaton.joins()
    joins = joins[accepts[joins[:, 3]]]  # a child meets its parent last
    cost = np.full((graph.n, len(accepts)), _INFINITY)
    cost[:, starts[starts != DEAD]] = costs[starts != DEAD]
    chosen, state = np.zeros(cost.shape, np.int32), np.full(graph.n, DEAD)
    if not run(
        _best_states, graph.n * len(joins), order, parent, joins, accepts, cost, chosen, state
    ):
        return None
    paired, labels = order[joins[chosen[order, 0], 4] == 1], label_of[state]
    value = plainest(unit * int(costs[labels].sum()))
    return Labelling(value, labels, np.column_stack((paired, parent[paired])))


def updates(cover: Cover, goal: Goal, _deadline: Deadline) -> Iterator[Update]:
    if not goal.needs_all(cover.total):
        raise TooWide("the solver forest finds only γ")
    best = best_labelling(cover.graph, DOMINATION, "min")
    assert best is not None
    yield Update(np.flatnonzero(best.labels), int(best.value))
