"""A hunt's graphs under other numberings, for a user's function that may be no graph invariant.

A list has each graph once. But a greedy rule, say, may fail on only one order of its vertices.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, fields, replace
from functools import partial
from itertools import chain, islice, permutations, zip_longest
from random import Random
from typing import Any

from pardom.core.model.graph import Instance
from pardom.core.runtime.deadlines import Deadline
from pardom.core.runtime.workers import stop_if_requested
from pardom.generators.families import seeded
from pardom.verify.engine.cases import Case
from pardom.verify.engine.tally import Tally
from pardom.verify.hunt.conjecture import ConjectureProperty, Examined

# A size may have thousands of shards, so only its first gets many tries.
_MANY_TRIES, _FEW_TRIES, _SECONDS = 1000, 50, 0.5
_EVERY_ORDER_TO, _ORDERS = 5, 120
_KEPT_VERTICES = 10_000


@dataclass(frozen=True)
class _Noting(ConjectureProperty):
    """Keeps the first cases that `passed`, and the first that the hypothesis `turned_away`.

    One that kernels alone decided is not kept, since they do not depend on the numbering.
    """

    passed: list[Instance] = field(default_factory=list)
    turned_away: list[Instance] = field(default_factory=list)

    def examine(self, instance: Instance, *others: Any, **named: Any) -> Examined:
        examined = super().examine(instance, *others, **named)
        truth, asked = examined.conjecture, examined.values.asked
        kept = self.turned_away if truth is None else self.passed
        is_of_use = (truth is None or truth.holds) and any(each.call is None for each in asked)
        if is_of_use and len(kept) * instance.n < _KEPT_VERTICES:
            kept.append(instance)
        return examined


def _numberings(instance: Instance, rng: Random) -> Iterator[Instance]:
    n = instance.n
    if n <= _EVERY_ORDER_TO:
        orders = list(permutations(range(n)))
        return map(instance.restricted, rng.sample(orders, len(orders)))
    return (instance.restricted(rng.sample(range(n), n)) for _ in range(_ORDERS))


def _failure_among(
    conjecture: ConjectureProperty, listed: list[Instance], tries: int, seed: int
) -> Tally:
    """These are no further graphs, so nothing of them counts but a failure."""
    rng = seeded(seed, "numberings")
    by_turns = chain.from_iterable(zip_longest(*(_numberings(x, rng) for x in listed[:tries])))
    tally, deadline = Tally(), Deadline.after(_SECONDS)
    for renumbered in islice(filter(None, by_turns), tries):
        stop_if_requested()
        tally.run(conjecture, Case(renumbered), "renumbered")
        if tally.failures or deadline.passed:
            break
    return Tally(faults=tally.faults, failures=[x._replace(place=0) for x in tally.failures])


def _run_and_renumber(
    run: Callable[..., Tally], conjecture: ConjectureProperty, tries: int, seed: int, start: int = 0
) -> Tally:
    noting = _Noting(**{x.name: getattr(conjecture, x.name) for x in fields(conjecture)})
    tally = run(noting, start=start)
    may_let_in = conjecture.where and ConjectureProperty(conjecture.where).has_functions
    for listed in (noting.passed, noting.turned_away if may_let_in else []):
        if len(tally.failures) < tally.keep:
            found = _failure_among(replace(conjecture, untested={}), listed, tries, seed)
            tally.add(replace(found, keep=tally.keep))
    return tally


def with_renumbering(
    run: Callable[..., Tally], conjecture: ConjectureProperty, is_first: bool, seed: int
) -> Callable[..., Tally]:
    """Return a shard's work: `run(conjecture)`, and then its cases under other numberings."""
    if not conjecture.has_functions:
        return partial(run, conjecture)
    tries = _MANY_TRIES if is_first else _FEW_TRIES
    return partial(_run_and_renumber, run, conjecture, tries, seed)
