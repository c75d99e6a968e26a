"""Bounds by SAT solving: cores where every demand must be served, else one counting formula."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import repeat
from random import Random
from typing import Any

import numpy as np

from pardom.core.errors import Inconsistent
from pardom.core.model.exact import Ints
from pardom.core.model.serialisation import Json
from pardom.solvers.fast.core_guided import CoreSearch
from pardom.solvers.fast.kernelization import SubCover
from pardom.solvers.fast.totalizers import Counters
from pardom.verify.certificates.checker import Fact, Model
from pardom.verify.certificates.provers import proof_hints
from pardom.verify.certificates.provers.lemmas import KNOWN, Argument, as_numbers

_MAX_CLAUSES = 5_000_000
_CONFLICTS_AT_FIRST = 50_000  # each restart gets twice as many


def _flush(sat: Any) -> None:
    """PySAT leaves a proof's end in C's buffer, and `get_proof` flushes it by this call.

    It never closes a C stream, so flushing them all would take longer with every solver made.
    """
    import pysolvers

    pysolvers.flushpr(sat.prfp)


@contextmanager
def _solver() -> Iterator[Any]:
    from pysat.solvers import Cadical195

    with Cadical195(with_proof=True) as sat:
        sat.configure({"elim": 0})
        try:
            yield sat
        finally:
            _flush(sat)  # or that end would go to the next file that is opened


class _Proof:
    """A solver's DRAT proof so far, read as binary: PySAT's `get_proof` is too slow."""

    def __init__(self, sat: Any) -> None:
        self._sat, self._bytes_read = sat, 0
        self._parts: list[Ints] = []

    def insert(self, clause: list[int]) -> None:
        """Log a clause that is added to the solver now, since later lemmas may depend on it."""
        self._catch_up()
        self._parts.append(as_numbers([clause]))

    def numbers(self) -> Ints:
        self._catch_up()
        return np.concatenate(self._parts)

    def _catch_up(self) -> None:
        _flush(self._sat)
        file = self._sat.prfile.fileno()
        written = os.pread(file, os.fstat(file).st_size - self._bytes_read, self._bytes_read)
        self._bytes_read += len(written)
        self._parts.append(proof_hints.from_binary(np.frombuffer(written, np.uint8)))


def _add_cores(argument: Argument, part: SubCover, most: int, attempt: int) -> int | None:
    """The bound that was added, or None if this attempt's order of the sites took too long."""
    places = list(range(len(part.sites)))
    if attempt:
        Random(attempt).shuffle(places)
    clauses = [sorted(places[u] + 1 for u in choices) for choices in part.cover.covered_by]
    with _solver() as sat:
        proof = _Proof(sat)
        search = CoreSearch(sat, len(places), clauses, proof.insert)
        for bound in search.bounds():
            if bound > most:
                break
            if sat.accum_stats()["conflicts"] > _CONFLICTS_AT_FIRST << attempt:
                return None
        numbers = proof.numbers()
    premises = [(d + 1, clause) for d, clause in zip(part.demands, clauses, strict=True)]
    names = [u + 1 for _, u in sorted(zip(places, part.sites, strict=True))]
    argument.add(names, premises, search.counters, repeat("chosen"), numbers)
    return search.bound


def by_cores(model: Model, parts: Sequence[SubCover], most: int) -> Json:
    """That the parts need over `most` sites in all.

    An unlucky order of the sites gives a proof ten times as long, so the search restarts.
    """
    argument = Argument(model.sites, len(model.weights))
    for part in sorted(parts, key=lambda part: len(part.sites)):
        attempt = 0
        while (bound := _add_cores(argument, part, most, attempt)) is None:
            attempt += 1
        most -= bound
    if most >= 0:
        raise Inconsistent("core-guided search found a smaller set than the one called optimal")
    return argument.record()


class CountingFormula:
    """A rival where weights are 1, with one counter of chosen sites and one of missed demands.

    Any order gives the same rivals, and one that keeps neighbours together gives a short proof.
    Proofs of version 1 name this formula's variables, so their numbering must stay.
    """

    def __init__(self, model: Model, fact: Fact, sites: list[int], demands: list[int]) -> None:
        self.model = model
        self.counters, self.budgets = Counters(model.sites + len(demands)), list[str]()
        clauses = [[model.sites + d + 1] for d in range(len(demands))]
        for u, served in enumerate(model.serves):
            for d in served:
                clauses[d].append(u + 1)
        self.premises = [*enumerate(clauses, 1), *((KNOWN, [u + 1]) for u in model.fixed)]
        self._limit("chosen", [u + 1 for u in sites], fact.k)
        self._limit(
            "missed", [model.sites + d + 1 for d in demands], len(demands) - fact.served - 1
        )

    @staticmethod
    def fits(sites: int, fact: Fact) -> bool:
        size = sites * (fact.k + len(fact.weights) - fact.served)
        return set(fact.weights) <= {1} and size <= _MAX_CLAUSES

    def _limit(self, budget: str, inputs: list[int], most: int) -> None:
        if most <= 0:
            self.premises += [(KNOWN, [-variable]) for variable in inputs]
        elif most < len(inputs):
            self.budgets.append(budget)
            too_many = self.counters.at_least(self.counters.count(inputs), most + 1)
            self.premises.append((KNOWN, [-too_many]))

    def hinted(self, proof: Ints) -> Json:
        argument = Argument(self.model.sites, len(self.model.weights))
        names = range(1, argument.variables + 1)
        argument.add(names, self.premises, self.counters, self.budgets, proof)
        return argument.record()

    def refuted(self) -> Json:
        with _solver() as sat:
            sat.append_formula([clause for _, clause in self.premises] + self.counters.clauses)
            if sat.solve():
                raise Inconsistent("CaDiCaL found a better set than the one called optimal")
            return self.hinted(_Proof(sat).numbers())
