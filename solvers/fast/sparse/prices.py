"""A Lagrangian bound on the top of the tree, where the joins would take too long.

Each demand that has not left gets a *price*, which is at most its penalty, such that no site
serves more than it costs. Whatever finishes a cover then costs at least the price of what it
deals with. So every cover costs at least

    the sum of the prices + for each table, its least (cost − the price of what is served).

A state's *reduced cost* is its excess over that least, and a cover that uses the state costs so
much more than the bound. Floats only propose prices. Those that count are whole numbers, and the
bound and the reduced costs are exact.
"""

import math
from typing import Any

import numpy as np

from pardom.core.model.exact import Floats, Ints
from pardom.core.runtime.compiled import compiled
from pardom.solvers.fast.sparse.bags import COST, Costs
from pardom.solvers.fast.sparse.masks import but_the_first, first_of, has_any, mask_at, size_of

FINENESS = 1 << 20  # a site must cost at least this much, so that prices lose little by rounding
_HOT, _COLD, _TURNS, _STEP, _MOMENTUM = 0.05, 0.003, 20, 0.9, 0.8
# A state whose reduced cost is above so many heats has no weight in a soft minimum.
_HEATS, _CORE = 8, 0.1


@compiled
def _feasible(proposed: Floats, sites: Ints, serves: Any, costs: Costs) -> Ints:
    """Round down prices that are shares of a site's cost, and scale down each overloaded site."""
    step = costs.site // FINENESS  # in such steps, no product overflows
    whole, steps = costs.site // step, np.zeros(len(proposed), np.int64)
    for d in range(len(steps)):
        steps[d] = max(0, min(int(proposed[d] * whole), costs.penalties[d] // step))
    for site in sites:
        demands, load = serves[1][serves[0][site] : serves[0][site + 1]], 0
        for d in demands:
            load += steps[d]
        for d in demands[: len(demands) * (load > whole)]:
            steps[d] = steps[d] * whole // load
    return steps * step


@compiled
def _reduced_costs(tables: Any, tree: Any, prices: Ints) -> tuple[Ints, int]:
    """Those of all states, and the bound. Prices are summed a byte of the mask at a time."""
    nodes, starts, states = tables
    reduced, bound = np.empty(len(states), np.int64), prices.sum()
    of_byte = np.zeros((16, 256), np.int64)
    for k, x in enumerate(nodes):
        bag = tree.demands[tree.starts[x] : tree.starts[x + 1]]
        for bit, d in enumerate(bag):
            for below in range(1 << bit % 8):
                of_byte[bit // 8, 1 << bit % 8 | below] = of_byte[bit // 8, below] + prices[d]
        for i in range(starts[k], starts[k + 1]):
            reduced[i] = states[i, COST]
            for byte in range((len(bag) + 7) // 8):
                reduced[i] -= of_byte[byte, states[i, byte // 8] >> byte % 8 * 8 & 255]
        least = reduced[starts[k] : starts[k + 1]].min()
        for i in range(starts[k], starts[k + 1]):
            reduced[i] -= least
        bound += least
    return reduced, bound


@compiled
def _core(tables: Any, tree: Any, is_in: Any, site_cost: int) -> Any:
    """Some states: where those of each table start, their costs, and their demands as lists."""
    (nodes, starts, states), count, size = tables, 0, 0
    for i in range(len(states)):
        count, size = count + is_in[i], size + (size_of(mask_at(states, i)) if is_in[i] else 0)
    firsts, costs = np.zeros(len(starts), np.int64), np.empty(count)
    ends, demands, count, size = np.zeros(count + 1, np.int64), np.empty(size, np.uint32), 0, 0
    for k, x in enumerate(nodes):
        for i in range(starts[k], starts[k + 1]):
            if is_in[i]:
                served = mask_at(states, i)
                while has_any(served):
                    demands[size] = tree.demands[tree.starts[x] + first_of(served)]
                    served, size = but_the_first(served), size + 1
                costs[count] = (states[i, COST] - states[starts[k], COST]) / site_cost
                ends[count + 1], count = size, count + 1
        firsts[k + 1] = count
    return firsts, costs, ends, demands


@compiled
def _slopes(prices: Floats, core: Any, sites: Ints, serves: Any, heat: float) -> Floats:
    """The gradient of the bound, if its minima are soft and a site's limit is a penalty."""
    (firsts, costs, ends, demands), slopes = core, np.ones(len(prices))
    for site in sites:
        own, load = serves[1][serves[0][site] : serves[0][site + 1]], 0.0
        for d in own:
            load += prices[d]
        share = 2 / (1 + math.exp((1 - load) / heat))
        for d in own:
            slopes[d] -= share
    weights = np.empty(len(costs))
    for k in range(len(firsts) - 1):
        least, total = math.inf, 0.0
        for i in range(firsts[k], firsts[k + 1]):
            value = costs[i]
            for j in range(np.uint64(ends[i]), np.uint64(ends[i + 1])):
                value -= prices[demands[j]]
            weights[i], least = value, min(least, value)
        for i in range(firsts[k], firsts[k + 1]):
            heats = (weights[i] - least) / heat
            weights[i] = math.exp(-heats) if heats < _HEATS else 0
            total += weights[i]
        for i in range(firsts[k], firsts[k + 1]):
            share = weights[i] / total
            for j in range(np.uint64(ends[i]), np.uint64(ends[i + 1] if share else 0)):
                slopes[demands[j]] -= share
    return slopes


def improved(
    prices: Ints, is_open: Any, tables: Any, tree: Any, serves: Any, costs: Costs, rounds: int
) -> tuple[Ints, Ints, int]:
    """Ascend with momentum while the heat falls. Gives prices, reduced costs and their bound.

    `tables` has their nodes, where each starts, and their states. Only open demands get a price.
    """
    sites = np.unique(np.searchsorted(serves[0], np.flatnonzero(is_open[serves[1]]), "right") - 1)
    most = is_open * costs.penalties / costs.site
    proposed, speed = np.minimum(prices / costs.site, most), np.zeros(len(prices))
    best = (prices * is_open, *_reduced_costs(tables, tree, prices * is_open))
    reduced = best[1]
    for heat in np.geomspace(_HOT, _COLD, rounds):
        core = _core(tables, tree, reduced < (_CORE + _HEATS * heat) * costs.site, costs.site)
        for _ in range(_TURNS):
            slopes = _slopes(proposed, core, sites, serves, heat)
            speed = _MOMENTUM * speed + (1 - _MOMENTUM) * slopes
            proposed = np.clip(proposed + _STEP * heat * speed, 0, most)
        prices = _feasible(proposed, sites, serves, costs) * is_open
        reduced, bound = _reduced_costs(tables, tree, prices)
        if bound > best[2]:
            best = prices, reduced, bound
    return best
