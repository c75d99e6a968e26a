"""Dropping the states of a table that another state beats.

A site can be bought at any time. So t *beats* s if what s serves and t lacks can be *repaired*,
by sites and penalties, for no more than s costs beyond t. Only `_can_repair` says that it can.
All else here chooses where to look, and a state that is overlooked only makes a table larger.
"""

from typing import Any

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, compiled_borrowing
from pardom.solvers.fast.sparse.bags import COST, Bag
from pardom.solvers.fast.sparse.masks import (
    WIDEST,
    Mask,
    common,
    empty,
    first_of,
    has,
    has_any,
    mask_at,
    put,
    size_of,
    union,
    without,
)

# The kept states of about one cost form a binary trie. A cell has the union of its masks and their
# least cost. A leaf has `COUNT` states, in a list that goes by `NEXT`. Any other cell has the
# count ~bit, for the bit on which it splits, and its two children from `NEXT` on.
NEXT, COUNT = COST + 1, COST + 2
_LEAF, _TRIES_A_SITE, _REPAIR_STEPS = 16, 3, 64


@compiled_borrowing
def _may_repair(lacking: Mask, budget: int, bag: Bag) -> bool:
    """Judge by a packing: demands of which no two share a site."""
    while has_any(lacking) and budget > 0:
        bit = first_of(lacking)
        near = mask_at(bag.near, bit)
        budget -= min(bag.site_cost, bag.penalties[bit] * size_of(common(lacking, near)))
        lacking = without(lacking, near)
    return budget >= 0 and not has_any(lacking)


@compiled_borrowing
def _can_repair(lacking: Mask, budget: int, bag: Bag, stack: Ints) -> bool:
    """Branch on the options of the first demand that is lacking."""
    top = 0
    for _ in range(_REPAIR_STEPS):
        if not has_any(lacking):
            return budget >= 0
        bit = first_of(lacking)
        for i in range(bag.starts[bit + 1] - 1, bag.starts[bit] - 1, -1):
            rest, left = without(lacking, mask_at(bag.options, i)), budget - bag.options[i, COST]
            if top < len(stack) and _may_repair(rest, left, bag):
                put(stack, top, rest)
                stack[top, COST], top = left, top + 1
        if not top:
            break
        top -= 1
        lacking, budget = mask_at(stack, top), stack[top, COST]
    return False


@compiled_borrowing
def _is_beaten(served: Mask, cost: int, root: int, tries: Any, bag: Bag, stacks: Any) -> bool:
    (cells, kept), (waiting, repairs), top = tries, stacks, 1
    waiting[0] = root
    while top:
        top -= 1
        cell = waiting[top]
        if not _may_repair(without(served, mask_at(cells, cell)), cost - cells[cell, COST], bag):
            continue
        i = cells[cell, NEXT]
        if cells[cell, COUNT] < 0:
            side = has(served, ~cells[cell, COUNT])
            waiting[top], waiting[top + 1], top = i + 1 - side, i + side, top + 2
        for _ in range(cells[cell, COUNT]):
            lacking, budget = without(served, mask_at(kept, i)), cost - kept[i, COST]
            if _may_repair(lacking, budget, bag) and _can_repair(lacking, budget, bag, repairs):
                return True
            i = kept[i, NEXT]
    return False


@compiled_borrowing
def _clear(cells: Ints, cell: int) -> None:
    put(cells, cell, empty())
    cells[cell, COST], cells[cell, COUNT] = 1 << 62, 0


@compiled_borrowing
def _insert(i: int, cell: int, cells: Ints, kept: Ints) -> int:
    """Gives the leaf that takes the state."""
    while True:
        put(cells, cell, union(mask_at(cells, cell), mask_at(kept, i)))
        cells[cell, COST] = min(cells[cell, COST], kept[i, COST])
        if cells[cell, COUNT] >= 0:
            kept[i, NEXT], cells[cell, NEXT] = cells[cell, NEXT], i
            cells[cell, COUNT] += 1
            return cell
        cell = cells[cell, NEXT] + has(mask_at(kept, i), ~cells[cell, COUNT])


@compiled_borrowing
def _split(leaf: int, children: int, cells: Ints, kept: Ints, bits: int) -> None:
    """On the bit that parts its states most evenly. They differ, so there is one that parts any."""
    best, least = 0, _LEAF
    for bit in range(bits):
        i, count = cells[leaf, NEXT], 0
        for _ in range(_LEAF):
            i, count = kept[i, NEXT], count + has(mask_at(kept, i), bit)
        if abs(count - _LEAF // 2) < least:
            best, least = bit, abs(count - _LEAF // 2)
    _clear(cells, children)
    _clear(cells, children + 1)
    i, cells[leaf, NEXT], cells[leaf, COUNT] = cells[leaf, NEXT], children, ~best
    for _ in range(_LEAF):
        following = kept[i, NEXT]
        _insert(i, leaf, cells, kept)
        i = following


@compiled
def order_by(keys: Ints) -> Ints:
    """A stable sort. It is compiled once, here."""
    return np.argsort(keys, kind="mergesort")


@compiled
def unbeaten(states: Ints, bag: Bag) -> Ints:
    """The rows to keep, of states with different masks. The cheapest and fullest go first."""
    keys = np.empty(len(states), np.int64)
    for i in range(len(states)):
        keys[i] = states[i, COST] * WIDEST - size_of(mask_at(states, i))
    if len(states) < 2:
        return keys * 0
    order, roots, tries, used, count = order_by(keys), keys, 0, 0, 0
    cells, kept = np.empty((3 * len(keys), 5), np.int64), np.empty((len(keys), 4), np.int64)
    stacks = np.empty(WIDEST + 2, np.int64), np.empty((_REPAIR_STEPS, COST + 1), np.int64)
    for i in order:
        served, cost, trie = mask_at(states, i), states[i, COST], tries - 1
        while trie >= 0 and not _is_beaten(served, cost, roots[trie], (cells, kept), bag, stacks):
            trie -= 1
        if trie >= 0:
            continue
        if not tries or _TRIES_A_SITE * (cost - cells[roots[tries - 1], COST]) >= bag.site_cost:
            _clear(cells, used)
            roots[tries], tries, used = used, tries + 1, used + 1
        put(kept, count, served)
        kept[count, COST], order[count] = cost, i
        leaf, count = _insert(count, roots[tries - 1], cells, kept), count + 1
        if cells[leaf, COUNT] == _LEAF:
            _split(leaf, used, cells, kept, len(bag.near))
            used += 2
    return order[:count]
