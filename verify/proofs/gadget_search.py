"""The search for a proof that opt(B) ≤ opt(A), by z3. What the checker objects to becomes a clause.

The images of states, what their tokens follow, and which links ask are Booleans. Pays are reals.
"""

from fractions import Fraction
from functools import cache
from itertools import islice
from typing import Any

import z3

from pardom.core.model.serialisation import Json
from pardom.core.runtime.deadlines import Deadline
from pardom.verify.proofs.gadget_checker import (
    ASKED,
    Move,
    Scheme,
    exact,
    faults,
    most_tolls,
    plus,
    rows_of,
    tables_for,
    tokens_of,
)

_FAULTS_A_ROUND = 60


class _Search:
    """A *key* is a node's kind, its state in A, and whether it is asked."""

    def __init__(self, scheme: Scheme, a: Any, b: Any, may_ask: bool) -> None:
        self.scheme, self.a, self.b, self.may_ask = scheme, a, b, may_ask
        self.solver = z3.SolverFor("QF_LRA")
        self.flag, self.real = cache(lambda *_: z3.FreshBool()), cache(lambda *_: z3.FreshReal())
        self.shows, self.paid = cache(self._shows), cache(self._paid)
        self.asks: dict[Any, Any] = {}
        self.keys = [(x, s, q) for x in a.nodes for s in a.nodes[x] for q in range(1 + may_ask)]
        for key in self.keys:
            self._require_of_a_node(key)

    def _require_of_a_node(self, key: Any) -> None:
        (kind, state, _), own = key, tokens_of(self.scheme, *key)
        toll = self.real(key, "toll")
        tolls = most_tolls(self.scheme, kind)[0] * toll
        self.solver.add(toll >= 0, z3.Or([self.flag(key, x) for x in self.b.nodes[kind]]))
        for image, cost in self.b.nodes[kind].items():
            saved = plus(self.a.nodes[kind][state], cost, -1)
            needed = [z3.Or([self.flag(key, x, y) for y in own]) for x in image[1]]
            needed += [self.paid(key, own, False) + tolls <= _number(saved[0])]
            needed += [tolls <= _number(saved[1]), saved[2] >= 0]
            self.solver.add(z3.Implies(self.flag(key, image), z3.And(needed)))

    def _paid(self, key: Any, held: Any, with_the_toll: bool) -> Any:
        return z3.Sum(
            [_number(0), *(self.real(key, x) for x in (*held, *["toll"] * with_the_toll))]
        )

    def _shows(self, key: Any, held: Any, seen: Any) -> Any:
        """True if, in B, a link that holds these tokens sees that view and those tokens."""
        own, (view, tokens) = tokens_of(self.scheme, *key), seen

        def follows(token: Any) -> Any:
            return z3.Or(
                [self.flag(key, token, x) for x in own if (x in held) == (token in tokens)]
            )

        images = [x for x in self.b.nodes[key[0]] if x[0] == view and set(tokens) <= set(x[1])]
        return z3.Or([z3.And(self.flag(key, x), *map(follows, x[1])) for x in images])

    def rule_out(self, name: str, row: Any, cost: Any, halves: Any, new: Any) -> None:
        conditions = []
        for end, (key, held, seen, _) in enumerate(halves):
            conditions.append(self.shows(key, held, seen))
            if self.may_ask and (ASKED in held or not key[2]):
                asks = self.asks.setdefault((name, row, end), self.flag(name, row, end))
                conditions.append(asks if key[2] else z3.Not(asks))
        is_the_sources, can_be_paid = self.scheme.links[name].kind == self.scheme.link, False
        if new is not None and new[1] <= cost[1] and new[2] <= cost[2]:
            pays = [self.paid(key, held, is_the_sources) for key, held, _, _ in halves]
            can_be_paid = z3.Sum(pays) >= _number(new[0] - cost[0])
        self.solver.add(z3.Implies(z3.And(conditions), can_be_paid))

    def candidate(self) -> tuple[dict[Any, Move], set[Any]]:
        model = self.solver.model()

        def is_true(flag: Any) -> bool:
            return bool(z3.is_true(model.eval(flag, model_completion=True)))

        def value(*name: Any) -> Any:
            return exact(
                Fraction(model.eval(self.real(*name), model_completion=True).as_fraction())
            )

        moves = {}
        for key in self.keys:
            own = tokens_of(self.scheme, *key)
            image = next(x for x in self.b.nodes[key[0]] if is_true(self.flag(key, x)))
            follows = {x: next(y for y in own if is_true(self.flag(key, x, y))) for x in image[1]}
            moves[key] = Move(image, follows, {x: value(key, x) for x in own}, value(key, "toll"))
        return moves, {place for place, flag in self.asks.items() if is_true(flag)}


@cache
def _number(x: Any) -> Any:
    return z3.RealVal(str(x))


def proof_of(scheme: Scheme, direction: str, number: Any, deadline: Deadline) -> Json | None:
    """Return one direction of a certificate, or None if there is none of this form."""
    a, b = tables_for(scheme, direction, number)
    rows = rows_of(scheme, a)
    for may_ask in (False, True):
        search = _Search(scheme, a, b, may_ask)
        while True:
            deadline.enforce()
            search.solver.set(timeout=1 + int(1000 * (deadline.remaining or 3600)))
            if (answer := search.solver.check()) == z3.unsat:
                break
            if answer == z3.sat:
                moves, asks = search.candidate()
                found = list(islice(faults(scheme, a, b, rows, moves, asks), _FAULTS_A_ROUND))
                for fault in found:
                    search.rule_out(*fault)
                if not found:
                    return _as_json(number, moves, asks)
    return None


def _as_json(number: Any, moves: dict[Any, Move], asks: set[Any]) -> Json:
    listed = [
        [key, image, list(follows.items()), [[x, str(y)] for x, y in pays.items()], str(toll)]
        for key, (image, follows, pays, toll) in moves.items()
    ]
    return {"number": number, "moves": listed, "asks": sorted(asks, key=repr)}
