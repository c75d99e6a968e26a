"""The judge's cases, smallest first."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import cycle, islice
from random import Random
from typing import NamedTuple, TypeAlias

from pardom.core.model.exact import Column
from pardom.core.model.graph import Graph, Instance
from pardom.core.model.intervals import Intervals
from pardom.core.model.line import Line
from pardom.core.model.serialisation import Subject
from pardom.core.model.shapes import Shapes
from pardom.generators import graphs
from pardom.generators.families import Family, seeded
from pardom.generators.problem_instances import every_instance, listed_up_to, random_instance
from pardom.generators.stock import stock_graphs
from pardom.problems.kinds import GRAPHS
from pardom.problems.parameters import ALPHA
from pardom.problems.problem import Problem
from pardom.problems.registry import domination_problem
from pardom.verify.engine.cases import Case
from pardom.verify.engine.shards import batches
from pardom.verify.judge import hitting_sets
from pardom.verify.judge.known_optima import CONSTRUCTIONS, with_structure
from pardom.verify.judge.parameters import every_parameter, random_parameter, telling_parameters

DEGENERATE, EXHAUSTIVE, RANDOM = "degenerate cases", "every small case", "random cases"
WORD_SIZED, LARGE = "sizes around 32, 64 and 128", "large cases with a known optimum"
STRUCTURED, KNOWN = "structured cases", "well-known graphs"
_HAVE_KNOWN_MEMBERS = ("graphs", "regular", "cubic")
# Larger cases are slow, and their faults slow to shrink: they wait until the rest have passed.
LATER = (STRUCTURED, WORD_SIZED, LARGE)

_SIZES = {
    RANDOM: [*range(4, 13), *range(7, 13), 14, 16, 18, 20],
    STRUCTURED: [12, 16, 20, 26, 32, 38, 42, 46, 50, 52, 56, 58, 60, 64, 72, 80],
    WORD_SIZED: [33, 65, 129, 32, 64, 128, 31, 63, 127],
    LARGE: [260, 300, 400, 520, 700, 1030, 1300, 1600, 2060, 3000],
}
_USUAL_COUNTS = {KNOWN: 300, RANDOM: 600, STRUCTURED: 8000, WORD_SIZED: 18, LARGE: 10}
_BATCH_SIZES = {RANDOM: 50, STRUCTURED: 50, WORD_SIZED: 3, LARGE: 1}
_SHARES = {DEGENERATE: 0.2, EXHAUSTIVE: 0.4, STRUCTURED: 0.2, WORD_SIZED: 0.02, LARGE: 0.01}
_SHARES[KNOWN] = 0.05
_EXHAUSTED_TO = {"intervals": 5, "trees": 10, "grids": 20}
# How far an optimum is searched for: by the fast solvers, by a model, and by trying every answer.
_SOLVED_TO, _MODELLED_TO, _ENUMERATED_TO = 65, 20, 10


Batch: TypeAlias = Callable[[], Iterable[Case]]


class CaseGroup(NamedTuple):
    """The cases of one stage, in batches that a worker can make for itself."""

    about: str
    batches: list[Batch]
    # If it lists every case of its kind: their number, and the most vertices that one may have.
    listed: int = 0
    listed_to: int = 0


def in_whole_numbers(instance: Instance) -> Instance:
    """Scaled up, so that a solver that reads floats still sees exactly what touches."""
    if isinstance(instance, Intervals):
        scale = math.lcm(*(x.denominator for x in (*instance.starts, *instance.ends)))
        return Intervals([a * scale for a in instance.starts], [b * scale for b in instance.ends])
    if not isinstance(instance, Shapes) or instance.line is None:
        return instance
    scale = 100  # the generators place shapes on hundredths
    scaled = {
        name: [int(x * scale) for x in value] if isinstance(value, Column) else value * scale
        for name, value in instance.arguments().items()
    }
    x, y = instance.line.point
    return instance.replaced(**scaled, line=Line((x * scale, y * scale), instance.line.direction))


@dataclass(frozen=True)
class Schedule:
    problem: Problem
    family: Family
    seed: int
    max_n: int
    min_n: int = 1

    def groups(self, total: int | None) -> list[CaseGroup]:
        """With a `total`, each stage takes its share of it, and random cases take the rest."""
        if hitting_sets.takes_hitting_sets(self.problem):
            return [
                CaseGroup(x.about, [partial(hitting_sets.cases_from, batch) for batch in x.batches])
                for x in replace(self, problem=domination_problem()).groups(total)
            ]
        listed = {DEGENERATE: list(self._degenerate()), EXHAUSTIVE: list(self._exhaustive())}
        sizes_of = {about: len(cases) for about, cases in listed.items()}
        counts = self._counts(sizes_of | {KNOWN: len(self._known_graphs)}, total)
        groups = []
        for about, cases in listed.items():
            group = CaseGroup(about, list(batches(cases[: counts[about]], 50)))
            if about == EXHAUSTIVE and counts[about] == len(cases):
                group = group._replace(listed=len(cases), listed_to=self._listed_to)
            groups.append(group)
        known = list(islice(self._from_the_stock(), counts[KNOWN]))
        groups.append(CaseGroup(KNOWN, list(batches(known, 25))))
        for about, step in _BATCH_SIZES.items():
            sizes = sorted(islice(cycle(self.sizes(about)), counts[about]))
            made = [
                partial(self._drawn, about, first, sizes[first : first + step])
                for first in range(0, len(sizes), step)
            ]
            groups.append(CaseGroup(about, list(made)))
        return groups

    @property
    def _is_plain_domination(self) -> bool:
        """Of all the problems, its optima cost by far the least."""
        return self.problem.is_domination and not self.problem.parameter

    def _counts(self, listed: dict[str, int], total: int | None) -> dict[str, int]:
        drawn = [about for about in _SIZES if self.sizes(about)]
        counts = dict.fromkeys(_SIZES, 0) | listed
        if total is None:
            counts |= {about: _USUAL_COUNTS[about] for about in drawn}
            if not self._is_plain_domination:
                counts[STRUCTURED] //= 16
            return counts
        for about, share in _SHARES.items():
            counts[about] = min(total if about in drawn else counts[about], int(share * total))
        if self.max_n <= self._listed_to and listed[EXHAUSTIVE] <= total:  # the whole domain
            counts = dict.fromkeys(counts, 0) | {EXHAUSTIVE: listed[EXHAUSTIVE]}
        if RANDOM in drawn:
            counts[RANDOM] = total - sum(counts.values())
        return counts

    @property
    def _listed_to(self) -> int:
        if self.problem.kind is not GRAPHS:
            return listed_up_to(self.problem)
        up_to = _EXHAUSTED_TO.get(self.family.name, self.family.every_up_to)
        return min(up_to, replace(self, max_n=up_to).largest())

    def largest(self) -> int:
        """The most vertices at which an optimum can be had."""
        has_known_optima = self.family.is_geometric or self.family.name in CONSTRUCTIONS
        if self.problem.is_domination and has_known_optima:
            return self.max_n
        if self.problem.cover:
            return min(self.max_n, _SOLVED_TO)
        return min(self.max_n, _MODELLED_TO if self.problem.has_model else _ENUMERATED_TO)

    def sizes(self, about: str) -> list[int]:
        most = self.largest()
        if self.problem.kind is not GRAPHS:
            return list(range(4, min(most, _ENUMERATED_TO) + 1)) if about == RANDOM else []
        if about == STRUCTURED:
            if self.family.name not in ("graphs", "structured"):
                return []
            most = self.max_n if self._is_plain_domination else min(most, 40)
        sizes = [n for n in _SIZES[about] if self.min_n <= n <= most and self.family.has_size(n)]
        if about == RANDOM and not sizes:
            smallest = range(max(1, self.min_n), self.min_n + 3)
            return [n for n in smallest if n <= most and self.family.has_size(n)]
        return sizes

    def _degenerate(self) -> Iterator[Case]:
        if self.min_n == 0:
            yield from (Case(Graph(0), x) for x in every_parameter(self.problem, Graph(0)))
        for instance in self._oddities() if self.problem.kind is GRAPHS else ():
            if instance.n <= self.largest() and self.family.contains(instance):
                yield from (Case(instance, x) for x in every_parameter(self.problem, instance))

    def _oddities(self) -> Iterator[Instance]:
        if self.family.is_geometric:
            rng = seeded(self.seed, DEGENERATE)
            drawn = [in_whole_numbers(self.family.draw(rng, n)) for n in (1, 2, 3, 25)]
            yield from (drawn[0].restricted([0] * copies) for copies in (1, 2, 3))
            yield from (drawn[1], drawn[2].restricted([0, 0, 1, 2, 2]), drawn[3])
            return
        one, edge = Graph(1), graphs.path(2)
        yield from (one, Graph(2), edge, Graph(3), graphs.complete(3), graphs.path(3))
        for parts in ([edge, one], [one, edge], [edge, edge], [graphs.complete(3), one, edge]):
            yield Graph.disjoint_union(parts)
        yield from (graphs.complete(4), graphs.star(5), graphs.complete(8), graphs.path(10))
        # 0.28 · 25 and 0.58 · 50 are whole numbers, but not in floats.
        yield from (Graph(10), graphs.path(25), Graph(25))
        if self.problem.parameter is ALPHA:
            yield Graph(50)

    @cached_property
    def _known_graphs(self) -> list[Graph]:
        """A sample of the stock, of the sizes that random cases have."""
        if self.problem.kind is not GRAPHS or self.family.name not in _HAVE_KNOWN_MEMBERS:
            return []
        sizes = range(self.min_n, min(self.largest(), _SIZES[RANDOM][-1]) + 1)
        members = list(filter(self.family.contains, stock_graphs(sizes)))
        return seeded(self.seed, KNOWN).sample(members, min(len(members), _USUAL_COUNTS[KNOWN]))

    def _from_the_stock(self) -> Iterator[Case]:
        rng = seeded(self.seed, KNOWN)
        return (self.case_of(rng, graph) for graph in self._known_graphs)

    def _exhaustive(self) -> Iterator[Case]:
        for subject in self._small_instances():
            yield from (Case(subject, x) for x in telling_parameters(self.problem, subject))

    def _small_instances(self) -> Iterator[Subject]:
        if self.problem.kind is not GRAPHS:
            yield from every_instance(self.problem, min(self.max_n, self._listed_to))
        elif self.family.every:
            for n in range(1, min(self.max_n, self._listed_to) + 1):
                yield from self.family.every(n)

    def _drawn(self, about: str, first: int, sizes: list[int]) -> Iterator[Case]:
        problem, rng = self.problem, seeded(self.seed, about, first)
        constructions = CONSTRUCTIONS.get(self.family.name) if problem.is_domination else None
        for number, n in enumerate(sizes, first):
            is_searched = about == RANDOM or (
                about == WORD_SIZED and number % 2 and n <= _SOLVED_TO
            )
            if about == STRUCTURED:
                yield with_structure(problem, rng, n)
            elif constructions and not is_searched:
                # Only the first three constructions give exactly n vertices.
                usable = constructions if about == LARGE else constructions[:3]
                yield usable[number % len(usable)](problem, rng, n)
            else:
                case = self.case_of(rng, self.random_instance(rng, n))
                if case.n <= self.max_n:
                    yield case

    def random_instance(self, rng: Random, n: int) -> Subject:
        if self.problem.kind is GRAPHS or hitting_sets.takes_hitting_sets(self.problem):
            return in_whole_numbers(self.family.draw(rng, n))
        return random_instance(self.problem, rng, n)

    def case_of(self, rng: Random, subject: Subject) -> Case:
        """Make a case of what `random_instance` gives."""
        if hitting_sets.takes_hitting_sets(self.problem):
            return hitting_sets.case_from(Case(subject), rng.getrandbits(32))
        return Case(subject, random_parameter(self.problem, rng, subject))
