"""A bound by weights on the missed demands, which multiplicative updates improve.

A site's *load* is the weight that it serves. If j sites with the top load cannot carry the total,
no j sites serve all. That holds for any weights. Floats only propose them: each test is on whole
weights whose total fits in 16 bits, so the loads are exact, and many are summed at once.
"""

from typing import Any, NamedTuple

import numpy as np

from pardom.core.runtime.compiled import compiled, compiled_borrowing, compiled_fastmath

Float, Short = np.float32, np.uint16
# A flag is 0 or all ones, so that it masks a weight or a load.
YES = _LARGEST = 65_535
IMPOSSIBLE = 2.0
_TOTAL, _STEP, _MOMENTUM, _LEAST_SHARE, _LEAST_WEIGHT = 60_000, 0.04, 0.9, 0.02, 0.05
# With few sites left, the rounds go on only while the bound is nearly tight.
FEW_SITES, _FEWEST_ROUNDS, _ROUNDS_WHILE_TIGHT, _TIGHT = 4, 4, 20, 0.85


class Node(NamedTuple):
    """A weight and a flag for each demand, and a flag for each site."""

    weights: Any
    is_missed: Any
    is_allowed: Any


class Scratch(NamedTuple):
    """Arrays that every node reuses. A demand's *attention* sums the shares of its sites."""

    loads: Any
    attention: Any
    whole: Any
    shares: Any
    speeds: Any
    rows: Any


@compiled
def new_scratch(size: int) -> Scratch:
    shorts, floats = np.zeros((3, size), Short), np.zeros((2, size), Float)
    rows = np.zeros(size + 4, np.int64)
    return Scratch(shorts[0], shorts[1], shorts[2], floats[0], floats[1], rows)


@compiled_borrowing
def combine(matrix: Any, factors: Any, out: Any, rows: Any) -> int:
    """Sum multiples of the rows of a 0/1 matrix, four in a pass. Gives the sum of the factors."""
    total, count = 0, 0
    for i in range(len(factors)):
        rows[np.uint64(count)], count, total = i, count + (factors[i] > 0), total + factors[i]
    if total > _LARGEST:
        raise OverflowError("the weights of the dense search do not fit")
    for i in range(len(out)):
        out[i] = 0
    for j in range(0, count, 4):
        last = count - 1
        p, q, r, s = rows[j], rows[min(j + 1, last)], rows[min(j + 2, last)], rows[min(j + 3, last)]
        a, b = factors[p], Short(factors[q] * (j + 1 <= last))
        c, d = Short(factors[r] * (j + 2 <= last)), Short(factors[s] * (j + 3 <= last))
        for i in range(len(out)):
            out[i] += a * matrix[p, i] + b * matrix[q, i] + c * matrix[r, i] + d * matrix[s, i]
    return total


@compiled_fastmath
def _round(weights: Any, flags: Any, whole: Any) -> None:
    total = Float(1e-30)
    for i in range(len(weights)):
        total += weights[i]
    unit = Float(_TOTAL) / total
    for i in range(len(weights)):
        whole[i] = np.int32(weights[i] * unit) & flags[i]


@compiled_fastmath
def _shares(loads: Any, top: Any, shares: Any) -> None:
    """A soft maximum: (load / top)⁶⁴."""
    inverse = Float(1 / top)
    for u in range(len(loads)):
        share = max(Float(0.5), Float(loads[u]) * inverse)
        for _ in range(6):
            share *= share
        shares[u] = share if share > Float(_LEAST_SHARE) else Float(0)


@compiled_fastmath
def _shift(weights: Any, is_missed: Any, attention: Any, speeds: Any) -> None:
    """Move weight to the demands that the heaviest sites neglect, with momentum."""
    total, attended, least = Float(1e-30), Float(1e-30), Float(_LEAST_WEIGHT / len(weights))
    for d in range(len(weights)):
        total, attended = total + weights[d], attended + weights[d] * Float(attention[d])
    per_usual, per_total = total / attended, Float(1) / total
    for d in range(len(weights)):
        neglect = max(Float(-1), Float(1) - Float(attention[d]) * per_usual)
        speeds[d] = Float(_MOMENTUM) * speeds[d] + Float(_STEP) * neglect
        weight = max(least, weights[d] * per_total * (Float(1) + speeds[d]))
        weights[d] = weight if is_missed[d] else Float(0)


@compiled_borrowing
def tightness(matrices: Any, node: Node, left: int, rounds: int, scratch: Scratch) -> float:
    """The share of what `left` sites can carry that is needed, or `IMPOSSIBLE` if it is too much.

    It improves the weights, leaves the loads in the scratch, and forbids the sites that would fall
    short even beside others of the top load.
    """
    (serves, servers), (weights, is_missed, is_allowed) = matrices, node
    n, m = len(is_allowed), len(weights)
    loads, attention, whole, shares, speeds, rows = scratch
    for d in range(m):
        speeds[d] = 0
    turn = 0
    while True:
        _round(weights, is_missed, whole)
        total = combine(servers, whole[:m], loads[:n], rows)
        top: Any = Short(0)
        for u in range(n):
            loads[u] &= is_allowed[u]
            top = max(top, loads[u])
        if left * top < total:
            return IMPOSSIBLE
        least = Short(max(0, total - (left - 1) * top))
        for u in range(n):
            is_allowed[u] = is_allowed[u] if loads[u] >= least else Short(0)
        share = total / max(1, left * top)
        if left <= FEW_SITES:
            rounds = _ROUNDS_WHILE_TIGHT if share > _TIGHT else _FEWEST_ROUNDS
        if turn >= rounds or not top:
            return float(share)
        _shares(loads[:n], top, shares)
        _round(shares[:n], is_allowed, whole)
        combine(serves, whole[:n], attention[:m], rows)
        _shift(weights, is_missed, attention, speeds)
        turn += 1
