"""A hunt by gluing: for which conjectures it serves, and one shard of it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pardom.core.errors import Undecided
from pardom.core.model.exact import plainest
from pardom.core.runtime.workers import stop_if_requested
from pardom.generators.families import seeded
from pardom.verify.engine.cases import Case
from pardom.verify.engine.tally import Tally
from pardom.verify.hunt.conjecture import ConjectureProperty
from pardom.verify.hunt.gluing.library import Glued, Library
from pardom.verify.hunt.gluing.pieces import IMPOSSIBLE, GraphClass, seeds_in
from pardom.verify.hunt.gluing.planting import Planter
from pardom.verify.language.evaluation import truth_of
from pardom.verify.language.linear_forms import LinearForm, forms_of
from pardom.verify.language.tree import Statement
from pardom.verify.language.values import Values

LARGEST = 150
_MOST_DEGREE, _MOST_STATES = 6, 16
_GLUING_WORK = 4e6
_PLANTED_SIZES, _ROUNDS, _NODES_A_SIZE = range(13, 33), 3, 1_000_000
_LARGEST_COEFFICIENT = 10**6


class Attempt(NamedTuple):
    form: LinearForm
    wanted: GraphClass


def attempts_at(conjecture: ConjectureProperty) -> list[Attempt]:
    """Those with the least degrees first. There are none, unless it is a linear bound."""
    known = conjecture.restrictions(LARGEST)
    if not isinstance(conjecture.test, Statement) or "forest" in known.flags:
        return []
    attempts = []
    least = max(1, known.degrees.start)
    for degree in [
        x for x in known.degrees if 3 <= x <= _MOST_DEGREE and x >= known.least["max_degree"]
    ][:3]:
        degrees = range(degree if known.is_regular else least, degree + 1)
        legs = 1 + (max(known.least["connectivity"], known.least["edge_connectivity"]) > 1)
        wanted = GraphClass(degrees, max(3, known.least["girth"]), "bipartite" in known.flags, legs)
        for form in filter(_is_moderate, forms_of(conjecture.test.tree, degrees)):
            attempts.append(Attempt(form, wanted))
    return attempts


def _is_moderate(form: LinearForm) -> bool:
    """Say whether the tables of its rules fit in memory, and their sums in their words."""
    for term in form.terms:
        costs, _ = term.quantity.rule(term.arguments).whole_costs(None)  # type: ignore[union-attr]
        if (
            abs(costs).max() * 2 * LARGEST >= IMPOSSIBLE
            or not 0 < len(term.rule.partners) <= _MOST_STATES
        ):
            return False
    numbers = [*(term.coefficient for term in form.terms), *form[1:]]
    return all(max(abs(x.numerator), x.denominator) < _LARGEST_COEFFICIENT for x in numbers)


def can_plant(attempt: Attempt) -> bool:
    return Planter(Library(*attempt), attempt.wanted).is_suited


def glue(
    conjecture: ConjectureProperty,
    stage: str,
    attempt: Attempt,
    largest: int,
    key: object = None,
    start: int = 0,
) -> Tally:
    """From the smallest pieces; and given a `key` for its chance, from annealed ones too."""
    tally, library = Tally(), Library(*attempt)
    for piece in seeds_in(attempt.wanted):
        library.add_seed(piece)
    for _ in [None] if key is None else _with_planted_pieces(library, attempt.wanted, largest, key):
        for glued in library.graphs(largest, _GLUING_WORK):
            stop_if_requested()
            if _breaks_the_bound(conjecture, attempt.form, glued):
                tally.run(conjecture, Case(glued.graph), stage)
            if tally.failures:
                failure = tally.failures[0]
                ends = [[piece[0] + 1, piece[-1] + 1] for piece in glued.pieces]
                details = failure.fault.details | {"pieces": ends}
                fault = replace(failure.fault, details=details)
                tally.failures = [failure._replace(fault=fault)]
                return tally
    tally.forget_doubts()
    return tally


def _with_planted_pieces(
    library: Library, wanted: GraphClass, largest: int, key: object
) -> Iterator[None]:
    """Yields after each round that has added some."""
    planter, rng = Planter(library, wanted), seeded(key)
    for _ in range(_ROUNDS):
        pieces = []
        for n in range(_PLANTED_SIZES.start, min(_PLANTED_SIZES.stop, largest)):
            fuel, found = np.array([_NODES_A_SIZE]), 0
            while fuel[0] > 0 and found < 2:
                stop_if_requested()
                if piece := planter.piece_on(n, rng, fuel):
                    pieces.append(piece)
                    found += 1
        for piece in pieces:
            library.add_seed(piece)
        if pieces:
            yield


def _breaks_the_bound(conjecture: ConjectureProperty, form: LinearForm, glued: Glued) -> bool:
    """With its floors and ceilings, and the values from the tables."""
    assert isinstance(conjecture.test, Statement)
    values = Values(glued.graph, is_compiled=False)
    for term, value in zip(form.terms, glued.values, strict=True):
        values.known[term.quantity, term.arguments] = plainest(value)
    with suppress(Undecided):
        return not truth_of(conjecture.test.tree, values).holds
    return False
