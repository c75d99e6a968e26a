"""Making certificates: reduction rules, then a race between the ways to prove what is left."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import Any

from pardom.core.errors import Inconsistent, Undecided
from pardom.core.model.cover import Cover, as_cover, underlying, without_weights
from pardom.core.model.graph import Instance
from pardom.core.model.intervals import Intervals
from pardom.core.model.limits import require_within
from pardom.core.model.serialisation import Json, header
from pardom.core.runtime.deadlines import Deadline
from pardom.core.runtime.workers import streamed
from pardom.problems.goals import MaxCoverage
from pardom.solvers.fast.kernelization import Kernelization
from pardom.solvers.fast.ordering import sweep_order
from pardom.solvers.solve import proved
from pardom.verify.certificates import checker
from pardom.verify.certificates.checker import Fact, Model
from pardom.verify.certificates.models import as_written, model_of
from pardom.verify.certificates.provers.branch_and_bound import MAX_PRICES, by_tree

DEFAULT_SECONDS = 120
Way = Callable[[Model, Fact], Json | None]


def certificate_for(
    instance: Instance,
    problem: Json,
    value: Any,
    sets: Sequence[Sequence[int]],
    deadline: Deadline,
) -> Json:
    """A certificate that the checker has passed. `sets` are optimal ones already at hand.

    A `value` that is a weight is a whole number here, as the solvers have it.
    """
    cover = as_cover(instance)
    if problem["name"] in ("k-set", "defect"):
        value = as_written(cover, value)
    elif problem["name"] == "profile":
        value = [as_written(cover, served) for served in value]
    model = model_of(instance)
    _, shown, bounded = checker.statement(model, problem, value)
    require_within(len(bounded) * instance.n, MAX_PRICES, "weights in a certificate")
    at_hand, witnesses = sorted(sets, key=len, reverse=True), []
    for fact in shown:
        counted = cover if fact.weights is model.weights else without_weights(cover)
        fitting = (
            s for s in at_hand if len(s) <= fact.k and counted.served_weight(s) >= fact.served
        )
        if (vertices := next(fitting, None)) is None:
            vertices = proved(counted, MaxCoverage(fact.k), "auto", deadline).vertices
        witnesses.append(_passed(checker.check_witness, model, fact, _witness(vertices)))
    return header("certificate", checker.VERSION) | {
        "instance": {"kind": _kind_of(cover), "n": instance.n, "signature": model.signature()},
        "problem": problem,
        "value": value,
        "witnesses": witnesses,
        "bounds": [bound_for(instance, fact, deadline) for fact in bounded],
    }


def _kind_of(cover: Cover) -> str:
    return underlying(cover).kind if cover.is_plain else cover.kind


def _witness(vertices: Sequence[int]) -> Json:
    return {"vertices": [v + 1 for v in vertices]}


def _passed(check: Callable[..., None], model: Model, fact: Fact, evidence: Json) -> Json:
    try:
        check(model, fact, evidence)
    except checker.Rejected as reason:
        raise Inconsistent(f"our own certificate was rejected: {reason}") from None
    return evidence


def bound_for(instance: Instance, fact: Fact, deadline: Deadline, head_start: float = 2.0) -> Json:
    """A checked proof that no `fact.k` sites serve more than `fact.served`."""
    cover = as_cover(instance)
    model, slack = model_of(cover), sum(fact.weights) - fact.served - 1
    if fact.k <= len(model.fixed) or slack < 0:
        is_priced = ~cover.dominated_by(cover.fixed) & (fact.k <= len(model.fixed))
        prices = [weight * x for weight, x in zip(fact.weights, is_priced.tolist(), strict=True)]
    elif isinstance(cover.base, Intervals):
        from pardom.solvers.fast.intervals import tight_prices

        is_left = (~cover.dominated_by(cover.fixed)).tolist()
        weights = [weight * x for weight, x in zip(fact.weights, is_left, strict=True)]
        prices = tight_prices(cover.base, weights, fact.k - len(model.fixed))
    else:
        model = model_of(instance, lists_pairs=True)
        order = sweep_order(underlying(cover)).tolist() if cover.is_plain else None
        counting = partial(_by_counting, order)
        ways: list[Way] = [_by_cores, _by_tree] if slack == 0 else [_by_tree, counting]
        tasks = [partial(_attempt, way, model, fact) for way in ways]
        with closing(streamed(tasks, deadline, head_start)) as arriving:
            for bound in arriving:
                return bound
        reason = "in time" if deadline.passed else "by any of our methods, within their limits"
        raise Undecided(f"no certificate of cover({fact.k}) ≤ {fact.served} was found {reason}")
    return _passed(checker.check_bound, model, fact, {"tree": [_leaf(prices)]})


def _leaf(prices: list[int]) -> Json:
    return {"denominator": 1, "weights": prices}


def _attempt(way: Way, model: Model, fact: Fact) -> Iterator[Json]:
    try:
        bound = way(model, fact)
    except Undecided:
        return  # another way may yet succeed
    if bound:
        yield _passed(checker.check_bound, model, fact, bound)


def _reduced(model: Model, fact: Fact, misses_nothing: bool) -> tuple[Kernelization, Json]:
    kernel = Kernelization(model.serves, fact.weights)
    served = model.served(model.fixed)
    kernel.forget(d for d, weight in enumerate(fact.weights) if not weight or d in served)
    implied = [kernel.drop_implied_demands] if misses_nothing else []
    kernel.exhaust(kernel.drop_dominated_sites, *implied)
    rules = [r + 1 if isinstance(r, int) else [r[0] + 1, r[1] + 1] for r in kernel.reasons]
    return kernel, {"rules": rules}


def _lost(model: Model, fact: Fact) -> list[int]:
    """The weight of each demand that nothing serves, and 0 for the others."""
    servable = model.served(range(model.sites))
    return [0 if d in servable else weight for d, weight in enumerate(fact.weights)]


def _by_tree(model: Model, fact: Fact) -> Json | None:
    lost = _lost(model, fact)
    slack = sum(fact.weights) - sum(lost) - fact.served - 1
    if slack < 0:
        return {"tree": [_leaf(lost)]}
    kernel, rules = _reduced(model, fact, slack == 0)
    tree = by_tree(kernel.part(kernel.demands_of), fact.k - len(model.fixed), slack, lost)
    return tree and rules | tree


def _by_cores(model: Model, fact: Fact) -> Json | None:
    from pardom.verify.certificates.provers.sat_refutation import by_cores

    if any(_lost(model, fact)):
        return None
    kernel, rules = _reduced(model, fact, True)
    return rules | by_cores(model, list(kernel.components()), fact.k - len(model.fixed))


def _by_counting(order: list[int] | None, model: Model, fact: Fact) -> Json | None:
    from pardom.verify.certificates.provers.sat_refutation import CountingFormula

    if not CountingFormula.fits(model.sites, fact):
        return None
    sites, demands = (order or list(range(count)) for count in (model.sites, len(fact.weights)))
    return CountingFormula(model, fact, sites, demands).refuted()
