"""Counted steps against a stated bound."""

from collections.abc import Callable
from fractions import Fraction

from pardom.core.intervals import Intervals
from pardom.solvers.paper.steps import Repair
from pardom.verify.cases import Curve, Fault, Seen
from pardom.verify.claims.claim import Observations

COUNTED = "steps counted"


def grows_like(
    name: str,
    intervals: Intervals,
    steps: Callable[[Intervals], int],
    bound: Callable[[int], int],
    repair: Repair | None = None,
) -> Observations:
    """From n/8 to n, steps ÷ bound must not double. One more factor of n makes it eightfold."""
    sizes = [intervals.n // share for share in (8, 4, 2, 1)]
    points = [(n, steps(intervals.restricted(range(n))), bound(n)) for n in sizes]
    yield Curve(name, points)
    yield Seen(COUNTED)
    first, *_, last = (Fraction(counted, stated) for _, counted, stated in points)
    if last >= 2 * first:
        growth = round(float(last / first), 1)
        yield Fault(
            "erratum" if repair else "counterexample",
            f"{name}: their ratio grows {growth}-fold from n = {sizes[0]} to n = {sizes[-1]}",
            expected=1,
            actual=growth,
            repair=repair.value if repair else None,
            variety="growth",
            shrinks=False,
        )
