"""2-CNF formulas, with unit, repeated and tautological clauses and unused variables."""

from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement
from random import Random

from pardom.core.model.formula import Formula


def _literals(n: int) -> list[int]:
    return [sign * i for i in range(1, n + 1) for sign in (1, -1)]


def two_cnf(rng: Random, n: int) -> Formula:
    """n variables, and a number of clauses on either side of the satisfiability threshold."""
    literals = _literals(n)
    clauses: list[tuple[int, ...]] = []
    for _ in range(rng.randint(max(1, n // 2), 2 * n + 1)):
        width = 1 if rng.random() < 0.25 else 2
        repeat = clauses and rng.random() < 0.05
        clauses.append(rng.choice(clauses) if repeat else tuple(rng.sample(literals, width)))
    return Formula(n, tuple(clauses))


def every_two_cnf(n: int, m: int) -> Iterator[Formula]:
    """Every multiset of m clauses over n variables."""
    clauses = [clause for width in (1, 2) for clause in combinations(_literals(n), width)]
    return (Formula(n, chosen) for chosen in combinations_with_replacement(clauses, m))
