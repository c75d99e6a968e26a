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


@compiled
def _join_what_fits(given: Any, top: Any, slack: int, work: int, beam: int) -> Any:
    """Gives the fields of `top` afterwards, and whether a cover within the slack may be left.

    With a beam, it is a dive: each join has a slack of its own, and takes only the best states.
    """
    (lists, tree, costs), (was_joined, sizes, states, old_trail, prices) = given, top
    nothing, is_joined, trail = np.zeros((1, COLUMNS), np.int64), was_joined.copy(), list(old_trail)
    tables, start, bit_of = [nothing for _ in sizes], 0, np.full(len(prices), -1)
    for x in range(1, len(sizes)):
        tables[x], start = states[start : start + sizes[x]], start + sizes[x]
    for x in range(1, len(sizes)):
        a, b = tree.kids[x, 0], tree.kids[x, 1]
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
class _Top:
    """The tables whose parents are not yet joined, each by rising reduced cost.

    Node x has `sizes[x]` of the `states`. `given` has the cover's lists, the tree and the costs.
    """

    given: tuple[Any, Decomposition, Costs]
    is_joined: Bools
    sizes: Ints
    states: Ints
    trail: SmallInts
    prices: Ints

    @classmethod
    def at_the_leaves(cls, lists: Any, tree: Decomposition, costs: Costs) -> "_Top":
        nodes, states = np.arange(len(tree.kids)), np.zeros((0, COLUMNS), np.int64)
        trail, prices = np.zeros(1, np.int32), 0 * costs.penalties
        return cls((lists, tree, costs), nodes == 0, 0 * nodes, states, trail, prices)

    @property
    def is_the_root(self) -> bool:
        return bool(self.is_joined[-1])

    def of_the_root(self) -> tuple[Ints, int]:
        """The sites and the cost of its one state."""
        (state,) = self.states
        return np.unique(_sites_of(state[LINK], self.trail)), int(state[COST])

    def advanced(self, slack: int, work: int, beam: int = UNLIMITED) -> "_Top | None":
        """None, if no cover is within the slack of the bound."""
        top = self.is_joined, self.sizes, self.states, self.trail, self.prices
        is_joined, sizes, states, trail, is_left = _join_what_fits(
            self.given, top, slack, work, beam
        )
        return _Top(self.given, is_joined, sizes, states, trail, self.prices) if is_left else None

    def by_a_dive(self, beam: int) -> tuple[Ints, int]:
        dive = self.advanced(UNLIMITED, _WORK_IN_A_DIVE, beam)
        if not (dive and dive.is_the_root):
            raise TooWide("this instance has too many states for the tree solver: use auto")
        return dive.of_the_root()

    def priced(self, rounds: int, most: int) -> tuple["_Top", int]:
        """With better prices, and only the states of covers that cost at most so much; a bound."""
        (serves, _), tree, costs = self.given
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
    for sites, cost, bound in _in_units(_Top.at_the_leaves(lists, tree, fine), effort, unit):
        yield Estimate(sites, cost // unit * grain, -(-bound // unit) * grain)


def _in_units(leaves: _Top, effort: Effort, unit: int) -> Iterator[tuple[Ints, int, int]]:
    work = effort.work_without_prices
    top = leaves.advanced(UNLIMITED, work)
    assert top
    if top.is_the_root:
        sites, cost = top.of_the_root()
        yield sites, cost, cost
        return
    top, bound = top.priced(effort.pricing_rounds, UNLIMITED)
    sites, cost = top.by_a_dive(effort.beam)
    yield sites, cost, bound
    # From here on, the tables have only the covers that are cheaper than the one in hand.
    while (slack := cost - unit - bound) >= 0 and work <= effort.work_to_prove:
        higher = top.advanced(slack, work)
        if higher is None:
            bound = cost
        elif higher.is_the_root:
            sites, cost = higher.of_the_root()
            bound = cost
        elif np.array_equal(higher.is_joined, top.is_joined):
            work *= 2
            if work != _WORK_BEFORE_A_SECOND_DIVE * effort.work_without_prices:
                continue
            sites, cost = min((sites, cost), top.by_a_dive(2 * effort.beam), key=lambda x: x[1])
        else:
            top, bound = higher.priced(effort.pricing_rounds, cost - unit)
        yield sites, cost, min(bound, cost)
