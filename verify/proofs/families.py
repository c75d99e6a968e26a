"""Deciding a statement for every member of a family of repeated slices.

On a progression t = first + step · j, each term is linear in j, once the step is a multiple of its
period. A progression on which a floor or a comparison is not the same throughout is split.
"""

import heapq
import math
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from pardom.core.errors import TooLarge, Undecided, Undefined
from pardom.core.model.exact import plainest
from pardom.core.model.serialisation import Json
from pardom.verify.language.linear import ONE, NotLinear, Reader, Relation, Sum, added, single
from pardom.verify.language.tree import Node
from pardom.verify.proofs.checker import Tick
from pardom.verify.proofs.powers import Periodic
from pardom.verify.proofs.sequences import sequence_of
from pardom.verify.proofs.slices import Slices
from pardom.verify.proofs.terms import Term, term_of

_MOST_PROGRESSIONS = 100_000
_STEPS = "j"
_THE_LETTER = Periodic([0, 1], 0, 1)


class _Progression(NamedTuple):
    first: int
    step: int
    stop: float = math.inf


class _Split(Exception):
    def __init__(self, parts: Iterable[_Progression]) -> None:
        self.parts = [part for part in parts if part.first < part.stop]


def _has_only_terms(condition: Node) -> bool:
    try:
        terms = [term_of(node) for node in condition.walk() if node.op == "quantity"]
    except NotLinear:
        return False
    return all(term.name != "diameter" for term in terms)


class FamilyProver(Reader):
    """`sequences` has each term that has been needed, with what a certificate says of it.

    `used` has the places of those `conditions` that can be read. A proof without the others shows
    more.
    """

    def __init__(self, slices: Slices, tick: Tick = lambda: None) -> None:
        self.slices, self.tick = slices, tick
        self.sequences: dict[Term, tuple[Periodic, Any]] = {}
        self.conditions, self.used = list[Node](), list[int]()
        self._at = _Progression(slices.least, 1)

    def first_failure(self, statement: Node, where: Node | None) -> int | None:
        """Return the least t for which the statement is false or undefined, if there is one."""
        self.conditions = list(where.conjuncts()) if where else []
        self.used = [i for i, x in enumerate(self.conditions) if _has_only_terms(x)]
        hypothesis = [self.conditions[i] for i in self.used]
        waiting, has_a_member = [_Progression(self.slices.least, 1)], False
        for _ in range(_MOST_PROGRESSIONS):
            if not waiting:
                if not has_a_member:
                    raise Undecided("no member of the family meets the hypothesis")
                return None
            self.tick()
            self._at = heapq.heappop(waiting)
            try:
                if self.decided(False, hypothesis):
                    if not self.truth(statement):
                        return self._at.first
                    has_a_member = True
            except Undefined:
                return self._at.first
            except _Split as split:
                for part in split.parts:
                    heapq.heappush(waiting, part)
        raise TooLarge(f"it falls into more than {_MOST_PROGRESSIONS:,} residue classes")

    def sequence(self, term: Term) -> Periodic:
        if term not in self.sequences:
            self.sequences[term] = sequence_of(term, self.slices, self.tick)
        return self.sequences[term][0]

    def optima_at(self, t: int) -> dict[Term, Any]:
        """Return the value of each optimum that has been needed."""
        values = {term: own.at(t) for term, (own, _) in self.sequences.items() if term.sense}
        return {term: x if x is None else plainest(Fraction(x)) for term, x in values.items()}

    def tabulate(self, trees: Iterable[Node]) -> None:
        """Work out those of their quantities that have tables."""
        for node in (x for tree in trees for x in tree.walk() if x.op == "quantity"):
            with suppress(Undecided):
                self.sequence(term_of(node))

    @property
    def proof(self) -> Json:
        tables = {x.name: hint for x, (_, hint) in self.sequences.items() if hint}
        return {"conditions": self.used, "tables": tables}

    def _split_at(self, steps: int) -> None:
        first, step, stop = self._at
        if (cut := first + steps * step) < stop:
            raise _Split([_Progression(first, step, cut), _Progression(cut, step, stop)])

    def _split_by_residue(self, modulus: int) -> None:
        first, step, stop = self._at
        if modulus > _MOST_PROGRESSIONS:
            raise TooLarge(f"it falls into more than {_MOST_PROGRESSIONS:,} residue classes")
        if modulus > 1:
            raise _Split(
                _Progression(first + i * step, modulus * step, stop) for i in range(modulus)
            )

    def term(self, node: Node) -> Sum:
        sequence = _THE_LETTER if node.op == "variable" else self.sequence(term_of(node))
        first, step, stop = self._at
        if is_long := first + step < stop:
            if first < sequence.start:
                self._split_at(1)
            self._split_by_residue(sequence.period // math.gcd(sequence.period, step))
        if (value := sequence.at(first)) is None:
            raise Undefined(f"{node.text} is undefined")
        gain = sequence.at(first + step) - value if is_long else 0
        return added(single(ONE, value), single(_STEPS, gain))

    def floor(self, inner: Sum) -> Sum:
        self._split_by_residue(inner[_STEPS].denominator)
        return added(single(ONE, math.floor(inner.get(ONE, 0))), single(_STEPS, inner[_STEPS]))

    def compare(self, gap: Sum, relation: Relation, node: Node) -> bool:
        slope, at_first = gap[_STEPS], gap.get(ONE, 0)
        if slope * at_first <= 0:  # its sign changes, unless the progression ends before
            self._split_at(max(1, math.ceil(-at_first / slope)))
        return bool(relation(at_first, 0))
