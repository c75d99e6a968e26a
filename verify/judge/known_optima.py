"""Large cases whose optimum is known without search, relabelled to hide how."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from random import Random

from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph, Instance
from pardom.core.model.intervals import Intervals
from pardom.core.runtime.deadlines import Deadline
from pardom.generators import formulas, graphs, intervals, shapes, structured
from pardom.problems.goals import Goal, PartialCover
from pardom.problems.parameters import K
from pardom.problems.problem import Problem
from pardom.reductions.paper.max2sat import Max2Sat
from pardom.reductions.paper.padding import Padding
from pardom.solvers.fast import bitset
from pardom.solvers.paper import two_sat
from pardom.solvers.solve import proved
from pardom.verify.engine.cases import Case, Params
from pardom.verify.engine.oracles import Oracles
from pardom.verify.judge.parameters import goal_of, random_parameter

_BY_BITS = 14
_SECONDS = 60
Construction = Callable[[Problem, Random, int], Case]


def optimal_set(instance: Instance, goal: Goal) -> list[int]:
    return list(proved(instance, goal, "auto", Deadline.after(_SECONDS)).vertices)


def _hidden(rng: Random, graph: Graph, params: Params, best: list[int]) -> Case:
    new_name = rng.sample(range(graph.n), graph.n)
    return Case(graphs.relabelled(graph, new_name), params, known=tuple(new_name[v] for v in best))


def _from_layout(problem: Problem, rng: Random, layout: Instance) -> Case:
    params = random_parameter(problem, rng, layout)
    return _hidden(rng, layout.graph, params, optimal_set(layout, goal_of(Case(layout, params))))


def interval_graph(problem: Problem, rng: Random, n: int) -> Case:
    return _from_layout(problem, rng, intervals.intervals(rng, n))


def disk_graph(problem: Problem, rng: Random, n: int) -> Case:
    return _from_layout(problem, rng, shapes.unit_disks(rng, n, per_unit=3))


def caterpillar(problem: Problem, rng: Random, n: int) -> Case:
    """A tree that is an interval graph: a chain of intervals, with points inside them."""
    spine = rng.randint(n // 4, n // 2)
    points = [rng.randrange(spine) * n + leaf for leaf in range(1, n - spine + 1)]
    starts, ends = ([(i + side) * n for i in range(spine)] + points for side in (0, 1))
    return _from_layout(problem, rng, Intervals(starts, ends))


def disjoint_union(problem: Problem, rng: Random, n: int) -> Case:
    """Small graphs side by side. `best[k]` is the best k-set of the parts so far."""
    parts: list[Graph] = []
    best: list[tuple[int, list[int]]] = [(0, [])]
    while (offset := sum(part.n for part in parts)) < n:
        parts.append(part := graphs.random_graph(rng, min(n - offset, rng.randint(4, 12))))
        own = [bitset.best_k_set(part.masks, k) for k in range(len(bitset.profile(part.masks)))]
        shared = []
        for k in range(len(best) + len(own) - 1):
            splits = range(max(0, k + 1 - len(best)), min(k + 1, len(own)))
            count, j = max((best[k - j][0] + own[j][0], j) for j in splits)
            shared.append((count, best[k - j][1] + [offset + v for v in own[j][1]]))
        best = shared
    union = Graph.disjoint_union(parts)
    params = random_parameter(problem, rng, union)
    goal = goal_of(Case(union, params))
    if goal.maximises:
        return _hidden(rng, union, params, best[min(goal.k, len(best) - 1)][1])
    return _hidden(
        rng, union, params, next(chosen for count, chosen in best if count >= goal.target)
    )


def padded_graph(problem: Problem, rng: Random, n: int) -> Case:
    """Theorem 1: a minimum dominating set of G is optimal at α in G′, and for its own size."""
    alpha = Fraction(rng.choice([50, 64, 80]), 100)
    layout = intervals.intervals(rng, int(n * alpha))
    graph, best = (
        Padding(layout.graph, alpha).forward(),
        optimal_set(layout, PartialCover(layout.n)),
    )
    if not problem.parameter:
        return _hidden(rng, graph, {}, [*best, *range(layout.n, graph.n)])
    return _hidden(
        rng, graph, {"k": len(best)} if problem.parameter is K else {"alpha": alpha}, best
    )


def clause_graph(problem: Problem, rng: Random, n: int) -> Case:
    """Lemma 1: 2-SAT gives a minimum dominating set of G_C."""
    drawn = formulas.two_cnf(rng, max(1, int((n / 4) ** 0.5)))
    variables = drawn.variable_count
    most_clauses = (n - 2 * variables - 1) // (2 * variables + 1)
    graph = Max2Sat(Formula(variables, drawn.clauses[:most_clauses])).forward()
    best = two_sat.minimum_dominating_set(graph)
    params: Params = {}
    if problem.parameter:
        params = {"k": len(best)} if problem.parameter is K else {"alpha": Fraction(1)}
    return _hidden(rng, graph, params, best)


def with_structure(problem: Problem, rng: Random, n: int) -> Case:
    """Small enough for an oracle to take milliseconds."""
    graph = structured.at_most(rng, n)
    case = Case(graph, random_parameter(problem, rng, graph))
    if graph.n <= _BY_BITS or not problem.is_domination:
        return case
    oracles = Oracles(["ilp" if problem.parameter else "maxsat"])
    return replace(case, known=oracles.best(graph, goal_of(case)).vertices)


CONSTRUCTIONS: dict[str, list[Construction]] = {
    "graphs": [interval_graph, disjoint_union, disk_graph, padded_graph, clause_graph],
    "trees": [caterpillar],
}
