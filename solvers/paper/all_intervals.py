"""Section 4, Theorem 5: any intervals in O(n²k), by setting aside those inside others."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations

from pardom.solvers.paper.layout import Interval
from pardom.solvers.paper.max_tree import NONE
from pardom.solvers.paper.repairs import Repair, Variant
from pardom.solvers.paper.unit_intervals import Layer, Preprocessed, Terms, recurrence


def deletion_sweep(
    layout: Sequence[Interval], variant: Variant
) -> tuple[list[Interval], list[Interval]]:
    """The undeleted intervals and the deleted ones. A sorted list stands for the tree T."""
    undeleted: list[Interval] = []
    deleted: list[Interval] = []
    tree: list[int] = []
    for place, v in sorted((end, u) for u in layout for end in (u.a, u.b)):
        if place == v.a:
            tree.append(v.a)
            continue
        entries_to_the_left = bisect_left(tree, v.a)
        (deleted if entries_to_the_left else undeleted).append(v)
        if entries_to_the_left or Repair.REMOVE_LEFT_ENDS in variant.repairs:
            del tree[entries_to_the_left]
    return undeleted, deleted


def shared_pair_by_pair(m: int, dominators: list[list[int]], variant: Variant) -> list[list[int]]:
    """c_d as printed: each deleted interval adds 1 for each pair of its dominators."""
    c_d = [[0] * i for i in range(m + 1)]
    for adjacent in dominators:
        variant.deadline.enforce()
        for j, i in combinations(adjacent, 2):
            c_d[i][j] += 1
    return c_d


def shared_by_prefix_sums(m: int, dominators: list[list[int]], variant: Variant) -> list[list[int]]:
    """c_d repaired: dominators are consecutive, so count the runs from ≤ j to ≥ i."""
    starts_of_runs_to: list[list[int]] = [[] for _ in range(m + 1)]
    for adjacent in filter(None, dominators):
        starts_of_runs_to[adjacent[-1]].append(adjacent[0])
    c_d, runs_from = [], [0] * (m + 1)
    for i in range(m, -1, -1):
        variant.deadline.enforce()
        for first in starts_of_runs_to[i]:
            runs_from[first] += 1
        c_d.append(list(accumulate(runs_from[:i])))
    return c_d[::-1]


class Tailored:
    """The recurrences of section 3 on the undeleted intervals, counting the deleted ones too."""

    def __init__(self, layout: Sequence[Interval], variant: Variant) -> None:
        self.variant = variant
        self.undeleted, deleted = deletion_sweep(layout, variant)
        self.p = Preprocessed(self.undeleted)
        m = len(self.undeleted)
        self.x_d, self.y_d, self.w_d = ([0] * (m + 1) for _ in range(3))
        dominators: list[list[int]] = [[] for _ in deleted]
        for i, v in enumerate(self.undeleted, 1):
            variant.deadline.enforce()
            for u, adjacent in zip(deleted, dominators, strict=True):
                has_left, has_right = v.a < u.a < v.b, v.a < u.b < v.b
                if has_left or has_right:
                    (self.x_d if not has_left else self.w_d if has_right else self.y_d)[i] += 1
                    adjacent.append(i)
        repaired = Repair.PREFIX_SUMS in variant.repairs
        self.c_d = (shared_by_prefix_sums if repaired else shared_pair_by_pair)(
            m, dominators, variant
        )

    def deleted_dominated(self, i: int) -> int:
        return self.x_d[i] + self.y_d[i] + self.w_d[i]

    def terms(self, f: list[float]) -> dict[int, Terms]:
        """T1, T2 and T3 for each i, given f(·, l − 1). c_d(i, j) rules out the trees."""
        p, terms = self.p, {}
        for i in p.indices:
            self.variant.deadline.enforce()
            x, y, c_d, d = p.x[i], p.y[i], self.c_d[i], self.deleted_dominated(i)
            T1 = [(1 + f[j] + y + x + d - c_d[j], j) for j in p.far(i)]
            T2 = [(1 + f[j] + y + i - 1 - p.lam[j] + d - c_d[j], j) for j in p.near(i)]
            T3 = [(f[j] + p.z_up_to[i] - p.z_up_to[j] + d - c_d[j], j) for j in p.overlapping(i)]
            terms[i] = max(T1, default=NONE), max(T2, default=NONE), max(T3, default=NONE)
        return terms

    def layers(self) -> Iterator[Layer]:
        def alone(i: int) -> int:
            return 1 + self.p.y[i] + self.p.x[i] + self.deleted_dominated(i)

        return recurrence(self.p, alone, self.terms, self.variant)

    def layer_for(self, k: int) -> int:
        """Which layer holds cover(k). Past the undeleted intervals, every entry is −∞."""
        return min(k, len(self.undeleted)) if Repair.AT_MOST_K in self.variant.repairs else k
