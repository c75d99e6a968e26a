"""What the checks of the paper say about a value. Each gives a fault, or None."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

from pardom.core.errors import Undecided
from pardom.core.model.graph import Instance
from pardom.problems.goals import MaxCoverage, PartialCover
from pardom.problems.instance import Valued
from pardom.reductions.reduction import Reduction
from pardom.solvers.paper.repairs import Repair
from pardom.solvers.solve import proved
from pardom.verify.engine.cases import Fault, Seen
from pardom.verify.engine.oracles import Oracles
from pardom.verify.engine.results import shown
from pardom.verify.engine.staged import Observations
from pardom.verify.reductions.property import ReductionCheck
from pardom.verify.reductions.sampling import Answers, Effort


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


def as_a_solver(instance: Instance, oracle: Oracles, k: int) -> Observations:
    """The solver `paper`, as a user calls it: cover(k), and the fewest that dominate so many."""
    cover = oracle.cover(instance, k)
    try:
        most, fewest = (
            proved(instance, goal, "paper").value for goal in (MaxCoverage(k), PartialCover(cover))
        )
    except (Undecided, RuntimeError, OverflowError) as error:
        yield require(False, f"the solver gives no answer that fits its set: {error}", k=k)
        return
    yield equal(f"the solver's cover({k})", cover, most, k=k)
    is_least = (
        fewest <= k and oracle.by_one(instance, MaxCoverage(max(0, fewest - 1))).value < cover
    )
    yield require(is_least, f"fewer than the solver's {fewest} dominate {cover}", k=k)


def require(holds: bool, otherwise: str, **params: int | Fraction) -> Fault | None:
    return None if holds else Fault("counterexample", otherwise, True, False, params=params)


def at_most(what: str, bound: int, actual: int, **params: int | Fraction) -> Fault | None:
    if actual <= bound:
        return None
    message = f"{what} is {actual}, and should be at most {bound}"
    return Fault("counterexample", message, bound, actual, params=params)


def has_the_gadgets(graph: Any, declared: Any, vertex_of: Callable[..., int]) -> Fault | None:
    """A proof is about the `declared` graph, whose vertices must map onto those of the real one."""
    image = {v: vertex_of(*v) for v in declared}
    is_same = sorted(image.values()) == sorted(graph) and graph.size() == declared.size()
    is_same = is_same and all(graph.has_edge(image[u], image[v]) for u, v in declared.edges)
    return require(is_same, "the graph is not the one that the gadgets of the proof give")


# The paper's maps of answers ignore the bound, and there are tens of thousands of cases.
_EFFORT = Effort(
    listed_answers=32, steps=26, forced_items=0, answers_a_bound=4, maps_use_the_bound=False
)


def reduction_check(
    reduction: Reduction, notice: Callable[[Valued, Answers], Iterator[Seen]] | None = None
) -> ReductionCheck:
    """The check that a user's reduction gets, as it suits the paper's."""
    return ReductionCheck(reduction, notice, _EFFORT, is_trusted=True)
