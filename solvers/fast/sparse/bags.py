"""What a join knows of its bag: for each demand, the ways to deal with it and what they cost."""

from typing import Any, NamedTuple

import numpy as np

from pardom.core.model.exact import Ints, SmallInts
from pardom.core.runtime.compiled import compiled, compiled_borrowing
from pardom.solvers.fast.sparse.masks import (
    Mask,
    empty,
    has_any,
    mask_at,
    only,
    put,
    union,
    without,
)

# The columns of a table of states, and of a bag's options, after the mask of what is served.
# The sites bought are those of the three links: 0 has none, a negative link is the site ~link, and
# a positive one is the place of two more links in the trail.
COST, LINK, REDUCED, SECOND_LINK, THIRD_LINK, COLUMNS = range(2, 8)


class Costs(NamedTuple):
    """What a site costs, and what it costs to miss each demand, which is no more."""

    site: int
    penalties: Ints


class Bag(NamedTuple):
    """The `leaving` demands are the low bits of a mask.

    The `options` of bit i are the rows from `starts[i]` to `starts[i + 1]`: its sites that no
    other includes, and its penalty if that is cheaper. `near[i]` is all that they serve.
    """

    leaving: Mask
    starts: Ints
    options: Ints
    near: Ints
    penalties: Ints
    prices: Ints
    site_cost: int


@compiled_borrowing
def _add_site(options: Ints, start: int, end: int, served: Mask, site: int) -> int:
    """Keep the rows from `start` on free of subsets. Gives where they end."""
    for i in range(start, end):
        if not has_any(without(served, mask_at(options, i))):
            return end
    kept = start
    for i in range(start, end):
        if has_any(without(mask_at(options, i), served)):
            put(options, kept, mask_at(options, i))
            options[kept, LINK], kept = options[i, LINK], kept + 1
    put(options, kept, served)
    options[kept, LINK] = ~site
    return kept + 1


@compiled
def bag_of(
    demands: SmallInts, leaving: int, bit_of: Ints, lists: Any, costs: Costs, prices: Ints
) -> Bag:
    """`bit_of` is −1 outside the bag."""
    (serves, servers), size, count = lists, len(demands), 0
    for d in demands:
        count += servers[0][d + 1] - servers[0][d] + 1
    options, near = np.empty((count, LINK + 1), np.int64), np.zeros((size, 2), np.int64)
    numbers, gone = np.zeros((3, size + 1), np.int64), ((1 << leaving) - 1, empty()[1])
    starts, penalties, own_prices, end = numbers[0], numbers[1, :size], numbers[2, :size], 0
    for bit, d in enumerate(demands):
        for site in servers[1][servers[0][d] : servers[0][d + 1]]:
            served = empty()
            for j in range(serves[0][site], serves[0][site + 1]):
                if bit_of[serves[1][j]] >= (0 if bit < leaving else leaving):
                    served = union(served, only(bit_of[serves[1][j]]))
            put(near, bit, union(mask_at(near, bit), served))
            end = _add_site(options, starts[bit], end, served, site)
        for i in range(starts[bit], end):
            options[i, COST] = costs.site
        if costs.penalties[d] < costs.site:
            put(options, end, only(bit))
            options[end, COST], options[end, LINK], end = costs.penalties[d], 0, end + 1
        starts[bit + 1], penalties[bit], own_prices[bit] = end, costs.penalties[d], prices[d]
    return Bag(gone, starts, options, near, penalties, own_prices, costs.site)
