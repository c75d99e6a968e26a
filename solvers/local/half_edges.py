"""A local rule restated on the ends of edges, so that a graph can be cut at its edges.

An end has a *state*, which is a promise: my label is in one set, and yours is in another. The two
ends of an edge make the same promise, each from its own side. A vertex takes the cheapest label
that keeps its promises, and that the rule accepts whatever the neighbours do within theirs.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from pardom.problems.local import Rule
from pardom.solvers.local.automaton import DEAD, Automaton, automaton_of


class HalfEdgeRule(NamedTuple):
    """`cost` gets the states at a vertex, and gives None if they are not allowed.

    The optimum is the least total cost at which the ends of each edge are `partners`, in `unit`s.
    """

    partners: tuple[int, ...]
    cost: Callable[[tuple[int, ...]], int | None]
    unit: Fraction = Fraction(1)


class _Promise(NamedTuple):
    mine: frozenset[int]
    yours: frozenset[int]
    kind: int

    @property
    def partner(self) -> "_Promise":
        return _Promise(self.yours, self.mine, self.kind)


def _no_worse(automaton: Automaton, own: int, other: int, kind: int) -> frozenset[int]:
    """Return the labels that can always replace this neighbour's; or none, if it never fits."""
    steps = automaton.steps[kind][automaton.label_of == own]
    accepted = (steps != DEAD) & automaton.accepts[steps]
    cases = accepted[accepted[:, other]]
    return frozenset(x for x in range(steps.shape[1]) if len(cases) and cases[:, x].all())


def _promises(automaton: Automaton) -> list[_Promise]:
    """Each pair of adjacent labels needs a promise that is as good to both. Cover them greedily."""
    labels, needs = range(len(automaton.starts)), {}
    for a, b, kind in product(labels, labels, range(len(automaton.steps))):
        need = _Promise(_no_worse(automaton, b, a, kind), _no_worse(automaton, a, b, kind), kind)
        if need.mine and need.yours:
            needs[a, b, kind] = need

    def served_by(x: _Promise) -> list[tuple[int, int, int]]:
        pairs = [(a, b, x.kind) for a in x.mine for b in x.yours if (a, b, x.kind) in needs]
        return [p for p in pairs if x.mine <= needs[p].mine and x.yours <= needs[p].yours]

    chosen: list[_Promise] = []
    while needs:
        best = max(needs.values(), key=lambda x: len({*served_by(x), *served_by(x.partner)}))
        for each in dict.fromkeys([best, best.partner]):
            chosen.append(each)
            for pair in served_by(each):
                del needs[pair]
    return chosen


@lru_cache(256)
def half_edge_rule(rule: Rule, goal: str | None) -> HalfEdgeRule:
    automaton = automaton_of(rule, goal)
    promises = _promises(automaton)

    def fits(own: int, states: tuple[int, ...]) -> bool:
        reached = {automaton.starts[own]}
        for mine, yours, kind in (promises[state] for state in states):
            if own not in mine or DEAD in reached:
                return False
            reached = {automaton.steps[kind, each, label] for each in reached for label in yours}
        return DEAD not in reached and all(automaton.accepts[each] for each in reached)

    @cache
    def least(states: tuple[int, ...]) -> int | None:
        costs = automaton.costs.tolist()
        return min((cost for own, cost in enumerate(costs) if fits(own, states)), default=None)

    partners = tuple(promises.index(each.partner) for each in promises)
    return HalfEdgeRule(partners, lambda states: least(tuple(sorted(states))), automaton.unit)
