"""Counting the answers of a problem that have a given value."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from math import comb
from typing import Any

from pardom.core.errors import TooLarge
from pardom.problems.answers import Labellings
from pardom.problems.instance import MOST_ANSWERS, ProblemInstance
from pardom.problems.local import Rule

_MOST_STATES = 200_000


def _narrow_order(graph: Any) -> Iterator[tuple[Any, set[Any]]]:
    """Yield the vertices so that few wait for a neighbour, each with those that it completes."""
    to_come = {v: len(graph[v]) for v in graph}
    placed: set[Any] = set()

    def growth(v: Any) -> tuple[int, bool, int]:
        before = placed.intersection(graph[v])
        return (to_come[v] > 0) - sum(to_come[u] == 1 for u in before), not before, to_come[v]

    while len(placed) < len(graph):
        placed.add(v := min((u for u in graph if u not in placed), key=growth))
        for u in graph[v]:
            to_come[u] -= 1
        yield v, {u for u in (v, *graph[v]) if u in placed and not to_come[u]}


def labellings_by_cost(graph: Any, rule: Rule) -> Counter[Any]:
    """Count the labellings that obey a rule, by dynamic programming along an order of the vertices.

    A state has, for each vertex that waits for a neighbour, its label and its counts so far.
    """
    labels, most = range(len(rule.labels)), rule.counts_to
    ways: Counter[tuple[tuple[Any, ...], Any]] = Counter({((), 0): 1})
    waiting: list[Any] = []

    def with_one_more(seen: tuple[int, ...], label: int) -> tuple[int, ...]:
        return (*seen[: label + 1], min(most, seen[label + 1] + 1), *seen[label + 2 :])

    for v, completed in _narrow_order(graph):
        near = [place for place, u in enumerate(waiting) if u in graph[v]]
        waiting.append(v)
        checked = [place for place, u in enumerate(waiting) if u in completed]
        kept = [place for place, u in enumerate(waiting) if u not in completed]
        before, ways, waiting = ways, Counter(), [waiting[place] for place in kept]
        for (state, cost), count in before.items():
            for label in labels:
                after = [*state, (label, *[0] * len(labels))]
                for place in near:
                    after[-1] = with_one_more(after[-1], state[place][0])
                    after[place] = with_one_more(state[place], label)
                if all(rule.table[after[place]] for place in checked):
                    ways[tuple(after[x] for x in kept), cost + rule.exact_costs[label]] += count
            if len(ways) > _MOST_STATES:
                raise TooLarge("the graph is too large and too dense for its answers to be counted")
    return Counter({cost: count for (_, cost), count in ways.items()})


def count_answers(given: ProblemInstance, value: Any) -> int:
    problem = given.problem
    rule = problem.rule_for(given.parameters)
    # With further labels, or with pairs, several labellings may stand for one set.
    if rule and not rule.paired and (isinstance(problem.form, Labellings) or len(rule.labels) == 2):
        return labellings_by_cost(given.instance, rule)[value]
    if not given.is_worth_its_size:
        return sum(each.value == value for each in given.every_answer)
    if comb(len(given.items), value) > MOST_ANSWERS:
        raise TooLarge(f"{problem.name} has more than {MOST_ANSWERS:,} sets of that size to try")
    return sum(given.evaluate(set(each)) is not None for each in combinations(given.items, value))
