"""A closed table for several labellings at once, of which the average must meet the bound.

It helps where single labellings give infinitely many shapes, as independent domination does on
stars. Rows are joined and widened as in abstract interpretation, so this refutes nothing.
"""

import math
from itertools import combinations_with_replacement, product
from typing import Any

import numpy as np

from pardom.verify.proofs.by_size import Inequality, Table
from pardom.verify.proofs.checker import Tick
from pardom.verify.proofs.machines import NONE, Machine

_MOST_COPIES, _MOST_MOVES, _MOST_ENTRIES = 6, 20_000, 30_000_000


def _copies_of(machine: Machine, copies: int) -> Machine:
    """Its states are sorted tuples of the machine's, and so are its moves."""
    states = list(combinations_with_replacement(range(len(machine.states)), copies))
    place = {state: i for i, state in enumerate(states)} | {(NONE,) * copies: NONE}
    moves = []
    for own in machine.moves:
        together = []
        for chosen in combinations_with_replacement(own.tolist(), copies):
            *pieces, costs = zip(*chosen, strict=True)
            together.append([*(place[tuple(sorted(x))] for x in pieces), sum(costs)])
        moves.append(np.array(together, np.int64).reshape(-1, 4))
    return Machine(states, moves, machine.finish[states].sum(axis=1), machine.owes[states].sum(1))


def _closed(inequality: Inequality, kept: Machine, bound: int, tick: Tick) -> Table | None:
    """Entries are kept within ±bound, and rows with the same infinite entries are joined."""
    class_, guessed, _, constant = inequality
    copies, rows = len(kept.states[0]), dict[tuple[int, bytes], Any]()
    live = [moves[guessed.is_live[moves[:, 2]]] for moves in guessed.moves]
    fresh = [
        (state, kept.applied(number)[0] + copies * cost)
        for number, operation in enumerate(class_.operations)
        for _, _, state, cost in (() if operation.operands else live[number])
    ]
    while fresh:
        changed = set()
        for state, exact in fresh:
            vector = np.where(exact > bound, np.inf, np.maximum(exact, -bound))
            key = (state, np.isinf(vector).tobytes())
            if key not in rows or (vector > rows[key]).any():
                rows[key] = np.maximum(vector, rows.get(key, vector))
                changed.add(key)
                average = (rows[key] + kept.finish).min() / copies + constant
                if np.isfinite(guessed.finish[state]) and average + guessed.finish[state] >= 1:
                    return None
        states, vectors = np.array([state for state, _ in rows]), np.array(list(rows.values()))
        is_highest = [
            (vectors[states == state] >= vector).all(axis=1).sum() == 1
            for state, vector in zip(states, vectors, strict=True)
        ]
        states, vectors = states[is_highest], vectors[is_highest]
        is_new, fresh = np.array([key in changed for key in rows])[is_highest], []
        with_state = [np.flatnonzero(states == state) for state in range(len(guessed.states))]
        for number, moves in enumerate(live):
            steps = [
                (i, j, state, cost)
                for a, b, state, cost in moves[moves[:, 0] != NONE].tolist()
                for i, j in product(with_state[a], with_state[b])
                if is_new[i] or is_new[j]
            ]
            tick()
            if len(steps) * len(kept.moves[number]) > _MOST_ENTRIES:
                return None
            if steps:
                left, right, results, costs = np.array(steps).T
                made = kept.applied(number, vectors[left], vectors[right])
                fresh += zip(results, made + copies * costs[:, None], strict=True)
    return Table(list(zip(states.tolist(), vectors, strict=True)), kept.states, copies)


def averaged(inequality: Inequality, largest_cost: int, tick: Tick) -> Table | None:
    most_moves = max(len(inequality.kept.states), *map(len, inequality.kept.moves))
    for copies in range(2, _MOST_COPIES + 1):
        if not 0 < math.comb(most_moves + copies - 1, copies) <= _MOST_MOVES:
            break
        kept = _copies_of(inequality.kept, copies)
        for spread in (1, 2, 4):
            if table := _closed(inequality, kept, spread * copies * largest_cost, tick):
                return table
    return None
