"""Tree automata for single terms and conditions: what must be known of a piece to go on with it.

A vertex pays when it ceases to be a terminal. States are as a certificate names them.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import Any

import numpy as np

from pardom.core.errors import TooLarge
from pardom.problems.local import Rule
from pardom.solvers.local.automaton import DEAD, automaton_of
from pardom.verify.proofs.operations import Operation
from pardom.verify.proofs.terms import Term

_MOST_STATES = 300


class Part:
    def moves(self, operation: Operation, operands: Sequence[Any]) -> Iterator[tuple[Any, Any]]:
        """Yield each state that the result can have, with what that costs."""
        raise NotImplementedError

    def owed(self, state: Any) -> Any:
        """Return what the terminals are sure to pay later."""
        return 0


def _by_vertex(operation: Operation, operands: Sequence[Any]) -> dict[str, list[Any]]:
    """List for each vertex its states in the operands: none if it is new, two if it is merged."""
    states: dict[str, list[Any]] = {v: [] for v in operation.vertices}
    for (_, terminals), operand in zip(operation.operands, operands, strict=True):
        for v, state in zip(terminals, operand, strict=True):
            states[v].append(state)
    return states


class Labelled(Part):
    """A terminal's state is its label, its mates and its counts: the least that are alike."""

    def __init__(self, rule: Rule) -> None:
        self.rule, automaton = rule, automaton_of(rule, "min")
        if len(automaton.accepts) > _MOST_STATES:
            raise TooLarge(f"a rule has more than {_MOST_STATES} states")
        self._state_of = automaton.state_of
        states, firsts = np.unique(self._state_of, return_index=True)
        cells = np.column_stack(np.unravel_index(firsts[states != DEAD], self._state_of.shape))
        self._names = [(label, mates, *counts) for mates, label, *counts in cells.tolist()]
        self._starts = [self._names[x] for x in automaton.starts if x != DEAD]
        self._accepted = {self._names[x] for x in np.flatnonzero(automaton.accepts)}
        self._joins: dict[Any, list[Any]] = {}
        for *states, _ in automaton.joins().tolist():
            a, b, *after = (self._names[x] for x in states)
            self._joins.setdefault((a, b), []).append(after)

    def _merged(self, a: Any, b: Any) -> list[Any]:
        mates, *counts = (x + y for x, y in zip(a[1:], b[1:], strict=True))
        if a[0] != b[0] or mates > 1:
            return []
        state = self._state_of[mates, a[0], *(min(x, self.rule.counts_to) for x in counts)]
        return [] if state == DEAD else [self._names[state]]

    def moves(self, operation: Operation, operands: Sequence[Any]) -> Iterator[tuple[Any, Any]]:
        ways: list[dict[str, Any]] = [{}]
        for v, given in _by_vertex(operation, operands).items():
            states = self._merged(*given) if len(given) == 2 else given or self._starts
            ways = [way | {v: state} for way in ways for state in states]
        for u, v in operation.edges:
            ways = [x | {u: a, v: b} for x in ways for a, b in self._joins.get((x[u], x[v]), ())]
        for way in ways:
            terminals = tuple(way.pop(v) for v in operation.terminals)
            if self._accepted.issuperset(way.values()):
                yield terminals, self.owed(way.values())

    def owed(self, state: Any) -> Any:
        return sum(self.rule.exact_costs[label] for label, *_ in state)


class ByDegree(Part):
    def __init__(self, weights: Sequence[int]) -> None:
        self.weights = weights

    def moves(self, operation: Operation, operands: Sequence[Any]) -> Iterator[tuple[Any, Any]]:
        degrees = {
            v: min(len(self.weights) - 1, sum(given) + sum(v in edge for edge in operation.edges))
            for v, given in _by_vertex(operation, operands).items()
        }
        terminals = tuple(degrees.pop(v) for v in operation.terminals)
        yield terminals, sum(self.weights[degree] for degree in degrees.values())


class Edges(Part):
    def moves(self, operation: Operation, operands: Sequence[Any]) -> Iterator[tuple[Any, Any]]:
        yield (), len(operation.edges)


class Counter(Part):
    """It costs nothing, and keeps in its state what another part has cost, up to a `limit`."""

    def __init__(self, part: Part, limit: int) -> None:
        self.part, self.limit = part, limit

    def moves(self, operation: Operation, operands: Sequence[Any]) -> Iterator[tuple[Any, Any]]:
        so_far = sum(count for _, count in operands)
        for state, cost in self.part.moves(operation, [state for state, _ in operands]):
            yield (state, min(self.limit, so_far + cost)), 0


class Diameter(Part):
    """It keeps the vertices' distances to the terminals, until two vertices are `limit` apart.

    As with a `Counter`, the second half of its state says whether the limit has been reached.
    """

    def __init__(self, limit: int) -> None:
        self.limit = limit

    def moves(self, operation: Operation, operands: Sequence[Any]) -> Iterator[tuple[Any, Any]]:
        vertices = operation.vertices
        pieces = [(v, [(0,)]) for v in vertices if not operands]
        pieces += [(own, x[0]) for (_, own), x in zip(operation.operands, operands, strict=True)]
        # Each piece's distances to all vertices of the operation, which are a clique.
        spread = [
            [
                {u: min(d + (u != v) for v, d in zip(own, x, strict=True)) for u in vertices}
                for x in distances
            ]
            for own, distances in pieces
        ]
        pairs = (pair for two in combinations(spread, 2) for pair in product(*two))
        if any(reached for _, reached in operands) or any(
            all(x[u] + y[u] >= self.limit for u in vertices) for x, y in pairs
        ):
            yield ((), self.limit), 0
        else:
            kept = {tuple(x[u] for u in operation.terminals) for piece in spread for x in piece}
            yield (tuple(sorted(kept)), 0), 0


def part_for(term: Term) -> Part:
    if term.rule:
        return Labelled(term.rule)
    return ByDegree(term.weights) if term.weights else Edges()
