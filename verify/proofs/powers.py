"""Powers of a transfer matrix, until one is an earlier one plus a constant."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from pardom.core.errors import TooLarge
from pardom.core.runtime.compiled import Kernel
from pardom.verify.proofs.checker import Tick
from pardom.verify.proofs.transfer import Transfer

MOST_SLICES = 3_000
# An entry above half of this is infinite. No finite one gets there, since costs are refused first.
_INFINITY = 1 << 30
# The columns of a ring are independent. So many entries of them fit the processor's cache.
_BLOCK_ENTRIES = 1 << 16


class Periodic(NamedTuple):
    """`values[t]` is for t slices, or None. From `start` on, each period adds the `gain`."""

    values: Sequence[Any]
    start: int
    period: int
    gain: Any

    def at(self, t: int) -> Any:
        rounds = max(0, t - self.start) // self.period
        value = self.values[t - rounds * self.period]
        return None if value is None else value + rounds * self.gain

    @property
    def slope(self) -> Fraction:
        return Fraction(self.gain) / self.period

    @property
    def repeat(self) -> list[int]:
        """What a certificate says of it."""
        return [self.start, self.period, int(self.gain)]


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
def _normalise(entries: Any, weights: Any) -> tuple[int, int]:
    """Subtract the least entry. Return it, and a hash of the rest."""
    low, total = np.int32(_INFINITY), 0
    for i in range(len(entries)):
        low = min(low, entries[i])
    for i in range(len(entries)):
        entries[i] = np.int32(entries[i] - low) if entries[i] < _INFINITY // 2 else _INFINITY
        total += int(entries[i]) * int(weights[i])
    return int(low), total


def _powers(transfer: Transfer, costs: Any, firsts: Any, tick: Tick) -> Iterator[Any]:
    """Yield for each t the least cost from these first states, and the table's level and hash."""
    factors, may_end, is_a_ring, window = transfer
    balances, columns = 2 * window + 1, np.arange(len(firsts))
    buffers = np.empty((2, max(x.size for x in factors), len(firsts)), np.int32)
    table = buffers[0, : factors[-1].size]
    table[:] = _INFINITY
    table[firsts * balances + window, columns] = 0
    weights = np.random.default_rng(0).integers(1 << 31, size=table.size, dtype=np.int32)
    ends = firsts * balances if is_a_ring else np.flatnonzero(may_end) * balances
    ends = (ends[:, None] + np.arange(window, balances)) * len(firsts) + is_a_ring * columns[
        :, None
    ]
    level = turn = 0
    while True:
        tick()
        for sources, targets, labels, size in factors:
            turn = 1 - turn
            table, old = buffers[turn, :size], table
            _multiply(sources, targets, labels, costs, old, table)
        low, fingerprint = _normalise(table.reshape(-1), weights)
        level = level + low if low < _INFINITY // 2 else None  # type: ignore[assignment]
        least = int(table.take(ends).min(initial=_INFINITY))
        yield least + level if least < _INFINITY else None, level, fingerprint


def _blocks(transfer: Transfer, costs: Sequence[int], tick: Tick) -> Iterator[Iterator[Any]]:
    if max(map(abs, costs)) * len(transfer.factors) * MOST_SLICES >= _INFINITY // 4:
        raise TooLarge("the costs are too large, or too fine, for a family")
    firsts = np.arange(len(transfer.may_end) if transfer.is_a_ring else 1)
    block = max(32, _BLOCK_ENTRIES // max(1, transfer.factors[-1].size) // 16 * 16)
    if max(x.size for x in transfer.factors) * min(block, len(firsts)) > 1 << 26:
        raise TooLarge("the family is too wide: its ring has too many states")
    for i in range(0, len(firsts), block):
        yield _powers(transfer, np.array(costs, np.int32), firsts[i : i + block], tick)


def _least(values: Any) -> Any:
    return min((x for x in values if x is not None), default=None)


def first_values(transfer: Transfer, costs: Sequence[int], count: int, tick: Tick) -> list[Any]:
    """Return the least costs for 1 to `count` slices."""
    blocks = [[x[0] for x in islice(own, count)] for own in _blocks(transfer, costs, tick)]
    return list(map(_least, zip(*blocks, strict=True)))


def _until_it_repeats(powers: Iterator[Any]) -> Periodic:
    """A table with no finite entry stays so, whatever is added: its gain is None."""
    values, seen = [None], dict[int, Any]()
    for t, (value, level, fingerprint) in enumerate(islice(powers, MOST_SLICES), 1):
        if level is None:
            return Periodic([*values, None], t, 1, None)
        if fingerprint in seen:
            start, earlier = seen[fingerprint]
            return Periodic(values, start, t - start, level - earlier)
        seen[fingerprint] = t, level
        values.append(value)
    raise TooLarge(f"its table does not repeat within {MOST_SLICES:,} slices")


def least_costs(transfer: Transfer, costs: Sequence[int], tick: Tick) -> Periodic:
    blocks = list(map(_until_it_repeats, _blocks(transfer, costs, tick)))
    slopes = {x.slope for x in blocks if x.gain is not None} or {Fraction(0)}
    start, period = max([1, *(x.start for x in blocks)]), math.lcm(*(x.period for x in blocks))
    if len(slopes) > 1 or period > MOST_SLICES:
        raise TooLarge("its table never repeats, since its entries grow at different rates")
    values = [_least(x.at(t) for x in blocks) for t in range(start + period)]
    return Periodic(values, start, period, int(slopes.pop() * period))
