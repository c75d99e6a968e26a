"""The search for a closed table, order by order, which meets a smallest counterexample first.

A *row* is a state of the guessed machine, with a vector of least costs for the kept one. It stands
for a piece with a guessed labelling. A row is needed only if no earlier one lies above it. Most
vectors differ by a constant, so each is stored as a *shape*, whose least entry is 0, and a *level*.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from pardom.core.errors import TooLarge
from pardom.core.model.exact import Bools, Ints
from pardom.core.model.graph import Graph
from pardom.core.runtime.compiled import Kernel
from pardom.verify.proofs.checker import Tick
from pardom.verify.proofs.machines import NONE, Machine
from pardom.verify.proofs.operations import GraphClass

MOST_SHAPES, _MOST_ROWS = 4_000, 1_000_000
# Up to so many pairs of rows, Python is done before compiled code has loaded.
_FEW_PAIRS = 20_000
_BATCH_ENTRIES = 2_000_000
_UNKNOWN, _ASKED, _LOWEST = 0, -1, -(1 << 62)
# The columns of a row. It was made by an operation from two rows, and its guess has paid so much.
ORDER, STATE, SHAPE, LEVEL, OPERATION, LEFT, RIGHT, PAID = range(8)


class Inequality(NamedTuple):
    """For each labelling that `guessed` allows, `kept` has one that makes the total at most 0."""

    class_: GraphClass
    guessed: Machine
    kept: Machine
    constant: int


class Table(NamedTuple):
    """Each row is a guessed state and a vector. Each column is so many `copies` of kept states."""

    rows: list[tuple[int, Any]]
    columns: list[tuple[int, ...]]
    copies: int = 1


@Kernel
def _combine(
    rows: Ints,
    firsts: Ints,
    n: int,
    merged: int,
    operation: int,
    heads: Ints,
    moves: Ints,
    products: Any,
    best: Ints,
    asked: Ints,
) -> int:
    """Apply an operation to all pairs of rows that give order n, and keep each shape's highest.

    Return how many products of shapes are not known yet. They are listed in `asked`.
    """
    count, states = 0, len(best)
    for i in range(firsts[n]):
        other = n + merged - rows[i, ORDER]
        if other >= n:
            continue
        for j in range(firsts[other], firsts[other + 1]):
            pair = rows[i, STATE] * states + rows[j, STATE]
            if heads[pair] == heads[pair + 1]:
                continue
            a, b = rows[i, SHAPE], rows[j, SHAPE]
            shape = products[a, b, 0]
            if shape == _UNKNOWN and count < len(asked):
                products[a, b, 0], asked[count, 0], asked[count, 1] = _ASKED, a, b
                count += 1
            if shape <= _UNKNOWN:
                continue
            for move in range(heads[pair], heads[pair + 1]):
                state, cost = moves[move, 2], moves[move, 3]
                level = rows[i, LEVEL] + rows[j, LEVEL] + products[a, b, 1] + cost
                if level > best[state, shape, LEVEL]:
                    best[state, shape, ORDER], best[state, shape, LEVEL] = n, level
                    best[state, shape, OPERATION] = operation
                    best[state, shape, LEFT], best[state, shape, RIGHT] = i, j
                    best[state, shape, PAID] = rows[i, PAID] + rows[j, PAID] + cost
    return count


class _Shapes:
    """Numbers the shapes from 1, after raising entries to infinity, which is always sound.

    That is exact for an entry that a simulating state undercuts, and not for one above the `cap`.
    """

    def __init__(self, simulation: Bools, cap: float, most: int) -> None:
        self.cap, self.most, self.simulation = cap, most, simulation
        self._wins_a_tie = simulation & (~simulation.T | np.tri(len(simulation), k=-1, dtype=bool))
        self.vectors = np.zeros((most, len(simulation)))
        self.numbers: dict[bytes, int] = {}

    def of(self, vectors: Any) -> Ints:
        """Return the shape and the level of each vector."""
        own, other = vectors[:, :, None], vectors[:, None, :]
        is_undercut = (other < own) & self.simulation | (other == own) & self._wins_a_tie
        vectors = np.where(is_undercut.any(axis=2), np.inf, vectors)
        levels = np.nan_to_num(vectors.min(axis=1, initial=np.inf), posinf=0)
        vectors -= levels[:, None]
        vectors[vectors > self.cap] = np.inf
        numbers = [self.numbers.setdefault(x.tobytes(), len(self.numbers) + 1) for x in vectors]
        if len(self.numbers) >= self.most:
            raise TooLarge(f"its table has more than {self.most:,} kinds of row")
        self.vectors[numbers] = vectors
        return np.column_stack([numbers, levels]).astype(np.int64)


class Search:
    def __init__(
        self, inequality: Inequality, simulation: Bools, cap: float, most_shapes: int, tick: Tick
    ) -> None:
        self.class_, self.guessed, self.kept, self.constant = inequality
        self.shapes, self.tick = _Shapes(simulation, cap, most_shapes), tick
        states = len(self.guessed.states)
        self.rows = np.zeros((0, PAID + 1), np.int64)
        # Where the rows of each order begin.
        self.firsts = np.zeros(2, np.int64)
        # For each state, the vectors that none lies above; and with each shape, the highest row.
        self.front = [np.zeros((0, len(simulation)))] * states
        self.best = self._nothing_yet(0, 16)
        self.products = np.zeros((len(self.class_.operations), 16, 16, 2), np.int64)
        self.moves, self.heads, self.pairs = [], [], 0
        for every in self.guessed.moves:
            moves = every[self.guessed.is_live[every[:, 2]]]
            pairs = moves[:, 0] * states + moves[:, 1]
            self.moves.append(moves[np.argsort(pairs)])
            self.heads.append(np.searchsorted(np.sort(pairs), np.arange(states**2 + 1)))

    def _nothing_yet(self, first: int, last: int) -> Ints:
        best = np.zeros((len(self.guessed.states), last - first, PAID + 1), np.int64)
        best[..., STATE], best[..., SHAPE] = np.indices(best.shape[:2])
        best[..., SHAPE] += first
        best[..., LEVEL] = _LOWEST
        return best

    def _shapes_of(self, vectors: Any) -> Ints:
        found, room = self.shapes.of(vectors), self.best.shape[1]
        if len(self.shapes.numbers) >= room:
            more = min(2 * len(self.shapes.numbers), self.shapes.most) - room
            self.best = np.hstack([self.best, self._nothing_yet(room, room + more)])
            self.products = np.pad(self.products, ((0, 0), (0, more), (0, more), (0, 0)))
        return found

    def run(self) -> Table | Graph | None:
        """Return a closed table, or a smallest counterexample, or None after a false alarm."""
        n, largest = 0, max(len(x.vertices) for x in self.class_.operations)
        while (n := n + 1) <= 2 * largest:
            self.tick()
            for number, operation in enumerate(self.class_.operations):
                if operation.operands:
                    self._combine(number, n)
                elif len(operation.terminals) == n:
                    self._start(number, n)
            first = len(self.rows)
            vectors = self._keep(self.best[self.best[..., ORDER] == n])
            self.firsts = np.append(self.firsts, len(self.rows))
            largest = max(largest, n if len(vectors) else 0)
            suspects = first + np.flatnonzero(self._breaks(self.rows[first:, STATE], vectors))
            for row in suspects.tolist():
                if self._breaks(self.rows[row, STATE], self._exactly(row)):
                    return self._graph(row)
            if len(suspects):
                return None
        rows = [(state, x) for state, vectors in enumerate(self.front) for x in vectors]
        return Table(rows, [(state,) for state in range(len(self.kept.states))])

    def _start(self, operation: int, n: int) -> None:
        ((shape, low),) = self._shapes_of(self.kept.applied(operation))
        for _, _, state, cost in self.moves[operation]:
            self.best[state, shape] = n, state, shape, low + cost, operation, NONE, NONE, cost

    def _combine(self, operation: int, n: int) -> None:
        heads, moves = self.heads[operation], self.moves[operation]
        merged = self.class_.operations[operation].merged
        width = max(len(self.kept.moves[operation]), len(self.kept.states) ** 2, 200)
        asked = np.empty((1 + _BATCH_ENTRIES // width, 2), np.int64)
        while True:
            self.pairs += len(self.rows) ** 2 // n
            kernel = _combine.py_func if self.pairs < _FEW_PAIRS else _combine
            given = (self.rows, self.firsts, n, merged, operation, heads, moves)
            if not (count := kernel(*given, self.products[operation], self.best, asked)):
                return
            self.tick()
            a, b = asked[:count].T
            vectors = self.kept.applied(operation, self.shapes.vectors[a], self.shapes.vectors[b])
            found = self._shapes_of(vectors)
            self.products[operation, a, b] = found

    def _keep(self, candidates: Ints) -> Any:
        """Add those that no earlier row lies above, and return their vectors."""
        vectors, needed = self.shapes.vectors[candidates[:, SHAPE]] + candidates[:, [LEVEL]], []
        for i in np.argsort(-np.minimum(vectors, -_LOWEST).sum(axis=1)):
            earlier = self.front[state := candidates[i, STATE]]
            if not (earlier >= vectors[i]).all(axis=1).any():
                remaining = earlier[(earlier > vectors[i]).any(axis=1)]
                self.front[state] = np.concatenate([remaining, vectors[i : i + 1]])
                needed.append(i)
        self.rows = np.concatenate([self.rows, candidates[needed]])
        if len(self.rows) > _MOST_ROWS:
            raise TooLarge(f"its table has more than {_MOST_ROWS:,} rows")
        return vectors[needed]

    def _breaks(self, states: Any, vectors: Any) -> Any:
        least = (vectors + self.kept.finish).min(axis=-1, initial=np.inf)
        finish = self.guessed.finish[states]
        return np.isfinite(finish) & (finish + least + self.constant > 0)

    def _exactly(self, last: int) -> Any:
        """Return a row's vector as it is if no entry is ever raised."""
        needed, vectors = {last}, dict[int, Any]()
        for row in range(last, -1, -1):
            if row in needed:
                needed |= {*self.rows[row, [LEFT, RIGHT]].tolist()} - {NONE}
        for row in sorted(needed):
            operation, left, right = self.rows[row, [OPERATION, LEFT, RIGHT]]
            vectors[row] = self.kept.applied(operation, vectors.get(left), vectors.get(right))
        return vectors[last][0] + self.rows[last, PAID]

    def _graph(self, last: int) -> Graph:
        n = len(self.class_.operations[self.rows[last, OPERATION]].terminals)
        edges, waiting = [], [(last, list(range(n)))]
        while waiting:
            row, terminals = waiting.pop()
            operation = self.class_.operations[self.rows[row, OPERATION]]
            number = dict(zip(operation.terminals, terminals, strict=True))
            for v in operation.vertices:
                if v not in number:
                    number[v], n = n, n + 1
            edges += [(number[u], number[v]) for u, v in operation.edges]
            for side, (_, own) in zip((LEFT, RIGHT), operation.operands, strict=False):
                waiting.append((self.rows[row, side], [number[v] for v in own]))
        return Graph.simple(n, edges)
