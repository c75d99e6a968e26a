"""Local search inside a family, for sizes that cannot be exhausted.

Graphs of up to 64 vertices go to compiled code. The walk here is for shapes and larger graphs.
"""

import math
from collections import Counter
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, NamedTuple

from pardom.core.model.graph import Instance
from pardom.generators import graphs
from pardom.generators.families import Family, seeded
from pardom.verify.engine.cases import Case
from pardom.verify.engine.shards import Checkpointer
from pardom.verify.engine.tally import Tally
from pardom.verify.engine.verdicts import SEARCH
from pardom.verify.hunt.conjecture import ConjectureProperty, Examined
from pardom.verify.hunt.search import annealing

WALK, COMPILED_WALK = 5_000, 10_000  # the steps of one walk
# An invariant that shows its promise has no plateaus, and is best climbed steadily.
_WARM, _COLD = 0.5, 0.02
_OUTSIDE = 4  # how much worse it is to miss the condition


def compiled_walk(
    conjecture: ConjectureProperty, n: int, steps: int, work: float, key: object, start: int = 0
) -> Tally:
    """On a whole graph or, more often for a large one, on a block of which it is copies."""
    rng, design = seeded(key, "design"), annealing.Design(n)
    known = conjecture.restrictions(n)
    designs = annealing.designs_on(n, known.is_regular)
    is_narrow = known.class_ in annealing.NARROW_CLASSES  # copies of a member are seldom one
    if designs and rng.random() < (0.3 if n < 32 or is_narrow else 0.7):
        design = rng.choice(designs)
    return annealing.walk(conjecture, SEARCH, design, steps, work, key, start)


class _Place(NamedTuple):
    """`cost` is least near a violation. `features` are the values of the invariants there."""

    instance: Instance
    cost: float
    features: Hashable


def _moves(
    conjecture: ConjectureProperty, family: Family, n: int
) -> tuple[Callable[..., Any], Any]:
    """A condition on the degrees, or a class, would almost never be met by chance."""
    known = conjecture.restrictions(n)
    degrees = known.degrees
    if family.name in ("graphs", "regular") and len(degrees) == 1 and n * degrees[0] % 2 == 0:
        return partial(graphs.regular, degree=degrees[0]), graphs.ends_swapped
    if family.name == "graphs":
        return lambda rng, n: known.member(rng, n) or family.draw(rng, n), family.step
    return family.start or family.draw, family.step


def _visit(conjecture: ConjectureProperty, instance: Instance, tally: Tally) -> _Place:
    examined: list[Examined] = []

    def check(_case: Case) -> Any:
        examined.append(conjecture.examine(instance))
        return examined[0].observations()

    tally.run(check, Case(instance), SEARCH)
    tally.forget_doubts()
    if not examined:
        return _Place(instance, math.inf, None)
    condition, truth, values, _ = examined[0]
    features = frozenset(values.known.items())
    cost = truth.gap if truth else _OUTSIDE * (instance.n + condition.gap)
    return _Place(instance, float(min(cost, 10**9)) - values.promise, features)


def walk(
    conjecture: ConjectureProperty, family: Family, n: int, steps: int, key: object, start: int = 0
) -> Tally:
    """Favour a small gap, and features seldom met so far, which moves the walk across plateaus."""
    rng, tally, visits = seeded((key, start) if start else key), Tally(), Counter[Hashable]()
    draw, step = _moves(conjecture, family, n)
    here = _visit(conjecture, draw(rng, n), tally)
    shows_promise = any(getattr(x.declaration, "module", "") for x in conjecture.quantities)
    temperature = _COLD if shows_promise else _WARM
    pace = Checkpointer(tally)
    for position in range(start + 1, steps):
        if tally.failures:
            break
        pace(position)
        there = _visit(conjecture, step(rng, here.instance), tally)
        visits[here.features] += 1
        novelty = 2 * math.log(visits[here.features] / (1 + visits[there.features]))
        gain = (here.cost - there.cost) / temperature if here.cost < math.inf else math.inf
        if gain + novelty > math.log(1 - rng.random()):
            here = there
    return tally
