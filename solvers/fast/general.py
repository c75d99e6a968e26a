"""The solver for any cover: a first answer, kernelization, and a portfolio on what is left."""

from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from pardom.core.errors import OutOfTime, TooWide, Undecided
from pardom.core.model.cover import Cover
from pardom.core.runtime.deadlines import Deadline
from pardom.core.runtime.workers import streamed
from pardom.problems.goals import Goal, MaxCoverage, PartialCover
from pardom.solvers.fast import backends, bitset
from pardom.solvers.fast.kernelization import Kernelization, SubCover, needed_part
from pardom.solvers.fast.ordering import breadth_first_order, width
from pardom.solvers.fast.portfolio import (
    TREE_FIRST_SITES,
    Portfolio,
    SearchSchedule,
    is_mostly_cliques,
)
from pardom.solvers.greedy import greedy_update
from pardom.solvers.incumbent import Update

# Below this size the back ends finish before the frontier solver has loaded.
_LONG = 1_000
_THIN = 24
# From this size, the tree solver takes less time than the reduction rules would save.
_HUGE = 50_000
# A hub is a site that serves at least so many demands. Where hubs hold this share of all pairs of
# a site and its demand, as in a social network, the reduction rules do better than the tree solver.
_HUB_DEGREE, _HUBS_SHARE = 64, 0.25
# From so many pairs of a site and its demand, compiled search beats Python's greedy set.
_MANY_PAIRS, _MANY_PAIRS_FOR_SET_COVER = 30_000, 600_000
# What kernelization was measured to take.
_SECONDS_A_SITE, _SECONDS_A_PAIR = 1e-4, 3e-6
# The set is recounted after each slice of local search. A shorter slice would do little else.
_SLICE_SECONDS_A_SITE = 5e-7
_REPORT_SECONDS = 1


class _FirstSteps(NamedTuple):
    """What runs on the whole cover, before the reduction rules."""

    tree_solver: bool
    local_search: bool
    # When there is no time for the rules.
    searches_to_the_end: bool


def updates(cover: Cover, goal: Goal, deadline: Deadline) -> Iterator[Update]:
    if bitset.accepts(cover):
        yield bitset.optimum(cover, goal)
        return
    is_set_cover = goal.needs_all(cover.servable_weight)
    first = _first_steps_for(cover, is_set_cover, deadline)
    whole_cover = None
    if first.tree_solver or first.local_search:
        whole_cover = Portfolio(needed_part(cover), goal)
        yield from _before_the_rules(whole_cover, first, deadline)
    else:
        yield greedy_update(cover, goal)
    deadline.enforce()
    if _is_long_and_thin(cover):
        yield from streamed([partial(backends.sweep, cover, goal, deadline)], deadline)
    if is_set_cover:
        yield from _set_cover(cover, deadline)
    elif whole_cover and goal.maximises:
        yield from _among_useful_sites(cover, whole_cover, deadline)
    else:
        yield from _partial_cover(Kernelization.of(cover, deadline), goal, deadline)


def _first_steps_for(cover: Cover, is_set_cover: bool, deadline: Deadline) -> _FirstSteps:
    pairs = len(cover.serves.members)
    seconds_to_kernelize = _SECONDS_A_SITE * cover.n + _SECONDS_A_PAIR * pairs
    has_time = deadline.remaining is None or seconds_to_kernelize < deadline.remaining / 2
    many_pairs = _MANY_PAIRS_FOR_SET_COVER if is_set_cover and has_time else _MANY_PAIRS
    has_many_pairs = pairs >= many_pairs
    return _FirstSteps(
        tree_solver=cover.n >= _HUGE and (has_many_pairs or not _hubs_hold_many_pairs(cover)),
        local_search=has_many_pairs,
        searches_to_the_end=not has_time,
    )


def _hubs_hold_many_pairs(cover: Cover) -> bool:
    degrees = np.diff(cover.serves.starts)
    return bool(degrees[degrees >= _HUB_DEGREE].sum() >= _HUBS_SHARE * degrees.sum())


def _before_the_rules(
    portfolio: Portfolio, steps: _FirstSteps, deadline: Deadline
) -> Iterator[Update]:
    portfolio.search(0)
    yield _update_of(portfolio)
    if steps.tree_solver:
        yield from _beside_the_tree(portfolio, deadline)
    if steps.local_search:
        yield from _first_search(portfolio, deadline, steps.searches_to_the_end)


def _update_of(portfolio: Portfolio) -> Update:
    return Update(portfolio.chosen, portfolio.best.bound)


def _first_search(portfolio: Portfolio, deadline: Deadline, to_the_end: bool) -> Iterator[Update]:
    """Local search until the multipliers converge; or, with no time for more, to the end."""
    end = deadline if to_the_end else deadline.share(0.3).within(10)
    seconds = 0.05
    while not end.passed and (to_the_end or not portfolio.local_search.dual.has_converged):
        portfolio.search(min(seconds, end.remaining or seconds))
        yield _update_of(portfolio)
        seconds = min(1.3 * seconds, _REPORT_SECONDS)


def _with_reports(steps: Iterator[None], work: Callable[[], None]) -> Iterator[None]:
    """Do some `work` at each step. It yields when a report is due, and at the end."""
    due = Deadline.after(_REPORT_SECONDS / 4)
    for _ in steps:
        work()
        if due.passed:
            yield
            due = Deadline.after(_REPORT_SECONDS)
    yield


def _beside_the_tree(portfolio: Portfolio, deadline: Deadline) -> Iterator[Update]:
    seconds = max(0.1, _SLICE_SECONDS_A_SITE * portfolio.cover.n)

    def search() -> None:
        portfolio.search(deadline.within(seconds).remaining or 0)

    for _ in _with_reports(portfolio.run_the_tree(deadline), search):
        yield _update_of(portfolio)


def _reports(portfolios: list[Portfolio], deadline: Deadline) -> Iterator[None]:
    """Run the portfolios one after another, with local search beside them."""
    unproved = (each for each in portfolios if not (deadline.passed or each.best.proved))
    steps = chain.from_iterable(each.run(deadline) for each in unproved)
    return _with_reports(steps, SearchSchedule(portfolios, deadline).search_if_due)


def _has_a_large_component(kernel: Kernelization) -> bool:
    is_large = len(kernel.demands_of) >= TREE_FIRST_SITES
    return is_large and kernel.largest_component_size() >= TREE_FIRST_SITES


def _fold_while_the_tree_loads(kernel: Kernelization, deadline: Deadline) -> None:
    """On a large component the tree solver goes first, and loading it takes as long as folding."""
    tasks = [backends.load_the_tree] if _has_a_large_component(kernel) else []
    with closing(streamed(tasks, deadline, heartbeat=Update())) as loading:
        next(loading, None)
        kernel.reduced_for_gamma()
        if tasks and _has_a_large_component(kernel):
            list(loading)  # wait for it, so that the race gets that worker


def _set_cover(cover: Cover, deadline: Deadline) -> Iterator[Update]:
    kernel = Kernelization.of(cover, deadline)
    kernel.deadline = deadline.share(0.5)
    with suppress(OutOfTime):  # the rules may stop between any two steps
        kernel.reduced_for_gamma(folds=False)
        # Folding would break up the cliques.
        if not is_mostly_cliques(list(kernel.sites_of.values()), len(kernel.demands_of)):
            _fold_while_the_tree_loads(kernel, deadline)
    kernel.deadline = deadline
    parts = sorted(kernel.components(), key=lambda part: part.cover.n)
    portfolios = [Portfolio(part, PartialCover(part.cover.total)) for part in parts]
    for _ in _reports(portfolios, deadline):
        chosen = [u for portfolio in portfolios for u in portfolio.chosen.tolist()]
        bound = sum(portfolio.best.bound for portfolio in portfolios)
        yield Update(kernel.lift(chosen), kernel.owed + bound)


def _partial_cover(kernel: Kernelization, goal: Goal, deadline: Deadline) -> Iterator[Update]:
    portfolio = Portfolio(kernel.reduced_for_cover().part(kernel.demands_of), goal)
    for _ in _reports([portfolio], deadline):
        yield _update_of(portfolio)


def _among_useful_sites(cover: Cover, searched: Portfolio, deadline: Deadline) -> Iterator[Update]:
    """The exact solvers get only the sites that reduced costs leave. The search keeps all."""
    at_hand = searched.best.value or 0
    useful = searched.local_search.dual.useful_sites(at_hand).tolist()
    kernel = Kernelization.of(cover, deadline, only=useful).reduced_for_cover()
    portfolio = Portfolio(kernel.part(kernel.demands_of), searched.goal)
    schedule = SearchSchedule([searched], deadline)
    for _ in chain(portfolio.run(deadline), [None]):
        # A set with a site that was ruled out is no better than the one at hand.
        yield Update(portfolio.chosen, max(portfolio.best.bound, at_hand))
        schedule.search_if_due()
        yield _update_of(searched)


def _is_long_and_thin(cover: Cover) -> bool:
    if cover.base is None or cover.n < _LONG:
        return False
    graph = cover.graph
    widest = _THIN + 3 * int(np.median(graph.degrees))
    # In any order, half of a vertex's neighbours are in play at once.
    return graph.degrees.max() <= 2 * widest and width(graph, breadth_first_order(graph)) <= widest


def profile(cover: Cover, deadline: Deadline) -> list[int]:
    """Each component's profile, and then their (max, +) convolution."""
    if cover.is_plain and bitset.accepts(cover):
        return bitset.profile(cover.masks)
    if _is_long_and_thin(cover):
        from pardom.solvers.fast import frontier

        with suppress(TooWide):
            return frontier.profile(cover, deadline)
    covers = np.zeros(1, dtype=np.int64 if cover.weights is None else cover.weights.dtype)
    for part in Kernelization.of(cover, deadline).reduced_for_cover().components():
        own = _part_profile(part, deadline)
        shared = np.zeros(len(covers) + len(own) - 1, dtype=covers.dtype)
        for k, served in enumerate(own):
            window = shared[k : k + len(covers)]
            np.maximum(window, covers + served, out=window)
        covers = shared
    return list(covers.tolist())


def _best_addition(cover: Cover, chosen: list[int]) -> int:
    gains, weights = [0] * cover.n, cover.weight_list
    for demand in np.flatnonzero(~cover.dominated_by(chosen)).tolist():
        for u in cover.covered_by[demand]:
            gains[u] += weights[demand]
    return gains.index(max(gains))


def _part_profile(part: SubCover, deadline: Deadline) -> list[int]:
    """One kernel serves every k, and the last set plus a site often meets a bound."""
    cover = part.cover
    covers: list[int] = [0]
    chosen: list[int] = []
    while covers[-1] < cover.total:
        k = len(covers)
        portfolio = Portfolio(part, MaxCoverage(k))
        chosen = [*chosen, _best_addition(cover, chosen)]
        # Some site of the best k-set adds at most a k-th of what they serve.
        bound = covers[-1] * k // (k - 1) if k > 1 else cover.served_weight(chosen)
        portfolio.best.offer(Update(chosen, bound))
        if not portfolio.best.proved:
            list(portfolio.run(deadline))
        if not portfolio.best.proved:
            raise Undecided(f"cover({k}) was not proved in the time allowed")
        chosen = portfolio.best.vertices.tolist()
        covers.append(portfolio.best.bound)
    return covers
