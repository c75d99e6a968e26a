"""The textbook integer program, for the ILP and CP-SAT oracles.

x_u says that u is chosen, and z_v that v is dominated: z_v ≤ Σ_{u ∈ N[v]} x_u.

    cover(k):  maximise Σ z_v  subject to  Σ x_u ≤ k
    γ_α:       minimise Σ x_u  subject to  Σ z_v ≥ ⌈αn⌉
    γ:         minimise Σ x_u  subject to  Σ_{u ∈ N[v]} x_u ≥ 1
"""

from collections.abc import Iterator

from pardom.core.graph import Graph
from pardom.core.limits import Deadline
from pardom.core.problems import Answer, Goal, KSet, Reach
from pardom.solvers.program import Program, Row, by_cpsat, by_mip


def textbook_program(graph: Graph, goal: Goal) -> Program:
    """Variable u is x_u, and variable n + v is z_v. Row v is about vertex v."""
    n = graph.n
    chosen, dominated = dict.fromkeys(range(n), 1), dict.fromkeys(range(n, 2 * n), 1)
    dominators = [dict.fromkeys(closed, 1) for closed in graph.neighbourhoods]
    if goal == Reach(n):
        return Program(n, n, False, chosen, [Row(terms, 1) for terms in dominators])
    rows = [Row({**terms, n + v: -1}, 0) for v, terms in enumerate(dominators)]
    if isinstance(goal, KSet):
        for group, most in [(range(n), goal.k), *goal.caps]:
            rows.append(Row(dict.fromkeys(group, -1), -most))
        return Program(n, 2 * n, True, dominated, rows)
    return Program(n, 2 * n, False, chosen, [*rows, Row(dominated, goal.target)])


def ilp_answers(graph: Graph, goal: Goal, deadline: Deadline) -> Iterator[Answer]:
    return by_mip(textbook_program(graph, goal), deadline)


def cpsat_answers(graph: Graph, goal: Goal, deadline: Deadline) -> Iterator[Answer]:
    return by_cpsat(textbook_program(graph, goal), deadline)
