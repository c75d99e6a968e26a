"""A reduction as a claim: the instances of its source, smallest first and then at random."""

from collections.abc import Iterator
from itertools import islice
from random import Random

from pardom.core.errors import Undecided
from pardom.core.model.serialisation import Subject
from pardom.core.runtime.guard import Misbehaved
from pardom.generators.problem_instances import every_instance, listed_up_to, random_instance
from pardom.problems.instance import MOST_ANSWERS
from pardom.problems.kinds import GRAPHS, as_given
from pardom.reductions.reduction import Reduction
from pardom.verify.engine.cases import Case
from pardom.verify.engine.claims import Check, Claim
from pardom.verify.engine.stages import CaseBudget, Stage
from pardom.verify.hunt.conjecture import as_test
from pardom.verify.reductions.property import NO, YES, ReductionCheck, satisfies

REDUCTION = "reduction"
_TRIES = 30


class _SourceInstances:
    def __init__(self, reduction: Reduction) -> None:
        self.problem, target = reduction.problems
        self.where = reduction.where
        self.has_misbehaved = False
        # A parameter multiplies the questions, and a chain of reductions makes large targets.
        has_models = self.problem.has_model and target.has_model
        self.is_costly = bool(self.problem.parameters) or reduction.is_composed or not has_models

    def small(self, budget: CaseBudget, rng: Random) -> Iterator[Case]:
        problem = self.problem
        if not listed_up_to(problem):
            sizes = (n for n in range(1, 6) for _ in range(budget.sampled // 2))
            return (Case(random_instance(problem, rng, n)) for n in sizes)
        short_by = budget.short_by
        if self.is_costly:
            short_by = 1 + short_by if problem.kind is GRAPHS else max(1, short_by)
        return map(Case, every_instance(problem, listed_up_to(problem) - short_by))

    def drawn(self, budget: CaseBudget, rng: Random) -> Iterator[Case]:
        for _ in range(budget.sampled // 2 if self.is_costly else 3 * budget.sampled):
            size = rng.randint(4, 7 - 2 * budget.short_by) if self.is_costly else None
            tries = (random_instance(self.problem, rng, size) for _ in range(_TRIES))
            yield from map(Case, islice(filter(self._fits, tries), 1))

    def _fits(self, subject: Subject) -> bool:
        try:
            return self.has_misbehaved or satisfies("where", self.where, as_given(subject))
        except (Misbehaved, Undecided):  # the check will say so
            self.has_misbehaved = True
            return True


def _statement(reduction: Reduction) -> str:
    source, target = reduction.problems
    said = f"{source.name} reduces to {target.name}"
    for words, condition in (("where", reduction.where), ("and lands in", reduction.lands_in)):
        if condition is not None:
            said += f", {words} {getattr(condition, '__name__', condition)}"
    return f"{said}."


def claim_of(reduction: Reduction, id_: str, file: str | None = None) -> Claim:
    for condition in (reduction.where, reduction.lands_in):
        if isinstance(condition, str):
            as_test(condition)
    instances = _SourceInstances(reduction)
    is_listed = listed_up_to(instances.problem) > 0
    about = "every small instance" if is_listed else "small instances"
    stages = (
        Stage(about, instances.small, shard_size=20, exhaustive=is_listed),
        Stage("random instances", instances.drawn, shard_size=6),
    )
    notes = []
    if missing := [role for role in ("lift", "push", "size") if getattr(reduction, role) is None]:
        notes.append(f"It has no {' or '.join(missing)} to check.")
    if not all(problem.has_model for problem in reduction.problems):
        notes.append(f"Instances with more than {MOST_ANSWERS:,} answers to try were left out.")
    return Claim(
        id_,
        _statement(reduction),
        branches=(YES, NO),
        cannot_show="That it is right on larger instances, or that it takes polynomial time.",
        notes=tuple(notes),
        parts={REDUCTION: Check(ReductionCheck(reduction), stages)},
        problem=instances.problem,
        file=file,
    )
