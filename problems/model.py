"""What a problem's constraints say of one instance, as plain data that a worker can be sent."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import islice
from numbers import Real
from typing import Any, Literal, NamedTuple, NoReturn, TypeAlias, cast

import numpy as np

from pardom.core.model.exact import exact, plainest
from pardom.problems.graph_constraints import GraphConstraint
from pardom.problems.linear import Comparison, Linear, NotLinear, Terms

# A variable's number and whether it is true; or just a truth value.
Literal01: TypeAlias = tuple[int, bool] | bool


class LinearRow(NamedTuple):
    """Σ coefficient · variable is at least the `bound`, equal to it, or different from it."""

    terms: dict[int, int]
    sense: Literal[">=", "==", "!="]
    bound: int

    @property
    def is_idle(self) -> bool:
        """Whether it holds whatever is chosen."""
        return self.sense == ">=" and sum(x for x in self.terms.values() if x < 0) >= self.bound

    def as_clause(self) -> list[int] | None:
        """If it says that one of some literals is true. Variables count from 1 there."""
        if self.sense != ">=" or not {1, -1}.issuperset(self.terms.values()):
            return None
        negated = sum(x < 0 for x in self.terms.values())
        return [x * (v + 1) for v, x in self.terms.items()] if self.bound == 1 - negated else None


class Subgraph(NamedTuple):
    """A `GraphConstraint`, by the name of its class."""

    property: str
    is_directed: bool
    vertices: list[Literal01]
    edges: list[tuple[int, int, list[Literal01]]]


@dataclass
class Model:
    """Minimise Σ cost · variable over `size` 0/1 variables. It is worth `offset + unit · that`."""

    size: int
    rows: list[LinearRow] = field(default_factory=list)
    subgraphs: list[Subgraph] = field(default_factory=list)
    costs: dict[int, int] = field(default_factory=dict)
    unit: Fraction = Fraction(1)
    offset: int | Fraction = 0
    # Lazy constraints: given the variables that are 1, it returns a clause that they break, if any.
    cut: Callable[[set[int]], list[int] | None] | None = None

    def value_at(self, cost: int) -> int | Fraction:
        return plainest(self.offset + self.unit * cost)

    def cost_of(self, chosen: Iterable[int]) -> int:
        return sum(self.costs.get(variable, 0) for variable in chosen)

    @property
    def cost_range(self) -> tuple[int, int]:
        costs = self.costs.values()
        return sum(min(0, cost) for cost in costs), sum(max(0, cost) for cost in costs)

    def clauses(self) -> list[list[int]] | None:
        """If all of its constraints are clauses."""
        clauses = [row.as_clause() for row in self.rows]
        return None if self.subgraphs or None in clauses else cast(list[list[int]], clauses)

    def holding(self, variable: int) -> Model:
        return replace(self, rows=[*self.rows, LinearRow({variable: 1}, ">=", 1)])

    def require(self, constraint: bool | Comparison | GraphConstraint) -> None:
        if isinstance(constraint, GraphConstraint):
            vertices = list(map(self._literal, constraint.vertices))
            edges = [(u, v, list(map(self._literal, own))) for u, v, own in constraint.edges]
            name = type(constraint).__name__
            self.subgraphs.append(Subgraph(name, constraint.is_directed, vertices, edges))
        elif isinstance(constraint, Comparison):
            terms = _terms_of(constraint.difference)
            self.rows += [row for row in _rows_for(terms, constraint.sense) if not row.is_idle]
        elif not constraint:
            self.rows.append(LinearRow({}, ">=", 1))

    def _literal(self, value: Any) -> Literal01:
        """Any expression but x and 1 − x gets a variable of its own."""
        coefficients, constant = _terms_of(value)
        if not coefficients and constant in (0, 1):
            return bool(constant)
        if [*coefficients.values(), constant] in ([1, 0], [-1, 1]):
            return next(iter(coefficients)), not constant
        self.size += 1
        self.require(Linear(self.size - 1) == value)
        return self.size - 1, True

    def optimise(self, objective: Any, is_maximised: bool) -> None:
        """Here a float means the decimal that prints as it, as weights do."""
        terms = Terms.of(objective, lambda number, _: exact(number, "a coefficient"))
        whole, unit = terms.in_whole_numbers()
        sign = -1 if is_maximised else 1
        self.costs = {variable: sign * cost for variable, cost in whole.items()}
        self.unit, self.offset = sign * unit, terms.constant


def _terms_of(expression: Any) -> Terms:
    """A constraint must say the same of numbers, where Python would round 0.1 + 0.2.

    So a float such as 0.1 is taken only as a constant, and only where no sum comes close to it.
    """
    inexact: list[float] = []

    def as_python_has_it(number: float, is_a_factor: bool) -> Fraction:
        if not math.isfinite(number) or Fraction(number).denominator > 1024:
            inexact.append(number)
            if is_a_factor or not math.isfinite(number):
                raise _would_be_rounded(number)
        return Fraction(number)

    terms = Terms.of(expression, as_python_has_it)
    if inexact:
        units = terms.constant / terms.in_whole_numbers()[1]
        if abs(units - round(units)) < 1e-9 * max(1, *map(abs, inexact)):
            raise _would_be_rounded(inexact[0])
    return terms


def _would_be_rounded(number: float) -> NotLinear:
    return NotLinear(
        f"has the float {number!r} in a constraint, as written or from a division, and Python "
        "would round it: use whole numbers or Fractions"
    )


def _rows_for(terms: Terms, sense: str) -> list[LinearRow]:
    """For `terms`, compared with 0."""
    whole, unit = terms.in_whole_numbers()
    bound = -terms.constant if unit == 1 else -terms.constant / unit
    if sense in ("<=", "<"):
        whole, bound = {v: -x for v, x in whole.items()}, -bound
    if sense in ("<", ">"):
        return [LinearRow(whole, ">=", math.floor(bound) + 1)]
    if sense in ("<=", ">="):
        return [LinearRow(whole, ">=", math.ceil(bound))]
    if bound.denominator > 1:  # no sum of whole numbers equals it
        return [LinearRow({}, ">=", 1)] if sense == "==" else []
    return [LinearRow(whole, "==" if sense == "==" else "!=", int(bound))]


class Values(dict[Any, Any]):
    """The `x` of a problem's functions."""

    def __missing__(self, item: Any) -> NoReturn:
        examples = ", ".join(f"{known!r:.30}" for known in islice(self, 3)) or "none"
        raise NotLinear(
            f"uses x[{item!r:.40}], which is no item. The items are {examples} and so on: "
            "`items` can list others"
        )


def each_constraint(given: Any) -> Iterator[bool | Comparison | GraphConstraint]:
    """Of a list, a generator, or lists of these."""
    if isinstance(given, bool | np.bool_):
        yield bool(given)
    elif isinstance(given, Comparison | GraphConstraint):
        yield given
    elif isinstance(given, Iterable) and not isinstance(given, str | Mapping | set):
        for part in given:
            yield from each_constraint(part)
    else:
        what = "a sum" if isinstance(given, Linear | Real) else f"{given!r:.40}"
        raise NotLinear(f"gives {what}, which is no constraint: list comparisons, such as s >= 1")
