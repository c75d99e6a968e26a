"""Cases that meet the judge's condition, in place of those that did not."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import cycle, islice
from random import Random

from pardom.core.errors import Undecided
from pardom.core.model.graph import Graph
from pardom.core.model.serialisation import Subject
from pardom.generators import graphs
from pardom.generators.families import seeded
from pardom.problems.kinds import GRAPHS
from pardom.verify.engine.cases import Case
from pardom.verify.judge.cases import RANDOM, CaseGroup, Schedule
from pardom.verify.language.hypotheses import Hypothesis
from pardom.verify.language.restrictions import Restrictions, may_have

CONDITIONED = "more cases that meet the condition"
_BATCH_SIZE, _DRAWS_A_SIZE, _TRIES_A_VERTEX = 25, 4, 8
# If the condition rules out the usual sizes, the first few that it allows are taken, up to this.
_LARGEST, _FEW_SIZES = 200, 4


@dataclass(frozen=True)
class Conditioned:
    """It draws ever smaller instances until one meets the condition, and grows a graph back."""

    schedule: Schedule
    where: Hypothesis

    def group(self, count: int, attempt: int) -> CaseGroup:
        sizes = list(islice(cycle(self._sizes()), count))
        starts = range(0, len(sizes), _BATCH_SIZE)
        batches = [partial(self._drawn, (attempt, i), sizes[i : i + _BATCH_SIZE]) for i in starts]
        return CaseGroup(CONDITIONED, list(batches))

    def _sizes(self) -> list[int]:
        schedule, is_allowed = self.schedule, partial(may_have, self.where.test)
        others = filter(schedule.family.has_size, range(1, min(schedule.largest(), _LARGEST) + 1))
        usual = list(filter(is_allowed, schedule.sizes(RANDOM)))
        return usual or list(islice(filter(is_allowed, others), _FEW_SIZES))

    def _drawn(self, key: object, sizes: list[int]) -> Iterator[Case]:
        rng = seeded(self.schedule.seed, CONDITIONED, key)
        for n in sizes:
            for size in dict.fromkeys([n, n - 1, 2 * n // 3, n // 2, n // 3, n // 5, 1]):
                tries = _DRAWS_A_SIZE if size and self.schedule.family.has_size(size) else 0
                subjects = (self._random_instance(rng, size) for _ in range(tries))
                if case := next(filter(None, (self._fitting(rng, x) for x in subjects)), None):
                    yield self._grown(rng, case, n)
                    break

    def _random_instance(self, rng: Random, n: int) -> Subject:
        schedule = self.schedule
        if schedule.problem.kind is GRAPHS and not schedule.family.is_geometric:
            known = Restrictions.of(self.where.test, n, schedule.family.name)
            if (graph := known.member(rng, n)) is not None:
                return graph
        return schedule.random_instance(rng, n)

    def _fitting(self, rng: Random, subject: Subject) -> Case | None:
        case = self.schedule.case_of(rng, subject)
        if case.n > self.schedule.max_n or not self.schedule.family.contains(subject):
            return None
        try:
            return case if self.where.holds(case.subject, case.params) else None
        except Undecided:  # the property will say so
            return case

    def _grown(self, rng: Random, case: Case, n: int) -> Case:
        failures = 0
        while isinstance(case.subject, Graph) and case.n < n and failures < _TRIES_A_VERTEX:
            grown = graphs.vertex_added(rng, case.subject)
            larger = self._fitting(
                rng, graphs.relabelled(grown, rng.sample(range(grown.n), grown.n))
            )
            case, failures = (larger, 0) if larger else (case, failures + 1)
        return case
