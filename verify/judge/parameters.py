"""The values of a problem's parameter that are worth sending to a solver."""

from fractions import Fraction
from random import Random

from pardom.core.model.cover import as_cover
from pardom.core.model.graph import Instance
from pardom.core.model.serialisation import Subject
from pardom.problems.goals import Goal, goal_for
from pardom.problems.kinds import as_given
from pardom.problems.parameters import ALPHA, K
from pardom.problems.problem import Problem
from pardom.solvers.fast import bitset
from pardom.verify.engine.cases import Case, Params


def _alpha_for(target: int, n: int) -> Fraction:
    """The largest short decimal with ⌈αn⌉ = target."""
    scale = 10 ** (1 + len(str(n)))
    return Fraction(target * scale // n, scale)


def every_parameter(problem: Problem, subject: Subject) -> list[Params]:
    if problem.parameter is ALPHA and isinstance(subject, Instance):
        return [{"alpha": _alpha_for(target, subject.n)} for target in range(1, subject.n + 1)]
    if problem.parameters is None:
        return [{}]
    return list(problem.parameters(subject if problem.is_domination else as_given(subject)))


def telling_parameters(problem: Problem, subject: Subject) -> list[Params]:
    """For domination, each k up to γ, or the α on both sides of each step of γ_α."""
    if not (problem.is_domination and problem.parameter and isinstance(subject, Instance)):
        return every_parameter(problem, subject)
    covers, n = bitset.profile(subject.graph.masks), subject.n
    if problem.parameter is K:
        return [{"k": k} for k in range(1, len(covers))]
    targets = {cover + extra for cover in covers[1:-1] for extra in (0, 1)} | {n}
    return [{"alpha": _alpha_for(target, n)} for target in sorted(targets)]


def random_parameter(problem: Problem, rng: Random, subject: Subject) -> Params:
    if problem.parameter is K and isinstance(subject, Instance):
        n = subject.n
        return {"k": rng.randint(1, n if rng.random() < 0.1 else max(1, n // 4))}
    if problem.parameter is ALPHA:
        return {"alpha": Fraction(rng.randint(rng.choice([1, 50]), 100), 100)}
    return rng.choice(every_parameter(problem, subject)) if problem.parameters else {}


def goal_of(case: Case) -> Goal:
    return goal_for(as_cover(case.instance), case.params)
