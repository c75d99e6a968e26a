"""Bounds by linear programming: a tree that branches on sites, with the duals at each leaf."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from pardom.core.errors import Inconsistent
from pardom.core.model.serialisation import Json
from pardom.solvers.fast.kernelization import SubCover

MAX_PRICES = 30_000_000
_MARGIN = 1e-6
_CANDIDATES = 8
_BEATEN = "a linear program found a better set than the one called optimal"


class _Relaxation:
    """The program in fractions. Its `shortfall` is above 0 where it leaves no room for a rival.

    It minimises the weight that k choices miss. With no slack it minimises the choices instead,
    which tells branches apart where nothing is missed.
    """

    def __init__(self, part: SubCover, k: int, slack: int) -> None:
        from ortools.linear_solver import pywraplp

        self.lp = pywraplp.Solver.CreateSolver("GLOP")
        self.lp.SetSolverSpecificParametersAsString(
            "use_dual_simplex: true use_preprocessing: false use_scaling: false"
        )
        self.unit = max(part.cover.weight_list, default=1) if slack else 1
        self.top = 1 if slack else math.inf
        self.choices = [self.lp.NumVar(0, self.top, "") for _ in part.sites]
        objective = self.lp.Objective()
        for choices, weight in zip(part.cover.covered_by, part.cover.weight_list, strict=True):
            row = self.lp.Constraint(1, math.inf)
            for u in choices:
                row.SetCoefficient(self.choices[u], 1)
            if slack:
                missed = self.lp.NumVar(0, math.inf, "")
                row.SetCoefficient(missed, 1)
                objective.SetCoefficient(missed, weight / self.unit)
        count = self.lp.Constraint(-math.inf, k) if slack else objective
        for choice in self.choices:
            count.SetCoefficient(choice, 1)
        self.allowed = slack / self.unit if slack else k

    def decide(self, u: int, is_chosen: bool | None) -> None:
        self.choices[u].SetBounds(is_chosen is True, 0 if is_chosen is False else self.top)

    def shortfall(self) -> float:
        if self.lp.Solve() != self.lp.OPTIMAL:
            return math.inf
        return float(self.lp.Objective().Value() - self.allowed - _MARGIN)

    def solution(self) -> tuple[Any, Any]:
        """The choices' values, and the demands' prices."""
        from ortools.linear_solver.linear_solver_pb2 import MPSolutionResponse

        self.lp.FillSolutionResponseProto(response := MPSolutionResponse())
        values = np.array(response.variable_value)[: len(self.choices)]
        return values, np.array(response.dual_value).clip(0)


class _Tree:
    def __init__(self, part: SubCover, k: int, slack: int, lost: list[int]) -> None:
        self.part, self.k, self.slack, self.lost = part, k, slack, lost
        self.relaxation = _Relaxation(part, k, slack)
        self.chosen: set[int] = set()
        # What leaving out, and taking, each choice has gained for a unit of change.
        self.gains, self.trials = np.zeros((2, len(part.sites))), np.zeros(len(part.sites))

    def nodes(self) -> Iterator[int | Json]:
        path: list[int] = []
        while True:
            shortfall = self.relaxation.shortfall()
            is_settled = self.slack and (
                len(self.chosen) == self.k or len(path) == self.part.cover.n
            )
            if shortfall <= 0 and not is_settled:
                path.append(self._best_branch(shortfall, path))
                self.chosen.add(path[-1])
                self.relaxation.decide(path[-1], True)
                yield self.part.sites[path[-1]] + 1
                continue
            yield self._leaf(shortfall) if shortfall > 0 else self._counted_leaf()
            while path and path[-1] not in self.chosen:
                self.relaxation.decide(path.pop(), None)
            if not path:
                return
            self.chosen.remove(path[-1])
            self.relaxation.decide(path[-1], False)

    def _best_branch(self, shortfall: float, decided: list[int]) -> int:
        """By pseudo-costs, which start from trying both branches."""
        values, _ = self.relaxation.solution()
        changes = np.array([values, 1 - values])
        fractional = np.flatnonzero(changes.min(axis=0) > _MARGIN)
        if not len(fractional) and not self.slack:
            raise Inconsistent(_BEATEN)
        if not len(fractional):  # with large weights, floats cannot tell a tie from a gain of 1
            values[decided] = -1
            return int(values.argmax())
        doubtful = sorted(fractional.tolist(), key=lambda u: (self.trials[u], -changes[:, u].min()))
        for u in doubtful[:_CANDIDATES]:
            if self.trials[u] < 4:
                self.trials[u] += 1
                for is_chosen in (False, True):
                    self.relaxation.decide(u, is_chosen)
                    gain = min(self.relaxation.shortfall(), 1) - shortfall
                    self.gains[int(is_chosen), u] += gain / changes[int(is_chosen), u]
                self.relaxation.decide(u, None)
        expected = (self.gains / self.trials.clip(1) * changes).clip(_MARGIN).prod(axis=0)
        return int(fractional[expected[fractional].argmax()])

    def _counted_leaf(self) -> Json:
        """Nothing is left to choose, so each demand that is missed costs its whole weight."""
        prices, part = list(self.lost), self.part
        for d, sites, weight in zip(
            part.demands, part.cover.covered_by, part.cover.weight_list, strict=False
        ):
            prices[d] = weight * self.chosen.isdisjoint(sites)
        if part.cover.total - part.cover.served_weight(sorted(self.chosen)) <= self.slack:
            raise Inconsistent(_BEATEN)
        return {"denominator": 1, "weights": prices}

    def _leaf(self, shortfall: float) -> Json:
        prices, denominator = self.lost, 1
        if len(self.chosen) <= self.k:
            if shortfall == math.inf:
                raise Inconsistent("GLOP did not solve a linear program that has a solution")
            # Rounding moves each price by half a step at most, and so the bound by under this.
            terms = sum(map(len, self.part.cover.covered_by)) + len(self.part.cover.covered_by)
            steps = 10 ** math.ceil(math.log10(max(1, terms / (shortfall + _MARGIN / 2))))
            prices = [weight * steps for weight in self.lost]
            duals = self.relaxation.solution()[1].tolist()
            for d, dual in zip(self.part.demands, duals, strict=False):
                prices[d] = round(dual * steps) * self.relaxation.unit
            common = math.gcd(steps, *prices)
            prices, denominator = [price // common for price in prices], steps // common
        return {"denominator": denominator, "weights": prices}


def by_tree(part: SubCover, k: int, slack: int, lost: list[int]) -> Json | None:
    """That any k choices miss over `slack` of the part's weight.

    None if the tree grows too large. `lost` has an entry for each demand of the whole model:
    its weight if nothing serves it, else 0.
    """
    nodes, leaves = [], 0
    for node in _Tree(part, k, slack, lost).nodes():
        nodes.append(node)
        leaves += isinstance(node, dict)
        if leaves > 1 and leaves * len(lost) > MAX_PRICES:
            return None
    return {"tree": nodes}
