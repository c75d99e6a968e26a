"""Invariants whose constraints are local, as rules for one vertex and the edges at it.

Each end of an edge has a state, and the two ends' states must be partners. A vertex costs according
to the states at its own ends. The invariant is the least total cost, times the rule's `unit`.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple


class LocalRule(NamedTuple):
    """`cost` gets the states at a vertex, and gives None if they are not allowed."""

    partners: tuple[int, ...]
    cost: Callable[[tuple[int, ...]], int | None]
    unit: Fraction = Fraction(1)


# Who is chosen, or serves the other, along an edge: this end, nobody, the other end, or both.
MINE, NEITHER, YOURS, BOTH = range(4)
_ONE_WAY = (YOURS, NEITHER, MINE)
_TAKEN = 1


def domination(k: int = 1) -> LocalRule:
    def cost(states: tuple[int, ...]) -> int:
        return int(MINE in states or states.count(YOURS) < k)

    return LocalRule(_ONE_WAY, cost)


def roman_domination() -> LocalRule:
    return LocalRule(_ONE_WAY, lambda states: 2 if MINE in states else int(YOURS not in states))


def total_domination() -> LocalRule:
    def cost(states: tuple[int, ...]) -> int | None:
        is_dominated = YOURS in states or BOTH in states
        return int(MINE in states or BOTH in states) if is_dominated else None

    return LocalRule((*_ONE_WAY, BOTH), cost)


def independent_domination() -> LocalRule:
    def cost(states: tuple[int, ...]) -> int | None:
        if set(states) <= {MINE}:
            return 1
        return 0 if YOURS in states and MINE not in states else None

    return LocalRule(_ONE_WAY, cost)


def edge_domination() -> LocalRule:
    """An edge is taken, for a half at each end; or one of its ends has an edge that is."""

    def cost(states: tuple[int, ...]) -> int | None:
        return None if MINE in states and _TAKEN not in states else states.count(_TAKEN)

    return LocalRule(_ONE_WAY, cost, Fraction(1, 2))


def packing() -> LocalRule:
    def cost(states: tuple[int, ...]) -> int | None:
        if set(states) <= {MINE}:
            return -1
        return 0 if states.count(YOURS) <= 1 and MINE not in states else None

    return LocalRule(_ONE_WAY, cost, Fraction(-1))


def independence() -> LocalRule:
    """One end claims each edge, and a vertex that claims all of its own is chosen."""
    return LocalRule((1, 0), lambda states: -all(states), Fraction(-1))


def vertex_cover() -> LocalRule:
    return LocalRule((1, 0), lambda states: int(not all(states)))


def matching() -> LocalRule:
    def cost(states: tuple[int, ...]) -> int | None:
        return -sum(states) if sum(states) <= 1 else None

    return LocalRule((0, _TAKEN), cost, Fraction(-1, 2))
