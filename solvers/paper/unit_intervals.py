"""Section 3, Theorem 4: intervals of which none contains another, in O(nk log n).

As in the paper, v_1 … v_n are in order of right ends, and every list is indexed from 1.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from pardom.solvers.paper.layout import Interval
from pardom.solvers.paper.max_tree import Best, MaxTree
from pardom.solvers.paper.repairs import Variant

Terms = tuple[Best, Best, Best]


class Layer(NamedTuple):
    """f(b_i, l), g(b_i, l) and h(b_i, l) for one l; and for l ≥ 2, the T1, T2 and T3 behind f."""

    f: list[float]
    g: list[float]
    h: list[float]
    terms: dict[int, Terms]

    @property
    def value(self) -> float:
        return max(self.f[-1], self.g[-1], self.h[-1])


def is_proper(layout: Sequence[Interval]) -> bool:
    return all(first.a < second.a for first, second in pairwise(layout))


class Preprocessed:
    """x(i), y(i), z(i) and r_b(j) = b_λ(j), and the j over which each maximum runs."""

    def __init__(self, layout: Sequence[Interval]) -> None:
        self.layout, self.n = layout, len(layout)
        self.indices = range(1, self.n + 1)
        a, b = [v.a for v in layout], [v.b for v in layout]
        ended_before = [0, *(bisect_left(b, a_i) for a_i in a)]
        self.lam = [0, *(bisect_left(a, b_i) for b_i in b)]
        self.x = [0, *(i - 1 - ended_before[i] for i in self.indices)]
        self.y = [0, *(self.lam[i] - i for i in self.indices)]
        self.z = [0, *(self.lam[i] - self.lam[i - 1] for i in self.indices)]
        self.z_up_to = list(accumulate(self.z))
        # λ never decreases, so r_b(j) < a_i holds for a prefix of the j.
        self._first_near = [bisect_left(self.lam, ended + 1) for ended in ended_before]

    def before(self, i: int) -> range:
        """b_j < a_i."""
        return range(1, i - self.x[i])

    def far(self, i: int) -> range:
        """T1: b_j < a_i and r_b(j) < a_i."""
        return range(1, self._first_near[i])

    def near(self, i: int) -> range:
        """T2: b_j < a_i and r_b(j) > a_i."""
        return range(self._first_near[i], i - self.x[i])

    def overlapping(self, i: int) -> range:
        """T3: a_i < b_j < b_i."""
        return range(i - self.x[i], i)


def terms_by_trees(p: Preprocessed, f: list[float]) -> dict[int, Terms]:
    """T1, T2 and T3 for each i, given f(·, l − 1)."""
    D1 = MaxTree(f)
    D2 = MaxTree([value - lam for value, lam in zip(f, p.lam, strict=True)])
    D3 = MaxTree([value - z for value, z in zip(f, p.z_up_to, strict=True)])
    terms = {}
    for i in p.indices:
        T1 = _plus(1 + p.y[i] + p.x[i], D1.best(p.far(i)))
        T2 = _plus(1 + p.y[i] + i - 1, D2.best(p.near(i)))
        T3 = _plus(p.z_up_to[i], D3.best(p.overlapping(i)))
        terms[i] = T1, T2, T3
    return terms


def _plus(amount: int, best: Best) -> Best:
    return best[0] + amount, best[1]


def recurrence(
    p: Preprocessed,
    alone: Callable[[int], int],
    terms_after: Callable[[list[float]], dict[int, Terms]],
    variant: Variant,
) -> Iterator[Layer]:
    """The layers l = 0, 1, 2, …, without end. `alone(i)` is f(b_i, 1). Only one is held."""
    undefined = [-math.inf] * (p.n + 1)
    yield Layer(undefined, undefined, [0] * (p.n + 1), {})
    f = [-math.inf, *map(alone, p.indices)]
    terms: dict[int, Terms] = {}
    while True:
        variant.deadline.enforce()
        tree = MaxTree(f)
        g = [-math.inf, *(tree.best(p.overlapping(i))[0] for i in p.indices)]
        h = [-math.inf, *(tree.best(p.before(i))[0] for i in p.indices)]
        yield Layer(f, g, h, terms)
        terms = terms_after(f)
        f = [-math.inf, *(max(terms[i])[0] for i in p.indices)]


def layers(layout: Sequence[Interval], variant: Variant) -> Iterator[Layer]:
    p = Preprocessed(layout)
    return recurrence(p, lambda i: 1 + p.y[i] + p.x[i], lambda f: terms_by_trees(p, f), variant)


def witness(layout: Sequence[Interval], table: Iterable[Layer]) -> list[int]:
    """The set behind the last layer's value. Unlike the value, it takes O(nk) space."""
    earlier: list[list[int]] = []
    for layer in table:
        earlier.append([0, *(max(terms)[1] for terms in layer.terms.values())])
    if len(earlier) == 1:
        return []
    chosen = [layer.f.index(layer.value)]
    for j_of in reversed(earlier[2:]):
        chosen.append(j_of[chosen[-1]])
    return [layout[i - 1].vertex for i in chosen]
