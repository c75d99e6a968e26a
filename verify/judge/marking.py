"""The judge's property: the solver's set is valid, and as good as it claims to be."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from pardom.core.errors import Inconsistent
from pardom.core.graph import Graph, Instance
from pardom.core.limits import Deadline
from pardom.core.problems import Goal, KSet
from pardom.solvers.fast import bitset
from pardom.solvers.oracles.all_pairs import reference_graph
from pardom.solvers.solve import proved
from pardom.verify.cases import Case, Fault, Measure, Observation, Seen
from pardom.verify.judge.contestants import Command, Function, Misbehaved
from pardom.verify.judge.problems import goal_of
from pardom.verify.results import shown

RATIO, UNBOUNDED = "ratio", "an answer dominated nothing"
_REFERENCE_SECONDS = 60
_ALL_PAIRS_SIZE = 150


def optimal_set(instance: Instance, goal: Goal) -> list[int]:
    if instance.n <= bitset.TINY:
        return bitset.best_set(instance.graph.masks, goal)
    solution = proved(instance, goal, "auto", Deadline.after(_REFERENCE_SECONDS))
    return list(solution.vertices)


def _from_one(vertices: Sequence[int]) -> list[int]:
    return sorted(vertex + 1 for vertex in vertices)


@dataclass(frozen=True)
class Marking:
    contestant: Command | Function
    ratio: Fraction

    def __call__(self, case: Case) -> Iterator[Observation]:
        instance, goal = case.instance, goal_of(case)
        try:
            answer = self.contestant.answer(instance, case.params)
        except Misbehaved as misbehaved:
            yield misbehaved.fault
            return
        best = optimal_set(instance, goal) if case.known is None else case.known
        for observation in self._marks(instance, goal, answer, best):
            if isinstance(observation, Fault):
                _recount(instance, goal, answer, best)
                observation.details.update(answer=_from_one(answer), better=_from_one(best))
            yield observation

    def _marks(
        self, instance: Instance, goal: Goal, answer: list[int], best: Sequence[int]
    ) -> Iterator[Observation]:
        if fault := _not_a_set(instance.n, answer):
            yield fault
            return
        dominated = instance.coverage(answer)
        if not goal.allows(answer, dominated):
            yield _infeasible(goal, len(answer), dominated)
            return
        if isinstance(goal, KSet):
            actual, optimum = dominated, instance.coverage(best)
            larger, smaller, says = optimum, actual, f"the set dominates {actual}"
        else:
            actual, optimum = len(answer), len(best)
            larger, smaller, says = actual, optimum, f"the set has size {actual}"
        if larger < smaller:
            message = f"PARDOM IS WRONG, not the solver: {says}, and our optimum is {optimum}"
            yield Fault("oracle", message, optimum, actual)
            return
        if smaller or not larger:
            yield Measure(RATIO, Fraction(larger, smaller) if larger > smaller else 1)
        else:
            yield Seen(UNBOUNDED)
        if larger > smaller and larger > self.ratio * smaller:
            beyond = "" if self.ratio == 1 else f", beyond the ratio {shown(self.ratio)}"
            yield Fault(
                "suboptimal", f"{says}, and the optimum is {optimum}{beyond}", optimum, actual
            )


def _not_a_set(n: int, answer: list[int]) -> Fault | None:
    if answer and not 0 <= min(answer) <= max(answer) < n:
        return Fault(
            "invalid", f"the set has a vertex that is not one of the {n}", variety="unknown"
        )
    if len(set(answer)) < len(answer):
        return Fault("invalid", "the set lists a vertex twice", variety="repeated")
    return None


def _infeasible(goal: Goal, size: int, dominated: int) -> Fault:
    if isinstance(goal, KSet):
        return Fault("invalid", f"the set has size {size}, and k is {goal.k}", goal.k, size)
    message = f"the set dominates {dominated}, and must dominate {goal.target}"
    return Fault("invalid", message, goal.target, dominated)


def _recount(instance: Instance, goal: Goal, answer: list[int], best: Sequence[int]) -> None:
    """Before a solver is blamed, check our own set, and our own adjacency."""
    if _not_a_set(instance.n, list(best)) or not goal.allows(best, instance.coverage(best)):
        raise Inconsistent("the better answer is not feasible")
    if not isinstance(instance, Graph) and instance.n <= _ALL_PAIRS_SIZE:
        graph = reference_graph(instance)
        sets = [best] if _not_a_set(instance.n, answer) else [best, answer]
        if any(graph.coverage(vertices) != instance.coverage(vertices) for vertices in sets):
            raise Inconsistent("the test of all pairs counts another coverage")
