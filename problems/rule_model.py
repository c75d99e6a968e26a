"""A local rule as linear constraints, for the oracles. It calls the rule, and never its table.

The neighbourhoods that the rule forbids are covered by boxes: some own labels, and an interval
for the count of each label. Each box gives a clause, which says that a vertex is outside it.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from pardom.core.errors import InputError
from pardom.problems.defining import Helper
from pardom.problems.local import Rule


class _Threshold(NamedTuple):
    """The neighbours with this label are at least `bound`, or else at most that."""

    label: int
    is_at_least: bool
    bound: int


class RuleModel:
    """A vertex has a variable for each label but the first, and one for each threshold."""

    def __init__(self, rule: Rule) -> None:
        self.rule, self.labels = rule, range(len(rule.labels))

    @cached_property
    def _allowed(self) -> Any:
        counts = range(self.rule.counts_to + 1)
        allowed = np.zeros((len(self.labels), *[len(counts)] * len(self.labels)), np.bool_)
        for own, near in product(self.labels, product(counts, repeat=len(self.labels))):
            allowed[own, *near] = self.rule.at(own, near)
        if (allowed != self.rule.table).any():
            raise InputError(
                "the rule answers differently than when it was declared. If it reads a loop's "
                "variable k, bind that, as in `lambda own, near, k=k: …`"
            )
        return allowed

    @cached_property
    def _clauses(self) -> list[tuple[list[int], list[_Threshold]]]:
        """For each box, the ways out of it: the other own labels, and the other counts."""
        clauses, uncovered, cap = [], ~self._allowed, self.rule.counts_to
        while uncovered.any():
            own, *cell = map(int, np.unravel_index(uncovered.argmax(), uncovered.shape))
            box: list[Any] = [slice(x, x + 1) for x in cell]
            for label in self.labels:
                wider = (
                    slice(a, b)
                    for a in range(cell[label] + 1)
                    for b in range(cap + 1, cell[label], -1)
                )
                box[label] = next(
                    each
                    for each in wider
                    if not self._allowed[own, *box[:label], each, *box[label + 1 :]].any()
                )
            inside = [x for x in self.labels if not self._allowed[x, *box].any()]
            uncovered[inside, *box] = False
            ways = [_Threshold(x, True, box[x].stop) for x in self.labels if box[x].stop <= cap]
            ways += [_Threshold(x, False, box[x].start - 1) for x in self.labels if box[x].start]
            clauses.append(([x for x in self.labels if x not in inside], ways))
        return clauses

    @cached_property
    def _thresholds(self) -> list[_Threshold]:
        """That a label occurs at all is a plain sum, and needs no variable."""
        ways = {way for _, own in self._clauses for way in own}
        return sorted(way for way in ways if way[1:] != (True, 1))

    @cached_property
    def _demands(self) -> list[tuple[int, list[int], int]]:
        """Rows such as x₁ + 2·x₂ ≥ 2 for the neighbours of an own label, which tighten the bound.

        Each allowed neighbourhood gets a total weight of 1, if each of its s members has 1/s.
        """
        demands, scale = [], math.lcm(*range(1, 7))
        for own in self.labels:
            weights = np.zeros(len(self.labels), np.int64)
            cells = sorted(np.argwhere(self._allowed[own]), key=sum)
            if not cells or not cells[0].any():
                continue
            for cell in cells:
                if cell @ weights < scale:
                    weights = np.maximum(weights, (cell > 0) * math.ceil(scale / cell.sum()))
            if not set(weights.tolist()) <= {0, scale}:
                demands.append((own, weights.tolist(), scale))
        return demands

    def variables(self, graph: Any) -> list[Helper]:
        return list(map(Helper, product(graph, [*self.labels[1:], *self._thresholds])))

    def _indicators(self, x: Any, v: Any) -> list[Any]:
        later = [x[Helper((v, label))] for label in self.labels[1:]]
        return [1 - sum(later), *later]

    def constraints(self, graph: Any, x: Any) -> Iterator[Any]:
        has = {v: self._indicators(x, v) for v in graph}
        for v in graph:
            near = [sum(has[u][label] for u in graph[v]) for label in self.labels]
            yield has[v][0] >= 0
            is_met = {_Threshold(label, True, 1): near[label] for label in self.labels}
            for way in self._thresholds:
                is_met[way] = y = x[Helper((v, way))]
                if way.is_at_least:
                    yield near[way.label] >= way.bound * y
                elif way.bound:
                    yield near[way.label] <= way.bound + (len(graph[v]) - way.bound) * (1 - y)
                else:
                    yield from (y + has[u][way.label] <= 1 for u in graph[v])
            for others, ways in self._clauses:
                yield sum(has[v][label] for label in others) + sum(is_met[way] for way in ways) >= 1
            for own, weights, scale in self._demands:
                yield sum(w * near[label] for label, w in enumerate(weights)) >= scale * has[v][own]

    def objective(self, graph: Any, x: Any) -> Any:
        costs = self.rule.exact_costs
        return sum(c * y for v in graph for c, y in zip(costs, self._indicators(x, v), strict=True))

    def places(self, graph: Any, chosen: set[Any]) -> list[int]:
        """Return the label of each vertex, given the variables that are 1."""
        return [next((x for x in self.labels if Helper((v, x)) in chosen), 0) for v in graph]
