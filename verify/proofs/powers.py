"""Powers of a transfer matrix, until each entry gains the same in every period."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from pardom.core.errors import TooLarge
from pardom.core.runtime.compiled import Kernel
from pardom.verify.proofs.checker import Tick
from pardom.verify.proofs.transfer import Transfer

MOST_SLICES, _SLICES_BETWEEN_TESTS = 3_000, 128
# So the checker's sums are exact in 24 bits.
_LARGEST_COST_OF_A_SLICE = 2**24 // MOST_SLICES
# An entry above half of this is infinite. No finite one gets there, since costs are refused first.
_INFINITY = 1 << 30
# The columns of a ring are independent. So many entries of them fit the processor's cache.
_BLOCK_ENTRIES = 1 << 16


class Periodic(NamedTuple):
    """`values[t]` is for t slices, or None, up to two periods after the `start`.

    From there on, it is linear on each residue class modulo the `period`.
    """

    values: Sequence[Any]
    start: int
    period: int

    def at(self, t: int) -> Any:
        rounds = max(0, t - self.start) // self.period
        value = self.values[t := t - rounds * self.period]
        if value is None or not rounds:
            return value
        return value + rounds * (self.values[t + self.period] - value)

    def slope(self, t: int) -> Fraction | float:
        """Return that of t's residue class, which is infinite if that has no value."""
        t = self.start + (t - self.start) % self.period
        if self.at(t) is None:
            return math.inf
        return Fraction(self.at(t + self.period) - self.at(t), self.period)


@Kernel
def _multiply(sources: Any, targets: Any, labels: Any, costs: Any, old: Any, new: Any) -> None:
    new[:] = _INFINITY
    if old.shape[1] == 1:
        for move in range(len(sources)):
            entry = old[sources[move], 0] + costs[labels[move]]
            new[targets[move], 0] = min(new[targets[move], 0], entry)
        return
    for move in range(len(sources)):
        source, target, cost = old[sources[move]], new[targets[move]], costs[labels[move]]
        for column in range(len(source)):
            target[column] = min(target[column], np.int32(source[column] + cost))


@Kernel
def _normalise(entries: Any, weights: Any) -> tuple[int, int, int]:
    """Subtract the least entry. Return it, a linear hash, and the weight of the finite entries."""
    low, total, finite = np.int32(_INFINITY), 0, 0
    for i in range(len(entries)):
        low = min(low, entries[i])
    for i in range(len(entries)):
        entries[i] = np.int32(entries[i] - low) if entries[i] < _INFINITY // 2 else _INFINITY
        total += int(entries[i]) * int(weights[i])
        finite += int(weights[i]) * (entries[i] < _INFINITY)
    return int(low), total, finite


class _Powers:
    """The table for some first states, slice by slice. Its entries are less a common `level`.

    `values` and `hashes` have the least cost, and a linear hash of the table, after each slice.
    """

    def __init__(self, transfer: Transfer, costs: Any, firsts: Any, tick: Tick) -> None:
        self.transfer, self.costs, self.firsts, self.tick = transfer, costs, firsts, tick
        factors, may_end, is_a_ring, window = transfer
        balances, columns = 2 * window + 1, np.arange(len(firsts))
        self._buffers = list(np.empty((2, max(x.size for x in factors), len(firsts)), np.int32))
        self.table = self._buffers[0][: factors[-1].size]
        self.table[:] = _INFINITY
        self.table[firsts * balances + window, columns] = 0
        self._weights = np.random.default_rng(0).integers(1 << 31, size=self.table.size, dtype="i4")
        ends = (firsts if is_a_ring else np.flatnonzero(may_end))[:, None] * balances
        self._ends = (ends + np.arange(window, balances)) * len(firsts) + columns[:, None]
        self.level, self.values, self.hashes = 0, list[Any]([None]), [0]

    def step(self) -> int:
        """Add a slice. Return a hash that is the same for tables that differ by a constant."""
        self.tick()
        for sources, targets, labels, size in self.transfer.factors:
            self._buffers.reverse()
            self.table, old = self._buffers[0][:size], self.table
            _multiply(sources, targets, labels, self.costs, old, self.table)
        low, shape, finite = _normalise(self.table.reshape(-1), self._weights)
        self.level += low if finite else 0
        least = int(self.table.take(self._ends).min(initial=_INFINITY))
        self.values.append(least + self.level if least < _INFINITY else None)
        self.hashes.append(shape + self.level * finite)
        return int(shape)

    def until_periodic(self) -> Periodic:
        seen = dict[int, tuple[int, int]]()
        while (t := len(self.values)) <= MOST_SLICES:
            start, level = seen.setdefault(self.step(), (t, self.level))
            if start < t:
                later = [x if x is None else x + self.level - level for x in self.values[start:t]]
                return Periodic(self.values[:t] + later, start, t - start)
            if t % _SLICES_BETWEEN_TESTS == 0 and (found := self._with_several_slopes()):
                return found
        raise TooLarge(f"its table does not repeat within {MOST_SLICES:,} slices")

    def _with_several_slopes(self) -> Periodic | None:
        """If some states cannot reach others, as in perfect domination, entries grow apart.

        The hashes show a period. It lasts if no entry or value can be reached from a slower one.
        """
        hashes = np.array([x % 2**64 for x in self.hashes], np.uint64)
        for period in range(1, len(hashes) // 4):
            bends = hashes[2 * period :] - 2 * hashes[period:-period] + hashes[: -2 * period]
            if not bends[-2 * period :].any():
                break
        else:
            return None
        before, level, start = self.table.copy(), self.level, len(self.values)
        for _ in range(period):
            self.step()
        slopes = _Powers(self.transfer, 0 * self.costs, self.firsts, self.tick)
        gains = np.where(before < _INFINITY, self.table - before + (self.level - level), _INFINITY)
        slopes.table[:] = gains
        for _ in range(period):
            slopes.step()
            self.step()
        found = Periodic(self.values, start, period)
        claimed = [period * found.slope(t) for t in range(start, start + period)]
        lasts = (slopes.table + slopes.level == gains)[before < _INFINITY].all()
        least = [math.inf if x is None else x for x in slopes.values[1:]]
        return found if lasts and claimed == least else None


def _blocks(transfer: Transfer, costs: Sequence[int], tick: Tick) -> Iterator[_Powers]:
    if max(map(abs, costs)) * len(transfer.factors) > _LARGEST_COST_OF_A_SLICE:
        raise TooLarge("the costs are too large, or too fine, for a family")
    firsts = np.arange(len(transfer.may_end) if transfer.is_a_ring else 1)
    block = max(32, _BLOCK_ENTRIES // max(1, transfer.factors[-1].size) // 16 * 16)
    if max(x.size for x in transfer.factors) * min(block, len(firsts)) > 1 << 26:
        raise TooLarge("the family is too wide: its ring has too many states")
    for i in range(0, len(firsts), block):
        yield _Powers(transfer, np.array(costs, np.int32), firsts[i : i + block], tick)


def _least(values: Any) -> Any:
    return min((x for x in values if x is not None), default=None)


def first_values(transfer: Transfer, costs: Sequence[int], count: int, tick: Tick) -> list[Any]:
    """Return the least costs for 0 to `count` slices."""
    blocks = []
    for powers in _blocks(transfer, costs, tick):
        for _ in range(count):
            powers.step()
        blocks.append(powers.values)
    return list(map(_least, zip(*blocks, strict=True)))


def least_costs(transfer: Transfer, costs: Sequence[int], tick: Tick) -> Periodic:
    blocks = [powers.until_periodic() for powers in _blocks(transfer, costs, tick)]
    start, period = max([1, *(x.start for x in blocks)]), math.lcm(*(x.period for x in blocks))

    def is_settled(t: int) -> bool:
        """Say whether the block that is best at t stays so."""
        lines = [(x.at(t), x.slope(t)) for x in blocks if x.at(t) is not None]
        return not lines or min(lines)[1] == min(slope for _, slope in lines)

    while start + period <= MOST_SLICES:
        if all(map(is_settled, range(start, start + period))):
            values = [_least(x.at(t) for x in blocks) for t in range(start + 2 * period)]
            return Periodic(values, start, period)
        start += period
    raise TooLarge(f"its table does not repeat within {MOST_SLICES:,} slices")
