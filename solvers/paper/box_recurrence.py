"""Sections 5 to 7: the recurrence N(l1, l2, S_{i−1}, S_i), for any boxes and cap.

Boxes that hold no centre are left out, and so are entries whose choices cannot add up to k.
"""

import math
from collections.abc import Sequence
from itertools import combinations, product
from typing import NamedTuple

from pardom.core.errors import InputError
from pardom.core.model.graph import Graph
from pardom.solvers.paper.repairs import Repair, Variant

MAX_STEPS = 5_000_000
MAX_SHAPES = 2_000

Subset = tuple[int, ...]
State = tuple[int, int, Subset, Subset]
_UNREACHED = (-1, ())


class Result(NamedTuple):
    """`value` is −∞ when no k-set keeps to the cap. `states` counts the entries of N."""

    value: float
    vertices: list[int]
    states: int


class BoxRecurrence:
    """cover(k), given each box's shapes in order along the line."""

    def __init__(self, boxes: Sequence[Sequence[int]], cap: int, k: int, variant: Variant) -> None:
        self.boxes, self.variant = boxes, variant
        self.most = [min(cap, len(box)) for box in boxes]
        self.k = min(k, sum(self.most)) if Repair.AT_MOST_K in variant.repairs else k

    def totals(self, i: int) -> range:
        """How many may have been chosen up to box i, if k are to be in the end."""
        return range(max(0, self.k - sum(self.most[i + 1 :])), self.k + 1)

    def predicted(self, subsets_of: int) -> int:
        """Σ over boxes and counts of Π C(|S_j|, l_j), over the last `subsets_of` boxes.

        With 2 that is the number of states; with 3, the number of steps.
        """
        sizes, most = [0, 0, *map(len, self.boxes)], [0, 0, *self.most]
        predicted = 0
        for i in range(len(self.boxes)):
            totals, room = self.totals(i), sum(most[:i])
            for counts in product(*(range(min(m, self.k) + 1) for m in most[i : i + 3])):
                lowest, highest = totals.start - sum(counts), self.k - sum(counts)
                choices_of_l1 = len(range(max(0, lowest), min(room, highest) + 1))
                ways = list(map(math.comb, sizes[i : i + 3], counts))
                predicted += choices_of_l1 * math.prod(ways[-subsets_of:])
                if predicted > MAX_STEPS:
                    return predicted
        return predicted

    def solve(self, graph: Graph) -> Result:
        if self.predicted(3) > MAX_STEPS:
            raise InputError(
                f"the paper's box recurrence would take more than {MAX_STEPS:,} steps here: "
                "use the solver frontier, or auto"
            )
        # d(S) as a bit set; d_c is an intersection of two of these.
        d: dict[Subset, int] = {(): 0}
        N: dict[State, tuple[int, Subset]] = {(0, 0, (), ()): (0, ())}
        states = 0
        for i, box in enumerate(self.boxes):
            totals, subsets = self.totals(i), {}
            following: dict[State, tuple[int, Subset]] = {}
            for (l1, a, second_last, last), (value, chosen) in N.items():
                self.variant.deadline.enforce()
                earlier, l2 = d[second_last] | d[last], len(second_last)
                fewest = max(0, totals.start - len(chosen))
                for l4 in range(fewest, min(self.most[i], self.k - len(chosen)) + 1):
                    if l4 not in subsets:
                        subsets[l4] = [(S, _dominated(graph, S)) for S in combinations(box, l4)]
                        d.update(subsets[l4])
                    for S, d_S in subsets[l4]:
                        reached = value + d_S.bit_count() - (earlier & d_S).bit_count()
                        state = (l1 + a, l2, last, S)
                        if reached > following.get(state, _UNREACHED)[0]:
                            following[state] = reached, chosen + S
            N = following
            states += len(N)
        best, chosen = max(N.values(), default=(-math.inf, ()))
        return Result(best, list(chosen), states)


def _dominated(graph: Graph, subset: Subset) -> int:
    bits = 0
    for shape in subset:
        bits |= graph.masks[shape]
    return bits
