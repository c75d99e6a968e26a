"""A portfolio on one kernel: exact solvers race in workers, and local search runs beside them."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import closing
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from pardom.core.errors import TooWide
from pardom.core.model.cover import Cover
from pardom.core.model.exact import Ints
from pardom.core.runtime.cores import available_cores
from pardom.core.runtime.deadlines import GRACE_SECONDS, Deadline, clock
from pardom.core.runtime.workers import streamed
from pardom.problems.goals import Goal
from pardom.solvers.fast import backends, bitset, cliques
from pardom.solvers.fast.kernelization import SubCover
from pardom.solvers.incumbent import Incumbent, Update

if TYPE_CHECKING:
    from pardom.solvers.fast.local_search import LocalSearch

# Up to this size, from this mean degree and up to this optimum, the dense search beats MaxSAT.
_DENSE_SITES, _DENSE_DEGREE, _DENSE_OPTIMUM = 3000, 14, 14
_DENSE_CELLS_WITHOUT_A_WORKER = 50_000_000
_CLIQUE_SITES = 200  # on fewer sites, MaxSAT needs no help from cliques
# From these sizes, the tree solver is worth loading; and is worth starting first.
_TREE_SITES, TREE_FIRST_SITES = 200, 2_000
# After so many seconds with so wide a gap, a proof is unlikely, and a better set is worth more.
_PATIENCE, _WIDE_GAP = 12, 0.055


class Portfolio:
    """`best` is the best set and bound so far, in the part's own sites."""

    def __init__(self, part: SubCover, goal: Goal) -> None:
        self.cover, self.sites, self.goal = part.cover, part.sites, goal
        self.best = Incumbent(self.cover, goal)
        self.best.offer(Update(goal.trivial_set(self.cover)))

    @property
    def chosen(self) -> Ints:
        """The best set, in the sites of the whole cover."""
        return np.asarray(self.sites, dtype=np.int64)[self.best.vertices]

    @cached_property
    def local_search(self) -> LocalSearch:
        from pardom.solvers.fast.local_search import LocalSearch

        return LocalSearch(self.cover, self.goal)

    def search(self, seconds: float) -> None:
        if seconds > 0:
            self.local_search.work(seconds)
        self.best.offer(self.local_search.best)

    def run(self, deadline: Deadline) -> Iterator[None]:
        """Until it is proved or the time is up. It yields often, so that the caller can work."""
        cover, goal = self.cover, self.goal
        if bitset.accepts(cover):
            self.best.offer(bitset.optimum(cover, goal))
        elif not goal.needs_all(cover.total):
            yield from self._race(_with_a_rival(backends.scip, cover), deadline, head_start=1.5)
        elif self._is_dense():
            yield from self._dense_search(deadline)
            yield from self._race([backends.core_guided], deadline)
        elif is_mostly_cliques(cover.covered_by, cover.n):
            yield from self._race([_cliques_then_maxsat, _cliques_with_slack_then_tree], deadline)
        else:
            yield from self._race(
                [*_with_a_rival(backends.core_guided, cover), backends.scip], deadline
            )

    def run_the_tree(self, deadline: Deadline) -> Iterator[None]:
        """Alone, and without waiting for the reduction rules."""
        return self._race([backends.tree_alone], deadline)

    def _race(
        self, solvers: Sequence[backends.Backend], deadline: Deadline, head_start: float = 0.1
    ) -> Iterator[None]:
        if self.best.proved or deadline.passed:
            return
        # No solver wins everywhere, so two run even on one core.
        entrants = solvers[: max(2, available_cores())]
        tasks = [partial(solver, self.cover, self.goal, deadline) for solver in entrants]
        extended = deadline.extended(GRACE_SECONDS / 2)
        with closing(streamed(tasks, extended, head_start, heartbeat=Update())) as arriving:
            for update in arriving:
                self.best.offer(update)
                if self.best.proved:
                    return
                yield

    def _is_dense(self) -> bool:
        cover = self.cover
        if max(cover.n, cover.demands) > _DENSE_SITES:
            return False
        if cover.edge_count < _DENSE_DEGREE * cover.demands:
            return False
        self.search(0.05)
        return len(self.best.vertices) <= _DENSE_OPTIMUM

    def _dense_search(self, deadline: Deadline) -> Iterator[None]:
        """Rule out one size after another: here if that is quick, or else on all cores."""
        from pardom.solvers.fast.dense.search import cover_within

        shares, cells = available_cores(), _DENSE_CELLS_WITHOUT_A_WORKER
        while not (self.best.proved or deadline.passed):
            size = self.best.bound
            if cells and (news := list(cover_within(self.cover, size, most_cells=cells))):
                self.best.offer(*news)
                continue
            tasks = [partial(cover_within, self.cover, size, i, shares) for i in range(shares)]
            cells, unfinished = 0, shares
            with closing(streamed(tasks, deadline, heartbeat=Update())) as arriving:
                for found, bound in arriving:
                    unfinished -= bound is not None
                    self.best.offer(Update(found, None if unfinished else bound))
                    if self.best.proved:
                        return
                    yield
            if unfinished:
                return


def is_mostly_cliques(clauses: Sequence[Collection[int]], sites: int) -> bool:
    return sites > _CLIQUE_SITES and cliques.are_most_in_cliques(clauses, sites)


def _cliques_then_maxsat(cover: Cover, goal: Goal, deadline: Deadline) -> Iterator[Update]:
    """Is the clique bound met? If not, a general method takes over."""
    yield from cliques.near_the_bound(cover, slack=0)
    yield from backends.core_guided(cover, goal, deadline)


def _cliques_with_slack_then_tree(cover: Cover, goal: Goal, deadline: Deadline) -> Iterator[Update]:
    """Is it met within 1? A SAT solver's time is largely luck, so the bound gets a second try."""
    bound, answer = cliques.near_the_bound(cover, slack=1)
    yield from (bound, answer)
    if answer.vertices is not None:
        yield from cliques.near_the_bound(cover, slack=0, seed=1)
    yield from _tree_or_cpsat(cover, goal, deadline)


def _tree_or_cpsat(cover: Cover, goal: Goal, deadline: Deadline) -> Iterator[Update]:
    try:
        yield from backends.tree(cover, goal, deadline)
    except TooWide:
        yield from backends.cpsat(cover, goal, deadline)


def _with_a_rival(other: backends.Backend, cover: Cover) -> list[backends.Backend]:
    """The two solvers to race, of which the first has a head start."""
    if cover.n < _TREE_SITES:
        return [other, backends.cpsat]
    return [other, _tree_or_cpsat] if cover.n < TREE_FIRST_SITES else [_tree_or_cpsat, other]


class SearchSchedule:
    """Shares the time for local search among the portfolios that are not yet proved, by size.

    It waits for a moment, since easy parts are done before its code has loaded. Then it has a core
    for a while, and later a share that leaves the cores to the exact methods, unless they stall.
    """

    def __init__(self, portfolios: list[Portfolio], deadline: Deadline) -> None:
        self.portfolios, self.deadline = portfolios, deadline
        self.start, self.spent = clock.now(), 0.0
        left = deadline.remaining
        self.delay = 0.5 if left is None else min(0.5, left / 20)

    def search_if_due(self) -> None:
        began = clock.now()
        elapsed = began - self.start - self.delay
        share = 1 / 2 if elapsed > _PATIENCE and self._is_far_from_a_proof() else 1 / 8
        if elapsed < 0 or self.spent > min(elapsed, 1.5 + share * elapsed) or self.deadline.passed:
            return
        unproved = [each for each in self.portfolios if not each.best.proved]
        sites = sum(each.cover.n for each in unproved)
        for each in unproved:
            each.search(0 if self.deadline.passed else 0.1 * each.cover.n / sites)
        self.spent += clock.now() - began

    def _is_far_from_a_proof(self) -> bool:
        value = sum(each.best.value or 0 for each in self.portfolios)
        bound = sum(each.best.bound for each in self.portfolios)
        return abs(value - bound) > max(5, _WIDE_GAP * value)
