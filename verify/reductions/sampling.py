"""Answers of every quality to one instance, for `lift` and `push` to be tried on."""

from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from pardom.core.errors import Inconsistent
from pardom.generators.families import seeded
from pardom.problems.instance import ProblemInstance, Valued
from pardom.verify.engine.oracles import FEW_ANSWERS, Oracles


class Effort(NamedTuple):
    """How hard a reduction's maps of answers are tried."""

    # Up to so many answers, all are listed. Beyond, a random walk takes `steps` steps.
    listed_answers: int = FEW_ANSWERS
    steps: int = 80
    # How many more optima to start from, each made to hold some item, as of a gadget.
    forced_items: int = 2
    answers_a_bound: int = 16
    # If the maps ignore the bound, an answer is tried again only at the bound that it just meets.
    maps_use_the_bound: bool = True


_LONGEST_PREFIX = 80
_STEPS_TO_A_RESTART = 8


class Answers:
    """One side of a reduction: an instance, its optimum, and a sample of its answers."""

    def __init__(self, given: ProblemInstance, oracles: Oracles, effort: Effort) -> None:
        self.given, self.problem = given, given.problem
        self._oracles, self._effort = oracles, effort

    @cached_property
    def best(self) -> Valued | None:
        return self._oracles.optimum(self.given)

    def shows_yes(self, valued: Valued | None, bound: Any) -> bool:
        return valued is not None and self.problem.meets(valued.value, bound)

    @cached_property
    def varied(self) -> list[Valued]:
        """Best first: all feasible answers, or if they are many, a sample of every quality."""
        if not self.problem.has_model or self.given.answer_count <= self._effort.listed_answers:
            return self.given.every_answer
        if self.best is None:
            return []
        found = {_hashable(each.answer): each for each in filter(None, self._sampled(self.best))}
        ranked = self.given.best_first(found.values())
        if ranked[0].value != self.best.value:
            raise Inconsistent(f"an answer to {self.problem.name} beats an oracle's optimum")
        return ranked

    def _sampled(self, best: Valued) -> Iterator[Valued | None]:
        items, evaluate = self.given.items, self.given.evaluate
        rng, starts = seeded(len(items), best.value), [best]
        if not (self.given.parameters and self.problem.cover):
            numbers = range(len(self.given.variables))
            for number in rng.sample(numbers, min(len(numbers), self._effort.forced_items)):
                starts += filter(None, [self._oracles.optimum(self.given, holding=number)])
        yield from starts
        has_prefixes = isinstance(best.answer, set) and self.problem.goal is not None
        for order in (items, items[::-1], rng.sample(items, len(items))) if has_prefixes else ():
            sizes = range(1, min(len(order), _LONGEST_PREFIX) + 1)
            yield next(filter(None, (evaluate(set(order[:size])) for size in sizes)), None)
        here = best
        for step in range(self._effort.steps):
            if step % _STEPS_TO_A_RESTART == 0:
                here = rng.choice(starts)
            if there := evaluate(self.problem.form.neighbour(rng, here.answer, items)):
                if there.value == best.value:
                    starts.append(there)
                here = there
                yield here


def _hashable(answer: Any) -> Hashable:
    if isinstance(answer, list):
        return tuple(answer)
    return frozenset(answer.items() if isinstance(answer, dict) else answer)
