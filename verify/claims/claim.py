"""A claim is a statement of the paper and the parts that check it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from pardom.solvers.paper.steps import Repair
from pardom.verify.cases import Case, Fault, Observation
from pardom.verify.claims.oracle import Oracle
from pardom.verify.claims.stages import Stage
from pardom.verify.results import shown

Observations: TypeAlias = Iterator[Observation]
# Called with the case's instance, an oracle, and the case's parameters by name.
Check: TypeAlias = Callable[..., Iterable[Observation]]


class Part(NamedTuple):
    check: Check
    stages: tuple[Stage, ...]

    def __call__(self, case: Case) -> Observations:
        oracle = Oracle(case.oracles)
        yield from self.check(case.subject, oracle, **case.params)
        yield from oracle.use()


@dataclass(frozen=True)
class Claim:
    """Unless some case takes each of `branches`, the claim is undecided."""

    id: str
    statement: str
    branches: tuple[str, ...]
    cannot_show: str = "That it is true of instances beyond those that were run."
    notes: tuple[str, ...] = ()
    parts: dict[str, Part] = field(default_factory=dict)

    def checks(self, *stages: Stage) -> Callable[[Check], Check]:
        """Add a part. Findings store the function's name, so a released name must stay."""

        def added(check: Check) -> Check:
            self.parts[check.__name__] = Part(check, stages)
            return check

        return added


def each_k(n: int, k: int | None) -> range:
    """A case without a k stands for every k."""
    return range(n + 1) if k is None else range(k, k + 1)


def equal(
    what: str, expected: Any, actual: Any, repair: Repair | None = None, **params: int | Fraction
) -> Fault | None:
    """With a `repair`, `actual` comes from the printed form, run without that repair."""
    if actual == expected:
        return None
    actual = "−∞" if actual == -math.inf else actual
    message = f"{what} is {shown(actual)}, and should be {shown(expected)}"
    if repair:
        return Fault(
            "erratum", f"as printed, {message}", expected, actual, repair.value, params=params
        )
    return Fault("counterexample", message, expected, actual, params=params)


def require(holds: bool, otherwise: str, **params: int | Fraction) -> Fault | None:
    return None if holds else Fault("counterexample", otherwise, True, False, params=params)


def at_most(what: str, bound: int, actual: int, **params: int | Fraction) -> Fault | None:
    if actual <= bound:
        return None
    message = f"{what} is {actual}, and should be at most {bound}"
    return Fault("counterexample", message, bound, actual, params=params)
