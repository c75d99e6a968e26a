"""Instances of a yes-or-no problem at the border between YES and NO, where faults show."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from random import Random
from typing import Any

from pardom.core.errors import TooLarge
from pardom.core.model.serialisation import Subject
from pardom.generators.problem_instances import source_for
from pardom.problems.instance import ProblemInstance
from pardom.problems.kinds import as_given
from pardom.problems.problem import Problem
from pardom.verify.engine.oracles import Oracles

_SIZES = range(3, 7)


def has_a_border(problem: Problem) -> bool:
    """An optimisation problem is at its border anyway, since every bound is tried."""
    return problem.goal is None and not problem.parameters and source_for(problem).grow is not None


def at_the_border(problem: Problem, rng: Random, n: int | None) -> Iterator[Subject]:
    """Parts are added until the answer flips: the instances before and after, and a minimal one."""
    grow, oracles = source_for(problem).grow, Oracles()
    assert grow
    parts, assemble = grow(problem, rng, n or rng.choice(_SIZES))

    def is_yes(some: Sequence[Any]) -> bool | None:
        given = ProblemInstance(problem, as_given(assemble(some)), {})
        return None if given.why_invalid() else oracles.optimum(given) is not None

    with suppress(TooLarge):
        valid = ((count, is_yes(parts[:count])) for count in range(1, len(parts) + 1))
        answers = ((count, answer) for count, answer in valid if answer is not None)
        for (before, was_yes), (after, flipped) in pairwise(answers):
            if flipped != was_yes:
                yield from (assemble(parts[:before]), assemble(parts[:after]))
                kept = list(range(after))
                for place in range(after - 1):
                    if is_yes([parts[i] for i in kept if i != place]) == flipped:
                        kept.remove(place)
                yield assemble([parts[i] for i in kept])
                return
