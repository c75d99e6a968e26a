"""The instances on which a reduction is tried: all different, and all inside its `where`."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import islice
from random import Random

from pardom.core.errors import Undecided, Undefined
from pardom.core.model.serialisation import Subject, digest, to_json
from pardom.core.runtime.deadlines import GRACE_SECONDS, Deadline
from pardom.core.runtime.forks import Fork
from pardom.generators import graphs
from pardom.generators.problem_instances import every_instance, listed_up_to, random_instance
from pardom.generators.stock import stock_graphs
from pardom.problems.answers import ORDERS
from pardom.problems.kinds import FORMULAS, GRAPHS, SETS, WITH_COSTS, WITH_WEIGHTS
from pardom.reductions.reduction import Composition
from pardom.verify.engine.cases import Case
from pardom.verify.engine.stages import CaseBudget, Stage
from pardom.verify.hunt.search import geng
from pardom.verify.language.hypotheses import Hypothesis
from pardom.verify.language.restrictions import Restrictions, may_have
from pardom.verify.language.tree import Statement
from pardom.verify.reductions.borders import at_the_border, has_a_border
from pardom.verify.reductions.property import ReductionCheck

_TRIES_A_CASE, _CASES_A_SECOND = 30, 25
# The most vertices of a class that is listed, of one that is sampled, and of the stock.
_LISTED_TO, _SAMPLED_TO, _KNOWN_TO, _LINES_A_SIZE = 16, 14, 12, 3000


class Sources:
    def __init__(self, check: ReductionCheck) -> None:
        reduction, self.where, self.timeout = check.reduction, check.where, check.timeout
        self.problem, target = reduction.problems
        self.test = self.where and self.where.test
        self._fork = Fork(self.where)
        # A parameter multiplies the questions, and a chain of reductions makes large targets.
        has_models = self.problem.has_model and target.has_model
        self.is_costly = (
            bool(self.problem.parameters) or isinstance(reduction, Composition) or not has_models
        )
        # Gadgets for the harder targets are large, and each takes a solver tens of milliseconds.
        self.is_costly |= target.form is ORDERS
        self._is_where_slow = False
        self._seen: set[str] = set()
        self._fitting = 0

    def lists_all(self, budget: CaseBudget) -> bool:
        """Say whether `where` bounds the size, within what the first stage lists."""
        return self.where is not None and self.where.largest_order <= self._listed_to(budget)

    def stages(self) -> tuple[Stage, ...]:
        is_listed = listed_up_to(self.problem) > 0
        about = "every small instance" if is_listed else "small instances"
        if self.problem.kind in (SETS, FORMULAS):  # whose size n is that of the universe
            about += f" with a few {'sets' if self.problem.kind is SETS else 'clauses'}"
        if self.problem.kind in (WITH_COSTS, WITH_WEIGHTS):
            about += f" with each {self.problem.kind.attribute} 1 or 3"
        return (
            Stage(about, self._small, shard_size=20, exhaustive=is_listed),
            Stage("larger graphs of the class, from geng", self._of_the_class, shard_size=6),
            Stage("well-known graphs", self._known, shard_size=6),
            Stage("instances at the border of YES and NO", self._at_the_border, shard_size=6),
            Stage("random instances", self._drawn, shard_size=6),
        )

    def _wanted(self, budget: CaseBudget) -> int:
        return budget.sampled // 2 if self.is_costly else 3 * budget.sampled

    def _size(self, budget: CaseBudget, rng: Random) -> int | None:
        return rng.randint(4, 7 - 2 * budget.short_by) if self.is_costly else None

    def _listed_to(self, budget: CaseBudget) -> int:
        short_by = budget.short_by
        if self.is_costly:
            short_by = 1 + short_by if self.problem.kind is GRAPHS else max(1, short_by)
        return listed_up_to(self.problem) - short_by

    def _small(self, budget: CaseBudget, rng: Random) -> Iterator[Case]:
        if listed_up_to(self.problem):
            return self._new(every_instance(self.problem, self._listed_to(budget)))
        sizes = (n for n in range(1, 6) for _ in range(budget.sampled))
        return self._new(random_instance(self.problem, rng, n, self.timeout) for n in sizes)

    def _of_the_class(self, budget: CaseBudget, _rng: Random) -> Iterator[Case]:
        """List whole sizes of a thin class, and of any other enough to have some graphs."""
        if not (isinstance(self.test, Statement) and self.problem.kind is GRAPHS):
            return
        wanted, room = max(40, budget.sampled), budget.thorough * (1 if self.is_costly else 5)
        deadline = Deadline.after(budget.thorough / _CASES_A_SECOND)
        largest = _LISTED_TO if geng.is_installed() else graphs.ATLAS_SIZE
        for n in range(self._listed_to(budget) + 1, largest + 1):
            if not may_have(self.test, n):
                continue
            with closing(geng.graphs_on(n, Restrictions.of(self.test, n))) as every:
                listed = list(islice(every, max(room + 1, _LINES_A_SIZE)))
            room -= len(listed)
            if room < 0 and (self._fitting >= wanted or n > _SAMPLED_TO):
                return
            for place, case in enumerate(self._new(listed)):
                if self._fitting > wanted and deadline.passed:
                    return
                if place == wanted and room < 0:
                    break
                yield case

    def _known(self, budget: CaseBudget, rng: Random) -> Iterator[Case]:
        """A sample of the stock, a little larger than the random instances."""
        if self.problem.kind is not GRAPHS or self.is_costly:
            return iter(())
        known = list(stock_graphs(range(_KNOWN_TO + 1)))
        return islice(self._new(rng.sample(known, len(known))), budget.sampled // 2)

    def _at_the_border(self, budget: CaseBudget, rng: Random) -> Iterator[Case]:
        tries = range(self._wanted(budget) if has_a_border(self.problem) else 0)
        drawn = (
            x for _ in tries for x in at_the_border(self.problem, rng, self._size(budget, rng))
        )
        return islice(self._new(drawn), self._wanted(budget) // 2)

    def _drawn(self, budget: CaseBudget, rng: Random) -> Iterator[Case]:
        def draw(number: int) -> Subject:
            # The small instances of a thin class are soon used up.
            is_thin = self.where is not None and number > 3 * self._wanted(budget)
            if not is_thin:
                return random_instance(self.problem, rng, self._size(budget, rng), self.timeout)
            known = Restrictions.of(self.test, n := rng.randint(6, 12))
            if self.problem.kind is GRAPHS and (graph := known.member(rng, n)) is not None:
                return graph
            return random_instance(self.problem, rng, n, self.timeout)

        tries = self._wanted(budget) * (2 if self.where is None else _TRIES_A_CASE)
        return islice(self._new(map(draw, range(tries))), self._wanted(budget))

    def _new(self, subjects: Iterable[Subject]) -> Iterator[Case]:
        """Those that fit, and have not been met before."""
        for subject in subjects:
            if (key := _key_of(subject)) not in self._seen:
                self._seen.add(key)
                if self._fits(subject):
                    self._fitting += 1
                    yield Case(subject)

    def _fits(self, subject: Subject) -> bool:
        """Where the condition cannot tell from the instance alone, the property will."""
        where = self.where
        if where is None or self._is_where_slow or where.needs_more_than_the_instance:
            return True
        try:
            if not callable(where.test):
                return where.holds(subject, {})
            deadline = Deadline.after(self.timeout + GRACE_SECONDS)
            return self._fork.run(partial(Hypothesis.holds, where, subject, {}), deadline)
        except Undecided as reason:
            self._is_where_slow = not isinstance(reason, Undefined)
            return True


def _key_of(subject: Subject) -> str:
    return digest(to_json(subject))
