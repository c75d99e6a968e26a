"""What the references of hard invariants share: stating them as clauses, for RC2."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

Clause = Sequence[int]


def least_cost(
    hard: Iterable[Clause],
    costs: dict[int, int],
    objection: Callable[[set[int]], Clause | None] = lambda _: None,
) -> int:
    """The least cost of true literals. An `objection` to a solution is one more clause."""
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    formula = WCNF()
    formula.extend(list(map(list, hard)))
    formula.extend([[-literal] for literal in costs], weights=list(costs.values()))
    with RC2(formula, adapt=True, exhaust=True, minz=True) as rc2:
        while clause := objection({x - 1 for x in rc2.compute() if x in costs}):
            rc2.add_clause(list(clause))
        return int(rc2.cost)


def closed_variables(graph: Any, v: int) -> list[int]:
    """Vertex v is the variable v + 1."""
    return [u + 1 for u in (v, *graph[v])]


def unit_costs(graph: Any, sign: int = 1) -> dict[int, int]:
    return {sign * (v + 1): 1 for v in graph}
