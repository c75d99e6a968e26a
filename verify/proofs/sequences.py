"""The value of a term on every member of a family, as an eventually periodic sequence."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np

from pardom.core.errors import Undecided
from pardom.core.model.graph import Graph
from pardom.core.model.serialisation import Json
from pardom.problems.local import Rule
from pardom.verify.proofs.checker import Tick
from pardom.verify.proofs.powers import Periodic, first_values, least_costs
from pardom.verify.proofs.slices import Slices
from pardom.verify.proofs.terms import Term, not_local
from pardom.verify.proofs.transfer import transfer_for

# Domination in which the label 2 gives a vertex up.
_PARTIAL = Rule((0, 1, 0), lambda own, near: own or near[1])
_SIZE = _PARTIAL.exact_costs


def sequence_of(term: Term, slices: Slices, tick: Tick) -> tuple[Periodic, Any]:
    """Return it with what the checker needs to be told, if anything."""
    if term.share:
        return _partial_domination(term.share, slices, tick)
    if not term.sense:  # a count sees two edges far, so the ends of a row soon cease to matter
        start = slices.least + 4
        counts = [_count(term, slices.member(t)) for t in range(slices.least, start + 2)]
        return Periodic([None] * slices.least + counts, start, 1), None
    assert term.rule
    costs, unit = term.rule.whole_costs("min" if term.sense > 0 else "max")
    found = least_costs(transfer_for(slices, term.rule, tick), costs.tolist(), tick)
    values = [None if x is None else x * unit for x in found.values]
    return found._replace(values=values), [found.start, found.period]


def _count(term: Term, graph: Graph) -> Any:
    degrees, ends = graph.degrees, graph.edges
    if term.weights:
        return int(np.take(term.weights, degrees, mode="clip").sum())
    if term.name == "diameter":
        raise not_local(term.node)
    supports = np.unique(ends[degrees[ends[:, ::-1]] == 1])
    known = {"m": graph.m, "min_degree": degrees.min(), "max_degree": degrees.max()}
    return int(len(supports) if term.name == "supports" else known[term.name])


def _prices(slices: Slices) -> Iterator[tuple[int, int]]:
    """Yield prices for a chosen and for a missed vertex, the simplest first."""
    most = 1 + int(slices.member(slices.least + 2).degrees.max())
    for missed in range(1, 5):
        chosen = range(missed, most * missed + 1)
        yield from ((price, missed) for price in chosen if math.gcd(price, missed) == 1)


def _partial_domination(share: Fraction, slices: Slices, tick: Tick) -> tuple[Periodic, Json]:
    """Sets whose balance stays in a window give an upper bound, which a Lagrangian one must meet.

    A dominated vertex earns q − p and a missed one pays p, so the share p/q is a balance of 0.
    """
    transfer, (p, q) = transfer_for(slices, _PARTIAL, tick), share.as_integer_ratio()
    credits, spare = (q - p, q - p, -p), (1 - share) * slices.width

    @cache
    def priced(chosen: int, missed: int) -> Periodic:
        return least_costs(transfer, (0, chosen, missed), tick)

    def meets(upper: Periodic, chosen: int, missed: int, t: int) -> bool:
        lower = Fraction(priced(chosen, missed).at(t) - missed * math.floor(spare * t), chosen)
        return bool(upper.at(t) == math.ceil(lower))

    for window in (6 * q, 12 * q, 24 * q):
        upper = least_costs(transfer.with_a_balance(credits, window), _SIZE, tick)
        for chosen, missed in _prices(slices):
            lower = priced(chosen, missed)
            if (lower.slope(0) - missed * spare) / chosen != upper.slope(0):
                continue
            start = max(upper.start, lower.start, slices.least)
            lengths = range(slices.least, start + math.lcm(upper.period, lower.period, q))
            gaps = [t for t in lengths if not meets(upper, chosen, missed, t)]
            if (first := gaps[-1] + 1 if gaps else slices.least) <= start:
                # Before the bounds meet, the window is made so wide that it never matters.
                unbounded = transfer.with_a_balance(credits, p * math.floor(spare * first))
                values = first_values(unbounded, _SIZE, first - 1, tick)
                values += map(upper.at, range(first, start + 2 * upper.period))
                hint = {"window": window, "prices": [chosen, missed], "from": first}
                hint |= {"upper": [upper.start, upper.period], "lower": [lower.start, lower.period]}
                return upper._replace(values=values, start=start), hint
    raise Undecided(f"the upper and the lower bound for gamma_alpha({share}) do not meet")
