"""The set for which the cost of its sites, plus the penalties of what it misses, is least.

The joins that take little work are done first. What is left gets prices, a dive finds a good set,
and the other joins are then done with only the states that a better set could use.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from pardom.core.errors import TooWide
from pardom.core.model.exact import Bools, Ints, SmallInts
from pardom.core.runtime.compiled import compiled
from pardom.solvers.fast.sparse.bags import COLUMNS, COST, LINK, REDUCED, Costs, bag_of
from pardom.solvers.fast.sparse.decomposition import Decomposition
from pardom.solvers.fast.sparse.joins import UNLIMITED, grouped, joined
from pardom.solvers.fast.sparse.prices import FINENESS, improved

_MOST_LINKS = 100_000_000  # which take 400 MB
# A dive raises its slack by half a site's cost, until its beam is full or that was done so often.
_RISES_IN_A_DIVE, _WORK_IN_A_DIVE = 5, 100_000_000
# A proof that needs so many times its first work may be held up by a set that is not optimal.
_WORK_BEFORE_A_SECOND_DIVE = 8


class Effort(NamedTuple):
    """The work for one join is counted in triples of two states and a way."""

    sweeps: int
    work_without_prices: int
    pricing_rounds: int
    beam: int
    work_to_prove: int


class Estimate(NamedTuple):
    """The sites cost at most `cost`, with their penalties. No set costs less than `bound`."""

    sites: Ints
    cost: int
    bound: int


class _Instance(NamedTuple):
    """`lists` has the demands of each site, and the sites of each demand."""

    lists: Any
    tree: Decomposition
    costs: Costs


@compiled
def _join_what_fits(instance: _Instance, forest: Any, slack: int, work: int, beam: int) -> Any:
    """Gives the fields of `forest` afterwards, and whether a cover within the slack may be left.

    With a beam, it is a dive: each join has a slack of its own, and takes only the best states.
    """
    (lists, tree, costs), (was_joined, sizes, states, old_trail, prices) = instance, forest
    nothing, is_joined, trail = np.zeros((1, COLUMNS), np.int64), was_joined.copy(), list(old_trail)
    tables, start, bit_of = [nothing for _ in sizes], 0, np.full(len(prices), -1)
    for x in range(1, len(sizes)):
        tables[x], start = states[start : start + sizes[x]], start + sizes[x]
    for x in range(1, len(sizes)):
        a, b = tree.children[x, 0], tree.children[x, 1]
        if is_joined[x] or not (is_joined[a] and is_joined[b]) or len(trail) > _MOST_LINKS:
            continue
        demands = tree.demands[tree.starts[x] : tree.starts[x + 1]]
        for bit, d in enumerate(demands):
            bit_of[d] = bit
        bag = bag_of(demands, tree.leaving[x], bit_of, lists, costs, prices)
        left = grouped(tables[a][:beam], tree.demands[tree.starts[a] :], bit_of, bag)
        right = grouped(tables[b][:beam], tree.demands[tree.starts[b] :], bit_of, bag)
        for d in demands:
            bit_of[d] = -1
        if beam == UNLIMITED:
            table, is_joined[x] = joined(left, right, bag, slack, work, trail)
        else:
            table, is_joined[x] = _joined_in_a_dive(left, right, bag, beam, work, trail)
        if is_joined[x]:
            if not len(table):
                return was_joined, sizes, states, old_trail, False
            # The bound rises by the least reduced cost.
            least = table[0, REDUCED]
            for i in range(len(table)):
                table[i, REDUCED] -= least
            slack -= least if slack < UNLIMITED else 0
            tables[a], tables[b], tables[x], tables[0] = nothing[:0], nothing[:0], table, nothing
    tables[0] = nothing[:0]
    sizes = np.array([len(table) for table in tables])
    states, start = np.empty((sizes.sum(), COLUMNS), np.int64), 0
    for table in tables:
        for i in range(len(table)):
            for column in range(COLUMNS):
                states[start + i, column] = table[i, column]
        start += len(table)
    return is_joined, sizes, states, np.array(trail), True


@compiled
def _joined_in_a_dive(left: Any, right: Any, bag: Any, beam: int, work: int, trail: Any) -> Any:
    table, rises, fits = left[0][:0], 0, True
    while fits and len(table) < (beam if rises < _RISES_IN_A_DIVE else 1):
        rises += 1
        fuller, fits = joined(left, right, bag, rises * bag.site_cost // 2, work, trail)
        table = fuller if fits else table
    return table, len(table) > 0


@compiled
def _sites_of(link: Any, trail: SmallInts) -> Ints:
    links, sites = [link], []
    while links:
        link = links.pop()
        if link < 0:
            sites.append(~link)
        elif link:
            links.append(np.int64(trail[link]))
            links.append(np.int64(trail[link + 1]))
    return np.array(sites)


@dataclass(frozen=True)
class _Forest:
    """The subtrees that are joined so far, by the tables at their roots.

    Node x has `sizes[x]` of the `states`, by rising reduced cost.
    """

    instance: _Instance
    is_joined: Bools
    sizes: Ints
    states: Ints
    trail: SmallInts
    prices: Ints

    @classmethod
    def at_the_leaves(cls, lists: Any, tree: Decomposition, costs: Costs) -> "_Forest":
        nodes, states = np.arange(len(tree.children)), np.zeros((0, COLUMNS), np.int64)
        trail, prices = np.zeros(1, np.int32), 0 * costs.penalties
        return cls(_Instance(lists, tree, costs), nodes == 0, 0 * nodes, states, trail, prices)

    @property
    def is_the_root(self) -> bool:
        return bool(self.is_joined[-1])

    def of_the_root(self) -> tuple[Ints, int]:
        """The sites and the cost of its one state."""
        (state,) = self.states
        return np.unique(_sites_of(state[LINK], self.trail)), int(state[COST])

    def advanced(self, slack: int, work: int, beam: int = UNLIMITED) -> "_Forest | None":
        """None, if no cover is within the slack of the bound."""
        fields = self.is_joined, self.sizes, self.states, self.trail, self.prices
        is_joined, sizes, states, trail, is_left = _join_what_fits(
            self.instance, fields, slack, work, beam
        )
        advanced = _Forest(self.instance, is_joined, sizes, states, trail, self.prices)
        return advanced if is_left else None

    def by_a_dive(self, beam: int) -> tuple[Ints, int]:
        dive = self.advanced(UNLIMITED, _WORK_IN_A_DIVE, beam)
        if not (dive and dive.is_the_root):
            raise TooWide("this instance has too many states for the tree solver: use auto")
        return dive.of_the_root()

    def priced(self, rounds: int, most: int) -> tuple["_Forest", int]:
        """With better prices, and only the states of covers that cost at most so much; a bound."""
        (serves, _), tree, costs = self.instance
        is_open, nodes = np.zeros(len(self.prices), np.bool_), np.flatnonzero(self.sizes)
        is_open[tree.demands[np.repeat(~self.is_joined, np.diff(tree.starts))]] = True
        tables = nodes, np.append(0, self.sizes[nodes].cumsum()), self.states
        prices, reduced, bound = improved(self.prices, is_open, tables, tree, serves, costs, rounds)
        owners = np.repeat(nodes, self.sizes[nodes])
        order = np.lexsort((reduced, owners))
        order = order[reduced[order] <= most - bound]
        states, sizes = self.states[order], np.bincount(owners[order], minlength=len(self.sizes))
        states[:, REDUCED] = reduced[order]
        return replace(self, sizes=sizes, states=states, prices=prices), bound


def estimates(lists: Any, tree: Decomposition, costs: Costs, effort: Effort) -> Iterator[Estimate]:
    """Ever better ones, until the bound meets the cost or the effort is spent.

    Every demand must have a site.
    """
    # Every cover costs a multiple of `grain`. In the tables that is a `unit`.
    grain = math.gcd(costs.site, int(np.gcd.reduce(costs.penalties)))
    unit = -(-FINENESS * grain // costs.site)
    fine = Costs(costs.site // grain * unit, costs.penalties // grain * unit)
    for sites, cost, bound in _in_units(_Forest.at_the_leaves(lists, tree, fine), effort, unit):
        yield Estimate(sites, cost // unit * grain, -(-bound // unit) * grain)


def _in_units(leaves: _Forest, effort: Effort, unit: int) -> Iterator[tuple[Ints, int, int]]:
    work = effort.work_without_prices
    forest = leaves.advanced(UNLIMITED, work)
    assert forest
    if forest.is_the_root:
        sites, cost = forest.of_the_root()
        yield sites, cost, cost
        return
    forest, bound = forest.priced(effort.pricing_rounds, UNLIMITED)
    sites, cost = forest.by_a_dive(effort.beam)
    yield sites, cost, bound
    # From here on, the tables have only the covers that are cheaper than the one in hand.
    while (slack := cost - unit - bound) >= 0 and work <= effort.work_to_prove:
        higher = forest.advanced(slack, work)
        if higher is None:
            bound = cost
        elif higher.is_the_root:
            sites, cost = higher.of_the_root()
            bound = cost
        elif np.array_equal(higher.is_joined, forest.is_joined):
            work *= 2
            if work != _WORK_BEFORE_A_SECOND_DIVE * effort.work_without_prices:
                continue
            second = forest.by_a_dive(2 * effort.beam)
            sites, cost = min((sites, cost), second, key=lambda found: found[1])
        else:
            forest, bound = higher.priced(effort.pricing_rounds, cost - unit)
        yield sites, cost, min(bound, cost)
