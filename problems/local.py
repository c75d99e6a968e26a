"""Local rules: each vertex takes a label, which must suit the labels of its neighbours."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations_with_replacement, count, islice, product
from numbers import Integral
from typing import Any

import numpy as np

from pardom.core.errors import InputError
from pardom.core.model.exact import Bools, Ints, as_meant, plainest, whole

_MOST_ENTRIES, _LARGEST_COST = 2_000_000, 10**9
# How many neighbourhoods a rule is tried on beyond its `counts_to`, in each of two ways.
_TRIALS = 20_000
_LARGE_COUNTS = (*range(2, 21), 99, 1000)


class _Counts:
    """`2 in near` would ask for a key of a dict, or for a count of 2, and never for a neighbour."""

    def __contains__(self, label: object) -> bool:
        raise TypeError(f"write near[{label!r}] > 0, and not {label!r} in near")


class _CountsByPlace(_Counts, tuple[int, ...]):
    pass


class _CountsByLabel(_Counts, dict[Any, int]):
    pass


@dataclass(frozen=True, eq=False)
class Rule:
    """`holds(own, near)` must be true at each vertex: see `Problem.labelling`.

    The vertices whose labels are `paired` must also have a perfect matching among themselves.
    Everywhere but in `holds`, a label is known by its place among the `labels`.
    """

    costs: Sequence[Any] | Mapping[Any, Any]
    holds: Callable[[Any, Any], Any]
    counts_to: int = 1
    paired: tuple[int, ...] = ()

    @classmethod
    def checked(cls, costs: Any, holds: Any, counts_to: Any) -> Rule:
        """Make a rule from a user's arguments, or refuse them."""
        if not isinstance(costs, Mapping | list | tuple | range) or len(costs) < 2:
            raise InputError(
                f"costs is a tuple or a dict for two labels or more, not {costs!r:.60}"
            )
        if not callable(holds):
            raise InputError(f"the rule must be a function of own and near, not {holds!r:.60}")
        costs = dict(costs) if isinstance(costs, Mapping) else tuple(costs)
        rule = cls(costs, holds, whole(counts_to, "counts_to", 1))
        if len(costs) * (counts_to + 1) ** len(costs) > _MOST_ENTRIES:
            raise InputError(f"{len(costs)} labels that count to {counts_to} are too many to table")
        rule.whole_costs("min")
        for counts in rule._beyond_the_cap():
            capped = tuple(min(x, counts_to) for x in counts)
            for own in range(len(costs)):
                if rule.at(own, counts) != rule.table[own, *capped]:
                    raise InputError(
                        f"the rule tells near = {rule._near(counts)} from {rule._near(capped)} at "
                        f"own = {rule.labels[own]!r}, and counts_to is {counts_to}: raise that. "
                        "A rule that needs all counts, however large, needs `constraints` instead"
                    )
        return rule

    def _beyond_the_cap(self) -> Iterator[list[int]]:
        """Yield all small neighbourhoods, and then some in which one label is very common."""
        labels = range(len(self.labels))
        small = (x for degree in count() for x in combinations_with_replacement(labels, degree))
        for near in islice(small, min(_TRIALS // len(labels), math.comb(60, len(labels)) + 60)):
            yield [near.count(label) for label in labels]
        cells = list(product(range(self.counts_to + 1), repeat=len(labels)))
        stride = 1 + len(cells) * len(labels) ** 2 * len(_LARGE_COUNTS) // _TRIALS
        for cell, label, more in product(cells[::stride], labels, _LARGE_COUNTS):
            yield [x + more * (place == label) for place, x in enumerate(cell)]

    @cached_property
    def labels(self) -> tuple[Hashable, ...]:
        return tuple(self.costs if isinstance(self.costs, Mapping) else range(len(self.costs)))

    @cached_property
    def exact_costs(self) -> list[Any]:
        costs = self.costs.values() if isinstance(self.costs, Mapping) else self.costs
        return [plainest(as_meant(cost, "a cost")) for cost in costs]

    def whole_costs(self, goal: str | None) -> tuple[Ints, Fraction]:
        """Return whole costs to minimise, and what one unit of their sum is worth."""
        scale = math.lcm(*(cost.denominator for cost in self.exact_costs))
        unit = Fraction(-1 if goal == "max" else 1, scale)
        if max(map(abs, self.exact_costs)) * scale > _LARGEST_COST:
            raise InputError("the costs are too large, or too fine, to be added exactly")
        return np.array([int(cost / unit) for cost in self.exact_costs]), unit

    def _near(self, counts: Sequence[int]) -> Any:
        if isinstance(self.costs, Mapping):
            return _CountsByLabel(zip(self.labels, counts, strict=True))
        return _CountsByPlace(counts)

    def at(self, own: int, counts: Sequence[int]) -> bool:
        """Call the rule itself, for a vertex that has so many neighbours with each label."""
        try:
            answer = self.holds(self.labels[own], self._near(counts))
            if isinstance(answer, Integral | np.bool_):
                return bool(answer)
            what = f"returned {answer!r:.40}, not True or False,"
        except Exception as error:
            what = f"raised {error!r:.120}"
        raise InputError(
            f"the rule {what} at own = {self.labels[own]!r}, near = {self._near(counts)}"
        )

    @cached_property
    def table(self) -> Bools:
        """Its answers, with an axis for the own label and one for the count of each label."""
        shape = (len(self.labels), *[self.counts_to + 1] * len(self.labels))
        cells = product(*map(range, shape))
        return np.array([self.at(own, counts) for own, *counts in cells]).reshape(shape)

    def flaws(self, graph: Any, labelling: Mapping[Any, Any]) -> Iterator[str]:
        """Check a labelling by the rule itself, and say where it fails."""
        for v in graph:
            if v not in labelling or labelling[v] not in self.labels:
                yield f"vertex {v} has none of the labels {', '.join(map(repr, self.labels))}"
                return
        for v in graph:
            near = Counter(labelling[u] for u in graph[v])
            counts = [min(near[label], self.counts_to) for label in self.labels]
            if not self.at(self.labels.index(labelling[v]), counts):
                seen = ", ".join(sorted(map(repr, near.elements()))) or "none"
                yield (
                    f"the rule fails at vertex {v}, which has the label {labelling[v]!r}, "
                    f"while its neighbours have {seen:.80}"
                )

    def cost_of(self, _graph: Any, labelling: Mapping[Any, Any]) -> int | Fraction:
        cost = dict(zip(self.labels, self.exact_costs, strict=True))
        return plainest(Fraction(sum(cost[label] for label in labelling.values())))
