"""The product of several parts, as a tree automaton with costs in arrays."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product
from typing import Any

import numpy as np

from pardom.core.errors import TooLarge
from pardom.core.model.exact import Bools, Ints
from pardom.verify.proofs.checker import Tick
from pardom.verify.proofs.operations import GraphClass, Operation
from pardom.verify.proofs.parts import Part

MOST_STATES, _MOST_MOVES = 1_500, 3_000_000
# The operand of a move whose operation has none.
NONE = -1


@dataclass(frozen=True)
class Machine:
    """A move is a row of `moves[operation]`: the operands' states, the result's, and a cost.

    `finish[s]` is the cost of taking a piece in state s as a whole graph, and infinite if that is
    not allowed. A terminal pays what it `owes` at once, so that finishing adds little.
    """

    states: list[Any]
    moves: list[Ints]
    finish: Any
    owes: Ints

    @cached_property
    def is_live(self) -> Bools:
        """Whether a piece in that state can be part of a whole graph."""
        moves, before = np.concatenate(self.moves), -1
        moves, is_live = moves[moves[:, 0] != NONE], np.isfinite(self.finish)
        while before < is_live.sum():
            before = is_live.sum()
            is_live[moves[is_live[moves[:, 2]], :2]] = True
        return np.asarray(is_live)

    def without_dead_states(self) -> Machine:
        live = np.flatnonzero(self.is_live)
        place = np.append(np.cumsum(self.is_live) - 1, NONE)
        useful = (moves[self.is_live[moves[:, 2]]] for moves in self.moves)
        moves = [np.column_stack([place[x[:, :3]], x[:, 3]]) for x in useful]
        return Machine([self.states[s] for s in live], moves, self.finish[live], self.owes[live])

    @cached_property
    def _by_result(self) -> list[Any]:
        ordered = [moves[np.argsort(moves[:, 2])] for moves in self.moves]
        return [(*x.T, *np.unique(x[:, 2], return_index=True)) for x in ordered]

    def applied(self, operation: int, left: Any = None, right: Any = None) -> Any:
        """Return the least cost of each state of the result, for each line of the operands."""
        a, b, _, costs, results, cuts = self._by_result[operation]
        totals = costs[None] if left is None else left[:, a] + right[:, b] + costs
        least = np.full((len(totals), len(self.states)), np.inf)
        least[:, results] = np.minimum.reduceat(totals, cuts, axis=1)
        return least

    def simulation(self, tick: Tick) -> Bools:
        """Return the greatest relation [x, y] in which y can do all that x can, at its cost."""
        uses = [
            np.column_stack([np.full(len(x), 2 * number + side), x[:, [1 - side, 3, side, 2]]])
            for number, x in enumerate(self.moves)
            for side in (0, 1)
        ]
        table = np.concatenate(uses)
        table = table[table[:, 1] != NONE]
        # A context is an operation, a side, the other operand's state and a cost.
        contexts = np.unique(table[:, :3], axis=0, return_inverse=True)[1].ravel()
        groups = [table[contexts == context, 3:].T for context in np.unique(contexts)]
        relation, before = self.finish[:, None] >= self.finish, -1
        while before != relation.sum():
            before = relation.sum()
            for sources, results in groups:
                tick()
                is_from = (sources[:, None] == np.arange(len(relation))).astype(np.float32)
                is_matched = relation[np.ix_(results, results)] @ is_from > 0
                relation &= is_from.T @ ~is_matched == 0
        return np.asarray(relation)


def machine_for(
    class_: GraphClass,
    parts: Sequence[tuple[Part, Any]],
    is_allowed: Callable[[Any], bool],
    tick: Tick,
) -> Machine:
    """Build the reachable part of the product. Each part has a factor for its costs.

    A state is a sort and the state of each part. `is_allowed` takes the last state of a graph.
    """

    @cache
    def of_one(place: int, operation: Operation, operands: Any) -> list[tuple[Any, int]]:
        part, factor = parts[place]
        before = sum(map(part.owed, operands))
        moves = part.moves(operation, operands)
        return [(x, int(factor * (cost + part.owed(x) - before))) for x, cost in moves]

    def results(operation: Operation, *operands: Any) -> Iterator[tuple[Any, int]]:
        _, *of_each = zip(*operands, strict=True) if operands else [()] * (1 + len(parts))
        for way in product(*(of_one(i, operation, own) for i, own in enumerate(of_each))):
            yield (operation.sort, *(state for state, _ in way)), sum(cost for _, cost in way)

    states: list[Any] = []
    place: dict[Any, int] = {}
    moves: list[list[Any]] = [[] for _ in class_.operations]

    def add(number: int, a: int, b: int) -> None:
        operands = () if a == NONE else (states[a], states[b])
        for state, cost in results(class_.operations[number], *operands):
            if place.setdefault(state, len(states)) == len(states):
                states.append(state)
            moves[number].append((a, b, place[state], cost))

    by_sorts: dict[Any, list[int]] = {}
    for number, operation in enumerate(class_.operations):
        by_sorts.setdefault(tuple(sort for sort, _ in operation.operands), []).append(number)
    for number in by_sorts[()]:
        add(number, NONE, NONE)
    for newest, _ in enumerate(states):
        tick()
        if len(states) > MOST_STATES or sum(map(len, moves)) > _MOST_MOVES:
            raise TooLarge(f"its automaton has more than {MOST_STATES:,} states, or too many moves")
        for a, b in {x for other in range(newest + 1) for x in ((newest, other), (other, newest))}:
            for number in by_sorts.get((states[a][0], states[b][0]), ()):
                add(number, a, b)
    terminals = {x.sort: x.terminals for x in class_.operations}
    finish = np.full(len(states), np.inf)
    for s, state in enumerate(states):
        if (sort := state[0]) in class_.whole:
            for last, cost in results(Operation("", "", ((sort, terminals[sort]),)), state):
                finish[s] = cost if is_allowed(last) else np.inf
    owes = [
        sum(f * part.owed(x) for (part, f), x in zip(parts, s[1:], strict=True)) for s in states
    ]
    arrays = [np.array(own, np.int64).reshape(-1, 4) for own in moves]
    return Machine(states, arrays, finish, np.array(owes, np.int64))
