"""Dynamic programming on a tree decomposition, at a Lagrange multiplier for each site.

It settles set cover on sparse graphs such as roads. For a partial goal the hull is only a bound,
which the sets at the two ends of its edge are spliced to reach.
"""

from collections.abc import Iterator
from fractions import Fraction

import networkx as nx
import numpy as np

from pardom.core.errors import Inconsistent, TooWide
from pardom.core.model.cover import Cover
from pardom.core.model.exact import Ints
from pardom.problems.goals import Goal
from pardom.solvers.fast import tree_kernels
from pardom.solvers.fast.hull import (
    ChoicePath,
    HullEdge,
    edge_at,
    is_at_the_end,
    minimum_dominating,
)
from pardom.solvers.fast.min_fill import decomposition_of, lists_of
from pardom.solvers.incumbent import Update


class Tree:
    """Each demand of the cover has a site and some weight."""

    def __init__(self, cover: Cover) -> None:
        if cover.total * (cover.n + 2) >= 2**54:
            raise TooWide("these weights are too fine for the tree solver: use auto")
        self.cover, self.decomposition = cover, decomposition_of(cover)
        self.weights = np.array(cover.weight_list, np.int64)

    def best_at(self, price: Fraction) -> ChoicePath:
        cover, is_chosen = self.cover, np.zeros(self.cover.n, np.bool_)
        charge, scale = price.as_integer_ratio()
        lists = *lists_of(cover), tuple(self.decomposition)
        cost = tree_kernels.cheapest(*lists, charge, scale * self.weights, is_chosen)
        if cost < 0:
            raise TooWide("this instance has too many states for the tree solver: use auto")
        chosen = np.flatnonzero(is_chosen)
        best = ChoicePath(chosen, cover.served_weight(chosen))
        if cost != charge * best.size + scale * (cover.total - best.dominated):
            raise Inconsistent("the tree solver's set does not have the cost of its table")
        return best


def _exchanges(cover: Cover, edge: HullEdge) -> list[Ints]:
    """The sites that only one end has, in groups that compete for no demand."""
    differing = np.setxor1d(edge.fewer.choices, edge.more.choices).tolist()
    is_served = cover.dominated_by(np.intersect1d(edge.fewer.choices, edge.more.choices))
    groups = nx.utils.UnionFind(differing)
    first_site: dict[int, int] = {}
    starts, members = cover.serves
    for site in differing:
        for demand in members[starts[site] : starts[site + 1]].tolist():
            if not is_served[demand]:
                groups.union(site, first_site.setdefault(demand, site))
    return [np.array(list(group)) for group in groups.to_sets()]


def spliced(cover: Cover, edge: HullEdge, size: int, may_exceed: bool) -> Ints:
    """A set on the chord, with as nearly so many sites as the exchanges allow.

    Both ends are best at the chord's slope. So is each set that takes some groups from one end and
    the rest from the other. Choosing the groups is a subset sum.
    """
    is_chosen = np.zeros(cover.n, np.bool_)
    is_chosen[edge.fewer.choices] = True
    by_gain: dict[int, list[Ints]] = {}
    for group in _exchanges(cover, edge):
        if (gain := len(group) - 2 * int(is_chosen[group].sum())) > 0:
            by_gain.setdefault(gain, []).append(group)
    # Bit s of entry i says that groups of the first i gains can add s sites.
    sums = [1]
    for gain, groups in by_gain.items():
        sums.append(sums[-1])
        for _ in groups:
            sums[-1] |= sums[-1] << gain
    extra = size - edge.fewer.size
    while not sums[-1] >> extra & 1:
        extra += 1 if may_exceed else -1
    for (gain, groups), earlier in reversed(list(zip(by_gain.items(), sums, strict=False))):
        while not earlier >> extra & 1:
            is_chosen[groups.pop()] ^= True
            extra -= gain
    return np.flatnonzero(is_chosen)


def updates(cover: Cover, goal: Goal) -> Iterator[Update]:
    """The set may fall short of the bound. It cannot be stopped, so it runs in a worker."""
    if not cover.demands:
        yield Update([], 0)
        return
    tree = Tree(cover)
    everything = minimum_dominating(tree.best_at)
    if is_at_the_end(goal, everything):
        yield Update(everything.choices, goal.value(everything.size, cover.total))
        return
    edge = edge_at(goal, everything, tree.best_at)
    k = goal.k if goal.maximises else edge.fewest_choices(goal.target)
    chosen = spliced(cover, edge, k, may_exceed=not goal.maximises)
    yield Update(chosen, goal.value(k, int(edge.most_dominated(k))))
