"""Where a claim's cases come from, how many each budget buys, and which oracles see them."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import cycle
from random import Random
from typing import NamedTuple, TypeAlias

from pardom.verify.engine.cases import Case
from pardom.verify.engine.oracles import CERTIFICATE


class CaseBudget(NamedTuple):
    """Exhaustive stages stop `short_by` sizes early; the rest count cases of a stage."""

    short_by: int
    sampled: int
    large: int
    thorough: int = 0


BUDGETS = {
    "quick": CaseBudget(short_by=1, sampled=24, large=0, thorough=40),
    "standard": CaseBudget(short_by=0, sampled=100, large=2, thorough=1000),
    "deep": CaseBudget(short_by=0, sampled=1000, large=20, thorough=5000),
}

_USUAL_SHARDS = 5

Draw: TypeAlias = Callable[[Random], Case]


class Stage(NamedTuple):
    about: str
    cases: Callable[[CaseBudget, Random], Iterable[Case]]
    shard_size: int
    exhaustive: bool = False
    # How many cases a budget buys, if that is known without making them.
    case_count: Callable[[CaseBudget], int] | None = None

    def expected_shards(self, budget: CaseBudget) -> int:
        """A guess, for the time left. Shards are sized to take about equally long."""
        if self.case_count is None:
            return _USUAL_SHARDS
        return math.ceil(self.case_count(budget) / self.shard_size)


def every(about: str, of_size: Callable[[int], Iterable[Case]], up_to: int, cost: int = 1) -> Stage:
    """All cases of each size, against brute force. A short budget stops `cost` sizes early."""

    def cases(budget: CaseBudget, _rng: Random) -> Iterator[Case]:
        for size in range(1, up_to + 1 - cost * budget.short_by):
            yield from (replace(case, oracles=("brute",)) for case in of_size(size))

    return Stage(about, cases, shard_size=250, exhaustive=True)


def _drawn(
    about: str,
    draw: Draw,
    count: Callable[[CaseBudget], int],
    panels: list[tuple[str, ...]],
    size: int,
) -> Stage:
    def cases(budget: CaseBudget, rng: Random) -> Iterator[Case]:
        for _, oracles in zip(range(count(budget)), cycle(panels)):
            yield replace(draw(rng), oracles=oracles)

    return Stage(about, cases, size, case_count=count)


def small(about: str, draw: Draw) -> Stage:
    """Random cases against brute force."""
    return _drawn(about, draw, lambda budget: 40 + budget.sampled, [("brute",)], 35)


def sampled(about: str, draw: Draw) -> Stage:
    """Random cases against the ILP and one SAT model. One in ten is certified too."""
    panels: list[tuple[str, ...]] = [("ilp", "maxsat"), ("ilp", "sat")] * 5
    panels[0] += (CERTIFICATE,)
    return _drawn(about, draw, lambda budget: budget.sampled, panels, 12)


def thorough(about: str, draw: Draw, share: float = 1, with_sat: bool = True) -> Stage:
    """For the main results: each case meets the ILP and MaxSAT, and one in four plain SAT too."""
    both = ("ilp", "maxsat")
    panels: list[tuple[str, ...]] = [both, both, both, both + ("sat",) * with_sat] * 10
    panels[0] += (CERTIFICATE,)
    return _drawn(about, draw, lambda budget: round(share * budget.thorough), panels, 20)


def some(about: str, draw: Draw) -> Stage:
    """Cases that are each built to bite, against the ILP and MaxSAT."""
    return _drawn(about, draw, lambda budget: 12 + budget.sampled // 8, [("ilp", "maxsat")], 12)


def built(about: str, make: Callable[[], Iterable[Case]]) -> Stage:
    """The same cases at every seed and budget, so that no branch or worst case waits for luck."""

    def cases(_budget: CaseBudget, _rng: Random) -> Iterator[Case]:
        return (replace(case, oracles=("ilp", "maxsat")) for case in make())

    return Stage(about, cases, shard_size=12)


def large(about: str, draw: Draw) -> Stage:
    """Cases beyond the SAT models, against the ILP and CP-SAT."""
    return _drawn(about, draw, lambda budget: budget.large, [("ilp", "cpsat")], 1)


def few(about: str, draw: Draw) -> Stage:
    """For what one case settles, such as the growth of a count of steps."""
    return _drawn(about, draw, lambda budget: 1 + budget.large, [("ilp", "cpsat")], 1)
