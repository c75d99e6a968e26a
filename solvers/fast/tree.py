"""Dynamic programming on a tree decomposition, at a Lagrange multiplier for each site.

It settles set cover on sparse graphs such as roads. For a partial goal the hull is only a bound,
which the sets at the two ends of its edge are spliced to reach.
"""

import math
from collections.abc import Generator, Iterator
from fractions import Fraction
from typing import NamedTuple

import networkx as nx
import numpy as np

from pardom.core.errors import Inconsistent, TooWide
from pardom.core.model.cover import Cover
from pardom.core.model.exact import Ints
from pardom.problems.goals import Goal
from pardom.solvers.fast.hull import (
    BELOW_ANY_WEIGHT,
    NOTHING,
    ChoicePath,
    HullEdge,
    is_at_the_end,
)
from pardom.solvers.fast.sparse.bags import Costs
from pardom.solvers.fast.sparse.cheapest import Effort, estimates
from pardom.solvers.fast.sparse.decomposition import Decomposition, decomposition_of
from pardom.solvers.incumbent import Update

# A quick look finds the price for a partial goal. Then come the usual effort and two for bad luck.
QUICK_LOOK = Effort(
    sweeps=400, work_without_prices=20_000, pricing_rounds=10, beam=100, work_to_prove=0
)
EFFORTS = (
    Effort(7_000, 300_000, 20, 1_000, 5_000_000),
    Effort(7_000, 300_000, 20, 2_000, 20_000_000),
    Effort(7_000, 1_000_000, 20, 3_000, 1_000_000_000),
)


class Tree:
    """Each demand of the cover has a site and some weight. `is_exact` is of the runs so far."""

    def __init__(self, cover: Cover) -> None:
        if cover.total * (cover.n + 2) >= 2**54:
            raise TooWide("these weights are too fine for the tree solver: use auto")
        self.cover, self.is_exact = cover, True
        # As copies, they have one type for numba.
        self.lists = tuple(map(np.array, cover.serves)), tuple(map(np.array, cover.servers))
        self.weights = np.array(cover.weight_list, np.int64)

    def _at(
        self, price: Fraction, tree: Decomposition, effort: Effort
    ) -> Iterator[tuple[ChoicePath, Fraction]]:
        """Ever better sets, and bounds on what any set serves less the price of its sites."""
        cover, (charge, scale) = self.cover, price.as_integer_ratio()
        costs = Costs(charge, np.minimum(scale * self.weights, charge))
        for sites, cost, bound in estimates(self.lists, tree, costs, effort):
            best = ChoicePath(sites, cover.served_weight(sites))
            if not bound <= scale * (cover.total - best.lagrangian_value(price)) <= cost:
                raise Inconsistent("the tree solver's set does not have the cost of its table")
            yield best, cover.total - Fraction(bound, scale)
        self.is_exact &= bound == cost

    def updates(self, goal: Goal) -> Iterator[Update]:
        """With ever more effort, each time on a new tree, until every run is exact."""
        first_price = None
        efforts = EFFORTS if goal.needs_all(self.cover.total) else (QUICK_LOOK, *EFFORTS)
        for seed, effort in enumerate(efforts, 1):
            self.is_exact = True
            tree = decomposition_of(*self.lists, effort.sweeps, seed)
            if first_price is None:
                for everything, dual_value in self._at(BELOW_ANY_WEIGHT, tree, effort):
                    if is_at_the_end(goal, everything):
                        yield Update(everything.choices, _bound(goal, BELOW_ANY_WEIGHT, dual_value))
                edge = HullEdge(NOTHING, everything)
            if not is_at_the_end(goal, everything):
                price = first_price or edge.slope
                edge = yield from self._narrowed(edge, goal, price, tree, effort)
                # Fewer costs are distinct at a simple price, so its tables are far smaller.
                first_price = max(edge.slope.limit_denominator(2), BELOW_ANY_WEIGHT)
            if self.is_exact:
                return

    def _narrowed(
        self, edge: HullEdge, goal: Goal, price: Fraction, tree: Decomposition, effort: Effort
    ) -> Generator[Update, None, HullEdge]:
        """Until no set lies above its chord by more than a run's gap. Each price gives a bound."""
        while True:
            old = edge
            for best, dual_value in self._at(price, tree, effort):
                rise = best.lagrangian_value(old.slope) - old.fewer.lagrangian_value(old.slope)
                narrower = old.around(goal, best)
                # After a run with a gap, an end may be no corner of the hull.
                is_an_edge = narrower.fewer.size < narrower.more.size and narrower.slope > 0
                edge = narrower if rise > 0 and is_an_edge else old
                yield Update(_spliced(self.cover, edge, goal), _bound(goal, price, dual_value))
            gap = dual_value - best.lagrangian_value(price)
            if (price == old.slope and edge is old) or (gap and rise <= gap):
                return edge
            price = edge.slope


def _bound(goal: Goal, price: Fraction, dual_value: Fraction) -> int:
    """The Lagrangian bound, where no set has a Lagrangian value above `dual_value`."""
    if goal.maximises:
        return math.floor(dual_value + price * goal.k)
    return math.ceil((goal.target - dual_value) / price)


class _Exchange(NamedTuple):
    """Giving up the `fewer` sites for the `more` serves so much weight besides."""

    fewer: list[int]
    more: list[int]
    gain: int

    @property
    def extra(self) -> int:
        return len(self.more) - len(self.fewer)


def _exchanges(cover: Cover, edge: HullEdge, common: Ints) -> Iterator[_Exchange]:
    """The sites that only one end has, in groups that compete for no demand."""
    is_served, (starts, members) = cover.dominated_by(common).tolist(), cover.serves
    open_demands = {
        site: [d for d in members[starts[site] : starts[site + 1]].tolist() if not is_served[d]]
        for site in np.setxor1d(edge.fewer.choices, edge.more.choices).tolist()
    }
    groups, weights = nx.utils.UnionFind(open_demands), cover.weight_list
    first_site: dict[int, int] = {}
    for site, demands in open_demands.items():
        groups.union(site, *(first_site.setdefault(d, site) for d in demands))

    def served(sites: list[int]) -> int:
        return sum(weights[d] for d in {d for site in sites for d in open_demands[site]})

    of_one_end = set(edge.fewer.choices.tolist())
    for group in groups.to_sets():
        sides = list(group & of_one_end), list(group - of_one_end)
        fewer, more = sorted(sides, key=lambda sites: (len(sites), -served(sites)))
        yield _Exchange(fewer, more, served(more) - served(fewer))


def _spliced(cover: Cover, edge: HullEdge, goal: Goal) -> Ints:
    """Each group as one end has it: those that gain most for each extra site, while they fit.

    If both ends are best at the chord's slope, so is each such set.
    """
    common = np.intersect1d(edge.fewer.choices, edge.more.choices)
    exchanges = list(_exchanges(cover, edge, common))
    chosen = {*common.tolist(), *(site for each in exchanges for site in each.fewer)}
    served = cover.served_weight(list(chosen))
    useful = [each for each in exchanges if each.gain > 0]
    useful.sort(key=lambda each: (each.gain / each.extra, each.extra), reverse=True)
    size = goal.k if goal.maximises else edge.fewest_choices(goal.target)
    too_large = []
    for each in useful:
        if len(chosen) + each.extra > size:
            too_large.append(each)
        elif not goal.is_reached(len(chosen), served):
            chosen.symmetric_difference_update(each.fewer + each.more)
            served += each.gain
    for each in reversed(too_large):
        if served < goal.target:
            chosen.symmetric_difference_update(each.fewer + each.more)
            served += each.gain
    return np.array(list(chosen), np.int64)


def updates(cover: Cover, goal: Goal) -> Iterator[Update]:
    """The set may fall short of the bound. It cannot be stopped, so it runs in a worker."""
    return Tree(cover).updates(goal) if cover.demands else iter([Update([], 0)])
