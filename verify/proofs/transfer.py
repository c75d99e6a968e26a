"""The min-plus transfer matrix of a slice, as one sparse factor for each of its vertices."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from pardom.core.errors import TooLarge
from pardom.core.model.exact import Bools, Ints
from pardom.problems.local import Rule
from pardom.solvers.local.automaton import DEAD, automaton_of
from pardom.verify.proofs.checker import Tick
from pardom.verify.proofs.slices import Slices

MOST_MOVES = 40_000_000


class Factor(NamedTuple):
    """Each move gives the new vertex a label. It leads to one of `size` states."""

    sources: Any
    targets: Any
    labels: Any
    size: int


class Transfer(NamedTuple):
    """Between two slices, there are as many states as `may_end` has entries.

    A labelling of a row starts in the state 0, and ends in one that may end. That of a ring ends
    in the state in which it started. With a `window`, each state is there once for each balance.
    """

    factors: list[Factor]
    may_end: Bools
    is_a_ring: bool
    window: int = 0

    def with_a_balance(self, credits: Sequence[int], window: int) -> "Transfer":
        """Each label adds its credit. A balance is cut off at +window, and fails below −window."""
        balances = 2 * window + 1
        _require_few(sum(len(x.labels) for x in self.factors) * balances)
        factors = []
        for sources, targets, labels, size in self.factors:
            after = np.add.outer(np.array(credits)[labels], np.arange(balances))
            move, before = np.nonzero(after >= 0)
            reached = targets[move] * balances + np.minimum(after[move, before], 2 * window)
            ends = (np.int32(sources[move] * balances + before), np.int32(reached))
            factors.append(Factor(*ends, labels[move], size * balances))
        return self._replace(factors=factors, window=window)


def _require_few(moves: float) -> None:
    if moves > MOST_MOVES:
        raise TooLarge(f"the family is too wide: a slice has more than {MOST_MOVES:,} moves")


def _distinct(keys: Ints) -> Any:
    keys = np.sort(keys)
    return keys[np.diff(keys, prepend=-1) != 0]


class _Frontier:
    """A key packs the states of the latest vertices, the newest in the lowest bits.

    A vertex in the state s has the digit s + 1. It has 0 if it is absent, or has all its edges.
    """

    def __init__(self, slices: Slices, rule: Rule, tick: Tick) -> None:
        self.automaton, self.width, self.tick = automaton_of(rule, "min"), slices.width, tick
        self.digits = len(self.automaton.accepts) + 1
        self.bits = (self.digits - 1).bit_length()
        self.accepts = np.append(True, self.automaton.accepts)
        # How many places later each vertex has its neighbours, and the last of them.
        self.gaps: list[list[int]] = [[] for _ in range(self.width)]
        for i, j, d in sorted(slices.arcs):
            self.gaps[i].append(d * self.width + j - i)
        self.waits = [max([0, *gaps]) for gaps in self.gaps]
        if self.bits * (max(self.waits) + 1) > 63 or self.digits > 1_000:
            raise TooLarge("the family is too wide: its states do not fit into 63 bits")
        # What an edge of each kind adds to the digits of its newer and its older end.
        self.may_join = np.zeros((len(self.automaton.steps), self.digits, self.digits), bool)
        self.change = np.zeros((2, *self.may_join.shape), np.int64)
        a, b, new_a, new_b, kind = self.automaton.joins().T
        self.may_join[0, :, 0] = self.may_join[kind, a + 1, b + 1] = True
        self.change[:, kind, a + 1, b + 1] = new_a - a, new_b - b

    def digit(self, keys: Ints, age: int) -> Ints:
        return (keys >> self.bits * age) & ((1 << self.bits) - 1)

    def waiting(self) -> list[int]:
        """Return the ages of the vertices that await a neighbour when a slice has ended."""
        ages = range(max(self.waits))
        return [age for age in ages if self.waits[(-1 - age) % self.width] > age]

    def _with_a_label(self, keys: Ints, v: int, start: int) -> tuple[Any, Any]:
        sources, keys = np.arange(len(keys), dtype=np.int32), keys << self.bits | start + 1
        for age in (-gap for gap in self.gaps[v] if gap < 0):
            pair = self.digit(keys, 0) * self.digits + self.digit(keys, age)
            changes = self.change[0] + (self.change[1] << self.bits * age)
            fitting = [np.flatnonzero(allowed.take(pair)) for allowed in self.may_join]
            joined = [keys[x] + by.take(pair[x]) for x, by in zip(fitting, changes, strict=True)]
            keys, sources = np.concatenate(joined), sources[np.concatenate(fitting)]
        for age in range(max(self.waits) + 1):
            if self.waits[(v - age) % self.width] == age:
                digit = self.digit(keys, age)
                fine = np.flatnonzero(self.accepts[digit])
                keys, sources = (keys - (digit << self.bits * age))[fine], sources[fine]
        return sources, keys

    def moves(self, keys: Ints, v: int) -> Iterator[Any]:
        """Return the source, the next key and the label of each way to add the vertex v."""
        self.tick()
        _require_few(len(keys) * self.width)
        ways = [(np.zeros(0, np.int32), keys[:0], np.zeros(0, np.int8))]
        for label, start in enumerate(self.automaton.starts):
            if start != DEAD:
                sources, following = self._with_a_label(keys, v, start)
                ways.append((sources, following, np.full(len(sources), label, np.int8)))
                _require_few(sum(len(way[0]) for way in ways) * self.width / 2)
        return map(np.concatenate, zip(*ways, strict=True))

    def after_a_slice(self, keys: Ints) -> Ints:
        for v in range(self.width):
            _, following, _ = self.moves(keys, v)
            keys = _distinct(following)
        return keys

    def keys_of_a_row(self) -> Ints:
        keys = new = np.zeros(1, np.int64)
        while len(new := np.setdiff1d(self.after_a_slice(new), keys, assume_unique=True)):
            keys = np.sort(np.append(keys, new))
        return keys

    def keys_of_a_ring(self) -> Ints:
        """A ring may start in any state, even one that no row reaches, if that has a long past."""
        _require_few((self.digits - 1) ** len(self.waiting()) * self.width)
        keys, before = np.zeros(1, np.int64), -1
        for age in self.waiting():
            keys = np.add.outer(np.arange(1, self.digits) << self.bits * age, keys).ravel()
        while len(keys) != before:
            keys, before = self.after_a_slice(keys), len(keys)
        return keys


def transfer_for(slices: Slices, rule: Rule, tick: Tick) -> Transfer:
    frontier, factors = _Frontier(slices, rule, tick), list[Factor]()
    keys = first = frontier.keys_of_a_ring() if slices.is_a_ring else frontier.keys_of_a_row()
    for v in range(slices.width):
        sources, following, labels = frontier.moves(keys, v)
        keys = first if v == slices.width - 1 else _distinct(following)
        targets = np.searchsorted(keys, following).astype(np.int32)
        factors.append(Factor(sources, targets, labels, len(keys)))
        _require_few(sum(len(x.labels) for x in factors))
    may_end = np.ones(len(first), bool)
    for age in frontier.waiting():
        may_end &= frontier.accepts[frontier.digit(first, age)]
    return Transfer(factors, may_end, slices.is_a_ring)
